"""Two ways to one answer, each on a Singular of its own: the first to finish wins."""

import threading
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar, copy_context
from typing import TypeVar

from bridge.errors import BridgeError, LimitError
from bridge.runtime import checkpoint, settings

_Answer = TypeVar("_Answer")
_HEAD_START_SECONDS = 0.5
_lost: ContextVar[threading.Event | None] = ContextVar("lost", default=None)


class _Overtaken(Exception):
    """The other way has finished."""


def waiting_checkpoint() -> None:
    """What a loop that waits for Singular calls: it ends a job that is out of time, or has lost its race."""
    checkpoint()
    if (lost := _lost.get()) is not None and lost.is_set():
        raise _Overtaken


def first_to_finish(usual: Callable[[], _Answer], other: Callable[[], _Answer]) -> _Answer:
    """Run ``usual``; if it takes long and ``settings.workers`` allows, also run ``other`` beside it.

    Either may win, so the caller must use only what both answers share.
    """
    over = threading.Event()
    answers: list[_Answer] = []

    def challenge() -> None:
        with suppress(_Overtaken, BridgeError):  # the usual way reports what is wrong with the job
            answers.append(other())
            over.set()

    token = _lost.set(over)
    challenger = threading.Timer(_HEAD_START_SECONDS, copy_context().run, [challenge])
    challenger.daemon = True
    # With one worker it would only wait for the winner's process, and end that as it loses.
    is_race = settings.workers > 1
    try:
        if is_race:
            challenger.start()
        return usual()
    except _Overtaken:
        return answers[0]
    except LimitError as error:
        if type(error) is not LimitError:
            raise
        # On another machine the other way might have finished before this one ran out of memory.
        if is_race:
            challenger.join()
        else:
            challenge()
        if not answers:
            raise
        return answers[0]
    finally:
        over.set()
        challenger.cancel()
        _lost.reset(token)
