"""Conversion to and from SymPy, and the functions against SymPy's own."""

import pickle
import random
from typing import Any

import habicht
import pytest
import sympy
from habicht import Expr, HabichtError, Kernel

x, y, z, a, b = sympy.symbols("x y z a b")
positive = sympy.Symbol("p", positive=True)


def test_arguments_of_mixed_origin_share_their_symbols() -> None:
    kernel = Kernel()
    assert habicht.resultant(kernel.eval("x^2 - a"), kernel.eval("x - 3"), x) == 9 - a
    assert habicht.resultant(kernel.eval("p x - D"), x - sympy.Symbol("D"), x).equals(
        (1 - sympy.Symbol("p")) * sympy.Symbol("D")
    )
    assert habicht.resultant(positive - 3, kernel.eval("p^2"), Expr.symbol("p")) == 9
    odd = sympy.Symbol("b_1")
    with pytest.raises(HabichtError, match=r"Sin\[b_1\]"):
        habicht.resultant(sympy.sin(odd), odd, odd)


def test_symbols_come_back_as_they_were() -> None:
    names = ["b_1", "N", "D", "E", "I", "True", "1st", "x'", "{a}", "π", "p", "O"]
    symbols = [*map(sympy.Symbol, names), positive, sympy.Dummy("x"), sympy.Dummy("x"), x]
    value = sum(k * s**2 for k, s in enumerate(symbols, 1)) + sympy.Function("Sin")(x)
    assert Expr(value).to_sympy() == pickle.loads(pickle.dumps(Expr(value))).to_sympy() == value
    kernel = Kernel()
    kernel.set("f", value)
    assert (kernel.eval("{Expand[2 f]}")[0] + 1).to_sympy() == 2 * value + 1
    assert habicht.resultant(x - sum(symbols[:-1]), x, x) == sum(symbols[:-1])
    assert Expr(sympy.CRootOf(y**5 - y - 3, 0)).to_sympy().expr == y**5 - y - 3


def test_complex_roots_keep_their_values() -> None:
    for root in sympy.Poly(x**5 - x - 3).all_roots()[1:]:
        assert Expr(root).to_sympy() == root
        near = Kernel().eval(Expr.symbol("N")(Expr(root))).to_python()
        assert abs(near - complex(root)) < 1e-12


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Series[Exp[x], {x, 0, 2}]", sympy.exp(x).series(x, 0, 3)),
        ("Series[1/x, {x, 1, 1}]", (1 / x).series(x, 1, 2)),
        ("Series[1/(x - 1), {x, Infinity, 2}]", (1 / (x - 1)).series(x, sympy.oo, 3)),
        ("ArcTan[x, y]", sympy.atan2(y, x)),
        ("a < b < x", (a < b) & (b < x)),
        ("a < b <= x", (a < b) & (b <= x)),
        ("Unequal[a, b, x]", sympy.Ne(a, b) & sympy.Ne(a, x) & sympy.Ne(b, x)),
        ("Piecewise[{{a, x > 0}}]", sympy.Piecewise((a, x > 0), (0, True))),
        ("D[f[x, y], x]", sympy.Function("f")(x, y).diff(x)),
        ("N[1/8, 30]", sympy.Float("0.125", 30)),
    ],
)
def test_other_forms_convert(text: str, expected: Any) -> None:
    assert Kernel().eval(text).to_sympy() == expected


def test_huge_and_deep_values_convert_or_say_why() -> None:
    kernel = Kernel()
    assert kernel.eval("7^6000 x/3").to_sympy() == 7**6000 * x / 3
    assert abs(kernel.eval("N[1/3, 5000]").to_sympy() * 3 - 1) * 10**4998 < 1
    deep = kernel.eval("Nest[f, x, 3000]")
    assert Expr(deep.to_sympy()) == deep
    for text in ("{1} < x", "f[1][2]", "Root[#^5 + a # + 1 &, 1]"):
        with pytest.raises(HabichtError):
            kernel.eval(text).to_sympy()


def random_polynomial(chance: random.Random, symbols: list[Any], terms: int) -> Any:
    def term() -> Any:
        return chance.randint(-4, 4) * sympy.prod(s ** chance.randint(0, 2) for s in symbols)

    return sympy.Add(*(term() for _ in range(terms)))


def test_tables_of_terms_give_what_sympy_builds() -> None:
    chance, symbols = random.Random(1), [x, positive, sympy.Dummy("t"), a]
    for terms in (3, 10, 100):
        for scale in (1, 6):
            f = random_polynomial(chance, symbols, terms) / scale + x + symbols[2] + a**2
            assert Expr.symbol("Expand")(f)[0].to_sympy() == f
            assert Kernel().eval(Expr.symbol("Expand")(sympy.Poly(f))).to_sympy() == f


