"""Which terms are combinations of products of given leading terms (Miller, after Definition 3.2)."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping
from operator import sub
from typing import NamedTuple

from bridge.algebra.fields.integers import bezout
from bridge.native.subalgebras.encoding import Place
from bridge.native.subalgebras.formulas import Formula, combined, multiplied
from bridge.runtime import checkpoint, require_memory

_FAR = 100_000
_BYTES_PER_PLACE = 500


class Lead(NamedTuple):
    """A leading term. Over a field elements are monic, so the coefficient is 1."""

    place: Place
    coefficient: int


class LeadingProduct(NamedTuple):
    """Products with one leading monomial, combined to have the least positive leading coefficient."""

    coefficient: int
    formula: Formula


def _merged(best: LeadingProduct | None, other: LeadingProduct) -> LeadingProduct:
    if best is None or best.coefficient % other.coefficient == 0:
        return other
    divisor, s, t = bezout(best.coefficient, other.coefficient)
    return LeadingProduct(divisor, combined(combined({}, best.formula, s), other.formula, t))


class Monoid:
    """The products of numbered leading terms. A product that is a vector has one vector among its factors."""

    def __init__(self, variables: int, leads: Mapping[int, Lead]) -> None:
        self._variables = variables
        self.leads = dict(leads)
        # An answer with coefficient 1 stays right when generators are added; the others do not.
        self._settled: dict[Place, LeadingProduct | None] = {
            (0,) * (variables + 1): LeadingProduct(1, {(): 1})
        }
        self._index()

    def add(self, number: int, lead: Lead) -> None:
        self.leads[number] = lead
        self._index()

    def _index(self) -> None:
        self._provisional: dict[Place, LeadingProduct | None] = {}
        largest_first = sorted(self.leads.items(), key=lambda item: -sum(item[1].place[:-1]))
        self._vectors = [item for item in largest_first if item[1].place[-1]]
        covers = [
            (variable, [item for item in largest_first if item[1].place[variable] and not item[1].place[-1]])
            for variable in range(self._variables)
        ]
        self._covers = sorted(covers, key=lambda cover: len(cover[1]))

    def reducer(self, place: Place) -> LeadingProduct | None:
        """``None`` if no product has this leading monomial."""
        if place in self._settled:
            return self._settled[place]
        if place in self._provisional:
            return self._provisional[place]
        # The recursion is as deep as the degree, so it runs on a stack of its own.
        stack = [(place, self._search(place))]
        answer = None
        while stack:
            try:
                rest = stack[-1][1].send(answer)
            except StopIteration as finished:
                answer = finished.value
                memory = self._settled if answer and answer.coefficient == 1 else self._provisional
                memory[stack.pop()[0]] = answer
            else:
                stack.append((rest, self._search(rest)))
                answer = None
            if (size := len(stack) + len(self._provisional)) % 4096 == 0:
                checkpoint()
                require_memory(size * _BYTES_PER_PLACE, "writing a monomial in the leading monomials")
        return answer

    def _search(self, place: Place) -> Generator[Place, LeadingProduct | None, LeadingProduct | None]:
        best = None
        for number, power, rest in self._first_factors(place):
            if rest in self._settled:
                found = self._settled[rest]
            else:
                found = self._provisional[rest] if rest in self._provisional else (yield rest)
            if found is not None:
                best = _merged(best, self._times(found, number, power))
                if best.coefficient == 1:
                    break
                checkpoint()  # over ZZ the formulas grow with the degree
        return best

    def _first_factors(self, place: Place) -> Iterator[tuple[int, int, Place]]:
        """Powers of generators, with their cofactors, such that every factorization contains one."""
        if place[-1]:
            choices = [item for item in self._vectors if item[1].place[-1] == place[-1]]
        else:
            variable, choices = next(cover for cover in self._covers if place[cover[0]])
            if len(choices) == 1:
                number, lead = choices[0]
                power, left_over = divmod(place[variable], lead.place[variable])
                rest = tuple(own - power * other for own, other in zip(place, lead.place, strict=True))
                if not left_over and min(rest) >= 0:
                    yield number, power, rest
                return
        is_far = place[0] > _FAR and place[1:] == (0,) and all(own.coefficient == 1 for _, own in choices)
        for number, lead in choices:
            if is_far:
                # In one variable, m factors of any degree may be traded for factors of the least degree m.
                least, step = choices[-1][0], choices[-1][1].place[0]
                if (
                    power := place[0] // step
                    - sum(own.place[0] for _, own in choices if own.place <= lead.place)
                ) > 0:
                    yield least, power, (place[0] - power * step, 0)
                    return
            # The comparison of tuples is quick, and rules out many.
            if lead.place <= place and min(rest := tuple(map(sub, place, lead.place))) >= 0:
                yield number, 1, rest

    def _times(self, reducer: LeadingProduct, number: int, power: int = 1) -> LeadingProduct:
        return LeadingProduct(
            reducer.coefficient * self.leads[number].coefficient ** power,
            {multiplied(product, number, power): value for product, value in reducer.formula.items()},
        )

    def cofactor(self, place: Place, number: int) -> Place | None:
        """The quotient by a generator's leading monomial, if that is the leading monomial of a product."""
        own = self.leads[number].place
        if own > place or min(rest := tuple(map(sub, place, own))) < 0 or (own[-1] and rest[-1]):
            return None
        return None if self.reducer(rest) is None else rest

    def through(self, place: Place, number: int) -> LeadingProduct | None:
        """The reducer made of the products that have this generator as a factor."""
        rest = self.cofactor(place, number)
        found = None if rest is None else self.reducer(rest)
        return found and self._times(found, number)

    def is_redundant(self, number: int) -> bool:
        """Whether the other generators yield this one's leading term."""
        lead = self.leads[number]
        best = None
        for other in self.leads:
            if other != number and (found := self.through(lead.place, other)):
                best = _merged(best, found)
        return best is not None and lead.coefficient % best.coefficient == 0

    def unlinked_factors(self, place: Place) -> list[int]:
        """One generator from each class of factorizations, where those that share a factor are in one class.

        Factorizations of one class differ by multiples of relations in lower degrees, so over a field the
        minimal relations at this monomial are those that join the classes.
        """
        rests = {number: rest for number in self.leads if (rest := self.cofactor(place, number)) is not None}
        representatives = []
        while rests:
            representatives.append(first := min(rests))
            reached = [rests.pop(first)]
            while reached and rests:
                rest = reached.pop()
                reached += [rests.pop(other) for other in list(rests) if self.cofactor(rest, other)]
        return representatives
