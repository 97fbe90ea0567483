"""What both engines take and return for a tangent space: a sum of modules over different algebras."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf, prod
from operator import mul

from bridge.algebra.monomials import count_below, divides, monomials_below, monomials_of_degree
from bridge.algebra.orderings import Exponents
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.vector import Position, Vector
from bridge.errors import InputError
from bridge.runtime import require_memory

# What one monomial of the jet space costs, with the element of the basis that it leads.
_BYTES_PER_COLUMN = 2000
# What it costs as one term of a dense vector.
_BYTES_PER_TERM = 40


def estimate_below(weights: Sequence[int], bound: int) -> int:
    """About how many monomials have a weighted degree below the bound; exact where all weights are 1."""
    small = [weight for weight in weights if weight < bound]
    return max(1, count_below(len(small), bound + (sum(small) - len(small)) // 2) // prod(small))


@dataclass(frozen=True)
class Summand:
    """{generators}K[[algebra]]. An element of ``algebra`` multiplies each component by its own entry."""

    generators: tuple[Vector, ...]
    algebra: tuple[Vector, ...] = ()

    @staticmethod
    def over(generators: Iterable[Vector], functions: Iterable[Polynomial], rank: int) -> Summand:
        """The summand whose algebra acts alike on all components."""
        return Summand(tuple(generators), tuple(Vector([g] * rank) for g in functions))

    def blocks(self, rank: int) -> tuple[list[tuple[Polynomial, ...]], list[int]]:
        """The distinct ways in which the algebra acts, and for each component the number of its own."""
        columns = [tuple(action[i] for action in self.algebra) for i in range(rank)]
        distinct = [column for i, column in enumerate(columns) if column not in columns[:i]]
        return distinct, list(map(distinct.index, columns))

    def map(self, image: Callable[[Vector], Vector]) -> Summand:
        algebra = (
            Vector([*image(Vector(g[:1]))] * len(g)) if all(entry is g[0] for entry in g) else image(g)
            for g in self.algebra
        )
        return Summand(tuple(map(image, self.generators)), tuple(algebra))


def acted_on(action: Vector, vector: Vector) -> Vector:
    return Vector(map(mul, action, vector))


@dataclass(frozen=True)
class TangentData:
    """The space M + N_1 + … + N_k in K[[x]]^rank.

    M = ⟨module⟩ is the summand over all of K[[x]]; each algebra of the other ``summands`` must map it into
    itself. The codimension is taken in θ: K[[x]]^rank, or else ``ambient``, which has homogeneous generators
    and algebra, and holds the space. Where there is an ambient module, summands over its algebra stand for M.
    """

    ring: PolynomialRing
    rank: int
    module: tuple[Vector, ...] = ()
    summands: tuple[Summand, ...] = ()
    ambient: Summand | None = None
    precision: float = inf
    """The degree below which the generators are right, if they were made from a jet."""

    @staticmethod
    def of(
        ring: PolynomialRing,
        rank: int,
        module: Iterable[Vector],
        generators: Iterable[Vector] = (),
        algebra: Iterable[Polynomial] = (),
    ) -> TangentData:
        """The space ⟨module⟩ + {generators}K[[algebra]]."""
        return TangentData(ring, rank, tuple(module), (Summand.over(generators, algebra, rank),))

    @staticmethod
    def of_module(generators: Iterable[Polynomial | Vector]) -> TangentData:
        """The ideal or the module of at least one generator."""
        vectors = tuple(Vector([own]) if isinstance(own, Polynomial) else own for own in generators)
        return TangentData(vectors[0].ring, len(vectors[0]), vectors)

    @property
    def generators(self) -> tuple[Vector, ...]:
        """Those of all summands but M."""
        return tuple(vector for summand in self.summands for vector in summand.generators)

    @property
    def actions(self) -> tuple[Vector, ...]:
        """The generators of all algebras."""
        return tuple(action for summand in self.summands for action in summand.algebra)

    @property
    def algebra(self) -> tuple[Polynomial, ...]:
        """The same, as they act on the first component."""
        return tuple(action[0] for action in self.actions)

    @property
    def is_plain(self) -> bool:
        """Whether it is ⟨module⟩ + {generators}K[[algebra]], as ``of`` makes it."""
        return len(self.summands) < 2 and all(g == action[0] for action in self.actions for g in action)

    def map(self, image: Callable[[Vector], Vector], ring: PolynomialRing | None = None) -> TangentData:
        """The space under a map that goes entry by entry, perhaps into another ring."""
        summands = tuple(summand.map(image) for summand in self.summands)
        ambient = self.ambient and self.ambient.map(image)
        module = tuple(map(image, self.module))
        return TangentData(ring or self.ring, self.rank, module, summands, ambient, self.precision)

    def in_ring(self, ring: PolynomialRing) -> TangentData:
        """The same space in a ring with another ordering, or with more variables."""
        return self if ring is self.ring else self.map(lambda vector: Vector(map(ring, vector)), ring)

    def fibre(self) -> TangentData:
        """The module M + ⟨algebras⟩θ. The space has finite codimension only if this has."""
        if (theta := self.ambient) is None:
            multiples = (Vector.single(g, i, self.rank) for own in self.actions for i, g in enumerate(own))
            return replace(self, module=(*self.module, *multiples), summands=())
        vectors = [acted_on(g, v) for s in self.others for g in s.algebra for v in theta.generators]
        vectors += [v for summand in self.summands if summand not in self.others for v in summand.generators]
        return replace(self, summands=(Summand(tuple(vectors), theta.algebra),))

    @property
    def others(self) -> list[Summand]:
        """The summands that may be nonzero, and are no modules over the algebra of θ."""
        own = self.ambient and self.ambient.algebra
        return [s for s in self.summands if s.algebra != own and (self.precision < inf or any(s.generators))]

    def below(self, bound: int, weights: Sequence[int] | None = None, *, listed: bool = True) -> Truncation:
        """The space modulo all monomials of (weighted) degree ``bound`` or more.

        A job that never lists the monomials of the jet space needs far less memory, and says so with ``listed``.
        """
        if bound > self.precision:
            raise InputError(f"this space is known only below degree {self.precision}, not {bound}")
        grading = tuple(weights or (1,) * len(self.ring.variables))
        require_memory(
            (_BYTES_PER_COLUMN if listed else _BYTES_PER_TERM)
            * self.rank
            * estimate_below(grading, bound + 1),
            f"the jet space below degree {bound}",
        )
        weights = None if max(grading) == 1 else grading
        return Truncation(self.map(lambda vector: vector.jet(bound - 1, weights)), bound, grading)


@dataclass(frozen=True)
class ReducedPair:
    """The reduced v-standard basis (G, L) of Afzal, Kanwal and Pfister, and the monomials that neither leads.

    All three are sorted by leading monomial, the largest first.
    """

    module: tuple[Vector, ...]
    vectors: tuple[Vector, ...]
    complement: tuple[Position, ...]


@dataclass(frozen=True)
class Truncation:
    """A space with its generators cut at a bound, in a jet space whose monomials are the columns."""

    data: TangentData
    bound: int
    weights: tuple[int, ...]

    def degree(self, exponents: Exponents) -> int:
        return sum(map(mul, self.weights, exponents))

    @property
    def size(self) -> int:
        """The number of columns, without listing them; an estimate where there are weights."""
        return self.data.rank * estimate_below(self.weights, self.bound)

    @cached_property
    def monomials(self) -> list[Exponents]:
        return monomials_below(self.weights, self.bound)

    @cached_property
    def columns(self) -> list[Position]:
        """The monomials of the jet space, the largest first."""
        return self.sorted((i, exponents) for i in range(self.data.rank) for exponents in self.monomials)

    @cached_property
    def column_of(self) -> dict[Position, int]:
        return {position: column for column, position in enumerate(self.columns)}

    def spanned_by(self, module: tuple[Vector, ...], *summands: Summand) -> Truncation:
        """Another space in the same jet space. Its generators are already cut."""
        return replace(self, data=TangentData(self.data.ring, self.data.rank, module, summands))

    def by_degree(self, order: str = "(ds,c)") -> Truncation:
        """The same, under an ordering that goes by total degree first."""
        return replace(self, data=self.data.in_ring(self.data.ring.derive(order=order)))

    def theta(self) -> Truncation:
        """The ambient module as a space. There must be one."""
        return self.spanned_by((), *filter(None, [self.data.ambient]))

    def with_one_summand(self, vectors: Callable[[Truncation], Iterable[Vector]]) -> Truncation:
        """The same space for a method that knows one algebra; ``vectors`` spans one summand modulo M."""
        module, summands = self.data.module, self.data.summands
        if len(summands) < 2:
            return self
        spans = (vectors(self.spanned_by(module, summand)) for summand in summands)
        return self.spanned_by(module, Summand(tuple(vector for span in spans for vector in span)))

    def sorted(self, positions: Iterable[Position]) -> list[Position]:
        key = self.data.ring.ordering.vector_key
        return sorted(positions, key=lambda position: key(*position), reverse=True)

    def pair(
        self, module: dict[Position, Vector], vectors: dict[Position, Vector], complement: Iterable[Position]
    ) -> ReducedPair:
        """Assemble reduced elements, by leading monomial. G gains the monomials of m^bound that it needs."""
        ring, rank = self.data.ring, self.data.rank
        whole = dict(module)
        for component in range(rank):
            leads = [exponents for own, exponents in module if own == component]
            for exponents in monomials_of_degree(len(self.weights), self.bound):
                if not any(divides(lead, exponents) for lead in leads):
                    whole[component, exponents] = Vector.monomial(ring, (component, exponents), rank)
        return ReducedPair(
            tuple(whole[lead] for lead in self.sorted(whole)),
            tuple(vectors[lead] for lead in self.sorted(vectors)),
            tuple(self.sorted(complement)),
        )
