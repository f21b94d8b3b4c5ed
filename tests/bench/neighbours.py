"""Rows for the jobs around a resultant: matrices, factors, number fields, roots, substitution."""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any

import flint
from flint import fmpq_mat, fmpz, fmpz_mat, fmpz_mpoly_ctx, fmpz_poly, nmod_mat
from jobs import CHECK_PRIME, Job, Random, Workload, dense_polynomial, integers, text

WORD_PRIME = 1_073_741_827


def braces(rows: Sequence[Any]) -> str:
    return "{" + ",".join(braces(e) if isinstance(e, list) else str(e) for e in rows) + "}"


def matrix(rng: Random, rows: int, columns: int, bits: int) -> Any:
    return fmpz_mat([integers(rng, columns, bits) for _ in range(rows)])


def residue(fraction: Any) -> list[int]:
    return [int(fraction.numerator) * pow(int(fraction.denominator), -1, CHECK_PRIME) % CHECK_PRIME]


def inverse(rng: Random) -> Job:
    m = fmpq_mat(matrix(rng, 100, 100, 32))
    inputs, expected = {"m": braces(m.tolist())}, residue(m.inv()[2, 6])
    return Job(inputs, "Inverse[m]", expected, m.inv, "m^-1", summary="(#[[3, 7]] &)")


def linear_system(rng: Random) -> Job:
    m, b = matrix(rng, 300, 300, 32), matrix(rng, 300, 1, 32)
    inputs, expected = {"m": braces(m.tolist()), "b": braces(b.entries())}, residue(m.solve(b)[4, 0])
    return Job(inputs, "LinearSolve[m, b]", expected, lambda: m.solve(b), summary="(#[[5]] &)")


def rank(rng: Random) -> Job:
    m = matrix(rng, 300, 250, 8) * matrix(rng, 250, 300, 8)
    return Job({"m": braces(m.tolist())}, "MatrixRank[m]", [m.rank()], m.rank)


def characteristic(rng: Random) -> Job:
    m, call = matrix(rng, 100, 100, 16), "CharacteristicPolynomial[m, x]"
    return Job({"m": braces(m.tolist())}, call, residue(m.charpoly()(3)), m.charpoly, point={"x": 3})


def matrix_product(rng: Random) -> Job:
    m, summary = matrix(rng, 300, 300, 32), "(Total[Flatten[#]] &)"
    expected = residue(sum((m * m).entries()))
    return Job({"m": braces(m.tolist())}, "m . m", expected, lambda: m * m, summary=summary)


def modular_determinant(rng: Random) -> Job:
    rows = matrix(rng, 600, 600, 29).tolist()
    m = nmod_mat(rows, WORD_PRIME)
    return Job({"m": braces(rows)}, f"Det[m, Modulus -> {WORD_PRIME}]", [int(m.det())], m.det)


def sparse_factors(variables: int, degree: int, *lengths: int) -> Callable[[Random], Job]:
    def make(rng: Random) -> Job:
        ring = fmpz_mpoly_ctx.get(tuple(f"a{i}" for i in range(variables)))

        def exponents() -> tuple[int, ...]:
            return tuple(rng.randint(1, degree) * (rng.random() < 0.55) for _ in range(variables))

        factors = [ring.from_dict({exponents(): c for c in integers(rng, n, 14)}) for n in lengths]
        f = math.prod(factors[1:], start=factors[0])
        expected = sorted(len(p) for p, _ in f.factor()[1] if len(p) > 1)
        summary = "(Sort[Cases[#, {p_Plus, _} :> Length[p]]] &)"
        return Job({"f": str(f)}, "FactorList[f]", expected, f.factor, summary=summary)

    return make


def integer_factors(rng: Random) -> Job:
    def prime(bits: int) -> int:
        start = rng.getrandbits(bits) | 1 << bits
        return next(n for n in itertools.count(start) if fmpz(n).is_prime())

    small = prime(58)
    inputs = {"big": str(small * prime(90))}
    return Job(inputs, "FactorInteger[big]", [small], None, "factor(big)", summary="(#[[1, 1]] &)")


