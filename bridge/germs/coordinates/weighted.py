"""Removing the terms of a germ above its weighted homogeneous stem, as far as they can be removed.

The *excess* of a term is its weight less that of its component's stem. Changes of coordinates of excess e
alter the terms of excess e by the tangent space of the stem and leave lower ones alone, so the terms go
in order of excess. This is the method of Bruce, Kirk and du Plessis, "Complete transversals and the
classification of singularities", for a weighted filtration.
"""

from collections.abc import Iterator, Sequence
from math import prod
from typing import NamedTuple

from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.linear.echelon import Echelon
from bridge.algebra.monomials import monomials_between, times
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.series import Series, substituted
from bridge.algebra.vector import Position, Vector
from bridge.runtime import checkpoint

Terms = dict[Position, Coefficient]


class Obstruction(NamedTuple):
    """The terms of one excess that the tangent space of the stem does not remove."""

    excess: int
    terms: Terms


def obstructions(components: Sequence[Polynomial], weights: Sequence[int], top: int) -> Iterator[Obstruction]:
    """What remains of each excess up to ``top``, lowest first.

    The stem is the part of lowest weight of each component. The germ is A-equivalent to the stem, plus these
    terms, plus terms of excess above ``top``. Where there is a choice, what remains is put in the last
    component and on the last variable.
    """
    stem = _Stem(components, weights)
    germ = [Series.of(f, degree + top, weights) for f, degree in zip(components, stem.degrees, strict=True)]
    lowest: int | None = None
    start = 1
    while start <= top:
        # The change is exact below twice its own excess, and below its excess plus that of a term that stays.
        stop = min(start + (lowest or start), top + 1)
        source: Terms = {}
        target: Terms = {}
        for excess in range(start, stop):
            checkpoint()
            parts = (
                f.parts.get(own + excess, f.ring.zero) for f, own in zip(germ, stem.degrees, strict=True)
            )
            terms = Vector(parts).to_dict()
            if terms and (rest := stem.divide(terms, excess, source, target)):
                lowest = lowest or excess
                yield Obstruction(excess, rest)
        if stop <= top and (source or target):
            germ = stem.changed(germ, source, target)
        start = stop


class _Stem:
    def __init__(self, components: Sequence[Polynomial], weights: Sequence[int]) -> None:
        self.ring = components[0].ring
        self.weights = tuple(weights)
        self.degrees = tuple(component.order(weights) for component in components)
        self._components = [f.jet(own, weights) for f, own in zip(components, self.degrees, strict=True)]
        self._target_ring = self.ring.derive(self.ring.fresh_names("Y", len(components)))
        self._partials = [
            [(i, *term) for i, f in enumerate(self._components) for term in f.derivative(j).to_dict().items()]
            for j in range(len(weights))
        ]

    def divide(self, terms: Terms, excess: int, source: Terms, target: Terms) -> Terms:
        """Write ``terms`` as df(ξ) + η(f) + rest. Put ξ in ``source``, η in ``target``; return the rest."""
        unknowns: list[tuple[Terms, Position, Terms]] = []
        for i, degree in enumerate(self.degrees):
            for exponents in monomials_between(self.degrees, degree + excess, degree + excess):
                power = prod(map(pow, self._components, exponents), start=self.ring.one)
                image = {(i, key): value for key, value in power.to_dict().items()}
                unknowns.append((target, (i, exponents), image))
        for j, weight in reversed(list(enumerate(self.weights))):
            for exponents in monomials_between(self.weights, weight + excess, weight + excess):
                image = {(i, times(key, exponents)): value for i, key, value in self._partials[j]}
                unknowns.append((source, (j, exponents), image))
        columns: dict[Position, int] = {}
        for i, degree in reversed(list(enumerate(self.degrees))):
            for exponents in monomials_between(self.weights, degree + excess, degree + excess):
                # The monomials that had best remain come last, where they are no pivots.
                columns[i, exponents] = -len(columns)
        span = Echelon(enumerate({columns[own]: c for own, c in image.items()} for _, _, image in unknowns))
        rest, multiples = span.solve({columns[position]: value for position, value in terms.items()})
        for label, value in multiples.items():
            solution, position, _ = unknowns[label]
            solution[position] = value
        return {position: rest[column] for position, column in columns.items() if column in rest}

    def changed(self, germ: list[Series], source: Terms, target: Terms) -> list[Series]:
        """(1 − η) ∘ germ ∘ (1 − ξ) to first order."""
        # One variable after the other, which is the same to first order.
        for j, shift in enumerate(self.ring.vector_from_terms(source, len(self.weights))):
            if shift:
                step = Series.of(-shift, max(f.degree for f in germ), self.weights)
                germ = [f.shifted(j, step, self.weights[j]) for f in germ]
        shifts = self._target_ring.vector_from_terms(target, len(germ))
        return [f - substituted(shift, germ, f.degree) for f, shift in zip(germ, shifts, strict=True)]
