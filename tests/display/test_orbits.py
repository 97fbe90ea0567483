"""Pictures of the bifurcations of relative periodic orbits."""

from itertools import pairwise

import numpy as np
import pytest

from bridge import EnergyMomentum, InputError, Undecided, birkhoff_normal_form
from bridge.display import bifurcation_figure, portrait_figure
from bridge.hamiltonian.orbits.diagram import Diagram
from tests.hamiltonian.orbits.test_bifurcations import random_hamiltonian
from tests.hamiltonian.test_birkhoff import pendulum


def system(text, resonance, **declared):
    return EnergyMomentum(text, resonance, **{"parameters": "s", **declared})


def drawn(figure):
    return {own.get_label(): np.concatenate(own.get_segments()) for own in figure.axes[0].collections}


def test_the_parabola_of_1_2():
    source = system("rho1 + 2*rho2 + b*psi + s*rho2", (2, 1), constants="b")
    for own in (source, source.normalize(), source.bifurcation_set()):
        ((name, points),) = drawn(bifurcation_figure(own, 1, values={"b": "sqrt(2)"})).items()
        assert name == "period doubling of mode 2"
        assert points[:, 0] ** 2 == pytest.approx(4 * points[:, 1], abs=1e-9)
        assert points[:, 0].min() < -0.99 < 0.99 < points[:, 0].max()


def test_the_spring_is_unstable_between_the_curves():
    found = Diagram(pendulum(5).energy_momentum().bifurcation_set(), {})
    assert [own.orbits[0] for own in found.portraits] == [(0, 0, True), (0, 0, False), (0, 0, True)]
    figure = portrait_figure(pendulum(5).energy_momentum())
    assert [axes.get_title()[:2] for axes in figure.axes[1:]] == ["1:", "2:", "3:"]
    assert figure._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("hamiltonian", "resonance"),
    [
        *(
            (random_hamiltonian(p, q, p + q + 1, q), (p, q))
            for p, q in [(1, 2), (3, 1), (1, 4), (3, 2), (5, 2)]
        ),
        ("rho1 + 4*rho2 + psi + s*rho2", (4, 1)),
        ("2*rho1 + 3*rho2 + psi + s*rho2", (3, 2)),
        ("rho1 + rho2 + 3*psi^2 + rho1^2 + s*rho2 + rho2^3", (1, 1)),
        ("rho1 + 2*rho2 + psi^2 + rho1^2 + s*rho2", (2, 1)),
        ("rho1 + rho2 + psi^2 + s*rho2 + (rho1 - 2*rho2)^3", (1, 1)),
        ("rho1 + rho2 - psi^2 + rho1^2 + s*rho2", (1, 1)),
    ],
)
def test_each_curve_changes_the_portrait(hamiltonian, resonance):
    """The indices on a sphere add up to 2. A saddle at the tip of a cone has 0, and a loop orbit comes twice."""
    found = Diagram(system(hamiltonian, resonance).bifurcation_set(), {})
    assert len(found.portraits) == len(found.branches) + 1 > 2
    assert all(left.pattern != right.pattern for left, right in pairwise(found.portraits))
    for portrait in found.portraits:
        tips = [own for own in portrait.orbits if own.share in (0, 1) and not own.side]
        others = [own for own in portrait.orbits if own not in tips]
        index = sum(own.is_stable or -(resonance[own.share == 1] == 1) for own in tips)
        assert index + sum((1 if own.is_stable else -1) * (1 if own.side else 2) for own in others) == 2


def test_a_named_root_needs_no_value():
    text = "p1^2 + q1^2 + p2^2 + 9*q2^2 + q1^3*q2 + q1^4"
    form = birkhoff_normal_form(text, detuning="d")
    assert form.radicand == 3
    assert set(drawn(bifurcation_figure(form.energy_momentum()))) == {
        "saddle-centre",
        "period tripling of mode 2",
    }


def test_refusals():
    source = system("rho1 + 3*rho2 + b*psi + s*rho2 + t*rho2^2", (3, 1), parameters="s, t", constants="b")
    for values, cause in [
        ({"b": 1}, "fix the others"),
        ({"t": 1}, "a number for b"),
        ({"b": 1, "s": 1}, "detune"),
        ({"b": 1, "t": 0, "h2": 1}, "neither a parameter"),
    ]:
        with pytest.raises(InputError, match=cause):
            portrait_figure(source, values=values)
    with pytest.raises(InputError, match="expected an EnergyMomentum"):
        portrait_figure("rho1")
    short = birkhoff_normal_form("p1^2 + q1^2 + p2^2 + 16*q2^2 + q1^4*q2 + q1^4", detuning="d", degree=5)
    with pytest.raises(Undecided, match="raise the degree"):
        bifurcation_figure(short.energy_momentum())
