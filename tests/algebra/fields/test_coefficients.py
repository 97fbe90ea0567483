"""The coefficient domains."""

import pickle
from fractions import Fraction

import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import BridgeError, InputError, Ring
from bridge.algebra.fields.domain import Domain


@pytest.mark.parametrize("name", ["QQ", "ZZ", "GF(2)", "GF(32003)", f"GF({2**61 - 1})"])
def test_names_read_back(name):
    assert str(Domain.named(name)) == name == str(Domain.named(name.lower()))


@pytest.mark.parametrize(
    ("name", "constants", "cause"),
    [
        ("GF(4)", None, "prime"),
        ("GF(1)", None, "prime"),
        (f"GF({2**89 - 1})", None, "below 2"),
        ("RR", None, "unknown coefficients"),
        ("ZZ", "a", "need the coefficients QQ"),
        ("GF(7)", "a", "need the coefficients QQ"),
        ("QQ", "x", "both as a variable and as a constant"),
        ("QQ", "a, a", "twice"),
        ("QQ", "2a", "cannot be the name"),
    ],
)
def test_bad_domains(name, constants, cause):
    with pytest.raises(BridgeError, match=cause):
        Ring("x", coefficients=name, constants=constants)


def test_conversion_is_exact_or_refused():
    assert Domain.named("QQ").convert(Fraction(2**70, 3)) == fmpq(2**70, 3)
    assert Domain.named("GF(7)").convert(Fraction(-1, 3)) == 2
    for name, value in [("ZZ", Fraction(1, 2)), ("GF(7)", Fraction(1, 14)), ("QQ", 0.5)]:
        with pytest.raises(InputError):
            Domain.named(name).convert(value)


def test_multiples_of_the_characteristic_leave_no_term():
    ring = Ring("x", coefficients="GF(2)")
    assert ring.from_terms({(6,): 2, (1,): -3}).terms() == [((1,), 1)]
    assert not ring.scalar(4)


GENERIC = Ring("x", constants="a, b")
QUOTIENTS = st.sampled_from(["a", "2*b - 1", "1/(a + b)", "(a^2 - b^2)/(3*a)", "-5/7", "a/(2*a - 2*b)"])


def at_a_point(coefficient):
    return coefficient.numerator(fmpq(11), fmpq(4)) / coefficient.denominator(fmpq(11), fmpq(4))


@settings(derandomize=True, deadline=None)
@given(QUOTIENTS, QUOTIENTS)
def test_rational_functions_calculate_like_their_values(first, second):
    p, q = GENERIC(first).constant_term, GENERIC(second).constant_term
    u, v = at_a_point(p), at_a_point(q)
    results = [p + q, p - q, p * q, p / q, p**-2, 1 - p, 2 / q]
    assert list(map(at_a_point, results)) == [u + v, u - v, u * v, u / v, u**-2, 1 - u, 2 / v]
    for same in (p * q / q, p + q - q, pickle.loads(pickle.dumps(p))):
        assert (same, hash(same)) == (p, hash(p))
