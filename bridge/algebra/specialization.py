"""Putting values or relations in for constants."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from bridge import upward
from bridge.algebra.factoring import coefficient_list, factors, gcd
from bridge.algebra.fields.number_field import require_degree
from bridge.algebra.fields.roots import field_of, root_orbits
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.errors import InputError, UnsupportedError


def specialize(
    ring: PolynomialRing, values: object
) -> tuple[PolynomialRing, Callable[[Polynomial], Polynomial]]:
    """The ring of the remaining constants, and the map into it. The field grows as the values need.

    ``values`` maps constants to their values, or lists relations: ``"a = 2*b, c + d"`` sets c + d to 0.
    Of the roots of a relation such as ``"a^2 = 2"`` it takes the largest real one, if one is real.
    """
    if not ring.constants:
        raise InputError(f"{ring} has no constants to put values in for")
    solved = _solved(upward.numbers.widening(ring, partial(upward.reading.read_relations, values)))
    field = next(iter(solved.values()), ring.zero).ring.domain
    target = ring.derive(domain=field.with_constants(tuple(c for c in ring.constants if c not in solved)))
    return target, partial(_image, {name: target(value) for name, value in solved.items()}, target)


def cancelled(f: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Its numerator and denominator, in lowest terms over a number field too.

    There a denominator is kept rational, which gives it the zeros of its conjugates.
    """
    ring = f.ring
    if not ring.domain.is_number_field or f.denominator == 1:
        return f.numerator, f.denominator
    free = ring.derive(ring.variables + ring.constants, domain=ring.domain.with_constants(()))
    top, bottom = free(f.numerator), free(f.denominator)
    common = gcd(top, bottom)
    return ring(top / common), ring(bottom / common)


def _image(solved: dict[str, Polynomial], target: PolynomialRing, f: Polynomial) -> Polynomial:
    if f.ring.domain.is_number_field:
        top, bottom = (part.substitute(solved, target) for part in cancelled(f))
        if bottom:
            return top / bottom
    return f.substitute(solved, target)


def _solved(waiting: list[tuple[Polynomial, str]]) -> dict[str, Polynomial]:
    solved: dict[str, Polynomial] = {}
    for relation, _ in waiting:
        if not relation.is_constant():
            raise InputError(f"the relation {relation} = 0 involves a variable; only constants take values")
    while waiting := [(relation, name) for relation, name in waiting if relation]:
        # A relation that cannot be solved yet may be after a later one.
        if (found := next(filter(None, (_solve(*own) for own in waiting)), None)) is None:
            raise UnsupportedError(
                f"the relation {_in_constants(waiting[0][0])} = 0 has several constants, and is linear in none; "
                "give all but one of them a value"
            )
        name, value = found
        put_in = partial(_image, {name: value}, value.ring)
        solved = {other: put_in(old) for other, old in solved.items()} | {name: value}
        waiting = [(put_in(relation), preferred) for relation, preferred in waiting]
    return solved


def _in_constants(relation: Polynomial) -> Polynomial:
    """The numerator, in lowest terms over a number field too."""
    top, bottom = map(relation.ring.constants_ring, (relation.numerator, relation.denominator))
    return top / gcd(top, bottom)


def _solve(relation: Polynomial, preferred: str) -> tuple[str, Polynomial] | None:
    """A constant that is the relation's only one, or in which that is linear; and its value."""
    ring = relation.ring
    own = _in_constants(relation)
    names = sorted((n for n in own.names() if n in ring.constants), key=lambda name: name == preferred)[::-1]
    if not names:
        raise InputError("these values contradict each other")
    (factor, _), *others = factors(own)
    if others:
        raise InputError(f"the relation {own} = 0 factors; follow one factor at a time, such as {factor}")
    for name in names:
        if name not in (slope := factor.derivative(name)).names():
            return name, -ring(factor.substitute({name: 0})) / ring(slope)
    if len(names) > 1:
        return None
    require_degree(factor.degree() * ring.domain.degree)
    root = root_orbits(coefficient_list(factor), ring.domain)[0].root
    return names[0], ring.derive(domain=field_of(root, over=ring.domain)).scalar(root)
