"""Buchberger's loop for subalgebras (Miller's Algorithm 3.1), their ideals (4.1) and modules (Theorem 6.25).

The criterion is the same each time: the members are a standard basis once every generating syzygy of their
leading terms has a value that reduces to zero. Syzygies are taken in order of degree.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from bridge.algebra.fields.integers import bezout
from bridge.algebra.monomials import divides, times
from bridge.native.subalgebras.binomials import BinomialBasis
from bridge.native.subalgebras.encoding import Raw
from bridge.native.subalgebras.formulas import Formula, Product, alone, combined, multiplied
from bridge.native.subalgebras.span import AlgebraSpan
from bridge.runtime import checkpoint, report_progress


class _AgendaItem(NamedTuple):
    """A formula to reduce. A syzygy has a ``name``, so that it is reduced once only."""

    degree: int
    key: tuple[int, ...]
    serial: int
    formula: Formula
    name: Hashable


class BasisCompletion:
    """A span on its way to a standard basis of what the elements ``inputs`` generate.

    An element whose leading monomial has a degree above ``max_degree`` is put aside, and from then on no
    syzygy above that degree is looked at.
    """

    def __init__(self, span: AlgebraSpan, inputs: Iterable[int] = (), max_degree: float = math.inf) -> None:
        self.span, self.max_degree = span, max_degree
        self.put_aside: list[int] = []
        self.zeros_are_exact = True
        self._agenda: list[_AgendaItem] = []
        self.settled: set[Hashable] = set()
        self.given: set[int] = set()
        self._binomials: BinomialBasis | None = None
        self._serial = self._degree_reached = self.highest_degree = 0
        self._has_grown = True
        for number in inputs:
            self.given.add(number)
            if len(span.history.value(number)):
                self._schedule_element(number)
            else:
                self.zeros_are_exact &= span.history.is_exact([alone(number)])

    @property
    def waiting(self) -> list[int]:
        """The elements that are yet to be reduced or adjoined."""
        return self.put_aside + [next(iter(task.formula))[0][0] for task in self._agenda if task.name is None]

    def resumed(self, max_degree: float) -> BasisCompletion:
        """A copy that goes on to a higher degree, without reducing any syzygy a second time."""
        other = BasisCompletion(
            AlgebraSpan(self.span.history.copy(), self.span.members), self.waiting, max_degree
        )
        other.settled, other.given = set(self.settled), set(self.given)
        other.highest_degree = self.highest_degree
        return other

    def run(self) -> AlgebraSpan:
        """Reduce syzygies and adjoin the remainders, until none is left."""
        span, history = self.span, self.span.history
        while (syzygy := self.next_syzygy()) is not None:
            remainder, quotient = self.normal_form(history.psi(syzygy))
            if len(remainder):
                self.adjoin(remainder, combined(syzygy, quotient, -1))
            else:
                self.zeros_are_exact &= history.is_exact([*syzygy, *quotient])
        return span

    def normal_form(self, value: Raw) -> tuple[Raw, Formula]:
        # Reducing the tail of a polynomial in a local ordering would turn it into a series.
        return self.span.normal_form(value, tail=not self.span.workspace.is_local, spare_lead=True)

    def next_syzygy(self) -> Formula | None:
        """The next formula that has to reduce to zero: a syzygy, or an element that is not a member."""
        bound = self.span.workspace.bound
        while True:
            checkpoint()
            limit = math.inf if bound is None else bound - 1
            if self._agenda or self.put_aside:
                limit = min(limit, self.max_degree, self._agenda[0].degree - 1 if self._agenda else limit)
            if self._schedule_relation(limit):
                continue
            if not self._agenda and bound is not None and self._has_grown:
                self._has_grown = False
                self._schedule_third_kind(bound)
            if not self._agenda or (self.put_aside and self._agenda[0].degree > self.max_degree):
                return None
            task = heappop(self._agenda)
            if task.name is None or self._claim(task):
                self._degree_reached = task.degree
                self.highest_degree = max(self.highest_degree, task.degree)
                return task.formula

    def has_syzygy_beyond_bound(self) -> bool:
        while self._schedule_relation(math.inf):
            if self._agenda:
                return True
        return False

    def _claim(self, task: _AgendaItem) -> bool:
        """Whether a syzygy is new, and still one among the members."""
        leads = self.span.monoid.leads
        if task.name in self.settled or any(n not in leads for product in task.formula for n, _ in product):
            return False
        self.settled.add(task.name)
        return True

    def _relations(self) -> BinomialBasis:
        if self._binomials is None:
            workspace = self.span.workspace
            rank = 0 if self.span.over is None else workspace.rank
            self._binomials = BinomialBasis(workspace.weights, rank, self.span.monoid.leads)
        return self._binomials

    def _schedule_relation(self, limit: float) -> bool:
        """Schedule the syzygies of the next binomial (Theorems 6.23 and 6.25, Miller's 3.6 and 4.9)."""
        span = self.span
        relation = self._relations().next_relation(limit)
        if relation is None:
            return False
        place = span.place(relation[0])
        if span.over is not None and not place[-1]:  # Remark 6.27: the algebra has seen to its own
            return True
        if span.beside is not None and span.beside.reducer(place):  # two syzygies of the third kind
            return True
        if not span.is_field:
            left, right = (
                math.prod(span.monoid.leads[number].coefficient ** power for number, power in product)
                for product in relation
            )
            common = math.gcd(left, right)
            self._schedule_syzygy({relation[0]: right // common, relation[1]: -left // common}, relation)
            return True
        first, *others = span.monoid.unlinked_factors(place)
        for other in others:
            one, two = span.monoid.through(place, first), span.monoid.through(place, other)
            assert one and two
            self._schedule_syzygy(combined(one.formula, two.formula, -1), (place, first, other))
        return True

    def _schedule_third_kind(self, bound: int) -> None:
        """The products whose leading term lies in the span beside this one, or is lost to truncation."""
        span = self.span
        products: list[Product] = []
        if span.beside is not None:
            places = map(span.history.place, span.beside.members)
            products += self._relations().products_in(places, bound - 1)
        if not span.workspace.orders_by_degree(vectors=span.over is not None):
            products += self._products_leaving(bound)
        for product in products:
            self._schedule_syzygy({product: 1}, product)

    def _products_leaving(self, bound: int) -> Iterator[Product]:
        """Algorithm 6.34 for the monomials of degree ``bound``, which are too many to list."""
        span, degree = self.span, self.span.workspace.degree
        steps = {number: span.monoid.leads[number].place for number in (span.over or span).members}
        for place in span.places_below(bound):
            leaving = [number for number, step in steps.items() if degree(times(place, step)) >= bound]
            if leaving and span.is_field:  # leave out the multiples of other such products
                rests = (span.monoid.cofactor(place, number) for number in steps)
                below = max((degree(rest) for rest in rests if rest is not None), default=0)
                leaving = [number for number in leaving if below + degree(steps[number]) < bound]
            reducer = span.monoid.reducer(place)
            assert reducer
            yield from (multiplied(product, number) for number in leaving for product in reducer.formula)

    def _schedule_syzygy(self, formula: Formula, name: Hashable) -> None:
        if name not in self.settled:
            self._schedule(self.span.place(next(iter(formula))), formula, name)

    def _schedule_element(self, number: int) -> None:
        self._schedule(self.span.history.place(number), {alone(number): 1}, None)

    def _schedule(self, place: tuple[int, ...], formula: Formula, name: Hashable) -> None:
        workspace = self.span.workspace
        self._serial += 1
        heappush(
            self._agenda,
            _AgendaItem(workspace.degree(place), workspace.key(place), self._serial, formula, name),
        )

    def adjoin(self, remainder: Raw, origin: Formula) -> None:
        """Make a nonzero remainder a member, at once or when the syzygies of lower degree are through."""
        span, history = self.span, self.span.history
        degree = span.workspace.degree(span.workspace.place(remainder))
        if degree > self.max_degree:
            self.put_aside.append(history.derive(remainder, origin))
        elif degree > self._degree_reached:
            self._schedule_element(history.derive(remainder, origin))
        elif span.is_field:
            pivot = span.workspace.coefficient(remainder)
            history.pivots.append(pivot)
            self._insert(history.derive(remainder * pivot**-1, combined({}, origin, pivot**-1)))
        else:
            self._insert(self._least_over_integers(remainder, origin))

    def _least_over_integers(self, value: Raw, origin: Formula) -> int:
        """An element with this leading monomial whose coefficient is the least that the span then has."""
        span, history = self.span, self.span.history
        place, coefficient = span.workspace.place(value), int(span.workspace.coefficient(value))
        is_given = any(alone(number) in origin for number in self.given)
        sign = 1 if coefficient > 0 else -1
        number = history.derive(value * sign, combined({}, origin, sign))
        reducer = span.reducer(place)
        # An input keeps its leading term, as in Miller's examples, unless a member has the same monomial.
        if reducer is None or (is_given and place not in map(history.place, span.members)):
            return number
        self._schedule_element(number)
        _, s, t = bezout(abs(coefficient), reducer.coefficient)
        formula = combined({alone(number): s}, reducer.formula, t)
        return history.derive(history.psi(formula), formula)

    def _insert(self, number: int) -> None:
        span = self.span
        span.add(number)
        self._has_grown = True
        leads = span.monoid.leads
        if self._binomials is not None and not self._binomials.add(number, leads[number]):
            self._binomials = None
        for other in span.members[:-1]:
            if divides(leads[number].place, leads[other].place) and span.monoid.is_redundant(other):
                span.set_members(member for member in span.members if member != other)
                self._binomials = None
                self._schedule_element(other)
        while self.put_aside:
            self._schedule_element(self.put_aside.pop())
        report_progress("subalgebra basis" if span.over is None else "module basis", len(span.members))


def vanishing_formulas(basis: AlgebraSpan, inputs: Iterable[int] = ()) -> Iterator[Formula]:
    """Formulas of value zero that generate all such, given a standard basis of what ``inputs`` generate.

    Theorems 6.23 b and 6.25 b, and Miller's Theorem 5.1 with the change of generators that follows it.
    """
    syzygies = BasisCompletion(basis, inputs)
    yield from ({alone(number): 1} for number in inputs if not len(basis.history.value(number)))
    while (syzygy := syzygies.next_syzygy()) is not None:
        remainder, quotient = basis.normal_form(basis.history.psi(syzygy))
        assert not len(remainder)
        yield combined(syzygy, quotient, -1)
