"""Staircases and plots show what the paper, or the equation, says."""

import pytest

from bridge import BridgeError, Family, Germ, Ring
from bridge.display import bifurcation_figure, staircase_figure, staircase_text
from bridge.display.curve import trace
from tests.spaces.tangent.spaces import left_right_example


@pytest.fixture(scope="module")
def section_733():
    return left_right_example()


def marks(axes):
    return {line.get_label(): {tuple(point) for point in line.get_xydata()} for line in axes.lines}


def test_figure_7_3(section_733):
    figure = staircase_figure(section_733.standard_basis(bound=10, method="three-stage"))
    drawn = marks(figure.axes[0])
    assert drawn["ideal generator"] == {(1, 2), (2, 1), (0, 5), (7, 0)}
    assert drawn["module generator"] == {(1, 1), (0, 4), (5, 0)}
    assert drawn["algebra generator"] | drawn["algebra part"] == {(0, 0), (2, 0), (4, 0), (6, 0)}
    assert drawn["complement"] == {(1, 0), (3, 0), (0, 1), (0, 2), (0, 3)}
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_the_same_in_characters(section_733):
    lines = staircase_text(section_733.standard_basis(bound=10), size=7).splitlines()
    assert lines[3:10] == [
        "  5 H # # # # # # #",
        "  4 n # # # # # # #",
        "  3 o # # # # # # #",
        "  2 o H # # # # # #",
        "  1 o n H # # # # #",
        "  0 n o n o n n n H",
        "    0 1 2 3 4 5 6 7  x",
    ]
    assert "a4 + a5 ≠ 0" in lines[-1]


def test_one_panel_for_each_component():
    # The cusp (x, y^3 + x*y) is stable; the swallowtail misses y^2 in the second component.
    first, second = staircase_figure(Germ("x, y^4 + x*y").tangent_space("Ae").standard_basis()).axes
    assert "complement" not in marks(first)
    assert marks(second)["complement"] == {(0, 2)}


def test_a_semigroup():
    basis = Ring("t", "ds").subalgebra("t^4, t^6 + t^7").standard_basis()
    assert staircase_text(basis, 17).split("\n")[0].replace(" ", "") == "aoooGoGoaoaoaGaoaa"


def test_an_incomplete_basis_claims_nothing_beyond_its_degree():
    basis = Ring("x, y").subalgebra("x + y, x*y, x*y^2").standard_basis(max_degree=5)
    drawn = marks(staircase_figure(basis, 7).axes[0])
    assert drawn["algebra generator"] == {(1, k) for k in range(5)}
    assert drawn["complement"] == {(0, k) for k in range(1, 6)}
    assert (1, 5) in drawn["not decided"]


def test_an_ideal_of_a_subalgebra():
    basis = Ring("t").subalgebra("t^2, t^3").ideal("t^3").standard_basis()
    assert staircase_text(basis, 7).split("\n")[0].replace(" ", "") == "oooFommm"


def test_a_window_that_cuts_says_so():
    assert "goes on" in staircase_text(Ring("x, y").ideal("x^1000, y").standard_basis())


def test_the_cusp_of_a_cubic_family():
    found = Family("x^3 + p*x + q", variables="x", parameters="p, q").normalize(group="R", order=3, degree=6)
    axes = bifurcation_figure(found).axes[0]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("$p$", "$q$")
    points = [point for segment in axes.collections[0].get_segments() for point in segment]
    assert max(abs(4 * p**3 + 27 * q**2) for p, q in points) < 1e-9
    assert {round(p, 2) for p, q in points if q < 0} >= {-k / 100 for k in range(1, 101)}


def test_squared_factors_and_vertical_lines_are_drawn():
    curve = trace(Ring("s, t, u", constants="a")("(t - a*s)^2*(s - u)"), 1, {"a": 2, "u": 0.123})
    ends = {(round(s, 6), round(t, 6)) for stroke in curve.strokes for _, (s, t) in stroke.segments}
    assert {(0.25, 0.5), (0.123, 0.9), (0.123, -1)} <= ends


@pytest.mark.parametrize(
    ("job", "cause"),
    [
        (lambda: staircase_text(Ring("x, y, z").ideal("x").standard_basis()), "one or two variables"),
        (lambda: staircase_text(Ring("x").ideal("x")), "standard_basis"),
        (lambda: staircase_text(Ring("x").ideal("x").standard_basis(), 0), "size"),
        (lambda: bifurcation_figure(Ring("s, t, u")("s")), "values="),
        (lambda: bifurcation_figure(Ring("s, t", constants="a")("s - a")), "number for a"),
        (lambda: bifurcation_figure(Ring("s, t")("0")), "whole plane"),
        (lambda: bifurcation_figure(Ring("s, t")("s"), -1), "window"),
    ],
)
def test_refusals(job, cause):
    with pytest.raises(BridgeError, match=cause):
        job()
