"""The strata of a germ, with the names of its lists."""

from bridge.algebra.fields.function_field import FunctionField
from bridge.algebra.validity import recording
from bridge.classify.recognition import generic_names
from bridge.germs.mather_groups import Group
from bridge.germs.reduction import Reduction
from bridge.germs.symmetric import reduction
from bridge.notation.analytic.function import image
from bridge.spaces.posed import Posed
from bridge.spaces.tangent.engines import NATIVE
from bridge.spaces.tangent.search import Search
from bridge.spaces.tangent.strata.results import Strata
from bridge.spaces.tangent.strata.splitting import Case, Change
from bridge.spaces.tangent.strata.stratify import stratify


def germ_strata(posed: Posed, group: Group, max_codimension: int, timeout: float | None) -> Strata:
    # The lists of maps are for A alone, and no list knows a symmetry.
    is_named = (len(posed.components) == 1 or group.letter == "A") and not posed.symmetry

    def case(change: Change) -> Case:
        germ = reduction(posed.case(change).components, posed.symmetry)
        return Case(germ.orbit(group.letter), lambda: _names(germ) if is_named else ())

    return stratify(case, max_codimension, timeout, group=str(group), level=group.level, posed=posed)


def _names(germ: Reduction) -> tuple[str, ...]:
    """A function has one name wherever it has one Milnor number, and factoring is far quicker at a point."""
    ring = germ.ring
    if len(germ.components) > 1 or not isinstance(ring.domain, FunctionField):
        return generic_names(germ)
    orbit = germ.orbit("R")
    with recording(ring, orbit.problem.inputs, watch="nothing") as record:
        orbit.proof(0, Search(NATIVE)).assume(record)
    for field, point in ring.domain.points():
        target = ring.derive(domain=field)
        values = {name: target.scalar(value) for name, value in point.items()}
        if all(condition.substitute(values, target) for condition in record.conditions):
            break
    return generic_names(
        Reduction([image(f, lambda own: own.substitute(values, target)) for f in germ.components])
    )
