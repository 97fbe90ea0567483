"""A map as it is posed: polynomials, equations or analytic expressions, at any base point."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from bridge.algebra.displayable import Rows
from bridge.algebra.fields.domain import QQ, ZZ
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import excerpt
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.specialization import specialize
from bridge.algebra.vector import Vector
from bridge.errors import InputError, OutsideFieldError, UnsupportedError
from bridge.notation.analytic.centring import Centring
from bridge.notation.analytic.constants import Constants, Widened
from bridge.notation.analytic.expansion import precision
from bridge.notation.analytic.formula import Formula, FormulaArithmetic, Term, mapped, polynomials_in
from bridge.notation.analytic.function import Analytic, Component, component, image, term
from bridge.notation.analytic.spellings import pi_in_point, spellings_of_pi
from bridge.notation.declarations import leaves
from bridge.notation.libraries import library_of
from bridge.notation.limits import Arithmetic
from bridge.notation.points import coordinates_of, read_point
from bridge.notation.reading import entries, read_list, read_names, read_polynomial, reusable
from bridge.runtime.storage import Stored
from bridge.spaces.ring import Ring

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

    def at_zero(self, functions: Iterable[Component]) -> list[Any]:
        """With the parameters at 0, in the ring of the variables."""
        ring, zeros = self.ring.derive(self.variables), dict.fromkeys(self.parameters, 0)
        return [image(f, lambda own: own.substitute(zeros, ring)) for f in functions]

    def germ(self) -> Posed:
        return self.with_components(self.at_zero(self.components), ()) if self.parameters else self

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
        ring = _without(target, set(wide.constants) - set(self.ring.constants))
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

    def is_same(self, other: Posed) -> bool:
        mine, theirs = ((own.components, own.parameters, tuple(map(str, own.at))) for own in (self, other))
        groups = (own.symmetry and set(map(str, own.symmetry._elements)) for own in (self, other))
        return mine == theirs and next(groups) == next(groups)

    def arguments(self) -> str:
        """Those of a constructor that reads this map again."""
        ring, numbers = self.ring, dict(self.numbers)
        field = ring.domain.with_constants(())
        given: dict[str, Sequence[object]] = {
            "": self.uncentred(),
            "variables=": self.variables,
            "parameters=": self.parameters,
            "constants=": [name for name in ring.constants if name not in numbers],
            "coefficients=": () if field == QQ else [field],
            "at=": self.point,
            "positive=": self.positive,
            "symmetry=": [self.symmetry._spelling] if self.symmetry else (),
        }
        return ", ".join(f"{key}{self.spelled(own)!r}" for key, own in given.items() if own)

    def spelled(self, values: Iterable[object]) -> str:
        """As text in which its constants that stand for numbers are those numbers."""
        numbers = dict(self.numbers)
        return re.sub(r"\w+", lambda word: numbers.get(word[0], word[0]), ", ".join(map(str, values)))


class _Written(NamedTuple):
    ring: PolynomialRing
    terms: list[Term]
    equations: list[bool]
    pi: str | None = None


def pose(
    given: object,
    order: str = "ds",
    *,
    variables: object = None,
    parameters: object = None,
    constants: object = None,
    coefficients: object = None,
    at: object = None,
    positive: object = None,
    complete: bool = True,
    degree: float = math.inf,
    sign: Callable[[Polynomial], int] | None = None,
) -> Posed:
    """Read a map, and centre it.

    With a ``degree``, no power is multiplied out beyond it. ``sign`` is asked for signs that are not evident.
    """
    if isinstance(given, Posed):
        return given
    given, small, signed = (
        reusable(given),
        read_names(parameters, "parameter"),
        read_names(positive, "constant"),
    )
    variables, constants, at = reusable(variables), reusable(constants), reusable(at)
    sources = [own for leaf in leaves(given) for own in _polynomials(leaf)]
    if signed:
        carried = [name for own in sources if isinstance(own, Polynomial) for name in own.ring.constants]
        listed = carried if constants is None else read_names(constants, "constant")
        constants = list(dict.fromkeys([*listed, *signed]))
    # Whether pi is a variable is known only after reading, and the ordering may depend on their number.
    is_pending = any(map(_may_hold_pi, sources))
    ring: PolynomialRing = Ring.for_input(
        sources,
        "ds" if is_pending else order,
        variables=variables,
        constants=constants,
        coefficients=coefficients,
        parameters=small,
    )
    if ring.domain == ZZ and not isinstance(coefficients, str):
        ring = ring.derive(domain=QQ)
    declared = {*small, *read_names(constants, "constant")}
    inferred = set(ring.variables if variables is None else ()) | set(ring.constants)
    pi = pi_in_point(coordinates_of(at), inferred - declared) if is_pending and at is not None else []
    written = _read(given, ring, inferred - declared, degree, coefficients is None, pi)
    if is_pending:
        ring = written.ring.derive(order=order)
        written = written._replace(ring=ring, terms=[mapped(own, ring) for own in written.terms])
    if not written.terms:
        raise InputError("the input needs at least one component")
    point = None
    if at is not None:
        names = [name for name in written.ring.variables if name not in small]
        point = _read_coordinates(read_point(at, names, small, complete), written)
    if point is None and all(isinstance(own, Polynomial) for own in written.terms) and not written.pi:
        posed = Posed(tuple(map(component, written.terms)), small, positive=signed)
    else:
        posed = _centred(written, point, small, signed, degree, sign)
    for number, is_equation in enumerate(written.equations, 1):
        if is_equation and (value := posed.values[number - 1]):
            place = "the base point" if point else "the origin"
            raise InputError(
                f"{place} does not satisfy equation {number}: its sides differ by {excerpt(value)} there; "
                "give a point that does with at= or --at"
            )
    return posed


def _may_hold_pi(leaf: object) -> bool:
    return isinstance(leaf, str) and bool(re.search("[pP]i|π", leaf))


def _polynomials(leaf: object) -> Sequence[object]:
    if isinstance(leaf, bool):
        raise InputError(
            f"the input is {leaf}, as == has compared its sides at once; write an equation as text, or with sympy.Eq"
        )
    return polynomials_in(term(leaf)) if isinstance(leaf, Analytic) else [leaf]


def _read(
    given: object, ring: PolynomialRing, inferred: set[str], degree: float, is_open: bool, pi: list[str]
) -> _Written:
    """What can be read as polynomials is read so, and by the rules for them."""
    if degree == math.inf and not pi:
        try:
            return _terms(given, Arithmetic(ring))
        except InputError as error:
            if isinstance(error, OutsideFieldError) and not is_open:
                raise
    pi = spellings_of_pi(given, ring, inferred) or pi
    if pi and pi[0] not in ring.constants:
        names = [name for name in ring.variables if name not in pi]
        if not names:
            raise InputError("the input has no variable; declare the variables if it is constant")
        ring = ring.derive(
            names,
            ring.ordering if len(names) == len(ring.variables) else "ds",
            ring.domain.with_constants((*ring.constants, pi[0])),
        )
    return _terms(given, FormulaArithmetic(ring, pi[0] if pi else None, degree))


def _terms(given: object, arithmetic: Arithmetic) -> _Written:
    ring = arithmetic.ring
    terms: list[Term] = []
    items = [given] if isinstance(given, Analytic) else read_list(given, ring, arithmetic)
    for item in items:
        if isinstance(item, Analytic):
            terms.append(mapped(term(item), ring))
        else:
            terms.append(item if isinstance(item, Formula) else read_polynomial(item, arithmetic))
    equations = [any(own is other for other in arithmetic.equations) for own in terms]
    return _Written(ring, terms, equations, None if arithmetic.pi is None else str(arithmetic.pi))


def _read_coordinates(coordinates: list[object], written: _Written) -> _Written:
    """In a ring that has the numbers of the map and those of the point."""
    ring = written.ring
    if any(entries(own) is not None for own in coordinates):
        raise InputError("each coordinate of the base point must be one number")
    try:
        field = Ring.for_input(
            [ring.one, *coordinates],
            "ds",
            variables=ring.variables,
            constants=ring.constants,
        ).domain
        ring = ring if field == ZZ else ring.derive(domain=field)
        with suppress(InputError):
            return _terms(coordinates, Arithmetic(ring))._replace(pi=written.pi)
        pi = written.pi
        if not (pi or ring.domain.characteristic or {"pi", "π"} & set(ring.names)):
            pi = "Pi" if any("Pi" in own for own in coordinates if isinstance(own, str)) else "pi"
            ring = ring.derive(domain=ring.domain.with_constants((*ring.constants, pi)))
        return _terms(coordinates, FormulaArithmetic(ring, pi))
    except InputError as error:
        raise InputError(f"the base point cannot be read: {error}") from None


def _centred(
    written: _Written,
    point: _Written | None,
    parameters: tuple[str, ...],
    positive: tuple[str, ...],
    degree: float,
    sign: Callable[[Polynomial], int] | None,
) -> Posed:
    ring = (point or written).ring
    if any(isinstance(own, Formula) for own in (*written.terms, *(point.terms if point else ()))):
        symbols = {name: ring._origin.symbol(name) for name in ring.constants}
        assumed = (n for n, own in symbols.items() if library_of(own) and own.is_Symbol and own.is_positive)
        positive = tuple(dict.fromkeys((*positive, *assumed)))
    constants = Constants(ring, positive, (point or written).pi, sign)
    while True:
        with suppress(Widened):
            terms, at, offsets = _moved(
                written.terms, point.terms if point else [], parameters, constants, degree
            )
            break
    used = {name for own in terms for name in own.names()}
    constants.require_independent(used)
    ring = _without(constants.ring, constants.named.keys() - used)
    used.update(name for own in (*at, *offsets) for name in own.names())
    wide = _without(constants.ring, constants.named.keys() - used)
    for name, (function, argument) in constants.named.items():
        if name in used and not (argument and set(argument.names()) & set(argument.ring.constants)):
            ring._origin.remember_symbol(name, (function, argument and str(argument)))
    return Posed(
        tuple(component(mapped(own, ring)) for own in terms),
        parameters,
        tuple(map(wide, at)),
        tuple(map(wide, offsets)),
        positive,
        tuple((name, str(number)) for name, number in constants.named.items() if name in used),
    )


def _moved(
    terms: list[Term], point: list[Term], parameters: tuple[str, ...], constants: Constants, degree: float
) -> tuple[list[Term], list[Polynomial], list[Polynomial]]:
    """The centred terms, the point, and the values there. A variable's coordinate may move with the parameters."""
    ring, centring = constants.ring, Centring(constants, degree)
    if not point:
        return [centring.centred(own, ring) for own in terms], [], []
    at = []
    for name, given in zip(ring.variables, point, strict=True):
        own = centring.centred(given, ring)
        allowed = () if name in parameters else parameters
        if isinstance(own, Formula) or set(own.names()) & set(ring.variables) - set(allowed):
            raise InputError(f"the base point's {name} must be a number, not {excerpt(component(own))}")
        at.append(own)
    if any(at) and min(map(precision, terms)) < math.inf:
        raise UnsupportedError("a power series is known at the origin only, so it takes no other base point")
    shifts = {name: ring.symbol(name) + own for name, own in zip(ring.variables, at, strict=True) if own}
    base = {name: shifts[name] for name in parameters if name in shifts}
    shifts = {name: own if name in base else own.substitute(base) for name, own in shifts.items()}
    terms = [centring.centred(own, lambda leaf: ring(leaf).substitute(shifts)) for own in terms]
    offsets = list(map(centring.value, terms))
    return [centring.sum(own, -offset) for own, offset in zip(terms, offsets, strict=True)], at, offsets


def _without(ring: PolynomialRing, names: Iterable[str]) -> PolynomialRing:
    kept = tuple(name for name in ring.constants if name not in set(names))
    return ring if kept == ring.constants else ring.derive(domain=ring.domain.with_constants(kept))
