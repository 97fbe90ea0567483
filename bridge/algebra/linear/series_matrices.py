"""Square matrices of series that know their precision, such as the maps between free modules of ``FreeQuotient``.

Bareiss's elimination stands beside Laplace's expansion in ``minors`` for large matrices in few variables.
"""

from functools import reduce
from operator import add

from bridge.algebra.series import Series

SeriesMatrix = list[list[Series]]


def series_determinant(matrix: SeriesMatrix) -> Series:
    """Up to its sign, by Bareiss's elimination. A pivot of least order loses the least precision."""
    rows, previous = [list(row) for row in matrix], None
    while len(rows) > 1:
        sizes = (
            (entry.order, entry.term_count, i, j)
            for i, row in enumerate(rows)
            for j, entry in enumerate(row)
            if entry.parts
        )
        if not (best := min(sizes, default=None)):
            least = sum(min(entry.order for entry in row) for row in rows)
            return Series(
                rows[0][0].ring, {}, least - (previous.order * (len(rows) - 1) if previous else 0) - 1
            )
        top = rows.pop(best[2])
        pivot = top.pop(best[3])
        for row in rows:
            factor = row.pop(best[3])
            minors = (
                pivot.longest_product(a) - factor.longest_product(b) for a, b in zip(row, top, strict=True)
            )
            row[:] = [minor / previous if previous else minor for minor in minors]
        previous = pivot
    return rows[0][0]


def powers_of(matrix: SeriesMatrix) -> SeriesMatrix:
    """The coordinates of 1, f, f², … in an algebra whose basis begins with 1, from the matrix of f.

    Their determinant vanishes where f has one value at two points, or fails to tell a double point from a simple one.
    """
    ring, degree = matrix[0][0].ring, matrix[0][0].degree
    rows = [[Series(ring, {} if j else {0: ring.one}, degree * len(matrix)) for j in range(len(matrix))]]
    while len(rows) < len(matrix):
        rows.append(
            [
                reduce(add, map(Series.longest_product, rows[-1], column))
                for column in zip(*matrix, strict=True)
            ]
        )
    return rows
