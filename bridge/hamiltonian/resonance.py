"""The circle action of a p:q resonance: its invariants, and the vector fields and maps that commute with it.

With complex coordinates z1 and z2, the invariants of the circle action and of time reversal are
ρ1 = |z1|², ρ2 = |z2|² and ψ = Re(z1^p z̄2^q). The flow of H2 = q·ρ1 + p·ρ2 is the action.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, gcd
from operator import index

from bridge.algebra.factoring import divide_terms
from bridge.algebra.linear.minors import transformed
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.vector import Vector
from bridge.errors import InputError, LimitError, UnsupportedError
from bridge.families.action import Action, with_unknowns
from bridge.runtime import checkpoint

INVARIANT_NAMES = ("rho1", "rho2", "psi")
# The equivariant maps have about (p + q)^4 terms.
_LARGEST_WEIGHT = 100
SUPPORTED = (
    "the supported resonances are the coprime positive (p, q), and (1, 1) only with the symmetry Z2 × Z2"
)


def read_pair(resonance: object) -> tuple[int, int]:
    """The coprime pair (p, q), from two integers or from text such as ``"2:1"``."""
    try:
        if isinstance(resonance, str):
            p, q = map(int, resonance.replace(":", ",").split(","))
        else:
            p, q = map(index, resonance)  # type: ignore[call-overload]
    except (TypeError, ValueError):
        raise InputError(f"a resonance is two integers (p, q), such as (2, 1), not {resonance!r}") from None
    if not (p and q):
        raise UnsupportedError(
            f"the resonance ({p}, {q}) is not positive or negative: a frequency would be 0"
        )
    if (common := gcd(p, q)) > 1:
        raise UnsupportedError(f"write the resonance ({p}, {q}) as ({p // common}, {q // common})")
    if abs(p) + abs(q) > _LARGEST_WEIGHT:
        raise LimitError(f"p + q must be at most {_LARGEST_WEIGHT}, not {abs(p) + abs(q)}")
    return p, q


def read_resonance(resonance: object) -> tuple[int, int]:
    """The pair of an energy-momentum map."""
    p, q = read_pair(resonance)
    if min(p, q) < 1:
        raise UnsupportedError(f"the resonance ({p}, {q}) is not positive; {SUPPORTED}")
    return p, q


class Resonance:
    """The formulas of one resonance, in a ring whose first three variables are ρ1, ρ2 and ψ."""

    def __init__(self, resonance: tuple[int, int], invariants: Sequence[Polynomial]) -> None:
        self.p, self.q = p, q = resonance
        self.rho1, self.rho2, self.psi = rho1, rho2, psi = invariants[:3]
        self.ring = psi.ring
        self.weights = (2, 2, p + q)
        self.momentum = q * rho1 + p * rho2
        self._norm = rho1**p * rho2**q
        zero = self.ring.zero
        self.fields = (
            Vector([rho1, zero, p * psi / 2]),
            Vector([zero, rho2, q * psi / 2]),
            Vector([psi, zero, p * self._norm / rho1 / 2]),
            Vector([zero, psi, q * self._norm / rho2 / 2]),
        )

    def derivatives(self, function: Polynomial) -> list[Polynomial]:
        """The function differentiated along each of the equivariant fields v1, …, v4."""
        return transformed(self.fields, [function.derivative(i) for i in range(3)])

    def momentum_preserving(self) -> list[list[Polynomial]]:
        """Generators w0, w1, w2 of the fields that keep H2, on v1, …, v4. The first is h0·∂/∂ψ."""
        p, q, zero, one = self.p, self.q, self.ring.zero, self.ring.one
        return [
            [2 * self.psi / p, zero, -2 * self.rho1 / p, zero],
            [2 * p * self.rho2, -2 * q * self.rho1, zero, zero],
            [zero, zero, 2 * p * one, -2 * q * one],
        ]

    def field_with_momentum_change(self, change: Polynomial) -> list[Polynomial]:
        """The field α′ of equation 7.13, on v1, …, v4, for a change that vanishes at the origin."""
        quotients = []
        for invariant in (self.rho1, self.rho2, self.psi):
            quotient, change = divide_terms(change, invariant)
            quotients.append(quotient)
        first, second, third = quotients
        return [first / self.q, second / self.p, third / (2 * self.q), third / (2 * self.p)]

    def real_powers(self, highest: int) -> list[Polynomial]:
        """Re(Z^m) for m = 0, …, highest, where Z = z1^p z̄2^q, by Chebyshev's recurrence."""
        powers = [self.ring.one, self.psi]
        while len(powers) <= highest:
            powers.append(2 * self.psi * powers[-1] - self._norm * powers[-2])
        return powers[: highest + 1]

    def induced_map(self, a: Sequence[Polynomial]) -> list[Polynomial]:
        """The new ρ1, ρ2 and ψ under the equivariant, reversible map of phase space

            z1 ↦ (1 + a1/2)·z1 + a3/2·z̄1^(p−1)·z2^q,    z2 ↦ (1 + a2/2)·z2 + a4/2·z1^p·z̄2^(q−1).

        Its part linear in the real numbers a is the field Σ a_i·v_i.
        """
        p, q, rho1, rho2 = self.p, self.q, self.rho1, self.rho2
        keep1, keep2, mix1, mix2 = 1 + a[0] / 2, 1 + a[1] / 2, a[2] / 2, a[3] / 2
        real = self.real_powers(p + q)

        def real_part(i: int, j: int) -> Polynomial:
            # z1 is multiplied by keep1 + mix1·Z̄/ρ1 and z̄2 by keep2 + mix2·Z̄/ρ2.
            # This is Re(Z·Z̄^(i+j))/(ρ1^i·ρ2^j).
            checkpoint()
            return self._norm * real[i + j - 1] / (rho1**i * rho2**j) if i + j else self.psi

        terms = (
            comb(p, i)
            * comb(q, j)
            * keep1 ** (p - i)
            * mix1**i
            * keep2 ** (q - j)
            * mix2**j
            * real_part(i, j)
            for i in range(p + 1)
            for j in range(q + 1)
        )
        return [
            keep**2 * rho + 2 * keep * mix * self.psi + mix**2 * self._norm / rho
            for keep, mix, rho in ((keep1, mix1, rho1), (keep2, mix2, rho2))
        ] + [total(terms, self.ring)]


def equivariant_action(resonance: tuple[int, int], ring: PolynomialRing) -> Action:
    """The equivariant, reversible maps of phase space, with all changes of the target."""
    invariants, unknowns = with_unknowns(ring, 4)
    formulas = Resonance(resonance, invariants)
    return Action("A", ring, formulas.weights, tuple(formulas.induced_map(unknowns)), target=True)
