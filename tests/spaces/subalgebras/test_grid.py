"""Seeded random inputs over coefficients and orderings, against Singular and against the certificate."""

import random
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from bridge import CrossCheckError, Ring, VerificationError
from bridge.native.subalgebras import certificate, runs
from bridge.native.subalgebras.completion import BasisCompletion
from bridge.native.subalgebras.span import AlgebraSpan
from bridge.singular.session import singular_session
from bridge.spaces.subalgebras.engines import cross_check
from tests.random_input import random_polynomial
from tests.spaces.subalgebras.helpers import at, random_vector

GLOBAL = ["dp", "Dp", "lp", "wp(1,3)", "(c, dp)", "M(0,1,1,0)"]
LOCAL = ["ds", "ls", "ws(2,3)", "(c, ds)"]


def random_algebra(ring, rng, homogeneous=False):
    degrees = [rng.randint(1, 3) for _ in range(3)]
    return ring.subalgebra([random_polynomial(ring, rng, d if homogeneous else 1, d, 2) for d in degrees])


@pytest.mark.parametrize("coefficients", ["QQ", "GF(3)", "GF(32003)", "ZZ"])
@pytest.mark.parametrize("order", GLOBAL + LOCAL)
def test_subalgebras_and_modules(order, coefficients):
    ring, rng = Ring("x, y", order, coefficients=coefficients), random.Random(order + coefficients)
    for round_ in range(6):
        algebra = random_algebra(ring, rng, homogeneous=round_ % 2)
        basis = algebra.standard_basis(7, check=True)
        element = random_polynomial(ring, rng, 0, 5, 4)
        division = basis.reduce(element)
        difference = element - division.remainder - at(division.expression, algebra.generators, ring)
        weights = ring.ordering.degree_weights
        assert not (difference.jet(7, weights) if order in LOCAL else difference)
        module = algebra.module([random_vector(ring, rng, 1 + round_ % 2, 0, 2, 2) for _ in range(2)])
        assert module.standard_basis(5, check=True).validity.checked_by


@pytest.mark.parametrize("order", ["dp", "Dp", "lp"])
def test_against_sagbi_itself(order):
    ring, rng, compared = Ring("x, y", order), random.Random(order), 0
    while compared < 12:
        algebra = random_algebra(ring, rng)
        if (basis := algebra.standard_basis(8)).complete:
            with singular_session(ring, libraries=("sagbi.lib",)) as session:
                session.put_ideal("A", algebra.generators)
                theirs = session.get_ideal("sagbi(A)")
            assert all(element in basis for element in theirs)
            assert {element.leading_monomial for element in theirs} >= set(basis.leading_terms)
            compared += 1


@pytest.mark.parametrize("coefficients", ["QQ", "GF(32003)"])
@pytest.mark.parametrize("seed", range(6))
def test_curves_and_their_modules_against_singular(seed, coefficients):
    ring, rng = Ring("t", "ds", coefficients=coefficients), random.Random(seed)
    algebra = ring.subalgebra(["t^4", ring("t^6 + t^11") + random_polynomial(ring, rng, 7, 10, 1)])
    module = algebra.module([random_polynomial(ring, rng, 0, 9, 2) for _ in range(2)])
    for space in (algebra, module):
        assert space.standard_basis(check=True).validity.checked_by == "Singular"


@pytest.mark.parametrize("coefficients", ["QQ", "GF(5)", "ZZ"])
@pytest.mark.parametrize("seed", range(5))
def test_relations_and_syzygies_against_elimination(seed, coefficients):
    ring, rng = Ring("x, y", coefficients=coefficients), random.Random(seed)
    basis = ring.subalgebra(
        ["x^2", "2*x*y", ring("y^2") + random_polynomial(ring, rng, 1, 1, 1)]
    ).standard_basis()
    algebra = ring.subalgebra(list(basis))
    tags = algebra.generator_ring
    relations = [at(relation, tags.gens, tags) for relation in basis.relations()]
    assert list(tags.ideal(relations).standard_basis()) == list(
        tags.ideal(algebra.relations()).standard_basis()
    )

    written = [random_polynomial(tags, rng, 1, 1, 2) for _ in range(2)]
    ideal = algebra.ideal([at(element, algebra.generators, ring) for element in written])
    found = ideal.syzygies()
    assert all(not a * ideal.generators[0] + b * ideal.generators[1] for a, b in found)
    module = algebra.module(found, rank=2)
    for row in tags.ideal([*written, *relations]).syzygies():
        assert [at(entry, algebra.generators, ring) for entry in row[:2]] in module


@pytest.mark.parametrize(
    ("ring", "generators"),
    [
        (Ring("x, y"), "x^2 + y^2, x^2*y^2 + y^4, y^4"),
        (Ring("x, y", coefficients="ZZ"), "2*x, x^2 + y, 3*y"),
        (Ring("t", "ds"), "t^4, t^6 + t^7"),
    ],
)
def test_the_checks_catch_a_missing_element(ring, generators):
    run = ring.subalgebra(generators)._native_run(12)
    history = run.span.history
    completion = BasisCompletion(AlgebraSpan(history, run.span.members[:-1]))
    completion.highest_degree = run.completion.highest_degree
    damaged = replace(run, completion=completion)
    with pytest.raises(VerificationError, match="misses"):
        certificate.verify(damaged)
    with pytest.raises((CrossCheckError, VerificationError)):
        cross_check(damaged, 12, None)


def test_the_certificate_catches_an_element_from_outside():
    ring = Ring("x, y")
    run = ring.subalgebra("x^2, y")._native_run(None)
    with pytest.raises(VerificationError, match="multiplies out"):
        certificate.verify(replace(run, problem=runs.SubalgebraData(ring, ring.polynomials("x^4, y"))))


@pytest.mark.parametrize(
    ("order", "generators", "conditions"),
    [
        ("dp", "a*x^2 + y, x^2 + b*y", ["a*b - 1"]),
        ("dp", "a*x + y, x", []),
        ("ds", "a*(x^2 + y^2), x^4 - b*y^4", ["a"]),
        ("ds", "x^4, x^6 + a*x^7 + b*x^9", ["a"]),
    ],
)
def test_conditions(order, generators, conditions):
    basis = Ring("x, y", order, constants="a, b").subalgebra(generators).standard_basis(14, check=True)
    assert list(map(str, basis.conditions)) == conditions


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.integers(0, 10**6), st.sampled_from(["dp", "ds"]), st.integers(-2, 2), st.integers(-2, 2))
def test_leading_terms_specialise_off_the_conditions(seed, order, a, b):
    ring, plain, rng = Ring("x, y", order, constants="a, b"), Ring("x, y", order), random.Random(seed)
    generators = [
        random_polynomial(ring, rng, 1, 2, 2) + random_polynomial(ring, rng, 1, 2, 1) * ring(factor)
        for factor in ("a", "b", "1")
    ]
    generic = ring.subalgebra(generators).standard_basis(5)
    values = {"a": a, "b": b}
    assume(generic.validity.bound != 0 and all(c.substitute(values) for c in generic.conditions))
    special = plain.subalgebra([g.substitute(values, plain) for g in generators]).standard_basis(5)
    assert list(map(str, special.leading_terms)) == list(map(str, generic.leading_terms))
