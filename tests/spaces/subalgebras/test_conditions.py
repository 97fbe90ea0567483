"""With constants, every answer is the one at any values where none of its conditions vanishes."""

from itertools import product

import pytest

from bridge import Ring, Undecided
from bridge.algebra.validity import recording
from tests.helpers import texts

VALUES = list(product((-1, 0, 1, 2), repeat=2))


def special(text, a, b):
    return text.replace("a", f"({a})").replace("b", f"({b})")


def admitted(result):
    return [(a, b) for a, b in VALUES if all(c.substitute({"a": a, "b": b}) for c in result.conditions)]


@pytest.mark.parametrize(
    ("variables", "order", "generators", "element", "is_member"),
    [
        ("x, y", "dp", "x + a*y, x + y", "y/b", True),
        ("x, y", "dp", "x + a*y, x*y", "x + b*y", False),
        ("x, y", "dp", "x + y, x*y, x*y^2", "(a - 1)*y^2 + b*x*y^3", False),
        ("x, y", "dp", "x + y + x*y, a*x*y, x*y^2", "b*y^2 + x*y", False),
        ("x, y", "ds", "x^2 + a*y^2, x^2 + b*y^2", "y^4", True),
        ("t", "ds", "t^4, t^6 + a*t^7", "t^13 + b*t^15", False),
        ("t", "ds", "t^2, t^4 + a*t^5", "t^7", True),
        ("t", "ds", "t^2 + a*t^3", "t^2 + a*t^3 + b*t^31", False),
    ],
)
def test_membership(variables, order, generators, element, is_member):
    algebra = Ring(variables, order, constants="a, b").subalgebra(generators)
    found = algebra.membership(element)
    assert bool(found) is found.is_member is is_member is (element in algebra)
    assert found.conditions and admitted(found)
    for a, b in admitted(found):
        assert (
            special(element, a, b) in Ring(variables, order).subalgebra(special(generators, a, b))
        ) is is_member


def test_membership_of_ideals_and_bases():
    algebra = Ring("x, y", constants="a, b").subalgebra("x + y, x*y, x*y^2")
    assert texts(algebra.ideal("a*x*y").membership("x^2*y^2").conditions) == ["a"]
    assert texts(algebra.ideal("x*y^2").membership("b*x*y").conditions) == ["b"]
    assert texts(algebra.standard_basis(4).membership("(a - b)*y^2").conditions) == ["a - b"]
    with pytest.raises(Undecided):
        algebra.standard_basis(4).membership("y^9")
    assert str(Ring("x").subalgebra("x^2").membership("x")) == "member:   no\nvalidity: proved"


def test_relations_and_syzygies_change_only_where_a_condition_vanishes():
    ring = Ring("x, y", constants="a, b")
    algebra = ring.subalgebra("x + a*y, x + y")
    assert algebra.relations() == () and texts(algebra.relations().conditions) == ["a - 1"]
    assert texts(algebra.standard_basis().relations().conditions) == ["a - 1"]
    assert Ring("x, y").subalgebra("x + y, x + y").relations()
    syzygies = ring.subalgebra("x^2").module("x + a*y, x + b*y").syzygies()
    assert syzygies == () and texts(syzygies.conditions) == ["a - b"]
    by_elimination = ring.subalgebra("x + y, x*y, x*y^2").ideal("a*x*y").syzygies()
    assert by_elimination == () and texts(by_elimination.conditions) == ["a"]


def test_a_subduction_needs_its_element_to_be_defined():
    basis = Ring("x", constants="a, b").subalgebra("a*x^2").standard_basis()
    assert texts(basis.reduce("x^4/b").validity.conditions) == ["a", "b"]


def test_an_enclosing_job_gets_the_same_conditions_from_a_cached_run():
    curve = Ring("t", "ds", constants="a, b").subalgebra("t^4, t^6 + a*t^7 + b*t^9")
    for job in (curve.semigroup, curve.standard_basis) * 2:
        with recording(curve.ring) as record:
            job()
        assert texts(record.conditions) == ["a"]


def test_over_a_field_with_an_algebraic_number():
    ring = Ring("t", "ds", coefficients="r^2 = 2")
    # (t^6 + r·t^7)^2 − (t^4)^3 has the order 13.
    assert ring.subalgebra("t^4, t^6 + r*t^7").semigroup().generators == (4, 6, 13)
    covered = ring.subalgebra("(t^2 + r*t^3)^2, (t^2 + r*t^3)^3")
    assert covered.semigroup().generators == (4, 6) and "(t^2 + r*t^3)^7" in covered
    plane = Ring("x, y", coefficients="r^2 = 2").subalgebra("x + r*y, r*x + 2*y")
    assert len(plane.standard_basis()) == len(plane.relations(engine="native")) == 1
