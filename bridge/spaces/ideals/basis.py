"""The results for ideals and modules: a standard basis, a division, and Schreyer's syzygies."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple

from bridge.algebra.bases.modules import Basis, Generators, Outline, UnreadBasis, WeakDivision
from bridge.algebra.bases.staircase import Complement, Staircase
from bridge.algebra.displayable import Displayable, Grid, Listed, Rows, numbered
from bridge.algebra.fields.integers import coprime_base
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.validity import Record, Validity, assume, assume_defined, assume_nonzero, recording
from bridge.algebra.vector import Element, Vector, as_given
from bridge.errors import UnsupportedError
from bridge.native.ideals.division import Divider, is_reduced
from bridge.runtime import time_limit
from bridge.spaces.arguments import optional_degree
from bridge.spaces.ideals import engines
from bridge.spaces.ideals.division import divide
from bridge.spaces.ideals.relations import schreyer_syzygies

if TYPE_CHECKING:
    from bridge.algebra.ring import PolynomialRing


@contextmanager
def job(
    ring: PolynomialRing, timeout: float | None, conditions: Iterable[Polynomial], *inputs: object
) -> Iterator[Record]:
    """A public call, on something that holds under ``conditions``."""
    with time_limit(timeout), recording(ring, *inputs, watch="nothing") as record:
        assume(conditions)
        yield record


@dataclass(frozen=True)
class Unproved(Validity):
    """The validity of a modular result that was not verified over QQ."""

    def __str__(self) -> str:
        return "not proved: lifted from primes, and one further prime agrees"


@dataclass(frozen=True, repr=False)
class Division(Displayable):
    """unit·g = Σ quotients[i]·divisors[i] + remainder, with a unit whose leading term is 1.

    The remainder is zero exactly if g is a member; else its leading term is irreducible. ``normal_form`` is
    the element of g's residue class with no reducible term at all, or ``None`` if none was found.
    """

    unit: Polynomial
    quotients: tuple[Polynomial, ...]
    remainder: Element
    normal_form: Element | None
    validity: Validity

    def _rows(self) -> Rows:
        return self._named("unit", "quotients", "remainder", "normal_form", "validity")


@dataclass(frozen=True, repr=False)
class Syzygies(Displayable):
    """Relations among the elements g_i of a basis: a standard basis of them all in Schreyer's order.

    There x^α·e_i compares as x^α·g_i does, and in a tie the smaller i is the larger.
    """

    vectors: tuple[Vector, ...]
    leading_terms: tuple[Vector, ...]
    validity: Validity

    def __iter__(self) -> Iterator[Vector]:
        return iter(self.vectors)

    def __len__(self) -> int:
        return len(self.vectors)

    def _rows(self) -> Rows:
        return [("vectors", self.vectors), ("leading terms", self.leading_terms), ("validity", self.validity)]


class CofactorTable(Displayable, tuple[Vector, ...]):
    """For each element G_i of an extended basis, its cofactors on the generators f_j."""

    def _rows(self) -> Rows:
        return [("cofactors", self._grid())]

    def _grid(self) -> Grid:
        return Grid(["Θ", *numbered("f", self[0] if self else ())], numbered("G", self))

    def _latex(self, limit: int | None) -> str:
        return self._grid()._latex(limit)

    def __str__(self) -> str:
        return str(self._grid())


class Request(NamedTuple):
    """What a basis was asked for with, from which its elements can be made later."""

    generators: Generators
    method: str
    weights: tuple[int, ...] | None
    degree: int | None
    timeout: float | None
    engine: str


class Spanned(Displayable):
    """An ideal, a module or a basis of one. Inside, a polynomial of an ideal is a vector of length 1."""

    _span: Generators
    _scalar: bool

    @property
    def ring(self) -> PolynomialRing:
        return self._span.ring

    @property
    def rank(self) -> int:
        return self._span.rank

    def _given(self, vector: Vector) -> Element:
        return as_given(vector, self._scalar)

    def _read(self, element: object) -> Vector:
        return Vector([self.ring.element(element)]) if self._scalar else self.ring.vector(element, self.rank)


class StandardBasis(Spanned, Listed[Any]):
    """A minimal standard basis, largest leading monomial first; monic over a field, strong over ZZ.

    Its elements are polynomials for an ideal and vectors for a module. ``g in G`` asks whether g lies in
    what they generate. Unless the ordering is global, tails are reduced only once the elements are asked for.

    >>> from bridge import Ring
    >>> G = Ring("x, y", order="(dp(1), ds(1))").ideal("x^2, y^2 - y").standard_basis()
    >>> list(G), G.codimension, "y" in G
    ([x^2, y], 2, True)
    """

    def __init__(
        self,
        found: Outline,
        scalar: bool,
        engine: str,
        validity: Validity,
        request: Request | None = None,
    ) -> None:
        """From a finished basis, or from the outline that ``request`` gave, which is kept until it is finished."""
        self._outline, self._request = found, request
        self._span = request.generators if request else found.basis
        self._scalar, self._engine, self._validity = scalar, engine, validity

    @property
    def _basis(self) -> Basis:
        if request := self._request:
            generators, method, weights, degree, timeout, asked = request

            def finish(engine: str) -> Basis:
                if engine == self._engine:
                    return engines.finished_basis(generators, self._outline, engine, method, weights, degree)
                return engines.canonical_basis(generators, engine, method, weights, degree)

            # Work that was put off has the time limit of the call that put it off.
            # Division by monic elements needs no further condition.
            with time_limit(timeout), recording(self.ring, watch="nothing", hand_on=False):
                found = engines.run(finish, asked if self._engine == "singular" else "native", self.ring)
            self._outline, self._request = found, None
        return self._outline.basis

    @property
    def _theta(self) -> tuple[Vector, ...] | None:
        return None if self._request else self._basis.theta

    @cached_property
    def _elements(self) -> tuple[Element, ...]:  # type: ignore[override]
        return tuple(map(self._given, self._basis.vectors))

    def __len__(self) -> int:
        return len(self._outline.leads)

    @property
    def validity(self) -> Validity:
        return self._validity

    @property
    def is_proved(self) -> bool:
        """False only for ``method="modular"`` with ``prove=False``."""
        return not isinstance(self._validity, Unproved)

    @property
    def conditions(self) -> tuple[Polynomial, ...]:
        """Wherever none of these vanishes, the basis specialises to one of the specialised generators."""
        return self._validity.conditions

    @property
    def leading_terms(self) -> tuple[Element, ...]:
        return tuple(map(self._given, self._outline.leading_terms))

    @cached_property
    def is_reduced(self) -> bool:
        """Whether no leading term divides a term of any element, other than itself."""
        return is_reduced(self._basis)

    @property
    def theta(self) -> CofactorTable:
        """The columns of Θ: element i is Σ theta[i][j]·generators[j]. Only an extended basis has them."""
        if self._theta is None:
            raise UnsupportedError("this basis has no Θ; ask for extended_basis()")
        return CofactorTable(self._theta)

    @property
    def _is_monic(self) -> bool:
        return self.ring.domain.is_field or all(
            t.leading_coefficient == 1 for t in self._outline.leading_terms
        )

    def _staircase(self, subject: str) -> Staircase:
        if not self._is_monic:
            raise UnsupportedError(
                f"over ZZ there is no {subject} unless each leading coefficient is 1; use the coefficients QQ"
            )
        return self._outline.staircase

    @property
    def codimension(self) -> int | float:
        """The dimension of the quotient as a vector space (its rank over ZZ): an int, or ``math.inf``."""
        return self._staircase("codimension").codimension

    @property
    def complement(self) -> Complement:
        """The monomials that no leading monomial divides; made only as they are asked for."""
        return Complement(self.ring, self._staircase("monomial complement"), self._scalar)

    @property
    def highest_corner(self) -> Element | None:
        """The smallest monomial of the complement; ``None`` if that is empty or infinite."""
        corner = self._staircase("highest corner").highest_corner(self.ring.ordering)
        return corner and self._given(Vector.monomial(self.ring, corner, self.rank))

    @property
    def dimension(self) -> int | float:
        """The Krull dimension of the quotient; ``-math.inf`` if the quotient is zero."""
        if self.ring.domain.is_field:
            return self._outline.staircase.dimension
        basis = self._outline.basis
        # Over ZZ: the generic fibre lies over a line, and modulo a prime only some leading terms are left.
        sizes = [vector.leading_coefficient for vector in basis.vectors]
        fibres = (
            [lead for lead, size in zip(basis.leads, sizes, strict=True) if size.gcd(factor) == 1]
            for factor in coprime_base(map(int, sizes))
        )
        special = (basis.staircase_of(leads).dimension for leads in fibres)
        return max(basis.staircase.dimension + 1, max(special, default=-inf))

    def reduce(self, element: object, *, timeout: float | None = None) -> Division:
        """Divide by the elements. No product quotients[i]·G[i] leads with a larger monomial than g."""
        vector = self._read(element)
        with job(self.ring, timeout, self.conditions, vector) as record:
            found = divide(vector, self._basis, self._engine)
            form = self._complete_form(vector, found)
            if found.unit != 1 or form != found.remainder:
                # Unlike plain division, this one is standard only while both keep their leading terms.
                assume_nonzero(*(v.leading_coefficient for v in (vector, found.remainder) if v))
            return self._division(found, form, record)

    def _complete_form(self, vector: Vector, found: WeakDivision) -> Vector | None:
        basis = self._basis
        is_irreducible = not any(position in basis.staircase for position in found.remainder.to_dict())
        if not found.remainder or basis.ring.ordering.is_global or (found.unit == 1 and is_irreducible):
            return found.remainder
        return engines.normal_form(vector, basis, self._engine) if engines.has_reduced_forms(basis) else None

    def _division(self, found: WeakDivision, normal_form: Vector | None, record: Record) -> Division:
        assume_defined(found.unit, found.quotients, found.remainder)
        validity = replace(self._validity, conditions=record.conditions)
        reduced = None if normal_form is None else self._given(normal_form)
        return Division(found.unit, found.quotients, self._given(found.remainder), reduced, validity)

    def normal_form(
        self, element: object, degree: int | None = None, *, timeout: float | None = None
    ) -> Element:
        """The element of the same residue class with no reducible term, or its jet of this ``degree``.

        Without a global ordering or finite codimension it is in general a power series, and needs a degree.
        Degrees are weighted as the ordering weighs them.
        """
        vector, degree = self._read(element), optional_degree(degree, "degree")
        with job(self.ring, timeout, self.conditions, vector):
            if degree is not None or engines.has_reduced_forms(self._basis):
                form = engines.normal_form(vector, self._basis, self._engine, degree)
                return self._given(
                    form if degree is None else form.jet(degree, self.ring.ordering.degree_weights)
                )
            if found := Divider(self._basis, vector).divide_without_unit(vector):
                return self._given(found.remainder)
            if engines.contains(self._basis, vector, self._engine):
                return self._given(vector * 0)
        raise UnsupportedError(
            "the reduced normal form may be a power series here; pass degree=, or use reduce()"
        )

    def syzygies(self, *, timeout: float | None = None) -> Syzygies:
        """The relations among the elements, by Schreyer's method."""
        with job(self.ring, timeout, self.conditions) as record:
            found = schreyer_syzygies(self._basis, self._engine)
            assume_defined(found)
        validity = replace(self._validity, conditions=record.conditions)
        return Syzygies(tuple(vector for vector, _ in found), tuple(lead for _, lead in found), validity)

    def __contains__(self, element: object) -> bool:
        return self._holds(self._read(element))

    def _holds(self, vector: Vector) -> bool:
        with job(self.ring, None, self.conditions, vector):
            if not vector or vector.leading_position not in self._outline.staircase:
                return engines.is_zero(vector)
            return engines.contains(self._outline.basis, vector, self._engine)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, StandardBasis):
            return NotImplemented
        is_alike = (self.ring, self.rank, self.leading_terms) == (other.ring, other.rank, other.leading_terms)
        return is_alike and self._elements == other._elements

    def __hash__(self) -> int:
        return hash(self._outline.leading_terms)

    def _saved(self) -> dict[str, object]:
        """Its data for a pickle. Elements that nobody has asked for are left to whoever opens it."""
        data = {"ring": self.ring, "rank": self.rank, "scalar": self._scalar, "engine": self._engine}
        data["validity"] = self._validity
        if (request := self._request) is None or not self.ring.domain.is_field:
            basis = self._basis
            return {**data, "vectors": basis.vectors, "leads": basis.leads, "theta": basis.theta}
        leads = tuple(self._outline.leads)
        return {**data, "vectors": self._span.vectors, "leads": leads, "request": tuple(request[1:])}

    @classmethod
    def _opened(
        cls, scalar: bool, engine: str, validity: Validity, request: tuple[Any, ...] = (), **data: Any
    ) -> StandardBasis:
        if not request:
            return cls(Basis(**data), scalar, engine, validity)
        leads = data.pop("leads")
        asked = Request(Generators(**data), *request)

        def read() -> Basis:
            with recording(asked.generators.ring, watch="nothing", hand_on=False):
                return engines.outline(asked.generators, engine, asked.method, asked.weights).basis

        return cls(UnreadBasis(asked.generators, leads, read), scalar, engine, validity, asked)

    def _rows(self) -> Rows:
        counts = [("codimension", self.codimension)] if self._is_monic else []
        is_extended = bool(self._theta)
        return [
            ("basis", numbered("G", self._elements) if is_extended else self._elements),
            *(self.theta._rows() if is_extended else ()),
            ("leading terms", self.leading_terms),
            ("is reduced", self.is_reduced),
            ("dimension", self.dimension),
            *counts,
            ("validity", self._validity),
        ]
