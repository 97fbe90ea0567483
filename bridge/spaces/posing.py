"""Reading a map as it is posed: polynomials, equations or analytic expressions, at any base point."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from bridge.algebra.fields.domain import QQ, ZZ
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import excerpt
from bridge.algebra.ring import PolynomialRing
from bridge.errors import InputError, OutsideFieldError, UnsupportedError
from bridge.notation.analytic.centring import Centring
from bridge.notation.analytic.constants import Constants, Widened
from bridge.notation.analytic.expansion import precision
from bridge.notation.analytic.formula import Formula, FormulaArithmetic, Term, mapped, polynomials_in
from bridge.notation.analytic.function import Analytic, component, term
from bridge.notation.analytic.spellings import pi_in_point, spellings_of_pi
from bridge.notation.declarations import leaves
from bridge.notation.libraries import library_of
from bridge.notation.limits import Arithmetic
from bridge.notation.points import coordinates_of, read_point
from bridge.notation.reading import entries, read_list, read_names, read_polynomial, reusable
from bridge.spaces.posed import Posed, without_constants
from bridge.spaces.ring import Ring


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
    given, variables, constants, at = map(reusable, (given, variables, constants, at))
    small, signed = read_names(parameters, "parameter"), read_names(positive, "constant")
    sources = list(ring_sources(given))
    if signed:
        carried = [name for own in sources if isinstance(own, Polynomial) for name in own.ring.constants]
        constants = declared_constants(
            list(dict.fromkeys(carried)) if constants is None else constants, signed
        )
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


def pose_again(known: Posed, order: str, at: object, **declared: Any) -> Posed:
    """A germ with other variables, over another field, or at another point.

    It keeps what its constants mean, and its point. A new one is in the coordinates in which it was first posed.
    """
    if at is not None:
        return _posed_at(known, order, at, declared)
    found = pose(known.components, order, **declared)
    if (known.variables, known.ring.domain) == (found.variables, found.ring.domain):
        found = replace(known.with_components(found.components, ()), positive=found.positive)
    elif known.point:
        place = {name: known.spelled([own]) for name, own in zip(known.variables, known.point, strict=True)}
        return _posed_at(known, order, [place.get(name, 0) for name in found.variables], declared)
    return found.with_meanings_of(known)


def _posed_at(known: Posed, order: str, at: object, declared: dict[str, Any]) -> Posed:
    given: object = known.uncentred()
    usual: dict[str, Any] = {}
    if known.numbers:  # only text tells a number such as pi from a constant
        given = known.spelled(known.uncentred())
        free = [name for name in known.ring.constants if name not in dict(known.numbers)]
        usual = {"variables": known.variables, "constants": free or None}
    if declared["variables"] is declared["constants"] is None:
        usual["positive"] = known.positive or None
    declared = usual | {key: value for key, value in declared.items() if value is not None}
    return pose(given, order, at=at, **declared).with_meanings_of(known)


def declared_constants(constants: object, positive: object) -> list[str]:
    """A positive name is a constant, whether or not it is listed as one too."""
    return list(dict.fromkeys([*read_names(constants, "constant"), *read_names(positive, "constant")]))


def _may_hold_pi(leaf: object) -> bool:
    return isinstance(leaf, str) and bool(re.search("[pP]i|π", leaf))


def ring_sources(given: object) -> Iterator[object]:
    """The texts, expressions and polynomials from which the ring of a map is inferred."""
    for leaf in leaves(given):
        if isinstance(leaf, bool):
            raise InputError(
                f"the input is {leaf}, as == has compared its sides at once; "
                "write an equation as text, or with sympy.Eq"
            )
        yield from polynomials_in(term(leaf)) if isinstance(leaf, Analytic) else [leaf]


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
    ring = without_constants(constants.ring, constants.named.keys() - used)
    used.update(name for own in (*at, *offsets) for name in own.names())
    wide = without_constants(constants.ring, constants.named.keys() - used)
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
