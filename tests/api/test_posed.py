"""Germs at a point and analytic germs have the invariants of the polynomials that they disguise."""

import json
import math
import pickle
import re
from unittest.mock import ANY

import pytest
import sympy
from sage.all__sagemath_singular import QQ, PowerSeriesRing

from bridge import (
    BifurcationProblem,
    Family,
    Germ,
    InputError,
    Multigerm,
    NotClassified,
    Undecided,
    degenerate_points,
    jet,
)
from bridge.cli.main import main
from tests.reference import GERMS

x, y = sympy.symbols("x y")
# Changes of coordinates that take the point (π/3, 2) to the origin.
CHANGE = {"x": "(2*cos(x) - 1 + (y - 2)^2)", "y": "(log(y/2) + sin(3*x))", "t": "(tan(3*t) + cos(3*t) + 1)"}


def test_base_points():
    for at in "1, 2", (1, 2), {"y": 2, x: 1}, "y = 2, x = 1", "(x, y) = (1, 2)":
        germ = Germ("(y - 2)^2 = (x - 1)^3", at=at)
        assert (germ.components, germ.at, germ.value) == (Germ("y^2 - x^3").components, (1, 2), 0)
    assert germ.classify().name == "A_2" and germ != Germ("y^2 - x^3")
    assert (
        germ == eval(repr(germ)) == Germ(germ) == Germ(germ.unfolding()) == pickle.loads(pickle.dumps(germ))
    )
    assert "centred at x = 1, y = 2" in str(germ) and "centred at" in germ.to_latex()
    assert Germ("1 + x^3 + y^4", at="0, 0").milnor_number() == 6
    assert Germ("x + y, x^2", at="1, 2").value == (3, 1)
    with pytest.raises(InputError, match="at="):
        Germ("1 + x^3 + y^4")


def test_a_map_leaves_its_comparison_to_unknown_objects_but_not_to_sympy():
    maps = [
        Germ("x^2 + y"),
        Family("x^2 + y", variables="x, y"),
        BifurcationProblem("x^2 + y", parameter="y"),
    ]
    for own in maps:
        assert own == ANY and own != x**2 + y and own != own.components[0] and own != "x^2 + y"
        assert maps.count(own) == 1


def test_a_point_with_constants():
    germ = Germ("x^3 - 3*a^2*x + y^2", constants="a", at="a, 0")
    assert germ.milnor_number() == 1 and germ.value == germ.ring("-2*a^3")
    special = germ.specialize({"a": 0})
    assert (special.milnor_number(), special.at, germ.specialize("a = 2").value) == (2, (0, 0), -16)


LISTED = [own for own in GERMS if own.ae <= 4 and own.variables in ("t", "x, y")]


@pytest.mark.parametrize("listed", LISTED[::4], ids=lambda own: own.text)
def test_listed_germs_in_analytic_coordinates(listed):
    first, *rest = re.sub("[xyt]", lambda name: CHANGE[name[0]], listed.text).split(",")
    germ = Germ([f"exp({first}) - 1", *rest], listed.variables, at="pi/3" + ", 2" * (listed.variables != "t"))
    plain = Germ(listed.text, listed.variables)
    assert (germ.codimension("Ae"), germ.codimension("A")) == (listed.ae, listed.a)
    assert germ.classify().name == plain.classify().name
    assert germ.multiplicity() == plain.multiplicity()


def test_every_method_is_about_the_function():
    germ = Germ("1 - cos(x) + y^5")
    assert germ.milnor_number(check=True) == germ.tjurina_number(engine="singular") == 4
    assert (germ.determinacy("R").upper, germ.corank(), germ.classify().name) == (5, 1, "A_4")
    assert germ.unfolding("R").is_versal() and germ.stable_unfolding().codimension("Ae") == 0
    assert (
        germ.unfolding("R")
        .components[0]
        .jet(8)
        .substitute(dict.fromkeys(["u1", "u2", "u3", "u4"], 0))
        .term_count
        == 5
    )

    butterfly = Germ("sin(x), sin(x)*tan(y) + tan(y)^5 + tan(y)^7")
    assert (butterfly.codimension("Ae", check=True), butterfly.cusps(), butterfly.double_folds()) == (2, 3, 3)
    surface = Germ("exp(x) - 1, sin(y)^3, (exp(x) - 1)*sin(y) + sin(y)^5")
    assert (surface.classify().name, surface.cross_caps(), surface.triple_points()) == ("H_2", 2, 1)
    assert Germ("sin(t)^4, sin(t)^6 + sin(t)^7").semigroup().generators == (4, 6, 13)


