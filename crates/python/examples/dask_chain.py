"""Spreads a chain of principal subresultant coefficients over Dask workers.

Each task computes the chain modulo a product of primes. The images are recombined by the Chinese
remainder theorem once the moduli exceed twice the proven bound. With a scheduler's address as its
argument the script uses that cluster, and otherwise a local one.
"""

import math
import sys

from distributed import Client, LocalCluster
from habicht import Expr, Kernel

PRIMES_PER_TASK = 16


def images(f: Expr, g: Expr, primes: list[int]) -> list[int]:
    """The chain modulo the product of `primes`. This runs on a worker."""
    kernel = Kernel(threads=1)
    for name, value in {"f": f, "g": g, "primes": primes}.items():
        kernel.set(name, value)
    chains = kernel.eval("Table[Subresultants[f, g, x, Modulus -> p], {p, primes}]")
    return recombine(chains.to_python(), primes)


def recombine(chains: list[list[int]], moduli: list[int]) -> list[int]:
    """The residues of least size that agree with each chain modulo its modulus."""
    product = math.prod(moduli)
    weights = [product // m * pow(product // m, -1, m) for m in moduli]
    sums = (
        sum(map(math.prod, zip(column, weights, strict=True)))
        for column in zip(*chains, strict=True)
    )
    return [(total + product // 2) % product - product // 2 for total in sums]


def subresultants(client: Client, f: Expr, g: Expr) -> list[int]:
    """`Subresultants[f, g, x]` for polynomials with integer coefficients."""
    kernel = Kernel()
    kernel.set("f", f)
    kernel.set("g", g)
    bound = int(kernel.eval("SubresultantBound[f, g, x]"))
    leading = int(kernel.eval("Last[CoefficientList[f, x]] Last[CoefficientList[g, x]]"))
    primes, prime, product = [], 2**61, 1
    while product <= 2 * bound:
        prime = int(kernel.eval(f"NextPrime[{prime}]"))
        # Where both degrees survive, the image of the chain is the chain of the images.
        if leading % prime != 0:
            primes.append(prime)
            product *= prime
    batches = [primes[i : i + PRIMES_PER_TASK] for i in range(0, len(primes), PRIMES_PER_TASK)]
    chains = client.gather([client.submit(images, f, g, batch) for batch in batches])
    return recombine(chains, [math.prod(batch) for batch in batches])


def main() -> None:
    kernel = Kernel()
    f = kernel.eval("SeedRandom[1]; f = RandomInteger[{-2^64, 2^64}, 201] . x^Range[0, 200]")
    g = kernel.eval("g = RandomInteger[{-2^64, 2^64}, 200] . x^Range[0, 199]")
    cluster = (
        sys.argv[1]
        if len(sys.argv) > 1
        else LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address=None)
    )
    with Client(cluster) as client:
        chain = subresultants(client, f, g)
    if chain != kernel.eval("Subresultants[f, g, x]").to_python():
        sys.exit("The chain differs from the one computed in this process.")
    print(f"{len(chain)} coefficients; the resultant has {chain[0].bit_length()} bits")


if __name__ == "__main__":
    main()
