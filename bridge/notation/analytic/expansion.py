"""The Taylor series of a centred formula, one homogeneous part after the other.

The operator that multiplies each part by its degree is a derivation. So the part of degree n of F(u) is
Σ k·u_k·F'(u)_(n−k)/n, in which only lower parts of F'(u) occur: each function costs as much as one product.
This stands beside ``Series``, which fixes its degree beforehand: here a higher jet goes on from the lower ones.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from math import comb
from typing import Any

from flint import fmpq

from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.series import Parts, dot
from bridge.notation.analytic.formula import Formula, Term, fold, is_natural
from bridge.runtime import require_memory
from bridge.runtime.work import spend, unmetered

# The derivative is (1 + sign·u²)^exponent.
_INVERSES = {
    "atan": (1, fmpq(-1)),
    "atanh": (-1, fmpq(-1)),
    "asin": (-1, fmpq(-1, 2)),
    "asinh": (1, fmpq(-1, 2)),
}


class TaylorSeries:
    """The series under positive ``weights``. ``cut`` drops the terms of an ideal that are not wanted."""

    def __init__(
        self, formula: Formula, weights: Sequence[int], cut: Callable[[Polynomial], Polynomial] | None = None
    ) -> None:
        self._ring, self._weights, self._cut = formula.ring, weights, cut or (lambda part: part)
        self._is_whole = cut is None
        self._rules: list[tuple[Parts, Callable[[int], Polynomial]]] = []
        self._work = [0.0]  # that of the parts below each degree
        self._step = 0.0
        self._dense = 0  # the most variables in the linear part of a function's argument
        self._parts = fold(formula, self._leaf, self._node)

    def jet(self, degree: int) -> Polynomial:
        """The work that is counted does not depend on what was expanded before."""
        if self._is_whole:
            terms = comb(degree // max(self._weights) + self._dense, self._dense)
            require_memory(terms * (200 + degree), f"a jet of degree {degree}")
        spend(self._work[min(degree + 1, len(self._work) - 1)])
        self._extend(degree)
        return total((part for n, part in self._parts.items() if n <= degree), self._ring)

    def _extend(self, degree: int) -> None:
        while (n := len(self._work) - 1) <= degree:
            self._step = 0
            with unmetered():
                for parts, rule in self._rules:
                    if part := rule(n):
                        parts[n] = part
                        self._step += part.term_count / 2
            self._work.append(self._work[-1] + self._step + len(self._rules))
            require_memory(200 * (n + 1) * self._size(n), f"a jet of degree {degree}")
            spend(self._work[-1] - self._work[-2])

    def _size(self, n: int) -> int:
        return sum(parts[n].term_count for parts, _ in self._rules if n in parts)

    def _series(self, rule: Callable[[int], Polynomial], parts: Parts | None = None) -> Parts:
        self._rules.append((parts := {} if parts is None else parts, rule))
        return parts

    def _leaf(self, polynomial: Polynomial) -> Parts:
        return self._cut(polynomial).homogeneous_parts(self._weights)

    def _node(self, formula: Formula, parts: list[Parts]) -> Parts:
        operation, u = formula.operation, parts[0]
        if operation == "+":
            return self._sum(parts)
        if operation == "*":
            return reduce(self._product, parts)
        if operation == "/":
            return self._cancelled(*formula.arguments)
        if 1 in u and not (operation == "^" and is_natural(formula.exponent)):
            self._dense = max(self._dense, len(set(u[1].names()) & set(self._ring.variables)))
        if operation == "^":
            return self._power(u, formula.exponent)
        return {} if operation == "O" else self._function(operation, u)

    def _convolution(
        self, left: Parts, right: Parts, n: int, factor: Callable[[int], fmpq] | None = None
    ) -> Polynomial:
        """Σ factor(k)·left_k·right_(n−k); with a factor, without k = 0."""
        degrees = left if len(left) <= len(right) else [n - k for k in right]
        pairs = []
        for k in degrees:
            if k in left and n - k in right and (k or factor is None):
                first, second = left[k], right[n - k]
                self._step += (8 + first.term_count * second.term_count / 10) * (1 + n / 100)
                pairs.append((first * factor(k) if factor else first, second))
        return self._cut(dot(pairs, self._ring))

    def _sum(self, summands: Sequence[Parts]) -> Parts:
        return self._series(lambda n: total((own[n] for own in summands if n in own), self._ring))

    def _product(self, left: Parts, right: Parts) -> Parts:
        return self._series(lambda n: self._convolution(left, right, n))

    def _cancelled(self, top: Any, power: Any) -> Parts:
        """The quotient by a power of a variable needs higher parts, so its numerator has an expansion of its own."""
        ahead, shift = TaylorSeries(top, self._weights), power.degree(self._weights)

        def part(n: int) -> Polynomial:
            ahead._extend(n + shift)
            self._step += ahead._work[-1] - ahead._work[-2]
            return self._cut(ahead._parts.get(n + shift, self._ring.zero) / power)

        return self._series(part)

    def _power(self, u: Parts, exponent: fmpq) -> Parts:
        """Unless the exponent is a natural number, u is 1 at the origin."""
        one, power = self._ring.one, Parts()
        if exponent.q == 1 and exponent != -1:  # these need no division, which GF(p) might not allow
            base, power = u if exponent >= 0 else self._power(u, fmpq(-1)), {0: one}
            for digit in bin(abs(int(exponent.p)))[2:]:
                power = self._product(power, power)
                power = self._product(power, base) if digit == "1" else power
            return power

        def part(n: int) -> Polynomial:
            return self._convolution(u, power, n, lambda k: (exponent + 1) * k / n - 1) if n else one

        return self._series(part, power)

    def _integral(
        self, u: Parts, slope: Parts, start: int = 0, sign: int = 1, into: Parts | None = None
    ) -> Parts:
        """F(u), where F'(u) is sign·slope and F has the value ``start``."""

        def part(n: int) -> Polynomial:
            if not n:
                return self._ring.scalar(start)
            return self._convolution(u, slope, n, lambda k: fmpq(sign * k, n))

        return self._series(part, into)

    def _function(self, name: str, u: Parts) -> Parts:
        """u vanishes at the origin; for the logarithm it is 1 there."""
        own = Parts()
        if name == "exp":
            return self._integral(u, own, 1, into=own)
        if name == "log":
            return self._integral(u, self._power(u, fmpq(-1)))
        if name in _INVERSES:
            sign, exponent = _INVERSES[name]
            square = self._product({0: self._ring.scalar(sign)}, self._product(u, u))
            return self._integral(u, self._power(self._sum([{0: self._ring.one}, square]), exponent))
        odd = self._integral(u, own)
        even = self._integral(u, odd, 1, 1 if name.endswith("h") else -1, into=own)
        if name.startswith("tan"):
            return self._product(odd, self._power(even, fmpq(-1)))
        return odd if name.startswith("sin") else even


def precision(term: Term) -> float:
    """The degree from which the terms are unknown."""

    def node(own: Formula, parts: list[float]) -> float:
        return int(own.exponent.p) if own.operation == "O" else min(parts)

    return fold(term, lambda _: float("inf"), node)
