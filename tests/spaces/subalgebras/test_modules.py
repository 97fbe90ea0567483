"""Ideals of subalgebras and modules over them."""

import pickle

import pytest

from bridge import InputError, Ring, Undecided, UnsupportedError
from bridge.singular.session import singular_session
from tests.helpers import texts
from tests.spaces.subalgebras.helpers import at

INTEGERS = Ring("x, y", order="Dp", coefficients="ZZ")
MILLER = INTEGERS.subalgebra("2*x^2 + x*y, 2*y^2, 3*x*y")


def test_miller_4_12():
    basis = MILLER.ideal("4*x^2*y^2 + 2*x*y^3, 18*x^2*y^4").standard_basis(check=True)
    assert set(texts(basis)) == {"4*x^2*y^2 + 2*x*y^3", "18*x^2*y^4", "36*x*y^5"} and basis.complete
    assert "36*x*y^5" in basis and "18*x*y^5" not in basis
    assert all(not sum(a * b for a, b in zip(row, basis, strict=True)) for row in basis.syzygies())


def test_miller_5_2():
    f1, f2, f3 = MILLER.generators
    ideal = MILLER.ideal("4*x^2*y^2 + 2*x*y^3, 10*x^2*y^4 - 4*x*y^5, 36*x*y^5")
    printed = [(f3**2 - f1 * f2, -f1, 0), (3 * f2 * f3, 0, -f1), (3 * f2**2, 3 * f2, -f3), (-5 * f2, 4, 1)]
    found = ideal.syzygies()
    assert all(row in MILLER.module(found) for row in printed)
    assert all(row in MILLER.module(printed) for row in found)


def test_syzygies_of_superfluous_generators():
    algebra = Ring("x, y").subalgebra("x^2, y")
    found = algebra.module(algebra.ideal("x^2, 0, x^2, x^2*y").syzygies())
    expected = algebra.module([[0, 1, 0, 0], [1, 0, -1, 0], ["y", 0, 0, -1]])
    assert found.standard_basis() == expected.standard_basis()


def test_a_generator_outside_the_subalgebra():
    with pytest.raises(InputError, match=r"x\*y is not in the subalgebra"):
        MILLER.ideal("2*y^2, x*y")
    with pytest.raises(InputError, match="not in the subalgebra"):
        Ring("x, y").subalgebra("x + y, x*y, x*y^2").ideal("y^25")


def sagbigrob(ideal):
    with singular_session(ideal.ring, libraries=("sagbigrob.lib",)) as session:
        session.put_ideal("I", ideal.generators)
        session.put_ideal("A", ideal.algebra.generators)
        session.add("def r = basering;")  # Singular 4.3.1's library takes this name for granted
        return session.get_ideal("SGB(I, A)")


@pytest.mark.parametrize(
    ("algebra", "ideal"),
    [
        ("2*x^2 + x*y, 2*y^2, 3*x*y", "4*x^2*y^2 + 2*x*y^3, 18*x^2*y^4"),
        ("x^2, x*y", "x^3*y + x^2, x^4 + x^2*y^2"),
        ("x + y, x*y", "x^2 + y^2, x^3 + y^3"),
    ],
)
def test_against_sagbigrob(algebra, ideal):
    ideal = Ring("x, y", "Dp").subalgebra(algebra).ideal(ideal)
    basis, theirs = ideal.standard_basis(check=True), sagbigrob(ideal)
    assert all(element in basis for element in theirs)
    assert {element.leading_monomial for element in theirs if element} >= set(basis.leading_terms)


def test_an_element_that_sagbigrob_misses():
    ring = Ring("x, y")
    ideal = ring.subalgebra("x^2, x*y^2, x^2*y").ideal("3*x^2*y^4 - x^4*y, x^3*y^3 - 2*x^3*y^2")
    missed = ring("x^11*y^2 - 24*x^9*y^2")
    assert missed in list(ideal.standard_basis(engine="singular")) and missed in list(ideal.standard_basis())
    expressions = ideal.standard_basis().reduce(missed).expressions
    pairs = zip(expressions, ideal.generators, strict=True)
    assert sum(at(a, ideal.algebra.generators, ring) * generator for a, generator in pairs) == missed


