"""Branches as they are posed: by their maps, by their base points, or by both."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

from bridge.algebra.fields.roots import field_of
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import excerpt
from bridge.algebra.ring import PolynomialRing
from bridge.errors import InputError, ParseError, UnsupportedError
from bridge.notation.analytic.function import image
from bridge.notation.reading import entries, read_names, reusable, split_items, unenclosed
from bridge.spaces.face import PosedMap
from bridge.spaces.posed import Posed
from bridge.spaces.posing import declared_constants, pose, ring_sources
from bridge.spaces.ring import Ring


def split_branches(text: str) -> list[str]:
    """The parts between semicolons, of which one may stand last; or else the lists within a list."""
    if re.search(r"(?<!\\);(?!\s*$)", text):  # LaTeX's space is no semicolon
        parts = re.split(r"(?<!\\);", unenclosed(text))
        return parts if parts[-1].strip() else parts[:-1]
    text = re.sub(r"(?<!\\);\s*$", "", text)
    parts = split_items(unenclosed(text))
    return parts if parts[1:] and not any(map(_is_one_function, parts)) else [text]


def pose_branches(
    given: object, variables: object, parameters: object, at: object, **field: Any
) -> tuple[Posed, ...]:
    """Each centred at its point, all in one ring. ``field`` holds the constants, coefficients and positive names."""
    field = {key: reusable(value) for key, value in field.items()}
    small, maps = read_names(parameters, "parameter"), _listed(reusable(given))
    made = [branch._posed if isinstance(branch, PosedMap) else None for branch in maps]
    if any(own and own.symmetry for own in made):
        raise UnsupportedError("a multigerm takes no account of a symmetry; give each branch without it")
    if parameters is None:
        small = next((own.parameters for own in made if own and own.parameters), ())
    maps = [
        (own.components if at is None else own.uncentred()) if own else branch
        for branch, own in zip(maps, made, strict=True)
    ]
    fixed = declared_constants(field["constants"], field["positive"])
    sources = _variables(maps, reusable(variables), small, fixed)
    if variables is None:  # a Germ has its own order
        pairs = zip(made, sources, strict=True)
        sources = [
            own.variables if own and set(own.variables) == set(names) else names for own, names in pairs
        ]
    points = _points(at := reusable(at), len(Ring(sources[0]).variables), bool(small))
    if len(points) > 1 and not isinstance(given, str) and all(map(_is_one_function, maps)):
        maps = [maps]
    if len(maps) == 1:
        maps, sources, made = (own[:1] * len(points) for own in (maps, sources, made))
    if len(points) not in (1, len(maps)):
        raise InputError(f"there are {len(maps)} branches and {len(points)} base points")
    branches = []
    for i, (own, known) in enumerate(zip(maps, made, strict=True)):
        point = points[i % len(points)]
        try:
            found = pose(own, variables=sources[i], parameters=small, at=point, **field)
        except InputError as error:
            if len(maps) > 1 and not isinstance(error, ParseError):
                error.args = (f"branch {i + 1}: {error}", *error.args[1:])
            raise
        branches.append(_placed(known, found) if known else found)
    joined = _in_one_ring(branches)
    _require_one_target(joined)
    for (i, first), (j, second) in combinations(enumerate(joined), 2):
        if maps[i] is maps[j] and len(points) > 1 and first.at == second.at:
            raise InputError(f"the base points {i + 1} and {j + 1} are the same")
    return joined


def _listed(given: object) -> list[Any]:
    if isinstance(given, str):
        found: list[Any] | None = split_branches(given)
    else:
        found = entries(given, as_vectors=True)
    found = [given] if found is None else [reusable(own) for own in found]
    if not found or any(isinstance(own, str) and not own.strip() for own in found):
        raise InputError('a branch is missing; separate them with semicolons, as in "x, y^2; x^2, y"')
    return found


def _placed(known: Posed, branch: Posed) -> Posed:
    """A Germ or a Family keeps what its constants mean; and its base point, unless it was given a new one."""
    if branch.point or not known.point:
        return branch.with_meanings_of(known)
    if (known.variables, known.parameters) == (branch.variables, ()):
        known = known.with_components(branch.components, branch.parameters)
    if known.ring.variables != branch.ring.variables:
        raise InputError("a branch with a base point must have the variables of the multigerm")
    return replace(branch, point=known.point, offsets=known.offsets).with_meanings_of(known)


def _is_one_function(given: object) -> bool:
    return len(split_items(unenclosed(given))) == 1 if isinstance(given, str) else entries(given) is None


def _variables(
    maps: Sequence[object], variables: object, small: tuple[str, ...], constants: Sequence[str]
) -> list[Any]:
    """Those of each branch: all that occur in any, unless the branches have equally many and share none or all."""
    if variables is not None:
        own: list[Any] = variables.split(";") if isinstance(variables, str) else [variables]
        if len(own) not in (1, len(maps)):
            raise InputError(f"there are {len(maps)} branches and {len(own)} lists of variables")
        return list(own) * (len(maps) // len(own))

    def occurring(given: object) -> tuple[str, ...]:
        # With one more name, a constant branch has a ring too.
        sources = ["branch_0", *ring_sources(given)]
        names = Ring.for_input(sources, "ds", constants=constants or None, parameters=small).variables
        return tuple(name for name in names if name not in (*small, "branch_0", "pi", "π"))

    each = list(map(occurring, maps))
    distinct = set(map(frozenset, each))
    if len(set(map(len, each))) == 1 and each[0] and not any(a & b for a, b in combinations(distinct, 2)):
        return [next(first for first in each if set(first) == set(own)) for own in each]
    if not (names := occurring(list(maps))):
        raise InputError("the input has no variable; declare the variables if it is constant")
    return [names] * len(maps)


def _points(at: object, dimension: int, has_parameters: bool) -> list[object]:
    if isinstance(at, str):
        points = split_branches(at)
        on_a_line = len(points) == dimension == 1 and not has_parameters
        return list(split_items(unenclosed(points[0])) if on_a_line else points)
    if not (listed := entries(at)):
        return [at]

    def is_a_point(own: object) -> bool:
        return isinstance(own, Mapping) or not _is_one_function(own)

    return listed if dimension == 1 or any(map(is_a_point, listed)) else [listed]


def _in_one_ring(branches: Sequence[Posed]) -> tuple[Posed, ...]:
    """With the variables of the first, and the numbers and constants of all."""
    first, numbers = branches[0], dict(pair for own in branches for pair in own.numbers)
    shapes = {(len(own.variables), len(own.components)) for own in branches}
    if len(shapes) > 1:
        listed = "; ".join(f"{len(own.variables)} and {len(own.components)}" for own in branches)
        raise InputError(f"all branches need equally many variables, and components; these have {listed}")

    def joint(rings: Sequence[PolynomialRing]) -> Any:
        domain = rings[0].domain
        if any(ring.domain != domain for ring in rings):
            if any(ring.domain.characteristic for ring in rings):
                raise InputError("the branches have different fields of coefficients")
            domain = field_of(*(ring.domain.with_constants(()) for ring in rings), over=domain)
            domain = domain.with_constants(tuple(dict.fromkeys(c for ring in rings for c in ring.constants)))
        return first.ring.derive(domain=domain) if domain != first.ring.domain else first.ring

    ring = joint([own.ring for own in branches])
    wide = joint([ring, *(own.at[0].ring for own in branches)])
    clashes = any(numbers[name] != meaning for own in branches for name, meaning in own.numbers)
    if clashes or len(numbers.keys() & set(ring.constants)) > 1:
        meanings = sorted({meaning for own in branches for _, meaning in own.numbers})
        raise UnsupportedError(
            f"the numbers {', '.join(meanings)} are not known to be algebraically independent"
        )

    def moved(own: Posed) -> Posed:
        def into(target: PolynomialRing, f: Polynomial) -> Polynomial:
            if f.ring.variables == target.variables:
                return target(f)
            return f.substitute(dict(zip(f.ring.variables, target.gens, strict=True)), target)

        is_placed = any(other.point for other in branches)
        return Posed(
            tuple(image(f, lambda leaf: into(ring, leaf)) for f in own.components),
            own.parameters,
            tuple(into(wide, f) for f in own.at if is_placed),
            tuple(into(wide, f) for f in own.values if is_placed),
            tuple(dict.fromkeys(name for other in branches for name in other.positive)),
            tuple(numbers.items()),
        )

    return tuple(map(moved, branches))


def _require_one_target(branches: Sequence[Posed]) -> None:
    first = branches[0]
    dimension = len(first.variables)
    for number, own in enumerate(branches, 1):
        value = excerpt(", ".join(map(str, own.values)))
        if not own.point and any(own.values):
            raise InputError(
                f"branch {number} does not vanish at the origin: its value there is ({value}); "
                'name the base points with at= or --at, as in "0, 0; 1, 0"'
            )
        if own.values != first.values:
            raise InputError(
                f"the branches have different images: branch 1 goes to "
                f"({excerpt(', '.join(map(str, first.values)))}), and branch {number} to ({value})"
            )
        if own.at[dimension:] != first.at[dimension:]:
            raise InputError("the parameters must have the same base values in all branches")
