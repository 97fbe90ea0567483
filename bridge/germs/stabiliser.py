"""Whether a germ that its (k + 1)-jet determines is determined by its k-jet too, under R, K or A.

It is so if and only if the stabiliser of the k-jet is transitive on the (k + 1)-jets over it. A reductive part of the
stabiliser fixes one of those, so only the unipotent radical counts, and its orbit is everything if its tangent space is
(Bruce, du Plessis and Wall, "Determinacy and unipotency"). The linear parts of the stabiliser's Lie algebra form an
algebraic algebra of matrices; those of the radical are the kernel of the form trace(AB) on it.
"""

from collections.abc import Iterable
from itertools import product
from operator import mul

from bridge.algebra.linear.matrices import Matrix, kernel, row_space
from bridge.algebra.linear.minors import hessian, linear_part
from bridge.algebra.validity import assume, recording
from bridge.algebra.vector import Vector
from bridge.germs.coordinates.preparation import critical_values, without_variables
from bridge.germs.mather_groups import Group, whole_tangent_data
from bridge.spaces.tangent.basis import TangentBasis
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.problem import GivenSpace


def lower_jet_determines(jet: Vector, letter: str, degree: int) -> bool:
    """``jet`` is the (degree + 1)-jet of the germ."""
    with recording(jet.ring):
        jet = _without_squares(jet, degree)
    ring, size, rank = jet.ring, len(jet.ring.variables), len(jet)
    # The elementary matrices of source and target, and the directions in which they move the germ.
    fields = {(i, j): jet.derivative(i) * ring.gens[j] for i, j in product(range(size), repeat=2)}
    if letter != "R":
        for i, j in product(range(rank), repeat=2):
            fields[size + i, size + j] = Vector.single(-jet[j], i, rank)
    orbit = Orbit(GivenSpace(whole_tangent_data(Group(letter, 2), list(jet))))
    low, high = orbit.basis(bound=degree + 1), orbit.basis(bound=degree + 2)
    assume(low.conditions + high.conditions)
    moved, further = _remainders(low, fields.values()), _remainders(high, fields.values())
    with recording(ring):
        zero = [ring.domain.zero] * len(fields)
        algebra = kernel([zero, *moved], ring.domain)
        transposed = [list(fields).index((j, i)) for i, j in fields]
        traces = [[matrix[place] for place in transposed] for matrix in algebra]
        radical = kernel([zero, *moved, *traces], ring.domain)
        reached = row_space([sum(map(mul, row, matrix)) for row in further] for matrix in radical)
    return len(reached) == len(high.complement) - len(low.complement)


def _without_squares(jet: Vector, degree: int) -> Vector:
    """By the splitting lemma, a function is determined when its residual part is."""
    f = jet[0]
    if len(jet) > 1 or degree < 2 or any(linear_part([f])[0]):
        return jet
    solved = row_space(hessian(f)).pivots
    if len(solved) == len(f.ring.variables):
        return jet
    return Vector([without_variables(critical_values(f, solved, degree + 1), solved)])


def _remainders(basis: TangentBasis, vectors: Iterable[Vector]) -> Matrix:
    """As the columns of a matrix."""
    columns, zero = [basis._own_span.remainder(vector) for vector in vectors], basis.ring.domain.zero
    return [[own.get(place, zero) for own in columns] for place in sorted(set().union(*columns))]
