"""A rational point in each cell of the complement of some hypersurfaces, near the origin.

This is the open part of Collins's cylindrical decomposition. Off the discriminants, resultants and leading
coefficients, the real roots in one variable keep their number and order. Each variable stays short of the nearest root
on its axis. The two ends of that range count as hypersurfaces, which keeps the variables before it smaller still.
In one or two variables all roots in range then tend to 0, so every cell reaches the origin.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations, pairwise
from typing import Any

from flint import fmpq

from bridge.algebra import guarded
from bridge.algebra.fields.univariate import on_line
from bridge.algebra.flat import to_flint
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.real.numbers import (
    Ball,
    ascending,
    between,
    enclosure,
    ends,
    exact,
    fraction,
    precisely,
    simplest_between,
)
from bridge.algebra.real.roots import real_roots
from bridge.runtime import checkpoint

_Point = dict[int, fmpq]


def cell_points(polynomials: Sequence[Polynomial], radius: Fraction) -> list[tuple[Fraction, ...]]:
    """For nonzero polynomials over QQ, with no coordinate beyond the radius."""
    size = len(polynomials[0].ring.variables)
    with precisely(512):
        points = _points(map(to_flint, polynomials), list(range(size)), radius)
    return [tuple(fraction(own[i]) for i in range(size)) for own in points]


def _points(given: Iterable[Any], places: list[int], radius: Fraction) -> list[_Point]:
    if not places:
        return [{}]
    polynomials = list({str(f): f for raw in given for f, _ in guarded.factor(raw)}.values())
    last = min(places, key=lambda i: sorted((f.degrees()[i] for f in polynomials), reverse=True))
    others = [i for i in places if i != last]
    on_axis = _roots(polynomials, dict.fromkeys(others, fmpq(0)), last)
    nearest = min((ends(abs(root))[0] for root in on_axis if not root.is_zero()), default=2 * radius)
    end = radius if nearest > radius else simplest_between(nearest / 2, nearest * 3 / 4)
    moving = [f for f in polynomials if f.degrees()[last] > 0]
    shadows = [f.subs({last: exact(side * end)}) for f in polynomials for side in (1, -1)]
    for f, g in [*((f, f.derivative(last)) for f in moving), *combinations(moving, 2)] if others else ():
        checkpoint()
        shadows.append(f.resultant(g, last))
    found = []
    for point in _points(filter(None, shadows), others, radius):
        inside = (root for root in _roots(moving, point, last) if ends(abs(root))[0] <= end)
        walls = [enclosure(-end), *ascending(inside), enclosure(end)]
        found += [point | {last: exact(between(*pair))} for pair in pairwise(walls)]
    return found


def _roots(polynomials: Iterable[Any], point: _Point, place: int) -> list[Ball]:
    """The real roots on the line through the point."""
    return [root for f in polynomials for root in real_roots(on_line(f.subs(point), place))]
