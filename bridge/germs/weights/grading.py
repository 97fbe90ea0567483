"""The weights of θ and of the generators of TAe, and what their matrices cost.

Under weights w and degrees d, x^a·e_j has the weight w·a − d_j, x^a·∂f/∂x_i has w·a − w_i, and f^b·e_j has d·b − d_j.
"""

from collections.abc import Sequence

from bridge.algebra.linear.minors import jacobian_matrix, maximal_minors
from bridge.algebra.monomials import monomials_between
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.vector import Position
from bridge.runtime import require_memory
from bridge.runtime.work import spend

# One digit of a Python integer, and twice a prime plus one, so that every square has roots of all small orders.
PRIME = 1073740439
_BYTES_PER_ENTRY = 72


class Grading:
    def __init__(self, weights: Sequence[int], degrees: Sequence[int]) -> None:
        self.weights, self.degrees = weights, degrees
        self.lowest = -max(degrees)
        self.run = max(*weights, *degrees)
        """So many successive weights from 0 on, if they lie in the tangent space, bring all higher ones with them.

        They lie in ⟨∂f/∂x⟩ + ⟨f⟩θ, a module, so all higher ones do; and there the cofactors of f are lower.
        """
        self._in_source, self._in_target = _Counts(weights), _Counts(degrees)

    def monomials(self, weight: int) -> list[Position]:
        return positions(self.weights, self.degrees, weight)

    def size(self, weight: int) -> int:
        return sum(self._in_source[weight + d] for d in self.degrees)

    def source_fields(self, weight: int) -> int:
        return sum(self._in_source[weight + w] for w in self.weights)

    def target_fields(self, weight: int) -> int:
        return sum(self._in_target[weight + d] for d in self.degrees)

    def euler_fields(self, weight: int) -> int:
        """The multiples of Euler's field by functions on the target. Each is a relation among the generators."""
        return self._in_target[weight]

    def highest_degree(self, weight: int) -> int:
        """No monomial of this weight or less has a higher total degree."""
        return (weight - self.lowest) // min(self.weights)


class _Counts:
    """The number of monomials of each weight."""

    def __init__(self, weights: Sequence[int]) -> None:
        self._weights, self._counts = weights, [1]

    def __getitem__(self, weight: int) -> int:
        if weight >= len(self._counts):
            spend(weight * len(self._weights) / 4)
            require_memory(100 * weight, f"the weights up to {weight}")
            counts = [1] + [0] * 2 * weight
            for step in self._weights:
                for i in range(step, len(counts)):
                    counts[i] += counts[i - step]
            self._counts = counts
        return self._counts[weight] if weight >= 0 else 0


def positions(weights: Sequence[int], shifts: Sequence[int], weight: int) -> list[Position]:
    return [
        (j, key)
        for j, shift in enumerate(shifts)
        for key in monomials_between(weights, weight + shift, weight + shift)
    ]


def normal(components: Sequence[Polynomial]) -> list[Polynomial]:
    """The signed maximal minors of df, for p = n + 1. As a row they kill each ∂f/∂x_i."""
    return [-m if j % 2 else m for j, m in enumerate(reversed(maximal_minors(jacobian_matrix(components))))]


def elimination_work(height: int, width: int) -> float:
    return 20 + height * width * (0.2 + min(height, width) / 5000)


def afford(height: int, width: int) -> None:
    """Count the work of a matrix, before it is filled."""
    spend(elimination_work(height, width))
    require_room(height, width)


def require_room(height: int, width: int) -> None:
    require_memory(_BYTES_PER_ENTRY * height * width, "a matrix of weighted jets")
