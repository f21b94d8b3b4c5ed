"""The Jupyter kernel, through jupyter_client."""

import subprocess
import sys
import time
from collections.abc import Iterator
from typing import Any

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
        manager.shutdown_kernel()


def execute(client: Any, code: str) -> list[Any]:
    seen: list[Any] = []
    client.execute_interactive(code, output_hook=seen.append, timeout=30)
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
