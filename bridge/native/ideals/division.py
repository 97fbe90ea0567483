"""What a standard basis is for: division, reduced normal forms, the reduced basis, and syzygies.

Theorems and algorithms are numbered as in chapter 6 of Broer, Hoveijn, Lunter and Vegter.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations

from bridge.algebra.bases.modules import Basis, WeakDivision, is_top_reducible
from bridge.algebra.flat import to_flint
from bridge.algebra.vector import Vector
from bridge.native.ideals.normal_forms import Cut, Draft, MonicReducer, Permission, buchberger, mora
from bridge.native.ideals.packing import MonomialPacking, Terms
from bridge.native.ideals.pairs import Pair, minimal_pairs


class Divider:
    """A standard basis, ready to divide vectors no larger than ``dividends``. Over ZZ it must be strong."""

    def __init__(self, basis: Basis, *dividends: Vector) -> None:
        ring = basis.ring
        self._basis = basis
        self._packing = packing = MonomialPacking(ring, basis.vectors + dividends)
        self._plain = [MonicReducer(Draft(packing.terms(vector)), packing) for vector in basis.vectors]
        self._is_global = ring.ordering.is_global
        self._cut = None
        if has_finite_cut(basis):
            self._cut = Cut.at_highest_corner(basis.staircase, packing)

    def _best_first(self, reducers: list[MonicReducer]) -> list[MonicReducer]:
        """Over ZZ the least leading coefficient that fits divides all the others."""
        if self._basis.ring.domain.is_field:
            return sorted(reducers, key=MonicReducer.cost)
        return sorted(reducers, key=lambda f: (abs(f.coefficient), f.cost()))

    def _traced(self) -> list[MonicReducer]:
        return [
            MonicReducer(self._draft(vector, i), self._packing)
            for i, vector in enumerate(self._basis.vectors)
        ]

    def _draft(self, vector: Vector, slot: int) -> Draft:
        return Draft(self._packing.terms(vector), {self._packing.unit(slot): self._basis.ring.domain.one})

    def _representation(self, h: Draft) -> WeakDivision:
        """h = unit·dividend − Σ quotients_i·basis_i, with the dividend in the last slot of the trace."""
        *negated, unit = self._packing.vector(h.trace(), len(self._plain) + 1)
        remainder = self._packing.vector(h.terms, self._basis.rank)
        return WeakDivision(unit, tuple(-entry for entry in negated), remainder)

    def divide_without_unit(self, dividend: Vector) -> WeakDivision | None:
        """Algorithm 6.14, with its reduced remainder, if it ends before the degrees have grown far.

        For a well-ordering it always ends. For another it may run through a power series.
        """
        packing = self._packing
        h = self._draft(dividend, len(self._plain))
        ceiling = packing.degree(h.terms) + 2 * max((f.ecart for f in self._plain), default=0)
        refused: list[int] = []

        def stays_low(monomial: int, reducer: MonicReducer) -> bool:
            if not refused and (monomial & packing.degree_mask) + reducer.ecart > ceiling:
                refused.append(monomial)
            return not refused

        buchberger(h, self._best_first(self._traced()), packing, None, None if self._is_global else stays_low)
        return None if refused else self._representation(h)

    def divide_with_unit(self, dividend: Vector) -> WeakDivision:
        """Mora's division, which always ends. Only the remainder's leading term is sure to be irreducible."""
        return self._representation(
            mora(self._draft(dividend, len(self._plain)), self._traced(), self._packing)
        )

    def normal_form(self, vector: Vector, degree: int | None = None) -> Vector:
        """The same residue class, with no reducible term (of at most this degree, if one is given)."""
        terms = self._reduced(Draft(self._packing.terms(vector)), degree).terms
        return self._packing.vector(terms, self._basis.rank)

    def _reduced(self, h: Draft, degree: int | None) -> Draft:
        permitted = None if degree is None or self._is_global or self._cut else self._up_to(degree)
        return buchberger(h, self._best_first(self._plain), self._packing, self._cut, permitted)

    def _up_to(self, degree: int) -> Permission:
        mask = self._packing.degree_mask
        return lambda monomial, _: monomial & mask <= degree

    def reduced_basis(self, degree: int | None = None) -> Basis:
        """The basis with each tail in normal form. The smallest go first, and then help with the others."""
        packing = self._packing
        for i in sorted(range(len(self._plain)), key=lambda i: self._plain[i].lead):
            f = self._plain[i]
            tail = self._reduced(Draft(dict(f.tail)), degree).terms
            self._plain[i] = MonicReducer(Draft({f.lead: f.coefficient, **tail}), packing)
        vectors = tuple(packing.vector(f.terms(), self._basis.rank) for f in self._plain)
        return replace(self._basis, vectors=vectors, theta=None)

    def with_polynomial_tails(self) -> Basis:
        """The basis with its tails reduced as far as no power series arises. Θ is left as it was."""
        packing, elements, has_changed = self._packing, self._plain, True
        while has_changed:
            has_changed = False
            for i, f in enumerate(elements):
                degree = packing.degree(f.terms())
                tail = self._reduced_within(dict(f.tail), degree)
                whole = self._reduced_within(dict(tail), degree + 2 * max(g.ecart for g in elements))
                if all((monomial - g.lead) & packing.obstruction for monomial in whole for g in elements):
                    tail = whole
                if packing.ring.domain.is_field and not any((m - f.lead) & packing.obstruction for m in tail):
                    tail = {}  # ÷ a unit
                if tail != dict(f.tail):
                    elements[i] = MonicReducer(Draft({f.lead: f.coefficient, **tail}), packing)
                    has_changed = True
        vectors = tuple(packing.vector(f.terms(), self._basis.rank) for f in elements)
        return replace(self._basis, vectors=vectors)

    def _reduced_within(self, terms: Terms, degree: int) -> Terms:
        """By those steps alone that bring in no term above the degree."""
        mask = self._packing.degree_mask

        def stays_low(monomial: int, reducer: MonicReducer) -> bool:
            return (monomial & mask) + reducer.ecart <= degree

        return buchberger(Draft(terms), self._best_first(self._plain), self._packing, None, stays_low).terms

    def _pairs(self, elements: list[MonicReducer]) -> Iterator[Pair]:
        """Lemmas 6.15 and 6.18: pairs whose syzygies of leading terms generate all."""
        packing = self._packing
        for i, first in enumerate(elements):
            partners = (f for f in elements[i + 1 :] if f.position[0] == first.position[0])
            pairs = [Pair.of(first, second, packing) for second in partners]
            pairs.sort(key=lambda pair: pair.lcm & packing.degree_mask)
            yield from minimal_pairs(pairs, packing) if packing.ring.domain.is_field else pairs

    def schreyer_syzygies(self, divide: Callable[[Vector], WeakDivision]) -> list[tuple[Vector, Vector]]:
        """Theorem 6.16: a standard basis of the syzygies in Schreyer's order, each with its leading term.

        In that order x^α·e_i compares as x^α·L(g_i) does, and in a tie the smaller i is the larger.
        ``divide`` gives the standard representations where the ordering is not global.
        """
        packing, elements = self._packing, self._traced()
        reducers, count = self._best_first(elements), len(elements)
        found = []
        for pair in self._pairs(elements):
            h = pair.spoly(packing)
            lead = packing.unit(elements.index(pair.first)) + pair.lcm - pair.first.lead
            if self._is_global:
                syzygy = packing.vector(buchberger(h, reducers, packing).trace(), count)
            else:
                division = divide(packing.vector(h.terms, self._basis.rank))
                syzygy = packing.vector(h.trace(), count) * division.unit - Vector(division.quotients)
            found.append((syzygy, packing.vector({lead: h.trace()[lead]}, count)))
        return found

    def is_strong_basis(self) -> bool:
        """Over ZZ: the gcd of two leading terms leads an element's multiple, and each spoly reduces to 0."""
        basis, packing = self._basis, self._packing
        for first, second in combinations(self._plain, 2):
            if first.position[0] == second.position[0]:
                term = {Pair.of(first, second, packing).lcm: first.coefficient.gcd(second.coefficient)}
                if not is_top_reducible(packing.vector(term, basis.rank), basis):
                    return False
        normal_form, reducers = buchberger if self._is_global else mora, self._best_first(self._plain)
        spolys = (pair.spoly(packing) for pair in self._pairs(self._plain))
        return not any(normal_form(h, reducers, packing).terms for h in spolys)


def has_finite_cut(basis: Basis) -> bool:
    """Whether the ordering is not global, yet all but finitely many monomials are known to reduce to zero."""
    return not basis.ring.ordering.is_global and has_monomial_complement(basis) and basis.staircase.is_finite


def has_monomial_complement(basis: Basis) -> bool:
    """Whether the monomials outside the staircase span the quotient: over ZZ, if the basis is monic."""
    return basis.ring.domain.is_field or all(abs(v.leading_coefficient) == 1 for v in basis.vectors)


def is_reduced(basis: Basis) -> bool:
    """Whether no term but the leading ones can be reduced."""
    size = len(basis.ring.variables)
    if not basis.ring.domain.is_field:
        bound = max(
            (vector.degree(basis.ring.ordering.degree_weights) for vector in basis.vectors), default=0
        )
        return Divider(basis).reduced_basis(bound).vectors == basis.vectors
    tails = {
        (component, exponents)
        for vector, lead in zip(basis.vectors, basis.leads, strict=True)
        for component, entry in enumerate(vector)
        for monomial in to_flint(entry).monoms()
        if (component, exponents := monomial[:size]) != lead
    }
    return not any(position in basis.staircase for position in tails)
