"""The signs and moduli of a function: the simple and unimodal ones, and the bimodal ones of corank 2.

Coordinates are adapted to the stem, the terms outside the normal form are removed, and the variables are scaled.
An equivalence between two normal forms keeps the weights, so only its part of weight 0 acts on the moduli: a scaling,
or one of the few changes between the coordinates that are tried here.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import permutations
from math import lcm

from flint import fmpq

from bridge.algebra.fields.domain import QQ, Coefficient, Domain
from bridge.algebra.fields.roots import algebraic, field_of, nth_root
from bridge.algebra.linear.matrices import inverse
from bridge.algebra.linear.minors import hessian
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial
from bridge.classify.catalogue import Member, member
from bridge.classify.forms import frames
from bridge.classify.forms.form import Form, family, outline, plainest
from bridge.classify.forms.parabolic import parabolic_form, ternary_invariants
from bridge.classify.forms.scaling import Sign, Terms, Torus, lasting_signs, plain_root
from bridge.classify.forms.tails import weight_of, without_tail
from bridge.classify.functions import hessian_determinant
from bridge.errors import LimitError
from bridge.runtime import checkpoint

# The hyperbolic types in which only one axis has a term above the stem.
_ONE_AXIS = ("T_2,3,", "T_2,4,")


def negative_squares(f: Polynomial, sign: Sign) -> int:
    """The index of the Hessian, by completing squares."""
    matrix, index = [list(row) for row in hessian(f)], 0
    while places := [(i, j) for i, row in enumerate(matrix) for j, entry in enumerate(row) if entry]:
        i, j = min(
            places,
            key=lambda own: (
                bool(matrix[own[1]][own[1]]),
                own[0] != own[1],
                len(str(matrix[own[0]][own[1]])),
            ),
        )
        row, pivot = matrix[i], matrix[i][i]
        if i != j:
            # The j-th axis is isotropic, so the form has the value 1 in this plane, whatever the constants.
            step = (1 - pivot) / (2 * row[j])
            row, pivot = [a + step * b for a, b in zip(row, matrix[j], strict=True)], 1
        index += sign(pivot) < 0
        matrix = [
            [c - a * b / pivot for b, c in zip(row, old, strict=True)]
            for a, old in zip(row, matrix, strict=True)
        ]
    return index


def function_form(listed: Member, sign: Sign | None) -> Form | None:
    """Over the reals if ``sign`` is given. ``None`` where the moduli are not computed, or not real."""
    if (f := listed.residual) is None:
        return Form(listed)
    size, modality = len(f.ring.variables), len(family(listed.form, "x, y, z")[0].ring.constants)
    if not modality:
        return _scaled(listed, _simple_terms(listed, f), sign, QQ) if sign else Form(listed)
    if modality > (2 if size == 2 else 1):
        return None
    if set(f.names()) & set(f.ring.constants):
        return _with_signs_alone(listed, f, sign) if sign else None
    f = f.ring.derive(domain=f.ring.domain.with_constants(()))(f)
    try:
        form = _with_moduli(listed, f, sign)
        field_of(*(form.moduli.values() if form else ()))
    except LimitError:  # no field within the limit holds the moduli
        checkpoint()
        return None
    return form


def _with_signs_alone(listed: Member, f: Polynomial, sign: Sign) -> Form | None:
    """With constants, for the types whose coordinates need no root."""
    if listed.name.startswith(("P", "X", "U", "J_10", "J_3,0", "Z_1,0")):
        return None
    if listed.name.startswith("T_") and not listed.name.startswith(_ONE_AXIS):
        return None
    terms = _terms_with_one_axis(listed, f) if listed.name.startswith("T_") else next(_reduced(listed, f))
    return _with_values(listed, terms, outline(listed.form, len(f.ring.variables))[0], {}, sign, QQ)


def _with_moduli(listed: Member, f: Polynomial, sign: Sign | None) -> Form | None:
    if listed.name in ("P_8", "X_9", "J_10"):
        return parabolic_form(listed, f, sign is not None)
    if listed.name.startswith("T_"):
        return plainest(_hyperbolic_forms(listed, f, sign))
    reduced = list(_reduced(listed, f))
    if sign and not all(algebraic(c).is_real for terms in reduced for c in terms.values()):
        return None
    return plainest(_scaled(listed, terms, sign, f.ring.domain) for terms in reduced)


def _simple_terms(listed: Member, f: Polynomial) -> Terms:
    """Up to positive factors, the coefficients of the normal form."""
    if listed.name.startswith("A"):
        return {(f.order(),): f.coefficient((f.order(),))}
    if listed.name == "D_4":
        (a, b), (_, c) = hessian(hessian_determinant(f.jet(3)))
        return {(2, 1): 1, (0, 3): b * b - a * c}
    f = frames.along_tangent(f)
    if listed.name.startswith("E"):
        return {key: f.coefficient(key) for key in outline(listed.form, 2)[0]}
    power, value = frames.term_on_axis(f, 1, (1, 1), listed.indices["k"] - 1)
    return {(2, 1): f.coefficient((2, 1)), (0, power): value}


def _reduced(listed: Member, f: Polynomial) -> Iterator[Terms]:
    """The coefficients of the normal form before scaling, in each of the adapted coordinates."""
    size, letter = len(f.ring.variables), listed.name[0]
    fixed, moduli = outline(listed.form, size)
    wanted = {*fixed, *moduli}
    shares = [sum(row, fmpq(0)) for row in inverse([list(map(fmpq, key)) for key in fixed][:size], QQ)]
    weights = [int(share * lcm(*(int(own.q) for own in shares))) for share in shares]
    degree = max(weight_of(key, weights) for key in wanted) // min(weights)
    f = f.jet(degree)
    if letter == "U":
        adapted = [frames.along_concurrent_lines(f)]
    elif size == 3:
        adapted = [frames.square_completed(frames.along_singular_point(f), 2, (0, 1, 2), (0, 2, 0), degree)]
    else:
        f, extra = frames.along_tangent(f), int(letter == "Z")
        level, rest = divmod(weights[0], weights[1])
        for power in range(2, level + bool(rest)):
            f = frames.square_completed(f, 0, (3, extra), (0, power), degree)
        adapted = [f] if rest else list(frames.cubic_shifts(f, level, extra, degree))
    for g in adapted:
        yield without_tail(g, weights, wanted).to_dict()


def _terms_with_one_axis(listed: Member, f: Polynomial) -> Terms:
    r = listed.indices["r"]
    f, weights = frames.along_tangent(f.jet(r)), (2, 1) if f.order() == 3 else (1, 1)
    if f.order() == 3:
        (f,) = frames.cubic_shifts(f, 2, 0, r)
    else:
        f = frames.square_completed(f, 1, (2, 2), (1, 0), r)
    stem = {key: f.coefficient(key) for key in ((f.order(), 0), (2, 2))}
    return stem | {(0, r): frames.term_on_axis(f, 1, weights, r)[1]}


def _hyperbolic_forms(listed: Member, f: Polynomial, sign: Sign | None) -> Iterator[Form]:
    """T_p,q,r has a power of each variable, which is read along its axis, and one mixed term."""
    field, size, r = f.ring.domain, len(f.ring.variables), listed.indices["r"]
    f = f.jet(r)
    if listed.name.startswith(_ONE_AXIS):
        yield _scaled(listed, _terms_with_one_axis(listed, f), sign, field)
        return
    form = f.jet(f.order())
    if size == 3:  # the pencil of a nodal cubic and its Hessian holds one triangle
        s, t = ternary_invariants(form)
        form = hessian_determinant(form) - form * (9 * t / (2 * s))
    lines = frames.lines_of(form)
    f, mixed = frames.in_lines(f, lines), (2, 2) if size == 2 else (1, 1, 1)
    powers = [frames.term_on_axis(f, axis, (1,) * size, r) for axis in range(size)]
    is_real = [all(algebraic(c).is_real for c in line.to_dict().values()) for line in lines]
    if sign and not all(is_real):
        pair = [own for own, real in zip(powers, is_real, strict=True) if not real]
        yield _with_conjugate_axes(
            f.coefficient(mixed), pair, powers[is_real.index(True)] if size == 3 else None
        )
        return
    orders = [own for own in permutations(powers) if [p for p, _ in own] == sorted(p for p, _ in own)]
    for ordered in orders if sign else orders[:1]:
        terms = {tuple(p * (i == j) for j in range(size)): value for i, (p, value) in enumerate(ordered)}
        yield _scaled(listed, terms | {mixed: f.coefficient(mixed)}, sign, field)


def _with_conjugate_axes(
    mixed: Coefficient, pair: Sequence[tuple[int, Coefficient]], third: tuple[int, Coefficient] | None
) -> Form:
    """With u = y + iz, the terms β·u^r + β̄·ū^r become 2^r·|β|·y^r after a rotation, up to terms that are removed."""
    (r, first), (_, second) = pair
    size = 2**r * nth_root(first * second)
    if third is None:
        listed = member("arnold-real", "T_2", r=r)
        form = _with_values(listed, {(4,): mixed, (r,): size}, {(4,): 1}, {(r,): "a"}, _sign, QQ)
        form = replace(form, negative=frozenset([(4, 0), (2, 2), (0, 4)] if form.negative else []))
    else:
        p, value = third
        listed, terms = member("arnold-real", "T_3", p=p, r=r), {(1, 2): mixed, (p, 0): value, (0, r): size}
        form = _with_values(listed, terms, {(1, 2): 1, (p, 0): 1}, {(0, r): "a"}, _sign, QQ)
    return replace(form, uniqueness="a is unique up to sign") if "a" in form.moduli else form


def _sign(value: Coefficient) -> int:
    return algebraic(value).sign()


def _scaled(listed: Member, terms: Terms, sign: Sign | None, field: Domain) -> Form:
    return _with_values(listed, terms, *outline(listed.form, len(next(iter(terms)))), sign, field)


def _with_values(
    listed: Member,
    terms: Terms,
    fixed: Terms,
    moduli: Mapping[Exponents, str],
    sign: Sign | None,
    field: Domain,
) -> Form:
    """Scale the first of the ``fixed`` terms to their values; a further one follows."""
    basis, signs = list(fixed)[: len(next(iter(fixed)))], {}
    if sign:
        signs = lasting_signs({key: terms[key] for key in (*fixed, *moduli) if key in terms}, sign)
    negative = frozenset(key for key in fixed if signs.get(key, 1) < 0)
    form = Form(listed, tuple(signs[key] for key in basis if key in signs), negative)
    if not moduli:
        return form
    terms = {key: abs(algebraic(value)) if sign else algebraic(value) for key, value in terms.items()}
    torus, values, freedom = Torus({key: (terms[key], fixed[key]) for key in basis}), {}, []
    for key, name in moduli.items():
        values[name], own = algebraic(0), "unique"
        if key in terms:
            order, power = torus.power(key, terms[key])
            try:
                root = plain_root(power, order, field)
            except LimitError:
                checkpoint()
                if len(moduli) > 1:
                    raise
                which = "any" if not sign else "the negative" if signs.get(key, 1) < 0 else "the positive"
                power *= signs.get(key, 1) ** order
                return replace(
                    form,
                    moduli={f"{name}^{order}": power},
                    uniqueness=f"{name} is {which} root of {name}^{order}",
                )
            torus.fix(key, order, root / terms[key])
            values[name] = root * signs.get(key, 1)
            if key not in signs if sign else order == 2:
                own = "unique up to sign"
            elif not sign and order > 1:
                own = f"unique up to a factor ζ with ζ^{order} = 1"
        freedom.append(f"{name} is {own}")
    return replace(form, moduli=values, uniqueness=", and then ".join(freedom))
