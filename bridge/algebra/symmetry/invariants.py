"""Generators of the invariants and covariants of a finite group, in characteristic 0.

Let I be the ideal of the invariants that vanish at 0. Averaging is linear over the invariants, so homogeneous ones that
generate I generate them all as an algebra (Hilbert), and symmetric vectors that span all others modulo I generate them
as a module. Both are averages of monomials outside I, and there are none beyond the first degree that I fills.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import count, product

from bridge.algebra.linear.echelon import Echelon, Row
from bridge.algebra.monomials import count_below, monomials_of_degree
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.vector import Vector
from bridge.runtime import require_memory

_BYTES_PER_MONOMIAL = 2000


class _Degree:
    """The part of I in one degree."""

    def __init__(self, ring: PolynomialRing, degree: int) -> None:
        size = len(ring.variables)
        require_memory(_BYTES_PER_MONOMIAL * count_below(size, degree + 1), "the invariants of the symmetry")
        self._ring, self._span = ring, Echelon[int]()
        self.columns = {
            key: i for i, key in enumerate(sorted(monomials_of_degree(size, degree), reverse=True))
        }

    def _row(self, f: Polynomial) -> Row:
        return {self.columns[key]: c for key, c in f.to_dict().items()}

    def add(self, f: Polynomial) -> bool:
        return self._span.add(self._row(f), 0) is not None

    def remainder(self, f: Polynomial) -> Row:
        return self._span.reduce(self._row(f))

    def outside(self) -> list[Polynomial]:
        pivots = set(self._span.pivots)
        return [self._ring.monomial(key) for key, i in self.columns.items() if i not in pivots]


class Coinvariants:
    """The polynomials modulo I, degree by degree."""

    def __init__(self, ring: PolynomialRing, average: Callable[[Polynomial], Polynomial]) -> None:
        self._degrees = [_Degree(ring, 0)]
        found: list[Polynomial] = []
        for degree in count(1):
            part = _Degree(ring, degree)
            for f in found:
                for key in monomials_of_degree(len(ring.variables), degree - f.degree()):
                    part.add(f * ring.monomial(key))
            found += [f.monic() for f in map(average, part.outside()) if part.add(f)]
            if not part.outside():
                break
            self._degrees.append(part)
        self.invariants = tuple(found)

    def covariants(
        self, rank: int, average: Callable[[Sequence[Polynomial]], Sequence[Polynomial]]
    ) -> list[Vector]:
        """Generators of the image of ``average`` on the vectors of this length."""
        found = []
        for part in self._degrees:
            span: Echelon[int] = Echelon()
            for monomial, i in product(part.outside(), range(rank)):
                vector = Vector(average(Vector.single(monomial, i, rank)))
                row = {(k, j): c for j, f in enumerate(vector) for k, c in part.remainder(f).items()}
                if span.add(row, 0) is not None:
                    found.append(vector.monic())
        return found
