"""Exact conversion from and to SageMath. Importing this module imports Sage."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from importlib import import_module
from math import lcm
from typing import TYPE_CHECKING, Any

from bridge.algebra.flat import flat_terms, from_flat_terms
from bridge.errors import InputError, LimitError, RingMismatchError, UnsupportedError

# Sage's modules import each other in circles, which only its own start-up module untangles.
if "sage.all" not in sys.modules:
    if "cysignals.signals" not in sys.modules and threading.current_thread() is not threading.main_thread():
        raise UnsupportedError(
            "Sage can be imported only in the main thread; call to_sage() there once before any other thread does"
        )
    try:
        import_module("sage.all__sagemath_singular")
    except ModuleNotFoundError as error:
        raise UnsupportedError(f"to_sage() needs SageMath or passagemath-singular: {error}") from error

from sage.modules.free_module import Module_free_ambient
from sage.modules.free_module_element import FreeModuleElement, vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.rings.fraction_field import FractionField_generic
from sage.rings.ideal import Ideal_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_ring import PolynomialRing_generic
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing as sage_polynomial_ring
from sage.rings.polynomial.term_order import TermOrder
from sage.rings.power_series_ring import PowerSeriesRing_generic
from sage.rings.power_series_ring_element import PowerSeries
from sage.rings.quotient_ring import QuotientRing_nc
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, Matrix

from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.fields.domain import Domain
from bridge.algebra.fields.number_field import NumberField
from bridge.algebra.names import plain_name
from bridge.algebra.ordering_blocks import Block
from bridge.algebra.orderings import SAGE_NAMES, Ordering
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import excerpt
from bridge.notation import sage_numbers as sage_numbers  # usable once Sage is started, as it is here
from bridge.notation.limits import QUOTIENT_RING, Arithmetic
from bridge.notation.origin import Declarations, Origin

if TYPE_CHECKING:
    from bridge.algebra.ring import PolynomialRing

_SAGE_ORDERS = {kind: name for name, kind in SAGE_NAMES.items()}


def is_polynomial_ring(parent: Any) -> bool:
    return isinstance(parent, MPolynomialRing_base | PolynomialRing_generic)


def cover(parent: Any) -> Any:
    """The polynomials of a ring of power series; any other ring as it is, but for a quotient."""
    if isinstance(parent, QuotientRing_nc | PolynomialQuotientRing_generic) and not isinstance(
        parent, IntegerModRing_generic
    ):
        raise UnsupportedError(f"{QUOTIENT_RING}; in Sage, .lift() an element and take the .defining_ideal()")
    return parent._poly_ring() if isinstance(parent, PowerSeriesRing_generic) else parent


def _below(parent: Any) -> Any:
    return parent.ring() if isinstance(parent, FractionField_generic) else parent.base_ring()


def _is_tower(parent: Any) -> bool:
    return is_polynomial_ring(parent) or isinstance(parent, FractionField_generic)


def _names(parent: Any) -> tuple[str, ...]:
    """The variables of a tower of polynomial rings and fraction fields, from the top down."""
    if not _is_tower(parent):
        return ()
    return (*(parent.variable_names() if is_polynomial_ring(parent) else ()), *_names(_below(parent)))


def domain_of(parent: Any) -> Domain:
    """A Sage ring of coefficients. Its variables, if it has any, become constants."""
    if _is_tower(parent):
        return Domain.named(_fractions(domain_of(_ground(parent))), _names(parent))
    if parent is QQ or parent is ZZ:
        return Domain.named("QQ" if parent is QQ else "ZZ")
    if sage_numbers.is_algebraic(parent):
        return sage_numbers.field_of_parent(parent)
    if isinstance(parent, IntegerModRing_generic):
        return Domain.named(f"GF({parent.characteristic()})")
    if hasattr(parent, "is_exact") and not parent.is_exact():
        raise InputError(f"{parent} holds binary floats or other inexact numbers; use QQ")
    raise UnsupportedError(
        f"the coefficients must be QQ, a number field, a fraction field over these, ZZ or GF(p), not {excerpt(parent)}"
    )


def _fractions(numbers: Domain) -> Domain:
    return numbers if numbers.is_field else Domain.named("QQ")


def polynomial_parent(value: Any) -> Any:
    """The polynomial ring that an element, or a quotient of elements, comes from; else ``None``."""
    parent = cover(value.parent()) if isinstance(value, Element) else None
    parent = parent.ring() if isinstance(parent, FractionField_generic) else parent
    return parent if is_polynomial_ring(parent) else None


def _ground(parent: Any) -> Any:
    return _ground(_below(parent)) if _is_tower(parent) else parent


def numbers_in(value: Any) -> list[AlgebraicNumber]:
    """The algebraic numbers that are coefficients, where the ring does not declare a field that holds them."""
    if isinstance(value, PowerSeries):
        return numbers_in(value.polynomial())
    if not isinstance(value, Element):
        return []
    if sage_numbers.is_algebraic(parent := value.parent()):
        return [sage_numbers.from_sage(value)]
    if not sage_numbers.is_closure(_ground(parent)):
        return []
    parts = value.coefficients() if is_polynomial_ring(parent) else (value.numerator(), value.denominator())
    return [number for part in parts for number in numbers_in(part)]


def declared_ring(parent: Any, origin: Origin) -> Declarations | None:
    """What a ring of polynomials or power series declares; ``None`` for anything else."""
    if not is_polynomial_ring(parent := cover(parent)):
        return None
    base, numbers = parent.base_ring(), domain_of(_ground(parent))
    if len(set(_names(parent))) < len(_names(parent)):
        raise InputError(f"a name occurs twice in {parent}")
    origin.remember_parent(parent)
    return Declarations(
        parent.variable_names(), _names(base), _fractions(numbers) if _is_tower(base) else numbers
    )


def declared_by(value: Any, origin: Origin) -> Declarations | None:
    return declared_ring(polynomial_parent(value), origin)


def ordering_text(order: Any) -> str:
    """A term order, or that of a polynomial ring, as Singular spells it."""
    if isinstance(order, PolynomialRing_generic):
        return "dp"
    order = order.term_order() if is_polynomial_ring(order) else order
    if not isinstance(order, TermOrder):
        raise InputError(f"{excerpt(order)} is not a term order")
    return ",".join(str(_block(block)) for block in order.blocks())


def _block(order: Any) -> Block:
    name, size = order.name(), len(order)
    if name in SAGE_NAMES:
        weighted = SAGE_NAMES[name][0] in "wW"
        return Block(SAGE_NAMES[name], size, tuple(map(int, order.weights())) if weighted else ())
    if name == "matrix":
        return Block("M", size, tuple(map(int, order.matrix().list())))
    if name not in ("invlex", "degneglex"):
        raise UnsupportedError(f"the term order {name} is not supported")
    return Ordering.parse(name, size).blocks[0]


def as_sympy(value: Any) -> Any:
    """An expression of Sage's symbolic ring as SymPy's; anything else as it is."""
    if not isinstance(value, Expression):
        return value
    from sympy import Symbol

    # Sage's own conversion forgets a variable's domain.
    positive = [own._sympy_() for own in value.variables() if own.is_positive()]
    return value._sympy_().xreplace({own: Symbol(own.name, positive=True) for own in positive})


def to_symbolic(value: Any) -> Any:
    """A polynomial, an analytic function or an algebraic number in Sage's symbolic ring."""
    if hasattr(value, "ring") and value.ring.domain.characteristic:
        raise RingMismatchError(f"a function over {value.ring.domain} has no meaning in the symbolic ring")
    try:
        symbolic_ring = import_module("sage.symbolic.ring").SR
    except ImportError:
        raise UnsupportedError(
            "this needs Sage's symbolic ring: pip install passagemath-symbolics, or use to_sympy()"
        ) from None
    import sympy

    from bridge.notation import sympy_numbers

    def convert(own: Any) -> Any:
        if own.is_Symbol:  # var() would refuse a name such as lambda
            return symbolic_ring.symbol(plain_name(own.name))
        if isinstance(own, sympy.CRootOf):
            return symbolic_ring(sage_numbers.to_sage(sympy_numbers.from_sympy(own)))
        if own.is_Order:
            raise UnsupportedError(
                "the symbolic ring has no power series with a precision; take a jet(degree)"
            )
        if not own.args:
            return symbolic_ring(own._sage_())
        parts = [convert(part) for part in own.args]
        if own.is_Add or own.is_Mul:
            return parts[0].add(*parts[1:]) if own.is_Add else parts[0].mul(*parts[1:])
        return parts[0] ** parts[1] if own.is_Pow else getattr(parts[0], _method(own.func.__name__))()

    return convert(value.to_sympy())


