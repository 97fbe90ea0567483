"""``singular-bridge analyze``: from a germ to its codimension, determinacy, unfolding and class."""

import argparse
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from bridge.algebra.displayable import rows_text
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.validity import Validity, assume, recording
from bridge.api.germ import Germ
from bridge.classify.result import Classification
from bridge.cli.invariants import image_fields, invariant_rows, zero_set_numbers
from bridge.cli.maps import components_field, place_fields, read_map
from bridge.cli.options import POSING, add_engine_option, add_posing_options, add_run_options, chosen
from bridge.cli.output import Fields, attributes, count_text, print_json, ring_fields, validity_fields
from bridge.cli.strata import add_strata_options, print_strata, wants_strata
from bridge.errors import BridgeError, InputError, LimitError, NotClassified, Undecided
from bridge.germs.determinacy import Determinacy
from bridge.germs.mather_groups import NAMES, Group
from bridge.multigerms.multigerm import Multigerm
from bridge.runtime import checkpoint, time_limit
from bridge.runtime.work import Meter
from bridge.spaces.tangent.basis import TangentBasis
from bridge.spaces.tangent.engines import Engine

_LABEL_WIDTH = 17
_LINE_WIDTH = 100
_ORDER = "(c,ds)"
# Above this codimension, a basis that nobody asked for gets only so much work.
_SMALL_CODIMENSION, _WORK_FOR_A_BASIS = 30, 1.5e6
_LARGE_CODIMENSION = 150
_MOST_PARAMETERS = 1900


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "germ", help='its components, such as "x, x*y + y^5 + y^7"; or branches, such as "x, y^2; x^2, y"'
    )
    parser.add_argument(
        "--group", choices=NAMES, help="whose tangent space to show (default: Ae; Re for a function)"
    )
    parser.add_argument(
        "--order", "--ordering", default=_ORDER, help='a local ordering, as in Singular (default: "(c,ds)")'
    )
    add_posing_options(parser)
    add_engine_option(parser)
    parser.add_argument(
        "--bound", type=int, help="show the standard basis below this degree (default: a proved one)"
    )
    parser.add_argument("--basis", action="store_true", help="show the standard basis however long it takes")
    parser.add_argument("--max-bound", type=int, help="search for a proof up to this degree")
    parser.add_argument(
        "--script", action="store_true", help="print a Singular script for the standard basis"
    )
    parser.add_argument(
        "--image",
        action="store_true",
        help="also the image or discriminant, its matrix and its Milnor number",
    )
    parser.add_argument("--real", action="store_true", help="classify over the real numbers, with signs")
    add_strata_options(parser)
    add_run_options(parser)


def _ring(germ: Germ | Multigerm) -> PolynomialRing:
    return germ._orbit.ring if isinstance(germ, Multigerm) else germ.ring


def run(arguments: argparse.Namespace) -> int:
    with time_limit(arguments.timeout):
        germ = read_map(partial(Germ, order=arguments.order), arguments.germ, **chosen(arguments, *POSING))
        is_function = isinstance(germ, Germ) and germ.target_dimension == 1
        group = Group.named(arguments.group or ("Re" if is_function else "Ae"))
        if isinstance(germ, Multigerm) and arguments.order != _ORDER:
            raise InputError("a multigerm takes no --order; its bases are ordered by (ds,c)")
        if wants_strata(arguments, ("bound", "basis", "script", "image")):
            if arguments.engine == "singular":
                raise InputError("strata are proved by the native engine; leave out --engine")
            rows = [("germ", germ), ("ring", _ring(germ))]
            return print_strata(partial(germ.strata, str(group)), arguments, rows, _subject(germ, group))
        if arguments.script:
            print(germ.tangent_space(str(group)).to_singular(arguments.bound), end="")
            return 0
        report = _Report(germ, group, arguments)
    if arguments.json:
        print_json(_fields(report))
    else:
        print("\n".join(_lines(report)))
    return 0


