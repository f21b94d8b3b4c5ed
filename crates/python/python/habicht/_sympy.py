"""Conversion to and from SymPy, node by node: no text is parsed on either side."""

import re
from fractions import Fraction
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from ._expr import Expr, compute
from ._native import HabichtError, Session

Symbols = dict[str, Any]
"""SymPy's symbols and functions, by the names that stand for them in Habicht."""

CONSTANTS = {
    "Pi": sympy.pi,
    "E": sympy.E,
    "I": sympy.I,
    "GoldenRatio": sympy.GoldenRatio,
    "Infinity": sympy.oo,
    "ComplexInfinity": sympy.zoo,
    "Indeterminate": sympy.nan,
    "True": sympy.true,
    "False": sympy.false,
}
CIRCULAR = [
    "Sin",
    "Cos",
    "Tan",
    "Cot",
    "Sec",
    "Csc",
    "Sinh",
    "Cosh",
    "Tanh",
    "Coth",
    "Sech",
    "Csch",
]
INVERTIBLE = ["Sin", "Cos", "Tan", "Cot", "Sinh", "Cosh", "Tanh"]
LOWER_CASE = ["Exp", "Log", "Re", "Im", "Arg", "Sign", "Conjugate", "Floor", "Ceiling"]
FUNCTIONS = {
    "Plus": sympy.Add,
    "Times": sympy.Mul,
    "Power": sympy.Pow,
    "Equal": sympy.Eq,
    "Unequal": sympy.Ne,
    "Less": sympy.Lt,
    "LessEqual": sympy.Le,
    "Greater": sympy.Gt,
    "GreaterEqual": sympy.Ge,
    "Factorial": sympy.factorial,
    "Binomial": sympy.binomial,
    **{name: getattr(sympy, name) for name in ["Abs", "Min", "Max", "Mod", "And", "Or", "Not"]},
    **{name: getattr(sympy, name.lower()) for name in CIRCULAR + LOWER_CASE},
    **{f"Arc{name}": getattr(sympy, f"a{name.lower()}") for name in INVERTIBLE},
}
NAMES = {value: name for name, value in (CONSTANTS | FUNCTIONS).items()}
BUILTINS = frozenset(Session(None, None, 0, False).names())
SLOT = sympy.Dummy("slot")


def _is_reserved(name: str) -> bool:
    """Whether the name is that of a builtin which does not give way to a user's own."""
    if name not in BUILTINS:
        return False
    try:
        Session(None, None, 0, False).set(name, Expr(0)._node)
    except HabichtError:
        return True
    return False


def _symbol(original: Any, symbols: Symbols | None) -> Expr:
    """With a table any name will do, and assumptions survive the round trip."""
    if symbols is None:
        if _is_reserved(original.name):
            raise HabichtError(
                f"SymPy's {original.name} would be taken for the builtin of that name."
            )
        return Expr.symbol(original.name)
    name = next((name for name, known in symbols.items() if known == original), f"s{len(symbols)}")
    symbols[name] = original
    return Expr.symbol(name)


def from_sympy(value: Any, symbols: Symbols | None) -> Expr:
    """The unevaluated expression for a SymPy value, or for a list that holds some."""

    def convert(part: Any) -> Expr:
        return from_sympy(part, symbols)

    if isinstance(value, sympy.MatrixBase):
        return convert(value.tolist())
    if isinstance(value, list | tuple | sympy.Tuple):
        return Expr([convert(element) for element in value])
    if not isinstance(value, sympy.Basic):
        return Expr(value)
    if isinstance(value, sympy.Poly):
        if value.domain.characteristic() != 0:
            raise HabichtError("A Poly over a finite field needs the option Modulus of a Kernel.")
        return convert(value.as_expr())
    if isinstance(value, sympy.Rational):
        return Expr(Fraction(value.p, value.q))
    if isinstance(value, sympy.Float):
        if value._prec <= 53:
            return Expr(float(value))
        return Expr.symbol("N")(convert(sympy.Rational(value)), round(value._prec * 0.30103) - 1)
    if isinstance(value, sympy.Symbol):
        return _symbol(value, symbols)
    if isinstance(value, AppliedUndef):
        return _symbol(value.func, symbols)(*map(convert, value.args))
    if isinstance(value, sympy.CRootOf) and value.is_real:
        slot, power = Expr.symbol("Slot")(1), Expr.symbol("Power")
        terms = [Expr.symbol("Times")(int(c), power(slot, k)) for (k,), c in value.poly.terms()]
        return Expr.symbol("Root")(Expr.symbol("Function")(sum(terms)), value.index + 1)
    if value == -sympy.oo:
        return Expr(float("-inf"))
    if value in NAMES:
        return Expr.symbol(NAMES[value])
    if value.func in NAMES:
        return Expr.symbol(NAMES[value.func])(*map(convert, value.args))
    raise HabichtError(f"SymPy's {type(value).__name__} has no counterpart in Habicht.")


def _root(expr: Expr, polynomial: Any, index: int) -> Any:
    """SymPy orders the roots that are not real in another way, so those are told by value."""
    root = sympy.CRootOf(polynomial, index)
    if root.is_real:
        return root
    candidates = [z for z in set(sympy.Poly(polynomial).all_roots(radicals=False)) if not z.is_real]
    digits = 10
    while len(candidates) > 1:
        value = to_sympy(compute("N", expr, digits), {})
        reach = abs(value) / 10 ** (digits - 3)
        candidates = [z for z in candidates if abs(z.evalf(digits) - value) <= reach]
        digits *= 2
    return candidates[0]


def to_sympy(expr: Expr, symbols: Symbols) -> Any:
    match expr._node.atom():
        case (("integer" | "rational" | "real"), _):
            return sympy.sympify(expr.to_python())
        case "decimal", (text,):
            digits, precision, *exponent = re.split(r"`+|\*\^", text)
            return sympy.Float("e".join([digits, *exponent]), max(1, round(float(precision))))
        case "complex", (real, imaginary):
            return to_sympy(Expr(real), {}) + sympy.I * to_sympy(Expr(imaginary), {})
        case "symbol", (name,):
            known = CONSTANTS | {"Degree": sympy.pi / 180}
            return symbols.get(name, known.get(name, sympy.Symbol(name)))
        case "string", (text,):
            return sympy.core.symbol.Str(text)
    name, args = str(expr.head), [to_sympy(arg, symbols) for arg in expr.args]
    match name, args:
        case "List", _:
            return args
        case "Rule", [_, _]:
            return tuple(args)
        case "DirectedInfinity", _:
            return args[0] * sympy.oo if args else sympy.zoo
        case "Slot", [1]:
            return SLOT
        case "Function", [body]:
            return sympy.Lambda(SLOT, body)
        case "Root", [function, index, *_]:
            return _root(expr, function(sympy.Symbol("x")), index - 1)
        case _ if name in FUNCTIONS:
            return FUNCTIONS[name](*args)
        case _ if expr.head._node.atom()[0] == "symbol":
            return symbols.get(name, sympy.Function(name))(*args)
    raise HabichtError(f"A call of {name} has no counterpart in SymPy.")
