"""The standard basis of a tangent space, and division by it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from bridge.algebra.bases.tangent import ReducedPair, TangentData
from bridge.algebra.displayable import Displayable, Rows
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.validity import Validity, assume, assume_defined, recording
from bridge.algebra.vector import Element, Vector, as_given
from bridge.native.tangent.sparse import SparseBasis
from bridge.runtime import time_limit
from bridge.spaces.arguments import whole_number

if TYPE_CHECKING:
    from bridge.native.subalgebras.left_right import ThreeStageBasis


@dataclass(frozen=True, repr=False)
class TangentDivision(Displayable):
    """g = Σ module_cofactors[i]·module[i] + Σ generator_cofactors[j](algebra)·generators[j] + remainder.

    The identity holds below the degree ``validity.bound``, on the generators that the space was given.
    """

    remainder: Element
    module_cofactors: tuple[Polynomial, ...]
    generator_cofactors: tuple[Polynomial, ...]
    validity: Validity


@dataclass(frozen=True, repr=False)
class TangentBasis(Displayable):
    """The reduced v-standard basis (G, L) of T + m^bound·θ; iterating gives G, then L.

    Where ``validity`` says proved, m^bound·θ lies in T, so all of it is a statement about T itself.
    """

    _data: TangentData = field(compare=False)
    _scalar: bool
    _pair: ReducedPair
    bound: int
    validity: Validity = field(compare=False)
    left_right: ThreeStageBasis | None = field(default=None, compare=False)
    """The generators h, g, f and the map Θ that ``method="three-stage"`` finds."""

    @property
    def ring(self) -> PolynomialRing:
        return self._data.ring

    @property
    def rank(self) -> int:
        return self._data.rank

    @property
    def module(self) -> tuple[Element, ...]:
        """G: the reduced standard basis of M + m^bound·θ."""
        return tuple(as_given(vector, self._scalar) for vector in self._pair.module)

    @property
    def vectors(self) -> tuple[Element, ...]:
        """L: the reduced echelon form of N modulo G."""
        return tuple(as_given(vector, self._scalar) for vector in self._pair.vectors)

    @property
    def leading_terms(self) -> tuple[Element, ...]:
        return tuple(element.leading_monomial for element in self)

    @property
    def complement(self) -> tuple[Element, ...]:
        """The monomials that lead no element, the largest first. They are a basis of the quotient."""
        monomials = (Vector.monomial(self.ring, position, self.rank) for position in self._pair.complement)
        return tuple(as_given(monomial, self._scalar) for monomial in monomials)

    @property
    def codimension(self) -> int:
        """The dimension of θ/(T + m^bound·θ)."""
        return len(self._pair.complement)

    @property
    def conditions(self) -> tuple[Polynomial, ...]:
        """Irreducible polynomials in the constants. Wherever none vanishes, the complement is this one."""
        return self.validity.conditions

    @cached_property
    def algebra_ring(self) -> PolynomialRing:
        """The ring of the cofactors on N. Its variables stand for the generators of the algebra."""
        return self.ring.derive(self.ring.fresh_names("g", max(1, len(self._data.algebra))))

    def __iter__(self) -> Iterator[Element]:
        return iter(self.module + self.vectors)

    def __len__(self) -> int:
        return len(self._pair.module) + len(self._pair.vectors)

    def __contains__(self, element: object) -> bool:
        """Whether the element lies in T + m^bound·θ."""
        with time_limit():
            return not self._own_span.remainder(self.ring.vector(element, self.rank))

    def reduce(
        self, element: object, *, bound: int | None = None, timeout: float | None = None
    ) -> TangentDivision:
        """Divide, with cofactors on the original generators. ``bound`` asks for them below another degree."""
        vector = self.ring.vector(element, self.rank)
        bound = self.bound if bound is None else whole_number(bound, "bound")
        with time_limit(timeout), recording(self.ring, vector, watch="nothing") as record:
            rest, on_module, on_generators = self._divide(vector, bound)
            assume(self.conditions)
            # The cofactors may have poles at values that leave the staircase as it is.
            assume_defined(rest, on_module, on_generators)
        return TangentDivision(as_given(rest, self._scalar), on_module, on_generators, record.validity(bound))

    def _divide(
        self, vector: Vector, bound: int
    ) -> tuple[Vector, tuple[Polynomial, ...], tuple[Polynomial, ...]]:
        if self.left_right is not None and bound == self.bound:
            found = self.left_right.reduce(vector)
            return found.remainder, found.module_cofactors, found.generator_cofactors
        if bound not in self._solvers:
            self._solvers[bound] = SparseBasis(self._data.below(bound))
        rest, on_module, on_generators = self._solvers[bound].divide(vector)
        cofactors: list[Polynomial] = []
        before, size = 0, len(self.algebra_ring.variables)
        for summand in self._data.summands:
            # Each algebra has its own stretch of the variables.
            zeros = (0,) * before, (0,) * (size - before - len(summand.algebra))
            for terms in on_generators[len(cofactors) : len(cofactors) + len(summand.generators)]:
                padded = {zeros[0] + key + zeros[1]: value for key, value in terms.items()}
                cofactors.append(self.algebra_ring.from_terms(padded))
            before += len(summand.algebra)
        return rest, tuple(map(self.ring.from_terms, on_module)), tuple(cofactors)

    @cached_property
    def _own_span(self) -> SparseBasis:
        pair = self._pair
        return SparseBasis(TangentData.of(self.ring, self.rank, pair.module, pair.vectors).below(self.bound))

    @cached_property
    def _solvers(self) -> dict[int, SparseBasis]:
        return {}

    def _rows(self) -> Rows:
        return self._named("module", "vectors", "complement", "codimension", "bound", "validity")
