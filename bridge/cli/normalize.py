"""``singular-bridge normalize``: the transformation that carries a family into its versal unfolding."""

import argparse
from typing import Any

from bridge import display
from bridge.algebra.displayable import rows_text
from bridge.cli import hamiltonians
from bridge.cli.figures import read_values, save
from bridge.cli.maps import components_field, place_fields, read_map
from bridge.cli.options import POSING, add_posing_options, add_run_options, chosen
from bridge.cli.output import Fields, as_rows, attributes, print_json
from bridge.errors import InputError
from bridge.families.family import Family
from bridge.families.normalization import Normalization
from bridge.germs.mather_groups import NAMES
from bridge.runtime import time_limit

_LARGEST_DISCRIMINANT = 8  # in more parameters, it has millions of terms


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("family", help='its components, such as "x^3 + s*x^2 + t*x", or a Hamiltonian')
    parser.add_argument("--parameters", help='the small parameters, such as "s, t"')
    add_posing_options(parser)
    parser.add_argument("--group", choices=NAMES, help="the equivalence (default: R for functions, else A)")
    parser.add_argument(
        "--order", "--series-order", type=int, default=3, help="the order in the parameters (default: 3)"
    )
    parser.add_argument("--degree", type=int, help="the degree in the variables (default: the family's)")
    parser.add_argument("--directions", help='those of the unfolding, such as "1, x" or "[0, y], [0, y^3]"')
    parser.add_argument("--caustic", action="store_true", help="also where a critical point is degenerate")
    parser.add_argument("--maxwell-set", action="store_true", help="also where two critical values are equal")
    parser.add_argument(
        "--bifurcation-set",
        action="store_true",
        help="also where a critical value is 0, in u and pulled back; for a Hamiltonian, where orbits bifurcate",
    )
    parser.add_argument(
        "--figure",
        metavar="FILE",
        help="draw those sets (default: the caustic); for a Hamiltonian, with the phase portraits",
    )
    parser.add_argument(
        "--values",
        help='for --figure: the constants, and the parameters that are no axis, as in "m = 1, g = 9.8"',
    )
    hamiltonians.configure(parser)
    add_run_options(parser)


def run(arguments: argparse.Namespace) -> int:
    result: Normalization[Any] | None
    if arguments.values and not arguments.figure:
        raise InputError("--values is for --figure")
    with time_limit(arguments.timeout):
        if hamiltonians.is_meant(arguments):
            if arguments.symmetry:
                raise InputError("a Hamiltonian takes no --symmetry")
            result, extras = hamiltonians.run(arguments)
        elif arguments.parameters:
            result = _normalize_family(arguments)
            extras = _sets(result, arguments)
        else:
            raise InputError('name the small parameters, as in --parameters "s, t"')
        if result and not arguments.check:  # the check has verified already
            result.verify()
    if arguments.json:
        print_json((_fields(result) if result else {}) | extras)
    else:
        print(rows_text([*(result._rows() if result else ()), *as_rows(extras)]))
    return 0


def _sets(result: Normalization[Any], arguments: argparse.Namespace) -> Fields:
    asked = {
        "caustic": arguments.caustic
        or (arguments.figure and not (arguments.maxwell_set or arguments.bifurcation_set)),
        "maxwell_set": arguments.maxwell_set,
        "discriminant": arguments.bifurcation_set and len(result.directions) <= _LARGEST_DISCRIMINANT,
        "bifurcation_set": arguments.bifurcation_set,
    }
    sets = {key: getattr(result, key)() for key in filter(asked.get, asked)}
    if arguments.figure:
        drawn = [found for key, found in sets.items() if key != "discriminant"]
        save(display.bifurcation_figure(drawn, values=read_values(arguments.values)), arguments.figure)
    fields: Fields = {}
    for key, found in sets.items():
        fields |= {key: found.polynomial, f"{key}_validity": found.validity}
    return fields | ({"bifurcation_set_is": found.meaning} if arguments.bifurcation_set else {})


def _normalize_family(arguments: argparse.Namespace) -> Normalization[Any]:
    family = read_map(Family, arguments.family, **chosen(arguments, "parameters", *POSING))
    group = arguments.group or ("R" if len(family.components) == 1 else "A")
    return family.normalize(group, **chosen(arguments, "order", "degree", "directions", "check"))


def _fields(result: Normalization[Any]) -> Fields:
    family = result.family
    return {
        "family": components_field(family),
        **place_fields(family),
        **attributes(family, "variables", "parameters"),
        "constants": family.ring.constants,
        **attributes(result, "group", "resonance", "order", "degree", "weights"),
        "unfolding": components_field(result.unfolding),
        "unfolding_parameters": result.unfolding.parameters,
        **attributes(result, "directions", "reparametrization", "source", "units", "target_variables"),
        **attributes(result, "target", "phase_space_map", "conditions", "validity"),
        "checked_by": result.validity.checked_by,
    }
