"""Immutable vectors of polynomials."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from operator import add, neg
from typing import TYPE_CHECKING, Any, TypeAlias, cast

from bridge import upward
from bridge.algebra.displayable import Listed, Typeset
from bridge.algebra.fields.domain import NUMBER_TYPES, Coefficient
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial
from bridge.errors import InputError, reports_wrong_types
from bridge.runtime import checkpoint, require_memory

if TYPE_CHECKING:
    from bridge.upward import PolynomialRing

Position: TypeAlias = tuple[int, Exponents]
"""A monomial of a free module: its component, counted from 0, and its exponents."""

_SHORT = 20


class Vector(Listed[Polynomial], Typeset):
    """An element of a free module: a sequence of polynomials of one ring.

    >>> from bridge import Ring
    >>> v = Ring("x, y", order="(c,ds)").vector("y^2, x")
    >>> 2 * v, v.leading_monomial
    ([2*y^2, 2*x], [y^2, 0])
    """

    __slots__ = ("_elements",)

    def __init__(self, entries: Iterable[Polynomial]) -> None:
        try:
            self._elements = tuple(entries)
        except TypeError:
            if hasattr(entries, "__iter__"):
                raise
            self._elements = (cast(Polynomial, entries),)
        for entry in self._elements:
            if not isinstance(entry, Polynomial):
                raise InputError(
                    f"a Vector holds polynomials, not {entry!r}; ring.vector(...) reads anything else"
                )
        if not self._elements:
            raise InputError("a vector needs at least one entry")

    @staticmethod
    @reports_wrong_types
    def single(entry: Polynomial, component: int, rank: int) -> Vector:
        """The vector with one entry, and zeros elsewhere."""
        if rank > _SHORT:
            checkpoint()
            require_memory(100 * rank, "a vector of this length")
        zero = entry.ring.zero
        return Vector([entry if i == component else zero for i in range(rank)])

    @staticmethod
    @reports_wrong_types
    def monomial(ring: PolynomialRing, position: Position, rank: int) -> Vector:
        return Vector.single(ring.monomial(position[1]), position[0], rank)

    @property
    def ring(self) -> PolynomialRing:
        return self._elements[0].ring

    def to_dict(self) -> dict[Position, Coefficient]:
        """The nonzero coefficients by (component, exponents), in no particular order."""
        return {(i, key): value for i, entry in enumerate(self) for key, value in entry._term_map().items()}

    @property
    def leading_position(self) -> Position:
        if not self:
            raise InputError("the zero vector has no leading term")
        key = self.ring.ordering.vector_key
        return max(
            ((i, entry.leading_exponents) for i, entry in enumerate(self) if entry), key=lambda p: key(*p)
        )

    @property
    def leading_coefficient(self) -> Coefficient:
        return self[self.leading_position[0]].leading_coefficient

    @property
    def leading_monomial(self) -> Vector:
        return Vector.monomial(self.ring, self.leading_position, len(self))

    @property
    def leading_term(self) -> Vector:
        return self.leading_monomial * self.ring.scalar(self.leading_coefficient)

    def monic(self) -> Vector:
        return self / self.leading_coefficient if self else self

    def degree(self, weights: Sequence[int] | None = None) -> int:
        return max(entry.degree(weights) for entry in self._nonzero_entries())

    def order(self, weights: Sequence[int] | None = None) -> int:
        return min(entry.order(weights) for entry in self._nonzero_entries())

    def _nonzero_entries(self) -> list[Polynomial]:
        if not self:
            raise InputError("the zero vector has no degree or order")
        return [entry for entry in self if entry]

    def jet(self, degree: int, weights: Sequence[int] | None = None) -> Vector:
        return Vector([entry.jet(degree, weights) for entry in self._elements])

    def derivative(self, variable: int | str) -> Vector:
        return Vector([entry.derivative(variable) for entry in self._elements])

    def __add__(self, other: object) -> Vector:
        if isinstance(other, int) and other == 0:  # so that sum() works
            return self
        if not isinstance(other, Vector):
            return NotImplemented
        if len(other) != len(self):
            raise InputError(f"vectors of unequal length, {len(self)} and {len(other)}")
        return Vector(map(add, self._elements, other._elements))

    __radd__ = __add__

    def __neg__(self) -> Vector:
        return Vector(map(neg, self._elements))

    def __sub__(self, other: Vector) -> Vector:
        return self + -other

    def __mul__(self, factor: object) -> Vector:
        if not isinstance(factor, (Polynomial, *NUMBER_TYPES)):
            return NotImplemented
        return Vector([entry * factor for entry in self._elements])

    __rmul__ = __mul__

    def __truediv__(self, divisor: object) -> Vector:
        return Vector(entry / divisor for entry in self)

    def __bool__(self) -> bool:
        return any(self._elements)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Vector | tuple | list):
            return self._elements == tuple(other)
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self._elements)

    def __str__(self) -> str:
        return f"[{', '.join(map(str, self))}]"

    __repr__ = __str__

    def _latex(self, limit: int | None) -> str:
        return r"\left(" + r",\; ".join(entry._latex(limit) for entry in self) + r"\right)"

    def to_sympy(self) -> Any:
        """The same vector as a SymPy column matrix."""
        return upward.sympy_conversion.matrix_to_sympy(self)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def to_sage(self) -> Any:
        """The same vector in Sage, over the user's own ring if the input came from one."""
        return upward.sage_conversion.vector_to_sage(self)


Element: TypeAlias = Polynomial | Vector
"""What users see: the engines work on vectors, and hand back polynomials where polynomials came in."""


def as_given(vector: Vector, scalar: bool) -> Element:
    """The vector itself, or its only entry where the user works with polynomials."""
    return vector[0] if scalar else vector
