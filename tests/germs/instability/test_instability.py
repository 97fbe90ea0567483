"""Infinite codimension. Each germ's curve of unstable points is named, and can be seen by substituting it."""

import math

import pytest

from benchmarks.sparse_germs import disguised, sparse_germ
from bridge import Germ, NotClassified, Ring, Undecided
from bridge.germs.instability import infinity_tests
from bridge.germs.instability.elimination import double_point_tests
from bridge.native.curves.curve import sheared
from bridge.native.curves.slicing import curves_through_origin
from bridge.runtime.work import Interleaved, Meter, spend
from bridge.spaces.tangent import search
from tests.reference import GERMS, RESEARCH_GERMS

UNSTABLE = [
    ("3*y^2 + x^3*y + y^4", "x, y, z", "Ke"),  # singular along the z-axis
    ("(x^2 - y^3)^2 + z^2", "x, y, z", "Re"),  # along a cusp
    ("(x^2 + y^2)^2 + z^2", "x, y, z", "Re"),  # along two conjugate lines
    ("x*y, y*z + x^3", "x, y, z", "Ke"),  # the z-axis is singular in the fibre
    ("x, y^2 + z^3", "x, y, z", "Ae"),  # the x-axis is critical, and no fold
    ("x, z^2 + x*y^2 + y^4", "x, y, z", "Ae"),  # the folds at y and −y have one image
    ("x, x*y^2 + y^4", "x, y", "Ae"),  # likewise
    ("x, y^3, x*y", "x, y", "Ae"),  # triple points on x = 0
    ("x, y^2, x^2*y", "x, y", "Ae"),  # tangent sheets on x = 0
    ("x, y^2, y*(x - y^2)^2", "x, y", "Ae"),  # and on a parabola
    ("x, y^4, x^5*y", "x, y", "Ae"),  # quadruple points on x = 0
    ("x^2, x*y, y^2", "x, y", "Ae"),  # every point is double
    ("x, y^2, x*y, x^3*y", "x, y", "Ae"),  # double points on x = 0
    ("x, y, z^3 + x^2*z", "x, y, z", "Ae"),  # lips along the y-axis
    ("x, y, z^4 + x*z", "x, y, z", "Ae"),  # swallowtails along the y-axis
    ("x, y, z^2, x^2*z + z^3", "x, y, z", "Ae"),  # S_1 along the y-axis
    ("x, y, z^2, z*(x^2 + y^2)", "x, y, z", "Ae"),  # tangent sheets on x = y = 0
]
# Close to those above, or with instabilities that miss the origin.
FINITE = [
    "t^2, t^41",
    "t^2 - t^3, t^4 - 2*t^5 + t^6 + t^9*(t - 1)",
    "x, x*y^2 + y^4 + y^21",
    "x, y^3, x*y + y^20",
    "x, y^2, x^2*y + y^21",
    "x, y^2, y*(x - y^2)^2 + x^11*y",
    "x, y^2, x*y*(x - 1)^2",  # tangent sheets on x = 1
    "x, y^2, y*(x^2 + y^2)*(y^2 - 1 - x)^2",
    "x, y^3 + x*y*(x - 1)^2",
    "x, y^2, x*y, y^17",
    "x, y^2 + z^3 + x^9*z",
    "x, z^2 + x*y^2 + y^4 + y^11",
    "x, y, z^3 + x^2*z + y^9*z",
    "x, y, z^4 + x*z + y^6*z^2",
    "x, y, z^2, z*(x^2 + y^2 + z^12)",
    "(x^2 - y^3)^2 + z^2 + x^9",
    "x^2 + y^2 + z^2*(z - 1)^2*(1 - x)",
]


def is_disproved(components, work):
    for letter in "KA":
        for test in infinity_tests(components, letter):
            with Meter(work):
                if test():
                    return True
    return False


@pytest.mark.parametrize(("text", "variables", "group"), UNSTABLE)
def test_infinite_codimension_as_typed_and_in_disguise(text, variables, group):
    germ = Germ(text, variables)
    assert germ.codimension(group) == math.inf
    assert Germ(disguised(list(germ.components), 1), variables).codimension(group) == math.inf


@pytest.mark.parametrize("text", FINITE)
def test_no_finite_neighbour_is_disproved(text):
    germ = Germ(text)
    assert not is_disproved(germ.components, 1e5)
    assert germ.codimension("Ae") < math.inf


@pytest.mark.parametrize(
    "text", [*(row.text for row in GERMS[1::5]), *(row[1] for row in RESEARCH_GERMS[::3])]
)
def test_no_listed_germ_is_disproved(text):
    assert not is_disproved(Germ(text).components, 3e4)


@pytest.mark.parametrize("seed", range(30))
def test_a_sparse_germ_that_is_disproved_keeps_growing(seed):
    components, group = sparse_germ(seed)
    germ = Germ(components, components[0].ring.variables)
    if germ.codimension(group) == math.inf:
        low, high = (germ.tangent_space(group).standard_basis(bound).codimension for bound in (4, 9))
        assert low < high
    elif group[0] == "A":
        assert not is_disproved(components, 2e4)


