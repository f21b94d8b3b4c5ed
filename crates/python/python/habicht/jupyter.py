"""The Jupyter kernel. `python -m habicht.jupyter install` registers it."""

import argparse
import json
import re
import sys
import tempfile
from pathlib import Path
from typing import Any

from ._expr import Expr
from ._native import VERSION, HabichtError, Node, Session, shortened

try:
    from ipykernel.kernelapp import IPKernelApp
    from ipykernel.kernelbase import Kernel
    from jupyter_client.kernelspec import KernelSpecManager
except ImportError as error:
    raise ImportError("The Jupyter kernel needs ipykernel: pip install ipykernel") from error

__all__: list[str] = []

Reply = dict[str, Any]
NAME = re.compile(r"(?:[^\W\d_]|\$)(?:[^\W_]|\$)*")
PASTED_LABEL = re.compile(
    r"""^([ \t]*) (?: In\[(?:\d+|[^\x00-\x7f])\][ \t]*:=
        | (?: Out\[(?:\d+|[^\x00-\x7f])\](?://\w+)?=(?![=!])
            | [\w$`]+::[\w$`]+:[ ] | Hint:[ ] | During[ ]evaluation[ ]of[ ]In\[ ) .*
          # The lines onto which an output is wrapped. Mathematica puts blank ones between them.
          (?: \n (?: (?:[ \t]*\n)+ (?=\1(?:>|[ ]{8})) )? (?![ \t]*In\[)
              (?: \1[ \t>+] | (?<=[,+\\=]\n) | (?<=[,+-][ ]\n) ) .* )* )
    | (?P<quoted> "(?:[^"\\]|\\[\s\S])*" | \(\*[\s\S]*?\*\) )""",
    re.MULTILINE | re.VERBOSE,
)
STRING_OR_BRACKET = re.compile(rf'"(?:[^"\\]|\\.)*"?|(?:{NAME.pattern})?\[|\]')


def _without_labels(code: str) -> str:
    return PASTED_LABEL.sub(lambda found: found["quoted"] or "", code)


def _bundle(value: Expr, session: Session) -> tuple[dict[str, str], bool]:
    """The forms of a value by their MIME types, and whether it is shown whole."""
    text = session.table(value._node) or str(value)
    if short := shortened(text):
        return {"text/plain": short}, False
    data = {"text/plain": text}
    is_text = str(value.head) in ("InputForm", "FullForm", "TeXForm", "OutputForm")
    if picture := value._repr_svg_():
        data["image/svg+xml"] = picture
    elif not is_text and (typeset := value._repr_latex_()):
        data["text/latex"] = typeset
    return data, True


def _failure(error: BaseException) -> Reply:
    text = str(error) or "$Aborted"
    return {"ename": type(error).__name__, "evalue": text, "traceback": [text]}


