"""Expressions as SymPy's values."""

import decimal
import functools
import itertools
import re
from collections.abc import Callable
from typing import Any, TypeVar

import sympy
from sympy.polys.polyerrors import BasePolynomialError

from ._expr import Expr, compute
from ._names import Symbols, with_originals
from ._native import HabichtError, Node
from ._sympy_tables import CONSTANTS, FUNCTIONS, RELATIONS, ROOT_VARIABLE, Step, fold, leaf

T = TypeVar("T")
SLOT = sympy.Dummy("slot")
ATOMS = CONSTANTS | {"Degree": sympy.pi / 180}
DOMAINS = {name: getattr(sympy.S, name) for name in ("Integers", "Rationals", "Reals", "Complexes")}
CANONICAL = functools.cmp_to_key(sympy.Basic.compare)


def _decimal(text: str) -> Any:
    """By way of `decimal`, since Python limits the digits that `int` reads."""
    digits, precision, *exponent = re.split(r"`+|\*\^", text)
    mantissa = sympy.Rational(*decimal.Decimal(digits).as_integer_ratio())
    scale = sympy.Pow(10, int(exponent[0]) if exponent else 0, evaluate=False)
    return sympy.Mul(mantissa, scale, evaluate=False).evalf(max(1, round(float(precision))))


def _sum(variables: list[Any], terms: list[tuple[list[int], int]], denominator: int) -> Any:
    """What `Add` and `Mul` would make of distinct terms in symbols, without their search for like
    terms. Nearly all their time goes into comparing, so the order is prepared with ranks."""
    numbers = {c: sympy.Rational(c, denominator) for c in {c for _, c in terms}}
    pairs = {pair for powers, _ in terms for pair in enumerate(powers) if pair[1]}
    factors = {(place, e): variables[place] ** e for place, e in pairs}
    ordered = sorted({*numbers.values(), *factors.values()}, key=CANONICAL)
    ranks = {factor: rank for rank, factor in enumerate(ordered)}
    rank_of_number = {c: ranks[number] for c, number in numbers.items()}
    rank_of_power = {pair: ranks[factor] for pair, factor in factors.items()}
    constant, rows = [], []
    for powers, c in terms:
        if row := sorted(rank_of_power[pair] for pair in enumerate(powers) if pair[1]):
            rows.append(row if c == denominator else [rank_of_number[c], *row])
        else:
            constant.append(numbers[c])
    rows.sort(key=lambda row: (len(row), row))
    products = [sympy.Mul._from_args(tuple(ordered[rank] for rank in row), True) for row in rows]
    return sympy.Add._from_args((*constant, *sorted(products, key=CANONICAL)), True)


def root_digits(node: Node, digits: int) -> Any:
    return compute("N", node, digits).to_sympy()


def same_root(
    candidates: list[T], approximate: Callable[[T, int], Any], wanted: Callable[[int], Any]
) -> T:
    """SymPy orders the roots that are not real in another way, so those are told by value."""
    digits = 10
    while len(candidates) > 1:
        value = wanted(digits)
        reach = abs(value) / 10 ** (digits - 3)
        candidates = [z for z in candidates if abs(approximate(z, digits) - value) <= reach]
        digits *= 2
    return candidates[0]


def _root(node: Node, polynomial: Any, index: int) -> Any:
    root = sympy.CRootOf(polynomial, index)
    if root.is_real:
        return root
    candidates = [z for z in set(sympy.Poly(polynomial).all_roots(radicals=False)) if not z.is_real]
    return same_root(candidates, lambda z, n: z.evalf(n), lambda n: root_digits(node, n))


def _series(x: Any, point: Any, coefficients: list[Any], low: Any, high: Any, parts: Any) -> Any:
    direction = 1 if point is sympy.zoo else sympy.sign(point)
    step = direction / x if point.is_infinite else x - point
    terms = (c * step ** ((low + k) / parts) for k, c in enumerate(coefficients))
    return sympy.Add(*terms, sympy.Order(step ** (high / parts), (x, point)))


