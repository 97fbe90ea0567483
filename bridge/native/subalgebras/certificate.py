"""A check for the cases in which Singular has no answer, or a wrong one. It uses no syzygy and no division.

Multiplying out shows that the basis lies in the space. Linear algebra on products, degree by degree and over
ZZ in integers, shows that no combination of them has a leading term that the basis misses.
"""

from __future__ import annotations

from functools import cache
from heapq import heappop, heappush
from itertools import count
from typing import Any

from bridge.algebra.linear.echelon import Echelon, Row, subtract_multiple
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.vector import Position, Vector
from bridge.errors import VerificationError
from bridge.native.subalgebras.formulas import Product, alone, multiplied
from bridge.native.subalgebras.runs import Run
from bridge.runtime import checkpoint


class _Lattice:
    """An echelon form over ZZ, where ``Echelon`` could not divide."""

    def __init__(self) -> None:
        self.rows: dict[Any, Row] = {}

    def add(self, row: Row, label: None) -> Any:
        """Add a row. Returns a pivot that changed, or ``None`` if the row was in the lattice."""
        rest, changed = dict(row), None
        while rest := self._reduced(rest):
            changed = min(rest)
            rest, self.rows[changed] = self.rows.get(changed, {}), rest  # a step of Euclid's algorithm
        return changed

    def _reduced(self, row: Row) -> Row:
        checkpoint()
        for pivot in sorted(self.rows):
            if pivot in row and (multiple := (2 * row[pivot] // self.rows[pivot][pivot] + 1) // 2):
                subtract_multiple(row, multiple, self.rows[pivot])
        return row


def verify(run: Run) -> str:
    """Raise ``VerificationError`` unless the basis bears out what the run claims; name the tests made."""
    _multiply_out(run)
    if not run.has_settled_degrees:
        return "multiplying out"
    problem, basis = run.problem, run.basis
    ring = problem.ring
    for (component, exponents), coefficient in _leading_terms(run).items():
        reducer = basis.reducer(place := (*exponents, 0 if problem.module is None else component + 1))
        if basis.workspace.degree(place) > run.completion.max_degree:
            continue
        if reducer is None or coefficient % reducer.coefficient:
            missed = Vector.monomial(ring, (component, exponents), problem.rank) * coefficient
            raise VerificationError(f"the basis misses the leading term {missed}")
    return "multiplying out, and linear algebra degree by degree"


def _cut(vector: Vector, run: Run) -> Vector:
    return vector if run.bound is None else vector.jet(run.bound - 1, run.problem.weights)


def _multiply_out(run: Run) -> None:
    """Repeat, in plain arithmetic and from the generators as given, every step that led to the basis."""
    problem, basis = run.problem, run.basis
    ring, history = problem.ring, basis.history
    algebra = problem.algebra if run.bound is None else problem.centered
    values = {number: Vector([given]) for number, given in zip(run.algebra_inputs, algebra, strict=True)}
    values.update(zip(run.module_inputs, problem.module or (), strict=True))

    @cache
    def evaluated(product: Product) -> Vector:
        checkpoint()
        if not product:
            return Vector([ring.one])
        number, power = product[0]
        if product == alone(number):
            return values[number]
        part = product[:1] if len(product) > 1 else ((number, power // 2),)
        halves = evaluated(part), evaluated(multiplied(product, number, -part[0][1]))
        scalar, vector = sorted(halves, key=len)
        return _cut(vector * scalar[0], run)

    for number in history.ancestors(map(alone, basis.members), values):
        first, *others = (evaluated(product) * c for product, c in history.records[number].origin.items())
        values[number] = _cut(sum(others, first), run)
    for number, element in zip(basis.members, basis.elements(), strict=True):
        if values[number] != element:
            raise VerificationError(f"the basis element {element} multiplies out to {values[number]}")


def _leading_terms(run: Run) -> dict[Position, int]:
    """The least leading terms of the span of all products below the truncation, or up to the last syzygy."""
    problem, basis = run.problem, run.basis
    ring = problem.ring
    factors = [generator for generator in problem.centered if generator]
    starts = (
        [Vector([ring.one])] if problem.module is None else [vector for vector in problem.module if vector]
    )
    if run.bound is None:  # the basis reaches elements that the generators give only in a far higher degree
        factors += [vector[0] for vector in (basis.over or basis).elements()]
        starts += basis.elements() if basis.over else []

    def height(element: Polynomial | Vector) -> int:
        return 0 if run.bound is not None else element.leading_monomial.degree(problem.weights)

    @cache
    def column(position: Position) -> tuple[tuple[int, ...], Position]:
        """The largest monomial sorts first."""
        return tuple(-entry for entry in ring.ordering.vector_key(*position)), position

    steps = [(height(factor), factor) for factor in factors]
    highest = max([run.completion.highest_degree, *map(height, starts), *(step for step, _ in steps)])
    limit = min(highest + min((step for step, _ in steps), default=0), run.completion.max_degree)

    span: Echelon[None] | _Lattice = Echelon() if ring.domain.is_field else _Lattice()
    serial = count()
    waiting = sorted((height(start), next(serial), start, ring.one) for start in starts)
    while waiting and waiting[0][0] <= limit:
        reached, _, vector, factor = heappop(waiting)
        terms = (vector := _cut(vector * factor, run)).to_dict()
        if span.add({column(position): value for position, value in terms.items()}, None) is not None:
            for step, factor in steps:
                heappush(waiting, (reached + step, next(serial), vector, factor))
    if isinstance(span, _Lattice):
        return {pivot[1]: abs(int(row[pivot])) for pivot, row in span.rows.items()}
    return {position: 1 for _, position in span.pivots}
