"""Exact algebraic numbers: the elements of a number field, which knows where it lies in the complex plane."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from numbers import Rational
from typing import Any

from flint import acb, acb_poly, ctx, fmpq, fmpq_mat, fmpq_poly, fmpz

from bridge import upward
from bridge.algebra.displayable import Formatted
from bridge.algebra.fields.balls import place_of, precisions, root_balls
from bridge.algebra.fields.domain import QQ
from bridge.algebra.fields.rational_functions import RationalFunction
from bridge.errors import InputError, LimitError
from bridge.runtime import checkpoint

_MOST_DIGITS = 10**5
_MOST_BITS = 10**7


def _operation(operate: Callable[[Any, Any], Any]) -> Callable[[AlgebraicNumber, object], Any]:
    """The operation of polynomials in the field's generator, as one of numbers of any two fields."""

    def method(self: AlgebraicNumber, other: object) -> Any:
        field = self.field
        if type(other) is AlgebraicNumber:
            if other.field is not field and other.field != field:
                field = field.joined(other.field)
                self, other = field.convert(self), field.convert(other)
            other = other.value
        elif isinstance(other, RationalFunction):
            return operate(other.field.convert(self), other)
        elif not isinstance(other, int | fmpz | fmpq):
            if isinstance(other, float | complex):
                return operate(float(self) if self.is_real else complex(self), other)
            if not isinstance(other, Rational):
                return NotImplemented
            other = QQ.convert(other)
        return field.number(operate(self.value, other))

    return method


def _comparison(compare: Callable[[int, int], bool]) -> Callable[[AlgebraicNumber, object], Any]:
    def method(self: AlgebraicNumber, other: object) -> Any:
        if isinstance(other, float):
            if abs(other) == float("inf") or other != other:
                return compare(self.sign(), other)  # type: ignore[arg-type]
            other = Fraction(other)
        if not isinstance(other, AlgebraicNumber | fmpz | fmpq | Rational):
            return NotImplemented
        self._require_real()
        if isinstance(other, AlgebraicNumber):
            other._require_real()
            with ctx.workprec(128):
                if not (gap := self.ball().real - other.ball().real).contains(0):
                    return compare(1 if gap > 0 else -1, 0)
        return compare((self - other).sign(), 0)

    return method