class _Report:
    """All that is found. A part that does not exist, or that would take long, is ``None``."""

    def __init__(self, germ: Germ | Multigerm, group: Group, arguments: argparse.Namespace) -> None:
        self.germ, self.group = germ, group
        options, extended = chosen(arguments, "engine", "check", "max_bound"), str(group.at(0))
        self.codimensions = {name: germ.codimension(name, **options) for name in (extended, group.letter)}
        self.is_finite = math.inf not in self.codimensions.values()
        self.basis = self.determinacy = self.unfolding = None
        if arguments.bound is not None or (
            self.is_finite and (arguments.basis or _has_a_quick_basis(germ, group, self.codimensions))
        ):
            self.basis = germ.tangent_space(str(group)).standard_basis(arguments.bound, **options)
        if self.is_finite and self.codimensions[extended] <= _MOST_PARAMETERS:
            self.unfolding = germ.unfolding(group.letter, max_bound=arguments.max_bound)
        if not germ.ring.domain.characteristic:
            self.determinacy = germ.determinacy(group.letter, max_bound=arguments.max_bound)
        with recording(germ.ring, watch="nothing") as record:
            assume(germ.conditions(extended))
            for result in (self.basis, self.determinacy):
                assume(() if result is None else result.validity.conditions)
            self.zero_set = zero_set_numbers(germ, group)
            self.image = image_fields(germ) if arguments.image else None
        checker = Engine.chosen(arguments.engine).other.title if arguments.check else None
        self.validity = record.validity(None, checker)
        self.classification = _classification(germ, arguments.real)


def _has_a_quick_basis(germ: Germ | Multigerm, group: Group, codimensions: dict[str, int | float]) -> bool:
    if min(codimensions.values()) <= _SMALL_CODIMENSION or germ.ring.constants:
        return True
    is_large = group.letter == "A" and min(codimensions.values()) > _LARGE_CODIMENSION
    if is_large and isinstance(germ, Germ) and germ.corank() > 1:
        return False  # one division in FLINT, which no meter stops, may take a minute
    with suppress(LimitError, Undecided), Meter(_WORK_FOR_A_BASIS):
        germ.tangent_space(str(group)).standard_basis(engine="native")
        return True
    checkpoint()
    return False


def _classification(germ: Germ | Multigerm, real: bool) -> Classification[Germ | Multigerm] | NotClassified:
    try:
        return germ.classify(real=real)
    except NotClassified as refusal:
        return refusal
    except BridgeError as error:  # the rest of the report stands without a name
        checkpoint()
        return NotClassified(str(error), "undecided")


def _subject(germ: Germ | Multigerm, group: Group) -> Fields:
    ring = ring_fields(_ring(germ))
    return {"germ": components_field(germ), **place_fields(germ), **ring, "group": str(group)}


def _fields(report: _Report) -> Fields:
    basis, bounds, family, name = report.basis, report.determinacy, report.unfolding, report.classification
    return {
        **_subject(report.germ, report.group),
        "codimension": report.codimensions,
        "standard_basis": None if basis is None else _basis_fields(basis),
        "determinacy": bounds and attributes(bounds, "lower", "upper"),
        "unfolding": family and {"components": components_field(family), "parameters": family.parameters},
        "class": None if isinstance(name, NotClassified) else _class_fields(name),
        "not_classified": str(name) if isinstance(name, NotClassified) else None,
        "zero_set": report.zero_set,
        "image": report.image,
        **validity_fields(report.validity),
    }


def _basis_fields(basis: TangentBasis) -> Fields:
    is_proved = basis.validity.bound is None
    return attributes(basis, "module", "vectors", "complement", "bound") | {"proved": is_proved}


