"""Where coefficients live: the protocol ``Domain``, and QQ, ZZ, GF(p) and QQ(constants). See also ``number_field``.

A domain is a small object beside unwrapped coefficients (``fmpq``, ``fmpz``, ``nmod`` or ``RationalFunction``),
which all have ``+ - * / ** ==`` and are false exactly when zero. An algorithm is written on those. A fast path
asks for a capability by name, and leaves every other field to the generic path.
"""

from __future__ import annotations

import copyreg
import re
from collections.abc import Iterator, Mapping
from functools import cache, cached_property
from numbers import Rational
from typing import Any, ClassVar, Protocol, TypeAlias

from flint import (
    fmpq,
    fmpq_mpoly,
    fmpq_mpoly_ctx,
    fmpq_poly,
    fmpz,
    fmpz_mpoly_ctx,
    nmod,
    nmod_mpoly_ctx,
    nmod_poly,
)

from bridge.algebra.fields.rational_functions import RationalFunction, lowest_terms
from bridge.algebra.printing import excerpt, polynomial_text
from bridge.errors import InputError, OutsideFieldError, UnsupportedError
from bridge.runtime.storage import Stored

Coefficient: TypeAlias = Any
"""An element of a ``Domain``; its class depends on the domain."""

NUMBER_TYPES = (int, fmpz, fmpq, nmod, RationalFunction, Rational)

# FLINT's integers and fractions pickle by themselves, but not its residues.
copyreg.pickle(nmod, lambda residue: (nmod, (int(residue), residue.modulus())))


@cache
def _rational_context(size: int, ordering: str) -> Any:
    """FLINT's own look-up spells out all the names each time."""
    return fmpq_mpoly_ctx.get(("v", size), ordering)


class Domain(Protocol):
    """What the package may ask of its coefficients. A domain is immutable, and ``str`` tells it from all others.

    >>> Domain.named("GF(7)").convert(fmpq(1, 2))
    4
    """

    characteristic: int = 0
    is_field: bool = True
    has_flint_polynomials: bool = True
    """FLINT has polynomials and matrices with these very coefficients."""
    lifts_from_primes: bool = False
    """The coefficients are ``fmpq``, and can be recovered from their images modulo primes."""
    constants: tuple[str, ...] = ()
    """The names that are taken as generic, and on which results have conditions."""
    generators: tuple[str, ...] = ()
    """The constants, and then all other names in a coefficient."""
    algebraic: tuple[str, ...] = ()
    """The generators that are algebraic over the others."""
    relations: tuple[fmpq_mpoly, ...] = ()
    """The minimal polynomial of each of those, in ``flint_context(0)``."""
    degree: int = 1
    """The degree over the field of the generators that are not algebraic."""
    is_number_field: bool = False
    """It is a ``NumberField``, perhaps with constants over it. QQ is not counted."""
    number_names: tuple[str, ...] = ()
    """The names, such as I, that stand for numbers."""

    @staticmethod
    def named(name: str | Domain, constants: tuple[str, ...] = ()) -> Domain:
        """Read ``"QQ"``, ``"ZZ"`` or ``"GF(p)"``, and adjoin the constants."""
        base = _read_domain(name) if isinstance(name, str) else name
        return base.with_constants(constants) if constants not in ((), base.constants) else base

    def with_constants(self, constants: tuple[str, ...]) -> Domain:
        """The same numbers, with these constants in place of its own."""
        if constants:
            raise UnsupportedError(f"constants need the coefficients QQ, not {self}")
        return self

    @property
    def numbers(self) -> Domain:
        """QQ, ZZ or GF(p): the coefficients, if the generators count as variables."""
        return self

    @cached_property
    def zero(self) -> Coefficient:
        return self.convert(0)

    @cached_property
    def one(self) -> Coefficient:
        return self.convert(1)

    def convert(self, value: object) -> Coefficient:
        """An exact number as an element of this domain."""

    def flint_context(self, variables: int, ordering: str = "deglex") -> Any:
        """FLINT's polynomial ring over ``numbers``, in unnamed variables followed by the generators."""
        return _rational_context(variables + len(self.generators), ordering)

    def dense_polynomial(self, coefficients: list[Any]) -> Any:
        """FLINT's polynomial in one variable, in a field that ``has_flint_polynomials``."""
        return fmpq_poly(coefficients)

    def from_flint(self, value: Any) -> Coefficient:
        """A coefficient as FLINT's polynomials hand it out, as an element."""
        return value

    def to_flint(self, terms: Mapping[Any, Any]) -> Mapping[Any, Any]:
        """Terms with integers or elements as coefficients, as FLINT's polynomials take them."""
        return terms

    def written_terms(self, raw: Any) -> Iterator[tuple[Any, list[Any], tuple[int, ...]]]:
        """Each term of a FLINT polynomial as a number, the powers of roots in a ``NumberField``, and exponents."""
        return ((number, [], key) for key, number in raw.terms())

    def __eq__(self, other: object) -> bool:
        return self is other or (type(self) is type(other) and str(self) == str(other))

    def __hash__(self) -> int:
        return hash(str(self))

    # A protocol cannot inherit these.
    __reduce__: ClassVar[Any] = Stored.__reduce__
    __setstate__: ClassVar[Any] = Stored.__setstate__


