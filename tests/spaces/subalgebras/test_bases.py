"""Bases of subalgebras: the reference cases, Miller's examples, stopping and continuing, and bad input."""

import math
import pickle

import pytest

from bridge import InputError, Ring, Subalgebra, TimeLimitError, Undecided, UnsupportedError
from tests.helpers import texts
from tests.spaces.subalgebras.helpers import at

INFINITE = "x + y, x*y, x*y^2"
INTEGERS = Ring("x, y", order="Dp", coefficients="ZZ")
ENGINES = ["native", "singular"]


@pytest.mark.parametrize("engine", ENGINES)
def test_an_infinite_basis_is_reported_as_incomplete(engine):
    ring = Ring("x, y")
    basis = ring.subalgebra(INFINITE).standard_basis(max_degree=7, engine=engine)
    assert list(basis) == [ring("x + y"), *(ring(f"x*y^{k}") for k in range(1, 7))]
    assert not basis.complete and basis.validity.bound == 8


def test_the_default_limit_is_stated():
    basis = Ring("x, y").subalgebra(INFINITE).standard_basis()
    assert (basis.max_degree, basis.complete, str(basis[-1])) == (20, False, "x*y^19")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("variables", "order", "generators", "leading"),
    [
        ("x, y", "dp", "x - y, x + y", ["y", "x"]),
        ("t", "ds", "t^4, t^6 + t^7", ["t^4", "t^6", "t^13"]),
        ("t", "dp", "t^4, t^6 + t^7", ["t^4", "t^7"]),
        ("x", "dp", "x^2, x^3, x^4, x^5", ["x^2", "x^3"]),
        ("x, y", "dp", "x^2 + y^2, x^4 - y^4", ["x^2", "x^2*y^2"]),
        ("x, y, z", "lp", "x + y + z, x^2 + y^2 + z^2, x^3 + y^3 + z^3", ["x", "x*y", "x*y*z"]),
        ("x, y", "dp", "0, 5, x + 1, x", ["x"]),
    ],
)
def test_finite_bases(engine, variables, order, generators, leading):
    basis = Ring(variables, order).subalgebra(generators).standard_basis(engine=engine, check=True)
    assert texts(basis.leading_terms) == leading and basis.complete
    assert basis.validity.bound is None and basis.validity.checked_by


def test_a_limit_below_the_syzygies_does_not_hide_a_finite_basis():
    assert Ring("t").subalgebra("t^4, t^6 + t^7").standard_basis(max_degree=7).complete
    local = Ring("t", "ds").subalgebra("t^4, t^6 + t^7")
    assert local.standard_basis(max_degree=13).complete
    assert not local.standard_basis(max_degree=12, check=True).complete


@pytest.mark.parametrize("order", ["dp", "ds"])
def test_a_stopped_run_continues(order):
    algebra = Ring("x, y", order).subalgebra(INFINITE)
    stopped = pickle.loads(pickle.dumps(algebra.standard_basis(max_degree=4)))
    continued = stopped.extend(9)
    assert texts(continued.leading_terms) == ["x", "x*y", *(f"x*y^{k}" for k in range(2, 9))]
    assert len(stopped) == 4 and not continued.complete
    with pytest.raises(InputError, match="already reached"):
        continued.extend(5)


def test_continuing_takes_up_generators_that_were_above_the_limit():
    stopped = Ring("x, y").subalgebra("x^2, y^9 + x").standard_basis(max_degree=3)
    assert not stopped.complete and stopped.validity.bound == 0 and "proved" not in str(stopped.validity)[:9]
    assert texts(stopped.extend(9)) == ["x^2", "y^9 + x"] and stopped.extend(9).complete


def test_an_incomplete_basis_never_says_a_false_no():
    algebra = Ring("x, y").subalgebra(INFINITE)
    basis = algebra.standard_basis(max_degree=4)
    assert "x*y^3" in basis and "(x + y)^9" in basis and "y^2" not in basis
    with pytest.raises(Undecided, match="max_degree"):
        assert "x*y^9" in basis
    assert "x*y^30" in algebra and "y^30" not in algebra


def test_an_element_of_low_degree_can_come_from_a_high_one():
    algebra = Ring("x, y").subalgebra("x^6, x^6 + y, x^8 + x")
    with pytest.raises(Undecided):
        assert "y" in algebra.standard_basis(max_degree=3)
    assert "y" in algebra


@pytest.mark.parametrize("element", ["x*y^6 + (x + y)^3 + 2", "x*y^23"])
def test_an_element_in_the_original_generators(element):
    ring = Ring("x, y")
    algebra = ring.subalgebra(INFINITE)
    assert at(algebra.express(element), algebra.generators, ring) == ring(element)
    with pytest.raises(InputError, match="not a polynomial in the generators"):
        algebra.express("y")


def test_newtons_identity():
    algebra = Ring("x, y, z").subalgebra("x + y + z, x*y + y*z + z*x, x*y*z")
    assert algebra.express("x^3 + y^3 + z^3") == algebra.generator_ring("g1^3 - 3*g1*g2 + 3*g3")


@pytest.mark.parametrize("coefficients", ["QQ", "ZZ", "GF(7)"])
def test_relations(coefficients):
    ring = Ring("x, y", coefficients=coefficients)
    algebra = ring.subalgebra(INFINITE)
    (relation,) = algebra.relations()
    assert relation in [sign * algebra.generator_ring("g2^3 - g1*g2*g3 + g3^2") for sign in (1, -1)]
    assert ring.subalgebra("x + y, x*y").relations() == ()


