"""Algorithm 7.8 of chapter 7: a standard basis of the left-right tangent space ⟨h⟩ + {f}K[[g]].

All three stages are ``BasisCompletion.run``. While a syzygy S has a nonzero normal form, that becomes a new generator,
and Θ of it is Θ(S − NF_α(Ψ(S))). The work is done modulo m^bound; where the ordering does not compare total
degrees first, the monomials of degree ``bound`` count among the h_i, and have syzygies with the rest.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from bridge.algebra.displayable import Displayable, Grid, Rows, numbered
from bridge.algebra.monomials import monomials_below
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.validity import Validity, assume_nonzero, recording
from bridge.algebra.vector import Position, Vector, as_given
from bridge.errors import InputError, UnsupportedError
from bridge.native.subalgebras.completion import BasisCompletion
from bridge.native.subalgebras.encoding import Workspace
from bridge.native.subalgebras.formulas import Formula, History, alone
from bridge.native.subalgebras.span import AlgebraSpan
from bridge.native.subalgebras.theta import InGenerators, Theta, with_scalars
from bridge.runtime import time_limit


def three_stage_basis(
    ring: PolynomialRing,
    module: Sequence[Vector],
    generators: Sequence[Vector],
    algebra: Sequence[Polynomial],
    rank: int,
    bound: int,
) -> ThreeStageBasis:
    """The basis of ⟨module⟩ + {generators}K[[algebra]] in K[[x]]^rank, below the total degree ``bound``."""
    if not (ring.ordering.is_local and ring.domain.is_field):
        raise UnsupportedError(f"the three-stage method needs a field and a local ordering, not {ring}")
    if bound < 0:
        raise InputError(f"the bound must not be negative, and is {bound}")
    history = History(Workspace(ring, rank, (1,) * len(ring.variables), bound))
    constant_terms = tuple(ring.scalar(element.constant_term) for element in algebra)
    inputs = Inputs(
        h=tuple(map(history.enter, module)),
        g=tuple(history.enter(own - constant) for own, constant in zip(algebra, constant_terms, strict=True)),
        f=tuple(map(history.enter, generators)),
        constant_terms=constant_terms,
    )

    # a) A standard basis of ⟨h⟩, a module over the algebra of the variables. The syzygies are the s_ij.
    variables = AlgebraSpan(history, map(history.enter, ring.gens if bound > 1 else ()))
    h = _expand(AlgebraSpan(history, over=variables), inputs.h)

    # b) A standard subalgebra basis of K[[g]]. The syzygies are the b_i of Algorithm 6.24.
    g = _expand(AlgebraSpan(history), inputs.g)

    # c) A standard basis of the whole. Division tries ⟨h⟩ first. The syzygies are those of the second kind
    # (Proposition 6.26) and of the third kind, v_i − w_i (Algorithms 6.34 and 6.36).
    f = _expand(AlgebraSpan(history, over=g, beside=h), inputs.f)

    with recording(ring, module, generators, algebra, hand_on=False) as record:
        assume_nonzero(*history.pivots)
    return ThreeStageBasis(record.validity(bound), f, inputs)


def _expand(span: AlgebraSpan, inputs: Sequence[int]) -> AlgebraSpan:
    """One While loop of Algorithm 7.8. The inputs pass through it too, which drops the superfluous ones."""
    return BasisCompletion(span, inputs).run().reduced()


class Inputs(NamedTuple):
    h: tuple[int, ...]
    g: tuple[int, ...]
    f: tuple[int, ...]
    constant_terms: tuple[Polynomial, ...]


@dataclass(frozen=True, repr=False)
class LeftRightDivision(Displayable):
    """Σ module_cofactors[i]·h_i + Σ generator_cofactors[j](g)·f_j + remainder, in the original generators."""

    remainder: Vector
    module_cofactors: tuple[Polynomial, ...]
    generator_cofactors: tuple[Polynomial, ...]


@dataclass(frozen=True, repr=False)
class ThetaMap(Displayable):
    """Each element of a ``ThreeStageBasis`` in the original generators.

    ``module[i]`` lists the cofactors of h_i, ``algebra[i]`` is g_i as a polynomial in the original g, and
    ``generators[i]`` represents f_i, with remainder zero.
    """

    module: tuple[tuple[Polynomial, ...], ...]
    algebra: tuple[Polynomial, ...]
    generators: tuple[LeftRightDivision, ...]

    def _shown_rows(self) -> Rows:
        """H, G and F are the basis, as in its staircase; h, g and f are the original generators."""
        on_module = numbered("H", self.module)
        on_both = numbered("F", (own.module_cofactors + own.generator_cofactors for own in self.generators))
        h = list(numbered("h", [*self.module, *(own.module_cofactors for own in self.generators), ()][0]))
        f = list(numbered("f", self.generators[0].generator_cofactors if self.generators else ()))
        return [
            ("module", Grid(["Θ", *h], on_module) if on_module else ()),
            ("algebra", numbered("G", self.algebra)),
            ("generators", Grid(["Θ", *h, *f], on_both) if on_both else ()),
        ]


@dataclass(frozen=True, repr=False, eq=False)
class ThreeStageBasis(Displayable):
    """The triple ({h_i}, {f_i}, {g_i}) as ``module``, ``generators`` and ``algebra``.

    The conditions in ``validity`` are all that was divided by, including what only Θ or the g_i need.
    """

    validity: Validity
    _f: AlgebraSpan = field(repr=False)
    _inputs: Inputs = field(repr=False)

    @property
    def _h(self) -> AlgebraSpan:
        assert self._f.beside
        return self._f.beside

    @property
    def _g(self) -> AlgebraSpan:
        assert self._f.over
        return self._f.over

    @cached_property
    def module(self) -> tuple[Vector, ...]:
        return self._h.elements()

    @cached_property
    def algebra(self) -> tuple[Polynomial, ...]:
        return tuple(vector[0] for vector in self._g.elements())

    @cached_property
    def generators(self) -> tuple[Vector, ...]:
        return self._f.elements()

    @cached_property
    def leading_positions(self) -> frozenset[Position]:
        """All (component, exponents) below the bound that lead an element of the space."""
        workspace = self._f.workspace
        return frozenset(
            (component, exponents)
            for exponents in monomials_below(workspace.weights, workspace.bound or 0)
            for component in range(workspace.rank)
            if self._f.reducer((*exponents, component + 1))
        )

    @cached_property
    def theta(self) -> ThetaMap:
        zero = self._f.workspace.vector(self._f.workspace.zero)
        with time_limit():
            return ThetaMap(
                tuple(self._on_module.cofactors({alone(number): 1}) for number in self._h.members),
                tuple(self._in_generators.polynomial({alone(number): 1}) for number in self._g.members),
                tuple(self._represent(zero, {alone(number): 1}) for number in self._f.members),
            )

    def reduce(self, vector: object, *, timeout: float | None = None) -> LeftRightDivision:
        """The reduced normal form, and Θ of its standard representation."""
        workspace = self._f.workspace
        with time_limit(timeout):
            remainder, alpha = self._f.normal_form(
                workspace.encode(workspace.ring.vector(vector, workspace.rank))
            )
            return self._represent(workspace.vector(remainder), alpha)

    def _represent(self, remainder: Vector, alpha: Formula) -> LeftRightDivision:
        return LeftRightDivision(
            remainder, self._on_module.cofactors(alpha), self._in_generators.cofactors(alpha)
        )

    @cached_property
    def _on_module(self) -> Theta:
        assert self._h.over
        return with_scalars(self._f.history, self._inputs.h, self._h.over.members + self._g.members)

    @cached_property
    def _in_generators(self) -> InGenerators:
        inputs = self._inputs
        return InGenerators(self._f.history, inputs.g, inputs.f, inputs.constant_terms)

    def _rows(self) -> Rows:
        return self._named("module", "algebra", "generators", "validity")

    def _shown_rows(self) -> Rows:
        module, generators = (
            [as_given(vector, len(vector) == 1) for vector in part] for part in (self.module, self.generators)
        )
        return [
            ("module", numbered("H", module)),
            ("algebra", numbered("G", self.algebra)),
            ("generators", numbered("F", generators)),
            ("validity", self.validity),
        ]
