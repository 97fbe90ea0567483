"""What a kind of problem must supply: its tangent spaces, from its jets.

The gap of a space M + N comes from its fibre. Let θ have generators of degree up to e over an algebra with
generators of degree up to a; for K[[x]]^r, e = 0 and a = 1. If W_l ⊂ M + ⟨g⟩θ, then each product of degree
d + max(e + 1, l + a − 1) has a factor in W_l whose cofactor has degree d or more. So that maximum is a gap.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from bridge.algebra.bases.tangent import TangentData, Truncation
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.vector import Vector
from bridge.errors import UnsupportedError
from bridge.notation.analytic.expansion import precision
from bridge.notation.analytic.formula import polynomials_in
from bridge.notation.analytic.function import Component, term
from bridge.spaces.tangent.search import Disproof, Frame, Search, prerequisite


class Problem(Protocol):
    """An object under a group. A subclass gives ``tangent``, and ``whole`` or ``jet``; see ``MapProblem``.

    A ``level`` is 0 for the extended tangent space, 1 for that of the group, which lies in mθ, and 2 for that of
    a subgroup whose 1-jets are unipotent. Each has finite codimension in the one before.
    """

    whole: Vector | None = None
    """The object as an element of θ, if it is polynomial."""
    precision: float = math.inf
    """The degree from which its jets are unknown."""

    @property
    def inputs(self) -> object:
        """Polynomials whose denominators in the constants are all that the object's jets have."""
        return self.whole

    def jet(self, degree: int) -> Vector:
        assert self.whole is not None
        return self.whole.jet(degree)

    def tangent(self, jet: Vector, level: int) -> TangentData:
        """The tangent space at a polynomial. That at a k-jet must be right below degree k."""

    def disproofs(self) -> Sequence[Disproof]:
        """Ways to prove the codimension infinite, where the fibre's is finite."""
        return ()

    def lower_jet_determines(self, degree: int) -> bool | None:
        """Whether this jet determines the object, given that the next does; ``None`` if there is no exact test."""
        return None

    def smaller(self) -> Problem:
        """A problem with the same codimensions and degrees, whose frames are smaller."""
        return self

    def space(self, level: int, bound: int = 1) -> TangentData:
        """The tangent space, right at least below the bound."""
        if self.whole is not None:
            return self.tangent(self.whole, level)
        return replace(self.tangent(self.jet(bound), level), precision=bound)

    def frame(self, level: int, search: Search) -> Frame:
        """Jets by total degree, with the gap that the fibre proves. Raises ``Infinite`` if the fibre is."""
        from bridge.spaces.tangent.disproofs import module_disproofs

        sample = self.space(level)
        if len(sample.others) > 1:
            raise UnsupportedError("no theorem bounds a sum over several algebras; pass bound=")
        theta = sample.ambient
        e = max((vector.degree() for vector in theta.generators), default=0) if theta else 0
        a = max((action.degree() for action in theta.algebra), default=1) if theta else 1
        gap = max(e + 1, a)

        def below(bound: int, jet: float, fibre: bool = False) -> Truncation:
            data = self.tangent(self.jet(int(min(bound, jet))), level)
            return (data.fibre() if fibre else data).below(bound).by_degree()

        if not sample.others:
            return Frame(below, gap, 2 + gap)
        # Modulo the fibre, N is spanned by its generators. A constant vector does not count in mθ.
        with prerequisite(len(sample.generators) + sample.rank * bool(level)):
            fibres = Frame(lambda bound, jet: below(bound, jet, fibre=True), gap, 1 + gap)
            proof = search.prove(fibres, module_disproofs(sample.fibre))
        gap = max(gap, proof.degree + a - 1)
        return Frame(below, gap, 2 + gap, proof.assume)


class MapProblem(Problem):
    """An object whose components are polynomials or analytic. A subclass gives only ``tangent``."""

    def __init__(self, components: Sequence[Component]) -> None:
        self.components = components
        polynomials = [f for f in components if isinstance(f, Polynomial)]
        if len(polynomials) == len(components):
            self.whole = Vector(polynomials)
        else:
            self.precision = min(precision(term(f)) for f in components)

    @property
    def inputs(self) -> object:
        return [polynomials_in(term(f)) for f in self.components]

    def jet(self, degree: int) -> Vector:
        return Vector(f.jet(degree) for f in self.components)


class GivenSpace(Problem):
    """A space that is given by its generators."""

    def __init__(self, data: TangentData) -> None:
        self._data, self.whole = data, Vector([data.ring.zero])

    def tangent(self, jet: Vector, level: int) -> TangentData:
        return self._data
