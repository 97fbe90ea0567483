"""Complements of tangent spaces: unfolding directions, complete transversals, the smallest stable unfolding."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from bridge.algebra.bases.tangent import TangentData
from bridge.algebra.displayable import Displayable, Listed, Rows
from bridge.algebra.monomials import unit_exponents
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.validity import Validity
from bridge.algebra.vector import Element, Vector, as_given
from bridge.errors import InputError
from bridge.germs.determinacy import sufficient_jet
from bridge.germs.mather_groups import Group, unit_vectors, whole_tangent_data
from bridge.germs.reduction import Reduction
from bridge.notation.analytic.function import Component, image
from bridge.runtime import require_memory, watched
from bridge.spaces.arguments import require_characteristic_zero, whole_number
from bridge.spaces.posed import Posed
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.problem import GivenSpace

# Each term of an unfolding has an exponent for every parameter.
_BYTES_PER_EXPONENT = 64


@dataclass(frozen=True, repr=False)
class CompleteTransversal(Displayable, Listed[Element]):
    """Monomials of one ``degree``. Every jet of that degree over ``jet`` is equivalent to ``jet`` plus a
    combination of them, by a change of coordinates whose 1-jet is the identity."""

    jet: tuple[Polynomial, ...]
    degree: int
    group: str
    _elements: tuple[Element, ...]
    validity: Validity

    def _rows(self) -> Rows:
        return [
            *self._named("jet", "degree", "group"),
            ("monomials", self._elements),
            ("validity", self.validity),
        ]


def unfolding_directions(orbit: Orbit, max_bound: int | None, refusal: str) -> tuple[Element, ...]:
    """``refusal`` says what has infinite codimension, if it has."""
    if orbit.codimension(max_bound=max_bound) == math.inf:
        raise InputError(f"{refusal}, so it has no versal unfolding")
    return orbit.directions(max_bound)


def unfolding(posed: Posed, directions: Sequence[Element]) -> Posed:
    """That of its germ, at the same place, in parameters that are new to it."""
    names = posed.ring.fresh_names("u", len(directions))
    return posed.with_components(*unfold(posed.germ().components, directions, names))


def unfold(
    components: Sequence[Component], directions: Sequence[Element], names: tuple[str, ...] | None = None
) -> tuple[list[Any], tuple[str, ...]]:
    """f + Σ u_i·directions[i], and the names of the u_i: u1, u2, … unless they are given."""
    given = components[0].ring
    job = f"an unfolding with {len(directions)} parameters, unlike its directions alone,"
    require_memory(_BYTES_PER_EXPONENT * len(directions) ** 2, job)
    names = given.fresh_names("u", len(directions)) if names is None else names
    ring = given.derive(given.variables + names)
    terms = {
        (j, key + unit_exponents(i, len(names))): value
        for i, vector in enumerate(watched(directions))
        for (j, key), value in _moved(vector, given).to_dict().items()
    }
    added = ring.vector_from_terms(terms, len(components))
    return [image(f, ring) + entry for f, entry in zip(components, added, strict=True)], names


def complete_transversal(germ: Reduction, degree: int | None, group: str) -> CompleteTransversal:
    """Bruce, Kirk and du Plessis, "Complete transversals and the classification of singularities"."""
    components, given = germ.components, germ.ring
    require_characteristic_zero(given, "complete transversals")
    if degree is None:
        if not germ.is_polynomial:
            raise InputError("an analytic germ has no degree of its own; give that of the transversal")
        degree = max((f.degree() for f in components if f), default=1) + 1
    chosen, degree = Group.named(group), whole_number(degree, "degree")
    if degree < 2:
        raise InputError("a complete transversal has a degree of at least 2")
    jet = tuple(component.jet(degree - 1) for component in components)
    # With the degree compared first, the complement in each degree is one of the leading forms.
    ring = given.derive(order="(ds,c)")
    f = list(map(ring, jet))
    data = whole_tangent_data(Group(chosen.letter, 2), f)
    basis = Orbit(GivenSpace(data)).basis(bound=degree + 1)
    monomials = (_moved(monomial, given) for monomial in basis.complement if monomial.order() == degree)
    elements = tuple(as_given(monomial, len(f) == 1) for monomial in monomials)
    return CompleteTransversal(jet, degree, chosen.letter, elements, Validity(conditions=basis.conditions))


def stable_unfolding(germ: Reduction) -> list[Any]:
    """(f + Σ u_i·v_i, u), where the v_i are a basis of θ modulo TKe f and the constant vectors.

    By Mather's criterion an unfolding is stable exactly where its directions span that quotient, so none has
    fewer parameters.
    """
    if germ.orbit("K").codimension() == math.inf:
        raise InputError("this germ has infinite Ke-codimension, so it has no stable unfolding")
    ring = germ.ring.derive(order="(ds,c)")
    contact = whole_tangent_data(Group("K", 0), list(map(ring, sufficient_jet(germ.orbit("K")))))
    space = TangentData.of(ring, contact.rank, contact.module, unit_vectors(ring.one, contact.rank))
    unfolded, names = unfold(germ.components, Orbit(GivenSpace(space)).directions())
    return [*unfolded, *map(unfolded[0].ring.symbol, names)]


def _moved(element: Element, ring: PolynomialRing) -> Vector:
    return Vector(map(ring, element if isinstance(element, Vector) else [element]))