def test_terms_of_high_degree_decide():
    """sin(tan x) − tan(sin x) starts with x⁷, and the series of cos is cancelled up to x²⁰."""
    assert Germ("sin(tan(x)) - tan(sin(x)) + y^2").classify().name == "A_6"
    germ = Germ(f"cos(x) - ({jet('cos(x)', 20)}) + y^2")
    assert (germ.milnor_number(), germ.multiplicity()) == (21, 2)
    assert Germ(f"cos(x) - ({jet('cos(x)', 20)})").multiplicity() == 22


def test_division_is_by_the_true_derivatives():
    f = 1 - sympy.cos(x + y**2) + sympy.sin(y) ** 4
    space = Germ(f).tangent_space("Re")
    basis = pickle.loads(pickle.dumps(space.standard_basis(check=True)))
    division = basis.reduce("x + y^3")
    rest = x + y**3 - division.remainder.to_sympy()
    rest -= sum(c.to_sympy() * f.diff(v) for c, v in zip(division.module_cofactors, (x, y), strict=True))
    assert not jet(rest, basis.bound - 1, variables="x, y")
    assert space.module[0].jet(basis.bound - 1) == basis.ring(jet(f.diff(x), basis.bound - 1))
    with pytest.raises(InputError, match="known only below"):
        basis.reduce("x", bound=30)


def test_conditions_hold_for_the_function():
    """The denominator shows in no jet that the proof reads."""
    germ = Germ("x^2 + y^3 + x^40/(a + y)", constants="a")
    assert (
        list(map(str, germ.conditions("Re")))
        == list(map(str, germ.determinacy("R").validity.conditions))
        == ["a"]
    )
    germ = Germ("cos(x) - 1 + a*x^2", constants="a")
    assert [own.substitute({"a": "1/2"}) for own in germ.conditions("Re")] == [0]
    assert germ.specialize("a = 1/2").milnor_number() == 3


@pytest.mark.parametrize(
    "text",
    [
        "x - sin(x)",
        "1 - cos(x + y)",
        "x^2*sin(y) + x^3",
        "(x - y^2)^2/(1 + x) + (x - y^2)^3*exp(y)",
        "sin(x), x*cos(y)",
    ],
)
def test_infinite_codimension_is_read_from_the_formula(text):
    germ = Germ(text, "x, y")
    assert {germ.codimension(group) for group in ("Re", "Ke", "Ae")} == {math.inf}
    assert germ.codimension("Ae", check=True) == germ.determinacy("K").upper == math.inf
    assert len(germ.tangent_space("Ke").standard_basis(bound=4).complement) >= 3


def test_a_polynomial_in_other_coordinates():
    germ = Germ("sin(x + y^2), tan(y)^3")
    assert (germ.codimension("Ke"), germ.codimension("Ae"), germ.cusps()) == (2, math.inf, math.inf)
    assert Germ("sin(x)*y, x^2").multiplicity() == math.inf
    assert Germ("cos(t) - 1, (cos(t) - 1)^2 + t^5").codimension("Ae") == 2  # cos t is no coordinate


def test_a_jet_never_proves_infinite_codimension():
    for text in "sin(x)^2 + cos(x)^2 - 1 + y^2", "x^2 + sin(y)^50":
        with pytest.raises(Undecided) as caught:
            Germ(text).codimension("Re", max_bound=12)
        assert caught.value.lower_bound == 12
    assert Germ("x^2 + sin(y)^50").milnor_number() == 49
    with pytest.raises(Undecided, match="fixed amount of work"):
        Germ("sin(x)^2 + cos(x)^2 - 1").milnor_number()


