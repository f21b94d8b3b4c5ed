"""Expressions, and their conversion to and from Python's own values."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from typing import Any, Literal, SupportsIndex

from . import _native
from ._foreign import flint_kind, from_flint, is_numpy, is_sympy
from ._names import Symbols, with_originals
from ._native import HabichtError, Node

PICKLE_VERSION = 1


class Expr:
    """An immutable expression, which belongs to no kernel.

    `Expr(value)` converts an int, Fraction, float, complex, bool, None, str (to a string,
    unparsed), list, tuple, or a value of SymPy, NumPy or python-flint. `==` is the language's
    `===`, after the same conversion. `expr[i]` is `expr.args[i]`.
    Calling builds a call without evaluating it; the arithmetic operators do evaluate.
    """

    __slots__ = ("_node", "_symbols")
    __module__ = "habicht"

    def __init__(self, value: object) -> None:
        intake = Intake()
        self._node: Node = intake.node(value)
        self._symbols: Symbols = intake.symbols()

    @staticmethod
    def _of(node: Node, symbols: Symbols) -> Expr:
        expr = object.__new__(Expr)
        expr._node, expr._symbols = node, symbols
        return expr

    @staticmethod
    def symbol(name: str) -> Expr:
        """The symbol with this name."""
        return Expr._of(Node.symbol(name), {})

    @property
    def head(self) -> Expr:
        """`f` for `f[x]`, `Plus` for a sum, `Integer` for an integer."""
        return Expr._of(self._node.head(), self._symbols)

    @property
    def args(self) -> tuple[Expr, ...]:
        """The arguments of a call; an atom has none."""
        return tuple(Expr._of(node, self._symbols) for node in self._node.args())

    def format(self, style: Literal["plain", "input", "full", "tex"] = "plain") -> str:
        """The text of this expression, on one line."""
        return self._node.format(style)

    def to_python(self) -> Any:
        """An int, Fraction, float, complex, bool, None, str or list. Other parts stay `Expr`."""
        match self._node.atom():
            case "integer", (n,):
                return n
            case "rational", (p, q):
                return Fraction(p, q)
            case (("real" | "string"), (value,)):
                return value
            case "complex", (re, im) if re.atom()[0] == im.atom()[0] == "real":
                return complex(Expr(re).to_python(), Expr(im).to_python())
            case "symbol", (name,):
                return {"True": True, "False": False, "Null": None}.get(name, self)
            case "call", _ if self._is_list():
                return [element.to_python() for element in self.args]
        return self

    def to_sympy(self) -> Any:
        """The same expression in SymPy, which must be installed. Lists become Python lists."""
        from ._to_sympy import to_sympy

        return to_sympy(self._node, self._symbols)

    def __call__(self, *args: object) -> Expr:
        intake = Intake()
        node = intake.node(self).call([intake.node(arg) for arg in args])
        return Expr._of(node, intake.symbols())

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
            return self._node == Intake().node(other)
        except (TypeError, HabichtError):
            return False

    def __hash__(self) -> int:
        value = self if self._node.atom()[0] == "call" else self.to_python()
        return hash(self._node if value is self else value)

    def __reduce__(self) -> tuple[Callable[..., Expr], tuple[Any, ...]]:
        stored = PICKLE_VERSION, self._node.to_json()
        if self._symbols:
            from ._from_sympy import unusual

            if symbols := unusual(self._symbols):
                return _unpickle, (*stored, symbols)
        return _unpickle, stored

    def __bool__(self) -> bool:
        """False for `False`, `Null`, zero and what is empty, as for their Python values."""
        if self._node.length():
            return True
        value = self.to_python()
        return value is self or bool(value)

    def __iter__(self) -> Iterator[Expr]:
        self._check_list()
        return iter(self.args)

    def __len__(self) -> int:
        self._check_list()
        return self._node.length()

    def __getitem__(self, index: SupportsIndex | slice) -> Expr:
        """An argument, counted from 0. A slice keeps the head, and is not evaluated."""
        if self._node.atom()[0] != "call":
            raise TypeError(f"a {self.head} has no parts")
        if isinstance(index, slice):
            return self.head(*self.args[index])
        place = operator.index(index)
        place += self._node.length() if place < 0 else 0
        part = self._node.part(place + 1) if 0 <= place < self._node.length() else None
        if part is None:
            raise IndexError(f"the expression has {self._node.length()} parts")
        return Expr._of(part, self._symbols)

    def _is_list(self) -> bool:
        return self._node.head() == LIST._node

    def _check_list(self) -> None:
        if not self._is_list():
            raise TypeError(f"a {self.head} is not a list; its parts are in .args")

    def __int__(self) -> int:
        whole = compute("IntegerPart", self) if str(self.head) == "Real" else self
        return int(whole._number(int | Fraction))

    def __index__(self) -> int:
        return int(self._number(int))

    def __float__(self) -> float:
        value = compute("N", self)
        if str(value.head) == "Real" and isinstance(value.to_python(), Expr):
            # Beyond the range of machine reals, as for a Fraction: zero or an OverflowError.
            value = compute("Rationalize", value, 0)
        return float(value._number(int | Fraction | float))

    def __complex__(self) -> complex:
        value = compute("N", self)
        return complex(float(compute("Re", value)), float(compute("Im", value)))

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


def compute(name: str, *args: object, ignoring: Collection[str] = ()) -> Expr:
    """Evaluates `name[args]` as a fresh kernel would, and raises its first message."""
    intake = Intake()
    value, messages = _native.compute(name, [intake.node(arg) for arg in args])
    for message in messages:
        if message.partition(": ")[0] not in ignoring:
            raise HabichtError(with_originals(message, intake.symbols()))
    return Expr._of(value, intake.symbols())


class Intake:
    """Converts values that belong together, and notes what their symbols stand for."""

    __slots__ = ("inherited", "own")

    def __init__(self) -> None:
        self.own: Symbols = {}
        """SymPy's symbols in these values. Two that differ stay apart, whatever their names."""
        self.inherited: Symbols = {}
        """Those of expressions that were converted earlier, whose names are settled."""

    def symbols(self) -> Symbols:
        return self.inherited | self.own if self.own else self.inherited

    def expr(self, value: object) -> Expr:
        return Expr._of(self.node(value), self.symbols())

    def node(self, value: Any) -> Node:
        match value:
            case Expr():
                if value._symbols and value._symbols is not self.inherited:
                    known = self.inherited
                    self.inherited = known | value._symbols if known else value._symbols
                return value._node
            case bool() | None:
                return Node.symbol("Null" if value is None else str(value))
            case int():
                return Node.integer(value)
            case Node():
                return value
            case list() | tuple():
                return LIST._node.call([self.node(element) for element in value])
            case _ if is_sympy(value):
                from ._from_sympy import from_sympy

                written = from_sympy(value, self.own)
                return compute("Identity", Expr._of(written, self.own))._node
            case numbers.Rational():
                return Node.rational(int(value.numerator), int(value.denominator))
            case float():
                return Node.complex(value, None)
            case complex():
                return Node.complex(value.real, value.imag)
            case str():
                return Node.string(value)
            case _ if flint_kind(value):
                return self.node(from_flint(value))
            case _ if is_numpy(value) and not is_numpy(plain := value.tolist()):
                return self.node(plain)
        raise TypeError(f"a {type(value).__name__} cannot be converted to an expression")


def _unpickle(version: int, data: str, symbols: Symbols | None = None) -> Expr:
    """Stored pickles refer to this function by name, so it must stay here."""
    if version != PICKLE_VERSION:
        raise HabichtError(f"This pickle has format {version}; only {PICKLE_VERSION} can be read.")
    return Expr._of(Node.from_json(data), symbols or {})


LIST = Expr.symbol("List")