def test_functions_agree_with_sympy() -> None:
    chance = random.Random(2)
    for scale in (1, 1, 1, 2, 3):
        f, g, h = (random_polynomial(chance, [x, y], 3) + x**3 - y for _ in range(3))
        fh, gh = sympy.expand(-2 * f * h / scale), sympy.expand(4 * g * h)
        assert habicht.gcd(fh, gh) == sympy.gcd(fh, gh)
        assert habicht.gcd(fh.as_poly(), gh.as_poly()) == sympy.gcd(fh.as_poly(), gh.as_poly())
        assert habicht.factor(fh) == sympy.factor(fh)
        assert habicht.discriminant(f, x) == sympy.discriminant(f, x)
        for options in ({}, {"order": "grevlex"}, {"order": "grlex", "modulus": 7}):
            system = [f if "modulus" in options else f / scale, x * y - 2]
            given: Any = options
            assert habicht.groebner(system, x, y, **given) == sympy.groebner(system, x, y, **given)
    for system in ([a * x - y, y**2 - 1], [3 * a * x - y / 2, y**2 - 1]):
        assert habicht.groebner(system, x, y) == sympy.groebner(system, x, y)
    assert habicht.factor(3 * x**2 + 3, modulus=5) == sympy.factor(3 * x**2 + 3, modulus=5)
    assert habicht.resultant(sympy.Poly(x**2 + 2, modulus=7), sympy.Poly(x + 2, modulus=7)) == -1
    assert habicht.discriminant(sympy.S(5), x) == 0


def test_real_roots_are_sympys() -> None:
    f = (y**5 - y - 4) * (2 * y - 1) ** 2 * (y**2 - 2)
    assert habicht.real_roots(f) == sympy.real_roots(f)
    assert habicht.real_roots(f)[-2].expr == y**5 - y - 4
    for wrong in (x**2 - a, sympy.S(0), sympy.sin(x), 1 / x):
        with pytest.raises(HabichtError):
            habicht.real_roots(wrong)


@pytest.mark.parametrize(
    "arguments",
    [
        ((x - 1) ** 2 * (x - 2), x),
        (x**2 - a, x),
        (positive**2 - 4,),
        (sympy.Eq(x**2, 4),),
        ([x + y - 3, x - y - 1], x, y),
        ([x + y - 3, x + y], [x, y]),
        ([x**2 - 1, y - x], [x, y]),
        ([x**2 - 1, y - x],),
        ([x**2 - 1], x),
        ([x + y + z - 1, x - y], x, y, z),
        (x + y - 1, x, y),
        (sympy.Matrix([x - 1, y - 2]), x, y),
    ],
)
def test_solutions_have_sympys_shapes(arguments: tuple[Any, ...]) -> None:
    assert habicht.solve(*arguments) == sympy.solve(*arguments)
    assert habicht.solve(*arguments, dict=True) == sympy.solve(*arguments, dict=True)


def test_solutions_in_other_domains() -> None:
    assert habicht.solve(x**3 - 8, x, domain="real") == [2]
    assert habicht.solve(x**2 - 2, x, modulus=7) == [3, 4]
    assert habicht.solve([x * y - 1], x, y) == [(x, 1 / x)]
    with pytest.raises(HabichtError, match="Sin"):
        habicht.solve(sympy.sin(x), x)
    with pytest.raises(HabichtError, match="Name the variables"):
        habicht.solve(sympy.sin(x))


def test_polynomials_bring_their_field() -> None:
    root = sympy.sqrt(2)
    f, g = (sympy.Poly(p, x, extension=root) for p in (x**2 - 2, root * x - 2))
    assert habicht.gcd(f, g) == f.gcd(g)
    assert habicht.factor(f) == (x - root) * (x + root)
    f, g = (sympy.Poly(p, x, domain="QQ(a)") for p in (a * x, a * x**2))
    assert habicht.gcd(f, g).as_expr() == x
    basis = habicht.groebner([x**2 + 1, y - x], x, y, modulus=5)
    assert habicht.solve(basis, x, y) == [(2, 2), (3, 3)]


def test_unusual_unknowns_and_arguments() -> None:
    f, n = sympy.Function("f")(x), sympy.Symbol("n", integer=True)
    assert habicht.solve(f**2 - 1, f) == [-1, 1]
    assert habicht.solve((n**3 - n - 1) * (n - 2), n) == [2]
    assert Expr(sympy.log(8, 2, evaluate=False)) == 3


def test_quantifiers_are_resolved() -> None:
    assert habicht.resolve(x**2 + a * x + b > 0, for_all=x) == (a**2 - 4 * b < 0)
    assert habicht.resolve(y > x, for_all=x, exists=[y]) is sympy.true
    assert habicht.resolve(positive < a, exists=positive) == (a > 0)
    assert habicht.resolve(Kernel().eval("Exists[x, x^2 < 0]")) is False


def test_values_cross_with_their_meaning_or_are_refused() -> None:
    series = Kernel().eval("Series[Sqrt[x^2 + 1], {x, -Infinity, 2}]").to_sympy()
    assert series.removeO() == -x - 1 / (2 * x)
    assert Expr(sympy.Float("1e-400", 15)).to_sympy() > 0
    with pytest.raises(habicht.HabichtError, match="commute"):
        Expr(sympy.Symbol("A", commutative=False))
    with pytest.raises(habicht.HabichtError, match="not a polynomial"):
        habicht.factor(x**2 - 1 > 0)
