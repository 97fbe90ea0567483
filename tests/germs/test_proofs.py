"""What a germ's results claim holds: lower bounds, conditions, and every way of asking."""

import math
import random
from itertools import product

import pytest

from bridge import Germ, Ring, TangentSpace, Undecided
from bridge.cli.main import main
from bridge.germs.mather_groups import NAMES
from bridge.runtime.work import Meter
from bridge.spaces.tangent import search
from bridge.spaces.tangent.engines import Engine

ENGINES = ["native", "singular"]


def lower_bound(compute):
    try:
        return compute()
    except Undecided as error:
        assert f"at least {error.lower_bound}," in str(error)
        return error.lower_bound


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "text",
    [
        "t^5, t^6",
        "t^2, t^7",
        "t^3, t^4, t^5",
        "t^6",
        "x^3 + y^5",
        "x, y^3 + x^3*y",
        "x, y^2, x*y",
        "x^2, y^3 + x*y",
    ],
)
def test_no_lower_bound_is_above_the_codimension(text, engine):
    for group in NAMES:
        true = Germ(text).codimension(group)
        in_theta = true + (0 if group.endswith("e") else len(Germ(text).components))
        for bound in (1, 2, 3, 5, 7):
            options = {"engine": engine, "max_bound": bound}
            if true < math.inf:
                assert lower_bound(lambda: Germ(text).codimension(group, **options)) <= true  # noqa: B023
                space = Germ(text).tangent_space(group)
                assert lower_bound(lambda: space.codimension(**options)) <= in_theta  # noqa: B023


def test_either_argument_of_a_space_gives_its_rank():
    assert TangentSpace(Ring("x, y", "ds"), "(x, y)", "[1, 0]").rank == 2


def test_the_lower_bound_of_a_given_space():
    space = TangentSpace(Ring("t", "ds"), generators="1, t, t^2, t^3, t^4, t^5", algebra="t^6")
    assert [lower_bound(lambda b=b: space.codimension(max_bound=b)) for b in range(1, 14)] == [0] * 13


@pytest.mark.parametrize(("n", "p"), list(product([1, 2, 3], repeat=2)))
@pytest.mark.parametrize("rank", [0, 1, 3, "zero"])
def test_every_group_and_engine_in_all_dimensions(n, p, rank):
    variables = "xyz"[:n]
    squares = [" + ".join(f"{(j + 1) ** i}*{x}^2" for j, x in enumerate(variables)) for i in range(p)]
    components = ["0"] * p if rank == "zero" else [*variables[:rank], *squares][:p]
    for group in NAMES:
        if group[0] == "A" and rank == 0 and min(n, p) > 1:
            continue  # too large for Singular's library
        answers = {
            Germ(components, list(variables)).codimension(group, engine=engine, check=check)
            for engine, check in [("native", False), ("singular", False), ("native", True)]
        }
        assert len(answers) == 1, group
        if rank == "zero" or (group[0] == "R" and p > 1 and min(n, rank) < p):
            assert answers == {math.inf}


def test_an_undecided_search_does_not_depend_on_the_clock(monkeypatch):
    monkeypatch.setattr(search, "PATIENCE", 2e4)
    germ, runs = Germ("x + y^2, y^3 + x^300*y"), []
    for same in germ, germ, Germ(germ):
        with Meter() as meter, pytest.raises(Undecided, match="fixed amount of work") as caught:
            same.codimension("Ae")
        runs.append((str(caught.value), meter.work))
    assert runs[0] == runs[2] and runs[0][0] == runs[1][0]


@pytest.mark.parametrize("order", ["ws(10,3)", "ds", "ls"])
def test_the_conditions_of_determinacy_do_not_follow_the_ordering(order):
    germ = Germ("x^3 + y^10 + a*x*y^7", constants="a", order=order)
    bounds = germ.determinacy("R")
    assert (bounds.lower, bounds.upper, list(map(str, bounds.validity.conditions))) == (11, 11, ["a"])
    assert germ.specialize({"a": 0}).determinacy("R").upper == 10


def test_determinacy_has_no_condition_that_only_moves_a_staircase():
    # Completing the cube gives the lips, (x, y³ + (a − b²/3)x²y).
    bounds = Germ("x, y^3 + a*x^2*y + b*x*y^2", constants="a, b").determinacy("A")
    assert list(map(str, bounds.validity.conditions)) == ["b^2 - 3*a"]


def test_an_infinite_codimension_needs_the_germ_to_exist():
    germ = Germ("x^2*y/a", constants="a")
    assert (
        germ.conditions("Re") == germ.determinacy("R").validity.conditions == (germ.ring.constants_ring("a"),)
    )


STEMS = [
    ("R", "x^3 + y^5", ["x*y^3", "x*y^2", "y^4", "x^2*y", "x*y^4"]),
    ("K", "x^4 + y^5", ["x^2*y^2", "x^2*y^3", "y^4", "x^3*y"]),
    ("K", "x^2 + y^3; x*y", ["y^2", "x", "y", "x^2"]),
    ("A", "x; x*y + y^5", ["y^7", "y^6", "y^4", "x*y", "y^3"]),
    ("A", "x; y^3 + x^3*y", ["x^2*y", "x*y^2", "y", "x"]),
    ("A", "x^3; x^5", ["x^4", "x^3", "x^2", "x^7"]),
    ("A", "x; y^2; y^3 + x^3*y", ["x^2*y", "y^3", "x*y", "x"]),
]


def staircase(basis):
    return str(basis.complement)


@pytest.mark.parametrize("seed", range(14))
def test_specialising_first_gives_the_same_wherever_no_condition_vanishes(seed):
    rng = random.Random(seed)
    group, stem, monomials = STEMS[seed % len(STEMS)]
    components = stem.split(";")
    for factor in "a", rng.choice(["b", "(a - b)", "(b + 1)", "1/b"]):
        components[rng.choice([-1, rng.randrange(len(components))])] += f" + {factor}*{rng.choice(monomials)}"
    order = rng.choice(["(c,ds)", "(ds,C)", "ls", "ws(5,2)" if "y" in stem else "ds"])
    germ = Germ(components, constants="a, b", order=order)
    claims = [
        (
            germ.conditions(f"{group}e"),
            lambda f: (f.codimension(f"{group}e"), str(f.unfolding_directions(group))),
        ),
        (
            germ.conditions(group),
            lambda f: (f.codimension(group), staircase(f.tangent_space(group).standard_basis())),
        ),
        (germ.determinacy(group).validity.conditions, lambda f: ((d := f.determinacy(group)).lower, d.upper)),
    ]
    tried = 0
    for conditions, claim in claims:
        generic = claim(germ)
        for a, b in [*product([0, 1, -1], repeat=2), (17, 5)]:
            if all(condition.substitute({"a": a, "b": b}) for condition in conditions):
                assert claim(germ.specialize({"a": a, "b": b})) == generic, (a, b)
                tried += 1
    assert tried >= 3


def test_analyze_computes_one_basis(monkeypatch):
    calls, pair = [], Engine.pair
    monkeypatch.setattr(Engine, "pair", lambda *arguments: calls.append(1) or pair(*arguments))
    assert main(["analyze", "x, x*y + y^5 + a*y^7", "--constants", "a"]) == 0
    assert len(calls) == 1
