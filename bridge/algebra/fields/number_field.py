"""Number fields inside the complex numbers, with or without constants over them.

A field is a tower: K = P(β) for a root β of a polynomial that is irreducible over its parent P. It computes with
one generator α = β + k·α_P, whose powers are a basis for almost all integers k, and prints in the products of the
roots β of its storeys. Its embedding says which complex root of its minimal polynomial α is.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import count
from typing import Any, NamedTuple

from flint import acb, acb_poly, fmpq, fmpq_mat, fmpq_mpoly, fmpq_poly

from bridge.algebra import printing
from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.fields.balls import Approximation, place_of, root_balls, survivors
from bridge.algebra.fields.domain import QQ, Domain, outside
from bridge.algebra.fields.extension import SimpleExtension
from bridge.algebra.fields.rational_functions import RationalFunction
from bridge.algebra.fields.univariate import Coefficients, factors, on_line, times_linear
from bridge.errors import LimitError

MAX_FIELD_DEGREE = 64
_GENERATOR = "_alpha"


class Spelling(NamedTuple):
    """How a storey's root is written: by its ``name``; else as the principal root radicand^(1/order); else RootOf."""

    name: str = ""
    radicand: AlgebraicNumber | None = None
    order: int = 0


class _Algebra(NamedTuple):
    """P[β] before an embedding is chosen."""

    shift: int
    minimal: fmpq_poly
    parent_generator: fmpq_poly
    powers: fmpq_mat
    """Column j is α^j in the basis of the β^i·α_P^l."""


def require_degree(degree: int) -> None:
    if degree > MAX_FIELD_DEGREE:
        raise LimitError(
            f"these numbers need a field of degree {degree} over QQ, over the limit of {MAX_FIELD_DEGREE}"
        )


@lru_cache(maxsize=256)
def _algebra(parent: NumberField, polynomial: Coefficients) -> _Algebra:
    require_degree(size := parent.degree * (len(polynomial) - 1))

    def column(element: Sequence[AlgebraicNumber]) -> list[fmpq]:
        entries = [own.value[i] for own in element for i in range(parent.degree)]
        return entries + [fmpq()] * (size - len(entries))

    for shift in count():
        powers: list[Coefficients] = [(parent.one,)]
        for _ in range(size):
            powers.append(times_linear(powers[-1], parent.primitive * shift, polynomial))
        matrix = fmpq_mat(list(map(column, powers[:-1]))).transpose()
        if matrix.det():
            break
    wanted = fmpq_mat([column(powers[-1]), column([parent.primitive])]).transpose()
    top, generator = map(fmpq_poly, matrix.solve(wanted).transpose().tolist())
    return _Algebra(shift, fmpq_poly([0] * size + [1]) - top, generator, matrix)


