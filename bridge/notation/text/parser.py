"""Polynomials, and bracketed lists of them, read from text. Nothing is evaluated by Python.

Each bracket is worked out as it closes, so nesting needs no recursion. The arithmetic makes the values; that of
analytic expressions returns a formula where there is no polynomial.
"""

from __future__ import annotations

import re
from functools import cached_property
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz

from bridge.algebra.factoring import coefficient_list
from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.fields.domain import QQ
from bridge.algebra.fields.number_field import MAX_FIELD_DEGREE
from bridge.algebra.fields.roots import nth_root, root_of
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import excerpt
from bridge.algebra.ring import PolynomialRing
from bridge.errors import InputError, LimitError
from bridge.notation.limits import MAX_DIGITS, MAX_NESTING, Arithmetic
from bridge.notation.text.expression import OPERANDS, SYMBOLIC_EXPONENT, Expression, Parsed
from bridge.notation.text.printed import PrintedTerms
from bridge.notation.text.tokens import FUNCTIONS, Source, Token
from bridge.notation.text.words import product_text, vocabulary
from bridge.runtime import checkpoint

_CLOSERS = {"(": ")", "[": "]", "{": "}", "⟨": "⟩", "<": ">"}


def parse(text: str, arithmetic: Arithmetic) -> list[Parsed]:
    """The comma-separated items of ``text``; a bracketed list is one item."""
    return _TextReader(text, arithmetic).read()


class Enclosed(list[Parsed]):
    """The items in one pair of brackets, which tell a list of generators from a vector."""

    def __init__(self, items: list[Parsed], opener: str) -> None:
        super().__init__(items)
        self.opener = opener


class _Bracket(NamedTuple):
    opener: Token
    tokens: list[Token]
    in_exponent: bool


