"""The fast path in one variable, where bounds run to hundreds and FLINT multiplies dense jets quickly.

M is brought to triangular form by dividing by units. The algebra's jets are reduced once for each way in
which it acts, and then serve every generator of N. Every step is exact, over QQ or GF(p).
It stands beside ``structured`` for speed: at the bound 300 it is 15 times as fast.
"""

from collections.abc import Callable, Iterable
from functools import cache, cached_property
from heapq import heappop, heappush
from typing import Any, TypeAlias

from flint import fmpq_mpoly

from bridge.algebra.bases.tangent import ReducedPair, Truncation
from bridge.algebra.fields.domain import ZZ
from bridge.algebra.flat import from_flint, to_flint
from bridge.algebra.monomials import over, times, unit_exponents
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.vector import Position, Vector
from bridge.native.tangent import jet_matrix
from bridge.runtime import checkpoint, require_memory
from bridge.runtime.work import cost, spend

_BYTES_PER_COEFFICIENT = 8

Jet: TypeAlias = Any
"""An ``fmpq_poly`` or ``nmod_poly``."""
Jets = list[Jet]
Place = tuple[int, int]
"""A component and a power."""


def _order(jet: Jet) -> int:
    """The lowest power in a nonzero jet. Bisection finds a term after a gap, and mostly that is the first."""
    while True:
        low, high = -1, len(jet) - 1
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if jet[middle] else (middle, high)
        if not (jet := jet.truncate(high)):
            return high


def _product(left: Jet, right: Jet, bound: int) -> Jet:
    if not (left and right):
        return right and left
    if len(right) == 1:
        return left if right.is_one() else left * right
    i, j = _order(left), _order(right)
    if (length := bound - i - j) <= 0:
        return left * 0
    spend(10 + min(len(left) + len(right), bound) / 4)
    first = left.right_shift(i)
    return first.mul_low(first if left is right else right.right_shift(j), length).left_shift(i + j)


def _inverse(unit: Jet, bound: int) -> Jet:
    """Newton's iteration."""
    inverse, known = unit.truncate(1) / unit[0] / unit[0], 1
    while known < bound:
        reach = min(2 * known, bound)
        error = unit.mul_low(inverse, reach).right_shift(known)
        inverse, known = inverse - inverse.mul_low(error, reach - known).left_shift(known), reach
    return inverse


class JetEchelon:
    """An echelon form of whole jets, faster here than ``Echelon``. Interreducing waits until they are read."""

    def __init__(self, key: Callable[[Place], Any]) -> None:
        self.key = cache(key)
        self.rows: dict[Place, Jets] = {}

    def lead(self, row: Jets) -> Place | None:
        return max([(i, _order(jet)) for i, jet in enumerate(row) if jet], key=self.key, default=None)

    def add(self, row: Jets) -> bool:
        while (place := self.lead(row)) in self.rows:
            row = self._cancel(row, [(place, row[place[0]][place[1]])])
        if place is not None:
            lead = row[place[0]][place[1]]
            self.rows[place] = row if lead == 1 else [jet / lead for jet in row]
        return place is not None

    def _cancel(self, row: Jets, factors: list[tuple[Place, Any]]) -> Jets:
        spend(len(factors) * (2 + sum(map(len, row)) * cost(factors[-1][1]) / 20))
        for place, factor in factors:
            row = [own - jet * factor if jet else own for own, jet in zip(row, self.rows[place], strict=True)]
        return row

    def interreduce(self) -> None:
        places = sorted(self.rows, key=self.key)
        for done, place in enumerate(places):
            # A reduced row is zero at the other places, so all factors can be read at once.
            row = self.rows[place]
            if factors := [((i, k), c) for i, k in places[:done] if row[i] and (c := row[i][k])]:
                self.rows[place] = self._cancel(row, factors)


