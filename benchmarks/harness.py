"""What the benchmarks share: timing, a table, and a verdict on each target."""

import argparse
import gc
import os
import platform
import resource
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

from bridge import Polynomial, TimeLimitError, time_limit

Result = TypeVar("Result")


def timed(job: Callable[[], Result], repeats: int = 1) -> tuple[float, Result]:
    """The best wall time of ``repeats`` runs, and the last result. The job must not keep caches."""
    seconds = []
    for _ in range(repeats):
        gc.collect()
        start = time.perf_counter()
        result = job()
        seconds.append(time.perf_counter() - start)
    return min(seconds), result


def timed_afresh(
    job: Callable[[list[Polynomial]], Result], given: Sequence[Polynomial]
) -> tuple[float, Result]:
    """The best of three runs, each on copies: a polynomial remembers its terms once they have been read."""
    copies = [[f + 0 for f in given] for _ in range(3)]
    return timed(lambda: job(copies.pop()), repeats=3)


def timed_within(limit: float, job: Callable[[], Result]) -> tuple[float, Result | None]:
    """A job that is cut off has the limit for its seconds, and no result."""
    try:
        with time_limit(limit):
            return timed(job)
    except TimeLimitError:
        return limit, None


def parser_with_limit(description: str | None, seconds: float) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--limit", type=float, default=seconds, help="seconds after which Singular is cut off"
    )
    return parser


def peak_megabytes() -> float:
    """The most memory that this process has held."""
    if platform.system() == "Darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    # On Linux, ru_maxrss starts from the peak of the parent process.
    return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


def print_header(title: str, *columns: str) -> None:
    print(f"\n{title} ({platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()})\n")
    print_row(*columns)
    print_row(*("---" for _ in columns))


def print_row(*cells: object) -> None:
    texts: Iterable[str] = (
        (f"{cell:.3g}" if cell < 1000 else f"{cell:.0f}") if isinstance(cell, float) else str(cell)
        for cell in cells
    )
    print(f"| {' | '.join(texts)} |", flush=True)


def print_verdict(target: str, measured: float, met: bool) -> None:
    print(f"{'met' if met else 'MISSED'}: {target}; measured {measured:.4g}", flush=True)
