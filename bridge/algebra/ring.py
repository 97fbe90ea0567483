"""Polynomial rings: variables, an ordering and a coefficient domain."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Self, cast

from bridge import upward
from bridge.algebra.displayable import Typeset
from bridge.algebra.fields.domain import Coefficient, Domain, RationalFunctions
from bridge.algebra.fields.number_field import NumberField
from bridge.algebra.fields.rational_functions import RationalFunction
from bridge.algebra.names import plain_name
from bridge.algebra.orderings import Exponents, Ordering
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.printing import excerpt
from bridge.algebra.vector import Position, Vector
from bridge.errors import InputError, RingMismatchError, reports_wrong_types
from bridge.runtime import checkpoint, require_memory


class PolynomialRing(Typeset):
    """The arithmetic half of ``bridge.Ring``. Rings with equal arguments are equal."""

    def __init__(
        self,
        variables: object,
        order: object = None,
        *,
        constants: object = None,
        coefficients: object = None,
    ) -> None:
        declared = upward.declarations.declare(variables, order, constants, coefficients)
        self._variables, self._ordering, self._domain, self._origin = declared
        self._names = self._variables + self._domain.generators
        self._context = self._domain.flint_context(len(self._variables))
        self._is_flint, self._is_algebraic = self._domain.has_flint_polynomials, bool(self._domain.algebraic)
        self._field = cast(RationalFunctions, self._domain)  # used only where there are generators

    @classmethod
    def for_input(
        cls,
        sources: object,
        order: str | Ordering,
        *,
        variables: object = None,
        constants: object = None,
        coefficients: object = None,
        parameters: object = None,
    ) -> Self:
        """The ring in which to read a user's list of polynomials: what is not declared is inferred.

        Its variables are ``variables`` followed by ``parameters``.
        """
        found, origin = upward.declarations.infer(sources, variables, constants, coefficients, parameters)
        if not found.variables and variables is None:
            # Input that cannot be read at all has no variables either, and deserves its own message.
            cls("_", constants=found.constants, coefficients=found.coefficients).vectors(sources)
            raise InputError("the input has no variable; declare the variables if it is constant")
        ring = cls(found.variables, order, constants=found.constants, coefficients=found.coefficients)
        ring._origin = origin
        return ring

    def derive(
        self,
        variables: Sequence[str] | None = None,
        order: str | Ordering | None = None,
        domain: Domain | None = None,
    ) -> Self:
        """A ring like this one. New variables without an ordering get ``ds``, or ``dp`` if this is global."""
        if order is None:
            order = self._ordering if variables is None else "dp" if self._ordering.is_global else "ds"
        names = self._variables if variables is None else variables
        ring = type(self)(names, order, coefficients=domain or self._domain)
        ring._origin = self._origin
        return ring

    @property
    def variables(self) -> tuple[str, ...]:
        return self._variables

    @property
    def constants(self) -> tuple[str, ...]:
        return self._domain.constants

    @property
    def names(self) -> tuple[str, ...]:
        """The variables, then the constants and any other generators of the field."""
        return self._names

    @property
    def ordering(self) -> Ordering:
        return self._ordering

    @property
    def domain(self) -> Domain:
        return self._domain

    @cached_property
    def zero(self) -> Polynomial:
        return self.scalar(0)

    @cached_property
    def one(self) -> Polynomial:
        return self.scalar(1)

    @cached_property
    def gens(self) -> tuple[Polynomial, ...]:
        """The variables as polynomials."""
        return tuple(map(self.symbol, self._variables))

    @cached_property
    def constants_ring(self) -> Self:
        """QQ[constants], where conditions live."""
        return self.derive(self.constants, "dp", self._domain.with_constants(()))

    def index(self, variable: object) -> int:
        if (name := plain_name(str(variable))) not in self._variables:
            raise InputError(f"{variable} is not a variable of {self}")
        return self._variables.index(name)

    def symbol(self, name: str) -> Polynomial:
        """A variable, a constant or a named number, as a polynomial."""
        if name in self._domain.number_names:
            return self.scalar(cast(NumberField, self._domain).named_number(name))
        if name not in self._names:
            raise RingMismatchError(f"{name} is neither a variable nor a constant of {self}")
        checkpoint()
        return Polynomial(self, self._context.gen(self._names.index(name)))

    @reports_wrong_types
    def fresh_names(self, stem: str, count: int) -> tuple[str, ...]:
        """The names stem1, stem2, …, with underscores after the stem where this ring uses one of them."""
        require_memory(200 * count, "so many names")
        while set(names := tuple(f"{stem}{i + 1}" for i in range(count))) & {
            *self.names,
            *self._domain.number_names,
        }:
            stem += "_"
        return names

    def scalar(self, value: object) -> Polynomial:
        """A coefficient, as a polynomial."""
        if isinstance(value, RationalFunction) and not self._is_flint:
            return self._over_one_denominator([((0,) * len(self._variables), self._domain.convert(value))])
        return Polynomial(self, self._context.constant(self._domain.numbers.convert(value)))

    @reports_wrong_types
    def monomial(self, exponents: Sequence[int]) -> Polynomial:
        return Polynomial(
            self, self._context.term(exp_vec=(*exponents, *(0,) * len(self._domain.generators)))
        )

    @reports_wrong_types
    def from_terms(self, terms: Mapping[Exponents, Coefficient]) -> Polynomial:
        """The polynomial with these coefficients, which are integers or elements of the domain."""
        if self._is_flint:
            return Polynomial(self, self._context.from_dict(self._domain.to_flint(terms)))
        if self._domain.is_number_field and not self.constants:
            values = (self._domain.convert(own).value.coeffs() for own in terms.values())
            flat = {(*key, i): c for key, own in zip(terms, values, strict=True) for i, c in enumerate(own)}
            return Polynomial(self, self._context.from_dict(flat))
        # FLINT's polynomials do not hash, so the terms of one denominator meet under its text.
        groups: dict[str, list[tuple[Exponents, RationalFunction]]] = {}
        for key, value in zip(terms, map(self._domain.convert, terms.values()), strict=True):
            groups.setdefault(str(value.denominator), []).append((key, value))
        return total(map(self._over_one_denominator, groups.values()), self)

    @reports_wrong_types
    def vector_from_terms(self, terms: Mapping[Position, Coefficient], rank: int) -> Vector:
        entries: list[dict[Exponents, Coefficient]] = [{} for _ in range(rank)]
        for (component, exponents), coefficient in terms.items():
            entries[component][exponents] = coefficient
        return Vector(self.from_terms(entry) if entry else self.zero for entry in entries)

    def _over_one_denominator(self, terms: Sequence[tuple[Exponents, RationalFunction]]) -> Polynomial:
        def joined(parts: Iterable[tuple[Exponents, Any]]) -> Any:
            return self._context.from_dict(
                {(*own, *key): c for own, part in parts for key, c in part.terms()}
            )

        common = terms[0][1].denominator
        bottom = None if common.is_one() else joined([((0,) * len(self._variables), common)])
        return Polynomial(self, joined((key, value.numerator) for key, value in terms), bottom)

    def __call__(self, value: object) -> Polynomial:
        """Read one polynomial. One of another ring is converted, matching variables by name."""
        if not isinstance(value, Polynomial):
            return upward.reading.read(value, self)
        if value.ring is self:
            return value
        self._origin.absorb(value.ring._origin)
        if value.ring._variables == self._variables and value.ring._domain == self._domain:
            return Polynomial(self, value._numerator, value._denominator)
        return value.substitute({}, self)

    def element(self, value: object) -> Polynomial:
        """Read one polynomial, refusing one of another ring."""
        if isinstance(value, Polynomial) and value.ring != self:
            raise RingMismatchError(
                f"elements of different rings: {excerpt(value)} lies in {value.ring}, not in {self}; "
                "call the ring on it to convert it"
            )
        return self(value)

    def polynomials(self, values: object, *, convert: bool = False) -> tuple[Polynomial, ...]:
        """Read a list, or one comma-separated string. ``convert`` admits polynomials of other rings."""
        return tuple(map(self if convert else self.element, upward.reading.read_list(values, self)))

    def vector(self, entries: object, rank: int | None = None) -> Vector:
        """Read one vector; a lone polynomial is a vector of length 1."""
        vector = Vector(self.polynomials(entries))
        if rank is not None and len(vector) != rank:
            raise InputError(
                f"vectors of unequal length: {excerpt(vector)} has {len(vector)} entries, not {rank}"
            )
        return vector

    def vectors(self, values: object, rank: int | None = None) -> tuple[tuple[Vector, ...], bool]:
        """Read a list of polynomials or of vectors of one length; also say whether they were polynomials."""
        vectors: list[Vector] = []
        scalar = True
        for item in upward.reading.read_rows(values, self, rank):
            scalar = scalar and not isinstance(item, Iterable)
            vectors.append(self.vector(item, len(vectors[0]) if vectors else rank))
        return tuple(vectors), scalar and rank in (None, 1)

    def _identity(self) -> tuple[tuple[str, ...], Ordering, Domain]:
        return self._variables, self._ordering, self._domain

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, PolynomialRing) and self._identity() == other._identity())

    def __hash__(self) -> int:
        return hash(self._identity())

    def to_sage(self) -> Any:
        """The user's own Sage ring, if the input came from one; else the same ring made in Sage."""
        return upward.sage_conversion.sage_ring(self)

    def _latex(self, limit: int | None) -> str:
        return upward.latex.ring_latex(self)

    def __repr__(self) -> str:
        return f"{self._domain}[{', '.join(self._variables)}] ordered by {self._ordering}"
