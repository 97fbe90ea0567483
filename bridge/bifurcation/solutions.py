"""The solutions of g(x, λ, α) = 0 near the origin, at one α: a sweep along λ.

The functions on the solutions are a free module over the series in λ and α. The characteristic polynomial P(u, λ) of a
coordinate u on it has the values of u at the solutions as its roots, and no others. The real roots of its discriminant
are the limit points; between them the solutions keep their number and order. Where g_x has corank 2 or more, the curve
does not fit in a plane, and the double roots of the discriminant are where two branches cross in the projection.

FLINT isolates all roots with proof. Two that meet cross the fraction between them, and balls show that no others do.
For an odd problem the sweep follows u = x² ≥ 0, with the solution u = 0 below the others, and is mirrored at the end.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import groupby, pairwise
from math import cos, inf, pi, sqrt
from typing import Any, NamedTuple, TypeAlias

from flint import arb_poly, fmpq, fmpq_mat, fmpq_poly

from bridge.algebra.bases.free_quotient import FreeQuotient
from bridge.algebra.fields.domain import QQ
from bridge.algebra.linear.minors import determinant, jet_product
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.real.numbers import (
    Ball,
    between,
    centre,
    enclosure,
    exact,
    exact_value,
    precisely,
    rounded,
    simplest_between,
)
from bridge.algebra.real.roots import Slices, real_among
from bridge.algebra.vector import Vector
from bridge.bifurcation.equivalence import state_jacobian
from bridge.bifurcation.names import kernel_coordinate
from bridge.bifurcation.transition import OddJets
from bridge.errors import UnsupportedError
from bridge.families.bifurcation_sets.critical import FamilyJets

Sample: TypeAlias = tuple[Fraction, ...]
Path: TypeAlias = tuple[tuple[float, float], ...]

_STEPS = 60
_BITS = 768
# The limit points near the origin must be so much nearer than those that a truncation brings.
_GAP = 4


@dataclass
class _Arc:
    """A branch between two limit points, by their numbers; the ends of the sweep count as 0."""

    start: int
    end: int = 0
    index: int = 0
    points: list[tuple[float, float, bool | None]] = field(default_factory=list)


class Sweep(NamedTuple):
    """Two persistent diagrams are equivalent exactly if they have the same ``shape``.

    ``ends`` are the solutions at both ends of the ``span`` of λ.
    """

    shape: tuple[object, ...]
    counts: tuple[int, ...]
    folds: Path
    span: tuple[float, float]
    ends: tuple[float, ...]
    branches: tuple[tuple[bool, Path], ...]

    def mirrored(self) -> Sweep:
        """In x, if it was in x²."""

        def both(path: Path) -> list[Path]:
            return list(dict.fromkeys(tuple((a, side * sqrt(b)) for a, b in path) for side in (1, -1)))

        return self._replace(
            counts=tuple(2 * own - 1 for own in self.counts),
            folds=tuple(point for fold in self.folds for (point,) in both((fold,))),
            branches=tuple((stable, own) for stable, path in self.branches for own in both(path)),
        )

    @property
    def width(self) -> float:
        return self.span[1] - self.span[0]

    @property
    def clarity(self) -> float:
        """How far apart the limit points are in a picture."""
        return min((b[0] - a[0] for a, b in pairwise(self.folds)), default=self.width) / self.width


def drawn_variable(jets: FamilyJets) -> int | None:
    """The state variable that tells the solutions apart, if there is one."""
    position = 0 if isinstance(jets, OddJets) else kernel_coordinate(jets(0, 1))
    if position is None and not (jets.is_exact and jets.ring.domain == QQ):
        raise UnsupportedError(
            "where g_x has corank 2 or more, diagrams need a quasi-homogeneous germ over QQ, unfolded by terms "
            "of lower weight"
        )
    return position


class Solutions:
    """For a problem with so many complex limit points near the origin, up to an order in λ and α if it is not exact.

    Algebraic coefficients are rounded, which no persistent diagram notices.
    """

    def __init__(self, jets: FamilyJets, limit_points: int, order: int) -> None:
        self.jets, self._limit_points, self.order = jets, limit_points, order
        ring, rank, highest = jets.ring, jets.size - 1, None if jets.is_exact else order
        self.is_odd = isinstance(jets, OddJets)
        position = drawn_variable(jets) if limit_points else 0
        self._is_projected = position is None
        slanted = total((x * (3 * i + 1) / (8 * i + 1) for i, x in enumerate(ring.gens[:rank])), ring)
        self.coordinate = slanted if position is None else ring.gens[position]
        module = FreeQuotient(lambda own, degree: [Vector([f]) for f in jets(own, degree + own)], rank)
        matrix, *others = (
            [[entry.polynomial() for entry in row] for row in module.multiplication(x, highest)]
            for x in (self.coordinate, *ring.gens[:rank] * (rank > 1))
        )
        self._matrix, self._states = (
            [list(map(rounded, row)) for row in own] for own in (matrix, [m[0] for m in others])
        )
        plane = ring.derive([ring.variables[position or 0], *ring.variables[rank:]])
        shifted = [
            [plane.gens[0] * int(i == j) - plane(f) for j, f in enumerate(row)]
            for i, row in enumerate(matrix)
        ]
        self.curve = rounded(determinant(shifted, jet_product(inf if jets.is_exact else order + len(matrix))))
        g = [rounded(f) for f in jets(order, order + len(matrix) + 1)]
        self._jacobian = state_jacobian(g)
        self._unit_sign = 1 if g[0].coefficient((len(matrix),) + (0,) * (len(ring.variables) - 1)) > 0 else -1

    def settled(self, sample: Sample) -> Sweep | None:
        """The sweep, unless the point is on the transition set, or so far out that the last terms matter."""
        found = self.sweep(sample)
        if found is None or self.jets.is_exact:
            return found
        in_parameters = (0,) + (1,) * (len(sample) + 1)
        coarse = self.sweep(sample, self.curve.jet(self.order - 1, in_parameters))
        if coarse is None or coarse.shape != found.shape:
            return None
        moves = (abs(a[0] - b[0]) for a, b in zip(found.folds, coarse.folds, strict=True))
        if max(moves, default=0) > found.width * found.clarity / 200:
            return None
        size, pairs = max(map(abs, found.ends), default=0), zip(found.ends, coarse.ends, strict=True)
        return found if all(abs(a - b) <= size / 200 for a, b in pairs) else None

    def sweep(self, sample: Sample, curve: Polynomial | None = None, *, draw: bool = False) -> Sweep | None:
        values = list(map(exact, sample))
        slices = Slices(curve or self.curve, 0, values)
        with precisely(_BITS):
            events = self._events(slices, Fraction(1) if self.jets.is_exact else max(map(abs, sample)))
            return events and self._follow(slices, values, *events, draw)

    def _events(self, slices: Slices, scale: Fraction) -> tuple[list[Ball], Fraction, Fraction] | None:
        """The real λ near the origin at which two roots meet, and a range that shows them: ``scale``, for one."""
        discriminant: Any = slices.discriminant()
        if self.is_odd:
            discriminant *= slices.at_height(fmpq(0))
        if not discriminant:
            return None
        roots = sorted(discriminant.complex_roots(), key=lambda root: abs(root[0]).mid())
        near, far = (
            (roots, []) if self.jets.is_exact else (roots[: self._limit_points], roots[self._limit_points :])
        )
        if any(times > 1 + self._is_projected for _, times in near):
            return None
        places = [centre(root.real) for root, _ in near] or [Fraction(0)]
        room = centre(abs(far[0][0])) / _GAP if far else Fraction(1)
        if far and near and centre(abs(near[-1][0])) > room:
            return None
        distances = [centre(abs(a - b)) for a, _ in near for b, _ in near]
        spread = max(distances) if len(near) > 1 else min(room, scale)
        return real_among(near), min(places) - spread / 2, max(places) + spread / 2

    def _follow(
        self,
        slices: Slices,
        values: list[fmpq],
        events: list[Ball],
        low: Fraction,
        high: Fraction,
        draw: bool,
    ) -> Sweep | None:
        arcs: list[_Arc] = []
        current: list[_Arc] = []
        moves: list[tuple[int, int]] = []
        counts, folds = [], []
        middle: fmpq | None = None
        for event, following in pairwise([enclosure(low), *events, enclosure(high)]):
            left, right = centre(event), centre(following)
            before, middle = middle, exact(between(event, following))
            heights = self._heights(slices, middle)
            if before is None:
                arcs += (current := [_Arc(0) for _ in heights])
                counts.append(len(heights))
            else:
                change = len(heights) - len(current)
                meeting = self._meeting(slices, event, middle if change > 0 else before)
                if len(meeting) > 1 or not (meeting if change else self._is_projected or self.is_odd):
                    return None
                lower, height = meeting[0] if meeting else (0, 0.0)
                pair = slice(lower, lower + 2)
                if abs(change) == 1:  # a pitchfork, through which the solution 0 goes on
                    pair, height = slice(1, 2), 0.0
                if change:
                    folds.append((float(left), height))
                    moves.append((change, lower))
                    counts.append(len(heights))
                    if change > 0:
                        current[pair.start : pair.start] = (born := [_Arc(len(folds)) for _ in range(change)])
                        arcs += born
                    for arc in current[pair]:
                        arc.points.append((*folds[-1], None))
                        arc.end = len(folds) * (change < 0)
                    if change < 0:
                        del current[pair]
                elif meeting and self._is_projected:
                    current[pair] = current[pair][::-1]
            if self._is_projected:
                for arc, matrix in zip(current, self._linearizations(middle, heights, values), strict=True):
                    arc.index = 1 if matrix.det() > 0 else -1
            if draw:
                self._draw(current, slices, values, left, right)
        shape = sorted((a.start, a.end, a.index) for a in arcs) if self._is_projected else [counts[0], *moves]
        branches = tuple(piece for arc in arcs for piece in _pieces(arc)) if draw else ()
        ends = tuple(float(own) for end in (low, high) for own in self._heights(slices, exact(end)))
        return Sweep(tuple(shape), tuple(counts), tuple(folds), (float(low), float(high)), ends, branches)

    def _heights(self, slices: Slices, place: fmpq) -> list[Ball]:
        with precisely(64):
            real = slices.heights(place)
        return [enclosure(0), *(root for root in real if root > 0)] if self.is_odd else real

    def _meeting(self, slices: Slices, event: Ball, beside: fmpq) -> list[tuple[int, float]]:
        """The neighbouring roots that are not shown to stay apart from ``beside`` up to the event: which, and where."""
        found: list[tuple[int, float]] = []
        for bits in (60, 180, 540):
            near = event + (enclosure(beside) - event) / 2**bits
            if not (way := near - event) > 0 and not way < 0:
                break
            place = exact(simplest_between(*sorted(centre(near + way * k / 4) for k in (0, 1))))
            gaps = list(pairwise(self._heights(slices, place)))
            stretch = event.union(enclosure(place))
            lines = (slices.at_height(exact(between(*gap))) for gap in gaps)
            found = [
                (i, float((a + b) / 2))
                for i, ((a, b), line) in enumerate(zip(gaps, lines, strict=True))
                if arb_poly(line)(stretch).contains(0)
            ]
            if len(found) < 2:
                break
        return found

    def _draw(
        self, arcs: list[_Arc], slices: Slices, values: list[fmpq], left: Fraction, right: Fraction
    ) -> None:
        """The steps are shorter at the ends, where a branch turns."""
        with precisely(64):
            for step in range(_STEPS):
                share = Fraction((1 - cos(pi * (step + 0.5) / _STEPS)) / 2)
                margin = (right - left) / 10**5
                wanted = left + (right - left) * share
                place = exact(simplest_between(wanted - margin, wanted + margin))
                heights = self._heights(slices, place)
                if self._states:
                    spectra = (
                        own.charpoly().complex_roots() for own in self._linearizations(place, heights, values)
                    )
                    stable = [all(root.real > 0 for root, _ in own) for own in spectra]
                else:  # g is a unit times P, whose slopes alternate and end positive
                    stable = [self._unit_sign * (-1) ** (len(heights) - i) < 0 for i in range(len(heights))]
                for arc, height, is_stable in zip(arcs, heights, stable, strict=True):
                    arc.points.append((float(place), float(height), is_stable))

    def _linearizations(self, place: fmpq, heights: Sequence[Any], values: list[fmpq]) -> list[Any]:
        """g_x at the solutions. Each state variable is a polynomial in u there."""

        def evaluated(matrix: Sequence[Sequence[Polynomial]], *point: fmpq) -> Any:
            return fmpq_mat(
                [[exact_value(entry, [*point, place, *values]) for entry in row] for row in matrix]
            )

        times_u = evaluated(self._matrix)
        powers = fmpq_mat([(times_u**n).tolist()[0] for n in range(len(self._matrix))])
        states = [fmpq_poly(row) for row in (evaluated(self._states) * powers.inv()).tolist()]
        points = ([x(exact(centre(height))) for x in states] for height in heights)
        return [evaluated(self._jacobian, *(exact(float(x)) for x in point)) for point in points]


def _pieces(arc: _Arc) -> list[tuple[bool, Path]]:
    """The arc, cut where its stability changes. A limit point goes with its neighbour."""
    steps = [(bool(b[2] if a[2] is None else a[2]), a[:2], b[:2]) for a, b in pairwise(arc.points)]
    runs = ((stable, list(own)) for stable, own in groupby(steps, key=lambda step: step[0]))
    return [(stable, (own[0][1], *(step[2] for step in own))) for stable, own in runs]
