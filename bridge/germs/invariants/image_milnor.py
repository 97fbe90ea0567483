"""The image Milnor number (p = n + 1) and the discriminant Milnor number (n ≥ p).

The image, or discriminant, of a stable perturbation of an A-finite germ is a wedge of spheres, and this is their
number. Each method proves the germ A-finite on the way; any other germ gets ``math.inf``. With weights, and n ≥ p in
the nice dimensions, the number is the Ae-codimension (Damon and Mond). The like statement for p = n + 1 > 3 is Mond's
conjecture, and is never used.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice

from bridge.algebra.linear.matrices import row_space
from bridge.algebra.linear.minors import (
    hessian,
    jacobian_matrix,
    jet_product,
    maximal_minors,
    minors,
    share_a_hypersurface,
)
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.series import compose
from bridge.errors import Undecided, UnsupportedError
from bridge.germs.codimension import recorded_codimension
from bridge.germs.coordinates.prenormal import Prenormalizer
from bridge.germs.coordinates.preparation import critical_values, without_variables
from bridge.germs.coordinates.target import HIGHEST_ORDER
from bridge.germs.determinacy import sufficient_jet
from bridge.germs.images.image import LocalImage
from bridge.germs.images.jacobian_module import JacobianModule
from bridge.germs.images.pushforward import Pushforward, require_hypersurface
from bridge.germs.invariants import counts
from bridge.germs.invariants.complete_intersections import milnor_number_of_jets
from bridge.germs.invariants.multiple_points import Residual, by_multiple_points
from bridge.germs.invariants.plane_curves import resolution
from bridge.germs.jet_search import search_jets
from bridge.germs.reduction import Reduction
from bridge.germs.weights import formulas
from bridge.germs.weights.finder import WeightedForm, homogeneous_form, initial_forms
from bridge.runtime.work import Meter
from bridge.spaces.subalgebras.subalgebra import Subalgebra

_INITIAL_FORMS_TO_TRY = 4
_WORK_FOR_A_CODIMENSION = 5e6


def image_milnor_number(germ: Reduction, timeout: float | None) -> int | float:
    """In characteristic 0. The conditions on constants are the divisions, and what is assumed by name."""
    n, p = len(germ.ring.variables), len(germ.components)
    require_hypersurface(n, p)
    if not germ.is_polynomial:
        if recorded_codimension(germ, "Ae") == math.inf:
            return math.inf
        germ = Reduction(tuple(sufficient_jet(germ.orbit("A"))))
    components = germ.components
    solved = Prenormalizer(components)
    if solved.rank == min(n, p):
        return 0
    if p == 1:  # μ critical values are a wedge of μ − 1 spheres of dimension 0
        return recorded_codimension(germ, "Re") - 1
    if n == 1:
        return Subalgebra(germ.ring, components).delta()
    if recorded_codimension(germ, "Ke") == math.inf:
        return math.inf
    has_formula = n <= 3 if p > n else is_nice(n, p)
    if has_formula and (form := homogeneous_form(components)):
        return _by_weights(form, germ)
    if residual := _with_one_variable(solved, n, p):
        return by_multiple_points(residual, germ.orbit("A").problem.disproofs(), timeout)
    if not has_formula:
        raise UnsupportedError(
            f"from {n}-space to {p}-space the number is computed only for germs of corank 1"
            + ("" if p > n else " whose fibre is a singularity A_k")
        )
    # Terms of higher weight change nothing in the topology of an A-finite germ (Damon).
    for form in _initial_forms(components):
        with Meter(_WORK_FOR_A_CODIMENSION), suppress(Undecided):
            if (number := _by_weights(form, Reduction(form.initial))) < math.inf:
                return number
    if n >= p:
        return _of_a_discriminant(germ, timeout)
    if n == 2:
        return _of_a_surface(germ, timeout)
    with Meter(_WORK_FOR_A_CODIMENSION), suppress(Undecided):
        if (codimension := recorded_codimension(germ, "Ae")) in (0, math.inf):
            return codimension
    raise UnsupportedError(
        "from 3-space to 4-space the image Milnor number is computed for germs of corank 1, and for those "
        f"with weights; none were found for this one, of corank {n - solved.rank}"
    )


def is_nice(n: int, p: int) -> bool:
    """Mather's nice dimensions, for n ≥ p."""
    return p < {0: 9, 1: 8, 2: 6}.get(n - p, 7)


