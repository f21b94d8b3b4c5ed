"""The main functions, on coefficient lists and on expressions, with no kernel in sight."""

from collections.abc import Sequence
from typing import Any

from ._expr import Expr, compute, is_sympy
from ._native import HabichtError


def _mentions_sympy(value: object) -> bool:
    if isinstance(value, list | tuple):
        return any(map(_mentions_sympy, value))
    return is_sympy(value)


class _Exchange:
    """Converts the arguments of one call, and its result back to the same kind of values."""

    def __init__(self, *inputs: object) -> None:
        self.symbols: dict[str, Any] | None = {} if _mentions_sympy(inputs) else None

    def inward(self, value: object) -> Expr:
        if self.symbols is None:
            return Expr(value)
        from ._sympy import from_sympy

        return from_sympy(value, self.symbols)

    def outward(self, value: Expr) -> Any:
        if self.symbols is None:
            return value.to_python()
        from ._sympy import to_sympy

        return to_sympy(value, self.symbols)


def _from_coefficients(coefficients: Expr, x: Expr) -> Expr:
    if any(isinstance(c.to_python(), str | list | bool | None) for c in coefficients):
        raise HabichtError("A coefficient must be a number or an expression.")
    times, power = Expr.symbol("Times"), Expr.symbol("Power")
    return Expr.symbol("Plus")(*(times(c, power(x, k)) for k, c in enumerate(coefficients)))


def _chain(name: str, f: object, g: object, x: object, *rest: object, lists: bool = False) -> Any:
    """Calls `name[f, g, x, rest]`. With `lists`, polynomials go back as they came."""
    exchange = _Exchange(f, g, x)
    if x is not None:
        if isinstance(f, str) or isinstance(g, str) or isinstance(x, str):
            raise HabichtError("Text is not parsed here; use Kernel().eval to make expressions.")
        return exchange.outward(compute(name, *map(exchange.inward, (f, g, x)), *rest))
    if not isinstance(f, list | tuple) or not isinstance(g, list | tuple):
        raise HabichtError("Give two lists of coefficients, or two expressions and their variable.")
    variable = Expr.symbol("$Variable")
    polynomials = [_from_coefficients(exchange.inward(p), variable) for p in (f, g)]
    value = compute(name, *polynomials, variable, *rest)
    if lists:
        value = Expr([compute("CoefficientList", p, variable) for p in value])
    return exchange.outward(value)


def resultant(f: object, g: object, x: object = None) -> Any:
    """The resultant of two polynomials.

    They are lists of coefficients from the constant term up, or else SymPy or Habicht expressions
    in the variable `x`. Results are SymPy expressions if any argument is one; otherwise numbers
    are Python's and the rest is `Expr`. The same goes for the other functions.
    """
    return _chain("Resultant", f, g, x)


def subresultants(f: object, g: object, x: object = None) -> list[Any]:
    """The principal subresultant coefficients, from the resultant up to the lower degree."""
    return list(_chain("Subresultants", f, g, x))


def subresultant_polynomials(f: object, g: object, x: object = None) -> list[Any]:
    """The subresultant polynomials for the same indices. As a list, a zero one is empty."""
    return list(_chain("SubresultantPolynomials", f, g, x, lists=True))


def cofactors(f: object, g: object, x: object = None, index: int | None = None) -> tuple[Any, Any]:
    """`(u, v)` such that `u f + v g` is the subresultant polynomial of `index`, by default 0.

    With lists there is no variable, so `cofactors(f, g, 1)` asks for index 1.
    """
    if isinstance(x, int) and index is None:
        x, index = None, x
    u, v = _chain("SubresultantCofactors", f, g, x, index or 0, lists=True)
    return u, v


def det(rows: Sequence[Sequence[object]] | Expr) -> Any:
    """The determinant of a square matrix: a list of rows, or a SymPy matrix."""
    exchange = _Exchange(rows)
    return exchange.outward(compute("Det", exchange.inward(rows)))
