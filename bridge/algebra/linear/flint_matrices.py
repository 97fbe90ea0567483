"""Whole matrices over QQ or a prime field, which FLINT eliminates in one call.

This second form, beside ``Echelon``, exists for speed: on 100 dense rows modulo a prime it is 35 times as fast.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from flint import fmpq_mat, fmpz_mat, nmod_mat

from bridge.algebra import guarded
from bridge.algebra.linear.echelon import Row
from bridge.runtime import checkpoint

_Read = TypeVar("_Read")


def filled_matrix(
    rows: Sequence[Mapping[Any, Any]], columns: Iterable[Hashable], kind: Any = fmpz_mat
) -> Any:
    """The entries of sparse rows in these columns."""
    place = {column: j for j, column in enumerate(columns)}
    matrix = kind(len(rows), len(place))
    for i, row in enumerate(rows):
        checkpoint()
        for column, value in row.items():
            if (j := place.get(column)) is not None:
                matrix[i, j] = value
    return matrix


def _eliminated(matrix: fmpq_mat | nmod_mat, read: Callable[[Any, list[int]], _Read], cost: float) -> _Read:
    """What ``read`` takes from the reduced echelon form and its pivots, which may lie in another process."""
    height, width = matrix.nrows(), matrix.ncols()

    def work() -> _Read:
        echelon, rank = matrix.rref()
        pivots: list[int] = []
        for column in range(width):
            if len(pivots) < rank and echelon[len(pivots), column]:
                pivots.append(column)
        return read(echelon, pivots)

    return guarded.run(cost + height * width * min(height, width) // 20, "an elimination", work)


def independent_rows(matrix: nmod_mat) -> list[int]:
    """Those that are no combination of earlier ones."""
    return _eliminated(matrix.transpose(), lambda _, pivots: pivots, 0)


def echelon_tails(
    matrix: fmpq_mat | nmod_mat, blocks: Sequence[range] = (), cost: float = 0
) -> dict[int, Row]:
    """As ``Echelon.reduced_tails``. With ``blocks`` of columns, a tail is read only within that of its pivot.

    Over QQ the caller estimates what the lengths of the numbers ``cost``, for ``guarded.run``.
    """

    def read(echelon: Any, pivots: list[int]) -> dict[int, Row]:
        tails = {}
        for block in blocks or [range(matrix.ncols())]:
            free = sorted(set(block).difference(pivots))
            for i, pivot in enumerate(pivots):
                if pivot in block:
                    tails[pivot] = {j: value for j in free if j > pivot and (value := echelon[i, j])}
        return tails

    return _eliminated(matrix, read, cost)


def integer_kernel(rows: Sequence[Sequence[int]], width: int) -> list[list[int]]:
    """Integer vectors that are a basis over QQ of the solutions, for few columns and any number of rows."""
    matrix = fmpz_mat(list(rows) or [[0] * width])
    kernel, nullity = (matrix.transpose() * matrix).nullspace()
    return [[int(kernel[i, j]) for i in range(width)] for j in range(nullity)]
