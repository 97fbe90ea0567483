"""The groups R, K and A, and their tangent spaces."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import chain, combinations_with_replacement
from math import prod
from typing import NamedTuple

from bridge.algebra.bases.tangent import Summand, TangentData
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.series import Series
from bridge.algebra.vector import Vector
from bridge.spaces.engines import choose

NAMES = ("R", "Re", "K", "Ke", "A", "Ae")


class Group(NamedTuple):
    """``level`` is 0 for the extended group, 1 for the group, 2 for its subgroup with identity 1-jet.

    ``unipotent`` widens that subgroup of A to the 1-jets that act as the identity on the kernel of df(0), on its
    image, and on the quotients by both.
    """

    letter: str
    level: int
    unipotent: bool = False

    @staticmethod
    def named(name: str) -> Group:
        return Group(choose(name, NAMES, "group")[0], 0 if name.endswith("e") else 1)

    def at(self, level: int) -> Group:
        return Group(self.letter, level)

    def __str__(self) -> str:
        return self.letter + ("e", "", "1")[self.level]


def tangent_data(
    group: Group,
    components: Sequence[Polynomial],
    columns: Sequence[Vector],
    target_fields: Sequence[Vector],
    product: Callable[[Sequence[Polynomial]], Polynomial] | None = None,
) -> TangentData:
    """m^level·⟨columns⟩, with what the group adds on the target's side.

    For a germ as given, ``columns`` are its partial derivatives and ``target_fields`` the unit vectors.
    ``product`` may truncate.
    """
    ring, rank = components[0].ring, len(target_fields[0])
    multiply = product or (lambda factors: prod(factors[1:], start=factors[0]))

    def multiples(factors: Sequence[Polynomial], count: int, vectors: Sequence[Vector]) -> tuple[Vector, ...]:
        return tuple(
            Vector(multiply((entry, *chosen)) if entry and chosen else entry for entry in vector)
            for chosen in combinations_with_replacement(factors, count)
            for vector in vectors
        )

    module = multiples(ring.gens, group.level, columns)
    if group.letter == "A":
        return TangentData.of(
            ring, rank, module, multiples(components, group.level, target_fields), components
        )
    if group.letter == "K":
        ideal = [Vector.single(component, i, rank) for component in components for i in range(rank)]
        module += multiples(ring.gens, max(0, group.level - 1), ideal)
    return TangentData(ring, rank, module)


def unit_vectors(one: Polynomial, rank: int) -> list[Vector]:
    return [Vector.single(one, i, rank) for i in range(rank)]


def whole_tangent_data(group: Group, components: Sequence[Polynomial]) -> TangentData:
    """The tangent space in θ = K[[x]]^p, in the germ's own coordinates."""
    ring, germ = components[0].ring, Vector(components)
    columns = [germ.derivative(i) for i in range(len(ring.variables))]
    return tangent_data(group, components, columns, unit_vectors(ring.one, len(germ)))


def prenormal_tangent_data(
    group: Group, g: Vector, rank: int, bound: int, weights: Sequence[int]
) -> TangentData:
    """What the fields along x leave of the tangent space of (x, g(x, y)), below a weighted degree."""

    def product(factors: Sequence[Polynomial]) -> Polynomial:
        return reduce(Series.__mul__, (Series.of(f, bound - 1, weights) for f in factors)).polynomial()

    ring, x = g.ring, g.ring.gens[:rank]
    by_x = [g.derivative(i) for i in range(rank if group.letter == "A" else 0)]
    by_y = [g.derivative(i) for i in range(rank, len(weights))]
    data = tangent_data(group, [*x, *g], by_y, unit_vectors(ring.one, len(g)) + by_x, product)
    if not group.unipotent:
        return data
    module = (*data.module, *(column * variable for column in by_y for variable in x))
    wider = [Vector(product((entry, f)) for entry in column) for column in by_x for f in g]
    return TangentData.of(ring, data.rank, module, (*data.generators, *wider), data.algebra)


def multigerm_tangent_data(branches: Sequence[Sequence[Polynomial]], level: int) -> TangentData:
    """That of A. θ lists one branch after the other, and the target's functions act on each through its own map."""
    return with_one_target([whole_tangent_data(Group("A", level), branch) for branch in branches])


def with_one_target(own: Sequence[TangentData]) -> TangentData:
    """The branches' modules side by side, while the fields and functions of the target act on all at once."""
    ring, p = own[0].ring, own[0].rank
    zeros = [ring.zero] * (p * len(own))
    module = (
        Vector([*zeros[: p * i], *vector, *zeros[p * i + p :]])
        for i, data in enumerate(own)
        for vector in data.module
    )

    def joined(parts: Iterable[Sequence[Vector]]) -> tuple[Vector, ...]:
        return tuple(Vector(chain(*vectors)) for vectors in zip(*parts, strict=True))

    summand = Summand(joined(data.generators for data in own), joined(data.actions for data in own))
    return TangentData(ring, len(zeros), tuple(module), (summand,))
