"""The numbers of isolated stable singularities into which a germ of the plane splits.

For corank 1, multiple points are counted by divided differences. For corank 2, cusps and double folds follow
Gaffney and Mond, "Cusps and double folds of germs of analytic maps C² → C²", and triple points follow Mond and
Pellikaan, "Fitting ideals and multiple points of analytic mappings".
"""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations

from bridge.algebra.bases.modules import Generators
from bridge.algebra.bases.tangent import TangentData
from bridge.algebra.linear.minors import determinant, jacobian_matrix
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.vector import Vector
from bridge.errors import InputError, Undecided
from bridge.germs import colength
from bridge.germs.codimension import recorded
from bridge.germs.coordinates.prenormal import prenormal_form
from bridge.germs.images.image import LocalImage
from bridge.germs.instability import infinity_tests
from bridge.germs.invariants.multiple_points import divided_differences
from bridge.germs.jet_search import jet_colength, search_jets
from bridge.notation.analytic.ideals import containing_ideal, polynomial_form
from bridge.runtime import time_limit
from bridge.runtime.work import Meter
from bridge.spaces.tangent.disproofs import ideal_disproofs
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.problem import MapProblem
from bridge.spaces.tangent.search import Disproof, Infinite, prerequisite

Polynomials = Sequence[Polynomial]
Shortcut = Callable[[int], Mapping[str, object] | None]
"""The numbers that the jet of a degree shows without counting; ``None`` where a higher jet will show more."""

_FIRST_DEGREE = 7
# Above this multiplicity, the minors of the discriminant's presentation are too many.
_LARGEST_FOR_MINORS = 7
# The jets spare a dense germ's whole ideal, whose products can be long, so they get more than a first try.
_WORK_OF_JETS = 3 * colength.FIRST_TRY


def multiplicity(components: Polynomials, timeout: float | None) -> int | float:
    return _colength(list, components, 0, timeout)


def cross_caps(components: Polynomials, timeout: float | None) -> int | float:
    return _colength(_ramification_ideal, components, 1, timeout)


def cusps(components: Polynomials, timeout: float | None) -> int | float:
    """The points of the critical curve at which the map, restricted to it, is no immersion."""
    return _colength(lambda f: _ramification_ideal(_with_jacobian(f)), components, 2, timeout)


def double_folds(
    components: Polynomials, corank: int, shortcut: Shortcut, timeout: float | None
) -> int | float:
    if (size := multiplicity(components, timeout)) < 4:
        return 0
    cusp_count = cusps(components, timeout)
    if not isinstance(cusp_count, int):
        raise InputError("double folds are counted only where the cusps are finitely many; here they are not")
    # With finitely many cusps, only infinitely many double folds make a germ unstable off the origin.
    disproofs = infinity_tests(polynomial_form(components), "A")
    if corank > 1 and size > _LARGEST_FOR_MINORS:
        with prerequisite(cusp_count):
            return recorded(Orbit(_CriticalFunctions(components, disproofs))) - cusp_count
    count = (
        partial(_double_folds_by_differences, components)
        if corank == 1
        else partial(_double_folds_by_fitting, cusp_count, LocalImage([components], timeout=timeout))
    )
    attempt = partial(_read_or_count, shortcut, "double_folds", count)
    return search_jets(attempt, _FIRST_DEGREE, disproofs, timeout)


class _CriticalFunctions(MapProblem):
    """The functions on the critical curve, modulo those on the discriminant: one for each cusp and double fold."""

    def __init__(self, components: Polynomials, disproofs: Sequence[Disproof]) -> None:
        super().__init__(components)
        self._disproofs, self.whole = disproofs, None  # the Jacobian is taken of jets only

    def tangent(self, jet: Vector, level: int) -> TangentData:
        *f, jacobian = _with_jacobian(jet)
        return TangentData.of(jet.ring, 1, [Vector([jacobian])], [Vector([jet.ring.one])], f)

    def disproofs(self) -> Sequence[Disproof]:
        return self._disproofs


def _double_folds_by_differences(components: Polynomials, degree: int) -> int | None:
    """For (x, g): the pairs of critical points of g with one value, in both orders."""
    both = jet_colength(divided_differences(prenormal_form(components, degree)[1:], (2, 2)), degree - 2)
    return None if both is None else both // 2


