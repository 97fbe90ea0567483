"""The class of a family's germ, and whether the family unfolds it versally."""

from dataclasses import dataclass, fields

from bridge.algebra.displayable import Rows, value_text
from bridge.algebra.validity import assume, recording
from bridge.algebra.vector import Vector
from bridge.api.germ import Germ
from bridge.classify.result import Classification
from bridge.errors import UnsupportedError
from bridge.families.family import Family


@dataclass(frozen=True, repr=False, kw_only=True)
class Catastrophe(Classification[Germ]):
    """As in Thom's theory, a family of functions is ``versal`` if it is so up to adding a function of the parameters.

    ``codimension`` is the number of parameters that this takes. A family of maps is taken under A.
    """

    versal: bool
    codimension: int

    def _rows(self) -> Rows:
        *rows, validity = super()._rows()
        return [*rows, ("codimension", self.codimension), ("versal", value_text(self.versal)), validity]


def catastrophe(family: Family, real: bool, timeout: float | None) -> Catastrophe:
    if family.symmetry:
        raise UnsupportedError(
            "the lists are for germs without symmetry; leave out symmetry= for the plain name"
        )
    posed = family._posed.germ()
    germ = Germ(posed.with_components([f + -f.jet(0) for f in posed.components], ()))
    found, is_function = germ.classify(real=real, timeout=timeout), germ.target_dimension == 1
    with recording(family.ring, family._posed.inputs, watch="nothing") as record:
        assume(found.validity.conditions)
        versality = family._versality("R" if is_function else "A")
        versal = versality.is_versal([Vector([versality.orbit.ring.one])] if is_function else [])
    codimension = max(0, germ.milnor_number() - 1) if is_function else germ.codimension("Ae")
    own = {field.name: getattr(found, field.name) for field in fields(found)}
    own["_conditions"] = record.conditions
    return Catastrophe(**own, versal=versal, codimension=int(codimension))
