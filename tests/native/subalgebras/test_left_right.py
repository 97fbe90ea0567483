"""Algorithm 7.8, against linear algebra, against Singular and on the example of section 7.3.3."""

import pickle
import random

import pytest

from bridge import Germ, Ring, TangentSpace
from bridge.algebra.monomials import monomials_below
from bridge.algebra.series import compose
from bridge.native.subalgebras.left_right import three_stage_basis
from tests.helpers import texts
from tests.random_input import random_polynomial
from tests.reference import disguise
from tests.spaces.subalgebras.helpers import (
    random_vector,
    staircase_by_linear_algebra,
)


def multiplied_out(representation, module, generators, algebra, bound):
    result = representation.remainder
    result += sum(a * h for a, h in zip(representation.module_cofactors, module, strict=True))
    for cofactor, generator in zip(representation.generator_cofactors, generators, strict=True):
        result += compose(cofactor, algebra or [result.ring.zero], bound) * generator
    return result.jet(bound - 1)


def assert_theta_is_right(basis, module, generators, algebra, bound):
    theta = basis.theta
    for element, cofactors in zip(basis.module, theta.module, strict=True):
        assert sum(a * h for a, h in zip(cofactors, module, strict=True)).jet(bound - 1) == element
    assert [compose(written, algebra, bound - 1) for written in theta.algebra] == list(basis.algebra)
    for element, representation in zip(basis.generators, theta.generators, strict=True):
        assert multiplied_out(representation, module, generators, algebra, bound) == element


def test_section_7_3_3():
    ring = Ring("x, y", order="ds", constants="a1, a2, a3, a4, a5")
    module, generators = ring.vectors("x*y^2, x^2*y + a1*y^4 + a2*x^4")[0], ring.vectors("1, x*y")[0]
    algebra = ring.polynomials("a3*(x^2 + y^2), a4*x^4 - a5*y^4")
    basis = pickle.loads(pickle.dumps(three_stage_basis(ring, module, generators, algebra, 1, 12)))
    assert set(texts(h[0].leading_monomial for h in basis.module)) == {"x*y^2", "x^2*y", "y^5", "x^7"}
    assert texts(g.leading_monomial for g in basis.algebra) == ["x^2", "x^2*y^2"]
    assert texts(f[0].leading_monomial for f in basis.generators) == ["1", "x*y", "y^4", "x^5"]
    missing = {key for key in monomials_below((1, 1), 12) if (0, key) not in basis.leading_positions}
    assert missing == {(1, 0), (0, 1), (0, 2), (3, 0), (0, 3)}
    assert_theta_is_right(basis, module, generators, algebra, 12)


@pytest.mark.parametrize("coefficients", ["QQ", "GF(2)", "GF(32003)"])
@pytest.mark.parametrize("order", ["ds", "ls", "(c, ds)", "(C, Ds)", "ws(3,1)", "(c, Ws(2,3))"])
def test_random_spaces(order, coefficients):
    ring, rng = Ring("x, y", order, coefficients=coefficients), random.Random(order + coefficients)
    for _ in range(12):
        rank, bound = rng.randint(1, 3), rng.randint(0, 9)
        module = [random_vector(ring, rng, rank, rng.randint(1, 3), 5, 3) for _ in range(rng.randint(0, 3))]
        generators = [random_vector(ring, rng, rank, 0, 4, 2) for _ in range(rng.randint(0, 3))]
        algebra = [random_polynomial(ring, rng, rng.randint(0, 2), 4, 3) for _ in range(rng.randint(0, 3))]
        spaces = module, generators, algebra
        basis = three_stage_basis(ring, *spaces, rank, bound)
        assert basis.leading_positions == staircase_by_linear_algebra(ring, *spaces, rank, bound)
        vector = random_vector(ring, rng, rank, 0, 7, 5)
        representation = basis.reduce(vector)
        assert multiplied_out(representation, *spaces, bound) == vector.jet(bound - 1)
        assert basis.leading_positions.isdisjoint(representation.remainder.to_dict())
        assert_theta_is_right(basis, *spaces, bound)


@pytest.mark.parametrize("group", ["A", "Ae", "K"])
@pytest.mark.parametrize("text", ["x, x*y + y^5", "x, y^2, y^3 + x^2*y", "x^3, x^4"])
def test_the_staircase_equals_that_of_linear_algebra_and_of_vstd(text, group):
    space = Germ(disguise(Germ(text).components, seed=1, degree=2, jet=6)).tangent_space(group)
    methods = [{"method": "three-stage"}, {"engine": "native"}, {"engine": "singular", "method": "vStd"}]
    first, *others = (space.standard_basis(bound=6, **options).complement for options in methods)
    assert all(list(other) == list(first) for other in others)


def test_a_weighted_ordering_through_the_tangent_space():
    ring = Ring("r1, r2, psi", order="ws(2,2,3)")
    algebra = ["r1 + 2*r2", "psi + r1^2"]
    space = TangentSpace(
        ring, module=["psi^2 - r1^2*r2", "r1*psi"], generators=["1", "r2^2"], algebra=algebra
    )
    staged = space.standard_basis(bound=7, method="three-stage")
    assert list(staged.complement) == list(space.standard_basis(bound=7).complement)
    assert len(staged.left_right.algebra) == 2
