"""The map Θ: formulas written in the original generators."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.validity import assume_nonzero, recording
from bridge.algebra.vector import Element
from bridge.native.subalgebras.encoding import Raw, Workspace
from bridge.native.subalgebras.formulas import Evaluator, Formula, History, alone
from bridge.native.subalgebras.runs import Run


def tag_ring(ring: PolynomialRing, count: int, stem: str = "g") -> PolynomialRing:
    """A ring with one variable for each of ``count`` generators."""
    return ring.derive(ring.fresh_names(stem, max(1, count)))


class Theta:
    """Unfolds formulas down to the elements whose ``images`` are given, and to the generators of a ``module``."""

    def __init__(
        self, history: History, workspace: Workspace, images: dict[int, Raw], module: Sequence[int]
    ) -> None:
        self._history, self._workspace, self._length = history, workspace, len(module)
        origin = (0,) * len(workspace.weights)
        units = {number: workspace.monomial((*origin, i)) for i, number in enumerate(module, 1)}
        self._evaluate = Evaluator(workspace, images | units)

    def _value(self, formula: Formula) -> Raw:
        known = self._evaluate.values
        # An input without an image has the empty formula, and so counts as 0.
        for number in self._history.ancestors(formula, known):
            known[number] = self._evaluate(self._history.records[number].origin)
        return self._evaluate(formula)

    def cofactors(self, formula: Formula) -> tuple[Polynomial, ...]:
        """One for each generator of the module."""
        return self._workspace.vector(self._value(formula))[: self._length]


def with_scalars(history: History, module: Sequence[int], scalars: Iterable[int]) -> Theta:
    """Its cofactors lie in the ring itself: the ``scalars`` number the elements that stand for themselves."""
    images = {number: history.value(number) for number in scalars}
    return Theta(history, history.workspace.with_rank(max(1, len(module))), images, module)


class InGenerators(Theta):
    """Writes elements of an algebra as polynomials in its generators, and those of a module as lists of such.

    ``algebra`` numbers the generators. Under a local ordering these have lost their ``constant_terms``, and
    products of them beyond the truncation are left out.
    """

    def __init__(
        self,
        history: History,
        algebra: Sequence[int],
        module: Sequence[int] = (),
        constant_terms: Sequence[Polynomial] = (),
        stem: str = "g",
    ) -> None:
        source = history.workspace
        self.ring = tag_ring(source.ring, len(algebra), stem)
        values = map(history.value, algebra)
        orders = [source.order(value) if source.bound and len(value) else 1 for value in values] or [1]
        tags = Workspace(self.ring, max(1, len(module)), tuple(orders), source.bound)
        images = {number: tags.encode(tag) for number, tag in zip(algebra, self.ring.gens, strict=False)}
        super().__init__(history, tags, images, module)
        self._shifts = {
            name: self.ring.symbol(name) - self.ring.scalar(constant.constant_term)
            for name, constant in zip(self.ring.variables, constant_terms, strict=False)
            if constant
        }

    def polynomial(self, formula: Formula) -> Polynomial:
        return self._shifted(self._workspace.polynomial(self._value(formula)))

    def cofactors(self, formula: Formula) -> tuple[Polynomial, ...]:
        return tuple(map(self._shifted, super().cofactors(formula)))

    def _shifted(self, polynomial: Polynomial) -> Polynomial:
        return polynomial.substitute(self._shifts) if self._shifts else polynomial


def in_generators(run: Run) -> InGenerators:
    problem = run.problem
    dropped = [own.jet(0) for own in problem.algebra] if run.span.workspace.is_local else []
    return InGenerators(run.span.history, run.algebra_inputs, run.module_inputs, dropped)


def on_module(run: Run, module: Sequence[int]) -> Theta:
    assert run.span.over and run.basis.over
    return with_scalars(run.span.history, module, run.span.over.members + run.basis.over.members)


def conditions(run: Run) -> tuple[Polynomial, ...]:
    """Irreducible polynomials in the constants such that, where none vanishes, the leading monomials stay.

    The pivots will do. But a pivot that divides no denominator of the basis or of its formulas in the
    generators can go: both then specialise, and show that the special basis generates the special space.
    """
    problem = run.problem
    with recording(problem.ring, problem.given, watch="nothing", hand_on=False) as pivots:
        assume_nonzero(*run.span.history.pivots)
        if not pivots.conditions or not run.has_settled_degrees:
            return pivots.conditions
        basis, theta = run.basis, in_generators(run)
        algebra = basis.over or basis
        shown: list[Element] = [*algebra.elements(), *basis.elements()]
        shown += [theta.polynomial({alone(number): 1}) for number in algebra.members]
        for number in basis.members if basis.over else ():
            shown += theta.cofactors({alone(number): 1})
    with recording(problem.ring, problem.given, shown, hand_on=False) as needed:
        return tuple(factor for factor in pivots.conditions if factor in needed.conditions)
