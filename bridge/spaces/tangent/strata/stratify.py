"""From an object with constants to its strata, whatever its kind."""

import math
from collections.abc import Callable, Iterable, Iterator

from bridge.algebra.factoring import proper_factors
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.specialization import cancelled
from bridge.algebra.vector import Element, Position, Vector, as_given
from bridge.errors import InputError
from bridge.runtime import time_limit
from bridge.spaces.arguments import whole_number
from bridge.spaces.posed import Posed
from bridge.spaces.tangent.conditions import decomposing
from bridge.spaces.tangent.orbit import Orbit, degree_after, led_by
from bridge.spaces.tangent.strata.directions import directions
from bridge.spaces.tangent.strata.merging import Merging, Region
from bridge.spaces.tangent.strata.results import Strata, Stratum
from bridge.spaces.tangent.strata.splitting import Case, Change, Splitting
from bridge.spaces.tangent.strata.varieties import ConstantSpace, simplicity


def stratify(
    cases: Callable[[Change], Case],
    max_codimension: int,
    timeout: float | None,
    *,
    group: str | None = None,
    level: int = 0,
    excess: int = 0,
    posed: Posed | None = None,
    inputs: object = (),
    ring: PolynomialRing | None = None,
) -> Strata:
    """``cases`` makes the object under a change of its coefficients.

    The codimension is that at the ``level``, plus ``excess``. The object is undefined at the poles of its problem's
    inputs, of the further ``inputs``, and of the point at which it is ``posed``. Directions lie in ``ring``.
    """
    most = whole_number(max_codimension, "max_codimension", 0)
    orbit = cases(lambda f: f).orbit
    ring = ring or orbit.ring
    numbers = [name for name, _ in posed.numbers] if posed else []
    if not set(orbit.ring.constants) - set(numbers):
        raise InputError("strata are the cases of the constants; name some with constants= or --constants")
    with time_limit(timeout), decomposing():
        space = ConstantSpace(orbit.ring, numbers)
        found = set(
            _poles(orbit.ring, (orbit.problem.inputs, inputs, posed and (posed.point, posed.offsets)))
        )
        poles = sorted((space.lifted(f) for f in found if set(f.names()) - set(numbers)), key=simplicity)
        splitting = Splitting(space, cases, poles, level, most - excess)

        def stratum(region: Region) -> Stratum:
            relations = map(
                space.shown, (space.equations(region.components, region.inequations), region.inequations)
            )
            equations, inequations = relations
            codimension, names = region.verdict.codimension + excess, region.verdict.names
            if codimension > most:
                return Stratum(
                    equations, inequations, math.inf if codimension == math.inf else None, codimension
                )
            positions, spare = directions(splitting, region)
            elements, name = _elements(orbit, positions, ring), names[0] if names else None
            return Stratum(equations, inequations, codimension, codimension, elements, spare, name, names[1:])

        strata = sorted(map(stratum, Merging(splitting).regions), key=lambda own: own.lower_bound)
    return Strata(orbit.ring, group, most, tuple(strata), space.shown(poles), tuple(numbers))


def _poles(ring: PolynomialRing, inputs: object) -> Iterator[Polynomial]:
    """Exactly where the inputs are undefined. Over a number field, ``assume_defined`` excludes the conjugates too."""
    if isinstance(inputs, Polynomial):
        # A base point may hold further constants, which stand for numbers.
        if set((bottom := cancelled(inputs)[1]).names()) <= set(ring.names):
            yield from (f.monic() for f, _ in proper_factors(ring.constants_ring(bottom)))
    elif isinstance(inputs, Iterable):
        for own in inputs:
            yield from _poles(ring, own)


def _elements(orbit: Orbit, positions: list[Position], ring: PolynomialRing) -> tuple[Element, ...]:
    bound = max(1, degree_after(positions))
    vectors = led_by(positions, orbit.problem.space(0, bound), bound)
    return tuple(as_given(Vector(map(ring, vector)), orbit.scalar) for vector in vectors)
