"""Real classes and moduli. A normal form is right if explicit reflections carry the germ to it."""

import pickle
import random
from fractions import Fraction
from itertools import permutations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import Germ, InputError, NotClassified, number
from tests.classify.members import components_of, disguised, each, germ_of, moved

MAPS = ["rieger", "unimodal", "rieger-ruas", "mond", "bruce-gaffney", "gibson-hobbs"]
SEVERAL_FORMS = ("P_8", "X_9", "J_10", "J_3,0", "Z_1,0")


def with_random_signs(components, rng):
    ring = components[0].ring
    return [ring.from_terms({key: c * rng.choice([1, -1]) for key, c in f.terms()}) for f in components]


def reflections(components, swaps=False):
    ring = components[0].ring
    for axes in permutations(ring.gens) if swaps else [ring.gens]:
        for signs in product([1, -1], repeat=len(axes)):
            values = {name: sign * axis for name, sign, axis in zip(ring.variables, signs, axes, strict=True)}
            yield [f.substitute(values) for f in components]


def has_computed_moduli(listed):
    return (
        not listed.name.startswith(("A_0", *SEVERAL_FORMS))
        and not germ_of(listed).classify().uncomputed_moduli
    )


@pytest.mark.parametrize(
    "listed",
    [case for case in each(["arnold"], 7) + each(["arnold-moduli"], 2) if has_computed_moduli(*case.values)],
)
def test_a_function_comes_back_from_disguise_with_its_signs_and_moduli(listed):
    rng, germ = random.Random(listed.name), germ_of(listed)
    assert moved(germ).classify().normal_form == germ
    for seed in range(2):
        (f,) = germ.components
        if listed.name.startswith("W#"):  # the stem must stay a square
            signed = [(-1) ** seed * f.substitute({"y": rng.choice([1, -1]) * f.ring("y")})]
        else:
            signed = with_random_signs([f], rng)
        found = moved(Germ(signed, germ.variables), seed).classify(real=True)
        assert list(found.normal_form.components) in reflections(signed, swaps=True)
        assert found == Germ(rng.choice(list(reflections(signed))), germ.variables).classify(real=True)


@pytest.mark.parametrize("listed", each(MAPS, 3))
def test_a_map_comes_back_from_disguise_with_its_signs(listed):
    rng, germ = random.Random(listed.name), germ_of(listed)
    for seed in range(2):
        signed = with_random_signs(components_of(listed), rng)
        if Germ(signed, germ.variables).classify().name != listed.name:  # a = 3/2 in place of −3/2
            continue
        degree = max(15, *(f.degree() * (2 if len(germ.variables) == 1 else 1) + 3 for f in signed if f))
        found = disguised(Germ(signed, germ.variables), seed, jet=degree).classify(real=True)
        form = found.normal_form.components
        assert any(all(f in (g, -g) for f, g in zip(form, own, strict=True)) for own in reflections(signed))
        assert (
            found.name == Germ(rng.choice(list(reflections(signed))), germ.variables).classify(real=True).name
        )


@pytest.mark.parametrize(
    ("text", "name", "alias", "index"),
    [
        ("x^2 + y^2", "A_1", "minimum", 0),
        ("x*y + z^2", "A_1", "saddle", 1),
        ("cos(x) + cos(y) - 2", "A_1", "maximum", 2),
        ("x^3 + y*z", "A_2", "fold", 1),
        ("y^2 - 2*x^2*y", "A_3^-", "dual cusp", 0),
        ("1 - cos(x) - x^2/2 - y^2", "A_3^-", "cusp", 1),
        ("x^5", "A_4", "swallowtail", 0),
        ("(sqrt(2) - 1)*x^6 + (1 - sqrt(3))*y^2", "A_5^+", "butterfly", 1),
        ("x^3 - 3*x*y^2", "D_4^-", "elliptic umbilic", 0),
        ("x^3 + y^3", "D_4^+", "hyperbolic umbilic", 0),
        ("x^2*y + y^4 - z^2", "D_5^+", "parabolic umbilic", 1),
        ("x, y^3 + x^2*y", "4_2^+", "lips", None),
        ("x, y^3 + x*y^2", "4_2^-", "beaks", None),
        ("x^2 - y^2 + y^3, x*y", "II_2,2^1", "deltoid", None),
        ("x^2 + 2*y^2 + y^3 + x^3, x*y", "I_2,2^1,1", "sharksfin", None),
    ],
)
def test_names_from_the_books(text, name, alias, index):
    found = Germ(text).classify(real=True)
    assert (found.name, found.index, found.real) == (name, index, True)
    assert alias in found.aliases
    assert pickle.loads(pickle.dumps(found)) == found


def test_lips_and_beaks_are_not_confused():
    assert Germ("x, y^3 + x^2*y").classify(real=True).aliases == ("lips",)
    assert Germ("x, y^3 - x^2*y").classify().name == "4_2"


def test_at_a_base_point():
    assert Germ("-(x - sqrt(2))^4 + (y - 1)^2 + 5", at="sqrt(2), 1").classify(real=True).name == "A_3^-"


def test_constants_need_known_signs():
    assert Germ("(3 - pi)*x^4 + y^2", "x, y").classify(real=True).name == "A_3^-"
    assert Germ("a*x^4 - b^2*y^2", constants="a, b", positive="a").classify(real=True).index == 1
    assert Germ("a*x^3 + y^2", constants="a").classify(real=True).name == "A_2"
    assert Germ("a*x^2 + x*y", constants="a").classify(real=True).index == 1
    found = Germ("x^3 - y^8 + a*x*y^6", constants="a").classify(real=True)
    assert (found.name, found.uncomputed_moduli) == ("E_14^-", ("a_",))
    assert (
        Germ("x^3 - b*x^2*y^2 + a*y^7", constants="a, b", positive="b").classify(real=True).name
        == "T_2,3,7^-"
    )
    with pytest.raises(NotClassified, match="depends on the sign of a - 1"):
        Germ("(a - 1)*x^4", constants="a").classify(real=True)


