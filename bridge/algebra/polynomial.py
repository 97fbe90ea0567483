"""Immutable polynomials, on FLINT."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import zip_longest
from operator import add, index, mul, sub, truediv
from typing import TYPE_CHECKING, Any, cast

from flint import fmpq

from bridge import upward
from bridge.algebra import guarded, printing
from bridge.algebra.displayable import Typeset
from bridge.algebra.fields.domain import NUMBER_TYPES, Coefficient, Domain
from bridge.algebra.fields.number_field import NumberField
from bridge.algebra.fields.rational_functions import lowest_terms, on_division
from bridge.algebra.names import plain_name
from bridge.algebra.orderings import Exponents
from bridge.errors import InputError, RingMismatchError, UnsupportedError, reports_wrong_types
from bridge.runtime import checkpoint

if TYPE_CHECKING:
    from bridge.upward import PolynomialRing

# FLINT's substitution of monomials costs the square of the number of names for each term.
_FEW_NAMES = 32
_FEW_TERMS = 40


class Polynomial(Typeset):
    """An element of a ring. Make one by calling the ring.

    ``_numerator`` is a FLINT polynomial in the variables followed by the field's generators. ``_denominator`` is
    ``None``, or a polynomial in the constants. The field keeps the pair in normal form. Only ``algebra/`` reads them.

    >>> from bridge import Ring
    >>> f = Ring("x, y", order="ds")("y^3 + x^2/2")
    >>> f, f.leading_monomial, f.derivative("y")
    (1/2*x^2 + y^3, x^2, 3*y^2)
    """

    __slots__ = ("_denominator", "_leading", "_numerator", "_ring", "_terms")

    def __init__(self, ring: PolynomialRing, numerator: Any, denominator: Any = None) -> None:
        if denominator is not None or ring._is_algebraic:
            bottom = ring._context.constant(1) if denominator is None else denominator
            numerator, denominator = ring._field.normal(numerator, bottom)
            if denominator.is_one():
                denominator = None
        self._ring = ring
        self._numerator = numerator
        self._denominator = denominator
        self._terms: dict[Exponents, Coefficient] | None = None
        self._leading: Exponents | None = None

    @property
    def ring(self) -> PolynomialRing:
        return self._ring

    def _term_map(self) -> Mapping[Exponents, Coefficient]:
        if self._terms is None:
            checkpoint()
            exponents = [tuple(map(int, monomial)) for monomial in self._numerator.monoms()]
            domain, numbers = self._ring._domain, self._numerator.coeffs()
            terms = dict(
                zip(
                    exponents,
                    map(domain.from_flint, numbers) if domain.characteristic else numbers,
                    strict=True,
                )
            )
            self._terms = terms if domain.has_flint_polynomials else self._collect_generators(terms)
        return self._terms

    def _collect_generators(self, flat: Mapping[Exponents, Any]) -> dict[Exponents, Coefficient]:
        size, field = len(self._ring._variables), self._ring._field
        grouped: dict[Exponents, dict[Exponents, Any]] = {}
        for exponents, coefficient in flat.items():
            grouped.setdefault(exponents[:size], {})[exponents[size:]] = coefficient
        bottom = field.context.from_dict({key[size:]: value for key, value in self._bottom().terms()})
        return {key: field.element(field.context.from_dict(top), bottom) for key, top in grouped.items()}

    def _bottom(self) -> Any:
        return self._ring.one._numerator if self._denominator is None else self._denominator

    @property
    def numerator(self) -> Polynomial:
        return self if self._denominator is None else Polynomial(self._ring, self._numerator)

    @property
    def denominator(self) -> Polynomial:
        """The common denominator in the constants: 1, if there is none."""
        return self._ring.one if self._denominator is None else Polynomial(self._ring, self._denominator)

    @property
    def term_count(self) -> int:
        """The number of terms once the coefficients are multiplied out."""
        return len(self._numerator)

    def to_dict(self) -> dict[Exponents, Coefficient]:
        """The nonzero coefficients by exponent, in no particular order."""
        return dict(self._term_map())

    def terms(self) -> list[tuple[Exponents, Coefficient]]:
        """The pairs (exponents, coefficient), the leading term first."""
        key = self._ring.ordering.key
        return sorted(self._term_map().items(), key=lambda term: key(term[0]), reverse=True)

    @reports_wrong_types
    def coefficient(self, exponents: Sequence[int]) -> Coefficient:
        return self._term_map().get(tuple(exponents)) or self._ring.domain.zero

    @property
    def constant_term(self) -> Coefficient:
        """The value at the origin."""
        origin = (0,) * len(self._ring._variables)
        if not self._ring._is_flint:
            return self.coefficient(origin)
        return self._ring._domain.convert(self._numerator[origin])

    @property
    def leading_exponents(self) -> Exponents:
        if self._leading is None:
            if not self:
                raise InputError("the zero polynomial has no leading term")
            self._leading = max(self._term_map(), key=self._ring.ordering.key)
        return self._leading

    @property
    def leading_coefficient(self) -> Coefficient:
        return self._term_map()[self.leading_exponents]

    @property
    def leading_monomial(self) -> Polynomial:
        return self._ring.monomial(self.leading_exponents)

    @property
    def leading_term(self) -> Polynomial:
        return self.leading_monomial * self._ring.scalar(self.leading_coefficient)

    def monic(self) -> Polynomial:
        return self / self.leading_coefficient if self else self

    def degree(self, weights: Sequence[int] | None = None) -> int:
        """The largest (weighted) degree of a term."""
        if self and weights is None and self._ring._is_flint:
            return int(self._numerator.total_degree())
        return max(self._degrees(weights))

    def order(self, weights: Sequence[int] | None = None) -> int:
        """The smallest (weighted) degree of a term."""
        if self and weights is None and self._ring._is_flint:
            return int(sum(self._numerator.monomial(len(self._numerator) - 1)))
        return min(self._degrees(weights))

    @reports_wrong_types
    def _degrees(self, weights: Sequence[int] | None, monomials: Iterable[Any] = ()) -> list[int]:
        """Those of the terms. FLINT's ``monomials`` are dear to list, so a caller hands them in if it has them."""
        if not self:
            raise InputError("the zero polynomial has no degree or order")
        weights = list(map(index, self._weights(weights)))
        return [sum(map(mul, weights, map(int, own))) for own in monomials or self._numerator.monoms()]

    def _weights(self, weights: Sequence[int] | None) -> Sequence[int]:
        size = len(self._ring._variables)
        if weights is not None and len(weights) != size:
            raise InputError(f"{self._ring} needs one weight for each variable, not {len(weights)}")
        return (1,) * size if weights is None else weights

    def homogeneous_parts(self, weights: Sequence[int] | None = None) -> dict[int, Polynomial]:
        """The nonzero parts by (weighted) degree, lowest first."""
        parts: dict[int, dict[Any, Any]] = {}
        monomials = self._numerator.monoms()
        degrees = self._degrees(weights, monomials) if monomials else []
        if len(set(degrees)) == 1:
            return {degrees[0]: self}
        for degree, monomial, coefficient in zip(degrees, monomials, self._numerator.coeffs(), strict=True):
            parts.setdefault(degree, {})[monomial] = coefficient
        return {degree: self._with_terms(parts[degree]) for degree in sorted(parts)}

    @reports_wrong_types
    def jet(self, degree: int, weights: Sequence[int] | None = None) -> Polynomial:
        """The terms of (weighted) degree at most ``degree``."""
        raw, ring = self._numerator, self._ring
        if not (size := len(raw)):
            return self
        if weights is None or weights == (1,) * len(ring.variables):
            if raw.total_degree() <= degree:
                return self
            if degree == 0 and ring._is_flint:
                return ring.scalar(value) if (value := raw[(0,) * len(ring.variables)]) else ring.zero
            if len(ring.variables) == 1 and degree >= 0:
                return Polynomial(ring, raw % ring.monomial((degree + 1,))._numerator, self._denominator)
        weights = self._weights(weights)
        is_graded = isinstance(degree + sum(weights), int) and min(weights) >= 0
        if is_graded and sum(map(mul, weights, raw.degrees())) <= degree:
            return self
        if is_graded and size > _FEW_TERMS and ring._is_flint and min(weights) > 0:
            # FLINT sorts the terms by falling degree, so a low jet need not visit those that it drops.
            first = bisect_left(range(size), True, key=lambda i: sum(raw.monomial(i)) <= degree)
            if 5 * (size - first) < size:
                low = self._with_terms({raw.monomial(i): raw.coefficient(i) for i in range(first, size)})
                return low if max(weights) == 1 else low.jet(degree, weights)
        if not is_graded or len(ring.names) > _FEW_NAMES:
            return self._with_terms(
                {key: c for key, c in raw.terms() if sum(map(mul, weights, map(int, key))) <= degree}
            )
        graded, t, images, back = _grading(ring.domain, tuple(weights))
        cut = raw.compose(*images, ctx=graded) % t ** max(0, degree + 1)
        return Polynomial(ring, cut.compose(*back, ctx=ring._context), self._denominator)

    def _with_terms(self, terms: Mapping[Any, Any]) -> Polynomial:
        return Polynomial(self._ring, self._ring._context.from_dict(terms), self._denominator)

    def is_constant(self) -> bool:
        """Whether no variable occurs. Constants may."""
        if self._ring._is_flint:
            return bool(self._numerator.is_constant())
        return not any(power > 0 for power in self._numerator.degrees()[: len(self._ring._variables)])

    def names(self) -> tuple[str, ...]:
        """The variables and constants that occur."""
        powers = self._numerator.degrees()
        if self._denominator is not None:
            powers = map(max, powers, self._denominator.degrees())
        return tuple(name for name, power in zip(self._ring.names, powers, strict=True) if power > 0)

    def derivative(self, variable: int | str) -> Polynomial:
        """The partial derivative by a variable's name or index."""
        checkpoint()
        position = variable if isinstance(variable, int) else self._ring.index(variable)
        if not 0 <= position < len(self._ring._variables):
            raise InputError(f"{self._ring} has no variable with the index {position}")
        return Polynomial(self._ring, self._numerator.derivative(position), self._denominator)

    @reports_wrong_types
    def substitute(self, values: Mapping[str, object], ring: PolynomialRing | None = None) -> Polynomial:
        """Put values in for variables or constants, all at once; the other names keep their meaning.

        The values and the result lie in ``ring``, by default this polynomial's own.
        """
        ring = ring or self._ring
        given = {plain_name(str(name)): ring(value) for name, value in values.items()}
        if unknown := sorted(set(given) - {*self._ring._variables, *self._ring.constants}):
            raise InputError(f"{unknown[0]} is neither a variable nor a constant of {self._ring}")
        used, raw, field = set(self.names()), self._numerator, cast(NumberField, self._ring.domain)
        if field.is_number_field and (generator := field.algebraic[0]) in used:
            # Numbers go by their value, not by their spelling.
            raw = field.rewritten(raw, ring.domain)
            given[generator] = ring.symbol(ring.names[-1]) if ring.domain.is_number_field else ring.zero
        images = [
            given[name] if name in given else ring.symbol(name) if name in used else ring.zero
            for name in self._ring.names
        ]
        top = _compose(raw, images, ring)
        if self._denominator is None:
            return top
        if bottom := _compose(self._denominator, images, ring):
            return top / bottom
        raise InputError(f"these values make the denominator {self.denominator} zero")

    def _coerce(self, other: object) -> Polynomial | None:
        if isinstance(other, Polynomial):
            if other._ring is not self._ring and other._ring != self._ring:
                raise RingMismatchError(
                    f"elements of different rings, {self._ring} and {other._ring}; call one ring to convert"
                )
            return other
        return self._ring.scalar(other) if isinstance(other, NUMBER_TYPES) else None

    def _in_sage(self, operation: Callable[[Any, Any], Any], other: object) -> Polynomial:
        """With an element of Sage the result is one too, as it is with SymPy."""
        return cast(Polynomial, upward.reading.computed_in_sage(operation, self, other))

    def __add__(self, other: object) -> Polynomial:
        if (right := self._coerce(other)) is None:
            return self._in_sage(add, other)
        if self._denominator is None and right._denominator is None:
            return Polynomial(self._ring, self._numerator + right._numerator)
        bottom = mine = self._bottom()
        if mine == (theirs := right._bottom()):
            return Polynomial(self._ring, self._numerator + right._numerator, bottom)
        if not (mine.is_one() or theirs.is_one()):
            mine, theirs = lowest_terms(mine, theirs)
        return Polynomial(self._ring, self._numerator * theirs + right._numerator * mine, bottom * theirs)

    __radd__ = __add__

    def __neg__(self) -> Polynomial:
        return Polynomial(self._ring, -self._numerator, self._denominator)

    def __sub__(self, other: object) -> Polynomial:
        if (right := self._coerce(other)) is None:
            return self._in_sage(sub, other)
        if self._denominator is None and right._denominator is None:
            return Polynomial(self._ring, self._numerator - right._numerator)
        return self + -right

    def __rsub__(self, other: object) -> Polynomial:
        return (-self).__add__(other)

    def __mul__(self, other: object) -> Polynomial:
        if (
            type(other) is not Polynomial
            and isinstance(other, (int, fmpq))
            and self._ring._domain.lifts_from_primes
        ):
            return Polynomial(self._ring, self._numerator * other)
        if (right := self._coerce(other)) is None:
            return self._in_sage(mul, other)
        plain = self._denominator is None and right._denominator is None
        bottom = None if plain else self._bottom() * right._bottom()
        return Polynomial(self._ring, guarded.product(self._numerator, right._numerator), bottom)

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Polynomial:
        """Exact division: by a coefficient, or by a polynomial that divides this one."""
        if (right := self._coerce(other)) is None:
            return self._in_sage(truediv, other)
        if not right:
            raise InputError(f"division by zero in {self._ring.domain}")
        if self._ring.domain.lifts_from_primes and right._numerator.is_constant():
            return Polynomial(self._ring, self._numerator * (1 / right._numerator.coefficient(0)))
        if self._ring._is_flint:
            quotient, remainder = guarded.divide(self._numerator, right._numerator)
            if remainder.is_zero():
                return Polynomial(self._ring, quotient)
        else:
            quotient = Polynomial(
                self._ring, self._numerator * right._bottom(), self._bottom() * right._numerator
            )
            if quotient.denominator.is_constant():
                if (listener := on_division.get()) and self._ring.constants:
                    listener(right.leading_coefficient.numerator)
                return quotient
        raise InputError(f"the quotient by {right} is not a polynomial over {self._ring.domain}")

    def __rtruediv__(self, other: object) -> Polynomial:
        if (left := self._coerce(other)) is None:
            return self._in_sage(lambda own, left: left / own, other)
        return left / self

    def __pow__(self, exponent: int) -> Polynomial:
        power = index(exponent)
        if power < 0:
            return self._ring.one / self**-power
        if self._ring._is_algebraic and power > 3:  # so that the field's relations are used on the way
            root = self ** (power // 2)
            return root * root * self if power % 2 else root * root
        bottom = None if self._denominator is None else guarded.power(self._denominator, power)
        return Polynomial(self._ring, guarded.power(self._numerator, power), bottom)

    def __bool__(self) -> bool:
        return not self._numerator.is_zero()

    def __eq__(self, other: object) -> bool:
        try:
            if (right := self._coerce(other)) is None:
                difference = self._in_sage(sub, other)
                return (
                    NotImplemented
                    if difference is NotImplemented
                    else upward.sage_conversion.vanishes(difference)
                )
        except (InputError, UnsupportedError, TypeError):
            return False
        return bool(self._numerator == right._numerator and self._bottom() == right._bottom())

    def __hash__(self) -> int:
        if self.is_constant():
            value = self.constant_term
            return hash(int(value) if self._ring.domain.characteristic else value)
        return hash(frozenset(self._term_map()))

    def __str__(self) -> str:
        return printing.polynomial_text(self.terms(), self._ring._variables)

    __repr__ = __str__

    def _latex(self, limit: int | None) -> str:
        return upward.latex.polynomial_latex(self, limit)

    def to_sympy(self) -> Any:
        """The same polynomial as a SymPy expression, in the user's own symbols."""
        return upward.sympy_conversion.to_sympy(self)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def to_sage(self) -> Any:
        """The same polynomial in Sage: in the user's own ring, if the input came from one."""
        return upward.sage_conversion.to_sage(self)

    def _symbolic_(self, ring: Any) -> Any:
        """What Sage calls for ``SR(polynomial)``."""
        return upward.sage_conversion.to_symbolic(self)

    def _polynomial_(self, parent: Any) -> Any:
        """What Sage calls for ``sage_ring(polynomial)``."""
        return upward.sage_conversion.element_of(parent, self)


@lru_cache(maxsize=64)
def _grading(domain: Domain, weights: tuple[int, ...]) -> tuple[Any, Any, list[Any], list[Any]]:
    """FLINT's ring with one more variable t, in which x·t^weight stands for x: the ring, t, and the maps to and fro."""
    plain, graded = domain.flint_context(len(weights)), domain.flint_context(1 + len(weights), "lex")
    t, *names = graded.gens()
    images = [name * t**weight for name, weight in zip_longest(names, weights, fillvalue=0)]
    return graded, t, images, [plain.constant(1), *plain.gens()]


def _compose(raw: Any, images: Sequence[Polynomial], ring: PolynomialRing) -> Polynomial:
    """A FLINT polynomial evaluated at elements of ``ring``."""
    source, target = raw.context(), ring._context
    same_numbers = type(source) is type(target) and (
        not ring.domain.characteristic or source.modulus() == target.modulus()
    )
    if same_numbers and all(image._denominator is None for image in images):
        return Polynomial(ring, guarded.compose(raw, [image._numerator for image in images], target))
    if hasattr(source, "modulus"):
        raise RingMismatchError(f"a polynomial over GF({source.modulus()}) has no meaning over {ring.domain}")
    terms = []
    for exponents, coefficient in raw.terms():
        term = ring.scalar(coefficient)
        for image, power in zip(images, exponents, strict=True):
            if power:
                term *= image**power
        terms.append(term)
    return total(terms, ring)


def total(
    summands: Iterable[Polynomial],
    ring: PolynomialRing,
    plus: Callable[[Polynomial, Polynomial], Polynomial] = add,
) -> Polynomial:
    """The sum, added in pairs so that many short summands do not cost quadratic time."""
    level = list(summands) or [ring.zero]
    while len(level) > 1:
        paired = list(map(plus, level[::2], level[1::2]))
        level = paired + level[2 * len(paired) :]
    return level[0]
