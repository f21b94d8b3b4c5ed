"""Converts the arguments of one call, and its results back to the same kind of values."""

import operator
import sys
from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import Any

from . import _foreign
from ._expr import Expr, Intake, compute
from ._foreign import flint_kind, is_numpy, is_sympy
from ._names import spelt
from ._native import HabichtError

VARIABLE = Expr.symbol("x$")
"""That of coefficient lists. No symbol of another library is spelt so."""
STATEMENTS = {"Equal", "Unequal", "Less", "LessEqual", "Greater", "GreaterEqual", "Inequality"}
STATEMENTS |= {"And", "Or", "Not", "Xor", "Implies", "Equivalent", "Element", "Exists", "ForAll"}


def _leaves(value: Any) -> list[Any]:
    if is_numpy(value) and value.dtype == object:
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [leaf for part in value for leaf in _leaves(part)]
    return [] if type(value) is int else [value]


def rule(name: str, value: object) -> Expr:
    return Expr.symbol("Rule")(Expr.symbol(name), value)


class Exchange:
    """For Habicht's own expressions, and the base for the other kinds."""

    def __init__(self, inputs: Sequence[object], modulus: int | None) -> None:
        self.leaves = _leaves(inputs)
        self.intake = Intake()
        self.has_sympy = any(map(is_sympy, self.leaves))
        self.has_flint = any(map(flint_kind, self.leaves))
        moduli = {*map(_foreign.modulus_of, self.leaves)} - {None}
        moduli |= set() if modulus is None else {operator.index(modulus)}
        if len(moduli) > 1:
            raise HabichtError("The arguments have different moduli.")
        self.modulus = moduli.pop() if moduli else None
        if self.modulus is not None and self.modulus < 2:
            raise HabichtError("The modulus must be above 1.")

    def inward(self, value: Any) -> Expr:
        if isinstance(value, str):
            raise HabichtError("Text is not parsed here; use Kernel().eval to make expressions.")
        if is_sympy(value) and _foreign.modulus_of(value):
            value = value.as_expr()
        return self.intake.expr(value)

    def polynomial(self, value: Any) -> Expr:
        expr = self.inward(value)
        if str(expr.head) in STATEMENTS | {"List"} or expr in (True, False, Expr(None)):
            raise HabichtError("A matrix, a statement or None is not a polynomial.")
        return expr

    def variables(self, polynomials: Sequence[Expr]) -> list[Expr]:
        """Those that are meant if none is named."""
        found = list(compute("Variables", polynomials))
        if any(x.head != Expr.symbol("Symbol") for x in found):
            raise HabichtError("Name the variables, since the input is no polynomial in symbols.")
        return found

    def variable(self, x: Any, polynomials: Sequence[Expr]) -> Expr:
        if x is not None:
            return self.inward(x)
        found = self.variables(polynomials)
        if len(found) != 1:
            raise HabichtError("Give lists of coefficients, or expressions and their variable.")
        return found[0]

    def call(self, name: str, *args: object, ignoring: Collection[str] = ()) -> Expr:
        options = [] if self.modulus is None else [rule("Modulus", self.modulus)]
        return compute(name, *args, *options, ignoring=ignoring)

    def field(self) -> list[Expr]:
        """The option that names the number field of the arguments, if they have one."""
        return []

    def value(self, expr: Expr) -> Any:
        """A coefficient, a root or a statement."""
        if self.has_sympy:
            return expr.to_sympy()
        value = expr.to_python()
        is_number = type(value) in (int, Fraction)
        return _foreign.to_flint(value) if self.has_flint and is_number else value

    def coefficient(self, expr: Expr) -> Any:
        return self.value(expr)

    def result(self, expr: Expr) -> Any:
        """A polynomial."""
        return self.coefficient(expr)

    def as_given(self, expr: Expr) -> Any:
        """A polynomial that the caller's library would give in the type of the arguments."""
        return self.result(expr)

    def root(self, expr: Expr, unknown: Expr) -> Any:
        return self.value(expr)

    def admits(self, unknown: Any, value: Any) -> bool:
        return True

    def range_of(self, variable: Expr) -> Expr:
        return Expr(True)

    def leading(self, expr: Expr) -> object:
        """The coefficient by which the caller's library normalises a polynomial."""
        return 1

    def is_over_rationals(self) -> bool:
        return any(isinstance(c, Fraction) or "fmpq" in type(c).__name__ for c in self.leaves)

    def normalised(self, expr: Expr, is_monic: bool) -> tuple[object, Expr]:
        """A unit, and the polynomial over it, which is monic or else leads with a plus sign."""
        leading = self.leading(expr)
        if not isinstance(leading, int | Fraction) or leading in (0, 1):
            return 1, expr
        if self.modulus is not None:
            return leading, compute("PolynomialMod", expr / leading, self.modulus)
        unit = leading if is_monic else 1 if leading > 0 else -1
        return unit, compute("Expand", expr / unit)

    def factors(self, content: Expr, powers: list[tuple[Expr, int]]) -> Any:
        return compute("Times", content, *(base**e for base, e in powers)).to_python()


