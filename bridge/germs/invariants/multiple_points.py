"""The image or discriminant Milnor number of a germ (x, g(x, y)) with one variable y, from its multiple points.

For a partition of k into l parts, let D be the points (x, y_1, …, y_l) at which the divided differences of g
vanish, each y_i taken as often as its part says; twice as often for a discriminant. The germ is A-finite exactly
when each D of expected dimension 0 or more is empty or an isolated complete intersection (Marar and Mond).
Then they become their Milnor fibres in a stable perturbation, and counting preimages by inclusion and exclusion
gives χ(image) = Σ (−1)^(l−1) χ(D)/z, with z the order of the centralizer of a permutation of that type.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from math import factorial, inf, prod

from bridge.algebra.polynomial import Polynomial
from bridge.algebra.validity import assume_nonzero
from bridge.germs.invariants.complete_intersections import milnor_number_of_jets
from bridge.germs.jet_search import search_jets
from bridge.spaces.tangent.search import Disproof

Residual = Callable[[int], Sequence[Polynomial]]
"""The jet of g of a degree. Its last variable is y."""


def _partitions(number: int, largest: int) -> Iterator[tuple[int, ...]]:
    if not number:
        yield ()
    for part in range(1, min(number, largest) + 1):
        for rest in _partitions(number - part, part):
            yield (part, *rest)


def divided_differences(g: Sequence[Polynomial], repeats: Sequence[int]) -> list[Polynomial]:
    """All of positive order, on nodes that repeat so often."""
    ring = g[0].ring
    *x, name = ring.variables
    points = ring.fresh_names("y", len(repeats))
    larger, space = ring.derive((*ring.variables, *points)), ring.derive((*x, *points))
    nodes = [larger.symbol(point) for point, count in zip(points, repeats, strict=True) for _ in range(count)]
    differences = []
    for quotient in map(larger, g):
        for i, node in enumerate(nodes):
            value = quotient.substitute({name: node})
            differences += [space(value)] if i else []
            if i + 1 < len(nodes):
                quotient = (quotient - value) / (larger.symbol(name) - node)
    return differences


def by_multiple_points(
    residual: Residual, disproofs: Sequence[Disproof], timeout: float | None
) -> int | float:
    """Two components of g make an image, and one a discriminant. The germ must be K-finite."""
    residual = cache(residual)
    sample = residual(2)
    width, n = len(sample), len(sample[0].ring.variables)
    contact = 2 // width

    def euler_characteristic(parts: Sequence[int], dimension: int, degree: int) -> int | None:
        lost = contact * sum(parts) - 1
        equations = divided_differences(residual(degree + lost), [contact * part for part in parts])
        if units := [f.constant_term for f in equations if f.constant_term]:
            assume_nonzero(units[0])
            return 0
        milnor = milnor_number_of_jets([f.jet(degree) for f in equations], degree) if equations else 0
        return None if milnor is None else 1 + (-1) ** dimension * milnor

    whole = Fraction(0)
    for k in range(1, n + width):
        for parts in _partitions(k, k):
            if (dimension := n - 1 + len(parts) - width * (contact * k - 1)) < 0:
                continue
            own = search_jets(partial(euler_characteristic, parts, dimension), 2, disproofs, timeout)
            if not isinstance(own, int):
                return inf
            centralizer = prod(part**count * factorial(count) for part, count in Counter(parts).items())
            whole -= Fraction((-1) ** len(parts) * own, centralizer)
    number = (whole - 1) * (-1) ** (n + width)
    assert number.denominator == 1 and number >= 0
    return int(number)
