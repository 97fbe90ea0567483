"""The exact values of elementary functions at a base point.

An algebraic value enlarges the field. Any other gets a name, and is a further constant. One transcendental number
satisfies no equation over the algebraic numbers, so it is as good as a generic constant; of two that is not known.
π, exp(q), log(p) and an angle with an algebraic sine are transcendental by the theorem of Lindemann.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from math import prod
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from bridge.algebra.factoring import factors
from bridge.algebra.fields.domain import QQ, Domain
from bridge.algebra.fields.roots import algebraic, cosine, field_of, nth_root
from bridge.algebra.flat import flat_terms
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import excerpt
from bridge.errors import InputError, OutsideFieldError, UnsupportedError
from bridge.notation.limits import Arithmetic, is_number

if TYPE_CHECKING:
    from bridge.algebra.ring import PolynomialRing

# The angles in (0, π/2], as multiples of π, whose sine has a rational square.
_ANGLES = {fmpq(1, 4): fmpq(1, 6), fmpq(1, 2): fmpq(1, 4), fmpq(3, 4): fmpq(1, 3), fmpq(1): fmpq(1, 2)}
_LARGEST_TO_FACTOR = 2**100
_LARGEST_MULTIPLE = 1000


class Widened(Exception):
    """The ring of the ``Constants`` has grown, so that the work must start again in it."""


class Named(NamedTuple):
    """The number function(argument), or π."""

    function: str
    argument: Polynomial | None = None

    def __str__(self) -> str:
        return self.function if self.argument is None else f"{self.function}({self.argument})"


class Constants:
    """Functions of the constant elements of ``ring``. ``named`` holds the numbers that have become constants."""

    def __init__(
        self,
        ring: PolynomialRing,
        positive: Collection[str] = (),
        pi: str | None = None,
        assumed_sign: Callable[[Polynomial], int] | None = None,
    ) -> None:
        self.ring, self._positive, self._assumed_sign = ring, positive, assumed_sign
        self.named = {pi: Named("pi")} if pi else {}
        self._exp_step = fmpq(0)

    def _widen(self, domain: Domain) -> Widened:
        self.ring = self.ring.derive(domain=domain)
        return Widened()

    def _name(self, function: str, argument: Polynomial | None = None) -> Polynomial:
        for name, own in self.named.items():
            if own.function == function and (argument is None or self.ring(own.argument) == argument):
                return self.ring.symbol(name)
        name = re.sub(r"[\W_]+", "_", str(Named(function, argument)).replace("-", " minus ")).strip("_")[:40]
        while name in self.ring.names:
            name += "_"
        self.named[name] = Named(function, argument)
        raise self._widen(self.ring.domain.with_constants((*self.ring.constants, name)))

    def require_independent(self, names: Collection[str]) -> None:
        """Refuse named numbers that may not be taken as generic constants."""
        used = [self.named[name] for name in self.named if name in names]
        if len(used) > 1 or any(own.argument and not is_number(own.argument) for own in used):
            raise UnsupportedError(
                f"the Taylor coefficients hold {' and '.join(map(str, used))}, and only one number that is known to "
                "be transcendental can be a coefficient; names in constants= give the answer for generic values"
            )

    def _is_positive(self, name: str) -> bool:
        return name in self._positive or (name in self.named and self.named[name].function in ("pi", "exp"))

    def sign(self, value: Polynomial) -> int:
        """0 where it vanishes, is not real or is not evident."""
        if is_number(value):
            number = algebraic(value.constant_term)
            return number.sign() if number.is_real else 0
        if not all(map(self._is_positive, value.names())):
            return self._assumed_sign(value) if self._assumed_sign else 0
        parts = ({c > 0 for _, c in flat_terms(part)} for part in (value.numerator, value.denominator))
        return prod((True in signs) - (False in signs) for signs in parts)

    def power(self, value: Polynomial, exponent: fmpq) -> Polynomial:
        """The principal value."""
        index, power = int(exponent.q), Arithmetic(self.ring).power
        if index == 1 or not value:
            return power(value, fmpq(exponent.p))
        # The factors with constants must have roots of their own, of a known sign.
        root = self.ring.one
        for part, direction in (value.numerator, 1), (value.denominator, -1):
            for factor, count in factors(part) if not is_number(part) else ():
                if not is_number(factor):
                    sign = self.sign(factor)
                    if count % index or not sign:
                        raise self._no_root(value, index, factor, count % index == 0)
                    root *= (factor * sign) ** (direction * count // index)
        return power(
            root * self._number(nth_root((value / root**index).constant_term, index)), fmpq(exponent.p)
        )

    def _no_root(self, value: Polynomial, index: int, factor: Polynomial, has_root: bool) -> InputError:
        advice = (
            f"the sign of {excerpt(factor)} is not known; list constants in positive=, so that it is evident"
            if has_root
            else f"write {excerpt(factor)} as a power r^{index} of a constant r that is listed in positive="
        )
        return InputError(f"({excerpt(value)})^(1/{index}) is not in {self.ring.domain}: {advice}")

    def _number(self, number: object) -> Polynomial:
        with suppress(OutsideFieldError):
            return self.ring.scalar(number)
        raise self._widen(field_of(number, over=self.ring.domain))

    def _combination(self, value: Polynomial, function: str, *kinds: str) -> tuple[fmpq, dict[str, fmpq]]:
        """The value as a rational number plus rational multiples of named numbers of these kinds."""
        multiples, zeros = {}, dict.fromkeys(self.named, 0)
        if value.denominator == 1:
            for name, own in self.named.items():
                slope = value.substitute(zeros | {name: 1}) - value.substitute(zeros)
                if own.function in kinds and slope and not slope.names():
                    multiples[name] = _rational(slope)
        rest = value - sum(self.ring.symbol(name) * multiple for name, multiple in multiples.items())
        if rest.names():
            raise _no_value(function, value)
        return _rational(rest), multiples

    def cos_and_sin(self, angle: Polynomial) -> tuple[Polynomial, Polynomial]:
        rest, multiples = self._combination(angle, "sin", "pi", "asin", "atan")
        if rest:
            raise _no_value("sin", angle)
        cos, sin = self.ring.one, self.ring.zero
        for name, multiple in multiples.items():
            function, argument = self.named[name]
            if function == "pi":
                turns = [(self._number(cosine(multiple)), self._number(cosine(multiple - fmpq(1, 2))))]
            elif multiple.q == 1 and abs(multiple) <= _LARGEST_MULTIPLE:
                v = self.ring(argument) * (1 if multiple > 0 else -1)
                c = (
                    self.power(1 - v**2, fmpq(1, 2))
                    if function == "asin"
                    else self.power(1 + v**2, fmpq(-1, 2))
                )
                turns = [(c, v if function == "asin" else v * c)] * abs(int(multiple.p))
            else:
                raise _no_value("sin", angle)
            for c, s in turns:
                cos, sin = cos * c - sin * s, sin * c + cos * s
        return cos, sin

    def angle(self, function: str, value: Polynomial) -> Polynomial:
        """asin or atan."""
        if not value:
            return value
        square = value**2 if function == "asin" else value**2 / (1 + value**2)
        if not square.names() and _rational(square) in _ANGLES:
            return self.pi() * _ANGLES[_rational(square)] * self.sign(value)
        return -self._name(function, -value) if self.sign(value) < 0 else self._name(function, value)

    def pi(self) -> Polynomial:
        return self._name("pi")

    def exp(self, value: Polynomial) -> Polynomial:
        rest, multiples = self._combination(value, "exp", "log")
        result = prod(
            (self.power(self.ring(self.named[name].argument), own) for name, own in multiples.items()),
            start=self.ring.one,
        )
        if not rest:
            return result
        if (step := abs(self._exp_step.gcd(rest))) != self._exp_step:
            self._exp_step = step  # all values are powers of one number
            raise Widened
        return result * self.power(self._name("exp", self.ring.scalar(step)), rest / step)

    def log(self, value: Polynomial) -> Polynomial:
        result = self.ring.zero
        for name, (function, argument) in self.named.items():
            if function == "exp" and name in value.names():
                place = self.ring.names.index(name)
                top, bottom = (
                    min(int(key[place]) for key, _ in flat_terms(own))
                    for own in (value.numerator, value.denominator)
                )
                result += self.ring(argument) * (top - bottom)
                value /= self.ring.symbol(name) ** (top - bottom)
        if value.names() or _rational(value).height_bits() > _LARGEST_TO_FACTOR.bit_length():
            return result + self._name("log", value)
        number = _rational(value)
        for part, direction in (number.p, 1), (number.q, -1):
            for prime, count in part.factor():
                result += self._name("log", self.ring.scalar(prime)) * (direction * count)
        return result


def _rational(value: Polynomial) -> fmpq:
    number: fmpq = QQ.convert(value.constant_term)
    return number


def _no_value(function: str, value: Polynomial) -> InputError:
    allowed = (
        "a rational number, or the logarithm of one"
        if function == "exp"
        else "a rational multiple of pi, or an angle such as acos(1/3)"
    )
    return InputError(
        f"the Taylor coefficients hold {function}({excerpt(value)}), which has no exact form here; "
        f"at the base point the argument must be {allowed}"
    )
