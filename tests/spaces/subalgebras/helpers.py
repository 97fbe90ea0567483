"""Random inputs, and identities multiplied out with plain polynomial arithmetic."""

from bridge.algebra.linear.echelon import Echelon
from bridge.algebra.monomials import monomials_below
from bridge.algebra.vector import Vector
from tests.random_input import random_polynomial


def random_vector(ring, rng, rank, low, high, terms):
    return Vector(
        random_polynomial(ring, rng, low, high, terms) if rng.random() < 0.8 else ring.zero
        for _ in range(rank)
    )


def at(expression, values, ring):
    """A polynomial in g1, g2, … at these values."""
    return expression.substitute(
        dict(zip(expression.ring.variables, values or [ring.zero], strict=True)), ring
    )


def staircase_by_linear_algebra(ring, module, generators, algebra, rank, bound):
    """The leading positions of ⟨module⟩ + {generators}K[[algebra]] modulo m^bound, from all products."""
    exponents = monomials_below((1,) * len(ring.variables), bound)
    positions = [(component, key) for component in range(rank) for key in exponents]
    positions.sort(key=lambda position: ring.ordering.vector_key(*position), reverse=True)
    columns = {position: column for column, position in enumerate(positions)}
    span = Echelon()
    for vectors, factors in ((module, ring.gens), (generators, algebra)):
        waiting = list(vectors)
        while waiting:
            vector = waiting.pop().jet(bound - 1)
            row = {columns[position]: value for position, value in vector.to_dict().items()}
            if span.add(row, None) is not None:
                waiting += [vector * factor for factor in factors]
    return {positions[pivot] for pivot in span.pivots}
