"""realclassify.lib and classify2.lib. Each germ is a normal form after an explicit change, which settles its class."""

import pytest

from bridge import Germ
from tests.classify.forms.singular_forms import SIMPLE, UNIMODAL, classifier
from tests.classify.members import moved


def singular_forms(text, real):
    """Singular's normal forms of the germ in disguise, each scaled to ours."""
    seed = (SIMPLE + UNIMODAL).index(text) if real else 1
    germ = moved(text, seed, jet=Germ(text).determinacy("R").upper)
    assert germ.classify(real=real).normal_form == Germ(text).classify(real=real).normal_form
    with classifier(germ.components[0], real) as (run, forms):
        return {form.classify(real=real).normal_form for form in forms(run())}


@pytest.mark.parametrize(
    ("text", "real"),
    [
        *((text, True) for text in SIMPLE),
        ("x^3 + y^7 + 3*x*y^5", True),
        ("x^3 + x^2*y^2 + x*y^4", True),
        ("(x^2 + y^2)^2 + 2*x^5", True),
        ("y^5 - x^4 + 2*x^2*y^3", True),
        ("x^3*y + x*y^4 + 2*y^6", False),
        ("x^3*y + x^2*y^3 + y^7 + x*y^6", False),
        ("x^4 + 3*x^2*y^3 + y^6 + x^2*y^4", False),
    ],
)
def test_singular_agrees(text, real):
    assert singular_forms(text, real) == {Germ(text).classify(real=real).normal_form}


@pytest.mark.parametrize("text", ["x^3*y + y^5 - x*y^4", "x^3*y + x*y^4 + 2*y^6", "x^4 + x*y^4 - 5*y^6"])
def test_where_realclassify_misses_the_form_that_was_disguised(text):
    assert Germ(text).classify(real=True).normal_form == Germ(text)
    assert Germ(text) not in singular_forms(text, True)
