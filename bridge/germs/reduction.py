"""A germ's tangent spaces, in the smallest jet spaces that decide them.

For f = (x, g(x, y)) of rank r, the fields along x eliminate the first r components of θ. What is left of the
tangent space of A is ⟨∂g/∂y⟩ + {e_j, ∂g/∂x_i}K[[x, g]], in p − r components; that of K is ⟨∂g/∂y⟩ + ⟨x, g⟩θ.

If m_y^l·θ lies in M + ⟨f⟩θ, each x gets the weight l and each y the weight 1. Then W_(d+l) ⊂ M + ⟨f⟩W_d, as the
search for a bound requires, and the jet space is about l^r times smaller than under the total degree.
"""

import math
from collections.abc import Sequence
from functools import cache, partial
from typing import Any

from bridge.algebra.bases.tangent import TangentData, Truncation
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.validity import Record, recording
from bridge.algebra.vector import Vector
from bridge.germs.coordinates.prenormal import Prenormalizer
from bridge.germs.mather_groups import Group, prenormal_tangent_data, whole_tangent_data
from bridge.germs.module_orbit import ModuleOrbit
from bridge.germs.weights.orbit import WeightedOrbit
from bridge.notation.analytic.expansion import precision
from bridge.notation.analytic.function import term
from bridge.runtime.work import spend
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.problem import MapProblem, Problem
from bridge.spaces.tangent.search import Disproof, Frame, Infinite, Search, prerequisite


class Reduction:
    """One germ, with the orbits of all groups and the prenormal form that they share.

    Unless it ``is_polynomial``, some components are ``Analytic``: they give jets, and nothing else.
    """

    def __init__(self, components: Sequence[Any]) -> None:
        self.components: Sequence[Polynomial] = components
        self.ring = self.components[0].ring
        self.is_polynomial = all(isinstance(f, Polynomial) for f in components)
        self.precision = min(precision(term(f)) for f in components)
        self._prenormalizer = Prenormalizer(components)
        self.residuals: dict[int, tuple[int, list[Polynomial]]] = {}
        self.weighted_ring = cache(
            lambda weights: self.ring.derive(order=f"(ws({','.join(map(str, weights))}),c)")
        )
        self._orbits: dict[str, Orbit] = {}

    @property
    def rank(self) -> int:
        return self._prenormalizer.rank

    def orbit(self, letter: str) -> Orbit:
        if letter not in self._orbits:
            problem = GermProblem(self, letter)
            if self.is_polynomial and not self.ring.constants and letter != "A":
                self._orbits[letter] = ModuleOrbit(problem, letter)
            elif self.is_polynomial and self.ring.domain.lifts_from_primes and len(self.ring.variables) > 1:
                self._orbits[letter] = WeightedOrbit(problem, scalar=len(self.components) == 1)
            else:
                self._orbits[letter] = Orbit(problem, scalar=len(self.components) == 1)
        return self._orbits[letter]

    def weights(self, weight: int) -> tuple[int, ...]:
        return (weight,) * self.rank + (1,) * (len(self.ring.variables) - self.rank)

    def forget_residuals(self) -> None:
        self.residuals.clear()
        self._prenormalizer.forget()

    def residual(self, degree: int, weight: int) -> list[Polynomial]:
        """g up to a degree, where each x has this weight."""
        if weight not in self.residuals or self.residuals[weight][0] < degree:
            self.residuals[weight] = degree, self._prenormalizer.residual(degree, weight, resume=True)
        return [g.jet(degree, self.weights(weight)) for g in self.residuals[weight][1]]


class GermProblem(MapProblem):
    """A germ under R, K or A, in its own coordinates. Level 2 is the subgroup with identity 1-jet."""

    def __init__(self, germ: Reduction, letter: str) -> None:
        super().__init__(germ.components)
        self._germ, self._letter = germ, letter

    def frame(self, level: int, search: Search) -> Frame:
        if self.whole is None and self._letter == "A":
            with prerequisite(len(self._germ.components)):  # jets cannot show that the fibre is infinite
                self._germ.orbit("K").proof(0, search)
        return super().frame(level, search)._replace(last_bound=self._germ.precision - 1)

    def tangent(self, jet: Vector, level: int) -> TangentData:
        return whole_tangent_data(Group(self._letter, level), jet)

    def disproofs(self) -> Sequence[Disproof]:
        from bridge.germs.instability import infinity_tests
        from bridge.notation.analytic.ideals import polynomial_form

        return infinity_tests(polynomial_form(self._germ.components), self._letter)

    def lower_jet_determines(self, degree: int) -> bool:
        from bridge.germs.stabiliser import lower_jet_determines

        return lower_jet_determines(self.jet(degree + 1), self._letter, degree)

    def smaller(self) -> Problem:
        return _PrenormalProblem(self._germ, self._letter)


class _PrenormalProblem(GermProblem):
    """The same germ as (x, g(x, y)). In these coordinates, level 2 of A is the wider, unipotent subgroup."""

    def frame(self, level: int, search: Search) -> Frame:
        germ = self._germ
        if germ.rank == len(germ.components):  # a submersion has the codimensions and degrees of f(x) = x
            line = germ.ring.derive(germ.ring.variables[:1], order="ds")
            data = TangentData(line, 1, (Vector([line.gens[0] ** level]),))
            return Frame(lambda bound, jet: data.below(bound), 1, level + 1, self._assume_linear_part)
        if self._letter == "R" and len(germ.components) > 1:
            raise Infinite  # the singular set of a map to K^p has dimension p − 1 or more
        if not level:  # so that a search that is repeated does the same work
            germ.forget_residuals()
        if self._letter != "A":
            # The space holds every multiple of x, so a weight beyond the bound puts x = 0.
            return Frame(
                lambda bound, jet: self._below(level, bound + 1, bound, jet),
                1,
                4,
                self._assume_linear_part,
                last_bound=germ.precision - 1 + level,
            )
        # θ/TKe is θ/TAe modulo the target's maximal ideal, up to the p constant fields.
        with prerequisite(len(germ.components)):
            fibre = germ.orbit("K").proof(0, search)
        weight = max(1, fibre.degree)
        gap = weight + level
        below = partial(self._below, level, weight)
        last = germ.precision - (weight if germ.rank else 1)
        return Frame(below, gap, 2 * gap + 1, fibre.assume, weight, max(germ.weights(weight)) > 1, last)

    def _assume_linear_part(self, record: Record) -> None:
        with recording(self._germ.ring):
            _ = Prenormalizer(self._germ.components).rank

    def _below(self, level: int, weight: int, bound: int, jet: float) -> Truncation:
        germ, group = self._germ, Group(self._letter, level, unipotent=(self._letter, level) == ("A", 2))
        weights = germ.weights(weight)
        ring = germ.weighted_ring(weights)
        if group.letter == "A" and not germ.is_polynomial:
            # Powers of dense series have long coefficients, which the engines count as short.
            spend(3 * bound**3)
        degree: float = bound - 1 + (weight if group.letter == "A" and germ.rank else 1)
        if group.letter != "A" and bound - level < germ.precision:  # derivatives are multiplied by m^level
            degree = min(degree, germ.precision - 1)
        residual = Vector(map(ring, germ.residual(int(degree), weight)))
        if jet < math.inf:
            residual = residual.jet(int(jet))
        data = prenormal_tangent_data(group, residual, germ.rank, bound, weights)
        return data.below(bound, weights, listed=bool(ring.constants))
