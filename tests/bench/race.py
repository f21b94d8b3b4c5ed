#!/usr/bin/env python3
"""Race habicht against FLINT and PARI/GP on the same inputs, and check its answers.

Needs `pip install python-flint`, `gp` and GNU `time` (Debian: pari-gp, time). The peers may use
all cores. Habicht is timed by AbsoluteTiming in a fresh process, from expressions to expression;
the peers are timed on their own native polynomial types. A result is checked at a random point
modulo a prime against an independent computation. Prints a Markdown page, and exits with 1 when
an answer is wrong or a speed-up is below its bar.
"""

import argparse
import math
import multiprocessing
import os
import re
import sys
import time
from collections.abc import Callable
from dataclasses import replace

import flint
from applications import APPLICATIONS
from jobs import HEADLINE, Job, Random
from machine import description
from neighbours import NEIGHBOURS
from process import run_script, seconds_of
from shapes import BOUNDARIES

WORKLOADS = HEADLINE | NEIGHBOURS | APPLICATIONS | BOUNDARIES
METHODS = ["PRS", "Ducos", "Modular", "Minors", "HalfGCD"]
# Seconds after which a run is given up.
PATIENCE = float(os.environ.get("RACE_PATIENCE", "40"))


def best_of(measure: Callable[[], float]) -> float:
    first = measure()
    return first if first > 1.5 else min(first, measure(), measure())


def time_flint(work: Callable[[], object]) -> float:
    """In a child process, because a call into FLINT cannot be interrupted."""
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    def report() -> None:
        flint.ctx.threads = os.cpu_count() or 1
        sender.send(best_of(once))

    child = multiprocessing.get_context("fork").Process(target=report)
    child.start()
    seconds = receiver.recv() if receiver.poll(PATIENCE) else math.inf
    child.kill()
    child.join()
    return seconds


def time_pari(job: Job, limit: float) -> float:
    def gp_syntax(value: str) -> str:
        value = re.sub(r"O\[(\d+)\]\^(\d+)", r"O(\1^\2)", value)
        return value.replace("},{", ";").replace("{{", "[").replace("}}", "]")

    inputs = job.pari_inputs or job.inputs
    setup = "".join(f"{name}={gp_syntax(value)};\n" for name, value in inputs.items())
    loop = f"n=0;w=getwalltime();until(getwalltime()-w>=100,{job.pari};n++);"
    script = f'default(threadsizemax,10^9);\n{setup}{loop}printf("%.6f",(getwalltime()-w)/n/1000.)'
    try:
        return float(run_script(["gp", "-q", "-s", "1G"], script + ";quit", limit)[0])
    except (TimeoutError, ValueError):
        return math.inf


def fastest_peer(job: Job) -> tuple[float, str]:
    times, work = {}, job.flint
    if work:
        times["FLINT"] = time_flint(work)
    if job.pari:
        limit = min(PATIENCE, 1 + times.get("FLINT", math.inf))
        times["PARI"] = best_of(lambda: time_pari(job, limit))
    return min((seconds, name) for name, seconds in times.items())


def definitions(job: Job) -> str:
    return "".join(f"{name} = {value};\n" for name, value in job.inputs.items())


def time_warm(job: Job, binary: str) -> float:
    """The best of three calls in one process, which is how FLINT is timed."""
    script = f"{definitions(job)}Print[Min[Table[First[AbsoluteTiming[{job.call}]], 3]]]"
    return seconds_of(run_script([binary], script, PATIENCE)[0])


