"""Polynomials and vectors: arithmetic against SymPy and Sage, printing, pickling, and odd names."""

import pickle
import random
from fractions import Fraction
from operator import mul

import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import Germ, InputError, Ring, RingMismatchError
from bridge.algebra.factoring import coefficient_list, coefficients_in

RINGS = [
    Ring("x, y", "ds"),
    Ring("x, y", "lp", coefficients="ZZ"),
    Ring("x, y", "wp(2,3)", coefficients="GF(7)"),
    Ring("x, y", "(dp(1),ds(1))", constants="a, b"),
]
quick = settings(derandomize=True, deadline=None, max_examples=25)
in_every_ring = pytest.mark.parametrize("ring", RINGS, ids=lambda ring: str(ring.domain))


def polynomials(ring):
    numbers = ["1", "-1", "7", "-2^70"] + ["-2/3"] * ring.domain.is_field
    numbers += ["a", "-1/(2*b)", "(a - b)/(a + 1)", "1/(a*b^2)", "1 - a/2"] * bool(ring.constants)
    coefficients = st.sampled_from([ring(text).constant_term for text in numbers])
    exponents = st.tuples(st.integers(0, 4), st.integers(0, 4))
    return st.dictionaries(exponents, coefficients, max_size=5).map(ring.from_terms)


@in_every_ring
@quick
@given(data=st.data())
def test_arithmetic_agrees_with_sage(ring, data):
    f, g = data.draw(polynomials(ring)), data.draw(polynomials(ring))
    p, q = f.to_sage(), g.to_sage()
    # Sage substitutes wrongly under a local ordering: it takes 1 + y^2 for the constant 1.
    globally = p.parent().change_ring(order="lex")
    x, y = globally.gens()
    ours = [f + g, f - g, 3 - f, f * g, g**2, f.derivative("y"), f.substitute({"x": "y^2 + 1", "y": "x"})]
    assert [own.to_sage() for own in ours] == [
        p + q,
        p - q,
        3 - p,
        p * q,
        q**2,
        p.derivative(p.parent().gen(1)),
        p.parent()(globally(p)(y**2 + 1, x)),
    ]
    if g:
        assert f * g / g == f
        assert g.leading_term.to_sage() == q.lt()


@in_every_ring
@quick
@given(data=st.data())
def test_text_reads_back_everywhere(ring, data):
    f = data.draw(polynomials(ring))
    assert ring(str(f)) == ring(f.to_latex()) == ring(f.to_sage()) == ring(f.to_sympy()) == f
    assert ring(sympy.sympify(str(f))) == f


@in_every_ring
@quick
@given(data=st.data())
def test_text_reads_back_in_sage(ring, data):
    f = data.draw(polynomials(ring))
    parent = ring.to_sage()
    from sage.misc.parser import LookupNameMaker, Parser
    from sage.rings.integer import Integer

    names = {name: ring.symbol(name).to_sage() for name in ring.names}
    assert parent(Parser(Integer, make_var=LookupNameMaker(names)).parse(str(f))) == f.to_sage()


@in_every_ring
@quick
@given(data=st.data(), degree=st.integers(-1, 9), weights=st.sampled_from([None, (1, 1), (2, 3), (0, 1)]))
def test_jets_parts_and_degrees(ring, data, degree, weights):
    f = data.draw(polynomials(ring))
    degrees = {key: sum(map(mul, key, weights or (1, 1))) for key in f.to_dict()}
    assert f.jet(degree, weights).to_dict() == {k: c for k, c in f.to_dict().items() if degrees[k] <= degree}
    assert sum(f.homogeneous_parts(weights).values(), ring.zero) == f
    if f:
        assert (f.order(weights), f.degree(weights)) == (min(degrees.values()), max(degrees.values()))


@in_every_ring
@quick
@given(data=st.data())
def test_pickles_are_equal_and_hash_alike(ring, data):
    f = data.draw(polynomials(ring))
    for value in (ring, f, ring.vector([f, 1])):
        copy = pickle.loads(pickle.dumps(value))
        assert (copy, hash(copy), type(copy)) == (value, hash(value), type(value))


def test_printing():
    assert str(Ring("x, y")("y^2/3 + x^2")) == "x^2 + 1/3*y^2"
    assert str(Ring("x, y", "ds")("-x^2 - y + 1")) == "1 - y - x^2"
    assert str(Ring("x", constants="a")("(a + 1)*x^2 - x/a")) == "(a + 1)*x^2 - 1/a*x"


def test_rings_mix_only_when_asked():
    f, other = Ring("x, y")("x + 2*y"), Ring("y, x, z", "ds")
    for mixed in (lambda: f + other.one, lambda: other.polynomials([f]), lambda: Ring("x")(f)):
        with pytest.raises(RingMismatchError):
            mixed()
    assert other(f) == other("x + 2*y") != f
    assert Ring("x, y", coefficients="GF(2)")(f).terms() == [((1, 0), 1)]
    with pytest.raises(RingMismatchError):
        other(Ring("x", coefficients="GF(2)")("x"))


