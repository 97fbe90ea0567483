"""How a result is known: proved, valid below a bound, or valid under conditions on the constants.

A computation over QQ(constants) runs step for step at any values where its input is defined, and where
nothing vanishes that it divided by or found to be nonzero. ``recording`` collects those conditions.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar

from flint import fmpq_mpoly

from bridge import upward
from bridge.algebra.displayable import Typeset
from bridge.algebra.factoring import factors, proper_factors
from bridge.algebra.fields.rational_functions import RationalFunction, on_division, on_zero_test
from bridge.algebra.flat import from_flat_terms
from bridge.algebra.polynomial import Polynomial

if TYPE_CHECKING:
    from bridge.algebra.ring import PolynomialRing


@dataclass(frozen=True)
class Validity(Typeset):
    """``bound`` is ``None`` for a statement about the whole space, else the degree below which it holds.

    ``conditions`` are irreducible polynomials in the constants that must not vanish. ``checked_by`` names
    the independent check that ran and passed, if one did.
    """

    bound: int | None = None
    conditions: tuple[Polynomial, ...] = ()
    checked_by: str | None = None

    def __str__(self) -> str:
        text = "proved" if self.bound is None else f"valid below degree {self.bound}"
        if self.conditions:
            text += f" where {self._conditions_text()}"
        return text if self.checked_by is None else f"{text}; checked by {self.checked_by}"

    def _conditions_text(self) -> str:
        return ", ".join(f"{condition} ≠ 0" for condition in self.conditions)

    def _latex(self, limit: int | None) -> str:
        """The words of ``str``, which subclasses change, with the conditions as formulas."""
        text_latex = upward.latex.text_latex
        before, found, after = str(self).partition(f" where {self._conditions_text()}")
        if not found:
            return text_latex(before)
        formulas = r",\; ".join(rf"{condition._latex(limit)} \neq 0" for condition in self.conditions)
        return rf"{text_latex(before)}\text{{ where }}{formulas}{text_latex(after)}"


class Record:
    """What one job has assumed so far. ``recording`` makes one."""

    def __init__(self, ring: PolynomialRing) -> None:
        self._ring = ring
        self._unfactored: dict[str, fmpq_mpoly] = {}
        self._factors: set[Polynomial] = set()

    @property
    def conditions(self) -> tuple[Polynomial, ...]:
        """Irreducible polynomials in the constants, without repeats and in a fixed order."""
        while self._unfactored:
            product = from_flat_terms(self._ring.constants_ring, self._unfactored.popitem()[1].to_dict())
            self._add_factors(product)
        return tuple(sorted(self._factors, key=lambda condition: (condition.degree(), str(condition))))

    def validity(self, bound: int | None = None, checked_by: str | None = None) -> Validity:
        return Validity(bound, self.conditions, checked_by)

    def _add_factors(self, product: Polynomial) -> None:
        self._factors.update(factor for factor, _ in proper_factors(product))

    def _note(self, raw: fmpq_mpoly) -> None:
        if not raw.is_constant():
            size = len(self._ring.domain.generators)
            assert raw.context().nvars() == size, "a job with other constants needs its own recording"
            self._unfactored[str(raw)] = raw

    def _adopt(self, condition: Polynomial) -> None:
        """Of a polynomial in further names, which stay generic, one coefficient must not vanish."""
        own, names = self._ring.constants_ring, condition.ring.variables
        if names == own.variables:
            self._factors.add(condition)
            return
        parts: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
        for exponents, value in condition.terms():
            powers = dict(zip(names, exponents, strict=True))
            key = tuple(powers.pop(name, 0) for name in own.variables)
            parts.setdefault(tuple(powers.values()), {})[key] = value
        simplest = min(map(own.from_terms, parts.values()), key=Polynomial.degree)
        self._add_factors(simplest)


_record: ContextVar[Record | None] = ContextVar("record", default=None)


@contextmanager
def recording(
    ring: PolynomialRing,
    *inputs: object,
    watch: Literal["everything", "divisions", "nothing"] = "everything",
    hand_on: bool = True,
) -> Iterator[Record]:
    """Collect the conditions of the enclosed job, and hand them on to the job around it.

    They are the denominators of the ``inputs``, what is assumed by name, and what is watched: divisions, and
    tests of coefficients for zero. A job that watches less must have a proof that its conditions suffice.
    ``hand_on=False`` is for a search or a guess on which the answer does not rest.

    >>> from bridge import Ring
    >>> R = Ring("x", constants="a, b")
    >>> f = R("(a^2 - 1)*x + 1/b")
    >>> with recording(R, f) as record:
    ...     _ = 1 / f.leading_coefficient
    >>> record.conditions
    (a + 1, a - 1, b)
    """
    record = Record(ring)
    if not ring.constants:
        if not ring.domain.generators:
            yield record
            return
        watch = "nothing"
    own = _record.set(record if ring.constants else None)
    divisions = on_division.set(None if watch == "nothing" else record._note)
    tests = on_zero_test.set(record._note if watch == "everything" else None)
    try:
        assume_defined(*inputs)
        yield record
    finally:
        on_zero_test.reset(tests)
        on_division.reset(divisions)
        _record.reset(own)
    if hand_on and _record.get():
        assume(record.conditions)


def assume(conditions: Iterable[Polynomial]) -> None:
    """The job rests on a result with these ``conditions``, which was perhaps computed before it began."""
    if record := _record.get():
        for condition in conditions:
            record._adopt(condition)


def assume_nonzero(*values: object) -> None:
    """The job needs these coefficients, or FLINT polynomials in the constants, not to vanish."""
    if record := _record.get():
        for value in values:
            if isinstance(value, RationalFunction):
                record._note(value.numerator)
                record._note(value.denominator)
            elif isinstance(value, fmpq_mpoly):
                record._note(value)


def assume_defined(*elements: object) -> None:
    """The job needs these to have values: coefficients, polynomials, or nested collections of them."""
    if _record.get():
        for element in elements:
            if isinstance(element, Polynomial):
                assume_nonzero(element.denominator.constant_term)
            elif isinstance(element, RationalFunction):
                assume_nonzero(element.denominator)
            elif isinstance(element, Iterable):
                assume_defined(*element)


def local_part(f: Polynomial, repeats: bool = True) -> Polynomial:
    """The product of the factors that vanish at the origin. The job needs the others to stay units."""
    result = f.ring.one
    for factor, power in factors(f):
        if factor.constant_term:
            assume_nonzero(factor.constant_term)
        else:
            result *= factor ** (power if repeats else 1)
    return result


_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Conditional(Generic[_Value]):
    """What a cache keeps: a value that gives its conditions to each job that takes it."""

    _value: _Value
    conditions: tuple[Polynomial, ...]

    def take(self) -> _Value:
        assume(self.conditions)
        return self._value
