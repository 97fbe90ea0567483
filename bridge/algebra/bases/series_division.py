"""Division of power series by a module, with quotients on the module's own generators.

This is Algorithm 7.4 of Broer, Hoveijn, Lunter and Vegter, for vectors. It differs from ``reduce`` of a
standard basis in two ways that Kas and Schlessinger's algorithm needs. The ring may also hold parameters,
with weight 0, so one division treats all their monomials at once. And a term is always rewritten in the
same way, however far the series goes, so raising the degree changes no quotient already found.
It works on whole forms in FLINT, where the normal forms of ``native/ideals`` go term by term under any ordering.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from functools import partial
from heapq import heappop, heappush
from itertools import count
from operator import ge, mul
from typing import TypeAlias

from bridge.algebra.factoring import divide_terms
from bridge.algebra.monomials import lcm, monomials_below, over
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.series import Series
from bridge.algebra.vector import Position, Vector
from bridge.runtime import checkpoint

SeriesVector: TypeAlias = Sequence[Series]


class _Rule:
    """A monic element of the standard basis, with its column of the map Θ as ``cofactors``."""

    def __init__(self, element: Vector, cofactors: Vector, lead: Position, weights: Sequence[int]) -> None:
        self.degree = element.order(weights)
        parts = [entry.homogeneous_parts(weights) for entry in element]
        self.lowest = [(i, own.pop(self.degree)) for i, own in enumerate(parts) if self.degree in own]
        self.higher = [(i, degree, part) for i, own in enumerate(parts) for degree, part in own.items()]
        self.component, self.exponents = self.lead = lead
        self.monomial = element.ring.monomial(self.exponents)
        self.element = element
        self.cofactors = cofactors


class SeriesDivision:
    """Divides by the module that ``generators`` span, using its leading terms up to ``degree``."""

    def __init__(self, generators: Sequence[Vector], weights: Sequence[int], degree: int) -> None:
        self.ring: PolynomialRing = generators[0].ring
        self.weights = weights
        self._rank = len(generators[0])
        self._generators = generators
        self._orders = [generator.order(weights) if generator else 0 for generator in generators]
        self._rules: list[_Rule] = []
        self._complete(degree)

    def _complete(self, limit: int) -> None:
        """Buchberger's algorithm, lowest degree first, so that no rule loses more degrees than it must."""
        waiting: list[tuple[int, int, Vector, Vector]] = []
        arrival = count()

        def offer(element: Vector, cofactors: Vector) -> None:
            if element := element.jet(limit, self.weights):
                heappush(waiting, (element.order(self.weights), next(arrival), element, cofactors))

        for i, generator in enumerate(self._generators):
            offer(generator, Vector.single(self.ring.one, i, len(self._generators)))
        while waiting:
            degree, _, element, cofactors = heappop(waiting)
            lowest = list(element.jet(degree, self.weights))
            for rule, quotient in self._divide_form(lowest).items():
                element -= rule.element * quotient
                cofactors -= rule.cofactors * quotient
            if not any(lowest):
                offer(element, cofactors)
                continue
            component, form = next((i, form) for i, form in enumerate(lowest) if form)
            new = self._rule(cofactors / form.leading_coefficient, (component, form.leading_exponents))
            for old in self._rules:
                if old.component == new.component:
                    common = lcm(old.exponents, new.exponents)
                    left, right = (self.ring.monomial(over(common, rule.exponents)) for rule in (old, new))
                    offer(
                        old.element * left - new.element * right, old.cofactors * left - new.cofactors * right
                    )
            self._rules.append(new)

    def _rule(self, cofactors: Vector, lead: Position) -> _Rule:
        # Built anew from the generators, the element is exact beyond the limit too.
        products = [generator * factor for generator, factor in zip(self._generators, cofactors, strict=True)]
        return _Rule(sum(products[1:], products[0]), cofactors, lead, self.weights)

    def deformed(self, generators: Sequence[Vector], weights: Sequence[int]) -> SeriesDivision:
        """The same rules, made from generators with further terms. None of those may weigh less than a lead."""
        other = copy(self)
        other._generators, other.weights = generators, weights
        other._rules = [other._rule(rule.cofactors, rule.lead) for rule in self._rules]
        return other

    def shortfall(self, generator: int) -> int:
        """By how much the order of its quotient can fall short of the order of the dividend."""
        factors = ((rule.degree, rule.cofactors[generator]) for rule in self._rules)
        return max((degree - f.order(self.weights) for degree, f in factors if f), default=0)

    @property
    def loss(self) -> int:
        """The largest shortfall."""
        return max(map(self.shortfall, range(len(self._generators))))

    def standard_monomials(self, degree: int) -> list[tuple[int, Position]]:
        """The monomials up to ``degree`` that lead no element, each with its degree, lowest first."""
        weights = [weight for weight in self.weights if weight]
        padding = (0,) * (len(self.weights) - len(weights))
        return sorted(
            (sum(map(mul, weights, exponents)), (component, exponents + padding))
            for component in range(self._rank)
            for exponents in monomials_below(
                weights, degree + 1, [rule.exponents for rule in self._rules if rule.component == component]
            )
        )

    def _divide_form(self, form: list[Polynomial]) -> dict[_Rule, Polynomial]:
        """Reduce a homogeneous vector in place by the lowest parts of the rules; return the quotients."""
        pieces: dict[_Rule, list[Polynomial]] = {}
        progress = True
        while progress:
            checkpoint()
            progress = False
            for rule in self._rules:
                if form[rule.component] and (
                    quotient := divide_terms(form[rule.component], rule.monomial)[0]
                ):
                    progress = True
                    pieces.setdefault(rule, []).append(quotient)
                    for i, part in rule.lowest:
                        form[i] -= quotient * part
        return {rule: total(own, self.ring) for rule, own in pieces.items()}

    def _divide(
        self, vector: SeriesVector, degree: int, matters: Callable[[int], bool]
    ) -> tuple[dict[_Rule, Series], list[Series]]:
        zero = self.ring.zero
        rest = [{own: part for own, part in entry.parts.items() if matters(own)} for entry in vector]
        quotients: dict[_Rule, dict[int, Polynomial]] = {}
        current = -1
        while later := [own for entry in rest for own in entry if own > current]:
            current = min(later)
            form = [entry.get(current, zero) for entry in rest]
            for rule, quotient in self._divide_form(form).items():
                shift = current - rule.degree
                quotients.setdefault(rule, {})[shift] = quotient
                for i, own, part in rule.higher:
                    if matters(own + shift):
                        rest[i][own + shift] = rest[i].get(own + shift, zero) - quotient * part
            for entry, part in zip(rest, form, strict=True):
                entry[current] = part
        return (
            {rule: Series(self.ring, parts, degree) for rule, parts in quotients.items()},
            [Series(self.ring, parts, degree) for parts in rest],
        )

    def remainder(
        self, vector: SeriesVector, degree: int, matters: Callable[[int], bool] | None = None
    ) -> list[Series]:
        """The sum of standard monomials that ``vector`` equals modulo the module, up to ``degree``.

        Where not all lower degrees count, ``matters`` tells those that do.
        """
        return self._divide(vector, degree, matters or partial(ge, degree))[1]

    def divide(self, vector: SeriesVector, degree: int) -> tuple[list[Series], list[Series]]:
        """One quotient for each generator, and the remainder. The identity holds up to ``degree``."""
        quotients, remainder = self._divide(vector, degree, partial(ge, degree))
        cofactors = []
        for i, order in enumerate(self._orders):
            parts = Series(self.ring, {}, degree - order)
            for rule, quotient in quotients.items():
                parts += quotient.times(Series.of(rule.cofactors[i], degree, self.weights), degree - order)
            cofactors.append(Series(self.ring, parts.parts, degree))
        return cofactors, remainder
