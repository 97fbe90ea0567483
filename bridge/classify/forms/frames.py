"""Coordinates in which a function without squares begins as the normal form of its class does."""

from collections.abc import Iterator, Sequence
from itertools import count

from bridge.algebra.factoring import gcd, proper_factors
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.fields.roots import all_roots, field_of, root_orbits
from bridge.algebra.linear.matrices import Matrix, inverse, row_space
from bridge.algebra.linear.minors import composed, linear_part, transformed
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.series import shifted
from bridge.classify.functions import (
    hessian_determinant,
    highest_factor,
    restricted,
    singular_point_on,
    vertex,
)
from bridge.germs.coordinates.preparation import critical_values, zeros_of


def _along(f: Polynomial, y: Sequence[Coefficient], plane: Matrix = ()) -> Polynomial:
    """With this y-axis, and with the x-axis in the ``plane``, if one is given."""
    domain, axes = f.ring.domain, [y]
    units = [[domain.one if i == j else domain.zero for j in range(len(y))] for i in range(len(y))]
    for axis in (*plane, *units):
        if len(row_space([*axes, axis])) > len(axes):
            axes.append(axis)
    axes[:2] = axes[1::-1]
    return composed([f], list(zip(*axes, strict=True)))[0]


def in_lines(f: Polynomial, lines: Sequence[Polynomial]) -> Polynomial:
    """With these linear forms as the coordinates, over their field."""
    ring = lines[0].ring
    return composed([ring(f)], inverse(linear_part(lines), ring.domain))[0]


def square_completed(
    f: Polynomial, variable: int, square: Exponents, by: Exponents, degree: int
) -> Polynomial:
    """Shift the variable by a multiple of the monomial ``by``, so that it leaves the term next to ``square``."""
    mixed = tuple(
        own + other - (i == variable) for i, (own, other) in enumerate(zip(square, by, strict=True))
    )
    step = -f.coefficient(mixed) / (square[variable] * f.coefficient(square))
    return shifted(f, variable, f.ring.monomial(by) * step, degree, (1,) * len(by))


def along_tangent(f: Polynomial) -> Polynomial:
    """A function of two variables, with x = 0 as its tangent of highest multiplicity."""
    return _along(f, zeros_of(highest_factor(f.jet(f.order()))[0])[0])


def along_singular_point(f: Polynomial) -> Polynomial:
    """For the types Q and S: the cubic is singular on the y-axis, with the double tangent z = 0."""
    cubic = f.jet(3)
    line, _ = highest_factor(hessian_determinant(cubic))
    return _along(f, singular_point_on(line, cubic), zeros_of(line))


def along_concurrent_lines(f: Polynomial) -> Polynomial:
    """For the type U: the cubic is x³ + x·z², up to its coefficients. The line x = 0 is a real one."""
    f = _along(f, vertex(f.jet(3)))
    if f.coefficient((0, 0, 3)):
        if f.coefficient((3, 0, 0)):
            roots = root_orbits([f.coefficient((i, 0, 3 - i)) for i in range(4)], f.ring.domain)
            root = min(roots, key=lambda own: (own.size, not own.root.is_real)).root
            ring = f.ring.derive(domain=field_of(root, over=f.ring.domain))
            x, y, z = ring.gens
            f = in_lines(f, [x - z * ring.scalar(root), y, z])
        else:
            f = in_lines(f, f.ring.gens[::-1])
    return square_completed(f, 2, (1, 0, 2), (1, 0, 0), 4)


def cubic_shifts(f: Polynomial, level: int, extra: int, degree: int) -> Iterator[Polynomial]:
    """f begins with y^extra times a cubic in x and y^level. Each critical point of that is moved to x = 0; only the
    double root, if there is one."""
    x, y = f.ring.gens
    cubic = [f.coefficient((i, extra + level * (3 - i))) for i in range(4)]
    polynomial = f.ring.from_terms({(i, 0): value for i, value in enumerate(cubic) if value})
    if (double := gcd(polynomial, polynomial.derivative(0))).degree():
        yield shifted(f, 0, (x - double / double.coefficient((1, 0))) * y**level, degree, (1, 1))
        return
    for root in all_roots([i * cubic[i] for i in (1, 2, 3)]):
        ring = f.ring.derive(domain=field_of(root, over=f.ring.domain))
        yield shifted(ring(f), 0, ring(y) ** level * ring.scalar(root), degree, (1, 1))


def lines_of(form: Polynomial) -> list[Polynomial]:
    """The distinct factors of a product of linear forms, monic, over a field that holds them all."""
    pieces = [piece for piece, _ in proper_factors(form)]
    rows = [
        row for piece in pieces for row in (_slopes(piece) if piece.degree() > 1 else linear_part([piece]))
    ]
    ring = form.ring.derive(domain=field_of(*(c for row in rows for c in row), over=form.ring.domain))
    return [
        line.monic() for line in transformed([list(map(ring.domain.convert, row)) for row in rows], ring.gens)
    ]


def _slopes(piece: Polynomial) -> Matrix:
    """The factors of a product of conjugate linear forms are its tangents where it meets a general line."""
    size, degree = len(piece.ring.variables), piece.degree()
    for n in count():
        first, second = (1, 0, n)[:size], (0, 1, n**3)[:size]
        section = restricted(piece, [first, second])
        if section and [own.degree() for own, _ in proper_factors(section)] == [degree]:
            break
    gradient = [restricted(piece.derivative(i), [first, second]).to_dict().items() for i in range(size)]
    roots = all_roots([section.coefficient((i, degree - i)) for i in range(degree + 1)])
    return [[sum(root**i * c for (i, _), c in terms) for terms in gradient] for root in roots]


def term_on_axis(f: Polynomial, axis: int, weights: Sequence[int], degree: int) -> tuple[int, Coefficient]:
    """The first term, up to the degree, of f along the curve on which it is critical across the axis.

    Across the axis, which has the weight 1, the weighted stem of f is a Morse function.
    """
    low, terms = f.order(weights), {}
    for key, value in f.to_dict().items():
        if (height := sum(map(int.__mul__, key, weights)) - low) <= degree - low:
            terms[(*key[:axis], *key[axis + 1 :], height)] = value
    blown_up = f.ring.from_terms(terms)
    if blown_up.constant_term:
        return low, blown_up.constant_term
    values = critical_values(blown_up, range(len(weights) - 1), max(2, degree - low))
    return low + values.order(), values.coefficient((0,) * (len(weights) - 1) + (values.order(),))
