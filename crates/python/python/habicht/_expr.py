"""Expressions, and their conversion to and from Python's own values."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, Literal

from ._native import HabichtError, Node, Session

PICKLE_VERSION = 1


class Expr:
    """An immutable expression, which belongs to no kernel.

    `Expr(value)` converts an int, Fraction, float, complex, bool, None, str (to a string, unparsed),
    list, tuple or SymPy expression. `==` is the language's `===`, after the same conversion.
    Calling builds a call without evaluating it; the arithmetic operators do evaluate.
    """

    __slots__ = ("_node",)
    __module__ = "habicht"

    def __init__(self, value: object) -> None:
        self._node: Node = _to_node(value)

    @staticmethod
    def symbol(name: str) -> Expr:
        """The symbol with this name."""
        return Expr(Node.symbol(name))

    @property
    def head(self) -> Expr:
        """`f` for `f[x]`, `Plus` for a sum, `Integer` for an integer."""
        return Expr(self._node.head())

    @property
    def args(self) -> tuple[Expr, ...]:
        """The arguments of a call; an atom has none."""
        return tuple(map(Expr, self._node.args()))

    def format(self, style: Literal["plain", "input", "full", "tex"] = "plain") -> str:
        """The text of this expression, on one line."""
        return self._node.format(style)

    def to_python(self) -> Any:
        """An int, Fraction, float, complex, bool, None, str or list. Other parts stay `Expr`."""
        match self._node.atom():
            case "integer", (n,):
                return _from_bytes(n)
            case "rational", (p, q):
                return Fraction(_from_bytes(p), _from_bytes(q))
            case (("real" | "string"), (value,)):
                return value
            case "complex", (re, im) if re.atom()[0] == im.atom()[0] == "real":
                return complex(Expr(re).to_python(), Expr(im).to_python())
            case "symbol", (name,):
                return {"True": True, "False": False, "Null": None}.get(name, self)
            case "call", _ if self.head == LIST:
                return [element.to_python() for element in self.args]
        return self

    def to_sympy(self) -> Any:
        """The same expression in SymPy, which must be installed. Lists become Python lists."""
        from ._sympy import to_sympy

        return to_sympy(self, {})

    def __call__(self, *args: object) -> Expr:
        return Expr(self._node.call([_to_node(arg) for arg in args]))

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        return self.format()

    def _repr_svg_(self) -> str | None:
        return self._node.svg()

    def _repr_latex_(self) -> str | None:
        # Some front ends would show the text of a picture before the picture itself.
        is_picture = self.head == Expr.symbol("Graphics")
        return None if is_picture else f"$\\displaystyle {self.format('tex')}$"

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Expr | int | float | complex | Fraction | list):
            return NotImplemented
        try:
            return self._node == _to_node(other)
        except (TypeError, HabichtError):
            return False

    def __hash__(self) -> int:
        value = self if self._node.atom()[0] == "call" else self.to_python()
        return hash(self._node if value is self else value)

    def __reduce__(self) -> tuple[Callable[[int, str], Expr], tuple[int, str]]:
        return _unpickle, (PICKLE_VERSION, self._node.to_json())

    def __bool__(self) -> bool:
        """False for `False`, `Null`, zero and what is empty, as for their Python values."""
        value = self.to_python()
        return value is self or bool(value)

    def __iter__(self) -> Iterator[Expr]:
        return iter(self._elements())

    def __len__(self) -> int:
        return len(self._elements())

    def _elements(self) -> tuple[Expr, ...]:
        if self.head != LIST:
            raise TypeError(f"a {self.head} is not a list; its parts are in .args")
        return self.args

    def __int__(self) -> int:
        return int(self._number(int | Fraction | float))

    def __index__(self) -> int:
        return int(self._number(int))

    def __float__(self) -> float:
        return float(compute("N", self)._number(int | float))

    def _number(self, kinds: Any) -> Any:
        value = self.to_python()
        if not isinstance(value, kinds):
            raise TypeError(f"an expression with the head {self.head} is not such a number")
        return value

    def __pos__(self) -> Expr:
        return self

    def __neg__(self) -> Expr:
        return compute("Minus", self)

    def __abs__(self) -> Expr:
        return compute("Abs", self)

    def __add__(self, other: object) -> Expr:
        return compute("Plus", self, other)

    def __radd__(self, other: object) -> Expr:
        return compute("Plus", other, self)

    def __sub__(self, other: object) -> Expr:
        return compute("Subtract", self, other)

    def __rsub__(self, other: object) -> Expr:
        return compute("Subtract", other, self)

    def __mul__(self, other: object) -> Expr:
        return compute("Times", self, other)

    def __rmul__(self, other: object) -> Expr:
        return compute("Times", other, self)

    def __truediv__(self, other: object) -> Expr:
        return compute("Divide", self, other)

    def __rtruediv__(self, other: object) -> Expr:
        return compute("Divide", other, self)

    def __pow__(self, other: object) -> Expr:
        return compute("Power", self, other)

    def __rpow__(self, other: object) -> Expr:
        return compute("Power", other, self)


def compute(name: str, *args: object) -> Expr:
    """Evaluates `name[args]` in a fresh kernel, and raises its first message."""
    messages: list[str] = []
    call = Expr.symbol(name)(*args)
    value = Session(None, None, 0, False).eval_node(
        call._node, lambda is_message, text: messages.extend([text] if is_message else [])
    )
    if messages:
        raise HabichtError(messages[0])
    return Expr(value)


def is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic | sympy.MatrixBase)


def _to_bytes(n: int) -> bytes:
    return n.to_bytes(n.bit_length() // 8 + 1, "little", signed=True)


def _from_bytes(data: bytes) -> int:
    return int.from_bytes(data, "little", signed=True)


def _to_node(value: object) -> Node:
    match value:
        case Node():
            return value
        case Expr():
            return value._node
        case _ if is_sympy(value):
            from ._sympy import from_sympy

            return compute("Identity", from_sympy(value, None))._node
        case bool() | None:
            return Node.symbol("Null" if value is None else str(value))
        case numbers.Rational():
            return Node.rational(_to_bytes(int(value.numerator)), _to_bytes(int(value.denominator)))
        case float():
            return Node.complex(value, None)
        case complex():
            return Node.complex(value.real, value.imag)
        case str():
            return Node.string(value)
        case list() | tuple():
            return Node.symbol("List").call([_to_node(element) for element in value])
    raise TypeError(f"a {type(value).__name__} cannot be converted to an expression")


def _unpickle(version: int, data: str) -> Expr:
    """Stored pickles refer to this function by name, so it must stay here."""
    if version != PICKLE_VERSION:
        raise HabichtError(f"This pickle has format {version}; only {PICKLE_VERSION} can be read.")
    return Expr(Node.from_json(data))


LIST = Expr.symbol("List")
