"""Jets of analytic expressions at a point, against mpmath's numerical derivatives."""

import pickle

import mpmath
import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from bridge import BridgeError, Family, Germ, InputError, LimitError, Ring, Undecided, UnsupportedError, jet

x, y = sympy.symbols("x y")


def assert_taylor(germ, expression, point):
    """Along one line through the point, which mixes all partial derivatives."""
    function = sympy.lambdify((x, y), expression, "mpmath")
    with mpmath.workdps(40):
        a, b = (mpmath.mpmathify(sympy.sympify(own).evalf(40)) for own in point)
        wanted = mpmath.taylor(lambda t: function(a + t, b + 2 * t / 3), 0, 4)
    line = (germ.components[0].jet(4).to_sympy() + germ.value.to_sympy()).subs(y, 2 * x / 3)
    found = [complex(sympy.expand(line.evalf(40)).coeff(x, k)) for k in range(5)]
    assert found == pytest.approx(list(map(complex, wanted)), rel=1e-9, abs=1e-12)


@pytest.mark.parametrize(
    ("text", "at"),
    [
        ("cos(x)*sin(x + y) + tan(x + y^2)", "pi/3, 0"),
        ("cot(x) + sec(2*x)*csc(x + y)", "pi/5, 0"),
        ("sin(3*x)*y + cos(x - pi/2)", "acos(1/3), 1"),
        ("cos(x) - sin(2*x + y)", "atan(-2), 0"),
        ("exp(x/2)*cosh(y) + tanh(x*y) - sinh(x)", "1, 1/3"),
        ("x*log(x*y) + exp(2*log(x))", "1/2, 4"),
        ("log(x)*y", "exp(2), 1"),
        ("exp(x)*y", "log(3)/2, 1"),
        ("asin(x*y) + acos(x) + atan(x + y)", "1/2, 1/2"),
        ("asin(x - y) - atan(x)", "-1/5, 2/5"),
        ("atanh(x) + asinh(y)", "1/3, 3/4"),
        ("(x^2 + y^2)^(-3/2) + (x + y)^(1/3)*abs(x - y)", "1, 2"),
        ("1/(1 + x^2 + y) + sqrt(x^2 + y^2)", "sqrt(2), 1"),
        ("sin(pi*x*y)", "1/2, 1/3"),
    ],
)
def test_jets_at_a_point(text, at):
    expression, point = sympy.sympify(text), sympy.sympify(at)
    for germ in Germ(text, "x, y", at=at), Germ(expression, [x, y], at=point):
        assert_taylor(germ, expression, point)
        assert [complex(own.to_sympy()) for own in germ.at] == pytest.approx(list(map(complex, point)))
        assert pickle.loads(pickle.dumps(germ)) == germ
    assert_taylor(eval(repr(germ)), expression, point)
    assert complex((germ.components[0].to_sympy() + germ.value.to_sympy()).subs({x: 0.1, y: 0.05})) == (
        pytest.approx(complex(expression.subs({x: point[0] + 0.1, y: point[1] + 0.05})))
    )


_FUNCTIONS = ["sin", "cos", "tan", "exp", "sinh", "cosh", "tanh", "asin", "atan", "asinh", "atanh", "sec"]
_FORMULAS = st.recursive(
    st.sampled_from(["x", "y", "(x - 2*y^2)", "x*y"]),
    lambda inner: st.one_of(
        st.builds("{}(x*({}) + y)".format, st.sampled_from(_FUNCTIONS), inner),
        st.builds("log(1 - y*({}))".format, inner),
        st.builds("(4 + x*({}))^({})".format, inner, st.sampled_from(["1/2", "-3/2", "-2", "3"])),
        st.builds("(({}) {} ({}))".format, inner, st.sampled_from("+-*"), inner),
    ),
    max_leaves=4,
)


@settings(max_examples=30, derandomize=True, deadline=None)
@given(_FORMULAS)
def test_any_formula(text):
    assume((expression := sympy.sympify(text)).free_symbols)
    germ = Germ(text, "x, y", at="0, 0")
    assert_taylor(germ, expression, (0, 0))
    (f,) = germ.components
    assert f.jet(7, (2, 3)) == f.jet(4).jet(7, (2, 3))
    assert Germ(str(f), "x, y").components[0].jet(5) == f.jet(5)


def test_spellings():
    assert jet("sin^2(x + pi) + cos²(x)", 6) == 1
    assert Germ("cos(x + pi) + 1 + y^2", order="ws(1,2)").variables == ("x", "y")
    with pytest.raises(InputError, match="inverse"):
        Germ("sin^-1(x)")