def _method(function: str) -> str:
    return f"arc{function[1:]}" if function.startswith("a") else function


def operand(own: Any, other: Any) -> Any:
    """Our value as Sage computes with it beside ``other``: in the ring of that, where it lies in it."""
    if isinstance(other, Expression):
        return to_symbolic(own)
    if isinstance(own, Polynomial) and (parent := polynomial_parent(other)) is not None:
        with suppress(InputError):
            return element_of(parent, own)
    return own.to_sage()


def vanishes(element: Any) -> bool:
    """Sage's own test of a symbolic expression may search for a proof."""
    return bool(element.expand().is_trivial_zero() if hasattr(element, "is_trivial_zero") else not element)


def entries(value: Any, as_vectors: bool) -> list[Any] | None:
    """The items of a container; ``None`` for an element. The vectors of a matrix are its rows."""
    if isinstance(value, FreeModuleElement):
        return [value.list()] if as_vectors else list(value.list())
    if isinstance(value, Matrix):
        if as_vectors:
            return list(value.rows())
        if min(value.dimensions()) > 1:
            raise InputError(f"expected one row or column, not a {value.nrows()} by {value.ncols()} matrix")
        return list(value.list())
    if isinstance(value, Ideal_generic | Module_free_ambient):
        return list(value.gens())
    return list(value) if isinstance(value, list | tuple) else None


