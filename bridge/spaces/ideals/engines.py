"""The steps of each job on ideals and modules, given to one engine or the other.

Each step names the conditions on constants that it needs, so a caller's ``recording`` need watch nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TypeVar

from bridge.algebra.bases.modules import Basis, Generators, Outline
from bridge.algebra.factoring import divide_terms
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.validity import assume_defined, assume_nonzero
from bridge.algebra.vector import Vector
from bridge.errors import SingularNotFoundError, UnsupportedError
from bridge.native.ideals.division import Divider, has_finite_cut, is_reduced
from bridge.native.ideals.standard import Standard, alternating, lazard, stays_within
from bridge.runtime.work import Meter
from bridge.singular import ideals as singular
from bridge.singular.race import first_to_finish
from bridge.singular.rings import (
    LARGEST_INTEGER,
    NARROW_DEGREE,
    ExponentOverflow,
    may_overflow,
    missing_field,
    outgrown,
    reach,
    weighted_degree,
)
from bridge.spaces.engines import choose_engine
from bridge.spaces.ideals import local

_Answer = TypeVar("_Answer")
# A native job of this much work is done before Singular's answer would be back.
_SMALL_WORK = 10_000


def chosen_engine(engine: str, ring: PolynomialRing) -> str:
    """``"auto"`` is Singular, unless it lacks the field."""
    # Singular does not cancel fractions over a number field.
    is_awkward = missing_field(ring.domain) or (ring.domain.is_number_field and ring.constants)
    return choose_engine(engine, "native" if is_awkward else "singular")


def run(job: Callable[[str], _Answer], engine: str, ring: PolynomialRing) -> _Answer:
    """Give the job to the chosen engine; with ``"auto"``, to the native one if it outgrows Singular."""
    if engine == "auto" and ring.domain.is_field:
        with suppress(ExponentOverflow):
            return job(chosen_engine(engine, ring))
        engine = "native"
    return job(chosen_engine(engine, ring))


def minimal_basis(
    generators: Generators,
    engine: str,
    method: str = "auto",
    weights: Sequence[int] | None = None,
    extended: bool = False,
) -> Basis:
    ring = generators.ring
    if engine == "native" and not ring.domain.is_field:
        raise UnsupportedError('the native engine works over fields; over ZZ use engine="singular"')
    if not any(generators.vectors):
        return Basis(ring, generators.rank, (), (), () if extended else None)
    if engine == "singular":
        if is_risky := may_overflow(generators):
            _refuse_runaway_exponents(generators)
        basis = _from_singular(generators, method, weights, extended)
        # Division by a monic basis divides no coefficient, so it stays a standard basis wherever it has a
        # value, and one of the given submodule wherever Θ has one too.
        assume_defined(basis.vectors, basis.theta)
        basis = replace(basis, theta=basis.theta if extended else None).minimal()
        if is_risky:
            _refuse_wrapped_exponents(basis, generators)
        return basis
    if method == "auto" and not ring.ordering.is_global:
        return alternating(generators, weights, extended).minimal()
    # Without a degree to guide it, Buchberger's algorithm often builds far larger coefficients than the answer's.
    if method == "lazard" or (method == "auto" and not _is_direct_job(generators)):
        return lazard(generators, weights, extended).minimal()
    return Standard(generators, weights, extended).finish().minimal()


def outline(
    generators: Generators, engine: str, method: str = "auto", weights: Sequence[int] | None = None
) -> Outline:
    """The leading terms, at the least cost. Which basis comes with them may vary between runs."""
    if _is_quickly_outlined(generators, engine):
        return local.outline(generators, method, weights)
    return minimal_basis(generators, engine, method, weights)


def _is_quickly_outlined(generators: Generators, engine: str) -> bool:
    """Whether Singular can give the leading terms alone: conditions and doubts about exponents need more."""
    ring = generators.ring
    is_plain = ring.domain.is_field and not ring.constants and not ring.ordering.is_global
    return engine == "singular" and is_plain and any(generators.vectors) and not may_overflow(generators)


def _refuse_runaway_exponents(generators: Generators) -> None:
    """Singular may loop for ever once an exponent wraps. Substitution alone can lead there, and is quick."""
    if generators.ring.ordering.is_global:
        substituted = Divider(Basis.claimed(generators)).reduced_basis()
        if weighted_degree(*substituted.vectors) > LARGEST_INTEGER:
            raise outgrown(generators.ring)


def _refuse_wrapped_exponents(basis: Basis, generators: Generators) -> None:
    """Have the native engine confirm a basis, unless the exponents' 64 bits are all that it relied on."""
    ring, seen = generators.ring, generators.vectors + basis.vectors
    is_small = reach(generators) < 2**63 and weighted_degree(*seen) <= NARROW_DEGREE
    seeks_corner = not ring.ordering.is_global and generators.rank == 1 and ring.domain.is_field
    if is_small and not ring.constants and not seeks_corner:
        return
    if ring.domain.is_field:
        true = minimal_basis(generators, "native")
        if true.leads == basis.leads and stays_within(true.joined(*seen), true.staircase):
            return
    raise outgrown(ring)


def _is_direct_job(generators: Generators) -> bool:
    """Whether the coefficients stay tame under a global ordering: under a degree ordering, or on a basis."""
    ordering = generators.ring.ordering
    by_degree = ordering.degree_weights and (generators.rank == 1 or not ordering.position_first)
    return bool(by_degree) or stays_within(generators, Basis.claimed(generators).staircase)


