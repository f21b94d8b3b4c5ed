"""Inputs for the race, with the peers' way to the answer and an independent check of it."""

import itertools
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from flint import fmpq, fmpz, fmpz_mat, fmpz_mpoly_ctx, fmpz_poly, nmod_mat, nmod_poly

CHECK_PRIME = 2**61 - 1
Random = random.Random


@dataclass
class Job:
    inputs: dict[str, str]  # name -> text that both habicht and gp read
    call: str
    expected: list[int]  # the result's entries at `point`, modulo `modulus`
    flint: Callable[[], object] | None
    pari: str | None = None
    point: dict[str, int] = field(default_factory=dict)
    modulus: int = CHECK_PRIME
    summary: str = "Identity"  # applied to the result before it is checked
    pari_inputs: dict[str, str] | None = None  # where gp cannot read `inputs`


Workload = tuple[float, Callable[[Random], Job]]  # the bar, and how to make the job


def principal_coefficients(f: Any, g: Any) -> list[int]:
    """All principal subresultant coefficients over a prime field, for deg f >= deg g."""
    m, n = f.degree(), g.degree()
    found = [0] * (n + 1)
    s = g[n] ** (m - n)
    found[n] = int(s)
    pairs, sums, products = 1, m + n, m * n  # over neighbouring degrees, for Brown's sign (11)
    while not (r := f % g).is_zero():
        j, k = g.degree(), r.degree()
        s *= (g[j] * r[k]) ** (j - k)
        found[k] = int(-s if (products - k * sums + pairs * k * k) % 2 else s)
        pairs, sums, products = pairs + 1, sums + j + k, products + j * k
        f, g = g, r
    return found


def integers(rng: Random, count: int, bits: int) -> list[int]:
    return [rng.randrange(-(2**bits), 2**bits) or 1 for _ in range(count)]


def text(coefficients: Sequence[int]) -> str:
    return "+".join(f"({c})*x^{i}" for i, c in enumerate(coefficients) if c)


def random_point(rng: Random, names: Sequence[str]) -> dict[str, int]:
    return {name: rng.randrange(2, 1000) for name in names}


def univariate(head: str, f: list[int], g: list[int], p: int | None = None) -> Job:
    """The peers have no subresultants, so they always compute the resultant alone."""
    q = p or CHECK_PRIME
    chain = principal_coefficients(nmod_poly(f, q), nmod_poly(g, q))
    a, b = (nmod_poly(c, p) if p else fmpz_poly(c) for c in (f, g))
    return Job(
        {"f": text(f), "g": text(g)},
        f"{head}[f, g, x, Modulus -> {p}]" if p else f"{head}[f, g, x]",
        chain if head == "Subresultants" else chain[:1],
        flint=lambda: a.resultant(b),
        pari=None if p else "polresultant(f,g)",  # 4 to 16 times behind FLINT modulo p
        modulus=q,
    )


def over_z(head: str, degree: int, bits: int) -> Callable[[Random], Job]:
    return lambda r: univariate(head, integers(r, degree + 1, bits), integers(r, degree, bits))


def over_field(head: str, degree: int, p: int) -> Callable[[Random], Job]:
    def make(rng: Random) -> Job:
        f, g = ([rng.randrange(1, p) for _ in range(n)] for n in (degree + 1, degree))
        return univariate(head, f, g, p)

    return make


def specialise(f: Any, point: dict[str, int]) -> Any:
    """The image of f in x, its first variable."""
    image = f.subs(point).to_dict()
    coefficients = [0] * (f.degrees()[0] + 1)
    for exponents, c in image.items():
        coefficients[exponents[0]] = int(c)
    return nmod_poly(coefficients, CHECK_PRIME)


def parametric(rng: Random, head: str, f: Any, g: Any) -> Job:
    point = random_point(rng, f.context().names()[1:])
    chain = principal_coefficients(specialise(f, point), specialise(g, point))
    expected = chain if head == "Subresultants" else chain[:1]
    inputs = {"f": str(f), "g": str(g)}
    call = f"{head}[f, g, x]"
    return Job(inputs, call, expected, lambda: f.resultant(g, "x"), "polresultant(f,g,x)", point)


def dense_polynomial(rng: Random, variables: int, degree: int) -> Any:
    ring = fmpz_mpoly_ctx.get(("x", "y", "z", "t", "u")[:variables])
    box = itertools.product(range(degree + 1), repeat=variables)
    return ring.from_dict({e: integers(rng, 1, 16)[0] for e in box if sum(e) <= degree})


def dense(head: str, variables: int, degree: int) -> Callable[[Random], Job]:
    return lambda r: parametric(r, head, *(dense_polynomial(r, variables, degree) for _ in "fg"))


def generic(*degrees: int) -> list[Any]:
    """Polynomials in x in which every coefficient is a symbol of its own."""
    names = [[f"{letter}{i}" for i in range(n + 1)] for letter, n in zip("ab", degrees)]
    x, *symbols = fmpz_mpoly_ctx.get(("x", *itertools.chain(*names))).gens()
    supply = iter(symbols)
    return [sum(next(supply) * x**i for i in range(n + 1)) for n in degrees]


