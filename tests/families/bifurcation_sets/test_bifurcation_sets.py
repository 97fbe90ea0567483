"""Caustics and Maxwell sets against resultants and parametrizations; their pictures against the known branches."""

import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import BridgeError, Family, Ring, Undecided
from bridge.algebra.real.branches import PlaneCurve, half_branches
from bridge.algebra.real.regions import regions
from bridge.algebra.validity import Validity
from bridge.display import bifurcation_figure
from bridge.display.curve import trace
from bridge.families.bifurcation_sets.discriminant import Discriminant

PLANE = Ring("s, t", "ds")
UMBILIC = "x*(x^2 + y^2 - s) + t*(x^2 + y^2)"


def normalized(text, order=4, **options):
    return Family(text, parameters="s, t", **options).normalize(order=order)


def drawn(source, window=None, **values):
    return [end for stroke in trace(source, window, values).strokes for _, end in stroke.segments]


def test_the_cusp_says_which_set_it_is():
    cusp = normalized("x^4 + s*x^2 + t*x")
    sets = pickle.loads(pickle.dumps([cusp.caustic(), cusp.maxwell_set(), cusp.bifurcation_set()]))
    assert [own.name for own in sets] == ["caustic", "Maxwell set", "zero level"]
    assert [str(own.polynomial) for own in sets[:2]] == ["27*t^2 + 8*s^3", "t"]
    assert all(own.name in str(own) and own.name in own.to_latex() for own in sets)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.integers(4, 6), st.lists(st.integers(-3, 3), min_size=4, max_size=4))
def test_the_discriminant_of_the_critical_values_is_the_caustic_cubed_times_the_maxwell_set_squared(n, c):
    result = normalized(f"x^{n} + s*(x^2 + {c[0]}*x^3 + {c[1]}*x) + t*(x + {c[2]}*x^3) + {c[3]}*s*t*x^2", 1)
    ring = Ring("x, z, s, t")
    raw = ring(result.family.components[0])._numerator
    z = ring("z")._numerator
    values = raw.derivative(0).resultant(raw - z, 0).discriminant(1)
    ours = (ring(result.caustic().polynomial) ** 3 * ring(result.maxwell_set().polynomial) ** 2)._numerator
    assert values * ours.leading_coefficient() == ours * values.leading_coefficient()


@pytest.mark.parametrize("germ", ["x^4 + x^5", "x^13 + x^14"])
def test_a_series_vanishes_on_the_parametrized_caustic(germ):
    line = Ring("x", "ds")
    f = line(germ)
    s = -f.derivative(0).derivative(0) / 2
    t = -f.derivative(0) - 2 * s * line("x")
    result = normalized(f"{germ} + s*x^2 + t*x")
    for found in (result.caustic(), result.bifurcation_set(caustic=True)):
        assert found.polynomial.order() == f.order() - 2
        assert found.polynomial.substitute({"s": s, "t": t}, line).order() >= found.validity.bound * s.order()
    assert result.caustic().validity.bound >= f.order() + 2


@pytest.mark.parametrize("method", ["caustic", "maxwell_set"])
def test_a_change_of_coordinates_changes_the_equation_by_a_unit(method):
    plain = "{0}^3 + {0}*{1}^2 + s*({0} + {1}^2) + t*({1} + 2*{0})"
    exact = getattr(normalized(plain.format("x", "y")), method)()
    series = getattr(normalized(plain.format("(x + y + y^2 + s)", "(y - x*y + t^2)"), 3), method)()
    assert exact.validity.bound is None
    high = [PLANE.monomial((i, series.validity.bound - i)) for i in range(series.validity.bound + 1)]
    assert PLANE.ideal([PLANE(exact.polynomial), *high]) == PLANE.ideal([PLANE(series.polynomial), *high])


@pytest.mark.parametrize("caustic", [False, True])
def test_seven_directions_give_the_discriminant_at_h(caustic):
    result = normalized("x^8 + s*x + t*x^2 + s*t*x^3")
    found, whole = result.bifurcation_set(caustic=caustic), result.discriminant(caustic=caustic).polynomial
    at_h = whole.substitute(dict(zip(whole.ring.variables, result.reparametrization, strict=True)), PLANE)
    assert PLANE(found.polynomial) == at_h.jet(found.validity.bound - 1)


