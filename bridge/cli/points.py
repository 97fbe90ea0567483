"""``singular-bridge points``: the singular or critical points, each with its type."""

import argparse
from collections.abc import Iterator, Mapping
from typing import Any

from bridge.api.germ import Germ
from bridge.api.points import PointGerm, Points, critical_points, singular_points
from bridge.cli.options import add_run_options, add_variables_option, chosen
from bridge.cli.output import Fields, print_json
from bridge.errors import InputError, NotClassified, NotIsolated
from bridge.germs.coordinates.prenormal import Prenormalizer
from bridge.germs.coordinates.preparation import without_variables
from bridge.runtime import time_limit


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("equations", help='of a hypersurface or a complete intersection, such as "y^2 = x^3"')
    parser.add_argument("--projective", action="store_true", help="the equations are homogeneous")
    parser.add_argument("--critical", action="store_true", help="find a function's critical points instead")
    add_variables_option(parser)
    parser.add_argument(
        "--coefficients",
        help='the field over which points are conjugate, such as "QQ(I)" (default: the input\'s)',
    )
    parser.add_argument("--digits", type=int, default=10, help="of the decimal coordinates (default: 10)")
    add_run_options(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.critical and arguments.projective:
        raise InputError(
            "a function has no critical points in projective space; leave out one of the two flags"
        )
    options = chosen(arguments, "variables", "coefficients", "check")
    fields: dict[str, Any] = {"kind": "critical" if arguments.critical else "singular"}
    with time_limit(arguments.timeout):
        try:
            if arguments.critical:
                points = critical_points(arguments.equations, **options)
            else:
                points = singular_points(arguments.equations, projective=arguments.projective, **options)
        except NotIsolated as locus:
            fields |= {"finite": False, "dimension": locus.dimension, "equations": locus.equations}
            lines = [
                f"The {fields['kind']} locus is not finite. It has dimension {locus.dimension}, and is given by"
            ]
            lines += [f"  {f} = 0" for f in locus.equations or [0]]
        else:
            orbits = [_orbit(germ, arguments) for germ in points]
            fields |= {"finite": True, "variables": points.variables, "total": points.total, "points": orbits}
            fields["checked_by"] = points.validity.checked_by
            lines = list(_lines(points, fields))
    if arguments.json:
        print_json({**fields, "projective": arguments.projective})
    else:
        print("\n".join(lines))
    return 0


def _orbit(germ: PointGerm, arguments: argparse.Namespace) -> Fields:
    is_map = arguments.critical and germ.target_dimension > 1
    return {
        "coordinates": germ.coordinates,
        "decimal": germ.decimal(arguments.digits),
        "conjugates": germ.conjugates,
        "chart": germ.chart,
        "value": germ.value if arguments.critical else None,
        "class": _name(germ if is_map else _as_hypersurface(germ)),
        "milnor_number": None if is_map else germ.milnor_number(check=arguments.check),
        "tjurina_number": None if is_map else germ.tjurina_number(check=arguments.check),
    }


def _as_hypersurface(germ: Germ) -> Germ | None:
    """The equation within a smooth space, where the other equations define one."""
    if germ.target_dimension == 1:
        return germ
    solved, degree = Prenormalizer(germ.components), int(germ.milnor_number()) + 1
    if solved.rank < germ.target_dimension - 1:
        return None
    f = without_variables(solved.residual(degree, degree + 1)[0], range(solved.rank))
    return Germ(f, f.ring.variables)


def _name(germ: Germ | None) -> str | None:
    try:
        return None if germ is None else germ.classify().name
    except NotClassified:
        return None


def _lines(points: Points, fields: Mapping[str, Any]) -> Iterator[str]:
    total, orbits = points.total, len(points)
    grouped = f", in {orbits} Galois orbit{'s' * (orbits > 1)}" if total > orbits else ""
    yield f"{total or 'No'} {fields['kind']} point{'s' * (total != 1)} {points._written(points.variables)}{grouped}"
    for orbit in fields["points"]:
        milnor, tjurina = orbit["milnor_number"], orbit["tjurina_number"]
        numbers = [] if milnor is None else [f"μ = {milnor}", f"τ = {tjurina}"]
        value = [] if orbit["value"] is None else [f"value {orbit['value']}"]
        yield f"\n{orbit['conjugates']} × " + ", ".join([orbit["class"] or "unnamed", *numbers, *value])
        yield f"  at {points._written(orbit['coordinates'])}"
        if any(not number.is_rational() or number.as_rational().q != 1 for number in orbit["coordinates"]):
            yield f"   ≈ {points._written(orbit['decimal'])}"
    yield f"\nvalidity: {points.validity}"