def test_the_plucker_relation():
    ring = Ring("a, b, c, d, p, q, r, s", "lp")
    minors = ring.subalgebra("a*q - b*p, a*r - c*p, a*s - d*p, b*r - c*q, b*s - d*q, c*s - d*r")
    basis = minors.standard_basis(check=True)
    (relation,) = basis.relations()
    assert set(basis) == set(minors.generators) and len(relation.to_dict()) == 3
    assert not at(relation, list(basis), ring)


def test_miller_3_8():
    algebra = INTEGERS.subalgebra("4*x^2*y^2 + 2*x*y^3 + 3*x*y, 2*x^2 + x*y, 2*y^2")
    basis = algebra.standard_basis(max_degree=20, check=True)
    assert texts(basis) == ["2*y^2", "3*x*y", "2*x^2 + x*y"] and basis.complete
    assert "linear algebra" in basis.validity.checked_by
    assert "6*x*y" in basis and "x*y" not in basis and "y^2" not in basis
    # 9x²y² and 4x²y² + 2xy³ combine to a leading coefficient that no single product has.
    assert "x^2*y^2 - 4*x*y^3" in basis and "x^2*y^2" not in basis


def test_coefficients_matter_over_the_integers():
    assert texts(INTEGERS.subalgebra("2*x, 3*x").standard_basis()) == ["x"]
    assert texts(INTEGERS.subalgebra("-2*x, x^2").standard_basis()) == ["2*x", "x^2"]
    assert INTEGERS.subalgebra("4*x").standard_basis().reduce("7*x").remainder == INTEGERS("-x")
    with pytest.raises(UnsupportedError, match="over ZZ"):
        INTEGERS.subalgebra("2*x").standard_basis(engine="singular")


def test_weights_measure_the_degree():
    basis = Ring("x, y", "wp(4,2)").subalgebra("x + y^2, x*y^2, x*y^4").standard_basis(8, check=True)
    assert texts(basis.leading_terms) == ["x", "x*y^2", "x*y^4", "x*y^6"]


def test_local_bases_in_two_variables():
    ring = Ring("x, y", "ds")
    whole = ring.subalgebra("1 + x + y^2 + x*y, y + x^3").standard_basis(check=True)
    assert texts(whole) == ["x", "y"] and whole.codimension == 0 and "x^50*y" in whole
    series = ring.subalgebra("x^2 + x^3 + x^4, y").standard_basis()
    assert series.complete and series.validity.bound == 21 and "x^3" not in series
    with pytest.raises(Undecided):
        assert "x^31" in ring.subalgebra("x^2, y, x^4 + x^31").standard_basis(10)
    assert "x^31" in ring.subalgebra("x^2, y, x^4 + x^31")


def test_codimension():
    ring = Ring("x, y")
    basis = ring.subalgebra("x^2, x^3, y, x*y").standard_basis()
    assert (basis.codimension, texts(basis.complement)) == (1, ["x"])
    assert ring.subalgebra("x^2, x^3, y").standard_basis().codimension == math.inf
    with pytest.raises(Undecided):
        assert ring.subalgebra(INFINITE).standard_basis(5).codimension


@pytest.mark.parametrize("order", ["dp", "ds"])
def test_no_generators(order):
    basis = Ring("x", order).subalgebra([]).standard_basis(check=True)
    assert list(basis) == [] and basis.complete and "3" in basis and "x" not in basis


@pytest.mark.parametrize("ring", [Ring("x, y", coefficients="GF(7)"), INTEGERS, Ring("x, y", constants="a")])
def test_results_pickle_and_print(ring):
    basis = ring.subalgebra("x^2 + y, 2*x*y").standard_basis()
    division = pickle.loads(pickle.dumps(basis.reduce("x^2 + y + x")))
    assert pickle.loads(pickle.dumps(basis)) == basis and "complete:      yes" in str(basis)
    assert (str(division.remainder), str(division.expression)) == ("x", "g1")
    assert division == basis.reduce("x^2 + y + x") != basis.reduce("x")


def test_names_do_not_clash():
    algebra = Ring("g1, b1, e1").subalgebra("g1 + b1, g1*b1, e1")
    assert str(algebra.express("g1^2 + b1^2")) == "g_1^2 - 2*g_2"
    assert texts(algebra.ideal("e1, g1 + b1").standard_basis(check=True)) == ["e1", "g1 + b1"]


def test_bad_input():
    algebra = Ring("x, y").subalgebra(INFINITE)
    for limit in (-1, 2.5, "3", True):
        with pytest.raises(InputError, match="max_degree"):
            algebra.standard_basis(limit)
    with pytest.raises(InputError, match="expected a Ring"):
        Subalgebra("x, y", "x")
    with pytest.raises(InputError, match="integers"):
        assert "t" in Ring("t").subalgebra("t^2, t^3").semigroup()
    with pytest.raises(InputError, match="engine"):
        algebra.standard_basis(engine="maple")
    with pytest.raises(UnsupportedError, match="mixed"):
        Ring("x, y", "(dp(1), ds(1))").subalgebra("x")
    with pytest.raises(UnsupportedError, match="one variable"):
        algebra.semigroup()
    with pytest.raises(TimeLimitError):
        algebra.standard_basis(10**6, timeout=0.05)
