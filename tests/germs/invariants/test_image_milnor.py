"""Independent methods must agree, with each other and with the Ae-codimension of a weighted homogeneous germ."""

import math

import pytest

from bridge import Germ, UnsupportedError
from bridge.germs.invariants import image_milnor
from tests.classify.members import disguised


@pytest.mark.parametrize(
    ("text", "number"),
    [("x^2, y^3, (x + y)^5", 115), ("x^2, y^3, (x + y)^5 + x*y^6", 115), ("x, y^3, x*y + y^8", 3),
     ("t^4, t^6 + t^7", 8), ("t^2 - t^3, t^3 - t^4", 1), ("x, y^2 + x*z + x^2*y, y*z, z^2 + y^3", 18),
     ("x^3 + y^4", 5), ("x^2 + y^2", 0),
     ("x, y, x*y", 0), ("x, y^2 + z^2", 0), ("x, y^3", math.inf), ("t^2, t^4", math.inf),
     ("x, x*y, x*y^2", math.inf), ("x, y^2, x*y^3", math.inf),
     ("x^2 + y^3, y^2 - x^2*y^2, x^2 + x*y + x^3*y", math.inf), ("sin(x), sin(y)^2, y^3 + x^3*y", 2)],
)  # fmt: skip
def test_known_numbers(text, number):
    assert Germ(text).image_milnor_number() == number


@pytest.mark.parametrize(
    "text",
    ["x, y^2, y^3 + x^4*y", "x, y^3, x*y + y^8", "x, x*y + y^5", "x, y^4 + x^2*y", "x, y^3 + x^3*y + z^2",
     "x, y, z^3 + x*z, z^4 + y*z", "x, y, z^3 + x*z, z^5 + y*z", "x, y, z^4 + x*z + y^2*z^2", "x, y, z^5 + x*z + y*z^2",
     "x^2, y^2, x^3 + x*y^2 + x^2*y - y^3"],
)  # fmt: skip
def test_disguised_weighted_germs_keep_their_codimension(text):
    """A theorem, but for the two germs into 4-space, which are in Houston and Kirk's list."""
    assert disguised(text).image_milnor_number() == Germ(text).codimension("Ae")


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("x^2, y^3, (x + y)^5", 115),
        ("x^2, x*y + y^3, x^2*y + y^5", 51),
        ("x^2, y^2, x^3 + x*y^2 + x^2*y - y^3", 12),
    ],
)
def test_the_double_curve_gives_the_number_of_the_weights(text, number):
    assert image_milnor._of_a_surface(Germ(text)._reduction, None) == number


@pytest.mark.parametrize("text", ["x, x*y + y^5 + y^7", "x, x*y^2 + y^4 + y^5", "x^2 + y^3, y^2 + x^3"])
def test_plane_maps_without_weights(text):
    """The discriminant is the Milnor fibre of the critical curve, with a loop for each double fold."""
    germ = Germ(text)
    f, g = germ.components
    critical = Germ(f.derivative(0) * g.derivative(1) - f.derivative(1) * g.derivative(0), germ.variables)
    number = germ.image_milnor_number()
    assert number == critical.milnor_number() + germ.double_folds()
    assert number == image_milnor._of_a_discriminant(germ._reduction, None)
    discriminant = Germ(germ.image().polynomial)
    assert number == germ.codimension() + discriminant.milnor_number() - discriminant.tjurina_number()


def test_a_discriminant_in_space_without_weights():
    germ = Germ("x, y, z^6 + x*z + y*z^2 + z^8")
    assert (
        germ.image_milnor_number()
        == image_milnor._of_a_discriminant(germ._reduction, None)
        > germ.codimension()
    )


@pytest.mark.parametrize(
    "text", ["x, y^2 + x*z, z^2 + x*y", "x, y^3 + z^3 + x*y + 2*x*z", "x, y, z^3 + w^3 + x*z + y*w"]
)
def test_the_jacobian_module_has_the_codimension_of_a_weighted_germ(text):
    germ = Germ(text)
    assert image_milnor._of_a_discriminant(disguised(germ, degree=1)._reduction, None) == germ.codimension()


def test_corank_one_in_higher_dimensions():
    germ = Germ("w, x, y, z^2, z*(z^2 + w^2 + x^3 + y^4)")
    assert germ.image_milnor_number() == Germ("w^2 + x^3 + y^4").milnor_number()


def test_conditions():
    germ = Germ("x, y^2, y^3 + a*x^2*y + x^3*y", constants="a")
    assert germ.image_milnor_number() == 1 and list(map(str, germ.conditions("image_milnor_number"))) == ["a"]
    assert germ.specialize("a = 0").image_milnor_number() == 2


def test_what_is_not_covered():
    with pytest.raises(UnsupportedError, match="corank 1"):
        Germ("w, x, y^2 + w*z, z^2 + x*y, y*z + y^3").image_milnor_number()
    with pytest.raises(UnsupportedError, match="characteristic 0"):
        Germ("x, y^2, x*y", coefficients="GF(7)").image_milnor_number()
