"""The complex zeros of polynomials over QQ or a number field K, where they are finitely many.

The last variable has a minimal polynomial modulo the ideal. Each irreducible factor is followed by itself: one of
its roots is put in, and the other variables are solved over the field of that root. So one point of each Galois
orbit over K is found, and the orbit's size is the product of the degrees met on the way.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, cast

from bridge.algebra.factoring import coefficient_list, factors, without_repeats
from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.fields.roots import field_of, root_orbits
from bridge.algebra.linear.echelon import Echelon
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.ring import PolynomialRing
from bridge.spaces.ideals.basis import StandardBasis
from bridge.spaces.ideals.ideal import Ideal


class Zero(NamedTuple):
    coordinates: tuple[AlgebraicNumber, ...]
    conjugates: int


def global_basis(ring: PolynomialRing, equations: Sequence[Polynomial], check: bool = False) -> StandardBasis:
    ring = ring.derive(order="dp")
    return Ideal(ring, list(map(ring, equations))).standard_basis(check=check)


def without_powers(basis: StandardBasis) -> StandardBasis:
    """A basis with the same zeros in which no element has a repeated factor."""
    while True:
        simple = list(map(without_repeats, basis))
        if all(new.degree() == old.degree() for new, old in zip(simple, basis, strict=True)):
            return basis
        basis = global_basis(basis.ring, simple)


def zeros(basis: StandardBasis) -> Iterator[Zero]:
    """For a global basis of finite codimension."""
    if not basis.codimension:
        return
    ring = basis.ring
    minimal, solved = _in_powers_of_last(basis)
    parts = factors(minimal)
    if [power for _, power in parts] != [1]:
        for factor, _ in parts:
            yield from zeros(global_basis(ring, [*basis, factor]))
        return
    *others, last = ring.variables
    ((root, size, _),) = root_orbits(coefficient_list(minimal), ring.domain)
    if not others:
        yield Zero((root,), size)
        return
    rest = ring.derive(others, "dp", field_of(root, over=ring.domain))
    equations = solved if len(solved) == len(others) else [*solved, *basis]
    fibre = [f.substitute({last: rest.scalar(root)}, rest) for f in equations]
    for coordinates, conjugates in zeros(global_basis(rest, fibre)):
        yield Zero((*coordinates, root), conjugates * size)


def _in_powers_of_last(basis: StandardBasis) -> tuple[Polynomial, list[Polynomial]]:
    """The last variable's minimal polynomial, and the members that give other variables as polynomials in it."""
    ring = basis.ring
    *others, last = ring.gens
    span: Echelon[int] = Echelon()

    def form(f: Polynomial) -> Polynomial:
        return cast(Polynomial, basis.normal_form(f))

    def in_powers(reduced: Polynomial) -> Polynomial | None:
        rest, multiples = span.solve(reduced.to_dict())
        return None if rest else total((last**i * ring.scalar(c) for i, c in multiples.items()), ring)

    power = ring.one
    while span.add(power.to_dict(), len(span)) is not None:
        power = form(power * last)
    lower = in_powers(power)
    assert lower is not None
    values = ((x, in_powers(form(x))) for x in others)
    return last ** len(span) - lower, [x - value for x, value in values if value is not None]