def read(value: Any, arithmetic: Arithmetic) -> Polynomial:
    if isinstance(value, PowerSeries):
        parts = [read(value.polynomial(), arithmetic)]
        if value.prec() in ZZ:
            parts.append(arithmetic.unknown_terms(int(value.prec()), value.parent().variable_names()))
        return arithmetic.sum(parts)
    if not isinstance(value, Element):
        raise InputError(f"cannot read {excerpt(value)} as a polynomial")
    ring, numbers = arithmetic.ring, domain_of(_ground(cover(value.parent())))
    if numbers.characteristic not in (0, ring.domain.characteristic):
        raise RingMismatchError(f"a polynomial over {numbers} has no meaning over {ring.domain}")
    declared_by(value, ring._origin)
    return _read(value, arithmetic)


def _read(value: Any, arithmetic: Arithmetic) -> Polynomial:
    ring, parent = arithmetic.ring, value.parent()
    if isinstance(parent, FractionField_generic):
        return arithmetic.quotient(
            _read(value.numerator(), arithmetic), _read(value.denominator(), arithmetic)
        )
    if sage_numbers.is_algebraic(parent):
        return arithmetic.number(sage_numbers.from_sage(value))
    if not is_polynomial_ring(parent):
        return ring.scalar(sage_numbers.fraction(value))
    names, numeric = parent.variable_names(), not _is_tower(parent.base_ring())
    places = [ring.names.index(name) if name in ring.names else None for name in names]
    terms = {}
    for key, coefficient in value.monomial_coefficients().items():
        exponents = [0] * len(ring.names)
        for name, place, power in zip(
            names, places, key if isinstance(key, Iterable) else (key,), strict=True
        ):
            if place is not None:
                exponents[place] = int(power)
            elif power:
                raise RingMismatchError(f"{name} is neither a variable nor a constant of {ring}")
        terms[tuple(exponents)] = coefficient
    if numeric and not sage_numbers.is_algebraic(parent.base_ring()):
        convert = ring.domain.numbers.convert
        return from_flat_terms(ring, {key: convert(sage_numbers.fraction(c)) for key, c in terms.items()})
    return arithmetic.sum(
        [from_flat_terms(ring, {key: 1}) * _read(c, arithmetic) for key, c in terms.items()]
    )


