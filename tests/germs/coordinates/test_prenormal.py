from random import Random

import pytest

from benchmarks.sparse_germs import disguised
from bridge import Germ, Ring
from bridge.germs.coordinates.prenormal import Prenormalizer
from bridge.germs.coordinates.preparation import implicit_function
from bridge.germs.coordinates.straightening import Straightening
from tests.random_input import random_polynomial


@pytest.mark.parametrize(
    "text", ["x, x*y + y^4", "x, y^2, y^3 + x^2*y", "x, y^2 + z^3, y*z", "x, y, z^3 + x*z"]
)
@pytest.mark.parametrize("weight", [1, 3])
def test_a_resumed_prenormal_form_is_that_found_at_once(text, weight):
    components = disguised(list(Germ(text).components), 2, dense=True)
    resumed = Prenormalizer(components)
    for degree in (2, 3, 6, 4, 9):
        assert resumed.residual(degree, weight, resume=True) == Prenormalizer(components).residual(
            degree, weight
        )


@pytest.mark.parametrize(
    ("field", "numbers"),
    [
        ({}, (1, -2, "1/3")),
        ({"coefficients": "GF(2)"}, (1,)),
        ({"coefficients": "QQ(sqrt(2))"}, (1, "sqrt(2)")),
        ({"constants": "a"}, (1, "a", "1/(a + 1)")),
    ],
)
@pytest.mark.parametrize("seed", range(12))
def test_straightening_recovers_a_function_of_the_new_coordinates(field, numbers, seed):
    rng, ring = Random(seed), Ring("x, y, z", order="ds", **field)
    rank, weight = 1 + seed % 2, 1 + seed % 3 + seed // 9
    new = [u + random_polynomial(ring, rng, 2, 3, 3, numbers) for u in ring.gens[:rank]]
    functions = [random_polynomial(ring, rng, 1, 4, 6, numbers) for _ in range(2)]
    germ = [*new, *(g.substitute(dict(zip(ring.variables, new, strict=False))) for g in functions)]
    straightening, weights = Straightening(ring, rank, weight), (weight,) * rank + (1,) * (3 - rank)
    for degree in (1, 2, 5, 3, 8):
        found = straightening.residuals([f.jet(degree) for f in germ], degree)
        assert found == [g.jet(degree, weights) for g in functions]


@pytest.mark.parametrize("field", ["QQ", "GF(7)", "QQ(sqrt(2))"])
@pytest.mark.parametrize("seed", range(4))
def test_an_implicit_function_solves_its_equations(field, seed):
    ring, rng = Ring("x, y, z", "ds", coefficients=field), Random(seed)
    equations = [
        f + random_polynomial(ring, rng, 2, 3, 4) for f in ring.polynomials("x + y + z, 2*z - x + 3*y")
    ]
    values = implicit_function(equations, [0, 2], ring.polynomials("0, y, 0"), 5)
    assert values[1] == ring("y") and all(own.names() == ("y",) for own in values)
    assert not any(f.substitute(dict(zip(ring.variables, values, strict=True))).jet(5) for f in equations)


@pytest.mark.parametrize(
    ("variables", "new", "function", "degree"),
    [("x, y", ["x + y^2"], "x^1000*y", 1020), ("x, y, z", ["x + z^2", "y + z^3"], "x^40*y^40*z", 130)],
)
def test_straightening_a_sparse_germ_starts_no_process(variables, new, function, degree, monkeypatch):
    ring = Ring(variables, order="ds")
    back = {name: 2 * ring(name) - ring(f) for name, f in zip(ring.variables, new, strict=False)}
    expected = ring(function).substitute(back).jet(degree)
    monkeypatch.setattr("bridge.runtime.children.stoppable", lambda work, job: pytest.fail(job))
    assert Straightening(ring, len(new), 1).residuals(ring.polynomials([*new, function]), degree) == [
        expected
    ]


def test_an_interrupted_sum_leaves_no_degree_marked_as_known(monkeypatch):
    def interrupted(left, right):
        raise KeyboardInterrupt

    ring = Ring("x, y", order="ds")
    solved = Prenormalizer(ring.polynomials("x + y^2, x*y + y^4"))
    solved.residual(2)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(type(ring.one), "__add__", interrupted)
        patch.setattr("bridge.germs.coordinates.prenormal.transformed", lambda matrix, new: new)
        solved.residual(4)
    assert solved.residual(4) == [ring("(x - y^2)*y + y^4")]
