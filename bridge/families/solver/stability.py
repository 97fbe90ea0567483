"""The infinitesimal stability equation (7.1 and 7.11 of Broer, Hoveijn, Lunter and Vegter).

    g = Σ a_i·m_i + Σ b_j(algebra of f_j)·f_j + Σ μ_k·t_k

Division by the module takes care of nearly all monomials. What it leaves is linear algebra in the quotient,
which is small: for a function, its dimension is the Milnor number.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from operator import mul
from typing import NamedTuple

from bridge.algebra.bases.series_division import SeriesDivision, SeriesVector
from bridge.algebra.bases.tangent import TangentData
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.linear.echelon import Echelon, Row
from bridge.algebra.monomials import MonomialValues, monomials_below
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.series import Powers, Series
from bridge.algebra.validity import assume_nonzero, recording
from bridge.algebra.vector import Vector
from bridge.errors import VerificationError
from bridge.runtime import report_progress

AlgebraElement = dict[Exponents, Polynomial]
"""A polynomial in the generators of an algebra, by exponents. Its coefficients hold parameters only."""


class Solution(NamedTuple):
    """The a_i, the b_j and the μ_k of the equation. They hold the parameters that g does."""

    module: list[Series]
    generators: list[AlgebraElement]
    directions: list[Polynomial]


class Generator(NamedTuple):
    """An f_j, with the powers of its algebra as it acts on each component."""

    vector: Vector
    powers: Sequence[Powers]

    @staticmethod
    def all_of(data: TangentData, weights: Sequence[int], degree: int) -> list[Generator]:
        found: list[Generator] = []
        for summand in data.summands:
            algebras, places = summand.blocks(data.rank)
            powers = [Powers(data.ring, algebra, weights, degree) for algebra in algebras]
            found += (Generator(vector, [powers[i] for i in places]) for vector in summand.generators)
        return found

    @property
    def orders(self) -> list[int]:
        """By how much each generator of the algebra raises the degree, at least."""
        return list(map(min, zip(*(own.orders for own in self.powers), strict=True)))


class _Unknown(NamedTuple):
    """The coefficient of a generator times a product of powers; or, without those, of a direction."""

    position: int
    powers: Exponents | None


class StabilityEquation:
    """Solves the equation, for ``directions`` that complement the tangent space.

    The linear algebra covers the quotient up to ``degree``. If that is all of it, ``solve`` may go further.
    ``height`` grades the products with the generator at a position; the solution keeps as high as it can.
    """

    def __init__(
        self,
        division: SeriesDivision,
        generators: Sequence[Generator],
        directions: Sequence[Vector],
        degree: int,
        height: Callable[[int, Exponents], int] = lambda _, powers: sum(powers),
    ) -> None:
        self._division, self._generators, self._directions = division, generators, directions
        self._ring, self._height = division.ring, height
        monomials = division.standard_monomials(degree)
        self._columns = {position: i for i, (_, position) in enumerate(monomials)}
        self._top = monomials[-1][0] if monomials else -1
        self._orders: dict[_Unknown, int] = {}
        self._span: Echelon[_Unknown] = Echelon()
        # Ranks can only fall, so the same unknowns are chosen wherever their one determinant does not vanish.
        with recording(self._ring, watch="nothing"):
            for unknown, remainder in self._remainders():
                (row,) = self._rows(remainder).values()
                self._span.add(row, unknown)
                self._orders[unknown] = monomials[min(row)][0]
                report_progress("stability equation", len(self._span), len(monomials))
            assume_nonzero(self._span.minor if self._ring.constants else 1)

    def _remainders(self) -> Iterator[tuple[_Unknown, SeriesVector]]:
        """What each unknown contributes modulo the module, high powers first.

        An unknown is used only if those before it cannot replace it. So terms of high degree get a solution
        of high degree, and the solution does not depend on where the series are cut off.
        """

        def remainder(vector: SeriesVector) -> SeriesVector:
            return self._division.remainder(vector, self._top)

        def product(vector: SeriesVector, factors: SeriesVector) -> SeriesVector:
            return remainder(list(map(mul, vector, factors))) if _nonzero(vector) else vector

        found: dict[_Unknown, SeriesVector] = {}
        for i, generator in enumerate(self._generators):
            algebra = list(zip(*(own.series for own in generator.powers), strict=True))
            products = MonomialValues(algebra, remainder(self._series(generator.vector, self._top)), product)
            for powers in monomials_below(generator.orders, self._top + 1):
                if _nonzero(products[powers]):
                    found[_Unknown(i, powers)] = products[powers]
        yield from sorted(found.items(), key=lambda item: self._preference(item[0]), reverse=True)
        for i, direction in enumerate(self._directions):
            yield _Unknown(i, None), remainder(self._series(direction, self._top))

    def _series(self, vector: Vector, degree: int) -> list[Series]:
        return [Series.of(entry, degree, self._division.weights) for entry in vector]

    def _preference(self, unknown: _Unknown) -> tuple[int, Exponents, int]:
        powers = unknown.powers or ()
        return self._height(unknown.position, powers), powers, -unknown.position

    def _rows(self, remainder: SeriesVector) -> dict[Exponents, Row]:
        """The coefficients of the standard monomials, for each monomial in the parameters."""
        size = sum(map(bool, self._division.weights))
        origin = (0,) * len(self._division.weights)
        rows: dict[Exponents, Row] = {}
        for component, entry in enumerate(remainder):
            for part in entry.parts.values():
                for exponents, coefficient in part.to_dict().items():
                    column = self._columns[component, exponents[:size] + origin[size:]]
                    rows.setdefault(origin[:size] + exponents[size:], {})[column] = coefficient
        return rows

    def solve(self, g: SeriesVector, degree: int) -> Solution:
        """A solution up to ``degree``."""
        terms: dict[_Unknown, dict[Exponents, Coefficient]] = {}
        for monomial, row in self._rows(self._division.remainder(g, min(degree, self._top))).items():
            for unknown, coefficient in self._span.solve(row)[1].items():
                if self._orders[unknown] <= degree:
                    terms.setdefault(unknown, {})[monomial] = coefficient
        directions = [self._ring.zero] * len(self._directions)
        generators: list[AlgebraElement] = [{} for _ in self._generators]
        for (position, powers), own in terms.items():
            if powers is None:
                directions[position] = self._ring.from_terms(own)
            else:
                generators[position][powers] = self._ring.from_terms(own)

        rest = list(g)
        for speed, direction in zip(directions, self._directions, strict=True):
            for i, entry in enumerate(self._series(direction, degree)):
                rest[i] -= entry.scaled(speed)
        for element, generator in zip(generators, self._generators, strict=True):
            for i, entry in enumerate(self._series(generator.vector, degree)):
                if entry.parts:
                    rest[i] -= generator.powers[i].combination(element, degree) * entry
        module, remainder = self._division.divide(rest, degree)
        if _nonzero(remainder):
            raise VerificationError("the infinitesimal stability equation was left with a remainder")
        return Solution(module, generators, directions)


def _nonzero(vector: SeriesVector) -> bool:
    return any(entry.parts for entry in vector)
