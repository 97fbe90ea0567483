"""Changes of the source coordinates on jets: Weierstrass's form and the splitting lemma."""

from collections.abc import Sequence

from bridge.algebra.factoring import divide_terms
from bridge.algebra.linear.matrices import Matrix, inverse, kernel
from bridge.algebra.linear.minors import linear_part, transformed
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.series import compose, shifted
from bridge.algebra.validity import assume_nonzero
from bridge.runtime import checkpoint


def order_of(polynomial: Polynomial) -> int | None:
    """The order of a jet; ``None`` where the jet is too low to show it. A lowest term must not vanish."""
    if not polynomial:
        return None
    if polynomial.ring.constants:
        assume_nonzero(polynomial.jet(polynomial.order()).leading_coefficient)
    return polynomial.order()


def coefficient_of_power(g: Polynomial, power: int) -> Polynomial:
    """The polynomial in x that multiplies y^power in g(x, y)."""
    return g.ring.from_terms({(i, 0): value for (i, j), value in g.to_dict().items() if j == power})


def order_in_y(g: Polynomial) -> int | None:
    """The order of g(0, y), if the jet g shows it."""
    return min((j for i, j in g.to_dict() if not i), default=None)


def weierstrass_form(
    components: Sequence[Polynomial], power: int, degree: int, weights: Sequence[int] = (1, 1)
) -> list[Polynomial]:
    """Change y so that the first component becomes y^power + Σ a_j(x) y^j, with j up to power − 2.

    That component must hold y^power and no term of lower weight. All are known, and returned, up to the
    weight ``degree``. Each round doubles the distance in weight from y^power to the first unwanted term.
    """
    ring = components[0].ring
    y, below = ring.gens[1], ring.gens[1] ** (power - 1)
    germ = [component.jet(degree, weights) for component in components]
    germ[0] /= germ[0].coefficient((0, power))
    while True:
        low = divide_terms(germ[0], below)[1]
        rest = germ[0] - low - y**power
        if not rest:
            return germ
        slope = (low + y**power).derivative(1)
        shift = ring.zero
        while step := divide_terms(rest, below)[0] / power:
            checkpoint()
            shift += step
            rest = (rest - step * slope).jet(degree, weights)
        germ = [shifted(component, 1, -shift, degree, weights) for component in germ]


def zeros_of(line: Polynomial) -> Matrix:
    """A basis of the zeros of a linear form."""
    return kernel(linear_part([line]), line.ring.domain)


def critical_values(f: Polynomial, solved: Sequence[int], degree: int) -> Polynomial:
    """The ``degree``-jet of f where its derivatives by the variables ``solved`` vanish.

    f lies in m², and its Hessian in those variables is invertible. By the splitting lemma, f is equivalent
    to the result, a function of the other variables, plus the squares of these.
    """
    f = f.jet(degree)
    # An error in the critical point changes the critical value by its square.
    return compose(f, critical_point(f, solved, degree // 2), degree) if solved else f


def critical_point(f: Polynomial, solved: Sequence[int], degree: int) -> list[Polynomial]:
    """The variables, with the ``solved`` ones as ``degree``-jets in the others, where f is critical in those.

    ``Straightening`` would find it for all values of the gradient, as a series in all the variables.
    """
    start = [f.ring.zero if i in solved else variable for i, variable in enumerate(f.ring.gens)]
    return implicit_function([f.derivative(i) for i in solved], solved, start, degree)


def implicit_function(
    equations: Sequence[Polynomial], solved: Sequence[int], start: Sequence[Polynomial], degree: int
) -> list[Polynomial]:
    """The values ``start`` of the variables, with the ``solved`` ones such that the equations hold up to ``degree``.

    The linear part in the solved variables is invertible, and they start at 0. Each round gains one degree.
    """
    values = list(start)
    slopes = [[row[j] for j in solved] for row in linear_part(equations)]
    newton = inverse(slopes, equations[0].ring.domain)
    for known in range(1, degree + 1):
        errors = [compose(f, values, known) for f in equations]
        for i, step in zip(solved, transformed(newton, errors), strict=True):
            values[i] -= step
    return values


def without_variables(f: Polynomial, unused: Sequence[int]) -> Polynomial:
    """f in the ring of its other variables."""
    return f.ring.derive([name for i, name in enumerate(f.ring.variables) if i not in unused])(f)
