"""The set P of Standard(G, NF): critical pairs, thinned by the product and chain criteria."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from bridge.algebra.monomials import lcm
from bridge.native.ideals.normal_forms import Draft, MonicReducer
from bridge.native.ideals.packing import MonomialPacking


class Pair(NamedTuple):
    sugar: int
    lcm: int
    first: MonicReducer
    second: MonicReducer

    @staticmethod
    def of(first: MonicReducer, second: MonicReducer, packing: MonomialPacking) -> Pair:
        """The pair of two vectors that lead in the same component."""
        multiple = packing.pack((first.position[0], lcm(first.position[1], second.position[1])))
        sugar = max(f.sugar + ((multiple - f.lead) & packing.degree_mask) for f in (first, second))
        return Pair(sugar, multiple, first, second)

    def spoly(self, packing: MonomialPacking) -> Draft:
        first, second = self.first, self.second
        factors = second.coefficient, first.coefficient
        if not packing.ring.domain.is_field:
            common = first.coefficient.gcd(second.coefficient)
            factors = factors[0] // common, factors[1] // common
        h = Draft({})
        h.subtract(-factors[0], self.lcm - first.lead, first, packing)
        h.subtract(factors[1], self.lcm - second.lead, second, packing)
        return h


def minimal_pairs(pairs: Iterable[Pair], packing: MonomialPacking) -> list[Pair]:
    """Of pairs with one element, by rising degree: those whose lcm no earlier one's divides."""
    needed: list[Pair] = []
    for pair in pairs:
        if all((pair.lcm - other.lcm) & packing.obstruction for other in needed):
            needed.append(pair)
    return needed


class Pairs:
    """The pairs that are still to be reduced, updated in the manner of Gebauer and Möller.

    Both criteria speak of leading monomials only, so they hold for any ordering.
    """

    def __init__(self, packing: MonomialPacking, rank: int) -> None:
        self._packing = packing
        self._rank = rank
        self._waiting: list[Pair] = []
        self.minimal: list[MonicReducer] = []
        """The elements whose leading monomial no later one divides."""

    def first(self, skipped: int = 0) -> Pair | None:
        """The pair of least sugar, and of least lcm among those."""
        return self._waiting[-1 - skipped] if len(self._waiting) > skipped else None

    def pop(self) -> None:
        self._waiting.pop()

    def add(self, h: MonicReducer) -> None:
        packing, obstruction = self._packing, self._packing.obstruction
        new = [Pair.of(f, h, packing) for f in self.minimal if f.position[0] == h.position[0]]
        # Chain criterion: of the new pairs, one with a minimal lcm stands for all its multiples.
        new.sort(key=lambda pair: (pair.lcm & packing.degree_mask, not self._is_coprime(pair), pair.sugar))
        self._waiting = [pair for pair in self._waiting if not self._is_bridged(pair, h)]
        self._waiting += [pair for pair in minimal_pairs(new, packing) if not self._is_coprime(pair)]
        self._waiting.sort(key=lambda pair: (pair.sugar, pair.lcm), reverse=True)
        self.minimal = [f for f in self.minimal if (f.lead - h.lead) & obstruction]
        self.minimal.append(h)

    def _is_coprime(self, pair: Pair) -> bool:
        """The product criterion, which holds for ideals only."""
        return self._rank == 1 and pair.lcm == pair.first.lead + pair.second.lead

    def _is_bridged(self, pair: Pair, h: MonicReducer) -> bool:
        """The chain criterion: the pair follows from the two strictly smaller ones that it forms with h."""
        return not (pair.lcm - h.lead) & self._packing.obstruction and all(
            Pair.of(f, h, self._packing).lcm != pair.lcm for f in (pair.first, pair.second)
        )
