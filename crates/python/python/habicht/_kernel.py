"""A session with definitions and history."""

from ._expr import Expr
from ._names import Symbols
from ._native import Node, Session


class Kernel:
    """Evaluates the Wolfram Language. Kernels share nothing, and stay usable after any error.

    `time_limit` in seconds and `memory_limit` in bytes apply to each evaluation. With `threads` at
    0, one thread for each core is shared with other kernels. Without `file_access`, `Get`, `Put`
    and the like are refused.
    """

    __module__ = "habicht"

    def __init__(
        self,
        *,
        time_limit: float | None = None,
        memory_limit: int | None = None,
        threads: int = 0,
        file_access: bool = True,
    ) -> None:
        self._session = Session(time_limit, memory_limit, threads, file_access)
        self._symbols: Symbols = {}
        self.messages: list[str] = []
        """The messages of the last evaluation, each as `Symbol::tag: text`."""
        self.printed: list[str] = []
        """What `Print` wrote during the last evaluation."""

    def eval(self, input: str | Expr) -> Expr:
        """The value of some text or of an expression.

        Other threads run meanwhile, and Ctrl-C raises `KeyboardInterrupt`. Wrong syntax, a limit,
        `interrupt` and `Quit` raise `HabichtError`. A builtin that rejects its arguments stays
        unevaluated, and `messages` says why.
        """
        messages: list[str] = []
        printed: list[str] = []

        def keep(is_message: bool, text: str) -> None:
            (messages if is_message else printed).append(text)

        try:
            if isinstance(input, str):
                return Expr._of(self._session.eval_text(input, keep), self._symbols)
            return Expr._of(self._session.eval_node(self._take(input), keep), self._symbols)
        finally:
            self.messages, self.printed = messages, printed

    def set(self, name: str, value: object) -> None:
        """Gives a variable anything that `Expr` can convert as its value."""
        self._session.set(name, self._take(value))

    def _take(self, value: object) -> Node:
        """The kernel remembers SymPy's symbols, so that its results convert back to them."""
        expr = Expr(value)
        self._symbols = self._symbols | expr._symbols
        return expr._node

    def interrupt(self) -> None:
        """Stops the evaluation that another thread has under way."""
        self._session.interrupt()
