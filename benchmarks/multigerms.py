"""Multigerms in disguise, beside one elimination of the jet matrix: ``python -m benchmarks.multigerms``."""

from functools import partial

from benchmarks.harness import print_header, print_row, print_verdict, timed
from bridge import Multigerm
from bridge.algebra.linear.lifting import integer_multiple, word_primes
from bridge.native.tangent import jet_matrix
from bridge.native.tangent.dense import IntegerMatrix
from bridge.spaces.tangent.engines import NATIVE
from bridge.spaces.tangent.search import Search
from tests.reference import MULTIGERMS, disguise_branches

FIVE_BRANCHES = [
    ("five planes", "x, y, 0; x, 0, y; 0, x, y; x, y, x + y; x, y, 2*x + 3*y"),
    ("five sheets, two of them tangent", "x, y, 0; x, y, x^2 + y^2; x, 0, y; 0, x, y; x, y, x + y"),
    ("a cross-cap and four planes", "x, y^2, x*y; x, x, y; x, y, x + 2*y; x, y, y - x; x, y, 2*x + 5*y"),
]


def proved(f: Multigerm) -> int | float:
    return Multigerm(f.branches, f.variables).codimension()


def eliminated(f: Multigerm, bound: int) -> int:
    """The corank of the jet matrix modulo one prime: an upper bound on that over QQ."""
    truncation = f._problem.space(0).below(bound)
    rows = list(map(integer_multiple, jet_matrix.rows(truncation)))
    width = len(truncation.columns)
    return width - len(IntegerMatrix(rows, width).image(next(word_primes())).rows)


def measured(name: str, text: str, expected: int | float) -> float:
    f = disguise_branches(Multigerm(text), seed=1, degree=3)
    # The peer is told the least bound at which Nakayama's lemma applies.
    bound = Multigerm(text)._orbit.proof(0, Search(NATIVE), as_posed=True).bound
    assert proved(f) == eliminated(f, bound) == expected
    ours, peer = timed(partial(proved, f), 3)[0], timed(partial(eliminated, f, bound), 3)[0]
    print_row(name, expected, bound, ours, peer)
    return ours


def main() -> None:
    print_header("Multigerms", "Multigerm", "Ae", "Bound", "Proved, s", "One elimination modulo a prime, s")
    listed = max(measured(*row) for row in MULTIGERMS)
    five = max(
        measured(name, text, Multigerm(text).codimension(engine="singular")) for name, text in FIVE_BRANCHES
    )
    print_verdict("each listed multigerm within 0.2 s", listed, listed <= 0.2)
    print_verdict("five branches from the plane to space within 2 s", five, five <= 2)


if __name__ == "__main__":
    main()
