"""Recognising Rieger's simple germs in disguise, beside ``classifySimpleMaps``.

There are two disguises: the mild one of that procedure's own example, and dense changes of degree 3 in source and
target. The native side gets the whole polynomials. Singular gets only the jet that our determinacy bound shows to
suffice, and its library is loaded beforehand. Where it is cut off, the ratio is a lower bound.
"""

from collections.abc import Callable, Sequence
from statistics import geometric_mean

from benchmarks.harness import (
    parser_with_limit,
    print_header,
    print_row,
    print_verdict,
    timed_afresh,
    timed_within,
)
from bridge import Germ, Polynomial
from bridge.singular.session import singular_session
from tests.reference import GERMS, disguise

Disguise = Callable[[Sequence[Polynomial], int], list[Polynomial]]


def mild_disguise(components: Sequence[Polynomial], _seed: int) -> list[Polynomial]:
    f, g = components
    x, y = f.ring.gens
    return [h.substitute({"x": x + y, "y": y + y**2}) for h in (f + f * g, g + f**2)]


def native(components: Sequence[Polynomial], expected: Germ) -> float:
    """Seconds from the polynomials to the class."""
    seconds, found = timed_afresh(lambda own: Germ(own).classify(), components)
    if found.normal_form != expected:
        raise SystemExit(f"{expected} was taken for {found.name}")
    return seconds


def singular(components: Sequence[Polynomial], expected: Germ, limit: float) -> tuple[float, str]:
    """Seconds, or the limit if it is cut off there, and what became of the answer."""
    degree = int(expected.determinacy("A").upper)
    with singular_session(expected.ring, libraries=("classifyMapGerms.lib",)) as session:
        session.put_ideal("I", [component.jet(degree) for component in components])
        # The library takes for granted that the first variable is called x.
        session.run("poly x = var(1);")
        seconds, answer = timed_within(limit, lambda: session.get_ideal("classifySimpleMaps(I)"))
    return seconds, "cut off" if answer is None else "right" if answer == expected.components else "wrong"


def compare(title: str, disguised: Disguise, germs: Sequence[Germ], limit: float) -> None:
    columns = "germ", "native, ms", "classifySimpleMaps, s", "its answer", "ratio"
    print_header(f"Rieger's simple germs in {title}", *columns)
    ratios = []
    for seed, germ in enumerate(germs):
        components = disguised(germ.components, seed)
        seconds = native(components, germ)
        peer, outcome = singular(components, germ, limit)
        ratios.append(peer / seconds)
        print_row(f"`{germ}`", 1000 * seconds, peer, outcome, ratios[-1])
    print()
    mean = geometric_mean(ratios)
    print_verdict(f"20 times classifySimpleMaps in geometric mean, in {title}", mean, mean >= 20)


def main() -> None:
    limit = parser_with_limit(__doc__, 8).parse_args().limit
    listed = [Germ(row.components()) for row in GERMS if row.source == "Rieger"]
    germs = [germ for germ in listed if germ.corank() == 1 and germ.classify().simple]
    compare("a mild disguise", mild_disguise, germs, limit)
    compare("a dense disguise", disguise, germs, limit)


if __name__ == "__main__":
    main()
