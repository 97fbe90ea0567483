"""Algebraic numbers in text: the field that an input needs, a field by its name, and a lone number."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import TypeVar

from flint import fmpq

from bridge.algebra.factoring import coefficient_list, factors
from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.fields.domain import QQ, Domain
from bridge.algebra.fields.number_field import NumberField, require_degree
from bridge.algebra.fields.roots import algebraic, field_of, named, nth_root, root_orbits
from bridge.algebra.names import NAME, plain_name
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import excerpt
from bridge.algebra.ring import PolynomialRing
from bridge.errors import InputError, OutsideFieldError
from bridge.notation.limits import Arithmetic, is_number
from bridge.notation.reading import read_polynomial, split_items
from bridge.notation.text.parser import parse
from bridge.notation.text.words import undeclared_names

_Ring = TypeVar("_Ring", bound=PolynomialRing)
_Value = TypeVar("_Value")

_MAY_HOLD_ROOTS = re.compile(r"sqrt|cbrt|RootOf|[√∛∜I]|(?:\^|\*\*)\s*[-+]?(?:[^0-9\s]|[0-9]*[.eE])")
_ADJOINED = re.compile(r"\s*QQ?\s*(?:\((.+)\)|\[([^\[\]]+)\]|<(.+)>)\s*", re.DOTALL)
_QUOTIENT = re.compile(r"\s*QQ?\s*\[[^\[\]]+\]\s*/\s*[(<](.+)[)>]\s*", re.DOTALL)


def widening(ring: _Ring, read: Callable[[_Ring], _Value]) -> _Value:
    """``read(ring)``, begun again over a larger field whenever it meets a number outside the ring's."""
    while True:
        try:
            return read(ring)
        except OutsideFieldError as error:
            if (wider := field_of(error.number, over=ring.domain)) == ring.domain:
                raise
            ring = ring.derive(domain=wider)


class _NumbersOnly(Arithmetic):
    """Works out the numbers in an input, and puts one variable in place of everything else."""

    def sum(self, summands: Sequence[Polynomial]) -> Polynomial:
        return super().sum(summands) if all(map(is_number, summands)) else self.ring.gens[0]

    def product(self, left: Polynomial, right: Polynomial) -> Polynomial:
        return super().product(left, right) if is_number(left) and is_number(right) else self.ring.gens[0]

    def quotient(self, top: Polynomial, bottom: Polynomial) -> Polynomial:
        return super().quotient(top, bottom) if is_number(top) and is_number(bottom) else self.ring.gens[0]

    def power(self, base: Polynomial, exponent: fmpq) -> Polynomial:
        return super().power(base, exponent) if is_number(base) else self.ring.gens[0]

    def function(self, name: str, argument: Polynomial) -> Polynomial:
        is_root = name == "sqrt" and is_number(argument)
        return super().function(name, argument) if is_root else self.ring.gens[0]


def _survey(texts: Sequence[str], ring: PolynomialRing) -> Domain:
    for text in texts:
        try:
            parse(text, _NumbersOnly(ring))
        except OutsideFieldError:
            raise
        except InputError:  # the reading proper reports it
            continue
    return ring.domain


def field_for(texts: Iterable[str], numbers: Iterable[object], names: Sequence[str], base: Domain) -> Domain:
    """``base``, enlarged by the numbers and by the roots in the texts, in which ``names`` are no numbers."""
    field = field_of(*numbers, over=base)
    if rooted := list(filter(_MAY_HOLD_ROOTS.search, texts)):
        field = widening(
            PolynomialRing(names or "_", coefficients=field.with_constants(())), partial(_survey, rooted)
        )
    if field.degree == base.degree or not isinstance(field, NumberField):
        return field
    # Whatever the order of the input, roots of rationals come first, by size, and I last among them.
    simple = [own for own in field.storeys if own.spelling.radicand and own.spelling.radicand.is_rational()]
    simple.sort(key=lambda own: (own.spelling.radicand < 0, own.spelling.order, abs(own.spelling.radicand)))  # type: ignore[operator, arg-type]
    roots = (nth_root(own.spelling.radicand, own.spelling.order) for own in simple)
    return field_of(*roots, field, over=base)


def _number(value: str, over: Domain) -> AlgebraicNumber:
    """The named numbers of ``over`` may occur."""
    ring = PolynomialRing("_", coefficients=over)
    found = widening(ring, lambda own: read_polynomial(value, Arithmetic(own)))
    if not is_number(found):
        raise InputError(f"{excerpt(value)} is not a number")
    return algebraic(found.constant_term)


def read_field(text: str) -> Domain:
    """``QQ``, ``ZZ``, ``GF(p)``, ``QQ(sqrt(2), I)``, or minimal polynomials, alone or in ``QQ(...)``."""
    if match := _QUOTIENT.fullmatch(text) or _ADJOINED.fullmatch(text):
        text = match[match.lastindex or 1]
    elif re.match(r"\s*(GF|ZZ)", text) or not re.search(r"[-+=^*²³]", text):
        return Domain.named(text)
    field = QQ
    for item in split_items(text):
        field = _adjoined(item, field)
    return field


def _adjoined(item: str, field: Domain) -> Domain:
    left, equals, right = item.replace("==", "=").partition("=")
    is_named = equals and NAME.fullmatch(name := plain_name(left.strip()))
    with suppress(InputError):
        if is_named and name not in undeclared_names([right], field.number_names):
            return named(_number(right, field), name, field)
    expression = f"{left} - ({right})" if equals else left
    unknowns = undeclared_names([expression], field.number_names)
    if not equals and not unknowns - {"I"} and not re.search(r"I\s*(\^|\*\*|²)", expression):
        return field_of(_number(expression, field), over=field)
    if len(unknowns) > 1:
        unknowns.discard("I")
    if len(unknowns) != 1 or NAME.fullmatch(item.strip()):
        raise InputError(
            f"{excerpt(item.strip())!r} is neither an algebraic number nor a polynomial in one new name; "
            "list generic symbols in constants="
        )
    ring = PolynomialRing(sorted(unknowns), coefficients=field)
    return _with_root(widening(ring, lambda own: own(expression)))


def _with_root(minimal: Polynomial) -> Domain:
    ring = minimal.ring
    if minimal.is_constant():
        raise InputError(f"a minimal polynomial cannot be the constant {minimal}")
    require_degree(minimal.degree() * ring.domain.degree)
    first, *others = root_orbits(coefficient_list(minimal), ring.domain)
    if others or first.multiplicity > 1:
        raise InputError(
            f"the minimal polynomial {excerpt(minimal)} is reducible over {ring.domain}: "
            f"it has the factor {excerpt(factors(minimal)[0][0])}; give one irreducible factor"
        )
    return named(first.root, ring.variables[0], ring.domain)
