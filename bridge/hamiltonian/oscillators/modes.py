"""Normal modes: the exact symplectic change that makes an elliptic quadratic form Σ (a_k·p_k² + b_k·q_k²)/2.

Let S be its Hessian and A = J·S. The eigenspaces of −A², to the squared frequencies, are symplectically orthogonal.
In one of them take e with b = S(e, e) ≠ 0. Then e and f = −A·e/b are a symplectic pair that A keeps, S(e, f) = 0, and
a = S(f, f) = ω²/b; go on in their complement. No root is taken beyond the squared frequencies.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cmp_to_key
from itertools import chain, combinations
from operator import add
from typing import NamedTuple

from bridge.algebra.factoring import coefficient_list, proper_factors
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.fields.roots import algebraic, all_roots
from bridge.algebra.linear.matrices import Matrix, kernel
from bridge.algebra.linear.minors import hessian, transformed
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.errors import InputError, UnsupportedError
from bridge.hamiltonian.oscillators.positive import Signs, widened
from bridge.runtime import checkpoint

Column = Sequence[Coefficient]


class Mode(NamedTuple):
    """The directions of its position and its momentum, and its energy (inverse_mass·p² + stiffness·q²)/2."""

    position: Column
    momentum: Column
    inverse_mass: Coefficient
    stiffness: Coefficient

    def energy(self, ring: PolynomialRing) -> Polynomial:
        """In the old coordinates."""
        position, momentum = (
            _symplectic(ring.gens[: len(own)], list(map(ring.scalar, own)))
            for own in (self.momentum, self.position)
        )
        return ring(position**2 * self.stiffness + momentum**2 * self.inverse_mass) / 2


def normal_modes(
    quadratic: Polynomial, freedom: int, signs: Signs, falling: bool = False
) -> tuple[PolynomialRing, list[Mode]]:
    """A ring that holds the squared frequencies, and the modes.

    An uncoupled oscillator keeps its place. Coupled ones share their places by rising, or ``falling``, frequency.
    """
    ring, size = quadratic.ring, 2 * freedom
    full = [row[:size] for row in hessian(quadratic)[:size]]
    groups = _coupled(full)
    places = [[*group, *(k + freedom for k in group)] for group in groups]
    blocks = [[[full[i][j] for j in own] for i in own] for own in places]
    spectra = [list(_squared_frequencies(block, ring, signs)) for block in blocks]
    ring = widened(ring, [number for spectrum in spectra for number, _, _ in spectrum])
    field, modes = ring.domain, {}

    def compare(left: tuple[Coefficient, int], right: tuple[Coefficient, int]) -> int:
        return Signs().of(ring.scalar(left[0] - right[0]))

    for group, own, block, spectrum in zip(groups, places, blocks, spectra, strict=True):
        squares = [(field.convert(number) * field.convert(scale), times) for number, scale, times in spectrum]
        block = [list(map(field.convert, row)) for row in block]
        found = [
            mode
            for square, times in sorted(squares, key=cmp_to_key(compare), reverse=falling)
            for mode in _modes(block, square, times, ring)
        ]
        for k, mode in zip(group, found, strict=True):
            position, momentum = (
                [dict(zip(own, column, strict=True)).get(i, field.zero) for i in range(size)]
                for column in mode[:2]
            )
            modes[k] = mode._replace(position=position, momentum=momentum)
    return ring, [modes[k] for k in range(freedom)]


def in_modes(modes: Sequence[Mode], coordinates: Sequence[Polynomial]) -> list[Polynomial]:
    """The old positions and momenta, from those of the modes."""
    columns = [mode.position for mode in modes] + [mode.momentum for mode in modes]
    return transformed(list(zip(*columns, strict=True)), coordinates)


def _coupled(matrix: Matrix) -> list[list[int]]:
    """The degrees of freedom, in the groups that the quadratic form couples."""
    freedom = len(matrix) // 2
    groups = [{k} for k in range(freedom)]
    for i, j in combinations(range(2 * freedom), 2):
        if matrix[i][j]:
            joined = groups[i % freedom] | groups[j % freedom]
            groups = [joined if k in joined else own for k, own in enumerate(groups)]
    return [sorted(own) for k, own in enumerate(groups) if k == min(own)]


def _dot(left: Column, right: Column) -> Coefficient:
    return sum((a * b for a, b in zip(left, right, strict=True) if a and b), 0 * left[0])


def _turned(column: Column) -> list[Coefficient]:
    """J·column."""
    half = len(column) // 2
    return [*column[half:], *(-entry for entry in column[:half])]


def _symplectic(left: Column, right: Column) -> Coefficient:
    return _dot(left, _turned(right))


def _times(left: Matrix, right: Matrix) -> Matrix:
    checkpoint()
    columns = list(zip(*right, strict=True))
    return [[_dot(row, column) for column in columns] for row in left]


def _negated_square(matrix: Matrix) -> Matrix:
    """−A²."""
    flow = list(zip(*map(_turned, matrix), strict=True))
    return [[-entry for entry in row] for row in _times(flow, flow)]


def _squared_frequencies(
    matrix: Matrix, ring: PolynomialRing, signs: Signs
) -> Iterator[tuple[Coefficient, Coefficient, int]]:
    """Each as an algebraic number and a coefficient, whose product it is, with its multiplicity."""
    # Each is an eigenvalue of −A² twice; Newton's identities give their polynomial.
    power = square = _negated_square(matrix)
    sums, terms = [], [ring.domain.one]
    for k in range(1, len(matrix) // 2 + 1):
        sums.append(sum(row[i] for i, row in enumerate(power)) / 2)
        terms.append(-_dot(terms[::-1], sums) / k)
        power = _times(power, square)
    line = ring.derive(ring.variables[:1])
    refusal = "the equilibrium is not elliptic"
    for factor, times in proper_factors(line.from_terms({(i,): c for i, c in enumerate(reversed(terms))})):
        degree = factor.degree()
        own = [c / factor.coefficient((degree,)) for c in coefficient_list(factor)]
        # Constants may scale all the roots alike, as g/l does those of a double pendulum.
        scale = -own[-2]
        if signs.of(ring.scalar(scale)) <= 0:
            what = "the squared frequency" if degree == 1 else f"a sum of {degree} squared frequencies,"
            taken = ", with the constants taken as positive" if ring.scalar(scale).names() else ""
            raise InputError(f"{refusal}: {what} {scale} is not positive{taken}")
        scaled = [c / scale ** (degree - i) for i, c in enumerate(own)]
        if any(set(ring.scalar(c).names()) & set(ring.constants) for c in scaled):
            raise UnsupportedError(
                "the frequencies of the coupled oscillators have ratios that are roots of the constants: "
                "give those constants values, or make the coupling a small parameter"
            )
        roots = all_roots(list(map(algebraic, scaled)), real=True) if degree > 1 else [algebraic(1)]
        if len(roots) < degree or roots[0] < 0:
            raise InputError(
                f"{refusal}: a squared frequency is {'complex' if len(roots) < degree else 'negative'}"
            )
        yield from ((root, scale, times) for root in roots)


def _modes(matrix: Matrix, square: Coefficient, times: int, ring: PolynomialRing) -> Iterator[Mode]:
    shifted = [
        [c - square * (i == j) for j, c in enumerate(row)] for i, row in enumerate(_negated_square(matrix))
    ]
    # With the columns reversed, the first solution has a 1 at the first position that it moves.
    space = [own[::-1] for own in kernel([row[::-1] for row in shifted], ring.domain)][::-1]
    if len(space) < 2 * times:
        raise InputError(
            f"the quadratic part is not semisimple: the squared frequency {square} has a Jordan block, "
            "as at a Hamiltonian Hopf bifurcation"
        )

    def force(column: Column) -> Column:
        return [_dot(row, column) for row in matrix]

    for _ in range(times):
        sums = (list(map(add, *pair)) for pair in combinations(space, 2))
        position = next(own for own in chain(space, sums) if _dot(own, force(own)))
        stiffness = _dot(position, force(position))
        momentum = [-entry / stiffness for entry in _turned(force(position))]
        yield Mode(position, momentum, square / stiffness, stiffness)
        shares = [(_symplectic(own, momentum), _symplectic(own, position)) for own in space]
        space = [
            [entry - first * e + second * f for entry, e, f in zip(own, position, momentum, strict=True)]
            for own, (first, second) in zip(space, shares, strict=True)
        ]
