"""Birkhoff forms at any elliptic equilibrium."""

import random

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import InputError, Ring, Undecided, UnsupportedError, birkhoff_normal_form
from bridge.algebra.monomials import monomials_between
from tests.hamiltonian.test_birkhoff import H2
from tests.hamiltonian.test_truncation import copied


def is_form(form, text):
    return form.verify() and form.hamiltonian == form.hamiltonian.ring(text)


@pytest.mark.parametrize(
    ("text", "arguments", "expected"),
    [
        ("p^2/2 + 1 - cos(q)", {}, "J - J^2/16 - J^3/256"),
        ("p^2/2 + cos(q)", {"at": "pi, 0"}, "J - J^2/16 - J^3/256"),
        ("-p^2/2 + cos(q)", {}, "-J + J^2/16 + J^3/256"),
        ("(p^2 + q^2)/2 + q^4/4", {}, "J + 3/8*J^2 - 17/64*J^3"),
        # Morse's oscillator has exactly ω·J − J²/2; here also after the shear p → p + sin(q).
        ("p^2/2 + (1 - exp(-q))^2", {"degree": 10}, "sqrt(2)*J - J^2/2"),
        ("(p + sin(q))^2/2 + (1 - exp(-q))^2", {"degree": 8}, "sqrt(2)*J - J^2/2"),
        # Kepler's problem at the angular momentum L = 1 + d has −1/(2·(J + L)²), and a circle of radius L².
        (
            "p^2/2 + (1 + d)^2/(2*q^2) - 1/q",
            {"at": {"q": 1}, "parameters": "d", "order": 2, "degree": 4},
            "J*(1 - 3*d + 6*d^2) - 3/2*J^2*(1 - 4*d + 10*d^2)",
        ),
        (
            "p^2/2 + (1 + d)^2/(2*q^2) - 1/q",
            {"at": {"q": "(1 + d)^2"}, "parameters": "d", "order": 2, "degree": 4},
            "J*(1 - 3*d + 6*d^2) - 3/2*J^2*(1 - 4*d + 10*d^2)",
        ),
    ],
)
def test_classical_forms(text, arguments, expected):
    assert is_form(copied(birkhoff_normal_form(text, **arguments)), expected)


def test_a_pendulum_with_its_units():
    form = copied(birkhoff_normal_form("p^2/(2*m*l^2) - m*g*l*cos(q)", constants="m, g, l"))
    assert is_form(form, "omega*J - J^2/(16*m*l^2) - omega*J^3/(256*m^2*g*l^3)")
    assert str(form.squares) == "(('omega', g/l),)"
    assert set(map(str, form.positive)) == {"m", "g", "l"}
    assert "squares" in form.to_latex()


def test_an_open_sign_is_stated():
    form = birkhoff_normal_form("p^2/2 + (k - m*g)*q^2 + q^4", positive="k, m, g", degree=4)
    (assumed,) = form.positive
    assert form.verify()
    assert assumed == assumed.ring("k - m*g")


def test_the_sign_of_a_transcendental_number_is_not_assumed():
    with pytest.raises(InputError, match="not elliptic"):
        birkhoff_normal_form("p^2 + (exp(1) - 3)*q^2")
    form = birkhoff_normal_form("p^2/2 + (1 - log(2))*q^2/2 + q^4", degree=4)
    assert (form.positive, form.verify(), str(form.squares[0][1])) == ((), True, "(-log_2 + 1)")


def test_henon_and_heiles():
    q1, q2, p1, p2 = sympy.symbols("q1 q2 p1 p2", real=True)
    energy, momentum = (q1**2 + q2**2 + p1**2 + p2**2) / 2, q1 * p2 - q2 * p1
    form = birkhoff_normal_form(energy + q1**2 * q2 - q2**3 / 3, degree=4)
    assert (form.resonance, form.verify()) == ((1, 1), True)
    assert sympy.expand(form.normal_form.to_sympy() - energy + (5 * energy**2 - 7 * momentum**2) / 12) == 0


