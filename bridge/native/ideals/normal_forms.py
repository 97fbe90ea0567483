"""Buchberger's and Mora's normal forms, and the cut at the highest corner.

Numbers refer to section 1 of Grassmann, Greuel, Pfister and others, "Standard bases, syzygies and their
implementation in Singular".
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from heapq import heapify, heappop, heappush
from math import inf
from operator import mul

from bridge.algebra.bases.staircase import Staircase
from bridge.algebra.fields.domain import Coefficient
from bridge.native.ideals.packing import MonomialPacking, Terms, local_weights
from bridge.runtime import checkpoint
from bridge.runtime.work import cost, is_metered, spend


@dataclass
class Draft:
    """A vector under reduction.

    ``sugar`` is the degree that it would have if all were homogenised. ``divisors`` are the coefficients
    that were divided by. ``origin`` is a basis vector that stands for it as it began, or is empty.
    ``earlier`` are the forms of it that Mora's normal form has kept as reducers.
    """

    terms: Terms
    origin: Terms = field(default_factory=dict)
    sugar: int = 0
    divisors: list[Coefficient] = field(default_factory=list)
    earlier: list[MonicReducer] = field(default_factory=list)
    _steps: list[tuple[Coefficient, int, MonicReducer]] = field(default_factory=list)

    def copy(self) -> Draft:
        return Draft(dict(self.terms), dict(self.trace()), self.sugar, self.divisors[:], self.earlier[:])

    def trace(self) -> Terms:
        """The origin after the same operations as the vector. Most vectors reduce to 0, and never ask."""
        for factor, shift, reducer in self._steps:
            spend(len(reducer.trace) * cost(factor))
            _subtract(self.origin, factor, shift, reducer.trace)
        self._steps.clear()
        return self.origin

    def subtract(
        self, factor: Coefficient, shift: int, reducer: MonicReducer, packing: MonomialPacking
    ) -> None:
        """Subtract the reducer, times a coefficient and a monomial."""
        _subtract(self.terms, factor, shift, [(reducer.lead, reducer.coefficient), *reducer.tail])
        self.record(factor, shift, reducer, packing)

    def record(
        self, factor: Coefficient, shift: int, reducer: MonicReducer, packing: MonomialPacking
    ) -> None:
        if is_metered():
            spend(len(self.terms) / 5 + (4 + len(reducer.tail)) * cost(factor))
        else:
            checkpoint()
        if reducer.trace:
            self._steps.append((factor, shift, reducer))
        if (sugar := reducer.sugar + (shift & packing.degree_mask)) > self.sugar:
            self.sugar = packing.guarded(sugar)


def _subtract(
    terms: Terms, factor: Coefficient, shift: int, other: Iterable[tuple[int, Coefficient]]
) -> None:
    for monomial, value in other:
        monomial += shift
        if monomial not in terms:
            terms[monomial] = -(factor * value)
        elif difference := terms[monomial] - factor * value:
            terms[monomial] = difference
        else:
            del terms[monomial]


class MonicReducer:
    """A nonzero vector, ready to reduce others: monic over a field."""

    __slots__ = ("coefficient", "divisor", "ecart", "lead", "position", "sugar", "tail", "trace")

    def __init__(self, draft: Draft, packing: MonomialPacking) -> None:
        lead = self.lead = max(draft.terms)
        self.position, self.divisor = packing.unpack(lead), lead & packing.keyless
        self.coefficient = draft.terms[lead]
        self.tail = [term for term in draft.terms.items() if term[0] != lead]
        self.trace = list(draft.trace().items())
        if packing.ring.domain.is_field and self.coefficient != 1:
            draft.divisors.append(self.coefficient)
            scale = self.coefficient**-1
            self.coefficient *= scale
            self.tail = [(monomial, value * scale) for monomial, value in self.tail]
            self.trace = [(monomial, value * scale) for monomial, value in self.trace]
        degree = packing.degree(draft.terms)
        self.ecart = degree - (lead & packing.degree_mask)  # Remark 1.10: the power of t in L(f^h)
        self.sugar = max(draft.sugar, degree)

    def terms(self) -> Terms:
        return {self.lead: self.coefficient, **dict(self.tail)}

    def cost(self) -> tuple[int, int]:
        return self.ecart, len(self.tail)


@dataclass(frozen=True)
class Cut:
    """Monomials that may be dropped: those below ``floor``, and those of local degree ``bound`` or more."""

    floor: int | float
    bound: int

    @staticmethod
    def at_highest_corner(staircase: Staircase, packing: MonomialPacking) -> Cut:
        """Monomials that reduce to zero by any vectors with this finite staircase.

        Reduction only lowers a monomial, so nothing is left of one below the highest corner. That leaves
        finitely many in a local degree ordering with the component last. In any other, the local degree is
        bounded too: a variable below 1 moves each monomial of the complement to smaller ones.
        """
        ordering = packing.ring.ordering
        corner = staircase.highest_corner(ordering)
        if corner is None:
            return Cut(float("inf"), 0)
        weights = local_weights(ordering)
        if ordering.is_local and ordering.degree_weights:
            # Beyond its top degree, a component reduces into the later ones.
            bound = sum(degree + max(weights) for degree in staircase.top_degrees(weights))
        else:
            bound = int(staircase.codimension)
        packing.guarded(sum(map(mul, packing.weights, corner[1])) >> 1)
        return Cut(packing.pack(corner), bound)

    def kept(
        self, terms: Iterable[tuple[int, Coefficient]], shift: int, packing: MonomialPacking
    ) -> list[tuple[int, Coefficient]]:
        """The terms that stay once they are multiplied by the monomial ``shift``."""
        mask = packing.local_degree_mask
        floor = self.floor - shift if isinstance(self.floor, int) else self.floor
        room = packing.local_degree_field(self.bound) - (shift & mask)
        return [term for term in terms if term[0] >= floor and term[0] & mask < room]


Permission = Callable[[int, MonicReducer], bool]


def buchberger(
    h: Draft,
    reducers: Sequence[MonicReducer],
    packing: MonomialPacking,
    cut: Cut | None = None,
    permitted: Permission | None = None,
) -> Draft:
    """NFBuchberger (Example 1.6), applied to every monomial (Remark 1.12), with the first reducer that fits.

    It ends for a well-ordering, under a ``cut``, or if ``permitted(monomial, reducer)`` holds for finitely
    many monomials only. Over ZZ a coefficient is reduced to its least non-negative residue.
    """
    obstruction, over_field = packing.obstruction, packing.ring.domain.is_field
    # Divisibility needs no key, and Python is quicker on short numbers that stay positive.
    keyless, borrow = packing.keyless, packing.keyless + 1
    terms = h.terms.items() if cut is None else cut.kept(h.terms.items(), 0, packing)
    # Each coefficient is in a list of its own, so that adding to it hashes the long monomial only once.
    pending = {monomial: [value] for monomial, value in terms}
    h.terms = {}
    largest_first = [-monomial for monomial in pending]
    heapify(largest_first)
    while largest_first:
        monomial = -heappop(largest_first)
        (factor,) = pending.pop(monomial)
        if not factor:
            continue
        multiple = monomial & keyless | borrow
        for reducer in reducers:
            if not (multiple - reducer.divisor) & obstruction and (
                not permitted or permitted(monomial, reducer)
            ):
                break
        else:
            h.terms[monomial] = factor
            continue
        if not over_field:
            factor, residue = divmod(factor, reducer.coefficient)
            if residue:
                h.terms[monomial] = residue
            if not factor:
                continue
        shift = monomial - reducer.lead
        h.record(factor, shift, reducer, packing)
        factor = -factor
        for product, value in reducer.tail if cut is None else cut.kept(reducer.tail, shift, packing):
            product += shift
            if (present := pending.get(product)) is None:
                pending[product] = [factor * value]
                heappush(largest_first, -product)
            else:
                present[0] += factor * value
    return h


def mora(
    h: Draft, reducers: Sequence[MonicReducer], packing: MonomialPacking, most_sugar: float = inf
) -> Draft:
    """NFMora (Proposition 1.9), in the language of the ecart (Remark 1.10). It ends for any ordering.

    The paper's α, the power of t that h needs, is ecart(f) − ecart(h). Only the leading term is reduced.
    It breaks off once h has more sugar than ``most_sugar``, and can go on from there.
    """
    obstruction, over_field = packing.obstruction, packing.ring.domain.is_field
    allowed = [*reducers, *h.earlier]  # the paper's T
    while h.terms and h.sugar <= most_sugar:
        lead = max(h.terms)
        coefficient = h.terms[lead]
        fitting = (
            f
            for f in allowed
            if not (lead - f.lead) & obstruction and (over_field or coefficient % f.coefficient == 0)
        )
        f = min(fitting, key=MonicReducer.cost, default=None)
        if f is None:
            break
        if f.ecart > packing.degree(h.terms) - (lead & packing.degree_mask):
            h.earlier.append(MonicReducer(h, packing))
            allowed.append(h.earlier[-1])
        h.subtract(coefficient if over_field else coefficient // f.coefficient, lead - f.lead, f, packing)
    return h