def _initial_forms(components: Sequence[Polynomial]) -> Iterator[WeightedForm]:
    """Candidates: as the germ is given, and once a change of the target has uncovered what lies above."""
    yield from islice(initial_forms(components), _INITIAL_FORMS_TO_TRY)
    if components[0].ring.domain.lifts_from_primes:
        jets = [f.jet(HIGHEST_ORDER) for f in LocalImage([components]).uncovered.branches[0].components]
        for form in islice(initial_forms(jets), _INITIAL_FORMS_TO_TRY):
            if max(form.degrees) <= HIGHEST_ORDER * min(form.weights):  # the jet holds the initial parts
                yield form


def _by_weights(form: WeightedForm, germ: Reduction) -> int | float:
    codimension = recorded_codimension(germ, "Ae")
    if codimension in (0, math.inf) or len(form.weights) >= len(form.degrees):
        return codimension
    number = formulas.image_milnor_number(form.weights, form.degrees)
    assert number is not None
    return number


def _with_one_variable(solved: Prenormalizer, n: int, p: int) -> Residual | None:
    """The jets of g, if the germ is (x, g(x, y)) with a single y, plus squares of further variables."""
    rank = solved.rank
    if rank < min(n, p) - 1:
        return None
    if n <= p:
        return solved.residual
    second = [row[rank:] for row in hessian(solved.residual(2)[0])[rank:]]
    squares = [rank + pivot for pivot in row_space(second).pivots]
    if len(squares) < n - p:
        return None
    if len(squares) > n - p:  # a fold
        line = solved.residual(2)[0].ring
        line = line.derive(line.variables[:p])
        return lambda degree: [line.gens[-1] ** 2]
    return lambda degree: [
        without_variables(critical_values(solved.residual(degree)[0], squares, degree), squares)
    ]


def _of_a_surface(germ: Reduction, timeout: float | None) -> int | float:
    """(μ(D) − 4T + C − 1)/2, from the curve D of double points, the triple points and the cross-caps (Mond).

    The germ is A-finite exactly when μ(D) is finite (Marar, Nuño-Ballesteros and Peñafort-Sanchis).
    """
    image = LocalImage([germ.components], timeout=timeout)
    attempt = partial(_double_curve_milnor_number, image.uncovered.branches[0])
    repeats = partial(_has_a_multiple_double_curve, image.branches[0], germ.components)
    milnor = search_jets(attempt, 2, [repeats, *germ.orbit("A").problem.disproofs()], timeout)
    if milnor == math.inf:
        return milnor
    triple = search_jets(partial(image.colength, 2), 3, (), timeout)
    return int(milnor - 4 * triple + counts.cross_caps(germ.components, timeout) - 1) // 2


def _double_curve_milnor_number(branch: Pushforward, degree: int) -> int | None:
    """For corank 2, from the presentation up to a degree.

    Without the column of the generator 1, its maximal minors pull back to the conductor, which is principal.
    So one of lowest order is the equation of D.
    """
    right = min(f.jet(2).order() if f.jet(2) else 3 for f in branch.components) * (degree + 1) - 1
    f = [component.jet(right) for component in branch.components]
    rows = [[compose(entry, f, right) for entry in row[1:]] for row in branch.jet(degree).rows]
    orders = sorted(
        min((g.order() for g in column if g), default=right + 1) for column in zip(*rows, strict=True)
    )
    right += sum(orders[:-1])
    found = minors(rows, len(orders), jet_product(right)).values()
    curve = min(found, key=Polynomial.order, default=None)
    if curve is None:
        return None
    if curve.ring.constants:
        return milnor_number_of_jets([curve], right)
    resolved = resolution(curve, right)  # this needs half the jet that the Jacobian ideal needs
    return None if resolved is None else resolved.milnor_number


def _has_a_multiple_double_curve(branch: Pushforward, f: Sequence[Polynomial]) -> bool:
    """By the same minors, where the presentation is exact."""
    if (square := branch.exact) is None:
        return False
    values = dict(zip(square.ring.variables, f, strict=True))
    rows = [[entry.substitute(values, branch.source) for entry in row[1:]] for row in square.rows]
    curve = min(filter(None, maximal_minors(rows)), key=Polynomial.order, default=branch.source.zero)
    return share_a_hypersurface([curve, *jacobian_matrix([curve])[0]])


def _of_a_discriminant(germ: Reduction, timeout: float | None) -> int | float:
    module = JacobianModule(LocalImage([germ.components], timeout=timeout).branches[0])
    return search_jets(module.length, 2, germ.orbit("A").problem.disproofs(), timeout)
