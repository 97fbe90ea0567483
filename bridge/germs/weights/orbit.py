"""The orbit of a germ under A, where its weights take turns with the general search.

Whichever finishes first answers. Turns are measured in counted work, so that this is the same on every machine.
"""

from __future__ import annotations

import math
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING

from bridge.algebra.linear.matrices import row_space
from bridge.algebra.linear.minors import linear_part
from bridge.algebra.validity import Record
from bridge.algebra.vector import Element, as_given
from bridge.errors import LimitError, TimeLimitError, Undecided, UnsupportedError
from bridge.germs.weights.formulas import has_formula
from bridge.runtime import checkpoint
from bridge.runtime.work import Interleaved, Meter
from bridge.spaces.arguments import whole_number
from bridge.spaces.engines import require_agreement
from bridge.spaces.tangent import search as searching
from bridge.spaces.tangent.engines import NATIVE, Engine
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.problem import Problem
from bridge.spaces.tangent.search import Infinite, Search

if TYPE_CHECKING:
    from bridge.germs.weights.counting import Count
    from bridge.germs.weights.quotient import WeightedQuotient

# The work of the general search after which weights are looked for; and more for each term of the germ.
_BEFORE_FORMULAS, _BEFORE_RANKS = 1e4, 1e5
_PER_TERM, _FEW_TERMS = 200, 1000
_LEAST_WORK = 1e4
_MOST_INITIAL_FORMS = 6
# What is spent on the general method where its answer is the better one, up to this codimension.
_AFFORDABLE, _LARGEST_AFFORDABLE = 2e6, 120


class _Counted(BaseException):
    """No handler of errors may catch it on its way out of the search."""