@pytest.mark.parametrize("engine", ["native", "singular"])
def test_a_module_without_one(engine):
    module = Ring("x, y").subalgebra("x^2, y").module("x + y, x^2, x*y")
    basis = module.standard_basis(engine=engine, check=True)
    assert texts(basis) == ["x + y", "y^2", "x^2"] and basis.complete  # y·(x + y) − x·y = y²
    assert texts(basis.complement) == ["1", "y"] and "y^5" in basis and "x" not in module


def test_a_module_can_have_an_infinite_basis_over_a_finite_one():
    module = Ring("x, y").subalgebra("x + y, x*y").module("1, x^2*y^3")
    basis = module.standard_basis(max_degree=8, check=True)
    assert module.algebra.standard_basis().complete and not basis.complete
    assert len(basis.extend(12)) > len(basis)
    with pytest.raises(Undecided, match="complete basis"):
        module.syzygies(max_degree=8)


def test_an_ideal_over_an_infinite_basis_decides_membership():
    ideal = Ring("x, y").subalgebra("x + y, x*y, x*y^2").ideal("x*y")
    assert not ideal.standard_basis(8).complete
    assert "x^2*y^25" in ideal and "x*y^25" not in ideal


def test_syzygies_over_an_infinite_basis():
    algebra = Ring("x, y").subalgebra("x + y, x*y, x*y^2")
    ideal = algebra.ideal("x*y, x*y^2")
    rows = ideal.syzygies()
    assert not any(a * ideal.generators[0] + b * ideal.generators[1] for a, b in rows)
    assert all(entry in algebra for row in rows for entry in row)
    # The second of these comes from the relation g2^3 - g1*g2*g3 + g3^2, not from the generators alone.
    found = algebra.module(rows).standard_basis(8)
    assert ["x*y^2", "-x*y"] in found and ["x^2*y^2", "-x^2*y"] in found
    with pytest.raises(Undecided, match="complete basis"):
        ideal.syzygies(max_degree=8)


def test_equal_spaces_have_the_same_members():
    ring = Ring("x, y")
    first, second = ring.subalgebra("x + y, x*y"), ring.subalgebra("x^2 + y^2, x + y, 1")
    assert first == second and hash(first) == hash(second) and first != ring.subalgebra("x, y")
    assert first.ideal("x + y, x*y") == second.ideal("x + y, x^2 + y^2") != first.ideal("x + y")
    assert first.module("1, x") == second.module("1, y") and first.module("1") != first
    assert ring.subalgebra(first).generators == tuple(first) and len(second) == 3


@pytest.mark.parametrize("order", ["dp", "(c, dp)", "ds", "(c, ds)"])
def test_division_of_vectors(order):
    ring = Ring("x, y", order)
    module = ring.subalgebra("x^2, y").module([["x", "y"], ["y", "x"], ["x*y", "0"]])
    basis = pickle.loads(pickle.dumps(module.standard_basis(9, check=True)))
    vector = ring.vector("x^3*y + 1, x^2*y^2 + x*y^3")
    division = basis.reduce(vector)
    for factors, generators in ((division.cofactors, module.generators), (division.quotients, basis)):
        difference = (
            vector - division.remainder - sum(a * g for a, g in zip(factors, generators, strict=True))
        )
        assert not difference.jet(9) and all(factor in module.algebra for factor in factors)


def test_bad_input():
    algebra = Ring("x, y", "ds").subalgebra("x^2, y")
    with pytest.raises(UnsupportedError, match="local ordering"):
        algebra.ideal("x^2, y").syzygies()
    with pytest.raises(InputError, match="unequal length"):
        algebra.module([["x", "y"], ["x"]])
    with pytest.raises(InputError, match="rank"):
        algebra.module([], rank=0)
    assert "x^2" not in algebra.ideal([]) and "0" in algebra.ideal("0")
