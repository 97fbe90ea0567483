"""Equations for the bifurcations of relative periodic orbits, which are the critical points of H on a level of H2.

On the level, ρ2 is linear in t = ρ1, and on the meridian ψ² = ρ1^p·ρ2^q the Hamiltonian is f(t) + ψ·g(t). If ∂H/∂ψ
is not 0 at the origin, every orbit near it is a normal mode or lies on the meridian, where α·f′ = ±β·G with
α²/β² = 4·ρ1^(2−p)·ρ2^(2−q) and G = 2·ρ1·ρ2·g′ + g·(p·ρ2 − q²·ρ1/p). So the others are the roots of C = α²f′² − β²G².
One meets a mode where C vanishes there. Two merge where the discriminant of C's small roots vanishes, unless they lie
on opposite sides (f′ = G = 0) or at a mode. If H is even in ψ, they are the critical points of f, and of H at ψ = 0.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial, reduce
from math import inf, prod
from typing import NamedTuple

from bridge.algebra.bases.series_division import SeriesDivision
from bridge.algebra.factoring import at_quotient, coefficients_in
from bridge.algebra.fields.roots import algebraic
from bridge.algebra.linear.minors import determinant
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.series import Series, truncated_product
from bridge.algebra.validity import assume_nonzero, local_part
from bridge.algebra.vector import Vector
from bridge.errors import BridgeError, InputError, Undecided, UnsupportedError, VerificationError

LEVEL = "h2"
FOLD = "saddle-centre"
_MULTIPLES = {2: "period doubling", 3: "period tripling", 4: "period quadrupling"}


class Equation(NamedTuple):
    """One component, right in the terms of weight below ``bound``. ``mode`` is the normal mode on it, if any."""

    name: str
    polynomial: Polynomial
    bound: float
    mode: int | None = None


class Level:
    """H on the level H2 = h2, in t = ρ1, the parameters and h2.

    ``truncation`` is the order and the degree beyond which H is not known. The ``weights`` make a detuning as large as
    the lowest terms that vary on a level; H is known in ``precision`` weights from those on.
    """

    def __init__(
        self, hamiltonian: Polynomial, resonance: tuple[int, int], truncation: tuple[int, int] | None
    ) -> None:
        self.p, self.q = p, q = resonance
        first, second, psi, *parameters = hamiltonian.ring.variables
        if LEVEL in hamiltonian.ring.names:
            raise InputError(f"the name {LEVEL} is needed for the value of H2; rename that symbol")
        self.ring = ring = hamiltonian.ring.derive([first, *parameters, LEVEL], "lp")
        self._truncation, self._small = truncation, dict.fromkeys(parameters, 0)
        self.rhos = t, rho2 = ring.gens[0], (ring.gens[-1] - q * ring.gens[0]) / p
        by_power = {
            power: part.substitute({second: rho2, psi: 1}, ring)
            for power, part in enumerate(coefficients_in(hamiltonian, 2))
        }
        self.at_zero = by_power[0]
        self.f, self.g = (
            total((part * (t**p * rho2**q) ** (i // 2) for i, part in by_power.items() if i % 2 == odd), ring)
            for odd in (0, 1)
        )
        self._is_even = len(by_power) > 1 and not self.g
        self._coupling = by_power.get(1 + self._is_even, ring.zero).constant_term
        slope = self.f.derivative(0).substitute(self._small)
        self.lowest = 4 if self._is_even else min(p + q, 2 * slope.order() + 2 if slope else p + q)
        self.weights = (2, *[self.lowest - 2] * len(parameters), 2)
        self.precision: float = inf
        if truncation:
            order, degree = truncation
            self.precision = min(degree + 1 - self.lowest, order * (self.lowest - 2) if parameters else inf)

    def equations(self, order: int) -> Iterator[Equation]:
        """All components. A saddle-centre of an exact H that is no polynomial is given to ``order``."""
        p, q = self.p, self.q
        if self._is_even:
            self._require(self._coupling, "psi^2", 2 * (p + q))
        else:
            self._require(
                self._coupling, f"psi (or, if H is even in it, of psi^2 in degree {2 * (p + q)})", p + q
            )
        if self.precision < 1:
            raise Undecided("a Birkhoff form of order 0 leaves the parameters out; compute it to order 1")
        bound = self.lowest - 2 + self.precision
        if self._is_even:
            yield from self._with_a_mirror(bound, order)
            return
        slope, coupling = self.f.derivative(0), self._weighted_slope_of_g()
        alpha, beta = (
            prod((rho ** max(0, sign * (n - 2)) for rho, n in zip(self.rhos, (p, q), strict=True)))
            for sign in (-1, 1)
        )
        critical = 4 * alpha * slope**2 - beta * coupling**2
        for mode, n, other in ((1, q, p), (2, p, q)):
            name = _multiple_period(n, mode)
            if n == 2:
                # Here C has a factor h2 if the other mode is no singular point of the level.
                equation = self.at_mode(critical, mode) / self.ring.gens[-1] ** (other == 1)
                yield Equation(name, equation, bound + self.lowest - 2, mode)
            elif n > 2:
                yield Equation(name, self.at_mode(slope, mode), bound, mode)
        # With a twist, f″ outweighs (ψ·g)″ except beside a mode where that is infinite; in 1:2 the latter has one sign.
        twist = slope.derivative(0).constant_term if p + q > 4 else 0
        assume_nonzero(twist)
        if p + q > 3 and (not twist or {p, q} & {1, 3}):
            precision = self.precision if self._truncation else order * (self.lowest - 2)
            # A twist makes the discriminant smaller than its weight, but leaves its relative error as it is.
            depth = int(precision) + (2 * (p + q - 4) if twist else 0)
            yield Equation(FOLD, *self._fold(critical, slope, coupling, depth))

    def _with_a_mirror(self, bound: float, order: int) -> Iterator[Equation]:
        families = ("inclined", "loop") if self.p == self.q else ("in-phase", "out-of-phase")
        slopes = dict(zip(families, (self.f.derivative(0), self.at_zero.derivative(0)), strict=True))
        for mode, n in ((1, self.q), (2, self.p)):
            if n > 1:
                yield Equation(
                    _multiple_period(n, mode), self.at_mode(slopes[families[0]], mode), bound, mode
                )
        for family, slope in slopes.items():
            for mode, n in ((1, self.q), (2, self.p)):
                if n == 1:
                    yield Equation(
                        f"pitchfork of mode {mode} ({family} orbits)", self.at_mode(slope, mode), bound, mode
                    )
            twist = slope.derivative(0)
            assume_nonzero(twist.constant_term)
            if not twist.constant_term:
                self._require(
                    twist.derivative(0).constant_term, f"rho1^2 and rho1^3 along the {family} orbits", 6
                )
                top = int(bound) - 1 if self._truncation else 2 * order + 3
                turn = prepared(twist, 0, self.weights, top)
                fold = _divided(slope, turn, self.weights, top)[1]
                if self._may_be_inside(self.rhos[0] - turn, fold):
                    yield Equation(f"{FOLD} ({family} orbits)", fold, top + 1)

    def _may_be_inside(self, place: Polynomial, curve: Polynomial) -> bool:
        """False if, on the curve, that value of ρ1 is evidently not between the modes."""
        place, curve = place.jet(1), curve.jet(1)
        if curve:
            place -= curve.monic() * place.coefficient(curve.leading_exponents)
        share = self.q * place.substitute({LEVEL: 1})
        return (
            bool(set(share.names()) - set(self.ring.domain.algebraic))
            or 0 <= algebraic(share.constant_term) <= 1
        )

    def at_mode(self, function: Polynomial, mode: int) -> Polynomial:
        """The value where only that oscillator moves."""
        value = self.ring.gens[-1] / self.q if mode == 1 else 0
        return function.substitute({self.ring.variables[0]: value})

    def _weighted_slope_of_g(self) -> Polynomial:
        (t, rho2), p, q = self.rhos, self.p, self.q
        return 2 * t * rho2 * self.g.derivative(0) + self.g * (p * rho2 - q**2 * t / p)

    def _require(self, coefficient: object, term: str, degree: int) -> None:
        if self._truncation and self._truncation[1] < degree:
            raise Undecided(
                f"the Birkhoff form of degree {self._truncation[1]} does not determine the bifurcations: "
                f"compute it to degree {degree} or more"
            )
        if not coefficient:
            raise self._degenerate(f"with the parameters at 0, the coefficient of {term} is 0")
        assume_nonzero(coefficient)

    @staticmethod
    def _degenerate(cause: str) -> BridgeError:
        return UnsupportedError(f"the resonance is too degenerate for bifurcation_set(): {cause}")

    def _fold(
        self, critical: Polynomial, slope: Polynomial, coupling: Polynomial, depth: int
    ) -> tuple[Polynomial, float]:
        """The discriminant of the small roots of C, without the factors at which no two orbits merge."""
        weights = self.weights
        if not (count := regular_power(critical, 0, weights)):
            raise self._degenerate("the lowest terms that vary on a level of H2 are multiples of H2")
        at_modes = [self.at_mode(slope, mode) ** (n - 2) for mode, n in ((1, self.q), (2, self.p)) if n > 3]
        sizes = len(coefficients_in(critical, 0)), len(coefficients_in(coupling, 0))
        if not self._truncation and sizes == (count + 1, 2):
            constant, linear = coefficients_in(coupling, 0)
            opposite = at_quotient(coefficients_in(slope, 0), -constant, linear)
            if not (whole := determinant(_bezout(critical))):
                raise self._degenerate("orbits coincide for all values of the parameters")
            fold = local_part(whole) / prod(map(local_part, [opposite**2, *at_modes]))
            return fold, inf

        top = 2 * count * (count - 1) + depth - 1
        product = partial(truncated_product, degree=top, weights=weights)
        whole = determinant(_bezout(prepared(critical, 0, weights, 2 * count + depth - 1)), product)
        known = self.lowest - 2 + depth
        opposite = _divided(slope, prepared(coupling, 0, weights, known + 1), weights, known - 1)[1]
        if not (divisor := reduce(product, [opposite, opposite, *at_modes])):
            raise self._degenerate("to this order, no parameter detunes it")
        fold, remainder = _divided(whole, divisor, weights, top)
        bound = top + 1 - divisor.order(weights)
        if fold:
            bound = min(bound, fold.order(weights) + known - opposite.order(weights))
        if remainder.jet(bound + divisor.order(weights) - 1, weights):
            raise VerificationError("the discriminant lacks a factor that it must have")
        return fold, bound


def _multiple_period(multiple: int, mode: int) -> str:
    return f"{_MULTIPLES.get(multiple, f'period {multiple}')} of mode {mode}"


def regular_power(f: Polynomial, variable: int, weights: Sequence[int]) -> int:
    """The power of the variable that stands alone among the lowest terms of f, or else 0."""
    lowest = f.jet(f.order(weights), weights).to_dict() if f else {}
    return next((key[variable] for key in lowest if key[variable] == sum(key)), 0)


def prepared(f: Polynomial, variable: int, weights: Sequence[int], degree: int) -> Polynomial:
    """The jet of Weierstrass's polynomial in a variable that has a ``regular_power``."""
    places = sorted(range(len(weights)), key=lambda i: i != variable)
    ring = f.ring.derive([f.ring.variables[i] for i in places], "lp")
    power = ring.gens[0] ** regular_power(f, variable, weights)
    return f.ring(power - _divided(power, ring(f), [weights[i] for i in places], degree)[1])


def _divided(
    f: Polynomial, divisor: Polynomial, weights: Sequence[int], degree: int
) -> tuple[Polynomial, Polynomial]:
    division = SeriesDivision([Vector([divisor.jet(degree, weights)])], weights, degree)
    (quotient,), (remainder,) = division.divide([Series.of(f, degree, weights)], degree)
    return quotient.polynomial(), remainder.polynomial()


def _bezout(f: Polynomial) -> list[list[Polynomial]]:
    """Bézout's matrix of f and f′. Its determinant is the discriminant times the leading coefficient squared.

    Unlike FLINT's discriminant, that serves every field, and can be truncated as it is expanded.
    """
    a = coefficients_in(f, 0)
    size = len(a) - 1
    b = [(i + 1) * own for i, own in enumerate(a[1:])] + [f.ring.zero]
    return [
        [
            total(
                (a[j + k + 1] * b[i - k] - a[i - k] * b[j + k + 1] for k in range(min(i, size - 1 - j) + 1)),
                f.ring,
            )
            for j in range(size)
        ]
        for i in range(size)
    ]
