"""The equations of bifurcation sets: of an unfolding, and in the parameters of a family."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from operator import mul

from bridge.algebra.displayable import Displayable, Rows
from bridge.algebra.factoring import primitive
from bridge.algebra.linear.matrices import row_space
from bridge.algebra.linear.minors import determinant, jet_product
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.series import compose
from bridge.algebra.validity import Validity, assume, assume_defined, assume_nonzero, recording
from bridge.families.bifurcation_sets.critical import (
    CAUSTIC,
    MAXWELL_SET,
    ZERO_LEVEL,
    CriticalSet,
    FamilyJets,
)
from bridge.families.task import Deformation

_MEANINGS = {
    CAUSTIC: "a critical point is degenerate",
    MAXWELL_SET: "two critical points have the same value",
    ZERO_LEVEL: "a critical point has the value 0",
}


@dataclass(frozen=True, repr=False)
class Discriminant(Displayable):
    """The equation of a bifurcation set: exact, or a power series known below the degree ``validity.bound``.

    ``name`` says which set it is, and ``family`` whose. A pickle of the first release holds neither.
    """

    polynomial: Polynomial
    validity: Validity
    name: str | None = field(default=None, compare=False)
    family: Deformation | None = field(default=None, compare=False)

    @property
    def meaning(self) -> str | None:
        return self.name and f"{self.name} ({_MEANINGS[self.name]})"

    def _rows(self) -> Rows:
        which = [("set", self.meaning)] if self.name else []
        place = self.family._place() if self.family else ()
        return [*which, *place, ("polynomial", self.polynomial), ("validity", self.validity)]

    def _exported(self) -> object:
        return self.polynomial


def pull_back(found: Discriminant, h: Sequence[Polynomial], order: int, final: bool) -> Discriminant:
    """The discriminant at an h that is known up to ``order``; with ``final``, only the terms that this fixes."""
    lowest = [entry.order() if entry else order + 1 for entry in h]
    terms = [exponents for exponents in found.polynomial.to_dict() if any(exponents)]
    # An error of h does most harm in place of the factor of the highest order.
    bounds = [
        sum(map(mul, lowest, exponents)) - max(compress(lowest, exponents)) + order + 1 for exponents in terms
    ]
    if found.validity.bound is not None:
        bounds.append(found.validity.bound * min(lowest))
    bound = min(bounds, default=None)
    if final and bound is not None:
        degree = bound - 1
    else:
        highest = [entry.degree() if entry else 0 for entry in h]
        degree = max((sum(map(mul, highest, exponents)) for exponents in terms), default=0)
    return replace(
        found, polynomial=compose(found.polynomial, h, degree), validity=replace(found.validity, bound=bound)
    )


def own_set(family: Deformation, name: str, order: int, assumed: Sequence[Polynomial]) -> Discriminant:
    """From the family itself, so that the determinant is one in its own few parameters."""
    # A determinant is the same on every basis, so it specializes wherever the algebra keeps its rank.
    with recording(family.ring, watch="nothing") as record:
        assume(assumed)
        polynomial, bound = next(
            CriticalSet(FamilyJets(family, len(family.variables))).expansions(name, order)
        )
    return Discriminant(polynomial, record.validity(bound), name, family)


def discriminant(
    unfolding: Deformation, name: str, order: int, assumed: Sequence[Polynomial]
) -> Discriminant:
    """With coprime whole coefficients, or as a monic series. In many parameters, Laplace's expansion is the best."""
    with recording(unfolding.ring, watch="nothing") as record:
        assume(assumed)
        polynomial, bound = _expanded(
            CriticalSet(FamilyJets(unfolding, len(unfolding.variables))), name, order
        )
        assume_defined(polynomial)
    return Discriminant(polynomial, record.validity(bound), name, unfolding)


def _expanded(points: CriticalSet, name: str, order: int) -> tuple[Polynomial, int | None]:
    """With the degree below which it is right, unless it is exact."""

    def matrix(highest: int | None) -> list[list[Polynomial]]:
        return [[entry.polynomial() for entry in row] for row in points.matrix(name, highest)]

    if name == ZERO_LEVEL and (value := points.jets(0, 0)[0].constant_term):
        assume_nonzero(value)
        return points.algebra.parameter_ring.one, None
    if points.jets.is_exact:
        return primitive(determinant(matrix(None))), None
    # The minors of size μ − 1 vanish to the order corank − 1, so the entries are needed to less.
    size = len(points.algebra.basis)
    gain = max(0, size - len(row_space([entry.constant_term for entry in row] for row in matrix(0))) - 1)
    highest = max(order + gain, 2 * size)
    series = determinant(matrix(highest - gain), jet_product(highest))
    assume_nonzero(series.leading_coefficient if series else 1)
    return series.monic(), highest + 1
