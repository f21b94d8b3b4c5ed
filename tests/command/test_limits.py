"""Input beyond the limits is refused quickly, and input below them takes near-linear time."""

import resource
import subprocess
from pathlib import Path

import pytest

MILLION = 10**6


def cap_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))


def session(binary: str, text: str) -> list[str]:
    done = subprocess.run(
        [binary],
        input=text,
        capture_output=True,
        text=True,
        timeout=30,
        preexec_fn=cap_memory,
        check=True,
    )
    return done.stdout.splitlines()


BEYOND = {
    "Syntax::sntx": "{" * MILLION + "}" * MILLION,
    "$NestingLimit::nestlim": "Nest[f, x, 10^6]",
    "$RecursionLimit::reclim": "f[n_] := 1 + f[n + 1]; f[0]",
    "$IterationLimit::itlim": "f[n_] := f[n + 1]; f[0]",
    "Power::toobig": "9^9^9^9",
    "Factorial::toobig": "(10^12)!",
    "Range::toobig": "Range[10^12]",
    "Table::toobig": "Table[0, {10^6}, {10^6}]",
    "General::toobig": "Nest[{#, #} &, x, 100]",
    "General::memlim": "Table[2^(10^8) + i, {i, 10^6}]",
    "Expand::toobig": "Expand[(a + b + c + d + e)^100000]",
    "Subresultants::toobig": "Subresultants[x^(10^12) + x + 1, x^(10^12 - 1) + 2, x]",
}


@pytest.mark.parametrize("message", BEYOND)
def test_beyond_a_limit_comes_a_message_and_the_next_input_runs(binary: str, message: str) -> None:
    lines = session(binary, f"kept = 7;\n{BEYOND[message]};\nkept\n")
    assert lines[0].startswith(message)
    assert lines[-1].endswith("]= 7")


@pytest.mark.parametrize("plus", [" + ", " +\n"])
def test_a_typed_sum_of_half_a_million_terms(binary: str, plus: str) -> None:
    terms = (f"{i + 1} x^{i % 700} y^{i // 700}" for i in reversed(range(500_000)))
    assert session(binary, f"Length[{plus.join(terms)}]") == ["Out[1]= 500000"]


def test_a_file_of_fifty_megabytes(binary: str, tmp_path: Path) -> None:
    path = tmp_path / "large.wl"
    path.write_text("+".join(f"{3**80 + i}*x^{i}" for i in range(1_050_000)))
    assert path.stat().st_size > 50 * MILLION
    assert session(binary, f'Length[Get["{path}"]]') == ["Out[1]= 1050000"]


def test_a_closed_pipe_ends_the_run_quietly(binary: str) -> None:
    command = [binary, "-e", "While[True, Print[1]]"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        assert child.stdout and child.stderr
        child.stdout.close()
        assert (child.wait(timeout=10), child.stderr.read()) == (1, b"")


def test_a_full_disk_is_a_clean_error(binary: str) -> None:
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            [binary, "-e", "1"], stdout=full, stderr=subprocess.PIPE, text=True, check=False
        )
    assert done.returncode == 1
    assert "No space left" in done.stderr


def test_a_failed_write_leaves_the_old_file(binary: str, tmp_path: Path) -> None:
    (tmp_path / "kept.wl").write_text("old")
    script = f"trap '' XFSZ; ulimit -f 1; exec {binary} -e 'Range[10^4] >> kept.wl'"
    done = subprocess.run(
        ["bash", "-c", script], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert (done.returncode, done.stdout) == (1, "$Failed\n")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