def test_the_double_pendulum():
    """Its squared frequencies are (2 ∓ √2)·g/l."""
    kinetic = "(p1^2 + 2*p2^2 - 2*p1*p2*cos(q1 - q2))/(2*m*l^2*(1 + sin(q1 - q2)^2))"
    form = birkhoff_normal_form(f"{kinetic} - m*g*l*(2*cos(q1) + cos(q2))", positive="m, g, l", degree=4)
    ((_, square),) = form.squares
    assert square == square.ring("(2 - sqrt(2))*g/l")
    assert form.frequencies == tuple(map(form.frequencies[0].ring, ["omega", "(1 + sqrt(2))*omega"]))
    assert (form.resonance, form.relations, form.verify()) == (None, (), True)


def test_lagranges_point():
    """L4 at the mass ratio μ has ω⁴ − ω² + 27·μ·(1 − μ)/4 = 0, and the slow mode has negative energy.

    Here that is ω² = 1/5 and 4/5, with 3·√3·(1 − 2·μ)/4 = √611/20.
    """
    text = "(p1^2 + p2^2)/2 + q2*p1 - q1*p2 + q1^2/8 - 5*q2^2/8 - sqrt(611)/20*q1*q2 + q1^3"
    form = birkhoff_normal_form(text, degree=4)
    assert form.frequencies == tuple(map(form.frequencies[0].ring, ["-1/sqrt(5)", "2/sqrt(5)"]))
    assert (form.resonance, form.verify()) == ((2, -1), True)
    assert birkhoff_normal_form(text, resonance=(1, -2), degree=3).frequencies == form.frequencies[::-1]


def test_frequencies_that_are_roots_of_constants():
    text = "(p1^2 + p2^2)/(2*m) + a*q1^2/2 + b*q2^2/2 + q1^2*q2"
    form = copied(birkhoff_normal_form(text, positive="m, a, b", degree=4))
    assert (str(form.squares), form.verify()) == ("(('omega1', a/m), ('omega2', b/m))", True)
    assert "4*a - b" in map(str, form.validity.conditions)
    with pytest.raises(UnsupportedError, match="give those constants values"):
        birkhoff_normal_form(f"{text} + q1*q2", positive="m, a, b")


def disguised(hamiltonian, freedom, rng):
    """After two symplectic shears."""
    ring = hamiltonian.ring
    for moved, other in ((0, freedom), (freedom, 0)):
        keys = monomials_between((1,) * freedom, 2, 2)
        padded = ((0,) * other + key + (0,) * (freedom - other + 1) for key in keys)
        generator = ring.from_terms({key: rng.randint(-1, 1) for key in padded})
        hamiltonian = hamiltonian.substitute(
            {
                ring.variables[moved + k]: ring.gens[moved + k] + generator.derivative(other + k)
                for k in range(freedom)
            }
        )
    return hamiltonian


