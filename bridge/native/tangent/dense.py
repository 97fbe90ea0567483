"""The plain reference: FLINT's elimination of the whole jet matrix modulo primes, lifted and verified over QQ.

The rank modulo a prime is at most the rank over QQ. So a lifted echelon form with that rank, whose span
contains every row over QQ, is the true one.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import lcm
from typing import TYPE_CHECKING, Any, cast

from flint import fmpq, fmpz_mat, nmod_mat

from bridge.algebra import guarded
from bridge.algebra.bases.tangent import ReducedPair, Truncation
from bridge.algebra.linear.echelon import Row
from bridge.algebra.linear.flint_matrices import echelon_tails, filled_matrix
from bridge.algebra.linear.lifting import (
    Image,
    IntegerRows,
    integer_multiple,
    lift,
    staircase_quality,
    word_primes,
)
from bridge.algebra.vector import Position
from bridge.native.tangent import jet_matrix
from bridge.runtime import require_memory

if TYPE_CHECKING:
    from concurrent.futures import Executor

# The matrix over ZZ, its image, FLINT's working copy, and a share for the rows held in Python.
_BYTES_PER_ENTRY = 64


class IntegerMatrix:
    """Sparse integer rows, which a worker process can be sent."""

    def __init__(self, rows: Sequence[Row], width: int) -> None:
        self._rows = rows
        self._width = width

    def __reduce__(self) -> tuple[Any, ...]:
        return IntegerMatrix, (self._rows, self._width)

    @cached_property
    def whole(self) -> fmpz_mat:
        return cast(fmpz_mat, filled_matrix(self._rows, range(self._width)))

    def image(self, prime: int) -> Image:
        tails = echelon_tails(nmod_mat(self.whole, prime))
        rows = {pivot: {pivot: 1} | {j: int(c) for j, c in tail.items()} for pivot, tail in tails.items()}
        return Image(prime, staircase_quality(tails), rows)

    def verified(self, echelon: IntegerRows) -> dict[int, Row] | None:
        """For each pivot, what follows its 1, if the span of the echelon form contains every row."""
        pivots, free = list(echelon), [j for j in range(self._width) if j not in echelon]
        denominator = lcm(*(row[pivot] for pivot, row in echelon.items()))
        scaled = [
            {c: value * (denominator // row[pivot]) for c, value in row.items()}
            for pivot, row in echelon.items()
        ]
        left, right, whole = (
            filled_matrix(self._rows, pivots),
            filled_matrix(scaled, free),
            filled_matrix(self._rows, free),
        )
        cost = len(self._rows) * len(pivots) * len(free) * (1 + denominator.bit_length() // 64) // 5
        if guarded.run(cost, "a product of matrices", lambda: left * right != whole * denominator):
            return None
        return {
            pivot: {column: fmpq(value, row[pivot]) for column, value in row.items() if column != pivot}
            for pivot, row in echelon.items()
        }


class DenseBasis:
    """The echelon form of one truncated space, over QQ or GF(p)."""

    def __init__(self, truncation: Truncation, executor: Executor | None = None) -> None:
        require_memory(
            _BYTES_PER_ENTRY * jet_matrix.height(truncation) * truncation.size, "the dense jet matrix"
        )
        self._truncation = truncation
        self._executor = executor
        self._module_rows = [row for _, row in jet_matrix.module_rows(truncation)]
        self._tails = self._eliminate(
            self._module_rows + [row for _, row in jet_matrix.algebra_rows(truncation)]
        )

    def _eliminate(self, rows: list[Row]) -> dict[int, Row]:
        width = len(self._truncation.columns)
        if prime := self._truncation.data.ring.domain.characteristic:
            return echelon_tails(filled_matrix(rows, range(width), lambda m, n: nmod_mat(m, n, prime)))
        matrix = IntegerMatrix(list(map(integer_multiple, rows)), width)
        return lift(matrix.image, matrix.verified, word_primes(), self._executor)

    def complement(self) -> list[Position]:
        return jet_matrix.complement(self._truncation, self._tails)

    def pair(self) -> ReducedPair:
        module_tails = self._eliminate(self._module_rows) if self._truncation.data.generators else self._tails
        return jet_matrix.pair_from_echelon(self._truncation, module_tails, self._tails)
