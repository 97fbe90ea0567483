"""Finding weights: as a germ is typed, after linear changes of coordinates, or for its initial part.

A germ is weighted homogeneous in some linear coordinates exactly if df·Ax = Bf for matrices A and B, where A is
diagonalizable with positive rational eigenvalues. The solutions A form an algebraic Lie algebra. Its element nearest
to the identity under the trace form is rational and central up to a nilpotent, so its generalized eigenspaces are
the coordinates to try. Whatever is returned has been checked term by term; finding nothing proves nothing.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, islice
from math import gcd
from operator import mul
from typing import NamedTuple

from flint import fmpq_mat

from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.linear.flint_matrices import echelon_tails, integer_kernel
from bridge.algebra.linear.matrices import Matrix, echelon_form
from bridge.algebra.linear.minors import composed, transformed
from bridge.algebra.monomials import count_below, divides, over, unit_exponents
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial
from bridge.runtime.work import spend

_MOST_CANDIDATES = 500
_MOST_UNKNOWNS = 200
_MOST_TERMS_AS_TYPED = 5000


class WeightedForm(NamedTuple):
    """``components`` is target·f(source·x). Its ``initial`` parts have the ``degrees`` under the ``weights``.

    A matrix that is ``None`` is the identity. A zero component has the degree 1.
    """

    components: tuple[Polynomial, ...]
    weights: tuple[int, ...]
    degrees: tuple[int, ...]
    initial: tuple[Polynomial, ...]
    source: Matrix | None = None
    target: Matrix | None = None

    @property
    def is_homogeneous(self) -> bool:
        return self.components == self.initial


def as_typed(components: Sequence[Polynomial]) -> WeightedForm | None:
    """Positive weights under which each component is homogeneous as it stands, over any field.

    >>> from bridge import Ring
    >>> as_typed(Ring("x, y").polynomials("x, x*y + y^5"))[1:3]
    ((4, 1), (4, 5))
    """
    size = len(components[0].ring.variables)
    if size > _MOST_UNKNOWNS or sum(f.term_count for f in components) > _MOST_TERMS_AS_TYPED:
        return None
    # In a homogeneous polynomial the other exponents determine the last.
    if components[0].ring.domain.has_flint_polynomials and any(
        f.term_count > count_below(size - 1, f.degree() + 1) for f in components if f
    ):
        return None
    supports = [list(f.to_dict()) for f in components]
    weights = _positive_solution([over(key, own[0]) for own in supports for key in own[1:]], size)
    if weights is None:
        return None
    degrees = tuple(sum(map(mul, weights, own[0])) if own else 1 for own in supports)
    return WeightedForm(tuple(components), weights, degrees, tuple(components))


def homogeneous_form(components: Sequence[Polynomial]) -> WeightedForm | None:
    """The germ as a weighted homogeneous one: as typed, or else (over QQ) after linear changes."""
    if (form := as_typed(components)) or not components[0].ring.domain.lifts_from_primes:
        return form
    source, whole = _eigenbasis(components)
    if source is None or not whole:
        return None
    moved, target = _echelon_form(composed(components, source), (1,) * len(source))
    form = as_typed(moved)
    return form and form._replace(source=source, target=target)


def initial_forms(components: Sequence[Polynomial]) -> Iterator[WeightedForm]:
    """Over QQ, the weights that the initial part determines, those that keep the most terms first.

    The germ is semi-weighted-homogeneous if one of these parts is finitely determined: the caller must prove that.
    The coordinates are the given ones, and then those in which the highest possible jet has weights.
    """
    size = len(components[0].ring.variables)
    if size > _MOST_UNKNOWNS or not components[0].ring.domain.lifts_from_primes:
        return
    yield from _initial_forms(components)
    source, _ = _eigenbasis(components)
    if source is not None and any(sum(map(bool, row)) > 1 for row in source):
        yield from (form._replace(source=source) for form in _initial_forms(composed(components, source)))


def _initial_forms(components: Sequence[Polynomial]) -> list[WeightedForm]:
    """The weights are normals of facets of the Newton polyhedron of the components' product."""
    size = len(components[0].ring.variables)
    corners = [_corners(f.to_dict()) for f in _echelon_form(components, (1,) * size)[0]]
    edges = sorted({over(*pair) for own in corners for pair in combinations(own, 2)})
    candidates = {(1,) * size}
    for chosen in islice(combinations(edges, size - 1), _MOST_CANDIDATES) if size > 1 else ():
        if len(kernel := _kernel(chosen, size)) == 1 and min(kernel[0]) > 0:
            candidates.add(kernel[0])
    forms = []
    for weights in sorted(candidates, key=lambda own: (sum(own), own)):
        lowest = [_lowest(own, weights) for own in corners]
        if len(_kernel([over(key, own[0]) for own in lowest for key in own[1:]], size)) == 1:
            moved, target = _echelon_form(components, weights)
            given = [f.order(weights) if f else 1 for f in components]
            degrees = tuple(f.order(weights) if f else 1 for f in moved)
            if sorted(degrees) == sorted(given):  # the initial parts were independent already
                moved, degrees, target = tuple(components), tuple(given), None
            initial = tuple(f.jet(degree, weights) for f, degree in zip(moved, degrees, strict=True))
            forms.append(WeightedForm(moved, weights, degrees, initial, None, target))
    return sorted(forms, key=lambda form: -sum(f.term_count for f in form.initial))


