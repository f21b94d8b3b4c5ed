#!/usr/bin/env python3
"""Figures without a peer: the tables of Bostan et al., growth with the input, and peak memory.

Prints a Markdown page. Exits with 1 if a bit length differs from the paper's.
"""

import argparse
import sys

from process import run_script, seconds_of

INTRODUCTION = """## Powers of linear polynomials

These are the inputs of the tables of Bostan, Krick, Szanto and Valdettaro. The Maple times are
theirs, **from another machine**.
"""

# α, β, m, n, d, the bit length of s_d, and the paper's seconds for S_d and for all s_j.
PAPER = {
    "T1": (10, 11, 121, 92, 32, 3297, 0.001, 0.001),
    "T2": (13, 17, 196, 169, 84, 28739, 0.002, 0.005),
    "T3": (12, 19, 227, 245, 87, 79253, 0.006, 0.030),
    "T4": (12, 14, 483, 295, 203, 57633, 0.011, 0.034),
    "T5": (10, 7, 715, 694, 290, 423993, 0.092, 0.905),
    "T6": (8, 4, 1917, 1532, 805, 2458114, 1.227, 12.578),
    "T7": (8, 4, 2409, 3833, 1261, 8511770, 7.847, 83.145),
    "T8": (3, 2, 7840, 6133, 3510, 13035552, None, None),
}

RANDOM = "SeedRandom[1]; r[n_, top_] := RandomInteger[{1, top}, n + 1] . x^Range[0, n];"
PRIME = "Modulus -> 2^61 - 1"
# The sizes, what is prepared, and what is timed.
GROWTH = {
    "Resultant over Z, 64 bits, degree n": (
        (200, 2000),
        "f = r[n, 2^64]; g = r[n - 1, 2^64]",
        "Resultant[f, g, x]",
    ),
    "Resultant over Z, degree 30, n bits": (
        (2000, 20000),
        "f = r[30, 2^n]; g = r[29, 2^n]",
        "Resultant[f, g, x]",
    ),
    "Subresultants modulo 2^61 - 1, degree n": (
        (20000, 200000),
        "f = r[n, 2^60]; g = r[n - 1, 2^60]",
        f"Subresultants[f, g, x, {PRIME}]",
    ),
    "Resultant, degree n against 5": (
        (10000, 100000),
        "f = r[n, 100]; g = r[5, 100]",
        "Resultant[f, g, x]",
    ),
    "Jacobi, all s_j modulo 2^61 - 1, m = n": (
        (100000, 1000000),
        "",
        f"Subresultants[(x - 3)^n, (x - 5)^n, x, {PRIME}]",
    ),
    "Jacobi, S_(n/2) modulo 2^61 - 1, m = n": (
        (100000, 1000000),
        "",
        f"SubresultantPolynomial[(x - 3)^n, (x - 5)^n, x, n/2, {PRIME}]",
    ),
    "Generic discriminant, degree n": (
        (10, 11),
        "f = Sum[a[i] x^i, {i, 0, n}]",
        "Discriminant[f, x]",
    ),
}


def measure(binary: str, setup: str, call: str, report: str = "0") -> tuple[float, int, float]:
    """The seconds, the value of `report` for the result `v`, and the peak memory."""
    script = f"{setup}; {{t, v}} = AbsoluteTiming[{call}]; Print[t]; Print[{report}]"
    printed, memory = run_script([binary], script, 300)
    seconds, value = printed.split()
    return seconds_of(seconds), int(value), memory


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", default="target/release/habicht")
    binary, wrong = parser.parse_args().binary, False
    print(f"# Scaling\n\nWritten by `tests/bench/scaling.py`.\n\n{INTRODUCTION}")
    each = "s | Maple, s | Output, MiB | Peak, MiB"
    print(f"| Row | s_d, s | S_d, {each} | All s_j, {each} |\n|" + "---|" * 10)
    for name, (alpha, beta, m, n, d, bits, *maple) in PAPER.items():
        pair = f"(x - {alpha})^{m}, (x - {beta})^{n}, x"
        seconds, found, _ = measure(binary, "0", f"PrincipalSubresultant[{pair}, {d}]", "BitLength[v]")
        wrong |= found != bits
        cells = [f"{seconds:.2g}"]
        calls = [f"CoefficientList[SubresultantPolynomial[{pair}, {d}], x]", f"Subresultants[{pair}]"]
        for call, theirs in zip(calls, maple):
            if theirs:
                seconds, size, memory = measure(binary, "0", call, "Total[BitLength[v]]")
                cells += [f"{seconds:.2g}", str(theirs), f"{size / 2**23:.1f}", f"{memory:.0f}"]
        print(f"| {name} |", " | ".join(cells + ["-"] * (9 - len(cells))), "|", flush=True)
    print("\n## Growth\n\n| Work | n | s | Peak, MiB | n | s | Peak, MiB |\n|" + "---|" * 7)
    for name, (sizes, setup, call) in GROWTH.items():
        runs = [(n, *measure(binary, f"{RANDOM} n = {n}; {setup or 0}", call)) for n in sizes]
        cells = [f"{n} | {seconds:.2g} | {memory:.0f}" for n, seconds, _, memory in runs]
        print(f"| {name} |", " | ".join(cells), "|", flush=True)
    return wrong


if __name__ == "__main__":
    sys.exit(main())
