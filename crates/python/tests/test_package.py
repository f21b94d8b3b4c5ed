"""The installed package: kernels, expressions and the typed functions."""

import os
import pickle
import signal
import subprocess
import sys
import threading
from fractions import Fraction
from pathlib import Path

import habicht
import pytest
import sympy
from habicht import Expr, HabichtError, Kernel
from sympy.polys.subresultants_qq_zz import sylvester

x, a = sympy.symbols("x a")


def test_kernels_keep_their_own_definitions_and_output() -> None:
    kernel = Kernel()
    kernel.set("v", [1, Fraction(1, 2)])
    assert str(kernel.eval('Print["a"]; v x + 1/(1/0)')) == "{x, x/2}"
    assert kernel.printed == ["a"]
    assert kernel.messages == ["Power::infy: Infinite expression 1/0 encountered."]
    assert kernel.eval(Expr.symbol("Total")(Expr.symbol("v"))) == Fraction(3, 2)
    assert Kernel().eval("v") == Expr.symbol("v")


@pytest.mark.parametrize("text", ["1 +", "While[True]", "Range[4 10^7]", "Quit[]"])
def test_errors_raise_and_leave_the_kernel_usable(text: str) -> None:
    kernel = Kernel(time_limit=0.2, memory_limit=10**8)
    with pytest.raises(HabichtError):
        kernel.eval(text)
    assert kernel.eval("1 + 1") == 2


def test_file_access_can_be_forbidden(tmp_path: Path) -> None:
    assert str(Kernel(file_access=False).eval(f'Put[1, "{tmp_path}/a"]')) == "$Failed"
    assert not list(tmp_path.iterdir())


def test_other_threads_run_and_can_interrupt() -> None:
    kernel = Kernel(time_limit=20)
    threading.Timer(0.2, kernel.interrupt).start()
    with pytest.raises(HabichtError, match="interrupted"):
        kernel.eval("kept = 1; While[True]")
    # A background job inherits an ignored SIGINT.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        kernel.eval("While[True]")
    assert kernel.eval("kept") == 1


@pytest.mark.parametrize(
    "value",
    [
        0,
        -128,
        128,
        -(7**9000),
        Fraction(-2, 3),
        0.1,
        1.5 - 2j,
        True,
        None,
        "α\n",
        [1, [Fraction(1, 2)], []],
    ],
    ids=lambda v: type(v).__name__,
)
def test_python_values_come_back(value: object) -> None:
    back = Expr(value).to_python()
    assert back == value
    assert type(back) is type(value)


def test_equality_hashing_and_pickling() -> None:
    value = Kernel().eval("{N[Pi, 30], Hold[1/2 + I], 1/2 + I, Nest[f, x, 5000]}")
    again = pickle.loads(pickle.dumps(value))
    assert again == value
    assert len({again, value, Expr(3), 3}) == 2
    load, (version, data) = value.__reduce__()
    with pytest.raises(HabichtError, match="format"):
        load(version + 1, data)


def test_a_pickle_of_format_1_opens() -> None:
    folder = Path(__file__).parents[3] / "tests/stored/1"
    stored = pickle.loads((folder / "pickle.bin").read_bytes())
    assert stored == Kernel().eval((folder / "values.wl").read_text(encoding="utf-8"))
    numbers = [0, -7, 2**64, -(3**200), Fraction(-22, 7), Fraction(2**70, 3**50), 0.1, -1.5e-300]
    assert stored.to_python()[:8] == numbers


def test_operators() -> None:
    y = Expr.symbol("y")
    assert str((1 - y) ** 2 / 3 + 2**y * Fraction(1, 2)) == "2^(-1 + y) + (1 - y)^2/3"
    assert (y / 2)._repr_latex_() == r"$\displaystyle \frac{y}{2}$"
    assert (int(Expr(6) / 3), float(Expr(1) / 4), [*map(int, Expr([1, 2]) * 2)]) == (
        2,
        0.25,
        [2, 4],
    )
    long, tiny = (Kernel().eval(text) for text in ("N[10^30/7, 50]", "N[10^-400]"))
    assert (int(long), float(tiny)) == (10**30 // 7, 0.0)
    with pytest.raises(HabichtError, match="infy"):
        y / 0
    with pytest.raises(TypeError):
        y + object()


def test_complex_roots_keep_their_value_in_sympy() -> None:
    kernel = habicht.Kernel()
    for index in range(1, 5):
        root = kernel.eval(f"Root[#^4 + #^3 + 5 #^2 + 2 # + 5 &, {index}]")
        assert complex(root.to_sympy().evalf(10)) == pytest.approx(kernel.eval("N[%]").to_python())


def test_sympy_values_come_back() -> None:
    root = sympy.CRootOf(x**5 - x - 1, 0)
    for value in (
        sympy.sqrt(2) * x**2 / 3 + sympy.I * sympy.sin(a) - sympy.pi,
        sympy.Function("f")(x),
        root,
    ):
        assert Expr(value).to_sympy() == value


def test_typed_functions_on_lists() -> None:
    f, g = [-1, 0, 1], [-4, 0, 1]
    assert habicht.subresultants(f, g) == [9, 0, 1]
    assert habicht.subresultant_polynomials(f, g) == [[9], [-3], g]
    assert habicht.cofactors(f, g, 0) == ([3], [-3])
    assert habicht.resultant([Fraction(1, 2), 1], f) == Fraction(-3, 4)
    assert habicht.det([[1, 2], [3, 4]]) == -2
    for wrong in (([], g), (["1"], g), (1, 2)):
        with pytest.raises(HabichtError):
            habicht.subresultants(*wrong)


def test_typed_functions_on_sympy_expressions() -> None:
    odd, e = sympy.Symbol("b_1", positive=True), sympy.Symbol("E")
    f, g = a * x**3 + odd * x + 1, x**2 - e
    expected = sympy.expand(sylvester(f, g, x).det())
    assert habicht.resultant(f, g, x) == habicht.det(sylvester(f, g, x)) == expected
    u, v = habicht.cofactors(f, g, x, 1)
    assert sympy.expand(u * f + v * g) == habicht.subresultant_polynomials(f, g, x)[1]


def test_sympy_is_optional() -> None:
    script = (
        "import sys, habicht; habicht.resultant([1, 1], [2, 1]); sys.exit('sympy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_parts_are_counted_from_zero() -> None:
    value = Kernel().eval("{a, f[b, c], 0}")
    assert (str(value[1][-1]), str(value[1:]), len(value)) == ("c", "{f[b, c], 0}", 3)
    assert (bool(value), bool(value[2]), bool(value[:0])) == (True, False, False)
    for index in (3, -4):
        with pytest.raises(IndexError):
            value[index]


def test_operators_leave_no_definitions_behind() -> None:
    v = Expr.symbol("v")
    assert Expr.symbol("Set")(v, 2) + 1 == 3
    assert str(v + 1) == "1 + v"


def test_graphics_have_an_svg_form() -> None:
    label = Expr.symbol("Text")("a < b", [0, 0])
    picture = Expr.symbol("Graphics")([label])
    assert ">a &lt; b</text>" in str(picture._repr_svg_())
    assert (picture._repr_latex_(), label._repr_svg_()) == (None, None)
