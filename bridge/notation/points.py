"""A base point as it is written: its coordinates in a list, or by name."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from bridge.algebra.names import plain_name
from bridge.algebra.printing import excerpt
from bridge.errors import InputError
from bridge.notation.reading import listed, read_names, split_items, unenclosed
from bridge.notation.text.words import vocabulary


def read_point(
    at: object, variables: Sequence[str], parameters: Sequence[str], complete: bool = True
) -> list[object]:
    """The coordinates of the variables and then of the parameters, still to be read as numbers.

    Parameters that are left out are 0, and so are the variables of a dict unless it must be ``complete``.
    """
    names = (*variables, *parameters)
    if isinstance(at, str):
        at = _from_text(at)
    if isinstance(at, Mapping):
        found = _by_name(list(at.items()), names)
        if complete and (missing := [name for name in variables if name not in found]):
            raise InputError(f"the base point has no value for {', '.join(missing)}")
        return [found.get(name, 0) for name in names]
    given = listed(at)
    if len(given) not in (len(variables), len(names)):
        further = f", or {len(names)} with the parameters {', '.join(parameters)}" if parameters else ""
        raise InputError(
            f"the base point has the wrong length: it has {len(given)} coordinates, "
            f"and needs {len(variables)} for {excerpt(', '.join(variables))}{further}"
        )
    return [*given, *[0] * (len(names) - len(given))]


def coordinates_of(at: object) -> list[object]:
    """Those that are written, before the variables are known."""
    at = _from_text(at) if isinstance(at, str) else at
    return list(at.values()) if isinstance(at, Mapping) else listed(at)


def _by_name(pairs: Sequence[tuple[object, object]], names: tuple[str, ...]) -> dict[str, object]:
    found: dict[str, object] = {}
    for given, (_, value) in zip(read_names([key for key, _ in pairs], "coordinate"), pairs, strict=True):
        if (name := vocabulary(names).name(given)) is None or name in found:
            problem = "twice" if name else f"which is none of {excerpt(', '.join(names))}"
            raise InputError(f"the base point names {given}, {problem}")
        found[name] = value
    return found


def _from_text(text: str) -> object:
    """``1, 2`` or ``x = 1, y = 2`` or ``(x, y) = (1, 2)``."""
    items = _items(text)
    sides = [re.split("==?|:", item) for item in items]
    if all(len(own) == 1 for own in sides):
        return items
    if any(len(own) != 2 for own in sides):
        raise InputError(f'write the base point as "1, 2" or as "x = 1, y = 2", not as {excerpt(text)!r}')
    keys, values = ([item for own in sides for item in _items(own[side])] for side in (0, 1))
    if len(keys) != len(values) or len(set(map(plain_name, keys))) < len(keys):
        raise InputError(f"the base point {excerpt(text)!r} does not give one value to each of its names")
    return dict(zip(keys, values, strict=True))


def _items(text: str) -> list[str]:
    text = unenclosed(text)
    return [item.strip() for item in split_items(text)] if text.strip() else []