def _call(node: Node, name: str, args: list[Any], symbols: Symbols) -> Any:
    match name, args:
        case _ if name + "[" in symbols:
            return symbols[name + "["](*args)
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
            return _root(node, function(symbols.get(ROOT_VARIABLE, sympy.Symbol("x"))), index - 1)
        case "RootSum", [function, form]:
            return sympy.RootSum(function(SLOT), form, SLOT)
        case "SeriesData", [_, _, list(), _, _, _]:
            return _series(*args)
        case "ArcTan", [x, y]:
            return sympy.atan2(y, x)
        case "Log", [base, x]:
            return sympy.log(x, base)
        case "Mod", [x, modulus, offset]:
            return sympy.Mod(x - offset, modulus) + offset
        case "Piecewise", [list(cases), *default]:
            return sympy.Piecewise(*map(tuple, cases), (default[0] if default else 0, True))
        case "ConditionalExpression", [value, condition]:
            return sympy.Piecewise((value, condition), (sympy.nan, True))
        case "Element", [sympy.Expr() as x, domain] if str(domain) in DOMAINS:
            return sympy.Contains(x, DOMAINS[str(domain)])
        case "Inequality", _:
            links = zip(args[::2], args[1::2], args[2::2])
            return sympy.And(*(RELATIONS[str(relation)](a, b) for a, relation, b in links))
        case _ if name in RELATIONS:
            is_all = name == "Unequal"
            pairs = itertools.combinations(args, 2) if is_all else itertools.pairwise(args)
            return sympy.And(*itertools.starmap(RELATIONS[name], pairs))
        case _ if name in FUNCTIONS:
            return FUNCTIONS[name](*args)
    return sympy.Function(name)(*args)


def _derivative(head: Node, symbols: Symbols, orders: list[int], *args: Any) -> Any:
    places = [sympy.Dummy() for _ in args]
    function = _call(head, head.format("plain"), places, symbols)
    return function.diff(*zip(places, orders, strict=True)).subs(list(zip(places, args)))


def _split(node: Node, symbols: Symbols) -> Step:
    match node.atom():
        case (("integer" | "rational"), parts):
            return leaf(sympy.Rational(*parts))
        case "real", (value,):
            return leaf(sympy.Float(value))
        case "decimal", (text,):
            return leaf(_decimal(text))
        case "complex", parts:
            return parts, lambda real, imaginary: real + sympy.I * imaginary
        case "symbol", (name,):
            return leaf(symbols.get(name, ATOMS.get(name, sympy.Symbol(name))))
        case "string", (text,):
            return leaf(sympy.core.symbol.Str(text))
    if table := node.table():
        variables = [to_sympy(variable, symbols) for variable in table[0]]
        is_plain = all(isinstance(x, sympy.Symbol) and x.is_commutative for x in variables)
        if is_plain and len(set(variables)) == len(variables):
            return leaf(_sum(variables, table[1], table[2]))
    head = Expr(node.head())
    if head._node.atom()[0] == "symbol":
        return node.args(), lambda *args: _call(node, str(head), list(args), symbols)
    if head.head.head == Expr.symbol("Derivative"):
        orders = [int(order) for order in head.head.args]
        return node.args(), functools.partial(_derivative, head[0]._node, symbols, orders)
    raise HabichtError(with_originals(f"A call of {head} has no counterpart in SymPy.", symbols))


def to_sympy(node: Node, symbols: Symbols) -> Any:
    try:
        return fold(node, lambda part: _split(part, symbols))
    except RecursionError:
        raise HabichtError("The expression is nested too deeply for SymPy.") from None
    except (
        ArithmeticError,
        AttributeError,
        BasePolynomialError,
        LookupError,
        NotImplementedError,
        TypeError,
        ValueError,
    ) as error:
        raise HabichtError(f"SymPy cannot express this: {str(error).strip()}") from error
