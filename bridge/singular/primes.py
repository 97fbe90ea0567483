"""Varieties over QQ through Singular: their irreducible components, and the equations of a union."""

from collections.abc import Sequence
from functools import partial

from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.vector import Vector
from bridge.singular.ideals import saturate
from bridge.singular.race import first_to_finish
from bridge.singular.session import singular_session

Polynomials = Sequence[Polynomial]
_LIBRARIES = ("primdec.lib",)


def minimal_primes(
    ring: PolynomialRing, equations: Polynomials, transcendental: Sequence[str] = ()
) -> list[tuple[list[Polynomial], int]]:
    """The reduced basis and the dimension of each, but for those that relate the ``transcendental`` variables."""
    # Either procedure may take long where the other is instant.
    usual, other = (
        partial(_primes_by, name, ring, equations, transcendental) for name in ("minAssGTZ", "minAssChar")
    )
    return first_to_finish(usual, other)


def _primes_by(
    procedure: str, ring: PolynomialRing, equations: Polynomials, transcendental: Sequence[str]
) -> list[tuple[list[Polynomial], int]]:
    found = []
    with singular_session(ring, _LIBRARIES) as session:
        session.put_ideal("I", equations)
        session.add(f"list L = {procedure}(I); option(redSB); option(redTail); ideal G;")
        pairs = zip(ring.variables, session.variables, strict=True)
        others = "*".join(own for name, own in pairs if name not in transcendental) or 1
        for i in range(1, session.get_integer("size(L)") + 1):
            session.add(f"G = std(L[{i}]);")
            if transcendental and session.get_integer(f"size(eliminate(G, {others}))"):
                continue
            if (dimension := session.get_integer("dim(G)")) >= 0:
                found.append(([f for f in session.get_ideal("G") if f], dimension))
    return found


def annihilator(ring: PolynomialRing, relations: Sequence[Vector], units: Polynomials) -> Polynomials:
    """That of the module with these relations, saturated by the units."""
    with singular_session(ring, _LIBRARIES) as session:
        session.put_module("M", relations, rank := len(relations[0]))
        session.put_ideal("U", units)
        session.add(f"ideal G = std(quotient(std(M), freemodule({rank})));")
        for i in range(len(units)):
            saturate(session, f"U[{i + 1}]")
        return session.get_ideal("G")


def intersection(ring: PolynomialRing, ideals: Sequence[Polynomials]) -> list[Polynomial]:
    """Its reduced basis."""
    with singular_session(ring, _LIBRARIES) as session:
        session.add("option(redSB); option(redTail); ideal G = 1;")
        for i, generators in enumerate(ideals):
            session.put_ideal(f"I{i}", generators)
            session.add(f"G = intersect(G, I{i});")
        return [f for f in session.get_ideal("std(G)") if f]


def needed(ring: PolynomialRing, candidates: Polynomials, given: Polynomials) -> list[Polynomial]:
    """Those candidates that lie outside the ideal of the ``given`` polynomials and the earlier candidates."""
    with singular_session(ring, _LIBRARIES) as session:
        session.put_ideal("I", candidates)
        session.put_ideal("G", given)
        session.add("G = std(G);")
        kept = []
        for i, candidate in enumerate(candidates, 1):
            if session.get_integer(f"reduce(I[{i}], G) != 0"):
                kept.append(candidate)
                session.add(f"G = std(G + I[{i}]);")
        return kept