def _from_singular(
    generators: Generators, method: str, weights: Sequence[int] | None, extended: bool
) -> Basis:
    ring = generators.ring
    ordering = ring.ordering
    usual = partial(singular.standard_basis, generators, extended)
    if method == "lazard" or (extended and not ring.domain.is_field and not ordering.is_global):
        return local.by_lazard(generators, weights, extended)
    if method == "auto" and not ordering.is_global:
        return local.steady_basis(generators, extended)
    if method == "auto" and not (
        ordering.degree_weights or extended or ring.constants or generators.rank > 1
    ):
        # Both give the reduced basis.
        return first_to_finish(usual, partial(usual, short_cuts=False))
    return usual()


def has_reduced_forms(basis: Basis) -> bool:
    """Whether every vector has a polynomial reduced normal form: Remark 1.12 of Grassmann and others."""
    return basis.ring.ordering.is_global or has_finite_cut(basis)


def canonical_basis(
    generators: Generators,
    engine: str,
    method: str = "auto",
    weights: Sequence[int] | None = None,
    degree: int | None = None,
) -> Basis:
    found = outline(generators, engine, method, weights)
    return finished_basis(generators, found, engine, method, weights, degree)


def finished_basis(
    generators: Generators,
    found: Outline,
    engine: str,
    method: str,
    weights: Sequence[int] | None,
    degree: int | None,
) -> Basis:
    """The elements that users see, from the ``outline`` with the same arguments. It needs no new condition."""
    ring = generators.ring
    if _is_quickly_outlined(generators, engine) and not found.staircase.is_finite:
        if method == "auto":
            return with_reduced_tails(local.steady_basis(generators, goal=found).minimal(), degree)
        return with_reduced_tails(minimal_basis(generators, engine, method, weights), degree)
    plain_std = engine == "singular" and method != "lazard" and not ring.constants
    if plain_std and ring.ordering.is_global and ring.domain.is_field:
        return found.basis
    return reduced_basis(found.basis, engine, degree)


def reduced_basis(basis: Basis, engine: str, degree: int | None = None) -> Basis:
    """``with_reduced_tails``, with Singular's help where the tails are long."""
    if engine == "singular" and _has_corner(basis):
        with Meter(_SMALL_WORK):
            return with_reduced_tails(basis, degree)
        with suppress(ExponentOverflow, SingularNotFoundError):
            basis = singular.reduced_tails(basis)
    return with_reduced_tails(basis, degree)


def _has_corner(basis: Basis) -> bool:
    """Whether Singular's ``reduce`` cuts at a highest corner, and so ends soon."""
    ring = basis.ring
    by_degree = ring.ordering.is_local and ring.ordering.degree_weights
    return bool(by_degree) and basis.rank == 1 and ring.domain.is_field and has_finite_cut(basis)


def with_reduced_tails(basis: Basis, degree: int | None) -> Basis:
    """The reduced basis where there is a finite way to it; else one reduced up to ``degree``, if given."""
    weights = basis.ring.ordering.degree_weights
    if not has_reduced_forms(basis):
        basis = replace(basis, vectors=tuple(map(_without_unit, basis.vectors, basis.leading_terms)))
        if all(vector.order(weights) == vector.degree(weights) for vector in basis.vectors):
            degree = max((vector.degree(weights) for vector in basis.vectors), default=0)
        if degree is None:
            return basis
    if basis.ring.domain.is_field and is_reduced(basis):
        return basis
    return Divider(basis).reduced_basis(degree)


def _without_unit(vector: Vector, leading_term: Vector) -> Vector:
    """The leading term, if it divides the vector: the quotient is then a unit."""
    component = leading_term.leading_position[0]
    if sum(map(bool, vector)) == 1 and not divide_terms(vector[component], leading_term[component])[1]:
        return leading_term
    return vector


def normal_form(vector: Vector, basis: Basis, engine: str, degree: int | None = None) -> Vector:
    ring = basis.ring
    ordering = ring.ordering
    if engine == "singular" and ring.domain.is_field and ordering.is_global and ordering.degree_weights:
        with suppress(ExponentOverflow):
            return singular.normal_form(vector, basis)
    return Divider(basis, vector).normal_form(vector, degree)


def is_zero(remainder: Vector) -> bool:
    """Whether it is zero; if not, the job goes on where its leading term stays."""
    if remainder and remainder.ring.constants:
        assume_nonzero(remainder.leading_coefficient)
    return not remainder


def contains(basis: Basis, vector: Vector, engine: str) -> bool:
    if not vector or vector.leading_position not in basis.staircase:
        return is_zero(vector)
    if engine == "singular" and _has_corner(basis) and not basis.ring.constants:
        with Meter(_SMALL_WORK):
            return is_zero(normal_form(vector, basis, engine))
        with suppress(ExponentOverflow):
            return singular.is_member(vector, basis)
    if has_reduced_forms(basis):
        return is_zero(normal_form(vector, basis, engine))
    with Meter(local.LITTLE_WORK):
        if found := Divider(basis, vector).divide_without_unit(vector):
            return is_zero(found.remainder)
    # A vector outside adds a leading term. Finding that out stalls far less often than Mora's division.
    larger = basis.joined(vector)
    if engine == "singular" and not (basis.ring.domain.is_field and may_overflow(larger)):
        return outline(larger, engine).leading_terms == basis.leading_terms
    return stays_within(larger, basis.staircase)
