"""Maps between modules that are free over the series in small parameters v; see ``FreeQuotient``.

A map between two of one rank is a square matrix of series in v, and its determinant is the equation of the v at which
it drops rank.
"""

from __future__ import annotations

from functools import reduce
from operator import add, mul

from flint import fmpq

from bridge.algebra.bases.free_quotient import Matrix
from bridge.algebra.linear.matrices import row_space
from bridge.algebra.series import Series
from bridge.algebra.vector import Vector


def stays_polynomial(family: Vector, size: int) -> bool:
    """Whether the germ is quasi-homogeneous in its ``size`` variables, and all that is added has less weight.

    Each power of v then lowers the weight, so the series are polynomials, and all solutions tend to the origin.
    """
    rank = len(family)
    # The unknowns are the weights, and the degrees of the components; that of the last is 1.
    terms = [(key, [*key[:size], *(-int(i == j) for j in range(rank))]) for i, key in family.to_dict()]
    own = [row for key, row in terms if any(key) and not any(key[size:])]
    last = size + rank - 1
    tails = row_space(map(fmpq, row) for row in own).reduced_tails()
    values = [fmpq(1, 2)] * last + [fmpq(1)]  # a free weight belongs to a quadratic term such as x·y
    for pivot, tail in tails.items():
        values[pivot] = -sum((c * values[j] for j, c in tail.items()), fmpq(0))
    return min(values) > 0 and all(sum(map(mul, values, row)) < 0 for key, row in terms if any(key[size:]))


def series_determinant(matrix: Matrix) -> Series:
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


def powers_of(matrix: Matrix) -> Matrix:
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
