"""Exact sparse elimination of the jet matrix. It serves symbolic coefficients, and finds cofactors."""

from functools import cached_property
from itertools import chain

from bridge.algebra.bases.tangent import ReducedPair, Truncation
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.linear.echelon import Echelon, Row
from bridge.algebra.orderings import Exponents
from bridge.algebra.vector import Position, Vector
from bridge.native.tangent import jet_matrix
from bridge.native.tangent.jet_matrix import RowLabel

_Terms = list[dict[Exponents, Coefficient]]


class SparseBasis:
    """The echelon form of one truncated space, over any field."""

    def __init__(self, truncation: Truncation) -> None:
        self._truncation = truncation

    @cached_property
    def _echelon(self) -> Echelon[RowLabel]:
        return Echelon(
            chain(jet_matrix.module_rows(self._truncation), jet_matrix.algebra_rows(self._truncation))
        )

    def complement(self) -> list[Position]:
        return jet_matrix.complement(self._truncation, set(self._echelon.pivots))

    def pair(self) -> ReducedPair:
        echelon = Echelon(jet_matrix.module_rows(self._truncation))
        module_tails = echelon.reduced_tails()
        for label, row in jet_matrix.algebra_rows(self._truncation):
            echelon.add(row, label)
        return jet_matrix.pair_from_echelon(self._truncation, module_tails, echelon.reduced_tails())

    def remainder(self, vector: Vector) -> Row:
        return self._echelon.reduce(jet_matrix.row_of(vector, self._truncation))

    def divide(self, vector: Vector) -> tuple[Vector, _Terms, _Terms]:
        """The remainder, and the terms of the cofactors on the generators of M and of N."""
        data = self._truncation.data
        remainder, combination = self._echelon.solve(jet_matrix.row_of(vector, self._truncation))
        on_module: _Terms = [{} for _ in data.module]
        on_generators: _Terms = [{} for _ in data.generators]
        for label, coefficient in combination.items():
            (on_module if label.in_module else on_generators)[label.generator][label.exponents] = coefficient
        return jet_matrix.vector_of(remainder, self._truncation), on_module, on_generators
