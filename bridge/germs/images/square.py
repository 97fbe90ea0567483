"""A square presentation over the target's local ring, exact or as a jet, and its minors.

Unlike ``series_determinant``, its elimination keeps the generators, and can stop at a minimal presentation.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from operator import mul

from bridge.algebra.linear.minors import PolynomialMatrix, jet_product, minors
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.series import truncated_product
from bridge.algebra.validity import assume_nonzero
from bridge.runtime import require_memory
from bridge.runtime.work import cost, spend

_BYTES_PER_MINOR = 2000


def block_diagonal(blocks: Sequence[PolynomialMatrix], ring: PolynomialRing) -> list[list[Polynomial]]:
    """The matrix with these square blocks on its diagonal."""
    size, rows = sum(map(len, blocks)), list[list[Polynomial]]()
    for block in blocks:
        before, after = [ring.zero] * len(rows), [ring.zero] * (size - len(rows) - len(block))
        rows += [[*before, *row, *after] for row in block]
    return rows


@dataclass(frozen=True)
class Square:
    """Each row is a relation among the ``generators``. The entries are right up to ``degree``."""

    rows: Sequence[Sequence[Polynomial]]
    generators: Sequence[Polynomial]
    ring: PolynomialRing
    degree: float
    pivot: Polynomial | None = None
    """The last pivot of an exact elimination. By Sylvester's identity it divides each minor of size 2."""

    @staticmethod
    def of_sum(blocks: Sequence[Square]) -> Square:
        """The presentation of a sum of modules, such as the branches of a multigerm."""
        if len(blocks) == 1:
            return blocks[0]
        ring, generators = blocks[0].ring, [g for block in blocks for g in block.generators]
        rows = block_diagonal([block.rows for block in blocks], ring)
        return Square(rows, generators, ring, min(block.degree for block in blocks))

    def minimal(self) -> Square:
        """Without the generators that a unit entry makes superfluous. The first generator, 1, has no such entry."""
        square = self
        while units := [place for place in square._places() if square.rows[place[1]][place[2]].constant_term]:
            _, i, j = min(units, key=lambda place: (place[0], -place[2]))
            assume_nonzero(square.rows[i][j].constant_term)
            square = square._eliminated(i, j)
        return square

    def _places(self) -> list[tuple[int, int, int]]:
        """The length, the row and the column of each nonzero entry."""
        return [(f.term_count, i, j) for i, row in enumerate(self.rows) for j, f in enumerate(row) if f]

    def _eliminated(self, i: int, j: int) -> Square:
        """One step of Bareiss's elimination. Jets are not divided; they keep a unit factor instead."""
        top, is_exact = self.rows[i], self.degree == math.inf
        product = mul if is_exact else partial(truncated_product, degree=int(self.degree))
        rows = []
        for row in (*self.rows[:i], *self.rows[i + 1 :]):
            if is_exact:
                terms = sum(f.term_count for f in row) * (top[j].term_count + row[j].term_count)
                spend(10 * len(row) + terms * cost(top[j].leading_coefficient) / 5)
            new = [product(top[j], f) - product(row[j], top[k]) for k, f in enumerate(row) if k != j]
            rows.append(new if self.pivot is None else [f / self.pivot for f in new])
        generators = [*self.generators[:j], *self.generators[j + 1 :]]
        return replace(self, rows=rows, generators=generators, pivot=top[j] if is_exact else None)

    def determinant(self) -> Polynomial:
        """Up to a unit. That of a jet is right up to ``precision(0)``."""
        if self.degree < math.inf:
            return next(iter(self.minors(0)), self.ring.zero)
        square = self
        while square.rows:
            square = square._eliminated(*min(square._places())[1:])
        return square.pivot or self.ring.one

    def precision(self, index: int) -> float:
        """The degree up to which ``minors(index)`` are right: all entries of a minimal presentation vanish at 0."""
        return self.degree + max(len(self.rows) - index - 1, 0)

    def minors(self, index: int) -> list[Polynomial]:
        """Generators of the Fitting ideal with this index, none of them 0."""
        size = len(self.rows) - index
        if size <= 0:
            return [self.ring.one]
        widest = max(math.comb(len(self.rows), k) * math.comb(k + index, k) for k in range(size + 1))
        require_memory(widest * _BYTES_PER_MINOR, f"the minors of a matrix of size {len(self.rows)}")
        return list(dict.fromkeys(minors(self.rows, size, jet_product(self.precision(index))).values()))
