"""The reduced tangent space of (H, H2) (section 7.3.2 of Broer, Hoveijn, Lunter and Vegter).

Every change of H2 that vanishes at the origin is made by an equivariant field. So the tangent space of rank 2
has the same quotient as one of rank 1, T = ⟨h0·∂H/∂ψ, h1, h2⟩ + {1, f1, f2}K[[H, H2]], and Proposition 7.5
solves its stability equation by that of T. Below, W_d holds the series of weighted degree d or more.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from math import comb, inf
from operator import mul
from typing import NamedTuple

from bridge.algebra.bases.series_division import SeriesDivision, SeriesVector
from bridge.algebra.bases.tangent import TangentData
from bridge.algebra.linear.minors import transformed
from bridge.algebra.monomials import monomials_between
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.series import Series
from bridge.algebra.validity import assume, recording
from bridge.algebra.vector import Position, Vector
from bridge.errors import InputError, Undecided
from bridge.families.solver.margins import graded_loss
from bridge.families.solver.stability import AlgebraElement, Generator, Solution, StabilityEquation
from bridge.families.task import Task
from bridge.families.transversality import NormalSpace
from bridge.hamiltonian.resonance import Resonance
from bridge.runtime.work import Meter
from bridge.spaces.tangent.basis import TangentBasis
from bridge.spaces.tangent.engines import NATIVE
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.problem import GivenSpace
from bridge.spaces.tangent.search import Disproof, Infinite, Search, Terminating
from bridge.spaces.tangent.space import TangentSpace

_WORK_AT_A_POINT = 3e6


class Extent(NamedTuple):
    """The codimension of T, and the least positive d with W_d ⊂ T. Both are infinite, or neither."""

    codimension: int | float
    corner: int | float


class ReducedSpace:
    """T, with the fields behind its generators, all on v1, …, v4.

    The fields w0, w1 and w2 keep H2, while α1 and α2 change it by the two ``algebra`` generators. If ``graded``,
    those are H − c·H2 and H2, which show the true weight of each product.
    """

    def __init__(self, resonance: tuple[int, int], energy: Polynomial, graded: bool = False) -> None:
        self.formulas = formulas = Resonance(resonance, energy.ring.gens)
        self.ring, self.weights, momentum = energy.ring, formulas.weights, formulas.momentum
        key = momentum.leading_exponents
        self.multiple = self.ring.scalar(energy.coefficient(key) / momentum.coefficient(key))
        self.algebra = [energy - self.multiple * momentum if graded else energy, momentum]
        self.derivatives = formulas.derivatives(energy)
        self.w = formulas.momentum_preserving()
        self.alpha = [formulas.field_with_momentum_change(own) for own in self.algebra]
        self.ideal = transformed(self.w, self.derivatives)
        self.generators = [self.ring.one, *(-own for own in transformed(self.alpha, self.derivatives))]

    @property
    def data(self) -> TangentData:
        module, generators = ([Vector([entry]) for entry in part] for part in (self.ideal, self.generators))
        return TangentData.of(self.ring, 1, module, generators, self.algebra)

    def has_degenerate_mode(self) -> bool:
        """Whether T lies in K[[H2]] + ⟨ρ_k², ψ⟩ for some k. Then it misses every ρ_k·H2^j.

        This is the usual cause of infinite codimension: nothing detunes the normal mode ρ_k = 0 as H2 grows.
        """
        ring, momentum = self.ring, self.algebra[1]

        def powers(k: int, polynomials: Iterable[Polynomial]) -> set[int]:
            # After this change H2 is a multiple of the other ρ.
            other = ring.gens[1 - k] - ring.gens[k] * momentum.derivative(k) / momentum.derivative(1 - k)
            change = {ring.variables[1 - k]: other, ring.variables[2]: 0}
            return {key[k] for entry in polynomials for key in entry.substitute(change).to_dict()}

        return any(
            not powers(k, self.ideal) & {0, 1} and 1 not in powers(k, self.generators + self.algebra)
            for k in (0, 1)
        )

    def _monomials(self, low: int, high: int) -> list[Polynomial]:
        return list(map(self.ring.monomial, monomials_between(self.weights, low, high)))

    def _cut(self, bound: int, *parts: Sequence[Polynomial]) -> TangentSpace:
        """The space of these parts, plus W_bound."""
        ideal, *rest = ([entry.jet(bound - 1, self.weights) for entry in part] for part in parts)
        return TangentSpace(self.ring, ideal + self._monomials(bound, bound + max(self.weights) - 1), *rest)

    def _basis_below(self, bound: int, *parts: Sequence[Polynomial]) -> TangentBasis:
        with recording(self.ring, watch="nothing", hand_on=False):
            return self._cut(bound, *parts).standard_basis(bound // min(self.weights) + 1)

    def _complement_below(self, bound: int, *parts: Sequence[Polynomial]) -> list[Position]:
        """That of this space, without the dear conditions of its basis."""
        with recording(self.ring, watch="nothing", hand_on=False):
            return NATIVE.complement(self._cut(bound, *parts)._data.below(bound // min(self.weights) + 1))

    def _extent_of(self, complement: Sequence[Position]) -> Extent:
        top = max((sum(map(mul, self.weights, key)) for _, key in complement), default=0)
        return Extent(len(complement), top + 1)

    def _searched(self, data: TangentData) -> Extent:
        """The search goes by total degree; below the degree that it proves, the ring's ordering goes by weight."""
        try:
            degree = Orbit(GivenSpace(data)).degree(0, Search(NATIVE))
        except Infinite:
            return Extent(inf, inf)
        return self._extent_of(NATIVE.complement(data.below(max(1, degree))))

    def extent(self) -> Extent:
        """For generic constants. The codimension is at most that at any values, and at least that of any T + W_d."""
        if self.has_degenerate_mode():
            return Extent(inf, inf)
        parts = (self.ideal, self.generators, self.algebra)
        if self.ring.constants:
            numbers = self.ring.derive(domain=self.ring.domain.with_constants(()))
            values = {name: 7 + 4**i for i, name in enumerate(self.ring.constants, 1)}
            with suppress(InputError, Undecided), Meter(_WORK_AT_A_POINT):
                special = ([entry.substitute(values, numbers) for entry in part] for part in parts)
                codimension, corner = self._searched(TangentSpace(numbers, *special)._data)
                if corner < inf and len(found := self._complement_below(int(corner), *parts)) == codimension:
                    return self._extent_of(found)
        return self._searched(self.data)

    def normal_space(self, corner: int) -> NormalSpace:
        """θ/T, from the shortest weighted jets that decide it. With constants, each degree costs many times the last.

        Let W_d ⊂ T for generic constants, d the ``corner``. By Nakayama's lemma that stays true wherever W_b lies in
        M + ⟨algebra⟩W_d and T + W_b keeps its complement. The first is read off the lowest parts, if they can.
        """
        weights, heaviest = self.weights, max(self.weights)
        monomials, basis_below = self._monomials, self._basis_below

        def lowest_multiples(factors: Sequence[Polynomial], least: int, bound: int) -> list[Polynomial]:
            orders = [(factor, factor.order(weights)) for factor in factors if factor]
            return [
                factor.jet(order, weights) * monomial
                for factor, order in orders
                for monomial in monomials(max(least, bound - order), bound + heaviest - 1 - order)
            ]

        parts = (self.ideal, self.generators, self.algebra)
        for bound in range(corner + 1, corner + 2 * heaviest + 1):
            multiples = lowest_multiples(self.ideal, 0, bound) + lowest_multiples(self.algebra, corner, bound)
            if len(self._complement_below(bound + heaviest, multiples)) == len(monomials(0, bound - 1)):
                assume(basis_below(bound + heaviest, multiples).conditions)
                return NormalSpace(basis_below(bound, *parts), weights)
        return NormalSpace.of(self.data, weights)

    def loss(self, top: int) -> float:
        """The λ of ``graded_loss``. A change of H2 by weight m counts as one of H − c·H2 by m − 2 + its order."""
        energy, psi = self.algebra[0] - self.multiple * self.algebra[1], self.weights[2]
        order = energy.order(self.weights)
        data = ReducedSpace((self.formulas.p, self.formulas.q), energy).data
        return graded_loss(data, self.weights, top, shifts=(psi, 2, psi - 2, -order, order - 2, 0))