class _TextReader:
    """Scans the text, turning words into names and each closed bracket into one token."""

    def __init__(self, text: str, arithmetic: Arithmetic) -> None:
        self._arithmetic = arithmetic
        self._ring = ring = arithmetic.ring
        spelled = ring.variables + ring.constants + ring.domain.number_names
        self._vocabulary = vocabulary(spelled if ring.domain.is_number_field else ring.names)
        self._source = Source(text, self._vocabulary.name)
        self._printed = PrintedTerms(self._source.text, arithmetic)
        self._words: dict[str, list[Polynomial]] = {}

    @cached_property
    def _exponent_arithmetic(self) -> Arithmetic:
        """Exponents are rational numbers, whatever the coefficients are."""
        return Arithmetic(self._ring.derive(["n"], "dp", QQ))

    def read(self) -> list[Parsed]:
        stack = [_Bracket(Token("start", 0, 0), [], False)]
        position = 0
        while True:
            checkpoint()
            bracket = stack[-1]
            if not bracket.in_exponent:
                position = self._take_printed_terms(bracket.tokens, position)
            token = self._source.token(position)
            position = token.end
            if token.kind in _CLOSERS:
                if len(stack) > MAX_NESTING:
                    raise LimitError(f"brackets are nested deeper than the limit of {MAX_NESTING}")
                before = [own.kind for own in bracket.tokens[-2:]]
                raised = before[-1:] == ["^"] or before in (["^", "-"], ["^", "+"])
                stack.append(_Bracket(token, [], bracket.in_exponent or raised))
            elif token.kind in _CLOSERS.values():
                if token.kind != _CLOSERS.get(bracket.opener.kind):
                    raise self._source.error(f"this {token.kind} closes no bracket of its kind", token.start)
                stack.pop()
                stack[-1].tokens.append(self._close(bracket, token))
            elif token.kind in ("end", ";"):
                if token.kind == ";" and self._source.token(position).kind != "end":
                    raise self._source.error(
                        "a semicolon may only stand last; separate with commas", token.start
                    )
                if len(stack) > 1:
                    raise self._source.error(
                        f"this {bracket.opener.kind} is never closed", bracket.opener.start
                    )
                return self._items(bracket, token)
            else:
                bracket.tokens.extend(self._resolve(token, bracket.in_exponent))

    def _take_printed_terms(self, tokens: list[Token], start: int) -> int:
        """Append the sum of the printed terms that stand here as one token, and return where they end."""
        first = not tokens or tokens[-1].kind in (",", "=")
        if (first or tokens[-1].kind in OPERANDS) and (found := self._printed.sum_at(start, not first)):
            value, end = found
            if not first:
                tokens.append(Token("+", start, start))
            tokens.append(Token("value", start, end, value))
            return end
        return start

    def _items(self, bracket: _Bracket, closer: Token) -> list[Parsed]:
        arithmetic = self._exponent_arithmetic if bracket.in_exponent else self._arithmetic
        tokens = [*bracket.tokens, Token("end", closer.start, closer.end)]
        return Expression(self._source, tokens, arithmetic).items()

    def _close(self, bracket: _Bracket, closer: Token) -> Token:
        items, start = self._items(bracket, closer), bracket.opener.start
        if any(token.kind == "=" for token in bracket.tokens):  # an equation is no part of a formula
            return Token("list", start, closer.end, Enclosed(items, bracket.opener.kind))
        if bracket.opener.kind in "({" and len(items) == 1 and bracket.tokens[-1].kind != ",":
            if isinstance(items[0], list):  # as in {(x, y)}: what is enclosed twice is a vector
                return Token("list", start, closer.end, Enclosed(items[0], "["))
            return Token("value", start, closer.end, items[0])
        if any(isinstance(entry, list) for item in items if isinstance(item, list) for entry in item):
            raise self._source.error("lists go no deeper than a list of vectors", start)
        return Token("list", start, closer.end, Enclosed(items, bracket.opener.kind))

    def _resolve(self, token: Token, in_exponent: bool) -> list[Token]:
        if token.kind in ("word", "root"):
            if in_exponent:
                raise self._source.error(SYMBOLIC_EXPONENT, token.start)
            if token.kind == "word":
                return self._names(token)
            return [token._replace(kind="value", value=self._arithmetic.number(self._root_of(token)))]
        if token.kind == "superscript":
            sign = [token._replace(kind="-")] if token.value.startswith("-") else []
            digits = token._replace(kind="number", value=token.value.lstrip("-"))
            return [token._replace(kind="^"), *sign, self._number(digits)]
        if token.kind == "fraction":
            top, bottom = map(int, token.value.split("/"))
            if not bottom:
                raise self._source.error("division by zero", token.start)
            return [token._replace(value=fmpq(top, bottom))]
        return [self._number(token) if token.kind == "number" else token]

    def _root_of(self, token: Token) -> AlgebraicNumber:
        text, _, place = token.value[:-1].partition("(")[2].rpartition(",")
        try:
            if len(names := list(Source(text).words())) != 1 or not re.fullmatch(
                r"\s*-?[0-9]{1,9}\s*", place
            ):
                raise InputError(
                    "write a polynomial in one name and the root's number: RootOf(t^3 - t - 1, 0)"
                )
            polynomial = PolynomialRing(names)(text)
            if not polynomial or polynomial.degree() > 4 * MAX_FIELD_DEGREE:
                raise InputError(f"RootOf takes a nonzero polynomial of degree up to {4 * MAX_FIELD_DEGREE}")
            dense = fmpq_poly(coefficient_list(polynomial))
            number = root_of(dense, int(place))
            if token.value[0] == "C" and not number.is_real and dense.degree() > 3:
                raise InputError("SymPy may count complex roots otherwise; pass its object, or write RootOf")
        except InputError as error:
            raise self._source.error(str(error), token.start) from None
        return number

    def _number(self, token: Token) -> Token:
        mantissa, _, scale = token.value.lower().partition("e")
        whole, _, decimals = mantissa.partition(".")
        if len(scale) > 9 or len(whole + decimals) + abs(int(scale or 0)) > MAX_DIGITS:
            raise LimitError(f"a number is over the limit of {MAX_DIGITS:,} digits")
        text = self._source.text
        if re.match("0[0-9]", whole) or (whole == "0" and _is_decimal_comma(text, token)):
            problem = "write decimals with a point, and numbers without separators or leading zeros"
            raise self._source.error(problem, token.start)
        letter = token.value[len(mantissa) : len(mantissa) + 1]
        if scale and (letter in self._ring.names or text[token.end : token.end + 1].isalpha()):
            problem = f"{excerpt(token.value)} is ambiguous: write *10^ or *{letter}"
            raise self._source.error(problem, token.start)
        return Token(
            "number",
            token.start,
            token.end,
            fmpz(whole + decimals) * fmpq(10) ** (int(scale or 0) - len(decimals)),
        )

    def _names(self, token: Token) -> list[Token]:
        word = token.value
        if word in FUNCTIONS and word not in self._ring.names:
            return [token._replace(kind="function")]
        if word == "I" and not self._vocabulary.readings(word) and not self._ring.domain.characteristic:
            self._words[word] = [self._arithmetic.number(nth_root(-1))]
        if word not in self._words:
            try:
                factors = self._vocabulary.factors(word)
            except InputError as error:
                raise self._source.error(str(error), token.start) from None
            power, symbol = self._arithmetic.power, self._ring.symbol
            self._words[word] = [power(symbol(name), fmpq(exponent)) for name, exponent in factors]
        if word[-1].isdigit() and self._source.token(token.end).kind in ("^", "superscript"):
            factors = self._vocabulary.factors(word)
            if factors[-1][1] > 1:
                problem = f"a power of {word}, read as {product_text(factors)}, is ambiguous; use brackets"
                raise self._source.error(problem, token.start)
        return [Token("name", token.start, token.end, value) for value in self._words[word]]


def _is_decimal_comma(text: str, zero: Token) -> bool:
    """Nobody adds 0 at the end of an item, so ``+ 0,5x`` is not two items."""
    after_sign = text[max(0, zero.start - 3) : zero.start].rstrip().endswith(("+", "-"))
    return after_sign and bool(re.match(",[0-9]", text[zero.end : zero.end + 2]))
