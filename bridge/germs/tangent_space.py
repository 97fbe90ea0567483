"""The tangent space of a germ's orbit, which knows more than its generators show."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from bridge.algebra.bases.tangent import TangentData
from bridge.algebra.displayable import Rows
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.errors import UnsupportedError
from bridge.germs.determinacy import sufficient_jet
from bridge.germs.mather_groups import Group
from bridge.germs.reduction import Reduction
from bridge.germs.symmetric import SymmetricReduction
from bridge.notation.analytic.function import image
from bridge.spaces.posed import Posed
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.space import TangentSpace

if TYPE_CHECKING:
    from bridge.spaces.tangent.strata.results import Strata
    from bridge.spaces.tangent.strata.splitting import Case, Change


def tangent_space(germ: Reduction, group: Group) -> TangentSpace:
    if isinstance(germ, SymmetricReduction):
        return orbit_space(germ.orbit(group.letter), group.level)
    return OrbitTangentSpace(germ.components, group, germ)


def orbit_space(orbit: Orbit, level: int) -> TangentSpace:
    """That of any problem. It shares the orbit's proofs."""
    space = TangentSpace._of(_generators(orbit, level), orbit.scalar)
    space._orbit, space._level = orbit, level
    return space


def _generators(orbit: Orbit, level: int) -> TangentData:
    """An analytic object gives those of a sufficient jet, which has the same space."""
    degree = orbit.known_basis(level).bound if orbit.problem.whole is None else 0
    return orbit.problem.tangent(sufficient_jet(orbit, degree), level)


class OrbitTangentSpace(TangentSpace):
    """It shares the germ's proofs, which are made in far smaller jet spaces."""

    def __init__(self, components: Sequence[Polynomial], group: Group, germ: Reduction | None = None) -> None:
        self._components, self._group, self._level = components, group, group.level
        self._orbit = (germ or Reduction(components)).orbit(group.letter)
        self._scalar = self._orbit.scalar

    @cached_property
    def _data(self) -> TangentData:  # type: ignore[override]
        if self._orbit.problem.whole is None and self._orbit.codimension() == math.inf:
            raise UnsupportedError("no polynomials generate this space; ask for standard_basis(bound=)")
        return _generators(self._orbit, self._level)

    @property
    def ring(self) -> PolynomialRing:
        return self._orbit.ring

    @property
    def rank(self) -> int:
        return len(self._components)

    def strata(self, max_codimension: int = 12, *, timeout: float | None = None) -> Strata:
        from bridge.spaces.tangent.strata.splitting import Case
        from bridge.spaces.tangent.strata.stratify import stratify

        def case(change: Change) -> Case:
            return Case(Reduction([image(f, change) for f in self._components]).orbit(self._group.letter))

        excess = self.rank if self._level else 0
        return stratify(case, max_codimension, timeout, level=self._level, excess=excess)

    def specialize(self, values: Mapping[object, object] | str) -> TangentSpace:
        if self._orbit.problem.whole is not None:
            return super().specialize(values)
        special = Reduction(Posed(tuple(self._components)).specialize(values).components)
        return OrbitTangentSpace(special.components, self._group, special)

    def _rows(self) -> Rows:
        if self._orbit.problem.whole is not None:
            return super()._rows()
        return [("ring", str(self.ring)), ("germ", tuple(self._components)), ("group", str(self._group))]
