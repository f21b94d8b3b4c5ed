"""Lists, NumPy's arrays and python-flint's values, against python-flint."""

import random
from fractions import Fraction
from typing import Any

import flint
import habicht
import numpy
import pytest
from habicht import Expr, HabichtError

FLINT: Any = flint


def unordered(factored: Any) -> tuple[Any, list[str]]:
    return factored[0], sorted(map(str, factored[1]))


def test_short_lists_agree_with_flint_and_with_the_general_path() -> None:
    chance = random.Random(1)
    for _ in range(300):
        size = chance.choice([1, 2**63, 2**300])
        f, g = ([chance.randint(-size, size) for _ in range(chance.randrange(6))] for _ in "fg")
        expected = FLINT.fmpz_poly(f).resultant(FLINT.fmpz_poly(g))
        assert habicht.resultant(f, g) == habicht.resultant(tuple(f), g) == expected
        if any(f) and any(g):
            assert habicht.subresultants(f, g) == habicht.subresultants(tuple(f), g)


@pytest.mark.parametrize(
    "make",
    [
        FLINT.fmpz_poly,
        lambda c: FLINT.fmpq_poly(c) / 6,
        lambda c: FLINT.nmod_poly(c, 7),
        FLINT.fmpz_mod_poly_ctx(2**89 - 1),
    ],
)
def test_polynomials_in_one_variable(make: Any) -> None:
    chance = random.Random(2)
    for _ in range(8):
        f, g, h = (make([*(chance.randint(-5, 5) for _ in range(2)), -2]) for _ in range(3))
        for found, expected in [
            (habicht.resultant(f, g), f.resultant(g)),
            (habicht.gcd(f * h, g * h), (f * h).gcd(g * h)),
            (habicht.discriminant(f), f[1] ** 2 - 4 * f[0] * f[2]),
        ]:
            assert found == expected
            assert type(found) in (type(f), type(f[0]))
        assert unordered(habicht.factor(f * f * g)) == unordered((f * f * g).factor())


@pytest.mark.parametrize(
    "context",
    [
        FLINT.fmpz_mpoly_ctx.get(("x_0", "E"), "lex"),
        FLINT.fmpq_mpoly_ctx.get(("x_0", "E"), "degrevlex"),
        FLINT.nmod_mpoly_ctx.get(("x_0", "E"), modulus=101),
    ],
)
def test_polynomials_in_several_variables(context: Any) -> None:
    x, y = context.gens()
    f, g = 2 * y**3 - 3 * x**2 + 1, x * y - 5
    assert habicht.resultant(f, g, "x_0") == habicht.resultant(f, g, x) == f.resultant(g, "x_0")
    assert habicht.gcd(f * g, f * x) == (f * g).gcd(f * x)
    assert unordered(habicht.factor(6 * f * g**2)) == unordered((6 * f * g**2).factor())
    assert habicht.groebner([x - y, x + y - 2]) == [x - 1, y - 1]
    assert habicht.solve([x - y, x + y - 2]) == {"x_0": 1, "E": 1}


def test_lists_and_arrays() -> None:
    f, g = numpy.array([-1, 0, 1]), numpy.array([2**62, 2**62])
    assert habicht.resultant(f, numpy.array([0, 2**62])) == -(2**124)
    assert habicht.gcd(f, g).tolist() == habicht.gcd([-1, 0, 1], [-2, -2]) == [1, 1]
    assert habicht.gcd([Fraction(1, 2), 1], [1, 2]) == [Fraction(1, 2), 1]
    assert habicht.factor([2, 4, 2]) == (2, [([1, 1], 2)])
    assert habicht.real_roots([0, 0, -1, 2]) == [0, 0, Fraction(1, 2)]
    assert habicht.subresultants([2, 0, 0, 1], [3, 0, 1], modulus=5) == [1, 2, 1]
    rows = [[1, 2], [3, 4]]
    assert habicht.det(numpy.array(rows)) == habicht.det(FLINT.fmpz_mat(rows)) == -2
    assert habicht.det(FLINT.nmod_mat(rows, 5)) == habicht.det(rows, modulus=5) == 3
    assert Expr([numpy.int8(3), numpy.float32(0.5), FLINT.fmpq(1, 3)]) == [3, 0.5, Fraction(1, 3)]
    with pytest.raises(HabichtError, match="moduli"):
        habicht.gcd(FLINT.nmod_poly([1, 1], 5), [1], modulus=7)


def test_systems_take_no_coefficients() -> None:
    for wrong in ([-1, 0, 1], numpy.array([-1, 0, 1]), [[-1, 0, 1], [1, 1]]):
        for function in (habicht.solve, habicht.groebner):
            with pytest.raises(HabichtError, match="coefficients"):
                function(wrong)


def test_roots_are_easy_to_ask_for_and_to_use() -> None:
    _, y = FLINT.fmpz_mpoly_ctx.get(("x", "y"), "lex").gens()
    assert habicht.real_roots(y**2 - 4) == [-2, 2]
    assert [*map(complex, habicht.solve(FLINT.fmpz_poly([4, 0, 1])))] == [-2j, 2j]


def test_residues_bring_their_modulus() -> None:
    f, g = (flint.nmod_poly(c, 7).coeffs() for c in ([6, 0, 1], [1, 1]))
    assert habicht.gcd(f, g) == [1, 1]
