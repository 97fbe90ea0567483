"""The public face of a multigerm."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Self, cast

from bridge.algebra.displayable import Displayable, Rows
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.validity import recording
from bridge.algebra.vector import Element, Vector
from bridge.classify.recognition import classify
from bridge.classify.result import Classification
from bridge.errors import InputError, NotClassified, UnsupportedError
from bridge.families.family import Family
from bridge.families.normalization import Normalization
from bridge.families.versality import Versality
from bridge.germs.codimension import recorded
from bridge.germs.determinacy import Determinacy, determinacy
from bridge.germs.images.image import LocalImage
from bridge.germs.images.results import ImageEquation, PresentationMatrix
from bridge.germs.mather_groups import Group
from bridge.germs.tangent_space import orbit_space
from bridge.germs.unfoldings import unfolding
from bridge.multigerms.equivalence import Branches, CurveAlgebra, multigerm_action
from bridge.multigerms.invariants import image_milnor_number
from bridge.multigerms.names import named
from bridge.multigerms.reading import pose_branches
from bridge.notation.latex import value_latex
from bridge.runtime import time_limit
from bridge.spaces.arguments import require_characteristic_zero, require_power_series
from bridge.spaces.face import call_text
from bridge.spaces.ideals.ideal import Ideal
from bridge.spaces.posed import Posed
from bridge.spaces.ring import Ring
from bridge.spaces.tangent.engines import Engine
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.space import TangentSpace
from bridge.spaces.tangent.strata.results import Strata
from bridge.spaces.tangent.strata.splitting import Case, Change
from bridge.spaces.tangent.strata.stratify import stratify


class Multigerm(Displayable):
    """Germs with one target, under A and Ae: ``branches`` is a list of maps, or a text with semicolons.

    ``at`` lists a base point for each branch; with one map, each point makes a branch. All must have one image.
    The ``parameters`` are small, and the invariants are those where they are 0. An element of θ lists the
    components of one branch after the other.

    >>> Multigerm("x, y^2; x^2, y").codimension("Ae")
    0
    >>> f = Multigerm("t^2 - 1, t*(t^2 - 1)^2", at="1; -1")
    >>> f.classify().name, f.codimension("Ae"), f.delta()
    ('tacnode', 1, 2)
    """

    _branches: tuple[Posed, ...]

    def __init__(
        self,
        branches: object,
        variables: object = None,
        *,
        parameters: object = None,
        constants: object = None,
        coefficients: str | None = None,
        at: object = None,
        positive: object = None,
    ) -> None:
        field = {"constants": constants, "coefficients": coefficients, "positive": positive}
        if isinstance(branches, Multigerm):
            branches = [Family(own.germ()) for own in branches._branches]
        with time_limit():
            self._branches = pose_branches(branches, variables, parameters, at, **field)
        require_power_series(self.ring)

    @classmethod
    def _of(cls, branches: Sequence[Posed]) -> Self:
        multigerm = object.__new__(cls)
        multigerm._branches = tuple(branches)
        return multigerm

    @property
    def ring(self) -> Ring:
        """The variables, then the parameters."""
        return cast("Ring", self._flat.ring)

    @property
    def branches(self) -> tuple[tuple[Polynomial, ...], ...]:
        """The components of each, in coordinates that are centred at its base point and at the image."""
        return tuple(cast("tuple[Polynomial, ...]", own.components) for own in self._branches)

    @property
    def components(self) -> tuple[Polynomial, ...]:
        """Those of one branch after the other."""
        return cast("tuple[Polynomial, ...]", self._flat.components)

    @property
    def variables(self) -> tuple[str, ...]:
        return self._flat.variables

    @property
    def parameters(self) -> tuple[str, ...]:
        return self._flat.parameters

    @property
    def at(self) -> tuple[tuple[Polynomial, ...], ...]:
        """The base point of each branch."""
        return tuple(own.at for own in self._branches)

    @property
    def value(self) -> Polynomial | tuple[Polynomial, ...]:
        """Their image."""
        return self._branches[0].value

    @property
    def source_dimension(self) -> int:
        return len(self.variables)

    @property
    def target_dimension(self) -> int:
        return len(self._branches[0].components)

    def specialize(self, values: object) -> Self:
        """The multigerm with values or relations put in for constants."""
        with time_limit():
            return self._of([own.specialize(values) for own in self._branches])

    def codimension(
        self,
        group: str = "Ae",
        *,
        engine: str = "auto",
        check: bool = False,
        max_bound: int | None = None,
        timeout: float | None = None,
    ) -> int | float:
        """In θ for Ae, in mθ for A: proved, an integer or ``math.inf``; otherwise raises ``Undecided``."""
        with time_limit(timeout):
            return self._orbit.codimension(_level(group), Engine.chosen(engine), check, max_bound)

    def conditions(self, group: str = "Ae", *, timeout: float | None = None) -> tuple[Polynomial, ...]:
        """Polynomials in the constants; wherever none vanishes, the codimension is the generic one.

        In place of a group, ``"delta"`` or ``"image_milnor_number"`` gives those of that number.
        """
        with time_limit(timeout):
            if group not in ("delta", "image_milnor_number"):
                return self._orbit.conditions(_level(group))
            with recording(self.ring, self._problem.inputs, watch="divisions") as record:
                getattr(self, group)(timeout=timeout)
            return record.conditions

    def strata(self, group: str = "Ae", max_codimension: int = 12, *, timeout: float | None = None) -> Strata:
        """Every case of the constants, with the parameters at 0."""

        def case(change: Change) -> Case:
            special = self._of([own.case(change) for own in self._branches])
            return Case(special._orbit, special._names)

        inputs = [(own.inputs, own.point) for own in self._branches]
        level, posed = _level(group), self._branches[0]
        return stratify(case, max_codimension, timeout, group=group, level=level, posed=posed, inputs=inputs)

    def _names(self) -> tuple[str, ...]:
        with suppress(NotClassified):
            found = self.classify()
            return found.name, *found.aliases
        return ()

    def tangent_space(self, group: str = "A") -> TangentSpace:
        """A subspace of θ. An analytic multigerm gives that of a jet which has the same space."""
        with time_limit():
            return orbit_space(self._orbit, _level(group))

    def determinacy(
        self, group: str = "A", *, max_bound: int | None = None, timeout: float | None = None
    ) -> Determinacy:
        """Proved bounds on the degree beyond which no term of any branch matters."""
        _level(group)
        require_characteristic_zero(self.ring, "the determinacy theorems")
        with time_limit(timeout):
            return determinacy(self._orbit, max_bound)

    def unfolding_directions(
        self, group: str = "A", *, max_bound: int | None = None, timeout: float | None = None
    ) -> tuple[Element, ...]:
        """Monomials of θ that span a complement of the extended tangent space."""
        with time_limit(timeout):
            return self._versality(group).directions(max_bound)

    def unfolding(
        self, group: str = "A", *, max_bound: int | None = None, timeout: float | None = None
    ) -> Self:
        """A miniversal unfolding, in new parameters.

        >>> print(Multigerm("t, 0; t, t^3").unfolding())
        (t, 0); (t, u1 + t*u2 + t^3)
        """
        with time_limit(timeout):
            parts = self._parts(self._versality(group).unfolding(max_bound))
        pairs = zip(self._branches, parts, strict=True)
        return self._of([own.with_components(new.components, new.parameters) for own, new in pairs])

    def is_versal(self, group: str = "A", *, timeout: float | None = None) -> bool:
        """Whether the derivatives by the parameters span a complement of the extended tangent space."""
        with time_limit(timeout):
            return self._versality(group).is_versal()

    def versality_conditions(
        self, group: str = "A", *, timeout: float | None = None
    ) -> tuple[Polynomial, ...]:
        """Polynomials in the constants: wherever none vanishes, ``is_versal()`` gives the same answer."""
        with time_limit(timeout):
            return self._versality(group).conditions()

    def normalize(
        self,
        group: str = "A",
        order: int = 3,
        degree: int | None = None,
        *,
        directions: object = None,
        check: bool = False,
        timeout: float | None = None,
    ) -> Normalization[Self]:
        """Find A_i, B and h with f_i(x, v) = B(F_i(A_i, h(v)), v), where F is the miniversal unfolding.

        The identity holds up to ``order`` in v and ``degree`` in x. ``source`` lists one A_i after the other.

        >>> Multigerm("t, 0; t, t^2 + a*t + b", parameters="a, b").normalize().reparametrization
        (b - 1/4*a^2,)
        """
        action = multigerm_action(self.ring, self.source_dimension, len(self._branches))
        with time_limit(timeout):
            return self._versality(group).normalize(self, action, order, degree, directions, check)

    def classify(self, *, real: bool = False, timeout: float | None = None) -> Classification[Multigerm]:
        """The name, for Ae-codimension 0 and 1 from the line to the plane, and from the plane to plane and space.

        A single branch is also looked up in the lists of ``Germ.classify``. Otherwise raises ``NotClassified``.
        """
        if real:
            raise NotClassified("multigerms are named only over the complex numbers", "no real list")

        def like(branches: Sequence[Sequence[Polynomial]]) -> Multigerm:
            return Multigerm(branches, branches[0][0].ring.variables)

        with time_limit(timeout):
            try:
                return named(self._problem, self._orbit, like, timeout)
            except NotClassified:
                if len(self._branches) > 1 or self.target_dimension == 1:
                    raise
            numbers = dict(self._branches[0].numbers)
            return classify(self._problem.germs[0], lambda own: like([own]), timeout, numbers)

    def delta(self, *, check: bool = False, timeout: float | None = None) -> int | float:
        """δ of a curve in any space; ``math.inf`` if it covers a part of its image twice."""
        if self.source_dimension != 1 or self.target_dimension == 1:
            raise InputError(
                "delta is for parametrised curves, with 1 variable and 2 or more components, "
                f"not {self.source_dimension} and {self.target_dimension}"
            )
        orbit = Orbit(CurveAlgebra(self._problem))
        with time_limit(timeout):
            return recorded(orbit, check=check)

    def image_milnor_number(self, *, timeout: float | None = None) -> int | float:
        """The number of spheres in the image, or discriminant, of a stable perturbation; or ``math.inf``."""
        require_characteristic_zero(self.ring, "image Milnor numbers")
        with time_limit(timeout):
            return image_milnor_number(self._problem, self._orbit, timeout)

    def image(
        self, degree: int | None = None, *, variables: object = None, timeout: float | None = None
    ) -> ImageEquation:
        """The equation of the image or discriminant, as for a ``Germ``."""
        with time_limit(timeout):
            return self._image(variables, timeout).equation(degree)

    def presentation_matrix(
        self, degree: int | None = None, *, variables: object = None, timeout: float | None = None
    ) -> PresentationMatrix:
        """It has a block for each branch."""
        with time_limit(timeout):
            return self._image(variables, timeout).presentation_matrix(degree)

    def fitting_ideal(
        self, k: int, degree: int | None = None, *, variables: object = None, timeout: float | None = None
    ) -> Ideal:
        """The ideal of the points with more than k preimages, as for a ``Germ``."""
        with time_limit(timeout):
            return self._image(variables, timeout).fitting_ideal(k, degree)

    def _image(self, variables: object, timeout: float | None) -> LocalImage:
        return LocalImage([own.germ().components for own in self._branches], variables, timeout)

    @cached_property
    def _flat(self) -> Posed:
        """All components in one list, at no place."""
        components = tuple(f for own in self._branches for f in own.components)
        return replace(self._branches[0].unplaced(), components=components)

    @cached_property
    def _problem(self) -> Branches:
        return Branches([own.germ().components for own in self._branches])

    @cached_property
    def _orbit(self) -> Orbit:
        return Orbit(self._problem, len(self.components) == 1)

    def _versality(self, group: str) -> Versality:
        _level(group)
        return Versality(self._flat, self._orbit, "multigerm")

    def _parts(self, flat: Posed) -> list[Posed]:
        p = self.target_dimension
        return [
            replace(flat, components=flat.components[i : i + p]) for i in range(0, len(flat.components), p)
        ]

    def _jet(self, order: int, degree: int, weights: Sequence[int]) -> Vector:
        return self._flat.jet(degree, weights, order)

    def _unfolding(self, directions: Sequence[Vector]) -> Self:
        return self._of(self._parts(unfolding(self._flat, directions)))

    @property
    def _as_normal_form(self) -> Self:
        return self

    def _place(self) -> Rows:
        return [(label, self._points() if label == "at" else own) for label, own in self._branches[0].rows()]

    def _points(self) -> str:
        return "; ".join(f"({', '.join(map(str, own))})" if own[1:] else str(own[0]) for own in self.at)

    def _rows(self) -> Rows:
        return [*self._named("branches", "variables", "parameters"), *self._place()]

    def _exported(self) -> object:
        return [own.exported() for own in self._branches]

    def _latex(self, limit: int | None) -> str:
        lines = (
            own.located_latex(rf"\left({', '.join(value_latex(f, limit) for f in own.components)}\right)")
            for own in self._branches
        )
        return r"\left\{\begin{array}{l}" + r" \\ ".join(lines) + r"\end{array}\right."

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Multigerm):
            return NotImplemented
        return list(map(Posed.identity, self._branches)) == list(map(Posed.identity, other._branches))

    def __hash__(self) -> int:
        return hash(self.branches)

    def __str__(self) -> str:
        text = "; ".join(f"({', '.join(map(str, own))})" for own in self.branches)
        return f"{text}, in coordinates centred at {self._points()}" if self._branches[0].point else text

    def __repr__(self) -> str:
        maps = "; ".join(own.spelled(own.uncentred()) for own in self._branches)
        keywords = self._branches[0].arguments()
        if "at" in keywords:
            keywords["at"] = "; ".join(own.spelled(own.point) for own in self._branches)
        return call_text("Multigerm", maps, keywords)


def _level(group: str) -> int:
    chosen = Group.named(group)
    if chosen.letter != "A":
        raise UnsupportedError(
            f'multigerms are taken under "A" and "Ae"; under {group} each branch is a Germ of its own'
        )
    return chosen.level
