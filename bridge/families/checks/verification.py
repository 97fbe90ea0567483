"""Substituting a normalization back. This composes plainly, unlike the solver: no Taylor series, no margins."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from bridge.algebra.polynomial import Polynomial
from bridge.algebra.series import Bigrading, Series
from bridge.algebra.vector import Vector
from bridge.errors import VerificationError
from bridge.families.task import Deformation

AnyFamily = TypeVar("AnyFamily", bound=Deformation)


@dataclass(frozen=True, repr=False, kw_only=True)
class Identity(Generic[AnyFamily]):
    """The claim family = target(units · unfolding(source, reparametrization)), up to an order and a degree.

    With several branches, ``source`` lists the new variables of one after the other.
    """

    family: AnyFamily
    unfolding: AnyFamily
    order: int
    degree: int
    weights: tuple[int, ...]
    reparametrization: tuple[Polynomial, ...]
    source: tuple[Polynomial, ...]
    target: tuple[Polynomial, ...] | None = None
    units: tuple[Vector, ...] | None = None

    @property
    def _jets(self) -> Bigrading:
        return Bigrading(self.family.ring, self.weights, self.order, self.degree)

    def _sides(self, degree: int) -> tuple[Vector, Vector]:
        """The jets of the family and of the unfolding that enter the identity up to ``degree``."""
        longer = degree + self.order * max(self.weights)
        return self.family._jet(self.order, degree, self.weights), self.unfolding._jet(
            self.order, longer, self.weights
        )

    def _substitute_back(self) -> None:
        """Raise ``VerificationError`` unless the claim is true."""
        self._require_identity_at_zero()
        jets, dimension = self._jets, len(self.weights)
        family, unfolding = self._sides(self.degree)
        size = len(family) * dimension // len(self.source)
        source, h, parameters = (
            list(map(jets.of, part))
            for part in (self.source, self.reparametrization, jets.ring.gens[dimension:])
        )
        values = [
            jets.substitute(entry, source[i // size * dimension :][:dimension] + h)
            for i, entry in enumerate(unfolding)
        ]
        if self.units is not None:
            values = [jets.dot(map(jets.of, row), values) for row in self.units]
        if self.target is not None:
            values = [
                jets.substitute(entry, values[first : first + size] + parameters)
                for first in range(0, len(values), size)
                for entry in self.target
            ]
        self._require_equal(values, family, "the transformed unfolding is not the family")

    def _require_equal(self, found: Sequence[Series], wanted: Sequence[Polynomial], claim: str) -> None:
        jets = self._jets
        for i, (left, right) in enumerate(zip(found, wanted, strict=True)):
            if (difference := left - jets.of(right)).parts:
                order, degree = jets.grade(difference.order)
                raise VerificationError(
                    f"{claim}: component {i + 1} is off by {difference.parts[difference.order].leading_term}, "
                    f"at order {order} and degree {degree}"
                )

    def _require_identity_at_zero(self) -> None:
        """With the parameters at 0, every map must be the identity and h must vanish."""
        ring = self.family.ring
        pairs = [(entry, ring.gens[i % len(self.weights)]) for i, entry in enumerate(self.source)]
        pairs += [(entry, ring.zero) for entry in self.reparametrization]
        pairs += [(entry, entry.ring.gens[i]) for i, entry in enumerate(self.target or ())]
        for i, row in enumerate(self.units or ()):
            pairs += [(entry, ring.scalar(int(i == j))) for j, entry in enumerate(row)]
        for entry, expected in pairs:
            if (found := entry.substitute(dict.fromkeys(self.family.parameters, 0))) != expected:
                raise VerificationError(f"with the parameters at 0, an entry is {found} and not {expected}")