class Rationals(Domain):
    lifts_from_primes = True

    def with_constants(self, constants: tuple[str, ...]) -> Domain:
        return RationalFunctions(constants) if constants else self

    def convert(self, value: object) -> fmpq:
        return _rational(value, self)

    def __repr__(self) -> str:
        return "QQ"


class Integers(Domain):
    is_field = False

    def convert(self, value: object) -> fmpz:
        if (number := _rational(value, self)).q != 1:
            raise InputError(f"{number} is not in ZZ; use the coefficients QQ")
        return number.p

    def flint_context(self, variables: int, ordering: str = "deglex") -> Any:
        return fmpz_mpoly_ctx.get(("v", variables), ordering)

    def __repr__(self) -> str:
        return "ZZ"


class PrimeField(Domain):
    def __init__(self, prime: int) -> None:
        self.characteristic = prime

    def convert(self, value: object) -> nmod:
        if isinstance(value, nmod) and value.modulus() == self.characteristic:
            return value
        if (number := _rational(value, self)).q % self.characteristic == 0:
            raise InputError(f"{number} is not in {self}: its denominator is 0 there")
        return nmod(number.p, self.characteristic) / number.q

    def flint_context(self, variables: int, ordering: str = "deglex") -> Any:
        return nmod_mpoly_ctx.get(("v", variables), modulus=self.characteristic, ordering=ordering)

    def dense_polynomial(self, coefficients: list[Any]) -> Any:
        return nmod_poly(coefficients, self.characteristic)

    def from_flint(self, value: Any) -> nmod:
        return nmod(value, self.characteristic)

    def to_flint(self, terms: Mapping[Any, Any]) -> Mapping[Any, Any]:
        # FLINT would keep a multiple of the prime as a term with the coefficient 0.
        prime = self.characteristic
        return {
            key: residue
            for key, value in terms.items()
            if (residue := int(value if type(value) in (int, nmod, fmpz) else self.convert(value)) % prime)
        }

    def __repr__(self) -> str:
        return f"GF({self.characteristic})"


