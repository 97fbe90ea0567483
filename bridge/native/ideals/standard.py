"""Standard(G, NF), and its three instances: Buchberger's, Mora's and Lazard's algorithms.

After section 1 of Grassmann, Greuel, Pfister and others. With ``extended`` each element carries its
cofactors on the generators: Algorithm 7.4 of Broer, Hoveijn, Lunter and Vegter, whose Θ they form.
"""

from __future__ import annotations

from bisect import insort
from collections.abc import Iterator, Sequence
from functools import partial
from math import inf

from bridge.algebra.bases.homogenization import dehomogenized, homogenized
from bridge.algebra.bases.modules import Basis, Generators
from bridge.algebra.bases.staircase import Staircase
from bridge.algebra.validity import Record, assume, assume_nonzero, recording
from bridge.algebra.vector import Position
from bridge.native.ideals.normal_forms import Cut, Draft, MonicReducer, buchberger, mora
from bridge.native.ideals.packing import MonomialPacking
from bridge.native.ideals.pairs import Pair, Pairs
from bridge.runtime import report_progress
from bridge.runtime.work import in_turns, spend

_FIRST_TURN_WORK = 30_000


class Standard:
    """One run of Standard(G, NF) over a field. Iterating it yields each new leading monomial.

    NF is Buchberger's for a well-ordering and Mora's for any other, until a highest corner appears. Then
    only finitely many monomials matter, and Buchberger's serves again. Θ is exact, so it allows no cut.
    A run that a ``Meter`` has stopped can be iterated again, and repeats only its last normal form.

    With ``postponing``, Mora's normal form makes way for other work as its degree passes theirs: what they
    add to S often ends a reduction that would have run on for long.
    """

    def __init__(
        self,
        generators: Generators,
        weights: Sequence[int] | None,
        extended: bool = False,
        postponing: bool = False,
    ) -> None:
        self._postponing = postponing
        self._generators = generators
        self._extended = extended
        self._packing = MonomialPacking(generators.ring, generators.vectors, weights)
        self._is_global = generators.ring.ordering.is_global
        self._pairs = Pairs(self._packing, generators.rank)
        self._reducers: list[MonicReducer] = []  # the paper's S
        self._cut: Cut | None = None
        self._unspent = 0.0  # an insertion must not be stopped half way, so its work is counted after it
        drafts = self._generator_drafts()
        # S := G. For a well-ordering it pays to queue the generators with the pairs instead.
        self._given, self._waiting = ([], drafts) if self._is_global else (drafts, [])

    def __iter__(self) -> Iterator[Position]:
        packing, pairs, waiting = self._packing, self._pairs, self._waiting
        while self._given:
            yield self._insert(self._given.pop())
        while (pair := pairs.first()) is not None or waiting:
            work, self._unspent = self._unspent, 0
            spend(work)
            if pair is None or (waiting and waiting[-1].sugar <= pair.sugar):
                h, limit = waiting[-1].copy(), self._most_sugar(waiting[-2:-1], pair)
                self._reduce(h, limit)
                waiting.pop()
            else:
                h, limit = pair.spoly(packing), self._most_sugar(waiting[-1:], pairs.first(skipped=1))
                self._reduce(h, limit)
                pairs.pop()
            if h.terms and h.sugar > limit:
                insort(waiting, h, key=lambda draft: -draft.sugar)
            elif h.terms:
                yield self._insert(h)

    def _most_sugar(self, drafts: list[Draft], pair: Pair | None) -> float:
        """That of the work that is next in line, where a reduction makes way for it."""
        if not self._postponing or self._is_global or self._cut:
            return inf
        return min([*(draft.sugar for draft in drafts), pair.sugar if pair else inf])

    def _generator_drafts(self) -> list[Draft]:
        """The nonzero generators, the one of least degree last."""
        packing, one = self._packing, self._generators.ring.domain.one
        drafts = [
            Draft(terms, {packing.unit(i): one} if self._extended else {}, packing.degree(terms))
            for i, terms in enumerate(map(packing.terms, self._generators.vectors))
            if terms
        ]
        return sorted(drafts, key=lambda draft: (draft.sugar, max(draft.terms)))[::-1]

    def _reduce(self, h: Draft, most_sugar: float) -> None:
        if self._is_global or self._cut:
            buchberger(h, self._reducers, self._packing, self._cut)
        else:
            mora(h, self._reducers, self._packing, most_sugar)
        if h.terms:
            h.trace()  # now, while a stop loses nothing but h

    def _insert(self, h: Draft) -> Position:
        packing = self._packing
        element = MonicReducer(h, packing)
        # A pair that reduces to 0 needs nothing: division by monic elements divides no coefficient.
        assume_nonzero(*h.divisors)
        if not self._extended and not any((m - element.lead) & packing.obstruction for m in h.terms):
            # It is its leading term times a unit.
            element = MonicReducer(Draft({element.lead: element.coefficient}, {}, h.sugar), packing)
        self._pairs.add(element)
        kept = self._pairs.minimal if self._is_global else [*self._reducers, element]
        self._reducers = sorted(kept, key=MonicReducer.cost)
        if not self._is_global and not self._extended and self._may_raise_the_corner(element):
            staircase = self._staircase()
            self._cut = Cut.at_highest_corner(staircase, packing) if staircase.is_finite else None
            self._unspent += len(self._pairs.minimal) ** 2 * (3 if self._cut else 0.5)
        report_progress("standard basis", len(self._reducers))
        return element.position

    def _staircase(self) -> Staircase:
        return self._generators.staircase_of(f.position for f in self._pairs.minimal)

    def _may_raise_the_corner(self, element: MonicReducer) -> bool:
        corner = self._cut and self._cut.floor
        return not isinstance(corner, int) or not (corner - element.lead) & self._packing.obstruction

    def basis(self) -> Basis:
        """The elements so far: a standard basis once the iteration has ended."""
        given, packing, elements = self._generators, self._packing, self._reducers
        vectors = tuple(packing.vector(f.terms(), given.rank) for f in elements)
        theta = (packing.vector(dict(f.trace), len(given.vectors)) for f in elements)
        leads = tuple(f.position for f in elements)
        return Basis(given.ring, given.rank, vectors, leads, tuple(theta) if self._extended else None)

    def finish(self, goal: Staircase | None = None) -> Basis:
        """The basis. Where its leading monomials are known to be ``goal``, it stops once it has them."""
        for _ in self:
            if goal and goal == self._staircase():
                break
        return self.basis()


