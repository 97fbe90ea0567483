"""Arnold's types. Milnor numbers come from Singular."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bridge import Germ, NotClassified, Ring, TangentSpace
from bridge.classify.result import normal_form
from tests.classify.members import VALUES_OF_MODULI, disguised, each, germ_of, moved
from tests.helpers import from_singular


def singular_milnor_number(germ):
    return from_singular(germ, "vdim(std(module(jacob(I[1]))))")


@pytest.mark.parametrize("listed", each(["arnold"], 5) + each(["arnold-moduli"], 2))
def test_every_type_is_recognised_in_disguise(listed):
    germ = germ_of(listed)
    found = disguised(germ, seed=len(listed.form), jet=germ.components[0].degree() + 2).classify()
    assert found.name == listed.name
    assert found.invariants["milnor_number"] == singular_milnor_number(germ)
    if found.simple:
        assert found.normal_form == germ
        return
    if not found.uncomputed_moduli:
        assert len(found.moduli) == found.modality <= 2
    else:
        assert len(found.uncomputed_moduli) == found.modality > 1
        assert "not computed" in str(found)
    # The moduli are independent: none of their directions lies in the Jacobian ideal and the span of the rest.
    (family,), _ = normal_form(listed, germ.ring)
    (f,) = germ.components
    values = {name: VALUES_OF_MODULI.get(name, 2) for name in family.ring.constants}
    free = Ring(family.ring.names, order="ds")
    directions = [free(str(family)).derivative(name).substitute(values, f.ring) for name in values]
    jacobian = list(map(family.substitute(values, f.ring).derivative, f.ring.variables))
    rest = TangentSpace(f.ring, jacobian, directions).codimension()
    assert rest == found.invariants["milnor_number"] - found.modality


@pytest.mark.parametrize(
    ("text", "name", "modality"),
    [
        ("x^9 + y^2 + z^2 + w^2", "A_8", 0),
        ("x*y + z^2", "A_1", 0),
        ("(x + y^2)^2 + y^7", "A_6", 0),
        ("x^3 + 2*y^3 + z*w", "D_4", 0),
        ("x^2*y + y^7 + z^2", "D_8", 0),
        ("x^3 + x*y^3 + z^2 + w^2", "E_7", 0),
        ("x^3 + y^6 + z^2", "J_10", 1),
        ("x^3 + y^3 + z^3 + w^2", "P_8", 1),
        # The tangents are irrational.
        ("(x^2 + y^2)^2 + x^5", "T_2,5,5", 1),
        ("x^3 + 2*y^3 + 4*z^3 - 6*x*y*z + x^4", "T_4,4,4", 1),
        ("x^3 + 2*z^3 + y^4", "U_12", 1),
        ("(x^2 + y^4)^2 + x*y^7", "Y^2_1,1", 4),
        ("x^2*z + y*z^2 + y^8", "S_23", 4),
        ("x^3 + 2*z^3 + y^7", "U_24", 5),
    ],
)
def test_other_forms_and_more_variables(text, name, modality):
    germ = disguised(text, jet=12)
    found = germ.classify()
    assert (found.name, found.modality, found.normal_form.variables) == (name, modality, germ.variables)
    assert found.normal_form.milnor_number() == singular_milnor_number(Germ(text))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("x^5 + y^5", "not simple"),
        ("x^3 + y^4 + z^4", "not simple"),
        ("x^3 + y^3 + z^3 + w^3", "not simple"),
        ("x^2*z + y*z^2 + y^7", "not simple"),
        ("x^3 + x*z^2 + y^6", "not simple"),
        ("x^2*y", "infinite codimension"),
        ("(x + y^2)^2", "infinite codimension"),
        ("x^2 + y^2*z^2", "infinite codimension"),
    ],
)
def test_functions_without_a_name(text, reason):
    with pytest.raises(NotClassified) as caught:
        Germ(text).classify()
    assert caught.value.reason == reason


LOWEST_FORMS = ["x^2*y", "x^3", "x^2*y^2", "x^3*y", "x^4", "(x^2 + 2*y^2)^2", "(x^2 + y^3)^2"]


@settings(derandomize=True, deadline=None, max_examples=25)
@given(st.sampled_from(LOWEST_FORMS), st.randoms(use_true_random=True))
def test_the_type_of_a_random_function_does_not_depend_on_the_coordinates(lowest, rng):
    terms = [f"x^{i}*y^{rng.randint(6, 10) - i}" for i in rng.sample(range(6), 3)]
    germ = Germ(" + ".join([lowest, *terms, "x^11 + 3*y^11"]))
    found = germ.classify()
    assert found.invariants["milnor_number"] == singular_milnor_number(germ)
    assert moved(germ, seed=rng.random(), jet=24).classify() == found
    # A change of the target is no right equivalence: it keeps the type, but not the moduli.
    assert disguised(germ, seed=rng.random(), jet=24).classify().invariants == found.invariants


def test_a_modulus_avoids_the_names_of_the_variables():
    found = Germ("a^3 + b^13").classify()
    assert (found.name, found.uncomputed_moduli) == ("E_24", ("a0", "a1", "a2"))
    assert Germ("a0^3 + b^13").classify().uncomputed_moduli == ("a0_", "a1_", "a2_")
