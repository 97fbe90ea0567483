"""Elements of the fields that have generators, such as QQ(constants)."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextvars import ContextVar
from typing import Any, Protocol

from flint import fmpq, fmpq_mpoly, fmpz

from bridge.algebra import guarded
from bridge.algebra.guarded import exact_quotient
from bridge.algebra.printing import quotient_text
from bridge.runtime.storage import Stored

# Where arithmetic with constants reports what it took to be nonzero. ``algebra.validity`` listens.
on_division: ContextVar[Callable[[fmpq_mpoly], None] | None] = ContextVar("on_division", default=None)
on_zero_test: ContextVar[Callable[[fmpq_mpoly], None] | None] = ContextVar("on_zero_test", default=None)


class _Field(Protocol):
    constants: tuple[str, ...]
    generators: tuple[str, ...]
    algebraic: tuple[str, ...]
    is_number_field: bool

    def text(self, raw: fmpq_mpoly) -> str: ...

    def written_terms(self, raw: fmpq_mpoly) -> Any: ...

    def convert(self, value: object) -> RationalFunction: ...

    def element(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> RationalFunction: ...


def lowest_terms(numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """Cancel common factors and make the denominator monic."""
    if denominator.is_one():
        return numerator, denominator
    if not denominator.is_constant():
        common = guarded.gcd(numerator, denominator)
        if not common.is_one():
            numerator, denominator = exact_quotient(numerator, common), exact_quotient(denominator, common)
    scale = denominator.leading_coefficient()
    return (numerator, denominator) if scale == 1 else (numerator / scale, denominator / scale)


def over_common_denominator(
    terms: Mapping[Any, RationalFunction],
) -> tuple[dict[Any, fmpq_mpoly], fmpq_mpoly]:
    """The numerators of one or more terms over their least common denominator, and that."""
    common, *others = (value.denominator for value in terms.values())
    for bottom in others:
        common *= bottom / guarded.gcd(common, bottom)
    return {key: value.numerator * (common / value.denominator) for key, value in terms.items()}, common


class RationalFunction(Stored):
    """A quotient of two polynomials in the generators. The constructor expects the field's normal form."""

    __slots__ = ("denominator", "field", "numerator")

    def __init__(self, field: _Field, numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> None:
        self.field, self.numerator, self.denominator = field, numerator, denominator

    def _coprime(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> RationalFunction:
        """Lowest terms are the normal form, unless there are relations."""
        field = self.field
        return field.element(top, bottom) if field.algebraic else RationalFunction(field, top, bottom)

    def _coerce(self, other: object) -> RationalFunction | None:
        if isinstance(other, RationalFunction):
            return other
        if isinstance(other, (int, fmpz, fmpq)):
            constant = self.numerator.context().constant
            return RationalFunction(self.field, constant(other), constant(1))
        return None

    def __add__(self, other: object) -> RationalFunction:
        if (right := self._coerce(other)) is None:
            return NotImplemented
        if self.denominator == right.denominator:
            return self.field.element(self.numerator + right.numerator, self.denominator)
        common = guarded.gcd(self.denominator, right.denominator)
        mine, theirs = exact_quotient(self.denominator, common), exact_quotient(right.denominator, common)
        return self.field.element(self.numerator * theirs + right.numerator * mine, self.denominator * theirs)

    __radd__ = __add__

    def __neg__(self) -> RationalFunction:
        return RationalFunction(self.field, -self.numerator, self.denominator)

    def __sub__(self, other: object) -> RationalFunction:
        return NotImplemented if (right := self._coerce(other)) is None else self + -right

    def __rsub__(self, other: object) -> RationalFunction:
        return -self + other

    def __mul__(self, other: object) -> RationalFunction:
        if (right := self._coerce(other)) is None:
            return NotImplemented
        top, right_bottom = lowest_terms(self.numerator, right.denominator)
        right_top, bottom = lowest_terms(right.numerator, self.denominator)
        return self._coprime(guarded.product(top, right_top), bottom * right_bottom)

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> RationalFunction:
        return NotImplemented if (right := self._coerce(other)) is None else self * right**-1

    def __rtruediv__(self, other: object) -> RationalFunction:
        return self**-1 * other

    def __pow__(self, exponent: int) -> RationalFunction:
        if exponent >= 0:
            return self._coprime(
                *(guarded.power(part, exponent) for part in (self.numerator, self.denominator))
            )
        if self.numerator.is_zero():
            raise ZeroDivisionError("division by zero")
        if (listener := on_division.get()) and self.field.constants:
            listener(self.numerator)
        scale = self.numerator.leading_coefficient()
        return self._coprime(self.denominator / scale, self.numerator / scale) ** -exponent

    def __bool__(self) -> bool:
        if (listener := on_zero_test.get()) and self.field.constants:
            listener(self.numerator)
        return not self.numerator.is_zero()

    def __eq__(self, other: object) -> bool:
        if (right := self._coerce(other)) is None:
            return NotImplemented
        if on_zero_test.get():
            return not self - right
        return self.numerator == right.numerator and self.denominator == right.denominator

    def __hash__(self) -> int:
        return hash(
            self.as_rational() if self.is_rational() else (str(self.numerator), str(self.denominator))
        )

    def is_rational(self) -> bool:
        """Whether no generator occurs."""
        return self.numerator.is_constant() and self.denominator.is_one()

    def as_rational(self) -> fmpq:
        """The value of an element in which no generator occurs."""
        return self.numerator.leading_coefficient()

    def __repr__(self) -> str:
        return quotient_text(self.field.text(self.numerator), self.field.text(self.denominator))
