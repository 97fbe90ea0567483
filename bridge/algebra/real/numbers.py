"""Real numbers as FLINT's balls of many digits, and the fractions in and between them.

``sign`` takes a ball that holds 0 as 0, so a proof may rest on it only where it is not 0. ``ends`` and ``between``
are exact.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from fractions import Fraction
from math import floor, prod
from typing import Any, TypeAlias

import flint
from flint import fmpq

from bridge.algebra.fields.domain import QQ, Coefficient
from bridge.algebra.fields.roots import algebraic
from bridge.algebra.polynomial import Polynomial
from bridge.errors import InputError, Undecided

Ball: TypeAlias = Any
_BITS = 2048
_arb: Any = flint.arb


def precisely(bits: int = _BITS) -> AbstractContextManager[Any]:
    """The context in which balls are made and used."""
    return flint.ctx.workprec(bits)  # type: ignore[no-any-return,unused-ignore]


def enclosure(number: Coefficient) -> Ball:
    """Of a fraction, or of a real coefficient without constants."""
    if isinstance(number, int | fmpq | Fraction):
        return _arb(fmpq(number.numerator, number.denominator))
    if not (value := algebraic(number)).is_real:
        raise InputError(f"the coefficient {value} is not real, so there is no real picture")
    return value.ball(flint.ctx.prec).real


def plotted(coordinate: Polynomial) -> float:
    """A coordinate of a base point, for the axis of a picture. One that holds a name leaves the axis centred."""
    is_number = coordinate.is_constant() and not set(coordinate.names()) & set(coordinate.ring.constants)
    return float(enclosure(coordinate.constant_term)) if is_number else 0.0


def exact(number: Fraction | float) -> fmpq:
    return fmpq(*number.as_integer_ratio())


def fraction(number: fmpq) -> Fraction:
    return Fraction(int(number.p), int(number.q))


def rounded(polynomial: Polynomial) -> Polynomial:
    """Over QQ, with its real algebraic coefficients rounded to 2048 bits."""
    ring, terms = polynomial.ring.derive(domain=QQ), polynomial.to_dict().items()
    with precisely():
        return ring.from_terms(
            {key: c if isinstance(c, fmpq) else exact(centre(enclosure(c))) for key, c in terms}
        )


def ascending(balls: Iterable[Ball]) -> list[Ball]:
    return sorted(balls, key=lambda ball: ball.mid())


def centre(ball: Ball) -> Fraction:
    mantissa, exponent = ball.mid().man_exp()
    return Fraction(int(mantissa)) * Fraction(2) ** int(exponent)


def ends(ball: Ball) -> tuple[Fraction, Fraction]:
    middle, radius = centre(ball), centre(ball.rad())
    return middle - radius, middle + radius


def between(lower: Ball, upper: Ball) -> Fraction:
    """A short fraction in the middle third of the gap between two balls."""
    (_, low), (high, _) = ends(lower), ends(upper)
    if low >= high:
        raise Undecided("two real roots lie too close to each other to be told apart")
    return simplest_between((2 * low + high) / 3, (low + 2 * high) / 3)


def sign(ball: Ball) -> int:
    return int(ball > 0) - int(ball < 0)


def value_at(polynomial: Polynomial, point: Sequence[Ball]) -> Ball:
    terms = polynomial.to_dict().items()
    return sum((prod(map(pow, point, key), start=enclosure(c)) for key, c in terms), _arb(0))


def exact_value(polynomial: Polynomial, point: Sequence[fmpq]) -> fmpq:
    """Of a polynomial over QQ."""
    return polynomial._numerator(*point)  # type: ignore[no-any-return]


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction of least height in a closed interval, by continued fractions."""
    if low <= 0 <= high:
        return Fraction(0)
    if high < 0:
        return -simplest_between(-high, -low)
    wholes = []
    while (whole := floor(low)) != low and whole + 1 > high:
        wholes.append(whole)
        low, high = 1 / (high - whole), 1 / (low - whole)
    found = Fraction(whole + (whole != low))
    for whole in reversed(wholes):
        found = whole + 1 / found
    return found


def to_digits(number: Fraction, digits: int) -> Fraction:
    """The simplest fraction that is right to so many significant digits."""
    margin = abs(number) / 10**digits
    return simplest_between(number - margin, number + margin)


def round_numbers(digits: int) -> list[Fraction]:
    """1, 0.5, 0.2, 0.1, 0.05, …, with at most so many decimals."""
    return [Fraction(1), *(Fraction(digit, 10**k) for k in range(1, digits + 1) for digit in (5, 2, 1))]
