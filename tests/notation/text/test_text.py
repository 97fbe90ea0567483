"""Text as people type and paste it. Expected values are built by arithmetic, not by the parser."""

import json
import re
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import BridgeError, Germ, InputError, ParseError, Ring, TangentSpace, is_standard_basis
from bridge.cli.main import main

R = Ring("x, y, z", constants="a, b")
x, y, z = R.gens
a, b = map(R.symbol, "ab")
half = Fraction(1, 2)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x^2 + y**3", x**2 + y**3),
        ("2xy", 2 * x * y),
        ("2 x y", 2 * x * y),
        ("3(x + y)", 3 * x + 3 * y),
        ("(x + y)(x - y)z", (x * x - y * y) * z),
        ("x(x + y)^2", x * (x + y) ** 2),
        ("xy^2", x * y**2),
        ("x^2y^3z", x**2 * y**3 * z),
        ("-x^2", -(x**2)),
        ("-2^2", -4),
        ("x - -y", x + y),
        ("x*-y + z", z - x * y),
        ("x2y-3xy12+1/2x2", x**2 * y - 3 * x * y**12 + x**2 * half),
        ("x² − 3·x·y¹⁰", x**2 - 3 * x * y**10),
        ("x²y³", x**2 * y**3),
        ("a⁻¹x", x / a),
        ("½x + ¾", x * half + Fraction(3, 4)),
        ("\ufeffx\u00a0+\u202f2×y\u200b – z", x + 2 * y - z),
        ("𝑥^2 + ｙ", x**2 + y),
        ("x^{10} + \\frac{1}{2} y", x**10 + y * half),
        (r"$\left(x + y\right)^{2} \cdot \tfrac12\,z$", (x + y) ** 2 * z * half),
        (r"\frac{x^2}{a + b} - 2\dfrac{y}{3}", x**2 / (a + b) - 2 * y / 3),
        ("x^2/2", x**2 * half),
        ("x**2/3*y", x**2 * y / 3),
        ("1 / 2*x", x * half),
        ("1/2/3*x/5", x / 30),
        ("1/2 a x", a * x * half),
        ("0.5x + 0.1*y + .25", x * half + y / 10 + Fraction(1, 4)),
        ("1e-3*x + 2.5E2", x / 1000 + 250),
        ("x^(2^3) + y^(+2) + a**(-2)", x**8 + y**2 + R.one / a**2),
        ("(x^2 - y^2)/(x - y)", x + y),
        ("x^2\n + y;\n", x**2 + y),
        ("x - x + 0", 0),
        ("2^64·x + 100000·100000·y", 2**64 * x + 10**10 * y),
        ("x^(2^31)", R.monomial((2**31, 0, 0))),
    ],
)
def test_spellings(text, expected):
    assert R(text) == expected


@pytest.mark.parametrize(
    ("text", "position", "cause"),
    [
        ("x + * y", 4, "missing"),
        ("x +", 3, "missing"),
        ("x + (y", 4, "never closed"),
        ("x + y)", 5, "closes no"),
        ("(x + y]", 6, "closes no"),
        ("x + w", 4, "unknown name w"),
        ("x1", 0, "unknown name"),
        ("x 2", 2, "sign is missing"),
        ("(x + y)2", 7, "sign is missing"),
        ("1 000", 2, "separators"),
        ("x + 0,5y", 4, "decimals with a point"),
        ("x^2\ny^3", 4, "line break"),
        ("x; y", 1, "semicolon"),
        ("x^2^3", 3, "ambiguous"),
        ("x2^3", 0, "ambiguous"),
        ("x/2y", 3, "denominator"),
        ("1/2a", 3, "denominator"),
        ("x/ab", 2, "denominator"),
        ("2½", 1, "ambiguous"),
        (r"2\frac{1}{2}", 1, "ambiguous"),
        ("x(1)^2", 1, "index"),
        ("x^y", 2, "exponent"),
        ("x^RootOf(t - 2, 0)", 2, "exponent"),
        ("x^(1/2)", 1, "not a polynomial"),
        ("x^-1", 1, "not a polynomial"),
        ("x/y", 1, "not a polynomial"),
        ("1/(1 + x)", 1, "bridge.jet"),
        ("1 - cos(x)", 4, "bridge.jet"),
        ("x/(a - a)", 1, "division by zero"),
        ("1/0", 1, "division by zero"),
        ("x^2 ± y^2", 4, "choose one sign"),
        ("x = y = 0", 6, "two sides"),
        ("2*[x, y]", 2, "list"),
        (r"\int x", 0, "not understood"),
        ("__import__('os')", 0, "unknown name"),
    ],
)
def test_errors_give_cause_and_position(text, position, cause):
    with pytest.raises(ParseError, match=cause) as caught:
        R(text)
    assert caught.value.position == position
    assert f"position {position + 1}" in str(caught.value)