def discriminant(rng: Random, f: Any) -> Job:
    point = random_point(rng, f.context().names()[1:])
    expected = [int(specialise(f, point).discriminant())]
    call = "Discriminant[f, x]"
    return Job({"f": str(f)}, call, expected, lambda: f.discriminant("x"), "poldisc(f,x)", point)


def bareiss(matrix: Sequence[Sequence[Any]]) -> Any:
    """python-flint has no polynomial matrices; this baseline assumes nonzero pivots."""
    rows, previous = list(matrix), 1
    while len(rows) > 1:
        (pivot, *top), *rest = rows
        rows = [[(e * pivot - row[0] * t) / previous for e, t in zip(row[1:], top)] for row in rest]
        previous = pivot
    return rows[0][0]


def determinant(rows: Sequence[Sequence[Any]], point: dict[str, int]) -> Job:
    literal = "{" + ",".join("{" + ",".join(map(str, row)) + "}" for row in rows) + "}"
    values = [[int(e(*point.values())) if point else e for e in row] for row in rows]
    expected = [int(nmod_mat(values, CHECK_PRIME).det())]
    native = (lambda: bareiss(rows)) if point else fmpz_mat(values).det
    return Job({"m": literal}, "Det[m]", expected, native, "matdet(m)", point)


def toeplitz(rng: Random, size: int) -> Job:
    ring = fmpz_mpoly_ctx.get(tuple(f"a{i}" for i in range(size)))
    rows = [[ring.gen(abs(i - j)) for j in range(size)] for i in range(size)]
    return determinant(rows, random_point(rng, ring.names()))


def product(rng: Random, f: Any, g: Any) -> Job:
    point = random_point(rng, f.context().names())
    expected = [int(f(*point.values()) * g(*point.values())) % CHECK_PRIME]
    return Job({"f": str(f), "g": str(g)}, "Expand[f g]", expected, lambda: f * g, None, point)


def fateman(rng: Random, power: int) -> Job:
    f = (1 + sum(fmpz_mpoly_ctx.get(("x", "y", "z", "t")).gens())) ** power
    return product(rng, f, f + 1)


def gcd(rng: Random, a: Any, b: Any, common: Any) -> Job:
    f, g = a * common, b * common
    point = random_point(rng, f.context().names())
    expected = [int(f.gcd(g)(*point.values())) ** 2 % CHECK_PRIME]  # squared: any sign will do
    call = "PolynomialGCD[f, g]^2"
    return Job({"f": str(f), "g": str(g)}, call, expected, lambda: f.gcd(g), "gcd(f,g)", point)


def linear_powers(a: int, b: int, m: int, n: int, d: int) -> Callable[[Random], Job]:
    """No peer has this method: the baseline is the same recurrence on FLINT's integers."""

    def recurrence() -> list[Any]:
        c, u = fmpz(1), fmpq(fmpz.bin_uiui(m + n - 2, m - 1))
        for e in range(1, d + 1):
            c, w = (c * u).p, m + n - 2 * e
            u *= fmpq(e * (m - e) * (n - e) * (m + n - e), (w - 1) * w * w * (w + 1))
        s = [fmpz(0), c * fmpz(a - b) ** ((m - d) * (n - d))]
        for k in range(d - 1, -1, -1):
            top = ((n - k - 1) * a + (m - k - 1) * b) * s[-1] + (k + 2) * a * b * s[-2]
            s.append(-(k + 1) * top // ((d - k) * (m + n - d - k - 1)))
        return s[:0:-1]

    def make(rng: Random) -> Job:
        point = random_point(rng, "x")
        expected = [int(nmod_poly(recurrence(), CHECK_PRIME)(point["x"]))]
        call = f"SubresultantPolynomial[(x - {a})^{m}, (x - {b})^{n}, x, {d}]"
        return Job({}, call, expected, recurrence, None, point)

    return make


HEADLINE: dict[str, Workload] = {
    "z-resultant-100": (5, over_z("Resultant", 100, 64)),
    "z-resultant-500": (10, over_z("Resultant", 500, 64)),
    "z-resultant-wide": (5, over_z("Resultant", 50, 4096)),
    "z-subresultants-500": (6, over_z("Subresultants", 500, 64)),
    "p-resultant-20000": (6, over_field("Resultant", 20_000, 2**61 - 1)),
    "p-subresultants-50000": (7, over_field("Subresultants", 50_000, 998_244_353)),
    "dense-resultant-2x25": (120, dense("Resultant", 2, 25)),
    "dense-subresultants-2x25": (70, dense("Subresultants", 2, 25)),
    "dense-resultant-3x9": (100, dense("Resultant", 3, 9)),
    "sparse-resultant-6x6": (200, lambda r: parametric(r, "Resultant", *generic(6, 6))),
    "sparse-discriminant-9": (250, lambda r: discriminant(r, *generic(9))),
    "det-integer-200": (3, lambda r: determinant([integers(r, 200, 64) for _ in range(200)], {})),
    "det-toeplitz-10": (140, lambda r: toeplitz(r, 10)),
    "expand-fateman-20": (2.5, lambda r: fateman(r, 20)),
    "gcd-dense-4x10": (7, lambda r: gcd(r, *(dense_polynomial(r, 4, 10) for _ in "abc"))),
    "jacobi-T5": (2, linear_powers(10, 7, 715, 694, 290)),
    "jacobi-T6": (3, linear_powers(8, 4, 1917, 1532, 805)),
}
