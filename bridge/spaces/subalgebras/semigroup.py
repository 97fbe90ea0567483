"""The semigroup of a curve."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from functools import cached_property
from operator import index
from typing import SupportsIndex

from bridge.algebra.displayable import Displayable, Rows
from bridge.algebra.validity import Validity
from bridge.errors import InputError
from bridge.native.subalgebras.curves import apery_set
from bridge.runtime import require_memory


@dataclass(frozen=True, repr=False)
class Semigroup(Displayable):
    """The sums of its minimal ``generators``, which ascend.

    ``conductor`` and ``delta`` are ``math.inf`` where the generators have a common divisor, that is, where
    the parametrization covers its image more than once.
    """

    generators: tuple[int, ...]
    validity: Validity = field(compare=False)

    @cached_property
    def _least(self) -> dict[int, int]:
        return apery_set(self.generators) if self.generators else {}

    @property
    def _is_cofinite(self) -> bool:
        return math.gcd(*self.generators) == 1

    @property
    def conductor(self) -> int | float:
        """The least c such that every integer from c on is in the semigroup."""
        return max(self._least.values()) - self.generators[0] + 1 if self._is_cofinite else math.inf

    @property
    def delta(self) -> int | float:
        """The number of gaps."""
        if not self._is_cofinite:
            return math.inf
        return sum(value // self.generators[0] for value in self._least.values())

    @property
    def gaps(self) -> tuple[int, ...]:
        """The natural numbers outside the semigroup."""
        if not self._is_cofinite:
            raise InputError(f"the semigroup that {self.generators} generate has infinitely many gaps")
        require_memory(40 * self.delta, "the list of gaps")
        step = self.generators[0]
        return tuple(sorted(gap for start, stop in self._least.items() for gap in range(start, stop, step)))

    def __contains__(self, value: object) -> bool:
        if not isinstance(value, SupportsIndex):
            raise InputError(f"a semigroup holds integers, not {value!r}")
        value = index(value)
        if not self.generators:
            return value == 0
        return value >= self._least.get(value % self.generators[0], math.inf)

    def _rows(self) -> Rows:
        return self._named("generators", "conductor", "delta", "validity")