def test_a_power_series_gives_no_more_than_its_precision():
    ring = PowerSeriesRing(QQ, "x, y")
    u, v = ring.gens()
    for germ in Germ(u**2 + v**5 + ring.O(6)), Germ(x**2 + y**5 + sympy.O(x**6 + y**6, x, y)):
        assert (germ.milnor_number(), germ.determinacy("R").upper, germ.classify().name) == (4, 5, "A_4")
    germ = Germ(u**2 + v**5 + ring.O(5))
    for question in germ.milnor_number, lambda: germ.components[0].jet(5), Germ(ring.O(5)).multiplicity:
        with pytest.raises(Undecided, match=r"precision|known only"):
            question()
    with pytest.raises(NotClassified, match="precision"):
        germ.classify()
    assert Germ(u**2).milnor_number() == math.inf


def test_a_family_takes_the_terms_that_its_margin_needs():
    """The germ is 4-determined, and yet its 8-jet is too short for the order 4."""
    text = "x^2/2 + (1 + s)*cos(x) - t*sin(x) - 1"
    whole, short, long = (
        Family(own, parameters="s, t").normalize(order=4, degree=4)
        for own in (text, jet(text, 8), jet(text, 20))
    )
    assert whole.verify() and whole.reparametrization == long.reparametrization != short.reparametrization
    assert whole.bifurcation_set(caustic=True) == long.bifurcation_set(caustic=True)
    # V' = V'' = 0 is linear in s and t.
    s, t = jet("x*sin(x) + cos(x) - 1, x*cos(x) - sin(x)", 16)
    caustic = whole.caustic()
    rest = caustic.polynomial.substitute({"s": s, "t": t}, s.ring)
    assert caustic.polynomial and rest.order() >= 2 * caustic.validity.bound
    moved = Family("x^2/2 + s*cos(x) - t*sin(x)", parameters="s, t", at="x = 0, s = 1")
    assert moved.at == (0, 1, 0) and moved.normalize(order=4, check=True).caustic() == caustic


@pytest.mark.parametrize(
    ("group", "text"),
    [
        ("A", "sin(x), tan(y)^3 + x^2*y + s*sin(y)*exp(x) + s^2"),
        ("A", "cos(x) + sin(y)^3 + s*exp(y)"),
        ("K", "cos(x) - 1 + y^3 + s*exp(x + y)"),
    ],
)
def test_analytic_families_under_other_groups(group, text):
    whole = Family(text, parameters="s").normalize(group, 3, 4, check=True)
    long = Family(jet(text, 22), parameters="s").normalize(group, 3, 4)
    assert whole.reparametrization == long.reparametrization


def test_both_cusps_of_zeemans_machine_on_the_axis():
    potential = (
        "(sqrt((2 + cos(x)/2)^2 + sin(x)^2/4) - 1)^2/2 + (sqrt((s - cos(x)/2)^2 + (t - sin(x)/2)^2) - 1)^2/2"
    )
    second = sympy.sympify(potential).diff(x, 2).subs("t", 0)
    for angle, cusp in (0, (27 + sympy.sqrt(489)) / 20), (sympy.pi, (7 + sympy.sqrt(97)) / 12):
        families = degenerate_points(potential, "s", at=[angle], parameters="s, t")
        values = [family.at[1].to_sympy() for family in families]
        assert values[-1] == cusp and Germ(families[-1]).classify().name == "A_3"
        assert all(abs(second.subs({x: angle, "s": value}).evalf(30)) < 1e-20 for value in values)
    with pytest.raises(InputError, match="whole interval"):
        degenerate_points("s*x^3", "s", at=0)


