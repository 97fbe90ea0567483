"""The real half-branches of plane curves at the origin, as far as their known terms determine them.

This is Newton and Puiseux's method, on each of the four half-axes. The monomials that stand for the unknown terms are
substituted along with the polynomial. An edge of Newton's polygon that lies strictly below them all is an edge of
the true series, with the same roots. Where the next edge is not, the m roots that are left stay together in a horn
around the expansion so far. If m is odd, one of them at least is real; if it is even, that is not known.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import inf
from typing import NamedTuple, TypeAlias

from bridge.algebra.factoring import factors
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.real.numbers import Ball, ascending, centre, enclosure, precisely, sign
from bridge.algebra.real.roots import approximate_roots, dense
from bridge.errors import InputError, Undecided
from bridge.runtime import checkpoint
from bridge.runtime.storage import Stored

Terms: TypeAlias = tuple[tuple[Fraction, Fraction], ...]
_Place: TypeAlias = tuple[Fraction, int]

_MOST_TERMS = 10


class PlaneCurve(NamedTuple):
    """The zeros of ``polynomial`` plus unknown multiples of the monomials ``error``, in two variables."""

    name: str
    polynomial: Polynomial
    error: tuple[Exponents, ...] = ()

    @staticmethod
    def below(
        name: str, polynomial: Polynomial, bound: int | None, weights: Sequence[int] = (1, 1)
    ) -> PlaneCurve:
        """The curve of a series that is known below a weighted degree, or of an exact polynomial."""
        if bound is None:
            return PlaneCurve(name, polynomial)
        steps = range(-(-bound // weights[0]) + 1)
        error = tuple((i, max(0, -((i * weights[0] - bound) // weights[1]))) for i in steps)
        return PlaneCurve(name, polynomial, error)


@dataclass(frozen=True)
class HalfBranch(Stored):
    """y = Σ c·x^q + O(x^``error``) for x > 0, where ``terms`` are the pairs (q, c).

    x runs along the half-axis ``side``, counted anticlockwise from the first, and y along the next. ``curves`` are the
    names of those that lie here, with their multiplicities. All others differ in the power ``apart`` or before.
    ``is_real`` is false where the unknown terms decide whether there are real points.
    """

    curves: tuple[tuple[str, int], ...]
    side: int
    terms: Terms
    error: Fraction | float
    apart: Fraction
    is_real: bool

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(name for name, _ in self.curves)

    @property
    def may_split(self) -> bool:
        """Whether further terms might part it into several."""
        return self.error < inf and sum(times for _, times in self.curves) > 1

    def at(self, x: Ball, offset: Ball = 0) -> tuple[Ball, Ball]:
        y = sum((enclosure(c) * x ** enclosure(q) for q, c in self.terms), x * 0 + offset)
        return ((x, y), (-y, x), (-x, -y), (y, -x))[self.side]

    def reach(self, tolerance: float) -> float:
        """The x up to which the last terms of a series that goes on stay below the tolerance."""
        if len(self.terms) < 2 or self.error > self.terms[-1][0] + 2:
            return inf
        last = self.terms[max(1, len(self.terms) * 2 // 3) :]
        return min(float(enclosure(Fraction(tolerance) / abs(c)) ** enclosure(1 / q)) for q, c in last)


@dataclass(frozen=True)
class _Piece:
    """A factor of some curves, in x and the rest y of the expansion so far. Powers of x are fractions."""

    curves: tuple[tuple[str, int], ...]
    terms: dict[_Place, Ball]
    error: tuple[_Place, ...]

    @property
    def multiplicity(self) -> int:
        """The number of roots y that tend to 0."""
        return min(j for i, j in self.terms if not i)

    def slope(self, places: Sequence[_Place]) -> Fraction | float:
        roots = self.multiplicity
        return min((i / (roots - j) for i, j in places if j < roots), default=inf)

    def stretched(self, q: Fraction) -> _Piece:
        """With x^q·y for y, less the common power of x."""
        lowest = min(i + q * j for i, j in self.terms)
        error = tuple((i + q * j - lowest, j) for i, j in self.error)
        top = min((i for i, j in error if not j), default=inf)
        terms = {(i + q * j - lowest, j): c for (i, j), c in self.terms.items() if i + q * j - lowest < top}
        return _Piece(self.curves, terms, error)

    def rows(self) -> dict[Fraction, list[Ball]]:
        """The polynomial in y at each power of x."""
        rows: dict[Fraction, list[Ball]] = {}
        for (i, j), c in self.terms.items():
            row = rows.setdefault(i, [])
            row += [0] * (j + 1 - len(row))
            row[j] = c
        return rows

    def shifted(self, c: Ball) -> _Piece:
        """With c + y for y."""
        if not sign(c):
            return self
        moved = ((i, dense(row)(dense([c, 1])).coeffs()) for i, row in self.rows().items())
        terms = {(i, j): own for i, row in moved for j, own in enumerate(row) if sign(own)}
        return _Piece(self.curves, terms, tuple((i, 0) for i, _ in self.error))


def half_branches(curves: Sequence[PlaneCurve]) -> tuple[HalfBranch, ...]:
    """Anticlockwise. Raises ``Undecided`` if not even the tangents of a curve are known."""
    parts: dict[tuple[Polynomial, tuple[Exponents, ...]], list[tuple[str, int]]] = {}
    for name, polynomial, error in curves:
        if not polynomial and not error:
            raise InputError(f"the polynomial of the {name} is zero, so the set is the whole plane")
        if error and (not polynomial or polynomial.order() >= min(map(sum, error))):
            raise Undecided(f"the known terms of the {name} do not determine its tangents; raise the order")
        for factor, times in [(polynomial, 1)] if error else factors(polynomial):
            if not factor.constant_term:
                parts.setdefault((factor.monic(), error), []).append((name, times))
    found: list[HalfBranch] = []
    with precisely():
        for side in range(4):
            pieces = [_seen_from(side, tuple(names), *key) for key, names in parts.items()]
            roots = [enclosure(0)] if side % 2 else _roots(pieces)
            found += _follow(pieces, roots, side, (), Fraction(1), Fraction(1))
    return tuple(found)


def _seen_from(
    side: int, curves: tuple[tuple[str, int], ...], polynomial: Polynomial, error: Sequence[Exponents]
) -> _Piece:
    def place(key: Exponents) -> _Place:
        return Fraction(key[side % 2]), key[1 - side % 2]

    terms = {
        place(key): enclosure(c) * (-1) ** (key[0] * (side in (1, 2)) + key[1] * (side in (2, 3)))
        for key, c in polynomial.to_dict().items()
    }
    return _Piece(curves, terms, tuple(map(place, error))).stretched(Fraction(1))


def _roots(pieces: Sequence[_Piece]) -> list[Ball]:
    """The distinct real roots at x = 0."""
    roots: list[Ball] = []
    for piece in pieces:
        roots += [
            c
            for c, _ in approximate_roots(dense(piece.rows()[Fraction(0)]))
            if not any(map(c.overlaps, roots))
        ]
    return ascending(roots)


def _follow(
    pieces: Sequence[_Piece], roots: Sequence[Ball], side: int, start: Terms, power: Fraction, apart: Fraction
) -> Iterator[HalfBranch]:
    """The half-branches that go on from ``start`` with one of the roots times x^power."""
    for c in roots:
        checkpoint()
        here = [own for own in (piece.shifted(c) for piece in pieces) if own.multiplicity]
        if not here:
            continue
        terms = (*start, (power, centre(c))) if sign(c) else start
        count = sum(piece.multiplicity for piece in here)
        last = power if count < sum(max(j for i, j in own.terms if not i) for own in pieces) else apart
        known = min(piece.slope(list(piece.terms)) for piece in here)
        unknown = min(piece.slope(piece.error) for piece in here)
        if known < unknown and (count > 1 or len(terms) < _MOST_TERMS):
            following = [piece.stretched(Fraction(known)) for piece in here]
            yield from _follow(following, _roots(following), side, terms, power + Fraction(known), last)
            continue
        times: dict[str, int] = {}
        for piece in here:
            for name, own in piece.curves:
                times[name] = times.get(name, 0) + own * piece.multiplicity
        # A piece that y divides, error and all, holds the expansion exactly.
        real = any(own.multiplicity % 2 or own.slope([*own.terms, *own.error]) == inf for own in here)
        yield HalfBranch(tuple(times.items()), side, terms, power + min(known, unknown), last, real)
