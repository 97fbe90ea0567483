"""The result of normalizing an energy-momentum map."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from bridge.algebra.polynomial import Polynomial
from bridge.algebra.series import Series
from bridge.algebra.validity import Validity
from bridge.errors import UnsupportedError
from bridge.families.family import Family
from bridge.families.normalization import Normalization
from bridge.hamiltonian.orbits.bifurcations import OrbitBifurcationSet, bifurcation_set
from bridge.hamiltonian.resonance import equivariant_action
from bridge.hamiltonian.roots import at_roots, radicands
from bridge.runtime import time_limit


@dataclass(frozen=True)
class TruncatedValidity(Validity):
    """For the map of a Birkhoff form: beyond ``order``, h may change with the terms that the form leaves out."""

    order: int = 0

    def __str__(self) -> str:
        plain = str(Validity(self.bound, self.conditions, self.checked_by))
        return f"{plain}; the truncated Birkhoff form determines h only up to order {self.order}"


@dataclass(frozen=True, repr=False, kw_only=True)
class ResonantNormalization(Normalization[Family]):
    """A normalization whose source map is induced by ``phase_space_map``."""

    # For the map of a Birkhoff form: the order and the degree beyond which H is not known.
    truncation: tuple[int, int] | None = None

    def bifurcation_set(  # type: ignore[override]
        self, *, caustic: bool = False, final: bool = True, timeout: float | None = None
    ) -> OrbitBifurcationSet:
        """That of the ``EnergyMomentum``. It needs no h, so it is known as far as the Hamiltonian is."""
        if caustic or not final:
            raise UnsupportedError("an energy-momentum map has one bifurcation set: call it without options")
        assert self.resonance
        order = max(self.order, 3, sum(self.resonance) - 3)
        with time_limit(timeout):
            return bifurcation_set(self.family.components[0], self.resonance, self.truncation, order)

    def _substitute_back(self) -> None:
        super()._substitute_back()
        assert self.resonance and self.phase_space_map
        jets = self._jets
        arguments = list(map(jets.of, jets.ring.gens + self.phase_space_map))
        induced = [
            jets.substitute(x, arguments) for x in equivariant_action(self.resonance, jets.ring).source
        ]
        self._require_equal(induced, self.source, "the map of phase space does not induce the source map")

    def _require_equal(self, found: Sequence[Series], wanted: Sequence[Polynomial], claim: str) -> None:
        roots = radicands(self.family.ring)
        found = [
            Series(f.ring, {own: at_roots(part, roots) for own, part in f.parts.items()}, f.degree)
            for f in found
        ]
        super()._require_equal(found, [at_roots(entry, roots) for entry in wanted], claim)
