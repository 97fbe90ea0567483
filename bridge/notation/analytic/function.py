"""An analytic function near the origin, which gives any of its jets."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Sequence
from functools import cached_property, reduce
from typing import Any, TypeAlias

from flint import fmpq

from bridge import upward
from bridge.algebra.displayable import Typeset
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import sum_text
from bridge.algebra.validity import assume_defined
from bridge.errors import InputError, Undecided, UnsupportedError
from bridge.notation.analytic.centring import Centring
from bridge.notation.analytic.constants import Constants
from bridge.notation.analytic.expansion import TaylorSeries, precision
from bridge.notation.analytic.formula import Formula, FormulaArithmetic, Term, fold, polynomials_in, walk

Component: TypeAlias = "Polynomial | Analytic"

_OPERATORS = {"+": operator.add, "*": operator.mul, "/": operator.truediv}


class Analytic(Typeset):
    """A component that is no polynomial. ``jet`` gives its Taylor polynomials.

    >>> from bridge import Germ
    >>> (f,) = Germ("log(x)", at=2).components
    >>> f, f.jet(2)
    (log(1 + 1/2*x), 1/2*x - 1/8*x^2)
    """

    def __init__(self, formula: Formula) -> None:
        self._formula, self.ring = formula, formula.ring
        self._expansions: dict[tuple[tuple[int, ...], int], TaylorSeries] = {}

    @cached_property
    def precision(self) -> float:
        """The degree from which the terms of a power series are unknown; else ``math.inf``."""
        return precision(self._formula)

    def names(self) -> tuple[str, ...]:
        return self._formula.names()

    def jet(self, degree: int, weights: Sequence[int] | None = None) -> Polynomial:
        """The terms of (weighted) degree at most ``degree``."""
        size = len(self.ring.variables)
        own = (1,) * size if weights is None else weights
        if not (isinstance(own, Sequence) and all(isinstance(n, int) for n in (degree, *own))):
            raise InputError("the degree and the weights of a jet are whole numbers")
        if len(own) != size or min(own) < 1:
            raise InputError(f"a jet of {self.ring} needs one positive weight for each variable")
        return self._jet(0, degree, tuple(own))

    def _jet(self, order: int, degree: int, weights: tuple[int, ...]) -> Polynomial:
        """The variables without a weight are parameters, and are taken up to ``order``."""
        if degree < 0:
            return self.ring.zero
        if degree // min(weights) + order >= self.precision:
            raise Undecided(
                f"the series is known only below degree {self.precision}, and higher terms are needed",
                bound=int(self.precision),
            )
        count = len(self.ring.variables) - len(weights)
        if (weights, order) not in self._expansions:
            in_parameters = (0,) * len(weights) + (1,) * count
            cut = (lambda part: part.jet(order, in_parameters)) if count else None
            self._expansions[weights, order] = TaylorSeries(self._formula, weights + (1,) * count, cut)
        assume_defined(self._polynomials)
        found = self._expansions[weights, order].jet(degree + order)
        return found.jet(degree, weights + (0,) * count) if count else found

    @cached_property
    def _polynomials(self) -> list[Polynomial]:
        """Every jet is defined wherever these are."""
        return polynomials_in(self._formula)

    def __add__(self, other: Polynomial) -> Component:
        return component(FormulaArithmetic(self.ring).sum([self._formula, self.ring.element(other)]))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or not hasattr(Polynomial, name):
            raise AttributeError(name)
        raise UnsupportedError(
            f"{name} is for polynomials, and this function is analytic; take its jet(degree)"
        )

    def __eq__(self, other: object) -> bool:
        """Whether the two are written alike."""
        return isinstance(other, Analytic) and self._steps() == other._steps()

    def __hash__(self) -> int:
        return hash(self._steps())

    def _steps(self) -> tuple[Any, ...]:
        """The tree as a list, in which an operation names the places of its arguments."""
        places = {id(own): (place, own) for place, own in enumerate(walk(self._formula))}
        return tuple(
            own
            if isinstance(own, Polynomial)
            else (own.operation, str(own.exponent), *(places[id(part)][0] for part in own.arguments))
            for _, own in places.values()
        )

    @classmethod
    def _from_steps(cls, steps: Sequence[Any]) -> Analytic:
        done: list[Any] = []
        for step in steps:
            if not isinstance(step, Polynomial):
                operation, exponent, *places = step
                step = Formula(operation, *(done[place] for place in places), exponent=fmpq(exponent))
            done.append(step)
        return cls(done[-1])

    def __str__(self) -> str:
        return _written(self._formula, str, is_latex=False)

    __repr__ = __str__

    def _latex(self, limit: int | None) -> str:
        return _written(self._formula, lambda leaf: leaf._latex(limit), is_latex=True)

    def to_sympy(self) -> Any:
        """The same function in SymPy, in the user's own symbols."""
        import sympy

        def node(own: Formula, parts: list[Any]) -> Any:
            if own.operation in _OPERATORS:
                return reduce(_OPERATORS[own.operation], parts)
            exponent = sympy.Rational(str(own.exponent))
            if own.operation == "O":
                names = [x.to_sympy() for x in self.ring.gens]
                return sympy.Order(sum(x**exponent for x in names), *names)
            return parts[0] ** exponent if own.operation == "^" else getattr(sympy, own.operation)(parts[0])

        return fold(self._formula, Polynomial.to_sympy, node)

    _sympy_ = to_sympy

    def to_sage(self) -> Any:
        """The same function in Sage's symbolic ring."""
        return upward.sage_conversion.to_symbolic(self)

    def _symbolic_(self, ring: Any) -> Any:
        return self.to_sage()


