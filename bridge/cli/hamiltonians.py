"""The part of ``normalize`` for Hamiltonians: the Birkhoff form, the energy-momentum map and its bifurcations."""

import argparse
from contextlib import suppress

from bridge import display
from bridge.cli.figures import read_values, save
from bridge.cli.options import chosen
from bridge.cli.output import Fields, attributes
from bridge.errors import InputError, Undecided, UnsupportedError
from bridge.hamiltonian.birkhoff import birkhoff_normal_form
from bridge.hamiltonian.energy_momentum import EnergyMomentum
from bridge.hamiltonian.form import BirkhoffNormalForm
from bridge.hamiltonian.normalization import ResonantNormalization
from bridge.hamiltonian.orbits.bifurcations import OrbitBifurcationSet

_BIRKHOFF_DEGREE = 6


def configure(parser: argparse.ArgumentParser) -> None:
    own = parser.add_argument_group("Hamiltonians")
    own.add_argument(
        "--positions", help='with --momenta: read it in these, such as "x, y", and take its Birkhoff form'
    )
    own.add_argument("--momenta", help='such as "px, py"')
    own.add_argument(
        "--resonance",
        metavar="P,Q",
        help="the frequencies are as Q to P (default: found); without --positions, read it in rho1, rho2 and psi",
    )
    own.add_argument("--detuning", help="a new parameter d: the first frequency is multiplied by 1 + d")


def is_meant(arguments: argparse.Namespace) -> bool:
    physical = arguments.positions or arguments.momenta or arguments.detuning
    if physical and not (arguments.positions and arguments.momenta):
        raise InputError("a Hamiltonian in phase space needs all of --positions and --momenta")
    return bool(physical) or arguments.resonance is not None


def run(arguments: argparse.Namespace) -> tuple[ResonantNormalization | None, Fields]:
    """The normalization of the energy-momentum map, if there is one, and the further lines of the report."""
    if arguments.group not in (None, "A", "Ae"):
        raise InputError("an energy-momentum map is normalized under the group A")
    if arguments.caustic or arguments.maxwell_set:
        raise InputError(
            "--caustic and --maxwell-set are for functions; a Hamiltonian has its --bifurcation-set"
        )
    if arguments.coefficients not in (None, "QQ"):
        raise UnsupportedError(
            f"a Hamiltonian is over QQ and the roots in its text, not {arguments.coefficients}"
        )
    wants_curves = arguments.bifurcation_set or arguments.figure
    if arguments.positions:
        form = _birkhoff_form(arguments)
        fields = _form_fields(form, arguments.json)
        if not (form.parameters or wants_curves):
            return None, fields
        try:
            system = form.energy_momentum()
        except UnsupportedError as error:
            if wants_curves or arguments.directions:
                raise
            return None, fields | {"remark": str(error)}
    elif arguments.at or arguments.positive:
        raise UnsupportedError("--at and --positive are for a Hamiltonian in --positions and --momenta")
    elif not arguments.parameters:
        raise InputError('name the small parameters, as in --parameters "s, t"')
    else:
        symbols = chosen(arguments, "variables", "parameters", "constants")
        system, fields = EnergyMomentum(arguments.family, arguments.resonance, **symbols), {}
    if wants_curves:
        found = system.bifurcation_set(max(arguments.order, 3, sum(system.resonance) - 3))
        fields |= _curve_fields(found)
        if arguments.figure:
            save(display.portrait_figure(found, values=read_values(arguments.values)), arguments.figure)
    try:
        return system.normalize(**chosen(arguments, "order", "degree", "directions", "check")), fields
    except (InputError, Undecided, UnsupportedError) as error:
        # The curves, and a form in 1:1, are results without the universal deformation.
        if arguments.directions or not (wants_curves or (fields and system.resonance == (1, 1))):
            raise
        return None, fields | {"remark": f"no normalization, as {error}"}


def _birkhoff_form(arguments: argparse.Namespace) -> BirkhoffNormalForm:
    if arguments.variables:
        raise InputError("give either --variables, or --positions and --momenta")
    names = ("resonance", "positions", "momenta", "detuning", "at", "positive", "order")
    form = birkhoff_normal_form(
        arguments.family,
        degree=_BIRKHOFF_DEGREE if arguments.degree is None else arguments.degree,
        **chosen(arguments, *names, "parameters", "constants"),
    )
    form.verify()
    return form


def _form_fields(form: BirkhoffNormalForm, for_json: bool) -> Fields:
    optional = {
        "equilibrium": form.at if any(form.at) else (),
        "squares": dict(form.squares),
        "numbers": dict(form.numbers),
        "positive": form.positive,
    }
    return {
        "birkhoff_form": form.hamiltonian,
        "birkhoff_form_validity": form.validity,
        "invariant_names": form.hamiltonian.ring.variables[: len(form.invariants)],
        **attributes(form, "invariants", "frequencies"),
        "relations": [own if for_json else str(own) for own in form.relations],
        **attributes(form, "normal_form", "transformation"),
        **{key: value for key, value in optional.items() if value},
    }


def _curve_fields(found: OrbitBifurcationSet) -> Fields:
    fields: Fields = {
        "bifurcation_set": found.polynomial,
        "bifurcation_set_validity": found.validity,
        "bifurcation_set_is": found.meaning,
        "bifurcation_set_weights": dict(zip(found.polynomial.ring.variables, found.weights, strict=True)),
        "components": {own.name: own.polynomial for own in found.components},
        "components_validity": {own.name: own.validity for own in found.components},
    }
    energies = {}
    for own in found.components:
        with suppress(UnsupportedError):
            energies[own.name] = attributes(own.threshold(), "energy", "validity")
    return fields | ({"thresholds": energies} if energies else {})
