"""Matrices of polynomials: derivatives, minors, and the hypersurfaces on which all minors vanish."""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations
from math import inf
from operator import mul

from bridge.algebra.factoring import gcd
from bridge.algebra.linear.matrices import Matrix
from bridge.algebra.monomials import count_below
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.series import Series
from bridge.errors import LimitError
from bridge.runtime import checkpoint

PolynomialMatrix = Sequence[Sequence[Polynomial]]
Product = Callable[[Polynomial, Polynomial], Polynomial]

# FLINT cannot be interrupted inside one product or gcd, so those that would take long are not begun.
_MOST_TERMS = 100_000
_MOST_TERM_PRODUCTS = 20_000_000


def _product(left: Polynomial, right: Polynomial) -> Polynomial:
    pairs = left.term_count * right.term_count
    if pairs > _MOST_TERMS:
        room = count_below(len(left.ring.variables), left.degree() + right.degree() + 1)
        if pairs > _MOST_TERM_PRODUCTS or room > _MOST_TERMS:
            raise LimitError("the minors of this matrix are too large")
    return left * right


def jet_product(degree: float) -> Product:
    """The product for ``minors`` up to a degree, or ``inf``. Each factor is used many times, and split up once."""
    known: dict[int, tuple[Polynomial, Series]] = {}

    def series(f: Polynomial) -> Series:
        if id(f) not in known:
            known[id(f)] = f, Series.of(f, int(degree))
        return known[id(f)][1]

    return mul if degree == inf else lambda left, right: (series(left) * series(right)).polynomial()


def minors(
    matrix: PolynomialMatrix, size: int, product: Product = mul
) -> dict[tuple[tuple[int, ...], int], Polynomial]:
    """The nonzero minors of one size, by their rows and the bit set of their columns.

    Laplace's expansion needs no division, so ``product`` may be one that truncates.
    """
    ring = matrix[0][0].ring
    found: dict[tuple[tuple[int, ...], int], Polynomial] = {((), 0): ring.one}
    for to_come in reversed(range(size)):
        smaller, found = found, {}
        for (rows, columns), minor in smaller.items():
            for i in range(rows[-1] + 1 if rows else 0, len(matrix) - to_come):
                for j, entry in enumerate(matrix[i]):
                    if entry and not columns >> j & 1:
                        checkpoint()
                        key, term = ((*rows, i), columns | 1 << j), product(minor, entry)
                        known = found.get(key, ring.zero)
                        found[key] = known - term if (columns >> j).bit_count() % 2 else known + term
        found = {key: minor for key, minor in found.items() if minor}
    return found


def determinant(matrix: PolynomialMatrix, product: Product = mul) -> Polynomial:
    return total(minors(matrix, len(matrix), product).values(), matrix[0][0].ring)


def maximal_minors(rows: PolynomialMatrix) -> list[Polynomial]:
    """One minor for each choice of columns (or of rows, in a tall matrix), in lexicographic order."""
    if len(rows) > len(rows[0]):
        rows = list(zip(*rows, strict=True))
    found = {columns: minor for (_, columns), minor in minors(rows, len(rows), _product).items()}
    choices = combinations([1 << j for j in range(len(rows[0]))], len(rows))
    return [found.get(sum(chosen), rows[0][0].ring.zero) for chosen in choices]


def jacobian_matrix(functions: Sequence[Polynomial]) -> list[list[Polynomial]]:
    return [[f.derivative(i) for i in range(len(f.ring.variables))] for f in functions]


def linear_part(functions: Sequence[Polynomial]) -> Matrix:
    """The Jacobian matrix at the origin."""
    ring = functions[0].ring
    rows = ({key.index(1): value for key, value in f.jet(1).to_dict().items() if any(key)} for f in functions)
    return [[row.get(j, ring.domain.zero) for j in range(len(ring.variables))] for row in rows]


def hessian(f: Polynomial) -> Matrix:
    """The second derivatives at the origin."""
    return linear_part(jacobian_matrix([f.jet(2)])[0])


def transformed(matrix: Matrix, polynomials: Sequence[Polynomial]) -> list[Polynomial]:
    """A matrix of coefficients times a column of polynomials."""
    return [
        total((f * c for f, c in zip(polynomials, row, strict=False) if c), polynomials[0].ring)
        for row in matrix
    ]


def composed(polynomials: Sequence[Polynomial], matrix: Matrix) -> list[Polynomial]:
    """With the matrix times the variables in place of those."""
    ring = polynomials[0].ring
    change = dict(zip(ring.variables, transformed(matrix, ring.gens), strict=True))
    return [f.substitute(change) for f in polynomials]


def share_a_hypersurface(polynomials: Iterable[Polynomial]) -> bool:
    """Whether all vanish on one hypersurface through the origin."""
    common = None
    for polynomial in sorted(polynomials, key=lambda polynomial: polynomial.term_count):
        checkpoint()
        if polynomial.term_count > _MOST_TERMS:
            raise LimitError("these polynomials are too large for a gcd")
        common = polynomial if common is None else gcd(common, polynomial)
        if common.constant_term:
            return False
    return True
