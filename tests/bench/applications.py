"""Rows for p-adic coefficients, several polynomials, factoring and real roots."""

from collections.abc import Callable
from functools import reduce
from operator import mul
from typing import Any

from flint import fmpz_mat, fmpz_poly, nmod_poly
from jobs import CHECK_PRIME, Job, Random, Workload, dense_polynomial, integers, text

DIGITS = 200


def two_adic(degree: int) -> Callable[[Random], Job]:
    """All principal coefficients against PARI's resultant. The check covers the digits lost."""

    def make(rng: Random) -> Job:
        f, g = ([rng.randrange(2**DIGITS) for _ in range(degree)] for _ in "fg")
        value = int(fmpz_poly([*f, 1]).resultant(fmpz_poly([*g, 1]))) % 2**DIGITS
        inputs = {
            name: "+".join(f"({c}+O[2]^{DIGITS})*x^{i}" for i, c in enumerate(poly)) + f"+x^{degree}"
            for name, poly in zip("fg", (f, g))
        }
        summary = f"({{Normal[First[#]], {DIGITS} - Accuracy[#]}} &)"
        expected = [value % CHECK_PRIME, 0]
        return Job(inputs, "Subresultants[f, g, x]", expected, None, "polresultant(f,g)", summary=summary)

    return make


def several(rng: Random) -> Job:
    """The peer takes each minor of the matrix of shifted rows, which has the smallest entries."""
    degree, delta = 100, [13, 13, 12, 12]
    polys = [integers(rng, degree + 1, 64) for _ in range(5)]
    counts = [max(delta), *delta]
    width = degree + counts[0]
    rows = [
        ([0] * k + poly + [0] * width)[:width] for poly, n in zip(polys, counts) for k in range(n)
    ]
    free = width + 1 - len(rows)

    def minors() -> list[Any]:
        return [fmpz_mat([[row[i], *row[free:]] for row in rows]).det() for i in range(free)]

    point = {"x": rng.randrange(2, 1000)}
    expected = [int(nmod_poly(minors(), CHECK_PRIME)(point["x"])) ** 2 % CHECK_PRIME]
    inputs = {f"f{i}": text(poly) for i, poly in enumerate(polys)}
    call = f"GeneralizedSubresultant[{{{', '.join(inputs)}}}, x, {{{str(delta)[1:-1]}}}]"
    return Job(inputs, call, expected, minors, None, point, summary="(#^2 &)")


def factor(f: Any) -> Job:
    univariate = isinstance(f, fmpz_poly)
    degrees = sorted(p.degree() if univariate else p.degrees()[0] for p, _ in f.factor()[1])
    inputs = {"f": text(f.coeffs()) if univariate else str(f)}
    summary = "(Sort[Exponent[First /@ Rest[#], x]] &)"
    return Job(inputs, "FactorList[f]", degrees, f.factor, "factor(f)", summary=summary)


def isolate(f: Any) -> Job:
    expected = [sum(root.imag == 0 for root, _ in f.complex_roots())]
    inputs, summary = {"f": text(f.coeffs())}, "(Length[First[#]] &)"
    return Job(inputs, "RootIntervals[f]", expected, f.complex_roots, "polrootsreal(f)", summary=summary)


def planted(rng: Random) -> Any:
    return reduce(mul, (fmpz_poly(integers(rng, d + 1, 32)) for d in (20, 30, 40, 50, 60)))


APPLICATIONS: dict[str, Workload] = {
    "padic-100": (20, two_adic(100)),
    "padic-1000": (1, two_adic(1000)),
    "several-5x100": (5, several),
    "factor-200": (1 / 3, lambda r: factor(planted(r))),
    "factor-trivariate": (
        1 / 3,
        lambda r: factor(reduce(mul, (dense_polynomial(r, 3, d) for d in (6, 7, 8)))),
    ),
    "factor-swinnerton-dyer-64": (1 / 3, lambda _: factor(fmpz_poly.swinnerton_dyer(6))),
    "roots-random-500": (1 / 3, lambda r: isolate(fmpz_poly(integers(r, 501, 64)))),
    "roots-chebyshev-200": (1 / 3, lambda _: isolate(fmpz_poly.chebyshev_t(200))),
}
