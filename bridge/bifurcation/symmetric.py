"""Equivariant bifurcation problems: g(γx, λ) = γ·g(x, λ), under the S and X that commute with every γ."""

from __future__ import annotations

from bridge.algebra.bases.modules import Generators
from bridge.algebra.bases.tangent import Summand, TangentData
from bridge.algebra.linear.matrices import inverse, kernel
from bridge.algebra.linear.minors import transformed
from bridge.algebra.symmetry.group import MATRIX, Symmetry
from bridge.algebra.vector import Vector
from bridge.bifurcation.equivalence import restricted_module, state_matrix
from bridge.errors import NotClassified
from bridge.spaces.tangent.symmetric import SymmetricProblem


class EquivariantProblem(SymmetricProblem):
    """The levels are those of ``DistinguishedParameter``."""

    def tangent(self, jet: Vector, level: int) -> TangentData:
        ring, rank = jet.ring, len(jet)
        parameter, fields = ring.gens[rank], self.fields(ring, level)
        if level == 2:
            fields += [own * parameter for own in self.fields(ring, 0) if not own.degree()]
        from_units = restricted_module(jet)[0]
        by_rows = tuple(from_units[j * rank + i] for i in range(rank) for j in range(rank))
        module = list(
            map(Generators(ring, rank, by_rows).combination, self.covariants(ring, MATRIX, level - 1))
        )
        speed = Summand.over([jet.derivative(rank) * parameter**level], [parameter], rank)
        return self.space_of(jet, module + self.derivatives(jet, fields), speed)


def split_by_sign(g: Vector, symmetry: Symmetry) -> Vector | None:
    """If the group reverses the kernel of g_x, a line: g in coordinates that start with all that is reversed alike.

    Lyapunov and Schmidt's reduction along such coordinates is odd.
    """
    ring, rank = g.ring, len(g)
    lines = kernel(state_matrix(g), ring.domain)
    if len(lines) != 1:
        return None
    wide = symmetry._wide(ring)
    line = Vector(map(wide.scalar, lines[0]))
    point = dict(zip(symmetry.variables, line, strict=True))
    projection, is_reversed = Vector([wide.zero] * rank), False
    for element in symmetry._elements:
        own = Vector(map(wide, element))
        moved = Vector(f.substitute(point) for f in own)
        if moved not in (line, -line):
            raise NotClassified(
                "the names are for a group that fixes or reverses the kernel of g_x", "unlisted"
            )
        projection += own if moved == line else -own
        is_reversed |= moved != line
    if not is_reversed:
        return None
    onto = Vector(map(ring, projection / symmetry.order))
    kept = onto - Vector(ring.gens[:rank])
    basis = [vector for own in (kept, onto) for vector in kernel(state_matrix(own), ring.domain)]
    matrix = [list(row) for row in zip(*basis, strict=True)]
    values = dict(zip(symmetry.variables, transformed(matrix, ring.gens[:rank]), strict=True))
    return Vector(transformed(inverse(matrix, ring.domain), [f.substitute(values) for f in g]))
