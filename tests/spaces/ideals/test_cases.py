"""Inputs on which other systems have gone wrong, and the papers' examples, on each engine."""

import math

import pytest

from bridge import LimitError, Ring, UnsupportedError, is_standard_basis, time_limit
from tests.helpers import text_set as texts
from tests.spaces.ideals.grid import assert_division, assert_identity, combination, engines_for, random_case

JACOBIAN = "5*x^4 + y^9 + 3*x^2*y^9, 11*y^10 + 9*x*y^8 + 9*x^3*y^8"


@pytest.fixture(params=["singular", "native"])
def engine(request):
    return request.param


def basis_of(generators, order, engine, variables="x, y", **ring_options):
    return Ring(variables, order, **ring_options).ideal(generators).standard_basis(engine=engine, check=True)


@pytest.mark.parametrize("order", ["lp", "(dp(1),dp(1))", "dp", "ds"])
def test_a_generic_constant(engine, order):
    basis = basis_of("x + a*y, x + y", order, engine, constants="a")
    assert (texts(basis), basis.codimension, texts(basis.conditions)) == ({"x", "y"}, 1, {"a - 1"})


@pytest.mark.parametrize("order", ["lp", "(c,lp)", "(dp(1),dp(1))", "(wp(2),lp)", "M(1,0,0,1)"])
def test_32003_is_unlucky_for_singulars_hilbert_series(engine, order):
    assert texts(basis_of("x + 32004*y, x + y", order, engine)) == {"x", "y"}


@pytest.mark.parametrize("order", ["ds", "Ds", "(c,ds)", "ws(1,1)"])
@pytest.mark.parametrize(("factor", "constants"), [("32003", None), ("(a - 1009)", "a")])
def test_32003_is_unlucky_for_singulars_highest_corner(engine, order, factor, constants):
    # y is a multiple of x^5, which turns x^4*y into x^9.
    generators = f"{factor}*y + x^5, x^4*y, x^3*y^2, x^2*y^3, x*y^4, y^5"
    assert texts(basis_of(generators, order, engine, constants=constants).leading_terms) == {"y", "x^9"}


def test_the_guessing_prime_in_a_denominator(engine):
    assert basis_of("x^2/32003 + y^3, x*y", "ds", engine).codimension == 5


def test_the_zero_vector_has_unit_one(engine):
    ring = Ring("x", "ds")
    division = ring.module([[1, 0]]).standard_basis(engine=engine).reduce([0, 0])
    assert (division.unit, division.quotients, division.remainder) == (1, (0,), [0, 0])


def test_a_remainder_keeps_its_residue_class(engine):
    division = basis_of("y", "ds", engine).reduce("x + x^2")
    assert (division.unit, str(division.remainder)) == (1, "x + x^2")


def test_a_lift_that_needs_a_unit(engine):
    ring = Ring("x, y", "(dp(1), ds(1))")
    lift = ring.ideal("x^2, y^2 - y").lift("y^2", engine=engine)
    assert (lift.unit, lift.quotients, lift.remainder) == (ring("1 - y"), (0, ring("-y")), 0)


def test_a_unit_multiple_is_dropped(engine):
    assert texts(basis_of("x^2 - x^3, x", "ds", engine, coefficients="GF(31991)")) == {"x"}


def test_one_local_variable(engine):
    unit = basis_of("x - 1", "ds", engine, "x")
    assert (texts(unit), unit.codimension, list(unit.complement)) == ({"1"}, 0, [])
    assert (unit.dimension, unit.highest_corner) == (-math.inf, None)
    assert basis_of("x - x^2", "ds", engine, "x").reduce("x").remainder == 0


def test_strong_bases_over_the_integers():
    assert texts(basis_of("9*x^3 - 2, 3*x^2 - 1", "ds", "auto", "x", coefficients="ZZ")) == {"1"}
    basis = basis_of("3*x, 5*y", "dp", "auto", coefficients="ZZ")
    assert texts(basis) == {"3*x", "5*y", "x*y"}
    assert basis.validity.checked_by == "its certificate"
    assert ("x" in basis, "x*y + 6*x" in basis, str(basis.normal_form("7*x - y"))) == (False, True, "x + 4*y")
    assert not is_standard_basis("3*x, 5*y", basis.ring)
    with pytest.raises(UnsupportedError, match="leading coefficient"):
        _ = basis.codimension
    with pytest.raises(UnsupportedError, match="over fields"):
        basis.ring.ideal("x").standard_basis(engine="native")


@pytest.mark.parametrize("order", ["dp", "ds"])
def test_lift_and_syzygies_over_the_integers_where_singulars_own_fail(order):
    ideal = Ring("x, y", order, coefficients="ZZ").ideal("3*x, 5*y")
    lift = ideal.lift("x*y")
    assert_identity(lift, ideal.ring("x*y"), ideal)
    assert not lift.remainder
    assert ideal.syzygies() == ideal.ring.module("[5*y, -3*x]")


@pytest.mark.parametrize(
    ("generators", "dimension"),
    [("0", 3), ("6", 2), ("x", 2), ("3*x, 5*y", 1), ("6*x, 10*y", 2), ("2, x, y", 0)],
)
def test_dimension_over_the_integers(generators, dimension):
    # The components of (6x, 10y) are (2), (3, y), (5, x) and (x, y).
    assert basis_of(generators, "dp", "auto", coefficients="ZZ").dimension == dimension


