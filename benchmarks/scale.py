"""Three and four variables, beside one FLINT elimination of the plain jet matrix; and growth with the bound.

The plain matrix is taken at the smallest bound at which it proves the codimension. Only its elimination modulo
one prime is timed, not its construction. Memory is each job's peak, in a process of its own.
"""

import multiprocessing
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any

from flint import nmod_mat

from benchmarks.harness import peak_megabytes, print_header, print_row, print_verdict, timed
from bridge import Germ, TangentSpace, settings
from bridge.algebra.linear.lifting import integer_multiple, word_primes
from bridge.algebra.monomials import count_below
from bridge.algebra.polynomial import Polynomial
from bridge.native.tangent import dense, jet_matrix
from tests.reference import GERMS, disguise

FOUR_VARIABLES = "x, y, z, w^5 + x*w + y*w^2 + z^2*w^3"
LARGEST_PLAIN_BOUND = 17


def alone(job: Callable[..., Any], *arguments: object) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(job, *arguments).result()


def codimension_job(text: str, seed: int) -> tuple[float, float, int | float, int, list[Polynomial]]:
    """Seconds, megabytes, the codimension, the plain matrix's bound, and the germ's jet there."""
    settings.workers = 1
    components = disguise(Germ(text).components, seed)
    seconds, codimension = timed(lambda: Germ(components).codimension("Ae"))
    megabytes = peak_megabytes()
    space = Germ(text).tangent_space("Ae")
    bound = TangentSpace(space.ring, space.module, space.generators, space.algebra).standard_basis().bound
    return seconds, megabytes, codimension, bound, [component.jet(bound) for component in components]


def plain_elimination(components: list[Polynomial], bound: int) -> tuple[float, int, str]:
    truncation = Germ(components).tangent_space("Ae")._data.below(bound)
    rows = list(map(integer_multiple, jet_matrix.rows(truncation)))
    matrix = nmod_mat(dense.IntegerMatrix(rows, truncation.size).whole, next(word_primes()))
    seconds, (_, rank) = timed(matrix.rref)
    return seconds, truncation.size - rank, f"{len(rows)} × {truncation.size}"


def growth_job(text: str, bound: int) -> tuple[float, float, int]:
    settings.workers = 1
    components = disguise(Germ(text).components, 1, jet=bound)
    seconds, basis = timed(lambda: Germ(components).tangent_space("Ae").standard_basis(bound))
    return seconds, peak_megabytes(), basis.codimension


def proof_growth_job(power: int) -> tuple[float, float, int | float, int]:
    """The series (x, y, z³ + (x² + y^k)z), of codimension k − 1, whose proof needs more monomials as k grows."""
    settings.workers = 1
    components = disguise(Germ(f"x, y, z^3 + (x^2 + y^{power})*z").components, 1, jet=power + 2)
    seconds, codimension = timed(lambda: Germ(components).codimension("Ae"))
    return seconds, peak_megabytes(), codimension, 3 * count_below(3, power + 2)


def compare() -> None:
    print_header("Disguised germs", "germ", "native, ms", "MB", "plain matrix", "its elimination, s", "ratio")
    germs = [(listed.text, listed.ae) for listed in GERMS if "z" in listed.variables]
    ratios, memory = [], []
    for seed, (text, expected) in enumerate([*germs, (FOUR_VARIABLES, None)]):
        seconds, megabytes, codimension, bound, jet = alone(codimension_job, text, seed)
        peer, plain_codimension, shape = plain_elimination(jet, bound)
        if codimension != plain_codimension or expected not in (None, codimension):
            raise SystemExit(f"wrong codimension for {text}")
        memory.append(megabytes)
        ratios += [peer / seconds] * (peer > 1)
        print_row(f"`{text}`", 1000 * seconds, megabytes, shape, peer, peer / seconds)
    print()
    worst = min(ratios or [peer / seconds])
    print_verdict(
        "10 times the plain elimination where that takes over 1 s, else on the last", worst, worst >= 10
    )
    print_verdict("under 2 GB, building the disguise included", max(memory), max(memory) < 2000)


def growth() -> None:
    print_header(
        "Proved codimension of (x, y, z³ + (x² + y^k)z) in disguise", "k", "plain monomials", "s", "MB"
    )
    for power in 3, 7, 11, 15, 19:
        seconds, megabytes, codimension, monomials = alone(proof_growth_job, power)
        if codimension != power - 1:
            raise SystemExit(f"wrong codimension for k = {power}")
        print_row(power, monomials, seconds, megabytes)
    listed = GERMS[53]
    columns = "bound", "monomials", "s", "MB", "plain elimination, s"
    print_header(f"Whole standard basis of ({listed.text}) in disguise", *columns)
    for bound in 5, 9, 13, 17, 21:
        seconds, megabytes, codimension = alone(growth_job, listed.text, bound)
        if codimension != listed.ae:
            raise SystemExit(f"wrong codimension below degree {bound}")
        jet = disguise(listed.components(), 1, jet=bound)
        peer = plain_elimination(jet, bound)[0] if bound <= LARGEST_PLAIN_BOUND else "not run"
        print_row(bound, 3 * count_below(3, bound), seconds, megabytes, peer)


if __name__ == "__main__":
    compare()
    growth()
