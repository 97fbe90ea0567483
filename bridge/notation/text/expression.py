"""The grammar within one bracket. It refuses whatever a reader might take in two ways."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeAlias

from flint import fmpq

from bridge.algebra.polynomial import Polynomial
from bridge.errors import InputError, OutsideFieldError
from bridge.notation.limits import Arithmetic
from bridge.notation.text.tokens import Source, Token

Parsed: TypeAlias = "Polynomial | list[Parsed]"

SYMBOLIC_EXPONENT = "an exponent must be a number; the exponential function is written exp(...)"
OPERANDS = ("number", "fraction", "name", "value", "list")
_FACTORS = (*OPERANDS, "function", "radical", r"\frac")
_BRACKETED_INTEGER = re.compile(r"\(\s*[0-9]+\s*\)")


class Expression:
    """Works out the tokens of one bracket, in which no further bracket is left."""

    def __init__(self, source: Source, tokens: list[Token], arithmetic: Arithmetic) -> None:
        self._source = source
        self._tokens = tokens
        self._next = 0
        self._ahead = tokens[0]
        self._arithmetic = arithmetic

    def _accept(self, *kinds: str) -> Token | None:
        if (token := self._ahead).kind not in kinds:
            return None
        self._next += 1
        self._ahead = self._tokens[self._next]
        return token

    def _error(self, problem: str) -> InputError:
        return self._source.error(problem, self._ahead.start)

    def _apply(self, token: Token, operation: Callable[..., Polynomial], *arguments: object) -> Polynomial:
        try:
            return operation(*arguments)
        except OutsideFieldError:
            raise
        except InputError as error:
            raise self._source.error(str(error), token.start) from None

    def items(self) -> list[Parsed]:
        items: list[Parsed] = []
        while self._ahead.kind != "end":
            if self._ahead.kind == "list" and self._tokens[self._next + 1].kind in (",", "end"):
                items.append(self._ahead.value)
                self._accept("list")
            else:
                items.append(self._equation())
            if not self._accept(",") and self._ahead.kind != "end":
                raise self._error(f"unexpected {self._ahead.kind}")
        return items

    def _equation(self) -> Polynomial:
        left = self._sum()
        if not self._accept("="):
            return left
        right = self._sum()
        if self._ahead.kind == "=":
            raise self._error("an equation has two sides; separate several with commas")
        return self._arithmetic.equation(left, right)

    def _sum(self) -> Polynomial:
        summands = [self._product()]
        while self._ahead.kind in ("+", "-"):
            summands.append(self._product())
        return self._arithmetic.sum(summands)

    def _product(self) -> Polynomial:
        value = self._power()
        divided = False
        while True:
            token = self._ahead
            if token.kind in _FACTORS:
                self._check_juxtaposition(divided)
            elif not self._accept("*", "/"):
                return value
            divided = token.kind == "/"
            operation = self._arithmetic.quotient if divided else self._arithmetic.product
            value = self._apply(token, operation, value, self._power())

    def _check_juxtaposition(self, divided: bool) -> None:
        """Refuse a product without a sign wherever a reader might take it for something else."""
        before, token, text = self._tokens[self._next - 1], self._ahead, self._source.text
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
            raise self._error(problem)

    def _is_numeric_fraction(self) -> bool:
        parts = self._tokens[self._next + 1 : self._next + 3]
        numeric = all(part.kind == "value" and not part.value.names() for part in parts)
        return self._ahead.kind == r"\frac" and numeric

    def _follows_plain_fraction(self, spaced: bool) -> bool:
        """``1/2x`` can only be x/2, as Singular prints it; but ``1/2a`` may be 1/(2a) for a constant a."""
        kinds = [token.kind for token in self._tokens[max(0, self._next - 4) : self._next]]
        if kinds[-3:] != ["number", "/", "number"] or kinds[:-3] in (["^"], ["/"]):
            return False
        factor = self._ahead.value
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
            if self._ahead.kind == "^":
                raise self._error("a power of a power is ambiguous; use brackets")
        return -value if negative else value

    def _exponent(self) -> fmpq:
        minus = self._accept("-", "+")
        token = self._accept("number", "value")
        if token is None:
            raise self._error(SYMBOLIC_EXPONENT)
        exponent = token.value if token.kind == "number" else token.value.constant_term
        if not isinstance(exponent, fmpq):  # a RootOf
            raise self._source.error("an exponent must be an integer or a fraction", token.start)
        return -exponent if minus and minus.kind == "-" else exponent

    def _atom(self) -> Polynomial:
        token = self._ahead
        if token.kind == "list":
            raise self._error("a list cannot be part of a formula; group with round brackets")
        if not self._accept(*_FACTORS):
            place = "here" if token.kind == "end" else f"before {token.kind}"
            raise self._error(f"a number, a name or a bracket is missing {place}")
        if token.kind == r"\frac":
            top, bottom = self._argument(r"\frac"), self._argument(r"\frac")
            return self._apply(token, self._arithmetic.quotient, top, bottom)
        if token.kind == "radical":
            return self._apply(token, self._arithmetic.radical, self._radicand(), int(token.value))
        if token.kind == "function":
            return self._call(token)
        if token.kind in ("number", "fraction"):
            return self._apply(token, self._arithmetic.ring.scalar, token.value)
        value: Polynomial = token.value
        return value

    def _call(self, function: Token) -> Polynomial:
        if function.value == "cbrt":
            return self._apply(function, self._arithmetic.radical, self._argument("cbrt"), 3)
        caret = self._accept("^")
        if caret and ((exponent := self._exponent()).q != 1 or exponent < 1):
            raise self._source.error("this may be a power or an inverse; put the exponent last", caret.start)
        value = self._apply(
            function, self._arithmetic.function, function.value, self._argument(function.value)
        )
        return self._apply(caret, self._arithmetic.power, value, exponent) if caret else value

    def _radicand(self) -> Polynomial:
        """The sign covers one number or bracket, or a name that ends the product."""
        kinds = [token.kind for token in self._tokens[self._next : self._next + 2]]
        if kinds[0] not in ("number", "fraction", "value", "name") or (
            kinds[0] == "name" and kinds[1] in _FACTORS
        ):
            raise self._error("it is unclear how far the root sign reaches; use brackets")
        return self._atom()

    def _argument(self, command: str) -> Polynomial:
        if (token := self._accept("value")) is None:
            raise self._error(f"{command} needs its argument in brackets")
        value: Polynomial = token.value
        return value
