"""Kas and Schlessinger's algorithm (sections 7.2.2 and 7.3.1 of Broer, Hoveijn, Lunter and Vegter).

It solves G(x, v) = B(F(A(x, v), h(v)), v) order by order in v, with F = f + Σ u_i·t_i. B may be the identity,
or a matrix of units. What the lower orders leave at order j is divided by the tangent space and the t_i, and
the quotients are the terms of order j. A has terms of degree 0, so every order uses up degrees: each is solved
as far as the orders after it need, and the last as far as the result does.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import product
from math import comb, prod

from bridge.algebra.bases.series_division import SeriesDivision, SeriesVector
from bridge.algebra.bases.tangent import estimate_below
from bridge.algebra.monomials import over, unit_exponents
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.series import Series, dot, sum_of_products
from bridge.algebra.vector import Vector
from bridge.families.solver.expansion import Expansion, taylor_coefficients
from bridge.families.solver.margins import Margin
from bridge.families.solver.stability import AlgebraElement, Generator, Solution, StabilityEquation
from bridge.families.task import Task, Transformation
from bridge.runtime import report_progress, require_memory

Solver = Callable[[SeriesVector, int], Solution]
"""Solves the stability equation for one right-hand side, up to a degree."""
SolverMaker = Callable[[Task, int], Solver]
"""For a kind of problem that knows a better way than division by its whole tangent space."""

# For each monomial in x and each order. It turns away only the hopeless, as series are often sparse.
_BYTES_PER_MONOMIAL = 100


def kas_schlessinger(
    task: Task, order: int, degree: int, margin: Margin | None, make_solver: SolverMaker | None = None
) -> Composition:
    """Solve up to ``order`` and ``degree``. Without a ``margin``, the module holds all above the top degree."""
    weights, limit, data, division = task.weights, task.top_degree + 1, None, None
    if margin is None and order:
        # One division loses a fixed number of degrees, so the source map can be made final too.
        data = task.tangent(limit)
        division = SeriesDivision(data.module, weights, limit)
        margin = Margin(max(degree + division.loss, task.top_degree), division.loss)
    degrees = _degrees(task, margin or Margin(0, 0), order, degree)
    if data is None or task.germ(degrees[0]) != task.germ(limit):
        limit, data, division = limit if data else degrees[0], task.tangent(degrees[0]), None
    generators = Generator.all_of(data, weights, degrees[0])
    composition = Composition(task, degrees, generators)
    if not order:
        return composition
    if make_solver:
        solve = make_solver(task, degrees[0])
    else:
        division = division or SeriesDivision(data.module, weights, limit)
        solve = StabilityEquation(division, generators, task.directions, limit).solve
    jet = task.family._jet(order, degrees[0], task.action.weights)
    family = [entry.homogeneous_parts([int(not weight) for weight in weights]) for entry in jet]
    for own in range(1, order + 1):
        report_progress("order", own - 1, order)
        wanted = (Series.of(parts.get(own, jet.ring.zero), degrees[own], weights) for parts in family)
        residual = [goal - known for goal, known in zip(wanted, composition.next_order(), strict=True)]
        composition.extend(solve(residual, degrees[own]))
    report_progress("order", order, order)
    return composition


def _degrees(task: Task, margin: Margin, order: int, degree: int) -> list[int]:
    """The degree to carry at each order, if there is room for it. Order 0 is needed as far as order 1."""
    widest = max(degree, margin.last + margin.slope * (order - 1))
    size = len(task.germ(0, 0)) * estimate_below(task.action.weights, widest + 1) * order
    require_memory(_BYTES_PER_MONOMIAL * size, f"normalizing to order {order} with series of degree {widest}")
    return [widest] + [max(degree, margin.last + margin.slope * left) for left in reversed(range(order))]


class Composition:
    """B ∘ F(·, h) ∘ A, as three expansions of which each feeds the next. The last is left out if B is the identity."""

    def __init__(self, task: Task, degrees: Sequence[int], generators: Sequence[Generator]) -> None:
        self._task, self._degrees, self._generators = task, degrees, generators
        action, highest = task.action, len(degrees) - 1
        self._ring = ring = action.ring
        self._germ = germ = task.germ(degrees[0], highest)
        self._size = len(germ) // action.branches
        # By order: the unknowns, A − x, and F(A, h) − f. None has terms of order 0.
        self._unknowns: list[SeriesVector] = [()]
        self._moves: list[SeriesVector] = [()]
        self._changes: list[SeriesVector] = [()]
        self._solutions: list[Solution] = []
        self._source = [Expansion(ring, self._unknowns, degrees) for _ in action.source]
        self._unfolding = [Expansion(ring, self._moves, degrees) for _ in germ]
        self._outer = [Expansion(ring, self._changes, degrees) for _ in germ if action.units or action.target]
        self._units = [list(map(action.slopes, row)) for row in action.units or ()]
        if not highest:
            return
        for expansion, entry in zip(self._source, action.source, strict=True):
            unknowns = range(len(ring.variables), len(entry.ring.variables))
            for exponents, coefficient in taylor_coefficients(entry, unknowns, highest):
                self._set(expansion, exponents, 0, action.at_identity(coefficient))
        for i, exponents, series in self._taylor_series(germ, 0):
            self._unfolding[i].add_coefficient(exponents, 0, series)
        self._directions = [self._taylor_series(direction, 1) for direction in task.directions]
        for i, expansion in enumerate(self._outer):
            self._set(expansion, unit_exponents(i, len(germ)), 0, ring.one)

    def _series(self, polynomial: Polynomial, order: int) -> Series:
        return Series.of(polynomial, self._degrees[order], self._task.weights)

    def _set(self, expansion: Expansion, exponents: Exponents, order: int, coefficient: Polynomial) -> None:
        expansion.add_coefficient(exponents, order, self._series(coefficient, order + sum(exponents)))

    def _in_branch(self, component: int, exponents: Exponents) -> Exponents:
        """Exponents for the branch of a component, among those for all branches."""
        branch, blank = component // self._size, (0,) * len(exponents)
        return blank * branch + exponents + blank * (self._task.action.branches - 1 - branch)

    def _taylor_series(self, vector: Vector, order: int) -> list[tuple[int, Exponents, Series]]:
        """The components' Taylor coefficients, as far as they are needed from this order on."""
        variables, highest = range(len(self._task.action.weights)), len(self._degrees) - 1 - order
        return [
            (i, self._in_branch(i, exponents), self._series(coefficient, order + sum(exponents)))
            for i, entry in enumerate(vector)
            for exponents, coefficient in taylor_coefficients(entry, variables, highest)
        ]

    def next_order(self) -> SeriesVector:
        """The terms of the next order that the lower orders bring about."""
        order = len(self._unknowns)
        values = [Series(self._ring, {}, self._degrees[0])] * len(self._task.action.unknowns)
        for stage in filter(None, (self._source, self._unfolding, self._outer)):
            values = [expansion.part(order, values) for expansion in stage]
        return values

    def extend(self, solution: Solution) -> None:
        """Take in the terms of the next order."""
        order, count = len(self._unknowns), len(self._task.action.confined)
        confined = zip(self._generators[:count], solution.generators, strict=False)
        unknowns = solution.module + [
            own.powers[0].combination(b, self._degrees[order]) for own, b in confined
        ]
        unknowns = self._task.action.average(unknowns)
        move = [expansion.part(order, unknowns) for expansion in self._source]
        self._solutions.append(solution)
        self._unknowns.append(unknowns)
        self._moves.append(move)
        if order == len(self._degrees) - 1:
            return
        for coefficients, speed in zip(self._directions, solution.directions, strict=True):
            for i, exponents, coefficient in coefficients if speed else ():
                if (reach := order + sum(exponents)) < len(self._degrees):
                    term = coefficient.jet(self._degrees[reach]).scaled(speed)
                    self._unfolding[i].add_coefficient(exponents, order, term)
        if self._outer:
            self._changes.append([expansion.part(order, move) for expansion in self._unfolding])
        for expansion, row in zip(self._outer, self._units, strict=False):
            for j, slopes in enumerate(row):
                pairs = ((unknowns[k], self._series(slope, order)) for k, slope in slopes.items())
                entry = sum_of_products(pairs, self._ring, self._degrees[order])
                expansion.add_coefficient(unit_exponents(j, len(row)), order, entry)
        for j, function in enumerate(solution.generators[count:]):
            self._add_to_target(j, function, order)

    def _add_to_target(self, coordinate: int, function: AlgebraElement, order: int) -> None:
        highest = len(self._degrees) - 1 - order
        derivatives: dict[Exponents, AlgebraElement] = {}
        for powers, coefficient in function.items():
            for exponents in product(*(range(min(power, highest) + 1) for power in powers)):
                if 0 < sum(exponents) <= highest:
                    binomial = prod(map(comb, powers, exponents))
                    derivatives.setdefault(exponents, {})[over(powers, exponents)] = coefficient * binomial
        for i in range(coordinate, len(self._germ), self._size):
            for exponents, derivative in derivatives.items():
                value = (
                    self._generators[-1]
                    .powers[i]
                    .combination(derivative, self._degrees[order + sum(exponents)])
                )
                self._outer[i].add_coefficient(self._in_branch(i, exponents), order, value)

    def transformation(self, degree: int) -> Transformation:
        """All orders added up, as far as ``degree``."""
        action, ring = self._task.action, self._ring

        def summed(by_order: Iterable[SeriesVector], i: int) -> Polynomial:
            return total(
                (part for own in by_order if own for d, part in own[i].parts.items() if d <= degree), ring
            )

        def unit(slopes: dict[int, Polynomial]) -> Polynomial:
            entry = dot(((unknowns[k], slope) for k, slope in slopes.items()), ring)
            return (
                entry
                if all(map(Polynomial.is_constant, slopes.values()))
                else entry.jet(degree, self._task.weights)
            )

        unknowns = tuple(summed(self._unknowns, k) for k in range(len(action.unknowns)))
        units = (
            Vector(unit(own) + int(i == j) for j, own in enumerate(row)) for i, row in enumerate(self._units)
        )
        return Transformation(
            unknowns,
            tuple(
                x + summed(self._moves, i)
                for i, x in enumerate(ring.gens[: len(action.weights)] * action.branches)
            ),
            tuple(
                total((own.directions[i] for own in self._solutions), ring)
                for i in range(len(self._task.directions))
            ),
            tuple(units) or None,
            self._target(degree) if action.target else None,
        )

    def _target(self, degree: int) -> tuple[Polynomial, ...]:
        """B, without the terms that cannot reach the identity within its order and degree."""
        parameters, size, orders = self._task.family.parameters, self._size, self._generators[-1].orders
        ring = self._ring.derive(self._ring.fresh_names("Y", size) + parameters)

        def matters(powers: Exponents, orders_left: int) -> bool:
            # Each order still to come can replace one factor by a constant.
            factors = sorted(own for own, power in zip(orders, powers, strict=True) for _ in range(power))
            return sum(factors[: max(0, len(factors) - orders_left)]) <= degree

        origin = {
            ring.variables[i]: ring.gens[i] - ring.scalar(self._germ[i].constant_term) for i in range(size)
        }
        target = []
        for i in range(size):
            terms = [
                ring.monomial(powers + (0,) * len(parameters)) * ring(coefficient)
                for orders_left, solution in enumerate(reversed(self._solutions))
                for powers, coefficient in solution.generators[i - size].items()
                if matters(powers, orders_left)
            ]
            target.append(ring.gens[i] + total(terms, ring).substitute(origin))
        return tuple(target)
