(* The definitions that are stored in save.wl. *)
number = 2^70/3; real = 1.5`30; text = "a \"b\"\n"; polynomial = Expand[(1 + x + y)^9]
adic = 12 + O[2]^5; series = 1 + t + O[t]^3; root = Root[#^5 - # - 1 &, 1]
delayed := number + 1
fac[0] = 1; fac[n_Integer /; n > 0] := n fac[n - 1]
memo[n_] := memo[n] = n^2; memo[3]
half[n_] := n/2 /; EvenQ[n]; half[_] = odd
curried[a_][b_] := a - b
defaults[a_, b_:2, rest___] := {a, b, {rest}}
Options[power] = {Exponent -> 2, "name" :> 1 + 1}; power[x_, OptionsPattern[]] := x^OptionValue[Exponent]
area[square] ^= 4; unit /: unit^2 = 0; wrap[a_] + wrap[b_] ^:= wrap[a + b]
SetAttributes[join, {Flat, Orderless, OneIdentity}]
SetAttributes[first, {HoldFirst, SequenceHold}]; first[a_, b_] := Hold[a, b]
SetAttributes[rest, HoldRest]; SetAttributes[all, {HoldAll, NHoldAll}]; SetAttributes[complete, HoldAllComplete]
SetAttributes[each, {Listable, NumericFunction}]; SetAttributes[constant, Constant]
locked[x_] := -x; locked::usage = "locked[x] is -x."; locked::bad = "`1` is bad."; Protect[locked]
counter = Module[{count = 10}, ++count &]
Subscript[c, 1] = 5

(* Names that later releases may take, used before the file defines them. *)
kept = {ArcSec[2], Cross[{1, 0, 0}, {0, 1, 0}]}; inner[ArcSec[1]] = 7
ArcSec[x_, y_] := x y; Cross[a_Integer, b_Integer] := a + b; Simplify[e_] := Expand[e]; ArcCoth = 3