@pytest.mark.parametrize(
    ("text", "constants"),
    [
        ("x, a*x*y^2 + y^4", "a"),
        ("x, y^2 + a*z^3", "a"),
        ("x, y^3, a*x*y + x^2*y", "a"),
        ("x, y, z^4 + a*x*z", "a"),
        ("x, sqrt(2)*x*y^2 + y^4", None),
        ("x, y^2, (x - sqrt(2)*y^2)^2*y", None),
        ("(x + sqrt(3)*y)^2 + z^3", None),
        ("x, y, z^2 + w^3 + x^2*w", None),
        ("x, y^2 + z^2 + w^3", None),
        ("x, y, z, w^4 + x*w + y*w^2 + x*z*w", None),
    ],
)
def test_other_fields_and_more_variables(text, constants):
    expected = 0 if "x*z*w" in text else math.inf  # that one is a swallowtail times a line
    assert Germ(text, constants=constants).codimension("Ae") == expected


def test_divided_differences_show_a_double_curve():
    """The points ±y on 3x = −y⁶ have one image, until the last component tells them apart."""
    text = "x, 3*x^2*y^2 - x^4*y^2, 3*x*y - y^2 + y^7, 3*y^4 - x^4*y^2"
    for more, expected in ("", True), (" + y^9", False):
        assert any(test() for test in double_point_tests(Germ(text + more).components)) == expected


def test_three_sheets_that_share_a_plane():
    """On y = 0, x = −z³ the points z, ωz and ω²z have one image, and their normals add up to zero."""
    assert is_disproved(Germ("x, y, z^4 + x*z, y*z^2 + z^6 + y^2*z").components, 1e6)


@pytest.mark.parametrize(("last", "expected"), [("x*z^2", math.inf), ("y^3", 8)])
def test_disguised_functions_over_a_finite_field(last, expected):
    """The first is singular along the y-axis; the second is a smooth cubic cone."""
    germ = Germ(f"x^2*y + z^3 + {last}", coefficients="GF(32003)")
    moved = germ.components[0].substitute({"x": "x + y + z^2", "y": "y - z + x^2", "z": "z + 3*x + x*y"})
    assert Germ([moved]).milnor_number() == expected
    assert is_disproved([moved], 1e6) == (expected == math.inf)


def test_names_counts_and_determinacy_profit():
    germ = Germ(disguised(list(Germ("x, x*y^2 + y^4").components), 2, dense=True))
    with pytest.raises(NotClassified, match="infinite codimension"):
        germ.classify()
    assert germ.double_folds() == germ.determinacy("A").upper == germ.codimension(check=True) == math.inf
    assert Germ(disguised(list(Germ("x, y^3, x*y").components), 2)).triple_points() == math.inf


@pytest.mark.parametrize(
    ("equations", "degrees"),
    [
        ("x*y, y*z, z*x", [1, 1, 1]),
        ("(y - x^2)^2, z - x^3", [3]),
        ("x^2 + y^2, z", [2]),
        ("x*(y - 1), x*z, y*(y - 1), z*(y - 1), y*z", []),  # the origin, and a line that misses it
        ("(x - 1)*x, (x - 1)*y, (x - 1)*z", []),
    ],
)
def test_only_curves_through_the_origin_are_found(equations, degrees):
    ideal = sheared(Ring("x, y, z").polynomials(equations))
    curves = list(curves_through_origin(ideal))
    assert [curve.plane.degree() for curve in curves] == degrees
    assert not any(curve.annuls([curve.ring("x + y^2 + 3*z")]) for curve in curves)


def test_a_line_that_only_projects_through_the_origin_is_refused():
    """In these coordinates the first variable is projected away."""
    assert not list(curves_through_origin(Ring("z, y, s").polynomials("z*(z - 1), y*z + y^2, s*(z - 1), y")))


def test_interleaved_work_is_not_counted():
    turns = []

    def other(work):
        spend(1000)
        turns.append(work)
        return 2 * work

    with Meter() as outer, Interleaved(1, other) as inner:
        for _ in range(9):
            spend(1)
    assert (turns, inner.work, outer.work) == ([2, 5], 9, 2009)


def test_work_that_an_inner_meter_refuses_is_not_counted_outside():
    with Meter(100) as outer:
        with Meter(10):
            spend(7)
            spend(1000)
        spend(1)
    assert outer.work == 8


def test_two_runs_give_the_same_undecided(monkeypatch):
    monkeypatch.setattr(search, "PATIENCE", 1e5)

    def outcome():
        with pytest.raises(Undecided) as caught:
            Germ(disguised(list(Germ("x, y^3, x*y + y^41 + y^42").components), 0)).codimension("Ae")
        return str(caught.value)

    assert outcome() == outcome()
