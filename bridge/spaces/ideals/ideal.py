"""Ideals and submodules, in the localisation that the ring's ordering defines."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any, Self

from bridge.algebra.bases.modules import Basis, Generators, is_top_reducible
from bridge.algebra.displayable import Rows
from bridge.algebra.ordering_blocks import Block
from bridge.algebra.orderings import Ordering
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.validity import Record, Validity, assume, assume_nonzero, recording
from bridge.algebra.vector import Element, Vector
from bridge.errors import InputError
from bridge.native.ideals.weights import automatic_weights
from bridge.notation import reading
from bridge.singular.ideals import basis_script
from bridge.singular.rings import may_overflow
from bridge.spaces.arguments import checked_ring, optional_degree, optional_rank
from bridge.spaces.engines import choose
from bridge.spaces.ideals import engines, relations
from bridge.spaces.ideals.basis import Division, Request, Spanned, StandardBasis, Unproved, job
from bridge.spaces.ideals.check import check_basis, is_own_basis
from bridge.spaces.ideals.division import member_lift

METHODS = ("auto", "buchberger", "mora", "lazard", "modular")
_LARGEST_WEIGHT = 10**6


class _Submodule(Spanned):
    """What ideals and modules share. It iterates over its generators; ``in`` tests membership."""

    def __init__(self, span: Generators) -> None:
        self._span = span
        self._conditions: tuple[Polynomial, ...] = ()
        self._known: dict[tuple[str, bool], StandardBasis] = {}

    @property
    def generators(self) -> tuple[Element, ...]:
        """As they were given, zeros and repeats included."""
        return tuple(map(self._given, self._span.vectors))

    @property
    def conditions(self) -> tuple[Polynomial, ...]:
        """For syzygies or an elimination: wherever none of these vanishes, specialising first gives the same."""
        return self._conditions

    def _job(self, timeout: float | None, *inputs: object) -> AbstractContextManager[Record]:
        return job(self.ring, timeout, self._conditions, self._span.vectors, *inputs)

    def standard_basis(
        self,
        *,
        engine: str = "auto",
        method: str = "auto",
        weights: Sequence[int] | str | None = None,
        degree: int | None = None,
        prove: bool = True,
        check: bool = False,
        timeout: float | None = None,
    ) -> StandardBasis:
        """The reduced basis for a global ordering or finite codimension; else a minimal one.

        ``method`` is ``"buchberger"``, ``"mora"``, ``"lazard"`` or ``"modular"``. The first three, and the
        ecart ``weights`` (positive integers, or ``"auto"``), make ``engine="auto"`` native; else it is
        Singular. A minimal basis has its terms reduced up to ``degree``. ``prove=False`` skips the
        verification of the modular method. ``check`` has the other engine confirm the result.
        Tails under an ordering that is not global are reduced on first use, again within ``timeout``.
        """
        degree = optional_degree(degree, "degree")
        is_textbook = choose(method, METHODS, "method") not in ("auto", "modular") or weights is not None
        prefers_native = engine == "auto" and is_textbook and self.ring.domain.is_field
        engine = "native" if prefers_native else engine
        on_singular = engines.chosen_engine(engine, self.ring) == "singular"
        if method == "buchberger" and not self.ring.ordering.is_global:
            raise InputError(f"Buchberger's algorithm needs a global ordering, not {self.ring.ordering}")
        if weights is not None and (method == "modular" or (on_singular and method != "lazard")):
            raise InputError('weights are for the native engine\'s own methods, and for method="lazard"')

        request = Request(self._span, method, None, degree, timeout, engine)

        def attempt(engine: str) -> StandardBasis:
            if not (check or method == "modular" or self.ring.ordering.is_global):
                chosen = request._replace(weights=self._weights(weights))
                found = engines.outline(self._span, engine, method, chosen.weights)
                return StandardBasis(found, self._scalar, engine, record.validity(), chosen)
            if method == "modular":
                from bridge.spaces.ideals.modular import modular_basis

                basis = engines.with_reduced_tails(modular_basis(self._span, engine, prove), degree)
            else:
                basis = engines.canonical_basis(self._span, engine, method, self._weights(weights), degree)
            with recording(self.ring, watch="nothing", hand_on=False):
                checked_by = check_basis(basis, self._span, engine) if check else None
            kind = Validity if prove or check or method != "modular" else Unproved
            return StandardBasis(basis, self._scalar, engine, kind(None, record.conditions, checked_by))

        with self._job(timeout) as record:
            return engines.run(attempt, engine, self.ring)

    def _weights(self, weights: Sequence[int] | str | None) -> tuple[int, ...] | None:
        if weights is None:
            return None
        if isinstance(weights, str) and weights == "auto":
            return automatic_weights(self._span)
        given: list[Any] = list(weights) if isinstance(weights, Iterable) else []
        size = len(self.ring.variables)
        if len(given) != size or not all(hasattr(w, "__index__") and 0 < w <= _LARGEST_WEIGHT for w in given):
            raise InputError(f'weights must be "auto" or {size} integers from 1 to 10^6, not {weights!r}')
        return tuple(map(int, given))

    def extended_basis(self, *, engine: str = "auto", timeout: float | None = None) -> StandardBasis:
        """A minimal basis whose ``theta`` writes each element in the generators, with no unit.

        Algorithm 7.4 of Broer, Hoveijn, Lunter and Vegter.
        """

        def attempt(engine: str) -> StandardBasis:
            basis = engines.minimal_basis(self._span, engine, extended=True)
            return StandardBasis(basis, self._scalar, engine, record.validity())

        with self._job(timeout) as record:
            return self._kept(engine, True, lambda: engines.run(attempt, engine, self.ring))

    def lift(self, element: object, *, engine: str = "auto", timeout: float | None = None) -> Division:
        """Divide by the generators: unit·g = Σ quotients[i]·generators[i] + remainder.

        The remainder is zero exactly for a member.

        >>> from bridge import Ring
        >>> d = Ring("x", order="ds").ideal("x - x^2").lift("x")
        >>> d.unit, d.quotients, d.remainder
        (1 - x, (1,), 0)
        """
        count = len(self._span.vectors)

        def attempt(engine: str) -> Division:
            if count and not self.ring.ordering.is_global and element in (basis := self._kept_basis(engine)):
                found = member_lift(self._read(element), self._span, engine)
                return basis._division(found, found.remainder, record)
            basis = self.extended_basis(engine=engine)
            division = basis.reduce(element)
            quotients = basis._basis.through_theta(division.quotients, count) if count else ()
            return replace(division, quotients=tuple(quotients))

        with self._job(timeout) as record:
            return engines.run(attempt, engine, self.ring)

    def syzygies(self, *, engine: str = "auto", timeout: float | None = None) -> Module:
        """The module of relations among the generators, with one entry for each."""
        if not self._span.vectors:
            raise InputError("there are no generators, and so no relations among them")
        with self._job(timeout) as record:
            found = engines.run(partial(relations.syzygies, self._span), engine, self.ring)
        result = Module(self.ring, found, len(self._span.vectors))
        result._conditions = record.conditions
        return result

    def eliminate(self, variables: object, *, engine: str = "auto", timeout: float | None = None) -> Self:
        """The members in which these variables do not occur, in the same ring.

        No unit may involve them (Remark 1.2 of Grassmann and others): they must be global, and outweigh
        every local variable.

        >>> from bridge import Ring
        >>> Ring("t, x, y").ideal("x - t^2, y - t^3").eliminate("t").generators
        (x^3 - y^2,)
        """
        ring, ordering = self.ring, self.ring.ordering
        dropped = reading.read_names(variables, "variable")
        for name in dropped:
            if _occurs_in_units(ring.index(name), ordering):
                raise InputError(
                    f"{name} cannot be eliminated under {ordering}, where it occurs in units; "
                    'give it a global block before the local ones, as in "(dp(1), ds(2))", '
                    f"if the zeros at which {name} is not 0 are to count too"
                )
        kept = tuple(name for name in ring.variables if name not in dropped)
        blocks = tuple(Block("dp", len(names)) for names in (dropped, kept) if names)
        blocked = self._span.in_ring(ring.derive(dropped + kept, Ordering(blocks)))
        with self._job(timeout) as record:
            basis = engines.run(partial(engines.canonical_basis, blocked), engine, self.ring)
        free = (
            Vector(map(ring, vector))
            for vector, (_, exponents) in zip(basis.vectors, basis.leads, strict=True)
            if not any(exponents[: len(dropped)])
        )
        result = copy(self)
        _Submodule.__init__(result, replace(self._span, vectors=tuple(free)))
        result._conditions = record.conditions
        return result

    def to_singular(self) -> str:
        """A stand-alone Singular script that prints a standard basis with the same leading terms."""
        if may_overflow(self._span):
            self.standard_basis(engine="singular")  # the script could not notice a wrap by itself
        return basis_script(self._span)

    def _kept_basis(self, engine: str = "auto") -> StandardBasis:
        return self._kept(engine, False, partial(self.standard_basis, engine=engine))

    def _kept(self, engine: str, extended: bool, compute: Callable[[], StandardBasis]) -> StandardBasis:
        key = engines.chosen_engine(engine, self.ring), extended
        if key not in self._known:
            self._known[key] = compute()
        assume(self._known[key].conditions)
        return self._known[key]

    def __contains__(self, element: object) -> bool:
        return element in self._kept_basis()

    def __iter__(self) -> Iterator[Any]:
        return iter(self.generators)

    def __len__(self) -> int:
        return len(self._span.vectors)

    def __eq__(self, other: object) -> bool:
        """Whether the two have the same members; this computes their standard bases."""
        if not isinstance(other, _Submodule):
            return NotImplemented
        if (self.ring, self.rank, self._scalar) != (other.ring, other.rank, other._scalar):
            return False
        return self._span == other._span or (
            self._kept_basis().leading_terms == other._kept_basis().leading_terms
            and all(generator in self for generator in other)
        )

    def __hash__(self) -> int:
        return hash((self.ring, self.rank))

    def _rows(self) -> Rows:
        inherited = [("conditions", self._conditions)] if self._conditions else []
        return [("ring", self.ring), ("generators", self.generators), *inherited]


class Ideal(_Submodule):
    """The ideal of these polynomials: a list, or one comma-separated string. ``Ring.ideal`` makes one."""

    _scalar = True

    def __init__(self, ring: PolynomialRing, generators: object) -> None:
        super().__init__(Generators.of_ideal(ring, checked_ring(ring).polynomials(generators)))


class Module(_Submodule):
    """The submodule of these vectors, all of length ``rank``. ``Ring.module`` makes one."""

    _scalar = False

    def __init__(self, ring: PolynomialRing, generators: object, rank: int | None = None) -> None:
        rank = optional_rank(rank)
        rows = reading.read_rows(generators, checked_ring(ring), rank, "[" if rank else "[(")
        vectors, _ = ring.vectors(rows, rank)
        if not vectors and rank is None:
            raise InputError("a module without generators needs its rank")
        super().__init__(Generators(ring, rank or len(vectors[0]), vectors))


def _occurs_in_units(variable: int, ordering: Ordering) -> bool:
    """Whether it divides a monomial below 1: so it does unless a row decides it before any local variable."""
    first_rows = [
        next(i for i, entry in enumerate(column) if entry) for column in zip(*ordering.matrix, strict=True)
    ]
    pairs = zip(first_rows, ordering.local_variables, strict=True)
    return any(is_local and row <= first_rows[variable] for row, is_local in pairs)


def is_standard_basis(
    elements: object, of: Ideal | Module | PolynomialRing | None = None, *, timeout: float | None = None
) -> bool:
    """Whether these polynomials or vectors are a standard basis (a strong one over ZZ).

    With an ideal or a module for ``of``, they must be a basis of that. With a ring, or nothing where the
    elements know their ring, they must be a basis of what they generate.

    >>> from bridge import Ring
    >>> R = Ring("x, y", order="ds")
    >>> is_standard_basis("3*x^2 + y^2, x*y", R), is_standard_basis("3*x^2 + y^2, x*y, y^3", R)
    (False, True)
    """
    if isinstance(elements, Iterator):
        elements = list(elements)
    space = of if isinstance(of, _Submodule) else None
    ring = space.ring if space is not None else checked_ring(_own_ring(elements) if of is None else of)
    vectors, _ = ring.vectors(elements, None if space is None else space.rank)
    candidate = Basis.claimed(Generators(ring, len(vectors[0]) if vectors else 1, vectors))
    with job(ring, timeout, (), vectors):
        assume_nonzero(*(vector.leading_coefficient for vector in candidate.vectors))
        if space is None:
            return is_own_basis(candidate)
        true = space._kept_basis()
        return all(is_top_reducible(term, candidate) for term in true._outline.leading_terms) and all(
            map(true._holds, candidate.vectors)
        )


def _own_ring(elements: object) -> object:
    items = [elements, *elements] if isinstance(elements, Iterable) else [elements]
    for item in items:
        if isinstance(ring := getattr(item, "ring", None), PolynomialRing):
            return ring
    raise InputError("these elements do not know their ordering; pass a Ring, an ideal or a module as well")
