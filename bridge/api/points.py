"""Finding the points at which to take germs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from bridge.algebra.displayable import Displayable, Listed, Rows
from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.fields.domain import QQ, ZZ
from bridge.algebra.fields.roots import algebraic, field_of
from bridge.algebra.linear.minors import jacobian_matrix, maximal_minors
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import excerpt
from bridge.algebra.validity import Validity
from bridge.api.germ import Germ
from bridge.errors import InputError, NotIsolated, UnsupportedError
from bridge.notation.latex import Written, rows_latex, value_latex
from bridge.notation.reading import reusable
from bridge.runtime import time_limit
from bridge.spaces.ideals.basis import StandardBasis
from bridge.spaces.ideals.zeros import Zero, global_basis, without_powers, zeros
from bridge.spaces.ring import Ring


class PointGerm(Germ):
    """The germ at one point of a Galois orbit. Those at its conjugates have the same complex invariants."""

    _conjugates = 1
    _chart: tuple[int, str] | None = None

    @property
    def conjugates(self) -> int:
        """The number of points in the orbit, over the field of the input."""
        return self._conjugates

    @property
    def chart(self) -> str | None:
        """In projective space, the variable that was put to 1. The germ and ``at`` have the others."""
        return None if self._chart is None else self._chart[1]

    @property
    def coordinates(self) -> tuple[AlgebraicNumber, ...]:
        """The point as exact numbers; in projective space, its homogeneous coordinates."""
        numbers = [algebraic(value.constant_term) for value in self.at]
        if self._chart is not None:
            numbers.insert(self._chart[0], algebraic(1))
        return tuple(numbers)

    def decimal(self, digits: int = 15) -> tuple[str, ...]:
        """The coordinates to so many significant digits."""
        return tuple(number.decimal(digits) for number in self.coordinates)


@dataclass(frozen=True, repr=False)
class Points(Displayable, Listed[PointGerm]):
    """A sequence with one germ for each Galois orbit."""

    _germs: tuple[PointGerm, ...]
    variables: tuple[str, ...]
    _projective: bool = field(compare=False)
    validity: Validity = field(compare=False)

    @property
    def _elements(self) -> tuple[PointGerm, ...]:  # type: ignore[override]
        return self._germs

    @property
    def total(self) -> int:
        """The number of complex points, conjugates included."""
        return sum(germ.conjugates for germ in self)

    def _written(self, coordinates: Sequence[object]) -> str:
        return f"({(' : ' if self._projective else ', ').join(map(str, coordinates))})"

    def _exported(self) -> object:
        return [list(germ.coordinates) for germ in self]

    def _rows(self) -> Rows:
        points = [self._written(germ.coordinates) + _and_conjugates(germ) for germ in self]
        rows = [("coordinates", self._written(self.variables)), ("points", "\n".join(points) or "none")]
        return [*rows, *self._named("total", "validity")]

    def _latex(self, limit: int | None) -> str:
        def point(coordinates: Sequence[object]) -> str:
            separator = " : " if self._projective else r",\; "
            return rf"\left({separator.join(value_latex(c, limit) for c in coordinates)}\right)"

        lines = [point(germ.coordinates) + rf"\text{{{_and_conjugates(germ)}}}" for germ in self]
        table = r"\begin{array}{l}" + r" \\ ".join(lines) + r"\end{array}"
        shown = {"coordinates": Written(point(self.variables)), "points": Written(table) if lines else ()}
        return rows_latex((dict(self._rows()) | shown).items(), limit)


def _and_conjugates(germ: PointGerm) -> str:
    others = germ.conjugates - 1
    return f" and {others} conjugate{'s' * (others > 1)}" if others else ""


def singular_points(
    equations: object,
    variables: object = None,
    *,
    projective: bool = False,
    coefficients: str | None = None,
    check: bool = False,
    timeout: float | None = None,
) -> Points:
    """The complex singular points of a hypersurface or a complete intersection; else ``NotIsolated``.

    >>> [(g.at, g.conjugates, g.classify().name) for g in singular_points("y^2 = (x^2 - 2)^3")]
    [((sqrt(2), 0), 2, 'A_2')]
    """
    with time_limit(timeout):
        given = _read(equations, variables, coefficients)
        ring, count = given[0].ring, len(given)
        size, projective = len(ring.variables), bool(projective)
        if projective:
            if size < 2:
                raise InputError("projective space needs at least two variables")
            if mixed := [f for f in given if f and f.order() != f.degree()]:
                raise InputError(f"a projective equation must be homogeneous, and {excerpt(mixed[0])} is not")
        dimension = global_basis(ring, given).dimension if count > 1 or not given[0] else size - 1
        if dimension > size - count and dimension >= projective:
            raise InputError(
                f"this set has codimension {size - dimension} and {count} equation{'s' * (count > 1)}, "
                "so it is not given as a complete intersection"
            )
        locus = global_basis(ring, [*given, *maximal_minors(jacobian_matrix(given))], check)
        return _points(given, locus, "singular", projective)


def critical_points(
    function: object,
    variables: object = None,
    *,
    coefficients: str | None = None,
    check: bool = False,
    timeout: float | None = None,
) -> Points:
    """The complex points at which the derivative of a function, or a map, has less than full rank.

    >>> [(g.at, g.value) for g in critical_points("x^3 - 3*x + y^2")]
    [((-1, 0), 2), ((1, 0), -2)]
    """
    with time_limit(timeout):
        given = _read(function, variables, coefficients)
        locus = global_basis(given[0].ring, maximal_minors(jacobian_matrix(given)), check)
        return _points(given, locus, "critical", False)


def _read(given: object, variables: object, coefficients: str | None) -> tuple[Polynomial, ...]:
    given = reusable(given)
    ring = Ring.for_input(given, "dp", variables=variables, coefficients=coefficients)
    if (domain := ring.domain) == ZZ:
        ring = ring.derive(domain=QQ)
    if domain.constants:
        raise UnsupportedError(f"points are found for numbers only; give {domain.constants[0]} a value first")
    if domain.characteristic:
        raise UnsupportedError(f"points are found over QQ and number fields, not over {domain}")
    if not (polynomials := ring.polynomials(given, convert=True)):
        raise InputError("the input needs at least one polynomial")
    return polynomials


def _points(given: Sequence[Polynomial], locus: StandardBasis, kind: str, projective: bool) -> Points:
    ring = given[0].ring
    if (dimension := locus.dimension - projective) > 0:
        equations = tuple(without_powers(locus))
        listed = excerpt(", ".join(map(str, equations)) or "0")
        message = f"the {kind} locus is not finite: it has dimension {dimension}, and the equations {listed}"
        raise NotIsolated(message, equations, int(dimension))
    found = _in_charts(given, locus) if projective else (_germ(given, zero) for zero in zeros(locus))
    germs = tuple(sorted(found, key=_simplest_first))
    return Points(germs, ring.variables, projective, locus.validity)


def _in_charts(given: Sequence[Polynomial], locus: StandardBasis) -> Iterator[PointGerm]:
    """Each point in the chart of its last nonzero coordinate."""
    names = locus.ring.variables
    for place, name in enumerate(names):
        chart = locus.ring.derive(names[:place] + names[place + 1 :])
        affine, equations = ([f.substitute({name: 1}, chart) for f in own] for own in (given, locus))
        for zero in zeros(global_basis(chart, [*equations, *chart.gens[place:]])):
            germ = _germ(affine, zero)
            germ._chart = place, name
            yield germ


def _germ(given: Sequence[Polynomial], zero: Zero) -> PointGerm:
    ring = given[0].ring
    ring = ring.derive(domain=field_of(*zero.coordinates, over=ring.domain))
    germ = PointGerm(list(map(ring, given)), ring.variables, at=list(map(ring.scalar, zero.coordinates)))
    germ._conjugates = zero.conjugates
    return germ


def _simplest_first(germ: PointGerm) -> tuple[object, ...]:
    return germ.conjugates, [(z.real, z.imag) for z in map(complex, germ.coordinates)]
