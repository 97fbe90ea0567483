import math
import pickle
import random
from itertools import combinations_with_replacement

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import Germ, InputError, Ring, TangentSpace, Undecided, UnsupportedError
from bridge.germs.determinacy import determinacy
from bridge.germs.mather_groups import NAMES
from tests.random_input import random_polynomial
from tests.reference import GERMS, disguise


def name(listed):
    return listed.text


@pytest.mark.parametrize("listed", GERMS, ids=name)
def test_listed_germs(listed):
    germ = Germ(listed.text, listed.variables)
    assert (germ.codimension("Ae"), germ.codimension("A")) == (listed.ae, listed.a)
    assert len(germ.unfolding("A").parameters) == listed.ae


@pytest.mark.parametrize("listed", GERMS, ids=name)
def test_listed_germs_in_disguise(listed):
    # In three variables a jet far above the order of determinacy stands in for some 10,000 terms.
    germ = Germ(disguise(listed.components(), seed=7, jet=9 if "z" in listed.variables else None))
    assert (germ.codimension("Ae"), germ.codimension("A")) == (listed.ae, listed.a)


@pytest.mark.parametrize("listed", GERMS[::5], ids=name)
def test_singular_confirms_the_codimension(listed):
    assert Germ(listed.text, listed.variables).codimension("Ae", check=True) == listed.ae


@pytest.mark.parametrize("listed", [GERMS[i] for i in (1, 4, 18, 26, 28, 37)], ids=name)
def test_singular_confirms_disguised_germs(listed):
    germ = Germ(disguise(listed.components(), seed=3, degree=2))
    assert germ.codimension("A", engine="singular") == listed.a
    assert germ.tangent_space("Ae").standard_basis(check=True).codimension == listed.ae


def test_four_variables():
    ring = Ring("x, y, z, w", order="ds")
    components = ring.polynomials("x, y, z, w^5 + x*w + y*w^2 + z^2*w^3")
    plain = Germ(components).tangent_space("Ae").standard_basis(5, method="dense").codimension
    assert Germ(components).codimension() == Germ(disguise(components, seed=1, jet=7)).codimension() == plain


@pytest.mark.parametrize("seed", range(40))
def test_the_reduction_agrees_with_plain_elimination_on_random_germs(seed):
    """Any rank, any of the six groups, dense or not, over QQ and GF(p)."""
    rng = random.Random(seed)
    n, p = rng.choice([(1, 2), (2, 1), (2, 2), (2, 2), (2, 3), (3, 2), (3, 1)])
    ring = Ring(["x", "y", "z"][:n], order="ds", coefficients=["QQ", "GF(101)", "GF(3)"][seed % 3])
    lowest = [2 if n * p > 4 and i == 0 else rng.randint(1, 2) for i in range(p)]
    germ = Germ([random_polynomial(ring, rng, low, 5) for low in lowest])
    for group in NAMES:
        space = germ.tangent_space(group)
        try:
            codimension = germ.codimension(group, max_bound=14)
        except Undecided as undecided:
            assert undecided.bound == 14
            continue
        if codimension == math.inf:
            assert space.standard_basis(6).codimension > space.standard_basis(4).codimension
            continue
        expected = codimension + (0 if group.endswith("e") else p)
        bound = space.standard_basis().bound
        assert space.standard_basis(bound + 2, method="dense").codimension == expected


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(2, 6), st.integers(2, 6), st.integers(0, 10**6))
def test_milnor_number_of_a_brieskorn_germ(a, b, seed):
    germ = Germ(disguise(Germ(f"x^{a} + y^{b}").components, seed, degree=2))
    assert germ.milnor_number() == germ.tjurina_number() == (a - 1) * (b - 1)


