"""Real roots, slices and cells, on curves that are built from their points."""

import random
from fractions import Fraction
from itertools import product
from math import prod

import pytest
from flint import fmpq, fmpq_poly

from bridge import Ring
from bridge.algebra.real.cells import cell_points
from bridge.algebra.real.numbers import enclosure, exact, exact_value, precisely
from bridge.algebra.real.roots import Slices, approximate_roots, dense, real_roots


@pytest.mark.parametrize("seed", range(10))
def test_both_kinds_of_roots_are_those_put_in(seed):
    rng = random.Random(seed)
    roots = sorted({fmpq(rng.randint(-20, 20), rng.randint(1, 9)) for _ in range(4)})
    powers = [rng.randint(1, 2) for _ in roots]
    f = prod(fmpq_poly([-root, 1]) ** n for root, n in zip(roots, powers, strict=True)) * fmpq_poly([1, 1, 1])
    with precisely():
        nearly = approximate_roots(dense(list(map(enclosure, f.coeffs()))))
        for found in (real_roots(f), [ball for ball, _ in nearly]):
            assert all(ball.overlaps(enclosure(root)) for ball, root in zip(found, roots, strict=True))
    assert [times for _, times in nearly] == powers


@pytest.mark.parametrize(("across", "variables"), [(0, "y, x, a"), (1, "x, y, a")])
def test_slices_of_a_circle_and_a_line(across, variables):
    slices = Slices(Ring(variables)("(x^2 + y^2 - a)*(y - 2*x)"), across, [fmpq(25)])
    assert list(map(float, slices.heights(fmpq(3)))) == pytest.approx([-4, 4, 6])
    assert list(map(float, real_roots(slices.at_height(fmpq(4))))) == pytest.approx([-3, 2, 3])
    assert list(map(float, real_roots(slices.discriminant()))) == pytest.approx([-5, -(5**0.5), 5**0.5, 5])


@pytest.mark.parametrize("seed", range(5))
def test_the_cells_of_three_graphs_have_all_signs(seed):
    rng, ring = random.Random(seed), Ring("x, y, z")
    a, b, c = (rng.randint(1, 5) for _ in range(3))
    walls = ring.polynomials(f"x, y - {a}*x^2, z - {b}*x*y + {c}*y^2")
    points = [list(map(exact, point)) for point in cell_points(walls, Fraction(1))]
    values = [[exact_value(f, point) for f in walls] for point in points]
    assert all(map(all, values))
    assert {tuple(value > 0 for value in own) for own in values} == set(product((False, True), repeat=3))