def time_habicht(job: Job, command: list[str], limit: float = PATIENCE) -> tuple[float, float]:
    """The best time, and the peak memory of a run without the check."""
    rules = ", ".join(f"{name} -> {value}" for name, value in job.point.items())
    script = f"{definitions(job)}timed = AbsoluteTiming[{job.call}];\nPrint[First[timed]]\n"
    value = f"PolynomialMod[{job.summary}[Last[timed]], {job.modulus}] /. {{{rules}}}"
    printed, memory = run_script(command, script, limit)
    checked = run_script(command, script + f"Print[Mod[{value}, {job.modulus}]]", limit + PATIENCE)
    seconds, _, answer = checked[0].strip().partition("\n")
    if re.sub(r"[{}\s]", "", answer) != ",".join(map(str, job.expected)):
        raise ArithmeticError("WRONG ANSWER")
    times = [seconds_of(printed), seconds_of(seconds)]
    if times[0] < 1.5:
        times.append(seconds_of(run_script(command, script, limit)[0]))
    return min(times), memory


def race(job: Job, bar: float, binary: str, counts_warm: bool) -> tuple[list[str], bool]:
    peer_seconds, peer = fastest_peer(job)
    alone, _ = time_habicht(job, [binary, "--threads", "1"])
    seconds, memory = time_habicht(job, [binary])
    above = "> " * math.isinf(peer_seconds)
    peer_seconds = PATIENCE if above else peer_seconds
    ratios = [f"{above}{peer_seconds / t:.1f}" for t in (alone, seconds)]
    cells = [peer, f"{above}{peer_seconds:.3g}", f"{seconds:.3g}", *ratios, f"{bar:.3g}"]
    warm = time_warm(job, binary) if seconds < 0.002 else math.inf
    shown = f"{above}{peer_seconds / warm:.1f}" if warm < math.inf else ""
    counted = min(seconds, warm) if counts_warm else seconds
    return [*cells, f"{memory:.0f}", shown], peer_seconds / counted >= bar


def compare_methods(job: Job, binary: str) -> tuple[list[str], bool]:
    """Automatic must be within a factor 2 of the best forced method."""
    automatic, _ = time_habicht(job, [binary])
    forced = []
    for method in METHODS:
        call = f'{job.call[:-1]}, Method -> "{method}"]'
        try:
            forced.append(time_habicht(replace(job, call=call), [binary], 1 + 3 * automatic)[0])
        except (TimeoutError, ValueError):
            forced.append(math.inf)
    cells = [f"{t:.3g}" if t < math.inf else "-" for t in (automatic, *forced)]
    return [*cells, f"{automatic / min(forced):.1f}"], automatic <= 2 * min(forced)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prefixes", nargs="*", default=[""])
    parser.add_argument("--binary", default="target/release/habicht")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--methods", action="store_true", help="race the forced methods instead")
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)
    chosen = [name for name in WORKLOADS if name.startswith(tuple(options.prefixes))]
    if not chosen:
        parser.error(f"no such workload; choose from {', '.join(WORKLOADS)}")
    columns = ["Peer", "Peer, s", "Habicht, s", "1 thread, ×", "All, ×", "Bar, ×", "Peak, MiB"]
    columns.append("Warm, ×")
    if options.methods:
        columns = ["Automatic", *METHODS, "Automatic / best"]
    print(f"# Measurements\n\nWritten by `tests/bench/race.py`.\n\n{description()}\n")
    print("| Row |", " | ".join(columns), "|\n|" + "---|" * (1 + len(columns)))
    short = []
    for name in chosen:
        bar, make = WORKLOADS[name]
        job = make(Random(f"{name}/{options.seed}"))
        if options.methods and not job.call.startswith(("Resultant", "Subresultants", "Discrim")):
            continue
        try:
            cells, met = (
                compare_methods(job, options.binary)
                if options.methods
                else race(job, bar, options.binary, name in BOUNDARIES)
            )
        except (OSError, ValueError, ArithmeticError) as error:
            cells, met = [f"failed: {error}"], False
        print(f"| {name} |", " | ".join(cells), "|", flush=True)
        short += [] if met else [name]
    print("\nShort of the bar: " + ", ".join(short) if short else "\nEvery bar is met.")
    return bool(short)


if __name__ == "__main__":
    sys.exit(main())
