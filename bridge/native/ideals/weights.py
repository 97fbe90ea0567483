"""Automatic weights for the ecart method: Remark 1.12 of Grassmann, Greuel, Pfister and others."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain, product
from math import gcd
from operator import mul

from bridge.algebra.bases.modules import Generators
from bridge.algebra.linear.flint_matrices import integer_kernel
from bridge.algebra.monomials import over
from bridge.algebra.orderings import Exponents
from bridge.runtime import checkpoint

_LARGEST_TRIED = 12
_LARGEST_EXACT = 10**4
_MOST_VARIABLES_FOR_A_KERNEL = 200


def automatic_weights(generators: Generators) -> tuple[int, ...]:
    """Positive weights under which the generators are as nearly homogeneous as a short search can make them.

    >>> from bridge import Ring
    >>> R = Ring("x, y", order="ds")
    >>> automatic_weights(Generators(R, 1, (R.vector("x^2 + y^15"),)))
    (15, 2)
    """
    size = len(generators.ring.variables)
    supports = [[exponents for _, exponents in vector.to_dict()] for vector in generators.vectors if vector]

    def spread(weights: Sequence[int]) -> Fraction:
        checkpoint()
        degrees = ([sum(map(mul, weights, monomial)) for monomial in support] for support in supports)
        return sum((Fraction(max(own) - min(own), max(own) or 1) for own in degrees), Fraction(0))

    best = min([(1,) * size, *_exact_weights(supports, size)], key=spread)
    while True:
        changes = product(range(size), range(1, _LARGEST_TRIED + 1))
        neighbours = ((*best[:i], weight, *best[i + 1 :]) for i, weight in changes)
        better = min(chain([best], neighbours), key=spread)
        if better == best:
            return tuple(weight // gcd(*best) for weight in best)
        best = better


def _exact_weights(supports: list[list[Exponents]], size: int) -> list[tuple[int, ...]]:
    """Weights that make all generators homogeneous, if the sum of a basis of all such is positive."""
    differences = [over(monomial, support[0]) for support in supports for monomial in support[1:]]
    if not differences or size > _MOST_VARIABLES_FOR_A_KERNEL:
        return []
    kernel = integer_kernel(differences, size)
    weights = [abs(sum(vector[i] for vector in kernel)) for i in range(size)]
    if not all(weights):
        return []
    primitive = tuple(weight // gcd(*weights) for weight in weights)
    return [primitive] if max(primitive) <= _LARGEST_EXACT else []
