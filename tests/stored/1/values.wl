(* The inputs whose values are stored in put.wl, serde.json and pickle.bin. *)
{
  0, -7, 2^64, -3^200, -22/7, 2^70/3^50,
  0.1, -1.5*^-300, 1.7976931348623157*^308, 0., 1.*^400, 2.5*^-400,
  1.5`30, -0.001234`5.5, 0``20, N[Pi, 50], N[10^40/3, 25],
  I, 1/2 - 3 I, 1.5 + 2.25 I, 1.5`20 - 2.5`25 I, 2 + 0.5`20 I,
  Infinity, -Infinity, ComplexInfinity, DirectedInfinity[I], Indeterminate,
  x, $a1, x$12, \[Alpha], True, False, Null, Pi, E, $Failed,
  "", "quote \" backslash \\ line \n tab \t", "(* no comment *)", "é α ∞ 😀",
  {}, {{1, 2}, {3, {}}}, f[], f[x][y, z], Derivative[2, 0][f][x, y], (f + g)[x], a[1], Subscript[x, 0],
  -x, -(x y), x/y, -2 x/(3 y^2), (1 + x)^-2, x^(2/3), E^(-x), (-3)^k, (x^a)^b, 0.5 x - 1. y,
  Sqrt[2], Sqrt[2/7], 2^(1/3) 5^(2/3), (-1)^(1/5), Sqrt[2 + I], Sin[1] + Log[2],
  Expand[(1 + x + y)^9], Expand[(x/2 - y/3)^40], Expand[(a[1] + Sin[t] + 1)^8],
  Root[#^5 - # - 1 &, 1], Root[#^5 - # - 1 &, 4],
  12 + O[2]^5, ToPAdic[1/75, 5, 6], O[7]^3, (3 + O[5]^4) x^2 + (1 + O[5]^2) x,
  1 + t/2 + O[t]^3, 1/t^2 + 3 + O[t]^2, O[t]^4, NewtonPolynomial[{1, 2, 3}, {0, 1}, x],
  _, x_, x__h, ___, x_., x_:1, _?f, x : (a | b), p .., p ..., x_ /; x > 0, Except[0], OptionsPattern[],
  a -> b, a :> 1 + 1, # + #2 &, f[##2] &, Function[{u}, u^2], f @* g, 1 ;; -1 ;; 2,
  a == b, a < b <= c, a != b, a && (b || !c), a . b, n!, Element[x, Reals],
  Hold[1 + 1, 2 3, 1/2, a - b, -(-a), Sqrt[4], I, (a + b) + c], HoldForm[2^2], HoldComplete[Sequence[a]],
  Hold[a = 1; f[x_] := x; g /: f[g] = 2; a =.; a++; a += 2;], Hold[v[[1, 2]], f /@ v, f @@ v, x /. r, f::tag, %],
  Hold[Plus[], Times[x], Power[a, b, c], Rational[1, 2], Complex[0, 1]], InputForm[x^2], MatrixForm[{{1}}]
}
