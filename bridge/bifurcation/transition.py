"""The transition set of an unfolding g(x, λ, α): where its bifurcation diagram changes.

The functions A on the limit points g = Δ = 0, with Δ = det g_x, are a free module over the series in α, and so is the
cokernel N of g_x there. The map A → N that takes 1 to g_λ drops rank where a limit point is singular: bifurcation. The
map N → A, w ↦ dΔ·adj(g_x)·w, drops rank where the kernel of g_x is tangent to Δ = 0: hysteresis. The determinant of
1, λ, λ², … in A is that of hysteresis, times the equation for two limit points at one λ: the double limit.

An odd problem x·r(x², λ) has those of r, and more on the boundary r(0, λ) = 0, where branches leave x = 0: bifurcation
where r_λ vanishes there, hysteresis where r_u does, and a double limit where a limit point of r has the same λ.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce

from bridge.algebra.bases.free_quotient import FreeQuotient
from bridge.algebra.displayable import Displayable, Rows
from bridge.algebra.factoring import primitive
from bridge.algebra.linear.minors import determinant
from bridge.algebra.linear.series_matrices import powers_of, series_determinant
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.series import Series
from bridge.algebra.validity import Validity, local_part, recording
from bridge.algebra.vector import Vector
from bridge.bifurcation.equivalence import limit_point_ideal, restricted_module, state_jacobian
from bridge.families.bifurcation_sets.critical import FamilyJets, Varieties, ever_sharper

NAMES = ("bifurcation", "hysteresis", "double limit")


@dataclass(frozen=True, repr=False)
class TransitionSet(Displayable):
    """Three equations in the unfolding parameters, each 1 where its variety is empty near the origin.

    They count complex points too. An exact one has no repeated factor; a series is known below its entry of ``bounds``.
    """

    bifurcation: Polynomial
    hysteresis: Polynomial
    double_limit: Polynomial
    bounds: tuple[int | None, ...]
    validity: Validity

    def _rows(self) -> Rows:
        equations = zip(NAMES, (self.bifurcation, self.hysteresis, self.double_limit), strict=True)
        known = {name: bound for name, bound in zip(NAMES, self.bounds, strict=True) if bound}
        return [*equations, *[("known below", known)] * bool(known), ("validity", self.validity)]


class OddJets(FamilyJets):
    """Those of r(u, λ, α), for g = x·r(x², λ, α). u has the name of x."""

    def _special(self, vector: Vector) -> Vector:
        terms = vector[0].to_dict().items()
        return Vector([self.ring.from_terms({(key[0] // 2, *key[1:]): c for key, c in terms})])

    def __call__(self, order: int, degree: int) -> Vector:
        return super().__call__(order, 2 * degree + 1)


class LimitPoints:
    """Those that tend to the origin with α."""

    def __init__(self, jets: FamilyJets) -> None:
        self.jets = jets

        def relations(order: int, degree: int) -> list[Vector]:
            from_units, from_source = restricted_module(jets(order, degree + 1))
            return from_units + from_source

        with recording(
            jets.ring, watch="divisions"
        ):  # a standard basis keeps its leading terms where it can divide
            self._cokernel = FreeQuotient(relations, jets.size)
            self._algebra = FreeQuotient(
                lambda order, degree: [Vector([f]) for f in limit_point_ideal(jets(order, degree + 1))],
                jets.size,
            )
            self._boundary = None
            if isinstance(jets, OddJets):
                u = Vector(jets.ring.gens[:1])
                self._boundary = FreeQuotient(lambda order, degree: [u, jets(order, degree)], jets.size)
        self.count = len(self._algebra.basis) + len(self._boundary.basis if self._boundary else ())

    def _series(self, highest: int | None) -> list[Series]:
        found = self._inside(highest)
        if self._boundary is None or not found:
            return found
        algebras = (self._boundary, self._boundary, self._algebra)
        (r,) = self.jets(highest or 0, max(own.margin(highest) for own in algebras if own.basis) + 2)
        # r(0, λ) is −u² times this at a limit point, and u = 0 there is hysteresis.
        rest = {(key[0] - 2, *key[1:]): (1 - key[0]) * c for key, c in r.to_dict().items() if key[0] > 1}
        functions = (r.derivative(1), r.derivative(0), r.ring.from_terms(rest))
        for i, (algebra, f) in enumerate(zip(algebras, functions, strict=True)):
            if algebra.basis:
                pair = found[i], series_determinant(algebra.multiplication(f, highest))
                found[i] = reduce(Series.longest_product, [own for own in pair if 0 not in own.parts] or pair)
        return found

    def _inside(self, highest: int | None) -> list[Series]:
        algebra, cokernel, rank = self._algebra, self._cokernel, self.jets.size - 1
        if not algebra.basis:
            return [Series.of(algebra.parameter_ring.one, 0)] * 3
        g = self.jets(highest or 0, max(algebra.margin(highest), cokernel.margin(highest)) + 2)
        jacobian, speed = state_jacobian(g), g.derivative(rank)
        gradient = [*map(determinant(jacobian).derivative, range(rank)), g.ring.zero]
        bordered = (
            [*([*row, entry] for row, entry in zip(jacobian, w, strict=True)), gradient]
            for w in cokernel.basis
        )
        bifurcation = series_determinant(cokernel.coordinates((speed * a for (a,) in algebra.basis), highest))
        hysteresis = series_determinant(
            algebra.coordinates((Vector([determinant(own)]) for own in bordered), highest)
        )
        if not hysteresis.parts:
            return []
        coincidence = series_determinant(powers_of(algebra.multiplication(g.ring.gens[rank], highest)))
        return [bifurcation, hysteresis, coincidence / hysteresis]

    def expansions(self, order: int) -> Iterator[Varieties]:
        """The three equations, ``ever_sharper``."""
        refusal = (
            f"there {'is' if self.jets.is_exact else 'seems to be'} a hysteresis point for all values of the "
            "unfolding parameters; add parameters, as unfolding() does"
        )
        return ever_sharper(self._series, self.jets.is_exact, order, refusal)


def transition_set(jets: FamilyJets, order: int, inputs: object) -> TransitionSet:
    with recording(jets.ring, inputs, watch="nothing") as record:
        equations, _ = next(LimitPoints(jets).expansions(order))
        first, second, third = (
            f if bound or not f else primitive(local_part(f, repeats=False)) for f, bound in equations
        )
    bounds = tuple(bound for _, bound in equations)
    return TransitionSet(
        first, second, third, bounds, record.validity(min(filter(None, bounds), default=None))
    )
