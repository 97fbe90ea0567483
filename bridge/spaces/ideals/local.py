"""Singular under an ordering that is not global: quick leading terms, and elements that no race chooses.

Mora's algorithm is mostly the quickest, but stalls on some small inputs where Lazard's does not. The two race
for the leading terms, which are unique. Unreduced elements, cofactors and conditions are not, so the way to
them is chosen by counted native work.
"""

from collections.abc import Sequence
from contextlib import suppress

from bridge.algebra.bases.homogenization import dehomogenized, homogenized
from bridge.algebra.bases.modules import Basis, Generators, Outline, UnreadBasis
from bridge.algebra.fields.domain import QQ
from bridge.algebra.validity import recording
from bridge.errors import LimitError
from bridge.native.ideals.division import Divider, has_finite_cut
from bridge.native.ideals.standard import Standard, alternating
from bridge.runtime import checkpoint
from bridge.runtime.work import Meter
from bridge.singular import ideals as singular
from bridge.singular.race import first_to_finish
from bridge.singular.rings import LARGEST_INTEGER, outgrown
from bridge.singular.std import has_corner_guess

LITTLE_WORK = 100_000
_WORK_TO_REACH_A_GOAL = 2_000_000


def outline(generators: Generators, method: str = "auto", weights: Sequence[int] | None = None) -> Outline:
    ring = generators.ring

    def mora() -> Outline:
        if ring.domain.is_field:
            return singular.outline(generators)
        return singular.standard_basis(generators, tails=False).minimal()

    def lazard() -> Outline:
        if not ring.domain.is_field:
            return by_lazard(generators, weights).minimal()
        found = singular.outline(homogenized(generators, weights))
        leads = ((component, exponents[:-1]) for component, exponents in found.leads)
        return UnreadBasis(generators, leads, lambda: dehomogenized(found.basis, ring).minimal())

    if method == "auto":
        return first_to_finish(mora, lazard)
    return lazard() if method == "lazard" else mora()


def by_lazard(
    generators: Generators, weights: Sequence[int] | None, extended: bool = False, degree: int = 0
) -> Basis:
    found = singular.standard_basis(homogenized(generators, weights), extended, degree=degree)
    return dehomogenized(found, generators.ring)


def steady_basis(generators: Generators, extended: bool = False, goal: Outline | None = None) -> Basis:
    """A basis that is the same in every run, or whose reduced form is. ``goal`` is its outline, if known."""
    ring = generators.ring
    # With the component first Singular may reduce a tail for ever. Over ZZ, or in three variables or more, it stalls
    # on some modules that the native Mora does in a few steps.
    is_awkward = generators.rank > 1 and (
        ring.ordering.position_first or not ring.domain.is_field or len(ring.variables) > 2
    )
    if not is_awkward and _is_tame(generators, extended):
        found = singular.standard_basis(generators, extended)
        # Singular reduces tails further with the component first, but is given an ideal without it.
        is_unfinished = ring.ordering.position_first and has_corner_guess(generators) and not ring.constants
        return _with_shorter_tails(found) if is_unfinished and not extended else found
    goal = goal or outline(generators)
    if goal.staircase.is_finite and not extended:
        if ring.constants and has_corner_guess(generators):
            return singular.standard_basis(generators)
        if not ring.constants and has_finite_cut(goal.basis):
            return goal.basis
    found = _reaching(goal, generators, extended)
    return found if extended else _with_shorter_tails(found)


def _with_shorter_tails(basis: Basis) -> Basis:
    with Meter(LITTLE_WORK):
        return Divider(basis.minimal()).with_polynomial_tails()
    return basis


def _is_tame(generators: Generators, extended: bool) -> bool:
    """Whether Mora's algorithm ends after little work."""
    ring = generators.ring
    span = generators if ring.domain.is_field else generators.in_ring(ring.derive(domain=QQ))
    with recording(span.ring, watch="nothing", hand_on=False), suppress(LimitError), Meter(LITTLE_WORK):
        if not Standard(span, None, extended).finish().staircase.is_finite and not extended:
            Standard(span, None, extended=True).finish()  # this drops no units, and neither does Singular
        return True
    checkpoint()
    return False


def _reaching(goal: Outline, generators: Generators, extended: bool) -> Basis:
    """Work only until all leading terms are there: a stall comes mostly from proving that there are no more."""
    ring = generators.ring
    is_ideal = generators.rank == 1
    if ring.domain.is_field:
        with Meter(_WORK_TO_REACH_A_GOAL if is_ideal else LITTLE_WORK):
            return alternating(generators, None, extended, goal.staircase)
    weights = ring.ordering.degree_weights
    degree = max(1, *(vector.degree(weights) for vector in generators.vectors + goal.leading_terms if vector))
    while degree <= LARGEST_INTEGER:
        if ring.domain.is_field and is_ideal:
            found = singular.standard_basis(generators, extended, tails=False, degree=degree)
        else:  # on a module, one of Mora's reductions may stall below any degree
            found = by_lazard(generators, None, extended, degree)
        if found.minimal().leading_terms == goal.leading_terms:
            return found
        degree += 1 + degree // 4
    raise outgrown(ring)
