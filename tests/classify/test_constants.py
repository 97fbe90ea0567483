"""A generic name holds wherever its conditions do."""

from itertools import product

import pytest

from bridge import Germ
from tests.helpers import name_of

FAMILIES = [
    ("x, y^3 + a*x*y + b*x^2*y", "cusp"),
    ("x, y^3 + a*x*y^2 + b*x^2*y + x^3*y", "4_2"),
    ("x, x*y + y^5 + a*y^6 + b*y^7", "butterfly"),
    ("x, x*y + y^6 + a*y^8 + b*y^9", "8"),
    ("x, y^4 + a*x^3*y + b*x^2*y^2 + x^3*y^2", "19"),
    ("x^2 + a*y^3 + b*x*y, y^2 + x^3", "I_2,2^1,1"),
    ("x, y^2, a*y^3 + b*x^2*y + x^3*y + y^5", "S_1"),
    ("t^3, a*t^7 + b*t^8 + t^10", None),
    ("x^2 + 2*a*x*y^2 + b*y^4 + y^5", "A_3"),
    ("x^4 + a*x^2*y^2 + b*y^4 + y^5", "X_9"),
    ("a*x + b*y + x^2 + y^2", "A_0"),
    ("(x^2 + sqrt(2)*y^3)/a + b*y^2", "A_1"),
]


@pytest.mark.parametrize(("text", "name"), FAMILIES)
def test_the_name_holds_under_its_conditions(text, name):
    germ = Germ(text, constants="a, b")
    found = germ.classify()
    assert name in (None, found.name, *found.aliases)
    assert found.validity.conditions
    for a, b in product((0, 1, 2), (0, 1)):
        if all(c.substitute({"a": a, "b": b}) for c in found.validity.conditions):
            assert name_of(germ.specialize({"a": a, "b": b})) == found.name


@pytest.mark.parametrize(
    ("text", "conditions"),
    [
        ("x, a*y^2", ["a"]),
        ("x, y^3 + a*x*y^2 + b*x^2*y", ["a^2 - 3*b"]),  # the Hessian of the Jacobian
        ("x, x*y + y^5 + a*y^6 + b*y^7", ["5*a^2 - 8*b"]),
    ],
)
def test_the_conditions_are_the_classical_ones(text, conditions):
    assert list(map(str, Germ(text, constants="a, b").classify().validity.conditions)) == conditions


def test_a_modulus_is_not_named_like_a_constant():
    found = Germ("x^4 + a*x^2*y^2 + y^4", constants="a").classify()
    assert found.uncomputed_moduli == ("a_",)
