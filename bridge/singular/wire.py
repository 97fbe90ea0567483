"""Rings and polynomials in Singular's syntax, and back.

Only names of our own travel: x_1, x_2, … for the variables and a_1, a_2, … for the constants. FLINT prints
and parses the terms. It writes a coefficient as one literal before its monomial, which Singular reads
exactly, whatever its size.
"""

import re
from functools import lru_cache

from bridge.algebra.flat import flat_text, from_flat_text
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.vector import Vector
from bridge.errors import SingularError
from bridge.runtime import checkpoint

# FLINT's parser takes time quadratic in the number of terms, so it gets a few at a time.
_FEW_TERMS = re.compile(r"(?:[+-]?[^+-]++){1,24}")
_PART = r"\((?:[^()]++|\([^()]*+\))*+\)|[0-9]+"  # over a number field, its numbers have brackets of their own
_FRACTION_TERM = re.compile(rf"([+-]?)((?:{_PART})(?:/[0-9]+(?=/))?)?(?:/({_PART}))?\*?([^+\-()/]*)")


def variable_names(ring: PolynomialRing) -> tuple[str, ...]:
    return tuple(f"x_{i + 1}" for i in range(len(ring.variables)))


def constant_names(ring: PolynomialRing) -> tuple[str, ...]:
    return tuple(f"a_{i + 1}" for i in range(len(ring.domain.generators)))


@lru_cache(maxsize=64)
def _names(ring: PolynomialRing) -> tuple[str, ...]:
    return variable_names(ring) + constant_names(ring)


def polynomial_text(polynomial: Polynomial) -> str:
    names, bottom = _names(polynomial.ring), polynomial.denominator
    text = flat_text(polynomial, names).replace(" ", "")
    return text if bottom is polynomial.ring.one else f"({text})*(1/({flat_text(bottom, names)}))"


def vector_text(vector: Vector) -> str:
    return f"[{', '.join(map(polynomial_text, vector))}]"


def read_polynomial(text: str, ring: PolynomialRing) -> Polynomial:
    """A polynomial as Singular prints it with ``short = 0``."""
    if text == "0":
        return ring.zero
    if ring.domain.has_flint_polynomials:
        return total([_parsed(terms, ring) for terms in _FEW_TERMS.findall(text)], ring)
    if ring.domain.algebraic and ring.constants and _FRACTION_TERM.sub("", text):
        raise SingularError(f"Singular's answer is no polynomial of {ring}: {text[:200]}")
    found = (term for term in _FRACTION_TERM.findall(text) if term[1] or term[3])
    return total(
        (_parsed(f"{sign}{top or 1}*{rest or 1}", ring, bottom) for sign, top, bottom, rest in found), ring
    )


def _parsed(text: str, ring: PolynomialRing, bottom: str = "") -> Polynomial:
    checkpoint()
    try:
        return from_flat_text(ring, text.removeprefix("+"), _names(ring), bottom)
    except ValueError:
        raise SingularError(f"Singular's answer is no polynomial of {ring}: {text[:200]}") from None
