"""Polynomials at a user's numbers. The arithmetic is exact; only the result is rounded."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.fields.domain import NUMBER_TYPES
from bridge.algebra.fields.roots import algebraic
from bridge.algebra.names import plain_name
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import excerpt
from bridge.algebra.real.numbers import fraction
from bridge.algebra.ring import PolynomialRing
from bridge.errors import InputError, OutsideFieldError
from bridge.notation.numbers import widening


def evaluate(
    polynomials: Sequence[Polynomial],
    ring: PolynomialRing,
    values: Mapping[Any, object],
    conditions: Sequence[Polynomial],
) -> tuple[Any, ...]:
    """The polynomials of ``ring`` at the values, which must keep the conditions."""
    given = {plain_name(str(name)): value for name, value in values.items()}
    names = ring.variables + ring.constants
    if unknown := sorted(set(given) - set(names)):
        raise InputError(f"{unknown[0]} is none of {', '.join(names)}")
    needed = {name for polynomial in polynomials for name in polynomial.names()}
    if missing := [name for name in names if name in needed and name not in given]:
        raise InputError(f"no value was given for {', '.join(missing)}")
    flat, exact = widening(
        ring.derive(names, domain=ring.domain.with_constants(())),
        lambda own: (own, {name: _number(name, value, own) for name, value in given.items()}),
    )
    for condition in conditions:
        if not flat(condition).substitute(exact):
            raise InputError(f"these values break the condition {condition} ≠ 0")
    numbers = [_plain(polynomial.substitute(exact, flat).constant_term) for polynomial in polynomials]
    if all(map(_is_exact, given.values())):
        return tuple(numbers)
    try:
        return tuple(float(own) if getattr(own, "is_real", True) else complex(own) for own in numbers)
    except OverflowError:
        raise InputError("the result is too large for a float; give the values as exact numbers") from None


def _plain(value: object) -> Fraction | AlgebraicNumber:
    number = algebraic(value)
    return fraction(number.as_rational()) if number.is_rational() else number


def _is_exact(value: object) -> bool:
    return isinstance(value, (*NUMBER_TYPES, str, Polynomial))


def _number(name: str, value: Any, ring: PolynomialRing) -> Polynomial:
    try:
        number = ring(value if _is_exact(value) else Fraction(float(value)))
        if number.is_constant():
            return number
    except OutsideFieldError:
        raise
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"the value of {name} must be a finite real number, not {excerpt(value)}")