class Listing(Exchange):
    """For the kinds that cannot hold a product, and list its factors."""

    def factors(self, content: Expr, powers: list[tuple[Expr, int]]) -> Any:
        return self.coefficient(content), [(self.result(base), e) for base, e in powers]


class Dense(Listing):
    """For coefficients in lists, arrays and python-flint's polynomials in one variable."""

    def __init__(self, inputs: Sequence[Any], modulus: int | None) -> None:
        super().__init__(inputs, modulus)
        typed = [p for p in inputs if not isinstance(p, list | tuple)]
        typed.sort(key=lambda p: (is_numpy(p), "fmpz_poly" in type(p).__name__))
        self.model = typed[0] if typed else None

    def polynomial(self, value: Any) -> Expr:
        if flint_kind(value):
            value = [*map(_foreign.flint_number, value.coeffs())]
        elif is_numpy(value):
            value = value.tolist()
        if all(type(c) in (int, Fraction) for c in value):
            terms = (((k,), c) for k, c in enumerate(value))
            return Expr(_foreign.polynomial([VARIABLE._node], terms))
        coefficients = self.inward(value)
        if any(isinstance(c.to_python(), str | list | bool | None) for c in coefficients):
            raise HabichtError("A coefficient must be a number or an expression.")
        return compute("Plus", *(c * VARIABLE**k for k, c in enumerate(coefficients)))

    def variables(self, polynomials: Sequence[Expr]) -> list[Expr]:
        return [VARIABLE]

    def coefficient(self, expr: Expr) -> Any:
        if flint_kind(self.model) and _foreign.modulus_of(self.model):
            return self.result(expr)[0]
        return self.value(expr)

    def result(self, expr: Expr) -> Any:
        coefficients = [self.value(c) for c in compute("CoefficientList", expr, VARIABLE)]
        if self.model is None:
            return coefficients
        if is_numpy(self.model):
            return sys.modules["numpy"].array(coefficients, dtype=object)
        if all(map(flint_kind, coefficients)):
            if _foreign.modulus_of(self.model):
                is_word = type(self.model).__name__ == "nmod_poly"
                ring = self.modulus if is_word else self.model.context()
                return type(self.model)([*map(int, coefficients)], ring)
            if any(type(c).__name__ == "fmpq" for c in coefficients):
                return sys.modules["flint"].fmpq_poly(coefficients)
            return type(self.model)(coefficients)
        return coefficients

    def leading(self, expr: Expr) -> object:
        coefficients = compute("CoefficientList", expr, VARIABLE)
        return coefficients[-1].to_python() if coefficients else 0


class Sparse(Listing):
    """For python-flint's polynomials in several variables."""

    def __init__(self, inputs: Sequence[Any], modulus: int | None) -> None:
        super().__init__(inputs, modulus)
        self.context = next(p for p in self.leaves if flint_kind(p) == "mpoly").context()

    def inward(self, value: Any) -> Expr:
        is_name = isinstance(value, str) and value in self.context.names()
        return Expr.symbol(spelt(value)) if is_name else super().inward(value)

    def variables(self, polynomials: Sequence[Expr]) -> list[Expr]:
        return [self.inward(name) for name in self.context.names()]

    def variable(self, x: Any, polynomials: Sequence[Expr]) -> Expr:
        occurring = super().variables(polynomials) if x is None else []
        return occurring[0] if len(occurring) == 1 else super().variable(x, polynomials)

    def coefficient(self, expr: Expr) -> Any:
        rules = compute("CoefficientRules", expr, self.variables([]))
        terms = {tuple(term[0].to_python()): self.value(term[1]) for term in rules}
        kinds = ("fmpz", "fmpq") if "fmpq" in type(self.context).__name__ else ("fmpz",)
        if any(type(c).__name__ not in kinds for c in terms.values()):
            raise HabichtError("The result does not lie in the ring of the arguments.")
        return self.context.from_dict(terms)

    def leading(self, expr: Expr) -> object:
        return 0 if expr == 0 else _foreign.flint_number(self.result(expr).leading_coefficient())

    def factors(self, content: Expr, powers: list[tuple[Expr, int]]) -> Any:
        constant, listed = super().factors(content, powers)
        return constant.leading_coefficient(), listed


def _is_dense(value: Any) -> bool:
    is_array = is_numpy(value) and value.ndim == 1
    return is_array or isinstance(value, list | tuple) or flint_kind(value) == "poly"


def exchange(polynomials: Sequence[Any], variables: Any, modulus: int | None) -> Exchange:
    """The exchange for these polynomials and the variables that are named, if any are."""
    if any(map(_is_dense, polynomials)):
        if variables is not None or not all(map(_is_dense, polynomials)):
            raise HabichtError("Give lists of coefficients, or expressions and their variable.")
        return Dense(polynomials, modulus)
    return for_expressions([polynomials, variables], modulus)


def for_expressions(inputs: Sequence[object], modulus: int | None) -> Exchange:
    leaves = _leaves(inputs)
    if any(map(is_sympy, leaves)):
        from ._sympy_exchange import Symbolic

        return Symbolic(inputs, modulus)
    has_mpoly = any(flint_kind(leaf) == "mpoly" for leaf in leaves)
    return (Sparse if has_mpoly else Exchange)(inputs, modulus)
