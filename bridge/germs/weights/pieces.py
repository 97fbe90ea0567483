"""The tangent space TAe of a germ over QQ as matrices of integers, by weight, in any dimensions.

The rank modulo a prime is at most the rank over QQ. It is the true one if it is full, or if known relations account
for all that is missing. Any other is found by FLINT over the integers.

From n-space to (n + 1)-space, n > 1, the maximal minors of df embed θ/⟨∂f/∂x⟩ in the functions (Hilbert and Burch),
which makes the matrices smaller. That fails only where the minors have a common factor: then the codimension is
infinite, and is not underestimated. ``native.tangent.jet_matrix`` has neither this, nor a bound for each component.
"""

from collections.abc import Sequence
from functools import cached_property
from math import lcm
from operator import mul
from typing import Any

from flint import fmpz_mat, nmod_mat

from bridge.algebra import guarded
from bridge.algebra.linear.echelon import Row
from bridge.algebra.linear.flint_matrices import echelon_tails, filled_matrix, independent_rows
from bridge.algebra.monomials import times
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.series import Powers, Series
from bridge.algebra.vector import Position
from bridge.germs.weights.grading import (
    PRIME,
    Grading,
    afford,
    elimination_work,
    normal,
    positions,
    require_room,
)
from bridge.runtime.work import spend


def _matrix(rows: Sequence[Row], columns: Sequence[Position]) -> Any:
    afford(len(rows), len(columns))
    return filled_matrix(rows, columns)


def _exact_rank(matrix: fmpz_mat, likely: int) -> int:
    # FLINT lifts the kernel, and that on the side of the shorter dimension is the smaller.
    height, width = sorted((matrix.nrows(), matrix.ncols()), reverse=True)
    spend(work := elimination_work(height, width) * (1 + (width - likely) / 16))
    tall = matrix if matrix.nrows() == height else matrix.transpose()
    return guarded.run(200 * work, "an elimination", tall.rank)


def _terms(f: Polynomial, component: int) -> Row:
    spend(5 + 2 * f.term_count)
    return {(component, key): value.p for key, value in f.to_dict().items()}


