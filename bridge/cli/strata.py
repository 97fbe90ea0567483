"""``--strata``: every case of the constants, in place of the generic one."""

import argparse
from collections.abc import Callable, Sequence

from bridge.algebra.displayable import Rows, rows_text
from bridge.cli.output import Fields, attributes, print_json
from bridge.errors import InputError
from bridge.spaces.tangent.strata.results import Strata

_FIELDS = ("equations", "inequations", "codimension", "lower_bound", "name", "aliases", "directions", "spare")


def add_strata_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--strata", action="store_true", help="show every case of the constants instead")
    parser.add_argument("--max-codimension", type=int, help="tell those apart up to this one (default: 12)")


def wants_strata(arguments: argparse.Namespace, refused: Sequence[str]) -> bool:
    """``refused`` are the command's options that apply to one case only."""
    if arguments.strata:
        for name in ("check", "max_bound", *refused):
            if (value := getattr(arguments, name)) is not None and value is not False:
                raise InputError(f"--{name.replace('_', '-')} is for one case, and does not go with --strata")
    elif arguments.max_codimension is not None:
        raise InputError("--max-codimension goes with --strata")
    return bool(arguments.strata)


def print_strata(
    strata_of: Callable[..., Strata], arguments: argparse.Namespace, rows: Rows, fields: Fields
) -> int:
    """``rows`` and ``fields`` describe the object, for text and for JSON."""
    strata = strata_of() if arguments.max_codimension is None else strata_of(arguments.max_codimension)
    if not arguments.json:
        print(rows_text(rows), strata, sep="\n\n")
        return 0
    listed = [attributes(stratum, *_FIELDS) for stratum in strata]
    print_json(
        {**fields, "max_codimension": strata.max_codimension, "strata": listed, "undefined": strata.undefined}
    )
    return 0
