"""Maps on the command line: semicolons in the map, or in ``--at``, separate the branches of a multigerm."""

from collections.abc import Callable
from typing import Any, TypeVar

from bridge.api.germ import Germ
from bridge.cli.output import Fields, point_fields
from bridge.errors import InputError
from bridge.families.family import Family
from bridge.multigerms.multigerm import Multigerm
from bridge.multigerms.reading import split_branches

Single = TypeVar("Single")


def read_map(single: Callable[..., Single], text: str, **posing: Any) -> Single | Multigerm:
    """A multigerm, or else what ``single`` makes of the one branch."""
    if not any(split_branches(own)[1:] for own in (text, posing["at"] or "")):
        return single(text, **posing)
    if posing.pop("symmetry"):
        raise InputError("a multigerm takes no --symmetry")
    return Multigerm(text, **posing)


def components_field(given: Germ | Family | Multigerm) -> object:
    """For JSON: the components, or a list of them for each branch."""
    return given.branches if isinstance(given, Multigerm) else given.components


def place_fields(given: Germ | Family | Multigerm) -> Fields:
    if not isinstance(given, Multigerm):
        return point_fields(given._posed)
    fields = point_fields(given._branches[0])
    return fields and fields | {"at": given.at}
