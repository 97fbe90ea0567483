"""The bifurcation set of an energy-momentum map, in the parameters and the level h2."""

from __future__ import annotations

from dataclasses import dataclass
from math import gcd, inf, prod
from typing import ClassVar

from bridge.algebra.displayable import Displayable, Rows
from bridge.algebra.factoring import divide_terms, primitive
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.validity import Validity, assume_nonzero, local_part, recording
from bridge.errors import Undecided, UnsupportedError
from bridge.hamiltonian.orbits.equations import LEVEL, Equation, Level, prepared, regular_power
from bridge.hamiltonian.roots import at_roots, conditions_at_roots, radicands
from bridge.runtime import time_limit
from bridge.spaces.arguments import whole_number


@dataclass(frozen=True, repr=False)
class Threshold(Displayable):
    """The ``level`` h2 and the ``energy`` H at which a normal mode bifurcates, as series in the parameters."""

    level: Polynomial
    energy: Polynomial
    validity: Validity

    def _rows(self) -> Rows:
        return [("level", self.level), ("energy", self.energy), ("validity", self.validity)]


@dataclass(frozen=True, repr=False)
class OrbitBifurcation(Displayable):
    """One component: where ``polynomial`` vanishes and h2 > 0. A bound in ``validity`` counts by the ``weights``.

    If a normal mode bifurcates there, ``energy`` is the value of H on it.
    """

    name: str
    polynomial: Polynomial
    weights: tuple[int, ...]
    validity: Validity
    energy: Polynomial | None = None

    def threshold(self, order: int | None = None, *, timeout: float | None = None) -> Threshold:
        """Solve for h2 and the energy: to ``order`` in the parameters, by default as far as is known, or to 4."""
        ring, bound, step = self.polynomial.ring, self.validity.bound, self.weights[0]
        if (
            len(ring.variables) < 2
            or self.energy is None
            or regular_power(self.polynomial, -1, self.weights) != 1
        ):
            raise UnsupportedError(f"the {self.name} is not that of a normal mode at one level h2")
        known = inf if bound is None else (bound - 1) // step
        wanted = whole_number(order, "the order", 0) if order is not None else 4 if bound is None else known
        order = int(min(wanted, known))
        with time_limit(timeout), recording(ring, watch="divisions") as record:
            top = max(order * step, self.weights[-1])
            level = ring.gens[-1] - prepared(self.polynomial, len(self.weights) - 1, self.weights, top)
            small, roots = ring.derive(ring.variables[:-1]), radicands(ring)
            series = [
                at_roots(small(entry).jet(order), roots)
                for entry in (level, self.energy.substitute({LEVEL: level}))
            ]
        conditions = conditions_at_roots(self.validity.conditions + record.conditions, roots)
        return Threshold(series[0], series[1], Validity(order + 1, conditions))

    def _rows(self) -> Rows:
        return [(self.name, self.polynomial), *_how_known(self.polynomial, self.weights, self.validity)]

    def _exported(self) -> object:
        return self.polynomial


@dataclass(frozen=True, repr=False)
class OrbitBifurcationSet(Displayable):
    """Where relative periodic orbits near the origin are born, merge or change stability.

    ``polynomial`` is the product of the equations of the ``components``, as far as they determine it.
    """

    polynomial: Polynomial
    components: tuple[OrbitBifurcation, ...]
    weights: tuple[int, ...]
    validity: Validity
    hamiltonian: Polynomial
    resonance: tuple[int, int]
    truncation: tuple[int, int] | None
    order: int
    meaning: ClassVar[str] = f"bifurcations of relative periodic orbits, for {LEVEL} > 0"

    def _rows(self) -> Rows:
        rows: list[tuple[str, object]] = [("set", self.meaning)]
        for own in self.components:
            bound = own.validity.bound
            rows += [
                (own.name, own.polynomial),
                *([] if bound is None else [("  known below degree", bound)]),
            ]
        if len(self.components) != 1:
            rows.append(("polynomial", self.polynomial))
        return [*rows, *_how_known(self.polynomial, self.weights, self.validity)]

    def _exported(self) -> object:
        return self.polynomial


def _how_known(polynomial: Polynomial, weights: tuple[int, ...], validity: Validity) -> Rows:
    graded = validity.bound is not None and max(weights) > 1
    named = dict(zip(polynomial.ring.variables, weights, strict=True))
    return [*([("weights", named)] if graded else []), ("validity", validity)]


def bifurcation_set(
    hamiltonian: Polynomial, resonance: tuple[int, int], truncation: tuple[int, int] | None, order: int | None
) -> OrbitBifurcationSet:
    """For H in the invariants and the parameters. ``order`` bounds those equations of an exact H that are series."""
    # The cusp beside a mode shows at the order p + q − 3.
    order = max(3, sum(resonance) - 3) if order is None else whole_number(order, "the order", 1)
    roots = radicands(hamiltonian.ring)
    with recording(hamiltonian.ring, hamiltonian, watch="divisions") as record:
        level = Level(hamiltonian, resonance, truncation)
        ring = hamiltonian.ring.derive(level.ring.variables[1:], "ds")
        found = [(own, _tidied(own, level)) for own in level.equations(order)]
    conditions, unit = conditions_at_roots(record.conditions, roots), gcd(*level.weights[1:])
    weights = tuple(weight // unit for weight in level.weights[1:])
    components = tuple(
        OrbitBifurcation(
            own.name,
            _whole(at_roots(ring(polynomial), roots))
            if own.bound == inf
            else at_roots(ring(polynomial), roots),
            weights,
            Validity(None if own.bound == inf else -(-int(own.bound) // unit), conditions),
            ring(level.at_mode(level.f, own.mode)) if own.mode else None,
        )
        for own, polynomial in found
        if not polynomial.is_constant()
    )
    product = at_roots(prod((own.polynomial for own in components), start=ring.one), roots)
    margins = [
        own.validity.bound - own.polynomial.order(weights)
        for own in components
        if own.validity.bound is not None
    ]
    bound = product.order(weights) + min(margins) if margins else None
    product = product if bound is None else product.jet(bound - 1, weights)
    return OrbitBifurcationSet(
        product, components, weights, Validity(bound, conditions), hamiltonian, resonance, truncation, order
    )


def _whole(f: Polynomial) -> Polynomial:
    with recording(f.ring, watch="nothing", hand_on=False):
        return primitive(f)


def _tidied(equation: Equation, level: Level) -> Polynomial:
    """An exact equation without units, repeats and h2. Of a series, Weierstrass's polynomial, whose terms are final."""
    f, weights = equation.polynomial, level.weights
    if equation.bound == inf:
        if not f:
            raise UnsupportedError(
                f"the {equation.name} takes place at all values of the parameters and of h2"
            )
        f = local_part(f, repeats=False)
        quotient, remainder = divide_terms(f, level.ring.gens[-1])
        return f if remainder else quotient
    top = int(equation.bound) - 1
    if not (f := f.jet(top, weights)):
        raise Undecided(
            f"no term in the equation of the {equation.name} is determined; raise the degree and order"
        )
    *parameters, last = range(1, len(weights))
    if f.constant_term or not parameters:
        assume_nonzero(f.constant_term)
        return level.ring.one
    for variable in [last, *parameters] if level.lowest == 3 else [*parameters, last]:
        if regular_power(f, variable, weights):
            return prepared(f, variable, weights, top)
    return f.monic()