def _double_folds_by_fitting(cusp_count: int, discriminant: LocalImage, degree: int) -> int | None:
    """With the cusps, they are the colength of the first Fitting ideal of the critical curve's functions."""
    both = discriminant.colength(1, degree // 2)
    return None if both is None else both - cusp_count


def triple_points(
    components: Polynomials, corank: int, shortcut: Shortcut, timeout: float | None
) -> int | float:
    size = multiplicity(components, timeout)
    if size < 3:
        return 0
    if size == math.inf:
        raise InputError("triple points are counted for finite maps; this one sends a curve to the origin")
    count = (
        partial(_triple_points_by_differences, components)
        if corank == 1
        else partial(_triple_points_by_fitting, LocalImage([components], timeout=timeout))
    )
    attempt = partial(_read_or_count, shortcut, "triple_points", count)
    disproofs: list[Disproof] = []
    if set(components) & set(components[0].ring.gens):
        if all(isinstance(f, Polynomial) for f in components):
            disproofs = ideal_disproofs(partial(_triple_point_ideal, components))
    elif cross_caps(components, timeout) == 2:
        # Then the germ is some H_k, or it is (x, y³, xy), which has a line of triple points.
        disproofs = infinity_tests(polynomial_form(components), "A")
    return search_jets(attempt, _FIRST_DEGREE, disproofs, timeout)


def _triple_points_by_differences(components: Polynomials, degree: int) -> int | None:
    ordered = jet_colength(_triple_point_ideal(prenormal_form(components, degree)), degree - 1)
    return None if ordered is None else ordered // 6


def _triple_points_by_fitting(image: LocalImage, degree: int) -> int | None:
    """The colength of the second Fitting ideal of the source's functions, as a module over the target's."""
    return image.colength(2, degree // 2)


def _read_or_count(
    shortcut: Shortcut, label: str, count: Callable[[int], int | None], degree: int
) -> int | None:
    if (found := shortcut(degree)) is None:
        return None
    number = found.get(label)
    return number if isinstance(number, int) else count(degree)


def _with_jacobian(components: Polynomials) -> list[Polynomial]:
    return [*components, determinant(jacobian_matrix(components))]


def _ramification_ideal(functions: Polynomials) -> list[Polynomial]:
    """Where the map with these components is no immersion."""
    return [determinant(rows) for rows in combinations(jacobian_matrix(functions), 2)]


def _colength(
    ideal: Callable[[Polynomials], Polynomials],
    components: Polynomials,
    derivatives: int,
    timeout: float | None,
) -> int | float:
    """The colength of an ideal that is made from so many derivatives of the components."""

    def attempt(bound: int) -> int | None:
        return jet_colength(ideal([f.jet(bound - 1 + derivatives) for f in components]), bound)

    components = polynomial_form(components)
    is_whole = all(isinstance(f, Polynomial) for f in components)
    disproofs = ideal_disproofs(partial(ideal, components)) if is_whole else []
    if not is_whole and not derivatives:
        disproofs = ideal_disproofs(
            lambda: [g for f in components for g in (f.ring.zero, *containing_ideal(f))]
        )

    def by_jets() -> int | float:
        return search_jets(attempt, 4, disproofs, timeout)

    if not is_whole:
        return by_jets()
    with time_limit(timeout):
        with suppress(Undecided), Meter(_WORK_OF_JETS):
            return by_jets()
        module = Generators.of_ideal(colength.by_degree(components[0].ring), ideal(components))
        try:
            found = colength.finite_outline(module, disproofs)
        except Infinite:
            return math.inf
        return found.staircase.codimension if found else by_jets()


def _triple_point_ideal(components: Polynomials) -> list[Polynomial]:
    """Divided differences, for a map that has a variable as a component. Their colength is 6 times T."""
    ring = components[0].ring
    fixed = next(i for i, variable in enumerate(ring.gens) if variable in components)
    turned = ring.derive((ring.variables[fixed], ring.variables[1 - fixed]))
    return divided_differences(
        [turned(f) for f in components if f != ring.gens[fixed]] or [turned.zero], (1, 1, 1)
    )
