"""Answers in the shapes and the normal forms of SymPy's own functions."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import sympy
from sympy.core.assumptions import check_assumptions
from sympy.core.mul import _keep_coeff

from ._exchange import Exchange, rule
from ._expr import Expr
from ._native import HabichtError
from ._sympy_tables import ROOT_VARIABLE
from ._to_sympy import to_sympy


class Symbolic(Exchange):
    def __init__(self, inputs: Sequence[object], modulus: int | None) -> None:
        super().__init__(inputs, modulus)
        self.polys = [p for p in self.leaves if isinstance(p, sympy.Poly)]
        self.gens = tuple(dict.fromkeys(x for p in self.polys for x in p.gens))
        self.options: dict[str, Any] = {} if self.modulus is None else {"modulus": self.modulus}

    def variable(self, x: Any, polynomials: Sequence[Expr]) -> Expr:
        return super().variable(self.gens[0] if x is None and self.gens else x, polynomials)

    def field(self) -> list[Expr]:
        domains = [p.domain for p in self.polys]
        numbers = [a for own in domains if own.is_Algebraic for a in own.orig_ext]
        numbers += [sympy.I for own in domains if own.is_ZZ_I or own.is_QQ_I]
        return [rule("Extension", [a.as_expr() for a in numbers])] if numbers else []

    def value(self, expr: Expr) -> Any:
        return to_sympy(expr._node, expr._symbols | self.intake.own)

    def root(self, expr: Expr, unknown: Expr) -> Any:
        """With `CRootOf` in the unknown."""
        x = self.value(unknown)
        variable = {ROOT_VARIABLE: x} if x.is_Symbol else {}
        return to_sympy(expr._node, expr._symbols | self.intake.own | variable)

    def coefficient(self, expr: Expr) -> Any:
        """SymPy's residues lie around zero."""
        value = self.value(expr)
        if self.modulus is None:
            return value
        half, parts = (
            (self.modulus - 1) // 2,
            (t.as_coeff_Mul() for t in sympy.Add.make_args(value)),
        )
        return sympy.Add(*(((c + half) % self.modulus - half) * rest for c, rest in parts))

    def as_given(self, expr: Expr) -> Any:
        """A `Poly` if an argument is one."""
        value = self.coefficient(expr)
        if not self.polys:
            return value
        if fields := [p.domain for p in self.polys if p.domain.is_Algebraic]:
            poly = sympy.Poly(value, *self.gens, extension=True)
            for field in fields:
                poly = poly.set_domain(poly.domain.unify(field))
            return poly.monic() if value != 0 else poly
        poly = sympy.Poly(value, *self.gens, **self.options)
        if value != 0 and any(p.domain.is_FractionField for p in self.polys):
            return poly.to_field().monic()
        return poly.to_field() if any(p.domain.is_Field for p in self.polys) else poly

    def leading(self, expr: Expr) -> object:
        value = self.value(expr)
        c = value if value.is_number else sympy.Poly(value, *self.gens, expand=False).LC()
        return Fraction(int(c.p), int(c.q)) if c.is_Rational else None

    def is_over_rationals(self) -> bool:
        def has_fraction(p: Any) -> bool:
            if isinstance(p, sympy.Poly):
                return bool(p.domain.is_QQ)
            return isinstance(p, sympy.Basic) and any(c.q > 1 for c in p.atoms(sympy.Rational))

        return any(map(has_fraction, self.leaves))

    def factors(self, content: Expr, powers: list[tuple[Expr, int]]) -> Any:
        product = sympy.Mul(*(self.coefficient(base) ** e for base, e in powers))
        number = self.value(content)
        return _keep_coeff(number, product) if number.is_Number else number * product

    def ring(self, polynomials: Sequence[Any], variables: Sequence[Any], order: str | None) -> Any:
        """The generators and the domain that SymPy would take."""

        def own(values: Sequence[Any]) -> list[Any]:
            return [self.value(self.inward(v)) if isinstance(v, Expr) else v for v in values]

        options = self.options | ({"order": order} if order else {})
        try:
            given = own(polynomials), *own(variables)
            return sympy.parallel_poly_from_expr(*given, **options)[1]
        except sympy.polys.polyerrors.BasePolynomialError as error:
            raise HabichtError(f"These are not polynomials for SymPy: {error}") from error

    def basis(self, members: Sequence[Expr], ring: Any) -> Any:
        def normal(member: Expr) -> Any:
            p = sympy.Poly(self.value(member), *ring.gens, domain=ring.domain)
            leading = p.LC(ring.order)
            if ring.domain.is_Field:
                return p.quo_ground(leading)
            if ring.domain.is_PolynomialRing and ring.domain.domain.is_Field:
                return p.quo_ground(sympy.Poly(leading, *ring.domain.symbols).LC())
            return -p if ring.domain.is_negative(ring.domain.from_sympy(leading)) else p

        # The public constructor would compute the basis again.
        return sympy.GroebnerBasis._new([*map(normal, members)], ring)

    def admits(self, unknown: Any, value: Any) -> bool:
        """Whether a solution may meet the assumptions of its symbol."""
        # SymPy does not know that its CRootOf, whose polynomial is irreducible, is irrational.
        if unknown.is_rational and isinstance(value.as_coeff_Mul()[1], sympy.CRootOf):
            return False
        return not unknown.is_Symbol or check_assumptions(value, unknown) is not False

    def range_of(self, variable: Expr) -> Expr:
        """What the assumptions of a bound variable say."""
        x = self.value(variable)
        if x.is_rational or x.is_irrational or x.is_real is False:
            raise HabichtError(f"A bound variable ranges over the reals, and {x} does not.")
        signs = [("GreaterEqual", x.is_nonnegative), ("LessEqual", x.is_nonpositive)]
        signs.append(("Unequal", x.is_zero is False))
        return Expr.symbol("And")(*(Expr.symbol(name)(variable, 0) for name, on in signs if on))
