"""The image of one branch or several: its presentation, its equation and its Fitting ideals."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import AbstractContextManager, suppress
from functools import cached_property, partial
from typing import NamedTuple

from bridge.algebra.bases.tangent import TangentData
from bridge.algebra.factoring import primitive
from bridge.algebra.linear.minors import jacobian_matrix
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.series import compose
from bridge.algebra.validity import Record, assume_defined, recording
from bridge.algebra.vector import Vector
from bridge.errors import InputError, Undecided, UnsupportedError
from bridge.germs.coordinates.target import HIGHEST_ORDER, uncovering_change
from bridge.germs.images.pushforward import Component, Pushforward, without_units
from bridge.germs.images.results import ImageEquation, PresentationMatrix
from bridge.germs.images.square import Square
from bridge.germs.jet_search import hilbert_function, jet_colength, search_jets
from bridge.notation.reading import read_names
from bridge.runtime.work import Meter
from bridge.spaces.arguments import optional_degree
from bridge.spaces.ideals.ideal import Ideal
from bridge.spaces.tangent.engines import NATIVE

_WORK_FOR_A_SUFFICIENT_JET = 5e5
# Beyond this many terms in the matrix, the reduced basis from jets is the handier set of generators.
_MOST_TERMS_FOR_MINORS = 300


class _Composed(NamedTuple):
    """A target coordinate along the germ."""

    outer: Polynomial
    inner: Sequence[Component]

    @property
    def ring(self) -> PolynomialRing:
        return self.inner[0].ring

    def jet(self, degree: int) -> Polynomial:
        return compose(self.outer, [f.jet(degree) for f in self.inner], degree)


class LocalImage:
    """Each branch is a list of components. ``variables`` name the target's coordinates. An instance serves one job."""

    def __init__(
        self, branches: Sequence[Sequence[Component]], variables: object = None, timeout: float | None = None
    ) -> None:
        source, p = branches[0][0].ring, len(branches[0])
        names = source.fresh_names("Y", p) if variables is None else read_names(variables, "variable")
        if len(names) != p:
            raise InputError(f"the target has {p} coordinates, so it needs {p} variables, not {len(names)}")
        self.ring = source.derive(names, "ds")
        self._timeout = timeout
        self._inputs = [f for own in branches for f in own if isinstance(f, Polynomial)]
        self.branches = [Pushforward(branch, self.ring, timeout) for branch in branches]

    def _recording(self) -> AbstractContextManager[Record]:
        # All steps are eliminations, which run alike wherever their pivots do not vanish.
        return recording(self.ring, self._inputs, watch="divisions")

    @cached_property
    def _change(self) -> list[Polynomial]:
        return uncovering_change([f.jet(HIGHEST_ORDER) for f in self.branches[0].components], self.ring)

    @cached_property
    def uncovered(self) -> LocalImage:
        """The same in target coordinates that raise the orders, where jets have fewer terms and shorter numbers."""
        if set(self._change) == set(self.ring.gens):
            return self
        branches = [[_Composed(y, branch.components) for y in self._change] for branch in self.branches]
        return LocalImage(branches, self.ring.variables, self._timeout)

    def jet(self, degree: int) -> Square:
        return Square.of_sum([branch.jet(degree) for branch in self.branches])

    def exact(self) -> Square | None:
        blocks = [branch.exact for branch in self.branches]
        return None if None in blocks else Square.of_sum([block for block in blocks if block])

    def minors(self, index: int, degree: int) -> list[Polynomial]:
        """Generators of a Fitting ideal, right up to the degree."""
        gained = int(self.jet(0).precision(index))
        return [f.jet(degree) for f in self.jet(max(degree - gained, 1)).minors(index)] or [self.ring.zero]

    def colength(self, index: int, bound: int) -> int | None:
        """That of a Fitting ideal, if the terms below the bound show it."""
        return jet_colength(self.uncovered.minors(index, bound - 1), bound)

    def _default_degree(self) -> int:
        """Twice the order of the image and two more; for a reduced plane curve, a jet that determines it."""
        least = 2 * sum(branch.rank for branch in self.branches) + 2

        def attempt(degree: int) -> list[int] | None:
            return hilbert_function(jacobian_matrix(self.minors(0, degree))[0], degree)

        if len(self.ring.variables) == 2:
            guessing = recording(self.ring, watch="nothing", hand_on=False)
            with guessing, Meter(_WORK_FOR_A_SUFFICIENT_JET), suppress(Undecided):
                if isinstance(sizes := search_jets(attempt, least, (), None), list):
                    return max(least, len(sizes) + 1)
        return least

    def presentation_matrix(self, degree: int | None = None) -> PresentationMatrix:
        degree = optional_degree(degree, "degree")
        with self._recording() as record:
            if degree is not None or (square := self.exact()) is None:
                square = self.jet(degree := self._default_degree() if degree is None else degree)
            rows = [Vector(row if degree is None else (f.jet(degree) for f in row)) for row in square.rows]
            assume_defined(rows)
        validity = record.validity(None if degree is None else degree + 1)
        return PresentationMatrix(rows, square.generators, self.ring, validity)

    def equation(self, degree: int | None = None) -> ImageEquation:
        degree = optional_degree(degree, "degree")
        with self._recording() as record:
            if degree is None and (square := self.exact()) is not None:
                g = without_units(square.determinant())
            else:
                (g,) = self.minors(0, degree := self._default_degree() if degree is None else degree)
            g = _scaled(g)
            assume_defined(g)
        return ImageEquation(g, record.validity(None if degree is None else degree + 1))

    def fitting_ideal(self, index: int, degree: int | None = None) -> Ideal:
        if (checked := optional_degree(index, "index of a Fitting ideal")) is None:
            raise InputError("a Fitting ideal needs its index: 0, 1, 2, …")
        degree = optional_degree(degree, "degree")
        with self._recording() as record:
            if degree is None:
                generators = self._whole_fitting_ideal(checked)
            else:
                generators = self._with_corner(self.minors(checked, degree), degree + 1)
            assume_defined(generators)
        ideal = Ideal(self.ring, generators)
        ideal._conditions = record.conditions
        return ideal

    def _whole_fitting_ideal(self, index: int) -> list[Polynomial]:
        if len(self.jet(0).rows) <= index:
            return [self.ring.one]
        square = self.exact()
        is_short = square and sum(f.term_count for row in square.rows for f in row) <= _MOST_TERMS_FOR_MINORS
        # Where it is not empty, the set of points with index + 1 preimages has codimension index + 1 at most.
        if not is_short and index + 1 >= len(self.ring.variables):
            attempt = partial(self._finite_fitting_ideal, index)
            with suppress(*([Undecided] if square else [])):
                if isinstance(found := search_jets(attempt, 3, (), self._timeout), list):
                    return found
        if square is None:
            raise UnsupportedError(
                f"no polynomials were found that generate Fitting ideal {index} exactly, and no jet determines it; "
                "pass degree=d for its sum with m^(d+1)"
            )
        return list(dict.fromkeys(map(_scaled, square.minors(index) if index else [square.determinant()])))

    def _finite_fitting_ideal(self, index: int, bound: int) -> list[Polynomial] | None:
        """Where an ideal contains m^d, the d-jets of its generators generate it."""
        minors = self.uncovered.minors(index, bound - 1)
        if (sizes := hilbert_function(minors, bound)) is None:
            return None
        basis, depth = self._with_corner(minors, len(sizes)), len(sizes)
        return basis if self.uncovered is self else [compose(g, self._change, depth) for g in basis]

    def _with_corner(self, generators: Sequence[Polynomial], bound: int) -> list[Polynomial]:
        """The reduced basis of their ideal plus m^bound."""
        if not bound:
            return [self.ring.one]
        ideal = TangentData.of_module(generators)
        return [vector[0] for vector in NATIVE.pair(ideal.below(bound))[0].module]


def _scaled(f: Polynomial) -> Polynomial:
    """The simplest multiple. A coefficient with constants is not divided by, as that would be a condition."""
    if not f or f.ring.constants:
        return f.numerator
    return f.monic() if f.ring.domain.characteristic else primitive(f)
