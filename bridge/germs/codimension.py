"""The codimension of a germ, from either engine, and the conditions under which it holds."""

from collections.abc import Iterator

from bridge.algebra.polynomial import Polynomial
from bridge.algebra.validity import assume, recording
from bridge.germs.mather_groups import Group
from bridge.germs.reduction import Reduction
from bridge.spaces.tangent.engines import Engine
from bridge.spaces.tangent.orbit import Orbit


def codimension(
    germ: Reduction, group: Group, engine: str = "auto", check: bool = False, max_bound: int | None = None
) -> int | float:
    """In θ for an extended group, else in mθ."""
    return germ.orbit(group.letter).codimension(group.level, Engine.chosen(engine), check, max_bound)


def recorded_codimension(
    germ: Reduction, group: str, engine: str = "auto", check: bool = False
) -> int | float:
    chosen = Group.named(group)
    return recorded(germ.orbit(chosen.letter), chosen.level, engine, check)


def recorded(orbit: Orbit, level: int = 0, engine: str = "auto", check: bool = False) -> int | float:
    """The codimension as a step of another job. Its conditions are dear, and found only if that job records any."""

    def when_asked() -> Iterator[Polynomial]:
        yield from orbit.conditions(level)

    with recording(orbit.ring, watch="nothing", hand_on=False):
        found = orbit.codimension(level, Engine.chosen(engine), check)
    assume(when_asked())
    return found
