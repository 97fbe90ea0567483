"""Sage's number fields, ``QQbar`` and ``AA``. A field without an embedding gets that of its largest real root.

Sage has them only in some distributions, so they are recognised without an import.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
from importlib import import_module
from typing import Any

from flint import acb, arb, fmpq, fmpq_mat, fmpq_poly

from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.fields.balls import survivors
from bridge.algebra.fields.domain import QQ, Domain
from bridge.algebra.fields.number_field import NumberField
from bridge.algebra.fields.roots import algebraic, field_of, named, root_near, root_orbits
from bridge.errors import UnsupportedError

_ROOT_NAMES = {2: "sqrt", 3: "cbrt"}


def _sage(module: str) -> Any:
    try:
        return import_module(f"sage.rings.{module}")
    except ImportError as error:
        raise UnsupportedError(
            f"Sage's number fields need passagemath-pari, -ntl and -flint: {error}"
        ) from error


def _is_a(value: object, name: str) -> bool:
    return any(kind.__name__ == name for kind in type(value).__mro__)


def is_closure(parent: Any) -> bool:
    return _is_a(parent, "AlgebraicField_common")


def is_algebraic(parent: Any) -> bool:
    return _is_a(parent, "NumberField_generic") or is_closure(parent)


def fraction(value: Any) -> fmpq:
    """A rational number, an integer or a residue."""
    return (
        fmpq(int(value.numerator()), int(value.denominator()))
        if hasattr(value, "denominator")
        else fmpq(int(value))
    )


def _ball(box: Any) -> acb:
    ends = (
        [arb(fraction(end.exact_rational())) for end in part.endpoints()] for part in (box.real(), box.imag())
    )
    return acb(*(low.union(high) for low, high in ends))


def from_sage(value: Any) -> AlgebraicNumber:
    """An element of QQ, of a number field, or of ``QQbar`` or ``AA``."""
    parent = value.parent()
    if not is_algebraic(parent):
        return algebraic(fraction(value))
    if not is_closure(parent):
        result, generator = algebraic(0), _generator(parent)[0]
        for c in reversed(value.list()):
            result = result * generator + from_sage(c)
        return result
    boxes = _sage("complex_interval_field").ComplexIntervalField
    return root_near(
        list(map(fraction, value.minpoly().list())), lambda bits: _ball(value.interval(boxes(bits)))
    )


def field_of_parent(parent: Any) -> Domain:
    """For ``QQbar`` and ``AA`` it is QQ, to which the coefficients that occur are adjoined."""
    return _generator(parent)[1] if is_algebraic(parent) and not is_closure(parent) else QQ


@lru_cache(maxsize=64)
def _generator(parent: Any) -> tuple[AlgebraicNumber, Domain]:
    below, name = field_of_parent(parent.base_field()), str(parent.variable_name())
    closure = _sage("qqbar").QQbar
    if parent.is_absolute() and closure.has_coerce_map_from(parent):
        root = from_sage(closure(parent.gen()))
    else:
        polynomial = parent.polynomial() if parent.is_absolute() else parent.relative_polynomial()
        root = root_orbits(list(map(from_sage, polynomial.list())), below)[0].root
    is_radical = re.fullmatch(r"(sqrt|cbrt)_?[0-9]+", name) and "RootOf" not in str(root)
    field = field_of(root, over=below) if is_radical else named(root, name, below)
    return field.convert(root), field


@lru_cache(maxsize=64)
def _basis(parent: Any) -> tuple[list[Any], fmpq_mat]:
    """A basis of a number field over QQ, and the matrix that takes our coordinates to its own."""
    below = _basis(parent.base_field())[0] if is_algebraic(parent.base_field()) else [1]
    basis = [parent.gen() ** i * own for i in range(parent.relative_degree()) for own in below]
    values = [field_of_parent(parent).convert(from_sage(own)).value for own in basis]
    return basis, fmpq_mat([[own[i] for own in values] for i in range(len(basis))]).inv()


def to_sage(number: AlgebraicNumber, parent: Any = None) -> Any:
    """The number in one of Sage's fields, by default ``QQbar``."""
    rationals = _sage("rational_field").QQ
    parent = _sage("qqbar").QQbar if parent is None else parent
    if number.is_rational() or not is_algebraic(parent):
        value = QQ.convert(number)
        return parent(rationals((int(value.p), int(value.q))))
    if not is_closure(parent):
        basis, matrix = _basis(parent)
        value = field_of_parent(parent).convert(number).value
        coordinates = (matrix * fmpq_mat([[value[i]] for i in range(len(basis))])).entries()
        return sum(rationals((int(c.p), int(c.q))) * own for c, own in zip(coordinates, basis, strict=True))
    minimal, _ = number.identity()
    roots = rationals["t"](list(map(int, minimal.numer().coeffs()))).roots(_sage("qqbar").QQbar, False)
    boxes = _sage("complex_interval_field").ComplexIntervalField

    def may_be(bits: int) -> list[bool]:
        return [_ball(own.interval(boxes(bits))).overlaps(number.ball(bits)) for own in roots]

    return parent(roots[survivors(may_be)[0]])


def holds(parent: Any, domain: Domain) -> bool:
    """Whether this ring of Sage's has all the algebraic numbers of the domain."""
    if not isinstance(domain, NumberField) or is_closure(parent):
        return (
            not isinstance(domain, NumberField) or _is_a(parent, "AlgebraicField") or domain.primitive.is_real
        )
    return field_of(domain, over=(own := field_of_parent(parent))).degree == own.degree


def collected(terms: Mapping[tuple[int, ...], int], field: NumberField, parent: Any) -> dict[Any, Any]:
    """Terms whose last exponent is that of the field's generator, with coefficients in ``parent`` instead."""
    values: dict[Any, fmpq_poly] = {}
    for key, integer in terms.items():
        values.setdefault(key[:-1], fmpq_poly())[key[-1]] = integer
    return {key: to_sage(field.number(value), parent) for key, value in values.items()}


def sage_field(field: NumberField) -> Any:
    """A tower with generators such as sqrt2, if that reads back as the same numbers; else one embedded field."""
    make, rationals = _sage("number_field.number_field").NumberField, _sage("rational_field").QQ
    storeys = [own for own in field.storeys if len(own.polynomial) > 2] or [field.plain]
    if len(storeys) > 1:
        parent = rationals
        for level, storey in enumerate(storeys):
            polynomial = parent["t"]([to_sage(c, parent) for c in storey.polynomial])
            parent = parent.extension(polynomial, _name(storey, level))
            if _generator(parent)[0] != storey.root:
                break
        else:
            return parent
    root, name = (storeys[0].root, _name(storeys[0], 0)) if len(storeys) == 1 else (field.primitive, "alpha")
    embedding = to_sage(root, _sage("qqbar").AA if root.is_real else None)
    return make(embedding.minpoly(), name, embedding=embedding)


def _name(storey: NumberField, level: int) -> str:
    name, radicand, order = storey.spelling
    if not name and str(radicand).isdigit() and order in _ROOT_NAMES:
        return f"{_ROOT_NAMES[order]}{radicand}"
    return name or f"alpha{level or ''}"
