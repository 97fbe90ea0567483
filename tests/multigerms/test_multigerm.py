"""Codimension, determinacy, unfoldings and normalization, also in disguise."""

import math
import pickle
from dataclasses import replace

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import Family, Germ, InputError, Multigerm, Undecided, UnsupportedError, VerificationError
from bridge.spaces.tangent.engines import Engine
from bridge.spaces.tangent.search import Search
from tests.helpers import texts
from tests.reference import MULTIGERMS, disguise_branches

listed = pytest.mark.parametrize(
    ("text", "ae"), [row[1:] for row in MULTIGERMS], ids=[r[0] for r in MULTIGERMS]
)


@listed
def test_the_listed_multigerms(text, ae):
    f = Multigerm(text)
    assert f.codimension(check=True) == len(f.unfolding().parameters) == ae
    assert f.unfolding().is_versal() and f.is_versal() == (ae == 0)
    if ae:  # Wilson's formula
        n, p = f.source_dimension, f.target_dimension
        assert f.codimension("A") == ae + p - len(f.branches) * (p - n)
    assert disguise_branches(f, ae).codimension() == ae


@pytest.mark.parametrize("text", ["x, x*y + y^5 + y^7", "t^3, t^4", "x, y^3, x*y + y^5", "x^3 + y^4", "x, y"])
def test_one_branch_is_a_germ(text):
    f, germ = Multigerm(text), Germ(text)
    assert [f.codimension(group) for group in ("Ae", "A")] == [germ.codimension(g) for g in ("Ae", "A")]
    assert (
        f.determinacy().lower <= germ.determinacy().upper
        and germ.determinacy().lower <= f.determinacy().upper
    )


@pytest.mark.parametrize("contact", [2, 3, 4])
def test_two_curves_are_determined_by_their_order_of_contact(contact):
    f = Multigerm(f"t, 0; t, t^{contact}")
    assert f.determinacy().lower == f.determinacy().upper == contact
    bounds = disguise_branches(f, 0).determinacy()
    assert bounds.lower <= contact == bounds.upper


@settings(max_examples=8, derandomize=True, deadline=None)
@given(st.sampled_from(["x^2 + y^5", "x^3 + y^4", "x^2*y + y^4", "x*y"]), st.integers(0, 99))
def test_two_sheets_have_the_tjurina_number_of_their_separation(h, seed):
    f = disguise_branches(Multigerm(f"x, y, 0; x, y, {h}"), seed)
    assert f.codimension() == f.image_milnor_number() == Germ(h).tjurina_number()


@pytest.mark.parametrize(
    "text",
    [
        "x, y^2, x*y; x, x, y",
        "x, y^4 + x*y; y^3 + x*y, x; x, y",
        "x, y^2 + z^2; y*z + x^3, x + y",
        "t, 0; t, t^3; t^2, t",
        "x, y, 0; x, y, x^2 + y^3",
    ],
)
def test_common_coordinates_change_no_degree(text):
    """Singular takes the branches as they are posed."""
    f = disguise_branches(Multigerm(text), 4, degree=1)
    for level in 0, 1, 2:
        native, singular = (Search(Engine(name)) for name in ("native", "singular"))
        assert f._orbit.degree(level, native) == f._orbit.degree(level, singular)
    assert f.codimension() == Multigerm(text).codimension() == len(f.unfolding_directions())


def test_functions_and_a_submersion():
    assert Multigerm("x^3 + y^2; x^2 - y^2; x + y^3").codimension(check=True) == 2


def test_constants():
    f = Multigerm("t, 0; t, a*t^2 + (a - 1)*t^3 + t^4", constants="a")
    assert (f.codimension(check=True), texts(f.conditions())) == (1, ["a"])
    assert texts(f.determinacy().validity.conditions) == texts(f.classify().validity.conditions) == ["a"]
    assert texts(f.conditions("delta")) == texts(f.conditions("image_milnor_number")) == ["a"]
    assert f.specialize("a = 0").codimension() == 2
    family = Multigerm("t, 0; t, t^2 + (a + 2)*s", parameters="s", constants="a")
    assert family.is_versal() and texts(family.versality_conditions()) == ["a + 2"]
    assert not family.specialize({"a": -2}).is_versal()


def test_the_conditions_hold_each_degenerate_case():
    """A cusp, a line, and a curve that is tangent to one or the other for some values."""
    f = Multigerm("t^2, t^3; 0, t; (a - 1)*t + t^2, a*t", constants="a")
    for value in range(-2, 4):
        is_generic = all(c.substitute({"a": value}) for c in f.conditions())
        assert (f.specialize({"a": value}).codimension() == f.codimension()) >= is_generic
    assert f.specialize("a = 0").codimension() > f.codimension()


@pytest.mark.parametrize(
    ("text", "at", "name"),
    [
        ("t^2 - 1, t^3 - t", "1; -1", "node"),
        ("t^2, t*(t^2 - 2)^2", "sqrt(2), -sqrt(2)", "tacnode"),
        ("t^3 - t, t^4 - t^2", [0, 1, -1], "triple point"),
        ("sin(t), sin(2*t)", "0; pi", "node"),
        ("cos(3*t)*cos(t), cos(3*t)*sin(t)", "pi/6; pi/2; 5*pi/6", "triple point"),
        ("x, y^2, x*y", "1, 0", "immersion"),
        ("x, y^2, x*y", [(0, 1), {"x": 0, "y": -1}], "double point"),
        ("t, log(t); t + 1, t", "1; 0", "tacnode"),
        ("t, 1 - cos(t); t, sqrt(2)*t^2", None, "tacnode"),
        ("s, exp(s) - 1; t, sin(t)", None, "tacnode"),
        ("t, pi*t^2; t, 0", None, "tacnode"),
    ],
)
def test_as_it_is_posed(text, at, name):
    f = Multigerm(text, at=at)
    assert f.classify().name == name
    assert f.codimension(check=True) == f.image_milnor_number() == len(f.unfolding().parameters)
    assert f.unfolding().normalize(order=2, degree=2).verify()
    assert pickle.loads(pickle.dumps(f)) == f
    assert eval(repr(f)).classify().name == name


