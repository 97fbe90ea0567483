"""Families of germs G(x, v), with variables x and small parameters v."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Self

from bridge import upward
from bridge.algebra.displayable import Rows
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.validity import recording
from bridge.algebra.vector import Vector
from bridge.errors import InputError
from bridge.families.action import classical_action
from bridge.families.normalization import Normalization
from bridge.families.transversality import centred
from bridge.families.versality import Versality, require_number_field
from bridge.germs.mather_groups import Group
from bridge.germs.unfoldings import unfolding
from bridge.runtime import time_limit
from bridge.spaces.face import PosedMap
from bridge.spaces.posing import pose
from bridge.spaces.symmetry import with_symmetry


class Family(PosedMap):
    """A family of functions or maps. ``parameters`` are small; ``constants`` are generic coefficients.

    It may be analytic. ``at`` is a base point of the variables, or of the variables and the parameters.
    With a ``symmetry``, the function is invariant, and its unfolding and its changes of coordinates keep that.

    >>> Family("x^3 + s*x^2 + t*x", parameters="s, t")
    Family('x*t + x^3 + x^2*s', variables='x', parameters='s, t')
    """

    _constructor = "Family"

    def __init__(
        self,
        components: object,
        *,
        variables: object = None,
        parameters: object = None,
        constants: object = None,
        coefficients: str | None = None,
        at: object = None,
        positive: object = None,
        symmetry: object = None,
    ) -> None:
        posed = pose(
            components,
            variables=variables,
            parameters=parameters,
            constants=constants,
            coefficients=coefficients,
            at=at,
            positive=positive,
        )
        if not posed.variables:
            raise InputError("a family needs at least one variable that is not a parameter")
        self._posed = with_symmetry(posed, symmetry)

    @property
    def parameters(self) -> tuple[str, ...]:
        return self._posed.parameters

    def is_versal(self, group: str = "R", *, timeout: float | None = None) -> bool:
        """Whether the derivatives by the parameters span a complement of the extended tangent space.

        For ``"R"`` the constant function counts as a direction. Constants are taken as generic; see
        ``versality_conditions``.

        >>> Family("x^3 + s*x + t", parameters="s, t").is_versal()
        True
        """
        with time_limit(timeout):
            return self._versality(group).is_versal()

    def classify(self, *, real: bool = True, timeout: float | None = None) -> Any:
        """The catastrophe: the class of the germ, real by default, and whether the family is ``versal``.

        >>> found = Family("x^4 + s*x^2 + t*x", parameters="s, t").classify()
        >>> found.name, found.aliases, found.versal
        ('A_3^+', ('cusp',), True)
        """
        with time_limit(timeout):
            return upward.load("api.catastrophes").catastrophe(self, real, timeout)

    def versality_conditions(
        self, group: str = "R", *, timeout: float | None = None
    ) -> tuple[Polynomial, ...]:
        """Polynomials in the constants: wherever none vanishes, ``is_versal`` gives the same answer.

        >>> Family("x^3 + a*s*x + t", parameters="s, t", constants="a").versality_conditions()
        (a,)
        """
        with time_limit(timeout):
            return self._versality(group).conditions()

    def normalize(
        self,
        group: str = "R",
        order: int = 3,
        degree: int | None = None,
        *,
        directions: object = None,
        check: bool = False,
        timeout: float | None = None,
    ) -> Normalization[Family]:
        """Induce this family from the miniversal unfolding of its germ, under ``"R"``, ``"K"`` or ``"A"``.

        The result holds up to ``order`` in the parameters and ``degree`` in the variables, by default the
        family's own degree; if it is analytic, two above the highest of a direction.
        ``directions`` chooses the unfolding. ``check`` has Singular confirm the result.

        >>> n = Family("x^3 + s*x^2 + t*x", parameters="s, t").normalize(order=4)
        >>> n.directions, n.reparametrization, n.source
        ((1, x), (-1/3*s*t + 2/27*s^3, t - 1/3*s^2), (x + 1/3*s,))
        """
        letter, rank = Group.named(group).letter, len(self.components)
        with time_limit(timeout):
            # The standard directions are those of Germ.unfolding, which compares components first.
            standard = self._versality(group, "(c,ds)")
            if standard.codimension() == math.inf:
                advice = '; for a map, choose the group "A" or "K"' * (letter == "R" and rank > 1)
                raise InputError(
                    f"the germ {', '.join(map(str, self._germ()))} has infinite {letter}-codimension, "
                    f"so it has no versal unfolding{advice}"
                )
            action = classical_action(letter, self.ring, len(self.variables), rank)
            by_degree = self._versality(group) if rank > 1 else standard
            return by_degree.normalize(self, action, order, degree, directions, check, standard.orbit)

    def _versality(self, group: str, order: str = "(ds,c)") -> Versality:
        letter, germ = Group.named(group).letter, self._germ()
        require_number_field(self.ring)
        if letter == "K" and any(entry.jet(0) for entry in germ):
            raise InputError("under the group K, the family must vanish at the origin when the parameters do")
        with recording(self.ring, watch="nothing", hand_on=False):
            return Versality(self._posed, centred(germ, order, self.symmetry).orbit(letter), "germ")

    def _jet(self, order: int, degree: int, weights: Sequence[int]) -> Vector:
        return self._posed.jet(degree, weights, order)

    def _germ(self) -> list[Any]:
        return list(self._posed.germ().components)

    def _unfolding(self, directions: Sequence[Vector]) -> Self:
        """The germ plus Σ u_i·directions[i]."""
        return type(self)(unfolding(self._posed, directions).unplaced())

    def _rows(self) -> Rows:
        return [*self._named("components", "variables", "parameters"), *self._place()]
