"""Counts against Singular's colengths of divided differences, transversals and stable unfoldings."""

import math
import pickle

import pytest

from bridge import Germ, InputError, Ring, UnsupportedError
from bridge.germs.images.image import LocalImage
from bridge.germs.invariants import counts
from bridge.singular.session import singular_session
from tests.classify.members import disguised


def singular_colength(germ, ideal):
    """``ideal`` speaks of the last two components p and q, and of the variables x, y, s and t."""
    ring = Ring("x, y, s, t", order="ds")
    with singular_session(ring) as session:
        for name, f in zip("pqxyst", [*map(ring, germ.components[-2:]), *ring.gens], strict=True):
            session.put_polynomial(name, f)
        colength = session.get_integer(f"vdim(std(module(ideal({ideal}))))")
    assert colength >= 0
    return colength


@pytest.fixture(params=["read off", "counted"])
def either_way(request, monkeypatch):
    """A germ of the lists has its number read off by the recogniser; the general count must agree."""
    if request.param == "counted":
        read_or_count = counts._read_or_count
        monkeypatch.setattr(counts, "_read_or_count", lambda _, *rest: read_or_count(lambda _: {}, *rest))


def test_fitting_ideals_agree_with_the_formulas_for_corank_one():
    """(x, xy + y^n) has (n − 2)(n − 3)/2 double folds and n − 2 cusps; H_k has k − 1 triple points."""
    assert (
        counts._double_folds_by_fitting(3, LocalImage([disguised("x, x*y + y^5", jet=20).components]), 20)
        == 3
    )
    assert (
        counts._triple_points_by_fitting(LocalImage([disguised("x, y^3, x*y + y^8", jet=16).components]), 16)
        == 2
    )


def test_double_folds_far_outside_the_lists():
    assert disguised("x, x*y + y^9").double_folds() == (9 - 2) * (9 - 3) // 2


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize(
    "g",
    ["y^2", "y^3 + x^4*y", "x*y + y^4", "x*y + y^5", "x*y^2 + y^4 + y^7", "x*y^2 + y^5", "x^2*y + y^4",
     "x*y + y^6", "x*y^2 + y^6 + y^7", "y^4 + x^3*y - 3/2*x^2*y^2 + x^3*y^2", "x^2*y + x*y^3 + y^5"],
)  # fmt: skip
def test_cusps_and_double_folds(g):
    plain = Germ(f"x, {g}")
    h = "(subst(q, y, y + t) - q - t*diff(q, y))/t^2"
    cusps = singular_colength(plain, "s, t, diff(q, y), diff(diff(q, y), y)")
    double_folds = singular_colength(plain, f"s, diff(q, y), {h}, diff({h}, t)") // 2
    for germ in plain, disguised(plain, degree=1):
        assert (germ.cusps(), germ.double_folds()) == (cusps, double_folds)
    invariants = {} if "x*y^3" in g else plain.classify().invariants
    assert invariants.get("cusps", cusps) == cusps


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize(("l", "m"), [(1, 1), (2, 1), (2, 2)])
def test_corank_two_in_the_plane(l, m):  # noqa: E741
    """The discriminant is A_2l and A_2m meeting 4 times, so δ = l + m + 4 = δ(Σ) + cusps + double folds."""
    germ = disguised(f"x^2 + y^{2 * l + 1}, y^2 + x^{2 * m + 1}")
    assert (germ.corank(), germ.multiplicity(), germ.cusps(), germ.double_folds()) == (2, 4, 3, l + m)


@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize(
    "rest",
    [
        "y^2, x*y",
        "y^2, x*y^3 + x^4*y",
        "y^3, x*y + y^8",
        "x*y + y^3, x*y^2 + 3*y^4",
        "x*y + y^4, x*y^2 + y^6",
    ],
)
def test_cross_caps_and_triple_points(rest):
    plain = Germ(f"x, {rest}")
    first = [[f"(subst({f}, y, {v}) - {f})/({v} - y)" for v in "st"] for f in "pq"]
    triple = ", ".join(f"{at_s}, ({at_t} - {at_s})/(t - s)" for at_s, at_t in first)
    expected = singular_colength(plain, "s, t, diff(p, y), diff(q, y)"), singular_colength(plain, triple) // 6
    for germ in plain, disguised(plain):
        assert (germ.cross_caps(), germ.triple_points()) == expected


