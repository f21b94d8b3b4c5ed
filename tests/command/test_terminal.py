"""The prompt, through a real pseudo-terminal."""

import os
import time
from collections.abc import Callable
from pathlib import Path

import pexpect
import pytest

RANDOM = (
    "p[n_, c_] := RandomInteger[{-2^c, 2^c}, n + 1] . x^Range[0, n];"
    "q[v_, n_] := RandomInteger[{-99, 99}] # & /@ Expand[(1 + Total[v])^n];"
)


class Prompt:
    def __init__(self, binary: str, environment: dict[str, str]) -> None:
        self.child = pexpect.spawn(
            binary, env=environment, encoding="utf-8", timeout=20, dimensions=(24, 200)
        )
        self.child.delaybeforesend = None
        self.wait()

    def wait(self) -> str:
        """What is shown before the next empty prompt."""
        self.child.expect(r"\n\r\n[^\n]*?In\[\d+\]:= ")
        return str(self.child.before)

    def enter(self, keys: str) -> str:
        self.child.send(keys + "\r")
        return self.wait()


Start = Callable[..., Prompt]


@pytest.fixture
def start(binary: str, tmp_path: Path) -> Start:
    base = {"PATH": os.environ["PATH"], "HOME": str(tmp_path), "TERM": "xterm"}
    return lambda no_color="1": Prompt(binary, {**base, "NO_COLOR": no_color})


def test_editing_completion_and_history(start: Start) -> None:
    prompt = start()
    assert "Out[1]= {1, 2, 3}" in prompt.enter("{1,\r2, (* a\rcomment *) 3}")
    assert "Out[2]= 3" in prompt.enter("LeafCo\t[1/2]")
    assert "Out[3]= 4" in prompt.enter("\x1b[200~In[9]:= 2 + 2\nOut[9]= 5\x1b[201~")
    assert "Range[n] is" in prompt.enter("?Range")
    assert "Line 1, column 3" in prompt.enter("1 ] 2")
    assert "Out[5]= 42" in prompt.enter("6 7")
    prompt.child.sendeof()
    prompt.child.expect(pexpect.EOF)
    assert prompt.child.wait() == 0
    assert "Out[1]= 42" in start().enter("\x1b[A")


def test_colour_unless_it_is_refused(start: Start) -> None:
    assert "\x1b[31mPower::infy" in start(no_color="").enter("1/0")
    assert "\x1b[31m" not in start().enter("1/0")


@pytest.mark.parametrize(
    "work",
    [
        "While[True]",
        "Pause[100]",
        "FactorInteger[2^521 + 3^200]",
        "Subresultants[p[3000, 256], p[3000, 256], x]",
        'Subresultants[p[1000, 64], p[1000, 64], x, Method -> "PRS"]',
        'Subresultants[p[200, 64], p[200, 64], x, Method -> "Determinant"]',
        "Solve[Table[q[{x, y, z}, 12], 3] == 0, {x, y, z}]",
        "GroebnerBasis[Table[q[{x, y, z, u, v}, 4], 4], {x, y, z, u, v}]",
        "Resolve[Exists[{x, y}, q[{x, y, a, b, c}, 4] > 0 && q[{x, y, a, b, c}, 4] == 0], Reals]",
        "CurveTopology[Expand[q[{x, y}, 45] q[{x, y}, 45]], {x, y}]",
        "Integrate[1/q[{x, a, b, c}, 9]^3, x]",
    ],
)
def test_ctrl_c_aborts_quickly_and_keeps_the_session(start: Start, work: str) -> None:
    prompt = start()
    prompt.enter(RANDOM + "kept = 7")
    prompt.child.send(f"Block[{{kept = 0}}, {work}]\r")
    time.sleep(0.7)
    prompt.child.sendintr()
    assert "Out[2]= $Aborted" in prompt.wait()
    assert "Out[3]= {7, 7}" in prompt.enter("{kept, %1}")


def test_long_work_shows_its_method_and_the_time_left(start: Start) -> None:
    prompt = start()
    prompt.child.send(RANDOM + "Subresultants[p[3000, 256], p[3000, 256], x]\r")
    prompt.child.expect(r"Modular \[.*\] \d+%, \d+ s left")
    prompt.child.sendintr()
    assert "$Aborted" in prompt.wait()


def test_a_plot_is_drawn_in_braille_dots(start: Start) -> None:
    shown = start().enter("Plot[x^2, {x, 0, 1}]")
    assert sum("\u2801" <= letter <= "\u28ff" for letter in shown) > 50
    assert "Out[1]= -Graphics-" in shown


def test_lines_typed_ahead_are_kept(start: Start) -> None:
    prompt = start()
    prompt.child.send("Pause[0.2]; 6 7\rOut[1]= {1,\r2}\r% + 1\r% + 1\r")
    prompt.child.expect_exact("Out[3]= 44")
    assert "Syntax" not in str(prompt.child.before)


def test_a_huge_value_is_shortened(start: Start) -> None:
    prompt = start()
    shown = prompt.enter("10^30000")
    assert len(shown) < 3000
    assert "0 <<28001 characters>> 0" in shown
    assert "Print[%1]" in shown
    assert "1" + "0" * 30000 in prompt.enter("Print[%1]")
