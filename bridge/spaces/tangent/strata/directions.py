"""Unfolding directions that serve at every point of a region.

The tangent space holds m^d·θ on all of it, so monomials span a complement exactly where the other columns of the jet
matrix below degree d are independent. That is checked at the generic point, and then where its conditions fail.
"""

from collections.abc import Collection
from functools import cache

from bridge.algebra.bases.tangent import Truncation
from bridge.algebra.linear.echelon import Echelon
from bridge.algebra.validity import assume_nonzero, recording
from bridge.algebra.vector import Position
from bridge.native.tangent import jet_matrix
from bridge.spaces.tangent.conditions import assume_staircase
from bridge.spaces.tangent.engines import within_theta
from bridge.spaces.tangent.strata.merging import Region
from bridge.spaces.tangent.strata.splitting import Splitting
from bridge.spaces.tangent.strata.varieties import Descent, Variety


def _missing(truncation: Truncation, chosen: Collection[Position]) -> list[Position]:
    """The monomials that the chosen ones need besides, to span a complement."""
    needed = {
        truncation.column_of[own] for own in within_theta(truncation, truncation.columns) if own not in chosen
    }
    rows = ({j: row[j] for j in needed.intersection(row)} for row in jet_matrix.rows(truncation))
    return [truncation.columns[j] for j in sorted(needed.difference(Echelon(enumerate(rows)).pivots))]


def directions(splitting: Splitting, region: Region) -> tuple[list[Position], int]:
    """A basis of the quotient at each point, if one is found; else monomials that span it, none of them idle.

    And how many more they are than a basis.
    """
    if not (degree := max(own.degree for own in splitting.pieces if own.verdict == region.verdict)):
        return [], 0

    @cache
    def below(variety: Variety) -> Truncation:
        return splitting.case(variety).orbit.problem.space(0, degree).below(degree)

    def failure(chosen: Collection[Position]) -> Variety | None:
        for variety in (waiting := Descent(*region.components)):
            if not region.holds(variety):
                continue
            truncation, point = below(variety), splitting.point(variety)
            with recording(truncation.data.ring, watch="nothing", hand_on=False) as record:
                if _missing(truncation, chosen):
                    return variety
                assume_nonzero(*map(point.value, region.inequations))
                assume_staircase(record, truncation, chosen)
            waiting.add(splitting.space.boundary(variety, map(point.lifted, record.conditions)))
        return None

    first = below(region.components[0])
    enough = set(_missing(first, ()))
    size = len(enough)
    while (variety := failure(enough)) is not None:
        if failure(special := _missing(below(variety), ())) is None:
            return first.sorted(special), 0
        enough.update(_missing(below(variety), enough))
    for position in first.sorted(enough)[::-1]:
        if len(enough) > size and failure(enough - {position}) is None:
            enough.remove(position)
    return first.sorted(enough), len(enough) - size
