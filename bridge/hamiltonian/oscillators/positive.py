"""Signs and square roots of coefficients whose constants, such as masses and lengths, are taken as positive."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from bridge.algebra.factoring import primitive, proper_factors
from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.fields.roots import algebraic, field_of, nth_root
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.real.numbers import Ball, enclosure, precisely, sign, value_at
from bridge.algebra.ring import PolynomialRing
from bridge.errors import InputError
from bridge.hamiltonian.roots import at_roots, radicands
from bridge.notation.numbers import widening


class Signs:
    """Decides signs factor by factor. ``assumed`` holds the factors taken as positive, but not ``declared`` so."""

    def __init__(self, declared: Sequence[str] = (), numbers: Sequence[tuple[str, str]] = ()) -> None:
        """``numbers`` are the constants that stand for a number such as pi or log(2), with that."""
        self._declared, self._numbers = set(declared), dict(numbers)
        self.assumed: list[Polynomial] = []

    def _numerical_sign(self, factor: Polynomial) -> int:
        """0, unless all its constants are numbers."""
        names = factor.ring.variables
        if set(factor.names()) & set(names) - set(self._numbers):
            return 0
        with precisely():
            return sign(value_at(factor, [_value(self._numbers.get(name, "exp(0)")) for name in names]))

    def split(self, value: Polynomial) -> tuple[AlgebraicNumber, dict[Polynomial, int]]:
        """A nonzero coefficient as a number times powers of positive factors. An open sign is taken as +."""
        ring = value.ring
        if not set(value.names()) & set(ring.constants):
            return algebraic(value.constant_term), {}
        powers: dict[Polynomial, int] = {}
        open_: list[Polynomial] = []
        for part, direction in ((value.numerator, 1), (value.denominator, -1)):
            for factor, power in proper_factors(ring.constants_ring(part)):
                factor = factor.monic() if ring.domain.algebraic else primitive(factor)
                if known := self._numerical_sign(factor):
                    factor *= known
                elif -factor in map(factor.ring, self.assumed):
                    factor = -factor
                elif not _is_evident(factor) and power % 2 and factor not in map(factor.ring, self.assumed):
                    open_.append(factor)
                powers[factor] = powers.get(factor, 0) + direction * power
        powers = {factor: power for factor, power in powers.items() if power}
        number = algebraic((value / _product(powers, ring)).constant_term)
        if number < 0 and (flipped := next((factor for factor in open_ if factor in powers), None)):
            number, powers[-flipped] = -number, powers.pop(flipped)
        for factor, power in powers.items():
            declared = _is_evident(factor) and set(factor.names()) & set(ring.constants) <= self._declared
            is_new = not (
                declared or self._numerical_sign(factor) or factor in map(factor.ring, self.assumed)
            )
            if power % 4 and is_new:
                self.assumed.append(factor)
        return number, powers

    def of(self, value: Polynomial) -> int:
        return self.split(value)[0].sign() if value else 0


def _value(number: str) -> Ball:
    function, _, argument = number.removesuffix(")").partition("(")
    if not argument:
        return enclosure(-1).acos()
    value = widening(PolynomialRing("_"), lambda ring: ring(argument)).constant_term
    return getattr(enclosure(value), function)()


def _is_evident(factor: Polynomial) -> bool:
    return all(algebraic(c) > 0 for c in factor.to_dict().values())


def _product(powers: dict[Polynomial, int], ring: PolynomialRing) -> Polynomial:
    return prod((ring(factor) ** power for factor, power in powers.items()), start=ring.one)


class Root(NamedTuple):
    """``number``·``rational``·``name``: the last is a constant that stands for a root, or is empty."""

    number: AlgebraicNumber
    rational: Polynomial
    name: str

    def within(self, ring: PolynomialRing) -> Polynomial:
        value = ring.scalar(self.number) * ring(self.rational)
        return value * ring.symbol(self.name) if self.name else value


class SquareRoots:
    """Positive roots. That of a number is algebraic; any other is a new constant, whose square is in ``squares``."""

    def __init__(self, signs: Signs) -> None:
        self.signs = signs
        self.squares: dict[str, Polynomial] = {}

    def exact(self, value: Polynomial) -> Root | None:
        """The root of a positive coefficient, if it needs no new constant."""
        for name, square in [("", value.ring.one), *self.squares.items()]:
            number, powers = self.signs.split(value / value.ring(square))
            if not any(power % 2 for power in powers.values()):
                halves = {factor: power // 2 for factor, power in powers.items()}
                return Root(nth_root(number), _product(halves, value.ring), name)
        return None

    def of(self, value: Polynomial, name: str) -> Root:
        if root := self.exact(value):
            return root
        while name in value.ring.names:
            name += "_"
        self.squares[name] = value
        return Root(algebraic(1), value.ring.one, name)

    def reduced(self, f: Polynomial) -> Polynomial:
        """Linear in each root. The square of one may hold the earlier ones."""
        return at_roots(f, dict(reversed(self.squares.items())) | radicands(f.ring))


def require_free(needed: Sequence[str], used: Sequence[str]) -> None:
    if taken := set(needed) & set(used):
        raise InputError(f"the name {min(taken)} is needed for the normal form; rename that symbol")


def widened(
    ring: PolynomialRing, numbers: Sequence[Coefficient], names: Sequence[str] = ()
) -> PolynomialRing:
    """The ring with these numbers in its field, and these constants, unless they are empty."""
    domain = ring.domain
    if irrational := [number for number in numbers if not algebraic(number).is_rational()]:
        domain = field_of(*irrational, over=domain)
    constants = tuple(dict.fromkeys(filter(None, (*ring.constants, *names))))
    domain = domain if constants == ring.constants else domain.with_constants(constants)
    return ring if domain == ring.domain else ring.derive(domain=domain)


def with_roots(ring: PolynomialRing, roots: Sequence[Root]) -> tuple[PolynomialRing, list[Polynomial]]:
    """A ring that holds the roots, and the roots in it."""
    wide = widened(ring, [root.number for root in roots], [root.name for root in roots])
    return wide, [root.within(wide) for root in roots]