@pytest.mark.parametrize(
    "text",
    [
        "x, y^2",
        "(x, y^2)",
        "[x, y^2];",
        "$(x, y^2).$",
        "{x, y^2}",
        r"\left( x,\; y^{2} \right)",
        "⟨x, y²⟩",
        "(x, y^2,)",
    ],
)
def test_lists(text):
    assert R.polynomials(text) == (x, y**2)


@pytest.mark.parametrize("text", ["[x, 0], [1, y]", "[[x, 0], [1, y]]", "(x, 0), (1, y)", ["x, 0", "[1, y]"]])
def test_lists_of_vectors(text):
    assert R.vectors(text) == (((x, 0), (1, y)), False)


@pytest.mark.parametrize(
    "form", ["(%s)", "{%s}", "⟨%s⟩", "<%s>", "〈%s〉", r"\left\langle %s \right\rangle", "(%s);"]
)
def test_enclosed_polynomials_are_generators(form, capsys):
    ring, text = Ring("{x, y}", "ds"), form % "x^2+y^3, x*y"
    assert ring.ideal(text).standard_basis().codimension == TangentSpace(ring, text).codimension() == 5
    assert ring.subalgebra(text).generators == ring.subalgebra("x").module(text).generators
    assert not is_standard_basis(text, ring) and is_standard_basis(
        form % "x^2+y^3, x*y, y^4", ring.ideal(text)
    )
    assert main(["std", text, "--order", "ds", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["codimension"] == 5


@pytest.mark.parametrize("text", ["(a = 0, b = 1)", "{a, b - 1}", "<a, (b - 1)>", "(a), (b - 1)"])
def test_enclosed_relations(text):
    assert str(Germ("a*x + b*x^2", constants="a, b").specialize(text)) == "x^2"


def test_what_stays_one_vector():
    for text in ("[x, y]", "{(x, y)}", "<(x, y)>", "⟨[x, y]⟩", ["(x, y)"]):
        assert R.vectors(text) == (((x, y),), False)
    assert R.vectors("(x, y)", 2)[0] == R.module("(x, y)").generators == ((x, y),)


def test_one_vector_is_reported_with_the_way_to_the_ideal(capsys):
    assert main(["std", "[x^2+y^3, x*y]", "--order", "ds"]) == 0
    advised = re.search('module of rank 2. For the ideal .* write "(.*)"', capsys.readouterr().out)[1]
    assert main(["std", advised, "--order", "ds", "--json"]) == 0
    fields = json.loads(capsys.readouterr().out)
    assert (fields["codimension"], fields["rank"], fields["remark"]) == (5, 1, None)
    assert main(["sagbi", "(t^2, t^3)", "--module", "[t, 1]", "--reduce", "(t^3, t^2)"]) == 0
    assert re.search("member: +yes.*module of rank 2", capsys.readouterr().out, re.DOTALL)


def test_other_spellings_of_declared_names():
    ring = Ring("rho1, x_2, λ")
    rho, x2, lam = ring.gens
    assert (
        ring(r"ρ₁ + \rho_{1} x_{2} + x2^2 + lambda \lambda + λρ1")
        == rho + rho * x2 + x2**2 + lam**2 + lam * rho
    )
    assert Ring(r"x₁, \alpha").variables == ("x_1", "alpha")


@pytest.mark.parametrize(
    ("names", "text", "cause"),
    [
        ("a, ab, bc, c", "abc", "ambiguous"),
        ("x, x1", "x2", "unknown name"),
        ("x, x_2", "x2", "unknown name"),
        ("x, e", "2e-3", "ambiguous"),
        ("e, x, p", "exp(x)", "jet"),
    ],
)
def test_declared_names_can_make_a_word_ambiguous(names, text, cause):
    with pytest.raises(ParseError, match=cause):
        Ring(names)(text)


@pytest.mark.parametrize(
    ("text", "variables"),
    [
        ("x^3 + xy^3", "x y"),
        ("z, xyz", "x y z"),
        ("u^3 + v^3 + uv", "u v"),
        ("t^2, t^3", "t"),
        ("x1^2 + x10^2 + x1x2", "x1 x2 x10"),
        ("x_2^2 + x₃y", "y x_2 x_3"),
        ("rho2 + psi", "psi rho2"),
        (r"λx + \mu x^2", "x mu λ"),
        ("size^2 + std^3 + p_x", "p_x size std"),
        ("E^2 + I*S + N", "E I N S"),
        (r"\frac{x}{2} \cdot \left(a(x + y)\right) + 1e3*x", "x y a"),
    ],
)
def test_undeclared_variables(text, variables):
    ring = Ring.for_input(text, "ds")
    assert ring.variables == tuple(variables.split())
    assert set().union(*(f.names() for f in ring.polynomials(text))) == set(ring.variables)


@pytest.mark.parametrize(
    "text",
    [
        "x2 + y3",
        "x^2 + x2y",
        "x2",
        "x^3 + ax",
        "px^2 + x^2",
        "uvw",
        "x^2 + xyt",
        "sinx",
        "1_000*x",
        "x^2_1",
        "simple germs",
        "lambdax + x",
        "x1 + x_1",
        "x + х",
    ],
)
def test_ambiguous_words_ask_for_the_variables(text):
    with pytest.raises(ParseError, match="declare the variables"):
        Ring.for_input(text, "ds")


@pytest.mark.parametrize("text", ["f(x) + y", "besselj(x + y)"])
def test_unknown_functions_are_not_products(text):
    with pytest.raises(ParseError, match="function"):
        Ring.for_input(text, "ds")


@pytest.mark.parametrize(
    ("value", "cause"),
    [("p = x^2", "may define p"), ("+*", "position 2"), (None, "NoneType"), ("0", "no variable")],
)
def test_input_without_a_ring_gets_its_own_message(value, cause):
    with pytest.raises(InputError, match=cause):
        Ring.for_input(value, "ds")


def test_declared_constants_and_parameters_take_part_in_products():
    ring = Ring.for_input("x^3 + sx^2 + atx", "ds", constants="a", parameters="s, t")
    assert ring.variables == ("x", "s", "t")
    assert ring("atx") == ring.symbol("a") * ring.symbol("t") * ring.symbol("x")


@pytest.mark.parametrize("text", ["x^RootOf(t^2 - 2, 1)", "sin^-RootOf(t^2 - 2, 1)(x)"])
def test_an_irrational_exponent_is_refused(text):
    with pytest.raises(ParseError, match="exponent"):
        Germ(text)


def test_numbers_follow_the_coefficients_but_exponents_do_not():
    ring = Ring("x", coefficients="GF(7)")
    (t,) = ring.gens
    assert ring("x^(7 + 1) + 0.5 + 7x + 1/3*x") == t**8 + 4 + 5 * t
    assert ring("7*x^3 + 3*x^2 + 4*x^2 + x").terms() == [((1,), 1)]
    for coefficients, text in [("GF(7)", "7/7*x"), ("ZZ", "x/2"), ("ZZ", "0.5")]:
        with pytest.raises(ParseError):
            Ring("x", coefficients=coefficients)(text)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (0.1, "binary float"),
        (None, "NoneType"),
        (b"x", "bytes"),
        ("", "one polynomial"),
        ("x, y", "one polynomial"),
    ],
)
def test_other_values_are_refused(value, cause):
    with pytest.raises(InputError, match=cause):
        R(value)


