"""The public face of a bifurcation problem."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Self

from bridge.algebra.displayable import Rows
from bridge.algebra.fields.domain import QQ
from bridge.algebra.names import plain_name
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.real.numbers import plotted
from bridge.algebra.validity import Validity, recording
from bridge.algebra.vector import Element, Vector
from bridge.bifurcation.diagrams import PersistentDiagrams, persistent_diagrams
from bridge.bifurcation.equivalence import DistinguishedParameter, bifurcation_action
from bridge.bifurcation.names import (
    BifurcationType,
    Principal,
    kernel_coordinate,
    named,
    odd_principal_part,
    principal_part,
    reduced,
)
from bridge.bifurcation.symmetric import EquivariantProblem, split_by_sign
from bridge.bifurcation.transition import OddJets, TransitionSet, transition_set
from bridge.errors import InputError, NotClassified, UnsupportedError
from bridge.families.bifurcation_sets.critical import FamilyJets
from bridge.families.family import Family
from bridge.families.normalization import Normalization
from bridge.families.versality import Versality, require_number_field
from bridge.germs.determinacy import Determinacy, determinacy
from bridge.germs.unfoldings import unfold
from bridge.notation.analytic.constants import Constants
from bridge.notation.reading import read_names, reusable
from bridge.runtime import time_limit
from bridge.spaces.arguments import whole_number
from bridge.spaces.face import PosedMap
from bridge.spaces.posed import Posed
from bridge.spaces.posing import declared_constants, pose
from bridge.spaces.ring import Ring
from bridge.spaces.symmetry import with_symmetry
from bridge.spaces.tangent.engines import Engine
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.space import TangentSpace
from bridge.spaces.tangent.strata.results import Strata
from bridge.spaces.tangent.strata.splitting import Case, Change
from bridge.spaces.tangent.strata.stratify import stratify
from bridge.spaces.tangent.symmetric import SymmetricOrbit

_USUAL_PARAMETERS = ("lambda", "λ", "lam", "lamda", "l")


class BifurcationProblem(PosedMap):
    """The equations g(x, λ) = 0, as many as state ``variables``, in Golubitsky and Schaeffer's sense.

    ``parameter`` is λ; it may be left out if it is called l, lam, lambda or λ. The ``unfolding_parameters`` are
    small. g may be analytic, and ``at`` is a solution: the variables, λ, and perhaps the unfolding parameters.
    ``symmetry`` lists the images of the state variables under each generator γ of a finite linear group. Then
    g(γx, λ) = γ·g(x, λ), and equivalences and unfoldings keep that.

    >>> g = BifurcationProblem("x^3 - l*x + a + b*x^2", unfolding_parameters="a, b")
    >>> g.classify().name, g.codimension(), g.is_versal()
    ('pitchfork', 2, True)
    """

    _constructor = "BifurcationProblem"

    def __init__(
        self,
        components: object,
        variables: object = None,
        parameter: object = None,
        unfolding_parameters: object = None,
        *,
        constants: object = None,
        coefficients: str | None = None,
        at: object = None,
        positive: object = None,
        symmetry: object = None,
    ) -> None:
        if not isinstance(components, Posed):
            components, constants, positive = map(reusable, (components, constants, positive))
            small = read_names(unfolding_parameters, "parameter")
            fixed = declared_constants(constants, positive)
            components = pose(
                components,
                variables=_coordinates(components, variables, parameter, small, fixed, coefficients),
                parameters=small,
                constants=constants,
                coefficients=coefficients,
                at=at,
                positive=positive,
            )
        self._posed = components
        require_number_field(self.ring)
        if len(self.components) != len(self.variables):
            raise InputError(
                f"a bifurcation problem has as many equations as state variables, not {len(self.components)} in "
                f"({', '.join(self.variables)}); declare other names as unfolding_parameters or constants"
            )
        if any(values := self._posed.values):
            raise InputError(
                f"the base point is no solution: g is {', '.join(map(str, values))} there; give one with at= or --at"
            )
        self._posed = with_symmetry(components, symmetry, len(self.variables))

    @property
    def variables(self) -> tuple[str, ...]:
        """The state variables. In the ``ring`` they are followed by λ, and then by the unfolding parameters."""
        return self._posed.variables[:-1]

    @property
    def parameter(self) -> str:
        return self._posed.variables[-1]

    @property
    def unfolding_parameters(self) -> tuple[str, ...]:
        return self._posed.parameters

    def without_symmetry(self) -> Self:
        """The same equations, under all equivalences and perturbations."""
        return type(self)(replace(self._posed, symmetry=None))

    def specialize(self, values: object) -> Self:
        """The problem with values or relations put in for constants."""
        with time_limit():
            return type(self)(self._posed.specialize(values))

    def codimension(
        self,
        *,
        engine: str = "auto",
        check: bool = False,
        max_bound: int | None = None,
        timeout: float | None = None,
    ) -> int | float:
        """That of the germ, with the unfolding parameters at 0: proved, an integer or ``math.inf``. Moduli count.

        >>> BifurcationProblem("x^2 - y^2 + l, 2*x*y").codimension(), BifurcationProblem("x^2*l").codimension()
        (3, inf)
        """
        with time_limit(timeout):
            return self._orbit.codimension(0, Engine.chosen(engine), check, max_bound)

    def conditions(self, *, timeout: float | None = None) -> tuple[Polynomial, ...]:
        """Polynomials in the constants: wherever none vanishes, the codimension and the directions stay."""
        with time_limit(timeout):
            return self._orbit.conditions()

    def strata(self, max_codimension: int = 12, *, timeout: float | None = None) -> Strata:
        """Every case of the constants, with the unfolding parameters at 0. The names leave the signs open."""

        def case(change: Change) -> Case:
            special = type(self)(self._posed.case(change))
            return Case(special._orbit, special._unsigned_names)

        return stratify(case, max_codimension, timeout, posed=self._posed, inputs=self._posed.inputs)

    def tangent_space(self) -> TangentSpace:
        """⟨g_i·e_j, ∂g/∂x⟩ + K[[λ]]·∂g/∂λ, for a polynomial problem."""
        self._posed.require_polynomials()
        return TangentSpace._of(self._orbit.problem.space(0), self._orbit.scalar)

    def determinacy(self, *, max_bound: int | None = None, timeout: float | None = None) -> Determinacy:
        """Bounds on the degree in x and λ beyond which no term matters."""
        with time_limit(timeout):
            return determinacy(self._orbit, max_bound)

    def unfolding_directions(
        self, *, max_bound: int | None = None, timeout: float | None = None
    ) -> tuple[Element, ...]:
        """Monomials that complement the tangent space."""
        with time_limit(timeout):
            return self._versality.directions(max_bound)

    def unfolding(self, *, max_bound: int | None = None, timeout: float | None = None) -> Self:
        """The universal unfolding of the germ, in new parameters.

        >>> print(BifurcationProblem("x^3 - l*x").unfolding())
        u1 - x*l + x^3 + x^2*u2
        """
        with time_limit(timeout):
            return type(self)(self._versality.unfolding(max_bound))

    def is_versal(self, *, timeout: float | None = None) -> bool:
        """Whether the derivatives by the unfolding parameters span a complement of the tangent space."""
        with time_limit(timeout):
            return self._versality.is_versal()

    def versality_conditions(self, *, timeout: float | None = None) -> tuple[Polynomial, ...]:
        """Polynomials in the constants: wherever none vanishes, ``is_versal()`` gives the same answer."""
        with time_limit(timeout):
            return self._versality.conditions()

    def normalize(
        self,
        order: int = 3,
        degree: int | None = None,
        *,
        directions: object = None,
        check: bool = False,
        timeout: float | None = None,
    ) -> Normalization[Family]:
        """Find S, X, Λ and h with g(x, λ, α) = S·F(X, Λ, h(α)), where F is the universal unfolding.

        The identity holds up to ``order`` in α and ``degree`` in x and λ. ``units`` is S, and ``source`` is X and Λ.

        >>> BifurcationProblem("x^3 + a*x^2 - l", unfolding_parameters="a").normalize().source
        (x + 1/3*a, l - 2/27*a^3)
        """
        action = bifurcation_action(self.ring, len(self.variables))
        with time_limit(timeout):
            return self._versality.normalize(Family(self._posed), action, order, degree, directions, check)

    def classify(self, *, timeout: float | None = None) -> BifurcationType[BifurcationProblem]:
        """The germ's name, normal form and signs, or ``NotClassified``.

        >>> found = BifurcationProblem("l^2 - (x + l)^3").classify()
        >>> found.name, str(found.normal_form), found.signs
        ('winged cusp', 'l^2 - x^3', (-1, 1))
        """
        with time_limit(timeout):
            return self._classified(self.codimension())

    def transition_set(self, order: int = 3, *, timeout: float | None = None) -> TransitionSet:
        """Where the diagram changes. Without unfolding parameters, it is that of ``unfolding()``.

        It is exact if the germ is quasi-homogeneous and the unfolding adds terms of lower weight only. Otherwise each
        equation is the start of a series, with about ``order`` degrees after its lowest.

        >>> BifurcationProblem("x^3 - l*x + a + b*x^2", unfolding_parameters="a, b").transition_set()
        bifurcation:  a
        hysteresis:   27*a - b^3
        double limit: 1
        validity:     proved
        """
        order = whole_number(order, "the order", 0)
        with time_limit(timeout):
            if not (unfolded := self._unfolded()).unfolding_parameters:
                one = self.ring.one
                return TransitionSet(one, one, one, (None,) * 3, Validity(None, self.conditions()))
            return transition_set(unfolded._jets(), order, self._posed.inputs)

    def diagrams(self, *, timeout: float | None = None) -> PersistentDiagrams:
        """Each persistent diagram near the base point once. Without unfolding parameters, those of ``unfolding()``.

        >>> [d.counts for d in BifurcationProblem("x^3 - l + a*x", unfolding_parameters="a").diagrams()]
        [(1, 3, 1), (1,)]
        """
        if numbers := [meaning for name, meaning in self._posed.numbers if name in self.ring.constants]:
            raise UnsupportedError(
                f"diagrams need algebraic coefficients; scale {numbers[0]} into λ or a variable"
            )
        if self.ring.constants:
            raise InputError(f"diagrams need numbers for {', '.join(self.ring.constants)}; use specialize()")
        with time_limit(timeout):
            unfolded = self._unfolded()
            names = unfolded.unfolding_parameters
            if (count := len(names)) != 1 and self.codimension() == 0:  # the germ itself is persistent
                idle = unfold(
                    self._posed.germ().components, [Vector([self._orbit.ring.zero] * len(self.components))]
                )
                found = type(self)(self._posed.with_components(*idle)).diagrams()
                only = replace(found[0], parameters=names, point=(Fraction(0),) * count)
                return replace(found, _elements=(only,))
            jets, versal = unfolded._jets(), None
            if count > 3 or (count == 3 and not (jets.is_exact and self.ring.domain == QQ)):
                versal = unfolded._named_versal_codimension()
            origin = tuple(map(plotted, self.at))
            return persistent_diagrams(jets, origin, versal)

    def _named_versal_codimension(self) -> int:
        codimension = self.codimension()
        if not (
            codimension <= 3
            and not self.symmetry
            and kernel_coordinate(self._orbit.problem.jet(1)) is not None
            and self.is_versal()
        ):
            raise UnsupportedError(
                "diagrams in three or more parameters need a versal unfolding of corank 1 and codimension up to 3, "
                "without symmetry; or three parameters that add terms of lower weight to a quasi-homogeneous "
                "germ over QQ"
            )
        return int(codimension)

    def _unfolded(self) -> Self:
        if self.symmetry and (len(self.variables), self.symmetry.order) != (1, 2):
            raise UnsupportedError(
                "the only symmetry of transition sets and diagrams is x → -x in one state variable; "
                "without_symmetry().unfolding() has those of all perturbations"
            )
        self.unfolding_directions()
        return self if self.unfolding_parameters else self.unfolding()

    def _jets(self) -> FamilyJets:
        is_odd = self.symmetry and not self._orbit.problem.jet(1)
        return (OddJets if is_odd else FamilyJets)(Family(self._posed), len(self._posed.variables))

    def _classified(self, codimension: int | float) -> BifurcationType[BifurcationProblem]:
        if not isinstance(codimension, int):
            raise NotClassified("the problem has infinite codimension", "infinite")
        with recording(self._orbit.ring, self._orbit.problem.inputs) as record:
            part, g, odd = self._principal(codimension)
        evident = (name for name, meaning in self._posed.numbers if meaning.startswith(("pi", "exp(")))
        constants = Constants(g.ring, (*self._posed.positive, *evident))
        name, aliases, form, signs = named(part, g, constants.sign, odd)
        normal_form = BifurcationProblem(
            Posed((form,), positive=self._posed.positive, numbers=self._posed.numbers),
            symmetry=f"-{g.ring.variables[0]}" if odd else None,
        )
        remark = f"after the reduction to {g.ring.variables[0]}" if len(self.variables) > 1 else None
        return BifurcationType(name, normal_form, signs, codimension, record.validity(), aliases, remark)

    def _principal(self, codimension: int) -> tuple[Principal, Polynomial, bool]:
        """With the reduced equation, and whether the symmetry makes that odd."""
        jet, degree = self._orbit.problem.jet, 2 * codimension + 3
        if self.symmetry and (split := split_by_sign(jet(degree), self.symmetry)) is not None:
            g = reduced(split, degree)
            return odd_principal_part(g, codimension), g, True
        g = reduced(jet(codimension + 2), codimension + 2)
        return principal_part(g, codimension), g, False

    def _unsigned_names(self) -> tuple[str, ...]:
        codimension = int(self.codimension())
        with recording(self._orbit.ring):
            try:
                part, g, odd = self._principal(codimension)
                name, aliases, *_ = named(part, g, lambda _: 0, odd)
            except NotClassified as refusal:
                return ("regular",) if refusal.reason == "regular" else ()
        return name, *aliases

    @cached_property
    def _orbit(self) -> Orbit:
        problem = DistinguishedParameter(self._posed.germ().components)
        plain = Orbit(problem, len(self.variables) == 1)
        return SymmetricOrbit(EquivariantProblem(plain, self.symmetry)) if self.symmetry else plain

    @property
    def _versality(self) -> Versality:
        return Versality(self._posed, self._orbit, "problem")

    def _rows(self) -> Rows:
        return [*self._named("components", "variables", "parameter", "unfolding_parameters"), *self._place()]

    def _arguments(self) -> dict[str, str]:
        names = {"variables": ", ".join(self.variables), "parameter": self.parameter}
        rest = (pair for pair in super()._arguments().items() if pair[0] != "variables")
        return names | {"unfolding_parameters" if key == "parameters" else key: own for key, own in rest}


def _coordinates(
    components: object,
    variables: object,
    parameter: object,
    small: tuple[str, ...],
    constants: list[str],
    field: str | None,
) -> list[str]:
    """The state variables, and then λ."""
    states, chosen = read_names(variables, "variable"), read_names(parameter, "parameter")
    if not (states and chosen):
        names = Ring.for_input(
            components, "ds", constants=constants or None, coefficients=field, parameters=small
        ).variables
        free = [
            name
            for name in names
            if name not in (*states, *chosen, *small) and plain_name(name) not in ("pi", "π")
        ]
        if not chosen:
            usual = [name for name in _USUAL_PARAMETERS if name in free]
            chosen = tuple(usual or (free if states else ()))
        states = states or tuple(name for name in free if name not in chosen)
    if len(chosen) != 1:
        raise InputError('name the one bifurcation parameter, as in parameter="l" or --parameter l')
    return [*states, *chosen]
