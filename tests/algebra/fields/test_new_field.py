"""The whole package over QQ(r) with r² = 2, and over a field that it does not know."""

import pickle

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import Family, Germ, InputError, Ring, TangentSpace
from bridge.algebra.factoring import factors, gcd
from tests.algebra.fields.curve_field import CurveField

K = Ring("x", coefficients="r^2 = 2").domain
R = Ring("x, y", "ds", coefficients=K)
GENERIC = Ring("x, y", "ds", coefficients=K, constants="a")
PIECES = st.sampled_from(["x - r*y", "x + r*y", "y^2 - r*x^3", "1 + r + x", "x*y - 3", "r*y", "x^2 - 3*y^2"])


def disguised(components):
    """The germ after changes of coordinates that need r."""
    change = {"x": "x + r*y + y^2", "y": "(1 + r)*y - x"}
    moved = [f.substitute(change) for f in R.polynomials(components)]
    return Germ([moved[0] + R("r") * moved[-1] ** min(len(moved), 2) * (len(moved) > 1), *moved[1:]])


@settings(derandomize=True, deadline=None, max_examples=20)
@given(PIECES, PIECES, st.sampled_from(["1 + r", "a - r", "r/(a + 1)"]))
def test_arithmetic_agrees_with_sympy(first, second, number):
    f, g, c = GENERIC(first), GENERIC(second), GENERIC(number)
    assert not sympy.expand((f**2 * g).to_sympy() - f.to_sympy() ** 2 * g.to_sympy())
    assert (f * g / g, f / c * c, c.constant_term**-1 * c) == (f, f, 1)
    assert GENERIC(str(f / c)) == f / c == pickle.loads(pickle.dumps(f / c))


def test_numbers_stay_in_their_field():
    assert R("r^2") == 2
    assert Ring("x, y")(R("r^2*x")) == Ring("x, y")("2*x")
    assert GENERIC.scalar(R("1 + r").constant_term) == GENERIC("1 + r")
    with pytest.raises(InputError, match="division by zero"):
        R("x/(r^2 - 2)")
    with pytest.raises(InputError, match="not in QQ"):
        Ring("x", constants="a").scalar(R("r").constant_term)


@settings(derandomize=True, deadline=None, max_examples=25)
@given(st.lists(PIECES, min_size=1, max_size=3), st.lists(PIECES, min_size=1, max_size=2))
def test_factors_and_common_divisors_are_found_again(first, second):
    def product(pieces):
        return R("*".join(f"({piece})" for piece in ["1", *pieces]))

    assert dict(factors(product(first))) == {R(piece).monic(): first.count(piece) for piece in first}
    common = [piece for piece in set(first) for _ in range(min(first.count(piece), second.count(piece)))]
    assert gcd(product(first), product(second)).monic() == product(common).monic()


@pytest.mark.parametrize("engine", ["native", "singular"])
@pytest.mark.parametrize("order", ["ds", "dp", "lp"])
def test_ideals(order, engine):
    ring = Ring("x, y", order, coefficients=K)
    ideal = ring.ideal("(x + r*y)^2 + y^3, x^2 + 2*r*x*y + 2*y^2, x^4")
    basis = ideal.standard_basis(engine=engine, check=True)
    assert basis.codimension == 6
    assert "y^3" in basis
    assert "(x - r*y)^2" not in basis
    assert ring.ideal("x - r*y, x^2 - 2*y^2 + y^3").standard_basis(engine=engine).codimension == 3


def test_subalgebras():
    ring = Ring("t", "ds", coefficients=K)
    # The square of the second differs from the cube of the first by 2r·t^13, or else by t^14 and t^15.
    assert ring.subalgebra("t^4, t^6 + r*t^7").semigroup().generators == (4, 6, 13)
    assert ring.subalgebra("(t + r*t^2)^2, t^3 + 3*r*t^4 + 6*t^5 + 2*r*t^6").delta() == 1
    plane = Ring("x, y", "dp", coefficients=K).subalgebra("x + r*y, x*y")
    assert "x^2 + 2*y^2" in plane
    assert "x^2 + y^2" not in plane


@pytest.mark.parametrize("method", ["auto", "modular", "sparse", "three-stage", "vStd"])
def test_tangent_spaces(method):
    space = TangentSpace(R, module=["x + r*y"], generators=["1"], algebra=["x^2 + 2*r*x*y + 3*y^2"])
    basis = space.standard_basis(6, method=method)
    assert len(basis.complement) == 3
    assert "x^2" in basis
    assert "x" not in basis


def test_a_square_that_only_the_field_sees():
    germ = Germ("x^2 + 2*r*x*y + 2*y^2 + y^3", coefficients=K)
    assert germ.variables == ("x", "y")
    assert (germ.milnor_number(), germ.classify().name) == (2, "A_2")


@pytest.mark.parametrize(
    ("components", "group"),
    [
        ("x^2*y + y^5", "Re"),
        ("x^3 + y^4", "Re"),
        ("x^2*y^2 + x^5 + y^4", "Re"),
        ("x, y^3 + x^2*y", "Ae"),
        ("x, x*y + y^5 + y^7", "Ae"),
        ("x, y^2, y^3 + x^2*y", "Ae"),
        ("x^2 + y^3, y^2 + x^3", "Ae"),
    ],
)
def test_invariants_do_not_depend_on_coordinates(components, group):
    plain, germ = Germ(components), disguised(components)
    assert germ.ring.domain == K
    assert germ.codimension(group) == plain.codimension(group)
    assert germ.determinacy().upper == plain.determinacy().upper
    assert germ.classify().name == plain.classify().name
    assert len(germ.unfolding(group).parameters) == plain.codimension(group)


def test_conditions_lie_over_the_field():
    germ = Germ("x^2 + 2*r*x*y + a*r*y^2 + y^3", coefficients=K, constants="a")
    basis = germ.tangent_space("Re").standard_basis()
    assert (basis.codimension, list(map(str, basis.conditions))) == (1, ["a - r"])
    assert germ.specialize("a = r").milnor_number() == 2
    assert GENERIC.subalgebra("x + r*y, a*x + 2*y").standard_basis().conditions == (
        GENERIC.constants_ring("a - r"),
    )


def test_a_condition_splits_over_the_field():
    """Rieger's (x, xy + y^5 + c·y^7) has the codimension 2 unless c = 0."""
    germ = Germ("x, x*y + y^5 + (a^2 - 2)*y^7", coefficients=K, constants="a")
    assert set(map(str, germ.conditions("Ae"))) == {"a - r", "a + r"}


def test_a_modulus_lies_in_the_field():
    """Putting y/r for y takes y^6 + 2y^8 + y^9 to a multiple of y^6 + y^8 + (r/4)·y^9."""
    assert Germ("x, x*y + y^6 + 2*y^8 + y^9", coefficients=K).classify().moduli == {
        "a": R("r/4").constant_term
    }


def test_the_functions_on_a_curve():
    ring = Ring("x, y", "ds", coefficients=CurveField())
    assert ring("b^2*x") == ring("x/a")
    assert ring("x/(b + 1)") * ring("b + 1") == ring("x")
    assert [power for _, power in factors(ring("a*x^2 - y^2"))] == [1, 1]
    assert ring.ideal("x - b*y, a*x^2 - y^2 + y^3").standard_basis().codimension == 3
    assert Germ(ring("x^2/a + 2*b*x*y + y^2 + y^3")).milnor_number() == 2


def test_normalization():
    family = Family("x^3 + r*x^4 + s*x + r*s*x^2", parameters="s", coefficients=K)
    assert family.normalize(order=3, check=True).verify()
