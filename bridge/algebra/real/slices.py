"""A plane curve over QQ, cut with the lines of one direction."""

from collections.abc import Sequence

from flint import fmpq, fmpq_poly

from bridge.algebra.fields.univariate import on_line
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.real.numbers import Ball
from bridge.algebra.real.roots import real_roots


class Slices:
    """The zeros of f in its first two variables, with ``values`` for the others.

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