class NumberField(SimpleExtension):
    """QQ(α)(constants). Make one by ``roots.field_of``. The ground of every tower, ``RATIONALS``, serves no ring."""

    is_number_field = True

    def __init__(
        self,
        parent: NumberField | None = None,
        polynomial: Coefficients = (),
        place: int = 0,
        spelling: Sequence[Any] = (),
        constants: tuple[str, ...] = (),
    ) -> None:
        self.parent, self.polynomial, self.place = parent, polynomial, place
        self.spelling = Spelling(*spelling)
        self._algebra = (
            _algebra(parent, polynomial)
            if parent
            else _Algebra(0, fmpq_poly([0, 1]), fmpq_poly(), fmpq_mat(0, 0))
        )
        self.minimal, self.degree = self._algebra.minimal, self._algebra.minimal.degree()
        self.plain: NumberField = NumberField(parent, polynomial, place, spelling) if constants else self
        """The same field without constants."""
        self.storeys: tuple[NumberField, ...] = (*parent.storeys, self.plain) if parent else ()
        self.number_names = tuple(filter(None, (own.spelling.name for own in self.storeys)))
        self.algebraic = ((len(self.storeys) == 1 and self.spelling.name) or _GENERATOR,)
        self.constants, self.generators = constants, (*constants, *self.algebraic)
        self.relations = (_in_last_variable(self.minimal, self.context),)

    # Arithmetic

    def number(self, value: fmpq_poly) -> AlgebraicNumber:
        """A polynomial in α."""
        return AlgebraicNumber(self.plain, value if value.degree() < self.degree else value % self.minimal)

    @cached_property
    def primitive(self) -> AlgebraicNumber:
        """α."""
        return self.number(fmpq_poly([0, 1]))

    @cached_property
    def root(self) -> AlgebraicNumber:
        """β."""
        return self.number(fmpq_poly([0, 1]) - self._algebra.shift * self._algebra.parent_generator)

    def named_number(self, name: str) -> AlgebraicNumber:
        return next(own.root for own in self.storeys if own.spelling.name == name)

    def ball(self, bits: int) -> acb:
        return root_balls(self.minimal, bits)[self.place]

    def mean(self, value: fmpq_poly) -> fmpq:
        """The mean of the conjugates, by Euler's formula for the trace."""
        return (value * self.minimal.derivative() % self.minimal)[self.degree - 1] / self.degree

    def _rationalized(self, raw: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        if len(numbers := _by_monomials(raw)) > 1:
            return super()._rationalized(raw)
        # A number times a monomial needs only the number's inverse.
        cofactor = _in_last_variable(next(iter(numbers.values())).xgcd(self.minimal)[1], raw.context())
        return cofactor, self._reduced(raw * cofactor)

    def element(self, top: fmpq_mpoly, bottom: fmpq_mpoly) -> RationalFunction:
        if self.constants:
            return super().element(top, bottom)
        value = self.number(on_line(top, 0))
        return value if bottom.is_one() else value / self.number(on_line(bottom, 0))

    def with_constants(self, constants: tuple[str, ...]) -> Domain:
        if self.parent is None:
            return QQ.with_constants(constants)
        if constants in ((), self.constants):
            return self if constants else self.plain
        return NumberField(self.parent, self.polynomial, self.place, self.spelling, constants)

    # Moving between fields

    def convert(self, value: object) -> Any:
        if isinstance(value, RationalFunction) and (value.field is self or value.field == self):
            return value
        if isinstance(value, AlgebraicNumber):
            number = self._embedded(value)
        elif isinstance(value, RationalFunction) and not value.is_rational():
            return self._with_constants_of(value)
        else:
            number = self.number(fmpq_poly([QQ.convert(value)]))
        if not self.constants:
            return number
        return RationalFunction(self, _in_last_variable(number.value, self.context), self.context.constant(1))

    def _with_constants_of(self, value: RationalFunction) -> RationalFunction:
        source, top = value.field, value.numerator
        places = {
            i: self.constants.index(name) for i, name in enumerate(source.constants) if name in self.constants
        }
        if isinstance(source, NumberField):
            places[len(source.constants)] = len(self.constants)
            top = source.rewritten(top, self)
        return self._moved_in(value, top, places)

    def rewritten(self, raw: fmpq_mpoly, target: Domain) -> fmpq_mpoly:
        """A polynomial whose last variable is α, with the generator of ``target`` in that place."""
        if not isinstance(target, NumberField):
            for value in _by_monomials(raw).values():
                target.convert(self.number(value))
            return raw
        if target.plain == self.plain:
            return raw
        images = (
            (key, target._embedded(self.number(value)).value) for key, value in _by_monomials(raw).items()
        )
        return raw.context().from_dict(
            {(*key, i): c for key, own in images for i, c in enumerate(own.coeffs())}
        )

    def split(self, value: fmpq_poly) -> list[AlgebraicNumber]:
        """The coefficients, in the parent, of 1, β, β², …"""
        assert self.parent is not None
        entries = (self._algebra.powers * fmpq_mat([[value[i]] for i in range(self.degree)])).entries()
        size = self.parent.degree
        return [self.parent.number(fmpq_poly(entries[i : i + size])) for i in range(0, self.degree, size)]

    def _embedded(self, number: AlgebraicNumber) -> AlgebraicNumber:
        if number.is_rational() or number.field == self.plain:
            return self.number(number.value)
        image = _image(number := lowest(number), _joined(self.plain, number.field)[1])
        while image.field != self.plain:
            image, *others = image.field.split(image.value)
            if any(others):
                raise outside(number, self)
        return AlgebraicNumber(self.plain, image.value)

    def joined(self, other: NumberField) -> NumberField:
        """The smallest field that holds the numbers of both."""
        return _joined(self.plain, other.plain)[0]

    def factor_with(self, polynomial: Coefficients, root: Approximation) -> Coefficients:
        """The irreducible factor of a monic polynomial that has this root."""
        found = [own for own, _ in factors(polynomial)]

        def may_vanish(bits: int) -> list[bool]:
            return [acb_poly([c.ball(bits) for c in own])(root(bits)).contains(0) for own in found]

        return found[survivors(may_vanish)[0]]

    def extended(self, polynomial: Coefficients, root: Approximation, spelling: Spelling) -> NumberField:
        """With this root of a monic irreducible polynomial."""
        algebra = _algebra(self, polynomial)
        place = place_of(algebra.minimal, lambda bits: root(bits) + algebra.shift * self.ball(bits))
        return NumberField(self, polynomial, place, spelling)

    def approximate_roots(self, polynomial: Coefficients) -> list[Approximation]:
        """All complex roots of a monic irreducible polynomial."""
        algebra = _algebra(self, polynomial)

        def may_extend(bits: int) -> list[bool]:
            below = map(acb_poly(algebra.parent_generator), root_balls(algebra.minimal, bits))
            return list(map(self.ball(bits).overlaps, below))

        return [
            NumberField(self, polynomial, i).root.ball for i in survivors(may_extend, len(polynomial) - 1)
        ]

    def without_names(self, names: Sequence[str]) -> Domain:
        """The same field, in which no root is called by one of these names."""
        if self.parent is None or not set(names) & set(self.number_names):
            return self
        parent: Any = self.parent.without_names(names)
        name, radicand, index = self.spelling
        polynomial = tuple(parent.number(c.value) for c in self.polynomial)
        spelling = "" if name in names else name, radicand and parent.number(radicand.value), index
        return NumberField(parent, polynomial, self.place, spelling, self.constants)

    # Writing

    def written_terms(
        self, raw: fmpq_mpoly
    ) -> Iterator[tuple[fmpq, list[tuple[NumberField, int]], tuple[int, ...]]]:
        """Each term as a rational, the powers of the storeys' roots, and the exponents of what precedes α."""
        for key, value in sorted(
            _by_monomials(raw).items(), key=lambda own: (sum(own[0]), own[0]), reverse=True
        ):
            for number, powers in self.plain._in_roots(value):
                yield number, powers, key

    def _in_roots(self, value: fmpq_poly) -> list[tuple[fmpq, list[tuple[NumberField, int]]]]:
        if value.degree() < 1:
            return [(value[0], [])] if value[0] else []
        return [
            (number, [*powers, (self, power)] if power else powers)
            for power, part in enumerate(self.split(value))
            for number, powers in part.field._in_roots(part.value)
        ]

    def text(self, raw: fmpq_mpoly) -> str:
        terms = []
        for number, powers, key in self.written_terms(raw):
            parts = [*(own._power_text(i) for own, i in powers), printing.monomial_text(key, self.constants)]
            terms.append(printing.term_text(str(number), "*".join(filter(None, parts))))
        return printing.sum_text(terms)

    def _power_text(self, power: int) -> str:
        name, radicand, index = self.spelling
        if name or radicand is None:
            return printing.monomial_text([power], [name or self._root_of])
        if (exponent := Fraction(power, index)) == Fraction(1, 2):
            return f"sqrt({radicand})"
        return f"{radicand}^({exponent})" if str(radicand).isalnum() else f"({radicand})^({exponent})"

    @cached_property
    def _root_of(self) -> str:
        minimal, place = self.root.identity()
        terms = [((i,), c) for i, c in enumerate(minimal.numer().coeffs()) if c][::-1]
        return f"RootOf({printing.polynomial_text(terms, [self.spelling.name or 't'])}, {place})"

    @cached_property
    def _name(self) -> str:
        roots = (
            f"{own.spelling.name} = {own._root_of}"
            if own.spelling.name and own.spelling.radicand is None
            else own._power_text(1)
            for own in self.storeys
        )
        return f"QQ({', '.join((*self.constants, *roots))})" if self.parent else "QQ"

    def __repr__(self) -> str:
        return self._name


def _by_monomials(raw: fmpq_mpoly) -> dict[tuple[int, ...], fmpq_poly]:
    """The coefficients, as polynomials in the last variable."""
    found: dict[tuple[int, ...], fmpq_poly] = {}
    for key, number in raw.terms():
        found.setdefault(key[:-1], fmpq_poly())[key[-1]] = number
    return found


def _in_last_variable(value: fmpq_poly, context: Any) -> fmpq_mpoly:
    zeros = (0,) * (context.nvars() - 1)
    return context.from_dict({(*zeros, i): c for i, c in enumerate(value.coeffs())})  # type: ignore[no-any-return]


def lowest(number: AlgebraicNumber) -> AlgebraicNumber:
    """The number in the lowest storey of its tower that holds it."""
    while number.field.parent and not any((parts := number.field.split(number.value))[1:]):
        number = parts[0]
    return number


def _image(number: AlgebraicNumber, generator: AlgebraicNumber) -> AlgebraicNumber:
    image: AlgebraicNumber = generator.field.zero
    for c in reversed(number.value.coeffs()):
        image = image * generator + c
    return image


# Where a storey was built to hold a field, finding that in it again would take a factorization of twice the degree.
_IMAGES: dict[tuple[NumberField, NumberField], AlgebraicNumber] = {}


@lru_cache(maxsize=1024)
def _joined(base: NumberField, other: NumberField) -> tuple[NumberField, AlgebraicNumber]:
    """A tower on ``base`` that holds ``other``, and the generator of that in it."""
    if other.parent is None:
        return base, base.zero
    if other == base:
        return base, base.primitive
    if base.parent and other in base.storeys:
        return base, base.number(_joined(base.parent, other)[1].value(base._algebra.parent_generator))
    for storey in base.storeys:
        if (storey, other) in _IMAGES:
            return base, base.convert(_IMAGES[storey, other])
    field, below = _joined(base, other.parent)
    polynomial = field.factor_with(tuple(_image(c, below) for c in other.polynomial), other.root.ball)
    if len(polynomial) == 2:
        return field, below * other._algebra.shift - polynomial[0]
    name, radicand, index = other.spelling
    spelling = Spelling(
        "" if name in field.number_names else name, radicand and _image(radicand, below), index
    )
    field = field.extended(polynomial, other.root.ball, spelling)
    _IMAGES[field, other] = field.root + field.convert(below) * other._algebra.shift
    return field, _IMAGES[field, other]


RATIONALS = NumberField()
