"""Where relative periodic orbits bifurcate."""

import random
from itertools import pairwise

import mpmath
import numpy as np
import pytest
import sympy

from bridge import EnergyMomentum, InputError, Undecided, UnsupportedError, birkhoff_normal_form
from bridge.algebra.monomials import monomials_between
from tests.hamiltonian.test_birkhoff import H2, pendulum
from tests.hamiltonian.test_truncation import copied

rho1, rho2, psi, s, h2, angle = sympy.symbols("rho1 rho2 psi s h2 angle")


def random_hamiltonian(p, q, highest, seed=0):
    rng = random.Random(seed)
    terms = (rho1**i * rho2**j * psi**k for i, j, k in monomials_between((2, 2, p + q), 3, highest))
    return q * rho1 + p * rho2 + s * rho2 + sum(rng.choice([-3, -2, 1, 2]) * (1 + s) * term for term in terms)


def on_the_circle(hamiltonian, p, q):
    """H where z1 and z2 are real, by the angle round the level."""
    x, y = sympy.sqrt(h2 / q) * sympy.cos(angle), sympy.sqrt(h2 / p) * sympy.sin(angle)
    return hamiltonian.subs({rho1: x**2, rho2: y**2, psi: x**p * y**q})


def real_roots(component, level):
    return [float(root) for root in sympy.Poly(component.to_sympy().subs(h2, level), s).real_roots()]


def test_the_period_doubling_of_1_2():
    system = EnergyMomentum("rho1 + 2*rho2 + b*psi + s*rho2", (2, 1), parameters="s", constants="b")
    for found in map(copied, (system.bifurcation_set(), copied(system.normalize()).bifurcation_set())):
        assert found.polynomial == found.polynomial.ring("2*b^2*h2 - s^2")
        assert [own.name for own in found.components] == ["period doubling of mode 2"]
        assert str(found.validity) == "proved where b ≠ 0"
    threshold = copied(found.components[0].threshold())
    assert threshold.level == threshold.level.ring("s^2/(2*b^2)")
    assert threshold.energy == threshold.level * threshold.level.ring("1 + s/2")
    assert r"\text{period doubling" in found.to_latex()


@pytest.mark.parametrize(("p", "q"), [(2, 1), (1, 2), (3, 1), (1, 3), (4, 1), (3, 2), (2, 5), (5, 1)])
def test_orbits_come_and_go_on_the_curves_only(p, q):
    """Count the critical points along a line of constant h2."""
    hamiltonian, level = random_hamiltonian(p, q, p + q + 2, p), sympy.Rational(1, 400)
    found = EnergyMomentum(hamiltonian, (p, q), parameters=s).bifurcation_set(order=7)
    roots = sorted(root for own in found.components for root in real_roots(own, level) if abs(root) < 0.4)
    slope = sympy.lambdify(
        (angle, s), on_the_circle(hamiltonian - q * rho1 - p * rho2, p, q).diff(angle).subs(h2, level)
    )
    # Orbits are born very near the modes.
    near = np.geomspace(1e-7, np.pi / 4, 3000)
    angles = np.sort(np.concatenate([k * np.pi / 2 + sign * near for k in range(4) for sign in (1, -1)]))

    def count(value):
        signs = np.sign(slope(angles, value))
        return int(np.sum(signs != np.roll(signs, 1)))

    counts = []
    for low, high in pairwise([roots[0] - 0.1, *roots, roots[-1] + 0.1]):
        (own,) = {count(low + (high - low) * share) for share in (0.03, 0.3, 0.7, 0.97)}
        counts.append(own)
    # Through a period tripling, the saddle passes the mode and comes out again.
    kept = sum(own.name.startswith("period tripling") for own in found.components)
    assert sum(a == b for a, b in pairwise(counts)) == kept


@pytest.mark.parametrize("order", [1, 2, 3])
def test_a_saddle_centre_is_right_to_its_order(order):
    hamiltonian = random_hamiltonian(3, 1, 8)
    _, fold = EnergyMomentum(hamiltonian, (3, 1), parameters=s).bifurcation_set(order).components
    assert (fold.name, fold.validity.bound) == ("saddle-centre", 4 + order)
    energy = on_the_circle(hamiltonian, 3, 1)
    equations = sympy.lambdify((angle, s, h2), [energy.diff(angle, n) / h2**2 for n in (1, 2)], "mpmath")

    def error(level):
        guess = real_roots(fold, level)[0]
        start = min(
            np.linspace(0.05, 3.1, 100),
            key=lambda x: mpmath.norm(equations(x, guess, level)) / np.cos(x) ** 2,
        )
        with mpmath.workdps(40):
            true = mpmath.findroot(lambda x, y: equations(x, y, mpmath.mpf(level)), (start, guess))[1]
        return abs(true - guess)

    assert error(sympy.Rational(1, 1000)) / error(sympy.Rational(1, 2000)) == pytest.approx(
        2 ** (order + 1), rel=0.1
    )