def test_milnor_and_tjurina_differ_without_weights():
    germ = Germ("x^5 + y^11 + x*y^9 + x^3*y^9")
    ring = Ring("x, y", order="ds")
    f = ring(germ.components[0])
    tjurina = ring.ideal([f, f.derivative(0), f.derivative(1)]).standard_basis(engine="singular").codimension
    assert (germ.milnor_number(), germ.tjurina_number()) == (40, tjurina)
    assert tjurina < 40
    assert Germ("x + y^2").milnor_number() == 0


@pytest.mark.parametrize("powers", [(2000, 2), (30, 30, 30), (2,) * 20 + (9,)])
def test_a_large_jet_space_does_not_stop_an_easy_proof(powers):
    germ = Germ(" + ".join(f"x_{i}^{power}" for i, power in enumerate(powers)))
    assert germ.milnor_number() == math.prod(power - 1 for power in powers)


def test_a_standstill_is_not_taken_for_a_proof():
    assert Germ("t^2, t^41").codimension("Ae") == 20


INFINITE = [
    ("x^2*y", "Re"),
    ("x*y*z", "Ke"),
    ("x, y^2", "Re"),
    ("x, x*y", "Ke"),
    ("x, x*y", "A"),
    ("x, y^3", "Ae"),
    ("t^2, t^4", "Ae"),
    ("t^4 + t^6, t^6 - t^10", "A"),
    ("x, x*y^2 + y^4", "Ae"),
    ("x, y^2, y^3", "Ae"),
    ("x, y^2, x^2*y", "Ae"),
    ("x, y^3, x*y", "Ae"),
    ("x, y, z^4 + x*z", "Ae"),
]


@pytest.mark.parametrize(("text", "group"), INFINITE)
def test_infinite_codimension_is_proved(text, group):
    germ = Germ(text)
    assert germ.codimension(group) == germ.determinacy(group).lower == math.inf
    with pytest.raises(InputError, match="infinite"):
        germ.unfolding(group)


@pytest.mark.parametrize("field", ["GF(2)", "GF(3)", "GF(7)"])
@pytest.mark.parametrize("text", ["x, y^3", "t^2, t^4", "x, y^2, y^3"])
def test_infinite_codimension_in_finite_characteristic(text, field):
    germ = Germ(text, coefficients=field)
    assert germ.codimension("Ae") == math.inf
    sizes = [germ.tangent_space("Ae").standard_basis(bound).codimension for bound in (6, 10, 14)]
    assert sizes[0] < sizes[1] < sizes[2]


@pytest.mark.parametrize("text", ["x^2*y", "x, y^3", "t^2, t^4", "x, y^2, y^3", "x, x*y"])
def test_infinite_codimension_in_disguise(text):
    assert Germ(disguise(Germ(text).components, seed=5)).codimension("Ae") == math.inf


@pytest.mark.parametrize("listed", GERMS[::3], ids=name)
def test_no_finite_germ_is_called_unstable(listed):
    from bridge.germs.instability import infinity_tests

    assert not any(test() for letter in "KA" for test in infinity_tests(listed.components(), letter)[:2])


def test_undecided_carries_what_was_reached():
    with pytest.raises(Undecided, match="max_bound") as caught:
        Germ("t^2, t^41").codimension("Ae", max_bound=20)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.lower_bound, error.bound) == (10, 20)  # the odd powers below t^20, in the second component


@pytest.mark.parametrize(
    ("g", "codimension"),
    [
        ("x^2 + l", 0),
        ("x^3 + l", 1),
        ("x^2 - l^2", 1),
        ("x^3 + l*x", 2),
        ("x^4 + l", 2),
        ("x^4 + l*x", 3),
        ("x^3 + l^2", 3),
    ],
)
def test_bifurcation_problems_of_golubitsky_and_schaeffer(g, codimension):
    ring = Ring("x, l", order="ds")
    g = ring(g)
    space = TangentSpace(ring, [g, g.derivative("x")], [g.derivative("l")], ["l"])
    assert space.codimension(check=True) == codimension


