"""The bifurcation sets of a family of functions G(x, v), in its own parameters.

The functions on the critical set are a free module over the series in v, whose rank is the Milnor number μ. The
determinant of multiplication by G is the product of the critical values near the origin. That of the Hessian is the
caustic. That of 1, G, …, G^(μ−1) is the caustic times the Maxwell set: by Vandermonde, its square is the product of the
squared differences of the critical values over the discriminant of the algebra, which is the caustic again.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import partial
from itertools import combinations, count
from math import prod
from operator import mul
from typing import Any, NamedTuple

import flint

from bridge.algebra.bases.free_quotient import FreeQuotient
from bridge.algebra.factoring import primitive
from bridge.algebra.linear.matrices import row_space
from bridge.algebra.linear.minors import determinant
from bridge.algebra.linear.series_matrices import SeriesMatrix, powers_of, series_determinant
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.real.branches import HalfBranch
from bridge.algebra.real.numbers import Ball, enclosure, precisely, value_at
from bridge.algebra.real.roots import approximate_roots, dense
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.series import Series
from bridge.algebra.validity import assume, assume_defined, assume_nonzero
from bridge.algebra.vector import Vector
from bridge.errors import Undecided
from bridge.families.task import Deformation
from bridge.families.transversality import NormalSpace, centred
from bridge.runtime.work import Meter

CAUSTIC, MAXWELL_SET, ZERO_LEVEL = "caustic", "Maxwell set", "zero level"

_WORK_TO_SHARPEN = 3e6
_MOST_DOUBLINGS = 3


def _stays_polynomial(family: Vector, size: int) -> bool:
    """Whether the germ is quasi-homogeneous in its ``size`` variables, and all that is added has less weight.

    Each power of v then lowers the weight, so the series are polynomials, and all solutions tend to the origin.
    """
    rank = len(family)
    # The unknowns are the weights, and the degrees of the components; that of the last is 1.
    terms = [(key, [*key[:size], *(-int(i == j) for j in range(rank))]) for i, key in family.to_dict()]
    own = [row for key, row in terms if any(key) and not any(key[size:])]
    last = size + rank - 1
    tails = row_space(map(flint.fmpq, row) for row in own).reduced_tails()
    values = [flint.fmpq(1, 2)] * last + [
        flint.fmpq(1)
    ]  # a free weight belongs to a quadratic term such as x·y
    for pivot, tail in tails.items():
        values[pivot] = -sum((c * values[j] for j, c in tail.items()), flint.fmpq(0))
    return min(values) > 0 and all(sum(map(mul, values, row)) < 0 for key, row in terms if any(key[size:]))


class FamilyJets:
    """A family, perhaps with numbers for some of its names, whose parameters follow ``size`` variables."""

    def __init__(
        self,
        family: Deformation,
        size: int,
        values: Mapping[str, object] | None = None,
        ring: PolynomialRing | None = None,
    ) -> None:
        self._family, self.size, self.ring = family, size, ring or family.ring
        self._values = values or {}
        whole = family.components
        self.whole = self._special(Vector(whole)) if all(isinstance(f, Polynomial) for f in whole) else None
        self.is_exact = self.whole is not None and _stays_polynomial(self.whole, size)

    def _special(self, vector: Vector) -> Vector:
        return Vector(entry.substitute(self._values, self.ring) for entry in vector)

    def __call__(self, order: int, degree: int) -> Vector:
        if self.whole is not None:
            return self.whole
        return self._special(self._family._jet(order, degree, (1,) * self.size))


class Varieties(NamedTuple):
    """Equations with their bounds, from the terms of a family up to ``order`` in its parameters."""

    equations: list[tuple[Polynomial, int | None]]
    order: int


def ever_sharper(
    expand: Callable[[int | None], list[Series]], is_exact: bool, order: int, refusal: str
) -> Iterator[Varieties]:
    """Where it can, the first holds ``order`` degrees after the lowest of each equation.

    ``expand`` gives the series up to an order, or whole for ``None``; or none, if it knows no term of a divisor.
    """
    pending, order = True, max(order, 1)
    for reached, found in [(0, expand(None))] if is_exact else _doubled(expand, order):
        if found and all(_reaches(own, order) for own in found):
            pending = False
            yield Varieties([_equation(own, is_exact) for own in found], reached)
    if not found:
        raise Undecided(refusal)
    if pending:
        yield Varieties([_equation(own, is_exact) for own in found], reached)


def _doubled(expand: Callable[[int], list[Series]], order: int) -> Iterator[tuple[int, list[Series]]]:
    """At the order, and at ever higher ones for as long as that is little work."""
    yield order, expand(order)
    for doublings in range(1, _MOST_DOUBLINGS + 1):
        found = None
        with Meter(_WORK_TO_SHARPEN):
            found = expand(order << doublings)
        if found is None:
            return
        yield order << doublings, found


def _reaches(series: Series, order: int) -> bool:
    """Whether it is exact or a unit, or so many degrees are known from its lowest on."""
    return bool(series.parts) and (0 in series.parts or series.degree >= series.order + order - 1)


def _equation(series: Series, is_exact: bool) -> tuple[Polynomial, int | None]:
    """With coprime whole coefficients if it is exact; else monic, with the degree below which it is right."""
    polynomial = series.polynomial()
    assume_defined(polynomial)
    assume_nonzero(polynomial.leading_coefficient if polynomial else 1)
    if polynomial.constant_term:
        return series.ring.one, None
    return (primitive(polynomial), None) if is_exact else (polynomial.monic(), series.degree + 1)


class CriticalSet:
    """The critical points of a family of functions that tend to the origin with the parameters."""

    def __init__(self, jets: FamilyJets) -> None:
        self.jets, size = jets, jets.size
        self.algebra = FreeQuotient(
            lambda order, degree: [jets(order, degree + 1).derivative(i) for i in range(size)], size
        )
        if jets.ring.constants:
            ring = jets.ring.derive(jets.ring.variables[:size])
            at_zero = dict.fromkeys(jets.ring.variables[size:], 0)
            germ = jets(0, self.algebra.corner + 1)[0].substitute(at_zero, ring)
            assume(NormalSpace.of_orbit(centred([germ]).orbit("R")).basis.conditions)

    def matrix(self, name: str, highest: int | None) -> SeriesMatrix:
        """That of the Hessian for the caustic, else that of the function."""
        (function,), size = self.jets(highest or 0, self.algebra.margin(highest) + 2), self.jets.size
        if name == CAUSTIC:
            function = determinant(
                [[function.derivative(i).derivative(j) for j in range(size)] for i in range(size)]
            )
        elif name == MAXWELL_SET:
            function -= function.substitute(dict.fromkeys(function.ring.variables[:size], 0))
        return self.algebra.multiplication(function, highest)

    def _series(self, name: str, highest: int | None) -> list[Series]:
        if name != MAXWELL_SET:
            return [series_determinant(self.matrix(name, highest))]
        caustic = series_determinant(self.matrix(CAUSTIC, highest))
        if not caustic.parts:
            return []
        return [series_determinant(powers_of(self.matrix(name, highest))) / caustic]

    def expansions(self, name: str, order: int) -> Iterator[tuple[Polynomial, int | None]]:
        """The equation with its bound, ``ever_sharper``."""
        if not self.algebra.basis:
            yield self.algebra.parameter_ring.one, None
            return
        refusal = "a critical point seems degenerate for all parameters, which hides the Maxwell set"
        for varieties in ever_sharper(partial(self._series, name), self.jets.is_exact, order, refusal):
            yield from varieties.equations

    def happens_at_real_points(self, name: str, order: int) -> Callable[[HalfBranch], bool]:
        """A test of a half-branch of the equation, which also vanishes where conjugate critical points do the same.

        Each measure is a product over real critical points, and is taken at two distances from the half-branch.
        """
        highest = None if self.jets.is_exact else order
        ring, size = self.jets.ring, self.jets.size
        form = sum((x * (7 * i + 10) / (3 * i + 11) for i, x in zip(count(), ring.gens[:size])), ring.zero)
        (function,) = self.jets(order, self.algebra.margin(order))
        places = self.algebra.multiplication(form, highest)
        values = self.algebra.multiplication(
            function if name == MAXWELL_SET else function * (1 + form), highest
        )

        def measures(point: tuple[Ball, Ball]) -> list[Ball]:
            at_places, at_values = (_characteristic(matrix, point) for matrix in (places, values))
            real = [root for root, times in approximate_roots(at_values) for _ in range(times)]
            if name == MAXWELL_SET:
                return [prod(abs(a - b) for a, b in combinations(real, 2) if not a.overlaps(b))]
            meeting = _size([at_places(turn) for turn, _ in approximate_roots(at_places.derivative())])
            return [meeting] if name == CAUSTIC else [meeting, _size(real)]

        def test(branch: HalfBranch) -> bool:
            if name != MAXWELL_SET and branch.curves[0][1] % 2:
                return True  # conjugate points count twice
            step = Fraction(min(branch.error - branch.apart, 1)) / 3
            with precisely():
                x = enclosure(Fraction(1, 2 ** int(16 / step)))
                for side in (1, -1):
                    far, near = (
                        measures(branch.at(x, side * x ** enclosure(branch.apart + k * step))) for k in (1, 2)
                    )
                    if any(16 * own < other for own, other in zip(near, far, strict=True)):
                        return True
            return False

        return test


def _size(numbers: list[Ball]) -> Ball:
    return prod(abs(own) for own in numbers if not own.contains(0))


def _characteristic(matrix: SeriesMatrix, point: tuple[Ball, Ball]) -> Any:
    numbers: Any = flint.arb_mat([[value_at(entry.polynomial(), point) for entry in row] for row in matrix])
    return dense(numbers.charpoly().coeffs())
