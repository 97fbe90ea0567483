"""At points of each stratum, the specialised object has its codimension, its name and its unfolding."""

import math
from itertools import product
from random import Random

import pytest

from bridge import BifurcationProblem, EnergyMomentum, Germ, Multigerm, Ring, TangentSpace
from bridge.algebra.specialization import specialize
from tests.helpers import name_of
from tests.spaces.tangent.spaces import left_right_example
from tests.spaces.tangent.strata.points import agrees, holds, sampled

GERMS = [
    ("x^3 + y^3 + z^3 + a*x*y*z", "a", "Re", 12),
    ("x^3 + a*x*y^4 + b*y^6 + y^7", "a, b", "Re", 11),
    ("x^4 + y^5 + a*x^2*y^3 + b*x^2*y^2", "a, b", "Ke", 12),
    ("a*x^2 + b*x*y + c*y^2 + x^3 + y^3", "a, b, c", "R", 6),
    ("(a^2 + b^2 - 1)*x^2 + (a*b - c^2)*x^3 + (a - b)*x^4 + x^5", "a, b, c", "Re", 5),
    ("(a^2 - c)*x^2 + (b^2 - c - 1)*x^3 + (a*b + c - 5)*x^4 + x^5", "a, b, c", "Re", 5),
    ("(a^2 - 2)*x^2 + (b^2 - 3)*x^3 + (a*b - c)*x^4", "a, b, c", "Re", 5),
    ("(a - sqrt(2))*x^2 + (b^2 - a)*x^3 + x^4/(a + sqrt(2))", "a, b", "Re", 5),
    ("x, x*y + y^7 + y^9 + a*y^10 + b*y^11", "a, b", "Ae", 7),
    ("x, x*y + y^6 + a*y^8 + b*y^9", "a, b", "A", 7),
    ("a*x + y^2, x*y + b*x + y^3 + c*y^2", "a, b, c", "Ae", 2),
    ("x, y^2, a*y^3 + b*x^2*y + c*x*y^3 + x^3*y + y^5", "a, b, c", "Ae", 4),
    ("t^3, a*t^4 + b*t^5 + t^7", "a, b", "Ae", 6),
    ("x^2 + a*y^2, b*x*y + y^3", "a, b", "K", 8),
    ("sin(x)^2 + a*x^2*cos(x) + b*x^4", "a, b", "Re", 6),
]


def is_spanned(space, directions):
    """Whether the directions span θ modulo the space."""
    vectors = [space.ring.vector(own, space.rank) for own in directions]
    return (
        not (space + TangentSpace(space.ring, generators=vectors) if vectors else space)
        .standard_basis(space.standard_basis().bound)
        .complement
    )


@pytest.mark.parametrize(("text", "constants", "group", "most"), GERMS, ids=[own[0] for own in GERMS])
def test_germs(text, constants, group, most):
    germ = Germ(text, constants=constants)
    for stratum, point in sampled(germ.strata(group, most), text):
        special = germ.specialize(point)
        assert agrees(stratum, special.codimension(group)), point
        if stratum.directions is not None:
            space = special.tangent_space(group[0] + "e")
            assert len(stratum.directions) - stratum.spare == space.codimension()
            assert is_spanned(space, map(str, stratum.directions))
            assert stratum.name == (name_of(special) if space.rank == 1 or group[0] == "A" else None)


@pytest.mark.parametrize("seed", range(12))
def test_random_families_are_covered_once(seed):
    random = Random(seed)
    factors = ["a", "b", "(a - b)", "(a*b - 1)", "(a^2 - b)", "(a^2 + b^2 - 2)", "(b + 1)", "1"]
    monomials = ["x^2", "x*y", "y^2", "x^2*y", "y^3", "x^3", "y^4"]
    terms = (f"{random.choice(factors)}*{random.choice(factors)}*{m}" for m in random.sample(monomials, 4))
    germ = Germ(" + ".join(terms), "x, y", constants="a, b")
    strata = germ.strata("Re", 5)
    for stratum, point in sampled(strata, seed, 1):
        assert agrees(stratum, germ.specialize(point).milnor_number())
    for a, b in product((-1, 0, 1), repeat=2):
        (stratum,) = (own for own in strata if holds(own, {"a": a, "b": b}, germ.ring))
        assert agrees(stratum, germ.specialize({"a": a, "b": b}).milnor_number())


@pytest.mark.parametrize(
    "space",
    [
        left_right_example(),
        TangentSpace(Ring("t", "ds", constants="a, b"), "t^9", "1", "a*t^2 + t^3, b*t^4 + t^5"),
        Germ("x, y^3 + a*x*y + b*x^2*y + x^4*y", constants="a, b").tangent_space("A"),
    ],
)
def test_tangent_spaces(space):
    for stratum, point in sampled(space.strata(), 0):
        assert agrees(stratum, space.specialize(point).codimension())


@pytest.mark.parametrize("text", ["t, a*t + b*t^2 + t^3; t, 0", "x, y^2; x, a*x + y^2 + b*x^2"])
def test_multigerms(text):
    given = Multigerm(text, constants="a, b")
    strata = given.strata("Ae", 3)
    assert [own.codimension for own in strata][:2] == [0, 1]
    for stratum, point in sampled(strata, 0):
        special = given.specialize(point)
        assert agrees(stratum, special.codimension()) and stratum.name == name_of(special)
        if stratum.directions:
            assert is_spanned(special.tangent_space("Ae"), map(str, stratum.directions))


def test_bifurcation_problems():
    g = BifurcationProblem(
        "x^3 + a*x^2 + b*l*x + c*l + l^2 + u", unfolding_parameters="u", constants="a, b, c"
    )
    strata = g.strata()
    assert [own.codimension for own in strata] == [0, 1, 1, 2, 2, 3]
    for stratum, point in sampled(strata, 0):
        special = g.specialize(point)
        assert agrees(stratum, special.codimension()) and special.classify().name in stratum.name


def test_energy_momentum_maps():
    given = EnergyMomentum("c*(rho1 + 2*rho2) + a*psi + b*rho1^2 + rho2^2", (2, 1), constants="a, b, c")
    strata = given.strata(4)
    assert list(map(str, strata.undefined)) == ["c"]
    assert (strata[0].codimension, strata[-1].codimension) == (1, math.inf)
    for stratum, point in sampled(strata, 0, 1):
        special = EnergyMomentum(specialize(given.hamiltonian.ring, point)[1](given.hamiltonian), (2, 1))
        if stratum.codimension is not None:
            assert special.codimension() == stratum.codimension
