"""The functions on the source of a germ, or on its critical set, as a module over those of the target.

Let X be the source if p = n + 1, and the critical set if n ≥ p. If f is finite on X, then X is Cohen-Macaulay of
dimension p − 1. So its functions are free over any p − 1 target coordinates that are finite on it, and if the
last coordinate Z acts by the matrix A, then Z − A presents them. This is the algorithm of Mond and Pellikaan,
"Fitting ideals and multiple points of analytic mappings".
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, suppress
from functools import cached_property, partial
from itertools import combinations
from random import Random
from typing import NamedTuple, Protocol, cast

from bridge.algebra.bases.free_quotient import FreeQuotient, coefficients_on
from bridge.algebra.bases.staircase import Staircase
from bridge.algebra.factoring import factors
from bridge.algebra.linear.minors import (
    PolynomialMatrix,
    determinant,
    jacobian_matrix,
    jet_product,
    maximal_minors,
)
from bridge.algebra.monomials import monomials_below
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.validity import Conditional, Record, assume, assume_nonzero, recording
from bridge.algebra.vector import Position, Vector
from bridge.errors import InputError, LimitError, UnsupportedError
from bridge.germs.images.square import Square
from bridge.germs.jet_search import hilbert_function, search_jets
from bridge.runtime.work import Meter, cost, spend
from bridge.spaces.ideals.ideal import Ideal, Module
from bridge.spaces.tangent.disproofs import ideal_disproofs

# For each projection. What takes longer has entries too large to be of use, and jets serve better.
_WORK_FOR_POLYNOMIALS = 3e5
_WORK_FOR_A_FIBRE = 1e4
_MOST_TERMS_TO_ELIMINATE = 30


class Component(Protocol):
    """A polynomial, or a series that gives its jets."""

    @property
    def ring(self) -> PolynomialRing: ...

    def jet(self, degree: int) -> Polynomial: ...


class _Projection(NamedTuple):
    """Forgets the target coordinate ``last``, once it is added to the others so many times."""

    last: int
    shifts: tuple[int, ...]

    def base(self, values: Sequence[Polynomial]) -> list[Polynomial]:
        others = [*values[: self.last], *values[self.last + 1 :]]
        return [value + values[self.last] * shift for value, shift in zip(others, self.shifts, strict=True)]

    def turned(self, values: Sequence[Polynomial]) -> list[Polynomial]:
        return [*self.base(values), values[self.last]]


def _projections(size: int, seed: int) -> Iterator[_Projection]:
    """Those along the axes, and one that is likely to be generic."""
    for last in reversed(range(size)):
        yield _Projection(last, (0,) * (size - 1))
    if size > 1:
        random = Random(seed)
        yield _Projection(size - 1, tuple(random.randint(1, seed) for _ in range(size - 1)))


def require_hypersurface(n: int, p: int) -> None:
    if p > n + 1:
        raise UnsupportedError(
            f"the image of a germ from {n}-space to {p}-space is no hypersurface; "
            "images are covered where p = n + 1, and discriminants where n ≥ p"
        )


def without_units(f: Polynomial) -> Polynomial:
    """f without its factors that do not vanish at the origin, if it can be factored.

    Unlike ``local_part``, it keeps the scalar factor, which a printed equation shows.
    """
    if f.constant_term:
        assume_nonzero(f.constant_term)
        return f.ring.one
    with suppress(UnsupportedError):  # a unit that stays does no harm
        for factor, power in factors(f) if f else ():
            if factor.constant_term:
                assume_nonzero(factor.constant_term)
                f /= factor**power
    return f


def expanded(module: FreeQuotient, vectors: Iterable[Vector], degree: int) -> list[list[Polynomial]]:
    """The coordinates of each vector, up to a degree in the base. Dense germs have long numbers, which are counted."""
    rows = []
    for row in module.coordinates(vectors, degree):
        rows.append([entry.polynomial() for entry in row])
        size = sum(f.term_count * cost(f.terms()[-1][1]) for f in rows[-1] if f)
        spend(module.margin(degree) ** 2 * (10 + size / 5))
    return rows


class Pushforward:
    """One branch, over the ring ``target``. Its conditions on constants are the divisions that it makes."""

    def __init__(
        self, components: Sequence[Component], target: PolynomialRing, timeout: float | None = None
    ) -> None:
        self.source, self.target = components[0].ring, target
        require_hypersurface(len(self.source.variables), len(components))
        self.components, self._timeout = components, timeout
        whole = [f for f in components if isinstance(f, Polynomial)]
        self._whole = whole if len(whole) == len(components) else None

    def _trial(self) -> AbstractContextManager[Record]:
        """Only the conditions of a trial that succeeds are handed on."""
        return recording(self.source, watch="divisions", hand_on=False)

    def _equations(self, components: Sequence[Polynomial]) -> list[Polynomial]:
        """Those of X."""
        is_source = len(components) > len(self.source.variables)
        return [] if is_source else maximal_minors(jacobian_matrix(components))

    def _jets(self, degree: int) -> tuple[list[Polynomial], list[Polynomial]]:
        """The components and the equations, right up to the degree."""
        components = [f.jet(degree + 1) for f in self.components]
        return components, [equation.jet(degree) for equation in self._equations(components)]

    @cached_property
    def _finite(self) -> tuple[_Projection, list[int]]:
        """A projection that is finite on X, and the Hilbert function of its fibre."""

        def attempt(bound: int) -> tuple[_Projection, list[int]] | None:
            components, equations = self._jets(bound - 1)
            found = []
            for projection in _projections(len(components), bound):
                with self._trial() as record:
                    sizes = hilbert_function(equations + projection.base(components), bound)
                if sizes is not None:
                    found.append((projection, sizes, record))
            if not found:
                return None
            projection, sizes, record = min(found, key=lambda choice: sum(choice[1]))
            assume(record.conditions)
            return projection, sizes

        whole = self._whole
        disproofs = ideal_disproofs(lambda: [*whole, *self._equations(whole)]) if whole else []
        if isinstance(found := search_jets(attempt, 5, disproofs, self._timeout), tuple):
            return found
        where = "" if len(self.components) > len(self.source.variables) else " of critical points"
        raise InputError(
            f"this germ sends a curve{where} to the origin, so it has no finite presentation; "
            "its Ke-codimension is infinite"
        )

    @property
    def rank(self) -> int:
        """The degree of X over the base: at least the order of the image's equation."""
        return sum(self._finite[1])

    def turned(self, degree: int) -> list[Polynomial]:
        """The jet of the germ in the coordinates of the base, followed by Z."""
        return self._finite[0].turned([f.jet(degree) for f in self.components])

    def _on_graph(self, order: str) -> PolynomialRing:
        """The ring of the source's variables, followed by one for each component."""
        source = self.source
        return source.derive(source.variables + source.fresh_names("Y", len(self.components)), order)

    def _graph(self, ring: PolynomialRing, components: Sequence[Polynomial]) -> list[Polynomial]:
        """The equations of the graph of the first components."""
        return [
            ring(f) - y for f, y in zip(components, ring.gens[len(self.source.variables) :], strict=False)
        ]

    def module(self, size: int, relations: Callable[[int], Sequence[Vector]]) -> Conditional[FreeQuotient]:
        """Vectors of this size modulo relations, given by their jets. It has the support, depth and rank of X."""
        ring, depth = self._on_graph("ds"), len(self._finite[1])

        def on_graph(order: int, degree: int) -> list[Vector]:
            graph = self._graph(ring, self.turned(degree)[:-1])
            own = [Vector(map(ring, relation)) for relation in relations(degree)]
            return own + [Vector.single(f, i, size) for f in graph for i in range(size)]

        with self._trial() as record:
            module = FreeQuotient(on_graph, len(self.source.variables), depth, self.target)
        return Conditional(module, record.conditions)

    @cached_property
    def functions(self) -> Conditional[FreeQuotient]:
        return self.module(1, lambda degree: [Vector([f]) for f in self._jets(degree)[1]])

    def presentation(self, module: FreeQuotient, degree: int) -> list[list[Polynomial]]:
        """Z − A up to the degree, in the coordinates of ``turned``."""
        last = module.ring(self.turned(module.margin(degree))[-1])
        return self._characteristic(expanded(module, (vector * last for vector in module.basis), degree))

    def _characteristic(self, action: PolynomialMatrix) -> list[list[Polynomial]]:
        z = self.target.gens[-1]
        return [[z - a if i == j else -a for j, a in enumerate(row)] for i, row in enumerate(action)]

    def jet(self, degree: int) -> Square:
        """A minimal presentation, right up to the degree."""
        if not self.rank:
            return Square([], [], self.target, degree)
        functions = self.functions.take()
        return self._square(
            self._finite[0], functions.positions, self.presentation(functions, degree), degree
        )

    @cached_property
    def exact(self) -> Square | None:
        """A minimal presentation by polynomials, if a fixed amount of work finds one."""
        if (whole := self._whole) is None:
            return None
        if not self.rank:
            return Square([], [], self.target, math.inf)
        equations, generators = self._equations(whole), self.jet(0).generators
        if len(equations) == 1:
            equations = [without_units(equations[0])]
        projections = dict.fromkeys([self._finite[0], *_projections(len(whole), 5)])
        ways = [partial(self._over_polynomials, whole, equations, own) for own in projections]
        for way in (*ways, partial(self._by_elimination, whole, equations, generators)):
            found, meter = None, Meter(_WORK_FOR_POLYNOMIALS + 500 * self.rank**2)
            with self._trial() as record, meter, suppress(LimitError):
                found = way()
            # A larger one presents the other preimages of the origin too.
            if found is not None and len(found.rows) == len(generators):
                assume(record.conditions)
                return found
        return None

    def _by_elimination(
        self, whole: Sequence[Polynomial], equations: Sequence[Polynomial], generators: Sequence[Polynomial]
    ) -> Square | None:
        """Polynomial relations are local ones. They generate those if their determinant has the image's order."""
        if sum(f.term_count for f in whole) > _MOST_TERMS_TO_ELIMINATE:
            return None
        source, target, size = self.source, self.target, len(generators)
        ring = self._on_graph("dp")
        rows = [Vector.single(f, 0, size) for f in (*map(ring, equations), *self._graph(ring, whole))]
        rows += [
            Vector.single(ring(g), 0, size) - Vector.single(ring.one, j, size)
            for j, g in enumerate(generators)
            if j
        ]
        values = dict(zip(ring.variables[len(source.variables) :], target.gens, strict=True))
        found = Module(ring, rows, size).eliminate(source.variables, engine="native")
        relations = sorted(
            ([f.substitute(values, target) for f in row] for row in found),
            key=lambda row: Vector(row).order(),
        )
        order = self.jet(self.rank - size + 1).determinant().order()
        for chosen in combinations(relations, size):
            if lowest := determinant(chosen, jet_product(order)):
                assume_nonzero(lowest.leading_coefficient)
                return Square(chosen, generators, target, math.inf)
        return None

    def _global_rank(self, fibre: Sequence[Polynomial]) -> int | float:
        """The length of the whole fibre, if it is soon found. This sorts out dense germs."""
        ring = self.source.derive(order="dp")
        with recording(ring, watch="nothing", hand_on=False), Meter(_WORK_FOR_A_FIBRE * (1 + self.rank)):
            return Ideal(ring, list(map(ring, fibre))).standard_basis(engine="native").codimension
        return math.inf

    def _over_polynomials(
        self, whole: Sequence[Polynomial], equations: Sequence[Polynomial], projection: _Projection
    ) -> Square | None:
        """That of the polynomial map, where all of X is free over the base.

        A local ``module`` would give series here, so the coordinates come from a global basis of the graph.
        """
        n, base = len(self.source.variables), projection.base(whole)
        if self._global_rank([*equations, *base]) > 3 * self.rank + 12:
            return None
        ring = self._on_graph(f"(dp({n}),dp({len(whole)}))")
        graph = Ideal(ring, [*map(ring, equations), *self._graph(ring, base)])
        basis = graph.standard_basis(engine="native", method="buchberger")
        leads = [f.leading_exponents for f in basis]
        if any(any(lead[n:]) for lead in leads):
            return None
        staircase = Staircase(n, 1, [(0, lead[:n]) for lead in leads])
        if not staircase.is_finite:
            return None
        spend(100 * staircase.codimension**2)
        monomials = monomials_below((1,) * n, int(staircase.codimension), staircase.corners[0])
        positions = [(0, b) for b in sorted(monomials, key=sum)]
        last = ring(whole[projection.last])
        forms = (basis.normal_form(last * ring.monomial(b + (0,) * len(whole))) for _, b in positions)
        action = [coefficients_on(positions, [cast(Polynomial, form)], self.target) for form in forms]
        return self._square(projection, positions, self._characteristic(action), math.inf)

    def _square(
        self, projection: _Projection, basis: Sequence[Position], rows: PolynomialMatrix, degree: float
    ) -> Square:
        """A minimal presentation from Z − A, in the target's own coordinates."""
        target = self.target
        turned = dict(zip(target.variables, projection.turned(target.gens), strict=True))
        rows = [[entry.substitute(turned) for entry in row] for row in rows]
        return Square(rows, [self.source.monomial(b) for _, b in basis], target, degree).minimal()