@pytest.mark.parametrize(
    ("p", "q", "degree"), [(2, 1, 3), (1, 2, 4), (3, 1, 4), (3, 1, 7), (4, 1, 6), (3, 2, 7)]
)
def test_no_further_term_changes_what_is_determined(p, q, degree):
    whole = EnergyMomentum(random_hamiltonian(p, q, 10) + s**4 * (rho1 + psi), (p, q), parameters=s)
    short = EnergyMomentum(
        whole.hamiltonian.jet(degree, (2, 2, p + q, 0)).jet(3, (0, 0, 0, 1)), (p, q), parameters=s
    )
    whole._truncation, short._truncation = (9, 10), (3, degree)
    for own, true in zip(short.bifurcation_set().components, whole.bifurcation_set().components, strict=True):
        assert own.validity.bound < true.validity.bound
        assert own.polynomial == true.polynomial.jet(own.validity.bound - 1, own.weights)


def test_1_1_with_two_mirrors():
    """On ψ = 0 the slope of H along a level is 2aρ1 − s; on ψ² = ρ1·ρ2, b·(ρ2 − ρ1) is added."""
    system = EnergyMomentum(
        "rho1 + rho2 + b*psi^2 + a*rho1^2 + s*rho2", (1, 1), parameters="s", constants="a, b"
    )
    found = copied(system).bifurcation_set()
    assert {own.name: own.polynomial for own in found.components} == {
        f"pitchfork of mode {name} orbits)": found.polynomial.ring(text)
        for name, text in {
            "1 (inclined": "s - 2*a*h2 + b*h2",
            "2 (inclined": "s - b*h2",
            "1 (loop": "s - 2*a*h2",
            "2 (loop": "s",
        }.items()
    }
    assert set(map(str, found.validity.conditions)) == {"a", "a - b", "b"}


def test_1_1_without_a_twist():
    """At ψ = 0 the slope is 3·(ρ1 − c·h2)² + h2² − s, whose least value counts only if 0 < c < 1."""

    def folds(c):
        text = f"rho1 + rho2 + psi^2 + s*rho2 + (rho1 - {c}*(rho1 + rho2))^3 + rho1*(rho1 + rho2)^2"
        found = EnergyMomentum(text, (1, 1), parameters="s").bifurcation_set().components
        return {own.name: str(own.polynomial) for own in found if "saddle" in own.name}

    assert (folds("1/3"), folds(2)) == ({"saddle-centre (loop orbits)": "s - h2^2"}, {})


def test_a_truncation_bounds_the_curve():
    true = pendulum(8).energy_momentum().bifurcation_set()
    short = copied(pendulum(3).energy_momentum().normalize(order=1)).bifurcation_set()
    assert (short.weights, short.validity.bound, true.validity.bound) == ((1, 2), 3, 5)
    assert short.polynomial == true.polynomial.jet(2, (1, 2))
    assert short.components[0].threshold(order=5).validity.bound == 3


def test_refusals():
    def found(text, resonance=(2, 1), parameters="s"):
        return EnergyMomentum(text, resonance, parameters=parameters).bifurcation_set()

    with pytest.raises(UnsupportedError, match=r"coefficient of psi .* is 0"):
        found("rho1 + 2*rho2 + s*psi + rho1^2")
    with pytest.raises(UnsupportedError, match="even powers"):
        found("rho1 + rho2 + psi^2 + s*psi", (1, 1))
    with pytest.raises(UnsupportedError, match="along the loop orbits"):
        found("rho1 + rho2 + psi^2 + s*rho1", (1, 1))
    with pytest.raises(InputError, match="rename"):
        found("rho1 + 2*rho2 + psi + h2*rho1", parameters="h2")
    with pytest.raises(UnsupportedError, match="normal mode"):
        found("rho1 + 3*rho2 + psi + s*rho1", (3, 1)).components[1].threshold()
    with pytest.raises(Undecided, match="degree 3 or more"):
        pendulum(2).energy_momentum().bifurcation_set()
    form = birkhoff_normal_form(f"{H2} + q1^2*q2", resonance=(2, 1), detuning="d", order=0)
    with pytest.raises(Undecided, match="order 1"):
        form.energy_momentum().bifurcation_set()
