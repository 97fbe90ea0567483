"""Symbolic coefficients: the conditions are sufficient, and none is superfluous."""

import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import Germ, InputError, Ring, TangentSpace, UnsupportedError
from tests.helpers import text_set as texts
from tests.random_input import random_polynomial
from tests.spaces.tangent.spaces import left_right_example

GENERIC = {"x", "y", "y^2", "x^3", "y^3"}


@pytest.mark.parametrize("options", [{}, {"method": "three-stage"}, {"check": True}])
def test_section_7_3_3(options):
    basis = left_right_example().standard_basis(**options)
    assert texts(basis.complement) == GENERIC
    assert list(map(str, basis.conditions)) == ["a1", "a2", "a3", "a4 + a5"]
    assert basis.validity.bound is None


@pytest.mark.parametrize(
    ("values", "extra"),
    [
        ({"a4": 0}, set()),
        ("a5 = 0", set()),
        ("a4 + a5 = 0", {"y^4"}),
        ({"a5": "-a4"}, {"y^4"}),
        ({"a3": 0}, {"x^2", "y^4", "x^5", "x^6"}),
    ],
)
def test_degenerate_cases(values, extra):
    assert texts(left_right_example().specialize(values).standard_basis().complement) == GENERIC | extra


@pytest.mark.parametrize(("constant", "variable"), [("a1", "y"), ("a2", "x")])
def test_cases_that_grow_with_the_bound(constant, variable):
    complement = texts(left_right_example().specialize({constant: 0}).standard_basis(12).complement)
    assert {f"{variable}^{power}" for power in range(3, 12, 2)} <= complement


@pytest.mark.parametrize("method", ["auto", "three-stage"])
@pytest.mark.parametrize("values", [(1, 1, 1, 0, 1), (1, 1, 1, 1, 0), (2, -1, 3, 1, 1), (1, -1, 1, 1, 1)])
def test_a_division_can_be_specialised_wherever_its_conditions_hold(method, values):
    values = dict(zip(["a1", "a2", "a3", "a4", "a5"], values, strict=True))
    division = left_right_example().standard_basis(method=method).reduce("x^6 + y^4")
    cofactors = division.module_cofactors + division.generator_cofactors
    if all(condition.substitute(values) for condition in division.validity.conditions):
        assert not any(set(values) & set(cofactor.substitute(values).names()) for cofactor in cofactors)
    else:
        with pytest.raises(InputError, match="denominator"):
            [cofactor.substitute(values) for cofactor in cofactors]


def test_the_cubic_cone():
    cone = Germ("x^3 + y^3 + z^3 + a*x*y*z", constants="a", order="ds")
    assert cone.milnor_number(check=True) == 8
    assert texts(cone.tangent_space("Re").standard_basis().conditions) == {"a", "a + 3", "a^2 - 3*a + 9"}
    assert cone.specialize({"a": -3}).milnor_number() == math.inf


@pytest.mark.parametrize(
    ("module", "count"),
    [("a*x, (a + 1)*x, y", 0), ("a*x, (a*b + 1)*x, y", 0), ("a*x, b*x, y", 1), ("x/a, (b + 1)*y", 2)],
)
def test_only_needed_conditions_remain(module, count):
    space = TangentSpace(Ring("x, y", order="ds", constants="a, b"), module)
    assert len(space.standard_basis().conditions) == count


SMALL = st.integers(-2, 2)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(SMALL, SMALL, SMALL, SMALL, SMALL)
def test_the_example_keeps_its_staircase_exactly_off_the_conditions(a1, a2, a3, a4, a5):
    values = {"a1": a1, "a2": a2, "a3": a3, "a4": a4, "a5": a5}
    generic = bool(a1 and a2 and a3 and a4 + a5)
    assert (texts(left_right_example().specialize(values).standard_basis(8).complement) == GENERIC) == generic


@pytest.mark.parametrize("seed", range(25))
def test_random_spaces_in_one_constant_change_exactly_on_their_conditions(seed):
    rng = random.Random(seed)
    ring = Ring("x, y", order=rng.choice(["ds", "(c,ds)", "ws(1,2)"]), constants="a")

    def polynomial(lowest):
        plain, symbolic = (random_polynomial(ring, rng, lowest, 3, rng.randint(0, 3)) for _ in range(2))
        return plain + symbolic * ring(f"a - ({rng.randint(-2, 2)})")

    def vectors(lowest):
        return [[polynomial(lowest) for _ in range(1 + seed % 2)] for _ in range(2)]

    space = TangentSpace(ring, vectors(1), vectors(0), [polynomial(1)])
    basis = space.standard_basis(4)
    for value in range(-3, 4):
        same = texts(space.specialize({"a": value}).standard_basis(4).complement) == texts(basis.complement)
        assert same == all(condition.substitute({"a": value}) for condition in basis.conditions)


@pytest.mark.parametrize(
    ("values", "error", "message"),
    [
        ("a1 = x", InputError, "variable"),
        ("a1 = 1, a1 = 2", InputError, "contradict"),
        ("a1*a2 = 0", InputError, "factors"),
        ("a1^2 + a2^2 + 1", UnsupportedError, "linear in none"),
    ],
)
def test_bad_relations(values, error, message):
    with pytest.raises(error, match=message):
        left_right_example().specialize(values)
