"""Chains that are computed modulo many primes on the workers of a Dask cluster."""

import operator
from collections.abc import Sequence
from typing import Any, SupportsIndex

from ._exchange import VARIABLE, Dense, rule
from ._expr import Expr, compute
from ._kernel import Kernel
from ._native import HabichtError

__all__ = ["subresultants"]

PRIME_LIMIT = 2**49
"""Modulo a prime below this, each row of a division is updated in vector lanes."""
TASKS_PER_THREAD = 4
"""So that workers end together, and little is lost with one of them."""
FEWEST_PRIMES = 8

Image = tuple[list[int], int]
"""Residues and their modulus."""


def _recombined(images: Sequence[Image]) -> Image:
    if len(images) == 1:
        return images[0]
    half = len(images) // 2
    (left, m), (right, n) = _recombined(images[:half]), _recombined(images[half:])
    inverse = int(compute("PowerMod", m, -1, n))
    return [a + (b - a) * inverse % n * m for a, b in zip(left, right, strict=True)], m * n


def _image(f: Expr, g: Expr, primes: Sequence[int]) -> Image:
    """This runs on a worker, whose other threads have tasks of their own."""
    kernel, chain = Kernel(threads=1), Expr.symbol("Subresultants")
    chains = kernel.eval(Expr([chain(f, g, VARIABLE, rule("Modulus", p)) for p in primes]))
    return _recombined(list(zip(chains.to_python(), primes, strict=True)))


def subresultants(f: Sequence[SupportsIndex], g: Sequence[SupportsIndex], client: Any) -> list[int]:
    """`habicht.subresultants(f, g)` for lists of integers, by way of a `distributed.Client`.

    Each worker needs Habicht. The tasks of one that is lost are run again on the others.
    """
    lists = [[operator.index(c) for c in p] for p in (f, g)]
    if not all(map(any, lists)):
        raise HabichtError("Subresultants are not defined for a zero polynomial.")
    pair = [Dense(lists, None).polynomial(p) for p in lists]
    bound = int(compute("SubresultantBound", *pair, VARIABLE))
    leading = [next(c for c in reversed(p) if c) for p in lists]
    primes: list[int] = []
    prime, product = PRIME_LIMIT, 1
    while product <= 2 * bound:
        prime = int(compute("NextPrime", prime, -1))
        # Where both degrees survive, the image of the chain is the chain of the images.
        if all(c % prime for c in leading):
            primes.append(prime)
            product *= prime
    threads = max(1, sum(client.nthreads().values()))
    count = max(1, min(TASKS_PER_THREAD * threads, len(primes) // FEWEST_PRIMES))
    tasks = [client.submit(_image, *pair, primes[k::count], pure=False) for k in range(count)]
    residues, _ = _recombined(client.gather(tasks))
    return [c - product if 2 * c > product else c for c in residues]
