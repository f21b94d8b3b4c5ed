"""The Jupyter kernel, through jupyter_client."""

import subprocess
import sys
import time
from collections.abc import Iterator
from typing import Any

import jupyter_kernel_test
import pytest
from jupyter_client.manager import start_new_kernel


@pytest.fixture(scope="module")
def kernel(tmp_path_factory: pytest.TempPathFactory) -> Iterator[tuple[Any, Any]]:
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_DATA_DIR", str(tmp_path_factory.mktemp("jupyter")))
        subprocess.run([sys.executable, "-m", "habicht.jupyter", "install"], check=True)
        manager, client = start_new_kernel(kernel_name="habicht")
        yield manager, client
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def execute(client: Any, code: str, **options: Any) -> list[Any]:
    seen: list[Any] = []
    client.execute_interactive(code, output_hook=seen.append, timeout=30, **options)
    return [m["content"] for m in seen if m["msg_type"] in ("stream", "execute_result", "error")]


def test_output_is_typeset(kernel: tuple[Any, Any]) -> None:
    printed, message, result = execute(kernel[1], 'Print["a"]; 1/0;\n{x/2, "$a_b"}')
    assert printed == {"name": "stdout", "text": "a\n"}
    assert message["text"].startswith("Power::infy")
    assert result["data"] == {
        "text/plain": '{x/2, "$a_b"}',
        "text/latex": r"$\displaystyle \left\{\frac{x}{2},\$\text{a}\_\text{b}\right\}$",
    }
    assert "column 3" in execute(kernel[1], "1 ]")[0]["evalue"]


def test_tables_line_up(kernel: tuple[Any, Any]) -> None:
    printed, result = execute(
        kernel[1], "table = TableForm[{{10, 2}, {3, 4}}]; Print[table]; table"
    )
    assert printed["text"] == result["data"]["text/plain"] + "\n" == "10   2\n3    4\n"
    assert r"\begin{array}{ll}" in result["data"]["text/latex"]


def test_a_label_within_a_string_stays(kernel: tuple[Any, Any]) -> None:
    (result,) = execute(kernel[1], 'StringLength["a\nOut[1]= 3"]')
    assert result["data"]["text/plain"] == "11"


def test_a_transcript_runs_only_its_inputs(kernel: tuple[Any, Any]) -> None:
    shown = "Power::infy: Infinite expression 1/0 encountered.\nOut[1]= a\n\n>    + b"
    results = execute(kernel[1], f"In[1]:= 1\n{shown}\nHint: a; b, c.\nIn[2]:= 2")
    assert [result["data"]["text/plain"] for result in results] == ["1", "2"]


def test_the_kernel_ends_when_asked(kernel: tuple[Any, Any]) -> None:
    manager, client = start_new_kernel(kernel_name="habicht")
    features = client.kernel_info(reply=True, timeout=30)["content"]["supported_features"]
    client.stop_channels()
    manager.request_shutdown()
    deadline = time.monotonic() + 8
    while manager.is_alive() and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not manager.is_alive()
    assert "debugger" not in features


def test_completion_and_help(kernel: tuple[Any, Any]) -> None:
    completion = kernel[1].complete("2 LeafCo", reply=True, timeout=30)["content"]
    assert (completion["matches"], completion["cursor_start"]) == (["LeafCount"], 2)
    inspection = kernel[1].inspect("Range[n", reply=True, timeout=30)["content"]
    assert inspection["data"]["text/plain"].startswith("Range[n] is")


def test_an_interrupt_keeps_the_definitions(kernel: tuple[Any, Any]) -> None:
    manager, client = kernel
    client.execute("kept = 7; While[True]", stop_on_error=False)
    time.sleep(1)
    manager.interrupt_kernel()
    assert client.get_shell_msg(timeout=5)["content"]["evalue"] == "$Aborted"
    assert execute(client, "kept")[0]["data"]["text/plain"] == "7"


def test_a_plot_is_shown_as_a_picture(kernel: tuple[Any, Any]) -> None:
    (result,) = execute(kernel[1], "Plot[x^2, {x, 0, 1}]")
    assert set(result["data"]) == {"text/plain", "image/svg+xml"}
    assert result["data"]["text/plain"] == "-Graphics-"


def test_labels_are_the_numbers_of_out(kernel: tuple[Any, Any]) -> None:
    client = kernel[1]
    first, second = execute(client, "In[•]:= 10\nOut[•]= {1,\n2}\n% + 1")
    execute(client, "1 ]")
    execute(client, "98", silent=True)
    execute(client, "99", store_history=False)
    (third,) = execute(client, f"{{%, %{first['execution_count']}, $Line}}")
    assert third["data"]["text/plain"] == f"{{11, 10, {third['execution_count']}}}"
    assert third["execution_count"] == second["execution_count"] + 1
    asked = {"good": "First[%]", "bad": "1 ]"}
    reply = client.execute_interactive("", user_expressions=asked, timeout=30)["content"]
    assert reply["user_expressions"]["good"]["data"]["text/plain"] == "11"
    assert reply["user_expressions"]["bad"]["status"] == "error"


def test_help_is_for_the_call_around_the_cursor(kernel: tuple[Any, Any]) -> None:
    reply = kernel[1].inspect('Range[Sqrt[4], "Sin[", ', reply=True, timeout=30)["content"]
    assert reply["data"]["text/plain"].startswith("Range[n] is")


def test_a_huge_value_is_shortened(kernel: tuple[Any, Any]) -> None:
    result, hint = execute(kernel[1], "10^30000")
    assert "0 <<28001 characters>> 0" in result["data"]["text/plain"]
    assert f"Print[%{result['execution_count']}]" in hint["text"]


def test_an_interrupt_stops_the_formatting(kernel: tuple[Any, Any]) -> None:
    manager, client = kernel
    execute(client, "huge = ConstantArray[3^(10^6), 2000];")
    client.execute("huge", stop_on_error=False)
    time.sleep(0.5)
    manager.interrupt_kernel()
    assert client.get_shell_msg(timeout=5)["content"]["evalue"] == "$Aborted"


@pytest.mark.usefixtures("kernel")
class TestProtocol(jupyter_kernel_test.KernelTests):  # type: ignore[misc]
    kernel_name = "habicht"
    language_name = "Wolfram Language"
    file_extension = ".wl"
    code_hello_world = 'Print["hello, world"]'
    code_stderr = "1/0"
    code_generate_error = "1 ]"
    code_inspect_sample = "Resultant"
    code_execute_result = ({"code": "6 7", "result": "42"},)
    completion_samples = ({"text": "LeafCo", "matches": ["LeafCount"]},)
    complete_code_samples = ("1", "f[x_] := x", "In[1]:= 2", "")
    incomplete_code_samples = ("f[1,", "1 +", '"a', "In[1]:= {", "1 + \\")
    invalid_code_samples = ("1 ]",)
