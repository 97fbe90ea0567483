"""The real roots of a polynomial in one variable, as balls. For exact numbers, see ``fields.roots.all_roots``.

FLINT isolates those of a rational polynomial with proof. It cannot where the coefficients are balls and roots may be
repeated. There a ball that holds 0 is taken as 0, and nothing that is called proved may rest on the result.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import flint
from flint import fmpq, fmpq_poly

from bridge.algebra.fields.univariate import on_line
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.real.numbers import Ball, ascending, sign
from bridge.runtime import checkpoint

_arb: Any = flint.arb
_arb_poly: Any = flint.arb_poly


def real_roots(polynomial: Any) -> list[Ball]:
    """The distinct ones of FLINT's rational polynomial, ascending. The zero polynomial is given none."""
    checkpoint()
    return real_among(polynomial.complex_roots()) if polynomial else []


def real_among(roots: Sequence[tuple[Ball, int]]) -> list[Ball]:
    """Of FLINT's ``complex_roots``, ascending."""
    return ascending(root.real for root, _ in roots if root.imag == 0)


class Slices:
    """A curve over QQ, cut with parallel lines: f = 0 in its first two variables, with ``values`` for the others.

    The variable ``across`` is the height, and the other of the two the place.
    """

    def __init__(self, f: Polynomial, across: int, values: Sequence[fmpq] = ()) -> None:
        self._raw, self._across, self._along = (
            f._numerator.subs(dict(enumerate(values, 2))),
            across,
            1 - across,
        )
        self._powers = [fmpq_poly() for _ in range(self._raw.degrees()[across] + 1)]
        for key, c in self._raw.terms():
            self._powers[key[across]][key[self._along]] = c

    def heights(self, place: fmpq) -> list[Ball]:
        """Of the real points at this place, ascending."""
        return real_roots(fmpq_poly([own(place) for own in self._powers]))

    def at_height(self, height: fmpq) -> fmpq_poly:
        return sum((own * height**i for i, own in enumerate(self._powers)), fmpq_poly())

    def discriminant(self) -> fmpq_poly:
        """It vanishes at the places where two heights meet."""
        if len(self._powers) < 3:
            return fmpq_poly([1])
        return on_line(self._raw.discriminant(self._across), self._along)


def dense(coefficients: Sequence[Ball]) -> Any:
    """FLINT's polynomial of balls, from the constant term on."""
    return _arb_poly([own if sign(own) else 0 for own in coefficients])


def approximate_roots(polynomial: Any) -> list[tuple[Ball, int]]:
    """Of a ``dense`` one, ascending and with multiplicities. Between two roots of the derivative lies at most one."""
    coefficients = polynomial.coeffs()
    if len(coefficients) < 2:
        return []
    if zeros := next(i for i, own in enumerate(coefficients) if sign(own)):
        rest = approximate_roots(dense(coefficients[zeros:]))
        return sorted([*rest, (_arb(0), zeros)], key=lambda root: root[0].mid())
    derivative = polynomial.derivative()
    reach = sum((abs(own / coefficients[-1]) for own in coefficients), _arb(1)).mid()
    marks = [(-reach, 0), *approximate_roots(derivative), (reach, 0)]
    signs = [sign(polynomial(place)) for place, _ in marks]
    roots = []
    for ((low, times), before), ((high, _), after) in pairwise(zip(marks, signs, strict=True)):
        if not before:
            roots.append((low, times + 1))
        elif before == -after:
            roots.append((_simple_root(polynomial * after, low.mid(), high.mid()), 1))
    return roots


def _simple_root(rising: Any, low: Ball, high: Ball) -> Ball:
    """Newton's method, kept between the two ends by bisection."""
    slope, place = rising.derivative(), ((low + high) / 2).mid()
    while side := sign(value := rising(place)):
        checkpoint()
        low, high = (low, place) if side > 0 else (place, high)
        following = (place - value / slope(place)).mid()
        if following != place and not low < following < high:
            following = ((low + high) / 2).mid()
        if not low < following < high:
            break
        place = following
    return _arb(place, (4 * value / slope(place)).abs_upper())
