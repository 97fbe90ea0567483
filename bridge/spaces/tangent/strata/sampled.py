"""The generic complement of a jet space, with symbolic work on its lowest columns only.

At a point, modulo a prime, the first j columns have at most their generic rank. If the two staircases agree up to the
last monomial of the point's complement, they agree throughout, as no later column is left to gain a pivot.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from random import Random

from flint import fmpq, nmod, nmod_poly

from bridge.algebra.bases.tangent import Truncation
from bridge.algebra.fields.domain import Domain
from bridge.algebra.linear.echelon import Echelon, Row, clear_column
from bridge.algebra.vector import Position
from bridge.native.tangent import jet_matrix
from bridge.runtime.work import cost, spend
from bridge.spaces.tangent.engines import Engine, within_theta

_PRIME = 2**61 - 1


def dependent_columns(rows: list[Row], columns: Iterable[int]) -> list[int]:
    """Those that depend on the ones before them. The shortest coefficient is the pivot, which keeps swell low."""

    def shortest(column: int, meeting: list[Row]) -> Row:
        return min(meeting, key=lambda row: (cost(row[column]), len(row)))

    wanted = set(columns)
    left, found = [{column: row[column] for column in wanted.intersection(row)} for row in rows], []
    for column in sorted(wanted):
        left = [row for row in left if row]
        if not clear_column(left, column, partial(shortest, column)):
            found.append(column)
    return found


def _residue(number: fmpq) -> nmod:
    return nmod(number.p, _PRIME) / nmod(number.q, _PRIME)


def _point(domain: Domain) -> list[fmpq]:
    """Integers at which the field's relation, if it has one, vanishes modulo the prime."""
    random = Random(0)
    for _ in range(20):
        *free, last = (fmpq(random.randrange(2**20)) for _ in domain.generators)
        if not domain.relations:
            return [*free, last]
        line = nmod_poly([], _PRIME)
        for key, value in domain.relations[0].subs(dict(enumerate(free))).terms():
            line[int(key[-1])] = _residue(value)
        for root, _ in line.roots():
            return [*free, fmpq(int(root))]
    raise ZeroDivisionError


@dataclass(frozen=True)
class Sampled(Engine):
    """The native engine, for a search whose divisions nobody records."""

    def complement(self, truncation: Truncation) -> list[Position]:
        domain = truncation.data.ring.domain
        if not domain.constants:
            return super().complement(truncation)
        rows, size = jet_matrix.rows(truncation), len(truncation.columns)
        guess = list(range(size))
        with suppress(ZeroDivisionError):
            point, span = _point(domain), Echelon[None]()
            for row in rows:
                spend(5 * len(row))
                values = {
                    i: _residue(c.numerator(*point)) / _residue(c.denominator(*point)) for i, c in row.items()
                }
                span.add({i: value for i, value in values.items() if value}, None)
            guess = sorted(set(guess).difference(span.pivots))
        found = dependent_columns(rows, range(end := max(guess, default=-1) + 1))
        if found != guess and end < size:
            found = dependent_columns(rows, range(size))
        return within_theta(truncation, (truncation.columns[column] for column in found))
