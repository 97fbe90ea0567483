"""A whole computation: how far to go, and what is then proved."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from bridge.algebra.orderings import Row
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.vector import Element, Vector
from bridge.native.subalgebras.completion import BasisCompletion
from bridge.native.subalgebras.curves import covering_degree, saturation_point
from bridge.native.subalgebras.encoding import Workspace
from bridge.native.subalgebras.formulas import History, alone
from bridge.native.subalgebras.span import AlgebraSpan
from bridge.native.subalgebras.staircase import is_full_from
from bridge.runtime.storage import Stored

LEAST_DEFAULT_DEGREE = 20


@dataclass(frozen=True)
class SubalgebraData:
    """The subalgebra that ``algebra`` generates or, unless ``module`` is ``None``, a module over it."""

    ring: PolynomialRing
    algebra: tuple[Polynomial, ...]
    module: tuple[Vector, ...] | None = None
    rank: int = 1
    is_ideal: bool = False

    @property
    def given(self) -> tuple[Element, ...]:
        return *self.algebra, *(self.module or ())

    @cached_property
    def weights(self) -> Row:
        """What "degree" means: the weights of a degree ordering in lowest terms, else the total degree."""
        weights = self.ring.ordering.degree_weights or (1,) * len(self.ring.variables)
        return tuple(weight // math.gcd(*weights) for weight in weights)

    @cached_property
    def centered(self) -> tuple[Polynomial, ...]:
        """The generators of the algebra without their constant terms."""
        return tuple(generator - self.ring.scalar(generator.constant_term) for generator in self.algebra)

    @cached_property
    def _nonzero(self) -> list[Element]:
        elements: list[Element] = [*self.centered, *(self.module or ())]
        return [element for element in elements if element]

    @cached_property
    def input_degree(self) -> int:
        leading = (element.leading_monomial for element in self._nonzero)
        return max((monomial.degree(self.weights) for monomial in leading), default=0)

    @property
    def default_degree(self) -> int:
        return max(LEAST_DEFAULT_DEGREE, 2 * self.input_degree)

    def degree_limit(self, max_degree: int | None, finite_algebra: bool = False) -> float:
        """The limit of a global run. By default there is none where the basis is known to be finite."""
        if max_degree is not None:
            return max_degree
        always_ends = (self.is_curve and self.rank == 1) or (self.is_ideal and finite_algebra)
        return math.inf if always_ends else self.default_degree

    @cached_property
    def is_graded(self) -> bool:
        return all(element.order(self.weights) == element.degree(self.weights) for element in self._nonzero)

    @property
    def is_curve(self) -> bool:
        return len(self.ring.variables) == 1 and self.ring.domain.is_field and any(self.centered)

    @cached_property
    def covering_degree(self) -> int:
        return covering_degree(self.centered)


@dataclass(frozen=True)
class Run(Stored):
    """A finished or stopped computation.

    ``complete`` says that the leading terms are proved to generate all there are. ``is_full`` says, of a
    local run, that every series beyond the truncation lies in the space, so that truncation loses nothing.
    """

    problem: SubalgebraData
    completion: BasisCompletion
    algebra_inputs: tuple[int, ...]
    module_inputs: tuple[int, ...]
    complete: bool
    is_full: bool = False

    @property
    def span(self) -> AlgebraSpan:
        return self.completion.span

    @property
    def bound(self) -> int | None:
        """The degree at which a local run is truncated. A global run is exact, and has none."""
        return self.span.workspace.bound

    @cached_property
    def basis(self) -> AlgebraSpan:
        """The members with reduced tails, in canonical order."""
        return self.span.reduced(self.span.over and self.span.over.reduced())

    @property
    def has_exact_elements(self) -> bool:
        """Whether the basis consists of elements, not only of their jets."""
        return self.is_full or self.span.history.is_exact(map(alone, self.basis.members))

    @property
    def has_settled_degrees(self) -> bool:
        """Whether no element of a degree within the limit can be missing, even if the run was stopped."""
        return self.complete or self.bound is not None or self.problem.is_graded

    @property
    def orders(self) -> list[int]:
        """The leading exponents of the algebra's basis, in one variable."""
        return sorted(lead.place[0] for lead in (self.span.over or self.span).monoid.leads.values())


def global_algebra(problem: SubalgebraData, max_degree: int | None) -> Run:
    """Miller's Algorithm 3.1."""
    history = History(Workspace(problem.ring, 1, problem.weights))
    inputs = tuple(map(history.enter, problem.algebra))
    completion = BasisCompletion(AlgebraSpan(history), inputs, problem.degree_limit(max_degree))
    completion.run()
    return Run(problem, completion, inputs, (), not completion.put_aside)


