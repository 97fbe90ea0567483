"""Trees of operations whose leaves are polynomials, and the arithmetic that builds them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from flint import fmpq

from bridge.algebra.polynomial import Polynomial
from bridge.errors import InputError, LimitError
from bridge.notation.limits import MAX_DEGREE, Arithmetic
from bridge.runtime import checkpoint

if TYPE_CHECKING:
    from bridge.algebra.ring import PolynomialRing

Value = TypeVar("Value")
Term: TypeAlias = "Polynomial | Formula"


class Formula:
    """``operation`` is +, *, /, ^ with its ``exponent``, a function's name, or O: unknown terms of that order."""

    __slots__ = ("arguments", "exponent", "operation", "ring")

    def __init__(self, operation: str, *arguments: Term, exponent: fmpq | int = 1) -> None:
        self.operation, self.arguments, self.exponent = operation, arguments, fmpq(exponent)
        self.ring: PolynomialRing = arguments[0].ring

    def __neg__(self) -> Formula:
        return Formula("*", -self.ring.one, self)

    def names(self) -> tuple[str, ...]:
        """Unknown terms may hold any variable."""
        used = {name for leaf in polynomials_in(self) for name in leaf.names()}
        if any(isinstance(own, Formula) and own.operation == "O" for own in walk(self)):
            used.update(self.ring.variables)
        return tuple(name for name in self.ring.names if name in used)


def walk(term: Term) -> Iterator[Term]:
    """Each part once, after its own parts. Nesting needs no recursion, and shared parts cost nothing."""
    seen: set[int] = set()
    stack = [(term, False)]
    while stack:
        top, is_ready = stack.pop()
        if is_ready:
            checkpoint()
            yield top
        elif id(top) not in seen:
            seen.add(id(top))
            stack.append((top, True))
            if isinstance(top, Formula):
                stack += ((argument, False) for argument in reversed(top.arguments))


def fold(
    term: Term, leaf: Callable[[Polynomial], Value], node: Callable[[Formula, list[Value]], Value]
) -> Value:
    done: dict[int, Value] = {}
    for own in walk(term):
        done[id(own)] = (
            node(own, [done[id(part)] for part in own.arguments]) if isinstance(own, Formula) else leaf(own)
        )
    return done[id(term)]


def polynomials_in(term: Term) -> list[Polynomial]:
    return [own for own in walk(term) if isinstance(own, Polynomial)]


def mapped(term: Term, image: Callable[[Polynomial], Polynomial]) -> Term:
    def node(own: Formula, parts: list[Term]) -> Term:
        return Formula(own.operation, *parts, exponent=own.exponent)

    return fold(term, image, node)


class FormulaArithmetic(Arithmetic):
    """Works out what is a polynomial, and keeps the rest as a ``Formula``.

    Products and powers above ``degree`` are kept too, for a reader who wants a jet only.
    """

    expands_functions = True

    def __init__(self, ring: PolynomialRing, pi: str | None = None, degree: float = math.inf) -> None:
        super().__init__(ring)
        self.pi = ring.symbol(pi) if pi else None
        self._degree = degree

    def sum(self, summands: Sequence[Any]) -> Any:
        flat = [part for own in summands for part in operands(own, "+")]
        known = super().sum([part for part in flat if isinstance(part, Polynomial)])
        rest = [part for part in flat if isinstance(part, Formula)]
        return _joined("+", [known, *rest] if known or not rest else rest)

    def product(self, left: Any, right: Any) -> Any:
        known, rest = self.ring.one, []
        for factor in (*operands(left, "*"), *operands(right, "*")):
            if isinstance(factor, Polynomial) and not self._is_too_high(known, factor):
                known = super().product(known, factor)
            else:
                rest.append(factor)
        if not known:
            return known
        return _joined("*", rest if rest and known == 1 else [known, *rest])

    def _is_too_high(self, left: Polynomial, right: Polynomial) -> bool:
        return min(left.term_count, right.term_count) > 1 and left.degree() + right.degree() > self._degree

    def quotient(self, top: Any, bottom: Any) -> Any:
        if isinstance(bottom, Polynomial):
            if bottom.is_constant():
                if isinstance(top, Polynomial):
                    return super().quotient(top, bottom)
                return self.product(super().quotient(self.ring.one, bottom), top)
            if isinstance(top, Polynomial) and not (self._degree < MAX_DEGREE and bottom.constant_term):
                with suppress(InputError):
                    return super().quotient(top, bottom)
        return Formula("/", top, bottom)

    def power(self, base: Any, exponent: fmpq) -> Any:
        if exponent.height_bits() > MAX_DEGREE.bit_length():
            raise LimitError(f"an exponent is over the limit of {MAX_DEGREE:,}")
        if isinstance(base, Polynomial):
            if base.is_constant():
                if exponent.q == 1:
                    return super().power(base, exponent)
                with suppress(InputError):
                    return super().power(base, exponent)
            elif is_natural(exponent) and (
                base.term_count == 1 or base.degree() * int(exponent.p) <= self._degree
            ):
                return super().power(base, exponent)
        return base if exponent == 1 else Formula("^", base, exponent=exponent)

    def function(self, name: str, argument: Any) -> Any:
        return self.power(argument, fmpq(1, 2)) if name == "sqrt" else Formula(name, argument)

    def unknown_terms(self, order: int, names: Sequence[str]) -> Any:
        if others := [name for name in names if name not in self.ring.variables]:
            raise InputError(f"{others[0]} is a variable of the power series, and so must be one of the germ")
        return Formula("O", self.ring.zero, exponent=order)


def is_natural(exponent: fmpq) -> bool:
    return bool(exponent.q == 1 and exponent >= 0)


def operands(term: Term, operation: str) -> Sequence[Term]:
    """The summands or the factors. A long list stays whole, so that sharing keeps a tree small."""
    is_short = isinstance(term, Formula) and term.operation == operation and len(term.arguments) < 100
    return term.arguments if is_short and isinstance(term, Formula) else (term,)


def _joined(operation: str, parts: Sequence[Term]) -> Term:
    return parts[0] if len(parts) == 1 else Formula(operation, *parts)
