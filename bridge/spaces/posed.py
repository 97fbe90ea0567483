"""A map as it is posed: its components, its base point, its symmetry, and what its constants mean."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from bridge.algebra.displayable import Rows
from bridge.algebra.fields.domain import QQ
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import excerpt
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.specialization import specialize
from bridge.algebra.vector import Vector
from bridge.errors import InputError, UnsupportedError
from bridge.notation.analytic.constants import Constants
from bridge.notation.analytic.formula import FormulaArithmetic, mapped, polynomials_in
from bridge.notation.analytic.function import Analytic, Component, component, image, term
from bridge.runtime.storage import Stored

if TYPE_CHECKING:
    from bridge.algebra.symmetry.group import Symmetry


@dataclass(frozen=True)
class Posed(Stored):
    """The ``components`` in coordinates that are centred at the base point, and keep their names.

    Where a ``point`` was given, the ``offsets`` are the values there, and have been subtracted. ``numbers`` says which
    constants stand for a number such as π: one in the components at most, and any in the point and the offsets.
    """

    components: tuple[Component, ...]
    parameters: tuple[str, ...] = ()
    point: tuple[Polynomial, ...] = ()
    offsets: tuple[Polynomial, ...] = ()
    positive: tuple[str, ...] = ()
    numbers: tuple[tuple[str, str], ...] = ()
    symmetry: Symmetry | None = None

    @property
    def ring(self) -> Any:
        """The variables, then the parameters."""
        return self.components[0].ring

    @property
    def variables(self) -> tuple[str, ...]:
        names: tuple[str, ...] = self.ring.variables
        return names[: len(names) - len(self.parameters)]

    @property
    def at(self) -> tuple[Polynomial, ...]:
        return self.point or (self.ring.zero,) * len(self.ring.variables)

    @property
    def values(self) -> tuple[Polynomial, ...]:
        return self.offsets or tuple(f.jet(0) for f in self.components)

    @property
    def polynomials(self) -> tuple[Polynomial, ...] | None:
        """The components, if all are polynomials."""
        found = tuple(f for f in self.components if isinstance(f, Polynomial))
        return found if len(found) == len(self.components) else None

    @property
    def value(self) -> Polynomial | tuple[Polynomial, ...]:
        return self.values if len(self.components) > 1 else self.values[0]

    @property
    def inputs(self) -> object:
        """Polynomials whose denominators in the constants are all that the jets have."""
        return [polynomials_in(term(f)) for f in self.components]

    def require_polynomials(self) -> tuple[Polynomial, ...]:
        if (found := self.polynomials) is None:
            raise UnsupportedError("this is computed for polynomials only, and the map is analytic")
        return found

    def jet(self, degree: int, weights: Sequence[int] | None = None, order: int | None = None) -> Vector:
        """Up to a (weighted) degree in the variables, and an order in the parameters: by default, the degree."""
        own, count = tuple(weights or (1,) * len(self.variables)), len(self.parameters)
        highest = (degree if order is None else order) if count else 0
        return Vector(
            f._jet(highest, degree, own)
            if isinstance(f, Analytic)
            else f.jet(highest, (0,) * len(own) + (1,) * count).jet(degree, own + (0,) * count)
            for f in self.components
        )

    def with_components(self, components: Sequence[Component], parameters: tuple[str, ...]) -> Posed:
        """Another map at the same place. Its parameters are new, and start at 0."""
        point, offsets = self.point[: len(self.variables)], self.offsets
        if point:
            ring = point[0].ring.derive(components[0].ring.variables)
            still = dict(zip(self.parameters, self.point[len(point) :], strict=True))
            point = tuple(ring(own.substitute(still)) for own in point) + (ring.zero,) * len(parameters)
            offsets = tuple(map(ring, offsets))
        return replace(
            self, components=tuple(components), parameters=parameters, point=point, offsets=offsets
        )

    def _at_zero(self, functions: Iterable[Component]) -> list[Any]:
        """With the parameters at 0, in the ring of the variables."""
        ring, zeros = self.ring.derive(self.variables), dict.fromkeys(self.parameters, 0)
        return [image(f, lambda own: own.substitute(zeros, ring)) for f in functions]

    def germ(self) -> Posed:
        return self.with_components(self._at_zero(self.components), ()) if self.parameters else self

    def speeds(self, degree: int | None = None) -> list[Vector]:
        """The derivatives by the parameters, at 0. An analytic map gives them up to a degree only."""
        family = Vector(self.require_polynomials()) if degree is None else self.jet(degree, order=1)
        return [Vector(self._at_zero(family.derivative(name))) for name in self.parameters]

    def case(self, change: Callable[[Polynomial], Polynomial]) -> Posed:
        """The germ, at no place, under a change of its coefficients."""
        return Posed(tuple(image(f, change) for f in self.germ().components), symmetry=self.symmetry)

    def unplaced(self) -> Posed:
        return replace(self, point=(), offsets=())

    def specialize(self, values: object) -> Posed:
        """With values or relations put in for constants."""
        wide = self.at[0].ring.derive(order=self.ring.ordering)
        target, change = specialize(wide, values)
        for name, meaning in self.numbers:
            if name in wide.constants and name not in target.constants:
                raise InputError(f"{name} stands for the number {meaning}, and takes no other value")
        for name in self.positive:
            if Constants(target, self.positive).sign(value := change(wide.symbol(name))) < 1:
                raise InputError(f"{name} was declared positive, and {excerpt(value)} is not evidently so")
        ring = without_constants(target, set(wide.constants) - set(self.ring.constants))
        return replace(
            self,
            components=tuple(image(f, lambda own: ring(change(wide(own)))) for f in self.components),
            point=tuple(change(wide(own)) for own in self.point),
            offsets=tuple(change(wide(own)) for own in self.offsets),
            positive=tuple(name for name in self.positive if name in target.constants),
        )

    def with_meanings_of(self, other: Posed) -> Posed:
        """Those of the other's constants that remain are still positive, or still stand for their numbers."""
        names = self.at[0].ring.constants
        positive = [name for name in other.positive if name in names]
        numbers = [pair for pair in other.numbers if pair[0] in names]
        return replace(
            self,
            positive=tuple(dict.fromkeys((*positive, *self.positive))),
            numbers=tuple(dict.fromkeys((*numbers, *self.numbers))),
        )

    def uncentred(self) -> tuple[Component, ...]:
        """The components in the coordinates in which they were posed."""
        if not self.point:
            return self.components
        ring = self.point[0].ring
        back = {name: ring.symbol(name) - own for name, own in zip(ring.variables, self.point, strict=True)}
        moved = (mapped(term(f), lambda own: own.substitute(back, ring)) for f in self.components)
        pairs = zip(moved, self.offsets, strict=True)
        return tuple(component(FormulaArithmetic(ring).sum(pair)) for pair in pairs)

    def rows(self) -> Rows:
        """Its symmetry, where it is, and what its constants mean."""
        rows: list[tuple[str, object]] = [("symmetry", self.symmetry)] if self.symmetry else []
        if self.point:
            rows.append(("at", dict(zip(self.ring.variables, self.point, strict=True))))
            rows.append(("value", self.offsets))
            rows.append(("coordinates", "centred at that point and that value, under the same names"))
        if numbers := {name: meaning for name, meaning in self.numbers if name != meaning}:
            rows.append(("numbers", numbers))
        return [*rows, ("positive", self.positive)] if self.positive else rows

    def located(self, text: str) -> str:
        """The text of the components, with their symmetry and where they are."""
        text += f", with the symmetry {self.symmetry}" if self.symmetry else ""
        if not self.point:
            return text
        place = ", ".join(
            f"{name} = {own}" for name, own in zip(self.ring.variables, self.point, strict=True)
        )
        return f"{text}, in coordinates centred at {place}"

    def located_latex(self, formula: str) -> str:
        formula += rf"\text{{, with the symmetry }}{self.symmetry.to_latex()}" if self.symmetry else ""
        if not self.point:
            return formula
        pairs = zip(self.point[0].ring.gens, self.point, strict=True)
        place = r",\; ".join(f"{name.to_latex()} = {own.to_latex()}" for name, own in pairs)
        return rf"{formula}\text{{, in coordinates centred at }}{place}"

    def exported(self) -> object:
        """For SymPy and Sage."""
        return self.components if self.polynomials is None else Vector(self.polynomials)

    def identity(self) -> object:
        """What equal maps have in common."""
        group = self.symmetry and set(map(str, self.symmetry._elements))
        return self.components, self.parameters, tuple(map(str, self.at)), group

    def arguments(self) -> dict[str, str]:
        """The keywords with which a constructor reads the ``uncentred`` components again."""
        ring, numbers = self.ring, dict(self.numbers)
        field = ring.domain.with_constants(())
        given: dict[str, Sequence[object]] = {
            "variables": self.variables,
            "parameters": self.parameters,
            "constants": [name for name in ring.constants if name not in numbers],
            "coefficients": () if field == QQ else [field],
            "at": self.point,
            "positive": self.positive,
            "symmetry": [self.symmetry._spelling] if self.symmetry else (),
        }
        return {key: self.spelled(own) for key, own in given.items() if own}

    def spelled(self, values: Iterable[object]) -> str:
        """As text in which its constants that stand for numbers are those numbers."""
        numbers = dict(self.numbers)
        return re.sub(r"\w+", lambda word: numbers.get(word[0], word[0]), ", ".join(map(str, values)))


def without_constants(ring: PolynomialRing, names: Iterable[str]) -> PolynomialRing:
    kept = tuple(name for name in ring.constants if name not in set(names))
    return ring if kept == ring.constants else ring.derive(domain=ring.domain.with_constants(kept))
