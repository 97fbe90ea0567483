"""What the tangent spaces of one problem decide, whatever its kind."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from bridge.algebra.bases.tangent import TangentData, Truncation
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.validity import Record, assume, recording
from bridge.algebra.vector import Element, Position, Vector, as_given
from bridge.errors import InputError
from bridge.spaces.arguments import whole_number
from bridge.spaces.engines import require_agreement
from bridge.spaces.tangent.basis import TangentBasis
from bridge.spaces.tangent.conditions import assume_staircase
from bridge.spaces.tangent.engines import NATIVE, Engine, within_theta
from bridge.spaces.tangent.problem import GivenSpace, Problem
from bridge.spaces.tangent.search import Disproof, Infinite, Proof, Search, counted, prerequisite


def degree_after(complement: list[Position]) -> int:
    return max((sum(exponents) + 1 for _, exponents in complement), default=0)


def led_by(positions: Iterable[Position], data: TangentData, bound: int) -> list[Vector]:
    """The monomials at these positions, or the elements of the ambient module that they lead, below the bound."""
    if data.ambient is None:
        return [Vector.monomial(data.ring, position, data.rank) for position in positions]
    led = {vector.leading_position: vector for vector in NATIVE.pair(data.below(bound).theta())[0].vectors}
    return [led[position] for position in positions]


def _assume_missing(record: Record, truncation: Truncation, complement: list[Position], degree: int) -> None:
    """m^degree·θ stays outside the space wherever the lower degrees keep their staircase."""
    if truncation.data.ring.constants:
        higher = (position for position in truncation.columns if sum(position[1]) >= degree)
        assume_staircase(record, truncation, [*complement, *higher])


def _disproofs(problem: Problem) -> Iterator[Disproof]:
    from bridge.spaces.tangent.disproofs import module_disproofs

    yield from problem.disproofs() or module_disproofs(lambda: problem.space(0))


class Orbit:
    """Each proof is made once. With ``scalar``, results are polynomials instead of vectors of length 1."""

    def __init__(self, problem: Problem, scalar: bool = False) -> None:
        self.problem, self.scalar = problem, scalar
        self.ring = problem.jet(0).ring
        self._smaller = problem.smaller()
        self._proofs: dict[tuple[int, str, bool], Proof] = {}
        self._infinite: set[str] = set()
        self._bases: dict[int, TangentBasis] = {}

    def proof(self, level: int, search: Search, *, as_posed: bool = False) -> Proof:
        """Raises ``Infinite`` or ``Undecided``. Singular, as a check, always takes the problem as it is posed."""
        name = search.engine.name
        problem = self.problem if as_posed or name == "singular" else self._smaller
        if name in self._infinite:
            raise Infinite
        if (key := (level, name, problem is self.problem)) not in self._proofs:
            try:
                self._proofs[key] = self._prove(problem, level, search)
            except Infinite:
                self._infinite.add(name)
                raise
        return self._proofs[key]

    def is_proved(self, level: int) -> bool:
        """Whether the native search has already ended."""
        return (level, "native", self._smaller is self.problem) in self._proofs

    def _prove(self, problem: Problem, level: int, search: Search) -> Proof:
        known = self.is_proved(level)
        likely = self.degree(level, Search(NATIVE)) if known else 0
        if level and not known:
            with prerequisite(len(problem.jet(0))):
                likely = self.proof(0, search, as_posed=problem is self.problem).degree
        frame = problem.frame(level, search)
        likely += frame.gap + frame.step * (level == 2 and not known)
        disproofs = () if level else _disproofs(problem)
        return search.prove(frame._replace(first_bound=max(frame.first_bound, likely)), disproofs, level)

    def degree(self, level: int, search: Search, record: Record | None = None) -> int:
        """The least k, from ``level`` on, with m^k·θ in the tangent space. ``record`` gets its conditions."""
        proof = self.proof(level, search)
        complement = proof.complement
        if record and self.ring.constants:
            proof.assume(record)
        if complement and proof.frame.weighted:
            truncation = proof.frame.below(proof.degree, math.inf).by_degree()
            complement = search.engine.complement(truncation)
            if record:
                _assume_missing(record, truncation, complement, degree_after(complement) - 1)
        return max(level, degree_after(complement))

    def degrees(self, search: Search, record: Record) -> tuple[int, int]:
        """A lower bound on ``degree`` for the group, and an upper one for a subgroup whose 1-jets are unipotent."""
        return self.degree(1, search, record), self.degree(2, search, record)

    def codimension(
        self, level: int = 0, engine: Engine = NATIVE, check: bool = False, max_bound: int | None = None
    ) -> int | float:
        """In θ at level 0, else in mθ."""

        def by(worker: Engine) -> tuple[int | float, str]:
            search = Search(worker, max_bound)
            try:
                found = counted(self.proof(level, search).complement, level)
            except Infinite:
                return math.inf, "infinite"
            return (
                found,
                f"{found}, with every monomial from degree {self.degree(level, search)}" if check else "",
            )

        answers = {worker.name: by(worker) for worker in ((engine, engine.other) if check else (engine,))}
        if check:
            require_agreement("the codimension", answers["native"][1], answers["singular"][1])
        return answers[engine.name][0]

    def basis(
        self,
        level: int = 0,
        engine: Engine = NATIVE,
        check: bool = False,
        max_bound: int | None = None,
        bound: int | None = None,
    ) -> TangentBasis:
        """The reduced basis, in the problem's own ring: below the bound, or else below a proved one."""
        proof, search = None, Search(engine, max_bound)
        if bound is None:
            if self.codimension(level, engine, check, max_bound) == math.inf:
                raise InputError(
                    "this space has infinite codimension; pass bound= for its basis below a degree"
                )
            if self.ring.constants or isinstance(self.problem, GivenSpace):
                # Conditions are read from this basis, so it must reach across the gap.
                proof = self.proof(level, search, as_posed=True)
            top = proof.bound if proof else self.degree(level, search) + 1
        else:
            top = whole_number(bound, "bound")
        data = self.problem.space(level, top)
        truncation = data.below(top)
        pair, left_right = engine.pair(truncation)
        if check:
            pairs = {engine.name: pair, engine.other.name: engine.other.pair(truncation)[0]}
            require_agreement(f"the standard basis below degree {top}", pairs["native"], pairs["singular"])
        inputs = (self.problem.inputs, data.module, data.generators, data.actions)
        with recording(data.ring, inputs, watch="nothing") as record:
            assume_staircase(record, truncation, pair.complement)
            if proof:
                proof.frame.assume(record)
        validity = record.validity(None if bound is None else top, engine.other.title if check else None)
        pair = replace(pair, complement=tuple(within_theta(truncation, pair.complement)))
        basis = TangentBasis(data, self.scalar, pair, top, validity, left_right)
        if bound is None:
            self._bases[level] = basis
        return basis

    def known_basis(self, level: int = 0, max_bound: int | None = None) -> TangentBasis:
        """The proved basis that any method has already found, or else a new one."""
        basis = self._bases[level] if level in self._bases else self.basis(level, max_bound=max_bound)
        assume(basis.conditions)
        return basis

    def conditions(self, level: int = 0) -> tuple[Polynomial, ...]:
        """Wherever none vanishes, the codimension and the complement are the generic ones."""
        if self.ring.constants and self.codimension(level) < math.inf:
            return self.known_basis(level).conditions
        # Codimension can only rise in a special case, so an infinite one needs only that the object exists.
        with recording(self.ring, self.problem.inputs) as record:
            return record.conditions

    def directions(self, max_bound: int | None = None) -> tuple[Element, ...]:
        """A basis of θ modulo the extended tangent space: monomials, unless there is an ambient module."""
        basis = self.known_basis(0, max_bound)
        vectors = led_by(basis._pair.complement, basis._data, basis.bound)
        return tuple(as_given(vector, self.scalar) for vector in vectors)

    def jet_may_determine(self, degree: int, record: Record) -> bool:
        """False if the tangent space of this jet proves that it is not equivalent to all objects that have it."""
        proof = self.proof(1, Search(NATIVE))
        truncation = proof.frame.below(proof.bound, degree)
        complement = NATIVE.complement(by_degree := truncation.by_degree())
        if len(complement) > len(proof.complement):
            return False  # in a special case too, where the codimension can only rise
        if degree_after(complement) > degree + 1:
            _assume_missing(record, by_degree, complement, degree + 1)
            return False
        if self.ring.constants:  # under the proof's own ordering, most conditions are the proof's
            assume_staircase(record, truncation, NATIVE.complement(truncation))
        return True
