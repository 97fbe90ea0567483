"""What a truncated Birkhoff form determines, and square roots among its coefficients."""

import pickle
import random

import pytest
import sympy

from bridge import EnergyMomentum, InputError, Ring, Undecided, UnsupportedError, birkhoff_normal_form
from bridge.algebra.monomials import monomials_between
from bridge.hamiltonian.reduction import ReducedSpace
from tests.hamiltonian.test_birkhoff import H2, pendulum
from tests.hamiltonian.test_energy_momentum import RING, random_system

QUESTIONS = [
    "codimension",
    "directions",
    "unfolding",
    "conditions",
    "is_versal",
    "normalize",
    "tangent_space",
]


def copied(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("question", QUESTIONS)
def test_too_short_a_form_is_refused(question):
    """To degree 2 the pendulum is two free oscillators, of infinite codimension."""
    with pytest.raises(Undecided, match="raise its degree"):
        getattr(copied(pendulum(2).energy_momentum()), question)()


def test_a_finite_codimension_may_be_open_too():
    """Without ψ in its lowest weight, the truncation is more degenerate than the whole."""
    text = "p1^2 + q1^2 + p2^2 + 16*q2^2 + q1^4 + q1^2*q2^2 + q1^4*q2"
    with pytest.raises(Undecided, match="degree 4"):
        birkhoff_normal_form(text, resonance=(4, 1), degree=4).energy_momentum().codimension()
    assert birkhoff_normal_form(text, resonance=(4, 1), degree=6).energy_momentum().codimension() == 2


def test_versality_needs_the_first_order():
    system = birkhoff_normal_form(
        f"{H2} + q1^2*q2", resonance=(2, 1), detuning="d", order=0
    ).energy_momentum()
    assert system.codimension() == 1
    with pytest.raises(Undecided, match="order 1"):
        system.is_versal()


def test_the_open_orders_are_labelled():
    (true,) = pendulum(8).energy_momentum().normalize(order=3).reparametrization
    short = copied(copied(pendulum(3).energy_momentum()).normalize(order=3, degree=6))
    assert (
        str(short.validity)
        == "valid below degree 4; the truncated Birkhoff form determines h only up to order 1"
    )
    assert short.reparametrization[0].jet(1) == true.jet(1)
    assert short.reparametrization[0] != true
    assert short.verify()
    assert str(pendulum(6).energy_momentum().normalize(order=3).validity) == "valid below degree 7"
    assert pendulum(8).energy_momentum().normalize(order=4).validity.order == 3


@pytest.mark.parametrize(
    ("p", "q", "degree"), [(2, 1, 3), (2, 1, 4), (1, 2, 5), (3, 1, 6), (3, 1, 8), (3, 2, 7)]
)
def test_no_further_term_changes_what_is_determined(p, q, degree):
    rng, weights = random.Random(degree), (2, 2, p + q, 0, 0)
    known = random_system(p, q).hamiltonian.jet(degree, weights)
    system = EnergyMomentum(known, (p, q), parameters="s, t")
    system._truncation = 9, degree
    found = system.normalize(order=4, degree=0)
    order = found.validity.order
    keys = monomials_between(weights[:3], degree + 1, degree + 3)
    rest = RING.from_terms({(*key, i, 0): rng.randint(1, 9) for key in keys for i in range(2)})
    whole = EnergyMomentum(known + rest, (p, q), parameters="s, t").normalize(order=order, degree=0)
    assert whole.directions == found.directions
    assert whole.reparametrization == tuple(entry.jet(order) for entry in found.reparametrization)


def test_a_birkhoff_form_has_the_conditions_of_its_hamiltonian():
    form = birkhoff_normal_form(f"{H2} + q1^2*q2/a", resonance=(2, 1), constants="a", detuning="d", degree=4)
    assert str(form.validity) == "valid below degree 5 where a ≠ 0"
    assert "a" in map(str, form.energy_momentum().normalize(order=1).conditions)


GERM = "rho1 + 3*rho2 + sqrt3*psi + rho1^2 + rho1*rho2 + rho2^3"


def rooted(text, constants="sqrt3"):
    return copied(EnergyMomentum(text, (3, 1), parameters="r, s, t, w", constants=constants))


def test_versality_at_a_root():
    """The speeds by r and s have the determinant sqrt3² − 3."""
    text = f"{GERM} + r*(sqrt3*rho2 + 3*psi) + s*(rho2 + sqrt3*psi) + t*rho2^2"
    assert not rooted(text).is_versal()
    assert rooted(f"{text} + w*psi").is_versal()
    assert rooted(f"{text} + w*psi").versality_conditions() == ()
    assert rooted(text.replace("3*psi)", "2*psi)", 1)).is_versal()


def test_results_hold_the_value_of_the_root():
    system = rooted(f"{GERM} + s*(rho1 + rho1^2) + t*sqrt3^3*psi")
    result = copied(system.normalize(order=2, check=True))
    assert (system.conditions(), result.conditions, result.verify()) == ((), (), True)
    for entry in result.reparametrization + result.source + result.target:
        assert sympy.degree(entry.to_sympy(), sympy.Symbol("sqrt3")) <= 1


def test_what_vanishes_at_a_root():
    assert rooted(f"{GERM} + (sqrt3^2 - 3)*s*rho2") == rooted(GERM)
    with pytest.raises(InputError, match="denominator"):
        rooted(f"{GERM} + s*rho2/(sqrt3^2 - 3)")
    with pytest.raises(UnsupportedError, match="√3"):
        rooted("rho1 + 3*rho2 + 2*sqrt3*psi + 3*rho1^2 + rho1*rho2").codimension()
    with pytest.raises(UnsupportedError, match="√3"):
        rooted(GERM).normalize(1, directions="sqrt3*rho2 + 3*psi, rho2 + sqrt3*psi, rho2^2")
    with pytest.raises(UnsupportedError, match="coprime"):
        rooted(GERM, "sqrt3, sqrt12")


def test_the_general_margin_gives_the_same(monkeypatch):
    sharp = random_system(2, 1).normalize(order=2, degree=0).reparametrization
    monkeypatch.setattr(ReducedSpace, "loss", lambda *_: float("inf"))
    assert random_system(2, 1).normalize(order=2, degree=0).reparametrization == sharp


def test_a_root_in_the_hamiltonian():
    """The classical −15/4·a² of the cubic oscillator, at a = √2."""
    for hamiltonian, constants in (
        (f"{H2} + sqrt2*q1^3", "sqrt2"),
        (Ring("q1, q2, p1, p2", coefficients="r^2 = 2")(f"{H2} + r*q1^3"), None),
    ):
        form = birkhoff_normal_form(hamiltonian, resonance=(2, 1), constants=constants, degree=4)
        assert (str(form.hamiltonian), form.verify()) == ("rho1 + 2*rho2 - 15/2*rho1^2", True)


def test_a_map_over_an_algebraic_field():
    ring = Ring("rho1, rho2, psi, s", coefficients="r^2 = 2")
    system = EnergyMomentum(ring("rho1 + 2*rho2 + r*psi + r*s*rho1"), (2, 1), parameters="s")
    assert system.is_versal()
    assert str(system.normalize(order=1, check=True).reparametrization) == "(-2*r*s,)"