def resumed(run: Run, max_degree: int) -> Run:
    """Continue ``global_algebra`` where it stopped."""
    completion = run.completion.resumed(max_degree)
    completion.run()
    return replace(run, completion=completion, complete=not completion.put_aside)


def global_module(problem: SubalgebraData, algebra: Run, max_degree: int | None) -> Run:
    """Miller's Algorithm 4.1, and its analogue for modules."""
    members = algebra.basis.members
    history = algebra.span.history.copy(problem.rank)
    inputs = tuple(map(history.enter, problem.module or ()))
    span = AlgebraSpan(history, over=AlgebraSpan(history, members))
    completion = BasisCompletion(span, inputs, problem.degree_limit(max_degree, algebra.complete))
    completion.run()
    complete = not completion.put_aside and (algebra.complete or not span.members)
    return Run(problem, completion, algebra.algebra_inputs, inputs, complete)


def truncated(problem: SubalgebraData, bound: int) -> Run:
    """The basis in a local ordering, modulo the monomials of degree ``bound`` (chapter 6, section 6.5.3)."""
    history = History(Workspace(problem.ring, problem.rank, problem.weights, bound))
    algebra_inputs = tuple(map(history.enter, problem.centered))
    module_inputs = tuple(map(history.enter, problem.module or ()))
    stages = [BasisCompletion(AlgebraSpan(history), algebra_inputs)]
    span = stages[0].run()
    if problem.module is not None:
        stages.append(BasisCompletion(AlgebraSpan(history, over=span), module_inputs))
        span = stages[1].run()
    run = Run(problem, stages[-1], algebra_inputs, module_inputs, complete=False)

    if problem.module is not None and not any(problem.module):
        return replace(run, complete=True)
    keeps_leads = history.workspace.orders_by_degree(vectors=problem.module is not None)
    if problem.is_curve and problem.module is None:
        complete = _has_final_divisor(run) and saturation_point(run.orders) <= bound
        return replace(run, complete=complete, is_full=complete and math.gcd(*run.orders) == 1)
    if keeps_leads and is_full_from(span, bound):
        return replace(run, complete=True, is_full=True)
    # Otherwise the criterion itself must hold, for the untruncated elements and for all their syzygies.
    complete = all(
        stage.zeros_are_exact
        and (keeps_leads or history.is_exact(map(alone, stage.span.members)))
        and not stage.has_syzygy_beyond_bound()
        for stage in stages
    )
    return replace(run, complete=complete)


def _has_final_divisor(run: Run) -> bool:
    divisor = math.gcd(*run.orders)
    return divisor == 1 or divisor == run.problem.covering_degree


def local_basis(problem: SubalgebraData, max_degree: int | None, *, leading_terms_only: bool = False) -> Run:
    """Raise the truncation until the basis is proved, or ``max_degree`` is reached.

    Without ``max_degree``, a curve is followed for as long as its proof needs.
    """
    ceiling = (problem.default_degree if max_degree is None else max_degree) + 1
    always_ends = problem.is_curve and (
        problem.module is None or (problem.rank == 1 and problem.covering_degree == 1)
    )
    unlimited = always_ends and max_degree is None
    bound = 2 * problem.input_degree + 2
    while True:
        run = truncated(problem, bound := bound if unlimited else min(bound, ceiling))
        if run.complete and (leading_terms_only or bound >= ceiling or run.has_exact_elements):
            return run
        if bound >= ceiling and not unlimited:
            break
        enough = 2 * bound
        if run.complete:
            enough = ceiling
        elif always_ends and problem.module is None and _has_final_divisor(run):
            enough = min(enough, saturation_point(run.orders))
        bound = enough
    if always_ends and problem.module is None and _has_final_divisor(run):
        # The basis may well be there already, with only its proof beyond the limit.
        whole = local_basis(problem, None)
        if whole.orders == run.orders and (whole.bound or 0) >= ceiling:
            return whole
    return run


def interreduced(
    problem: SubalgebraData,
    algebra: Sequence[Polynomial],
    module: Sequence[Vector] | None = None,
    bound: int | None = None,
) -> tuple[Vector, ...]:
    """The canonical form of a basis computed elsewhere. No syzygy is formed, so no gap in it is mended."""
    history = History(Workspace(problem.ring, problem.rank, problem.weights, bound))
    span = _Interreduction(AlgebraSpan(history), map(history.enter, algebra)).run()
    if module is not None:
        span = _Interreduction(AlgebraSpan(history, over=span), map(history.enter, module)).run()
    return span.reduced().elements()


class _Interreduction(BasisCompletion):
    def _schedule_relation(self, limit: float) -> bool:
        return False

    def _schedule_third_kind(self, bound: int) -> None:
        pass
