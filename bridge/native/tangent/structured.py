"""The fast path: pass to θ/M, then close N under the algebra, dividing inside FLINT.

Step 1 of Afzal, Kanwal and Pfister's Algorithm 1 is Buchberger's algorithm on jets. Step 2 does not list the
products of the algebra's generators: T is closed under multiplication by each, so it is enough to multiply the
reduced elements as they are found, and those are short. Generators that are variables are not multiplied out
at all: N is a module over them, with S-pairs of its own. Every step is exact, over QQ, a number field or GF(p).
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from heapq import heappop, heappush
from itertools import count

from bridge.algebra.bases.tangent import ReducedPair, Truncation
from bridge.algebra.linear.lifting import IntegerRows
from bridge.algebra.monomials import divides, lcm, monomials_below, over, times
from bridge.algebra.orderings import Exponents
from bridge.algebra.vector import Position, Vector
from bridge.native.tangent.number_packing import NumberPacking
from bridge.native.tangent.packing import JetPacking, Packed
from bridge.runtime.work import spend


@dataclass(eq=False)
class _Element:
    vector: Packed
    lead: Position
    in_module: bool
    lowering: Packed
    divisor: Packed
    additions_seen: int
    """How many elements had been added when its tail was last reduced."""


def _given(vector: Packed) -> Packed:
    return vector


def _is_a_variable(action: Vector) -> bool:
    first = action[0]
    return (
        bool(first)
        and first.degree() == 1 == len(first.to_dict())
        and all(entry == first for entry in action)
    )


class StructuredBasis:
    """A standard basis of a truncated M + N, or of its image modulo ``prime``, once completed or confirmed."""

    def __init__(self, truncation: Truncation, prime: int = 0) -> None:
        data = truncation.data
        plain = [g for g in data.actions if _is_a_variable(g)]
        self._truncation = truncation
        self._free = {g[0].leading_exponents.index(1) for g in plain}
        packing = NumberPacking if data.ring.domain.is_number_field else JetPacking
        self._packing = packing(truncation, self._free, prime or data.ring.domain.characteristic)
        self._algebra = [
            (g.leading_position[1], self._packing.action(g)) for g in data.actions if g and g not in plain
        ]
        self._elements: list[_Element] = []
        self._divisors = self._packing.divisors([])
        self._additions = 0
        self._queue: list[tuple[list[int], int, Callable[[], Packed]]] = []
        self._tickets = count()
        self.has_module = False
        """Whether M is complete, even if N was given up."""

    def complete(self, is_too_long: Callable[[int], bool] = lambda bits: False) -> bool:
        """Find the basis. Gives up, with False, once a leading coefficient is too long."""
        for in_module in (True, False):
            for remainder in self._remainders(in_module):
                if is_too_long(int(remainder.leading_coefficient()).bit_length()):
                    return False
                self._add(remainder, in_module)
            if in_module:  # N must not touch the tails of M, so they are settled now
                self._tidy_all(in_module)
                self.has_module = True
        return True

    def confirm(self, rows: IntegerRows) -> bool:
        """Take over lifted ``monic_rows``. True if every generator, S-vector and product reduces to zero."""
        for in_module in (True, False):
            for (own, _), row in rows.items():
                if own == in_module:
                    self._add(self._packing.from_integers(row), in_module)
            for element in self._elements:
                element.additions_seen = self._additions
            if next(self._remainders(in_module), None) is not None:
                return False
        return True

    def monic_rows(self) -> IntegerRows:
        """The reduced elements modulo the prime, by whether they lie in M and by leading monomial."""
        self._tidy_all(in_module=False)
        return {(e.in_module, e.lead): self._packing.monic_integers(e.vector) for e in self._elements}

    def _remainders(self, in_module: bool) -> Iterator[Packed]:
        """The nonzero remainders of the generators of M or of N, and of all that is scheduled meanwhile."""
        data = self._truncation.data
        for vector in filter(None, map(self._packing.pack, data.module if in_module else data.generators)):
            self._schedule(self._packing.leading_position(vector), partial(_given, vector))
        while self._queue:
            remainder = self._packing.reduce(heappop(self._queue)[2](), self._divisors)
            if not remainder.is_zero():
                yield self._packing.normalized(remainder)

    def _tidy_all(self, in_module: bool) -> None:
        by_lead = {element.lead: element for element in self._elements if element.in_module == in_module}
        for lead in reversed(self._truncation.sorted(by_lead)):
            self._tidy(by_lead[lead])

    def _schedule(self, position: Position, candidate: Callable[[], Packed]) -> None:
        """Candidates are taken largest monomial first, so that few elements are superseded later."""
        key = self._truncation.data.ring.ordering.vector_key(*position)
        heappush(self._queue, ([-entry for entry in key], next(self._tickets), candidate))

    def _add(self, vector: Packed, in_module: bool) -> None:
        self._additions += 1
        lead = self._packing.leading_position(vector)
        lowering = self._packing.lowering(lead, any_multiple=in_module)
        # An element that may be multiplied can still divide its own tail.
        seen = 0 if in_module or self._free else self._additions
        new = _Element(vector, lead, in_module, lowering, vector // lowering, seen)
        component, exponents = new.lead
        for multiplier, partner in self._syzygies(new):
            candidate = partial(self._s_vector, new, multiplier, partner)
            self._schedule((component, times(multiplier, exponents)), candidate)
        if not in_module:
            for step, action in self._algebra:
                self._schedule((component, times(step, exponents)), partial(self._product, new, action))
        self._elements = [
            old for old in self._elements if old.in_module > in_module or not self._leads(new, old.lead)
        ]
        self._elements.append(new)
        self._divisors = self._packing.divisors([element.divisor for element in self._elements])

    def _may_multiply(self, element: _Element, multiplier: Exponents) -> bool:
        return element.in_module or all(i in self._free for i, power in enumerate(multiplier) if power)

    def _leads(self, element: _Element, position: Position) -> bool:
        """Whether a permitted multiple of the element has this leading monomial."""
        component, exponents = element.lead
        return (
            component == position[0]
            and divides(exponents, position[1])
            and self._may_multiply(element, over(position[1], exponents))
        )

    def _syzygies(self, new: _Element) -> Iterator[tuple[Exponents, _Element | None]]:
        """The minimal multipliers that take a leading monomial to another's multiple, or over the bound."""
        component, exponents = new.lead
        room = self._truncation.bound - self._truncation.degree(exponents)
        candidates: list[tuple[Exponents, _Element | None]] = []
        for old in self._elements if new.in_module or self._free else ():
            common = lcm(exponents, old.lead[1])
            multiplier = over(common, exponents)
            fits = self._truncation.degree(multiplier) < room
            if fits and self._may_multiply(new, multiplier) and self._leads(old, (component, common)):
                candidates.append((multiplier, old))
        # Unless the ordering goes by this degree, lower terms survive where the leading one is cut off.
        if self._packing.order(new.vector) < self._truncation.bound - room:
            candidates += [(multiplier, None) for multiplier in self._boundary(new, room)]
        minimal: list[Exponents] = []
        for multiplier, partner in sorted(candidates, key=lambda candidate: sum(candidate[0])):
            if not any(divides(smaller, multiplier) for smaller in minimal):
                minimal.append(multiplier)
                yield multiplier, partner

    def _boundary(self, element: _Element, room: int) -> Iterator[Exponents]:
        """Permitted multipliers that just reach the degree ``room``, and leave something of the element."""
        weights = self._truncation.weights
        limit = min(room + max(weights), self._truncation.bound - self._packing.order(element.vector))
        return (key for key in self._multipliers(element, limit) if self._truncation.degree(key) >= room)

    def _multipliers(self, element: _Element, bound: int) -> list[Exponents]:
        """The permitted ones below a degree."""
        weights = enumerate(self._truncation.weights)
        return monomials_below(
            [w if element.in_module or i in self._free else bound for i, w in weights], bound
        )

    def _s_vector(self, element: _Element, multiplier: Exponents, partner: _Element | None) -> Packed:
        packing = self._packing
        if partner is None:
            return packing.multiply(packing.monomial_factor(multiplier), self._tidy(element))
        left = self._tidy(element)
        right = partner.vector if partner.in_module > element.in_module else self._tidy(partner)
        cofactor = over(times(multiplier, element.lead[1]), partner.lead[1])
        return packing.multiply(
            packing.monomial_factor(multiplier, right.leading_coefficient()), left
        ) - packing.multiply(packing.monomial_factor(cofactor, left.leading_coefficient()), right)

    def _product(self, element: _Element, action: Callable[[Packed], Packed]) -> Packed:
        return action(self._tidy(element))

    def _tidy(self, element: _Element) -> Packed:
        """Reduce the tail by what was found since: short elements make every later division cheap."""
        if element.additions_seen < self._additions and len(element.vector) > 1:
            element.additions_seen = self._additions
            vector = self._packing.reduce_tail(element.vector, element.lead, self._divisors)
            if vector is element.vector:
                return vector
            element.vector, element.divisor = vector, vector // element.lowering
            if element in self._elements:
                first = len(self._divisors) - len(self._elements)  # the packing may have its own
                self._divisors[first + self._elements.index(element)] = element.divisor
        return element.vector

    def led(self, *, in_module: bool) -> set[Position]:
        """The leading monomials below the bound of M, or of the elements outside it."""
        truncation = self._truncation
        led: set[Position] = set()
        for element in self._elements:
            if element.in_module == in_module:
                component, exponents = element.lead
                multipliers = self._multipliers(element, truncation.bound - truncation.degree(exponents))
                spend(20 + 2 * len(multipliers))
                led.update((component, times(exponents, key)) for key in multipliers)
        return led

    def complement(self) -> list[Position]:
        led = self.led(in_module=False)
        return [position for position in self._outside_module() if position not in led]

    def _outside_module(self) -> list[Position]:
        truncation = self._truncation
        leads = [element.lead for element in self._elements if element.in_module]
        outside = [
            (i, key)
            for i in range(truncation.data.rank)
            for key in monomials_below(
                truncation.weights, truncation.bound, [corner for own, corner in leads if own == i]
            )
        ]
        spend(1.5 * len(outside))
        return outside

    def module(self) -> dict[Position, Vector]:
        return {e.lead: self._packing.unpack(e.vector) for e in self._elements if e.in_module}

    def pair(self) -> ReducedPair:
        packing, module = self._packing, self.module()
        self._tidy_all(in_module=False)
        by_lead = {element.lead: element for element in self._elements if not element.in_module}
        outside, led = self._outside_module(), self.led(in_module=False)
        vectors = {
            lead: packing.unpack(
                by_lead[lead].vector if lead in by_lead else packing.relation(lead, self._divisors)
            )
            for lead in led.intersection(outside)
        }
        return self._truncation.pair(module, vectors, set(outside) - led)
