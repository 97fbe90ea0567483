"""Whole terms as programs print them. Long polynomials consist of these.

A second form of ``expression.py``, ten times as fast on 800 terms: it makes one polynomial for a run of terms, not
several for each.
"""

import re
from typing import Any

from flint import fmpq, fmpz

from bridge.algebra.flat import from_flat_terms
from bridge.algebra.polynomial import Polynomial
from bridge.notation.limits import Arithmetic, common_denominator
from bridge.runtime import checkpoint

_INTEGER = r"(?:[1-9][0-9]{0,9999}|0)"
_POWER = r"[A-Za-z][A-Za-z0-9_]*+(?:(?:\^|\*\*)[1-9][0-9]{0,8})?"
_PRINTED_TERM = re.compile(
    rf"\s*+([-+]?)\s*+(?:({_INTEGER})(?:/({_INTEGER}))?(?:\*(?=[A-Za-z])|(?![A-Za-z])))?"
    rf"((?:{_POWER}(?:\*{_POWER})*+(?:/[1-9][0-9]{{0,9999}})?)?)(?=\s*+(?:[-+,;)\]]|\Z))"
)


class PrintedTerms:
    def __init__(self, text: str, arithmetic: Arithmetic) -> None:
        self._text, self._arithmetic, self._ring = text, arithmetic, arithmetic.ring
        self._names, self._domain = self._ring.names, self._ring.domain
        self._powers: dict[str, tuple[int, int] | None] = {}

    def sum_at(self, position: int, needs_sign: bool) -> tuple[Polynomial, int] | None:
        """The sum of the printed terms that stand here, and where they end."""
        terms: dict[tuple[int, ...], Any] = {}
        while (match := _PRINTED_TERM.match(self._text, position)) and (match[1] or not needs_sign):
            if (term := self._term(*match.groups())) is None:
                break
            exponents, number = term
            terms[exponents] = terms[exponents] + number if exponents in terms else number
            position = match.end()
            if len(terms) % 4096 == 0:
                checkpoint()
        if not terms:
            return None
        if not self._domain.characteristic:
            common_denominator(terms.values(), len(terms))
        return self._arithmetic.checked(from_flat_terms(self._ring, terms)), position

    def _term(
        self, sign: str, top: str | None, bottom: str | None, monomial: str
    ) -> tuple[tuple[int, ...], Any] | None:
        """The exponents and the coefficient; ``None`` leaves anything unusual to the general reader."""
        if not monomial and top in (None, "0"):
            return None
        monomial, _, divisor = monomial.replace("**", "^").partition("/")
        exponents = [0] * len(self._names)
        for power in monomial.split("*") if monomial else ():
            if power not in self._powers:
                name, _, exponent = power.partition("^")
                known = name in self._ring.variables + self._ring.constants
                self._powers[power] = (self._names.index(name), int(exponent or 1)) if known else None
            if (place := self._powers[power]) is None:
                return None
            exponents[place[0]] += place[1]
        number: Any = -fmpz(top or 1) if sign == "-" else fmpz(top or 1)
        if bottom or divisor:
            denominator = fmpz(bottom) * fmpz(divisor) if bottom and divisor else fmpz(bottom or divisor)
            prime = self._domain.characteristic
            if not self._domain.is_field or not (denominator % prime if prime else denominator):
                return None
            number = self._domain.convert(fmpq(number, denominator)) if prime else fmpq(number, denominator)
        return tuple(exponents), number