def test_what_has_no_answer_is_an_error():
    ring = Ring("x, y", constants="a")
    for job in (
        lambda: ring.zero.leading_term,
        ring.zero.degree,
        lambda: ring("x") / 0,
        lambda: ring("x") / ring("y"),
        lambda: ring("x/a").substitute({"a": 0}),
        lambda: ring("x").derivative("a"),
        lambda: ring("a*x").derivative(2),
        lambda: 1 / ring("x"),
        lambda: ring.vector("x, y") + ring.vector("x"),
        lambda: ring.vectors("[x, y], [x]"),
    ):
        with pytest.raises(InputError):
            job()


@pytest.mark.parametrize(
    ("order", "lead"),
    [("(c,ds)", "y^2, 0, 0"), ("(C,ds)", "0, 0, x"), ("(ds,c)", "0, x, 0"), ("dp", "y^2, 0, 0")],
)
def test_vectors(order, lead):
    ring = Ring("x, y", order)
    v = ring.vector("y^2, 2*x, x")
    assert v.leading_monomial == ring.vector(lead)
    assert sum([v, ring("x") * v, -v]) / ring("x") == v == v * Fraction(1, 2) + v / 2
    assert (v.order(), v.degree(), v.jet(1)) == (1, 2, ring.vector("0, 2*x, x"))
    assert ring.vector_from_terms(v.to_dict(), 3) == ring.vector(str(v)) == v


NAMES = ["E", "I", "S", "N", "beta", "gamma", "lambda", "size", "std", "psi", "λ", "x_1", "x1"]


@pytest.mark.parametrize("shift", range(len(NAMES)))
def test_odd_names_are_plain_symbols(shift):
    u, v, c = (NAMES[(shift + i) % len(NAMES)] for i in range(3))
    text = f"{u}^4 + {c}*{u}^2*{v}^2 + {v}^4"
    ring = Ring([u, v], "ds", constants=[c])
    f = ring(text)
    p, q, r = map(sympy.Symbol, (u, v, c))
    assert f.to_sympy() == p**4 + r * p**2 * q**2 + q**4
    assert ring(str(f)) == ring(f.to_sympy()) == ring(f.to_sage()) == ring(f.to_latex()) == f
    # X9 has the Milnor number 9.
    assert Germ(text, variables=[u, v], constants=c).milnor_number(check=True) == 9
    assert ring.ideal([f.derivative(u), f.derivative(v)]).standard_basis(check=True).codimension == 9


def test_all_odd_names_in_one_ring():
    ring = Ring(NAMES)
    f = sum((number * symbol for number, symbol in enumerate(ring.gens, 1)), ring.zero)
    assert ring(str(f)) == ring(f.to_sympy()) == ring(f.to_sage()) == f
    assert len({symbol.to_latex() for symbol in ring.gens}) == len(NAMES)


@pytest.mark.parametrize("field", ["QQ", "GF(7)", "QQ(sqrt(2))"])
@pytest.mark.parametrize("seed", range(5))
def test_the_coefficients_in_a_variable_add_up(field, seed):
    rng, ring = random.Random(seed), Ring("x, y, z", coefficients=field)
    terms = {tuple(rng.randrange(5) for _ in range(3)): rng.randint(1, 6) for _ in range(6)}
    f = ring.from_terms(terms) * ring("1 + sqrt(2)*y" if "sqrt" in field else "1 + y")
    for place, x in enumerate(ring.gens):
        parts = coefficients_in(f, place)
        assert parts[-1] and not any(part.derivative(place) or str(x) in part.names() for part in parts)
        assert sum(part * x**i for i, part in enumerate(parts)) == f
    line = f.substitute({"x": 1, "z": 1})
    assert sum(c * ring.gens[1] ** i for i, c in enumerate(coefficient_list(line))) == line


@pytest.mark.parametrize(
    "field", [{}, {"coefficients": "ZZ"}, {"coefficients": "GF(101)"}, {"constants": "a"}]
)
@pytest.mark.parametrize("weights", [(1, 1, 1), (2, 2, 1), (0, 1, 1), (1, -1, 2), (5, 1, 10**20)])
def test_jets_of_a_long_polynomial(field, weights):
    ring = Ring("x, y, z", **field)
    f = ring(f"(1 + x + {'a/(a + 1)' if ring.constants else 3}*y + z^2)^7 + x^1000000000")
    for degree in (-2, 0, 1, 3, 9, 10**12):
        kept = {key: c for key, c in f.terms() if sum(map(mul, weights, key)) <= degree}
        assert f.jet(degree, weights).to_dict() == kept


@in_every_ring
@pytest.mark.parametrize("fraction", [Fraction, fmpq, sympy.Rational])
def test_fractional_weights_are_never_rounded(ring, fraction):
    f, weights = ring("x^2 + y^3 + x*y^2 + x^3 + y"), (fraction(1, 2), fraction(1, 3))
    assert f.jet(1, weights) == ring("x^2 + y^3 + y")
    assert f.jet(3, [3 * weight for weight in weights]) == ring("x^2 + y^3 + y")
    for method in (f.degree, f.order, f.homogeneous_parts):
        with pytest.raises(InputError, match="integer"):
            method(weights)
