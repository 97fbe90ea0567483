"""Pickles of format 1, which name the classes of release 0.1.0 and hold their private fields.

``_OLD`` lists those names. What was private unpickles into inert records, and what was public is made from them as
data of format 2; so nothing here knows today's classes. An import hook serves the names: from an empty module where
theirs is gone, else as a fallback in the living one. Only a class with a kind may still live under its
old name.

``import bridge`` installs the hook, so this file imports nothing that takes time, not even ``typing``.
"""

from __future__ import annotations

import sys
from importlib.machinery import ModuleSpec, PathFinder

from bridge import upward

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from types import ModuleType
    from typing import Any, TypeAlias

    Data: TypeAlias = dict[str, Any]


class _Inert:
    """The fields of a private object."""

    def __setstate__(self, state: Any) -> None:
        vars(self).update(state if isinstance(state, dict) else {"state": state})

    def __repr__(self) -> str:
        return str(vars(self))


class _Tuple:
    """A private object that was stored as these arguments."""

    def __init__(self, names: str) -> None:
        self.names = names


class _Fields:
    """A public object that was stored as its fields. ``migrate`` gets them without their underscores."""

    def __init__(self, kind: str, migrate: Callable[..., Data] = dict) -> None:
        self.kind, self.migrate = kind, migrate


def _new(kind: str, **data: Any) -> Any:
    return upward.load("runtime.storage")._restore(kind, 2, data)


def _only(*names: str) -> Callable[..., Data]:
    return lambda **fields: _pick(fields, *names)


def _pick(source: Any, *names: str) -> Data:
    return {name: source[name] if isinstance(source, dict) else getattr(source, name) for name in names}


def _domain(characteristic: int, is_field: bool, constants: Any) -> Data:
    numbers = f"GF({characteristic})" if characteristic else "QQ" if is_field else "ZZ"
    return {"numbers": numbers, "constants": constants}


def _ring(version: int, cls: type, variables: Any, order: str, domain: Any, origin: Any) -> Any:
    return _new("ring", variables=variables, order=order, domain=domain, origin=origin)


def _ordering(blocks: Any, components: str, position_first: bool, **cached: Any) -> Data:
    parts = [f"{block.kind}({','.join(map(str, block.entries or (block.size,)))})" for block in blocks]
    parts.insert(0 if position_first else len(parts), components)
    return {"text": f"({','.join(parts)})", "size": sum(block.size for block in blocks)}


def _polynomial(ring: Any, terms: Any, denominator: Any = None) -> Any:
    return _new("polynomial", ring=ring, terms=terms, denominator=denominator)


def _coefficient(count: int, numerator: Any, denominator: Any) -> Any:
    """The names of the constants were not stored. Any field with as many accepts these in their place."""
    field = _new("domain", numbers="QQ", constants=tuple(f"<{i + 1}>" for i in range(count)))
    return _new("rational function", field=field, numerator=numerator, denominator=denominator)


def _ideal(span: Any, conditions: Any, known: Any) -> Data:
    return {"ring": span.ring, "generators": [vector[0] for vector in span.vectors], "conditions": conditions}


def _module(span: Any, conditions: Any, known: Any) -> Data:
    return {"ring": span.ring, "generators": span.vectors, "rank": span.rank, "conditions": conditions}


def _standard_basis(basis: Any, **rest: Any) -> Data:
    found = _pick(basis, "ring", "rank", "vectors", "leads", "theta")
    return found | _pick(rest, "scalar", "engine", "validity")


def _tangent_space(data: Any, scalar: bool) -> Data:
    parts = _pick(data, "module", "generators")
    given = {name: [vector[0] if scalar else vector for vector in part] for name, part in parts.items()}
    return given | _pick(data, "ring", "algebra")


def _orbit(components: Any, group: Any) -> Any:
    return _new("orbit tangent space", components=components, group=group.letter + "e" * (group.level == 0))


def _tangent_basis(data: Any, scalar: bool, pair: Any, bound: int, validity: Any, left_right: Any) -> Any:
    actions = tuple(_new("vector", entries=[g] * data.rank) for g in data.algebra)
    summand = {"generators": data.generators, "algebra": actions}
    return _new(
        "tangent basis",
        **_pick(data, "ring", "rank"),
        space={"module": data.module, "summands": [summand], "ambient": None},
        pair=_pick(pair, "module", "vectors", "complement"),
        scalar=scalar,
        bound=bound,
        validity=validity,
        left_right=left_right,
    )


def _subalgebra_module(algebra: Any, problem: Any, is_scalar: bool, **cached: Any) -> Data:
    shape = _pick(problem, "rank", "is_ideal")
    return {"algebra": algebra, "generators": problem.module, "is_scalar": is_scalar, **shape}


