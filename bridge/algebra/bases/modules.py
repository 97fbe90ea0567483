"""What both engines hand back for ideals and modules. An ideal is a module of rank 1."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import nlargest
from math import prod
from typing import TYPE_CHECKING, TypeAlias

from bridge.algebra.bases.staircase import Staircase
from bridge.algebra.monomials import divides
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.vector import Position, Vector

if TYPE_CHECKING:
    from bridge.algebra.ring import PolynomialRing


@dataclass(frozen=True)
class Generators:
    """Vectors of one rank, and the submodule that they generate in the localisation of their ring."""

    ring: PolynomialRing
    rank: int
    vectors: tuple[Vector, ...]

    @staticmethod
    def of_ideal(ring: PolynomialRing, polynomials: Iterable[Polynomial]) -> Generators:
        return Generators(ring, 1, tuple(Vector([ring(f)]) for f in polynomials))

    def joined(self, *vectors: Vector) -> Generators:
        """With further generators after its own."""
        return Generators(self.ring, self.rank, self.vectors + vectors)

    def staircase_of(self, leads: Iterable[Position]) -> Staircase:
        return Staircase(len(self.ring.variables), self.rank, leads)

    def combination(self, factors: Iterable[Polynomial]) -> Vector:
        """Σ factors_i·vectors_i."""
        pairs = [(factor, vector) for factor, vector in zip(factors, self.vectors, strict=True) if factor]
        return Vector(
            total((factor * vector[i] for factor, vector in pairs), self.ring) for i in range(self.rank)
        )

    def in_ring(self, ring: PolynomialRing) -> Generators:
        return Generators(ring, self.rank, tuple(Vector(map(ring, vector)) for vector in self.vectors))


@dataclass(frozen=True)
class Basis(Generators):
    """A standard basis, with the leading monomial of each element in ``leads``.

    ``theta``, if it was asked for, holds each element's cofactors on the generators, which are never none.
    """

    leads: tuple[Position, ...]
    theta: tuple[Vector, ...] | None = None

    @staticmethod
    def claimed(span: Generators) -> Basis:
        """The nonzero vectors, as the basis that they may or may not be."""
        vectors = tuple(filter(None, span.vectors))
        return Basis(span.ring, span.rank, vectors, tuple(vector.leading_position for vector in vectors))

    @cached_property
    def staircase(self) -> Staircase:
        return self.staircase_of(self.leads)

    @property
    def basis(self) -> Basis:
        """Itself, as an ``Outline``."""
        return self

    @cached_property
    def leading_terms(self) -> tuple[Vector, ...]:
        if not self.ring.domain.is_field:
            return tuple(vector.leading_term for vector in self.vectors)
        return tuple(Vector.monomial(self.ring, lead, self.rank) for lead in self.leads)

    def through_theta(self, factors: Iterable[Polynomial], count: int) -> Vector:
        """Θ·factors: cofactors on the elements become cofactors on the ``count`` generators."""
        return Generators(self.ring, count, self.theta or ()).combination(factors)

    def minimal(self) -> Basis:
        """Without the elements whose leading term another's divides; the largest leading monomial first."""
        key = self.ring.ordering.vector_key
        over_field = self.ring.domain.is_field
        sizes = [1 if over_field else abs(vector.leading_coefficient) for vector in self.vectors]
        lengths = [sum(entry.term_count for entry in vector) for vector in self.vectors]
        kept: list[int] = []
        for i in sorted(range(len(sizes)), key=lambda i: (self.leads[i], sizes[i], lengths[i])):
            component, exponents = self.leads[i]
            divisors = (j for j in kept if divides(self.leads[j][1], exponents))
            if not any(self.leads[j][0] == component and sizes[i] % sizes[j] == 0 for j in divisors):
                kept.append(i)
        kept.sort(key=lambda i: key(*self.leads[i]), reverse=True)
        return replace(
            self,
            vectors=tuple(self.vectors[i] for i in kept),
            leads=tuple(self.leads[i] for i in kept),
            theta=self.theta and tuple(self.theta[i] for i in kept),
        )


class UnreadBasis:
    """Over a field: leading monomials, which need not be minimal, and a way to some minimal basis that has them."""

    def __init__(self, span: Generators, leads: Iterable[Position], read: Callable[[], Basis]) -> None:
        self._span, self._read = span, read
        self.staircase = span.staircase_of(leads)

    @cached_property
    def leads(self) -> list[Position]:
        minimal = [(i, corner) for i, corners in enumerate(self.staircase.corners) for corner in corners]
        return sorted(minimal, key=lambda lead: self._span.ring.ordering.vector_key(*lead), reverse=True)

    @cached_property
    def leading_terms(self) -> tuple[Vector, ...]:
        return tuple(Vector.monomial(self._span.ring, lead, self._span.rank) for lead in self.leads)

    @cached_property
    def basis(self) -> Basis:
        return self._read()


Outline: TypeAlias = Basis | UnreadBasis
"""The leading terms of a submodule, and some minimal ``basis`` that has them, perhaps with unreduced tails."""


@dataclass(frozen=True)
class WeakDivision:
    """unit·dividend = Σ quotients_i·divisors_i + remainder."""

    unit: Polynomial
    quotients: tuple[Polynomial, ...]
    remainder: Vector

    def is_identity(self, dividend: Vector, divisors: Generators) -> bool:
        """Whether it multiplies out, with a unit whose leading term is 1."""
        return (
            bool(self.unit)
            and self.unit.leading_term == 1
            and dividend * self.unit == divisors.combination(self.quotients) + self.remainder
        )

    def is_standard(self, dividend: Vector, basis: Basis) -> bool:
        """Whether it is a standard representation: Corollary 1.11 of Grassmann and others."""
        if not self.is_identity(dividend, basis):
            return False
        if not dividend:
            return not any(self.quotients)
        key = basis.ring.ordering.vector_key
        ceiling = key(*dividend.leading_position)
        products = (
            term * quotient.leading_monomial
            for quotient, term in zip(self.quotients, basis.leading_terms, strict=True)
            if quotient
        )
        return all(key(*product.leading_position) <= ceiling for product in products) and not (
            self.remainder and is_top_reducible(self.remainder, basis)
        )


def is_top_reducible(vector: Vector, basis: Basis) -> bool:
    """Whether a leading term of the basis divides that of this nonzero vector."""
    component, exponents = vector.leading_position
    return any(
        lead[0] == component
        and divides(lead[1], exponents)
        and (basis.ring.domain.is_field or vector.leading_coefficient % term.leading_coefficient == 0)
        for lead, term in zip(basis.leads, basis.leading_terms, strict=True)
    )


def bezout_number(vectors: Iterable[Vector], ring: PolynomialRing) -> int:
    """How far elimination may raise a degree: the product of the largest minors' degrees, one for each variable."""
    degrees = (max(1, vector.degree()) * len(vector) for vector in vectors if vector)
    return prod(nlargest(len(ring.variables), degrees))
