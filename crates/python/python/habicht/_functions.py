"""The functions of polynomials, on coefficient lists and on expressions, with no kernel."""

from typing import Any

from ._exchange import Exchange, exchange, for_expressions
from ._expr import Expr, compute
from ._native import HabichtError, small_resultant, small_subresultants


def _chain(
    name: str, f: object, g: object, x: object, modulus: int | None, *rest: object
) -> tuple[Exchange, Expr]:
    """Calls `name[f, g, x, rest]`."""
    given = exchange([f, g], x, modulus)
    pair = [given.polynomial(f), given.polynomial(g)]
    return given, given.call(name, *pair, given.variable(x, pair), *rest)


def resultant(f: object, g: object, x: object = None, *, modulus: int | None = None) -> Any:
    """The resultant of two polynomials.

    They are lists or arrays of coefficients from the constant term up, polynomials of python-flint,
    or SymPy or Habicht expressions in the variable `x`, which may be left out if there is only one.
    Results are SymPy's or python-flint's if any argument is; otherwise numbers are Python's and the
    rest is `Expr`. A polynomial over a finite field brings its `modulus` along. The same goes for
    the other functions.
    """
    if x is None and modulus is None and (small := small_resultant(f, g)) is not None:
        return small
    given, value = _chain("Resultant", f, g, x, modulus)
    return given.coefficient(value)


def subresultants(
    f: object, g: object, x: object = None, *, modulus: int | None = None
) -> list[Any]:
    """The principal subresultant coefficients, from the resultant up to the lower degree."""
    if x is None and modulus is None and (small := small_subresultants(f, g)) is not None:
        return small
    given, values = _chain("Subresultants", f, g, x, modulus)
    return [given.coefficient(value) for value in values]


def subresultant_polynomials(
    f: object, g: object, x: object = None, *, modulus: int | None = None
) -> list[Any]:
    """The subresultant polynomials for the same indices. As a list, a zero one is empty."""
    given, values = _chain("SubresultantPolynomials", f, g, x, modulus)
    return [given.result(value) for value in values]


def cofactors(
    f: object, g: object, x: object = None, index: int | None = None, *, modulus: int | None = None
) -> tuple[Any, Any]:
    """`(u, v)` such that `u f + v g` is the subresultant polynomial of `index`, by default 0.

    With lists there is no variable, so `cofactors(f, g, 1)` asks for index 1.
    """
    if isinstance(x, int) and index is None:
        x, index = None, x
    given, (u, v) = _chain("SubresultantCofactors", f, g, x, modulus, index or 0)
    return given.result(u), given.result(v)


def discriminant(f: object, x: object = None, *, modulus: int | None = None) -> Any:
    """The discriminant. That of a constant is 0."""
    given = exchange([f], x, modulus)
    polynomial = given.polynomial(f)
    variable = given.variable(x, [polynomial])
    is_constant = compute("FreeQ", given.call("Expand", polynomial), variable)
    return given.coefficient(
        Expr(0) if is_constant else given.call("Discriminant", polynomial, variable)
    )


def gcd(f: object, g: object, *, modulus: int | None = None) -> Any:
    """The greatest common divisor: with its content over the integers, and monic over a field."""
    given = exchange([f, g], None, modulus)
    common = given.call("PolynomialGCD", given.polynomial(f), given.polynomial(g), *given.field())
    return given.as_given(
        given.normalised(given.call("Expand", common), given.is_over_rationals())[1]
    )


def factor(f: object, *, modulus: int | None = None) -> Any:
    """An expression as a product of irreducible ones.

    Lists, arrays and python-flint's polynomials give `(content, [(factor, multiplicity), ...])`.
    """
    given = exchange([f], None, modulus)
    (content, _), *found = given.call("FactorList", given.polynomial(f), *given.field())
    powers = []
    for base, exponent in found:
        unit, base = given.normalised(base, False)
        content *= Expr(unit) ** exponent
        powers.append((base, int(exponent)))
    return given.factors(given.call("Expand", content), powers)


def real_roots(f: object, x: object = None) -> list[Any]:
    """The exact real roots in ascending order, each as often as its multiplicity."""
    given = exchange([f], x, None)
    polynomial = compute("Expand", given.polynomial(f))
    if given.modulus is not None or polynomial == 0:
        raise HabichtError("Real roots need a nonzero polynomial without a modulus.")
    if not (occurring := list(compute("Variables", polynomial))):
        return []
    variable = given.variable(x, [polynomial])
    if occurring != [variable] or not compute("PolynomialQ", polynomial, variable):
        raise HabichtError("Real roots need a polynomial in one variable.")
    equation = Expr.symbol("Equal")(polynomial, 0)
    solutions = compute("Solve", equation, variable, Expr.symbol("Reals"))
    return [given.root(solution[0][1], variable) for solution in solutions]


def det(rows: object, *, modulus: int | None = None) -> Any:
    """The determinant of a square matrix: its rows, or one of SymPy, NumPy or python-flint."""
    given = for_expressions([rows], modulus)
    return given.coefficient(given.call("Det", given.inward(rows)))
