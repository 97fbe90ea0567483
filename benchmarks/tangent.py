"""The six v-standard basis problems, beside the fastest of Singular's three procedures.

Both sides start from the map, already built and truncated, and end with the finished basis.
"""

from statistics import geometric_mean

from benchmarks.harness import (
    parser_with_limit,
    peak_megabytes,
    print_header,
    print_row,
    print_verdict,
    timed,
    timed_within,
)
from bridge import Germ, TangentSpace
from bridge.algebra.polynomial import Polynomial
from bridge.singular.session import singular_session
from bridge.spaces.tangent.basis import TangentBasis
from tests.reference import PROBLEMS, problem_components

_SPACES = {
    "A": "module M = maxideal(1) * jacob(I); module N = I * freemodule(ncols(I));",
    "Ae": "module M = jacob(I); module N = freemodule(ncols(I));",
}


def native(components: list[Polynomial], group: str, bound: int) -> TangentBasis:
    # Fresh copies: a polynomial remembers its terms once they have been read.
    return Germ([component + 0 for component in components]).tangent_space(group).standard_basis(bound)


def singular(
    components: list[Polynomial], group: str, expected: TangentBasis, procedure: str, limit: float
) -> float:
    """Seconds, or the limit if it is cut off there."""
    ring, bound, rank = expected.ring, expected.bound, expected.rank
    with singular_session(ring, libraries=("classifyMapGerms.lib",)) as session:
        session.put_ideal("I", components)
        session.run("1;")
        job = f"{_SPACES[group]} M = jet(M, {bound - 1}); list B = {procedure}(M, N, jet(I, {bound - 1}), {bound});"
        seconds, output = timed_within(limit, lambda: session.run(job))
        if output is None:
            return limit
        answer = TangentSpace(ring, session.get_module("B[1]", rank), session.get_module("B[2]", rank))
    if list(answer.standard_basis(bound)) != list(expected):
        raise SystemExit(f"{procedure} and the native engine disagree")
    return seconds


def main() -> None:
    limit = parser_with_limit(__doc__, 120).parse_args().limit
    print_header("v-standard bases", "problem", "native, ms", "Singular, s", "its procedure", "ratio")
    ratios = []
    for name, problem in PROBLEMS.items():
        components, group = problem_components(problem), problem["group"]
        seconds, basis = timed(lambda: native(components, group, problem["bound"]), repeats=5)  # noqa: B023
        if basis.codimension != problem["codimension"]:
            raise SystemExit(f"wrong codimension for {name}")
        best, fastest = limit, "all cut off"
        # modVStd0 hangs on curves. A procedure is cut off once it can no longer be the fastest.
        for procedure in (
            ("vStd", "modVStd") if len(problem["variables"]) == 1 else ("modVStd0", "vStd", "modVStd")
        ):
            for _ in range(3 if best < 3 else 1):
                if (taken := singular(components, group, basis, procedure, best)) < best:
                    best, fastest = taken, procedure
            if fastest == procedure and best < 3:
                best = min(singular(components, group, basis, procedure, best) for _ in range(2))
        ratios.append(best / seconds)
        print_row(name, 1000 * seconds, best, fastest, ratios[-1])
    print()
    print_verdict("10 times Singular on each", min(ratios), min(ratios) >= 10)
    print_verdict("40 times in geometric mean", geometric_mean(ratios), geometric_mean(ratios) >= 40)
    print_verdict("the aim of 100 times on each", min(ratios), min(ratios) >= 100)
    print_verdict("under 500 MB", peak_megabytes(), peak_megabytes() < 500)


if __name__ == "__main__":
    main()
