"""Composition order by order in the parameters, a form of ``compose`` that computes no product twice.

A function P(y, v) is evaluated at y = y₀(x) + δ(x, v), where δ vanishes at v = 0, from its Taylor
coefficients at y₀, by Horner's scheme. Every inner value of that scheme is multiplied by a δ. So the terms
of order j of the result need the inner values below order j only, which are final by then, and are kept.
Keeping the powers of δ instead, as ``Powers`` does, makes a normalization up to a quarter slower.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bridge.algebra.monomials import over, times, unit_exponents
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.series import Series, sum_of_products


class Expansion:
    """The terms of P(y₀ + δ, v) of each order j, up to the degree ``degrees[j]``, which never rises with j.

    ``increments[j]`` is the part of δ of order j. The caller appends to that list as the work goes on.
    """

    def __init__(
        self, ring: PolynomialRing, increments: list[Sequence[Series]], degrees: Sequence[int]
    ) -> None:
        self._ring = ring
        self._increments = increments
        self._degrees = degrees
        self._coefficients: dict[tuple[Exponents, int], Series] = {}
        self._children: dict[Exponents, dict[int, Exponents]] = {}
        self._inner: dict[tuple[Exponents, int], Series] = {}
        self._known: dict[int, Series] = {}

    def add_coefficient(self, exponents: Exponents, order: int, coefficient: Series) -> None:
        """Add to the part of this order of the Taylor coefficient of δ^exponents."""
        if not coefficient.parts:
            return
        self._coefficients[exponents, order] = self._with_coefficient(coefficient, exponents, order)
        while any(exponents):
            last = max(i for i, power in enumerate(exponents) if power)
            parent = over(exponents, unit_exponents(last, len(exponents)))
            self._children.setdefault(parent, {})[last] = exponents
            exponents = parent

    def part(self, order: int, increment: Sequence[Series]) -> Series:
        """The terms of this order, if ``increment`` is the part of δ of this order."""
        origin, degree = (0,) * len(increment), self._degrees[order]
        if order not in self._known:
            self._known[order] = self._products(origin, order, order - 1)
        result = self._known[order]
        for i, child in self._children.get(origin, {}).items():
            slope = self._value(child, 0)
            result += (
                increment[i] if slope.parts == {0: self._ring.one} else increment[i].times(slope, degree)
            )
        return self._with_coefficient(result, origin, order)

    def _value(self, exponents: Exponents, order: int) -> Series:
        if (exponents, order) not in self._inner:
            products = self._products(exponents, order, order)
            self._inner[exponents, order] = self._with_coefficient(products, exponents, order)
        return self._inner[exponents, order]

    def _products(self, exponents: Exponents, order: int, highest: int) -> Series:
        # Each factor δ still to come raises the order, and higher orders are needed to lower degrees.
        pairs = (
            (increment, self._value(child, order - own))
            for i, child in self._children.get(exponents, {}).items()
            for own in range(1, highest + 1)
            if (increment := self._increments[own][i]).parts
        )
        return sum_of_products(pairs, self._ring, self._degrees[order + sum(exponents)])

    def _with_coefficient(self, series: Series, exponents: Exponents, order: int) -> Series:
        coefficient = self._coefficients.get((exponents, order))
        return series if coefficient is None else series + coefficient


def taylor_coefficients(
    polynomial: Polynomial, positions: Sequence[int], highest: int
) -> Iterator[tuple[Exponents, Polynomial]]:
    """The nonzero ∂^a P / a! with |a| at most ``highest``, for the variables at these positions."""
    waiting = [((0,) * len(positions), polynomial, 0)] if polynomial else []
    while waiting:
        exponents, coefficient, first = waiting.pop()
        yield exponents, coefficient
        if sum(exponents) < highest:
            for i in range(first, len(positions)):
                if derivative := coefficient.derivative(positions[i]):
                    raised = times(exponents, unit_exponents(i, len(positions)))
                    waiting.append((raised, derivative / raised[i], i))
