"""Thom's seven catastrophes, and families that fall short of them."""

import pickle

import pytest

from bridge import Family


@pytest.mark.parametrize(
    ("germ", "directions", "alias"),
    [
        ("x^3", "x", "fold"),
        ("x^4", "x x^2", "cusp"),
        ("x^5", "x x^2 x^3", "swallowtail"),
        ("x^6", "x x^2 x^3 x^4", "butterfly"),
        ("x^3 + y^3", "x y x*y", "hyperbolic umbilic"),
        ("x^3 - 3*x*y^2", "x y (x^2+y^2)", "elliptic umbilic"),
        ("x^2*y + y^4", "x y x^2 y^2", "parabolic umbilic"),
    ],
)
def test_thoms_list(germ, directions, alias):
    def classified(terms):
        names = [f"u{i}" for i in range(len(terms))]
        return Family(germ + "".join(map(" + {}*{}".format, names, terms)), parameters=names).classify()

    *rest, _ = terms = directions.split()
    found = classified(terms)
    assert (alias in found.aliases, found.versal, found.codimension) == (True, True, len(terms))
    assert pickle.loads(pickle.dumps(found)) == found
    assert not classified([*rest, f"({germ})"]).versal


def test_conditions_and_maps():
    found = Family("x^3 + a*s*x + 7", parameters="s", constants="a").classify(real=False)
    assert (found.versal, list(map(str, found.validity.conditions))) == (True, ["a"])
    found = Family("x, y^3 - x^2*y + s*y", parameters="s").classify()
    assert (found.aliases, found.versal, found.codimension) == (("beaks",), True, 1)
