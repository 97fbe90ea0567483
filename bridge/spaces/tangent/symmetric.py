"""A problem under the changes of coordinates that commute with a finite group.

Averaging commutes with the tangent map, so the tangent space is the symmetric part of the plain one: a module over the
invariants. Its codimension is finite exactly if the plain one is. For if it is, terms of high degree change nothing;
and generic ones, which give any symmetric 1-jet off the origin, leave the singular points or limit points isolated.
"""

from __future__ import annotations

import math
from collections.abc import Iterable

from bridge.algebra.bases.modules import Generators
from bridge.algebra.bases.tangent import Summand, TangentData, Truncation
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.symmetry.group import FIELD, Symmetry
from bridge.algebra.validity import Record, recording
from bridge.algebra.vector import Vector
from bridge.errors import OutsideFieldError, UnsupportedError
from bridge.spaces.engines import require_agreement
from bridge.spaces.tangent.conditions import assume_staircase
from bridge.spaces.tangent.engines import NATIVE, Engine
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.problem import Problem
from bridge.spaces.tangent.search import Frame, Infinite, Search, prerequisite


class SymmetricProblem(Problem):
    """A subclass gives ``tangent``. The group fixes the variables after its own."""

    def __init__(self, plain: Orbit, symmetry: Symmetry) -> None:
        self.plain, self.symmetry = plain, symmetry
        self.whole, self.precision = plain.problem.whole, plain.problem.precision

    @property
    def inputs(self) -> object:
        return self.plain.problem.inputs

    def jet(self, degree: int) -> Vector:
        return self.plain.problem.jet(degree)

    def frame(self, level: int, search: Search) -> Frame:
        """The plain space holds all from some degree on, and so does this one. That leaves no gap to cross."""
        with prerequisite(math.inf):  # the plain codimension bounds this one from above only
            if self.plain.codimension(0, search.engine, max_bound=search.max_bound) == math.inf:
                raise Infinite
            bound = self.plain.degree(level, search) + 1
        if bound > (search.max_bound or math.inf):
            return super().frame(level, search)

        def below(bound: int, jet: float) -> Truncation:
            if jet < math.inf:  # what a jet misses shows only in the next degrees that have symmetric terms
                bound = max(bound, int(jet) + 2 + self.symmetry.invariants[-1].degree())
            jet = min(bound, jet, self.precision - 1)  # the plain proof has shown that the known terms do
            return self.tangent(self.jet(int(jet)), level).below(bound).by_degree()

        def assume(record: Record) -> None:
            self.plain.degree(level, search, record)
            truncation = below(bound, math.inf)
            assume_staircase(record, truncation, NATIVE.complement(truncation))

        return Frame(below, 1, bound, assume)

    def invariants(self, ring: PolynomialRing) -> list[Polynomial]:
        try:
            return [*map(ring, self.symmetry.invariants), *ring.gens[len(self.symmetry.variables) :]]
        except OutsideFieldError:  # the fields of strata have no numbers by name
            raise UnsupportedError(
                "strata need a symmetry whose invariants have rational coefficients"
            ) from None

    def covariants(self, ring: PolynomialRing, kind: int, order: int = 0) -> list[Vector]:
        """Generators of the symmetric objects of a kind that vanish to this order."""
        invariants = self.invariants(ring)
        found = [Vector(map(ring, own)) for own in self.symmetry._covariants(kind)]
        for degree in range(order):
            raised = (own * f for own in found if own.degree() == degree for f in invariants)
            found = list(dict.fromkeys([*(own for own in found if own.degree() > degree), *raised]))
        return found

    def derivatives(self, jet: Vector, fields: Iterable[Vector]) -> list[Vector]:
        """Along each field."""
        columns = tuple(jet.derivative(i) for i in range(len(self.symmetry.variables)))
        return list(map(Generators(jet.ring, len(jet), columns).combination, fields))

    def space_of(self, jet: Vector, module: Iterable[Vector], *others: Summand) -> TangentData:
        """A module over the invariants and the other summands, among the symmetric series."""
        ring, rank = jet.ring, len(jet)
        theta = Summand.over(self.covariants(ring, self.symmetry._kind), self.invariants(ring), rank)
        return TangentData(ring, rank, (), (Summand(tuple(module), theta.algebra), *others), theta)

    def fields(self, ring: PolynomialRing, order: int) -> list[Vector]:
        return self.covariants(ring, FIELD, order)


class SymmetricOrbit(Orbit):
    """Its check also counts without the invariants: the trace of averaging on Singular's plain quotient."""

    def __init__(self, problem: SymmetricProblem) -> None:
        super().__init__(problem, problem.plain.scalar)
        self.plain, self.symmetry = problem.plain, problem.symmetry

    def codimension(
        self, level: int = 0, engine: Engine = NATIVE, check: bool = False, max_bound: int | None = None
    ) -> int | float:
        found = super().codimension(level, engine, check, max_bound)
        if check and found < math.inf:
            with recording(self.ring, watch="nothing", hand_on=False):
                require_agreement("the symmetric part of the quotient", self.ring(found), self._trace(level))
        return found

    def _trace(self, level: int) -> Polynomial:
        basis, trace = self.plain.basis(level, Engine("singular")), self.ring.zero
        for monomial in map(self.ring.vector, basis.complement):
            if monomial.order() >= level:
                mean = Vector(self.symmetry._average(monomial, self.symmetry._kind))
                remainder = self.ring.vector(basis.reduce(mean).remainder)
                trace += self.ring.scalar(remainder.to_dict().get(monomial.leading_position, 0))
        return trace
