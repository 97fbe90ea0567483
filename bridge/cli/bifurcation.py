"""``singular-bridge bifurcation``: from an equation g(x, λ) = 0 to its name, its unfolding and its diagrams."""

import argparse
import math

from bridge.algebra.displayable import rows_text
from bridge.algebra.validity import assume, recording
from bridge.bifurcation.problem import BifurcationProblem
from bridge.cli.figures import save
from bridge.cli.options import POSING, add_posing_options, add_run_options, chosen
from bridge.cli.output import Fields, as_rows, attributes, point_fields, print_json, validity_fields
from bridge.cli.strata import add_strata_options, print_strata, wants_strata
from bridge.errors import NotClassified
from bridge.runtime import time_limit


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "problem", help='one equation for each state variable, such as "x^3 - l*x + a + b*x^2"'
    )
    parser.add_argument("--parameter", help="the bifurcation parameter (default: l, lam, lambda or λ)")
    parser.add_argument("--unfolding-parameters", help='the small parameters, such as "a, b"')
    add_posing_options(parser)
    parser.add_argument("--max-bound", type=int, help="search for a proof up to this degree")
    parser.add_argument("--normalize", action="store_true", help="also the map into the universal unfolding")
    parser.add_argument("--transition-set", action="store_true", help="also where the diagram changes")
    parser.add_argument(
        "--order",
        "--series-order",
        type=int,
        default=3,
        help="the order in the parameters of those two (default: 3)",
    )
    parser.add_argument("--diagrams", action="store_true", help="also each persistent diagram")
    parser.add_argument("--figure", metavar="FILE", help="draw the diagrams, as in diagrams.pdf")
    add_strata_options(parser)
    add_run_options(parser)


def run(arguments: argparse.Namespace) -> int:
    with time_limit(arguments.timeout):
        posing = chosen(arguments, "parameter", "unfolding_parameters", *POSING)
        g = BifurcationProblem(arguments.problem, **posing)
        subject = {
            "problem": g.components,
            **attributes(g, "variables", "parameter", "unfolding_parameters"),
            "constants": g.ring.constants,
            **point_fields(g._posed),
        }
        if wants_strata(arguments, ("normalize", "transition_set", "diagrams", "figure")):
            return print_strata(g.strata, arguments, g._rows(), subject)
        fields = _analysis(g, arguments) | _extras(g, arguments)
    if arguments.json:
        print_json(subject | fields)
    else:
        # Without unfolding parameters, "versal: no" would seem to speak of the unfolding that is printed.
        hidden = ("conditions", "checked_by", *(() if g.unfolding_parameters else ("versal",)))
        rows = as_rows({key: value for key, value in fields.items() if key not in hidden})
        print(rows_text([*g._rows(), *rows]))
    return 0


def _analysis(g: BifurcationProblem, arguments: argparse.Namespace) -> Fields:
    codimension = g.codimension(check=arguments.check, max_bound=arguments.max_bound)
    fields: Fields = {"codimension": codimension}
    with recording(g.ring, watch="nothing") as record:
        assume(g.conditions())
        if codimension < math.inf:
            bounds = g.determinacy(max_bound=arguments.max_bound)
            assume(bounds.validity.conditions)
            fields["determinacy"] = attributes(bounds, "lower", "upper")
            fields |= {"unfolding": g.unfolding().components, "versal": g.is_versal()}
        try:
            found = g.classify()
            assume(found.validity.conditions)
            fields |= {"name": found.name, "normal_form": found.normal_form.components, "signs": found.signs}
        except NotClassified as refusal:
            fields |= {"name": None, "not_classified": str(refusal)}
    validity = record.validity(None, "Singular" if arguments.check else None)
    return {**fields, "validity": validity, **validity_fields(validity)}


def _extras(g: BifurcationProblem, arguments: argparse.Namespace) -> Fields:
    fields: Fields = {}
    if arguments.normalize:
        result = g.normalize(arguments.order, check=arguments.check)
        result.verify()
        fields |= attributes(result, "reparametrization", "source", "units")
        fields["normalization_validity"] = result.validity
    if arguments.transition_set:
        found = g.transition_set(arguments.order)
        fields |= attributes(found, "bifurcation", "hysteresis", "double_limit")
        fields["transition_set_validity"] = found.validity
    if arguments.diagrams or arguments.figure:
        diagrams = g.diagrams()
        listed = [
            {"point": d.values, "solutions": d.counts, "limit_points": d.limit_points} for d in diagrams
        ]
        fields |= (
            {"diagrams": listed, "diagrams_validity": diagrams.validity}
            if arguments.json
            else {"diagrams": str(diagrams)}
        )
        if arguments.figure:
            save(diagrams.figure(), arguments.figure)
    return fields
