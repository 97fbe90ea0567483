"""How many degrees a left-right normalization must carry for its h to be final.

Cutting order j off at some degree solves the problem for a family that is wrong beyond that degree. The h
found is final if this error can be removed by changing A and B alone. Removing it at one order leaves a
smaller degree of error at the next, and at the last order it must still lie in the tangent space T. Here
T = M + K[[f]]^p, and W_d stands for the series of (weighted) degree d or more.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from operator import mul
from typing import NamedTuple

from bridge.algebra.bases.tangent import Summand, TangentData, acted_on
from bridge.algebra.linear.echelon import Echelon
from bridge.algebra.monomials import monomials_below, monomials_between
from bridge.algebra.series import Powers
from bridge.algebra.validity import assume, assume_nonzero
from bridge.algebra.vector import Vector
from bridge.families.transversality import NormalSpace


class Margin(NamedTuple):
    """An error beyond the degree ``last + slope·i`` is harmless with i orders still to come."""

    last: int
    slope: int


def general_margin(normal: NormalSpace) -> Margin:
    """A margin for any germ of finite codimension. Let I = ⟨f⟩, and T' = M + (f·K[[f]])^p.

    Take l such that a monomial of degree j·l has j factors that each multiply θ into M + Iθ, and s and s'
    with I^s·θ ⊂ T and I^s'·θ ⊂ T'. Give f the weight l. An error of weight j·l is then removed by a source
    term of weight (j − s')·l and a target term of order j − s' + 1. These leave an error of weight (j − s')·l
    at the next order, and j ≥ s is enough at the last.
    """
    data = normal.basis._data
    multiples = tuple(acted_on(g, unit) for unit in data.generators for g in data.actions)
    fibre = NormalSpace.of(data.fibre(), normal.weights)
    pointed = NormalSpace.of(replace(data, summands=(Summand(multiples, data.actions),)), normal.weights)
    assume(normal.basis.conditions + fibre.basis.conditions + pointed.basis.conditions)
    factor = max(0, fibre.top_degree) + max(normal.weights)
    return Margin(factor * _annihilating_power(normal) - 1, factor * _annihilating_power(pointed))


def _annihilating_power(normal: NormalSpace) -> int:
    """The least s for which the products of s algebra generators multiply θ into the space."""
    basis, survivors, power = normal.basis, normal.monomials, 0
    algebra = [g.jet(basis.bound) for g in basis._data.actions]
    while survivors:
        power += 1
        products = (acted_on(g, vector).jet(basis.bound) for vector in survivors for g in algebra)
        survivors = [vector for vector in dict.fromkeys(products) if vector not in basis]
    return power


def graded_loss(data: TangentData, weights: Sequence[int], top: int, shifts: Sequence[int]) -> float:
    """The least λ ≥ max ω_j, for f_j of order ω_j, with W_d ⊂ T_(d−λ) + W_(d+1) for all d > top.

    T_s comes from the changes of coordinates that raise weights by s or more, where the generators of M and
    then the others raise them by their ``shifts``. So changing f by W_(λ+1) keeps W_(top+1) in T, and a family
    that changes f by terms of W_gain has a margin of slope λ − gain.

    The inclusion follows from its first cases if W_d ⊂ M_(d−λ) + Σ f_j·W_(d−ω_j) + W_(d+1) for the larger d,
    and that from its own first cases, by multiplying with the variables. Infinite where it fails for every λ.
    """
    ring, orders = data.ring, [g.order(weights) for g in data.algebra]
    turn = max(top, *weights) + 1 + max(orders)
    powers = Powers(ring, data.algebra, weights, turn)

    def holds(degree: int, shift: int) -> bool:
        rows = [
            m * ring.monomial(key)
            for m, own in zip(data.module, shifts, strict=False)
            for key in monomials_between(weights, shift - own, degree - m.order(weights) if m else -1)
        ]
        if degree < turn:
            rows += [
                f * powers[key].polynomial()
                for f, own in zip(data.generators, shifts[len(data.module) :], strict=True)
                for key in monomials_between(orders, shift - own, degree)
            ]
        else:
            rows += [
                Vector.single(g * ring.monomial(key), i, data.rank)
                for g, order in zip(data.algebra, orders, strict=True)
                for key in monomials_between(weights, degree - order, degree - order)
                for i in range(data.rank)
            ]
        return _spans_degree(rows, data.rank, weights, degree)

    loss = max(orders)
    for degree in range(top + 1, turn + max(weights)):
        while not holds(degree, degree - loss):
            if degree - loss <= min(shifts):
                return math.inf
            loss += 1
    return loss


def _spans_degree(rows: Iterable[Vector], rank: int, weights: Sequence[int], degree: int) -> bool:
    """Whether every monomial of this degree is a combination of the rows, up to higher terms."""
    graded = sorted((sum(map(mul, weights, key)), key) for key in monomials_below(weights, degree + 1))
    columns = {(i, key): rank * place + i for place, (_, key) in enumerate(graded) for i in range(rank)}
    first = rank * sum(own < degree for own, _ in graded)
    span: Echelon[int] = Echelon()
    missing = len(columns) - first
    sparse = ({columns[key]: c for key, c in row.to_dict().items() if key in columns} for row in rows)
    for label, row in enumerate(sorted(filter(None, sparse), key=lambda row: (-min(row), len(row)))):
        if not missing:
            break
        pivot = span.add(row, label)
        missing -= pivot is not None and pivot >= first
    assume_nonzero(1 if missing else span.minor)
    return not missing
