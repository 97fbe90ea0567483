"""Semigroups of branches. Plane ones are checked by Zariski's formulas in the characteristic exponents."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import InputError, Ring
from tests.helpers import texts
from tests.reference import disguise
from tests.spaces.subalgebras.helpers import at

RING = Ring("t", "ds")


def zariski(multiplicity, exponents):
    """The generators and the conductor of the semigroup of (t^multiplicity, Σ t^exponent)."""
    generators, conductor, divisor, previous = [multiplicity], 1 - multiplicity, multiplicity, None
    for exponent in sorted(exponents):
        if (smaller := math.gcd(divisor, exponent)) < divisor:
            generators.append(exponent if previous is None else previous + exponent)
            conductor += (divisor - smaller) * exponent
            previous, divisor = divisor // smaller * generators[-1] - exponent, smaller
    return tuple(generators), conductor if divisor == 1 else math.inf


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.sampled_from([2, 4, 6, 8, 12]), st.sets(st.integers(1, 24), min_size=1, max_size=4))
def test_plane_branches(multiplicity, offsets):
    exponents = [multiplicity + offset for offset in offsets]
    semigroup = RING.subalgebra([f"t^{multiplicity}", " + ".join(f"t^{e}" for e in exponents)]).semigroup()
    assert (semigroup.generators, semigroup.conductor) == zariski(multiplicity, exponents)
    assert 2 * semigroup.delta == semigroup.conductor


@pytest.mark.parametrize("seed", range(3))
def test_dense_coordinates(seed):
    components = disguise(RING.polynomials("t^8, t^12 + t^14 + t^15"), seed)
    assert RING.subalgebra(components).semigroup().generators == (8, 12, 26, 53)


@pytest.mark.parametrize("generators", ["t^8, t^10 + t^13, t^12 + t^15", "t^8, t^10 + t^13, t^12 + 2*t^15"])
def test_space_curves_against_singular(generators):
    assert RING.subalgebra(generators).semigroup(check=True).validity.checked_by == "Singular"


def test_gaps():
    algebra = RING.subalgebra("t^4, t^6 + t^7")
    semigroup = algebra.semigroup()
    assert semigroup.gaps == (1, 2, 3, 5, 7, 9, 11, 15) and (algebra.conductor(), algebra.delta()) == (16, 8)
    assert [value for value in range(-4, 16) if value in semigroup] == [0, 4, 6, 8, 10, 12, 13, 14]
    assert [monomial.degree() for monomial in algebra.standard_basis().complement] == list(semigroup.gaps)


def test_a_generator_far_beyond_the_default_limit():
    basis = RING.subalgebra("t^2, t^4 + t^301").standard_basis()
    assert texts(basis) == ["t^2", "t^301"] and basis.complete


def test_a_multiple_cover_is_proved_to_be_one():
    algebra = RING.subalgebra("(t^2 + t^3)^2, (t^2 + t^3)^3")
    semigroup = algebra.semigroup(check=True)
    assert (semigroup.generators, semigroup.conductor, semigroup.delta) == ((4, 6), math.inf, math.inf)
    assert "(t^2 + t^3)^41" in algebra and "(t^2 + t^3)^2 + t^101" not in algebra
    with pytest.raises(InputError, match="infinitely many"):
        assert semigroup.gaps


def test_a_curve_that_only_looks_like_a_cover():
    assert RING.subalgebra("t^2 + t^3, (t^2 + t^3)^2 + t^61").semigroup().generators == (2, 61)


def test_positive_characteristic():
    # (t^6 + t^7)² − t^12 = t^14 here, and t^14 − t^8·(t^6 + t^7) = t^15.
    assert Ring("t", "ds", coefficients="GF(2)").subalgebra("t^4, t^6 + t^7").semigroup().generators == (
        4,
        6,
        15,
    )


def test_membership_beyond_the_syzygies():
    algebra = RING.subalgebra("t^12, t^20, t^45")  # the syzygies have degrees 60 and 180
    assert [n for n in range(150, 200) if f"t^{n}" not in algebra.standard_basis()] == [151, 163]


def test_a_series_in_the_generators():
    algebra = RING.subalgebra("1 + t^4, t^6 + t^7")
    division = algebra.standard_basis(max_degree=40).reduce("t^17 + t^5")
    assert division.validity.bound == 41 and division.remainder == RING("t^5")
    assert at(division.expression, algebra.generators, RING).jet(40) == RING("t^17")


@pytest.mark.parametrize(("generators", "tjurina"), [("t^3, t^7", 12), ("t^3, t^7 + t^8", 11)])
def test_differentials_give_milnor_minus_tjurina(generators, tjurina):
    algebra = RING.subalgebra(generators)
    differentials = algebra.module([generator.derivative("t") for generator in algebra.generators])
    basis = differentials.standard_basis(check=True)
    assert basis.complete and algebra.delta() - basis.codimension == 12 - tjurina
