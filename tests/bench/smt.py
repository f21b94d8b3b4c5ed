"""Habicht against Z3 and Yices on a folder of SMT-LIB files.

python tests/bench/smt.py FOLDER [--seconds 5] [--only habicht] [--verbose]
"""

import argparse
import re
import shutil
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

HABICHT = Path(__file__).resolve().parents[2] / "target/release/habicht"
MEMORY_BYTES = 2 << 30
SOLVERS = {"habicht": [str(HABICHT), "--threads", "1"], "z3": ["z3"], "yices": ["yices-smt2"]}


def answer(command: list[str], path: Path, seconds: float) -> tuple[str | None, float]:
    """The first verdict, if one comes in time, and the seconds taken."""
    start = time.perf_counter()
    try:
        limited = ["prlimit", f"--data={MEMORY_BYTES}", *command, str(path)]
        output = subprocess.run(limited, capture_output=True, text=True, timeout=seconds, check=False)
    except subprocess.TimeoutExpired:
        return None, seconds
    verdict = re.search(r"^(sat|unsat)$", output.stdout, re.MULTILINE)
    return (verdict[1] if verdict else None), time.perf_counter() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--only", choices=SOLVERS, action="append")
    parser.add_argument("--verbose", action="store_true", help="a line for each file")
    options = parser.parse_args()
    names = options.only or list(SOLVERS)
    for name in names:
        if not shutil.which(SOLVERS[name][0]):
            parser.error(f"{SOLVERS[name][0]} was not found")
    solved: Counter[tuple[str, str]] = Counter()
    files: Counter[str] = Counter()
    disputes = 0
    for path in sorted(options.folder.rglob("*.smt2")):
        parts = path.relative_to(options.folder).parts
        family = parts[0] if len(parts) > 1 else options.folder.name
        found = {name: answer(SOLVERS[name], path, options.seconds) for name in names}
        status = re.findall(r":status\s+(sat|unsat)", path.read_text(errors="replace"))[:1]
        is_disputed = len({verdict for verdict, _ in found.values() if verdict} | set(status)) > 1
        disputes += is_disputed
        for row in (family, "all"):
            files[row] += 1
            solved.update((row, name) for name, (verdict, _) in found.items() if verdict)
        if options.verbose or is_disputed:
            each = "  ".join(f"{name} {own[0]} {own[1]:.2f}" for name, own in found.items())
            print("DISPUTED" if is_disputed else "", path.name, *status, " ", each, flush=True)
    print("| Family | Files |", " | ".join(names), "|")
    print("|---" * (len(names) + 2) + "|")
    for row in sorted(files, key=lambda row: row == "all"):
        print(f"| {row} | {files[row]} |", " | ".join(str(solved[row, n]) for n in names), "|")
    return 1 if disputes else 0


if __name__ == "__main__":
    sys.exit(main())
