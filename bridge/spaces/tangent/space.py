"""Spaces M + N: a module over the power series, plus a module over a subalgebra of them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from bridge.algebra.bases.tangent import TangentData
from bridge.algebra.displayable import Displayable, Rows
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.specialization import specialize
from bridge.algebra.vector import Element, Vector, as_given
from bridge.errors import InputError, UnsupportedError
from bridge.notation.reading import reusable
from bridge.runtime import time_limit
from bridge.spaces.arguments import require_power_series
from bridge.spaces.tangent.basis import TangentBasis
from bridge.spaces.tangent.engines import Engine
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.sums import SumOfSpaces, added

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from bridge.spaces.tangent.strata.results import Strata
    from bridge.spaces.tangent.strata.splitting import Case, Change


class TangentSpace(Displayable):
    """The space ⟨module⟩ + {generators}K[[algebra]] in θ = K[[x]]^rank.

    ``module`` and ``generators`` are polynomials, or vectors of one length.

    >>> from bridge import Ring
    >>> T = TangentSpace(Ring("x, y", order="ds"), module="x^2, x*y", generators="1", algebra="y^2, y^5")
    >>> T.standard_basis().complement
    (x, y, y^3)
    """

    _level = 0

    def __init__(
        self, ring: PolynomialRing, module: object = (), generators: object = (), algebra: object = ()
    ) -> None:
        if not isinstance(ring, PolynomialRing):
            raise InputError(f"the first argument of TangentSpace is a Ring, not {ring!r}")
        require_power_series(ring)
        module, generators = reusable(module), reusable(generators)
        # A lone (f, g) is two polynomials, unless the other argument shows that it is a vector.
        rank = max(
            (len(vector) for part in (module, generators) for vector in ring.vectors(part)[0]), default=1
        )
        in_module, scalar_module = ring.vectors(module, rank)
        over_algebra, scalar_generators = ring.vectors(generators, rank)
        self._data = TangentData.of(ring, rank, in_module, over_algebra, ring.polynomials(algebra))
        self._scalar = scalar_module and scalar_generators
        for g in self._data.algebra:
            if g.constant_term:
                raise InputError(f"the algebra generator {g} is a unit; each must vanish at the origin")

    @staticmethod
    def _of(data: TangentData, scalar: bool = False) -> TangentSpace:
        space = object.__new__(TangentSpace)
        space._data, space._scalar = data, scalar
        return space

    @property
    def ring(self) -> PolynomialRing:
        return self._data.ring

    @property
    def rank(self) -> int:
        return self._data.rank

    @property
    def module(self) -> tuple[Element, ...]:
        return tuple(as_given(vector, self._scalar) for vector in self._data.module)

    @property
    def generators(self) -> tuple[Element, ...]:
        return tuple(as_given(vector, self._scalar) for vector in self._data.generators)

    @property
    def algebra(self) -> tuple[Element, ...]:
        """A vector multiplies each component by its own entry, as the target's coordinates do for a multigerm."""
        return tuple(g[0] if all(entry == g[0] for entry in g) else g for g in self._data.actions)

    @property
    def summands(self) -> tuple[TangentSpace, ...]:
        """The modules over the algebras, without M. ``generators`` and ``algebra`` list theirs in this order."""
        parts = (replace(self._data, module=(), summands=(own,)) for own in self._data.summands)
        return tuple(TangentSpace._of(part, self._scalar) for part in parts if part.generators)

    def __add__(self, other: TangentSpace) -> TangentSpace:
        """The sum. Over different algebras its basis needs a ``bound``, unless a theorem gives one.

        >>> from bridge import Ring
        >>> R = Ring("x, y", order="ds")
        >>> T = TangentSpace(R, "x*y", "1", "x") + TangentSpace(R, "x*y", "1", "y")
        >>> T.standard_basis(4).complement
        ()
        """
        if not isinstance(other, TangentSpace):
            return NotImplemented
        return TangentSpace._of(added(self._data, other._data), self._scalar and other._scalar)

    def __radd__(self, other: int) -> TangentSpace:
        """For ``sum``."""
        return self if isinstance(other, int) and not other else NotImplemented

    def standard_basis(
        self,
        bound: int | None = None,
        *,
        engine: str = "auto",
        method: str = "auto",
        check: bool = False,
        max_bound: int | None = None,
        timeout: float | None = None,
        executor: Executor | None = None,
    ) -> TangentBasis:
        """The reduced v-standard basis of T + m^bound·θ.

        With no bound, one is found and proved large enough; ``max_bound`` limits that search. The native
        methods are ``"structured"``, ``"modular"`` (whose primes run on ``executor``), ``"sparse"`` and
        ``"three-stage"``; Singular's are ``"std"``, ``"vStd"``, ``"modVStd"`` and ``"modVStd0"``.
        """
        worker = Engine.chosen(engine, method, executor)
        with time_limit(timeout):
            return self._orbit.basis(self._level, worker, check, max_bound, bound)

    def codimension(
        self,
        *,
        engine: str = "auto",
        check: bool = False,
        max_bound: int | None = None,
        timeout: float | None = None,
    ) -> int | float:
        """The proved dimension of θ/T, an integer or ``math.inf``; otherwise raises ``Undecided``."""
        with time_limit(timeout):
            found = self._orbit.codimension(self._level, Engine.chosen(engine), check, max_bound)
        return found + (self.rank if self._level else 0)

    def strata(self, max_codimension: int = 12, *, timeout: float | None = None) -> Strata:
        """Every case of the constants: disjoint sets, on each of which the codimension is proved."""
        from bridge.spaces.tangent.strata.splitting import Case
        from bridge.spaces.tangent.strata.stratify import stratify

        data = self._data
        inputs = (data.module, data.generators, data.actions)

        def case(change: Change) -> Case:
            special = data.map(lambda vector: Vector(map(change, vector)), change(data.ring.one).ring)
            return Case(Orbit(SumOfSpaces(special), self._scalar))

        return stratify(case, max_codimension, timeout, inputs=inputs)

    def specialize(self, values: Mapping[object, object] | str) -> TangentSpace:
        """The space with values put in for constants: ``{"a": 0}``, or relations such as ``"a4 + a5 = 0"``."""
        ring, image = specialize(self.ring, values)
        data = self._data.map(lambda vector: Vector(map(image, vector)), ring)
        return TangentSpace._of(data, self._scalar)

    def to_singular(self, bound: int | None = None, *, method: str = "auto") -> str:
        """A stand-alone Singular script that prints a standard basis and the codimension below the bound."""
        from bridge.singular.tangent import script

        if self._data.ambient:
            raise UnsupportedError("the script would count outside the symmetric series too; use check=True")
        Engine.chosen("singular", method)
        basis = self.standard_basis(bound)
        return script(basis._data.below(basis.bound), method)

    @cached_property
    def _orbit(self) -> Orbit:
        return Orbit(SumOfSpaces(self._data), self._scalar)

    def _rows(self) -> Rows:
        parts = self.summands if len(self.summands) > 1 else (self,)
        rows: list[tuple[str, object]] = [("ring", str(self.ring)), ("module", self.module)]
        for i, part in enumerate(parts, 1):
            number = f" {i}" * (len(parts) > 1)
            rows += [(f"generators{number}", part.generators), (f"algebra{number}", part.algebra)]
        if theta := self._data.ambient:
            rows.append(("within", tuple(as_given(vector, self._scalar) for vector in theta.generators)))
            rows.append(("over the invariants", tuple(g[0] for g in theta.algebra)))
        return rows
