"""Shapes of input on both sides of each boundary between methods. None may be behind a peer."""

from collections.abc import Callable
from typing import Any

from flint import fmpz_mpoly_ctx, nmod_mpoly_ctx, nmod_poly
from jobs import (
    CHECK_PRIME,
    Job,
    Random,
    Workload,
    dense,
    dense_polynomial,
    determinant,
    discriminant,
    gcd,
    generic,
    integers,
    over_field,
    over_z,
    parametric,
    product,
    random_point,
    text,
    univariate,
)

Maker = Callable[[Random], Job]


def ring(variables: int) -> Any:
    return fmpz_mpoly_ctx.get(("x", *(f"a{i}" for i in range(1, variables))))


def sparse(rng: Random, variables: int, terms: int, degree: int, others: int, bits: int = 8) -> Any:
    """Has `degree` in x and a constant term in x; other exponents are at most `others`."""
    powers = [degree, 0, *(rng.randrange(degree + 1) for _ in range(terms - 2))]
    rest = [[rng.randrange(others + 1) for _ in range(variables - 1)] for _ in powers]
    return ring(variables).from_dict(
        {(e, *more): c for e, more, c in zip(powers, rest, integers(rng, terms, bits))}
    )


def sparse_pair(variables: int, terms: int, degree: int, others: int) -> Maker:
    def make(rng: Random) -> Job:
        f, g = (sparse(rng, variables, terms, d, others) for d in (degree, degree - 1))
        return parametric(rng, "Resultant", f, g)

    return make


def unequal(m: int, n: int, bits: int) -> Maker:
    return lambda r: univariate("Resultant", integers(r, m + 1, bits), integers(r, n + 1, bits))


def trinomials(m: int, n: int) -> Maker:
    def one(rng: Random, degree: int) -> list[int]:
        found = [0] * (degree + 1)
        found[0], found[rng.randrange(1, degree)], found[degree] = integers(rng, 3, 4)
        return found

    return lambda r: univariate("Resultant", one(r, m), one(r, n))


def in_powers(degree: int, k: int) -> Maker:
    def one(rng: Random, count: int) -> list[int]:
        return [c if i == 0 else 0 for c in integers(rng, count, 32) for i in range(k)][: 1 - k]

    return lambda r: univariate("Resultant", one(r, degree + 1), one(r, degree))


def common_factor(rng: Random) -> Job:
    a, b, c = (dense_polynomial(rng, 3, d) for d in (5, 4, 3))
    return parametric(rng, "Resultant", a * c, b * c)


def dense_modulo(variables: int, degree: int, p: int) -> Maker:
    def make(rng: Random) -> Job:
        f, g = (dense_polynomial(rng, variables, degree) for _ in "fg")
        small = nmod_mpoly_ctx.get(f.context().names(), modulus=p)
        a, b = (small.from_dict({e: int(c) % p for e, c in h.to_dict().items()}) for h in (f, g))
        point = random_point(rng, f.context().names()[1:])
        expected = [int(a.resultant(b, "x")(0, *point.values()))]
        call = f"Resultant[f, g, x, Modulus -> {p}]"
        return Job({"f": str(f), "g": str(g)}, call, expected, lambda: a.resultant(b, "x"), None, point, p)

    return make


