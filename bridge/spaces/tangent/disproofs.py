"""Proofs that a module has infinite codimension."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial

from bridge.algebra.bases.modules import Generators, bezout_number
from bridge.algebra.bases.tangent import TangentData
from bridge.algebra.linear.minors import minors
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.errors import SingularNotFoundError
from bridge.native.curves.curve import counted_product, sheared
from bridge.native.curves.slicing import common_factor, curves_through_origin
from bridge.runtime.work import spend
from bridge.spaces.tangent.search import Disproof, Terminating

_WORK_PER_TERM, _WORK_OF_A_CALL, _HOPELESS = 50, 1e5, 10**6


def _support(data: TangentData) -> list[Polynomial]:
    """The nonzero maximal minors, whose zeros are the points where the module is not all of θ."""
    return list(minors(data.module, data.rank, counted_product).values()) if data.module else []


def _fails_on_a_hypersurface(data: TangentData) -> bool:
    if not (support := _support(data)):
        return True
    if any(minor.constant_term for minor in support) or len(data.ring.variables) == 1:
        return False
    # The minors vanish in codimension at most the number of generators − rank + 1.
    excess = sum(map(bool, data.module)) - data.rank + 1
    return excess < len(data.ring.variables) or not common_factor(support).constant_term


def has_rational_curves(ring: PolynomialRing) -> bool:
    """Whether ``native.curves`` serves this ring."""
    return ring.domain.lifts_from_primes and len(ring.variables) in (2, 3)


def _fails_on_a_curve(data: TangentData) -> bool:
    """In space, where the test for a hypersurface leaves only curves."""
    if not has_rational_curves(data.ring) or len(data.ring.variables) == 2:
        return False
    return any(curves_through_origin(sheared(_support(data) or [data.ring.zero])))


def _survives_saturation(data: TangentData) -> bool:
    """Where no exact curves are at hand. Singular runs to its end, so its work is estimated and paid in advance."""
    from bridge.singular.ideals import has_a_curve_through_origin

    domain = data.ring.domain
    if len(data.ring.variables) < 3 or has_rational_curves(data.ring) or not domain.has_flint_polynomials:
        return False
    ring = data.ring.derive(order="dp")
    ideal = Generators.of_ideal(ring, _support(data) or [ring.zero])
    size = min(bezout_number(ideal.vectors, ring), _HOPELESS)
    spend(_WORK_OF_A_CALL + (2 * size**2 if domain.characteristic else size**3 / 2))
    with suppress(SingularNotFoundError):
        return has_a_curve_through_origin(ideal)
    return False


def _has_infinite_colength(data: TangentData, *, homogenized: bool) -> bool:
    """By an untruncated standard basis. It is the native engine's, whose work can be counted."""
    from bridge.native.ideals.standard import Standard, lazard

    spend(_WORK_PER_TERM * sum(f.term_count for vector in data.module for f in vector))
    data = data.in_ring(data.ring.derive(order="(ds,c)"))
    module = Generators(data.ring, data.rank, data.module)
    return not (lazard(module, None) if homogenized else Standard(module, None).finish()).staircase.is_finite


def module_disproofs(space: Callable[[], TangentData]) -> list[Disproof]:
    """The cheaper first. They prove nothing of a space that is no module, or is known by a jet only."""
    space = cache(space)

    def attempt(test: Callable[[TangentData], bool]) -> bool:
        data = space()  # most searches never come to this
        return not (data.others or data.ambient) and data.precision == math.inf and test(data)

    sure_to_end = (_fails_on_a_hypersurface, _fails_on_a_curve, _survives_saturation)
    ending = [Terminating(partial(attempt, test)) for test in sure_to_end]
    by_bases = (partial(_has_infinite_colength, homogenized=way) for way in (True, False))
    return [*ending, *(partial(attempt, test) for test in by_bases)]


def ideal_disproofs(ideal: Callable[[], Sequence[Polynomial]]) -> list[Disproof]:
    return module_disproofs(lambda: TangentData.of_module(ideal()))


def is_not_isolated(ideal: Sequence[Polynomial]) -> bool:
    """The same as one test, for use within another disproof. Only a meter bounds its work."""
    data = TangentData.of_module(ideal)
    return _fails_on_a_hypersurface(data) or _has_infinite_colength(data, homogenized=True)