def component(centred: Term) -> Component:
    return Analytic(centred) if isinstance(centred, Formula) else centred


def term(given: Component) -> Term:
    return given._formula if isinstance(given, Analytic) else given


def image(given: Component, change: Callable[[Polynomial], Polynomial]) -> Component:
    """Under a change of ring, or a substitution that keeps the origin."""
    if isinstance(given, Polynomial):
        return change(given)

    def node(own: Formula, parts: list[Term]) -> Term:
        if own.operation == "/" and isinstance(parts[1], Polynomial) and not change(parts[1]):
            return Analytic(own).jet(0)  # as sin(s)/s at s = 0
        return Formula(own.operation, *parts, exponent=own.exponent)

    defined = fold(given._formula, lambda leaf: leaf, node)
    return component(Centring(Constants(change(given.ring.one).ring)).centred(defined, change))


def _function_latex(name: str) -> str:
    if name in ("asinh", "atanh"):
        return rf"\operatorname{{ar{name[1:]}}}"
    return rf"\arc{name[1:]}" if name.startswith("a") else f"\\{name}"


def _written(formula: Formula, leaf: Callable[[Polynomial], str], is_latex: bool) -> str:
    """Each part comes with how loosely it binds: 0 for a name or a call, 1 for a product, 2 for a sum."""

    def enclosed(part: tuple[str, int], loosest: int = -1) -> str:
        if part[1] <= loosest:
            return part[0]
        return rf"\left({part[0]}\right)" if is_latex else f"({part[0]})"

    def node(own: Formula, parts: list[tuple[str, int]]) -> tuple[str, int]:
        operation, exponent = own.operation, str(own.exponent)
        raised = (
            f"^{{{exponent}}}" if is_latex else f"^{exponent}" if exponent.isdigit() else f"^({exponent})"
        )
        if operation == "+":
            return sum_text(text for text, _ in parts), 2
        if operation == "*":
            first, *rest = (enclosed(part, 1) for part in parts)
            text = (" " if is_latex else "*").join(f"({own})" if own[0] == "-" else own for own in rest)
            return ("-" if first == "-1" else first + (" " if is_latex else "*")) + text, 1
        if operation == "/":
            return (
                rf"\frac{{{parts[0][0]}}}{{{parts[1][0]}}}"
                if is_latex
                else f"({enclosed(parts[0], 1)}/{parts[1][0]})"
            ), 0
        if operation == "O":
            return f"O({', '.join(map(leaf, own.ring.gens))}){raised}", 1
        if operation == "^" and is_latex and (root := re.fullmatch("(-?)1/([0-9]+)", exponent)):
            radical = rf"\sqrt{f'[{root[2]}]' * (root[2] != '2')}{{{parts[0][0]}}}"
            return rf"\frac{{1}}{{{radical}}}" if root[1] else radical, 1
        if operation == "^":
            return enclosed(parts[0], -parts[0][0].startswith(r"\frac")) + raised, 1
        return (_function_latex(operation) if is_latex else operation) + enclosed(parts[0]), 0

    return fold(formula, lambda own: (leaf(own), 2 if own.term_count > 1 else 1), node)[0]
