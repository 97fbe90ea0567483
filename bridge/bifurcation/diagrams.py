"""The persistent bifurcation diagrams of an unfolding: one for each shape that occurs near the origin.

The shape is constant on each component of the complement of the transition set (Golubitsky and Schaeffer), so one point
of each is swept. A piece of the set with the same shape on both sides is no wall. A versal unfolding has the shapes of
its normal form's; with three or more parameters, the points of that are carried back by the normalization.
For an exact problem over QQ, a cylindrical decomposition proves that these are all the components, and no others.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import groupby, takewhile
from math import gcd
from operator import mul
from typing import Any

from bridge import upward
from bridge.algebra.displayable import Displayable, Listed, Rows
from bridge.algebra.factoring import factors
from bridge.algebra.fields.domain import QQ
from bridge.algebra.linear.matrices import inverse, row_space
from bridge.algebra.linear.minors import linear_part
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.real.branches import HalfBranch, PlaneCurve, half_branches
from bridge.algebra.real.cells import cell_points
from bridge.algebra.real.numbers import (
    exact,
    exact_value,
    fraction,
    round_numbers,
    to_digits,
)
from bridge.algebra.real.regions import regions
from bridge.algebra.validity import Validity
from bridge.algebra.vector import Vector
from bridge.bifurcation.equivalence import DistinguishedParameter, bifurcation_action
from bridge.bifurcation.names import principal_part
from bridge.bifurcation.solutions import Path, Sample, Solutions, Sweep, drawn_variable
from bridge.bifurcation.transition import NAMES, LimitPoints
from bridge.errors import InputError, Undecided
from bridge.families.bifurcation_sets.critical import FamilyJets, Varieties
from bridge.families.family import Family
from bridge.families.normalizing import normalize
from bridge.families.transversality import NormalSpace
from bridge.germs.unfoldings import unfold
from bridge.germs.weights.finder import as_typed
from bridge.spaces.tangent.orbit import Orbit

_FIRST_ORDER = 3
_VERSAL_ORDER = 8
_MOST_HALVINGS = 40
_TINY = Fraction(1, 2**24)


@dataclass(frozen=True)
class NumericallyTested(Validity):
    """A result with steps that were only tested, which ``steps`` names."""

    steps: str = ""

    def __str__(self) -> str:
        jet = "" if self.bound is None else f"from the terms below degree {self.bound}; "
        return f"not proved: {jet}{self.steps}"


class _Drawn(Displayable):
    def figure(self) -> Any:
        """A matplotlib figure. Branches are solid where they are stable for dx/dt + g = 0, and else dashed."""
        return upward.load("display").bifurcation_figure(self)

    def _repr_png_(self) -> bytes:
        return self.figure()._repr_png_()  # type: ignore[no-any-return]


@dataclass(frozen=True, repr=False)
class PersistentDiagram(_Drawn):
    """The solutions at one ``point`` of the unfolding ``parameters``, which is measured from the base point.

    ``counts`` are their numbers along the ``span`` of λ. ``limit_points`` and the paths of the ``branches`` are pairs
    of floats, the two ``axes``. Each branch comes with whether it is stable.
    """

    parameters: tuple[str, ...]
    point: Sample
    counts: tuple[int, ...]
    limit_points: Path
    branches: tuple[tuple[bool, Path], ...]
    axes: tuple[Polynomial, Polynomial]
    span: tuple[float, float]
    validity: Validity

    @property
    def values(self) -> dict[str, Fraction]:
        return dict(zip(self.parameters, self.point, strict=True))

    def _rows(self) -> Rows:
        places = tuple(f"({a:.4g}, {b:.4g})" for a, b in self.limit_points)
        return [
            ("point", self.values),
            ("solutions", self.counts),
            ("limit points", places),
            ("axes", self.axes),
            ("validity", self.validity),
        ]


@dataclass(frozen=True, repr=False)
class PersistentDiagrams(_Drawn, Listed[PersistentDiagram]):
    """Each persistent diagram once. With two parameters, ``regions`` pairs a point of each with its diagram's index.

    The points lie on a rectangle with the half-sides ``size``, and ``walls`` part the regions.
    """

    _elements: tuple[PersistentDiagram, ...]
    validity: Validity
    regions: tuple[tuple[Sample, int], ...] = ()
    walls: tuple[HalfBranch, ...] = ()
    size: Sample = ()
    remark: str | None = None

    def _rows(self) -> Rows:
        def summary(own: PersistentDiagram) -> str:
            point = "".join(f"{name} = {value}, " for name, value in own.values.items())
            return f"{point}solutions {' | '.join(map(str, own.counts))}"

        return [
            *((f"diagram {i}", summary(own)) for i, own in enumerate(self, 1)),
            *[("remark", self.remark)] * bool(self.remark),
            ("validity", self.validity),
        ]


def persistent_diagrams(
    jets: FamilyJets, origin: tuple[float, ...], versal: int | None
) -> PersistentDiagrams:
    """``origin`` is the base point. ``versal`` is the codimension, if the normal form is to be used."""
    limit_points, count = LimitPoints(jets), len(jets.ring.variables) - jets.size
    if limit_points.count:
        drawn_variable(jets)  # refuses before any long work
    plane: dict[str, Any] = {}
    doubts = []
    if not _is_rational(jets):
        doubts.append("that the points are small enough was tested numerically")
        if count == 2:
            doubts.append("the walls were expanded numerically")
    if jets.ring.domain != QQ:
        doubts.append("the coefficients were rounded")
    if limit_points.count and drawn_variable(jets) is None:
        doubts.append("crossings and the signs of det g_x were found numerically")
    if versal is not None:
        solutions = Solutions(jets, limit_points.count, _VERSAL_ORDER)
        samples = list(_from_the_normal_form(solutions, versal))
    else:
        varieties, branches = _determined(limit_points, count)
        solutions = Solutions(jets, limit_points.count, varieties.order + limit_points.count)
        if count == 2:
            samples, plane = _in_the_plane(solutions, varieties, branches)
        else:
            samples = _in_cells(solutions, varieties)
        if count > 2 and not as_typed([f for f, _ in varieties.equations]):
            doubts.append("the region of each point is not known to reach the origin")
    bound = None if jets.is_exact else solutions.order + 1
    validity = NumericallyTested(bound, steps="; ".join(doubts)) if doubts else Validity()
    found = (_diagram(solutions, sample, origin, validity) for sample in samples)
    return PersistentDiagrams(tuple(found), validity, **plane)


def _is_rational(jets: FamilyJets) -> bool:
    """Whether the transition set and the solutions are known exactly, over QQ."""
    return jets.is_exact and jets.ring.domain == QQ


def _diagram(
    solutions: Solutions, sample: Sample, origin: Sequence[float], validity: Validity
) -> PersistentDiagram:
    ring, rank = solutions.jets.ring, solutions.jets.size - 1
    axes = ring.gens[rank], solutions.coordinate
    a, b = (sum(float(c) * origin[key.index(1)] for key, c in own.to_dict().items()) for own in axes)

    def moved(path: Path) -> Path:
        return tuple((a + x, b + y) for x, y in path)

    sweep = solutions.sweep(sample, draw=True)
    assert sweep
    sweep = sweep.mirrored() if solutions.is_odd else sweep
    branches = tuple((stable, moved(path)) for stable, path in sweep.branches)
    span, names = (a + sweep.span[0], a + sweep.span[1]), ring.variables[rank + 1 :]
    return PersistentDiagram(names, sample, sweep.counts, moved(sweep.folds), branches, axes, span, validity)


def _determined(limit_points: LimitPoints, count: int) -> tuple[Varieties, Sequence[HalfBranch]]:
    """The transition set, if possible so sharply that no region can hide between branches that look like one.

    Of several expansions with as many branches, the shortest is the cheapest to sweep.
    """
    best: tuple[Varieties, Sequence[HalfBranch]] | None = None
    for varieties in limit_points.expansions(_FIRST_ORDER):
        for name, (polynomial, bound) in zip(NAMES, varieties.equations, strict=True):
            if not polynomial:
                raise (Undecided if bound else InputError)(
                    f"the {name} variety {'seems to be' if bound else 'is'} everything, as under a symmetry; "
                    "add parameters that break it, as unfolding() does"
                )
        if count != 2:
            return varieties, ()
        branches = half_branches(
            [PlaneCurve.below(name, *own) for name, own in zip(NAMES, varieties.equations, strict=True)]
        )
        if limit_points.jets.is_exact or not any(own.may_split for own in branches):
            return varieties, branches
        if best is None or len(branches) != len(best[1]):
            best = varieties, branches
    assert best
    return best


def _settled(
    solutions: Solutions, points: Callable[[Fraction], Sequence[Sample]]
) -> tuple[Fraction, list[Sweep]]:
    """The largest radius whose points have the shapes that they have far closer to the origin."""
    for radius in round_numbers(12):
        sweeps = list(takewhile(bool, map(solutions.settled, points(radius))))
        if len(sweeps) == len(points(radius)):
            wanted = [(own := solutions.sweep(point)) and own.shape for point in points(radius * _TINY)]
            if wanted == [own and own.shape for own in sweeps]:
                return radius, list(filter(None, sweeps))
    raise _unsettled()


def _unsettled() -> Undecided:
    return Undecided("the diagrams do not settle as the unfolding parameters tend to 0")


def _in_the_plane(
    solutions: Solutions, varieties: Varieties, branches: Sequence[HalfBranch]
) -> tuple[list[Sample], dict[str, Any]]:
    parts = ([f] if bound else [own for own, _ in factors(f)] for f, bound in varieties.equations)
    curves = [PlaneCurve("", f) for own in parts for f in own]
    between = cache(lambda radius: regions(curves, branches, radius))
    try:
        radius, sweeps = _settled(solutions, lambda radius: between(radius).points)
    except Undecided:
        if not _is_rational(solutions.jets):
            raise
        return _in_cells(solutions, varieties), {}
    points, size = between(radius)
    shapes = [own.shape for own in sweeps]
    if _is_rational(solutions.jets):
        cells, found = _swept_cells(solutions, varieties)
        if _around(points, sweeps) not in _rotations(_around(cells, found)):
            return _clearest(cells, found), {}
    distinct = list(dict.fromkeys(shapes))
    walls = [i for i in range(len(branches)) if shapes[i - 1] != shapes[i]]
    labelled = tuple((points[i], distinct.index(shapes[i])) for i in walls or [0])
    plane: dict[str, Any] = {"regions": labelled, "size": size}
    plane["walls"] = tuple(replace(branches[i], is_real=True) for i in walls)
    if not solutions.jets.is_exact and any(own.may_split for own in branches):
        plane["remark"] = (
            "a branch of the transition set is multiple as far as computed; a region inside it would be missed"
        )
    return _clearest(points, sweeps), plane


def _around(points: Sequence[Sample], sweeps: Sequence[Sweep]) -> list[object]:
    """The shapes of the regions, anticlockwise."""

    def angle(point: Sample) -> Fraction:
        s, t = point
        rise = t / (abs(s) + abs(t) or 1)
        return rise if s >= 0 else 2 - rise

    ordered = sorted(zip(points, sweeps, strict=True), key=lambda pair: angle(pair[0]))
    shapes: list[object] = [shape for shape, _ in groupby(sweep.shape for _, sweep in ordered)]
    return shapes[:-1] if len(shapes) > 1 and shapes[0] == shapes[-1] else shapes


def _rotations(cycle: list[object]) -> list[list[object]]:
    return [cycle[i:] + cycle[:i] for i in range(len(cycle))]


def _clearest(points: Sequence[Sample], sweeps: Sequence[Sweep]) -> list[Sample]:
    """One point for each shape, in the order in which these occur."""
    best: dict[object, tuple[float, Sample]] = {}
    for point, sweep in zip(points, sweeps, strict=True):
        best[sweep.shape] = max(
            best.get(sweep.shape, (0, point)), (sweep.clarity, point), key=lambda own: own[0]
        )
    return [point for _, point in best.values()]


def _swept_cells(solutions: Solutions, varieties: Varieties) -> tuple[list[Sample], list[Sweep]]:
    points = cell_points([f for f, _ in varieties.equations], Fraction(1))
    sweeps = [own for point in points if (own := solutions.sweep(point))]
    if len(sweeps) < len(points):
        raise Undecided("the solutions at a sample point could not be told apart in their projection")
    return points, sweeps


def _in_cells(solutions: Solutions, varieties: Varieties) -> list[Sample]:
    if _is_rational(solutions.jets):
        return _clearest(*_swept_cells(solutions, varieties))
    radius, sweeps = _settled(solutions, lambda radius: [(radius,), (-radius,)])
    return _clearest([(radius,), (-radius,)], sweeps)


def _from_the_normal_form(solutions: Solutions, codimension: int) -> Iterator[Sample]:
    """The principal part is quasi-homogeneous, so its points keep their shapes on their weighted way to the origin."""
    names = solutions.curve.ring.variables
    family = Family(solutions.curve, variables=names[:2], parameters=names[2:])
    (germ,) = family._germ()
    k, i, j, first, second, _ = principal_part(germ, codimension)
    principal = germ.ring.from_terms({(k, 0): first, (i, j): second})
    directions = [
        Vector([family.ring(t)]) for t in Orbit(DistinguishedParameter([principal]), True).directions()
    ]
    components, added = unfold([principal], directions)
    model = FamilyJets(Family(components, variables=names[:2], parameters=added), 2)
    limit_points = LimitPoints(model)
    modelled = Solutions(model, limit_points.count, 0)
    weights = [k * j - t[0].degree((j, k - i) + (0,) * len(names[2:])) for t in directions]
    weights = [own // gcd(*weights) for own in weights]
    normal = NormalSpace(Orbit(DistinguishedParameter([germ]), True).basis(), (1, 1))
    action, order = bifurcation_action(family.ring, 1), max(weights) // min(weights)
    h = normalize(family, action, normal, tuple(directions), order, 0)[0].reparametrization
    solve = _inverse(family.ring.derive(names[2:]).polynomials(h, convert=True))
    for point in _in_cells(modelled, next(limit_points.expansions(0))):
        wanted = modelled.sweep(point)
        assert wanted
        for halvings in range(_MOST_HALVINGS):
            target = [own / 2 ** (halvings * weight) for own, weight in zip(point, weights, strict=True)]
            if sample := _shortest(solutions, solve(target), wanted):
                yield sample
                break
        else:
            raise _unsettled()


def _inverse(h: Sequence[Polynomial]) -> Callable[[Sequence[Fraction]], list[Fraction]]:
    """A right inverse of a submersion near the origin, by the chord method. Parameters to spare stay 0."""
    slopes = linear_part(h)
    used = sorted(row_space(slopes).pivots)
    newton = inverse([[row[j] for j in used] for row in slopes], QQ)

    def solve(target: Sequence[Fraction]) -> list[Fraction]:
        point = [Fraction(0)] * len(slopes[0])
        for _ in range(30):
            errors = [
                exact_value(f, list(map(exact, point))) - exact(own) for f, own in zip(h, target, strict=True)
            ]
            for j, row in zip(used, newton, strict=True):
                step = sum(map(mul, row, errors), exact(0))
                point[j] = Fraction(round((point[j] - fraction(step)) * 2**300), 2**300)
            if max(map(abs, point)) > 1:
                return []
        return point

    return solve


def _shortest(solutions: Solutions, point: Sequence[Fraction], wanted: Sweep) -> Sample | None:
    """A point with small denominators next to this one, if both have the wanted shape."""

    def fits(sample: Sample) -> bool:
        found = solutions.settled(sample)
        return bool(found and found.shape == wanted.shape and found.clarity > wanted.clarity / 2)

    def rounded(digits: int) -> Sample:
        return tuple(to_digits(own, digits) for own in point)

    return next(filter(fits, map(rounded, range(1, 31)))) if point and fits(rounded(30)) else None
