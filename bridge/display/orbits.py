"""The bifurcations of relative periodic orbits, and the phase portrait on the reduced space in each region."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bridge.display.curve import Drawing, Stroke, branch_strokes, ranges, value_notes, zeros
from bridge.display.figures import NotebookFigure, draw_curve
from bridge.errors import InputError
from bridge.hamiltonian.energy_momentum import EnergyMomentum
from bridge.hamiltonian.normalization import ResonantNormalization
from bridge.hamiltonian.orbits.bifurcations import OrbitBifurcationSet
from bridge.hamiltonian.orbits.diagram import Diagram
from bridge.hamiltonian.orbits.equations import FOLD
from bridge.hamiltonian.orbits.portraits import Portrait
from bridge.notation.latex import names_latex
from bridge.runtime import time_limit

SOURCES = EnergyMomentum, ResonantNormalization, OrbitBifurcationSet
_PANELS_IN_A_ROW = 4
_ORBIT: dict[str, Any] = {"color": "#7f9db5", "linewidth": 0.6}
_SEPARATRIX: dict[str, Any] = {"color": "#d55e00", "linewidth": 1.2}
_MARKS: dict[bool, dict[str, Any]] = {
    is_stable: {
        "marker": "o",
        "markersize": 5,
        "color": "black",
        "markerfacecolor": face,
        "linestyle": "none",
    }
    for is_stable, face in ((True, "black"), (False, "white"))
}


def _diagram(source: object, window: object, values: Mapping[str, object]) -> tuple[Diagram, Drawing]:
    if not isinstance(source, SOURCES):
        raise InputError(
            f"expected an EnergyMomentum, its normalization or its bifurcation set, not a {type(source).__name__}"
        )
    notes = value_notes(values)
    with time_limit():
        found = source if isinstance(source, OrbitBifurcationSet) else source.bifurcation_set()
        diagram = Diagram(found, values)
        return diagram, _curve(diagram, window, notes)


def _curve(diagram: Diagram, window: object, notes: list[str]) -> Drawing:
    width, height = diagram.size
    across, (low, high) = ((-width, width), (0, height)) if window is None else ranges(window)
    if high <= 0:
        raise InputError("the window must hold positive values of h2")
    box = across, (Fraction(max(low, 0)), high)
    # The series of a branch may end inside a wide window. The equation of a mode has no false zeros.
    exact = {own.name: own.polynomial for own in diagram.curves if not own.error and FOLD not in own.name}
    strokes = [Stroke(name, zeros(polynomial, box)) for name, polynomial in exact.items()]
    strokes += branch_strokes([own for own in diagram.branches if set(own.names) - set(exact)], box)
    found = diagram.found
    caption = ["resonance ({}, {})".format(*found.resonance), *notes]
    caption += ["near the origin"] * (found.validity.bound is not None)
    return Drawing(found.polynomial.ring.variables, box, strokes, False, "; ".join(caption))


def _draw_diagram(axes: Axes, curve: Drawing, **place: Any) -> None:
    draw_curve(axes, curve)
    if axes.collections:
        axes.legend(fontsize="small", frameon=False, **place)


def diagram_figure(source: object, window: object, values: Mapping[str, object]) -> Figure:
    figure = NotebookFigure(figsize=(5.6, 5), layout="constrained")
    _, curve = _diagram(source, window, values)
    _draw_diagram(figure.add_subplot(), curve, loc="upper center", bbox_to_anchor=(0.5, -0.14))
    return figure


def _draw_portrait(axes: Axes, portrait: Portrait) -> None:
    """The surface as seen along the ψ-axis: its half ψ > 0, and beside it the half ψ < 0."""
    share, angle = np.meshgrid(
        np.sin(np.linspace(0, np.pi / 2, 241)) ** 2, np.linspace(-np.pi / 2, np.pi / 2, 121)
    )
    radius = portrait.radius(share)
    widest = radius.max()
    energies = {side: portrait.energy(share, side * radius * np.cos(angle)) for side in (1, -1)}
    whole = np.concatenate(list(energies.values()))
    critical = {
        own: portrait.energy(float(own.share), own.side * portrait.radius(float(own.share)))
        for own in portrait.orbits
    }
    saddles = sorted({value for own, value in critical.items() if not own.is_stable})
    # Some orbits between each two critical values, however close those are.
    edges = sorted({whole.min(), *critical.values(), whole.max()})
    levels = set(np.quantile(whole, np.linspace(0.04, 0.96, 9)))
    for low, high in pairwise(edges):
        if high - low > 1e-12 * np.ptp(whole) and not any(low < own < high for own in levels):
            levels.add((low + high) / 2)
    for side, energy in energies.items():
        middle = -1.15 * side
        across = middle + radius * np.sin(angle) / widest
        axes.fill_betweenx(
            share[0], across[0], across[-1], facecolor="#f4f7fa", edgecolor="#444444", linewidth=0.8
        )
        for own, style in ((sorted(levels), _ORBIT), (saddles, _SEPARATRIX)):
            if inside := [value for value in own if energy.min() < value < energy.max()]:
                lines = {"colors": style["color"], "linewidths": style["linewidth"], "linestyles": "-"}
                axes.contour(across, share, energy, inside, **lines)
        for orbit in portrait.orbits:
            if orbit.side in (0, side):
                edge = 0 if orbit.side else portrait.radius(float(orbit.share)) / widest
                axes.plot([middle - edge, middle + edge], [float(orbit.share)] * 2, **_MARKS[orbit.is_stable])
    axes.set(xlim=(-2.3, 2.3), ylim=(-0.05, 1.05), box_aspect=0.75)
    axes.set_xticks([-1.15, 1.15], [r"$\psi > 0$", r"$\psi < 0$"])
    axes.set_yticks([0, 1], [r"$\rho_1 = 0$", r"$\rho_2 = 0$"])
    axes.tick_params(length=0, labelsize="small")
    axes.spines[:].set_visible(False)


def _number_regions(axes: Axes, diagram: Diagram) -> None:
    """The number of a thin region stands below its point, and to the side."""
    width, height = map(float, diagram.size)
    places = [float(own) for own, _ in diagram.points]
    thin = [False, *(gap < width / 15 for gap in diagram.gaps), False]
    circle = {"boxstyle": "circle, pad=0.2", "facecolor": "white", "edgecolor": "#444444", "linewidth": 0.6}
    for i, (place, (_, level)) in enumerate(zip(places, diagram.points, strict=True)):
        is_thin, side = thin[i], 1 if thin[i - 1] else -1
        axes.annotate(
            str(i + 1),
            (place, float(level)),
            (place + is_thin * side * width / 8, float(level) - is_thin * height / 6),
            ha="center",
            va="center",
            size="small",
            bbox=circle,
            arrowprops={"arrowstyle": "->", "linewidth": 0.6, "shrinkB": 0} if is_thin else None,
        )


def portraits_figure(source: object, values: Mapping[str, object]) -> Figure:
    diagram, curve = _diagram(source, None, values)
    count = len(diagram.points)
    rows = -(-count // _PANELS_IN_A_ROW)
    columns = -(-count // rows)
    figure = NotebookFigure(figsize=(max(8, 2.9 * columns), 3.9 + 2.3 * rows), layout="constrained")
    grid = figure.add_gridspec(2, 1, height_ratios=(3.4, 0.5 + 2.3 * rows))
    top, bottom = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
    plane = top.add_subplot()
    _draw_diagram(plane, curve, loc="center left", bbox_to_anchor=(1.02, 0.5))
    _number_regions(plane, diagram)
    for number, (point, portrait) in enumerate(zip(diagram.points, diagram.portraits, strict=True), 1):
        axes = bottom.add_subplot(rows, columns, number)
        _draw_portrait(axes, portrait)
        place = ", ".join(
            f"${name}$ = {float(own):.3g}".replace(" -", " −")
            for name, own in zip(names_latex(diagram.found.polynomial.ring.variables), point, strict=True)
        )
        axes.set_title(f"{number}:  {place}", fontsize="small")
    labelled = {
        "stable orbit": _MARKS[True],
        "unstable orbit": _MARKS[False],
        "separatrix": _SEPARATRIX,
        "level of H": _ORBIT,
    }
    handles = [Line2D([], [], label=label, **style) for label, style in labelled.items()]
    bottom.legend(handles=handles, loc="outside lower center", ncols=4, frameon=False, fontsize="small")
    return figure