class RationalFunctions(Domain):
    """QQ(constants), whose elements are quotients of FLINT's polynomials in the generators.

    A field with algebraic generators is a subclass. It sets ``generators``, ``algebraic``, ``relations`` and
    ``degree``, and has its own ``normal``, ``with_constants`` and name. In a number field the algebraic generators
    follow the constants; in the function field of a variety they are some of the constants.
    """

    has_flint_polynomials = False

    def __init__(self, constants: tuple[str, ...]) -> None:
        self.constants = self.generators = constants

    def normal(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """The one form of top/bottom: in lowest terms, with a monic denominator free of algebraic generators.

        Both lie in some ``flint_context``, so variables may precede the generators.
        """
        return lowest_terms(top, bottom)

    def with_constants(self, constants: tuple[str, ...]) -> Domain:
        return QQ.with_constants(constants)

    @property
    def numbers(self) -> Domain:
        return QQ

    @cached_property
    def context(self) -> Any:
        return self.flint_context(0)

    def element(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> RationalFunction:
        if self.algebraic or not bottom.is_one():
            top, bottom = self.normal(top, bottom)
        return RationalFunction(self, top, bottom)

    def convert(self, value: object) -> RationalFunction:
        if isinstance(value, RationalFunction) and value.field == self:
            return value
        if not isinstance(value, RationalFunction) or value.is_rational():
            return RationalFunction(
                self, self.context.constant(_rational(value, self)), self.context.constant(1)
            )
        if value.field.is_number_field and value.numerator.degrees()[-1] > 0:
            raise outside(value, self)
        names = value.field.generators
        if names == _unnamed(len(self.generators)):
            names = self.generators
        places = {i: self.generators.index(name) for i, name in enumerate(names) if name in self.generators}
        return self._moved_in(value, value.numerator, places)

    def _moved_in(self, value: RationalFunction, top: fmpq_mpoly, places: Any) -> RationalFunction:
        """``top`` over the value's denominator. ``places`` says where the generators of its field go."""
        parts = top, value.denominator
        if any(power > 0 and i not in places for part in parts for i, power in enumerate(part.degrees())):
            raise InputError(f"the coefficient {value} is not in {self}")
        return self.element(*(part.project_to_context(self.context, places) for part in parts))

    def text(self, raw: fmpq_mpoly) -> str:
        """A polynomial in the generators."""
        return polynomial_text(raw.terms(), self.generators)

    def __repr__(self) -> str:
        return f"QQ({', '.join(self.generators)})"


QQ: Domain = Rationals()
ZZ: Domain = Integers()


def _unnamed(count: int) -> tuple[str, ...]:
    """The constants of a coefficient that was pickled without their names."""
    return tuple(f"<{i + 1}>" for i in range(count))


def outside(value: RationalFunction, domain: Domain) -> InputError:
    """The error for a coefficient that the domain lacks."""
    if not value.field.is_number_field or value.field.constants:
        return InputError(f"the coefficient {excerpt(value)} is not in {domain}")
    own = [str(part)[3:-1] for part in (domain.with_constants(()), value.field) if part.is_number_field]
    advice = f'use coefficients="QQ({", ".join(own)})"'
    return OutsideFieldError(f"{excerpt(value)} is not in {domain}; {advice}", value)


def _rational(value: object, domain: Domain) -> fmpq:
    if isinstance(value, (int, fmpz, fmpq)):
        return fmpq(value)
    if isinstance(value, RationalFunction):
        if not value.is_rational() and not value.field.constants:
            raise outside(value, domain)
        if not value.is_rational():
            raise InputError(f"a coefficient with constants is not in {domain}")
        return value.as_rational()
    if isinstance(value, nmod):
        raise InputError(f"a coefficient of GF({value.modulus()}) is not in {domain}")
    if isinstance(value, Rational):
        return fmpq(_integer(value.numerator), _integer(value.denominator))
    raise InputError(f"{value!r} is not an exact number; use an integer, a Fraction or text")


def _integer(part: Any) -> int:
    # Sage registers its numbers as Rational, but makes numerator and denominator methods.
    return int(part() if callable(part) else part)


def _read_domain(name: str) -> Domain:
    text = name.replace(" ", "").upper()
    if text in ("QQ", "Q", "0", "RATIONALFIELD"):
        return QQ
    if text in ("ZZ", "Z"):
        return ZZ
    # As Sage, Macaulay2, Singular and books write it.
    match = re.fullmatch(
        r"(?:GF|FF|F_?|ZMOD|INTEGERS|ZZ?/)?([0-9]{1,100})(?:ZZ?)?", re.sub(r"\(([0-9]+)\)$", r"\1", text)
    )
    if match is None:
        raise InputError(
            f'unknown coefficients {name!r}; use "QQ", "QQ(sqrt(2))", "ZZ" or "GF(p)" with a prime p'
        )
    prime = int(match[1])
    if prime >= 2**63:
        raise UnsupportedError(f"GF(p) needs p below 2^63, not {prime}")
    if not fmpz(prime).is_prime():
        raise InputError(f"GF(p) needs a prime, and {prime} is not one")
    return PrimeField(prime)