def test_a_large_zero_level_is_the_resultant():
    result, x = normalized("x^13 + s*x^5 + t*x + s*t"), sympy.Symbol("x")
    wanted = sympy.discriminant(result.family.to_sympy(), x)
    assert sympy.cancel(result.bifurcation_set().to_sympy() / wanted).is_Rational


@pytest.mark.parametrize("higher", ["", "+ x^4"])
def test_both_parabolas_of_the_umbilic_are_drawn(higher):
    result = normalized(UMBILIC + higher)
    points = drawn(result.bifurcation_set(caustic=True), 0.002)
    assert {round(3 * s / t**2) for s, t in points} == {3, -1}
    assert {(s > 0, t > 0) for s, t in points} == {(a, b) for a in (True, False) for b in (True, False)}


def test_the_figure_of_a_caustic():
    axes = bifurcation_figure(normalized(UMBILIC), caustic=True).axes[0]
    assert axes.get_title() == "caustic"
    assert all(
        min(abs(s - t * t), abs(3 * s + t * t)) < 1e-12 for _, (s, t) in axes.collections[0].get_segments()
    )


@pytest.mark.parametrize("higher", ["", "+ x^5"])
def test_the_maxwell_set_of_the_cusp_is_half_a_line(higher):
    points = drawn(normalized("x^4 + s*x^2 + t*x" + higher).maxwell_set(), 0.01)
    assert points
    assert all(s < 0 and abs(t) < s * s for s, t in points)


def test_a_double_branch_is_drawn_where_its_critical_points_are_real():
    points = drawn(normalized("x^5 + s*x^3 + t*x").caustic())
    assert {s < 0 for s, t in points if t} == {True}
    assert drawn(normalized("x^3 + s^2*x + t").caustic())


def test_constants_and_algebraic_numbers():
    found = normalized("x^4 + a*s*x^2 + t*x", constants="a").caustic()
    assert all(abs(27 * t**2 - 64 * s**3) < 1e-9 for s, t in drawn(found, a=-2))
    with pytest.raises(BridgeError, match="number for a"):
        drawn(found)


@pytest.mark.parametrize(
    ("text", "bound", "expected"),
    [
        ("s^2 + t^2", None, []),
        ("t^2 - s^3", 4, [True, True]),
        ("t^2 - s^4", 4, [False, False]),
        ("t^2 - s^4", 5, [True] * 4),
        ("t^2 + s^4", 5, []),
        ("(t - s^2)^3", 7, [True] * 2),
        ("(t^2 - 2*s^2)^2 - s^5", 6, [True] * 4),
        ("(t^2 - 2*s^2)^2 - s^5", 5, [False] * 4),
    ],
)
def test_what_the_known_terms_determine(text, bound, expected):
    curve = PlaneCurve.below("curve", PLANE(text), bound)
    assert [branch.is_real for branch in half_branches([curve])] == expected
    if not all(expected):
        with pytest.raises(Undecided, match="raise the order"):
            trace(Discriminant(PLANE(text), Validity(bound)), 1, {})


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.sets(st.tuples(st.integers(-2, 2), st.integers(-2, 2), st.integers(-1, 1)), min_size=1, max_size=4))
def test_each_region_between_graphs_gets_one_point(graphs):
    curves = [PlaneCurve(str(own), PLANE("t - ({}*s + {}*s^2 + {}*s^3)".format(*own))) for own in graphs]
    found = regions(curves, half_branches(curves))

    def sides(s, t):
        return tuple(t > a * s + b * s**2 + c * s**3 for a, b, c in graphs)

    tiny, wanted = Fraction(1, 1000), set()
    for s in (tiny, -tiny):
        heights = [a * s + b * s**2 + c * s**3 for a, b, c in graphs]
        wanted |= {sides(s, t + step * tiny**4) for t in heights for step in (1, -1)}
    assert len(found.points) == 2 * len(graphs)
    assert {sides(*point) for point in found.points} == wanted
