"""Semigroups of integers, and the one fact that proves the basis of a curve complete.

Let f_1, …, f_s be polynomials in t without constant terms. By Lüroth's theorem K(f_1, …, f_s) = K(h) for a
polynomial h with h(0) = 0, and h parametrizes the curve birationally. So K[[f]] has finite codimension in
K[[h]], and the orders of its elements have the greatest common divisor e = ord h. Once the orders found have
that divisor and include every multiple of e from the truncation on, no order can be missing.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import reduce
from heapq import heappop, heappush

from bridge.algebra.factoring import gcd
from bridge.algebra.polynomial import Polynomial
from bridge.runtime import checkpoint, require_memory


def covering_degree(generators: Sequence[Polynomial]) -> int:
    """The number e above, for generators of which one at least is not constant."""
    generators = sorted(filter(None, generators), key=Polynomial.degree)
    # h divides each of them, and its order and degree divide theirs. That mostly settles it, whatever the degrees.
    if 1 in (math.gcd(*map(measure, generators)) for measure in (Polynomial.order, Polynomial.degree)):
        return 1
    if len(reduce(gcd, generators).to_dict()) == 1:
        return math.gcd(*(power for f in generators for (power,) in f.to_dict()))
    ring = generators[0].ring
    pairs = ring.derive(ring.fresh_names("t", 2))
    # The points with one image are the zeros of h(t) − h(s).
    images = ([f.substitute({ring.variables[0]: point}, pairs) for point in pairs.gens] for f in generators)
    common = reduce(gcd, (at_t - at_s for at_t, at_s in images))
    return min(power for power, other in common.to_dict() if not other)


def apery_set(generators: Iterable[int]) -> dict[int, int]:
    """For each residue modulo the smallest generator that sums of generators have, the least such sum.

    >>> apery_set([4, 6, 13])
    {0: 0, 2: 6, 1: 13, 3: 19}
    """
    modulus, *steps = sorted(generators)
    require_memory(200 * modulus // math.gcd(modulus, *steps), "the semigroup")
    least: dict[int, int] = {}
    waiting = [0]
    while waiting:
        value = heappop(waiting)
        if value % modulus not in least:
            checkpoint()
            least[value % modulus] = value
            for step in steps:
                heappush(waiting, value + step)
    return least


def saturation_point(generators: Sequence[int]) -> int:
    """The least c such that every multiple of the generators' gcd from c on is a sum of generators."""
    return max(apery_set(generators).values()) - min(generators) + math.gcd(*generators)
