"""Having Singular confirm a normalization."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from bridge.algebra.bases.tangent import acted_on
from bridge.algebra.linear.minors import transformed
from bridge.algebra.monomials import monomials_between
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.vector import Vector
from bridge.families.checks.verification import Identity
from bridge.families.task import Task, Transformation
from bridge.singular import normalize as singular
from bridge.spaces.engines import require_agreement


def cross_check(result: Identity[Any], longer: Transformation, task: Task) -> None:
    """Singular substitutes ``result`` back, and finds h anew from ``longer``, which has the top degree."""
    given = Transformation((), result.source, result.reparametrization, result.units, result.target)
    chain = _chain(result, given, task)
    error = singular.substitution_error(chain, result.order, result.degree)
    require_agreement("what substituting back leaves", error * 0, error)
    if not task.directions:
        return
    ring, top, weights = chain.ring, task.top_degree, result.weights
    data = task.tangent(top)

    def moved(vectors: Iterable[Vector]) -> list[Vector]:
        return [Vector(map(ring, vector.jet(top, task.weights))) for vector in vectors]

    padding = (0,) * (len(ring.variables) - len(weights))
    high = [
        Vector.monomial(ring, (i, exponents + padding), data.rank)
        for exponents in monomials_between(weights, top + 1, top + max(weights))
        for i in range(data.rank)
    ]
    products: list[Vector] = []
    for summand in data.summands:
        multiples = list(summand.generators)
        for g in summand.algebra:
            # The list grows as it is read, so it gains every power of g that leaves a term.
            multiples.extend(
                filter(None, (acted_on(g, vector).jet(top, task.weights) for vector in multiples))
            )
        products += multiples
    quotient = singular.Quotient(moved(data.module) + high, moved(products), moved(task.directions), top)
    require_agreement(
        "the reparametrization",
        Vector(map(ring, result.reparametrization)),
        singular.reparametrization(_chain(result, longer, task), quotient, result.order),
    )


def _chain(result: Identity[Any], maps: Transformation, task: Task) -> singular.Chain:
    """Where ``maps`` has the unknowns, the source map is built up from them.

    Only then is what one order adds to the composition an element of the tangent space.
    """
    action, own = task.action, task.family.ring
    family, unfolding = result._sides(max(result.degree, task.top_degree))
    points, values = own.fresh_names("X", len(maps.source)), own.fresh_names("Y", len(family))
    ring = own.derive(own.variables + result.unfolding.parameters + points + values + action.unknowns, "dp")
    dimension, size = len(action.weights), len(family) // action.branches

    def renamed(polynomial: Polynomial, names: Sequence[str]) -> Polynomial:
        return polynomial.substitute(
            dict(zip(polynomial.ring.variables, map(ring.symbol, names), strict=False)), ring
        )

    inner = [renamed(entry, points[i // size * dimension :][:dimension]) for i, entry in enumerate(unfolding)]
    outer = list(map(ring.symbol, values))
    if maps.units:
        outer = transformed([list(map(ring, row)) for row in maps.units], outer)
    if maps.target:
        outer = [
            renamed(entry, values[i : i + size]) for i in range(0, len(values), size) for entry in maps.target
        ]
    stages = [singular.Stage(points + result.unfolding.parameters, inner), singular.Stage(values, outer)]
    if maps.unknowns:
        stages.insert(
            0, singular.Stage(action.unknowns, list(map(ring, action.source + maps.reparametrization)))
        )
    start = list(map(ring, maps.unknowns or maps.source + maps.reparametrization))
    return singular.Chain(
        ring, action.weights, len(task.family.parameters), list(map(ring, family)), start, stages
    )
