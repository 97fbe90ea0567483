"""Truncated series agree with the jets of full products and substitutions."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import InputError, Ring
from bridge.algebra.monomials import count_below, monomials_below, monomials_of_degree
from bridge.algebra.series import Bigrading, Powers, Series, compose, shifted, truncated_product
from tests.algebra.test_polynomials import RINGS, polynomials


@pytest.mark.parametrize("ring", [RINGS[0], RINGS[2]], ids=str)
@settings(derandomize=True, deadline=None, max_examples=40)
@given(data=st.data(), degree=st.integers(0, 8), weights=st.sampled_from([None, (1, 2)]))
def test_products_inverses_and_compositions(ring, data, degree, weights):
    f, g, h = (data.draw(polynomials(ring)) for _ in range(3))
    p, q = Series.of(f, degree, weights), Series.of(g, degree, weights)
    assert (p * q - p).polynomial() == (f * g - f).jet(degree, weights)
    assert compose(h, [f, g], degree, weights) == h.substitute({"x": f, "y": g}).jet(degree, weights)
    if f.constant_term:
        assert ((Series.of(ring.one, degree) / p).polynomial() * f).jet(degree, weights) == 1


FIELDS = [{}, {"coefficients": "GF(32003)"}, {"constants": "c"}, {"coefficients": "QQ(sqrt(2))"}]


def sample(ring, random, terms=5):
    """With the field's generator, if it has one, in numerators and denominators."""
    extra = ring.symbol(ring.names[-1]) if ring.domain.generators else ring.scalar(3)
    factors = [ring.one, ring.one, extra, 1 / (extra + 1)]
    keys = ([random.randrange(3) for _ in ring.variables] for _ in range(terms))
    return sum(
        (ring.monomial(key) * random.randint(-4, 4) * random.choice(factors) for key in keys), ring.zero
    )


@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize("seed", range(12))
def test_products_quotients_powers_and_shifts_in_each_field(field, seed):
    ring, random = Ring("x, y", **field), Random(seed)
    weights, degree = random.choice([(1, 1), (2, 1), (2, 3)]), random.randrange(12)
    f, g, h = (sample(ring, random) for _ in range(3))
    assert truncated_product(f, g, degree, weights) == (f * g).jet(degree, weights)
    p, q = Series.of(f, degree, weights), Series.of(g, degree + 2, weights)
    product = p.longest_product(q)
    assert product.degree >= degree
    assert product.polynomial() == (f * g).jet(product.degree, weights)
    if q.parts:
        quotient = product / q
        assert quotient.polynomial() == f.jet(quotient.degree, weights)
    combination = Powers(ring, [f, g], weights, degree).combination(
        {(2, 1): ring.one, (0, 2): -ring.one}, degree
    )
    assert combination.polynomial() == (f**2 * g - g**2).jet(degree, weights)
    if shift := g - g.jet(weights[0] - 1, weights):
        moved = h.substitute({"x": ring("x") + shift})
        assert shifted(h, 0, shift, degree, weights) == moved.jet(degree, weights)


@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize("seed", range(12))
def test_series_cut_at_an_order_and_a_degree(field, seed):
    ring, random = Ring("x, y, s", **field), Random(seed)
    weights, order, degree = random.choice([(1, 1), (2, 3)]), random.randrange(5), random.randrange(9)
    jets = Bigrading(ring, weights, order, degree)
    f, g, h, outer = (sample(ring, random, 4) for _ in range(4))
    p, q, r = map(jets.of, (f, g, h))

    def cut(full):
        return full.jet(order, (0, 0, 1)).jet(degree, (*weights, 0))

    assert jets.dot([p, q], [q, r]).polynomial() == cut(f * g + g * h)
    assert jets.substitute(outer, [p, q, r]).polynomial() == cut(outer.substitute({"x": f, "y": g, "s": h}))
    for own, part in p.parts.items():
        assert jets.grade(own) == (part.degree((0, 0, 1)), part.degree((*weights, 0)))


def test_a_substitution_passes_over_powers_beyond_the_order_and_the_degree():
    ring = Ring("x, s", order="ds")
    jets, outer = Bigrading(ring, (1,), 1, 2), ring("x^3*s^5") + ring.monomial((10**12, 0))
    found = jets.substitute(outer, [jets.of(ring("x + s")), jets.of(ring("1 + x"))])
    assert found.polynomial() == ring("3*x^2*s")


def test_a_series_without_constant_term_has_no_inverse():
    with pytest.raises(InputError, match="no inverse"):
        Series.of(Ring("x").one, 3) / Series.of(Ring("x")("x"), 3)


def test_listing_monomials():
    by_degree = [exponents for degree in range(5) for exponents in monomials_of_degree(3, degree)]
    assert sorted(by_degree) == monomials_below((1, 1, 1), 5)
    assert len(by_degree) == count_below(3, 5) == 35
    assert monomials_below((2, 3), 6) == [(0, 0), (0, 1), (1, 0), (1, 1), (2, 0)]
