"""New kinds of problem bring only their tangent spaces."""

import pytest

from bridge import Germ, InputError, Multigerm, Ring, UnsupportedError, jet
from bridge.algebra.bases.tangent import Summand, TangentData
from bridge.algebra.vector import Vector
from bridge.germs.determinacy import determinacy
from bridge.germs.mather_groups import Group, unit_vectors, whole_tangent_data
from bridge.spaces.tangent.engines import Engine
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.problem import GivenSpace, Problem

METHODS = ["structured", "modular", "dense", "sparse", "vStd"]


class Bifurcation(Problem):
    """⟨g_i e_j, ∂g/∂x⟩ + K[[λ]]·∂g/∂λ."""

    def __init__(self, g, states):
        self.whole = Ring(f"{states}, l", "ds").vector(g)

    def tangent(self, g, level):
        module = [unit * entry for entry in g for unit in unit_vectors(g.ring.one, len(g))]
        module += map(g.derivative, g.ring.variables[:-1])
        return TangentData.of(g.ring, len(g), module, [g.derivative("l")], [g.ring("l")])


class Symmetric(Problem):
    """A module over the invariants, with K[[λ]]·∂g/∂λ where there is a λ, inside the equivariant series."""

    def __init__(self, g, variables, invariants, equivariant, fields):
        ring = Ring(variables, "ds")
        self.whole, self.fields = ring.vector(g), [ring.vector(field) for field in fields]
        self.theta = Summand.over([ring.vector(equivariant)], ring.polynomials(invariants), 1)

    def tangent(self, g, level):
        module = [sum(g.derivative(i) * entry for i, entry in enumerate(field)) for field in self.fields]
        rest = ()
        if "l" in g.ring.variables:
            module, rest = [*module, g], (Summand.over([g.derivative("l")], [g.ring("l")], 1),)
        return TangentData(g.ring, 1, (), (Summand(tuple(module), self.theta.algebra), *rest), self.theta)


class Analytic(Problem):
    """A function that can give only jets."""

    def __init__(self, text):
        self.text, self.ring = text, Ring("x, y", "ds")

    def jet(self, degree):
        return Vector([self.ring(str(jet(self.text, degree)))])

    def tangent(self, jet, level):
        return whole_tangent_data(Group("R", level), jet)


@pytest.mark.parametrize(
    ("branches", "variables"),
    [("t^2/3 + t^3, t^3; t/2 - t^2, t^2/5", "t"), ("x/2 + y^2, y^2/3; x/5 - x*y, y^2 + x^3/7", "x, y")],
)
def test_every_method_gives_one_basis_of_a_bigerm(branches, variables):
    orbit = Multigerm(branches, variables)._orbit
    first, *others = (orbit.basis(engine=Engine.chosen("auto", method), bound=5) for method in METHODS)
    assert all(basis == first for basis in others)
    with pytest.raises(UnsupportedError, match="one algebra"):
        orbit.basis(engine=Engine.chosen("auto", "three-stage"))


@pytest.mark.parametrize(
    ("g", "codimension"),
    [
        *[
            ("x^2 + l", 0),
            ("x^3 + l", 1),
            ("x^2 - l^2", 1),
            ("x^3 + l*x", 2),
            ("x^4 + l", 2),
            ("x^4 + l*x", 3),
        ],
        *[("x^3 + l^2", 3), ("x^5 + l", 3), ("x^2 + l^4", 3), ("x^4 + 6*x^2*l + l^2", 5)],
        *[("x^2 - y^2 + l, 2*x*y", 3), ("x^2 + l, y^2 + 2*l", 3)],
    ],
)
def test_bifurcation_problems(g, codimension):
    assert Orbit(Bifurcation(g, "x, y" if "y" in g else "x")).codimension(check=True) == codimension


@pytest.mark.parametrize(
    ("g", "codimension"),
    [("x^3 - l*x", 0), ("x^5 - l*x", 1), ("x^3 + l^2*x", 1), ("x^5 + 4*l*x^3 + l^2*x", 3)],
)
def test_odd_bifurcation_problems(g, codimension):
    orbit = Orbit(Symmetric(g, "x, l", "x^2, l", "x", ["x, 0"]))
    assert orbit.codimension(check=True) == orbit.basis(check=True).codimension == codimension


def test_a_function_with_a_mirror():
    orbit = Orbit(Symmetric("x^3 + x*y^2", "x, y", "x, y^2", "1", ["1, 0", "0, y"]), scalar=True)
    assert orbit.codimension(check=True) == 3
    assert list(map(str, orbit.directions())) == ["1", "x", "y^2"]


def test_directions_keep_a_symmetry_that_is_not_diagonal():
    # In the invariants u and v of the triangle, v has the tangent space ⟨v, u²⟩.
    u, v = "x^2 + y^2", "x^3 - 3*x*y^2"
    orbit = Orbit(Symmetric(v, "x, y", f"{u}, {v}", "1", ["x, y", "x^2 - y^2, -2*x*y"]), scalar=True)
    assert orbit.codimension(check=True) == 2
    assert list(map(str, orbit.directions())) == ["1", u]


def test_a_sum_over_two_algebras():
    ring = Ring("x, y", "ds")
    summands = tuple(Summand.over([ring.vector("1")], [g], 1) for g in ring.polynomials("x + y^2, y"))
    orbit = Orbit(GivenSpace(TangentData(ring, 1, (ring.vector("x^2*y"),), summands)), scalar=True)
    first, *others = (orbit.basis(engine=Engine.chosen("auto", method), bound=5) for method in METHODS)
    assert all(basis == first for basis in others)
    assert set(map(str, first.complement)) == {"x*y", "x*y^2", "x*y^3"}
    assert "(x + y^2)^2 + y^3" in first
    with pytest.raises(UnsupportedError, match="several algebras"):
        orbit.codimension()


def test_a_problem_that_has_only_jets():
    orbit = Orbit(Analytic("1 - cos(x) + sin(y) - y + y^3/6"))
    assert orbit.codimension(check=True) == 4
    assert determinacy(orbit).upper == Germ("x^2 + y^5").determinacy("R").upper
    with pytest.raises(InputError, match="known only below"):
        orbit.basis().reduce("x", bound=20)
