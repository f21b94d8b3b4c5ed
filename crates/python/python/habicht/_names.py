"""The names under which the symbols of other libraries stand in Habicht."""

import functools
import re
from typing import Any

from ._native import HabichtError, Node, Session, compute

Symbols = dict[str, Any]
"""The originals by those names. That of a function ends in `[`. A finished table never changes."""

MEANINGFUL = re.compile(
    r"\$.*|True|False|Null|None|All|Automatic|Nothing|Indeterminate|Undefined|Quit|Exit|Modulus"
    r"|Integers|Rationals|Reals|Complexes"
)


@functools.cache
def _builtins() -> frozenset[str]:
    return frozenset(Session(None, None, 0, False).names())


def _is_name(text: str) -> bool:
    try:
        Node.symbol(text)
    except HabichtError:
        return False
    return True


def _can_be_variable(name: str) -> bool:
    """`N` and `D` mean nothing without arguments, but `E` and `True` do."""
    symbol = Node.symbol(name)
    return (
        not MEANINGFUL.fullmatch(name)
        and compute("Identity", [symbol])[0] == symbol
        and compute("NumericQ", [symbol])[0] == Node.symbol("False")
    )


@functools.cache
def spelt(name: str, is_function: bool = False) -> str:
    """The name itself if it is free, and otherwise one with `$` in it."""
    if name in _builtins() and (is_function or not _can_be_variable(name)):
        return f"{name}$s"
    letters = (c if _is_name(f"a{c}") else "$$" if c == "_" else f"$u{ord(c):x}$" for c in name)
    text = "".join(letters)
    return text if _is_name(text) else f"$n{text}"


def with_originals(message: str, symbols: Symbols) -> str:
    def original(word: re.Match[str]) -> str:
        return str(symbols.get(word.group(), symbols.get(word.group() + "[", word.group())))

    return re.sub(r"[\w$]+", original, message)
