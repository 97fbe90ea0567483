"""What an input says about its ring; and the user's own symbols and Sage rings, in which results go back."""

from __future__ import annotations

import pickle
from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

from bridge.algebra.fields.domain import Domain
from bridge.runtime.storage import Stored


class Declarations(NamedTuple):
    variables: tuple[str, ...]
    constants: tuple[str, ...]
    coefficients: Domain


class _Foreign:
    """An object of SymPy or Sage, or its pickle. That stays closed until needed, so workers import neither."""

    def __init__(self, given: object) -> None:
        self._given = given

    @cached_property
    def value(self) -> Any:
        return pickle.loads(self._given) if isinstance(self._given, bytes) else self._given

    @cached_property
    def pickled(self) -> bytes:
        return self._given if isinstance(self._given, bytes) else pickle.dumps(self._given)


class Origin(Stored):
    """What a ring, and the rings derived from it, have read. For each name the first symbol is kept."""

    def __init__(self, symbols: Mapping[str, bytes] = {}, parents: Mapping[str, bytes] = {}) -> None:
        self._symbols = {name: _Foreign(pickled) for name, pickled in symbols.items()}
        self._parents = {name: _Foreign(pickled) for name, pickled in parents.items()}

    def pickled(self) -> dict[str, dict[str, bytes]]:
        """The arguments that make this origin again."""
        parts = {"symbols": self._symbols, "parents": self._parents}
        return {key: {name: own.pickled for name, own in part.items()} for key, part in parts.items()}

    def remember_symbol(self, name: str, symbol: object) -> None:
        self._symbols.setdefault(name, _Foreign(symbol))

    def remember_parent(self, parent: object) -> None:
        self._parents.setdefault(str(parent), _Foreign(parent))

    def absorb(self, other: Origin) -> None:
        if other is not self and (other._symbols or other._parents):
            self._symbols = {**other._symbols, **self._symbols}
            self._parents |= {key: own for key, own in other._parents.items() if key not in self._parents}

    def symbol(self, name: str) -> Any:
        """The user's SymPy symbol of this name, or ``None``."""
        return self._symbols[name].value if name in self._symbols else None

    def parents(self) -> list[Any]:
        return [parent.value for parent in list(self._parents.values())]
