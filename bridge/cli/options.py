"""Options that the commands share."""

import argparse
from typing import Any

from bridge.spaces.ring import Ring

_RING = ("variables", "constants", "coefficients")
POSING = (*_RING, "at", "positive", "symmetry")


def chosen(arguments: argparse.Namespace, *names: str) -> dict[str, Any]:
    """These options, as keywords for a function that calls them the same."""
    return {name: getattr(arguments, name) for name in names}


def ring_for(texts: object, arguments: argparse.Namespace) -> Ring:
    return Ring.for_input(texts, arguments.order, **chosen(arguments, *_RING))


def add_variables_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--variables", help='the variables, such as "x, y" (default: those in the text)')


def add_ring_options(parser: argparse.ArgumentParser) -> None:
    add_variables_option(parser)
    parser.add_argument("--constants", help='symbolic coefficients, taken as generic, such as "a, b"')
    parser.add_argument(
        "--coefficients",
        help='"QQ(sqrt(2))", "a^2 + 1", "ZZ" or "GF(p)" (default: QQ, with the roots in the text)',
    )


def add_posing_options(parser: argparse.ArgumentParser) -> None:
    """Those that ``POSING`` names."""
    add_ring_options(parser)
    parser.add_argument("--at", help='the base point, such as "1, 2" or "x = pi/3" (default: the origin)')
    parser.add_argument("--positive", help="constants that are positive, so that sqrt(l^2) is l")
    parser.add_argument(
        "--symmetry",
        help='the images of the variables under each generator, such as "x, -y; y, x"; write --symmetry=-x',
    )


def add_engine_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--engine", default="auto", choices=["auto", "native", "singular"], help="who computes"
    )


def add_run_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--check", action="store_true", help="have the other engine confirm the result")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--timeout", type=float, metavar="SECONDS", help="time limit (default: 600)")
