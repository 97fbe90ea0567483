"""From K[x] with any ordering to K[x, t] with a well-ordering, and back.

Grassmann, Greuel, Pfister and others, section 1: the matrix before Lemma 1.7, weighted as in Remark 1.12.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul
from typing import TYPE_CHECKING

from bridge.algebra.bases.modules import Basis, Generators
from bridge.algebra.ordering_blocks import Block
from bridge.algebra.orderings import Ordering
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.vector import Vector

if TYPE_CHECKING:
    from bridge.algebra.ring import PolynomialRing


def homogenized(span: Generators, weights: Sequence[int] | None = None) -> Generators:
    """Each vector made homogeneous, by default in the ordering's weights, with a last variable t."""
    ring = span.ring
    own = ring.ordering
    size = len(ring.variables)
    weights = weights or own.degree_weights or (1,) * size
    if [block.kind for block in own.blocks] == ["dp"] and set(weights) == {1}:
        block = Block("dp", size + 1)  # the same ordering, under the name that Singular is fastest with
    else:
        block = Block("M", size + 1, (*weights, 1, *(entry for row in own.matrix for entry in (*row, 0))))
    wider = ring.derive(
        (*ring.variables, *ring.fresh_names("t", 1)), Ordering((block,), own.components, own.position_first)
    )

    def padded(entry: Polynomial, degree: int) -> Polynomial:
        terms = entry.to_dict().items()
        return wider.from_terms({(*key, degree - sum(map(mul, weights, key))): value for key, value in terms})

    degrees = [vector.degree(weights) if vector else 0 for vector in span.vectors]
    vectors = (
        Vector(padded(entry, degree) for entry in vector)
        for vector, degree in zip(span.vectors, degrees, strict=True)
    )
    return Generators(wider, span.rank, tuple(vectors))


def dehomogenized(basis: Basis, ring: PolynomialRing) -> Basis:
    """The basis at t = 1: a standard basis in ``ring`` (Remark 1.8), though not a minimal one."""
    at_one = {basis.ring.variables[-1]: 1}

    def restored(vectors: tuple[Vector, ...]) -> tuple[Vector, ...]:
        return tuple(Vector(entry.substitute(at_one, ring) for entry in vector) for vector in vectors)

    leads = tuple((component, exponents[:-1]) for component, exponents in basis.leads)
    theta = basis.theta and restored(basis.theta)
    return Basis(ring, basis.rank, restored(basis.vectors), leads, theta)
