"""Curves of unstable multigerms by elimination: for sparse germs, in any dimensions and over any field.

The tuples of distinct points with one image, at which the sheets are not in general position, form a constructible
set. If its closure holds the origin, a curve of unstable multigerms does.
"""

from collections.abc import Sequence
from functools import partial
from itertools import combinations, combinations_with_replacement
from math import prod

from bridge.algebra.linear.minors import jacobian_matrix, maximal_minors
from bridge.algebra.polynomial import Polynomial, total
from bridge.germs.instability.sheets import covers_its_image
from bridge.native.curves.slicing import local_factors
from bridge.runtime.work import spend
from bridge.spaces.ring import Ring
from bridge.spaces.tangent.disproofs import has_rational_curves, ideal_disproofs
from bridge.spaces.tangent.search import Disproof, Terminating

# The elimination does not finish on dense germs.
_MOST_TERMS, _MOST_TERMS_OF_A_BRANCH = 200, 30
_WORK_PER_PAIR_OF_TERMS, _LAST_RESORT = 100, 1e5


def elimination_tests(*branches: Sequence[Polynomial]) -> list[Disproof]:
    """Of several branches, only the sheets that come from two or more."""
    ring = branches[0][0].ring
    n, p = len(ring.variables), len(branches[0])
    # Stable multigerms have at most p/(p − n) sheets, or p where n ≥ p. Beyond three the test is too slow.
    most_sheets = 2 if p == 2 or p >= 2 * n else 3
    most_terms = _MOST_TERMS if len(branches) == 1 else _MOST_TERMS_OF_A_BRANCH
    short = [i for i, own in enumerate(branches) if sum(f.term_count for f in own) <= most_terms]
    tests: list[Disproof] = [
        partial(_has_bad_multigerms, branches, chosen)
        for sheets in range(2, most_sheets + 1)
        for chosen in combinations_with_replacement(short, sheets)
        if len(branches) == 1 or len(set(chosen)) > 1
    ]
    if n == p == 2 and len(branches) == len(short) == 1 and not has_rational_curves(ring):
        tests.insert(0, partial(_has_a_multiply_covered_fold, branches[0]))
    return tests


def double_point_tests(components: Sequence[Polynomial]) -> list[Disproof]:
    """For (x, g(x, y)) with one y, and p ≥ 2n. There the double points of a stable map are isolated."""
    ring = components[0].ring
    free = [name for name in ring.variables if ring.symbol(name) not in components]
    if len(free) != 1 or len(components) < 2 * len(ring.variables):
        return []

    def differences() -> list[Polynomial]:
        space = ring.derive((*ring.variables, *ring.fresh_names("y", 1)), "ds")
        y, other = space.symbol(free[0]), space.gens[-1]
        spend(10 * sum(f.term_count * f.degree() for f in components if f))
        return [(f - f.substitute({free[0]: other})) / (y - other) for f in map(space, components)]

    return [test for test in ideal_disproofs(differences) if isinstance(test, Terminating)]


def _pay_for_setting_up(branches: Sequence[Sequence[Polynomial]]) -> None:
    """Where sheets can be counted, an elimination also waits until that has long failed."""
    terms = sum(f.term_count for branch in branches for f in branch)
    spend(_WORK_PER_PAIR_OF_TERMS * terms**2 + _LAST_RESORT * has_rational_curves(branches[0][0].ring))


def _has_a_multiply_covered_fold(components: Sequence[Polynomial]) -> bool:
    """For n = p = 2: whether a branch of the critical curve that is a polynomial's graph covers its image."""
    _pay_for_setting_up([components])
    ring = components[0].ring
    (jacobian,) = maximal_minors(jacobian_matrix(components))
    for branch, _ in local_factors(jacobian):
        for solved, free in (ring.variables, ring.variables[::-1]):
            slope = branch.derivative(solved)
            if slope and slope.is_constant():
                line = ring.derive([free])
                graph = {solved: line(ring.symbol(solved) - branch / slope)}
                if covers_its_image([f.substitute(graph, line) for f in components]):
                    return True
    return False


def _has_bad_multigerms(branches: Sequence[Sequence[Polynomial]], chosen: Sequence[int]) -> bool:
    """Whether distinct points with one image, whose sheets are not in general position, come arbitrarily near 0."""
    _pay_for_setting_up(branches)
    ring, sheets = branches[0][0].ring, len(chosen)
    size = len(ring.variables)
    space = Ring(
        ring.fresh_names("u", 1 + sheets * size), f"(dp(1),dp({sheets * size}))", coefficients=ring.domain
    )
    inverse, *coordinates = space.gens
    points = [coordinates[i * size : (i + 1) * size] for i in range(sheets)]
    images = [
        [f.substitute(dict(zip(ring.variables, point, strict=True)), space) for f in branches[i]]
        for point, i in zip(points, chosen, strict=True)
    ]
    equations = [left - right for image in images[1:] for left, right in zip(images[0], image, strict=True)]
    if len(equations) <= len(coordinates):
        equations += maximal_minors([row[1:] for row in jacobian_matrix(equations)])
    # Where this product is not 0, the points are distinct; and those of several branches have left the origin.
    sides = [(points[i], points[j]) for i, j in combinations(range(sheets), 2) if chosen[i] == chosen[j]]
    sides += [(images[0], [space.zero] * len(images[0]))] * (len(branches) > 1)
    apart = prod(
        total(
            ((left - right) * (7 * i + 3) for i, (left, right) in enumerate(zip(*pair, strict=True))), space
        )
        for pair in sides
    )
    closure = space.ideal([*equations, 1 - inverse * apart]).eliminate(space.variables[:1], engine="native")
    return not any(f.constant_term for f in closure)