def _corners(support: Iterable[Exponents]) -> list[Exponents]:
    corners: list[Exponents] = []
    for key in sorted(support, key=lambda own: (sum(own), own)):
        spend(1 + len(corners))
        if not any(divides(corner, key) for corner in corners):
            corners.append(key)
    return corners


def _lowest(support: Sequence[Exponents], weights: Sequence[int]) -> list[Exponents]:
    degrees = [sum(map(mul, weights, key)) for key in support]
    order = min(degrees, default=0)
    return [key for key, degree in zip(support, degrees, strict=True) if degree == order]


def _kernel(rows: Sequence[Exponents], size: int) -> list[tuple[int, ...]]:
    """A basis of the solutions, each primitive and with a sum that is not negative."""
    spend(20 + len(rows) * size)
    basis = integer_kernel(rows, size)
    return [tuple(a // (gcd(*own) if sum(own) >= 0 else -gcd(*own)) for a in own) for own in basis]


def _positive_solution(rows: Sequence[Exponents], size: int) -> tuple[int, ...] | None:
    """All ones if that is a solution; else the sum of the extreme rays of the cone of solutions."""
    if not any(map(sum, rows)):
        return (1,) * size
    rays = _kernel(rows, size)
    if (dimension := len(rays)) > 1:
        rows = list(set(rows))
        units = [unit_exponents(i, size) for i in range(size)]
        faces = islice(combinations(units, dimension - 1), _MOST_CANDIDATES)
        lines = (_kernel([*rows, *face], size) for face in faces)
        rays = list({line[0] for line in lines if len(line) == 1})
    weights = [sum(ray[i] for ray in rays if min(ray) >= 0) for i in range(size)]
    return tuple(weight // gcd(*weights) for weight in weights) if all(weights) else None


def _echelon_form(
    components: Sequence[Polynomial], weights: Sequence[int]
) -> tuple[tuple[Polynomial, ...], Matrix | None]:
    """Combinations with independent initial parts, and their matrix. They are homogeneous if any are."""
    rows = [{(sum(map(mul, weights, key)), key): c for key, c in f.to_dict().items()} for f in components]
    _, target = echelon_form(rows, components[0].ring.domain)
    return tuple(transformed(target, components)), target


def _rational_kernel(matrix: fmpq_mat) -> fmpq_mat:
    """A basis of the solutions, as the rows of a reduced echelon form."""
    kernel, nullity = matrix.numer_denom()[0].nullspace()
    entries = kernel.transpose().entries()[: nullity * matrix.ncols()]
    return fmpq_mat(nullity, matrix.ncols(), entries).rref()[0]


def _symmetries(components: Sequence[Polynomial]) -> tuple[list[fmpq_mat], bool]:
    """Matrices A that span the solutions of df·Ax = Bf for the highest jet that has any; and whether that is f."""
    n, p = len(components[0].ring.variables), len(components)
    unknowns = n * n + p * p
    if unknowns > _MOST_UNKNOWNS:
        return [], False
    by_degree = defaultdict(list)
    for j, f in enumerate(components):
        for key, value in f.to_dict().items():
            by_degree[sum(key)].append((j, key, value))
    solutions = fmpq_mat([[int(i == j) for j in range(unknowns)] for i in range(unknowns)])
    matrices: list[fmpq_mat] = []
    for degree in sorted(by_degree):
        spend(len(by_degree[degree]) * unknowns * 2)
        equations: dict[tuple[int, Exponents], list[Coefficient]] = defaultdict(lambda: [0] * unknowns)
        for j, key, value in by_degree[degree]:
            for i in range(p):
                equations[i, key][n * n + i * p + j] = -value
            for a in (a for a in range(n) if key[a]):
                for b in range(n):
                    moved = tuple(power - (i == a) + (i == b) for i, power in enumerate(key))
                    equations[j, moved][a * n + b] = value * key[a]
        solutions = _rational_kernel(fmpq_mat(list(equations.values())) * solutions.transpose()) * solutions
        found = [fmpq_mat(n, n, row[: n * n]) for row in solutions.tolist()]
        if not any(map(_trace, found)):
            return matrices, False
        matrices = found
    return matrices, True


def _trace(matrix: fmpq_mat) -> Coefficient:
    return sum(matrix[i, i] for i in range(matrix.nrows()))


def _eigenbasis(components: Sequence[Polynomial]) -> tuple[Matrix | None, bool]:
    """The coordinates to try, as columns; and whether they come from a symmetry of the whole germ."""
    matrices, whole = _symmetries(components)
    if not matrices:
        return None, False
    size = matrices[0].nrows()
    system = fmpq_mat([[*(_trace(a * b) for b in matrices), _trace(a)] for a in matrices])
    nearest, identity = fmpq_mat(size, size), fmpq_mat(size, size) ** 0
    for pivot, tail in echelon_tails(system).items():
        nearest += matrices[pivot] * tail.get(len(matrices), 0)
    columns = []
    for value, multiplicity in sorted(nearest.charpoly().roots()):
        columns += _rational_kernel((nearest - identity * value) ** multiplicity).tolist()
    return (fmpq_mat(columns).transpose().tolist() if len(columns) == size else None), whole
