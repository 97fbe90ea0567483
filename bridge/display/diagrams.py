"""Bifurcation diagrams as matplotlib figures, beside the regions in which they occur."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import atan2, cos, hypot, pi, sin

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bridge.algebra.real.branches import HalfBranch
from bridge.algebra.real.numbers import to_digits
from bridge.algebra.real.regions import fitting_size
from bridge.bifurcation.diagrams import PersistentDiagram, PersistentDiagrams
from bridge.bifurcation.problem import BifurcationProblem
from bridge.bifurcation.transition import TransitionSet
from bridge.display.curve import Drawing, Point, branch_strokes, ranges
from bridge.display.figures import NotebookFigure, draw_curve
from bridge.errors import InputError
from bridge.notation.latex import names_latex

SOURCES = (BifurcationProblem, TransitionSet, PersistentDiagram, PersistentDiagrams)
_LEGEND = r"solid: stable for $\dot x + g = 0$; dashed: unstable"
_NARROW = 0.35  # an angle with no room for a label


def _draw_diagram(axes: Axes, diagram: PersistentDiagram, number: int | None = None) -> None:
    for is_stable, path in diagram.branches:
        axes.plot(
            *zip(*path, strict=True), color="black", linewidth=1.3, linestyle="-" if is_stable else "--"
        )
    for point in diagram.limit_points:
        axes.plot(*point, "o", color="#d55e00", markersize=3)
    if not diagram.branches:
        axes.text(0.5, 0.5, "no solution", ha="center", transform=axes.transAxes)
        axes.set(xticks=[], yticks=[])
    values = [
        f"${name} = {own}$" for name, own in zip(names_latex(diagram.parameters), diagram.point, strict=True)
    ]
    separator = ", " if sum(len(str(own)) for own in diagram.point) < 14 else "\n"
    axes.set_title(f"({number})  " * bool(number) + separator.join(values), fontsize="small")
    axes.set_xlabel(f"${diagram.axes[0].to_latex()}$", labelpad=1)
    axes.set_ylabel(f"${diagram.axes[1].to_latex()}$", labelpad=1)
    axes.set_xlim(diagram.span)
    axes.tick_params(labelsize="x-small")
    axes.locator_params(nbins=4)


def _sheared(walls: Sequence[HalfBranch], names: list[str]) -> Sequence[HalfBranch]:
    """Walls with one slanted tangent would hide each other, so that tangent becomes the first axis."""
    starts = {wall.terms[:1] for wall in walls}
    if len(walls) < 3 or len(starts) > 1 or not walls[0].terms or walls[0].terms[0][0] != 1:
        return walls
    slope = walls[0].terms[0][1]
    short = to_digits(slope, 9)
    factor = (
        "" if abs(short) == 1 else f"{abs(short)}" if short.denominator < 100 else f"{abs(float(short)):.6g}"
    )
    names[1] = rf"{names[1]} {'-' if slope > 0 else '+'} {factor}\,{names[0]}"
    return [replace(wall, terms=wall.terms[1:]) for wall in walls]


def _draw_regions(axes: Axes, diagrams: PersistentDiagrams) -> None:
    parameters = diagrams[0].parameters
    labels = list(names_latex(parameters))
    walls = _sheared(diagrams.walls, labels)
    width, height = fitting_size(walls, max(diagrams.size))
    window = ranges(((-width, width), (-height, height)))
    strokes = sorted(branch_strokes(walls, window), key=lambda stroke: stroke.name)
    caption = "transition set" + (f": {strokes[0].name}" if len(strokes) == 1 else "")
    draw_curve(axes, Drawing(parameters, window, strokes, bool(walls), caption))
    axes.set_xlabel(f"${labels[0]}$")
    axes.set_ylabel(f"${labels[1]}$", rotation=90)
    axes.tick_params(labelsize="small")

    def at(angle: float, radius: float) -> Point:
        return radius * float(width) * cos(angle), radius * float(height) * sin(angle)

    def angle_of(wall: HalfBranch) -> float:
        path = [(s / width, t / height) for _, (s, t) in branch_strokes([wall], window)[0].segments]
        s, t = min(path, key=lambda point: abs(hypot(*point) - 0.8))
        return atan2(t, s)

    angles = list(map(angle_of, walls)) or [0.0]
    for (_, index), start, end in zip(diagrams.regions, angles, angles[1:] + angles[:1], strict=True):
        gap = (end - start + 1e-9) % (2 * pi) if len(angles) > 1 else 2 * pi
        middle, is_narrow = start + gap / 2, gap < _NARROW
        place = at(middle + 0.3 * is_narrow, 0.8)
        arrow = {"arrowstyle": "->", "linewidth": 0.7, "shrinkB": 0} if is_narrow else None
        axes.annotate(f"({index + 1})", at(middle, 0.8), place, ha="center", va="center", arrowprops=arrow)


def diagrams_figure(
    source: BifurcationProblem | TransitionSet | PersistentDiagram | PersistentDiagrams,
    values: Mapping[str, object] | None,
) -> Figure:
    if isinstance(source, TransitionSet):
        raise InputError(
            "the equations do not say which pieces are walls; draw the problem, or its diagrams()"
        )
    if isinstance(source, BifurcationProblem):
        source = (source.specialize(values) if values else source).diagrams()
    if isinstance(source, PersistentDiagram):
        figure = NotebookFigure(figsize=(4.2, 3.6), layout="constrained")
        _draw_diagram(figure.add_subplot(), source)
    else:
        columns = min(len(source), 2 if source.regions and len(source) < 5 else 4)
        rows, extra = -(-len(source) // columns), 2 * bool(source.regions)
        inches = 2.7 * (columns + extra) + 0.3, max(2.3 * rows, 2.2 * extra) + 0.4
        figure = NotebookFigure(figsize=inches, layout="constrained")
        grid = figure.add_gridspec(rows, columns + extra)
        if source.regions:
            _draw_regions(figure.add_subplot(grid[:, :extra]), source)
        for i, diagram in enumerate(source):
            _draw_diagram(figure.add_subplot(grid[i // columns, extra + i % columns]), diagram, i + 1)
    figure.supxlabel(_LEGEND, fontsize="small")
    return figure