@settings(derandomize=True, deadline=None, max_examples=25)
@given(
    st.lists(st.sampled_from([1, 1, -1, 4, -4, 9, 2, -8, 3]), min_size=1, max_size=3), st.integers(0, 10**6)
)
def test_any_form_in_any_coordinates(squares, seed):
    n, rng = len(squares), random.Random(seed)
    ring = Ring([f"{stem}{k + 1}" for stem in "qp" for k in range(n)] + ["d"], order="ds")
    quadratic = sum(
        (ring.gens[k] ** 2 * own + ring.gens[k + n] ** 2 * own / abs(own)) / 2
        for k, own in enumerate(squares)
    )
    keys = [key for key in monomials_between((1,) * (2 * n + 1), 2, 4) if sum(key) > 2 or key[-1]]
    hamiltonian = quadratic + ring.from_terms({key: rng.randint(1, 3) for key in rng.sample(keys, 6)})
    plain, form = (
        birkhoff_normal_form(own, parameters="d", order=1, degree=4)
        for own in (hamiltonian, disguised(hamiltonian, n, rng))
    )
    assert plain.verify()
    assert form.verify()
    frequencies = [sympy.sign(own) * sympy.sqrt(abs(own)) for own in squares]
    found = [own.to_sympy() for own in form.frequencies]
    assert sorted(map(float, found)) == pytest.approx(sorted(map(float, frequencies)))
    assert len(form.relations) == n - len({sympy.sqrt(abs(own)).as_coeff_Mul()[1] for own in squares})
    assert all(sympy.expand(sympy.Matrix(own).dot(found)) == 0 for own in form.relations)
    if not form.harmonics:
        # The form in the actions is unique.
        names = [sympy.Symbol(name) for name in form.hamiltonian.ring.variables[:n]]
        places = {
            name: names[sorted(range(n), key=lambda k: abs(found[k] - own))[0]]
            for name, own in zip(names, frequencies, strict=True)
        }
        assert sympy.expand(plain.hamiltonian.to_sympy().xreplace(places) - form.hamiltonian.to_sympy()) == 0


def test_several_resonances():
    text = f"{H2} + (p3^2 + 9*q3^2)/2 + q1^2*q2 + q1*q2*q3 + p1*q3^2"
    form = birkhoff_normal_form(text, degree=7)
    assert (form.resonance, set(form.relations), form.verify()) == ((1, 2, 3), {(2, -1, 0), (1, 1, -1)}, True)
    for given_as in ("1:2:3", [(3, 0, -1)]):
        assert birkhoff_normal_form(text, resonance=given_as, degree=7) == form
    n, count = 3, len(form.harmonics)
    for k, relation in enumerate(form.harmonics):
        norm = sympy.prod(rho ** abs(power) for rho, power in zip(form.invariants, relation, strict=False))
        assert form.invariants[n + k] ** 2 + form.invariants[n + count + k] ** 2 == norm


def test_what_has_no_energy_momentum_map():
    for text, cause in {
        "p^2 + q^2": "two degrees of freedom",
        f"{H2} + q2^2": "in resonance",
        f"{H2} + q1^2*p2 + q1^2*q2": "reversible",
        "p1^2 + q1^2 - p2^2 - 4*q2^2": "not positive",
        "p1^2 + q1^2 + p2^2 + 81*q2^2": "beyond the degree 6",
    }.items():
        with pytest.raises(UnsupportedError, match=cause):
            birkhoff_normal_form(text).energy_momentum()
    with pytest.raises(Undecided, match="changes its sign"):
        birkhoff_normal_form("p1^2 + q1^2 + p2^2 + q2^2 + q1^2*q2^2 + q1^7*q2").energy_momentum()


def test_sympys_positive_symbols_are_constants():
    q, p = sympy.symbols("q p")
    omega = sympy.Symbol("omega", positive=True)
    form = birkhoff_normal_form((p**2 + omega * q**2) / 2)
    assert (str(form.hamiltonian), form.squares[0][1].to_sympy(), form.positive) == ("omega_*J", omega, ())


@pytest.mark.parametrize("rest", ["q1^2*q2 + q2*p1*p2", "q1^2*q2 + p1*q2^2 + s*q1*q2"])
def test_symbolic_frequencies_give_the_form_of_each_value(rest):
    """Only with symbols are terms dropped that cannot reach the form."""
    text = f"(p1^2 + p2^2 + q1^2 + w^2*q2^2)/2 + {rest}"
    options = {"parameters": "s", "order": 1, "degree": 6}
    general = birkhoff_normal_form(text, positive="w", **options).hamiltonian
    special = birkhoff_normal_form(text.replace("w", "(11/3)"), **options)
    assert special.verify()
    assert general.substitute({"w": "11/3"}, special.hamiltonian.ring) == special.hamiltonian