PYTHON = [*"xy123+-*/()", "**2", " ", "*x", "/3", "0"]


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.lists(st.sampled_from(PYTHON), max_size=8).map("".join))
def test_printed_terms_read_as_they_do_in_braces(text):
    """The closing brace keeps the last term from the fast reader of printed terms."""

    def outcome(own):
        try:
            return R(own)
        except BridgeError:
            return None

    assert outcome(text) == outcome("{" + text + "}")


PIECES = [*"xyzabe0123 +-*/^(),.[]{}_;²₁½−·λ\\\n$", "**", r"\frac", r"\left", "sin", "x2", "99"]


@settings(derandomize=True, deadline=None, max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=12))
def test_any_text_is_read_or_refused(text):
    for ring_for in (lambda: R, lambda: Ring.for_input(text, "ds")):
        try:
            ring = ring_for()
            polynomials = ring.polynomials(text)
        except BridgeError:
            continue
        assert all(ring(str(f)) == f for f in polynomials)


def formulas(inner):
    """Pairs of a text and its value, with every operation in brackets."""
    signs = {"+": R.one.__class__.__add__, "−": R.one.__class__.__sub__}
    signs |= dict.fromkeys(["*", "·", " ", r" \cdot "], R.one.__class__.__mul__)
    binary = st.builds(
        lambda f, sign, g: (f"({f[0]}){sign}({g[0]})", signs[sign](f[1], g[1])),
        inner,
        st.sampled_from(sorted(signs)),
        inner,
    )
    forms = st.sampled_from(["({})^2", "({})**2", "({})²", "{{{}}}^{{2}}"])
    return binary | st.builds(lambda f, form: (form.format(f[0]), f[1] ** 2), inner, forms)


ATOMS = [
    ("x", x),
    ("-y", -y),
    ("2xy", 2 * x * y),
    ("0.5", R(half)),
    ("x2z", x**2 * z),
    ("1/a - 3*x", R.one / a - 3 * x),
]


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.recursive(st.sampled_from(ATOMS), formulas, max_leaves=6))
def test_random_formulas_have_their_values(formula):
    text, value = formula
    assert R(text) == value
    assert R(value.to_latex()) == value
