"""An irreducible curve through the origin, with exact arithmetic at its generic point.

The variables are (z, y, s), or (y, s) in the plane, and are in general position (``sheared``). The curve lies over
the plane curve P(y, s) = 0, where z = N/M. A polynomial vanishes on it if P divides its numerator at z = N/M.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from flint import fmpq_mat, nmod_mat

from bridge.algebra.factoring import divide_terms
from bridge.algebra.flat import flat_terms, to_flint
from bridge.algebra.linear.echelon import Row
from bridge.algebra.linear.flint_matrices import echelon_tails, filled_matrix
from bridge.algebra.linear.lifting import word_primes
from bridge.algebra.linear.minors import PolynomialMatrix, minors
from bridge.algebra.monomials import monomials_of_degree
from bridge.algebra.polynomial import Polynomial, total
from bridge.runtime.work import spend

# Any numbers serve that the input does not favour. Where they are unlucky, a proof is missed.
_SHEARS = ((1, 0, -13), (2, 0, 37), (2, 1, 23))
LOW_SURFACE = 4
PRIME = next(word_primes())


def sheared(polynomials: Sequence[Polynomial]) -> list[Polynomial]:
    """In linear coordinates that are most likely in general position; for two or three variables."""
    moved = list(polynomials)
    for variable, other, factor in _SHEARS:
        if variable < len(moved[0].ring.variables):
            moved = [_moved(f, variable, other, factor) for f in moved]
    return moved


def _moved(f: Polynomial, variable: int, other: int, factor: int) -> Polynomial:
    """With a multiple of the other variable added to one. On dense input, five times as fast as a substitution."""
    step, terms = f.ring.gens[other] * factor, [f]
    while terms[-1]:
        spend(10 + terms[-1].term_count / 3)
        terms.append(terms[-1].derivative(variable) * (step / len(terms)))
    return total(terms, f.ring)


def _words(f: Polynomial) -> float:
    if not f or f.ring.domain.characteristic:
        return 1
    raw = to_flint(f)
    return float(1 + max(raw.coefficient(i).height_bits() for i in (0, len(raw) // 2)) / 64)


def counted_remainder(f: Polynomial, divisor: Polynomial) -> Polynomial:
    spend(10 + f.term_count * divisor.term_count * _words(f) / 25)
    return divide_terms(f, divisor)[1]


def counted_product(f: Polynomial, g: Polynomial) -> Polynomial:
    spend(
        5
        + min(f.term_count * g.term_count, 200 * (f.term_count + g.term_count))
        * (_words(f) + _words(g))
        / 100
    )
    return f * g


def dependencies(columns: Sequence[Sequence[Polynomial]]) -> Iterator[tuple[int, dict[int, object]]]:
    """Each vector over QQ that is a combination of earlier ones: its index, and the coefficients by index."""
    rows: dict[object, Row] = defaultdict(dict)
    for j, column in enumerate(columns):
        for i, f in enumerate(column):
            for key, value in flat_terms(f):
                rows[i, key][j] = value
    words = max((_words(f) for column in columns for f in column), default=1)
    work = len(rows) * len(columns) * (1 + words * (1 + len(columns) / 30) / 5)
    spend(4 * sum(map(len, rows.values())) + len(rows) * len(columns) * words / 20)
    matrix = filled_matrix(list(rows.values()), range(len(columns)), fmpq_mat)
    if nmod_mat(matrix.numer_denom()[0], PRIME).rank() == len(columns):
        return
    spend(work)
    tails = echelon_tails(matrix, cost=100 * work)
    for j in range(len(columns)):
        if j not in tails:
            yield j, {pivot: tail[j] for pivot, tail in tails.items() if j in tail}


class Curve:
    """``plane`` is P, irreducible over QQ and monic in y. In space, ``height`` is N and M is ∂P/∂y.

    ``surface`` is monic in z, and must be checked to contain the curve. It keeps the powers of z low.
    """

    def __init__(
        self, plane: Polynomial, height: Polynomial | None = None, surface: Polynomial | None = None
    ) -> None:
        self.plane, self.ring, self._height, self._given = plane, plane.ring, height, surface

    @cached_property
    def surface(self) -> Polynomial | None:
        """One of low degree that contains the curve, if there is one; else the given one."""
        if self._given is None:
            return None
        for degree in range(1, min(LOW_SURFACE + 1, self._given.degree())):
            keys = sorted(key for own in range(degree + 1) for key in monomials_of_degree(3, own))
            monomials = [self.ring.monomial(key) for key in keys]
            for j, lower in dependencies([[self.numerator(m, degree)] for m in monomials]):
                if j == len(keys) - 1:
                    return monomials[j] - total((monomials[i] * c for i, c in lower.items()), self.ring)
        return self._given

    @cached_property
    def denominator(self) -> Polynomial:
        """``projected(f)`` is f times this."""
        return self.projected(self.ring.one)

    def numerator(self, f: Polynomial, degree: int) -> Polynomial:
        """M^degree·f modulo P, for f of at most this degree in z."""
        if self._height is None:
            return counted_remainder(f, self.plane)
        z, slope = self.ring.gens[0], self.plane.derivative(1)
        value, power = self.ring.zero, self.ring.one
        for exponent in range(degree, -1, -1):
            coefficient, f = divide_terms(f, z**exponent)
            value = counted_remainder(
                counted_product(value, self._height) + counted_product(coefficient, power), self.plane
            )
            if exponent:
                power = counted_remainder(counted_product(power, slope), self.plane)
        return value

    def reduced(self, f: Polynomial) -> Polynomial:
        """A short polynomial with the same values on the curve."""
        return counted_remainder(
            f if self.surface is None else counted_remainder(f, self.surface), self.plane
        )

    def times(self, f: Polynomial, g: Polynomial) -> Polynomial:
        return self.reduced(counted_product(f, g))

    def projected(self, f: Polynomial) -> Polynomial:
        """A linear map to the polynomials in y and s, whose kernel is the curve's ideal."""
        return self.numerator(self.reduced(f), 0 if self.surface is None else self.surface.degree() - 1)

    def annuls(self, polynomials: Iterable[Polynomial]) -> bool:
        return not any(self.projected(f) for f in polynomials)

    def rank_is_below(self, matrix: PolynomialMatrix, size: int) -> bool:
        """Whether all minors of this size vanish on the curve."""
        return self.annuls(
            minors([list(map(self.reduced, row)) for row in matrix], size, self.times).values()
        )
