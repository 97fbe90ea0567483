"""The reduced space at one value of the parameters and of h2, with its relative periodic orbits, for drawing.

It is the surface ψ² + χ² = ρ1^p·ρ2^q over the share x = q·ρ1/h2 of the first mode. The orbits are isolated exactly;
their types are then read off close approximations.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import sqrt
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly

from bridge.algebra.polynomial import Polynomial
from bridge.algebra.real.numbers import centre, enclosure, exact, precisely, rounded
from bridge.algebra.real.roots import real_roots


class RelativeOrbit(NamedTuple):
    """``side`` is the sign of ψ, and χ is 0 unless that is. A normal mode has the ``share`` 0 or 1."""

    share: fmpq | int
    side: int
    is_stable: bool


class Portrait:
    """For a Hamiltonian in the invariants alone, whose ∂H/∂ψ (∂H/∂ψ², if it is even) has no zero on this level."""

    def __init__(self, hamiltonian: Polynomial, resonance: tuple[int, int], level: Fraction) -> None:
        self.resonance = p, q = resonance
        h2 = exact(level)
        rho1, rho2 = fmpq_poly([0, h2 / q]), fmpq_poly([h2 / p, -h2 / p])
        self._norm = rho1**p * rho2**q
        self._parts = [fmpq_poly() for _ in range(hamiltonian.degree((0, 0, 1)) + 1)]
        for (i, j, k), c in rounded(hamiltonian).to_dict().items():
            self._parts[k] += c * rho1**i * rho2**j
        # Left in, the constant would use up the digits.
        self._parts[0] -= self._parts[0][0]
        self.orbits = sorted(self._on_the_meridian() if self._reduced(1) else self._with_a_mirror())

    @property
    def pattern(self) -> list[tuple[int, bool, int]]:
        """What is the same throughout a region."""
        return sorted(
            (own.side, own.is_stable, 0 if own.side else (own.share == 1) - (own.share == 0))
            for own in self.orbits
        )

    def radius(self, share: Any) -> Any:
        """√(ψ² + χ²), for a number or an array of NumPy."""
        p, q = self.resonance
        return sqrt(2 ** (p + q) * self._norm(fmpq(1, 2))) * share ** (p / 2) * (1 - share) ** (q / 2)

    def energy(self, share: Any, psi: Any) -> Any:
        """H, less a constant."""
        return sum(_value(part, share) * psi**k for k, part in enumerate(self._parts))

    def _reduced(self, parity: int) -> fmpq_poly:
        return sum((part * self._norm**k for k, part in enumerate(self._parts[parity::2])), fmpq_poly())

    def _on_the_meridian(self) -> Iterator[RelativeOrbit]:
        """There H is f + ψ·g, with the slope f′ + k/(2ψ)."""
        norm, g, slope = self._norm, self._reduced(1), self._reduced(0).derivative()
        k = 2 * norm * g.derivative() + g * norm.derivative()
        critical = 4 * norm * slope**2 - k**2
        both = _shares(slope.gcd(k))
        for x in _shares(critical):
            one_side = -1 if slope(x) * k(x) > 0 else 1
            for side in (1, -1) if any(abs(x - own) < fmpq(1, 10**12) * x for own in both) else (one_side,):
                psi = side * enclosure(norm(x)).sqrt()
                bend = enclosure(k.derivative()(x) - k(x) * norm.derivative()(x) / norm(x) / 2) / (2 * psi)
                along = centre(enclosure(slope.derivative()(x)) + bend)
                yield RelativeOrbit(x, side, (along * side < 0) == (self._parts[1](x) > 0))
        for share, n in zip((0, 1), self.resonance, strict=True):
            if n > 1:
                # At the tip of a cone, ``critical`` has a double zero.
                yield RelativeOrbit(share, 0, n > 2 or critical.derivative().derivative()(share) > 0)

    def _with_a_mirror(self) -> Iterator[RelativeOrbit]:
        inclined, loop = self._reduced(0).derivative(), self._parts[0].derivative()
        for slope, sides, sign in ((inclined, (1, -1), -1), (loop, (0,), 1)):
            for x in _shares(slope):
                is_stable = sign * slope.derivative()(x) * self._parts[2](x) > 0
                yield from (RelativeOrbit(x, side, is_stable) for side in sides)
        for share in (0, 1):
            yield RelativeOrbit(share, 0, inclined(share) * loop(share) > 0)


def _shares(polynomial: fmpq_poly) -> list[fmpq]:
    """The roots strictly between 0 and 1, very nearly."""
    for end in (0, 1):
        while polynomial and not polynomial(end):
            polynomial //= fmpq_poly([-end, 1])
    with precisely():
        return [root for root in map(exact, map(centre, real_roots(polynomial))) if 0 < root < 1]


def _value(polynomial: fmpq_poly, x: Any) -> Any:
    return sum(float(c) * x**i for i, c in enumerate(polynomial.coeffs()))