class AlgebraicNumber(RationalFunction, Formatted):
    """An exact algebraic number. ``bridge.number`` makes one, and coefficients in a number field are such.

    Numbers of different fields mix, with each other and with integers and fractions. Real ones are ordered.

    >>> from bridge import number
    >>> x = 1 / (number("sqrt(3)") - number("sqrt(2)"))
    >>> x, x > 3, x.decimal(5), x.minimal_polynomial()
    (sqrt(3) + sqrt(2), True, '3.1463', x^4 - 10*x^2 + 1)
    """

    __slots__ = ("value",)
    field: Any

    def __init__(self, field: Any, value: fmpq_poly) -> None:
        """``value`` is a polynomial in the field's generator, of a degree below the field's."""
        self.field, self.value = field, value

    @property
    def numerator(self) -> Any:  # type: ignore[override]
        return self.field.context.from_dict({(i,): c for i, c in enumerate(self.value.coeffs())})

    @property
    def denominator(self) -> Any:  # type: ignore[override]
        return self.field.context.constant(1)

    __add__ = __radd__ = _operation(operator.add)
    __sub__ = _operation(operator.sub)
    __rsub__ = _operation(lambda left, right: right - left)
    __mul__ = __rmul__ = _operation(operator.mul)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    def __neg__(self) -> AlgebraicNumber:
        return AlgebraicNumber(self.field, -self.value)

    def __abs__(self) -> AlgebraicNumber:
        return -self if self.sign() < 0 else self

    def __truediv__(self, other: object) -> Any:
        if isinstance(other, RationalFunction | float | complex):
            return self * other**-1
        return self * (1 / QQ.convert(other)) if isinstance(other, fmpz | fmpq | Rational) else NotImplemented

    def __pow__(self, exponent: int) -> AlgebraicNumber:
        base, result = self, self.field.one
        if (exponent := operator.index(exponent)) < 0:
            if not self:
                raise ZeroDivisionError("division by zero")
            base = AlgebraicNumber(self.field, self.value.xgcd(self.field.minimal)[1])
        for digit in f"{abs(exponent):b}":
            if result.height_bits() > _MOST_BITS:
                raise LimitError("a power of an algebraic number has too many digits")
            result = result * result * base if digit == "1" else result * result
        return result  # type: ignore[no-any-return]

    def __bool__(self) -> bool:
        return not self.value.is_zero()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, AlgebraicNumber):
            if other.field is self.field or other.field == self.field:
                return self.value == other.value
            return self.ball().overlaps(other.ball()) and self.identity() == other.identity()
        if isinstance(other, RationalFunction):
            try:
                return bool(other == other.field.convert(self))
            except InputError:
                return False
        if isinstance(other, fmpz | fmpq | Rational):
            return self.is_rational() and self.as_rational() == QQ.convert(other)
        return NotImplemented

    def __hash__(self) -> int:
        if self.is_rational():
            return hash(Fraction(int(self.value[0].p), int(self.value[0].q)))
        # The mean of the conjugates is the same in every field.
        return hash(tuple(self.field.mean(power.value) for power in (self, self * self)))

    def is_rational(self) -> bool:
        return self.value.degree() < 1

    def as_rational(self) -> fmpq:
        return self.value[0]

    def height_bits(self) -> int:
        return int(max(self.value.numer().height_bits(), self.value.denom().bit_length()))

    def ball(self, bits: int = 128) -> acb:
        """A ball of FLINT's that contains the number, computed with this working precision."""
        if not isinstance(bits, int) or not 1 < bits <= _MOST_BITS:
            raise InputError(f"bits must be a whole number from 2 to {_MOST_BITS:,}, not {bits!r}")
        with ctx.workprec(bits):
            return acb(acb_poly(self.value)(self.field.ball(bits)))

    def identity(self) -> tuple[fmpq_poly, int]:
        """The monic minimal polynomial over QQ, and which of its roots this is, as ``RootOf`` counts."""
        size, power, rows = self.field.degree, self.value, []
        for _ in range(size):
            checkpoint()
            rows.append([power[i] for i in range(size)])
            power = power.left_shift(1) % self.field.minimal
        repeated = fmpq_mat(rows).charpoly()
        minimal = repeated // repeated.gcd(repeated.derivative())
        return minimal, place_of(minimal, self.ball)

    def minimal_polynomial(self, variable: str = "x") -> Any:
        """The monic irreducible polynomial over QQ of which this is a root."""
        terms = {(i,): c for i, c in enumerate(self.identity()[0].coeffs())}
        return upward.load("spaces.ring").Ring([variable]).from_terms(terms)

    @property
    def is_real(self) -> bool:
        if (imaginary := self.ball().imag).is_zero() or not imaginary.contains(0):
            return bool(imaginary.is_zero())
        minimal, place = self.identity()
        return bool(root_balls(minimal)[place].imag.is_zero())

    def _require_real(self) -> None:
        if not self.is_real:
            raise InputError(f"{self} is not real")

    def sign(self) -> int:
        """1, 0 or −1, for a real number."""
        self._require_real()
        if not self:
            return 0
        parts = (self.ball(bits).real for bits in precisions())
        return 1 if next(part for part in parts if not part.contains(0)) > 0 else -1

    def _parts(self, accuracy: int) -> tuple[Any, Any]:
        """The real and the imaginary part, each exactly 0 or right to so many bits."""
        real = self.is_real
        imaginary = not self or (not real and (self * self).is_real)
        balls = map(self.ball, precisions())
        parts = ((acb(0).real if imaginary else z.real, acb(0).real if real else z.imag) for z in balls)
        return next(own for own in parts if all(part.rel_accuracy_bits() >= accuracy for part in own))

    def __complex__(self) -> complex:
        return complex(*map(float, self._parts(64)))

    def __float__(self) -> float:
        self._require_real()
        return complex(self).real

    def decimal(self, digits: int = 15) -> str:
        """The value to so many significant digits, as in ``1.4142`` or ``-0.50000 + 0.86603*I``."""
        if not isinstance(digits, int) or not 0 < digits <= _MOST_DIGITS:
            raise InputError(f"digits must be a whole number from 1 to {_MOST_DIGITS:,}, not {digits!r}")
        real, imaginary = (part.str(digits, radius=False) for part in self._parts(4 * digits + 30))
        if imaginary == "0":
            return str(real)
        return f"{imaginary}*I" if real == "0" else f"{real} + {imaginary}*I".replace("+ -", "- ")

    def _latex(self, limit: int | None) -> str:
        return upward.latex.number_latex(self)

    def to_sympy(self) -> Any:
        return upward.sympy_numbers.to_sympy(self.field, self.numerator, ())

    _sympy_ = to_sympy

    def _symbolic_(self, ring: Any) -> Any:
        return upward.sage_conversion.to_symbolic(self)

    def to_sage(self) -> Any:
        """The same number in Sage's ``QQbar``."""
        return upward.sage_conversion.sage_numbers.to_sage(self)
