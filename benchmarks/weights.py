"""The proved Ae-codimension of germs of research size, beside a formula on the image in Singular modulo 32003.

That baseline proves nothing over QQ, and is right at the origin only for weighted homogeneous germs.
"""

from statistics import geometric_mean

from benchmarks.harness import (
    parser_with_limit,
    peak_megabytes,
    print_header,
    print_row,
    print_verdict,
    timed_afresh,
    timed_within,
)
from bridge import Germ
from bridge.algebra.fields.domain import PrimeField
from bridge.algebra.polynomial import Polynomial
from bridge.singular.session import singular_session
from bridge.singular.tangent import image_formula
from tests.reference import RESEARCH_GERMS, disguise

_OTHERS = [
    ("x^2, y^3, (x + y)^5 + x*y^6", 77),
    ("x^3, y^4, (x + y)^5 + x*y^6", 308),
    ("x^3 + x*y^2 + 2*y^3, x^4 + x*y^3 + y^4", 115),
]


def native(components: list[Polynomial], expected: int) -> float:
    seconds, codimension = timed_afresh(lambda own: Germ(own).codimension("Ae"), components)
    if codimension != expected:
        raise SystemExit(f"{components} has the codimension {expected}, not {codimension}")
    return seconds


def baseline(components: list[Polynomial], expected: int, limit: float) -> float:
    """Seconds in a running Singular that holds the germ, or the limit if it is cut off there."""
    ring, best = components[0].ring.derive(order="dp", domain=PrimeField(32003)), limit
    for _ in range(3):
        with singular_session(ring) as session:
            session.put_ideal("f", [ring.from_terms(f.to_dict()) for f in components])
            session.run("1;")
            seconds, answer = timed_within(limit, lambda: image_formula(session, len(components)))
        if answer is None:
            return limit
        if answer != expected:
            raise SystemExit(f"the baseline gives {answer}, not {expected}")
        if (best := min(best, seconds)) > 1:
            break
    return best


def main() -> None:
    limit = parser_with_limit(__doc__, 8).parse_args().limit
    columns = "germ", "Ae", "native, ms", "in linear disguise, ms", "baseline, ms", "ratio"
    print_header("Ae-codimension by weights", *columns)
    ratios, times = [], []
    for name, text, expected in RESEARCH_GERMS:
        components = list(Germ(text).components)
        own, disguised = native(components, expected), native(disguise(components, 1, degree=1), expected)
        peer = baseline(components, expected, limit)
        ratios.append(peer / own)
        times += [own, disguised]
        shown = f"over {1000 * peer:g}" if peer == limit else 1000 * peer
        print_row(name, expected, 1000 * own, 1000 * disguised, shown, ratios[-1])
    for text, expected in _OTHERS:
        components = list(Germ(text).components)
        own, disguised = native(components, expected), native(disguise(components, 1, degree=1), expected)
        print_row(text, expected, 1000 * own, 1000 * disguised, "does not apply", "")
    print()
    print_verdict("each within 10 s", max(times), max(times) < 10)
    print_verdict("under 1000 MB", peak_megabytes(), peak_megabytes() < 1000)
    print_verdict(
        "3 times the baseline in geometric mean", geometric_mean(ratios), geometric_mean(ratios) >= 3
    )
    print_verdict("nowhere 10 times slower", min(ratios), min(ratios) > 0.1)


if __name__ == "__main__":
    main()
