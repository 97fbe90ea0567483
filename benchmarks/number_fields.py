"""The cost of a quadratic field: ``python -m benchmarks.number_fields``.

Each germ is disguised by a change of coordinates that has √2 in it, and again by the same change with 3 in its place.
So both jobs have the same terms and the same answer, which is checked against that of the undisguised germ.
"""

from collections.abc import Callable
from statistics import geometric_mean

from benchmarks.harness import print_header, print_row, print_verdict, timed
from bridge import Family, Germ, Ring

CHANGE = {"x": "x + c*y + y^2", "y": "(1 + c)*y - x", "z": "z + c*x*y"}


def disguised(text: str, number: str | None) -> str:
    changed = {name: f"({value.replace('c', number)})" for name, value in CHANGE.items()} if number else {}
    return "".join(changed.get(sign, sign) for sign in text)


def _ideal(order: str, engine: str) -> Callable[[str], object]:
    def job(text: str) -> object:
        return Ring.for_input(text, order).ideal(text).standard_basis(engine=engine).codimension

    return job


def _normalized(text: str) -> object:
    return Family(text, parameters="s, t").normalize(order=4).verify()


JOBS: list[tuple[str, str, Callable[[str], object]]] = [
    ("Ae-codimension", "x, x*y + y^6 + y^8 + y^9", lambda f: Germ(f).codimension("Ae")),
    ("Ae-codimension", "x, y^3 + x*y^4, x*y + y^8", lambda f: Germ(f).codimension("Ae")),
    ("Ae-codimension", "x^2 + y^3, y^2 + x^3", lambda f: Germ(f).codimension("Ae")),
    ("Ae-codimension", "x, y, z^4 + x*z + y^2*z^2", lambda f: Germ(f).codimension("Ae")),
    (
        "tangent basis",
        "x, y^4 + x*y^2 + x^2*y",
        lambda f: Germ(f).tangent_space("Ae").standard_basis().codimension,
    ),
    ("determinacy", "x, x*y + y^5 + y^7", lambda f: Germ(f).determinacy("A").upper),
    ("Milnor number", "x^5 + y^7 + z^4 + x^2*y^2*z", lambda f: Germ(f).milnor_number()),
    ("Tjurina number", "x^7 + y^8 + x^4*y^4", lambda f: Germ(f).tjurina_number()),
    ("name", "x^3 + x*y^5 + z^2", lambda f: Germ(f).classify().name),
    ("name", "x, y^2, y^3 + x^4*y", lambda f: Germ(f).classify().name),
    ("local ideal, native", "x^4 + y^5, y^4 + x^2*z^3, z^5 + x*y^3", _ideal("ds", "native")),
    ("local ideal, Singular", "x^4 + y^5, y^4 + x^2*z^3, z^5 + x*y^3", _ideal("ds", "singular")),
    ("normalization", "x^2*y + y^3 + x^4 + s*x + t*y^2 + s*t*x*y", _normalized),
]


def measured(job: Callable[[str], object], text: str, expected: object) -> float:
    seconds, answer = timed(lambda: job(text), repeats=3)
    assert answer == expected, (text, answer, expected)
    return seconds


def main() -> None:
    print_header("Over QQ(sqrt(2)), and over QQ", "job", "input", "QQ, s", "QQ(sqrt(2)), s", "ratio")
    ratios = []
    for name, text, job in JOBS:
        expected = job(text)
        rational, quadratic = (measured(job, disguised(text, c), expected) for c in ("3", "sqrt(2)"))
        ratios.append(quadratic / rational)
        print_row(name, text, rational, quadratic, ratios[-1])
    print(f"\ngeometric mean: {geometric_mean(ratios):.2g}")
    print_verdict("at most 10 times the cost over QQ", max(ratios), max(ratios) <= 10)


if __name__ == "__main__":
    main()