def test_quotients_that_cancel():
    bernoulli = sum(sympy.bernoulli(k, 0) * x**k / sympy.factorial(k) for k in range(9))
    assert jet("x/(exp(x) - 1)", 8).to_sympy() == bernoulli
    assert jet("(sin(x) - x)/x^3 + y", 2) == Ring("x, y", "ds")("-1/6 + y + x^2/120")
    assert Germ("sin(x - 1)/(x - 1) + y^3", at="1, 0").classify().name == "A_2"
    assert Family("x^3*sin(s)/s + s*x + t", parameters="s, t").is_versal()


def test_positive_constants():
    expected = Ring("x", "ds", constants="l")("l + x^2/(2*l)")
    assert jet("sqrt(l^2 + x^2)", 2, positive="l") == expected
    length = sympy.Symbol("l", positive=True)
    assert jet(sympy.sqrt(length**2 + x**2), 2, constants=[length]) == expected
    germ = Germ("sqrt((l + 1)^2 + x^2) - l - 1 - x^2/4", positive="l")
    assert germ.milnor_number() == 1 and "l - 1" in map(str, germ.conditions("Re"))
    assert germ.specialize({"l": 1}).milnor_number() == 3
    with pytest.raises(InputError, match="declared positive"):
        germ.specialize({"l": -3})
    with pytest.raises(InputError, match="positive="):
        Germ("sqrt(l^2 + x^2) - l", constants="l")
    with pytest.raises(InputError, match="sign of"):
        Germ("sqrt((l - 1)^2 + x^2)", positive="l", at=0)


def test_a_transcendental_number_is_a_constant_only_where_it_stays():
    entropy = Germ("(1 + m)*log((1 + m)/2) + (1 - m)*log((1 - m)/2) - m^2", at=0)
    assert entropy.ring.constants == () and entropy.value.to_sympy() == -2 * sympy.log(2)
    assert entropy.classify().name == "A_3"  # the mean-field free energy at its critical temperature
    germ = Germ((x + sympy.pi * y) ** 2 + y**3)
    assert germ.classify().name == "A_2"
    with pytest.raises(InputError, match="stands for the number"):
        germ.specialize({"pi": 3})


@pytest.mark.parametrize(
    ("text", "at", "error", "cause"),
    [
        ("1/x + y", None, InputError, "pole"),
        ("sin(x)/x^2", None, InputError, "pole"),
        ("sin(x*y)/(x + y)", None, InputError, "pole"),
        ("tan(x)", "pi/2", InputError, "pole"),
        ("sqrt(x - 1)", 1, InputError, "branch point"),
        ("log(x)", 0, InputError, "branch point"),
        ("log(x)", -1, InputError, "branch cut"),
        ("asin(x)", 1, InputError, "branch point"),
        ("atanh(x)", 1, InputError, "branch point"),
        ("x^(1/3)", -8, InputError, "real root or the principal"),
        ("sin(x)", 1, InputError, "no exact form"),
        ("exp(x) + sin(pi*y)", "1, 0", UnsupportedError, "only one number"),
        ("x^2 + y^2", "1, 2, 3", InputError, "wrong length"),
        ("x^2 + y^2", {"x": 1}, InputError, "no value for y"),
        ("x^2 + y^2", "x = 1, z = 2", InputError, "names z"),
        ("x^2 + y^2", "y, 1", InputError, "must be a number"),
        ("x^2 + y^2", (0.5, 1), InputError, "binary float"),
        ("x^2", "q", InputError, "unknown name q"),
        ("(sin(x)^2 + cos(x)^2 - 1)/(cosh(x)^2 - sinh(x)^2 - 1)", None, Undecided, "may be zero"),
        ("sin(x)^(10^15)", None, LimitError, "exponent"),
    ],
)
def test_refusals(text, at, error, cause):
    with pytest.raises(error, match=cause):
        Germ(text, at=at)


def test_deep_nesting_needs_no_recursion():
    germ = Germ("sin(" * 900 + "x" + ")" * 900)
    assert pickle.loads(pickle.dumps(germ)).components[0].jet(3) == germ.ring("x - 150*x^3")
    assert str(germ).count("sin") == 900


def test_other_characteristics():
    assert Germ("x^2/(1 + y) + y^3", coefficients="GF(7)").tjurina_number() == 2
    with pytest.raises(BridgeError, match="characteristic 0"):
        Germ("sin(x)", coefficients="GF(7)")
