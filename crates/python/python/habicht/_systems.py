"""Ideals, equations and quantifiers."""

import numbers
from collections.abc import Iterable
from typing import Any, Literal

from ._exchange import STATEMENTS, Exchange, Sparse, for_expressions, rule
from ._expr import LIST, Expr, compute
from ._foreign import flint_kind, is_sympy
from ._native import HabichtError

ORDERS = {
    "lex": "Lexicographic",
    "grlex": "DegreeLexicographic",
    "deglex": "DegreeLexicographic",
    "grevlex": "DegreeReverseLexicographic",
    "degrevlex": "DegreeReverseLexicographic",
}


def _is_several(value: object) -> bool:
    if isinstance(value, Expr):
        return value.head == LIST
    is_collection = isinstance(value, Iterable) or getattr(value, "is_Matrix", False)
    return is_collection and not isinstance(value, str) and not hasattr(value, "coeffs")


def _listed(*values: Any) -> list[Any]:
    return [part for value in values for part in (value if _is_several(value) else [value])]


def _system(value: Any) -> list[Any]:
    def is_plain(c: object) -> bool:
        is_number = isinstance(c, numbers.Number) or flint_kind(c) == "number"
        return is_number and not is_sympy(c) and not isinstance(c, bool)

    # Iterating over a GroebnerBasis would lose its modulus.
    members = _listed(getattr(value, "polys", value) if is_sympy(value) else value)
    if any(map(_is_several, members)) or (len(members) > 1 and all(map(is_plain, members))):
        raise HabichtError("Give a flat list of polynomials or equations, not of coefficients.")
    return members


def groebner(
    polynomials: Iterable[object],
    *variables: object,
    order: str | None = None,
    modulus: int | None = None,
) -> Any:
    """The reduced Gröbner basis, by descending leading terms; a `GroebnerBasis` for SymPy's input.

    The first variable is the greatest, and other symbols are coefficients. `order` is `"lex"`,
    `"grlex"` or `"grevlex"`; by default it is the first, or that of a python-flint context.
    """
    inputs, named = _system(polynomials), _listed(*variables)
    given: Any = for_expressions([inputs, named], modulus)
    name = order or (given.context.ordering().value if isinstance(given, Sparse) else "lex")
    if name not in ORDERS:
        raise HabichtError(f"The order {name!r} is not lex, grlex or grevlex.")
    if given.has_sympy:
        ring = given.ring(inputs, named, order)
        named = ring.gens
    generators = [given.inward(p) for p in inputs]
    members = given.call(
        "GroebnerBasis",
        generators,
        [given.inward(x) for x in named] or given.variables(generators),
        rule("MonomialOrder", Expr.symbol(ORDERS[name])),
        rule("CoefficientDomain", Expr.symbol("RationalFunctions")),
    ).args[::-1]
    if given.has_sympy:
        return given.basis(members, ring)
    return [given.result(given.normalised(p, given.is_over_rationals())[1]) for p in members]


def _statement(expr: Expr) -> Expr:
    is_statement = str(expr.head) in STATEMENTS or expr in (True, False)
    return expr if is_statement else Expr.symbol("Equal")(expr, 0)


def _sides(statement: Expr) -> list[Expr]:
    if str(statement.head) in STATEMENTS:
        parts = statement.args[:: 2 if statement.head == Expr.symbol("Inequality") else 1]
        return [side for part in parts for side in _sides(part)]
    return [] if statement in (True, False) else [statement]


def _is_linear(statement: Expr, unknowns: list[Expr]) -> bool:
    if statement.head != Expr.symbol("Equal"):
        return statement in (True, False)
    difference = statement[0] - statement[1]
    return bool(compute("PolynomialQ", difference, unknowns)) and all(
        sum(term[0].to_python()) <= 1 for term in compute("CoefficientRules", difference, unknowns)
    )


def _key(given: Exchange, unknown: Expr) -> Any:
    """Polynomials of python-flint cannot be keys, so their variables go by name."""
    return str(given.coefficient(unknown)) if isinstance(given, Sparse) else given.value(unknown)


def solve(
    equations: object,
    *unknowns: object,
    domain: Literal["complex", "real", "rational", "integer"] = "complex",
    modulus: int | None = None,
    dict: bool = False,
) -> Any:
    """The distinct solutions of polynomial equations; an expression stands for its being zero.

    The shapes are those of `sympy.solve`. One equation in one unknown gives a list of values, a
    solvable linear system a dict, and any other a list of tuples, in which a free unknown stands
    for itself. With `dict`, or if several unknowns are not named, it is a list of dicts.
    """
    domains = {"complex": None, "real": "Reals", "rational": "Rationals", "integer": "Integers"}
    if domain not in domains:
        raise HabichtError(f"The domain {domain!r} is not complex, real, rational or integer.")
    inputs, named = _system(equations), _listed(*unknowns)
    given = for_expressions([inputs, named], modulus)
    statements = [_statement(given.inward(equation)) for equation in inputs]
    sides = [side for statement in statements for side in _sides(statement)]
    variables = [given.inward(x) for x in named] or given.variables(sides)
    within = [Expr.symbol(name) for name in [domains[domain]] if name]
    is_linear = all(_is_linear(statement, variables) for statement in statements)
    # SymPy leaves the last unknowns of a linear system free, and Solve the first.
    ranked = variables[::-1] if is_linear else variables
    found = given.call("Solve", statements, ranked, *within, ignoring=["Solve::svars"])
    if found.head != LIST:
        raise HabichtError("The equations could not be solved.")
    keys, solutions = [_key(given, x) for x in variables], []
    for rules in {rules: None for rules in found}:
        values = {_key(given, r[0]): given.root(r[1], r[0]) for r in rules}
        if all(given.admits(x, value) for x, value in values.items()):
            solutions.append(values)
    is_system = _is_several(equations)
    if dict:
        return solutions
    if is_system and len(solutions) == 1 and is_linear:
        return solutions[0]
    if not named and (is_system or len(keys) != 1):
        return solutions
    rows = [tuple(values.get(x, x) for x in keys) for values in solutions]
    return rows if is_system or len(keys) != 1 else [value for (value,) in rows]


def resolve(statement: object, *, for_all: object = (), exists: object = ()) -> Any:
    """A statement without quantifiers that says the same over the reals.

    `for_all` and `exists` each bind a variable or a list of them, `for_all` outermost. Nest calls
    for any other order. An `Expr` may have quantifiers of its own.
    """
    bound = {"Exists": _listed(exists), "ForAll": _listed(for_all)}
    given = for_expressions([statement, *bound.values()], None)
    whole = given.inward(statement)
    for quantifier, named in bound.items():
        if variables := [given.inward(x) for x in named]:
            ranges = compute("And", *map(given.range_of, variables))
            whole = Expr.symbol(quantifier)(variables, ranges, whole)
    answer = compute("Resolve", whole, Expr.symbol("Reals"))
    if answer.head == Expr.symbol("Resolve"):
        raise HabichtError("This is not a statement about polynomials over the reals.")
    return given.value(answer)
