"""Format 2: each kind that can be stored, where its class lives today, and what its data is.

Kinds and the keys of their data never change; a class may move or be rebuilt at will. A key may be added if it has a
default. Any other change needs an upgrade; see ``Kind``. Imports are late, so that a pickle loads only what it holds.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flint import fmpq

from bridge import errors
from bridge.algebra.flat import to_flint
from bridge.runtime.storage import Data, Kind, attributes, too_new
from bridge.spaces.ring import Ring


def _terms(raw: Any) -> dict[tuple[int, ...], int | tuple[int, int]]:
    """A FLINT polynomial by exponents. A coefficient is an integer, or a numerator and a denominator."""
    return {
        tuple(map(int, exponents)): int(c) if c.denominator == 1 else (int(c.numerator), int(c.denominator))
        for exponents, c in zip(raw.monoms(), raw.coeffs(), strict=True)
    }


def _from_terms(context: Any, terms: dict[tuple[int, ...], Any]) -> Any:
    if tuple in map(type, terms.values()):
        terms = {key: fmpq(*c) if type(c) is tuple else c for key, c in terms.items()}
    return context.from_dict(terms)


def _save_polynomial(f: Any) -> Data:
    below = {} if (bottom := to_flint(f.denominator)).is_one() else {"denominator": _terms(bottom)}
    return {"ring": f.ring, "terms": _terms(to_flint(f)), **below}


def _polynomial(cls: Any, ring: Any, terms: Any, denominator: Any = None) -> Any:
    context = ring.domain.flint_context(len(ring.variables))
    return cls(ring, _from_terms(context, terms), denominator and _from_terms(context, denominator))


def _save_coefficient(c: Any) -> Data:
    return {"field": c.field, "numerator": _terms(c.numerator), "denominator": _terms(c.denominator)}


def _coefficient(cls: Any, field: Any, numerator: Any, denominator: Any) -> Any:
    return cls(field, _from_terms(field.context, numerator), _from_terms(field.context, denominator))


def _ring(cls: Any, variables: Any, order: str, domain: Any, origin: Any) -> Any:
    ring = Ring(variables, order, coefficients=domain)
    ring._origin = origin
    return ring


def _complement(cls: Any, ring: Any, corners: Any, scalar: bool) -> Any:
    from bridge.algebra.bases.staircase import Staircase

    positions = [(component, corner) for component, own in enumerate(corners) for corner in own]
    return cls(ring, Staircase(len(ring.variables), len(corners), positions), scalar)


def _submodule(cls: Any, conditions: Any, **arguments: Any) -> Any:
    space = cls(**arguments)
    space._conditions = conditions
    return space


def _save_map(value: Any) -> Data:
    """Of a germ or a family. Polynomials at the origin say all by themselves."""
    posed = value._posed
    if not posed.polynomials or posed.point or posed.positive or posed.numbers or posed.symmetry:
        return {"posed": posed}
    return attributes(posed, "components parameters" if posed.parameters else "components")


def _map(cls: Any, components: Sequence[Any] = (), parameters: Sequence[str] = (), posed: Any = None) -> Any:
    from bridge.spaces.posed import Posed

    return cls(posed or Posed(tuple(components), tuple(parameters)))


def _point(cls: Any, posed: Any, conjugates: int, chart: Any) -> Any:
    germ = cls(posed)
    germ._conjugates, germ._chart = conjugates, chart
    return germ


def _orbit(cls: Any, components: Any, group: str) -> Any:
    from bridge.api.germ import Germ

    return _map(Germ, components).tangent_space(group)


def _save_tangent_data(data: Any) -> Data:
    summands = [attributes(own, "generators algebra") for own in data.summands]
    ambient = data.ambient and attributes(data.ambient, "generators algebra")
    space = {"module": data.module, "summands": summands, "ambient": ambient}
    return space | ({"precision": data.precision} if data.precision < math.inf else {})


def _tangent_data(ring: Any, rank: int, space: Data) -> Any:
    from bridge.algebra.bases.tangent import Summand, TangentData

    summands = tuple(Summand(**summand) for summand in space["summands"])
    ambient = space["ambient"] and Summand(**space["ambient"])
    return TangentData(ring, rank, space["module"], summands, ambient, space.get("precision", math.inf))


def _save_tangent_space(space: Any) -> Data:
    if space._data.is_plain and not space._data.ambient:
        return attributes(space, "ring module generators algebra")
    return {**attributes(space, "ring rank _scalar"), "space": _save_tangent_data(space._data)}


def _tangent_space(cls: Any, ring: Any, space: Data | None = None, **rest: Any) -> Any:
    return cls._of(_tangent_data(ring, rest["rank"], space), rest["scalar"]) if space else cls(ring, **rest)


def _save_tangent_basis(basis: Any) -> Data:
    parts = {
        "space": _save_tangent_data(basis._data),
        "pair": attributes(basis._pair, "module vectors complement"),
    }
    return parts | attributes(basis, "ring rank _scalar bound validity left_right")


def _tangent_basis(cls: Any, ring: Any, rank: int, scalar: bool, space: Data, pair: Data, **rest: Any) -> Any:
    from bridge.algebra.bases.tangent import ReducedPair

    return cls(_tangent_data(ring, rank, space), scalar, ReducedPair(**pair), **rest)


def _subalgebra_module(
    cls: Any, algebra: Any, generators: Any, rank: int, is_ideal: bool, is_scalar: bool
) -> Any:
    return cls(algebra, replace(algebra._problem, module=generators, rank=rank, is_ideal=is_ideal), is_scalar)


def _save_subalgebra_basis(basis: Any) -> Data:
    rest = attributes(basis, "_space _max_degree _checked_by")
    return {**rest, **basis._answer._asdict(), "run": vars(basis).get("_run")}


def _subalgebra_basis(cls: Any, elements: Any, complete: bool, bound: int | None, **rest: Any) -> Any:
    from bridge.spaces.subalgebras.engines import Answer

    return cls(answer=Answer(elements, complete, bound), **rest)


def _save_run(run: Any) -> Data:
    """The elements met, each with its formula; which are members, which wait, and which syzygies are settled."""
    return {
        **attributes(run, "algebra_inputs module_inputs complete is_full"),
        "space": attributes(run.problem, "ring algebra module rank is_ideal"),
        "history": run.span.history.as_data(),
        "members": run.span.layers,
        "reduced": run.basis.layers,
        **attributes(run.completion, "max_degree highest_degree waiting given settled"),
    }


def _run(
    cls: Any, space: Data, history: Data, members: Any, reduced: Any, highest_degree: int, **rest: Any
) -> Any:
    from bridge.native.subalgebras.completion import BasisCompletion
    from bridge.native.subalgebras.formulas import History
    from bridge.native.subalgebras.runs import SubalgebraData
    from bridge.native.subalgebras.span import AlgebraSpan

    elements = History.from_data(**history)
    completion = BasisCompletion(AlgebraSpan.layered(elements, members), (), rest.pop("max_degree"))
    completion.put_aside, completion.highest_degree = list(rest.pop("waiting")), highest_degree
    completion.given, completion.settled = set(rest.pop("given")), set(rest.pop("settled"))
    run = cls(SubalgebraData(**space), completion, **rest)
    if reduced is not None:
        vars(run)["basis"] = AlgebraSpan.layered(elements, reduced)
    return run


def _save_subduction(division: Any) -> Data:
    from bridge.native.subalgebras.formulas import formula_data

    formula = formula_data(division._alpha, division._run.problem.ring)
    return {**attributes(division, "_run remainder validity"), "formula": formula}


def _subduction(cls: Any, run: Any, remainder: Any, formula: Any, validity: Any) -> Any:
    from bridge.native.subalgebras.formulas import formula_from

    return cls(run, remainder, formula_from(formula), validity)


def _save_left_right(basis: Any) -> Data:
    spans = {"module": basis._h.layers, "generators": basis._f.layers, "history": basis._f.history.as_data()}
    return {"validity": basis.validity, "inputs": basis._inputs._asdict(), **spans}


def _left_right(cls: Any, validity: Any, history: Data, module: Any, generators: Any, inputs: Data) -> Any:
    from bridge.native.subalgebras.formulas import History
    from bridge.native.subalgebras.left_right import Inputs
    from bridge.native.subalgebras.span import AlgebraSpan

    elements = History.from_data(**history)
    whole = AlgebraSpan.layered(elements, generators, beside=AlgebraSpan.layered(elements, module))
    return cls(validity, whole, Inputs(**inputs))


def _normalization(cls: Any, **data: Any) -> Any:
    # Format 1 had one class for all.
    if data["resonance"]:
        from bridge.hamiltonian.normalization import ResonantNormalization

        return ResonantNormalization(**data)
    return cls(**data)


def _birkhoff_form(cls: Any, **data: Any) -> Any:
    if "normal_form" in data:
        return cls(**data)
    # At first fewer members were stored, and there were two degrees of freedom.
    from bridge.hamiltonian.birkhoff import birkhoff_normal_form

    names = data["original"].ring.variables
    request = {key: data[key] for key in ("resonance", "parameters", "order", "degree")}
    again = birkhoff_normal_form(data["original"], positions=names[:2], momenta=names[2:4], **request)
    return cls(**vars(again) | data)


def _energy_momentum(
    cls: Any, hamiltonian: Any, resonance: Any, parameters: Any, truncation: Any = None
) -> Any:
    system = cls(hamiltonian, resonance, variables=hamiltonian.ring.variables[:3], parameters=parameters)
    system._truncation = truncation
    return system


def _error(cls: Any, name: str, arguments: Any, attributes: Data) -> Any:
    if not hasattr(errors, name):
        raise too_new(f"a {name}")
    error = getattr(errors, name)(*arguments)
    vars(error).update(attributes)
    return error


KINDS = {
    "error": Kind(
        "errors.BridgeError",
        lambda error: {"name": type(error).__name__, "arguments": error.args, "attributes": vars(error)},
        _error,
    ),
    "outcome": Kind("runtime.parallel.Outcome"),
    "origin": Kind("notation.origin.Origin", lambda origin: origin.pickled()),
    # Algebra
    "ordering": Kind(
        "algebra.orderings.Ordering",
        lambda ordering: {"text": str(ordering), "size": ordering.size},
        lambda cls, text, size: cls.parse(text, size),
    ),
    "domain": Kind(
        "algebra.fields.domain.Domain",
        lambda domain: {"numbers": str(domain.with_constants(())), "constants": domain.constants},
        lambda cls, numbers, constants: cls.named(numbers, constants),
    ),
    "number field": Kind(
        "algebra.fields.number_field.NumberField",
        lambda field: (
            attributes(field, "parent polynomial place constants") | {"spelling": tuple(field.spelling)}
        ),
    ),
    "algebraic number": Kind(
        "algebra.fields.algebraic_number.AlgebraicNumber",
        lambda number: {"field": number.field, "terms": _terms(number.numerator)},
        lambda cls, field, terms: field.element(_from_terms(field.context, terms), field.context.constant(1)),
    ),
    "rational function": Kind(
        "algebra.fields.rational_functions.RationalFunction", _save_coefficient, _coefficient
    ),
    "ring": Kind(
        "algebra.ring.PolynomialRing",
        lambda ring: attributes(ring, "variables domain _origin") | {"order": str(ring.ordering)},
        _ring,
    ),
    "polynomial": Kind("algebra.polynomial.Polynomial", _save_polynomial, _polynomial),
    "vector": Kind(
        "algebra.vector.Vector", lambda vector: {"entries": tuple(vector)}, lambda cls, entries: cls(entries)
    ),
    "validity": Kind("algebra.validity.Validity"),
    "complement": Kind("algebra.bases.staircase.Complement", "_ring _staircase.corners _scalar", _complement),
    # Ideals and modules
    "ideal": Kind("spaces.ideals.ideal.Ideal", "ring generators _conditions", _submodule),
    "module": Kind("spaces.ideals.ideal.Module", "ring generators rank _conditions", _submodule),
    "standard basis": Kind(
        "spaces.ideals.basis.StandardBasis",
        lambda basis: basis._saved(),
        lambda cls, **data: cls._opened(**data),
    ),
    "theta": Kind(
        "spaces.ideals.basis.CofactorTable", lambda theta: {"rows": tuple(theta)}, lambda cls, rows: cls(rows)
    ),
    "unproved": Kind("spaces.ideals.basis.Unproved"),
    "division": Kind("spaces.ideals.basis.Division"),
    "syzygies": Kind("spaces.ideals.basis.Syzygies"),
    # Subalgebras
    "subalgebra": Kind("spaces.subalgebras.subalgebra.Subalgebra"),
    "subalgebra module": Kind(
        "spaces.subalgebras.subalgebra.SubalgebraModule",
        lambda space: (
            attributes(space, "algebra _problem.rank _problem.is_ideal _is_scalar")
            | {"generators": space._problem.module}
        ),
        _subalgebra_module,
    ),
    "subalgebra run": Kind("native.subalgebras.runs.Run", _save_run, _run),
    "subalgebra basis": Kind(
        "spaces.subalgebras.basis.SubalgebraBasis", _save_subalgebra_basis, _subalgebra_basis
    ),
    "subalgebra module basis": Kind(
        "spaces.subalgebras.basis.SubalgebraModuleBasis", _save_subalgebra_basis, _subalgebra_basis
    ),
    "stopped": Kind("spaces.subalgebras.basis._Stopped"),
    "subduction": Kind("spaces.subalgebras.basis.Subduction", _save_subduction, _subduction),
    "module subduction": Kind("spaces.subalgebras.basis.ModuleSubduction", _save_subduction, _subduction),
    "membership": Kind("spaces.subalgebras.results.Membership"),
    "relations": Kind(
        "spaces.subalgebras.results.Relations", lambda own: {"items": tuple(own), "validity": own.validity}
    ),
    "semigroup": Kind("spaces.subalgebras.semigroup.Semigroup"),
    # Tangent spaces
    "tangent space": Kind("spaces.tangent.space.TangentSpace", _save_tangent_space, _tangent_space),
    "orbit tangent space": Kind(
        "germs.tangent_space.OrbitTangentSpace",
        lambda space: {"components": tuple(space._components), "group": str(space._group)},
        _orbit,
    ),
    "tangent basis": Kind("spaces.tangent.basis.TangentBasis", _save_tangent_basis, _tangent_basis),
    "tangent division": Kind("spaces.tangent.basis.TangentDivision"),
    "left-right basis": Kind("native.subalgebras.left_right.ThreeStageBasis", _save_left_right, _left_right),
    "left-right division": Kind("native.subalgebras.left_right.LeftRightDivision"),
    "theta map": Kind("native.subalgebras.left_right.ThetaMap"),
    # Germs
    "germ": Kind("api.germ.Germ", _save_map, _map),
    "posed map": Kind("spaces.posed.Posed"),
    "symmetry": Kind("algebra.symmetry.group.Symmetry"),
    "analytic function": Kind(
        "notation.analytic.function.Analytic",
        lambda function: {"steps": function._steps()},
        lambda cls, steps: cls._from_steps(steps),
    ),
    "germ at a point": Kind("api.points.PointGerm", "_posed conjugates _chart", _point),
    "points": Kind("api.points.Points"),
    "image equation": Kind("germs.images.results.ImageEquation"),
    "presentation matrix": Kind("germs.images.results.PresentationMatrix"),
    "stratum": Kind("spaces.tangent.strata.results.Stratum"),
    "strata": Kind("spaces.tangent.strata.results.Strata"),
    "determinacy": Kind("germs.determinacy.Determinacy"),
    "complete transversal": Kind("germs.unfoldings.CompleteTransversal"),
    "classification": Kind("classify.result.Classification"),
    "catastrophe": Kind("api.catastrophes.Catastrophe"),
    "listed validity": Kind("classify.result.ListedValidity"),
    "multigerm": Kind("multigerms.multigerm.Multigerm", "_branches", lambda cls, branches: cls._of(branches)),
    # Families and Hamiltonians
    "family": Kind("families.family.Family", _save_map, _map),
    "normalization": Kind("families.normalization.Normalization", build=_normalization),
    "resonant normalization": Kind("hamiltonian.normalization.ResonantNormalization"),
    "bifurcations of orbits": Kind("hamiltonian.orbits.bifurcations.OrbitBifurcationSet"),
    "bifurcation of orbits": Kind("hamiltonian.orbits.bifurcations.OrbitBifurcation"),
    "threshold": Kind("hamiltonian.orbits.bifurcations.Threshold"),
    "truncated validity": Kind("hamiltonian.normalization.TruncatedValidity"),
    "discriminant": Kind("families.bifurcation_sets.discriminant.Discriminant"),
    "energy-momentum map": Kind(
        "hamiltonian.energy_momentum.EnergyMomentum",
        "hamiltonian resonance parameters _truncation",
        _energy_momentum,
    ),
    "Birkhoff normal form": Kind("hamiltonian.form.BirkhoffNormalForm", build=_birkhoff_form),
    # Bifurcation problems
    "bifurcation problem": Kind("bifurcation.problem.BifurcationProblem", "_posed", _map),
    "bifurcation type": Kind("bifurcation.names.BifurcationType"),
    "transition set": Kind("bifurcation.transition.TransitionSet"),
    "persistent diagram": Kind("bifurcation.diagrams.PersistentDiagram"),
    "persistent diagrams": Kind("bifurcation.diagrams.PersistentDiagrams"),
    "numerically tested": Kind("bifurcation.diagrams.NumericallyTested"),
    "half-branch": Kind("algebra.real.branches.HalfBranch"),
}
