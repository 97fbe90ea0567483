"""From a germ to its class: choosing the list, and saying why a germ is in none.

With constants the class is the generic one. A special germ lies in its closure, and so in the class itself if that is
one orbit and the codimension has not risen. Arnold's classes of functions are the strata of constant Milnor number.
Only for maps with a modulus do the conditions come from the recogniser.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from bridge.algebra.polynomial import Polynomial
from bridge.algebra.validity import assume, recording
from bridge.classify.catalogue import Member, member
from bridge.classify.curves import recognise_curve
from bridge.classify.evidence import FIRST_DEGREE, Invariants, OutsideLists, Recogniser
from bridge.classify.forms.form import Form
from bridge.classify.forms.functions import function_form, negative_squares
from bridge.classify.forms.maps import real_map_form
from bridge.classify.forms.scaling import Sign
from bridge.classify.functions import recognise_function
from bridge.classify.plane import recognise_corank_one, recognise_corank_two
from bridge.classify.result import Classification, GermType, normal_form, own_normal_form, with_squares
from bridge.classify.surfaces import recognise_surface
from bridge.errors import LimitError, NotClassified, Undecided
from bridge.germs.codimension import codimension
from bridge.germs.determinacy import sufficient_jet
from bridge.germs.instability import infinity_tests
from bridge.germs.invariants.corank import corank
from bridge.germs.jet_search import search_jets
from bridge.germs.mather_groups import Group
from bridge.germs.reduction import Reduction
from bridge.notation.analytic.function import Component, image
from bridge.notation.analytic.ideals import polynomial_form
from bridge.runtime import checkpoint
from bridge.runtime.work import Meter
from bridge.spaces.tangent.engines import NATIVE
from bridge.spaces.tangent.search import Search

# By the dimensions of source and target: the class of corank 0, and the recognisers for the higher coranks.
_LISTS: dict[tuple[int, int], tuple[tuple[str, str], tuple[Recogniser, ...]]] = {
    (1, 2): (("bruce-gaffney", "1"), (recognise_curve,)),
    (1, 3): (("bruce-gaffney", "1"), (recognise_curve,)),
    (2, 2): (("rieger", "regular"), (recognise_corank_one, recognise_corank_two)),
    (2, 3): (("mond", "immersion"), (recognise_surface,)),
}
# A germ that gets no name is still given this much work to show its codimension.
_WORK_FOR_CODIMENSION = 3e6


def classify(
    germ: Reduction,
    like: Callable[[Sequence[Polynomial]], GermType],
    timeout: float | None,
    numbers: Collection[str] = (),
    sign: Sign | None = None,
) -> Classification[GermType]:
    """``like`` makes the normal form from its components. The constants in ``numbers`` are transcendental ones.

    With ``sign``, which gives that of a coefficient, the class is the real one.
    """
    found: Invariants = {"corank": corank(germ)}
    try:
        with recording(germ.ring, watch="nothing") as record:
            listed = _generic_class(germ, found, timeout, numbers)
    except OutsideLists as evidence:
        raise _not_simple(germ, str(evidence), found) from None
    except Undecided as error:
        raise NotClassified(f"the germ got no name: {error}", "undecided", found) from None
    if not isinstance(listed, Member):
        raise _infinite(germ, found)
    if listed.modulus is not None and _used_constants([germ.ring.scalar(listed.modulus)]):
        listed = replace(listed, modulus=None)
    conditions = tuple(
        c for c in record.conditions if set(c.names()) & set(germ.ring.constants) - set(numbers)
    )
    with recording(germ.ring, watch="nothing", hand_on=False):  # signs are constant along a class
        return replace(_classification(germ, listed, found, like, sign), _conditions=conditions)


def generic_names(germ: Reduction) -> tuple[str, ...]:
    """The name and its aliases, where the lists reach. Their conditions go to the recording."""
    with suppress(OutsideLists, NotClassified, Undecided):
        if isinstance(listed := _generic_class(germ, {}, None, ()), Member):
            return listed.name, *listed.aliases
    return ()


def _generic_class(
    germ: Reduction, found: Invariants, timeout: float | None, numbers: Collection[str]
) -> Member | float:
    """``math.inf`` where the codimension is infinite."""
    orbit, jet = germ.orbit(_group(germ).letter), germ
    if germ.precision < math.inf:  # a recogniser may ask for more terms than matter
        jet = Reduction(sufficient_jet(orbit))
    with recording(germ.ring, watch="divisions", hand_on=False) as steps:
        listed = _recognise(jet, found, timeout)
    if isinstance(listed, Member) and set(_used_constants(germ.components)) - set(numbers):
        with recording(germ.ring, orbit.problem.inputs, watch="nothing") as record:
            if listed.entry.modality and len(germ.components) > 1:
                assume(steps.conditions)
                orbit = germ.orbit("K")  # for the multiplicity
            orbit.proof(0, Search(NATIVE)).assume(record)
    return listed


def _recognise(germ: Reduction, found: Invariants, timeout: float | None) -> Member | float:
    components, dimensions = _over_least_field(germ, found), (len(germ.ring.variables), len(germ.components))
    if len(germ.components) == 1:
        if germ.rank:
            found["milnor_number"] = 0
            return member("arnold", "A_k", k=0)
        recogniser: Recogniser = recognise_function
    elif dimensions in _LISTS:
        regular, singular = _LISTS[dimensions]
        if not (own := corank(germ)):
            found["multiplicity"] = 1
            return member(*regular)
        if own > len(singular):
            raise OutsideLists(f"its corank is {own}")
        recogniser = singular[own - 1]
    else:
        message = "there is no list of germs from dimension {} to dimension {}".format(*dimensions)
        raise NotClassified(message, "no list for these dimensions", _with_codimension(germ, found))
    # These tests need a map to be finite, which a recogniser has seen before it asks for a higher jet.
    disproofs = infinity_tests(polynomial_form(components), _group(germ).letter)
    return search_jets(
        lambda degree: recogniser(_known(components, degree), degree, found), FIRST_DEGREE, disproofs, timeout
    )


def _known(components: Sequence[Component], degree: int) -> list[Polynomial]:
    return [f if isinstance(f, Polynomial) else f.jet(degree) for f in components]


def read_invariants(germ: Reduction, degree: int) -> Invariants | None:
    """What a recogniser reads off a jet of a singular map; ``None`` where it needs a higher one.

    For a germ of the lists, a far lower jet shows its numbers of singular points than a count needs.
    """
    found: Invariants = {}
    _, recognisers = _LISTS[len(germ.ring.variables), len(germ.components)]
    if not germ.ring.constants and (own := corank(germ)) <= len(recognisers):
        with suppress(OutsideLists):
            degree = max(degree, FIRST_DEGREE)
            if recognisers[own - 1](_known(germ.components, degree), degree, found) is None:
                return None
    return found


def _used_constants(components: Sequence[Component]) -> list[str]:
    return [c for c in components[0].ring.constants if any(c in f.names() for f in components)]


def _over_least_field(germ: Reduction, found: Invariants) -> Sequence[Any]:
    ring = germ.ring
    if ring.domain.characteristic:
        message = f"the lists are for germs with rational coefficients, not for {ring.domain}"
        raise NotClassified(message, "no list for these coefficients", found)
    if not ring.constants or _used_constants(germ.components):
        return germ.components
    return [image(f, ring.derive(domain=ring.domain.with_constants(()))) for f in germ.components]


def _group(germ: Reduction) -> Group:
    return Group("R" if len(germ.components) == 1 else "A", 0)


def _codimension_label(germ: Reduction) -> str:
    return "milnor_number" if len(germ.components) == 1 else "Ae_codimension"


def _with_codimension(germ: Reduction, found: Invariants) -> Invariants:
    if _codimension_label(germ) not in found:
        with suppress(Undecided, LimitError), Meter(_WORK_FOR_CODIMENSION):
            found[_codimension_label(germ)] = codimension(germ, _group(germ))
        checkpoint()
    return found


def _not_simple(germ: Reduction, evidence: str, found: Invariants) -> NotClassified:
    if _with_codimension(germ, found).get(_codimension_label(germ)) == math.inf:
        return _infinite(germ, found)
    return NotClassified(
        f"the germ is not simple, nor a listed germ with moduli: {evidence}", "not simple", found
    )


def _infinite(germ: Reduction, found: Invariants) -> NotClassified:
    found[_codimension_label(germ)] = math.inf
    message = f"the germ has infinite codimension under {_group(germ)}, so it is in no list"
    return NotClassified(message, "infinite codimension", found)


def _classification(
    germ: Reduction,
    listed: Member,
    found: Invariants,
    like: Callable[[Sequence[Polynomial]], GermType],
    sign: Sign | None,
) -> Classification[GermType]:
    is_function, index = len(germ.components) == 1, None
    if is_function:
        form = function_form(listed, sign)
        if sign and not germ.rank:
            index = negative_squares(germ.components[0].jet(2), sign)
    else:
        form = real_map_form(listed, sign) if sign else None
    if sign and form is None:
        raise _no_real_form(listed, found)
    components, moduli = own_normal_form(form, germ.ring) if form else normal_form(listed, germ.ring)
    form, ring = form or Form(listed), components[0].ring
    aliases = form.listed.aliases
    if is_function and not germ.rank:
        components = [with_squares(ring.zero if listed.name == "A_1" else components[0], index or 0)]
    if index is not None and listed.name == "A_1":
        aliases += ({0: "minimum", len(ring.variables): "maximum"}.get(index, "saddle"),)
    components += [ring.zero] * (len(germ.components) - len(components))
    remark = None
    if ring.constants and moduli:
        remark = "the modulus needs too large a field, so only a power of it is given"
    elif ring.constants:
        remark = "the moduli are not computed: for some values of them the normal form is the germ's"
    elif not form.moduli and moduli and "a" not in moduli:
        remark = f"the modulus a of ({listed.form}) is irrational, so the normal form is scaled"
    return Classification(
        form.name,
        like(components),
        listed.entry.source,
        len(ring.constants or form.moduli) or listed.entry.modality,
        tuple(form.listed.entry.real_aliases.get(form.name, aliases)) if sign else aliases,
        ring.constants,
        remark,
        tuple(found.items()),
        tuple(moduli.items()),
        real=sign is not None,
        signs=form.signs,
        index=index,
        moduli_uniqueness=form.uniqueness,
    )


def _no_real_form(listed: Member, found: Invariants) -> NotClassified:
    message = f"the germ is {listed.name} over the complex numbers, but "
    if listed.residual is not None and _used_constants([listed.residual]):
        message += "its real form is found only for algebraic coefficients: give the constants values with specialize()"
        return NotClassified(message, "no list for these coefficients", found)
    return NotClassified(f"{message}its real form is not computed", "no real list", found)
