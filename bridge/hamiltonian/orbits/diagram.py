"""The bifurcations of orbits in the half-plane of one parameter and h2 > 0: their branches, and the regions between."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise
from math import inf

from bridge.algebra.real.branches import HalfBranch, PlaneCurve, half_branches
from bridge.algebra.real.numbers import centre, enclosure, precisely, round_numbers, simplest_between
from bridge.errors import InputError, Undecided
from bridge.families.bifurcation_sets.plane import plot_values, require_numbers
from bridge.hamiltonian.orbits.bifurcations import OrbitBifurcationSet, bifurcation_set
from bridge.hamiltonian.orbits.equations import FOLD
from bridge.hamiltonian.orbits.portraits import Portrait
from bridge.hamiltonian.roots import radicands
from bridge.notation.numbers import widening

_SMALLEST = Fraction(1, 10**20)
_SHARE = Fraction(4, 5)  # of the height, at which the portraits are taken


class Diagram:
    """``portraits[i]`` is taken at ``points[i]``, all on one level. They and the ``branches`` run from left to right.

    Within the half-width and the height ``size``, the series of all branches can be followed. ``gaps`` are the
    widths of the inner regions on that level.
    """

    def __init__(self, found: OrbitBifurcationSet, values: Mapping[str, object]) -> None:
        self.found = found = _specialized(found, values)
        self.curves = [
            PlaneCurve.below(own.name, own.polynomial, own.validity.bound, own.weights)
            for own in found.components
        ]
        self.branches = _above_the_axis(self.curves)
        with precisely():
            # Further out there may be orbits that do not come from the origin.
            wanted = [own.pattern for own in self._portraits(_SMALLEST)]
            for height in round_numbers(18)[1:]:
                if self._is_followed(height):
                    portraits = self._portraits(height * _SHARE)
                    if [own.pattern for own in portraits] == wanted:
                        break
            else:
                raise Undecided("the regions of this diagram are too thin to be told apart")
            self.size, points = (self._width(height), height), self._points(height * _SHARE)
        # Without a twist, the equation of a saddle-centre may also hold where a ρ is negative.
        kept = [
            i for i, own in enumerate(self.branches) if wanted[i] != wanted[i + 1] or FOLD not in own.names[0]
        ]
        self.branches = [self.branches[i] for i in kept]
        with precisely():
            self.gaps = [after - before for before, after in pairwise(self._places(height * _SHARE))]
        self.points = [points[i] for i in (*kept, -1)]
        self.portraits = [portraits[i] for i in (*kept, -1)]

    def _places(self, level: Fraction) -> list[Fraction]:
        return [centre(own.at(enclosure(_reaching(own, level)))[0]) for own in self.branches]

    def _width(self, height: Fraction) -> Fraction:
        return max(map(abs, self._places(height)), default=0) * Fraction(13, 10) or height

    def _is_followed(self, height: Fraction) -> bool:
        places, width = self._places(height), self._width(height)
        tolerance = float(min(2 * width, height)) / 400
        is_near = all(own.reach(tolerance) >= _reaching(own, height) for own in self.branches)
        return is_near and width < 1 / _SMALLEST and places == sorted(places)

    def _points(self, level: Fraction) -> list[tuple[Fraction, Fraction]]:
        width = self._width(level / _SHARE)
        ends = pairwise([-width, *self._places(level), width])
        return [
            (simplest_between(*sorted([(3 * a + 2 * b) / 5, (2 * a + 3 * b) / 5])), level) for a, b in ends
        ]

    def _portraits(self, level: Fraction) -> list[Portrait]:
        hamiltonian = self.found.hamiltonian
        *invariants, parameter = hamiltonian.ring.variables
        ring = hamiltonian.ring.derive(invariants)
        return [
            Portrait(hamiltonian.substitute({parameter: value}, ring), self.found.resonance, level)
            for value, _ in self._points(level)
        ]


def _above_the_axis(curves: Sequence[PlaneCurve]) -> list[HalfBranch]:
    branches = []
    for own in half_branches(curves):
        # The sign of h2 on it, where that is known.
        height = (own.side == 1) - (own.side == 3) or ((1 - own.side) * own.terms[0][1] if own.terms else 0)
        is_open = not height or not own.is_real or sum(times for _, times in own.curves) > 1
        if height >= 0 and own.error < inf and is_open:
            raise Undecided(
                f"the known terms do not set the branches of the {own.names[0]} apart from each other, or from "
                "the other curves and the axis; raise the degree and the order"
            )
        branches += [own] * (height > 0)
    # They come anticlockwise, and those below the first half-axis have been left out.
    return branches[::-1]


def _reaching(branch: HalfBranch, level: Fraction) -> Fraction:
    """The parameter of the half-branch at which h2 has this value, by secants; a vast one if they find none.

    The bisection of ``algebra.real.regions`` needs a rectangle to start from, and here the width is still unknown.
    """
    if branch.side == 1:
        return level

    def miss(x: Fraction) -> Fraction:
        return centre(branch.at(enclosure(x))[1]) - level

    power, c = branch.terms[0]
    x = centre(enclosure(level / abs(c)) ** enclosure(1 / power))
    last, last_miss = x * Fraction(9, 10), miss(x * Fraction(9, 10))
    for _ in range(30):
        if abs(own := miss(x)) < level / 10**60:
            return x
        if own == last_miss or (following := x - own * (x - last) / (own - last_miss)) <= 0:
            break
        last, last_miss, x = x, own, centre(enclosure(following))
    return 1 / _SMALLEST


def _specialized(found: OrbitBifurcationSet, values: Mapping[str, object]) -> OrbitBifurcationSet:
    """The set of the Hamiltonian with these values, found anew, so that none of them is taken as generic."""
    hamiltonian, ring = found.hamiltonian, found.hamiltonian.ring
    numbers: dict[str, object] = {name: f"sqrt({square})" for name, square in radicands(ring).items()}
    numbers |= plot_values(values)
    if unknown := set(numbers) - {*ring.variables[3:], *ring.constants}:
        raise InputError(
            f"{min(unknown)} is neither a parameter nor a constant; the diagram is in a parameter and h2"
        )
    free = [name for name in ring.variables[3:] if name not in numbers]
    if len(free) != 1:
        advice = "; fix the others with values=" if free else ""
        raise InputError(f"a diagram needs one parameter beside h2, not {len(free)}{advice}")
    require_numbers(name for name in ring.constants if name in hamiltonian.names() and name not in numbers)
    plain = ring.derive([*ring.variables[:3], *free], domain=ring.domain.with_constants(()))
    hamiltonian = widening(plain, partial(hamiltonian.substitute, numbers))
    (p, q), at_rest = found.resonance, hamiltonian.coefficient
    if p * at_rest((1, 0, 0, 0)) != q * at_rest((0, 1, 0, 0)):
        raise InputError(
            "these values detune the resonance: leave the detuning free, and fix the other parameters"
        )
    return bifurcation_set(hamiltonian, found.resonance, found.truncation, found.order)
