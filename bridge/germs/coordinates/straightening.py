"""Taking r components of a germ as coordinates, by Weierstrass's division.

Let f_i(u, y) = u_i + terms in m². The remainder of h(u, y) by f_i − x_i is free of u_i, and equals h where x_i = f_i.
So r divisions write h in the coordinates (x, y), with no series inverted and no power formed.

``SeriesDivision`` gives the same remainders. This form is faster, since it takes in higher terms of the divisors too.
"""

from collections.abc import Sequence
from functools import lru_cache

from bridge.algebra.factoring import divide_terms
from bridge.algebra.flat import renumbered
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.ring import PolynomialRing
from bridge.runtime.work import spend


class _RunningDivision:
    """By one series whose lowest part is linear. It and the dividends arrive degree by degree."""

    def __init__(self, dividends: int, order: int) -> None:
        self._order = order
        self._divisor: dict[int, Polynomial] = {}
        self._quotients: list[dict[int, Polynomial]] = [{} for _ in range(dividends)]

    def remainders(
        self, degree: int, divisor: Polynomial, dividends: Sequence[Polynomial]
    ) -> list[Polynomial]:
        """The parts of this degree, from those of the divisor and the dividends."""
        if divisor:
            self._divisor[degree] = divisor
        remainders, work = [], len(dividends) * (3 + len(self._divisor) / 4)
        for rest, quotient in zip(dividends, self._quotients, strict=True):
            for own, part in self._divisor.items():
                if (factor := quotient.get(degree - own)) is not None:
                    rest -= part * factor
                    work += 5 + part.term_count * factor.term_count / 10
            if rest and degree >= self._order:
                factor, rest = divide_terms(rest, self._divisor[self._order])
                if factor:
                    quotient[degree - self._order] = factor
            remainders.append(rest)
        spend(work)
        return remainders


@lru_cache(maxsize=16)
def _with_coordinates(ring: PolynomialRing, rank: int) -> PolynomialRing:
    """The ring in u, y and x."""
    return ring.derive((*ring.variables, *ring.fresh_names("x", rank)))


class Straightening:
    """The components after the first ``rank``, in the coordinates (x, y). Each x has this weight, and each y 1."""

    def __init__(self, ring: PolynomialRing, rank: int, weight: int) -> None:
        self._ring, self._rank, self._weight = ring, rank, weight
        self._order = min(weight, 2)  # the weight of each u, which is x plus terms in m²
        self._degree = 0
        self._jets: list[Polynomial] = []
        self._residuals: list[Polynomial] = []

    def _weights(self, first: int) -> tuple[int, ...]:
        return (first,) * self._rank + (1,) * (len(self._ring.variables) - self._rank)

    def residuals(self, components: Sequence[Polynomial], degree: int) -> list[Polynomial]:
        """Their jets, from those of the germ. The degrees of earlier calls are not found again."""
        ring, rank = self._ring, self._rank
        if tuple(components[:rank]) == ring.gens[:rank] or degree < 2:
            return [f.jet(degree, self._weights(self._weight)) for f in components[rank:]]
        if degree <= self._degree:
            return [g.jet(degree, self._weights(self._weight)) for g in self._residuals]
        if not self._degree:
            self._set_up(components)
        jets = [f.jet(degree, self._weights(self._order)) for f in components]
        weights = self._weights(self._order) + (self._weight,) * rank
        parts, places = [], range(len(ring.variables))
        for jet, known in zip(jets, self._jets, strict=True):
            spend(50 + 5 * (new := jet - known).term_count)
            moved = new.substitute(self._shift) if self._shift else new
            parts.append(renumbered(moved, self._wide, places).homogeneous_parts(weights))
        found = [self._step(own, parts) for own in range(self._degree + 1, degree + 1)]
        self._degree, self._jets = degree, jets
        self._residuals = [
            known + renumbered(total(filter(None, new), self._wide), ring, (*places, *range(rank)))
            for known, new in zip(self._residuals, zip(*found, strict=True), strict=True)
        ]
        return self._residuals

    def _set_up(self, components: Sequence[Polynomial]) -> None:
        ring, rank, count = self._ring, self._rank, len(components)
        self._wide = _with_coordinates(ring, rank)
        # Terms in y² may weigh as much as u. Moving u by them changes no result, and leaves the lowest parts linear.
        lowest = (
            f.jet(self._order, self._weights(self._order)) for f in components[:rank] if self._order > 1
        )
        self._shift = {
            ring.variables[i]: 2 * ring.gens[i] - f for i, f in enumerate(lowest) if f != ring.gens[i]
        }
        self._divisions = [_RunningDivision(count - 1 - i, self._order) for i in range(rank)]
        self._jets, self._residuals = [ring.zero] * count, [ring.zero] * (count - rank)

    def _step(self, degree: int, parts: Sequence[dict[int, Polynomial]]) -> list[Polynomial]:
        row = [own.get(degree, self._wide.zero) for own in parts]
        for x, division in zip(self._wide.gens[-self._rank :], self._divisions, strict=True):
            row = division.remainders(degree, row[0] - x if degree == self._weight else row[0], row[1:])
        return row