class OneVariableBasis:
    """A standard basis of one truncated space in one variable."""

    def __init__(self, truncation: Truncation) -> None:
        data = truncation.data
        rows = min(truncation.size, jet_matrix.height(truncation)) if data.generators else data.rank
        require_memory(_BYTES_PER_COEFFICIENT * rows * truncation.bound, "the echelon form")
        self._truncation = truncation
        self._bound = truncation.bound
        self._span = JetEchelon(lambda place: data.ring.ordering.vector_key(place[0], (place[1],)))
        self._module: dict[int, tuple[int, Jets]] = {}
        """For a component, the power that leads in it, and the element whose entry there is that power alone."""
        self._triangulate([self._jets(vector) for vector in data.module])
        for summand in data.summands if data.generators else ():
            blocks, block_of = summand.blocks(data.rank)
            actions = [self._jets(action) for action in zip(*blocks, strict=True) if any(action)]
            algebra = self._algebra(actions, len(blocks))
            for generator in reversed([self._jets(vector) for vector in summand.generators]):
                for element in algebra:
                    self._span.add(
                        self._modulo_module(self._times([element[i] for i in block_of], generator))
                    )

    def _times(self, left: Jets, right: Jets) -> Jets:
        return [_product(own, other, self._bound) for own, other in zip(left, right, strict=True)]

    def _jet(self, polynomial: Polynomial) -> Jet:
        raw = to_flint(polynomial)
        values, top = raw.coeffs(), raw.total_degree()
        low = int(raw.monomial(len(raw) - 1)[0]) if values else 0
        if len(values) <= top - low:  # there are gaps
            terms = {int(power): value for (power,), value in zip(raw.monoms(), values, strict=True)}
            values = [terms.get(power, 0) for power in range(top, low - 1, -1)]
        return polynomial.ring.domain.dense_polynomial(values[::-1]).left_shift(low)

    def _jets(self, vector: Iterable[Polynomial]) -> Jets:
        return [self._jet(entry) for entry in vector]

    def _triangulate(self, waiting: list[Jets]) -> None:
        """Take the largest leading monomial, clear its component from the rest, and repeat."""
        while leads := [(place, row) for row in waiting if (place := self._span.lead(row))]:
            (component, power), row = max(leads, key=lambda item: self._span.key(item[0]))
            waiting = [other for _, other in leads if other is not row]
            others = (_order(jet) for i, jet in enumerate(row) if jet and i != component)
            lowest = min(others, default=self._bound)
            inverse = _inverse(row[component].right_shift(power), self._bound - lowest)
            row = [
                inverse.truncate(1).left_shift(power) / inverse[0]
                if i == component
                else _product(inverse, jet, self._bound)
                for i, jet in enumerate(row)
            ]
            self._module[component] = power, row
            # Terms of lower degree survive in the multiple whose leading term is cut off.
            waiting.append([jet.left_shift(self._bound - power).truncate(self._bound) for jet in row])
            waiting = [self._divide(other, component) for other in waiting]

    def _divide(self, row: Jets, component: int) -> Jets:
        checkpoint()
        power, divisor = self._module[component]
        quotient = row[component].right_shift(power)
        if quotient.is_zero():
            return row
        return [
            jet.truncate(power) if i == component else jet - _product(quotient, divisor[i], self._bound)
            for i, jet in enumerate(row)
        ]

    def _modulo_module(self, row: Jets, skipped: int | None = None) -> Jets:
        for component in self._module:  # an element is zero in the components of those before it
            if component != skipped:
                row = self._divide(row, component)
        return row

    def _algebra(self, generators: list[Jets], blocks: int) -> list[Jets]:
        """A reduced basis of the algebra's jets, highest order first.

        Products are visited in a monomial ordering, and the multiples of a dependent one are dependent too.
        """
        span = JetEchelon(lambda place: (-place[1], place[0]))
        orders = [min(_order(jet) for jet in g if not jet.is_zero()) for g in generators]
        units = [unit_exponents(i, len(generators)) for i in range(len(generators))]
        independent: dict[Exponents, Jets] = {}
        origin = (0,) * len(generators)
        waiting, seen = [(0, origin)], {origin}
        while waiting:
            order, exponents = heappop(waiting)
            factors = [
                (over(exponents, unit), g)
                for unit, g in zip(units, generators, strict=True)
                if min(over(exponents, unit)) >= 0
            ]
            if any(smaller not in independent for smaller, _ in factors):
                continue
            product = (
                self._times(independent[factors[0][0]], factors[0][1])
                if factors
                else [self._jet(self._truncation.data.ring.one)] * blocks
            )
            if span.add(product):
                independent[exponents] = product
                for unit, step in zip(units, orders, strict=True):
                    if order + step < self._bound and (larger := times(exponents, unit)) not in seen:
                        seen.add(larger)
                        heappush(waiting, (order + step, larger))
        span.interreduce()
        return [span.rows[place] for place in sorted(span.rows, key=lambda place: -place[1])]

    def complement(self) -> list[Position]:
        return [
            (component, (power,))
            for component in range(self._truncation.data.rank)
            for power in range(self._module[component][0] if component in self._module else self._bound)
            if (component, power) not in self._span.rows
        ]

    @cached_property
    def _keys(self) -> list[Exponents]:
        """In FLINT's order."""
        return [(power,) for power in reversed(range(self._bound))]

    def _polynomial(self, jet: Jet) -> Polynomial:
        ring = self._truncation.data.ring
        if jet.is_zero():
            return ring.zero
        order = _order(jet)
        if not ring.domain.lifts_from_primes:
            return ring.from_terms({(power,): value for power, value in enumerate(jet.coeffs()) if value})
        # Over one denominator, FLINT takes no gcd for each coefficient.
        numerators = jet.numer().right_shift(order).coeffs()
        terms = dict(zip(self._keys[self._bound - len(jet) :], reversed(numerators), strict=False))
        raw = fmpq_mpoly(ZZ.flint_context(1).from_dict(terms), ring.domain.flint_context(1))
        return from_flint(ring, raw if (denominator := jet.denom()) == 1 else raw / denominator)

    def _vector(self, row: Iterable[Jet]) -> Vector:
        return Vector(map(self._polynomial, row))

    def pair(self) -> ReducedPair:
        self._span.interreduce()
        module: dict[Position, Vector] = {
            (component, (power,)): self._vector(self._modulo_module(row, component))
            for component, (power, row) in self._module.items()
        }
        vectors: dict[Position, Vector] = {
            (component, (power,)): self._vector(row) for (component, power), row in self._span.rows.items()
        }
        return self._truncation.pair(module, vectors, self.complement())
