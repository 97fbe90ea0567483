"""Coordinates in a free module give back the element, modulo the relations."""

from random import Random

import pytest

from bridge import Ring
from bridge.algebra.bases.free_quotient import FreeQuotient
from bridge.algebra.monomials import monomials_of_degree


@pytest.mark.parametrize("coefficients", ["QQ", "GF(101)"])
@pytest.mark.parametrize("seed", range(8))
def test_the_coordinates_multiply_out(seed, coefficients):
    ring, random = Ring("x, y, s, t", "ds", coefficients=coefficients), Random(seed)
    x, y, s, t = ring.gens

    def some(high):
        return sum(
            random.randint(1, 9) * x ** random.randint(0, high) * y ** random.randint(0, 2) for _ in "ab"
        )

    germ = random.choice([(x**2 + y**3, x * y), (x + y**2, y**4), (x**2 - y**2, x * y**2)])
    relations = [f + x**3 * y**2 * some(1) + s * some(1) + t**2 * some(0) for f in germ]
    module = FreeQuotient(lambda order, degree: [ring.vector([f]) for f in relations], 2)
    highest, element = random.randint(0, 2), some(4) + t * some(3)
    (row,) = module.coordinates([ring.vector([element])], highest)
    rest = element - sum(ring(c.polynomial()) * b for c, (b,) in zip(row, module.basis, strict=True))
    beyond = [s**i * t**j for i, j in monomials_of_degree(2, highest + 1)]
    assert len(module.basis) == ring.ideal([*germ, s, t]).standard_basis().codimension
    assert rest in ring.ideal(relations + beyond)
