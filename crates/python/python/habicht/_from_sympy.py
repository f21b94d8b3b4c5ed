"""SymPy's values as unevaluated expressions."""

import zlib
from fractions import Fraction
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from ._expr import Expr
from ._foreign import polynomial
from ._names import Symbols, spelt
from ._native import HabichtError, Node
from ._sympy_tables import CONSTANTS, FUNCTIONS, ROOT_VARIABLE, Step, fold, leaf
from ._to_sympy import root_digits, same_root

NAMES = {value: name for name, value in (CONSTANTS | FUNCTIONS).items()}
LONG_SUM = 32


def _call(name: str, *args: Node) -> Node:
    return Node.symbol(name).call(args)


def _calling(name: str, parts: Any) -> Step:
    return parts, lambda *args: _call(name, *args)


def _root(value: Any) -> Node:
    slot = _call("Slot", Node.integer(1))
    body = _call("Function", polynomial([slot], ((k, int(c)) for k, c in value.poly.terms())))
    roots = [_call("Root", body, Node.integer(k + 1)) for k in range(value.poly.degree())]
    if value.is_real:
        return roots[int(value.index)]
    return same_root(roots[value.poly.count_roots() :], root_digits, value.evalf)


def _symbol(original: Any, symbols: Symbols) -> Node:
    """Symbols that SymPy tells apart get different names."""
    is_function = not isinstance(original, sympy.Symbol)
    if not is_function and not original.is_commutative:
        raise HabichtError(f"The symbol {original} does not commute, and all of Habicht's do.")
    name, ending = spelt(original.name, is_function), "[" if is_function else ""
    if isinstance(original, sympy.Dummy):
        name += f"$d{original.dummy_index}"
    while symbols.setdefault(name + ending, original) != original:
        assumptions = {} if is_function else original.assumptions0
        name += f"$v{zlib.crc32(repr(sorted(assumptions.items())).encode()):x}"
    return Node.symbol(name)


def _number(value: Any) -> int | Fraction:
    return int(value.p) if value.q == 1 else Fraction(int(value.p), int(value.q))


def _table(value: Any, symbols: Symbols) -> Node | None:
    """An expanded sum in symbols over the rationals, or None."""
    places: dict[Any, int] = {}
    terms = []
    for term in value.args:
        coefficient: int | Fraction = 1
        powers: dict[int, int] = {}
        for factor in term.args if term.is_Mul else (term,):
            base, exponent = factor.args if factor.is_Pow else (factor, sympy.S.One)
            if factor.is_Rational:
                coefficient *= _number(factor)
            elif isinstance(base, sympy.Symbol) and exponent.is_Integer and 0 < exponent.p < 2**32:
                place = places.setdefault(base, len(places))
                powers[place] = powers.get(place, 0) + exponent.p
            else:
                return None
        terms.append((powers, coefficient))
    # A table has a column for each symbol, which a long linear form would leave nearly empty.
    if len(places) > 8 * LONG_SUM:
        return None
    rows = (([powers.get(k, 0) for k in range(len(places))], c) for powers, c in terms)
    return polynomial([_symbol(symbol, symbols) for symbol in places], rows)


def _split(value: Any, symbols: Symbols) -> Step:
    if isinstance(value, sympy.MatrixBase):
        return _calling("List", value.tolist())
    if isinstance(value, list | sympy.Tuple):
        return _calling("List", value)
    if isinstance(value, sympy.Rational):
        return leaf(Node.rational(int(value.p), int(value.q)))
    if isinstance(value, sympy.Symbol):
        return leaf(_symbol(value, symbols))
    if isinstance(value, sympy.Poly):
        if value.domain.characteristic() != 0:
            raise HabichtError("A Poly over a finite field needs the option Modulus of a Kernel.")
        if (value.domain.is_ZZ or value.domain.is_QQ) and all(x.is_Symbol for x in value.gens):
            terms = ((powers, _number(c)) for powers, c in value.terms())
            return leaf(polynomial([_symbol(x, symbols) for x in value.gens], terms))
        return _split(value.as_expr(), symbols)
    if value.is_Add and len(value.args) >= LONG_SUM and (table := _table(value, symbols)):
        return leaf(table)
    if isinstance(value, sympy.Float):
        if value._prec <= 53 and (value.is_zero or 1e-307 < abs(float(value)) < 1e308):
            return leaf(Node.complex(float(value), None))
        return _calling("N", (sympy.Rational(value), sympy.S(round(value._prec * 0.30103) - 1)))
    if isinstance(value, AppliedUndef):
        head = _symbol(value.func, symbols)
        return value.args, lambda *args: head.call(args)
    if isinstance(value, sympy.CRootOf):
        symbols[ROOT_VARIABLE] = value.poly.gen
        return leaf(_root(value))
    if isinstance(value, sympy.atan2):
        return _calling("ArcTan", value.args[::-1])
    if isinstance(value, sympy.log):
        return _calling("Log", value.args[::-1])
    if isinstance(value, sympy.Piecewise):
        return _calling("Piecewise", (list(value.args), sympy.nan))
    if value.func in NAMES:
        return _calling(NAMES[value.func], value.args)
    if value is sympy.S.NegativeInfinity:
        return leaf(Expr(float("-inf"))._node)
    if not value.args and value in NAMES:
        return leaf(Node.symbol(NAMES[value]))
    raise HabichtError(f"SymPy's {type(value).__name__} has no counterpart in Habicht.")


def from_sympy(value: Any, symbols: Symbols) -> Node:
    """Enters the symbols that it meets in `symbols`."""
    node: Node = fold(value, lambda part: _split(part, symbols))
    return node


def unusual(symbols: Symbols) -> Symbols:
    """The entries that do not follow from their names."""

    def usual(name: str) -> Any:
        if name.endswith("["):
            return sympy.Function(name[:-1])
        return sympy.Symbol("x" if name == ROOT_VARIABLE else name)

    return {name: original for name, original in symbols.items() if original != usual(name)}
