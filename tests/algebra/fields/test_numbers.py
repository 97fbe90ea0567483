"""Algebraic numbers and their fields. Values come from identities, from SymPy or from floating point."""

import cmath
import math
import pickle
from fractions import Fraction

import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import InputError, LimitError, OutsideFieldError, Ring, number
from bridge.algebra.fields.roots import all_roots, conjugate, cosine, field_of, nth_root, root_orbits

ROOTS = {
    "sqrt(2)": 2**0.5,
    "sqrt(6)": 6**0.5,
    "sqrt(-3)": 3**0.5 * 1j,
    "I": 1j,
    "cbrt(-2)": -(2 ** (1 / 3)),
    "sqrt(1 - sqrt(2))": cmath.sqrt(1 - 2**0.5),
    "RootOf(t^3 - 2, 1)": 2 ** (1 / 3) * cmath.exp(-2j * math.pi / 3),
}
NUMBERS = st.tuples(st.sampled_from(list(ROOTS)), st.integers(-3, 3)).map(
    lambda own: (number(own[0]) + own[1], ROOTS[own[0]] + own[1])
)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(NUMBERS, NUMBERS)
def test_arithmetic_follows_the_complex_numbers(first, second):
    (x, u), (y, v) = first, second
    z = (x * x - Fraction(1, 3)) / y
    assert complex(z) == pytest.approx((u * u - 1 / 3) / v) == complex(z.to_sympy())
    assert number(str(z)) == z == pickle.loads(pickle.dumps(z)) == number(z.to_sympy())
    assert (x + y - y, hash(x + y - y)) == (x, hash(x))
    assert not sum(c * z**power for (power,), c in z.minimal_polynomial().terms())


@settings(derandomize=True, deadline=None, max_examples=25)
@given(NUMBERS, st.integers(2, 4))
def test_a_root_is_the_principal_one(given, index):
    root = nth_root(given[0], index)
    assert root**index == given[0] == number(str(root)) ** index
    assert complex(root) == pytest.approx(complex(given[1]) ** (1 / index)) == complex(number(str(root)))


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)"),
        ("sqrt(5 + 2*sqrt(6)) - sqrt(2)", "sqrt(3)"),
        ("cbrt(2 + sqrt(5)) + cbrt(2 - sqrt(5))", "1"),
        ("1/sqrt(8)", "1/4*sqrt(2)"),
        ("4^(1/4)*4^(1/3)", "sqrt(2)*4^(1/3)"),
        ("sqrt(-4)", "2*I"),
        ("RootOf(t^2 - t - 1, 0)", "1/2 - 1/2*sqrt(5)"),
    ],
)
def test_identities(text, printed):
    assert str(number(text)) == printed


def test_signs_are_exact():
    """The convergents of √2 lie on alternate sides of it, here within 10^-150."""
    p, q, root = 1, 1, number("sqrt(2)")
    for step in range(200):
        assert (root - Fraction(p, q)).sign() == (-1) ** step
        p, q = p + 2 * q, p + q
    assert number("cbrt(3)") > root > 1.4142 and abs(-root) == root
    assert number("(sqrt(2) + I)*(sqrt(2) - I)*sqrt(2)").sign() == 1
    assert not number("sqrt(2) + I/10^100").is_real
    assert conjugate(number("RootOf(t^3 - 2, 1)")) == number("RootOf(t^3 - 2, 2)")
    with pytest.raises(InputError, match="not real"):
        number("I").sign()


def test_decimals():
    assert (number("sqrt(2)") * 0.5, 1.0 / number("I")) == pytest.approx((0.5**0.5, -1j))
    assert number("(27 + sqrt(489))/20").decimal(40) == str(sympy.N((27 + sympy.sqrt(489)) / 20, 40))
    assert float(number("sqrt(10^60 + 1) - 10^30")) == pytest.approx(5e-31)
    assert (number("sqrt(-2)").decimal(3), number("1 - I").decimal(2)) == ("1.41*I", "1.0 - 1.0*I")


def test_cosines():
    for n in range(1, 16):
        assert float(cosine(fmpq(2, n))) == pytest.approx(math.cos(2 * math.pi / n))


@pytest.mark.parametrize(
    "polynomial", ["t^4 - 10*t^2 + 1", "(t^2 - 2)^2*(t^3 - t - 1)", "t^6 + 3", "t^5 - 4*t + 2"]
)
def test_roots_and_their_orbits(polynomial):
    poly = sympy.Poly(sympy.sympify(polynomial))
    coefficients = list(map(int, reversed(poly.all_coeffs())))
    expected = [complex(root) for root in poly.sqf_part().nroots()]
    found = list(map(complex, all_roots(coefficients)))
    assert len(found) == len(expected) and all(min(abs(z - w) for w in found) < 1e-9 for z in expected)
    real = sorted(z.real for z in expected if abs(z.imag) < 1e-9)
    assert list(map(float, all_roots(coefficients, real=True))) == pytest.approx(real)
    orbits = root_orbits(coefficients, field_of(nth_root(2)))
    factors = sympy.factor_list(poly.as_expr(), extension=sympy.sqrt(2))[1]
    assert sorted(own[1:] for own in orbits) == sorted((sympy.degree(f), power) for f, power in factors)
    assert not any(sum(c * own.root**i for i, c in enumerate(coefficients)) for own in orbits)


def test_polynomials_change_their_field_by_value():
    large = Ring("x", constants="c", coefficients="QQ(sqrt(2), sqrt(3))")
    small = Ring("x", constants="c", coefficients="QQ(sqrt(6))")
    assert large(small("x/(c + sqrt(6))")) == large("x/(c + sqrt(2)*sqrt(3))")
    assert small(large("sqrt(2)*sqrt(3)*c*x")) == small("sqrt(6)*c*x")
    with pytest.raises(OutsideFieldError):
        small(large("sqrt(2)*x"))
    # One name for two numbers.
    upper, lower = (Ring("x", coefficients=f"QQ(a = RootOf(t^2 - 2, {i}))") for i in (1, 0))
    assert upper != lower and upper(lower("a*x")) == upper("-a*x")
    with pytest.raises(OutsideFieldError):
        Ring("x", constants="a")(upper("a*x"))


def test_the_degree_is_limited():
    assert number("+".join(f"sqrt({p})" for p in (2, 3, 5, 7, 11, 13))).minimal_polynomial().degree() == 64
    for text in "2^(1/65)", "2^(1/1000000)", "2^(1/8) + 3^(1/9)", "sqrt(2)^1000000000":
        with pytest.raises(LimitError, match="limit"):
            number(text)
