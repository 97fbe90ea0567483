"""Upper bounds on θ/TAe from values at points modulo a prime, for germs from n-space to (n + 1)-space.

The signed maximal minors ν_j of df kill the module M = ⟨∂f/∂x⟩. Unless all vanish, M is free, so that the size of each
weight of θ/M is known. The image of the target's fields in it has at least the rank of the numbers (f^b·ν_j)(a), at
any points a and modulo any prime. With as many random points as θ/M has dimensions, it almost surely has that rank.
This stands beside the exact ranks of ``pieces`` for speed: on germs of research size it is 10 to 40 times as fast.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from operator import mul
from random import Random
from typing import Any

from flint import fmpz_mat, nmod_mat

from bridge.algebra.fields.domain import PrimeField
from bridge.algebra.flat import flat_terms
from bridge.algebra.linear.flint_matrices import independent_rows
from bridge.algebra.linear.lifting import modulo
from bridge.algebra.monomials import MonomialValues, monomials_below
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.vector import Position
from bridge.errors import UnsupportedError
from bridge.germs.weights.finder import WeightedForm
from bridge.germs.weights.grading import PRIME, Grading, afford, elimination_work, normal
from bridge.runtime.work import spend

Values = list[int]


def _modulo_prime(f: Polynomial) -> Any:
    return PrimeField(PRIME).flint_context(len(f.ring.variables)).from_dict(modulo(flat_terms(f), PRIME))


def _independent(rows: Iterable[Iterable[int]], width: int) -> list[int]:
    entries: list[int] = []
    for row in rows:
        entries += row
    return independent_rows(nmod_mat(fmpz_mat(len(entries) // max(width, 1), width, entries), PRIME))


def _products(values: Sequence[Values]) -> MonomialValues[Values]:
    def product(left: Values, right: Values) -> Values:
        return [a * b % PRIME for a, b in zip(left, right, strict=True)]

    return MonomialValues(values, [1] * len(values[0]), product)


class Sample:
    """The initial part of a germ, at points where its component of the least degree has one value.

    That component then acts as a number, so one matrix serves all weights that differ by multiples of its degree.
    """

    def __init__(self, form: WeightedForm, grading: Grading) -> None:
        self._form, self._grading = form, grading
        self._carrier = form.degrees.index(min(form.degrees))
        self._step = form.degrees[self._carrier]
        self._functions = [_modulo_prime(f) for f in (*form.initial, *normal(form.initial))]
        if not self._functions[self._carrier] or not any(self._functions[len(form.degrees) :]):
            raise UnsupportedError("the germ is nowhere an immersion")
        self._points: list[Values] = []
        self._stream = self._new_points()

    def dimension(self, weight: int) -> int:
        """That of θ/M."""
        return self._grading.size(weight) - self._grading.source_fields(weight)

    def _new_points(self) -> Iterator[Values]:
        random, carrier, level = Random(0), self._functions[self._carrier], 0
        root = -pow(self._step, -1, PRIME // 2) % (PRIME // 2)
        while True:
            spend(8)
            point = [random.getrandbits(29) for _ in self._form.weights]
            if value := carrier(*point):
                level = level or pow(value, -1, PRIME)
                scale = pow(value * level, root, PRIME)
                if value * level * pow(scale, self._step, PRIME) % PRIME == 1:
                    yield [
                        a * pow(scale, w, PRIME) % PRIME
                        for a, w in zip(point, self._form.weights, strict=True)
                    ]

    def _reach(self, top: int) -> None:
        """Take enough points for the weights up to this one."""
        count = max(1, *map(self.dimension, range(self._grading.lowest, top + 1)))
        if count > len(self._points):
            self._points += islice(self._stream, count - len(self._points))
            values = [[f(*point) for point in self._points] for f in self._functions]
            size = len(self._form.degrees)
            self._normals = values[size:]
            self._in_target = _products([own for j, own in enumerate(values[:size]) if j != self._carrier])
            self._in_source = _products(list(map(list, zip(*self._points, strict=True))))

    def _fields(self, top: int) -> list[tuple[int, int, Exponents]]:
        """The f^b·e_j without the carrier, by rising weight, less those that Euler's relation gives."""
        degrees = self._form.degrees
        others = [j for j in range(len(degrees)) if j != self._carrier]
        lower = [degrees[j] for j in others]
        spend(self._grading.target_fields(top) * self._step * 2)
        return sorted(
            (sum(map(mul, lower, key)) - degree, j, key)
            for j, degree in enumerate(degrees)
            for key in monomials_below(lower, top + degree + 1)
            if j != others[0] or not key[0]
        )

    def work(self, top: int) -> float:
        """About that of ``codimensions``."""
        return self._step * elimination_work(self._grading.target_fields(top), self.dimension(top))

    def codimensions(self, top: int) -> dict[int, int]:
        """Upper bounds on the dimensions of θ/T in the weights up to ``top``."""
        self._reach(top)
        fields, found = self._fields(top), {}
        self._spanning: list[tuple[int, int, Exponents]] = []
        for last in range(top, top - self._step, -1):
            own = [field for field in fields if (last - field[0]) % self._step == 0]
            width = self.dimension(last)
            afford(len(own), width)
            kept = [own[i] for i in _independent(self._rows(own, width), width)]
            self._spanning += kept
            rank = len(kept)
            for weight in range(last, self._grading.lowest - 1, -self._step):
                while rank and kept[rank - 1][0] > weight:
                    rank -= 1
                found[weight] = self.dimension(weight) - rank
        return found

    def _rows(self, fields: Sequence[tuple[int, int, Exponents]], width: int) -> Iterator[Iterator[int]]:
        normals = [own[:width] for own in self._normals]
        return (map(mul, normals[j], self._in_target[key]) for _, j, key in fields)

    def complement(self, weight: int, monomials: Sequence[Position]) -> list[Position]:
        """The first monomials that span a weight modulo the space, once ``codimensions`` has passed it."""
        fields = [f for f in self._spanning if f[0] <= weight and (weight - f[0]) % self._step == 0]
        width = self.dimension(weight)
        afford(len(fields) + len(monomials), width)
        normals = [own[:width] for own in self._normals]
        more = (map(mul, normals[j], self._in_source[key]) for j, key in monomials)
        kept = _independent(chain(self._rows(fields, width), more), width)
        return [monomials[i - len(fields)] for i in kept if i >= len(fields)]
