"""The quotient θ/T by a tangent space: which directions are transversal, and under which conditions."""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul

from bridge.algebra.bases.tangent import TangentData
from bridge.algebra.linear.echelon import Echelon, Row
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.symmetry.group import Symmetry
from bridge.algebra.validity import assume, assume_defined, recording
from bridge.algebra.vector import Vector, as_given
from bridge.errors import InputError
from bridge.germs.reduction import Reduction
from bridge.germs.symmetric import reduction
from bridge.notation.analytic.function import Component, image
from bridge.notation.reading import entries, read_rows
from bridge.spaces.tangent.basis import TangentBasis
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.space import TangentSpace
from bridge.spaces.tangent.symmetric import SymmetricOrbit


class NormalSpace:
    """θ/T, from a basis of an extended tangent space T in a ring ordered by ``weights`` first."""

    def __init__(self, basis: TangentBasis, weights: Sequence[int]) -> None:
        self.basis, self.weights = basis, weights
        self.monomials = [basis.ring.vector(monomial) for monomial in basis.complement]
        self.standard = self.monomials  # the directions that are taken unless others are given
        self._columns = {monomial.leading_position: i for i, monomial in enumerate(self.monomials)}
        # T holds every monomial of a higher degree.
        self.top_degree: int = max((sum(map(mul, weights, key)) for _, key in self._columns), default=-1)

    @staticmethod
    def of(data: TangentData, weights: Sequence[int]) -> NormalSpace:
        return NormalSpace(TangentSpace._of(data).standard_basis(), weights)

    @staticmethod
    def of_orbit(orbit: Orbit) -> NormalSpace:
        """The conditions of its basis are assumed."""
        if isinstance(orbit, SymmetricOrbit):
            return SymmetricNormalSpace(orbit)
        return NormalSpace(orbit.known_basis(), (1,) * len(orbit.ring.variables))

    def _classes(self, vectors: Sequence[Vector]) -> list[Row]:
        ring, bound = self.basis.ring, max(0, self.top_degree) // min(self.weights) + 1

        def row(vector: Vector) -> Row:
            remainder = ring.vector(self.basis.reduce(Vector(map(ring, vector)), bound=bound).remainder)
            return {self._columns[position]: value for position, value in remainder.to_dict().items()}

        # A remainder has no pole where the basis keeps its complement, whatever the cofactors do.
        with recording(ring, watch="nothing", hand_on=False):
            return list(map(row, vectors))

    def _added(self, span: Echelon[int], vectors: Sequence[Vector]) -> list[bool]:
        """Add the classes of the vectors to the span; say of each whether it was new."""
        with recording(self.basis.ring, watch="nothing", hand_on=False):
            return [span.add(row, len(span)) is not None for row in self._classes(vectors)]

    def _assume_standard(self) -> list[Row]:
        """Assume that the standard directions are a basis, and give their classes."""
        assume(self.basis.conditions)
        return [{column: self.basis.ring.domain.one} for column in self._columns.values()]

    def spanned_by(self, vectors: Sequence[Vector]) -> bool:
        """Whether the vectors and T together span θ. A yes has conditions, which are assumed; a no has none."""
        span: Echelon[int] = Echelon()
        if sum(self._added(span, vectors)) < len(self.standard):
            return False
        assume_defined(vectors, (span.solve(row)[1].values() for row in self._assume_standard()))
        return True

    def directions(
        self, given: object, ring: PolynomialRing, standard: Sequence[Vector]
    ) -> tuple[Vector, ...]:
        """A basis, in a family's ``ring``: the user's, if it is one, or else the ``standard`` one."""
        if given is None:
            chosen = tuple(Vector(map(ring, vector)) for vector in standard)
        else:
            chosen = self._read(given, ring)
            self._require_basis(chosen, standard)
        if ring.constants:
            self.spanned_by(chosen)
        return chosen

    def _read(self, given: object, ring: PolynomialRing) -> tuple[Vector, ...]:
        rank = self.basis.rank
        rows = read_rows(given, ring, rank) if isinstance(given, str) else entries(given, as_vectors=rank > 1)
        chosen = tuple(
            Vector(ring.polynomials(row, convert=True)) for row in ([given] if rows is None else rows)
        )
        for vector in chosen:
            if len(vector) != rank:
                shape = "a polynomial" if rank == 1 else f"a vector of {rank} polynomials in brackets"
                raise InputError(f"each direction must be {shape}, not {_listed([vector])}")
            if any(map(vector.derivative, ring.variables[len(self.weights) :])):
                raise InputError(f"the direction {_listed([vector])} must not hold a parameter")
        return chosen

    def _require_basis(self, directions: Sequence[Vector], standard: Sequence[Vector]) -> None:
        span: Echelon[int] = Echelon()
        redundant = [t for t, new in zip(directions, self._added(span, directions), strict=True) if not new]
        missing = [t for t, new in zip(standard, self._added(span, standard), strict=True) if new]
        surplus = f"the tangent space and the directions before already span {_listed(redundant)}"
        if missing:
            raise InputError(
                f"the directions are not transversal; missing: {_listed(missing)}"
                + f" ({surplus})" * bool(redundant)
            )
        if redundant:
            raise InputError(f"there are more directions than the codimension {len(span)}: {surplus}")


class SymmetricNormalSpace(NormalSpace):
    """The symmetric part of θ/T. The division is the plain one, which the average of the solution makes up for."""

    def __init__(self, orbit: SymmetricOrbit) -> None:
        super().__init__(orbit.plain.known_basis(), (1,) * len(orbit.ring.variables))
        self._orbit, self.standard = orbit, list(map(orbit.ring.vector, orbit.directions()))

    def _assume_standard(self) -> list[Row]:
        assume(self.basis.conditions + self._orbit.conditions())
        return self._classes(self.standard)

    def _read(self, given: object, ring: PolynomialRing) -> tuple[Vector, ...]:
        chosen = super()._read(given, ring)
        for vector in chosen:
            if breach := self._orbit.symmetry._breach(vector):
                raise InputError(f"in the direction {_listed([vector])}, {breach}")
        return chosen


def centred(germ: Sequence[Component], order: str = "(ds,c)", symmetry: Symmetry | None = None) -> Reduction:
    """The germ less its value at the origin, under this ordering."""
    ring = germ[0].ring.derive(order=order)
    return reduction([image(entry + -entry.jet(0), ring) for entry in germ], symmetry)


def _listed(vectors: Sequence[Vector]) -> str:
    return ", ".join(str(as_given(vector, len(vector) == 1)) for vector in vectors)