class ReducedProblem(GivenSpace):
    def __init__(self, space: ReducedSpace) -> None:
        super().__init__(space.data)
        self._space = space

    def disproofs(self) -> Sequence[Disproof]:
        return [Terminating(self._space.has_degenerate_mode)]


class ReducedEquation:
    """Proposition 7.5: equation 7.10 by way of 7.11. With w0 in place of the relation h0, it holds exactly."""

    def __init__(self, resonance: tuple[int, int], task: Task, degree: int) -> None:
        self._space = space = ReducedSpace(resonance, task.germ(degree)[0], graded=True)
        self._weights, data = task.weights, space.data
        generators = Generator.all_of(data, task.weights, degree)
        self._powers, orders = generators[0].powers[0], generators[0].orders
        self._equation = StabilityEquation(
            SeriesDivision(data.module, task.weights, degree),
            generators,
            [Vector(t[:1]) for t in task.directions],
            degree,
            lambda position, powers: [0, *orders][position] + sum(map(mul, orders, powers)),
        )

    def __call__(self, g: SeriesVector, degree: int) -> Solution:
        def series(polynomial: Polynomial) -> Series:
            return Series.of(polynomial, degree, self._weights)

        space = self._space
        a0 = g[1].parts.get(0, space.formulas.ring.zero)
        field = list(map(series, space.formulas.field_with_momentum_change(g[1].polynomial() - a0)))
        reduced = g[0]
        for coefficient, derivative in zip(field, space.derivatives, strict=True):
            reduced -= coefficient * series(derivative)
        a, gamma, mu = self._equation.solve([reduced], degree)

        factors = a + [self._powers.combination(function, degree).scaled(-1) for function in gamma[1:]]
        for factor, own in zip(factors, space.w + space.alpha, strict=True):
            field = [entry + factor * series(term) for entry, term in zip(field, own, strict=True)]
        second = [((0, 0), a0)]
        second += [((i + 1, j), coefficient) for (i, j), coefficient in gamma[1].items()]
        second += [((i, j + 1), coefficient) for (i, j), coefficient in gamma[2].items()]
        return Solution(field, [self._in_components(gamma[0].items()), self._in_components(second)], mu)

    def _in_components(self, terms: Iterable[tuple[Exponents, Polynomial]]) -> AlgebraElement:
        """A polynomial in H − c·H2 and H2, as one in H and H2."""
        function: AlgebraElement = {}
        for (i, j), coefficient in terms:
            for k in range(i + 1):
                term = coefficient * comb(i, k) * (-self._space.multiple) ** k
                function[i - k, j + k] = function.get((i - k, j + k), 0) + term
        return function
