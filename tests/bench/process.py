"""Running a program on a script, with its peak memory."""

import subprocess
import tempfile
from pathlib import Path


def run_script(command: list[str], script: str, seconds: float) -> tuple[str, float]:
    """The output, and the peak resident memory in MiB as GNU time reports it."""
    with tempfile.TemporaryDirectory() as folder:
        source, usage = Path(folder, "script"), Path(folder, "usage")
        source.write_text(script + "\n")
        limited = ["timeout", "-s", "KILL", str(seconds), *command, str(source)]
        done = subprocess.run(
            ["time", "-f", "%M", "-o", str(usage), *limited],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
        )
        if done.returncode in (9, 137):
            raise TimeoutError(f"over {seconds:.0f} s")
        if done.returncode:
            raise ValueError(done.stderr.strip()[:200])
        return done.stdout, int(usage.read_text().split()[-1]) / 1024


def seconds_of(printed: str) -> float:
    return max(float(printed.replace("*^", "e")), 1e-6)