def _subalgebra_basis(answer: Any, run: Any = None, **rest: Any) -> Data:
    return {**_pick(rest, "space", "max_degree", "checked_by"), **answer._asdict(), "run": run}


def _formula(formula: Any, ring: Any) -> Any:
    return {product: ring.scalar(coefficient) for product, coefficient in formula.items()}


def _subduction(run: Any, remainder: Any, alpha: Any, validity: Any) -> Data:
    return {
        "run": run,
        "remainder": remainder,
        "formula": _formula(alpha, remainder.ring),
        "validity": validity,
    }


def _history(history: Any) -> Data:
    """Each monomial was a key: its image under the ordering's matrix made nonnegative, and its component."""
    from flint import fmpq_mat

    (ring, rank, weights, bound), values, records, pivots = history.state
    ordering, rows = ring.ordering, list[list[int]]()
    for row in ordering.matrix:
        row = [-entry if ordering.is_local else entry for entry in row]
        for earlier in rows:
            pairs = list(zip(row, earlier, strict=True))
            multiple = max((-(own // other) for own, other in pairs if own < 0 < other), default=0)
            row = [own + multiple * other for own, other in pairs]
        rows.append(row)
    inverse, size = fmpq_mat(rows).inv(), len(rows)
    is_reversed = (ordering.components == "c") != ordering.is_local

    def element(terms: Any) -> Any:
        entries: list[Data] = [{} for _ in range(rank + 1)]
        for key, coefficient in terms.items():
            image = list(map(int, key))
            component = image.pop(0 if ordering.position_first else size)
            exponents: Any = tuple(map(int, (inverse * fmpq_mat(size, 1, image[:size])).entries()))
            entries[rank + 1 - component if component and is_reversed else component][exponents] = coefficient
        scalar, *vector = map(ring.from_terms, entries)
        return _new("vector", entries=vector) if any(vector) else scalar

    elements = [
        (element(terms), _formula(record.origin, ring), record.reach)
        for terms, record in zip(values, records, strict=True)
    ]
    shape = {"ring": ring, "rank": rank, "weights": weights, "bound": bound}
    return {**shape, "elements": elements, "pivots": list(map(ring.scalar, pivots))}


def _layers(span: Any) -> list[Any]:
    return [span.members] if span.over is None else [span.over.members, span.members]


def _run(problem: Any, completion: Any, basis: Any = None, **rest: Any) -> Data:
    old = vars(completion)
    scheduled = [next(iter(task.formula))[0][0] for task in old["_agenda"] if task.name is None]
    return {
        **_pick(rest, "algebra_inputs", "module_inputs", "complete", "is_full"),
        **_pick(old, "max_degree", "highest_degree"),
        "space": _pick(problem, "ring", "algebra", "module", "rank", "is_ideal"),
        "history": _history(old["span"].history),
        "members": _layers(old["span"]),
        "reduced": basis and _layers(basis),
        "waiting": old["put_aside"] + scheduled,
        "given": old["_given"],
        "settled": old["_done"],
    }


def _left_right(validity: Any, whole: Any, inputs: Any) -> Any:
    spans = {"module": _layers(whole.beside), "generators": _layers(whole)}
    history = _history(whole.history)
    return _new("left-right basis", validity=validity, history=history, inputs=inputs._asdict(), **spans)


def _energy_momentum(family: Any, resonance: Any) -> Data:
    return {"hamiltonian": family.components[0], "resonance": resonance, "parameters": family.parameters}


_GERM = _Fields("germ", _only("components"))

_OLD: dict[str, dict[str, Any]] = {
    "algebra.basis": {"Basis": _Inert, "Span": _Inert},
    "algebra.coefficients": {"Domain": _Fields("domain", _domain)},
    "algebra.orderings": {"Block": _Inert, "Ordering": _Fields("ordering", _ordering)},
    "algebra.origin": {"Origin": _Fields("origin"), "_Foreign": lambda value, pickled: pickled},
    "algebra.polynomial": {"_restore": _polynomial},
    "algebra.rational_functions": {"_restore": _coefficient},
    "algebra.ring": {"_restore": _ring, "PolynomialRing": _Inert},
    "algebra.staircase": {
        "Complement": _Fields("complement", lambda staircase, **rest: rest | _pick(staircase, "corners")),
        "Staircase": _Inert,
    },
    "algebra.tangent": {"ReducedPair": _Inert, "TangentData": _Inert},
    "algebra.validity": {"Validity": _Fields("validity")},
    "algebra.vector": {"Vector": lambda entries: _new("vector", entries=entries)},
    "api.germ": {"Germ": _GERM},
    "classify.germ": {"RecognisableGerm": _GERM},
    "classify.result": {"Classification": _Fields("classification")},
    "classify.unfoldings": {"CompleteTransversal": _Fields("complete transversal")},
    "germs.determinacy": {"Determinacy": _Fields("determinacy")},
    "germs.germ": {"MapGerm": _GERM},
    "germs.groups": {"Group": _Tuple("letter level unipotent")},
    "germs.tangent_space": {"_restore": _orbit},
    "native.subalgebras.completion": {
        "Completion": _Inert,
        "_Task": _Tuple("degree key serial formula name"),
    },
    "native.subalgebras.history": {"History": _Inert, "Record": _Tuple("origin reach")},
    "native.subalgebras.left_right": {
        "LeftRightBasis": _left_right,
        "Representation": _Fields("left-right division"),
        "ThetaMap": _Fields("theta map"),
        "_Inputs": _Tuple("h g f constant_terms"),
    },
    "native.subalgebras.runs": {"Problem": _Inert, "Run": _Fields("subalgebra run", _run)},
    "native.subalgebras.span": {"Span": _Tuple("history members over beside")},
    "native.subalgebras.workspace": {"Workspace": _Tuple("ring rank weights bound")},
    "normalize": {},
    "normalize.birkhoff": {"BirkhoffNormalForm": _Fields("Birkhoff normal form")},
    "normalize.discriminant": {"Discriminant": _Fields("discriminant")},
    "normalize.energy_momentum": {"EnergyMomentum": _Fields("energy-momentum map", _energy_momentum)},
    "normalize.family": {"Family": _Fields("family", _only("components", "parameters"))},
    "normalize.normalization": {"Normalization": _Fields("normalization")},
    "parallel": {"Outcome": _Fields("outcome", _only("index", "value", "error"))},
    "spaces.ideal": {
        "Ideal": _Fields("ideal", _ideal),
        "Module": _Fields("module", _module),
        "_Submodule": _Fields("ideal", _ideal),
    },
    "spaces.ideal_basis": {
        "Division": _Fields("division"),
        "StandardBasis": _Fields("standard basis", _standard_basis),
        "Syzygies": _Fields("syzygies"),
        "Unproved": _Fields("unproved"),
    },
    "spaces.ring": {"Ring": _Inert},
    "spaces.subalgebra": {
        "Subalgebra": _Fields(
            "subalgebra", lambda problem, **_: {"ring": problem.ring, "generators": problem.algebra}
        ),
        "SubalgebraModule": _Fields("subalgebra module", _subalgebra_module),
    },
    "spaces.subalgebra_basis": {
        "ModuleSubduction": _Fields("module subduction", _subduction),
        "SubalgebraBasis": _Fields("subalgebra basis", _subalgebra_basis),
        "SubalgebraModuleBasis": _Fields("subalgebra module basis", _subalgebra_basis),
        "Subduction": _Fields("subduction", _subduction),
        "_Stopped": _Fields("stopped"),
    },
    "spaces.subalgebra_engines": {"Answer": _Tuple("elements complete bound")},
    "spaces.subalgebra_semigroup": {"Semigroup": _Fields("semigroup", _only("generators", "validity"))},
    "spaces.tangent_basis": {"TangentBasis": _tangent_basis, "TangentDivision": _Fields("tangent division")},
    "spaces.tangent_space": {"TangentSpace": _Fields("tangent space", _tangent_space)},
}

_MIGRATIONS = {
    old.kind: old.migrate for names in _OLD.values() for old in names.values() if isinstance(old, _Fields)
}


def migrated(kind: str | None, state: Data) -> Any:
    """The object of this kind that had these fields in format 1, or ``None`` if there was no such kind."""
    if kind is None or kind not in _MIGRATIONS:
        return None
    return _new(kind, **_MIGRATIONS[kind](**{name.lstrip("_"): value for name, value in state.items()}))


def _resolve(module: str, name: str) -> Any:
    old = _OLD[module.removeprefix("bridge.")].get(name)
    if isinstance(old, _Fields):
        # Pickle makes an empty object before it reads the fields, so this has to be of the final class.
        return upward.load("runtime.storage").home(old.kind)
    if isinstance(old, _Tuple):
        from collections import namedtuple

        return namedtuple("Inert", old.names)
    package = sys.modules["bridge"]
    if old is None and name not in package.__all__:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    return old or getattr(package, name)  # a public function, or a class as such


class _Importer:
    """Finds the modules of ``_OLD``, and loads them with the ``living`` module's own loader if there is one."""

    def __init__(self, living: Any = None) -> None:
        self._living = living

    def __getattr__(self, name: str) -> Any:
        return getattr(self._living, name)

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if not name.startswith("bridge.") or name.removeprefix("bridge.") not in _OLD:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec is None or spec.loader is None:
            spec = ModuleSpec(name, None, is_package=True)
        spec.loader = _Importer(spec.loader)  # type: ignore[assignment]
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = lambda name: _resolve(module.__name__, name)
        if self._living is not None:
            self._living.exec_module(module)


def install() -> None:
    sys.meta_path.insert(0, _Importer())
