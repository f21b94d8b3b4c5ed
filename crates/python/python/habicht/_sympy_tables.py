"""What the conversions to and from SymPy share. Neither parses any text."""

from collections.abc import Callable, Sequence
from typing import Any

import sympy

ROOT_VARIABLE = "#"
"""The key of the variable for `CRootOf` in a table of symbols."""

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
RELATIONS = {
    "Equal": sympy.Eq,
    "Unequal": sympy.Ne,
    "Less": sympy.Lt,
    "LessEqual": sympy.Le,
    "Greater": sympy.Gt,
    "GreaterEqual": sympy.Ge,
}
CIRCULAR = [name + h for name in ("Sin", "Cos", "Tan", "Cot", "Sec", "Csc") for h in ("", "h")]
INVERTIBLE = ["Sin", "Cos", "Tan", "Cot", "Sinh", "Cosh", "Tanh"]
LOWER_CASE = ["Exp", "Log", "Re", "Im", "Arg", "Sign", "Conjugate", "Floor", "Ceiling"]
SAME_NAME = ["Abs", "Min", "Max", "Mod", "And", "Or", "Not", "Xor", "Implies", "Equivalent"]
FUNCTIONS = {
    "Plus": sympy.Add,
    "Times": sympy.Mul,
    "Power": sympy.Pow,
    "Factorial": sympy.factorial,
    "Binomial": sympy.binomial,
    **RELATIONS,
    **{name: getattr(sympy, name) for name in SAME_NAME},
    **{name: getattr(sympy, name.lower()) for name in CIRCULAR + LOWER_CASE},
    **{f"Arc{name}": getattr(sympy, f"a{name.lower()}") for name in INVERTIBLE},
}

Step = tuple[Sequence[Any], Callable[..., Any]]
"""The parts of a tree, and what makes its image from theirs."""


def leaf(image: object) -> Step:
    return (), lambda: image


def fold(root: object, split: Callable[[Any], Step]) -> Any:
    """The image of a tree of any depth."""
    stack: list[tuple[Sequence[Any], Callable[..., Any], list[Any]]] = [(*split(root), [])]
    while True:
        parts, join, images = stack[-1]
        if len(images) < len(parts):
            stack.append((*split(parts[len(images)]), []))
            continue
        stack.pop()
        if not stack:
            return join(*images)
        stack[-1][2].append(join(*images))
