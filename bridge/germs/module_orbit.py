"""The orbit of a germ under R or K, whose tangent spaces are modules.

Jet spaces decide a small one at once. Beyond them a standard basis is far quicker, and its staircase gives the
codimension, the degrees for determinacy, and the unfolding, with no tail reduced.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from bridge.algebra.bases.modules import Generators, Outline
from bridge.algebra.bases.tangent import ReducedPair, Truncation
from bridge.algebra.monomials import BYTES_PER_MONOMIAL
from bridge.algebra.orderings import Ordering
from bridge.algebra.validity import Record
from bridge.algebra.vector import Element, Position, Vector
from bridge.errors import SingularNotFoundError, TimeLimitError, Undecided, UnsupportedError
from bridge.germs import colength
from bridge.germs.mather_groups import Group, tangent_data, unit_vectors
from bridge.runtime import require_memory
from bridge.runtime.work import Meter
from bridge.spaces.tangent.basis import TangentBasis
from bridge.spaces.tangent.engines import NATIVE, Engine
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.problem import Problem
from bridge.spaces.tangent.search import Infinite, Search, prerequisite

# Up to this colength reduced tails are short: the jets are quick, and a reduced basis is worth having.
_SHORT_TAILS = 150


def _complement(found: Outline, ordering: Ordering) -> list[Position]:
    """The largest first."""
    size = found.staircase.codimension
    require_memory(size * BYTES_PER_MONOMIAL, f"listing {size} monomials")
    return sorted(
        found.staircase.outside(ordering), key=lambda position: ordering.key(position[1]), reverse=True
    )


class _Large(Exception):
    pass


@dataclass(frozen=True, kw_only=True)
class _WhileSmall(Engine):
    """The native engine, until a jet space shows that the codimension is large."""

    seen: list[tuple[int, int]]
    """The codimension in each jet space, and its bound."""

    def complement(self, truncation: Truncation) -> list[Position]:
        found = super().complement(truncation)
        self.seen.append((len(found), truncation.bound))
        if len(found) > _SHORT_TAILS:
            raise _Large
        return found


@dataclass(frozen=True, kw_only=True)
class _Outlined(Engine):
    """An engine that has the basis of an ideal already, and need only reduce its tails."""

    found: Outline

    def pair(self, truncation: Truncation) -> tuple[ReducedPair, None]:
        from bridge.spaces.ideals.engines import chosen_engine, reduced_basis

        ring, unreduced = truncation.data.ring, self.found.basis
        reduced = reduced_basis(unreduced, chosen_engine("auto", ring)).in_ring(ring)
        return ReducedPair(reduced.vectors, (), tuple(_complement(self.found, ring.ordering))), None


class ModuleOrbit(Orbit):
    """For polynomials without constants."""

    def __init__(self, problem: Problem, letter: str) -> None:
        assert problem.whole is not None
        super().__init__(problem, scalar=len(problem.whole) == 1)
        self._germ, self._letter = problem.whole, letter
        self._outlines: dict[int, Outline] = {}

    def _module(self, germ: Vector, level: int, columns: Sequence[Vector] | None = None) -> Generators:
        """The tangent space. For ``columns``, generators of the extended one serve as well as the derivatives."""
        germ = Vector(map(colength.by_degree(self.ring), germ))
        if columns is None:
            columns = [germ.derivative(i) for i in range(len(self.ring.variables))]
        data = tangent_data(
            Group(self._letter, level), list(germ), columns, unit_vectors(germ.ring.one, len(germ))
        )
        return Generators(data.ring, data.rank, data.module)

    def _raised(self, germ: Vector, extended: Outline, level: int) -> Outline:
        """The outline at a level. The space holds m^level times the extended one, which gives the cut."""
        from bridge.spaces.ideals.engines import chosen_engine, reduced_basis

        degree, columns = int(colength.filled_degree(extended)), None
        if extended.staircase.codimension <= _SHORT_TAILS:
            columns = reduced_basis(extended.basis, chosen_engine("auto", self.ring)).vectors
        module = self._module(germ.jet(degree + level + 1), level, columns)
        found = colength.outline_within(module, degree + level + 1)
        assert found is not None
        return found

    @cached_property
    def _extended(self) -> Outline | None:
        """That of the extended tangent space; ``None`` where the jets are to answer."""
        jets = _WhileSmall(NATIVE.name, seen=[])
        try:
            with suppress(Undecided, _Large), Meter(colength.FIRST_TRY):
                self.proof(0, Search(jets))
                return None
            return colength.finite_outline(self._module(self._germ, 0), self.problem.disproofs())
        except Infinite:
            self._infinite.add(NATIVE.name)
            return None
        except TimeLimitError as error:
            if not jets.seen:
                raise
            raise Undecided(f"undecided: {error}", *jets.seen[-1]) from None

    def _outline(self, level: int, search: Search) -> Outline | None:
        if search.engine.is_named or search.max_bound is not None:
            return None
        with prerequisite(len(self._germ) * bool(level)):
            extended = self._extended
        if extended and level and level not in self._outlines:
            with suppress(SingularNotFoundError, UnsupportedError):  # the native engine may have found it
                self._outlines[level] = self._raised(self._germ, extended, level)
        return self._outlines.get(level) if level else extended

    def codimension(
        self, level: int = 0, engine: Engine = NATIVE, check: bool = False, max_bound: int | None = None
    ) -> int | float:
        search = Search(engine, max_bound)
        with prerequisite(len(self._germ) * bool(level)):
            extended = None if check else self._outline(0, search)
        if not extended or not extended.staircase.codimension:
            return super().codimension(level, engine, check, max_bound)
        size, rank = len(self.ring.variables), len(extended.staircase.corners)
        if level == 1 and not self.ring.domain.characteristic:
            # A field that is tangent to an isolated singularity vanishes there, so the n constant ones count.
            return extended.staircase.codimension + size - rank
        if found := self._outline(level, search):
            return found.staircase.codimension - rank * bool(level)
        return super().codimension(level, engine, check, max_bound)

    def degree(self, level: int, search: Search, record: Record | None = None) -> int:
        found = self._outline(level, search)
        return (
            max(level, int(colength.filled_degree(found))) if found else super().degree(level, search, record)
        )

    def jet_may_determine(self, degree: int, record: Record) -> bool:
        if not (whole := self._outlines.get(1)):
            return super().jet_may_determine(degree, record)
        jet, found = self._germ.jet(degree), whole
        if jet != self._germ:
            if not (extended := colength.outline_within(self._module(jet, 0), degree + 2)):
                return False
            found = self._raised(jet, extended, 1)
        if found.staircase.codimension > whole.staircase.codimension:
            return False
        return colength.filled_degree(found) <= degree + 1

    def _own_outline(self, level: int, search: Search) -> Outline | None:
        """The outline, where the germ's own ordering has the same leading terms."""
        is_alike = (
            self.scalar and self.ring.ordering.matrix == Ordering.parse("ds", len(self.ring.variables)).matrix
        )
        return self._outline(level, search) if is_alike else None

    def basis(
        self,
        level: int = 0,
        engine: Engine = NATIVE,
        check: bool = False,
        max_bound: int | None = None,
        bound: int | None = None,
    ) -> TangentBasis:
        if bound is None and not check and (found := self._own_outline(level, Search(engine, max_bound))):
            engine = _Outlined(engine.name, found=found)
        return super().basis(level, engine, check, max_bound, bound)

    def directions(self, max_bound: int | None = None) -> tuple[Element, ...]:
        if found := self._own_outline(0, Search(NATIVE, max_bound)):
            return tuple(
                self.ring.monomial(exponents) for _, exponents in _complement(found, self.ring.ordering)
            )
        return super().directions(max_bound)
