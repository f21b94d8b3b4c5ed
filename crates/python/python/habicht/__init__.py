"""Exact polynomial algebra, built around subresultants, in the Wolfram Language.

>>> import habicht
>>> habicht.subresultants([-1, 0, 1], [-4, 0, 1])
[9, 0, 1]
>>> print(habicht.Kernel().eval("Discriminant[x^2 + b x + c, x]"))
b^2 - 4 c
"""

from . import distributed
from ._expr import Expr
from ._functions import (
    cofactors,
    det,
    discriminant,
    factor,
    gcd,
    real_roots,
    resultant,
    subresultant_polynomials,
    subresultants,
)
from ._kernel import Kernel
from ._native import VERSION, HabichtError
from ._systems import groebner, resolve, solve

__version__ = VERSION
__all__ = [
    "Expr",
    "HabichtError",
    "Kernel",
    "cofactors",
    "det",
    "discriminant",
    "distributed",
    "factor",
    "gcd",
    "groebner",
    "real_roots",
    "resolve",
    "resultant",
    "solve",
    "subresultant_polynomials",
    "subresultants",
]
