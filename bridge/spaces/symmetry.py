"""Reading ``symmetry=``, and proving that the input has it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from bridge.algebra.linear.matrices import row_space
from bridge.algebra.linear.minors import linear_part
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import excerpt
from bridge.algebra.vector import Vector
from bridge.errors import InputError, OutsideFieldError, Undecided, UnsupportedError
from bridge.notation.analytic.expansion import precision
from bridge.notation.analytic.function import Component, image, term
from bridge.notation.reading import entries, read_names, split_items, unenclosed
from bridge.runtime import time_limit
from bridge.spaces.posed import Posed
from bridge.spaces.posing import pose

if TYPE_CHECKING:
    from bridge.algebra.symmetry.group import Symmetry

# Up to this degree an analytic function is searched for a term to name.
_DEGREE_SEARCHED = 12


def with_symmetry(posed: Posed, given: object, states: int | None = None) -> Posed:
    """A function that is invariant, or a system that is equivariant in its first ``states`` variables."""
    if given is None:
        return posed
    from bridge.algebra.symmetry.group import Symmetry

    if posed.ring.domain.characteristic or not posed.ring.domain.is_field:
        raise UnsupportedError(f"a symmetry needs a field of characteristic 0, not {posed.ring.domain}")
    if states is None and len(posed.components) > 1:
        raise UnsupportedError(
            "symmetry= is for one invariant function; an equivariant system is a BifurcationProblem"
        )
    if isinstance(given, Symmetry):
        given = [dict(zip(given.variables, own, strict=True)) for own in given.generators]
    with time_limit():
        symmetry = Symmetry(_generators(given, posed.variables[:states]), states is not None)
        _ = symmetry.order  # refuses an infinite group before anything is said of the input
        _require_kept(posed, symmetry)
        return replace(_with_invariants(posed, symmetry), symmetry=symmetry)


def _listed(given: object, names: tuple[str, ...]) -> list[list[object]]:
    """The images under each generator, as they were written."""
    if isinstance(given, Mapping):
        moved = dict(zip(read_names(list(given), "variable"), given.values(), strict=True))
        if unknown := [name for name in moved if name not in names]:
            raise InputError(f"the symmetry acts on {', '.join(names)}, and not on {unknown[0]}")
        return [[moved.get(name, name) for name in names]]
    if isinstance(given, str):
        parts = [split_items(unenclosed(own.strip())) for own in given.split(";")]
        return [list(part) for part in parts]
    if (items := entries(given)) is None:
        return [[given]]
    is_flat = all(
        len(split_items(own)) == 1 and own.strip() == unenclosed(own.strip())
        if isinstance(own, str)
        else not isinstance(own, Mapping) and entries(own) is None
        for own in items
    )
    return [items] if is_flat and len(names) > 1 else [own for item in items for own in _listed(item, names)]


def _generators(given: object, names: tuple[str, ...]) -> tuple[Vector, ...]:
    listed, size = _listed(given, names), len(names)
    if not listed or any(len(own) != size for own in listed):
        raise InputError(
            f"each generator of the symmetry lists the images of {', '.join(names)}, in this order; "
            "several generators are given as a list, or with semicolons between them"
        )
    try:
        read = pose([f for own in listed for f in own], variables=names, constants=())
    except InputError as error:
        raise InputError(f"the symmetry cannot be read as images of {', '.join(names)}: {error}") from None
    for f in read.components:
        if not isinstance(f, Polynomial) or f.ring.constants or f != f.jet(1) or f.constant_term:
            raise InputError(
                f"the symmetry must be linear, with algebraic coefficients, in coordinates that are centred at the "
                f"base point; {excerpt(f)} is not"
            )
    images = read.require_polynomials()
    generators = tuple(Vector(images[i : i + size]) for i in range(0, len(images), size))
    for generator in generators:
        if len(row_space(linear_part(generator))) < size:
            raise InputError(f"the symmetry {', '.join(map(str, generator))} has no inverse")
    return generators


def _require_kept(posed: Posed, symmetry: Symmetry) -> None:
    known = min(precision(term(f)) for f in posed.components)
    degree = int(known) - 1 if known < math.inf else _DEGREE_SEARCHED
    if breach := symmetry._breach(posed.polynomials or [f.jet(degree) for f in posed.components]):
        centred = ", in coordinates centred at the base point" * any(posed.point)
        raise InputError(breach + centred)
    if (
        posed.polynomials is None
        and known == math.inf
        and not _is_kept_by_formula(posed.components, symmetry)
    ):
        raise Undecided(
            f"the input has the symmetry up to degree {degree}, but its formula does not show that it has it beyond; "
            "write it in the invariants, or give a jet",
            bound=degree + 1,
        )


def _is_kept_by_formula(components: Sequence[Component], symmetry: Symmetry) -> bool:
    """No jet shows that an analytic function is symmetric. Expanding its formula, in exponentials if need be, may."""
    import sympy

    wide = symmetry._wide(components[0].ring)
    own = [image(f, wide) for f in components]
    for move in symmetry._moves(symmetry.generators, wide, symmetry._kind):
        moved = [image(f, partial(Polynomial.substitute, values=move.images)).to_sympy() for f in own]
        for j, f in enumerate(own):
            rest = sympy.expand(
                sum(c.to_sympy() * moved[i] for i, k, c in move.mixing if k == j) - f.to_sympy()
            )
            if rest != 0 and sympy.expand(sympy.numer(sympy.together(rest.rewrite(sympy.exp)))) != 0:
                return False
    return True


def _with_invariants(posed: Posed, symmetry: Symmetry) -> Posed:
    """In a field that holds the invariants. They fix the group, so all averages then lie in it too.

    That of the triangle needs no √3.
    """
    try:
        if symmetry._wide(posed.ring) != posed.ring:
            posed.ring.polynomials(symmetry.invariants, convert=True)
    except OutsideFieldError:
        wide = symmetry._wide(posed.ring)
        point, offsets = (
            tuple(symmetry._wide(f.ring)(f) for f in own) for own in (posed.point, posed.offsets)
        )
        components = tuple(image(f, wide) for f in posed.components)
        return replace(posed, components=components, point=point, offsets=offsets)
    return posed
