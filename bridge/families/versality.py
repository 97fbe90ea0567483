"""Unfolding, versality and normalization for any kind of problem, from its orbit and its action."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.validity import recording
from bridge.algebra.vector import Element, Vector
from bridge.errors import UnsupportedError
from bridge.families.action import Action
from bridge.families.checks.verification import AnyFamily
from bridge.families.normalization import Normalization
from bridge.families.normalizing import normalize
from bridge.families.transversality import NormalSpace
from bridge.germs.determinacy import sufficient_jet
from bridge.germs.unfoldings import unfolding, unfolding_directions
from bridge.spaces.arguments import optional_degree, whole_number
from bridge.spaces.posed import Posed
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.symmetric import SymmetricOrbit


def require_number_field(ring: PolynomialRing) -> None:
    if ring.domain.characteristic or not ring.domain.is_field:
        raise UnsupportedError(f"families are treated over QQ or a number field, not {ring.domain}")


@dataclass(frozen=True)
class Versality:
    """A family, and the orbit of its germ in a ring that is ordered by degree first. ``noun`` is for messages."""

    posed: Posed
    orbit: Orbit
    noun: str

    def directions(self, max_bound: int | None = None) -> tuple[Element, ...]:
        return unfolding_directions(self.orbit, max_bound, f"this {self.noun} has infinite codimension")

    def unfolding(self, max_bound: int | None = None) -> Posed:
        """The miniversal one, in new parameters."""
        return unfolding(self.posed, self.directions(max_bound))

    def is_versal(self, free: Sequence[Vector] = ()) -> bool:
        """The ``free`` directions need no parameter."""
        require_number_field(self.posed.ring)
        if self.codimension() > len(self.posed.parameters) + len(free):
            return False
        normal = NormalSpace.of_orbit(self.orbit)
        return normal.spanned_by([*self.posed.speeds(normal.top_degree), *free])

    def codimension(self) -> int | float:
        """It can only rise at special constants, so it brings no condition."""
        with recording(self.posed.ring, watch="nothing", hand_on=False):
            return self.orbit.codimension()

    def conditions(self) -> tuple[Polynomial, ...]:
        """Those of ``is_versal``."""
        with recording(self.posed.ring, self.posed.inputs, watch="nothing") as record:
            self.is_versal()
        return record.conditions

    def normalize(
        self,
        family: AnyFamily,
        action: Action,
        order: int,
        degree: int | None,
        directions: object,
        check: bool,
        standard: Orbit | None = None,
    ) -> Normalization[AnyFamily]:
        """``family`` is the public face. The default directions are those of the ``standard`` orbit, if given."""
        posed, order = self.posed, whole_number(order, "the order", 0)
        degree = optional_degree(degree, "the degree")
        require_number_field(posed.ring)
        with recording(posed.ring, posed.inputs, watch="nothing") as record:
            self.directions()  # refuses an infinite codimension
            normal = NormalSpace.of_orbit(self.orbit)
            usual = NormalSpace.of_orbit(standard) if standard and standard is not self.orbit else normal
            plain = self.orbit.plain if isinstance(self.orbit, SymmetricOrbit) else self.orbit
            if plain.problem.whole is None and (action.target or action.confined):
                # The margins need degrees of wider and narrower spaces, which an equivalent polynomial shares.
                data = plain.problem.tangent(sufficient_jet(plain, normal.basis.bound), 0)
                normal.basis = replace(normal.basis, _data=data)
            chosen = normal.directions(directions, posed.ring, usual.standard)
            degree = self._own_degree(normal) if degree is None else degree
            result, _ = normalize(
                family, action.keeping(posed.symmetry), normal, chosen, order, degree, check
            )
        return replace(result, validity=replace(result.validity, conditions=record.conditions))

    def _own_degree(self, normal: NormalSpace) -> int:
        if (whole := self.posed.polynomials) is None:
            return normal.top_degree + 2
        weights = (1,) * len(self.posed.variables) + (0,) * len(self.posed.parameters)
        return Vector(whole).degree(weights) if any(whole) else 0
