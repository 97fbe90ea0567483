"""How many sparse germs are decided within 3 s of CPU time, as typed and in disguise: python -m benchmarks.decide

The peer is Singular's std over QQ, which decides R and K; it has no method for A.
"""

import argparse
import math
import time
from collections import defaultdict

import psutil

from benchmarks.harness import print_header, print_row, print_verdict
from benchmarks.sparse_germs import FURTHER, disguised, sparse_germ
from bridge import Germ, Singular, TimeLimitError, Undecided, settings
from bridge.algebra.polynomial import Polynomial
from bridge.germs.mather_groups import Group, whole_tangent_data
from bridge.singular.session import Script

_SECONDS = 3
_MAIN, _FURTHER = "all up to 3-space", "all to 4-space"


def cpu_seconds() -> float:
    """With those of Singular and other children."""
    process = psutil.Process()
    return sum(sum(own.cpu_times()[:4]) for own in (process, *process.children(recursive=True)))


def ours(components: list[Polynomial], group: str, limit: float) -> tuple[float, float | None]:
    germ, start = Germ(components, components[0].ring.variables), cpu_seconds()
    try:
        found = germ.codimension(group, timeout=limit)
    except (TimeLimitError, Undecided):
        return math.inf, None
    return cpu_seconds() - start, found


def peer(singular: Singular, components: list[Polynomial], group: str) -> tuple[float, float | None]:
    data = whole_tangent_data(Group.named(group), components)
    script = Script(data.ring)
    script.put_module("M", data.module, data.rank)
    ring = f"ring r = 0, ({', '.join(script.variables)}), (ds, c);"
    singular.eval(f"{ring}\nmodule M = {script.script.partition('module M = ')[2]}")
    start = time.perf_counter()
    try:
        found = int(singular.eval(f'attrib(M, "rank", {data.rank}); vdim(std(M));'))
    except TimeLimitError:
        return math.inf, None
    return time.perf_counter() - start, math.inf if found < 0 else found


def main(seeds: range, dense: bool, limit: float, with_peer: bool, with_further: bool) -> None:
    times: dict[str, list[list[float]]] = defaultdict(list)
    modules: list[list[float]] = []
    missed: list[int] = []
    with Singular(timeout=_SECONDS) as singular:
        for seed in seeds:
            components, group = sparse_germ(seed)
            n, p = len(components[0].ring.variables), len(components)
            if (n, p) in FURTHER and not with_further:
                continue
            forms = components, disguised(components, seed, dense)
            runs = [ours(form, group, limit) for form in forms]
            if with_peer and group[0] != "A":
                runs += [peer(singular, form, group) for form in forms]
                modules.append([seconds for seconds, _ in runs])
            if len(answers := {found for _, found in runs} - {None}) > 1:
                raise SystemExit(f"{components} under {group}: the answers differ: {answers}")
            row = [runs[0][0], runs[1][0], math.inf in answers]
            if max(row[:2]) > _SECONDS:
                missed.append(seed)
            for name in (f"{n} → {p}", _FURTHER if (n, p) in FURTHER else _MAIN):
                times[name].append(row)

    def quick(rows: list[list[float]], column: int) -> int:
        return sum(row[column] <= _SECONDS for row in rows)

    columns = ("Germs", "Infinite", "As typed", "In disguise", "Median in disguise, s")
    print_header(f"Sparse germs decided within {_SECONDS} s", "Dimensions", *columns)
    for name, rows in sorted(times.items()):
        median = sorted(row[1] for row in rows)[len(rows) // 2]
        print_row(name, len(rows), sum(row[2] > 0 for row in rows), quick(rows, 0), quick(rows, 1), median)
    if modules:
        print_header(f"The {len(modules)} under R or K", "", "As typed", "In disguise")
        print_row("Bridge", quick(modules, 0), quick(modules, 1))
        print_row("Singular", quick(modules, 2), quick(modules, 3))
    print(f"\nSeeds missed: {missed or 'none'}")
    for column, (form, share) in enumerate((("as typed", 100), ("in disguise", 97)) if times[_MAIN] else ()):
        percent = 100 * quick(times[_MAIN], column) / len(times[_MAIN])
        print_verdict(f"{share}% of {_MAIN} decided {form}", percent, percent >= share)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--germs", type=int, default=50)
    parser.add_argument(
        "--dense",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="disguise with all quadratic terms, or one",
    )
    parser.add_argument("--no-further", action="store_true", help="leave out the maps to 4-space")
    parser.add_argument("--limit", type=float, default=4, help="wall seconds; raise it on a busy machine")
    parser.add_argument("--no-peer", action="store_true")
    given = parser.parse_args()
    settings.workers = 1
    seeds = range(given.first, given.first + given.germs)
    main(seeds, given.dense, given.limit, not given.no_peer, not given.no_further)
