"""Monomials of a free module as single integers, so that Python's own operators do the work.

The packing is linear in the exponents: a product is a sum, and the ordering is that of the integers.
From the lowest bits up, the fields are the degree under the ecart weights, the local degree, each
exponent, the component, and then the ordering's key, whose digits may be negative.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from operator import mul
from typing import TYPE_CHECKING, TypeAlias

from bridge.algebra.bases.modules import bezout_number
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.monomials import unit_exponents
from bridge.algebra.orderings import Ordering
from bridge.algebra.vector import Position, Vector
from bridge.errors import LimitError
from bridge.runtime import checkpoint

if TYPE_CHECKING:
    from bridge.algebra.ring import PolynomialRing

Terms: TypeAlias = dict[int, Coefficient]
"""Coefficients by packed monomial."""

# Degrees may grow to 2^(_HEADROOM − 1) times those of the input, or to Bézout's number if that is more.
_HEADROOM = 25


def local_weights(ordering: Ordering) -> tuple[int, ...]:
    """Weights that are positive exactly on the variables below 1: the ordering's own, where it has them."""
    return (ordering.is_local and ordering.degree_weights) or tuple(map(int, ordering.local_variables))


class MonomialPacking:
    """The packing for one ring, with room for what may become of these vectors."""

    def __init__(
        self, ring: PolynomialRing, vectors: Sequence[Vector], weights: Sequence[int] | None = None
    ) -> None:
        ordering, size = ring.ordering, len(ring.variables)
        self.ring = ring
        self.weights = tuple(weights or ordering.degree_weights or (1,) * size)
        degree = max((vector.degree() for vector in vectors if vector), default=0)
        if not (ordering.degree_weights and ordering.is_global):
            degree = max(degree, bezout_number(vectors, ring) >> _HEADROOM - 2)
        largest_entry = max(abs(entry) for row in (self.weights, *ordering.matrix) for entry in row)
        width = self._width = max(degree, 1).bit_length() + 2 * largest_entry.bit_length() + _HEADROOM
        self._digit_width = width + largest_entry.bit_length() + 2
        self._component_shift = (size + 2) * width
        self._key_shift = (size + 3) * width
        self.keyless = (1 << self._key_shift) - 1
        self.degree_mask = (1 << width) - 1
        self.local_degree_mask = self.degree_mask << width
        self._too_large = 1 << (width - 1 - largest_entry.bit_length())
        # In multiple − divisor, a negative exponent sets the top bit of its field.
        top_bits = sum(1 << ((i + 3) * width - 1) for i in range(size))
        self.obstruction = top_bits | self.degree_mask << self._component_shift
        """``not (multiple - divisor) & obstruction`` tests divisibility."""
        self._steps = [
            self.weights[i]
            + (local << width)
            + (1 << ((i + 2) * width))
            + self._key(0, unit_exponents(i, size))
            for i, local in enumerate(local_weights(ordering))
        ]
        self._units: dict[int, int] = {}

    def _key(self, component: int, exponents: tuple[int, ...]) -> int:
        checkpoint()
        number = 0
        for digit in self.ring.ordering.vector_key(component, exponents):
            number = (number << self._digit_width) + digit
        return number << self._key_shift

    def unit(self, component: int) -> int:
        """The basis vector of a component."""
        if component not in self._units:
            origin = (0,) * len(self._steps)
            self._units[component] = self._key(component, origin) + (component << self._component_shift)
        return self._units[component]

    def pack(self, position: Position) -> int:
        return self.unit(position[0]) + sum(map(mul, self._steps, position[1]))

    def unpack(self, monomial: int) -> Position:
        mask = self.degree_mask
        exponents = tuple([monomial >> shift & mask for shift in self._exponent_shifts])
        return monomial >> self._component_shift & mask, exponents

    @cached_property
    def _exponent_shifts(self) -> range:
        return range(2 * self._width, self._component_shift, self._width)

    def local_degree_field(self, degree: int) -> int:
        """What ``monomial & local_degree_mask`` is at this local degree."""
        return degree << self._width

    def degree(self, monomials: Iterable[int]) -> int:
        """The largest degree under the ecart weights."""
        return self.guarded(max(map(self.degree_mask.__and__, monomials), default=0))

    def guarded(self, degree: int) -> int:
        """The degree, if one more product cannot overflow a field."""
        if degree >= self._too_large:
            raise LimitError(f"degree {degree} arose, over 2^{_HEADROOM - 1} times that of the input")
        return degree

    def terms(self, vector: Vector) -> Terms:
        return {self.pack(position): value for position, value in vector.to_dict().items()}

    def vector(self, terms: Terms, rank: int) -> Vector:
        return self.ring.vector_from_terms({self.unpack(key): value for key, value in terms.items()}, rank)
