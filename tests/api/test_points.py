"""Points are substituted back, and counted against the global Jacobian ideal."""

import json
import pickle
from collections import Counter

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import InputError, NotIsolated, Ring, UnsupportedError, critical_points, singular_points
from bridge.cli.main import main

DELTOID = "(x^2 + y^2)^2 + 18*(x^2 + y^2) - 27 = 8*(x^3 - 3*x*y^2)"


def names(points):
    return Counter(germ.classify().name for germ in points for _ in range(germ.conjugates))


def test_the_deltoid():
    points = singular_points(DELTOID, check=True)
    assert names(points) == {"A_2": 3} and [germ.conjugates for germ in points] == [1, 2]
    assert points.to_sympy() == [[3, 0], [-sympy.Rational(3, 2), 3 * sympy.sqrt(3) / 2]]
    assert points[1].decimal(4) == ("-1.500", "2.598") and "sqrt{3}" in points.to_latex()
    assert len(singular_points(DELTOID, coefficients="QQ(sqrt(3))")) == 3


def test_projective_surfaces():
    cayley = singular_points("w*x*y + x*y*z + y*z*w + z*w*x", projective=True)
    assert names(cayley) == {"A_1": 4} and {germ.chart for germ in cayley} == set("wxyz")
    assert all(sorted(germ.coordinates) == [0, 0, 0, 1] for germ in cayley)
    assert names(singular_points("x*y*z = w^3", projective=True)) == {"A_2": 3}
    barth = "4*(P^2*x^2 - y^2)*(P^2*y^2 - z^2)*(P^2*z^2 - x^2) - (1 + 2*P)*(x^2 + y^2 + z^2 - w^2)^2*w^2"
    assert names(singular_points(barth.replace("P", "((1 + sqrt(5))/2)"), projective=True)) == {"A_1": 65}


def test_complete_intersections():
    (viviani,) = singular_points("x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1")
    assert (viviani.coordinates, viviani.milnor_number()) == ((2, 0, 0), 1)
    assert singular_points("x*y, z*w", projective=True).total == 4
    assert not singular_points("x^2 + y^2 = 1") and not singular_points("x, x - 1", "x, y")


def test_conjugates_that_share_a_coordinate():
    """The first field does not split the second polynomial in one case, and does in the other."""
    assert [g.conjugates for g in critical_points("x^3 - 6*x + y^3 - 9*y")] == [4]
    assert [g.conjugates for g in critical_points("x^3 - 6*x + y^3 - 24*y")] == [2, 2]


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.lists(st.integers(-2, 2), min_size=5, max_size=5))
def test_the_milnor_numbers_add_up(c):
    ring = Ring("x, y")
    f = ring("x^4 + y^3 + {}*x*y + {}*x^2 + {}*y^2 + {}*x + {}*x^2*y".format(*c))
    points = critical_points(f)
    assert all(germ.components[0].order() > 1 for germ in points)
    whole = ring.ideal([f.derivative(0), f.derivative(1)]).standard_basis().codimension
    assert sum(germ.conjugates * germ.milnor_number() for germ in points) == whole


def test_a_locus_that_is_not_finite():
    with pytest.raises(NotIsolated, match="not finite") as raised:
        singular_points("x^2 = y^2*z")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.dimension, sorted(map(str, error.equations))) == (1, ["x", "y"])
    with pytest.raises(NotIsolated):
        singular_points("x^2*w - y^2*z", projective=True)
    with pytest.raises(NotIsolated):
        critical_points("(x^2 + y^2 - 1)^2")


def test_bad_input():
    with pytest.raises(InputError, match="homogeneous"):
        singular_points("y^2 - x^3", projective=True)
    with pytest.raises(InputError, match="complete intersection"):
        singular_points("x*y, x*z, y*z")
    with pytest.raises(UnsupportedError, match="give a a value"):
        singular_points(Ring("x, y", constants="a")("x^2 - a*y^2"))


def test_pickles_keep_the_orbit_and_the_chart():
    points = singular_points("y^2*z^4 = (x^2 - 2*z^2)^3", projective=True)
    copy = pickle.loads(pickle.dumps(points))
    assert [(g.conjugates, g.chart, g.coordinates) for g in copy] == [
        (g.conjugates, g.chart, g.coordinates) for g in points
    ]
    assert copy == points and points.total == 3


def test_the_command(capsys):
    assert main(["points", DELTOID]) == 0
    text = capsys.readouterr().out
    assert "2 × A_2, μ = 2, τ = 2\n  at (-3/2, 3/2*sqrt(3))\n   ≈ (-1.500000000, 2.598076211)" in text
    assert main(["points", "x^2 + y^2 + z^2 = 4, (x - 1)^2 + y^2 = 1", "--json"]) == 0
    (point,) = json.loads(capsys.readouterr().out)["points"]
    assert (point["coordinates"], point["class"]) == (["2", "0", "0"], "A_1")
    assert main(["points", "x^2 = y^2*z", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["finite"] is False
    assert main(["points", "--critical", "x^3 - 3*x"]) == 0
    assert "value -2" in capsys.readouterr().out
