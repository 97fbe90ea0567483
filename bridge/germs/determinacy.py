"""Bounds on the order of determinacy, in characteristic 0.

A germ is k-determined if m^(k+1)·θ lies in the tangent space of a subgroup whose 1-jets are unipotent (Bruce,
du Plessis and Wall). If it is k-determined, then m^(k+1)·θ lies in the tangent space of the whole group, at the
germ and at its k-jet alike. Where these leave a gap, the problem's exact test closes it from above.
"""

import math
from dataclasses import dataclass

from bridge.algebra.displayable import Displayable
from bridge.algebra.validity import Validity, assume, recording
from bridge.algebra.vector import Vector
from bridge.errors import Undecided
from bridge.runtime.work import Meter
from bridge.spaces.arguments import require_characteristic_zero
from bridge.spaces.tangent.engines import NATIVE
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.search import Infinite, Search

# The exact test works in whole jet spaces, which a large germ cannot afford.
_WORK_TO_CLOSE_THE_GAP = 1e6


@dataclass(frozen=True, repr=False)
class Determinacy(Displayable):
    """The germ is ``upper``-determined, and not k-determined for any k below ``lower``."""

    lower: int | float
    upper: int | float
    validity: Validity


def determinacy(orbit: Orbit, max_bound: int | None = None, *, exact: bool = True) -> Determinacy:
    """Degrees are read under an ordering by degree, whatever the problem's own, and so are their conditions."""
    search = Search(NATIVE, max_bound)
    with recording(orbit.ring, orbit.problem.inputs, watch="nothing") as record:
        try:
            necessary, sufficient = orbit.degrees(search, record)
        except Infinite:
            return Determinacy(math.inf, math.inf, record.validity())
        lower, upper = max(1, necessary - 1), sufficient - 1
        # A germ that is not k-determined is not determined by a lower jet either.
        failing = (k for k in range(upper - 1, lower - 1, -1) if not orbit.jet_may_determine(k, record))
        lower = next(failing, lower - 1) + 1
        with Meter(_WORK_TO_CLOSE_THE_GAP):
            while exact and lower < upper:
                if (determines := orbit.problem.lower_jet_determines(upper - 1)) is None:
                    break
                lower, upper = (lower, upper - 1) if determines else (upper, upper)
        return Determinacy(lower, upper, record.validity())


def sufficient_jet(orbit: Orbit, degree: int = 0) -> Vector:
    """A polynomial that is equivalent to the object and has its very tangent spaces; if a jet, of at least ``degree``.

    Its conditions are assumed.
    """
    if orbit.problem.whole is not None:
        return orbit.problem.whole
    require_characteristic_zero(orbit.ring, "the determinacy theorems")
    found = determinacy(orbit, exact=False)
    if not isinstance(found.upper, int):
        raise Undecided("this is found from a jet that determines the analytic germ, and no jet does")
    assume(found.validity.conditions)
    # Where a series ends sooner, the proof has shown that its known terms give the tangent spaces.
    return orbit.problem.jet(int(min(max(found.upper + 1, degree), orbit.problem.precision - 1)))