def sage_ring(ring: PolynomialRing) -> Any:
    """The user's own ring, where that has all the names of this one; else the same ring made in Sage."""
    domain, parents = ring.domain, ring._origin.parents()
    for parent in parents:
        has_names = {*ring.variables, *ring.constants} <= set(_names(parent))
        if (
            has_names
            and parent.characteristic() == domain.characteristic
            and sage_numbers.holds(_ground(parent), domain)
        ):
            return parent
    base = GF(domain.characteristic) if domain.characteristic else QQ if domain.is_field else ZZ
    try:
        if isinstance(domain, NumberField):
            grounds = (own for own in map(_ground, parents) if sage_numbers.holds(own, domain))
            base = next(grounds, None) or sage_numbers.sage_field(domain)
            base = sage_polynomial_ring(base, domain.constants).fraction_field() if domain.constants else base
        elif domain.constants:
            own = (parent.base_ring() for parent in parents if _names(parent.base_ring()) == domain.constants)
            base = next(own, sage_polynomial_ring(QQ, domain.constants)).fraction_field()
        blocks = ring.ordering.blocks
        if any(block.kind == "a" for block in blocks):
            blocks = (Block("M", len(ring.variables), sum(ring.ordering.matrix, ())),)
        order, *further = map(_term_order, blocks)
        return sage_polynomial_ring(base, len(ring.variables), ring.variables, order=sum(further, order))
    except ValueError as error:
        raise UnsupportedError(f"Sage has no ring {ring}: {error}") from None


def _term_order(block: Block) -> Any:
    if block.kind == "M" or min(block.entries, default=1) < 1:
        return TermOrder(tuple(entry for row in block.rows() for entry in row))
    return TermOrder(_SAGE_ORDERS[block.kind], block.entries or block.size)


def to_sage(polynomial: Polynomial, parent: Any = None) -> Any:
    """The polynomial in ``parent``, which Sage extends where it lacks the denominators."""
    ring = polynomial.ring
    parent = sage_ring(ring) if parent is None else parent
    if parent.characteristic() != ring.domain.characteristic and ring.domain.characteristic:
        raise RingMismatchError(f"a polynomial over {ring.domain} has no meaning in {parent}")
    if missing := set(polynomial.names()) - {*_names(parent), *ring.domain.algebraic}:
        raise RingMismatchError(f"{min(missing)} is not a variable of {parent}")
    parts = [dict(flat_terms(part)) for part in (polynomial.numerator, polynomial.denominator)]
    scale = lcm(*(int(number.denominator) for terms in parts for number in terms.values()))
    if (prime := int(parent.characteristic())) and not any(int(c * scale) % prime for c in parts[1].values()):
        raise InputError(f"{excerpt(polynomial)} is not in {parent}: its denominator is 0 there")
    parts = [{key: int(number * scale) for key, number in terms.items()} for terms in parts]
    if isinstance(ring.domain, NumberField):
        parts[0] = sage_numbers.collected(parts[0], ring.domain, _ground(parent))
    try:
        top, bottom = (_build(parent, terms, ring.variables + ring.constants) for terms in parts)
    except OverflowError as error:
        raise LimitError(f"an exponent is too large for Sage: {error}") from None
    if bottom == 1:
        return top
    # Under a local ordering Sage may take 1 + x for a constant, so it is not asked.
    if set(polynomial.denominator.names()) & set(parent.variable_names()):
        return top / bottom
    return top * ~bottom.constant_coefficient()


def element_of(parent: Any, polynomial: Polynomial) -> Any:
    """The polynomial in this very ring."""
    if (found := to_sage(polynomial, parent)).parent() is parent:
        return found
    raise InputError(f"{excerpt(polynomial)} is not in {parent}, which lacks its denominators")


def _build(parent: Any, terms: Mapping[tuple[Any, ...], int], names: Sequence[str]) -> Any:
    """The element with these coefficients, of which each level of the tower takes its own names."""
    if not _is_tower(parent):
        return parent(sum(terms.values()))
    if not is_polynomial_ring(parent):
        return parent(_build(parent.ring(), terms, names))
    places = [names.index(name) if name in names else None for name in parent.variable_names()]
    grouped: dict[Any, dict[tuple[Any, ...], int]] = {}
    for key, number in terms.items():
        own = tuple(0 if place is None else int(key[place]) for place in places)
        grouped.setdefault(own if isinstance(parent, MPolynomialRing_base) else own[0], {})[key] = number
    base = parent.base_ring()
    return parent({own: _build(base, group, names) for own, group in grouped.items()})


def vector_to_sage(functions: Iterable[Any]) -> Any:
    entries = list(functions)
    is_polynomial = all(isinstance(entry, Polynomial) for entry in entries)
    return vector([to_sage(entry) if is_polynomial else to_symbolic(entry) for entry in entries])