class Lazard:
    """Lazard(G): homogenise, run Buchberger's algorithm, and put t = 1. It resumes as ``Standard`` does.

    It computes too much (Remark 1.8), so as soon as a highest corner appears, the cut takes over. With Θ,
    which allows no cut, it stops when it has the leading monomials that a run without Θ has found.
    """

    def __init__(self, generators: Generators, weights: Sequence[int] | None, extended: bool = False) -> None:
        self._generators, self._weights = generators, weights
        self._run = Standard(homogenized(generators, weights), None, extended)
        self._without_theta = Lazard(generators, weights) if extended else None
        self._may_cut = not (extended or generators.ring.ordering.is_global)
        self._with_cut: Standard | None = None
        self._leads: list[Position] = []

    def __iter__(self) -> Iterator[Position]:
        given = self._generators
        for component, exponents in () if self._with_cut else self._run:
            self._leads.append((component, exponents[:-1]))
            yield self._leads[-1]
            if self._may_cut and given.staircase_of(self._leads).is_finite:
                start = dehomogenized(self._run.basis(), given.ring).minimal()
                self._with_cut = Standard(start.joined(*given.vectors), self._weights)
                break
        yield from self._with_cut or ()

    def finish(self, goal: Staircase | None = None) -> Basis:
        if self._without_theta and not goal:
            goal = self._without_theta.finish().staircase
        for _ in self:
            if goal and not self._with_cut and goal == self._generators.staircase_of(self._leads):
                break
        if self._with_cut:
            return self._with_cut.basis()
        return dehomogenized(self._run.basis(), self._generators.ring)


def lazard(generators: Generators, weights: Sequence[int] | None, extended: bool = False) -> Basis:
    return Lazard(generators, weights, extended).finish()


def alternating(
    generators: Generators,
    weights: Sequence[int] | None,
    extended: bool = False,
    goal: Staircase | None = None,
) -> Basis:
    """The basis of whichever finishes first, as Lazard's and Mora's algorithms take turns of counted work.

    Each stalls on small inputs that the other does at once. Where the leading monomials are known to be
    ``goal``, a run ends once it has them.
    """
    mora_run = Standard(generators, weights, extended, postponing=goal is not None)
    runs = (Lazard(generators, weights, extended), mora_run)
    assumed: dict[Lazard | Standard, list[Record]] = {run: [] for run in runs}

    def turn(run: Lazard | Standard) -> Basis:
        with recording(generators.ring, watch="nothing", hand_on=False) as record:
            assumed[run].append(record)
            basis = run.finish(goal)
        assume(condition for record in assumed[run] for condition in record.conditions)
        return basis

    return in_turns([partial(turn, run) for run in runs], _FIRST_TURN_WORK, growth=2)


def stays_within(generators: Generators, staircase: Staircase) -> bool:
    """Whether every leading monomial of the submodule lies in the staircase. It stops at one outside."""

    def stays(run: Lazard | Standard) -> bool:
        return all(lead in staircase for lead in run)

    if generators.ring.ordering.is_global or staircase.is_finite:
        return stays(Standard(generators, None))
    ways = [partial(stays, run(generators, None)) for run in (Lazard, Standard)]
    return in_turns(ways, _FIRST_TURN_WORK, growth=2)
