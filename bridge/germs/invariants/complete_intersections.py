"""The Milnor number of a complete intersection with an isolated singularity, from jets.

Let X = {g = 0}, and let l be a linear form. If g and the maximal minors of the derivative of (g, l) generate an
ideal of finite colength, then X and X ∩ {l = 0} are both such singularities, and the colength is the sum of their
Milnor numbers (the formula of Lê and Greuel). So the colength itself proves l generic enough.
The slices end in a point, whose Milnor number is its length less 1.
"""

from collections.abc import Sequence
from random import Random

from bridge.algebra.linear.minors import jacobian_matrix, maximal_minors
from bridge.algebra.polynomial import Polynomial, total
from bridge.germs.coordinates.prenormal import Prenormalizer
from bridge.germs.coordinates.preparation import without_variables
from bridge.germs.jet_search import jet_colength
from bridge.spaces.tangent.engines import NATIVE, Engine


def milnor_number_of_jets(
    equations: Sequence[Polynomial], degree: int, engine: Engine = NATIVE
) -> int | None:
    """For at most n equations that vanish at 0 and are right up to the degree; ``None`` if that does not show it."""
    solved = Prenormalizer(equations)
    if solved.rank == len(equations):
        return 0
    # A weight beyond the degree puts the solved coordinates to 0.
    g = [without_variables(f, range(solved.rank)) for f in solved.residual(degree, degree + 1)]
    ring = g[0].ring
    if not all(g):
        return None
    if len(g) == len(ring.variables):
        length = jet_colength(g, degree + 1, engine)
        return None if length is None else length - 1
    if len(g) == 1:
        return jet_colength(jacobian_matrix(g)[0], degree, engine)
    random = Random(degree)
    sliced = [*g, total((x * random.randint(1, 2 * degree) for x in ring.gens), ring)]
    if (rest := milnor_number_of_jets(sliced, degree, engine)) is None:
        return None
    both = jet_colength([*g, *maximal_minors(jacobian_matrix(sliced))], degree, engine)
    return None if both is None else both - rest
