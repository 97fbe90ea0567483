"""Standard bases of subalgebras and of modules over them, and division by such bases."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

from bridge.algebra.displayable import Displayable, Listed, Rows
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import excerpt
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.validity import Validity, assume, assume_nonzero, recording
from bridge.algebra.vector import Element, Vector, as_given
from bridge.errors import InputError, Undecided, UnsupportedError
from bridge.native.subalgebras import runs, staircase, theta
from bridge.native.subalgebras.completion import vanishing_formulas
from bridge.native.subalgebras.curves import covering_degree
from bridge.native.subalgebras.formulas import Formula
from bridge.native.subalgebras.runs import Run
from bridge.runtime import time_limit
from bridge.spaces.arguments import whole_number
from bridge.spaces.subalgebras.engines import Answer, native_answer
from bridge.spaces.subalgebras.results import Membership, Relations
from bridge.spaces.subalgebras.space import SubalgebraSpace


class _Stopped(Validity):
    """A stopped run of inhomogeneous generators may lack elements of any degree, so its bound is 0."""

    def __str__(self) -> str:
        return "not known to be complete in any degree; the elements are " + str(
            Validity(None, self.conditions, self.checked_by)
        )


class _AnySubduction(Displayable):
    """The cofactors are multiplied out on first use, since they can be far larger than the remainder."""

    def __init__(self, run: Run, remainder: Element, alpha: Formula, validity: Validity) -> None:
        self._run, self._remainder, self._alpha, self._validity = run, remainder, alpha, validity

    @property
    def remainder(self) -> Element:
        return self._remainder

    @property
    def validity(self) -> Validity:
        """Under a local ordering the identity holds below ``validity.bound``."""
        return self._validity

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _AnySubduction) and self._rows() == other._rows()

    def __hash__(self) -> int:
        return hash(self._remainder)


class Subduction(_AnySubduction):
    """element = ``expression``(generators) + ``remainder`` = ``quotient``(basis) + ``remainder``."""

    @property
    def expression(self) -> Polynomial:
        """A polynomial in g1, g2, …, which stand for the original generators."""
        with time_limit():
            return theta.in_generators(self._run).polynomial(self._alpha)

    @property
    def quotient(self) -> Polynomial:
        """A polynomial in b1, b2, …, which stand for the elements of the basis."""
        basis = self._run.basis
        return theta.InGenerators(basis.history, basis.members, stem="b").polynomial(self._alpha)

    def _rows(self) -> Rows:
        return [("remainder", self.remainder), ("quotient", self.quotient), ("validity", self.validity)]


class ModuleSubduction(_AnySubduction):
    """element = Σ cofactors[i]·generator_i + remainder = Σ quotients[i]·basis_i + remainder."""

    @property
    def cofactors(self) -> tuple[Polynomial, ...]:
        """Elements of the subalgebra, one for each original generator of the module."""
        with time_limit():
            return theta.on_module(self._run, self._run.module_inputs).cofactors(self._alpha)

    @property
    def expressions(self) -> tuple[Polynomial, ...]:
        """The cofactors as polynomials in g1, g2, …, which stand for the generators of the subalgebra."""
        with time_limit():
            return theta.in_generators(self._run).cofactors(self._alpha)

    @property
    def quotients(self) -> tuple[Polynomial, ...]:
        """Elements of the subalgebra, one for each element of the basis."""
        with time_limit():
            return theta.on_module(self._run, self._run.basis.members).cofactors(self._alpha)

    def _rows(self) -> Rows:
        return [("remainder", self.remainder), ("quotients", self.quotients), ("validity", self.validity)]


class _SagbiBasis(Displayable, Listed[Any]):
    """Division always uses the native computation; for a basis from Singular that is made on first use."""

    def __init__(
        self,
        space: SubalgebraSpace,
        max_degree: int | None,
        answer: Answer,
        run: Run | None,
        checked_by: str | None = None,
    ) -> None:
        self._space, self._problem, self._max_degree = space, space._problem, max_degree
        self._answer, self._checked_by = answer, checked_by
        self._elements = tuple(as_given(element, space._is_scalar) for element in answer.elements)
        self._deeper: Run | None = None
        if run is not None:
            self._run = run

    @cached_property
    def _run(self) -> Run:
        return self._space._native_run(self._max_degree)

    @property
    def ring(self) -> PolynomialRing:
        return self._problem.ring

    @property
    def complete(self) -> bool:
        """Whether the leading terms are proved to generate those of the whole space."""
        return self._answer.complete

    @property
    def max_degree(self) -> int | None:
        """The limit that was given, or else the default one at which the run stopped, if it did."""
        if self._max_degree is None and not self.complete:
            return self._problem.default_degree
        return self._max_degree

    @property
    def leading_terms(self) -> tuple[Element, ...]:
        return tuple(element.leading_term for element in self._elements)

    @cached_property
    def conditions(self) -> tuple[Polynomial, ...]:
        """Irreducible polynomials in the constants; where none vanishes, the leading terms are these."""
        with time_limit():
            return theta.conditions(self._run) if self.ring.constants else ()

    def _conditions_of(self, run: Run | None = None) -> Iterator[Polynomial]:
        """Those of its own run, or of a deeper one. They are found only if a recording asks for them."""
        yield from self.conditions if run is None or run is self._run else theta.conditions(run)

    @property
    def validity(self) -> Validity:
        if self.complete or self._answer.bound is not None:
            return Validity(self._answer.bound, self.conditions, self._checked_by)
        if self._problem.is_graded:
            return Validity((self.max_degree or 0) + 1, self.conditions, self._checked_by)
        return _Stopped(0, self.conditions, self._checked_by)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _SagbiBasis) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _identity(self) -> tuple[object, ...]:
        return self.ring, self._answer, None if self._problem.module is None else self._problem.algebra

    def __contains__(self, element: object) -> bool:
        """Proved membership of the space. Raises ``Undecided`` where this basis cannot tell."""
        value = self._space._read(element)
        with time_limit():
            verdict = self._decide(value)
        if verdict is None:
            advice = (
                "it is one up to that degree"
                if self.ring.ordering.is_local
                else "raise max_degree, or ask the subalgebra or ideal itself"
            )
            raise Undecided(
                f"the basis up to degree {self._known_degree} does not decide whether {excerpt(value)} "
                f"is a member; {advice}",
                bound=self._known_degree + 1,
            )
        return verdict

    def membership(self, element: object, *, timeout: float | None = None) -> Membership:
        """``element in self``, with the conditions on the constants under which that is the answer."""
        with time_limit(timeout):
            return self._space._membership(element, self)

    @property
    def _known_degree(self) -> int:
        return (self.max_degree or 0) if self._run.bound is None else self._run.bound - 1

    def _run_to(self, degree: int) -> Run:
        """The run; that of a complete local basis is repeated if it was truncated below this degree."""
        run = self._run
        if run.bound is None or not run.complete or degree < run.bound:
            return run
        if self._deeper is None or self._deeper.bound != degree + 1:
            self._deeper = runs.truncated(self._problem, degree + 1)
        return self._deeper

    def _decide(self, value: Element) -> bool | None:
        """Whether it is a member; ``None`` if this basis cannot tell.

        Where the basis specialises so does division by it, and a remainder stays one while a telling term does.
        """
        problem = self._problem
        if not value or value in (problem.algebra if problem.module is None else problem.module):
            return True
        degree, is_curve = value.degree(problem.weights), problem.is_curve and problem.module is None
        run = self._run if self._run.is_full or is_curve else self._run_to(degree)
        span, workspace = run.span, run.span.workspace
        assume(self._conditions_of(run))
        is_stopped = run.bound is None and not run.complete
        remainder, alpha = span.normal_form(workspace.encode(value), tail=is_stopped, spare_lead=True)
        if len(remainder):
            degrees = [workspace.degree(workspace.place(remainder, i)) for i in range(len(remainder))]
            if is_stopped and not (problem.is_graded and min(degrees) <= self._known_degree):
                return None
            assume_nonzero(workspace.coefficient(remainder, degrees.index(min(degrees)) if is_stopped else 0))
            return False
        if run.bound is None or run.is_full:
            return True
        if degree < run.bound and span.history.is_exact(alpha):
            # The identity is one in the elements before they were reduced.
            assume_nonzero(*span.history.pivots)
            return True
        if not (run.complete and is_curve and isinstance(value, Polynomial)):
            return None
        # The subalgebra holds all of K[[h]] beyond the truncation; see bridge.native.subalgebras.curves.
        if covering_degree([*problem.centered, value - value.jet(0)]) == problem.covering_degree:
            return True
        while self.ring.constants and not len(remainder):  # on to the term that tells
            run = self._run_to(2 * (run.bound or 0))
            if len(remainder := run.span.normal_form(run.span.workspace.encode(value), tail=False)[0]):
                assume(self._conditions_of(run))
                assume_nonzero(run.span.workspace.coefficient(remainder))
        return False

    def _divide(self, element: object) -> tuple[Run, Element, Formula, Validity]:
        value = self._space._read(element)
        run = self._run_to(max(self._max_degree or 0, value.degree(self._problem.weights) if value else 0))
        workspace = run.span.workspace
        # The basis is monic, so the identity holds wherever it and the element are defined.
        with recording(self.ring, value, watch="nothing") as record:
            remainder, alpha = run.basis.normal_form(workspace.encode(value))
            assume(self._conditions_of(run))
        known = self.validity if run.bound is None else Validity(run.bound)
        validity = replace(known, conditions=record.conditions)
        if self._problem.module is None:
            return run, workspace.polynomial(remainder), alpha, validity
        return run, as_given(workspace.vector(remainder), self._space._is_scalar), alpha, validity

    def extend(self, max_degree: int, *, timeout: float | None = None) -> Self:
        """The basis up to a higher degree. This one stays as it is."""
        max_degree = whole_number(max_degree, "max_degree", 0)
        if self.complete and self._answer.bound is None:
            return self
        if max_degree < (self.max_degree or 0):
            raise InputError(f"the run has already reached the degree {self.max_degree}, beyond {max_degree}")
        with time_limit(timeout):
            if self._problem.module is None and self._run.bound is None:
                run = runs.resumed(self._run, max_degree)
            else:  # the terms that a truncation dropped have to be computed anew
                run = self._space._native_run(max_degree)
            return type(self)(self._space, max_degree, native_answer(run), run)

    @cached_property
    def _is_cofinite(self) -> bool:
        if not self.ring.domain.is_field:
            raise UnsupportedError("a codimension needs a field of coefficients, not ZZ")
        if not self.complete:
            raise Undecided(
                "the codimension needs a complete basis; raise max_degree, if there is a finite one",
                bound=self.max_degree,
            )
        with time_limit():
            return staircase.is_cofinite(self._run.span)

    @property
    def codimension(self) -> int | float:
        """The dimension of the ring, or of the free module, modulo this space; an int or ``math.inf``."""
        return len(self.complement) if self._is_cofinite else math.inf

    @cached_property
    def complement(self) -> tuple[Element, ...]:
        """The monomials that span a complement of finite dimension."""
        if not self._is_cofinite:
            raise InputError("the codimension is infinite, so the complement cannot be listed")
        with time_limit():
            places = staircase.complement(self._run.span)
        monomials = (
            Vector.monomial(self.ring, (max(p[-1] - 1, 0), p[:-1]), self._problem.rank) for p in places
        )
        return tuple(as_given(monomial, self._space._is_scalar) for monomial in monomials)

    def _rows(self) -> Rows:
        rows = [("basis", self._elements), ("leading terms", self.leading_terms), ("complete", self.complete)]
        stopped = [] if self.complete else [("max degree", self.max_degree)]
        return [*rows, *stopped, ("validity", self.validity)]


class SubalgebraBasis(_SagbiBasis):
    """A minimal SAGBI basis with reduced tails, by ascending leading monomial (descending, if local)."""

    def reduce(self, element: object, *, timeout: float | None = None) -> Subduction:
        """Subduction. With an incomplete basis, a nonzero remainder does not refute membership."""
        with time_limit(timeout):
            return Subduction(*self._divide(element))

    @property
    def expressions(self) -> tuple[Polynomial, ...]:
        """The ``expression`` of each element in the original generators; see ``reduce``."""
        return tuple(self.reduce(element).expression for element in self)

    def relations(self, *, timeout: float | None = None) -> Relations[Polynomial]:
        """Generators of the relations among the elements b1, b2, … (chapter 6, Theorem 6.23 b)."""
        with time_limit(timeout):
            basis = _finished(self._run, "the relations of a basis").basis
            written = theta.InGenerators(basis.history, basis.members, stem="b")
            # They lift the relations of the leading terms, which stay as they are.
            found = map(written.polynomial, vanishing_formulas(basis))
            assume(self.conditions)
            return Relations(found, Validity(None, self.conditions))


class SubalgebraModuleBasis(_SagbiBasis):
    """A minimal standard basis of a module over a subalgebra; for an ideal, a SAGBI-Gröbner basis."""

    def reduce(self, element: object, *, timeout: float | None = None) -> ModuleSubduction:
        """Algorithm 6.28. With an incomplete basis, a nonzero remainder does not refute membership."""
        with time_limit(timeout):
            return ModuleSubduction(*self._divide(element))

    def syzygies(self, *, timeout: float | None = None) -> Relations[Vector]:
        """Generators, over the subalgebra, of the syzygies of the basis (Miller's Theorem 5.1)."""
        with time_limit(timeout):
            return syzygies(self._run, self._run.basis.members, ())


def _finished(run: Run, subject: str) -> Run:
    if run.bound is not None:
        raise UnsupportedError(f"{subject} are power series under a local ordering, and are not computed")
    if not run.complete:
        raise Undecided(
            f"{subject} need a complete basis; raise max_degree, if there is a finite one",
            bound=int(run.completion.max_degree),
        )
    return run


def syzygies(run: Run, numbers: Sequence[int], inputs: Sequence[int]) -> Relations[Vector]:
    """The syzygies of the basis, or of the inputs, reduced against each other."""
    cofactors = theta.on_module(_finished(run, "syzygies"), numbers).cofactors
    found = [Vector(cofactors(formula)) for formula in vanishing_formulas(run.basis, inputs)]
    assert run.basis.over
    algebra = [vector[0] for vector in run.basis.over.elements()]
    with recording(run.problem.ring, found, watch="divisions") as record:
        assume(theta.conditions(run))
        reduced = runs.interreduced(replace(run.problem, rank=max(1, len(numbers))), algebra, found)
    return Relations(reduced, record.validity())
