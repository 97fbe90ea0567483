"""``singular-bridge sagbi``: the standard basis of a subalgebra, or of an ideal or a module over it."""

import argparse

from bridge.algebra.displayable import Rows, rows_text
from bridge.cli.options import add_engine_option, add_ring_options, add_run_options, ring_for
from bridge.cli.output import as_fields, lone_vector_remark, print_json, ring_fields, validity_fields
from bridge.errors import InputError, Undecided
from bridge.runtime import time_limit
from bridge.spaces.subalgebras.basis import SubalgebraBasis, SubalgebraModuleBasis, Subduction
from bridge.spaces.subalgebras.subalgebra import Subalgebra, SubalgebraModule


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("generators", help='the generators of the subalgebra, such as "t^4, t^6 + t^7"')
    parser.add_argument(
        "--order", "--ordering", default="dp", help="a global or a local ordering: dp (default), lp, ds, …"
    )
    add_ring_options(parser)
    parser.add_argument(
        "--max-degree",
        type=int,
        help="stop above this degree (default: 20 or twice that of the generators; none in one variable)",
    )
    over = parser.add_mutually_exclusive_group()
    over.add_argument(
        "--ideal", metavar="ELEMENTS", help="take the ideal of the subalgebra that these generate"
    )
    over.add_argument("--module", metavar="ELEMENTS", help="take the module of these polynomials or vectors")
    parser.add_argument("--reduce", metavar="ELEMENT", help="divide this, and write it in the generators")
    parser.add_argument("--relations", action="store_true", help="add the relations, or the syzygies")
    add_engine_option(parser)
    add_run_options(parser)


def run(arguments: argparse.Namespace) -> int:
    with time_limit(arguments.timeout):
        space = _space(arguments)
        basis = space.standard_basis(arguments.max_degree, engine=arguments.engine, check=arguments.check)
        rows = [*basis._rows(), *_curve_rows(space, basis)]
        if arguments.relations and isinstance(space, Subalgebra):
            rows.append(("relations", space.relations(engine=arguments.engine, check=arguments.check)))
        elif arguments.relations and isinstance(space, SubalgebraModule):
            rows.append(("syzygies", space.syzygies(arguments.max_degree)))
        if arguments.reduce is not None:
            rows += _division_rows(space, basis, arguments.reduce)
    if remark := lone_vector_remark(space.generators, "the module"):
        rows.append(("remark", remark))
    if arguments.json:
        fields = ring_fields(space.ring) | {"max_degree": basis.max_degree}
        print_json(fields | as_fields(rows) | validity_fields(basis.validity))
    else:
        print(f"{space.ring}\n\n{rows_text(rows)}")
    return 0


def _space(arguments: argparse.Namespace) -> Subalgebra | SubalgebraModule:
    texts = (arguments.generators, arguments.ideal, arguments.module, arguments.reduce)
    algebra = ring_for([text for text in texts if text], arguments).subalgebra(arguments.generators)
    if arguments.ideal is not None:
        return algebra.ideal(arguments.ideal)
    return algebra if arguments.module is None else algebra.module(arguments.module)


def _curve_rows(space: Subalgebra | SubalgebraModule, basis: SubalgebraBasis | SubalgebraModuleBasis) -> Rows:
    if not (isinstance(space, Subalgebra) and space._problem.is_curve and basis.complete):
        return []
    semigroup = space.semigroup()
    return [
        ("semigroup", semigroup.generators),
        ("conductor", semigroup.conductor),
        ("delta", semigroup.delta),
    ]


def _division_rows(
    space: Subalgebra | SubalgebraModule, basis: SubalgebraBasis | SubalgebraModuleBasis, text: str
) -> Rows:
    elements, _ = space.ring.vectors(text, space._problem.rank)
    if len(elements) != 1:
        raise InputError(f"--reduce takes one element, not {len(elements)}")
    element = text if isinstance(space, Subalgebra) else elements[0]
    try:
        member: bool | str = element in basis
    except Undecided:
        member = "undecided"
    division = basis.reduce(element)
    rows: list[tuple[str, object]] = [("member", member), ("remainder", division.remainder)]
    if division.remainder.ring.ordering.is_local:
        rows.append(("below degree", division.validity.bound))
    if isinstance(division, Subduction):
        return [*rows, ("expression", division.expression)]
    return [*rows, ("cofactors", division.cofactors)]
