"""Milnor and Tjurina numbers of zero sets, and δ and branches of plane curves."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import Germ, InputError
from bridge.algebra.linear.minors import jacobian_matrix, maximal_minors
from tests.classify.members import disguised
from tests.helpers import from_singular


@pytest.mark.parametrize(
    ("text", "number"),
    [("x^2 + y^2 + z^2, y*z", 5), ("x^2 + y^3 + z^3, y*z", 7), ("x^2 + y*z, x*y + z^3", 7), ("x^2, y^3", 5),
     ("x, y^2 + z^5", 4), ("x^2 + y^2 + z^2 + w^2, x^2 + 2*y^2 + 3*z^2 + 4*w^2", 7)],
)  # fmt: skip
def test_giustis_and_other_weighted_singularities(text, number):
    """Where the dimension is positive, μ = τ (Greuel). Neither equation alone need have an isolated singularity."""
    for germ in Germ(text), disguised(text):
        assert germ.milnor_number(check=True) == number
        assert germ.source_dimension == 2 or germ.tjurina_number() == number


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.lists(st.integers(2, 4), min_size=6, max_size=6), st.integers(0, 3))
def test_against_the_chain_of_the_equations(powers, c):
    """Lê and Greuel's formula for f and (f, g), where we slice by linear forms. μ(f) is Brieskorn's product."""
    germ = Germ("x^{} + y^{} + z^{}, x^{} + 2*y^{} + 5*z^{} + ".format(*powers) + f"{c}*x*y*z")
    polar = germ.ring.ideal([germ.components[0], *maximal_minors(jacobian_matrix(germ.components))])
    both = polar.standard_basis(engine="native").codimension
    assert germ.milnor_number() == both - math.prod(power - 1 for power in powers[:3])


@pytest.mark.parametrize(
    "text",
    [
        "x*y, x*z, y*z",
        "x*z - y^2, x^3 - y*z, x^2*y - z^2",
        "x^2, x*y, y^2",
        "a*c - b^2, a*d - b*c, b*d - c^2",
    ],
)
def test_first_order_deformations(text):
    germ = Germ(text)
    assert germ.tjurina_number(check=True) == from_singular(germ, "vdim(T_1(I))") > 0
    with pytest.raises(InputError, match="no complete intersection"):
        germ.milnor_number()


def test_other_equations():
    assert Germ("x*y, x*z, y*z").tjurina_number() == 3
    assert Germ("x*y, z^2").milnor_number() == Germ("x*y, z^2").tjurina_number() == math.inf
    assert Germ("x*y, x*z, y*z", "x, y, z, w").tjurina_number() == math.inf
    assert Germ("x^2 + y^3 + z^3, y*z, x*y*z").milnor_number() == 7
    assert Germ("1 - cos(x) + y^2 + z^2, y*sin(z)").milnor_number() == 5
    with pytest.raises(InputError, match="parametrised curve"):
        Germ("t^2, t^3").milnor_number()


def test_conditions():
    germ = Germ("x^2 + a*y^2 + y^3 + z^2, y*z", constants="a")
    assert germ.milnor_number() == 5 and "a" in map(str, germ.conditions("milnor_number"))
    assert germ.specialize("a = 0").milnor_number() == 6


@pytest.mark.parametrize(
    ("text", "delta", "branches"),
    [("y^3 - x^5", 4, 1), ("x^4 - y^4", 6, 4), ("x^2 + y^2", 1, 2), ("x + y^2", 0, 1), ("y^2 + x^40", 20, 2),
     ("(y^2 - x^3)^2 - 4*x^5*y - x^7", 8, 1), ("(x^2 - 2*y^2)^2 + y^6", 8, 4), ("(x^2 + y^2)^2 + y^5", 6, 2)],
)  # fmt: skip
def test_plane_curves(text, delta, branches):
    for germ in Germ(text), disguised(text):
        assert (germ.delta(), germ.branches()) == (delta, branches)


@given(st.integers(2, 12), st.integers(2, 12))
@settings(max_examples=15, deadline=None, derandomize=True)
def test_a_binomial_has_as_many_branches_as_the_common_divisor(i, j):
    assert Germ(f"(x + y^2)^{i} + 3*y^{j}").branches() == math.gcd(i, j)


def test_curves_with_constants_roots_and_series():
    germ = Germ("(x^2 - a*y^2)^2 + y^6", constants="a")
    assert (germ.delta(), germ.branches(), list(map(str, germ.conditions("delta")))) == (8, 4, ["a"])
    assert Germ("(x + sqrt(2)*y)^2 + y^4").branches() == 2
    assert Germ("1 - cos(x) + y^5").delta() == 2
    assert Germ("x^2*y").delta() == math.inf
    with pytest.raises(InputError, match="repeated factor"):
        Germ("x^2*y").branches()
    with pytest.raises(InputError, match="plane curve"):
        Germ("x^2 + y^2 + z^2").delta()
