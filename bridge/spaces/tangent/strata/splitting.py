"""The codimension at every value of the constants, by induction on the dimension.

Over the function field of an irreducible variety, the search proves a codimension together with conditions. It runs
step for step at each point of the variety where none of them vanishes. Where one does, the components are smaller,
and are taken in turn. Codimension can only rise at a special point. So one that is infinite, or above the maximum,
needs no conditions: it holds on the whole variety, as far as the object is defined.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple

from bridge.algebra.flat import to_flint
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.validity import recording
from bridge.errors import Undecided
from bridge.runtime import checkpoint, report_progress
from bridge.spaces.tangent.engines import NATIVE
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.search import Disproof, Frame, Infinite, Proof, Search, counted
from bridge.spaces.tangent.strata.generic_point import GenericPoint
from bridge.spaces.tangent.strata.varieties import ConstantSpace, Descent, Variety, maximal

_LARGEST_NORMS = 10_000

Change = Callable[[Polynomial], Polynomial]


class Case(NamedTuple):
    """An object, over some field."""

    orbit: Orbit
    names: Callable[[], tuple[str, ...]] = tuple
    """Its name and aliases, if it has any. Their conditions go to the recording."""


class Verdict(NamedTuple):
    codimension: int | float
    """One above the maximum stands for all that are above it."""
    names: tuple[str, ...] = ()


class Piece(NamedTuple):
    """The verdict holds on the variety, wherever no condition vanishes."""

    variety: Variety
    verdict: Verdict
    conditions: Sequence[Polynomial] = ()
    degree: int = 0
    """All monomials from this degree on lie in the tangent space."""


class _WithoutDisproofs(Search):
    def prove(self, frame: Frame, disproofs: Iterable[Disproof] = (), level: int = 0) -> Proof:
        return super().prove(frame, (), level)


def _search(orbit: Orbit, most: int) -> Search:
    """Disproofs take norms, whose work is not counted. They only tell the infinite from what is above the maximum."""
    raws = [to_flint(f) for f in orbit.problem.whole or ()]
    bits = sum(c.height_bits() for raw in raws for c in raw.coeffs())
    is_dear = (orbit.ring.domain.degree - 1) ** 2 * bits > _LARGEST_NORMS
    return (_WithoutDisproofs if is_dear else Search)(NATIVE, most=most)


class Splitting:
    """``cases`` makes the object under a change of its coefficients. It is undefined where one of ``poles`` is 0."""

    def __init__(
        self,
        space: ConstantSpace,
        cases: Callable[[Change], Case],
        poles: Sequence[Polynomial],
        level: int,
        most: int,
    ) -> None:
        self.space, self.most, self._poles, self._level = space, most, poles, level
        self.point = cache(lambda variety: GenericPoint(space, variety))
        self.case = cache(lambda variety: cases(self.point(variety)))
        self.pieces: list[Piece] = []
        self._holders: dict[Variety, Piece] = {}
        for variety in (waiting := Descent(space.whole)):
            if not any(map(variety.annuls, poles)) and self._holder(variety) is None:
                report_progress("case", len(self.pieces) + 1)
                self.pieces.append(piece := self._proved(variety))
                waiting.add(space.boundary(variety, piece.conditions))
        self._infinite = maximal(own.variety for own in self.pieces if own.verdict.codimension == math.inf)

    def _proved(self, variety: Variety) -> Piece:
        orbit, names = self.case(variety)
        try:
            with recording(orbit.ring, watch="nothing", hand_on=False):
                proof = orbit.proof(self._level, _search(orbit, self.most))
        except Infinite:
            return Piece(variety, Verdict(math.inf))
        except Undecided as error:
            checkpoint()  # the search reports a time limit in this way too
            if (error.lower_bound or 0) > self.most:
                return Piece(variety, Verdict(self.most + 1))
            shown = self.space.shown(self.space.equations([variety], ()))
            place = f"where {' = '.join(map(str, shown))} = 0" if shown else "for generic constants"
            raise Undecided(f"{place}, {error}", error.lower_bound, error.bound) from None
        if (codimension := counted(proof.complement, self._level)) > self.most:
            return Piece(variety, Verdict(self.most + 1))
        with recording(orbit.ring, orbit.problem.inputs, watch="nothing", hand_on=False) as record:
            if orbit.ring.constants:
                proof.assume(record)
            verdict = Verdict(codimension, names())
        return Piece(variety, verdict, list(map(self.point(variety).lifted, record.conditions)), proof.degree)

    def _holder(self, variety: Variety, *, above: bool = False) -> Piece | None:
        """A piece that holds the variety's generic point. Within one that is ``above``, more may be proved."""
        for piece in sorted(self.pieces, key=lambda own: -own.verdict.codimension):
            is_wanted = above or piece.verdict.codimension != self.most + 1
            if (
                is_wanted
                and variety.lies_in(piece.variety)
                and not any(map(variety.annuls, piece.conditions))
            ):
                return piece
        return None

    def piece(self, variety: Variety) -> Piece | None:
        """The one that decides the generic point of any variety; ``None`` where the object is undefined."""
        if variety not in self._holders and not any(map(variety.annuls, self._poles)):
            found = self._holder(variety, above=True)
            assert found is not None
            self._holders[variety] = found
        return self._holders.get(variety)

    def verdict(self, variety: Variety) -> Verdict | None:
        return piece.verdict if (piece := self.piece(variety)) else None

    def exceptions(self, variety: Variety) -> list[Variety]:
        """The largest parts of the variety whose verdict is another."""
        found: list[Variety] = []
        verdict = self.verdict(variety)
        for part in (waiting := Descent(variety)):
            if any(map(part.lies_in, found)):
                continue
            if (piece := self.piece(part)) is None or piece.verdict != verdict:
                found.append(part)
                continue
            waiting.add(self.space.boundary(part, [*piece.conditions, *self._poles]))
            if piece.verdict.codimension == self.most + 1:
                waiting.add(own for other in self._infinite for own in self.space.section(part, *other.basis))
        return found
