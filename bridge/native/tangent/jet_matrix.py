"""The plain jet matrix: every monomial multiple of M's generators, and every product that spans N."""

from collections.abc import Container, Iterator, Mapping
from itertools import chain
from operator import mul
from typing import NamedTuple

from bridge.algebra.bases.tangent import ReducedPair, Summand, Truncation, estimate_below
from bridge.algebra.linear.echelon import Row
from bridge.algebra.monomials import monomials_below, over, times, unit_exponents
from bridge.algebra.orderings import Exponents
from bridge.algebra.series import Powers, Series
from bridge.algebra.vector import Position, Vector
from bridge.runtime.work import spend


class RowLabel(NamedTuple):
    """x^exponents · module[generator], or algebra^exponents · generators[generator]."""

    in_module: bool
    generator: int
    exponents: Exponents


def row_of(vector: Vector, truncation: Truncation) -> Row:
    """The coefficients below the bound, by column."""
    column_of = truncation.column_of
    terms = vector.jet(truncation.bound - 1, truncation.weights).to_dict()
    return {column_of[position]: value for position, value in terms.items()}


def vector_of(row: Mapping[int, object], truncation: Truncation) -> Vector:
    terms = {truncation.columns[column]: value for column, value in row.items()}
    return truncation.data.ring.vector_from_terms(terms, truncation.data.rank)


def height(truncation: Truncation) -> int:
    """About how many rows there are, without listing them."""
    data = truncation.data
    weights = truncation.weights if max(truncation.weights) > 1 else None  # FLINT knows the plain order
    products = (
        len(summand.generators)
        * estimate_below([g.order(weights) for g in summand.algebra if g], truncation.bound)
        for summand in data.summands
    )
    return len(data.module) * truncation.size // data.rank + sum(products)


def module_rows(truncation: Truncation) -> Iterator[tuple[RowLabel, Row]]:
    """Highest multipliers first: those rows are short, and shorten the others."""
    column_of = truncation.column_of
    generators = [
        sorted((truncation.degree(key), i, key, value) for (i, key), value in vector.to_dict().items())
        for vector in truncation.data.module
    ]
    for multiplier in sorted(truncation.monomials, key=truncation.degree, reverse=True):
        spend(5 + sum(map(len, generators)))
        room = truncation.bound - truncation.degree(multiplier)
        for index, terms in enumerate(generators):
            row = {
                column_of[i, times(multiplier, key)]: value
                for degree, i, key, value in terms
                if degree < room
            }
            if row:
                yield RowLabel(True, index, multiplier), row


def algebra_rows(truncation: Truncation) -> Iterator[tuple[RowLabel, Row]]:
    """The generators are numbered through all summands."""
    first = 0
    for summand in truncation.data.summands:
        yield from _summand_rows(truncation, summand, first) if summand.generators else ()
        first += len(summand.generators)


def _summand_rows(truncation: Truncation, summand: Summand, first: int) -> Iterator[tuple[RowLabel, Row]]:
    top, weights = truncation.bound - 1, truncation.weights
    blocks, block_of = summand.blocks(truncation.data.rank)
    powers = [Powers(truncation.data.ring, block, weights, top) for block in blocks]
    orders = [g.order(weights) if g else truncation.bound for g in summand.algebra]
    generators = [[Series.of(entry, top, weights) for entry in vector] for vector in summand.generators]
    for exponents in sorted(
        monomials_below(orders, truncation.bound), key=lambda key: -sum(map(mul, orders, key))
    ):
        for index, generator in enumerate(generators, first):
            product = (powers[i][exponents] * entry for i, entry in zip(block_of, generator, strict=True))
            if row := row_of(Vector(entry.polynomial() for entry in product), truncation):
                yield RowLabel(False, index, exponents), row


def rows(truncation: Truncation) -> list[Row]:
    return [row for _, row in chain(module_rows(truncation), algebra_rows(truncation))]


def complement(truncation: Truncation, pivots: Container[int]) -> list[Position]:
    return [position for column, position in enumerate(truncation.columns) if column not in pivots]


def pair_from_echelon(
    truncation: Truncation, module_tails: Mapping[int, Row], tails: Mapping[int, Row]
) -> ReducedPair:
    """(G, L) from the reduced echelon forms of M and of M + N."""
    columns, size = truncation.columns, len(truncation.weights)
    led = {columns[pivot] for pivot in module_tails}

    def is_corner(position: Position) -> bool:
        return not any((position[0], over(position[1], unit_exponents(i, size))) in led for i in range(size))

    def element(pivot: int, tail: Row) -> Vector:
        return vector_of({pivot: truncation.data.ring.domain.one, **tail}, truncation)

    return truncation.pair(
        {
            columns[pivot]: element(pivot, tail)
            for pivot, tail in module_tails.items()
            if is_corner(columns[pivot])
        },
        {columns[pivot]: element(pivot, tail) for pivot, tail in tails.items() if pivot not in module_tails},
        complement(truncation, tails),
    )
