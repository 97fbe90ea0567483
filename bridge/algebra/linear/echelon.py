"""Incremental sparse Gaussian elimination over any field, with the combinations that it made."""

from collections.abc import Hashable, Iterable, Mapping
from heapq import heapify, heappop, heappush
from math import prod
from typing import Any, Generic, NamedTuple, TypeVar

from bridge.algebra.fields.domain import Coefficient
from bridge.runtime.work import cost, spend

Row = dict[Any, Coefficient]
"""Nonzero coefficients by column: a number, or anything else that sorts. The smallest column leads."""

Label = TypeVar("Label", bound=Hashable)


class _Recipe(NamedTuple):
    """A stored row is (added row − Σ multiples[pivot] · stored row of that pivot) · scale."""

    multiples: Row
    scale: Coefficient


class Echelon(Generic[Label]):
    """The span of the rows added so far.

    >>> from flint import fmpq
    >>> span = Echelon()
    >>> span.add({0: fmpq(2), 1: fmpq(1)}, "a"), span.add({0: fmpq(2)}, "b"), span.add({1: fmpq(5)}, "c")
    (0, 1, None)
    >>> span.solve({1: fmpq(1), 2: fmpq(7)})
    ({2: 7}, {'b': -1, 'a': 1})
    """

    def __init__(self, labelled: Iterable[tuple[Label, Row]] = ()) -> None:
        self._tails: dict[int, Row] = {}
        self._recipes: list[tuple[int, Label, _Recipe]] = []
        for label, row in labelled:
            self.add(row, label)

    @property
    def pivots(self) -> list[Any]:
        return sorted(self._tails)

    @property
    def minor(self) -> Coefficient:
        """Up to sign, the determinant of the rows that were new, on the pivot columns."""
        return prod(1 / recipe.scale for _, _, recipe in self._recipes)

    def __len__(self) -> int:
        return len(self._tails)

    def add(self, row: Mapping[Any, Coefficient], label: Label) -> Any:
        """Add a row. Returns its new pivot, or ``None`` if it was in the span."""
        remainder, multiples = self._divide(row)
        if not remainder:
            return None
        pivot = min(remainder)
        scale = 1 / remainder.pop(pivot)
        self._tails[pivot] = {column: value * scale for column, value in remainder.items()}
        self._recipes.append((pivot, label, _Recipe(multiples, scale)))
        return pivot

    def reduce(self, row: Mapping[Any, Coefficient]) -> Row:
        """The remainder, which has no entry in a pivot column."""
        return self._divide(row)[0]

    def solve(self, row: Mapping[Any, Coefficient]) -> tuple[Row, dict[Label, Coefficient]]:
        """The remainder, and the coefficients by label with row = Σ coefficient · added row + remainder."""
        remainder, multiples = self._divide(row)
        combination = {}
        for pivot, label, recipe in reversed(self._recipes):
            if pivot in multiples:
                combination[label] = share = multiples.pop(pivot) * recipe.scale
                subtract_multiple(multiples, share, recipe.multiples)
        return remainder, combination

    def reduced_tails(self) -> dict[int, Row]:
        """The reduced echelon form: for each pivot, what follows its 1."""
        reduced: dict[int, Row] = {}
        for pivot in sorted(self._tails, reverse=True):
            tail = dict(self._tails[pivot])
            for column in [column for column in tail if column in reduced]:
                subtract_multiple(tail, tail.pop(column), reduced[column])
            reduced[pivot] = tail
        return reduced

    def _divide(self, row: Mapping[Any, Coefficient]) -> tuple[Row, Row]:
        rest, multiples = dict(row), {}
        waiting = [column for column in rest if column in self._tails]
        heapify(waiting)
        while waiting:
            pivot = heappop(waiting)
            if pivot in rest:
                tail = self._tails[pivot]
                for column in tail:
                    if column not in rest and column in self._tails:
                        heappush(waiting, column)
                multiples[pivot] = factor = rest.pop(pivot)
                subtract_multiple(rest, factor, tail)
        return rest, multiples


def subtract_multiple(row: Row, factor: Coefficient, other: Mapping[Any, Coefficient]) -> None:
    """row −= factor · other, in place."""
    spend((1 + len(other)) * cost(factor))
    negated = -factor
    for column, value in other.items():
        if column not in row:
            row[column] = negated * value
        elif total := row[column] + negated * value:
            row[column] = total
        else:
            del row[column]
