"""Polynomials, and bracketed lists of them, read from text. Nothing is evaluated by Python.

Each bracket is worked out as it closes, so nesting needs no recursion. The arithmetic makes the values; that of
analytic expressions returns a formula where there is no polynomial.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpq_poly, fmpz

from bridge.algebra.factoring import coefficient_list
from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.fields.domain import QQ
from bridge.algebra.fields.number_field import MAX_FIELD_DEGREE
from bridge.algebra.fields.roots import nth_root, root_of
from bridge.algebra.flat import from_flat_terms
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import excerpt
from bridge.algebra.ring import PolynomialRing
from bridge.errors import InputError, LimitError, OutsideFieldError
from bridge.notation.limits import MAX_DIGITS, MAX_NESTING, Arithmetic, common_denominator
from bridge.notation.tokens import FUNCTIONS, Source, Token
from bridge.notation.words import product_text, vocabulary
from bridge.runtime import checkpoint

Parsed: TypeAlias = "Polynomial | list[Parsed]"

_CLOSERS = {"(": ")", "[": "]", "{": "}", "⟨": "⟩", "<": ">"}
_SYMBOLIC_EXPONENT = "an exponent must be a number; the exponential function is written exp(...)"
_OPERANDS = ("number", "fraction", "name", "value", "list")
_FACTORS = (*_OPERANDS, "function", "radical", r"\frac")

# A whole term as programs print it. Long polynomials consist of these, and skip the general machinery.
_INTEGER = r"(?:[1-9][0-9]{0,9999}|0)"
_POWER = r"[A-Za-z][A-Za-z0-9_]*+(?:(?:\^|\*\*)[1-9][0-9]{0,8})?"
_PRINTED_TERM = re.compile(
    rf"\s*+([-+]?)\s*+(?:({_INTEGER})(?:/({_INTEGER}))?(?:\*(?=[A-Za-z])|(?![A-Za-z])))?"
    rf"((?:{_POWER}(?:\*{_POWER})*+(?:/[1-9][0-9]{{0,9999}})?)?)(?=\s*+(?:[-+,;)\]]|\Z))"
)
_BRACKETED_INTEGER = re.compile(r"\(\s*[0-9]+\s*\)")


def parse(text: str, arithmetic: Arithmetic) -> list[Parsed]:
    """The comma-separated items of ``text``; a bracketed list is one item."""
    return _TextReader(Source(text, vocabulary(_spelled_names(arithmetic.ring)).name), arithmetic).read()


def _spelled_names(ring: PolynomialRing) -> tuple[str, ...]:
    domain = ring.domain
    return ring.variables + domain.constants + domain.number_names if domain.is_number_field else ring.names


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

    def __init__(self, source: Source, arithmetic: Arithmetic) -> None:
        self._source = source
        self._arithmetic = arithmetic
        self._ring = arithmetic.ring
        self._vocabulary = vocabulary(_spelled_names(self._ring))
        self._powers: dict[str, tuple[int, int] | None] = {}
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
                if self._source.token(position).kind != "end":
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

    def _items(self, bracket: _Bracket, closer: Token) -> list[Parsed]:
        arithmetic = self._exponent_arithmetic if bracket.in_exponent else self._arithmetic
        tokens = [*bracket.tokens, closer._replace(kind="end")]
        return _Expression(self._source, tokens, arithmetic).items()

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
                raise self._source.error(_SYMBOLIC_EXPONENT, token.start)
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
        return token._replace(value=fmpz(whole + decimals) * fmpq(10) ** (int(scale or 0) - len(decimals)))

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

    def _take_printed_terms(self, tokens: list[Token], start: int) -> int:
        """Append the sum of the printed terms that stand here as one token, and return where they end."""
        first = not tokens or tokens[-1].kind in (",", "=")
        if not first and tokens[-1].kind not in _OPERANDS:
            return start
        terms: dict[tuple[int, ...], Any] = {}
        position = start
        while (match := _PRINTED_TERM.match(self._source.text, position)) and (match[1] or first):
            if (term := self._printed_term(match)) is None:
                break
            exponents, number = term
            terms[exponents] = terms[exponents] + number if exponents in terms else number
            position = match.end()
            if len(terms) % 4096 == 0:
                checkpoint()
        if terms:
            if not self._ring.domain.characteristic:
                common_denominator(terms.values(), len(terms))
            value = self._arithmetic.checked(from_flat_terms(self._ring, terms))
            tokens += [Token("+", start, start), Token("value", start, position, value)]
        return position

    def _printed_term(self, match: re.Match[str]) -> tuple[tuple[int, ...], Any] | None:
        """The exponents and the coefficient; ``None`` leaves anything unusual to the general reader."""
        sign, top, bottom, monomial = match.groups()
        if not monomial and top in (None, "0"):
            return None
        monomial, _, divisor = monomial.replace("**", "^").partition("/")
        exponents = [0] * len(self._ring.names)
        for power in monomial.split("*") if monomial else ():
            if power not in self._powers:
                name, _, exponent = power.partition("^")
                known = name in self._ring.variables + self._ring.constants
                self._powers[power] = (self._ring.names.index(name), int(exponent or 1)) if known else None
            if (place := self._powers[power]) is None:
                return None
            exponents[place[0]] += place[1]
        number: Any = -fmpz(top or 1) if sign == "-" else fmpz(top or 1)
        if bottom or divisor:
            domain, denominator = self._ring.domain, fmpz(bottom or 1) * fmpz(divisor or 1)
            prime = domain.characteristic
            if not domain.is_field or not (denominator % prime if prime else denominator):
                return None
            number = domain.numbers.convert(fmpq(number, denominator))
        return tuple(exponents), number


def _is_decimal_comma(text: str, zero: Token) -> bool:
    """Nobody adds 0 at the end of an item, so ``+ 0,5x`` is not two items."""
    after_sign = text[max(0, zero.start - 3) : zero.start].rstrip().endswith(("+", "-"))
    return after_sign and bool(re.match(",[0-9]", text[zero.end : zero.end + 2]))


class _Expression:
    """Works out the tokens of one bracket, in which no further bracket is left."""

    def __init__(self, source: Source, tokens: list[Token], arithmetic: Arithmetic) -> None:
        self._source = source
        self._tokens = tokens
        self._next = 0
        self._arithmetic = arithmetic

    def _peek(self) -> Token:
        return self._tokens[self._next]

    def _accept(self, *kinds: str) -> Token | None:
        token = self._tokens[self._next]
        if token.kind not in kinds:
            return None
        self._next += 1
        return token

    def _apply(self, token: Token, operation: Callable[..., Polynomial], *arguments: object) -> Polynomial:
        try:
            return operation(*arguments)
        except OutsideFieldError:
            raise
        except InputError as error:
            raise self._source.error(str(error), token.start) from None

    def items(self) -> list[Parsed]:
        items: list[Parsed] = []
        while self._peek().kind != "end":
            if self._peek().kind == "list" and self._tokens[self._next + 1].kind in (",", "end"):
                items.append(self._peek().value)
                self._next += 1
            else:
                items.append(self._equation())
            if not self._accept(",") and self._peek().kind != "end":
                raise self._source.error(f"unexpected {self._peek().kind}", self._peek().start)
        return items

    def _equation(self) -> Polynomial:
        left = self._sum()
        if not self._accept("="):
            return left
        right = self._sum()
        if self._peek().kind == "=":
            raise self._source.error(
                "an equation has two sides; separate several with commas", self._peek().start
            )
        return self._arithmetic.equation(left, right)

    def _sum(self) -> Polynomial:
        summands = [self._product()]
        while self._peek().kind in ("+", "-"):
            summands.append(self._product())
        return self._arithmetic.sum(summands)

    def _product(self) -> Polynomial:
        value = self._power()
        divided = False
        while True:
            token = self._peek()
            if token.kind in _FACTORS:
                self._check_juxtaposition(divided)
            elif not self._accept("*", "/"):
                return value
            divided = token.kind == "/"
            operation = self._arithmetic.quotient if divided else self._arithmetic.product
            value = self._apply(token, operation, value, self._power())

    def _check_juxtaposition(self, divided: bool) -> None:
        """Refuse a product without a sign wherever a reader might take it for something else."""
        before, token, text = self._tokens[self._next - 1], self._peek(), self._source.text
        gap = text[before.end : token.start]
        lone_number = before.kind == "number" and (self._next < 2 or self._tokens[self._next - 2].kind != "^")
        problem = None
        if re.search(r"[\n\r\t]", gap):
            problem = "a comma or a sign is missing at this line break or tab"
        elif token.kind == "number":
            problem = "a sign is missing before this number; write * for a product, ^ for a power"
        elif lone_number and (token.kind == "fraction" or self._is_numeric_fraction()):
            problem = "a number before a fraction is ambiguous; write + or *"
        elif before.kind in ("name", "number") and _BRACKETED_INTEGER.match(text, token.start):
            problem = "this may be an index or a factor; write a name such as x1, or *"
        elif divided and not self._follows_plain_fraction(bool(gap)):
            problem = "it is ambiguous whether this factor is in the denominator; use brackets or *"
        if problem:
            raise self._source.error(problem, token.start)

    def _is_numeric_fraction(self) -> bool:
        parts = self._tokens[self._next + 1 : self._next + 3]
        numeric = all(part.kind == "value" and not part.value.names() for part in parts)
        return self._peek().kind == r"\frac" and numeric

    def _follows_plain_fraction(self, spaced: bool) -> bool:
        """``1/2x`` can only be x/2, as Singular prints it; but ``1/2a`` may be 1/(2a) for a constant a."""
        kinds = [token.kind for token in self._tokens[max(0, self._next - 4) : self._next]]
        if kinds[-3:] != ["number", "/", "number"] or kinds[:-3] in (["^"], ["/"]):
            return False
        factor = self._peek().value
        if spaced or not isinstance(factor, Polynomial):
            return spaced
        return not (factor.constant_term if self._arithmetic.expands_functions else factor.is_constant())

    def _is_negative(self) -> bool:
        negative = False
        while sign := self._accept("+", "-"):
            negative ^= sign.kind == "-"
        return negative

    def _power(self) -> Polynomial:
        negative = self._is_negative()
        value = self._atom()
        if caret := self._accept("^"):
            value = self._apply(caret, self._arithmetic.power, value, self._exponent())
            if self._peek().kind == "^":
                raise self._source.error("a power of a power is ambiguous; use brackets", self._peek().start)
        return -value if negative else value

    def _exponent(self) -> fmpq:
        minus = self._accept("-", "+")
        token = self._accept("number", "value")
        if token is None:
            raise self._source.error(_SYMBOLIC_EXPONENT, self._peek().start)
        exponent: fmpq = token.value if token.kind == "number" else token.value.constant_term
        return -exponent if minus and minus.kind == "-" else exponent

    def _atom(self) -> Polynomial:
        token = self._peek()
        if token.kind == "list":
            raise self._source.error(
                "a list cannot be part of a formula; group with round brackets", token.start
            )
        if not self._accept(*_FACTORS):
            place = "here" if token.kind == "end" else f"before {token.kind}"
            raise self._source.error(f"a number, a name or a bracket is missing {place}", token.start)
        if token.kind == r"\frac":
            top, bottom = self._argument(r"\frac"), self._argument(r"\frac")
            return self._apply(token, self._arithmetic.quotient, top, bottom)
        if token.kind == "radical":
            return self._apply(token, self._arithmetic.radical, self._radicand(), int(token.value))
        if token.kind == "function" and token.value == "cbrt":
            return self._apply(token, self._arithmetic.radical, self._argument("cbrt"), 3)
        if token.kind == "function" and (caret := self._accept("^")):
            if (exponent := self._exponent()).q != 1 or exponent < 1:
                raise self._source.error(
                    "this may be a power or an inverse; put the exponent last", caret.start
                )
            called = self._apply(token, self._arithmetic.function, token.value, self._argument(token.value))
            return self._apply(caret, self._arithmetic.power, called, exponent)
        if token.kind == "function":
            return self._apply(token, self._arithmetic.function, token.value, self._argument(token.value))
        value: Polynomial = token.value
        return (
            value
            if token.kind in ("name", "value")
            else self._apply(token, self._arithmetic.ring.scalar, value)
        )

    def _radicand(self) -> Polynomial:
        """The sign covers one number or bracket, or a name that ends the product."""
        kinds = [token.kind for token in self._tokens[self._next : self._next + 2]]
        if kinds[0] not in ("number", "fraction", "value", "name") or (
            kinds[0] == "name" and kinds[1] in _FACTORS
        ):
            raise self._source.error(
                "it is unclear how far the root sign reaches; use brackets", self._peek().start
            )
        return self._atom()

    def _argument(self, command: str) -> Polynomial:
        if (token := self._accept("value")) is None:
            raise self._source.error(f"{command} needs its argument in brackets", self._peek().start)
        value: Polynomial = token.value
        return value