@pytest.mark.parametrize("w", ["x^3 + y^3 + x*y", "x^3 + y^3 + x*y^2 + 2*x^2*y"])
def test_a_surface_of_corank_two(w):
    """Over the squares X and Y, 1, x, y and xy are a basis, and the matrix of w can be written down."""
    plain = Germ(f"x^2, y^2, {w}")
    ring = Ring("X, Y, Z", order="ds")
    basis = [(0, 0), (1, 0), (0, 1), (1, 1)]
    entries = []
    for row in basis:
        terms = (plain.components[2] * plain.ring.monomial(row)).to_dict().items()
        for column in basis:
            entry = ring.from_terms(
                {(i // 2, j // 2, 0): c for (i, j), c in terms if (i % 2, j % 2) == column}
            )
            entries.append(entry - ring("Z") * int(row == column))
    with singular_session(ring) as session:
        session.put_ideal("entries", entries)
        expected = session.get_integer("vdim(std(module(minor(matrix(entries, 4, 4), 2))))")
    assert disguised(plain, degree=1).triple_points() == expected > 0


def test_infinite_counts():
    assert Germ("x, y^3").cusps() == math.inf
    assert Germ("x, x*y").multiplicity() == math.inf
    assert Germ("x, x*y^2 + y^4").double_folds() == math.inf
    assert Germ("x, y^2, y^3").cross_caps() == math.inf
    assert Germ("x, y^3, x*y").triple_points() == math.inf
    assert disguised("x, y^3, x*y", degree=1).triple_points() == math.inf
    assert Germ("x, x*y + y^4, x*y^2 + y^5").triple_points() == math.inf
    assert Germ("t^4, t^6").delta() == math.inf
    with pytest.raises(InputError, match="cusps"):
        Germ("x, y^4").double_folds()


def test_generic_constants():
    germ = Germ("x, y^4 + x^3*y + a*x^2*y^2", constants="a")
    assert (germ.multiplicity(), germ.cusps(), germ.double_folds()) == (4, 6, 3)


@pytest.mark.parametrize(
    ("text", "corank", "multiplicity"),
    [("x + y^2", 0, 1), ("x^2 + y^3", 1, 2), ("x^3 + y^4 + z^2", 2, 2), ("t^3, t^4", 1, 3), ("x, y, 0", 0, 1),
     ("x, y, z^4 + x*z", 1, 4), ("x, y^2 + z^2", 1, math.inf)],
)  # fmt: skip
def test_corank_and_multiplicity(text, corank, multiplicity):
    germ = disguised(text)
    assert (germ.corank(), germ.multiplicity()) == (corank, multiplicity)


def test_semigroup_and_delta():
    germ = disguised("t^4, t^6 + t^7")
    assert (germ.semigroup().generators, germ.delta()) == ((4, 6, 13), 8)


def test_counts_refuse_other_germs():
    with pytest.raises(InputError, match="2 variables and 2 components"):
        Germ("x, y^2, x*y").cusps()
    with pytest.raises(InputError, match="curves"):
        Germ("x, y^2").delta()
    with pytest.raises(InputError, match="finite maps"):
        Germ("x, x*y, x*y^2").triple_points()
    with pytest.raises(UnsupportedError, match="characteristic 0"):
        Germ("x, y^3 + x*y", coefficients="GF(3)").cusps()


@pytest.mark.parametrize(
    ("jet", "degree", "group", "expected"),
    [
        ("x, 0*y", 2, "A", {"[0, x*y]", "[0, y^2]"}),
        ("x, x*y", 3, "A", {"[0, y^3]"}),
        ("x, y^2", 3, "A", set()),
        ("x, y^2, 0", 3, "A", {"[0, 0, x^2*y]", "[0, 0, y^3]"}),
        # Removing this term takes x → x + c·y² and a linear change of the target.
        ("x, y^2, x*y", None, "A", {"[0, 0, y^3]"}),
        ("x, y^2, x*y", 4, "A", set()),
        ("x, x*y + y^5 + y^7", 7, "A", {"[0, y^7]"}),
        ("t^4, t^7", 9, "A", {"[0, t^9]"}),
        ("x^3 + 0*y", 4, "R", {"x*y^3", "y^4"}),
        ("x^2*y", 5, "R", {"y^5"}),
        ("x, x*y", 3, "K", {"[0, y^3]"}),
    ],
)
def test_complete_transversals(jet, degree, group, expected):
    """The first steps of the classifications of Rieger, Mond and Arnold."""
    germ = Germ(jet, variables="t" if "t" in jet else "x, y")
    transversal = germ.complete_transversal(degree, group)
    assert set(map(str, transversal)) == expected
    assert len(disguised(germ).complete_transversal(transversal.degree, group)) == len(expected)
    assert pickle.loads(pickle.dumps(transversal)) == transversal


def test_a_transversal_refuses_bad_arguments():
    germ = Germ("x, y^2")
    for arguments in [(1,), (2.5,), (3, "B")]:
        with pytest.raises(InputError):
            germ.complete_transversal(*arguments)
    with pytest.raises(UnsupportedError, match="characteristic 0"):
        Germ("x, y^2", coefficients="GF(3)").complete_transversal()


@pytest.mark.parametrize(
    ("text", "parameters"),
    [
        ("x, x*y + y^3", 0),
        ("x, y^3", 1),
        ("x, x*y + y^5", 2),
        ("x^2, y^2", 2),
        ("t^2, t^3", 1),
        ("x^3 + y^4", 5),
    ],
)
def test_stable_unfoldings(text, parameters):
    """The stable germs are those of Morin, I_2,2, the cross-cap and E_6, in their least dimensions."""
    germ = disguised(text, jet=6)
    unfolding = germ.stable_unfolding()
    added = unfolding.variables[germ.source_dimension :]
    assert len(added) == parameters == unfolding.target_dimension - germ.target_dimension
    at_zero = [f.substitute(dict.fromkeys(added, 0), germ.ring) for f in unfolding.components]
    assert tuple(at_zero[: germ.target_dimension]) == germ.components
    assert unfolding.codimension("Ae") == 0


def test_a_stable_unfolding_needs_a_k_finite_germ():
    with pytest.raises(InputError, match="Ke-codimension"):
        Germ("x, x*y").stable_unfolding()


@pytest.mark.parametrize("text", ["x*y, x^4 + y^5 + x^5", "x*y, x^4 + y^5 + x^5/(1 - y)"])
def test_double_folds_of_a_high_multiplicity(text):
    """A stable discriminant has the cycles of the critical curve, and one more for each double fold."""
    initial = Germ("x*y, x^4 + y^5")
    assert Germ(text).double_folds() == initial.codimension() - Germ("5*y^5 - 4*x^4").milnor_number() == 51


def test_double_folds_of_a_high_multiplicity_that_are_not_finite():
    assert Germ("x*y, x^4 + y^4").double_folds() == math.inf


def test_the_triple_points_of_a_series_whose_low_jets_have_infinitely_many():
    """H_k is (x, y³, xy + y^(3k − 1)), and has k − 1 of them (Mond)."""
    assert Germ("x, y^3, x*y + sin(y)^23").triple_points() == 7
