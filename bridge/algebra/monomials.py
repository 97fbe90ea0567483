"""Exponent vectors: listing, counting and divisibility."""

from collections.abc import Callable, Iterator, Sequence
from math import comb
from operator import add, le, sub
from typing import Generic, TypeVar

from bridge.algebra.orderings import Exponents
from bridge.runtime import checkpoint, require_memory, watched

BYTES_PER_MONOMIAL = 400
_FEW = 10_000

_Value = TypeVar("_Value")


def monomials_between(weights: Sequence[int], low: int, high: int) -> Iterator[Exponents]:
    """The exponents of weighted degree from ``low`` to ``high``, one at a time, in rising lexicographic order."""
    first, *rest = weights
    if not rest:
        yield from zip(range(max(0, -(-low // first)), high // first + 1), strict=True)
        return
    checkpoint()
    for power in range(high // first + 1):
        for tail in monomials_between(rest, low - power * first, high - power * first):
            yield (power, *tail)


def monomials_of_degree(variables: int, degree: int) -> Iterator[Exponents]:
    return monomials_between((1,) * variables, degree, degree)


def monomials_below(weights: Sequence[int], bound: int, corners: Sequence[Exponents] = ()) -> list[Exponents]:
    """The exponents of weighted degree below ``bound`` that no corner divides. Each comes after its divisors."""
    partial: list[tuple[Exponents, int]] = [((), 0)] if bound > 0 else []
    for i, weight in enumerate(weights):
        ending = sorted((c[i], c[:i]) for c in corners if (c[i] or not i) and not any(c[i + 1 :]))
        counts = [(bound - 1 - degree) // weight + 1 for _, degree in partial]
        if ending:
            checkpoint()
            counts = [
                min(count, next((top for top, rest in ending if divides(rest, exponents)), count))
                for count, (exponents, _) in zip(counts, watched(partial), strict=True)
            ]
        if (size := sum(counts)) > _FEW:
            require_memory(size * (BYTES_PER_MONOMIAL + 8 * i), f"listing the monomials below degree {bound}")
        longer = (
            ((*exponents, power), degree + power * weight)
            for count, (exponents, degree) in zip(counts, partial, strict=True)
            for power in range(count)
        )
        partial = list(watched(longer) if size > _FEW else longer)
    return [exponents for exponents, _ in partial]


def count_below(variables: int, bound: int) -> int:
    """The number of monomials of degree below ``bound``."""
    return comb(bound - 1 + variables, variables) if bound > 0 else 0


def unit_exponents(variable: int, variables: int) -> Exponents:
    return tuple(int(i == variable) for i in range(variables))


def divides(divisor: Exponents, multiple: Exponents) -> bool:
    return all(map(le, divisor, multiple))


def times(left: Exponents, right: Exponents) -> Exponents:
    return tuple(map(add, left, right))


def over(multiple: Exponents, divisor: Exponents) -> Exponents:
    return tuple(map(sub, multiple, divisor))


def lcm(left: Exponents, right: Exponents) -> Exponents:
    return tuple(map(max, left, right))


class MonomialValues(Generic[_Value]):
    """The monomials at some values, by exponents. Each is computed once, from a lower one."""

    def __init__(
        self, values: Sequence[_Value], one: _Value, product: Callable[[_Value, _Value], _Value]
    ) -> None:
        self._values, self._product = values, product
        self._known = {(0,) * len(values): one}

    def __getitem__(self, exponents: Exponents) -> _Value:
        missing = []
        while exponents not in self._known:
            i = next(i for i, power in enumerate(exponents) if power)
            missing.append((exponents, self._values[i]))
            exponents = (*exponents[:i], exponents[i] - 1, *exponents[i + 1 :])
        value = self._known[exponents]
        for own, factor in reversed(missing):
            self._known[own] = value = self._product(value, factor)
        return value