@pytest.mark.parametrize(
    ("text", "group", "order"),
    [
        ("x, y", "A", 1),
        ("x, y^2", "A", 2),
        ("x^2 + y^2", "R", 2),
        ("x^7 + y^2", "R", 7),
        ("x^7 + y^2", "K", 7),
        ("t^2, t^9", "A", 9),
        ("x, x*y + y^4", "A", 4),
        ("x, x*y + y^5 + y^7", "A", 7),
        ("x, y^2, x*y", "A", 2),
        ("x, y^2, x*y^3 + x^3*y", "A", 4),
    ],
)
def test_determinacy_is_sharp_here(text, group, order):
    bounds = Germ(text).determinacy(group)
    assert (bounds.lower, bounds.upper) == (order, order)


@pytest.mark.parametrize("listed", GERMS[::2], ids=name)
def test_the_upper_bound_is_the_same_in_any_coordinates_and_its_jet_suffices(listed):
    bounds = Germ(listed.components()).determinacy("A")
    jet = Germ(disguise(listed.components(), seed=2, jet=bounds.upper))
    assert jet.determinacy("A").lower <= jet.determinacy("A").upper == bounds.upper
    assert jet.codimension("Ae") == listed.ae


@pytest.mark.parametrize("text", ["x, x*y + y^4", "x, x*y + y^5", "x, y^2, x*y", "x, y, z^5 + x*z + y*z^2"])
def test_singular_confirms_the_upper_bound_of_determinacy(text):
    """The unipotent subgroup's tangent space, written out in full for a germ (x, g)."""
    germ = Germ(text)
    ring, f, n, p = germ.ring, germ.components, germ.source_dimension, germ.target_dimension
    partials = [[component.derivative(j) for component in f] for j in range(n)]

    def target_field(value, i):
        return [value if i == j else 0 for j in range(p)]

    module = [
        [a * b * e for e in v] for a, b in combinations_with_replacement(ring.gens, 2) for v in partials
    ]
    module += [[x * entry for entry in partials[-1]] for x in ring.gens[:-1]]
    generators = [target_field(a * b, i) for a, b in combinations_with_replacement(f, 2) for i in range(p)]
    generators += [target_field(g, i) for g in f[n - 1 :] for i in range(n - 1)]
    basis = TangentSpace(ring, module, generators, f).standard_basis(engine="singular")
    upper = determinacy(germ._reduction.orbit("A"), exact=False).upper
    assert max(monomial.order() for monomial in basis.complement) == upper >= germ.determinacy("A").upper


@pytest.mark.parametrize(
    ("text", "group"), [("x^3 + y^4", "R"), ("x^2 + y^3, x*y", "K"), ("x, y^3, x*y + y^5", "A")]
)
def test_unfoldings_are_miniversal(text, group):
    germ = Germ(disguise(Germ(text).components, seed=4, degree=2))
    family = germ.unfolding(group)
    assert len(family.parameters) == germ.codimension(group + "e")
    assert family.is_versal(group)


def test_germs_pickle_and_print_as_they_read():
    for germ in Germ("x, y^2"), Germ("a*x^2", "x, y", constants="a"), Germ("t^2", coefficients="GF(5)"):
        assert pickle.loads(pickle.dumps(germ)) == germ == eval(repr(germ))


def test_bad_germs():
    with pytest.raises(InputError, match="component 2 does not vanish at the origin"):
        Germ("x, y + 1")
    with pytest.raises(InputError, match="local ordering"):
        Germ("x, y^2", order="dp")
    with pytest.raises(InputError, match="unknown group"):
        Germ("x").codimension("B")
    with pytest.raises(InputError, match="parametrised curve"):
        Germ("t^2, t^3").milnor_number()
    with pytest.raises(UnsupportedError, match="characteristic 0"):
        Germ("x^2", coefficients="GF(3)").determinacy("R")
    with pytest.raises(UnsupportedError, match="field"):
        Germ("x^2", coefficients="ZZ")