def test_the_commands(capsys, tmp_path):
    assert main(["analyze", "cos(x) + y^3", "--at", "pi, 0", "--json", "--check"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["at"], report["value"], report["class"]["name"]) == (["pi", "0"], ["-1"], "A_2")
    assert main(["analyze", "sqrt(l^2 + (x + 1)^2)", "--at", "-1", "--positive", "l"]) == 0
    assert "centred at x = -1" in capsys.readouterr().out
    assert main(["normalize", "x^2/2 + s*cos(x)", "--parameters", "s", "--at", "0, 1", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["at"] == ["0", "1"]

    (table := tmp_path / "germs.csv").write_text("germ;at\ny^2 = x^3;1, 1\ny^2 = x^3;0, 0\nsinh(x) - x;\n")
    output = tmp_path / "out.jsonl"
    for _ in "first run", "without its journal":
        assert main(["batch", str(table), "-o", str(output), "--resume"]) == 0
        rows = list(map(json.loads, output.read_text().splitlines()))
        assert [(row["class"], row["note"]) for row in rows] == [
            ("A_0", "at 1, 1"),
            ("A_2", "at 0, 0"),
            ("A_2", None),
        ]
        (tmp_path / ".out.jsonl.journal").unlink()


def test_a_germ_that_is_posed_again_keeps_its_point_and_its_meanings():
    cusp = Germ("(y - 2)^2 - (x - 1)^3", at=(1, 2))
    assert Germ(cusp, at=(1, 2)) == cusp
    assert Germ(cusp, at=(2, 3)) == Germ("(y - 2)^2 - (x - 1)^3", at=(2, 3))
    assert Germ(cusp, "y, x, z") == Germ("(y - 2)^2 - (x - 1)^3", "y, x, z", at=(2, 1, 0))
    assert Germ(cusp, coefficients="GF(7)").at == (1, 2)
    node = Multigerm(Germ("t^2 - 1, t^3 - t", at=1), at="1; -1")
    assert (node.codimension(), node.delta()) == (0, 1)
    wave = Germ("cos(x) + y^2", at="pi, 0")
    assert [Germ(wave, at=at).classify(real=True).index for at in ("pi, 0", "0, 0")] == [0, 1]
    assert Germ(Germ("sin(pi*x)^2 - 10*x^2 + y^2"), "y, x").classify(real=True).index == 1
    well = Germ("a*x^2 + y^4", constants="a", positive="a")
    for again in (
        Germ(well, "y, x"),
        Germ(well, at=(0, 0)),
        Germ(Germ("a*x^2 + y^4", constants="a"), positive="a"),
    ):
        assert again.classify(real=True).name == "A_3^+"
    assert "positive='a'" in repr(well.stable_unfolding())


@pytest.mark.parametrize("at", ["pi, 0", "x = π, y = 0", {"x": "pi", "y": 0}, (sympy.pi, 0)])
def test_pi_in_the_base_point_is_the_number_in_the_map_too(at):
    germ = Germ("cos(x) - (x - pi)^2/2 + cos(y)", at=at)
    assert (germ.variables, germ.classify(real=True).name) == (("x", "y"), "A_3^-")
    assert Germ("(x - pi)^3 + y^2", at=at).milnor_number() == 2
    assert Germ("(pi - 1)^3 + y^2", at="pi = 1, y = 0").variables == ("y", "pi")


def test_each_kind_of_posed_map_reads_its_repr_and_equals_no_other_kind():
    text, posing = "x^3 - c*(l - 1)*x", {"constants": "c", "at": "0, 1", "positive": "c"}
    maps = [
        Germ(text, "x, l", order="ds", **posing),
        Family(text, variables="x, l", **posing),
        BifurcationProblem(text, **posing),
        BifurcationProblem(text, symmetry="-x", **posing),
        BifurcationProblem(f"{text} + a", unfolding_parameters="a", **posing),
        Multigerm("t^2 - 1, c*t^3 - c*t + s", parameters="s", **posing | {"at": "1; -1"}),
    ]
    assert maps[0].components == maps[1].components == maps[2].components
    classes = {type(own).__name__: type(own) for own in maps}
    for own in maps:
        again = eval(repr(own), classes)
        assert [again == other for other in maps] == [own is other for other in maps]
        assert hash(again) == hash(own)