class HabichtKernel(Kernel):
    implementation = "habicht"
    implementation_version = VERSION
    banner = f"Habicht {VERSION}: exact polynomial algebra in the Wolfram Language"
    language_info = {  # noqa: RUF012 (the base class declares it so)
        "name": "Wolfram Language",
        "version": VERSION,
        "mimetype": "text/x-mathematica",
        "file_extension": ".wl",
        "codemirror_mode": "mathematica",
        "pygments_lexer": "mathematica",
    }

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.habicht = Session(None, None, 0, True)
        self.habicht.line_up_tables()

    @property
    def kernel_info(self) -> Reply:
        """The base class offers a debugger wherever debugpy is installed."""
        info: Reply = super().kernel_info
        features = [name for name in info.get("supported_features", []) if name != "debugger"]
        return info | {"supported_features": features}

    def _publish(self, kind: str, content: Reply) -> None:
        self.send_response(self.iopub_socket, kind, content)

    def _show_line(self, is_message: bool, text: str) -> None:
        self._publish("stream", {"name": "stderr" if is_message else "stdout", "text": text + "\n"})

    def _show_value(self, value: Expr, line: int) -> None:
        data, is_whole = _bundle(value, self.habicht)
        self._publish("execute_result", {"execution_count": line, "data": data, "metadata": {}})
        if not is_whole:
            ways = f"Print[%{line}] shows all, and %{line} >> file saves it"
            self._show_line(True, f"Hint: The value is shortened; {ways}.")

    def _inputs(self, code: str) -> list[Node]:
        return self.habicht.parse(_without_labels(code))

    def _run(self, code: str, silent: bool, store_history: bool) -> None:
        evaluate = self.habicht.eval_node if store_history else self.habicht.eval_aside
        for node in self._inputs(code):
            line = self.habicht.line()
            value = Expr(evaluate(node, (lambda *_: None) if silent else self._show_line))
            if not silent:
                if value != Expr(None):
                    self._show_value(value, line)
                for hint in self.habicht.hints(node):
                    self._show_line(True, f"Hint: {hint}")

    def _user_expression(self, code: str) -> Reply:
        try:
            values = [self.habicht.eval_aside(node, lambda *_: None) for node in self._inputs(code)]
            data, _ = _bundle(Expr(values[-1] if values else None), self.habicht)
        except HabichtError as error:
            return {"status": "error", **_failure(error)}
        return {"status": "ok", "data": data, "metadata": {}}

    async def do_execute(
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: dict[str, str] | None = None,
        *_: Any,
        **__: Any,
    ) -> Reply:
        """Each input takes a number, as at the prompt, and a cell has that of its first."""
        reply = {"execution_count": self.execution_count, "payload": [], "user_expressions": {}}
        try:
            self._run(code, silent, store_history and not silent)
            asked = (user_expressions or {}).items()
            reply["user_expressions"] = {name: self._user_expression(text) for name, text in asked}
        except (HabichtError, KeyboardInterrupt) as error:
            if not silent:
                self._publish("error", _failure(error))
            return {"status": "error", **reply, **_failure(error)}
        finally:
            self.execution_count = self.habicht.line() - 1
        return {"status": "ok", **reply}

    async def do_complete(self, code: str, cursor_pos: int) -> Reply:
        words = [word for word in NAME.finditer(code[:cursor_pos]) if word.end() == cursor_pos]
        prefix = words[0].group() if words else ""
        return {
            "status": "ok",
            "matches": [name for name in self.habicht.names() if name.startswith(prefix)],
            "cursor_start": cursor_pos - len(prefix),
            "cursor_end": cursor_pos,
            "metadata": {},
        }

    async def do_inspect(self, code: str, cursor_pos: int, *_: Any, **__: Any) -> Reply:
        """Describes the name at the cursor, or else the innermost known call around it."""
        calls: list[str] = []
        for token in STRING_OR_BRACKET.findall(code[:cursor_pos]):
            if token == "]":
                del calls[-1:]
            elif not token.startswith('"'):
                calls.append(token[:-1])
        words = (word for word in NAME.finditer(code) if word.start() <= cursor_pos <= word.end())
        names = calls + [word.group() for word in words]
        text = next(filter(None, map(self.habicht.help, reversed(names))), None)
        data = {"text/plain": text} if text else {}
        return {"status": "ok", "found": bool(text), "data": data, "metadata": {}}

    async def do_is_complete(self, code: str) -> Reply:
        text = _without_labels(code)
        if text.rstrip().endswith("\\") or Session.is_unfinished(text):
            return {"status": "incomplete", "indent": ""}
        try:
            self._inputs(code)
        except HabichtError:
            return {"status": "invalid"}
        return {"status": "complete"}


def install(prefix: str | None) -> str:
    """Registers the kernel under `prefix`, or for this user, and tells where."""
    spec = {
        "argv": [sys.executable, "-m", "habicht.jupyter", "run", "{connection_file}"],
        "display_name": "Habicht",
        "language": "Wolfram Language",
    }
    with tempfile.TemporaryDirectory() as parent:
        folder = Path(parent, "habicht")
        folder.mkdir()
        (folder / "kernel.json").write_text(json.dumps(spec, indent=1))
        manager = KernelSpecManager()
        return manager.install_kernel_spec(str(folder), "habicht", prefix is None, prefix=prefix)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m habicht.jupyter", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    where = commands.add_parser(
        "install", help="register the kernel"
    ).add_mutually_exclusive_group()
    where.add_argument("--prefix", help="under this installation")
    where.add_argument("--user", action="store_true", help="for this user (the default)")
    where.add_argument(
        "--sys-prefix",
        dest="prefix",
        action="store_const",
        const=sys.prefix,
        help="in this environment",
    )
    commands.add_parser("run", help="serve; Jupyter does this").add_argument("connection_file")
    options, _ = (
        parser.parse_known_args() if sys.argv[1:2] == ["run"] else (parser.parse_args(), [])
    )
    if options.command == "install":
        print(f"Installed the Habicht kernel in {install(options.prefix)}")
    else:
        IPKernelApp.launch_instance(["-f", options.connection_file], kernel_class=HabichtKernel)
        # The thread that answered the request to shut down hangs if the output thread ends first.
        if control := IPKernelApp.instance().control_thread:
            control.join(timeout=1)


if __name__ == "__main__":
    main()
