"""Counting work, so that a search stops at the same place on every machine. A unit is about a microsecond."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from bridge.runtime.limits import checkpoint

_Answer = TypeVar("_Answer")


class Meter:
    """The work done so far. As a context manager, it leaves its block quietly once that passes the limit."""

    def __init__(self, limit: float = math.inf) -> None:
        self.limit, self.work = limit, 0.0

    def __enter__(self) -> "Meter":
        self._token = _meters.set((*_meters.get(), self))
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        _meters.reset(self._token)
        return isinstance(error, _Spent) and error.args[0] is self

    def passed(self) -> None:
        raise _Spent(self)


class Interleaved(Meter):
    """A meter whose block is not left at the limit: ``other(work)`` runs, uncounted, and returns the next limit."""

    def __init__(self, limit: float, other: Callable[[float], float]) -> None:
        super().__init__(limit)
        self._other = other

    def passed(self) -> None:
        meters = _meters.get()
        token = _meters.set(meters[: meters.index(self)] if self in meters else meters)
        try:
            self.limit = self._other(self.work)
        finally:
            _meters.reset(token)


class _Spent(BaseException):
    """No handler of errors may catch it on the way to its meter."""


_meters: ContextVar[tuple[Meter, ...]] = ContextVar("meters", default=())


def spend(work: float) -> None:
    """A ``checkpoint`` that also counts work. The amount must follow from the input alone.

    Work that an inner meter refuses is not done, so the outer ones do not count it.
    """
    checkpoint()
    for meter in reversed(_meters.get()):
        meter.work += work
        if meter.work > meter.limit:
            meter.passed()


def is_metered() -> bool:
    """Whether work is counted here: a step as short as its estimate may then spare that."""
    return bool(_meters.get())


def in_turns(ways: Sequence[Callable[[], _Answer | None]], work: float, growth: float) -> _Answer:
    """The first answer, each way getting ever more work. One that gives ``None`` drops out; not all may."""
    left = list(ways)
    while True:
        for way in tuple(left):
            with Meter(work if left[1:] else math.inf):
                if (found := way()) is not None:
                    return found
                left.remove(way)
        work *= growth


def work_left() -> float:
    """What may still be spent before a meter leaves its block."""
    limits = (meter.limit - meter.work for meter in _meters.get() if not isinstance(meter, Interleaved))
    return min(limits, default=math.inf)


def cost(coefficient: Any) -> float:
    """The work of one multiplication and addition with a coefficient of this size, in any field."""
    if hasattr(coefficient, "height_bits"):
        return float(1 + (coefficient.height_bits() // 64) ** 1.5 / 12)
    if hasattr(coefficient, "field"):
        return float(5 * (len(coefficient.numerator) + len(coefficient.denominator)) ** 1.5)
    return 1


@contextmanager
def unmetered() -> Iterator[None]:
    """For work that a cache or another process may take over, so that its count would vary."""
    token = _meters.set(())
    try:
        yield
    finally:
        _meters.reset(token)
