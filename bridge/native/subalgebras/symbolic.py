"""Polynomials over a field with generators, with the few methods of FLINT's polynomials that a workspace uses."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from operator import le
from typing import Any

from bridge.algebra.fields.rational_functions import RationalFunction, over_common_denominator
from bridge.algebra.monomials import times
from bridge.algebra.orderings import Exponents
from bridge.runtime import checkpoint


class SymbolicPolynomial:
    """Terms are numbered in descending lexicographic order, as FLINT numbers them."""

    def __init__(self, terms: Mapping[Exponents, RationalFunction]) -> None:
        self._terms = {key: value for key, value in terms.items() if value}

    @cached_property
    def _sorted(self) -> list[Exponents]:
        return sorted(self._terms, reverse=True)

    def __len__(self) -> int:
        return len(self._terms)

    def monomial(self, index: int) -> Exponents:
        return self._sorted[index]

    def coefficient(self, index: int) -> RationalFunction:
        return self._terms[self._sorted[index]]

    def to_dict(self) -> dict[Exponents, RationalFunction]:
        return self._terms

    def degrees(self) -> Exponents:
        return tuple(map(max, zip(*self._terms, strict=True)))

    def __add__(self, other: SymbolicPolynomial) -> SymbolicPolynomial:
        terms = dict(self._terms)
        for key, value in other._terms.items():
            terms[key] = terms[key] + value if key in terms else value
        return SymbolicPolynomial(terms)

    def __mul__(self, other: SymbolicPolynomial | RationalFunction | int) -> SymbolicPolynomial:
        if not isinstance(other, SymbolicPolynomial):
            return SymbolicPolynomial({key: value * other for key, value in self._terms.items()})
        if not self or not other:
            return SymbolicPolynomial({})
        # Over a common denominator, each coefficient of the product needs one gcd instead of one a summand.
        (left, left_bottom), (right, right_bottom) = self._cleared, other._cleared
        tops: dict[Exponents, Any] = {}
        for first, factor in left.items():
            checkpoint()
            for second, value in right.items():
                key = times(first, second)
                tops[key] = tops[key] + factor * value if key in tops else factor * value
        bottom, element = left_bottom * right_bottom, next(iter(self._terms.values())).field.element
        return SymbolicPolynomial({key: element(top, bottom) for key, top in tops.items()})

    def __mod__(self, monomial: SymbolicPolynomial) -> SymbolicPolynomial:
        divisor = monomial.monomial(0)
        return SymbolicPolynomial(
            {key: value for key, value in self._terms.items() if not all(map(le, divisor, key))}
        )

    @cached_property
    def _cleared(self) -> tuple[dict[Exponents, Any], Any]:
        return over_common_denominator(self._terms)
