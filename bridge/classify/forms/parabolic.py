"""The moduli of P_8, X_9 and J_10, from the classical invariants of their stems.

Each stem has invariants I and J that a change of coordinates multiplies by t² and t³, with t > 0 if it is real.
The stem determines the germ, and I³/J² determines the stem over the complex numbers. Over the reals it does so with the
signs of I and J, and for a quartic its own sign where it has only one.
"""

from collections.abc import Iterator, Sequence

from bridge.algebra.factoring import coefficient_list
from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.fields.roots import algebraic, all_roots, root_orbits
from bridge.algebra.linear.minors import determinant, jacobian_matrix
from bridge.algebra.polynomial import Polynomial, total
from bridge.classify.catalogue import Member, member
from bridge.classify.forms.form import Form, plainest
from bridge.classify.forms.frames import along_tangent
from bridge.classify.forms.scaling import plainness
from bridge.classify.functions import hessian_determinant

Pair = Sequence[Coefficient]

_COMPLEX = {
    "P_8": "a is unique up to the 12 values with the same a^3*(a^3 - 216)^3/(a^3 + 27)^3",
    "X_9": "a is unique up to the 6 values with the same (a^2 + 12)^3/(a^2 - 4)^2",
    "J_10": "a is unique up to the 6 values with the same a^6/(4*a^3 + 27)",
}


def ternary_invariants(cubic: Polynomial) -> Pair:
    """Aronhold's S and T, scaled: with H the Hessian, H(f + εH) = H + εSf + …, and H(H) = S²f/3 + T·H."""
    covariant = hessian_determinant(cubic)
    own, other = (jacobian_matrix(jacobian_matrix([g])[0]) for g in (cubic, covariant))
    first = total((determinant([*own[:i], other[i], *own[i + 1 :]]) for i in range(3)), cubic.ring)
    s = (first / cubic).constant_term
    return s, ((determinant(other) - cubic * (s * s / 3)) / covariant).constant_term


def _quartic_invariants(
    a: Coefficient, b: Coefficient, c: Coefficient, d: Coefficient, e: Coefficient
) -> Pair:
    i = 12 * a * e - 3 * b * d + c**2
    j = 72 * a * c * e + 9 * b * c * d - 27 * (a * d**2 + e * b**2) - 2 * c**3
    return i, j


def _cubic_invariants(a: Coefficient, b: Coefficient, c: Coefficient, d: Coefficient) -> Pair:
    """Of a·x³ + b·x²y² + c·xy⁴ + d·y⁶: 3p and 27q, where x³ + p·xy⁴ + q·y⁶ is a² times that, in other coordinates."""
    return 3 * a * c - b**2, 2 * b**3 - 9 * a * b * c + 27 * a**2 * d


def parabolic_form(listed: Member, f: Polynomial, real: bool) -> Form:
    a = f.ring.derive(["a"]).gens[0]
    model: Pair
    forms: Iterator[Form]
    if listed.name == "P_8":
        own, model = ternary_invariants(f.jet(3)), (12 * a * (a**3 - 216), -16 * (a**6 + 540 * a**3 - 5832))
        forms = (Form(listed, moduli={"a": value}) for value in _real_values(own, model))
    elif listed.name == "X_9":
        quartic = [f.coefficient((4 - i, i)) for i in range(5)]
        own, model = _quartic_invariants(*quartic), _quartic_invariants(1, 0, a, 0, 1)
        forms = _real_quartics(listed, quartic, a)
    else:
        f = along_tangent(f.jet(6))
        own = _cubic_invariants(*(f.coefficient((3 - i, 2 * i)) for i in range(4)))
        model, forms = _cubic_invariants(1, a, 0, 1), _real_cubics(own, a)
    if real:
        return plainest(Form(g.listed, g.signs, g.negative, g.moduli, "a is unique") for g in forms)
    roots = (orbit.root for orbit in root_orbits(_equation(own, model), f.ring.domain))
    return Form(listed, moduli={"a": min(roots, key=plainness)}, uniqueness=_COMPLEX[listed.name])


def _equation(own: Pair, model: Pair) -> list[Coefficient]:
    """The coefficients of the polynomial whose roots give the model the germ's I³/J²."""
    return coefficient_list(model[0] ** 3 * own[1] ** 2 - model[1] ** 2 * own[0] ** 3)


def _real_values(own: Pair, model: Pair) -> Iterator[AlgebraicNumber]:
    signs = [algebraic(value).sign() for value in own]
    for root in all_roots(_equation(own, model), real=True):
        values = (sum(root**power * c for (power,), c in g.to_dict().items()) for g in model)
        if [algebraic(value).sign() for value in values] == signs:
            yield root


def _real_quartics(listed: Member, quartic: Sequence[Coefficient], a: Polynomial) -> Iterator[Form]:
    i, j = own = _quartic_invariants(*quartic)
    first, b, c, d, e = map(algebraic, quartic)
    if algebraic(4 * i**3 - j**2) < 0:
        choices, definite = [(1, -1)], False
    else:
        # There are four real roots or none.
        p = 8 * first * c - 3 * b**2
        rest = 64 * first**3 * e - 16 * first**2 * (c**2 + b * d) + 16 * first * b**2 * c - 3 * b**4
        definite = bool(first) and (p >= 0 or rest >= 0)
        choices = [(first.sign(),) * 2] if definite else [(1, 1), (-1, -1)]
    for signs in choices:
        negative = frozenset(key for key, sign in zip(((4, 0), (0, 4)), signs, strict=True) if sign < 0)
        for value in _real_values(own, _quartic_invariants(signs[0], 0, a, 0, signs[1])):
            if signs[0] != signs[1] or (value * signs[0] > -2) == definite:
                yield Form(listed, signs, negative, {"a": value})


def _real_cubics(own: Pair, a: Polynomial) -> Iterator[Form]:
    for sign in (1, -1):
        negative = frozenset([(1, 4)] if sign < 0 else [])
        for value in _real_values(own, _cubic_invariants(1, a, sign, 0)):
            yield Form(member("arnold-real", "J_10"), (sign,), negative, {"a": value})
