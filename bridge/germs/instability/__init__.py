"""Proofs that a germ has infinite codimension.

A germ is A-finite exactly when it is K-finite and stable away from the origin (the criterion of Mather and
Gaffney). Each test looks for one kind of instability on a curve through the origin: of single ``points``, or of
several ``sheets`` with one image. They work on the polynomials as given, in any coordinates.
"""

from collections.abc import Sequence
from functools import cache, partial
from itertools import combinations

from bridge.algebra.polynomial import Polynomial
from bridge.germs.analytic import analytic_infinity_tests
from bridge.germs.instability.elimination import double_point_tests, elimination_tests
from bridge.germs.instability.fibres import fibre_tests
from bridge.germs.instability.points import MapLoci, point_tests
from bridge.germs.instability.sheets import covers_its_image, sheet_tests
from bridge.runtime.work import spend
from bridge.spaces.tangent.disproofs import has_rational_curves, ideal_disproofs
from bridge.spaces.tangent.search import Disproof, Terminating

_FIRST_TURN_OF_A_LONG_MAP = 1e6


def infinity_tests(components: Sequence[Polynomial], letter: str) -> list[Disproof]:
    """The tests that apply to the group, the cheaper first. Those of A leave the fibre to those of K."""
    if not all(isinstance(f, Polynomial) for f in components):
        return analytic_infinity_tests(components, letter)
    ring, loci = components[0].ring, MapLoci(components)
    if letter != "A":
        return [*fibre_tests(loci, letter), *ideal_disproofs(partial(loci.singular_fibre, letter))]
    if len(components) == 1:
        return []
    if len(ring.variables) == 1:
        return [Terminating(partial(covers_its_image, components))]
    quick, thorough = point_tests(loci)
    if ring.domain.characteristic:  # the other tests rest on the normal forms of stable germs
        return quick
    sheets = sheet_tests(loci) if has_rational_curves(ring) else []
    tests = [*quick, *double_point_tests(components), *sheets, *thorough, *elimination_tests(components)]
    return _deferred(tests) if loci.is_long else tests


def _deferred(tests: Sequence[Disproof]) -> list[Disproof]:
    """The first turn on a long map costs more than most proofs of finiteness, so it is paid in advance, once."""
    pay = cache(partial(spend, _FIRST_TURN_OF_A_LONG_MAP))

    def paid(test: Disproof) -> bool:
        pay()
        return test()

    return [
        Terminating(partial(paid, test)) if isinstance(test, Terminating) else partial(paid, test)
        for test in tests
    ]


def meeting_tests(branches: Sequence[Sequence[Polynomial]]) -> list[Disproof]:
    """For a multigerm under A: whether sheets of different branches meet unstably along a curve."""
    if len(branches) < 2 or len(branches[0]) == 1:
        return []
    ring = branches[0][0].ring
    if len(ring.variables) == 1:
        return [Terminating(partial(covers_its_image, *pair)) for pair in combinations(branches, 2)]
    if ring.domain.characteristic:
        return []
    loci = [MapLoci(own, keeps_target=True) for own in branches]
    return [*(sheet_tests(*loci) if has_rational_curves(ring) else ()), *elimination_tests(*branches)]
