"""FLINT arithmetic in any global or local ordering, truncated if need be (chapter 6, section 6.5.3).

FLINT sorts terms lexicographically. A monomial is therefore stored by its *key*: its image under the
ordering's matrix, made nonnegative. Keys add as exponents do, so FLINT multiplies, and the leading term is
the first one stored (the last, under a local ordering). One entry of the key is the degree, so that
truncation is division by a monomial; another is the component of a vector. This second form of truncated series,
beside ``algebra.series``, exists for speed: subduction reads a leading term at every step.
``native.tangent.packing`` keeps divisibility too, but needs a bound, a local ordering and numbers for coefficients.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from operator import mul
from typing import Any, TypeAlias

from flint import fmpq_mat, fmpz_mat

from bridge.algebra import guarded
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.orderings import Exponents, Row
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.vector import Element, Vector
from bridge.native.subalgebras.symbolic import SymbolicPolynomial
from bridge.runtime import checkpoint

Raw: TypeAlias = Any
"""A polynomial or a vector as a workspace stores it."""

Place: TypeAlias = tuple[int, ...]
"""A monomial: its exponents, followed by 0 for a polynomial or by the component, from 1, for a vector."""

# From this many pairs of terms on, a truncated product is split to leave out most of what would be dropped.
# In three variables below degree 20 that is seven times as fast.
_SPLIT_PAIRS = 20_000


class Workspace:
    """Polynomials and vectors of length ``rank``, without the terms of weighted degree ``bound`` and more."""

    def __init__(self, ring: PolynomialRing, rank: int, weights: Row, bound: int | None = None) -> None:
        ordering, domain = ring.ordering, ring.domain
        self.ring, self.rank, self.weights, self.bound = ring, rank, weights, bound
        self.is_local = ordering.is_local
        sign = -1 if self.is_local else 1
        rows = _nonnegative([tuple(sign * entry for entry in row) for row in ordering.matrix])
        self._inverse, self._scale = guarded.run(10 * len(rows) ** 3, "an inverse", lambda: _inverse(rows))
        self._component_slot = 0 if ordering.position_first else len(rows)
        self._reverses_components = (ordering.components == "c") != self.is_local
        self._rows = [*rows] if weights in rows or bound is None else [*rows, weights]
        self._rows.insert(self._component_slot, (0,) * len(weights))
        self._degree_slot = 0 if bound is None else self._rows.index(weights)
        self._context = domain.flint_context(len(self._rows), "lex") if domain.has_flint_polynomials else None
        self._product = mul if self._context is None else guarded.product
        self._places: dict[Exponents, Place] = {}
        self._cutters: dict[int, Raw] = {}
        self.zero = self.from_keys({})
        self.one = self.from_keys({(0,) * len(self._rows): ring.domain.one})

    def with_rank(self, rank: int) -> Workspace:
        """A workspace for vectors of another length. It stores polynomials as this one does."""
        return Workspace(self.ring, rank, self.weights, self.bound)

    def orders_by_degree(self, vectors: bool) -> bool:
        """Whether monomials compare by degree first, so that truncation never exposes a new leading term."""
        ordering = self.ring.ordering
        first = ordering.degree_weights
        return (
            first is not None
            and [weight * first[0] for weight in self.weights] == [entry * self.weights[0] for entry in first]
            and not (vectors and self.rank > 1 and ordering.position_first)
        )

    def degree(self, place: Place) -> int:
        return sum(map(mul, self.weights, place))

    def key(self, place: Place) -> Exponents:
        key = [sum(map(mul, row, place)) for row in self._rows]
        key[self._component_slot] = self._turned(place[-1])
        return tuple(key)

    def _turned(self, component: int) -> int:
        return self.rank + 1 - component if component and self._reverses_components else component

    def _place(self, key: Exponents) -> Place:
        place = self._places.get(key)
        if place is None:
            entries = list(map(int, key))
            component = self._turned(entries.pop(self._component_slot))
            exponents = (sum(map(mul, row, entries)) // self._scale for row in self._inverse)
            place = self._places[key] = (*exponents, component)
        return place

    def from_keys(self, terms: Mapping[Exponents, Coefficient]) -> Raw:
        return SymbolicPolynomial(terms) if self._context is None else self._context.from_dict(terms)

    def monomial(self, place: Place) -> Raw:
        return self.cut(self.from_keys({self.key(place): self.ring.domain.one}), self.bound)

    def encode(self, element: Element) -> Raw:
        entries = enumerate(element, 1) if isinstance(element, Vector) else [(0, element)]
        terms = {
            self.key((*exponents, component)): coefficient
            for component, entry in entries
            for exponents, coefficient in entry.to_dict().items()
        }
        return self.cut(self.from_keys(terms), self.bound)

    def decode(self, raw: Raw) -> Element:
        return self.vector(raw) if len(raw) and self.place(raw)[-1] else self.polynomial(raw)

    def polynomial(self, raw: Raw) -> Polynomial:
        return self.ring.from_terms({self._place(key)[:-1]: value for key, value in raw.to_dict().items()})

    def vector(self, raw: Raw) -> Vector:
        places = ((self._place(key), value) for key, value in raw.to_dict().items())
        terms = {(place[-1] - 1, place[:-1]): value for place, value in places}
        return self.ring.vector_from_terms(terms, self.rank)

    def place(self, raw: Raw, index: int = 0) -> Place:
        """The monomial of a term; terms are counted from the leading one."""
        return self._place(raw.monomial(len(raw) - 1 - index if self.is_local else index))

    def coefficient(self, raw: Raw, index: int = 0) -> Coefficient:
        return self.ring.domain.from_flint(raw.coefficient(len(raw) - 1 - index if self.is_local else index))

    def cut(self, raw: Raw, bound: int | None) -> Raw:
        """The terms of degree below ``bound``."""
        if bound is None or not len(raw) or self.top_degree(raw) < bound:
            return raw
        if bound not in self._cutters:
            key = tuple(max(bound, 0) * (slot == self._degree_slot) for slot in range(len(self._rows)))
            self._cutters[bound] = self.from_keys({key: self.ring.domain.one})
        return raw % self._cutters[bound]

    def order(self, raw: Raw) -> int:
        """The smallest degree of a term of a nonzero element."""
        return min(self.degree(self.place(raw, index)) for index in range(len(raw)))

    def top_degree(self, raw: Raw) -> int:
        """The largest degree of a term of a nonzero element of a truncated workspace."""
        largest = raw.degrees() if self._degree_slot else raw.monomial(0)  # the first entry sorts the terms
        return int(largest[self._degree_slot])

    def times(self, left: Raw, right: Raw) -> Raw:
        return (
            self._product(left, right) if self.bound is None else self._times_below(left, right, self.bound)
        )

    def _times_below(self, left: Raw, right: Raw, bound: int) -> Raw:
        if len(left) * len(right) < _SPLIT_PAIRS or len(self.weights) == 1:
            return self.cut(self._product(left, right), bound)
        # Each band of degrees of one factor meets only as much of the other as stays below the bound.
        product = self.zero
        step = max(1, bound // 6)
        for start in range(min(bound, self.top_degree(left)) // step * step, -1, -step):
            lower = self.cut(left, start)
            product = product + self._product(left + lower * -1, self.cut(right, bound - start))
            left = lower
        return self.cut(product, bound)


def _inverse(rows: Sequence[Row]) -> tuple[list[list[int]], int]:
    inverse, scale = fmpq_mat(fmpz_mat(rows)).inv().numer_denom()
    return [list(map(int, row)) for row in inverse.tolist()], int(scale)


def _nonnegative(rows: Sequence[Row]) -> list[Row]:
    """The same global ordering by a matrix without negative entries: earlier rows are added to later ones."""
    result: list[Row] = []
    for row in rows:
        checkpoint()
        for earlier in result if min(row) < 0 else ():
            pairs = list(zip(row, earlier, strict=True))
            multiple = max((-(own // other) for own, other in pairs if own < 0 < other), default=0)
            row = tuple(own + multiple * other for own, other in pairs)
        result.append(row)
    return result
