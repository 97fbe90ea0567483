"""Left-right equivalence of multigerms: a change of the source for each branch, and one of the target for all.

θ is the sum of the θ(f_i), and M that of the branches' Jacobian modules. One K[[Y]] acts on the i-th summand through
f_i. So there is still one algebra, and a bound is proved as for one germ: M + ⟨f⟩θ is the sum of the branches'
contact tangent spaces, and the highest of their degrees is a gap.

If all branches have rank r or more, then r general coordinates of the target are coordinates x on each source. That
leaves p − r components for each branch, as in ``germs.reduction``.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations
from random import Random

from bridge.algebra.bases.tangent import Summand, TangentData, Truncation
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.linear.matrices import row_space
from bridge.algebra.linear.minors import linear_part, transformed
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.validity import Record
from bridge.algebra.vector import Vector
from bridge.errors import Undecided
from bridge.families.action import Action, with_unknowns
from bridge.germs.coordinates.prenormal import with_source_coordinates
from bridge.germs.instability import meeting_tests
from bridge.germs.mather_groups import Group, multigerm_tangent_data, prenormal_tangent_data, with_one_target
from bridge.germs.reduction import Reduction
from bridge.notation.analytic.function import Component, image
from bridge.spaces.tangent.problem import MapProblem, Problem
from bridge.spaces.tangent.search import Disproof, Frame, Infinite, Search, Terminating, prerequisite

_CHANGES_TO_TRY = 30


class Branches(MapProblem):
    """Germs in one ring. As an element of θ, they are listed one after the other."""

    def __init__(self, branches: Sequence[Sequence[Component]]) -> None:
        ring = branches[0][0].ring.derive(order="(ds,c)")
        self.germs = [Reduction([image(f, ring) for f in branch]) for branch in branches]
        self.target_dimension = len(branches[0])
        super().__init__([f for germ in self.germs for f in germ.components])

    @property
    def _singular(self) -> list[Reduction]:
        """A submersion adds nothing to the quotient."""
        return [germ for germ in self.germs if germ.rank < self.target_dimension]

    def tangent(self, jet: Vector, level: int) -> TangentData:
        p = self.target_dimension
        return multigerm_tangent_data([jet[i : i + p] for i in range(0, len(jet), p)], level)

    def frame(self, level: int, search: Search) -> Frame:
        # The quotient maps onto that of each branch, whose own search is far smaller.
        for germ in () if level else self._singular:
            try:
                if germ.orbit("A").codimension(0, search.engine, False, search.max_bound) == math.inf:
                    raise Infinite
            except Undecided:
                if search.max_bound is None:
                    raise
        fibres = [germ.orbit("K") for germ in self.germs]
        with prerequisite(self.target_dimension):
            gap = max(1, *(fibre.degree(0, search) for fibre in fibres))

        def below(bound: int, jet: float) -> Truncation:
            return self.tangent(self.jet(int(min(bound, jet))), level).below(bound)

        def assume(record: Record) -> None:
            for fibre in fibres:
                fibre.degree(0, search, record)

        return Frame(below, gap, 2 + gap, assume, last_bound=self.precision - 1)

    def disproofs(self) -> Sequence[Disproof]:
        """Any part of the branches will do. Of those that are no polynomials, only a repeated one shows anything."""
        known = [tuple(germ.components) for germ in self._singular if germ.precision == math.inf]
        if self.target_dimension > 1 and any(f == g for f, g in combinations(known, 2)):
            return [Terminating(lambda: True)]
        return meeting_tests([germ.components for germ in self._singular if germ.is_polynomial])

    def smaller(self) -> Problem:
        singular = self._singular
        rank, ring = min((germ.rank for germ in singular), default=0), self.germs[0].ring
        # A choice of coordinates would bring conditions of its own.
        if rank and not ring.constants:
            for target in _linear_changes(ring, self.target_dimension):
                first = ([f.jet(1) for f in germ.components] for germ in singular)
                if all(len(row_space(linear_part(transformed(target[:rank], own)))) == rank for own in first):
                    return _OverOneBase(self, target, rank)
        return self


def _linear_changes(ring: PolynomialRing, size: int) -> Iterator[list[list[Coefficient]]]:
    """Each adds multiples of the later coordinates to the earlier."""
    random = Random(0)
    for height in range(_CHANGES_TO_TRY):
        yield [
            [
                ring.domain.convert(random.randint(-height, height) if i < j else int(i == j))
                for j in range(size)
            ]
            for i in range(size)
        ]


class _OverOneBase(Branches):
    """The branches that are no submersions, as (x, g_i(x, y)) after the linear change ``target``.

    Each x weighs as much as the gap in total degree, and each y weighs 1.
    """

    def __init__(self, given: Branches, target: Sequence[Sequence[Coefficient]], rank: int) -> None:
        vars(self).update(vars(given))
        self._target, self._rank = target, rank

    def frame(self, level: int, search: Search) -> Frame:
        weight = super().frame(level, search).gap
        gap = weight + level * (weight > 1)
        below, last = partial(self._below, level, weight), self.precision - weight
        return Frame(below, gap, 2 * gap + 1, step=weight, weighted=weight > 1, last_bound=last)

    def _below(self, level: int, weight: int, bound: int, jet: float) -> Truncation:
        rank, degree, first = self._rank, bound - 1 + weight, self.germs[0]
        weights = (weight,) * rank + (1,) * (len(first.ring.variables) - rank)
        ring = first.weighted_ring(weights)

        def residual(germ: Reduction) -> Vector:
            f = transformed(self._target, [own.jet(degree) for own in germ.components])
            return Vector(map(ring, with_source_coordinates(f, rank, degree, weight)))

        residuals = list(map(residual, self._singular))
        # One more change of the target makes g(x, 0) vanish on the first branch.
        base = Vector(g.substitute(dict.fromkeys(ring.variables[rank:], 0)) for g in residuals[0])
        jets = ((g - base).jet(int(min(degree, jet))) for g in residuals)
        parts = [prenormal_tangent_data(Group("A", level), g, rank, bound, weights) for g in jets]
        return with_one_target(parts).below(bound, weights, listed=False)


class CurveAlgebra(MapProblem):
    """The functions on the image of a curve, among those on its branches. The codimension is δ."""

    def __init__(self, curve: Branches) -> None:
        super().__init__(curve.components)
        self._curve = curve

    def tangent(self, jet: Vector, level: int) -> TangentData:
        p = self._curve.target_dimension
        one, algebra = Vector([jet.ring.one] * (len(jet) // p)), (Vector(jet[j::p]) for j in range(p))
        return TangentData(jet.ring, len(one), (), (Summand((one,), tuple(algebra)),))

    def frame(self, level: int, search: Search) -> Frame:
        self._curve.frame(0, search)  # δ is infinite if a branch's is
        return super().frame(level, search)._replace(last_bound=self.precision - 1)

    def disproofs(self) -> Sequence[Disproof]:
        return self._curve.disproofs()


def multigerm_action(ring: PolynomialRing, dimension: int, branches: int) -> Action:
    x, a = with_unknowns(ring, dimension * branches)
    source = tuple(x[k % dimension] + unknown for k, unknown in enumerate(a))
    return Action("A", ring, (1,) * dimension, source, target=True)
