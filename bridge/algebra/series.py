"""Truncated power series. FLINT has no truncated product, so a series is kept degree by degree.

``Series`` has a fixed degree, ``Powers`` keeps the products of several, and ``Bigrading`` cuts at two degrees at once.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from operator import mul
from typing import TYPE_CHECKING

from bridge.algebra import guarded
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.monomials import MonomialValues
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial, total
from bridge.errors import InputError
from bridge.runtime import checkpoint, watched
from bridge.runtime.work import spend

if TYPE_CHECKING:
    from bridge.algebra.ring import PolynomialRing

Parts = dict[int, Polynomial]
"""Nonzero homogeneous parts, by degree."""
Keeps = Callable[[int], bool] | None
"""Which degrees a product is to have, unless all. Those that it drops must span an ideal."""


def dot(pairs: Iterable[tuple[Polynomial, Polynomial]], ring: PolynomialRing) -> Polynomial:
    """The sum of the products of the pairs, which lie in ``ring``. A number field's relation is used only once."""
    plain, fractions = ring.zero._numerator, []
    for left, right in pairs:
        checkpoint()
        if left._denominator is None and right._denominator is None:
            product = guarded.product(left._numerator, right._numerator)
            plain = plain + product if plain else product
        else:
            fractions.append(left * right)
    return total([Polynomial(ring, plain), *fractions], ring) if fractions else Polynomial(ring, plain)


def product_part(pairs: Iterable[tuple[Parts, Parts]], degree: int, ring: PolynomialRing) -> Polynomial:
    """The part of one degree of Σ left·right."""
    return dot(
        ((left[i], right[degree - i]) for left, right in pairs for i in left if degree - i in right), ring
    )


class Series:
    """A power series up to and including a (weighted) ``degree``, as its nonzero homogeneous ``parts``.

    >>> from bridge import Ring
    >>> R = Ring("x", order="ds")
    >>> (Series.of(R("x"), 4) / Series.of(R("x - x^2"), 4)).polynomial()
    1 + x + x^2 + x^3
    """

    __slots__ = ("degree", "parts", "ring")

    def __init__(self, ring: PolynomialRing, parts: Mapping[int, Polynomial], degree: int) -> None:
        self.ring = ring
        self.parts = {own: part for own, part in parts.items() if own <= degree and part}
        self.degree = degree

    @staticmethod
    def of(polynomial: Polynomial, degree: int, weights: Sequence[int] | None = None) -> Series:
        return Series(polynomial.ring, polynomial.homogeneous_parts(weights), degree)

    def polynomial(self) -> Polynomial:
        return total(self.parts.values(), self.ring)

    @property
    def order(self) -> int:
        """At least this, if no term is known."""
        return min(self.parts, default=self.degree + 1)

    @property
    def term_count(self) -> int:
        return sum(part.term_count for part in self.parts.values())

    def __add__(self, other: Series) -> Series:
        parts = dict(self.parts)
        for degree, part in other.parts.items():
            parts[degree] = parts[degree] + part if degree in parts else part
        return Series(self.ring, parts, min(self.degree, other.degree))

    def __sub__(self, other: Series) -> Series:
        parts = dict(self.parts)
        for degree, part in other.parts.items():
            parts[degree] = parts[degree] - part if degree in parts else -part
        return Series(self.ring, parts, min(self.degree, other.degree))

    def scaled(self, factor: Polynomial | int) -> Series:
        """Times a factor of weight 0."""
        return Series(self.ring, {degree: part * factor for degree, part in self.parts.items()}, self.degree)

    def jet(self, degree: int) -> Series:
        return Series(self.ring, self.parts, min(self.degree, degree))

    def __mul__(self, other: Series) -> Series:
        return self.times(other, min(self.degree, other.degree))

    def times(self, other: Series, degree: int) -> Series:
        """The product up to ``degree``, to which the caller knows the factors to determine it."""
        return sum_of_products([(self, other)], self.ring, degree)

    def longest_product(self, other: Series) -> Series:
        """The product, as far as the factors determine it."""
        return self.times(other, min(self.degree + other.order, other.degree + self.order))

    def __truediv__(self, other: Series) -> Series:
        """Of series that divide, as far as they determine it. A term of ``other`` must be known."""
        shift, parts = other.order, Parts()
        if self.parts and self.order < shift:
            raise InputError("the divisor has no inverse, and a higher order than the dividend")
        degree = min(self.degree, self.order + other.degree - shift) - shift
        for own in range(self.order - shift, degree + 1):
            known = product_part([(parts, other.parts)], own + shift, self.ring)
            parts[own] = (self.parts.get(own + shift, self.ring.zero) - known) / other.parts[shift]
        return Series(self.ring, parts, degree)

    def derivative(self, variable: int, weight: int = 1) -> Series:
        parts = {own - weight: part.derivative(variable) for own, part in self.parts.items()}
        return Series(self.ring, parts, self.degree - weight)

    def shifted(self, variable: int, shift: Series, weight: int = 1) -> Series:
        """With ``shift`` added to one variable, whose weight it has at least. Not in a small characteristic.

        Taylor's formula needs the fewer products the higher the order of the shift is.
        """
        assert not 0 < self.ring.domain.characteristic <= self.degree, "Taylor's formula has factorials"
        derivatives, gain = [self], shift.order - weight
        while (last := derivatives[-1]).parts:
            derivative = last.jet(last.degree - gain).derivative(variable, weight)
            parts = {own: part / len(derivatives) for own, part in derivative.parts.items()}
            derivatives.append(Series(self.ring, parts, derivative.degree))
        result = derivatives.pop()
        for derivative in reversed(derivatives):
            result = result.times(shift, derivative.degree) + derivative
        return result


