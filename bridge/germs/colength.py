"""The staircase of a module of large finite colength, from standard bases that are cut at a degree.

If all monomials of degree b − 1 lead elements of M + m^b·θ, then M holds m^(b−1)·θ by Nakayama's lemma, and the cut
has lost nothing. Over QQ, the least such b is sought modulo primes, where no coefficient swells. That is a guess:
the staircase comes from one run over QQ, and must pass the same test.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

from bridge.algebra.bases.modules import Generators, Outline, bezout_number
from bridge.algebra.bases.staircase import Staircase
from bridge.algebra.ring import PolynomialRing
from bridge.errors import LimitError, SingularNotFoundError, Undecided
from bridge.runtime import checkpoint, report_progress
from bridge.runtime.work import Meter, spend
from bridge.spaces.tangent import search

FIRST_TRY = 30_000
"""The work within which the jets themselves are quicker than a call of Singular."""
_WORK_OF_MORA = 4_000
_FIRST_BOUND = 12
_FEW_TERMS = 300
_LAST_BOUND = 2**29
_LONG_REDUCTION = 200
# Singular multiplies by tables up to this prime.
_LARGEST_QUICK_PRIME = 32003


def by_degree(ring: PolynomialRing) -> PolynomialRing:
    """The ring that the modules here must have."""
    return ring.derive(order="(ds,c)")


def filled_degree(found: Outline) -> int | float:
    """The least degree of which it holds all monomials."""
    staircase = found.staircase
    if not staircase.is_finite:
        return math.inf
    return max(staircase.top_degrees((1,) * staircase.variables), default=-1) + 1


def finite_outline(module: Generators, disproofs: Sequence[search.Disproof]) -> Outline | None:
    """Raises ``Infinite``; ``None`` proves nothing."""
    from bridge.singular.ideals import outline_below
    from bridge.singular.rings import missing_field
    from bridge.spaces.ideals.modular import good_primes

    if found := _by_mora(module):
        if not found.staircase.is_finite:
            raise search.Infinite
        return found
    if module.ring.constants or missing_field(module.ring.domain):
        return None
    primes = good_primes(module, _LARGEST_QUICK_PRIME) if module.ring.domain.lifts_from_primes else None

    last: Staircase | None = None

    def attempt(bound: int) -> Outline | None:
        nonlocal last
        report_progress("bound", bound)
        found, length = outline_below(module, bound, next(primes) if primes else 0)
        degree = filled_degree(found)
        if degree < bound and (proved := outline_within(module, int(degree) + 1) if primes else found):
            return proved
        # Singular does not tell its work, so this is a guess. It is kept low, as the disproofs get a multiple.
        spend(2000 + length**1.5 / 1000)
        if found.staircase == last:
            # As under infinite colength, the work went into reductions to zero, which leave no text.
            spend(length * min(bound, _LONG_REDUCTION) / 5)
        last = found.staircase
        return None

    def bounds() -> Iterator[int]:
        bound, most = _FIRST_BOUND, min(bezout_number(module.vectors, module.ring), _LAST_BOUND)
        while bound <= 2 * max(most, _FIRST_BOUND):
            yield bound
            bound += bound // 2

    likely = 4 * max((vector.degree() for vector in module.vectors if vector), default=0)
    if sum(entry.term_count for vector in module.vectors for entry in vector) > _FEW_TERMS:
        likely = _FIRST_BOUND  # on dense generators of infinite colength, Singular soon stalls
    with suppress(Undecided, LimitError, SingularNotFoundError):
        return search.raise_bound(attempt, bounds(), disproofs, search.PATIENCE, "max_bound", likely)
    checkpoint()
    return None


def outline_within(module: Generators, bound: int) -> Outline | None:
    """The outline, if it leads all monomials of degree ``bound`` − 1."""
    from bridge.singular.ideals import outline_below

    found, _ = outline_below(module, max(bound, 2))
    return found if filled_degree(found) < bound else None


def _by_mora(module: Generators) -> Outline | None:
    """Sparse generators, however high their degrees, are often a standard basis after a step or two."""
    from bridge.native.ideals.standard import Standard

    with Meter(_WORK_OF_MORA):
        spend(5 * sum(entry.term_count for vector in module.vectors for entry in vector))
        return Standard(module, None).finish().minimal()
    return None
