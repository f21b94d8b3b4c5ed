#!/usr/bin/env python3
"""Times small calls of the installed Python package, and a large result on its way to SymPy."""

import random
import timeit
from collections.abc import Callable

import habicht
import sympy
from flint import fmpz_poly


def microseconds(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, number=500, repeat=9)) / 500 * 1e6


def resultants(bits: int) -> None:
    rng = random.Random(bits)
    f, g = ([rng.randrange(-(2**bits), 2**bits) or 1 for _ in range(9)] for _ in "fg")
    assert habicht.resultant(f, g) == fmpz_poly(f).resultant(fmpz_poly(g))
    ours = microseconds(lambda: habicht.resultant(f, g))
    theirs = microseconds(lambda: fmpz_poly(f).resultant(fmpz_poly(g)))
    print(f"resultant, degree 8, {bits} bits: {ours:.1f} µs, python-flint {theirs:.1f} µs")


def main() -> None:
    for bits in (4, 16, 64):
        resultants(bits)
    value, items = habicht.Kernel().eval("x^2 + y"), habicht.Expr([1, 2, 3])
    print(f"Expr + 1: {microseconds(lambda: value + 1):.1f} µs")
    print(f"len: {microseconds(lambda: len(items)):.1f} µs")
    print(f"bool: {microseconds(lambda: bool(value)):.1f} µs")
    x = sympy.Symbol("x")
    generic = sum(a * x**k for k, a in enumerate(sympy.symbols("a0:10")))
    seconds = timeit.timeit(lambda: habicht.discriminant(generic, x), number=1)
    print(f"generic discriminant of degree 9, from and to SymPy: {seconds:.2f} s")


if __name__ == "__main__":
    main()
