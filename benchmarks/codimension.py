"""The proved Ae-codimension of disguised germs, beside ``coDimMap``.

The changes of coordinates are dense, of degree 3, in source and target. The native side gets the whole polynomials.
Singular gets only the jet that our determinacy bound shows to suffice, which favours it.
"""

from statistics import geometric_mean

from benchmarks.harness import (
    parser_with_limit,
    print_header,
    print_row,
    print_verdict,
    timed_afresh,
    timed_within,
)
from bridge import Germ
from bridge.algebra.polynomial import Polynomial
from bridge.singular.session import singular_session
from tests.reference import GERMS, disguise


def native(components: list[Polynomial]) -> int | float:
    return Germ(components).codimension("Ae")


def singular(germ: Germ, expected: int, limit: float) -> float:
    """Seconds, or the limit if it is cut off there."""
    degree = int(germ.determinacy("A").upper)
    with singular_session(germ.ring, libraries=("classifyMapGerms.lib",)) as session:
        session.put_ideal("I", [component.jet(degree) for component in germ.components])
        session.run("1;")
        seconds, answer = timed_within(limit, lambda: session.get_integer("coDimMap(I)[2]"))
    if answer not in (None, expected):
        raise SystemExit(f"coDimMap gives {answer}, not {expected}")
    return seconds


def main() -> None:
    parser = parser_with_limit(__doc__, 10)
    parser.add_argument("--every", type=int, default=3, help="take every n-th germ of the table")
    arguments = parser.parse_args()
    print_header("Ae-codimension in disguise", "list", "germ", "native, ms", "coDimMap, s", "ratio")
    ratios = []
    for seed, listed in list(enumerate(GERMS))[:: arguments.every]:
        components = disguise(listed.components(), seed)
        seconds, codimension = timed_afresh(native, components)
        if codimension != listed.ae:
            raise SystemExit(f"wrong codimension for {listed.text}")
        peer = singular(Germ(components), listed.ae, arguments.limit)
        ratios.append(peer / seconds)
        shown = f"over {peer:g}" if peer == arguments.limit else peer
        print_row(listed.source, f"`{listed.text}`", 1000 * seconds, shown, ratios[-1])
    print()
    print_verdict("20 times coDimMap in geometric mean", geometric_mean(ratios), geometric_mean(ratios) >= 20)
    print_verdict("slower on none", min(ratios), min(ratios) >= 1)


if __name__ == "__main__":
    main()