class WeightedOrbit(Orbit):
    """For polynomials over QQ in two or more variables."""

    def __init__(self, problem: Problem, scalar: bool = False) -> None:
        super().__init__(problem, scalar)
        assert problem.whole is not None
        self._components = components = tuple(problem.whole)
        self._has_formula = has_formula(len(self.ring.variables), len(components))
        self._quotient: WeightedQuotient | None = None

    def _counts(self) -> list[Count]:
        from bridge.germs.weights import finder
        from bridge.germs.weights.counting import Count

        with suppress(LimitError):
            homogeneous = finder.homogeneous_form(self._components)
            counts = map(Count, [homogeneous] if homogeneous else finder.initial_forms(self._components))
            return list(islice((count for count in counts if count.is_worth_trying), _MOST_INITIAL_FORMS))
        checkpoint()
        return []

    def _count_as_typed(self) -> list[Count] | None:
        """``None`` unless the germ is weighted homogeneous as it stands."""
        from bridge.germs.weights import finder
        from bridge.germs.weights.counting import Count

        form = finder.as_typed(self._components)
        return [count for count in [Count(form)] if count.is_worth_trying] if form else None

    def _by_weights(self, max_bound: int | None) -> WeightedQuotient | None:
        """``None`` where the general search is to answer. Raises ``Infinite`` or ``Undecided``."""
        if not (self._quotient or self.is_proved(0) or NATIVE.name in self._infinite):
            self._take_turns(Search(NATIVE, max_bound))
        if NATIVE.name in self._infinite:
            raise Infinite
        found = self._quotient
        if (
            found
            and found.codimension
            and (max_bound is None or found.bound < whole_number(max_bound, "max_bound"))
        ):
            return found
        return None

    def _take_turns(self, search: Search) -> None:
        """Until the general search ends, or there is a quotient. Small germs end before weights are looked for."""
        counts: list[Count] | None = None
        most = 4 * searching.PATIENCE if search.max_bound is None else math.inf

        def turn(work: float) -> float:
            nonlocal counts
            counts = self._counts() if counts is None else counts
            for count in list(counts):
                with Meter(min(most, max(work, _LEAST_WORK) * count.share / len(counts))):
                    self._finish(count)
                    counts.remove(count)
            return 2 * max(work, _LEAST_WORK) if counts else math.inf

        with suppress(_Counted):
            if self._has_formula and (counts := self._count_as_typed()) is not None:
                due = turn(0)
            else:
                due = self._work_before_weights()
            try:
                with Interleaved(due, turn):
                    self.proof(0, search)
            except Undecided as error:
                if counts and error.bound != search.max_bound:
                    counts = [count for count in counts if count.share >= 2]
                    with suppress(TimeLimitError):
                        turn(math.inf)
                raise

    def _finish(self, count: Count) -> None:
        """Raises ``_Counted`` if it decides. ``Infinite`` would be taken up by whichever search it interrupts."""
        try:
            self._quotient = count()
        except Infinite:
            self._infinite.add(NATIVE.name)
            raise _Counted from None
        except (LimitError, UnsupportedError):
            checkpoint()
        if self._quotient:
            raise _Counted

    def _work_before_weights(self) -> float:
        terms = sum(f.term_count for f in self._components)
        if not self._has_formula:
            return _BEFORE_RANKS + 5 * _PER_TERM * terms
        corank = len(self.ring.variables) - len(row_space(linear_part(self._components)))
        return 0 if corank > 1 and terms < _FEW_TERMS else _BEFORE_FORMULAS + _PER_TERM * terms

    def _known(self, search: Search) -> WeightedQuotient | None:
        return self._by_weights(search.max_bound) if search.engine.name == NATIVE.name else None

    def codimension(
        self, level: int = 0, engine: Engine = NATIVE, check: bool = False, max_bound: int | None = None
    ) -> int | float:
        try:
            found = self._known(Search(engine, max_bound)) if level < 2 else None
        except Infinite:
            found = None
        # The codimension of an unstable germ under A is n more than under Ae (Wilson).
        excess = level * len(self.ring.variables)
        if found is None:
            is_free = level == 1 and self.is_proved(0) and not (check or engine.is_named or max_bound)
            if is_free and (extended := super().codimension()):
                return extended + excess
            return super().codimension(level, engine, check, max_bound)
        if check:
            require_agreement("the Ae-codimension", found.codimension, self._by_singular(found))
        return found.codimension + excess

    def _by_singular(self, found: WeightedQuotient) -> int:
        """By the image where that is right at the origin, else by the jets below the proved bound."""
        if found.form.is_homogeneous and len(self._components) == len(self.ring.variables) + 1:
            from bridge.singular.tangent import codimension_by_image

            return codimension_by_image(found.form.components)
        bound = found.bound + 1
        return len(NATIVE.other.complement(self.problem.space(0, bound).below(bound).by_degree()))

    def degree(self, level: int, search: Search, record: Record | None = None) -> int:
        if level < 2 and not self.is_proved(level) and (found := self._known(search)):
            with suppress(UnsupportedError):
                if len(set(found.determinacy)) == 1:
                    return found.determinacy[0] + 1
        return super().degree(level, search, record)

    def degrees(self, search: Search, record: Record) -> tuple[int, int]:
        if found := self._known(search):
            with suppress(UnsupportedError):
                lower, upper = found.determinacy
                if lower < upper and found.codimension <= _LARGEST_AFFORDABLE:
                    with Meter(_AFFORDABLE):
                        return super().degrees(search, record)
                return lower + 1, upper + 1
        return super().degrees(search, record)

    def jet_may_determine(self, degree: int, record: Record) -> bool:
        return (self._quotient is not None and not self.is_proved(1)) or super().jet_may_determine(
            degree, record
        )

    def directions(self, max_bound: int | None = None) -> tuple[Element, ...]:
        if 0 not in self._bases and (found := self._by_weights(max_bound)):
            as_typed = found.form.initial == self._components
            if not as_typed and found.codimension <= _LARGEST_AFFORDABLE:
                # The pieces do not show which monomials the basis leaves.
                with Meter(_AFFORDABLE):
                    return super().directions(max_bound)
            with suppress(UnsupportedError):
                return tuple(as_given(vector, self.scalar) for vector in found.directions)
        return super().directions(max_bound)