def test_refusals():
    with pytest.raises(InputError, match="real coefficients"):
        Germ("I*x^4", "x").classify(real=True)
    for text in ("x^3 + y^13", "x^3 + x*y^6"):
        with pytest.raises(NotClassified) as caught:
            Germ(text).classify(real=True)
        assert caught.value.reason == "no real list"


@pytest.mark.parametrize("real", [False, True])
@pytest.mark.parametrize(
    ("text", "modulus"),
    [
        ("x^3 + y^7 + 3*x*y^5", "3"),
        ("x^3 + y^7 + x^2*y^3", "0"),  # x²y³ is a multiple of the derivative by x, up to y⁹
        ("2*x^3 + y^7 + x*y^5", "1/2^(1/3)"),
        ("x^3 + y^7 + sqrt(2)*x*y^5", "sqrt(2)"),
        ("x^3 + y^3 + z^3 - 2*x*y*z", "-2"),
        ("x^4 + x^2*y^2 + y^4", "1"),
    ],
)
def test_a_modulus_in_any_coordinates(text, modulus, real):
    found = moved(text).classify(real=real)
    assert found.moduli == {"a": number(modulus)}
    assert not found.uncomputed_moduli
    assert "unique" in found.moduli_uniqueness
    assert pickle.loads(pickle.dumps(found)) == found


@pytest.mark.parametrize(
    ("text", "name", "form"),
    [
        ("-(x^2 + y^2)^2 - 3*y^6", "T~_2,6,6^-", "-(x^2 + y^2)^2 + 3*x^6"),
        ("(x^2 + y^2)^2 + 2*y^5", "T~_2,5,5^+", "(x^2 + y^2)^2 + 2*x^5"),
        ("x*(y^2 + z^2) - x^3 + 2*z^4", "T~_3,4,4^-", "x*(y^2 + z^2) - x^3 + 2*y^4"),
        ("-x*(y^2 + z^2) + x^4 + 5*y^3", "T~_4,3,3^+", "x*(y^2 + z^2) + x^4 + 5*y^3"),
        ("x^3 - x*y^4", "J_10^-", "x^3 - x*y^4"),
        ("x^4 - y^4", "X_9^+-", "x^4 - y^4"),
        ("-x^4 - y^4", "X_9^--", "-x^4 - y^4"),
    ],
)
def test_real_forms_that_are_no_signs_in_the_complex_one(text, name, form):
    found = moved(text, jet=8).classify(real=True)
    assert (found.name, found.normal_form) == (name, Germ(form))


STEMS = {
    "X_9": ["x^4", "x^3*y", "x^2*y^2", "x*y^3", "y^4"],
    "J_10": ["x^3", "x^2*y^2", "x*y^4", "y^6"],
    "P_8": ["x^3", "y^3", "z^3", "x*y*z", "x^2*y", "y*z^2"],
    "J_3,0": ["x^3", "x^2*y^3", "x*y^6", "y^9", "x*y^7", "y^10"],
    "U_12": ["x^3", "x^2*z", "x*z^2", "z^3", "y^4", "x*y^2*z", "y^3*z"],
}


@settings(derandomize=True, deadline=None, max_examples=20)
@given(st.sampled_from(sorted(STEMS)), st.booleans(), st.randoms(use_true_random=True))
def test_a_normal_form_is_its_own_and_that_of_every_disguise(name, real, rng):
    germ = Germ(" + ".join(f"({rng.choice([-3, -2, -1, 1, 2, 5])})*{term}" for term in STEMS[name]))
    real &= name != "J_3,0"
    found = germ.classify(real=real)
    assert moved(germ, rng.random()).classify(real=real).moduli == found.moduli
    if name in ("X_9", "J_10") and real:
        assert found.normal_form.classify(real=True).moduli == found.moduli


def test_a_triangle_of_conjugate_lines():
    """The cubic is the norm of x + ∛2·y + ∛4·z, and x the mean of its factors: so uvw + (u⁴ + v⁴ + w⁴)/81."""
    found = moved("x^3 + 2*y^3 + 4*z^3 - 6*x*y*z + x^4").classify()
    assert found.moduli["a"] == 27


def test_a_modulus_of_too_high_a_degree_is_given_by_its_power():
    found = Germ("2*x^9 + x^2*y^2 + 3*y^11").classify()
    assert found.moduli == {"a^99": Fraction(1, 2**22 * 3**18)}
    assert found.uncomputed_moduli == ("a",)


@pytest.mark.parametrize(
    ("text", "modulus"),
    [("x, y^4 + 2*x^3*y + x^2*y^2", "1/4^(1/3)"), ("x, x*y + y^6 - 2*y^8 + y^9", "1/sqrt(8)")],
)
def test_the_real_modulus_of_a_map(text, modulus):
    assert disguised(text, jet=12).classify(real=True).moduli["a"] == number(modulus)


def test_the_validity_says_what_rests_on_a_list():
    assert "model-recalled list, checked against Singular's classifyMapGerms.lib" in str(
        Germ("x, y^2").classify().validity
    )
    assert "not checked" in str(Germ("x, y^2, x*y").classify().validity)
