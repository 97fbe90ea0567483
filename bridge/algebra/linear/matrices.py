"""Small dense matrices over any field, as sequences of rows. ``Echelon`` does the work."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from bridge.algebra.fields.domain import Coefficient, Domain
from bridge.algebra.linear.echelon import Echelon, Row

Matrix: TypeAlias = Sequence[Sequence[Coefficient]]


def row_space(rows: Iterable[Iterable[Coefficient]]) -> Echelon[int]:
    """The span of the rows, labelled by their positions. Its length is the rank."""
    return Echelon(enumerate({j: entry for j, entry in enumerate(row) if entry} for row in rows))


def solutions(tails: Mapping[int, Row], width: int, field: Domain) -> list[list[Coefficient]]:
    """A basis of the kernel of a reduced echelon form: for each column without a pivot, the vector with 1 there."""
    basis = {free: [field.zero] * width for free in range(width) if free not in tails}
    for free, vector in basis.items():
        vector[free] = field.one
    for pivot, tail in tails.items():
        for free, value in tail.items():
            basis[free][pivot] = -value
    return list(basis.values())


def kernel(matrix: Matrix, field: Domain) -> list[list[Coefficient]]:
    """A basis of the solutions of matrix·v = 0."""
    return solutions(row_space(matrix).reduced_tails(), len(matrix[0]), field)


def echelon_form(rows: Sequence[Row], field: Domain) -> tuple[dict[int, Row], Matrix]:
    """The reduced tails by rising pivot, and an invertible matrix that takes the rows to these and then to zeros."""
    span: Echelon[int] = Echelon()
    relations = []
    for i, row in enumerate(rows):
        if span.add(row, i) is None:
            relations.append({i: field.one} | {j: -c for j, c in span.solve(row)[1].items()})
    tails = dict(sorted(span.reduced_tails().items()))
    reduced = [span.solve({pivot: field.one, **tail})[1] for pivot, tail in tails.items()]
    return tails, [[own.get(j, field.zero) for j in range(len(rows))] for own in reduced + relations]


def inverse(matrix: Matrix, field: Domain) -> list[list[Coefficient]]:
    """The inverse of a square matrix. Raises ``ZeroDivisionError`` if it has none."""
    span, columns = row_space(matrix), range(len(matrix))
    if len(span) < len(matrix):
        raise ZeroDivisionError("the matrix is singular")
    rows = (span.solve({j: field.one})[1] for j in columns)
    return [[row.get(i, field.zero) for i in columns] for row in rows]
