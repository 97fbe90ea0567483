"""Singular curves in the fibres of long maps, and the resultants that find them."""

import random

import pytest
from flint import nmod_mpoly_ctx, nmod_poly

from benchmarks.sparse_germs import disguised
from bridge import Germ
from bridge.germs.instability.fibres import fibre_tests
from bridge.germs.instability.points import MapLoci
from bridge.native.curves.conductor import ideal_guesses
from bridge.native.curves.resultants import resultant


def is_disproved(text, letter="K"):
    tests = fibre_tests(MapLoci(disguised(list(Germ(text, "x, y, z").components), 5, dense=True)), letter)
    assert tests
    return any(test() for test in tests)


@pytest.mark.parametrize(
    "text",
    [
        "x, y^2 + y^2*z^2",  # the z-axis is double
        "x*y, y*z + x^3",  # likewise
        "x*y, x*z + x^3",  # the fibre holds a plane
        "x^2*z^2 + y^4, x^4 + y^2*z^2",  # the z-axis, on no surface of low degree
        "x, x*z, z^2 - y^3",  # the fibre holds a cusp
    ],
)
def test_a_singular_curve_in_the_fibre_is_found_in_disguise(text):
    assert is_disproved(text)


@pytest.mark.parametrize(
    "text",
    [
        "x, y^2 + z^4",
        "x*y + z^3, x^2 + y^3 + z^2",
        "x, (y^2 + z^3)*(1 - y)^2",  # a double line that misses the origin
        "x, y^2, z^3",
    ],
)
def test_an_isolated_singularity_is_not_disproved_in_disguise(text):
    assert not is_disproved(text)


@pytest.mark.parametrize("letter", "RK")
def test_functions_in_disguise(letter):
    assert is_disproved("x^2 + y^2*z + y^4", letter)  # singular along the z-axis
    assert not is_disproved("x^2 + y^2*z + z^4", letter)


def test_jets_show_a_low_member_of_an_ideal():
    low, *ideal = Germ("x + y^2, (x + y^2)*(1 + z^3) + z^4*y, z^4*(1 + x)").components
    assert [f.monic() for f in ideal_guesses(ideal, 2, 7)[:1]] == [low.monic()]


@pytest.mark.parametrize(("low", "high"), [(1, 1), (3, 2), (4, 9), (12, 13)])
def test_interpolated_resultants_are_flints(low, high):
    rng, prime = random.Random(low), 2**31 - 1
    context = nmod_mpoly_ctx.get(("z", "y"), ordering="lex", modulus=prime)
    f, g = ([[rng.randrange(1, prime) for _ in range(d + 1 - i)] for i in range(d + 1)] for d in (low, high))
    g[-1] = [0]
    g[-2][0] = 0  # so that the degree in z drops at y = 0
    left, right = (
        context.from_dict({(i, j): c for i, row in enumerate(h) for j, c in enumerate(row)}) for h in (f, g)
    )
    raw = left.resultant(right, "z")
    wanted = nmod_poly([int(raw[0, j]) for j in range(low * high + 1)], prime)
    found = resultant(*([nmod_poly(row, prime) for row in h] for h in (f, g)), low * high)
    assert found
    assert found * wanted.leading_coefficient() == wanted * found.leading_coefficient()
