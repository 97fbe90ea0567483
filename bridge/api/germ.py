"""The public germ: it checks arguments, and calls the functions of the rooms below."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Self

from bridge.algebra.displayable import Rows
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.validity import assume, recording
from bridge.algebra.vector import Element
from bridge.errors import InputError, UnsupportedError
from bridge.runtime import time_limit
from bridge.spaces.arguments import require_characteristic_zero, require_power_series
from bridge.spaces.face import PosedMap
from bridge.spaces.posing import pose, pose_again
from bridge.spaces.symmetry import with_symmetry

if TYPE_CHECKING:
    from bridge.classify.result import Classification
    from bridge.families.family import Family
    from bridge.germs.determinacy import Determinacy
    from bridge.germs.images.image import LocalImage
    from bridge.germs.images.results import ImageEquation, PresentationMatrix
    from bridge.germs.mather_groups import Group
    from bridge.germs.reduction import Reduction
    from bridge.germs.unfoldings import CompleteTransversal
    from bridge.spaces.ideals.ideal import Ideal
    from bridge.spaces.subalgebras.semigroup import Semigroup
    from bridge.spaces.tangent.space import TangentSpace
    from bridge.spaces.tangent.strata.results import Strata

_DEFAULT_ORDER = "(c,ds)"
NUMBERS = ("milnor_number", "tjurina_number", "image_milnor_number", "delta", "branches")
_COUNTS = ("multiplicity", "corank", "cusps", "double_folds", "cross_caps", "triple_points")


class Germ(PosedMap):
    """The germ of a map at the origin, or ``at`` a point: polynomials, equations or analytic expressions.

    ``variables`` are by default the names that occur and are not ``constants``. ``coefficients`` is ``"QQ"`` or
    ``"GF(p)"``, and ``order`` the local ordering of the standard bases. Groups are R, K, A, Re, Ke and Ae.
    Constants are generic: an invariant has the value that it takes for almost all of them. Those in
    ``positive`` are positive, for the sake of roots. A ``Family`` gives its germ at the base parameters.

    ``symmetry`` lists the images of the variables under each generator of a finite linear group. The germ is then an
    invariant function, and changes of coordinates commute with the group. Methods that would ignore it refuse.

    >>> f = Germ("x, x*y + y^5 + y^7")
    >>> f.codimension("Ae"), f.codimension("A"), f.determinacy("A").upper
    (2, 4, 7)
    >>> f.unfolding("A").components
    (x, x*y + y^2*u1 + y^3*u2 + y^5 + y^7)
    """

    _constructor = "Germ"

    def __init__(
        self,
        components: object,
        variables: object = None,
        *,
        constants: object = None,
        coefficients: str | None = None,
        order: str = _DEFAULT_ORDER,
        at: object = None,
        positive: object = None,
        symmetry: object = None,
    ) -> None:
        given = components._posed.germ() if isinstance(components, PosedMap) else None
        read = partial(pose, components) if given is None else partial(pose_again, given)
        posed = read(
            order,
            variables=variables,
            constants=constants,
            coefficients=coefficients,
            at=at,
            positive=positive,
        )
        require_power_series(posed.ring)
        self._posed = with_symmetry(posed, given.symmetry if given and symmetry is None else symmetry)
        for number, component in enumerate(posed.components, 1):
            if component.constant_term if isinstance(component, Polynomial) else component.jet(0):
                raise InputError(
                    f"component {number} does not vanish at the origin: its value there is {component.jet(0)}; "
                    "name the base point with at= or --at, and the value there is subtracted"
                )

    @property
    def source_dimension(self) -> int:
        return len(self.ring.variables)

    @property
    def target_dimension(self) -> int:
        return len(self.components)

    def without_symmetry(self) -> Germ:
        """The same germ, under all changes of coordinates."""
        return Germ(replace(self._posed, symmetry=None))

    def specialize(self, values: Mapping[object, object] | str) -> Self:
        """The germ with values put in for constants: ``{"a": 0}``, or relations such as ``"a + b = 0"``."""
        return type(self)(self._posed.specialize(values))

    def tangent_space(self, group: str = "A") -> TangentSpace:
        """The tangent space to the orbit, as a subspace of θ = K[[x]]^p."""
        from bridge.germs.tangent_space import tangent_space

        return tangent_space(self._orbits, _group(group))

    def codimension(
        self,
        group: str = "Ae",
        *,
        engine: str = "auto",
        check: bool = False,
        max_bound: int | None = None,
        timeout: float | None = None,
    ) -> int | float:
        """The proved codimension, an integer or ``math.inf``; otherwise raises ``Undecided``.

        It is taken in θ for Re, Ke and Ae, and in mθ for R, K and A. With constants it is the generic value,
        which holds under ``conditions(group)``.
        """
        from bridge.germs.codimension import codimension

        with time_limit(timeout):
            return codimension(self._orbits, _group(group), engine, check, max_bound)

    def conditions(self, group: str = "Ae", *, timeout: float | None = None) -> tuple[Polynomial, ...]:
        """Irreducible polynomials in the constants; wherever none vanishes, the codimension is the generic one.

        In place of a group, the name of a method such as ``"cusps"`` or ``"milnor_number"`` gives those of its number.
        """
        with time_limit(timeout):
            if group in NUMBERS + _COUNTS:
                # These are found by eliminations, which run alike wherever their pivots do not vanish.
                with recording(self.ring, self._posed.inputs, watch="divisions") as record:
                    if self.ring.constants:  # a copy has no steps cached, which would go unwatched
                        getattr(copy(self), group)(**({} if group == "corank" else {"timeout": timeout}))
                return record.conditions
            chosen = _group(group)
            return self._orbits.orbit(chosen.letter).conditions(chosen.level)

    def strata(self, group: str = "Ae", max_codimension: int = 12, *, timeout: float | None = None) -> Strata:
        """Every case of the constants: disjoint sets, on each of which the codimension and the name are proved.

        >>> strata = Germ("x^3 + y^3 + z^3 + a*x*y*z", constants="a").strata("Re")
        >>> [(s.equations, s.codimension, s.name) for s in strata]
        [((), 8, 'P_8'), ((a^3 + 27,), inf, None)]
        """
        from bridge.api.strata import germ_strata

        return germ_strata(self._posed, _group(group), max_codimension, timeout)

    def milnor_number(
        self, *, engine: str = "auto", check: bool = False, timeout: float | None = None
    ) -> int | float:
        """That of a function, its Re-codimension; or of the complete intersection where all components vanish."""
        from bridge.germs.invariants import zero_sets

        with time_limit(timeout):
            return zero_sets.milnor_number(self._reduction, engine, check, timeout)

    def tjurina_number(
        self, *, engine: str = "auto", check: bool = False, timeout: float | None = None
    ) -> int | float:
        """dim T¹ of the set where all components vanish. For a complete intersection, the Ke-codimension."""
        from bridge.germs.invariants import zero_sets

        with time_limit(timeout):
            return zero_sets.tjurina_number(self._reduction, engine, check)

    def determinacy(
        self, group: str = "A", *, max_bound: int | None = None, timeout: float | None = None
    ) -> Determinacy:
        """Proved bounds on the order of determinacy; both are ``math.inf`` if the codimension is."""
        from bridge.germs.determinacy import determinacy

        chosen = _group(group)
        require_characteristic_zero(self.ring, "the determinacy theorems")
        with time_limit(timeout):
            return determinacy(self._orbits.orbit(chosen.letter), max_bound)

    def unfolding_directions(
        self, group: str = "A", *, max_bound: int | None = None, timeout: float | None = None
    ) -> tuple[Element, ...]:
        """Monomials that span a complement of the extended tangent space."""
        from bridge.germs import unfoldings

        chosen = _group(group)
        refusal = f"this germ has infinite {chosen.at(0)}-codimension"
        with time_limit(timeout):
            return unfoldings.unfolding_directions(self._orbits.orbit(chosen.letter), max_bound, refusal)

    def unfolding(
        self, group: str = "A", *, max_bound: int | None = None, timeout: float | None = None
    ) -> Family:
        """A miniversal unfolding, with parameters u1, u2, …; with constants, versal under ``conditions``."""
        from bridge.families.family import Family
        from bridge.germs import unfoldings

        directions = self.unfolding_directions(group, max_bound=max_bound, timeout=timeout)
        return Family(unfoldings.unfolding(self._posed, directions))

    def complete_transversal(
        self, degree: int | None = None, group: str = "A", *, timeout: float | None = None
    ) -> CompleteTransversal:
        """The monomials of this degree that the germ's (degree − 1)-jet cannot remove, under A, K or R.

        By default the germ is the jet, and ``degree`` is one above its own.

        >>> list(Germ("x, x*y + y^5").complete_transversal(7))
        [[0, y^7]]
        """
        from bridge.germs import unfoldings

        with time_limit(timeout):
            return unfoldings.complete_transversal(self._reduction, degree, group)

    def stable_unfolding(self, *, timeout: float | None = None) -> Self:
        """The stable germ (f + Σ u_i·v_i, u) with the fewest parameters u1, u2, …. The germ must be K-finite.

        >>> Germ("x, y^4").stable_unfolding().components
        (x, y*u1 + y^2*u2 + y^4, u1, u2)
        """
        from bridge.germs import unfoldings

        with time_limit(timeout):
            stable = unfoldings.stable_unfolding(self._reduction)
            unfolded = pose(stable, str(stable[0].ring.ordering), variables=stable[0].ring.variables)
            return type(self)(unfolded.with_meanings_of(self._posed))

    def classify(self, *, real: bool = False, timeout: float | None = None) -> Classification[Self]:
        """The germ's class over the complex numbers, or its ``real`` one: under R for a function, else under A.

        Raises ``NotClassified`` with the ``reason`` "not simple", "infinite codimension", "no list for these
        dimensions", "no list for these coefficients", "no real list" or "undecided", and the ``invariants`` found.

        >>> found = Germ("x + y^2, y^3 + x^4*y").classify()
        >>> found.name, found.normal_form.components
        ('4_4', (x, y^3 + x^4*y))
        >>> Germ("x^2*y - y^3").classify(real=True).aliases
        ('elliptic umbilic',)
        """
        from bridge.api.signs import real_sign
        from bridge.classify.recognition import classify

        with time_limit(timeout):
            sign = real_sign(self._posed) if real else None
            return classify(self._reduction, self._like, timeout, dict(self._posed.numbers), sign)

    def corank(self) -> int:
        """min(n, p) less the rank of the derivative at 0; for a singular function, the Hessian's corank."""
        from bridge.germs.invariants.corank import corank

        return corank(self._reduction)

    def multiplicity(self, *, timeout: float | None = None) -> int | float:
        """The dimension of the local algebra K[[x]]/⟨f⟩, or ``math.inf``. For a function, its order."""
        from bridge.germs.analytic import least_order
        from bridge.germs.invariants import counts

        if self.target_dimension == 1 or self.source_dimension == 1:
            return least_order(self._reduction.components, timeout)
        if self.source_dimension > self.target_dimension:
            return math.inf
        return counts.multiplicity(self._reduction.components, timeout)

    def cusps(self, *, timeout: float | None = None) -> int | float:
        """The number of cusps of a stable perturbation of a germ from the plane to the plane."""
        from bridge.germs.invariants import counts

        return counts.cusps(self._of_the_plane(2, "cusps"), timeout)

    def double_folds(self, *, timeout: float | None = None) -> int | float:
        """The number of crossings of folds of a stable perturbation of a germ from the plane to the plane."""
        from bridge.germs.invariants import counts

        with time_limit(timeout):
            return counts.double_folds(
                self._of_the_plane(2, "double folds"), self.corank(), self._read, timeout
            )

    def cross_caps(self, *, timeout: float | None = None) -> int | float:
        """The number of cross-caps of a stable perturbation of a germ from the plane to space."""
        from bridge.germs.invariants import counts

        return counts.cross_caps(self._of_the_plane(3, "cross-caps"), timeout)

    def triple_points(self, *, timeout: float | None = None) -> int | float:
        """The number of triple points of a stable perturbation of a germ from the plane to space."""
        from bridge.germs.invariants import counts

        with time_limit(timeout):
            return counts.triple_points(
                self._of_the_plane(3, "triple points"), self.corank(), self._read, timeout
            )

    def semigroup(self, *, timeout: float | None = None) -> Semigroup:
        """The orders of the functions on a parametrised curve."""
        from bridge.germs.determinacy import sufficient_jet

        if self.source_dimension != 1:
            raise InputError(
                f"the semigroup is for parametrised curves, with 1 variable, not {self.source_dimension}"
            )
        with time_limit(timeout), recording(self.ring, watch="nothing") as record:
            found = self.ring.subalgebra(tuple(sufficient_jet(self._reduction.orbit("A")))).semigroup()
            assume(found.validity.conditions)
        return replace(found, validity=replace(found.validity, conditions=record.conditions))

    def delta(self, *, timeout: float | None = None) -> int | float:
        """δ of a parametrised curve, or of a plane curve's equation; ``math.inf`` for a multiple curve."""
        from bridge.germs.invariants import plane_curves

        if self.source_dimension == 1:
            return self.semigroup(timeout=timeout).delta
        with time_limit(timeout):
            return plane_curves.delta(self._plane_curve("delta"), timeout)

    def branches(self, *, timeout: float | None = None) -> int:
        """The number of complex branches of a reduced plane curve, from its equation."""
        from bridge.germs.invariants import plane_curves

        with time_limit(timeout):
            return plane_curves.branches(self._plane_curve("the number of branches"), timeout)

    def image(
        self, degree: int | None = None, *, variables: object = None, timeout: float | None = None
    ) -> ImageEquation:
        """The equation of the local image (p = n + 1) or discriminant (n ≥ p), in ``variables``: Y1, Y2, ….

        It is a jet, and says so, where a ``degree`` is given or no exact polynomial is found.

        >>> Germ("x, y^2, x*y").image(variables="X, Y, Z")
        Z^2 - X^2*Y
        """
        with time_limit(timeout):
            return self._image(variables, timeout).equation(degree)

    def presentation_matrix(
        self, degree: int | None = None, *, variables: object = None, timeout: float | None = None
    ) -> PresentationMatrix:
        """Mond and Pellikaan's minimal square presentation, whose determinant is the ``image``."""
        with time_limit(timeout):
            return self._image(variables, timeout).presentation_matrix(degree)

    def fitting_ideal(
        self, k: int, degree: int | None = None, *, variables: object = None, timeout: float | None = None
    ) -> Ideal:
        """The ideal of the points with more than k preimages; with a ``degree``, its sum with m^(degree + 1)."""
        with time_limit(timeout):
            return self._image(variables, timeout).fitting_ideal(k, degree)

    def image_milnor_number(self, *, timeout: float | None = None) -> int | float:
        """The number of spheres in the image, or discriminant, of a stable perturbation.

        It is ``math.inf`` where the germ is not A-finite.
        """
        from bridge.germs.invariants.image_milnor import image_milnor_number

        require_characteristic_zero(self.ring, "image Milnor numbers")
        with time_limit(timeout):
            return image_milnor_number(self._reduction, timeout)

    def _image(self, variables: object, timeout: float | None) -> LocalImage:
        from bridge.germs.images.image import LocalImage

        return LocalImage([self._reduction.components], variables, timeout)

    def _plane_curve(self, subject: str) -> Reduction:
        if (self.source_dimension, self.target_dimension) != (2, 1):
            raise InputError(
                f"{subject} is found from the equations of plane curves, with 2 variables and 1 component, "
                f"and this germ has {self.source_dimension} and {self.target_dimension}"
            )
        require_characteristic_zero(self.ring, "delta and the branches of an equation")
        return self._reduction

    def _read(self, degree: int) -> Mapping[str, object] | None:
        from bridge.classify.recognition import read_invariants

        return read_invariants(self._reduction, degree)

    @cached_property
    def _reduction(self) -> Reduction:
        """For all that knows no symmetry."""
        from bridge.germs.reduction import Reduction

        if self.symmetry:
            raise UnsupportedError("this takes no account of a symmetry; ask the germ's without_symmetry()")
        return Reduction(self.components)

    @cached_property
    def _orbits(self) -> Reduction:
        """For all that respects it."""
        if not self.symmetry:
            return self._reduction
        from bridge.germs.symmetric import SymmetricReduction

        return SymmetricReduction(self.components, self.symmetry)

    def _like(self, components: Sequence[Polynomial]) -> Self:
        ring = components[0].ring
        return type(self)(
            components, ring.variables, constants=ring.constants or None, order=str(ring.ordering)
        )

    def _of_the_plane(self, target_dimension: int, counted: str) -> Sequence[Polynomial]:
        if (self.source_dimension, self.target_dimension) != (2, target_dimension):
            raise InputError(
                f"{counted} are counted for germs with 2 variables and {target_dimension} components, "
                f"and this one has {self.source_dimension} and {self.target_dimension}"
            )
        require_characteristic_zero(self.ring, counted)
        return self.components

    def _rows(self) -> Rows:
        return [("components", self.components), *self._place()]

    def _exported(self) -> object:
        return self._posed.exported()

    def _latex(self, limit: int | None) -> str:
        from bridge.notation.latex import value_latex

        text = ", ".join(value_latex(component, limit) for component in self.components)
        return self._posed.located_latex(rf"\left({text}\right)" if self.target_dimension > 1 else text)

    def __str__(self) -> str:
        text = ", ".join(map(str, self.components))
        return self._posed.located(f"({text})" if self.target_dimension > 1 else text)

    def _arguments(self) -> dict[str, str]:
        order = str(self.ring.ordering)
        return super()._arguments() | ({} if order == _DEFAULT_ORDER else {"order": order})


def _group(name: str) -> Group:
    from bridge.germs.mather_groups import Group

    return Group.named(name)
