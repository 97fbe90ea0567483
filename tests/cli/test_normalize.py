"""``singular-bridge normalize``."""

from functools import partial

import pytest

from bridge.cli.main import main
from tests.helpers import json_report

PHYSICAL = ["(p^2 + x^2)/2 + (q^2 + 4*y^2)/2 + x^2*y", "--positions", "x, y", "--momenta", "p, q"]


report = partial(json_report, "normalize")


def test_a_function(capsys):
    fields = report(capsys, "x^3 + s*x^2 + t*x", "--parameters", "s, t", "--check", "--bifurcation-set")
    assert (fields["group"], fields["checked_by"]) == ("R", "Singular")
    assert fields["reparametrization"] == ["-1/3*s*t + 2/27*s^3", "t - 1/3*s^2"]
    assert (fields["discriminant"], fields["discriminant_validity"]) == ("27*u1^2 + 4*u2^3", "proved")
    assert fields["bifurcation_set"] == "4*t^3 - s^2*t^2"
    assert fields["bifurcation_set_is"].startswith("zero level")


def test_the_caustic_and_the_maxwell_set(capsys):
    fields = report(capsys, "x^4 + s*x^2 + t*x", "--parameters", "s, t", "--caustic", "--maxwell-set")
    assert (fields["caustic"], fields["maxwell_set"]) == ("27*t^2 + 8*s^3", "t")
    assert fields["caustic_validity"] == "proved"


def test_text(capsys):
    assert main(["normalize", "a*x^2 + s*x", "--parameters", "s", "--constants", "a", "--degree", "5"]) == 0
    assert "valid below degree 6 where a ≠ 0" in capsys.readouterr().out


def test_a_map(capsys):
    fields = report(capsys, "x, y^3 + x^2*y + s*y + s", "--parameters", "s", "--directions", "[0, 2*y]")
    assert (fields["group"], fields["reparametrization"]) == ("A", ["1/2*s"])
    assert fields["target"] == ["Y1", "Y2 + s"]
    assert report(capsys, "x + s*y, y^2", "--parameters", "s", "--group", "K")["units"]


def test_a_resonance(capsys):
    fields = report(capsys, "rho1 + 2*rho2 + psi + s*rho2", "--parameters", "s", "--resonance", "2:1")
    assert (fields["weights"], fields["directions"], fields["reparametrization"]) == (
        [2, 2, 3],
        ["rho2"],
        ["s"],
    )


def test_a_hamiltonian_in_phase_space(capsys):
    fields = report(
        capsys, *PHYSICAL, "--resonance", "2,1", "--detuning", "d", "--order", "1", "--degree", "3"
    )
    assert fields["birkhoff_form"] == "rho1 + 2*rho2 + 1/2*psi + rho1*d"
    assert fields["reparametrization"] == ["-2*d"]


def test_a_birkhoff_form_alone(capsys):
    fields = report(capsys, "p^2/2 + cos(q)", "--positions", "q", "--momenta", "p", "--at", "q = pi")
    assert (fields["birkhoff_form"], fields["equilibrium"]) == ("J - 1/16*J^2 - 1/256*J^3", ["pi", "0"])
    fields = report(capsys, "p^2 + x^2 - q^2 - 4*y^2 + x^2*y", *PHYSICAL[1:], "--detuning", "d")
    assert (fields["frequencies"], fields["relations"]) == (["2", "-4"], [[2, 1]])
    assert "not positive" in fields["remark"]


def test_the_curves_of_a_hamiltonian(capsys, tmp_path):
    """The resonance is found. With ψ/2 and d·ρ1, the slope at the mode vanishes where d² = h2/8."""
    words = ["--detuning", "d", "--degree", "3", "--figure", str(tmp_path / "orbits.png")]
    fields = report(capsys, *PHYSICAL, *words, "--bifurcation-set")
    assert fields["components"] == {"period doubling of mode 2": "h2 - 8*d^2"}
    assert (fields["resonance"], fields["bifurcation_set"]) == ([2, 1], "h2 - 8*d^2")
    assert (tmp_path / "orbits.png").read_bytes().startswith(b"\x89PNG")
    text = "rho1 + rho2 + 3*psi^2 + rho1^2 + s*rho2"
    fields = report(capsys, text, "--parameters", "s", "--resonance", "1,1", "--bifurcation-set")
    assert fields["components"]["pitchfork of mode 2 (inclined orbits)"] == "s - 3*h2"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["x^3 + s*x"], "--parameters"),
        (["x^2*y + s", "--parameters", "s"], "infinite R-codimension"),
        (["x^3 + s", "--parameters", "s", "--directions", "1"], "missing: x"),
        (["x^3", "--detuning", "d"], "needs all of"),
        ([*PHYSICAL[:3], "--detuning", "d"], "needs all of"),
        ([*PHYSICAL, "--detuning", "d", "--caustic"], "for functions"),
        ([*PHYSICAL, "--detuning", "d", "--figure", "no/such/folder.png"], "cannot write"),
        (["p^2 + q^2", "--positions", "q", "--momenta", "p", "--bifurcation-set"], "two degrees of freedom"),
        ([*PHYSICAL, "--detuning", "d", "--resonance", "3,1"], "does not fit"),
        ([*PHYSICAL, "--detuning", "d", "--resonance", "2,1", "--group", "K"], "group A"),
        ([*PHYSICAL, "--detuning", "d", "--resonance", "2,1", "--variables", "x"], "either --variables"),
        ([*PHYSICAL, "--detuning", "d", "--resonance", "2,1", "--coefficients", "ZZ"], "QQ"),
    ],
)
def test_refusals(capsys, words, cause):
    assert main(["normalize", *words]) == 1
    assert cause in capsys.readouterr().err


def test_the_figure_of_a_family(capsys, tmp_path):
    path = tmp_path / "sets.svg"
    cusp = ["x^4 + s*x^2 + t*x", "--parameters", "s, t", "--figure", str(path)]
    assert report(capsys, *cusp)["caustic"] == "27*t^2 + 8*s^3"
    assert "caustic" in path.read_text() and "Maxwell" not in path.read_text()
    report(capsys, *cusp, "--caustic", "--maxwell-set")
    assert "caustic" in path.read_text() and "Maxwell" in path.read_text()
    swallowtail = ["x^5 + a*x^3 + b*x^2 + c*x", "--parameters", "a, b, c", "--figure", str(path)]
    assert main(["normalize", *swallowtail]) == 1
    report(capsys, *swallowtail, "--values", "a = -1")
    assert "a = -1" in path.read_text().replace("−", "-")
