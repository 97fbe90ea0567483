"""Equations, definitions, and rings as other systems write them."""

import pytest
import sympy
from sage.all__sagemath_singular import QQ, ZZ, PolynomialRing, TermOrder

from bridge import BridgeError, Germ, Ring

x, y = sympy.symbols("x y")


@pytest.mark.parametrize(
    "given",
    [
        "y^2 = x^5",
        "y^2 - x^5 == 0",
        "(y² = x⁵)",
        "f = y^2 - x^5",
        "f(x, y) = y^2 - x^5",
        r"$F\left(x, y\right) := y^2 - x^5$",
        "poly f = y^2 - x^5;",
        "ideal(y^2 - x^5)",
        sympy.Eq(y**2, x**5),
        sympy.Lambda((x, y), y**2 - x**5),
    ],
    ids=str,
)
def test_one_curve(given):
    assert Germ(given) == Germ("y^2 - x^5")
    assert Ring("x, y").ideal(given).generators == (Ring("x, y")("y^2 - x^5"),)


def test_a_definition_declares_its_variables():
    assert Germ("f(y, x, z) = x^2 + a*y^3") == Germ("x^2 + a*y^3", "y, x, z", constants="a")
    assert Germ("f(x, y) = x, g(x, y) = y^2") == Germ(sympy.Lambda((x, y), (x, y**2))) == Germ("x, y^2")
    assert Germ("z = x^2 + y^2").variables == ("x", "y", "z")
    assert Ring("f, x")("f = x^2") == Ring("f, x")("f - x^2")


@pytest.mark.parametrize(
    ("spelled", "plain"),
    [
        (("x_0..x_2",), ("x_0, x_1, x_2",)),
        (("x(1..3), y",), ("x1, x2, x3, y",)),
        (("x1, ..., x3, a..c",), ("x1, x2, x3, a, b, c",)),
        (("QQ[x, y]", "GRevLex"), ("x, y",)),
        (("QQ[[x, y]]",), ("x, y", "ds")),
        (("x, y, z", "lex(1), negdegrevlex(2)"), ("x, y, z", "lp(1), ds(2)")),
        (("x, y", "wdegrevlex(2, 3)"), ("x, y", "wp(2, 3)")),
    ],
)
def test_rings(spelled, plain):
    assert Ring(*spelled) == Ring(*plain)


@pytest.mark.parametrize(
    "name", ["lex", "deglex", "degrevlex", "neglex", "negdeglex", "negdegrevlex", "invlex", "degneglex"]
)
def test_orderings_compare_as_in_sage(name):
    keys = [(i, j, k) for i in range(3) for j in range(3) for k in range(3)]
    parent = PolynomialRing(QQ, "x, y, z", order=TermOrder(name, 3))
    assert sorted(keys, key=Ring("x, y, z", name).ordering.key) == sorted(keys, key=lambda e: parent({e: 1}))


def test_fields_indices_and_integers():
    for field in "ZZ/7", "Z/7Z", "ZZ/(7)", "Zmod(7)", "F_7", 7:
        assert Ring("x", coefficients=field) == Ring("ZZ/7[x]") == Ring("x", coefficients="GF(7)")
    assert Germ("x(1)^2 + 2x(1)x(2)", "x(1..2)") == Germ("x1^2 + 2*x1*x2")
    u, v = PolynomialRing(ZZ, "u, v").gens()
    assert Germ(u**2 + v**3).milnor_number() == 2


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Ring("QQ[x, y]/(x^2)"), "add the equations"),
        (lambda: Ring(sympy.QQ.old_poly_ring(x) / [x**2]), "add the equations"),
        (lambda: Germ(QQ["x, y"].quotient([QQ["x, y"].gen() ** 2]).gen()), "lift"),
        (lambda: Ring("x(3..1)"), "holds no name"),
        (lambda: Ring("x(1..99999999)"), "limit"),
        (lambda: Ring("x", coefficients="ZZ/6"), "prime"),
        (lambda: Ring("ZZ/7[x]", coefficients="QQ"), "twice"),
        (lambda: Germ(x**2 == 0), "sympy.Eq"),
        (lambda: Germ("y(x) = y^2 + x^3"), "may define y"),
        (lambda: Germ("2*(y = x^2)"), "part of a formula"),
        (lambda: Germ("y^2 = x^5", at="1, 2"), "does not satisfy"),
        (lambda: Germ(sympy.Eq(y**2, x**5 + 1)), "does not satisfy"),
        (lambda: Germ("x, cos(y) = 0", at="0, pi"), "does not satisfy equation 2"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(BridgeError, match=cause):
        call()
