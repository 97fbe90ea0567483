"""Deciding a question on a jet that is proved high enough."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from bridge.algebra.bases.tangent import TangentData
from bridge.algebra.vector import Element
from bridge.errors import LimitError, Undecided
from bridge.runtime import checkpoint, report_progress, time_limit
from bridge.spaces.tangent import search
from bridge.spaces.tangent.engines import NATIVE, Engine

# Most germs are settled below this degree, sooner than a test on the whole polynomials would be set up.
_FIRST_DISPROOF_DEGREE = 15


def search_jets(
    attempt: Callable[[int], search.Answer | None],
    first: int,
    disproofs: Sequence[search.Disproof],
    timeout: float | None,
) -> search.Answer | float:
    """The first answer as the degree rises, or ``math.inf`` where a disproof shows that no jet will give one."""

    def degrees(degree: int) -> Iterator[int]:
        while True:
            report_progress("jet", degree)
            yield degree
            degree += (degree + 2) // 3 + 1

    patience = 2 * search.PATIENCE if timeout is None else math.inf
    with time_limit(timeout):
        try:
            return search.raise_bound(
                attempt, degrees(first), disproofs, patience, "timeout", _FIRST_DISPROOF_DEGREE
            )
        except search.Infinite:
            return math.inf
        except (Undecided, LimitError) as stop:
            checkpoint()
            reached = getattr(stop, "bound", 0)
            message = (
                f"the jets up to degree {reached} do not decide it, and no proof was found that none does"
            )
            raise Undecided(f"{message}; {stop}", bound=reached) from None


def hilbert_function(generators: Sequence[Element], bound: int, engine: Engine = NATIVE) -> list[int] | None:
    """The nonzero dimensions of m^d/m^(d+1) modulo an ideal or a module, for generators that are right below ``bound``.

    ``None`` where the last degree below the bound is not filled. Where it is, Nakayama's lemma puts all
    higher terms in the module, so that the unknown ones do not matter.
    """
    jets = TangentData.of_module(generators).below(bound).by_degree()
    sizes = Counter(sum(exponents) for _, exponents in engine.complement(jets))
    return None if sizes[bound - 1] else [sizes[degree] for degree in range(len(sizes))]


def jet_colength(generators: Sequence[Element], bound: int, engine: Engine = NATIVE) -> int | None:
    """The sum of the ``hilbert_function``."""
    sizes = hilbert_function(generators, bound, engine)
    return None if sizes is None else sum(sizes)