def field_gcd(rng: Random) -> Job:
    def poly() -> str:
        return "+".join(f"({text(integers(rng, 5, 7)).replace('x', 'a')})*x^{k}" for k in range(31))

    h, u, v = poly(), poly(), poly()
    ours = {"a": "Root[#^5 - # - 1 &, 1]", "f": f"Expand[({h}) ({u})]", "g": f"Expand[({h}) ({v})]"}
    theirs = {"a": "y", "T": "y^5-y-1", "f": f"({h})*({u})", "g": f"({h})*({v})"}
    call, pari = "PolynomialGCD[f, g, Extension -> Automatic]", "gcd(f*Mod(1,T),g*Mod(1,T))"
    return Job(ours, call, [30], None, pari, summary="(Exponent[#, x] &)", pari_inputs=theirs)


def field_factors(_: Random) -> Job:
    inputs = {"f": text([int(c) for c in fmpz_poly.swinnerton_dyer(4).coeffs()])}
    call = "FactorList[f, Extension -> Sqrt[{2, 3, 5, 7}]]"
    return Job(inputs, call, [17], None, "nffactor(subst(f,x,y),f)", summary="Length")


def complex_roots(rng: Random) -> Job:
    coefficients = integers(rng, 201, 16)

    def roots() -> Any:
        with flint.ctx.workprec(110):
            return fmpz_poly(coefficients).complex_roots()

    expected = [round(1000 * sum(float(abs(z).mid()) for z, _ in roots()))]
    call, summary = "N[Solve[f == 0, x], 30]", "(Round[1000 Total[Abs[x /. #]]] &)"
    return Job({"f": text(coefficients)}, call, expected, roots, summary=summary)


def composition(rng: Random) -> Job:
    f, call = dense_polynomial(rng, 3, 30), "Expand[f /. x -> y + z + 1]"
    _, y, z = f.context().gens()
    expected, point = residue(f(6, 2, 3)), {"y": 2, "z": 3}
    return Job({"f": str(f)}, call, expected, lambda: f.compose(y + z + 1, y, z), point=point)


def values(rng: Random) -> Job:
    f, call = dense_polynomial(rng, 3, 20), "Table[f /. {x -> k, y -> k + 1, z -> 3}, {k, 200}]"

    def table() -> list[Any]:
        return [f(k, k + 1, 3) for k in range(1, 201)]

    return Job({"f": str(f)}, call, residue(sum(table())), table, summary="Total")


def many_small(rng: Random) -> Job:
    f, g = integers(rng, 9, 10), integers(rng, 8, 10)
    total = sum((fmpz_poly(f) + k).resultant(fmpz_poly(g)) for k in range(1, 20_001))
    call, pari = "Table[Resultant[f + k, g, x], {k, 20000}]", "vector(20000,k,polresultant(f+k,g))"
    return Job({"f": text(f), "g": text(g)}, call, residue(total), None, pari, summary="Total")


NEIGHBOURS: dict[str, Workload] = {
    "matrix-inverse-100": (1, inverse),
    "matrix-solve-300": (1, linear_system),
    "matrix-rank-300": (1, rank),
    "matrix-characteristic-100": (1, characteristic),
    "matrix-product-300": (1, matrix_product),
    "matrix-det-modular-600": (1, modular_determinant),
    "factor-sparse-5": (1, sparse_factors(5, 12, 30, 30)),
    "factor-sparse-8": (1, sparse_factors(8, 6, 20, 20, 10)),
    "factor-integer-45-digits": (0.2, integer_factors),
    "field-gcd": (1, field_gcd),
    "field-factor": (1, field_factors),
    "roots-complex-200": (1, complex_roots),
    "substitute-polynomial": (1, composition),
    "substitute-numbers": (1, values),
    "small-resultants": (1, many_small),
}
