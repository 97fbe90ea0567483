"""For which values of the constants a truncated space keeps its generic leading monomials.

Specialising can only lower the rank of the first j columns of the jet matrix, for each j. So the staircase is the
generic one exactly where the generic pivot columns stay independent. Those columns are eliminated again, by pivots
that are units where the conditions found so far hold. A factor common to a whole column is a necessary condition.
Any other pivot's factors are only tentative: each is dropped again if the rest can be shown to suffice.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from math import prod

from flint import fmpq_mpoly

from bridge.algebra import guarded
from bridge.algebra.bases.tangent import Truncation
from bridge.algebra.fields.function_field import FunctionField
from bridge.algebra.fields.rational_functions import over_common_denominator
from bridge.algebra.linear.echelon import Row, subtract_multiple
from bridge.algebra.vector import Position
from bridge.native.tangent import jet_matrix
from bridge.runtime import checkpoint

RankTest = Callable[[list[list[fmpq_mpoly]], fmpq_mpoly, Sequence[fmpq_mpoly]], bool]
"""Whether a matrix is proved to have independent columns where one polynomial vanishes and the others do not."""


def _without(polynomial: fmpq_mpoly, units: Sequence[fmpq_mpoly]) -> fmpq_mpoly:
    for unit in units:
        while not polynomial.is_constant():
            quotient, remainder = divmod(polynomial, unit)
            if not remainder.is_zero():
                break
            polynomial = quotient
    return polynomial


def _new_factors(polynomial: fmpq_mpoly, units: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
    return [factor for factor, _ in guarded.factor(_without(polynomial, units))]


def _columns(rows: Iterable[Row]) -> list[int]:
    return sorted(set().union(*rows))


def _eliminate_units(rows: Sequence[Row], units: Sequence[fmpq_mpoly]) -> list[Row]:
    """What is left of the rows once no entry is a unit. ``Echelon`` cannot choose its pivots."""
    left = [dict(row) for row in rows]
    progress = True
    while progress:
        progress = False
        for column in _columns(left):
            checkpoint()
            meeting = sorted((row for row in left if column in row), key=len)
            pivot = next(
                (row for row in meeting if _without(row[column].numerator, units).is_constant()), None
            )
            if pivot is not None:
                for row in meeting:
                    if row is not pivot:
                        subtract_multiple(row, row[column] / pivot[column], pivot)
                pivot.clear()
                left, progress = [row for row in left if row], True
    return left


def _common_factors(rows: Sequence[Row], units: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
    for column in _columns(rows):
        common = reduce(fmpq_mpoly.gcd, (row[column].numerator for row in rows if column in row))
        if factors := _new_factors(common, units):
            return factors
    return []


def cleared(rows: Sequence[Row]) -> list[list[fmpq_mpoly]]:
    """The rows as polynomials. Their denominators are units."""
    columns = _columns(rows)
    return [[tops.get(j, common * 0) for j in columns] for tops, common in map(over_common_denominator, rows)]


def _integral(rows: list[Row], units: Sequence[fmpq_mpoly], field: FunctionField) -> list[Row]:
    """Multiples of the rows by units, whose denominators are units.

    On a variety, dividing by a unit puts its norm in the denominator. The numerator then has zeros at the unit's
    conjugates, where the entry has none.
    """
    elements = [field.element(unit, unit**0) for unit in units if unit.degrees()[-1]]
    norms = [(own, _without((1 / own).denominator, units)) for own in elements]
    for row in rows:
        while factors := [
            own
            for own, norm in norms
            if any(not guarded.gcd(norm, c.denominator).is_one() for c in row.values())
        ]:
            checkpoint()
            scale = prod(factors)
            row.update({column: value * scale for column, value in row.items()})
    return rows


def necessary_conditions(
    truncation: Truncation, complement: Iterable[Position], assumed: Sequence[fmpq_mpoly]
) -> tuple[list[fmpq_mpoly], list[Row]]:
    """Irreducible polynomials, ``assumed`` first; and the rows whose columns must stay independent besides.

    The denominators of the generators must be products of the assumed polynomials.
    """
    free, field = {truncation.column_of[position] for position in complement}, truncation.data.ring.domain
    rows = [{j: value for j, value in row.items() if j not in free} for row in jet_matrix.rows(truncation)]
    units = list(assumed)
    while rows := _eliminate_units([row for row in rows if row], units):
        if isinstance(field, FunctionField):
            rows = _integral(rows, units, field)
        if not (factors := _common_factors(rows, units)):
            break
        units += factors
    return units, rows


def sufficient_conditions(
    necessary: Sequence[fmpq_mpoly], left: list[Row], has_full_rank: RankTest
) -> list[fmpq_mpoly]:
    """The ``necessary`` ones, and more, off whose zeros the columns that are ``left`` stay independent."""
    units, rows = list(necessary), left
    tentative: list[fmpq_mpoly] = []
    while rows := _eliminate_units(rows, units):
        factors = _common_factors(rows, units)
        if not factors:
            entries = (_without(value.numerator, units) for row in rows for value in row.values())
            factors = _new_factors(min(entries, key=lambda entry: (entry.total_degree(), len(entry))), units)
            tentative += factors
        units += factors
    for guess in reversed(tentative):
        others = [unit for unit in units if unit is not guess]
        rest = _eliminate_units(left, others)
        if not rest or (not _common_factors(rest, others) and has_full_rank(cleared(rest), guess, others)):
            units = others
    return units
