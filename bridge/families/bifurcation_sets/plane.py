"""A bifurcation set in the plane of two parameters: which half-branches a picture may show."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from math import inf
from typing import cast

from bridge.algebra.polynomial import Polynomial
from bridge.algebra.real.branches import HalfBranch, PlaneCurve, half_branches
from bridge.errors import InputError, Undecided
from bridge.families.bifurcation_sets.critical import MAXWELL_SET, ZERO_LEVEL, CriticalSet, FamilyJets
from bridge.families.bifurcation_sets.discriminant import Discriminant

_FIRST_ORDER = 4


def plot_values(values: Mapping[str, object]) -> dict[str, object]:
    """For a picture, the decimal that a float prints as is as good as the float."""
    return {str(name): str(value) if isinstance(value, float) else value for name, value in values.items()}


def require_numbers(unset: Iterable[str]) -> None:
    if names := ", ".join(unset):
        raise InputError(f"a plot needs a number for {names}; give it in values=")


def _base_values(source: object, names: Sequence[str], values: Mapping[str, object]) -> tuple[float, float]:
    """An equation is centred at its family's base point, and a picture shows the parameters as they were posed."""
    family = source.family if isinstance(source, Discriminant) else None
    if not (at := cast("dict[str, Polynomial]", dict(family._place() if family else ()).get("at"))):
        return 0.0, 0.0
    first, second = (at[name].substitute(values).to_sympy() for name in names)
    if not all(own.is_number and own.is_real for own in (first, second)):
        raise InputError(f"a plot needs real base values of the parameters, not {first} and {second}")
    return float(first), float(second)


class Plane:
    """A set with ``values`` for its constants, and for all its parameters but two."""

    def __init__(self, source: Polynomial | Discriminant, values: Mapping[str, object]) -> None:
        self.source = source
        polynomial = source if isinstance(source, Polynomial) else source.polynomial
        ring = polynomial.ring
        if ring.domain.characteristic:
            raise InputError(f"a polynomial over {ring.domain} has no real points")
        given = plot_values(values)
        special = polynomial.substitute(given)
        free = [name for name in ring.variables if name not in given]
        if len(free) != 2:
            advice = "; fix the others with values=" if len(free) > 2 else ""
            raise InputError(f"a plot needs two parameters, not {len(free)} ({', '.join(free)}){advice}")
        unset = [name for name in ring.constants if name not in given]
        require_numbers(name for name in unset if name in special.names())
        self.ring = ring.derive(free, "ds", ring.domain.with_constants(()))
        self._values = {name: self.ring(value) for name, value in given.items()}
        self._special = self.ring(special)
        self._is_slice = any(self._values.get(name) for name in ring.variables)
        self.origin = _base_values(source, free, given)
        self.points: CriticalSet | None = None
        if isinstance(source, Discriminant) and (family := source.family) and not self._is_slice:
            for condition in source.validity.conditions:
                if not condition.substitute(
                    {name: given[name] for name in condition.names() if name in given}
                ):
                    raise InputError(f"these values break the condition {condition} ≠ 0")
            require_numbers(unset)
            whole = self.ring.derive([*family.variables, *free])
            self.points = CriticalSet(FamilyJets(family, len(family.variables), self._values, whole))

    def curves(self) -> Iterator[PlaneCurve]:
        """The curve, and then sharper equations of it for as long as they are cheap."""
        source = self.source
        name = "" if isinstance(source, Polynomial) else source.name or "bifurcation set"
        if self.points:
            yield from (PlaneCurve.below(name, *own) for own in self.points.expansions(name, _FIRST_ORDER))
        elif isinstance(source, Polynomial) or self._is_slice:
            yield PlaneCurve(name, self._special)
        else:
            yield PlaneCurve.below(name, self._special, source.validity.bound)

    def settled(self, branch: HalfBranch) -> HalfBranch:
        """An axis on which the origin stays a critical point of value 0 is a double line, as no truncation can show."""
        whole = self.points and self.points.jets.whole
        if not whole or branch.terms or branch.curves != ((ZERO_LEVEL, 2),):
            return branch
        size = len(whole.ring.variables) - 2
        on_axis = whole[0].substitute({self.ring.variables[1 - branch.side % 2]: 0})
        return branch if on_axis.jet(1, (1,) * size + (0, 0)) else replace(branch, error=inf, is_real=True)

    def remarks(self, branches: Sequence[HalfBranch] | None) -> list[str]:
        """What a caption must say."""
        if self._is_slice and not isinstance(self.source, Polynomial):
            # Away from the origin, nothing bounds the terms that are left out.
            is_cut = bool(self.source.validity.bound)
            return ["real zeros of the equation" + ", which is cut short: an approximation" * is_cut]
        remarks = ["near the base point"] * any(own.error < inf for own in branches or ())
        return remarks + ["a multiple branch may be several close ones"] * any(
            own.may_split for own in branches or ()
        )


def real_branches(plane: Plane) -> tuple[PlaneCurve, Sequence[HalfBranch] | None]:
    """The equation, and its half-branches; or ``None`` if it is exact and all its real zeros belong to the set."""
    for curve in plane.curves():
        if not curve.polynomial:
            cause = "has no term yet, so the set may be" if curve.error else "is zero, so the set is"
            raise InputError(f"the equation {cause} the whole plane")
        if not curve.error and not plane.points:
            return curve, None
        branches = [plane.settled(branch) for branch in half_branches([curve])]
        if not curve.error or not any(own.may_split for own in branches):
            break
    if plane.points:
        real = list(filter(plane.points.happens_at_real_points(curve.name, 2 * _FIRST_ORDER), branches))
        everywhere = not curve.error and curve.name != MAXWELL_SET and len(real) == len(branches)
        return curve, None if everywhere and any(own.error < inf for own in real) else real
    if not all(branch.is_real for branch in branches):
        raise Undecided(
            f"the known terms of the {curve.name} do not determine its real branches; raise the order"
        )
    return curve, branches
