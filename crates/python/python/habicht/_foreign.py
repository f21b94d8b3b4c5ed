"""Values of SymPy, NumPy and python-flint, recognised without importing any of them."""

import math
import sys
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from ._names import spelt
from ._native import Node


def is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, (sympy.Basic, sympy.MatrixBase))


def is_numpy(value: object) -> bool:
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(value, (numpy.ndarray, numpy.generic))


def flint_kind(value: object) -> str | None:
    """`"poly"`, `"mpoly"`, `"mat"` or `"number"`, for python-flint's exact types."""
    ring, _, kind = type(value).__name__.replace("fmpz_mod", "nmod").partition("_")
    is_exact = ring in ("fmpz", "fmpq", "nmod") and str(type(value).__module__).startswith("flint")
    return (kind or "number") if is_exact and kind in ("", "poly", "mpoly", "mat") else None


def modulus_of(value: Any) -> int | None:
    """The modulus that a residue, a polynomial or a matrix carries."""
    if flint_kind(value) == "number" and "mod" in type(value).__name__:
        return int(value * 0 - 1) + 1  # An fmpz_mod does not tell its modulus.
    if flint_kind(value) in ("poly", "mpoly", "mat") and "mod" in type(value).__name__:
        return int((value.context() if flint_kind(value) == "mpoly" else value).modulus())
    if is_sympy(value) and getattr(value, "is_Poly", False):
        return int(value.domain.characteristic()) or None
    return None


def flint_number(value: Any) -> int | Fraction:
    return Fraction(int(value.p), int(value.q)) if type(value).__name__ == "fmpq" else int(value)


def polynomial(
    variables: Sequence[Node], terms: Iterable[tuple[Sequence[int], int | Fraction]]
) -> Node:
    """The sum of terms in distinct symbols, which crosses as one table."""
    table = list(terms)
    common = math.lcm(*{c.denominator for _, c in table})
    whole = [(powers, c.numerator * (common // c.denominator)) for powers, c in table]
    return Node.polynomial(variables, whole, common)


def from_flint(value: Any) -> object:
    """A number, a list of rows or a node. A polynomial in one variable is one in `x`."""
    match flint_kind(value):
        case "poly":
            terms = (((k,), flint_number(c)) for k, c in enumerate(value.coeffs()))
            return polynomial([Node.symbol("x")], terms)
        case "mpoly":
            variables = [Node.symbol(spelt(name)) for name in value.context().names()]
            return polynomial(
                variables, ((tuple(map(int, k)), flint_number(c)) for k, c in value.terms())
            )
        case "mat":
            return value.tolist()
    return flint_number(value)


def to_flint(number: int | Fraction) -> Any:
    flint = sys.modules["flint"]
    if isinstance(number, int):
        return flint.fmpz(number)
    return flint.fmpq(number.numerator, number.denominator)
