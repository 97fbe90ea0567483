"""Modules of series in x and small parameters v that are free over the series in v.

The functions on the critical set of a family are such a module, and so are those on the graph of a finite map. The
cofactors of a standard basis at v = 0 make one of the whole module, with the same leading terms. So one division writes
an element as a basis times series in v. If v weighs enough, no step lowers the weight, so a jet gives those series up
to an order.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache

from bridge.algebra.bases.series_division import SeriesDivision
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.linear.series_matrices import SeriesMatrix
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.series import Series
from bridge.algebra.vector import Position, Vector
from bridge.errors import InputError
from bridge.runtime.work import spend

_NO_LIMIT = 10**9
# With this weight for v, the division goes order by order. Its forms stay small, and none passes the highest order.
_ORDER = 10 * _NO_LIMIT
_HIGHEST_CORNER = 200


def coefficients_on(
    basis: Sequence[Position], form: Iterable[Polynomial], ring: PolynomialRing
) -> list[Polynomial]:
    """Those of a normal form. The basis is in the first variables, and ``ring`` has the others."""
    size = len(basis[0][1]) if basis else 0
    terms: dict[Position, dict[Exponents, Coefficient]] = {position: {} for position in basis}
    for i, entry in enumerate(form):
        for exponents, coefficient in entry.to_dict().items():
            terms[i, exponents[:size]][exponents[size:]] = coefficient
    return [ring.from_terms(terms[position]) for position in basis]


class FreeQuotient:
    """The vectors of series modulo some relations, whose syzygies at v = 0 must all extend to small v.

    ``relations(order, degree)`` gives them up to an order in v and a degree in the ``size`` variables x. At v = 0 they
    give all monomials of the degree ``corner``, which is raised until they do. A ``parameter_ring`` renames v.
    """

    def __init__(
        self,
        relations: Callable[[int, int], Sequence[Vector]],
        size: int,
        corner: int = 1,
        parameter_ring: PolynomialRing | None = None,
    ) -> None:
        self._relations, self._size = relations, size
        self.ring = ring = (given := relations(0, corner))[0].ring
        self.parameter_ring = parameter_ring or ring.derive(ring.variables[size:])
        self._in_x = (1,) * size + (0,) * (len(ring.variables) - size)
        self._in_v = [1 - weight for weight in self._in_x]
        while True:
            self._at_zero = SeriesDivision([own.jet(0, self._in_v) for own in given], self._in_x, corner)
            monomials = self._at_zero.standard_monomials(corner)
            self._top = monomials[-1][0] if monomials else -1
            if self._top < corner:
                break
            if corner > _HIGHEST_CORNER // size:
                raise InputError("the singularity is not isolated, or its codimension is too high")
            corner += 1 + corner // 3
            given = relations(0, corner)
        self.corner = corner
        self.positions = [(i, exponents[:size]) for _, (i, exponents) in monomials]
        """The monomials of the basis, the lowest first."""
        self.basis = [Vector.monomial(ring, position, len(given[0])) for _, position in monomials]
        self._weight = cache(self._least_weight)

    def _jets(self, order: int, degree: int) -> list[Vector]:
        degree = max(degree, self.corner)
        return [own.jet(degree + order) for own in self._relations(order, degree)]

    def _least_weight(self, highest: int) -> int:
        """That of v at which no term up to this order undercuts a leading term."""
        weights = [1]
        for i, relation in enumerate(self._jets(min(highest, self.corner), self.corner)):
            shortfall = self._at_zero.shortfall(i)
            for entry in relation:
                parts = entry.homogeneous_parts(self._in_v).items()
                weights += [
                    -((part.order(self._in_x) - shortfall) // order) for order, part in parts if order
                ]
        return max(weights)

    def margin(self, orders: int | None) -> int:
        """The degree in x that matters with so many orders in v still to come."""
        return _NO_LIMIT if orders is None else self._top + orders * self._weight(orders)

    def coordinates(self, vectors: Iterable[Vector], highest: int | None) -> SeriesMatrix:
        """A row for each vector, up to the order ``highest`` in v, or exactly if the family stays polynomial.

        An exact polynomial is a series too: with v of weight 0, it has a part of degree 0 only.
        """
        order, degree = _NO_LIMIT if highest is None else highest, self.margin(highest)
        weight, ring, rows = self._weight(order), self.parameter_ring, []
        weights = [own or _ORDER for own in self._in_x]
        division = self._at_zero.deformed(self._jets(order, degree), weights)

        def matters(own: int) -> bool:
            in_v, in_x = divmod(own, _ORDER)
            return in_v <= order and in_x + in_v * weight <= degree

        top = order * _ORDER + degree
        for vector in vectors:
            series = [Series.of(entry, top, weights) for entry in vector.jet(degree + order)]
            rest = division.remainder(series, top, matters)
            spend(10 * sum(part.term_count for entry in rest for part in entry.parts.values()))
            row = coefficients_on(self.positions, (entry.polynomial() for entry in rest), ring)
            rows.append([Series(ring, {0: f}, 0) if highest is None else Series.of(f, highest) for f in row])
        return rows

    def multiplication(self, factor: Polynomial, highest: int | None) -> SeriesMatrix:
        return self.coordinates((vector * factor for vector in self.basis), highest)
