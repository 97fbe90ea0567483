"""The normal forms that realclassify.lib and classify2.lib give, as germs."""

import re
from contextlib import contextmanager
from fractions import Fraction

from bridge import Germ, Ring
from bridge.algebra.factoring import coefficient_list
from bridge.algebra.fields.roots import all_roots, field_of
from bridge.algebra.real.numbers import exact
from bridge.singular.session import singular_session

SIMPLE = ["y^2 - x^6", "x^2*y - y^3", "x^2*y - y^6", "x^2*y - y^5", "x^3 - y^4", "x^3 + x*y^3"]
UNIMODAL = [
    "x^3 + y^7 + 3*x*y^5",
    "x^4 + 3*x^2*y^2 - y^4",
    "x^3 + x^2*y^2 + x*y^4",
    "2*x^3 + x^2*y^2 - 3*y^7",
    "x^3 - x^2*y^2 - 2*y^8",
    "x^4 - x^2*y^2 + 2*y^6",
    "x^5 - 2*x^2*y^2 - y^6",
    "(x^2 + y^2)^2 + 2*x^5",
    "x^3 + x*y^5 - 2*y^8",
    "2*x^3 - y^8 + x*y^6",
    "x^3*y + y^5 - x*y^4",
    "x^3*y + x*y^4 + 2*y^6",
    "x^3*y - y^6 + 3*x*y^5",
    "y^5 - x^4 + 2*x^2*y^3",
    "x^4 + x*y^4 - 5*y^6",
]
BIMODAL = [
    "x^3 + 3*x^2*y^3 + y^9 + 2*x*y^7",
    "x^3 + x^2*y^3 + 2*y^10 + y^11",
    "x^3*y + x^2*y^3 + y^7 + x*y^6",
    "x^3*y + x^2*y^3 + 2*y^8 + 3*y^9",
    "x^4 + 3*x^2*y^3 + y^6 + x^2*y^4",
    "x^4 + x^2*y^3 + 2*y^7 + y^8",
    "(x^2 + y^3)^2 + 2*x*y^5 + x*y^6",
    "(x^2 + y^3)^2 + x^2*y^4 + 3*x^2*y^5",
    "x^3 + y^10 + 2*x*y^7 + x*y^8",
    "x^3 + x*y^7 + y^11 + 2*y^12",
    "x^3 + y^11 + x*y^8 + 3*x*y^9",
    "x^3*y + y^8 + 2*x*y^6 + x*y^7",
    "x^3*y + x*y^6 + y^9 + 2*y^10",
    "x^3*y + y^9 + x*y^7 + x*y^8",
    "x^4 + x*y^5 + 2*y^7 + y^8",
    "x^4 + y^7 + x^2*y^4 + 3*x^2*y^5",
]


@contextmanager
def classifier(f, real):
    """A function that runs the procedure on f(x, y), and one that reads its answer."""
    with singular_session(f.ring, libraries=("realclassify.lib",)) as session:
        # The libraries take the names x and y for granted.
        session.run(f"ring own = 0, (x, y), ds; poly f = {f}; Poly F = f;")
        yield lambda: session.run("realclassify(f);" if real else "complexClassify(F);"), _forms


def _long(text):
    """3xy5 as 3*x*y^5."""
    return re.sub(r"(?<=[\daxy)])(?=[axy])", "*", re.sub(r"(?<=[axy])(?=\d)", "^", text))


def _forms(answer):
    forms = []
    for part in answer.split("Normal form equation = ")[1:]:
        form, ring = Ring("x, y, a")(_long(part.splitlines()[0])), Ring("x, y")
        root = 0
        if minimal := re.search(r"Minimal polynomial = (.*)", part):
            polynomial = Ring("a")(_long(minimal[1]))
            interval = re.search(r"Interval = \[(.*), (.*)\]", part)
            roots = all_roots(coefficient_list(polynomial), bool(interval))
            if interval:
                low, high = (exact(Fraction(end)) for end in interval.groups())
                roots = [own for own in roots if low <= own <= high]
            if not roots:  # as for one of the two forms of 2x³ + x²y² − 3y⁷
                continue
            root = roots[0]
            ring = ring.derive(domain=field_of(root))
        if "Corank = 1" in answer:
            form += form.ring("y^2")
        forms.append(Germ(form.substitute({"a": root}, ring), "x, y"))
    assert forms, answer
    return forms
