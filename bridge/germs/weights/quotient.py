"""θ/TAe of a germ with weights: its dimension, a basis, and the degree from which it vanishes.

The fields of positive weight have nilpotent 1-jets. So the germ is k-determined if they give all of m^(k+1)·θ (Bruce,
du Plessis and Wall); and it is not, if a monomial of a degree above k lies outside TAe.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from bridge.algebra.linear.matrices import inverse
from bridge.algebra.linear.minors import composed, transformed
from bridge.algebra.monomials import divides, over
from bridge.algebra.vector import Position, Vector
from bridge.errors import UnsupportedError
from bridge.germs.weights.finder import WeightedForm
from bridge.germs.weights.grading import Grading
from bridge.germs.weights.pieces import Pieces
from bridge.runtime import watched
from bridge.runtime.work import Meter

# Spent on showing that monomials of high degree lie in pieces that are not full.
_WORK_TO_SHARPEN = 5e6


@dataclass(frozen=True)
class WeightedQuotient:
    form: WeightedForm
    grading: Grading
    dimensions: dict[int, int]
    """Those that are not zero, by weight."""
    last: int
    """All monomials above this weight lie in the tangent space."""
    spanning: Callable[[int, Sequence[Position]], list[Position]]
    """Of the monomials of a weight, in the order given, the first that span it."""
    last_not_absorbed: Callable[[], int]
    """The fields of positive weight give all monomials above this weight."""

    @property
    def codimension(self) -> int:
        return sum(self.dimensions.values())

    @property
    def bound(self) -> int:
        """m^bound·θ lies in the tangent space."""
        return self.grading.highest_degree(self.last) + 1

    def _basis(self, weight: int, monomials: Sequence[Position]) -> list[Position]:
        found = self.spanning(weight, monomials)
        if len(found) != self.dimensions[weight]:
            raise UnsupportedError("the prime is unlucky")
        return found

    @cached_property
    def directions(self) -> tuple[Vector, ...]:
        """A basis: monomials in the coordinates that show the weights, written in the germ's own."""
        form, ring = self.form, self.form.components[0].ring

        def key(position: Position) -> tuple[int, ...]:
            return tuple(ring.ordering.vector_key(*position))

        leads = [f.leading_exponents for f in form.initial if f]
        outside: set[Position] = set()

        def may_be_outside(position: Position) -> bool:
            """A leading monomial of the space stays one when it is multiplied by that of a component."""
            j, own = position
            return all((j, over(own, lead)) in outside for lead in leads if divides(lead, own))

        for weight in sorted(self.dimensions):
            outside.update(
                self._basis(weight, sorted(filter(may_be_outside, self.grading.monomials(weight)), key=key))
            )
        found = sorted(outside, key=key, reverse=True)
        vectors = (Vector.monomial(ring, position, len(form.degrees)) for position in watched(found))
        if form.source is not None:
            source = inverse(form.source, ring.domain)
            vectors = (Vector(composed(vector, source)) for vector in vectors)
        if form.target is not None:
            target = inverse(form.target, ring.domain)
            vectors = (Vector(transformed(target, vector)) for vector in vectors)
        return tuple(vectors)

    @cached_property
    def determinacy(self) -> tuple[int, int]:
        """A monomial of the first degree lies outside the tangent space; the germ is determined by the second."""
        grading, lower = self.grading, 0
        weights = sorted(self.dimensions, reverse=True)
        for weight in weights:
            if grading.highest_degree(weight) > lower:
                outside = self._basis(weight, sorted(grading.monomials(weight), key=lambda p: -sum(p[1])))
                lower = max(lower, sum(outside[0][1]))
        upper = grading.highest_degree(max(0, self.last_not_absorbed()))
        if self.form.is_homogeneous and upper > (least := max(lower, grading.highest_degree(0))):
            pieces = Pieces(self.form.components, grading)
            with Meter(_WORK_TO_SHARPEN):
                for weight in weights:
                    upper = max(least, grading.highest_degree(weight))
                    higher = [p for p in grading.monomials(weight) if sum(p[1]) > least]
                    if higher and not pieces.contains(weight, self.dimensions[weight], higher):
                        break
                else:
                    upper = least
        return lower, upper