def _class_fields(found: Classification[Germ | Multigerm]) -> Fields:
    return {
        "name": found.name,
        "normal_form": components_field(found.normal_form),
        **attributes(found, "source", "modality", "remark"),
        "validity": found.validity.of_reduction,
        "rests_on": found.validity.rests_on,
        **attributes(found, "aliases", "real", "signs", "index"),
        "moduli": {key: str(value) for key, value in found.moduli.items()},
        "moduli_uniqueness": found.moduli_uniqueness,
    }


def _row(label: str, value: object) -> str:
    return rows_text([(label, value)], _LABEL_WIDTH)


def _listed(items: Sequence[object]) -> str:
    lines = [""]
    for item in map(str, items):
        if lines[-1] and _LABEL_WIDTH + len(lines[-1]) + len(item) > _LINE_WIDTH:
            lines.append("")
        lines[-1] += f"{item}, "
    return "\n".join(line.rstrip() for line in lines).removesuffix(",") or "none"


def _lines(report: _Report) -> Iterator[str]:
    yield _row("germ", report.germ)
    for label, value in report.germ._place():
        if label not in ("at", "coordinates", "symmetry"):  # the germ's own text has those
            yield _row(label, value)
    yield _row("ring", _ring(report.germ))
    if report.basis is not None:
        yield from _basis_lines(report.basis, report.group)
    elif report.is_finite:
        yield _row("standard basis", "left out, as it takes long; --basis asks for it")
    yield ""
    for group, codimension in report.codimensions.items():
        yield _row(f"{group}-codimension", count_text(codimension))
    yield _row("determinacy", _determinacy_text(report.determinacy))
    if (family := report.unfolding) is not None:
        parameters = (
            f"miniversal in {', '.join(family.parameters)}" if family.parameters else "the germ is stable"
        )
        branches = family.branches if isinstance(family, Multigerm) else [family.components]
        listed = "; ".join(f"({', '.join(map(str, own))})" for own in branches)
        yield _row("unfolding", f"{listed}; {parameters}")
    elif report.is_finite:
        yield _row("unfolding", "too large to show; Germ.unfolding_directions() lists its directions")
    name = report.classification
    if isinstance(name, NotClassified):
        yield _row("class", f"none; {name}")
    else:
        notes = [f"{name.name}, {name.normal_form}; {name.source}", name.remark]
        if name.real:
            notes.append("; ".join([*name.aliases, *([] if name.index is None else [f"index {name.index}"])]))
        if name.moduli_uniqueness:
            notes.append(
                ", ".join(f"{key} = {c}" for key, c in name.moduli.items()) + f"; {name.moduli_uniqueness}"
            )
        yield _row("class", "\n".join(filter(None, notes)))
    yield from (_row(*row) for row in invariant_rows(report.germ, report.zero_set, report.image))
    yield _row("validity", Validity(None, report.validity.conditions))
    if checker := report.validity.checked_by:
        yield _row(
            "check", f"{checker} agrees on the codimensions{'' if report.basis is None else ' and the basis'}"
        )


def _basis_lines(basis: TangentBasis, group: Group) -> Iterator[str]:
    corner = f"m^{basis.bound}"
    held = f"the invariants in {corner}" if basis._data.ambient else corner
    scope = f", which contains {held}" if basis.validity.bound is None else f" modulo {corner}"
    yield f"\nstandard basis (G, L) of the {group} tangent space{scope}"
    below = [element for element in basis.module if element.order() < basis.bound]
    yield _row("  G", _listed([*below, corner] if len(below) < len(basis.module) else below))
    yield _row("  L", _listed(basis.vectors))
    yield _row("  complement", _listed(basis.complement))


def _determinacy_text(bounds: Determinacy | None) -> str:
    if bounds is None:
        return "known only in characteristic 0"
    if bounds.upper == math.inf:
        return "not finitely determined"
    return (
        f"exactly {bounds.upper}"
        if bounds.lower == bounds.upper
        else f"at least {bounds.lower}, at most {bounds.upper}"
    )
