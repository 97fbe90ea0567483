"""The real points of plane curves, for drawing.

A contour plot would lose squared factors and the tips of cusps, of which bifurcation sets are full. So an exact
curve is cut with the lines of a grid, and FLINT isolates the real roots on each line. The zeros of a truncated series
are not those of the series: for it, the half-branches are drawn that its known terms determine.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

from bridge.algebra import guarded
from bridge.algebra.factoring import without_repeats
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.real.branches import HalfBranch
from bridge.algebra.real.numbers import enclosure, exact, round_numbers, rounded
from bridge.algebra.real.roots import Slices
from bridge.errors import InputError
from bridge.families.bifurcation_sets.discriminant import Discriminant
from bridge.families.bifurcation_sets.plane import Plane, real_branches
from bridge.families.normalization import Normalization
from bridge.runtime import time_limit

Point: TypeAlias = tuple[float, float]
Range: TypeAlias = tuple[Fraction, Fraction]

_GRID_STEPS = 400


class Stroke(NamedTuple):
    """What is drawn alike, under one name. Of a stroke that is not certain, it is unknown whether it is real."""

    name: str
    segments: list[tuple[Point, Point]]
    is_certain: bool = True


@dataclass(frozen=True)
class Drawing:
    """The segments and the window are measured from the point ``origin``."""

    names: tuple[str, ...]
    window: tuple[Range, Range]
    strokes: list[Stroke]
    through_origin: bool
    caption: str
    origin: Point = (0, 0)


def ranges(window: Any, origin: Point = (0, 0)) -> tuple[Range, Range]:
    """From a radius, or from two ranges, which are moved so that they are measured from the origin."""
    try:
        if isinstance(window, Real):
            window, origin = [(-window, window)] * 2, (0, 0)
        first, second = (
            (Fraction(str(low)) - Fraction(own), Fraction(str(high)) - Fraction(own))
            for (low, high), own in zip(window, origin, strict=True)
        )
        if first[0] < first[1] and second[0] < second[1]:
            return first, second
    except (TypeError, ValueError):
        pass
    raise InputError(
        f"window must be a positive radius or two ranges such as ((-1, 1), (0, 2)), not {window!r}"
    )


def _segments(slices: Slices, along: Range, across: Range) -> list[tuple[Point, Point]]:
    """The parts of the curve that are not steep, as short segments from a place and a height to the next."""
    reach = 2 * float(across[1] - across[0]) / _GRID_STEPS
    segments: list[tuple[Point, Point]] = []
    previous: list[Point] = []
    for step in range(_GRID_STEPS + 1):
        place = along[0] + (along[1] - along[0]) * step / _GRID_STEPS
        heights = map(float, slices.heights(exact(place)))
        points = [(float(place), own) for own in heights if across[0] - reach <= own <= across[1] + reach]
        for point in points:
            nearest = min(previous, key=lambda other: abs(other[1] - point[1]), default=point)
            segments.append((nearest if abs(nearest[1] - point[1]) <= reach else point, point))
        previous = points
    return segments


def zeros(polynomial: Polynomial, window: tuple[Range, Range]) -> list[tuple[Point, Point]]:
    """Of an exact polynomial in two variables."""
    # Rounding would split a repeated factor.
    f = rounded(without_repeats(polynomial)) if polynomial.ring.domain.algebraic else polynomial
    segments, mirrored = guarded.run(
        10**4 * polynomial.degree() ** 3,
        "tracing the curve",
        lambda: (_segments(Slices(f, 1), *window), _segments(Slices(f, 0), *window[::-1])),
    )
    return segments + [((start[1], start[0]), (end[1], end[0])) for start, end in mirrored]


def _tolerance(window: tuple[Range, Range]) -> float:
    return float(min(high - low for low, high in window)) / 400


def branch_strokes(branches: Iterable[HalfBranch], window: tuple[Range, Range]) -> list[Stroke]:
    """Each series is followed to the edge of the window, or until its last terms would show."""
    strokes: dict[tuple[str, bool], Stroke] = {}
    for branch in branches:
        edge = float(window[branch.side % 2][branch.side < 2]) * (1 if branch.side < 2 else -1)
        end = min(max(edge, 0), branch.reach(_tolerance(window)))
        points = [branch.at(enclosure(Fraction(end) * k / _GRID_STEPS)) for k in range(1, _GRID_STEPS + 1)]
        path = [(0.0, 0.0), *((float(s), float(t)) for s, t in points if end)]
        key = " and ".join(branch.names), branch.is_real
        strokes.setdefault(key, Stroke(key[0], [], key[1])).segments.extend(pairwise(path))
    return list(strokes.values())


def _fitting_radius(branches: Sequence[HalfBranch]) -> Fraction:
    """The first of 1, 0.5, 0.2, 0.1, … up to which all the series can be followed."""
    fitting = (r for r in round_numbers(99) if all(own.reach(float(r) / 200) >= r for own in branches))
    return next(fitting, Fraction(1))


def value_notes(values: Mapping[str, object]) -> list[str]:
    if not isinstance(values, Mapping):
        raise InputError('give the values by name, as in values={"a": 2}')
    return [f"{name} = {value}" for name, value in values.items()]


def trace(source: object, window: object, values: Mapping[str, object], caustic: bool = False) -> Drawing:
    """``source`` is one set, or a list of them."""
    notes = value_notes(values)
    with time_limit():
        if isinstance(source, Normalization):
            source = source.caustic() if caustic else source.bifurcation_set()
        elif caustic:
            raise InputError("caustic=True needs a normalization; an equation is drawn as it is")
        sets: list[Any] = list(source) if isinstance(source, list | tuple) else [source]
        for own in sets or [None]:
            if not isinstance(own, Polynomial | Discriminant):
                raise InputError(f"expected a normalization or a Polynomial, not a {type(own).__name__}")
        planes = [Plane(own, values) for own in sets]
        if len({plane.ring.variables for plane in planes}) > 1:
            raise InputError("the sets of one figure must have the same parameters")
        found = [real_branches(plane) for plane in planes]
        local = [branch for _, branches in found for branch in branches or ()]
        box = ranges(_fitting_radius(local) if window is None else window, planes[0].origin)
        strokes = []
        for plane, (curve, branches) in zip(planes, found, strict=True):
            if branches is None:
                strokes.append(Stroke(curve.name, zeros(curve.polynomial, box)))
            else:
                strokes += branch_strokes(branches, box)
            notes += plane.remarks(branches)
    title = ", ".join(filter(None, dict.fromkeys(curve.name for curve, _ in found)))
    through_origin = any(not curve.polynomial.constant_term for curve, _ in found)
    caption = "; ".join(filter(None, dict.fromkeys([title, *notes])))
    return Drawing(planes[0].ring.variables, box, strokes, through_origin, caption, planes[0].origin)
