"""``singular-bridge sagbi``."""

from functools import partial

from bridge.cli.main import main
from tests.helpers import json_report

report = partial(json_report, "sagbi")


def test_a_curve(capsys):
    fields = report(capsys, "t^4, t^6 + t^7", "--order", "ds", "--check", "--reduce", "t^15")
    assert (fields["semigroup"], fields["conductor"], fields["complete"]) == ([4, 6, 13], 16, True)
    assert (fields["checked_by"], fields["member"], fields["remainder"]) == ("Singular", False, "t^15")


def test_an_infinite_basis(capsys):
    fields = report(capsys, "x + y, x*y, x*y^2", "--max-degree", "4", "--reduce", "x*y^7", "--relations")
    assert (fields["complete"], fields["max_degree"], fields["member"]) == (False, 4, "undecided")
    assert fields["relations"] == ["g2^3 - g1*g2*g3 + g3^2"]


def test_an_ideal_over_the_integers(capsys):
    algebra, ideal = "2*x^2 + x*y, 2*y^2, 3*x*y", "4*x^2*y^2 + 2*x*y^3, 18*x^2*y^4"
    assert main(["sagbi", algebra, "--order", "Dp", "--coefficients", "ZZ", "--ideal", ideal]) == 0
    assert "36*x*y^5" in capsys.readouterr().out


def test_a_module_of_vectors(capsys):
    fields = report(
        capsys, "x^2", "--module", "[x, y], [x^3, x^2*y]", "--reduce", "[x^5, x^4*y]", "--relations"
    )
    assert (fields["basis"], fields["member"], fields["syzygies"]) == ([["x", "y"]], True, [["x^2", "-1"]])


def test_an_error_names_its_cause(capsys):
    assert main(["sagbi", "x^2", "--ideal", "x"]) == 1
    assert "x is not in the subalgebra" in capsys.readouterr().err
