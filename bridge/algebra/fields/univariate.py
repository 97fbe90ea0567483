"""Polynomials in one variable over a number field, as lists of coefficients, the constant one first.

``algebra.factoring`` does the same in several variables. It rests on the fields, which are built with these factors,
and is 6 to 11 times slower in one variable.

Factors are found by Trager's method. If the norm of a square-free f(y − kα) is square-free, as it is for almost
all k, the irreducible factors of f are its gcds with the N(y + kα), where N runs through the factors of the norm.
"""

from collections.abc import Sequence
from itertools import count
from typing import Any, TypeAlias

from flint import fmpq_mpoly_ctx, fmpq_poly

from bridge.algebra import guarded
from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.errors import LimitError
from bridge.runtime import checkpoint

Coefficients: TypeAlias = tuple[AlgebraicNumber, ...]
_HIGHEST_NORM = 1024


def on_line(raw: Any, place: int) -> fmpq_poly:
    """FLINT's polynomial in which only this variable occurs, as a dense one."""
    line = fmpq_poly()
    for key, c in raw.terms():
        line[key[place]] = c
    return line


def monic(f: Sequence[AlgebraicNumber]) -> Coefficients:
    """Without zeros at the top; the zero polynomial is empty."""
    size = max((i + 1 for i, c in enumerate(f) if c), default=0)
    scale = f[size - 1] ** -1 if size else None
    return tuple(c * scale for c in f[:size])


def divide(f: Sequence[AlgebraicNumber], divisor: Coefficients) -> tuple[Coefficients, Coefficients]:
    """The quotient and the remainder by a monic divisor."""
    rest, size = list(f), len(divisor) - 1
    for top in range(len(rest) - 1, size - 1, -1):
        checkpoint()
        for i in range(size if rest[top] else 0):
            rest[top - size + i] -= rest[top] * divisor[i]
    return tuple(rest[size:]), tuple(rest[:size])


def times_linear(f: Coefficients, shift: AlgebraicNumber, modulus: Coefficients) -> Coefficients:
    """f·(y + shift), reduced."""
    zero = shift.field.zero
    return divide([low + own * shift for low, own in zip((zero, *f), (*f, zero), strict=True)], modulus)[1]


def _gcd(f: Coefficients, g: Sequence[AlgebraicNumber]) -> Coefficients:
    while g := monic(g):
        f, g = g, divide(f, g)[1]
    return f


def factors(f: Coefficients) -> list[tuple[Coefficients, int]]:
    """The monic irreducible factors of a monic f, with their powers."""
    field = f[0].field
    if len(f) < 3:
        return [(f, 1)] if len(f) == 2 else []
    if field.degree * (len(f) - 1) > _HIGHEST_NORM:
        raise LimitError(
            f"a polynomial of degree {len(f) - 1} over {field} is too large to factor: "
            f"the product of the two degrees is over the limit of {_HIGHEST_NORM}"
        )
    if field.degree == 1:
        found = guarded.factor(_flat(f))
        return [(monic(list(map(field.convert, on_line(own, 0).coeffs()))), power) for own, power in found]
    repeated = _gcd(f, [c * i for i, c in enumerate(f)][1:])
    further = dict(factors(repeated))
    return [(own, 1 + further.get(own, 0)) for own in _simple_factors(divide(f, repeated)[0])]


def _flat(f: Coefficients) -> Any:
    terms: Any = {(i, j): c for i, own in enumerate(f) for j, c in enumerate(own.value.coeffs())}
    return fmpq_mpoly_ctx.get(("y", "a"), "lex").from_dict(terms)


def _simple_factors(f: Coefficients) -> list[Coefficients]:
    field, flat = f[0].field, _flat(f)
    y, a = flat.context().gens()
    relation = _flat((AlgebraicNumber(field, field.minimal),))
    for k in count():
        checkpoint()
        norm = relation.resultant(flat.compose(y - k * a, a) % relation, "a")
        if norm.gcd(norm.derivative("y")).is_constant():
            break
    if len(parts := guarded.factor(norm)) == 1:
        return [f]
    found, shift = [], field.primitive * k
    for part, _ in sorted(parts, key=lambda own: own[0].total_degree())[:-1]:
        value: Coefficients = (field.zero,)
        for c in reversed(on_line(part, 0).coeffs()):
            first, *rest = times_linear(value, shift, f)
            value = (first + c, *rest)
        found.append(_gcd(f, value))
        f = divide(f, found[-1])[0]
    return [*found, f]