def test_lists_of_branches():
    x, y = sympy.symbols("x y")
    f = Multigerm("x, y^2; x^2, y")
    for same in (["x, y^2", "x^2, y"], [[x, y**2], sympy.Matrix([x**2, y])], [Germ("x, y^2"), "x^2, y"], f):
        assert Multigerm(same) == f and hash(Multigerm(same)) == hash(f)
    assert Multigerm("[x, y^2], [x^2, y]", "QQ[x, y]") == f
    assert Multigerm([Germ("t, pi*t^2", "t"), "t, 0"]).classify().name == "tacnode"
    assert Multigerm([Family("t, t^2 + s", parameters="s"), "t, 0"]).is_versal()
    node = Multigerm([Germ("t^2, t^3 - t", at=point) for point in (1, -1)])
    assert node == Multigerm("t^2, t^3 - t", at="1; -1") == Multigerm(node)
    assert Multigerm("x, y^2, x*y", at="(0, 1), (0, -1)").codimension() == 0
    assert Multigerm("(x, y^2); (u^2, v);") == f != Multigerm("x^2, y; x, y^2")
    assert f.to_sympy() == [sympy.Matrix([x, y**2]), sympy.Matrix([x**2, y])]
    assert all(own in f.to_latex() for own in (r"\left(x, y^{2}\right) \\", r"\left(x^{2}, y\right)"))
    assert Multigerm([x**2, x**3 - x], at=[1, -1]).value == (1, 0)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("t, 0;; 0, t", {}, "branch is missing"),
        ([], {}, "branch is missing"),
        ("t, 0; t, 0, 0", {}, "equally many"),
        ("t, 0; t, 1", {}, "branch 2 does not vanish"),
        ("t^2, t^3", {"at": "1; -1"}, r"branch 1 goes to \(1, 1\), and branch 2 to \(1, -1\)"),
        ("t^2, t^3", {"at": "1; 1"}, "are the same"),
        ("t, 0; 0, t", {"at": "0; 0; 0"}, "2 branches and 3 base points"),
        ("t^2 + s, t^2", {"at": "1, 0; -1, 1", "parameters": "s"}, "different images"),
        ("t^2, t^2 + s*(s - 1)", {"at": "1, 0; -1, 1", "parameters": "s"}, "same base values"),
    ],
)
def test_bad_input(text, options, message):
    with pytest.raises(InputError, match=message):
        Multigerm(text, **options)


def test_limits():
    with pytest.raises(UnsupportedError, match="Germ of its own"):
        Multigerm("t, 0; 0, t").codimension("K")
    with pytest.raises(Undecided) as error:
        Multigerm("t, 0; t, t^40").codimension(max_bound=10)
    assert error.value.lower_bound == 10
    with pytest.raises(InputError, match="infinite codimension"):
        Multigerm("t, 0; t^2 + t, 0").unfolding()
    assert Multigerm("t, 0; t, 0").determinacy().upper == math.inf


def test_a_finite_field():
    f = Multigerm("t^2, t^3; 0, t", coefficients="GF(7)")
    assert (f.codimension(check=True), f.delta()) == (2, 3)
    with pytest.raises(UnsupportedError):
        f.determinacy()


def test_the_tangent_space():
    f = Multigerm("t^2, t^3; 0, t")
    for group, constants in ("Ae", 0), ("A", 4):
        space = f.tangent_space(group)
        again = pickle.loads(pickle.dumps(space))
        assert again.codimension() == space.codimension() == f.codimension(group) + constants
        assert str(again) == str(space)
    assert "[t^2, 0, 0, 0]" in f.tangent_space().standard_basis(check=True)
    assert Multigerm("t, sin(t); t, t").tangent_space("Ae").standard_basis().codimension == 2


def test_where_two_curves_touch():
    """The graphs of 0 and t² + a·t + b touch where a² = 4·b."""
    found = Multigerm("t, 0; t, t^2 + a*t + b", parameters="a, b").normalize(directions="[0, 0, 0, 1]")
    assert found.reparametrization == (found.family.ring("b - a^2/4"),)
    with pytest.raises(VerificationError):
        replace(found, source=found.source[:1] + found.family.ring.gens[:1]).verify()


@pytest.mark.parametrize(
    "text",
    [
        "t^2 + s*t, t^3 + s; s*t^2, t",
        "x, y^2, x*y + s*x^2; x + s*y, x + s, y",
        "x + s*y, y^3 + x*y; x^2 + s, y + s*x",
    ],
)
def test_normalization_in_disguise(text):
    f = disguise_branches(Multigerm(text, parameters="s"), 1, degree=1)
    found = f.normalize(order=2, degree=3, check=True)
    assert found.verify() and len(found.unfolding.branches) == 2 and len(found.directions) == f.codimension()
    assert pickle.loads(pickle.dumps(found)).verify()
