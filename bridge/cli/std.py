"""``singular-bridge std``: the standard basis of an ideal or a module."""

import argparse

from bridge.cli.options import add_engine_option, add_ring_options, add_run_options, chosen, ring_for
from bridge.cli.output import as_fields, lone_vector_remark, print_json, ring_fields, validity_fields
from bridge.runtime import time_limit
from bridge.spaces.ideals.ideal import METHODS, Ideal, Module


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("generators", help='polynomials, "(x^2 + y^3, x*y)", or vectors, "[x, y], [y^2, 0]"')
    parser.add_argument(
        "--order",
        "--ordering",
        default="dp",
        help='as in Singular: dp (default), ds, lp, "ws(2,3)", "(c, dp(1), ds(2))", …',
    )
    add_ring_options(parser)
    add_engine_option(parser)
    parser.add_argument("--method", default="auto", choices=METHODS, help="the algorithm")
    parser.add_argument("--degree", type=int, help="where no reduced basis exists, reduce up to this degree")
    parser.add_argument("--script", action="store_true", help="print a Singular script instead of computing")
    add_run_options(parser)


def run(arguments: argparse.Namespace) -> int:
    with time_limit(arguments.timeout):
        space = _space(arguments)
        remark = lone_vector_remark(space.generators, "the ideal")
        if arguments.script:
            print(f"// {remark}\n" * bool(remark) + space.to_singular(), end="")
            return 0
        basis = space.standard_basis(**chosen(arguments, "engine", "method", "degree", "check"))
        if arguments.json:
            fields = {**ring_fields(basis.ring), "codimension": None, **as_fields(basis._rows())}
            print_json({**fields, **validity_fields(basis.validity), "rank": space.rank, "remark": remark})
        else:
            print(f"{basis.ring}\n\n{basis}" + (f"\n\n{remark}" if remark else ""))
    return 0


def _space(arguments: argparse.Namespace) -> Ideal | Module:
    ring = ring_for(arguments.generators, arguments)
    vectors, scalar = ring.vectors(arguments.generators)
    return ring.ideal([vector[0] for vector in vectors]) if scalar else ring.module(vectors)
