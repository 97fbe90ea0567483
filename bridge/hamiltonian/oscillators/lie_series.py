"""Birkhoff's normalization by Lie series, for the quadratic part Σ (a_k·p_k² + b_k·q_k²)/2.

With frequencies ν_k·√u and j = i/√u, the coordinates z_k = q_k + j·r_k·p_k for r_k = a_k/ν_k make the homological
equation diagonal: {H2, z^a·z̄^b} = j·u·⟨ν, a − b⟩·z^a·z̄^b. So the terms F that turn are removed by the flow of
j·V, V = F/⟨ν, a − b⟩, and {G, j·V} = 2/u·Σ r_k·(∂G/∂z_k·∂V/∂z̄_k − ∂G/∂z̄_k·∂V/∂z_k). A coefficient is a pair A + j·B,
so neither i nor √u is ever formed. For a reversible Hamiltonian, every B is 0.

Only a bracket of two turning terms can stand still, so the form up to degree N needs the flows up to N/2 + 1 alone.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import product
from math import prod
from operator import add
from typing import Any, NamedTuple

from bridge.algebra import guarded
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.fields.rational_functions import lowest_terms
from bridge.algebra.flat import from_flint, to_flint
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.series import Bigrading
from bridge.hamiltonian.oscillators.frequencies import Frequencies, Relation
from bridge.runtime import checkpoint, report_progress, require_memory


class Complex(NamedTuple):
    """real + j·imaginary."""

    real: Polynomial
    imaginary: Polynomial

    def map(self, operation: Callable[[Polynomial], Polynomial]) -> Complex:
        return Complex(*(operation(part) if part else part for part in self))


class Grade(NamedTuple):
    degree: int
    order: int
    """In the parameters."""
    harmonic: Relation = ()
    """Left out, unless the frequencies are symbols: a common denominator would then hold all small divisors."""


Graded = dict[Grade, Complex]


class ComplexCoordinates:
    """The z_k and z̄_k, which take the places of the q_k and p_k in the ring."""

    def __init__(self, frequencies: Frequencies) -> None:
        self.frequencies, self.ring = frequencies, frequencies.ring
        self.freedom = n = len(frequencies.ratios)
        self.scales = [
            a / ratio for a, ratio in zip(frequencies.inverse_masses, frequencies.ratios, strict=True)
        ]
        self.is_symbolic = any(set(own.names()) & set(self.ring.constants) for own in frequencies.ratios)
        self.frequency = cache(frequencies.combination)
        self.j_squared = -1 / frequencies.unit
        self.padding = (0,) * (len(self.ring.variables) - 2 * n)
        # b_k/2, the factor of z_k·z̄_k in H2.
        self.energies = [
            ratio * frequencies.unit / r / 2 for ratio, r in zip(frequencies.ratios, self.scales, strict=True)
        ]

    def graded(self, function: Polynomial, order: int, degree: int) -> Graded:
        """A real function's parts above the quadratic form of order 0, in the complex coordinates."""
        jets, graded = Bigrading(self.ring, (1,) * (2 * self.freedom), order, degree), Graded()
        for weighted, part in jets.of(function).parts.items():
            power, own = jets.grade(weighted)
            if (own, power) > (2, 0):
                graded[Grade(own, power)] = self._to_complex(part)
        if not self.is_symbolic:
            return graded
        split: Graded = {}
        for grade, pair in graded.items():
            real, imaginary = (dict(self.harmonics(part)) for part in pair)
            for harmonic in real | imaginary:
                parts = real.get(harmonic, self.ring.zero), imaginary.get(harmonic, self.ring.zero)
                split[grade._replace(harmonic=harmonic)] = Complex(*parts)
        return split

    def _to_complex(self, function: Polynomial) -> Complex:
        def change(f: Polynomial) -> Polynomial:
            for k, r in enumerate(self.scales):
                f = _sheared(f, k, k + self.freedom, -r)
                f = _sheared(_scaled(f, k + self.freedom, -1 / (2 * r)), k + self.freedom, k, -self.ring.one)
            return f

        return self._with_powers_of_j(Complex(function, self.ring.zero), -1).map(change)

    def to_real(self, function: Complex) -> Complex:
        def change(f: Polynomial) -> Polynomial:
            for k, r in enumerate(self.scales):
                f = _scaled(_sheared(f, k + self.freedom, k, self.ring.one), k + self.freedom, -2 * r)
                f = _sheared(f, k, k + self.freedom, r)
            return f

        return self._with_powers_of_j(function.map(change), 1)

    def _with_powers_of_j(self, function: Complex, sign: int) -> Complex:
        """With j^sign·p in place of each momentum p."""
        weights = (0,) * self.freedom + (1,) * self.freedom + self.padding
        parts: tuple[list[Polynomial], ...] = ([], [])
        for start, whole in enumerate(function):
            for count, part in whole.homogeneous_parts(weights).items():
                half, odd = divmod(start + sign * count, 2)
                parts[odd].append(part * self.j_squared**half)
        return Complex(*(total(own, self.ring) for own in parts))

    def harmonics(self, function: Polynomial) -> Iterator[tuple[Relation, Polynomial]]:
        """The terms z^a·z̄^b, gathered by a − b."""
        if not function:
            return
        base = 2 * function.degree() + 1
        digits = [base**k for k in range(self.freedom)]
        offset = sum(digits) * (base // 2)
        weights = (*digits, *(-digit for digit in digits), *self.padding)
        for code, part in function.homogeneous_parts(weights).items():
            yield tuple((code + offset) // digit % base - base // 2 for digit in digits), part

    def by_frequency(self, function: Polynomial) -> Iterable[tuple[Coefficient, Polynomial]]:
        """The terms z^a·z̄^b, gathered by a − b or more coarsely, with ⟨ν, a − b⟩."""
        if whole := self.frequencies.whole_ratios:
            return function.homogeneous_parts((*whole, *(-own for own in whole), *self.padding)).items()
        return ((self.frequency(harmonic), part) for harmonic, part in self.harmonics(function))

    def sum(self, pairs: Iterable[Complex]) -> Complex:
        pairs = list(pairs)
        if len(pairs) == 1:
            return pairs[0]
        return Complex(
            *(_sum([_Quotient.of(own[i]) for own in pairs if own[i]], self.ring) for i in range(2))
        )


def _sheared(f: Polynomial, variable: int, other: int, factor: Polynomial) -> Polynomial:
    """With factor·other added to the variable, by Taylor's formula: up to three times as fast as ``substitute``."""
    step, terms = factor * f.ring.gens[other], [f]
    while slope := terms[-1].derivative(variable):
        terms.append(slope * (step / len(terms)))
    return total(terms, f.ring)


def _scaled(f: Polynomial, variable: int, factor: Polynomial) -> Polynomial:
    parts = f.homogeneous_parts([int(i == variable) for i in range(len(f.ring.variables))])
    return total((part * factor**power for power, part in parts.items()), f.ring)


class _Quotient(NamedTuple):
    """FLINT's polynomials, not cancelled: with constants, ``Polynomial`` takes half as long again to do that."""

    top: Any
    bottom: Any

    @staticmethod
    def of(f: Polynomial) -> _Quotient:
        return _Quotient(to_flint(f), to_flint(f.denominator))

    def plus(self, other: _Quotient) -> _Quotient:
        if self.bottom == other.bottom:
            return _Quotient(self.top + other.top, self.bottom)
        mine, theirs = lowest_terms(self.bottom, other.bottom)
        top = guarded.product(self.top, theirs) + guarded.product(other.top, mine)
        return _Quotient(top, guarded.product(self.bottom, theirs))


def _sum(level: list[_Quotient], ring: PolynomialRing) -> Polynomial:
    while len(level) > 1:
        checkpoint()
        paired = list(map(_Quotient.plus, level[::2], level[1::2]))
        level = paired + level[2 * len(paired) :]
    return from_flint(ring, *level[0]) if level else ring.zero


class _Derivation:
    """Σ factor·∂generator/∂(the partner)·∂/∂(a variable)."""

    def __init__(self, generator: Polynomial, factors: Sequence[Polynomial]) -> None:
        ring, n = generator.ring, len(factors)
        common = prod({own.denominator for own in factors}, start=ring.one)
        whole, top = [to_flint(own * common) for own in factors], to_flint(generator)
        field = [top.derivative(k + n) * own for k, own in enumerate(whole)]
        field += [top.derivative(k) * -own for k, own in enumerate(whole)]
        self._field = [(i, to_flint(from_flint(ring, own))) for i, own in enumerate(field) if own]
        self._divisor = to_flint(generator.denominator * common)

    def __call__(self, f: Polynomial) -> _Quotient:
        checkpoint()
        top, bottom = _Quotient.of(f)
        image = sum((guarded.product(top.derivative(i), own) for i, own in self._field), 0 * bottom)
        require_memory(400 * len(image), "the Lie series")
        return _Quotient(image, bottom * self._divisor)


class Flow:
    """The time-1 map of a generator of one degree and order, for the bracket Σ c_k·(∂_k·∂_(k+n) − ∂_(k+n)·∂_k)."""

    def __init__(self, space: ComplexCoordinates, generator: Graded, factors: Sequence[Polynomial]) -> None:
        self._space = space
        self._fields = {
            grade: {power: _Derivation(part, factors) for power, part in enumerate(pair) if part}
            for grade, pair in generator.items()
        }

    def __call__(self, function: Graded, is_wanted: Callable[[Grade], bool]) -> Graded:
        """exp({·, generator}) of the function."""
        gathered = {grade: [part] for grade, part in function.items()}
        term, count = function, 0
        while term := self._bracket(term, is_wanted, count := count + 1):
            for grade, part in term.items():
                gathered.setdefault(grade, []).append(part)
        return {grade: part for grade, parts in gathered.items() if any(part := self._space.sum(parts))}

    def _bracket(self, function: Graded, is_wanted: Callable[[Grade], bool], divisor: int) -> Graded:
        ring, j_squared = self._space.ring, _Quotient.of(self._space.j_squared)
        found: dict[Grade, tuple[list[_Quotient], ...]] = {}
        for (own, pair), (step, field) in product(function.items(), self._fields.items()):
            harmonic = tuple(map(add, own.harmonic, step.harmonic))
            if not is_wanted(grade := Grade(own.degree + step.degree - 2, own.order + step.order, harmonic)):
                continue
            for (a, part), (b, derivation) in product(enumerate(pair), field.items()):
                if part:
                    top, bottom = derivation(part)
                    if a and b:
                        top, bottom = top * j_squared.top, bottom * j_squared.bottom
                    found.setdefault(grade, ([], []))[(a + b) % 2].append(_Quotient(top / divisor, bottom))
        sums = ((grade, Complex(*(_sum(own, ring) for own in parts))) for grade, parts in found.items())
        return {grade: pair for grade, pair in sums if any(pair)}


def _remove_turning(
    space: ComplexCoordinates, energy: Graded, order: int, degree: int, form_only: bool
) -> tuple[Graded, list[Graded]]:
    """The new Hamiltonian, and the V. With ``form_only``, just its terms that stand still are right."""
    ring, generators, done = space.ring, [], (2, 0)
    factors = [-2 * space.j_squared * r for r in space.scales]
    inverse = cache(lambda frequency: ring.scalar(1 / ring.domain.convert(frequency)))

    def solved(terms: Polynomial) -> Polynomial:
        return total((part * inverse(own) for own, part in space.by_frequency(terms) if own), ring)

    def is_wanted(grade: Grade) -> bool:
        if grade.degree > degree or grade.order > order:
            return False
        is_idle = form_only and space.is_symbolic and grade.degree + done[0] - 2 > degree
        return not (is_idle and space.frequency(grade.harmonic))

    while later := [grade[:2] for grade in energy if grade[:2] > done]:
        done = min(later)
        if form_only and 2 * done[0] - 2 > degree:
            break
        report_progress("degree", done[0] - 1, degree)
        pieces = ((grade, part.map(solved)) for grade, part in energy.items() if grade[:2] == done)
        if generator := {grade: part for grade, part in pieces if any(part)}:
            generators.append(generator)
            energy = Flow(space, generator, factors)(energy, is_wanted)
    return energy, generators


def normalize(
    space: ComplexCoordinates, hamiltonian: Polynomial, order: int, degree: int
) -> tuple[Complex, Callable[[], list[Polynomial]]]:
    """The normal form in z and z̄, and a way to find the old positions and momenta in the new ones."""
    ring, n = space.ring, space.freedom
    quadratic = total((c * ring.gens[k] * ring.gens[k + n] for k, c in enumerate(space.energies)), ring)
    still = Grade(2, 0, (0,) * n * space.is_symbolic)
    start = {still: Complex(quadratic, ring.zero)} | space.graded(hamiltonian, order, degree)
    energy, early = _remove_turning(space, start, order, degree, form_only=True)

    def averaged(terms: Polynomial) -> Polynomial:
        return total((part for own, part in space.by_frequency(terms) if not own), ring)

    def transformation() -> list[Polynomial]:
        # With symbolic frequencies, terms were dropped on which the later flows depend.
        rest, first = (start, []) if space.is_symbolic else (energy, early)
        _, late = _remove_turning(space, rest, order, degree, form_only=False)
        return _old_coordinates(space, first + late, order, degree - 1)

    return space.sum(part.map(averaged) for part in energy.values()), transformation


def _old_coordinates(
    space: ComplexCoordinates, generators: Sequence[Graded], order: int, degree: int
) -> list[Polynomial]:
    """By the real flows, whose coefficients hold only the squares of the frequencies."""
    ring, flows = space.ring, []
    for generator in generators:
        real, imaginary = space.sum(generator.values())
        whole = space.to_real(Complex(imaginary * space.j_squared, real))
        flows.append(Flow(space, {Grade(*min(generator)[:2]): whole}, [ring.one] * space.freedom))
    coordinates = []
    for k in range(2 * space.freedom):
        report_progress("transformation", k, 2 * space.freedom)
        parts = {Grade(1, 0): Complex(ring.gens[k], ring.zero)}
        for flow in flows:
            parts = flow(parts, lambda grade: grade.degree <= degree and grade.order <= order)
        coordinates.append(space.sum(parts.values()).real)
    return coordinates