def sum_of_products(
    pairs: Iterable[tuple[Series, Series]], ring: PolynomialRing, degree: int, keeps: Keeps = None
) -> Series:
    """Σ left·right up to ``degree``, to which the caller knows the factors to determine it."""
    factors, degrees = [], set[int]()
    for left, right in pairs:
        if left.parts and right.parts:
            spend(3 * len(left.parts) * len(right.parts) + left.term_count * right.term_count / 50)
            factors.append((left.parts, right.parts))
            degrees |= {i + j for i in watched(left.parts) for j in right.parts if i + j <= degree}
    wanted = sorted(filter(keeps, degrees) if keeps else degrees)
    return Series(ring, {own: product_part(factors, own, ring) for own in wanted}, degree)


class Powers(MonomialValues[Series]):
    """The products of powers of some series, each computed once."""

    def __init__(
        self, ring: PolynomialRing, values: Sequence[Polynomial], weights: Sequence[int], degree: int
    ) -> None:
        self._ring = ring
        series = [Series.of(value, degree, weights) for value in values]
        super().__init__(series, Series(ring, {0: ring.one}, degree), mul)
        self.series, self.orders = series, [value.order for value in series]

    def combination(self, coefficients: Mapping[Exponents, Polynomial], degree: int) -> Series:
        """Σ coefficient·product, for coefficients of weight 0."""
        pairs = [({0: coefficient}, self[exponents].parts) for exponents, coefficient in coefficients.items()]
        degrees = sorted({own for _, parts in pairs for own in parts if own <= degree})
        return Series(self._ring, {own: product_part(pairs, own, self._ring) for own in degrees}, degree)


def truncated_product(
    left: Polynomial, right: Polynomial, degree: int, weights: Sequence[int] | None = None
) -> Polynomial:
    """The ``degree``-jet of left·right."""
    if not left or not right or left.degree(weights) + right.degree(weights) <= degree:
        return left * right
    return (Series.of(left, degree, weights) * Series.of(right, degree, weights)).polynomial()


def shifted(
    f: Polynomial, variable: int, shift: Polynomial, degree: int, weights: Sequence[int]
) -> Polynomial:
    """``Series.shifted`` for the weighted jet of a polynomial."""
    if not shift:
        return f
    series, step = (Series.of(own, degree, weights) for own in (f, shift))
    return series.shifted(variable, step, weights[variable]).polynomial()


def compose(
    outer: Polynomial, values: Sequence[Polynomial], degree: int, weights: Sequence[int] | None = None
) -> Polynomial:
    """The jet of ``outer`` at ``values``, one for each of its variables, without the terms above ``degree``.

    The values lie in one ring with the coefficients of ``outer``; ``weights`` grade that ring.

    >>> from bridge import Ring
    >>> R = Ring("x, y", order="ds")
    >>> compose(R("x*y + y^5"), [R("x + y^2"), R("y + x^2")], 3)
    x*y + x^3 + y^3
    """
    return substituted(outer, [Series.of(value, degree, weights) for value in values], degree).polynomial()


def substituted(outer: Polynomial, values: Sequence[Series], degree: int, keeps: Keeps = None) -> Series:
    """The same for series, by Horner's scheme."""
    ring = values[0].ring

    def horner(terms: Mapping[Exponents, Coefficient], values: Sequence[Series], degree: int) -> Series:
        if not values:
            return Series(ring, {0: ring.scalar(terms[()])}, degree)
        first, order = values[0], values[0].order
        by_power: dict[int, dict[Exponents, Coefficient]] = {}
        for exponents, coefficient in terms.items():
            if exponents[0] * order <= degree:
                by_power.setdefault(exponents[0], {})[exponents[1:]] = coefficient
        result = Series(ring, {}, degree)
        for power in range(max(by_power, default=-1), -1, -1):
            # What is still to be multiplied by first^power is needed to a lower degree only.
            needed = degree - power * order
            result = sum_of_products([(result, first)], ring, needed, keeps)
            if power in by_power:
                result += horner(by_power[power], values[1:], needed)
        return result

    return horner(outer._term_map(), values, degree)


# More than the degree of any term that can be written down.
_PARAMETER_WEIGHT = 2**60


@dataclass(frozen=True)
class Bigrading:
    """Series up to a ``degree`` in the first variables, which have the ``weights``, and an ``order`` in the others.

    Those others, the parameters, get so high a weight that one weighted degree tells both.
    """

    ring: PolynomialRing
    weights: tuple[int, ...]
    order: int
    degree: int

    @staticmethod
    def grade(weighted: int) -> tuple[int, int]:
        """The order and the degree of a part."""
        return divmod(weighted, _PARAMETER_WEIGHT)

    @property
    def _top(self) -> int:
        return self.order * _PARAMETER_WEIGHT + self.degree

    def _keeps(self, weighted: int) -> bool:
        return weighted % _PARAMETER_WEIGHT <= self.degree

    def of(self, polynomial: Polynomial) -> Series:
        heavy = (_PARAMETER_WEIGHT,) * (len(self.ring.variables) - len(self.weights))
        parts = polynomial.homogeneous_parts(self.weights + heavy)
        return Series(self.ring, {own: part for own, part in parts.items() if self._keeps(own)}, self._top)

    def dot(self, left: Iterable[Series], right: Iterable[Series]) -> Series:
        return sum_of_products(zip(left, right, strict=True), self.ring, self._top, self._keeps)

    def substitute(self, outer: Polynomial, values: Sequence[Series]) -> Series:
        # Each factor without a constant term raises the order or the degree.
        jet = outer.jet(self.order + self.degree, [int(0 not in value.parts) for value in values])
        return substituted(jet, values, self._top, self._keeps)
