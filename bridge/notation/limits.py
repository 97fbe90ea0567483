"""Limits on what a user's input may ask for, and the arithmetic that keeps to them.

FLINT cannot be interrupted, and ends the process when memory runs out. So the size of every result is
bounded from above before it is computed. ``algebra.guarded`` has rougher estimates, which refuse nothing and
only choose where a call runs.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import comb, log2, prod
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import fmpq, fmpz

from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.fields.roots import algebraic, nth_root
from bridge.algebra.flat import to_flint
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.printing import excerpt
from bridge.errors import InputError, LimitError
from bridge.runtime import checkpoint

if TYPE_CHECKING:
    from bridge.algebra.ring import PolynomialRing

MAX_CHARACTERS = 10**8
MAX_NESTING = 1000
MAX_NAMES = 1000
MAX_NAME_LENGTH = 200
MAX_DIGITS = 10**6
MAX_DEGREE = 10**12
MAX_DEGREE_IN_CONSTANT = 10**4
MAX_EXPANSION_BYTES = 3 * 10**8
MAX_OPERATIONS = 2 * 10**9

_MAX_BITS = MAX_DIGITS * log2(10)

QUOTIENT_RING = (
    "a quotient ring is not taken: work in the polynomial ring, and add the equations of the quotient to the "
    "generators of an ideal, or to the components of a germ whose zero set is meant"
)
JET_ADVICE = (
    "Germ and Family take it as it is, and bridge.jet(expression, degree) gives its Taylor polynomial"
)


class _Size(NamedTuple):
    """Upper bounds for a FLINT polynomial, written as an integer polynomial over one denominator."""

    terms: int
    bits: float
    degrees: Sequence[int]
    lowest: int
    highest: int

    def monomials(self) -> int:
        """How many terms there is room for."""
        count = sum(degree > 0 for degree in self.degrees)
        shell = comb(self.highest + count, count) - (
            comb(self.lowest - 1 + count, count) if self.lowest else 0
        )
        return min(self.terms, shell, prod(degree + 1 for degree in self.degrees))


class Arithmetic:
    """The operations that read one input. Together they may spend the limits once."""

    expands_functions = False
    pi: Polynomial | None = None
    """The constant that stands for the number π, if one does."""

    def __init__(self, ring: PolynomialRing) -> None:
        self.ring = ring
        self._modular = bool(ring.domain.characteristic)
        self._bytes = 0.0
        self._operations = 0.0
        self.equations: list[Polynomial] = []
        """The values that were read as the difference of two sides."""

    def equation(self, left: Polynomial, right: Polynomial) -> Polynomial:
        self.equations.append(self.sum([left, -right]))
        return self.equations[-1]

    def unknown_terms(self, order: int, names: Sequence[str]) -> Polynomial:
        """The rest of a power series in these names."""
        raise InputError(
            "a power series is not a polynomial; if its unknown terms do not matter, "
            "drop them with .polynomial() in Sage or .removeO() in SymPy"
        )

    def sum(self, summands: Sequence[Polynomial]) -> Polynomial:
        if len(summands) == 1:
            return summands[0]
        if not self._modular:
            numbers = (number for summand in summands for number in to_flint(summand).coeffs())
            common_denominator(numbers, sum(summand.term_count for summand in summands))
        return total(summands, self.ring, self._add)

    def _add(self, left: Polynomial, right: Polynomial) -> Polynomial:
        checkpoint()
        mine, theirs = left.denominator, right.denominator
        if mine is not theirs and mine != theirs:
            ratio = mine / theirs  # in lowest terms: of each denominator, what the other lacks
            for pair in (left, ratio.denominator), (right, ratio), (mine, ratio.denominator):
                self._allow_product(*pair)
        return left + right

    def product(self, left: Polynomial, right: Polynomial) -> Polynomial:
        self._allow_product(left, right)
        if self.ring.constants:
            self._allow_product(left.denominator, right.denominator)
        return self.checked(left * right)

    def quotient(self, top: Polynomial, bottom: Polynomial) -> Polynomial:
        if bottom.is_constant():
            self._allow_product(top, bottom.denominator)
            self._allow_product(top.denominator, bottom)
            return self.checked(top / bottom)
        if top and bottom.term_count > 1:
            size, divisor = self._size(top), self._size(bottom)
            dense = (size.highest + 1) ** len(size.degrees)
            bits = size.bits + size.highest * divisor.bits
            self._spend(
                _Size(dense, bits, [size.highest] * len(size.degrees), 0, size.highest), divisor.terms
            )
        try:
            return top / bottom
        except InputError:
            advice = f"; {JET_ADVICE}" if bottom.constant_term else ""
            raise InputError(f"the quotient by {excerpt(bottom)} is not a polynomial{advice}") from None

    def number(self, value: AlgebraicNumber) -> Polynomial:
        """Raises ``OutsideFieldError`` if a larger field would hold it."""
        if not value.is_rational() and (self._modular or not self.ring.domain.is_field):
            raise InputError(f"{excerpt(value)} is not in {self.ring.domain}; roots need a field over QQ")
        return self.ring.scalar(value)

    def radical(self, value: Polynomial, index: int) -> Polynomial:
        """What a root sign means: the principal root, but for an odd root of a negative number, which is real."""
        if index % 2 and not self._modular and _is_negative(value):
            return -self.power(-value, fmpq(1, index))
        return self.power(value, fmpq(1, index))

    def _root(self, base: Polynomial, exponent: fmpq) -> Polynomial:
        if not is_number(base) or self._modular:
            raise _not_polynomial(f"({excerpt(base)})^({excerpt(exponent)})", base, is_root=True)
        if exponent.q % 2 and _is_negative(base):
            raise InputError(
                f"({excerpt(base)})^({exponent}) may be the real root or the principal one; "
                "write the sign outside the power, or use cbrt or RootOf"
            )
        return self.number(nth_root(base.constant_term, int(exponent.q)))

    def power(self, base: Polynomial, exponent: fmpq) -> Polynomial:
        if exponent.q != 1:
            base, exponent = self._root(base, exponent), fmpq(exponent.p)
        if abs(exponent) > MAX_DEGREE:
            raise LimitError(f"an exponent is over the limit of {MAX_DEGREE:,}")
        times = int(abs(exponent.p))
        if times > MAX_DEGREE_IN_CONSTANT and set(self.ring.domain.algebraic) & set(base.names()):
            raise LimitError(f"the exponent of a root is over the limit of {MAX_DEGREE_IN_CONSTANT:,}")
        if times > 1:
            self._allow_power(base, times)
            if self.ring.constants:
                self._allow_power(base.denominator, times)
        result = self.checked(base**times)
        return result if exponent >= 0 else self.quotient(self.ring.one, result)

    def function(self, name: str, argument: Polynomial) -> Polynomial:
        if name == "sqrt" and is_number(argument) and not self._modular:
            return self.power(argument, fmpq(1, 2))
        raise _not_polynomial(f"{name}({excerpt(argument)})", argument, is_root=name == "sqrt")

    def checked(self, value: Polynomial) -> Polynomial:
        """The value, if its degrees are within the limits."""
        if to_flint(value).total_degree() > MAX_DEGREE:
            raise LimitError(f"a degree is over the limit of {MAX_DEGREE:,}")
        if count := len(self.ring.domain.generators):
            degrees = (*to_flint(value).degrees()[-count:], *to_flint(value.denominator).degrees())
            if max(degrees) > MAX_DEGREE_IN_CONSTANT:
                raise LimitError(f"the degree in a constant is over the limit of {MAX_DEGREE_IN_CONSTANT:,}")
        return value

    def _size(self, polynomial: Polynomial) -> _Size:
        """That of the numerator, as in all that follows."""
        raw, bits = to_flint(polynomial), 0.0
        if not self._modular:
            numbers = raw.coeffs()
            denominator = common_denominator(numbers, len(raw))
            norm = (sum(map(abs, numbers)) * denominator).numerator
            bits = log2(int(max(norm, denominator)))
        lowest = int(sum(raw.monomial(len(raw) - 1)))
        return _Size(len(raw), bits, list(map(int, raw.degrees())), lowest, int(raw.total_degree()))

    def _allow_product(self, first: Polynomial, second: Polynomial) -> None:
        left, right = to_flint(first), to_flint(second)
        if len(left) == 1 == len(right):
            if not self._modular:
                _check_bits(left.coefficient(0).height_bits() + right.coefficient(0).height_bits() - 2)
        elif not (left.is_zero() or right.is_zero() or left.is_one() or right.is_one()):
            a, b = self._size(first), self._size(second)
            degrees = [i + j for i, j in zip(a.degrees, b.degrees, strict=True)]
            size = _Size(
                a.terms * b.terms, a.bits + b.bits, degrees, a.lowest + b.lowest, a.highest + b.highest
            )
            self._spend(size, size.terms / size.monomials())

    def _allow_power(self, polynomial: Polynomial, times: int) -> None:
        raw = to_flint(polynomial)
        if raw.is_zero() or (len(raw) == 1 and raw.coefficient(0) == 1):
            return
        base = self._size(polynomial)
        choices = min(times, base.terms - 1)
        terms = comb(times + base.terms - 1, choices) if choices < 100 else 2**100
        degrees = [degree * times for degree in base.degrees]
        size = _Size(terms, base.bits * times, degrees, base.lowest * times, base.highest * times)
        # Modulo a prime, FLINT multiplies by the base again and again; else a step costs about 8 products.
        self._spend(size, base.terms * (times / 2 if self._modular and base.terms > 1 else 8))

    def _spend(self, size: _Size, operations_per_term: float) -> None:
        checkpoint()
        terms = size.monomials()
        if terms > MAX_EXPANSION_BYTES:
            raise _too_large(terms)
        _check_bits(size.bits)
        self._bytes += terms * (32 + 2 * len(size.degrees) + size.bits / 8)
        self._operations += terms * operations_per_term * (1 + size.bits / 256)
        if self._bytes > MAX_EXPANSION_BYTES or self._operations > MAX_OPERATIONS:
            raise _too_large(terms)


def is_number(value: object) -> bool:
    """Whether it is a polynomial in which no variable and no constant occurs."""
    return (
        isinstance(value, Polynomial)
        and value.is_constant()
        and not {*value.names()} & {*value.ring.constants}
    )


def _is_negative(value: Polynomial) -> bool:
    return is_number(value) and (number := algebraic(value.constant_term)).is_real and number.sign() < 0


def common_denominator(numbers: Iterable[Any], terms: int) -> fmpz:
    """FLINT puts all terms over one denominator. One too large for each of them to carry is refused."""
    common = fmpz(1)
    for number in numbers:
        if (denominator := number.denominator) != 1 and common % denominator:
            common = common.lcm(denominator)
            _check_bits(common.bit_length())
            if terms * common.bit_length() / 8 > MAX_EXPANSION_BYTES:
                raise _too_large(terms)
    return common


def _not_polynomial(subject: str, argument: Polynomial, is_root: bool) -> InputError:
    if argument.is_constant():
        problem = "write the value as a rational number, or with roots"
        if is_root and argument.ring.domain.characteristic:
            problem = "roots need a field over QQ"
        elif is_root:
            problem = "a constant has no root; put a power of a new constant in its place, such as b^2 for a"
        return InputError(f"{subject} is not a polynomial: {problem}")
    advice = ", and has no Taylor series" if is_root and not argument.constant_term else f"; {JET_ADVICE}"
    return InputError(f"{subject} is not a polynomial{advice}")


def _check_bits(bits: float) -> None:
    if bits > _MAX_BITS + 1:
        raise LimitError(f"a number would be over the limit of {MAX_DIGITS:,} digits")


def _too_large(terms: int) -> LimitError:
    count = f"up to {terms:,}" if terms < 10**15 else "over 10^15"
    return LimitError(
        f"the input is too large to expand: it reaches {count} terms, over the limit of "
        f"{MAX_EXPANSION_BYTES // 10**6} MB or {MAX_OPERATIONS:,} multiplications; "
        "if only low degrees matter, pass bridge.jet(expression, degree)"
    )
