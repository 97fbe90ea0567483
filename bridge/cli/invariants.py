"""The invariants that ``analyze`` shows beside the codimensions: of the zero set, and of the image."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from bridge.algebra.validity import assume, recording
from bridge.api.germ import Germ
from bridge.cli.output import count_text
from bridge.errors import BridgeError, UnsupportedError
from bridge.germs.mather_groups import Group
from bridge.multigerms.multigerm import Multigerm
from bridge.runtime import checkpoint
from bridge.runtime.work import Meter

_WORK_FOR_EACH_NUMBER = 3e6
_LABELS = {"milnor_number": "Milnor number", "tjurina_number": "Tjurina number"}


@contextmanager
def _if_within_reach(germ: Germ | Multigerm) -> Iterator[None]:
    """The rest of the report stands without a number that does not exist, or that would take long."""
    with recording(germ.ring, watch="nothing", hand_on=False), Meter(_WORK_FOR_EACH_NUMBER):
        try:
            yield
        except BridgeError:
            checkpoint()


def zero_set_numbers(germ: Germ | Multigerm, group: Group) -> dict[str, int | float]:
    """Those that mean something for these dimensions. A zero set that is a point is of interest only under K."""
    n, p = germ.source_dimension, germ.target_dimension
    names = ["delta", "branches"] if (n, p) == (2, 1) else []
    if isinstance(germ, Multigerm):
        names = ["delta"] if n == 1 < p else []
    elif min(n, p) > 1:
        with _if_within_reach(germ):
            if n > p or group.letter == "K" or germ.codimension("Ke") == math.inf:
                names = list(_LABELS)
    numbers = {}
    for name in names:
        conditions = None
        with _if_within_reach(germ):
            # Only the native engine's work can be counted.
            number = getattr(germ, name)(**({"engine": "native"} if name in _LABELS else {}))
            conditions = germ.conditions(name)
        if conditions is not None:
            numbers[name] = number
            assume(conditions)
    return numbers


def image_fields(germ: Germ | Multigerm) -> dict[str, Any]:
    equation, matrix = germ.image(), germ.presentation_matrix()
    fields = {
        "variables": equation.ring.variables,
        "equation": equation.polynomial,
        "bound": equation.validity.bound,
        "presentation_matrix": matrix.rows,
        "matrix_bound": matrix.validity.bound,
    }
    assume(equation.validity.conditions + matrix.validity.conditions)
    try:
        number = germ.image_milnor_number()
    except UnsupportedError as refusal:
        return {**fields, "milnor_number": None, "not_computed": str(refusal)}
    assume(germ.conditions("image_milnor_number"))
    return {**fields, "milnor_number": number, "not_computed": None}


def invariant_rows(
    germ: Germ | Multigerm, numbers: Mapping[str, int | float], image: Mapping[str, Any] | None
) -> Iterator[tuple[str, object]]:
    def beyond(bound: int | None) -> str:
        return "" if bound is None else f" + O(degree {bound})"

    if numbers:
        label = "curve" if isinstance(germ, Multigerm) else "zero set"
        yield (
            label,
            ", ".join(f"{_LABELS.get(name, name)} {count_text(own)}" for name, own in numbers.items()),
        )
    if image is not None:
        kind = "image" if germ.target_dimension > germ.source_dimension else "discriminant"
        rows = "\n".join(f"{row}{beyond(image['matrix_bound'])}" for row in image["presentation_matrix"])
        yield kind, f"{image['equation']}{beyond(image['bound'])}"
        yield "  presentation", rows or "none"
        yield "  Milnor number", image["not_computed"] or count_text(image["milnor_number"])
