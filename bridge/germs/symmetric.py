"""An invariant function under R, K and A, where the changes of the source commute with its symmetry."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from bridge.algebra.bases.tangent import Summand, TangentData
from bridge.algebra.symmetry.group import FUNCTION, Symmetry
from bridge.algebra.vector import Vector
from bridge.errors import UnsupportedError
from bridge.germs.reduction import Reduction
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.symmetric import SymmetricOrbit, SymmetricProblem


class InvariantFunction(SymmetricProblem):
    def __init__(self, plain: Orbit, symmetry: Symmetry, letter: str) -> None:
        super().__init__(plain, symmetry)
        self._letter = letter

    def tangent(self, jet: Vector, level: int) -> TangentData:
        ring, (f,) = jet.ring, jet
        module = self.derivatives(jet, self.fields(ring, level))
        if self._letter == "K":
            module += [unit * f for unit in self.covariants(ring, FUNCTION, level - 1)]
        target = [Summand.over([Vector([f**level])], [f], 1)] if self._letter == "A" else []
        return self.space_of(jet, module, *target)


class SymmetricReduction(Reduction):
    """Its orbits are those under the symmetry."""

    def __init__(self, components: Sequence[Any], symmetry: Symmetry) -> None:
        if symmetry.equivariant:
            raise UnsupportedError(
                "this map is equivariant; its own equivalence is that of BifurcationProblem"
            )
        super().__init__(components)
        self._plain, self._symmetry = Reduction(components), symmetry

    def orbit(self, letter: str) -> Orbit:
        if letter not in self._orbits:
            problem = InvariantFunction(self._plain.orbit(letter), self._symmetry, letter)
            self._orbits[letter] = SymmetricOrbit(problem)
        return self._orbits[letter]


def reduction(components: Sequence[Any], symmetry: Symmetry | None) -> Reduction:
    return SymmetricReduction(components, symmetry) if symmetry else Reduction(components)
