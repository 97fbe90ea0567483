"""The regions into which curves cut a small neighbourhood of the origin of the plane, with a rational point in each.

The points lie on a rectangle, midway between the half-branches. It shrinks until these leave it in their true order,
and every polynomial has the signs there that it has on a far smaller one. This serves series too, and proves
nothing; for exact curves, ``cells`` is the proof that no region is missed.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import floor, log10
from typing import NamedTuple, TypeAlias

from bridge.algebra.real.branches import HalfBranch, PlaneCurve
from bridge.algebra.real.numbers import (
    centre,
    enclosure,
    precisely,
    sign,
    simplest_between,
    value_at,
)
from bridge.errors import Undecided
from bridge.runtime import checkpoint

Pair: TypeAlias = tuple[Fraction, Fraction]

_CORNERS = ((1, -1), (1, 1), (-1, 1), (-1, -1), (1, -1))
_MOST_HALVINGS = 100


class Regions(NamedTuple):
    """``points[i]`` lies between half-branch i and the next, on the rectangle with the half-sides ``size``."""

    points: tuple[Pair, ...]
    size: Pair


def regions(
    curves: Sequence[PlaneCurve], branches: Sequence[HalfBranch], radius: Fraction = Fraction(1)
) -> Regions:
    """Between the ``half_branches`` of the curves, within the radius. Without any, there is one region."""

    def signs(found: Regions | None) -> list[int] | None:
        points = [list(map(enclosure, point)) for point in found.points] if found else []
        return found and [sign(value_at(curve.polynomial, point)) for curve in curves for point in points]

    with precisely():
        wanted = signs(_on_rectangle(branches, radius / 2**_MOST_HALVINGS))
        for _ in range(_MOST_HALVINGS):
            if (found := _on_rectangle(branches, radius)) and signs(found) == wanted:
                return found
            radius /= 2
    raise Undecided("the branches of these curves part too close to the origin to be told apart")


def _on_rectangle(branches: Sequence[HalfBranch], radius: Fraction) -> Regions | None:
    size = fitting_size(branches, radius)
    if any(branch.reach(float(min(size)) / 20) < _exit(branch, size) for branch in branches):
        return None
    places = [_place(branch, size) for branch in branches] or [Fraction(0)]
    gaps = [
        (after - place) % 4 or Fraction(4)
        for place, after in zip(places, places[1:] + places[:1], strict=True)
    ]
    if sum(gaps) != 4:
        return None
    points = []
    for place, gap in zip(places, gaps, strict=True):
        edge, part = divmod(simplest_between(2 * place + gap * 3 / 4, 2 * place + gap * 5 / 4) / 2 % 4, 1)
        s, t = (
            own * (a + (b - a) * part) for own, a, b in zip(size, *_CORNERS[edge : edge + 2], strict=True)
        )
        points.append((s, t))
    return Regions(tuple(points), size)


def fitting_size(branches: Sequence[HalfBranch], radius: Fraction) -> Pair:
    """A square, but flattened where all the half-branches off the axes keep close to one of them."""
    ends = [branch.at(enclosure(radius)) for branch in branches if branch.terms]
    spreads = (max((abs(centre(end[i])) for end in ends), default=radius) * 3 / 2 for i in (0, 1))
    first, second = (min(radius, _rounded_up(spread or radius)) for spread in spreads)
    return first, second


def _rounded_up(number: Fraction) -> Fraction:
    unit = Fraction(10) ** floor(log10(number.numerator) - log10(number.denominator))
    return next(unit * digit for digit in (1, 2, 5, 10, 20) if unit * digit >= number)


def _exit(branch: HalfBranch, size: Pair) -> Fraction:
    """The x at which the half-branch leaves the rectangle."""
    along, across = size[branch.side % 2], size[1 - branch.side % 2]

    def is_inside(x: Fraction) -> bool:
        return abs(centre(branch.at(enclosure(x))[1 - branch.side % 2])) <= across

    if is_inside(along):
        return along
    low, high = along / 2, along
    while not is_inside(low):
        low, high = low / 2, low
    # Half-branches that are tangent to each other need more digits on a smaller rectangle.
    for _ in range(20 + int(branch.apart * along.denominator.bit_length())):
        checkpoint()
        middle = (low + high) / 2
        low, high = (middle, high) if is_inside(middle) else (low, middle)
    return high


def _place(branch: HalfBranch, size: Pair) -> Fraction:
    """Where it leaves, measured along the four edges from the first corner."""
    s, t = (
        centre(own) / half for own, half in zip(branch.at(enclosure(_exit(branch, size))), size, strict=True)
    )
    edge, part = (0 if s > 0 else 2, t / s) if abs(s) >= abs(t) else (1 if t > 0 else 3, -s / t)
    return edge + (1 + part) / 2
