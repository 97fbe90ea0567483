"""Polynomials with the field's generators counted as variables, for what reads, writes or packs terms.

Over every field, a polynomial's numerator is one of FLINT's polynomials in ``ring.names`` over ``domain.numbers``.
These functions see that numerator only.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from bridge.algebra.guarded import require_few_variables
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing


def to_flint(polynomial: Polynomial) -> Any:
    return polynomial._numerator


def from_flint(ring: PolynomialRing, raw: Any, bottom: Any = None) -> Polynomial:
    """From a polynomial in ``ring.domain.flint_context(len(ring.variables))``, over one in the constants."""
    return Polynomial(ring, raw, None if bottom is None or bottom.is_one() else bottom)


def flat_terms(polynomial: Polynomial) -> Iterable[tuple[tuple[Any, ...], Any]]:
    """Pairs of exponents and a number, which has a ``numerator`` and a ``denominator``."""
    return polynomial._numerator.terms()  # type: ignore[no-any-return]


def from_flat_terms(ring: PolynomialRing, terms: Mapping[tuple[int, ...], Any]) -> Polynomial:
    return Polynomial(ring, ring._context.from_dict(ring.domain.to_flint(terms)))


@lru_cache(maxsize=64)
def _named(context: Any, names: tuple[str, ...]) -> Any:
    require_few_variables(len(names))
    return type(context).from_context(context, names=names)


def _moved(raw: Any, context: Any) -> Any:
    return raw.project_to_context(context, {i: i for i in range(context.nvars())})


def renumbered(polynomial: Polynomial, ring: PolynomialRing, places: Iterable[int]) -> Polynomial:
    """In a ring over the same field, with the variables at these places. It is quicker than a substitution."""
    mapping = dict(enumerate((*places, *range(len(ring.variables), len(ring.names)))))
    raws = (polynomial._numerator, polynomial._denominator)
    return Polynomial(
        ring, *(raw.project_to_context(ring._context, mapping) for raw in raws if raw is not None)
    )


def flat_text(polynomial: Polynomial, names: tuple[str, ...]) -> str:
    """As FLINT prints it, under these names."""
    return str(_moved(polynomial._numerator, _named(polynomial.ring._context, names)))


def from_flat_text(ring: PolynomialRing, text: str, names: tuple[str, ...], bottom: str = "") -> Polynomial:
    """``text``, or ``text``/``bottom``, by FLINT's parser, which has no limits: never a user's text."""
    kind, context = type(ring.one._numerator), _named(ring._context, names)
    return Polynomial(ring, *(_moved(kind(part, context), ring._context) for part in (text, bottom) if part))