def test_a_local_module(engine):
    module = Ring("y, z", "(ds, c)").module("[2, -3*y^2, -6*z^2], [2, 3*y^2, -3*z^2]")
    basis = module.standard_basis(engine=engine, check=True)
    assert texts(basis.leading_terms) == {"[1, 0, 0]", "[0, y^2, 0]"}


def test_milnor_numbers(engine):
    assert basis_of("1, 2*y", "ds", engine).codimension == 0
    assert basis_of("2*x*y, x^2", "ds", engine).codimension == math.inf


def test_moras_question(engine):
    generators = "x^10 - x^9*y^2, y^8 - x^2*y^7, x^10*y^7"
    basis = basis_of(generators, "ds", engine)
    assert (texts(basis), basis.codimension) == ({"x^10 - x^9*y^2", "y^8 - x^2*y^7"}, 80)
    assert str(basis.highest_corner) == "x^9*y^7"
    # The basis generates the ideal in the local ring only.
    division = assert_division(basis, basis.ring("x^10*y^7"))
    assert division.unit != 1 and not division.remainder


@pytest.mark.parametrize("seed", [133, 165, 210, 384])
def test_divisions_on_which_moras_normal_form_stalls(seed):
    space, _, member = random_case(seed)
    for engine in engines_for(space):
        with time_limit(60):
            assert not assert_division(space.standard_basis(engine=engine), member).remainder


def test_the_lex_jacobian(engine):
    basis = basis_of(JACOBIAN, "lp", engine)
    assert (texts(basis.leading_terms), basis.codimension) == ({"y^39", "x*y^8", "x^4"}, 63)
    assert basis_of(JACOBIAN, "ds", engine).codimension == 40


def test_the_hyperbolic_umbilic(engine):
    ring = Ring("x, y", "ds")
    basis = ring.ideal("3*x^2 + y^2, 2*x*y").extended_basis(engine=engine)
    assert basis[:] == ring.polynomials("x^2 + y^2/3, x*y, y^3")
    assert basis.theta[2] * 2 == ring.vector("2*y, -3*x")
    syzygies = basis.syzygies()
    assert texts(syzygies.leading_terms) == {"[y, 0, 0]", "[0, y^2, 0]"}
    assert ring.module(syzygies) == ring.module("[3*y, -3*x, -1], [0, y^2, -x]")
    assert not any(combination(row, basis, ring.zero) for row in syzygies)


@pytest.mark.parametrize("order", ["dp", "lp", "ds", "ls"])
def test_large_exponents_and_numbers(engine, order):
    basis = basis_of("2^64*x^40000, 100000*100000*y^(10^9), z^77777, w^3", order, engine, "x, y, z, w")
    assert basis.codimension == 40000 * 10**9 * 77777 * 3
    assert str(basis.highest_corner) == ("1" if "p" in order else "x^39999*y^999999999*z^77776*w^2")
    assert len(basis.complement[:7]) == 7
    with pytest.raises(LimitError, match=r"\.size"):
        list(basis.complement)


def test_an_exponent_of_2_to_the_31():
    ring = Ring("x")
    ideal = ring.ideal([ring.monomial([2**31])])
    assert ideal.standard_basis(engine="native").codimension == 2**31
    with pytest.raises(LimitError, match="too large for Singular"):
        ideal.standard_basis()


@pytest.mark.parametrize("coefficients", ["QQ", "GF(7)"])
@pytest.mark.parametrize(("first", "second"), [(600, 600), (2, 10**9)])
def test_exponents_that_multiply(engine, coefficients, first, second):
    ring = Ring("x, y, z, w", "lp", coefficients=coefficients)
    basis = ring.ideal(f"x - y^{first}, y - z^{second}").standard_basis(engine=engine)
    assert basis[0] == ring("x") - ring.monomial([0, 0, first * second, 0])


@pytest.mark.parametrize("order", ["lp", "(wp(1), lp)"])
@pytest.mark.parametrize("size", [6, 12])
def test_exponents_beyond_32_bits_from_small_input(order, size):
    ring = Ring([f"x{i}" for i in range(size)], order)
    ideal = ring.ideal([ring.gens[i] - ring.gens[i + 1] ** 100 for i in range(size - 1)])
    last = ring.monomial([0] * (size - 1) + [100 ** (size - 1)])
    assert ideal.standard_basis(engine="native")[0] == ring.gens[0] - last
    with pytest.raises(LimitError, match="too large for Singular"):
        ideal.standard_basis(engine="singular", timeout=20)


def test_a_prime_too_large_for_singular_goes_to_the_native_engine():
    ring = Ring("t, x, y", coefficients=f"GF({2**61 - 1})")
    ideal = ring.ideal("x - t^2, y - t^3")
    assert "x^3 - y^2" in ideal and ideal.eliminate("t") == ring.ideal("x^3 - y^2")
    assert is_standard_basis(ideal.standard_basis(), ideal) and len(ideal.syzygies()) == 1
    assert_identity(ideal.lift("x^3 - y^2"), ring("x^3 - y^2"), ideal)
    with pytest.raises(UnsupportedError, match=r"2\^31"):
        ideal.standard_basis(check=True)
