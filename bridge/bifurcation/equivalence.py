"""The equivalence S(x, λ)·g(X(x, λ), Λ(λ)) of Golubitsky and Schaeffer, and its tangent spaces.

The extended one is T = M + K[[λ]]·g_λ, with M = ⟨g_i·e_j, ∂g/∂x⟩. It has finite codimension exactly if M has, that is,
if the limit points g = det g_x = 0 are isolated. For along a curve of them λ is constant, or else g_λ lies in the image
of g_x; either way, T has a finite-dimensional image in the cokernel of g_x there. The unipotent subgroup has S(0) = 1,
X = x + c·λ + …, and Λ = λ + ….
"""

from __future__ import annotations

from collections.abc import Sequence

from bridge.algebra.bases.tangent import TangentData
from bridge.algebra.linear.matrices import Matrix
from bridge.algebra.linear.minors import determinant, linear_part
from bridge.algebra.monomials import monomials_of_degree
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.vector import Vector
from bridge.families.action import Action, with_unknowns
from bridge.notation.analytic.function import Component, image
from bridge.spaces.tangent.disproofs import ideal_disproofs
from bridge.spaces.tangent.problem import MapProblem
from bridge.spaces.tangent.search import Disproof

GROUP = "bifurcation"


def state_jacobian(g: Sequence[Polynomial]) -> list[list[Polynomial]]:
    """The state variables are the first of the ring, and λ is the next."""
    return [[entry.derivative(j) for j in range(len(g))] for entry in g]


def state_matrix(g: Sequence[Polynomial]) -> Matrix:
    """That Jacobian at the origin."""
    return [row[: len(g)] for row in linear_part(g)]


def limit_point_ideal(g: Sequence[Polynomial]) -> list[Polynomial]:
    return [*g, determinant(state_jacobian(g))]


def restricted_module(g: Vector) -> tuple[list[Vector], list[Vector]]:
    """The generators of M: those from S, and those from X."""
    rank = len(g)
    return [Vector.single(f, j, rank) for f in g for j in range(rank)], [g.derivative(j) for j in range(rank)]


class DistinguishedParameter(MapProblem):
    """A germ in the state variables and λ, under this equivalence."""

    def __init__(self, germ: Sequence[Component]) -> None:
        ring = germ[0].ring.derive(order="(ds,c)")
        super().__init__([image(f, ring) for f in germ])

    def tangent(self, jet: Vector, level: int) -> TangentData:
        ring, rank = jet.ring, len(jet)
        parameter, (from_units, from_source) = ring.gens[rank], restricted_module(jet)
        shifts = [*map(ring.monomial, monomials_of_degree(rank + 1, level)), *[parameter] * (level == 2)]
        module = [vector * factor for vector in from_units for factor in (ring.gens if level == 2 else [1])]
        module += [vector * shift for vector in from_source for shift in shifts]
        return TangentData.of(ring, rank, module, [jet.derivative(rank) * parameter**level], [parameter])

    def disproofs(self) -> Sequence[Disproof]:
        whole = self.whole
        return () if whole is None else ideal_disproofs(lambda: limit_point_ideal(whole))


def bifurcation_action(ring: PolynomialRing, rank: int) -> Action:
    """The unknowns are those of X, then of S, and last that of Λ."""
    x, a = with_unknowns(ring, rank + rank**2 + 1)
    units = (Vector(a[rank + rank * i + j] + int(i == j) for j in range(rank)) for i in range(rank))
    source = (*(x[i] + a[i] for i in range(rank)), x[rank] + a[-1])
    return Action(GROUP, ring, (1,) * (rank + 1), source, tuple(units), confined=((ring.gens[rank],),))