def radicals(degree: int) -> Maker:
    """Over Z[Sqrt[2]]; the check takes the rational part, from the two conjugates."""

    def make(rng: Random) -> Job:
        parts = [integers(rng, n, 16) for n in (degree + 1, degree + 1, degree, degree)]
        root = pow(2, (CHECK_PRIME + 1) // 4, CHECK_PRIME)

        def at(t: int) -> int:
            a, b, c, d = (nmod_poly(part, CHECK_PRIME) for part in parts)
            return int((a + b * t).resultant(c + d * t))

        inputs = dict(zip("abcd", map(text, parts)))
        expected = [(at(root) + at(CHECK_PRIME - root)) * pow(2, -1, CHECK_PRIME) % CHECK_PRIME]
        call = "Resultant[a + Sqrt[2] b, c + Sqrt[2] d, x]"
        pari = "polresultant(a+Mod(y,y^2-2)*b,c+Mod(y,y^2-2)*d,x)"
        return Job(inputs, call, expected, None, pari, summary="(# /. Sqrt[2] -> 0 &)")

    return make


def polynomial_matrix(size: int, variables: int, degree: int) -> Maker:
    def make(rng: Random) -> Job:
        rows = [[dense_polynomial(rng, variables, degree) for _ in range(size)] for _ in range(size)]
        return determinant(rows, random_point(rng, rows[0][0].context().names()))

    return make


def integer_matrix(size: int, bits: int) -> Maker:
    return lambda r: determinant([integers(r, size, bits) for _ in range(size)], {})


def sparse_product(rng: Random) -> Job:
    x, y, z, t, u = fmpz_mpoly_ctx.get(("x", "y", "z", "t", "u")).gens()
    f = (1 + x + y + 2 * z**2 + 3 * t**3 + 5 * u**5) ** 8
    return product(rng, f, (1 + u + t + 2 * z**2 + 3 * y**3 + 5 * x**5) ** 8)


SHAPES: dict[str, Maker] = {
    "z-8": over_z("Resultant", 8, 64),
    "z-20": over_z("Resultant", 20, 16),
    "z-40": over_z("Resultant", 40, 8),
    "z-1500": over_z("Resultant", 1500, 4),
    "z-3-wide": over_z("Resultant", 3, 300_000),
    "z-5-wide": over_z("Resultant", 5, 100_000),
    "z-12-wide": over_z("Resultant", 12, 30_000),
    "z-25-wide": over_z("Resultant", 25, 20_000),
    "z-unequal-3": unequal(5000, 3, 32),
    "z-unequal-40": unequal(3000, 40, 32),
    "z-unequal-200": unequal(1500, 200, 16),
    "z-trinomials": trinomials(2000, 1301),
    "z-trinomial-cubic": trinomials(100_000, 3),
    "z-powers-of-x": in_powers(40, 10),
    "z-sqrt2": radicals(60),
    "p-500": over_field("Resultant", 500, 2**61 - 1),
    "p-3000": over_field("Resultant", 3000, 65537),
    "p-tiny": over_field("Resultant", 50_000, 3),
    "p-64-bits": over_field("Resultant", 10_000, 2**64 - 59),
    "p-dense-2x20": dense_modulo(2, 20, 1_000_003),
    "p-dense-2x12-tiny": dense_modulo(2, 12, 7),
    "dense-2x5": dense("Resultant", 2, 5),
    "dense-3x3": dense("Resultant", 3, 3),
    "dense-4x4": dense("Resultant", 4, 4),
    "dense-5x3": dense("Resultant", 5, 3),
    "dense-discriminant": lambda r: discriminant(r, dense_polynomial(r, 3, 8)),
    "dense-common-factor": common_factor,
    "tall-2": sparse_pair(2, 300, 4, 200),
    "tall-3": sparse_pair(3, 150, 3, 12),
    "sparse-2": sparse_pair(2, 6, 60, 10),
    "sparse-3": sparse_pair(3, 5, 20, 6),
    "sparse-3-high": sparse_pair(3, 4, 14, 40),
    "sparse-3-higher": sparse_pair(3, 4, 40, 40),
    "sparse-4": sparse_pair(4, 8, 8, 3),
    "sparse-6": sparse_pair(6, 7, 7, 2),
    "sparse-6-few": sparse_pair(6, 4, 13, 2),
    "sparse-6-high": sparse_pair(6, 4, 22, 2),
    "sparse-9": sparse_pair(9, 10, 5, 1),
    "generic-4x3": lambda r: parametric(r, "Resultant", *generic(4, 3)),
    "generic-14x3": lambda r: parametric(r, "Resultant", *generic(14, 3)),
    "det-integer-12-wide": integer_matrix(12, 20_000),
    "det-integer-40": integer_matrix(40, 10),
    "det-integer-500": integer_matrix(500, 10),
    "det-dense-20": polynomial_matrix(20, 1, 5),
    "det-dense-8": polynomial_matrix(8, 3, 2),
    "expand-sparse": sparse_product,
    "expand-dense-2": lambda r: product(r, *(dense_polynomial(r, 2, 150) for _ in "fg")),
    "gcd-univariate": lambda r: gcd(r, *(dense_polynomial(r, 1, 2000) for _ in "abc")),
    "gcd-dense-2": lambda r: gcd(r, *(dense_polynomial(r, 2, 50) for _ in "abc")),
    "gcd-sparse": lambda r: gcd(r, *(sparse(r, 8, 100, 12, 12) for _ in "abc")),
}

BOUNDARIES: dict[str, Workload] = {f"shape-{name}": (1, make) for name, make in SHAPES.items()}