class Pieces:
    """The space up to the weight ``top``; for a weighted homogeneous germ that may be any high number."""

    def __init__(self, components: Sequence[Polynomial], grading: Grading, top: int = 2**62) -> None:
        weights, degrees, ring = grading.weights, grading.degrees, components[0].ring
        self._grading, self._top = grading, top
        self._kept_rows: dict[int, list[Row]] = {}
        # Scaling a component changes neither the ranks nor which monomials lie in the space.
        self._components = [f * lcm(*(int(c.q) for c in f.to_dict().values())) for f in components]
        self._normal = normal(self._components) if len(degrees) == len(weights) + 1 else []
        self._is_folded = any(self._normal)
        self._shifts = [sum(degrees) - sum(weights)] if self._is_folded else degrees
        self._powers = Powers(ring, self._components, weights, top + max(degrees))
        self._unit_fields = (
            [(0, Series.of(entry, top + self._shifts[0], weights)) for entry in self._normal]
            if self._is_folded
            else [(j, Series.of(ring.one, top + degree, weights)) for j, degree in enumerate(degrees)]
        )

    def dimension(self, weight: int) -> int:
        """That of the space in which the rows lie."""
        return self._grading.size(weight) - self._is_folded * self._grading.source_fields(weight)

    def _columns(self, weight: int) -> list[Position]:
        return positions(self._grading.weights, self._shifts, weight)

    @cached_property
    def _partials(self) -> list[list[tuple[int, Position, int]]]:
        """The terms of each ∂f/∂x_i, with their weights."""
        weights, degrees = self._grading.weights, self._grading.degrees
        return [
            [
                (sum(map(mul, weights, position[1])) - degrees[j], position, value)
                for j, f in enumerate(self._components)
                for position, value in _terms(f.derivative(i), j).items()
            ]
            for i in range(len(weights))
        ]

    def _rows(self, weight: int) -> list[Row]:
        """Those of the fields of one weight."""
        weights, degrees, rows = self._grading.weights, self._grading.degrees, []
        for i, key in () if self._is_folded else positions(weights, weights, weight):
            spend(2 + len(self._partials[i]))
            room = self._top - weight - weights[i]
            rows.append({(j, times(key, own)): c for k, (j, own), c in self._partials[i] if k <= room})
        for j, key in positions(degrees, degrees, weight):
            component, field = self._unit_fields[j]
            product = self._powers[key].times(field, self._top + self._shifts[component])
            rows.append(_terms(product.polynomial(), component))
        return rows

    def _monomial_row(self, position: Position) -> Row:
        """Its initial part."""
        return {(j, times(position[1], key)): c for (j, key), c in self._initial_fields[position[0]].items()}

    @cached_property
    def _initial_fields(self) -> list[Row]:
        return [
            _terms(field.parts[order], j) if (order := self._shifts[j] - degree) in field.parts else {}
            for (j, field), degree in zip(self._unit_fields, self._grading.degrees, strict=True)
        ]

    def codimension(self, weight: int) -> int:
        """That of one weight, for a weighted homogeneous germ."""
        rows = self._rows(weight)
        matrix = _matrix(rows, self._columns(weight))
        rank = len(independent_rows(nmod_mat(matrix, PRIME)))
        if rank < min(self.dimension(weight), len(rows) - self._grading.euler_fields(weight)):
            rank = _exact_rank(matrix, rank)
        return self.dimension(weight) - rank

    def complement(
        self, weight: int, monomials: Sequence[Position], rows: list[Row] | None = None
    ) -> list[Position]:
        """The first monomials that span a weight modulo the prime and the rows, by default its own."""
        rows = self._rows(weight) if rows is None else rows
        matrix = _matrix([*rows, *map(self._monomial_row, monomials)], self._columns(weight))
        return [monomials[i - len(rows)] for i in independent_rows(nmod_mat(matrix, PRIME)) if i >= len(rows)]

    def contains(self, weight: int, codimension: int, monomials: Sequence[Position]) -> bool:
        """Whether these lie in a weight whose codimension is known, for a weighted homogeneous germ."""
        rows, columns = self._rows(weight), self._columns(weight)
        rank = self.dimension(weight) - codimension
        basis = [rows[i] for i in independent_rows(nmod_mat(_matrix(rows, columns), PRIME))]
        together = _matrix([*basis, *map(self._monomial_row, monomials)], columns)
        return len(basis) == rank == _exact_rank(together, rank)

    def _whole(self, weights: range) -> Any:
        grading, kept = self._grading, self._kept_rows
        height = sum(
            grading.target_fields(k) + grading.source_fields(k) * (not self._is_folded) for k in weights
        )
        require_room(height, sum(map(self.dimension, weights)))
        kept.update((k, self._rows(k)) for k in weights if k not in kept)
        return _matrix(
            [row for k in weights for row in kept[k]], [own for k in weights for own in self._columns(k)]
        )

    def initial_rows(self, low: int) -> dict[int, list[Row]]:
        """Modulo the prime, a basis of the initial parts of what the fields from the weight ``low`` on give."""
        weights = range(low, self._top + 1)
        matrix = nmod_mat(self._whole(weights), PRIME)
        columns: list[Position] = []
        blocks = {}
        for weight in weights:
            start = len(columns)
            columns += self._columns(weight)
            blocks[weight] = range(start, len(columns))
        tails = echelon_tails(matrix, list(blocks.values()))

        def row(pivot: int) -> Row:
            return {columns[j]: int(value) for j, value in {pivot: 1, **tails[pivot]}.items()}

        return {weight: [row(j) for j in block if j in tails] for weight, block in blocks.items()}

    def total_codimension(self, weights: range, likely: int) -> int:
        """Over QQ, that of the same space in its first weights."""
        size = sum(map(self.dimension, weights))
        return size - _exact_rank(self._whole(weights), size - likely)
