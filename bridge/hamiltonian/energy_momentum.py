"""The energy-momentum map (H, H2) of a p:q resonance (section 7.3 of Broer, Hoveijn, Lunter and Vegter)."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import combinations
from math import inf
from typing import Any, NamedTuple

from bridge.algebra.displayable import Displayable, Rows
from bridge.algebra.names import stem_and_index
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.ring import PolynomialRing
from bridge.algebra.specialization import specialize
from bridge.algebra.validity import Conditional, Validity, assume, assume_nonzero, recording
from bridge.algebra.vector import Vector
from bridge.errors import InputError, Undecided, UnsupportedError, VerificationError
from bridge.families.family import Family
from bridge.families.normalizing import normalize
from bridge.families.solver.margins import Margin, general_margin
from bridge.families.transversality import NormalSpace
from bridge.families.versality import require_number_field
from bridge.hamiltonian.normalization import ResonantNormalization, TruncatedValidity
from bridge.hamiltonian.orbits.bifurcations import OrbitBifurcationSet, bifurcation_set
from bridge.hamiltonian.reduction import Extent, ReducedEquation, ReducedProblem, ReducedSpace
from bridge.hamiltonian.resonance import (
    INVARIANT_NAMES,
    SUPPORTED,
    Resonance,
    equivariant_action,
    read_resonance,
)
from bridge.hamiltonian.roots import at_roots, conditions_at_roots, radicands
from bridge.notation.reading import read_names, reusable
from bridge.runtime import time_limit
from bridge.spaces.arguments import whole_number
from bridge.spaces.ring import Ring
from bridge.spaces.tangent.orbit import Orbit
from bridge.spaces.tangent.space import TangentSpace
from bridge.spaces.tangent.strata.results import Strata
from bridge.spaces.tangent.strata.splitting import Case, Change
from bridge.spaces.tangent.strata.stratify import stratify


class _Margins(NamedTuple):
    general: Margin
    """For any directions."""
    gain: int
    """In its slope, if they vanish at 0."""
    deciding_degree: int
    """No higher term of H changes the tangent space."""


class EnergyMomentum(Displayable):
    """The map (H, H2), for a Hamiltonian H in the invariants of the resonance (p, q), with H2 = q·ρ1 + p·ρ2.

    The invariants are called rho1, rho2 and psi (or ρ1, ρ2 and ψ), unless ``variables`` gives three names.
    With the parameters at 0, H must be a multiple of H2 plus terms of higher weight. A constant with a name
    such as sqrt3 is that number. In the resonance (1, 1), H must be even in ψ, and has only its ``bifurcation_set``.

    >>> E = EnergyMomentum("rho1 + 2*rho2 + psi + rho1^2 + s*rho2", resonance=(2, 1), parameters="s")
    >>> E.weights, E.codimension(), E.directions()
    ((2, 2, 3), 1, (rho2,))
    """

    # For the map of a Birkhoff form: the order and the degree beyond which H is not known.
    _truncation: tuple[int, int] | None = None

    def __init__(
        self,
        hamiltonian: object,
        resonance: object,
        *,
        variables: object = None,
        parameters: object = None,
        constants: object = None,
    ) -> None:
        self._resonance = p, q = read_resonance(resonance)
        hamiltonian = reusable(hamiltonian)
        if variables is None:
            variables = _invariant_names(
                Ring.for_input(hamiltonian, "ds", constants=constants, parameters=parameters)
            )
        names = read_names(variables, "variable")
        if len(names) != 3:
            raise InputError(
                f"there are three invariants, ρ1, ρ2 and ψ, but {len(names)} variables were given"
            )
        given = Family(hamiltonian, variables=names, parameters=parameters, constants=constants)
        self._roots = radicands(given.ring)
        if len(given.components) != 1:
            raise InputError(f"a Hamiltonian is one polynomial, not {len(given.components)}")
        require_number_field(given.ring)
        energy = at_roots(given.components[0], self._roots)
        if p == q and {key[2] % 2 for key in energy.to_dict() if key[2]} != {0}:
            raise UnsupportedError(
                f"in the resonance (1, 1), H must hold {names[2]}, in even powers only; {SUPPORTED}"
            )
        momentum = Resonance(self._resonance, given.ring.gens).momentum
        self._family = Family([energy, momentum], variables=names, parameters=given.parameters)
        energy, momentum = self._family._germ()
        if energy.constant_term:
            raise InputError("the Hamiltonian must vanish at the origin: leave out its constant term")
        quadratic = energy.jet(2, self.weights)
        if not quadratic or quadratic.monic() != momentum.monic():
            raise InputError(
                f"the quadratic part {quadratic} does not fit the resonance ({p}, {q}): with the parameters "
                f"at 0 it must be H2 = {momentum}, or a nonzero multiple"
            )

    @property
    def resonance(self) -> tuple[int, int]:
        return self._resonance

    @property
    def hamiltonian(self) -> Polynomial:
        return self._family.components[0]

    @property
    def components(self) -> tuple[Polynomial, ...]:
        """H and H2."""
        return self._family.components

    @property
    def parameters(self) -> tuple[str, ...]:
        return self._family.parameters

    @property
    def invariants(self) -> tuple[Polynomial, ...]:
        """ρ1 = |z1|², ρ2 = |z2|² and ψ = Re(z1^p z̄2^q)."""
        return self._family.ring.gens[:3]

    @property
    def weights(self) -> tuple[int, int, int]:
        """The degrees of the invariants in the phase variables."""
        return 2, 2, sum(self._resonance)

    def tangent_space(self, reduced: bool = True) -> TangentSpace:
        """The reduced tangent space ⟨h0·∂H/∂ψ, h1, h2⟩ + {1, f1, f2}K[[H, H2]], or the full one of rank 2.

        The two have the same quotient, through t ↦ (t, 0). Where ∂H/∂ψ is a unit, the ideal is ⟨h0, h1, h2⟩.
        """
        if self._truncation or self._roots:
            self.codimension()  # refuses where this is not the tangent space of the true Hamiltonian
        return self._tangent_space(reduced)

    def codimension(self, *, check: bool = False, timeout: float | None = None) -> int | float:
        """The proved codimension, moduli included: an integer or ``math.inf``. Constants are generic.

        ``check`` has Singular confirm it, and compares the reduced tangent space with the full one.
        """
        with time_limit(timeout):
            found = self._extent.codimension
            if self._truncation or (self._roots and found < inf):
                self.conditions()
            if check:
                reduced = self._tangent_space().codimension(check=True)
                full = self._tangent_space(reduced=False).codimension()
                if not found == reduced == full:
                    raise VerificationError(
                        f"the reduced space has codimension {reduced}, the full one {full}"
                    )
        return found

    def directions(self, *, timeout: float | None = None) -> tuple[Polynomial, ...]:
        """The monomials t_i, lowest weight first, that give the universal deformation (H + Σ u_i·t_i, H2)."""
        with time_limit(timeout):
            self.conditions()
            return tuple(self._family.ring(t) for (t,) in self._normal.take().monomials)

    def unfolding(self, *, timeout: float | None = None) -> EnergyMomentum:
        """The universal deformation of the map with the parameters at 0."""
        family = self._family._unfolding([Vector.single(t, 0, 2) for t in self.directions(timeout=timeout)])
        return EnergyMomentum(
            family.components[0], self._resonance, variables=family.variables, parameters=family.parameters
        )

    def conditions(self, *, timeout: float | None = None) -> tuple[Polynomial, ...]:
        """The nondegeneracy conditions: wherever none of these vanishes, ``directions()`` is right."""
        with time_limit(timeout), recording(self._family.ring, watch="nothing") as record:
            if self._truncation:
                self._require_determined(self._truncation[1])
            self._normal.take()
        return conditions_at_roots(record.conditions, self._roots)

    def strata(self, max_codimension: int = 12, *, timeout: float | None = None) -> Strata:
        """Every case of the constants, with the parameters at 0. Where H lacks its quadratic part, it is undefined."""
        if self._truncation:
            raise Undecided(
                "a Birkhoff form may not determine the special cases; "
                "give its hamiltonian to EnergyMomentum to take it as exact"
            )
        energy = self._reduced().algebra[0]
        ring: PolynomialRing = self._family.ring
        if self._roots:
            values = {name: f"sqrt({square})" for name, square in self._roots.items()}
            energy, ring = specialize(energy.ring, values)[1](energy), specialize(ring, values)[0]

        def case(change: Change) -> Case:
            return Case(Orbit(ReducedProblem(ReducedSpace(self._resonance, change(energy))), scalar=True))

        inputs = energy, 1 / ReducedSpace(self._resonance, energy).multiple
        return stratify(case, max_codimension, timeout, inputs=inputs, ring=ring)

    def is_versal(self, *, timeout: float | None = None) -> bool:
        """Whether the derivatives of H by the parameters span a complement of the tangent space."""
        with time_limit(timeout):
            return self._versality()[0]

    def versality_conditions(self, *, timeout: float | None = None) -> tuple[Polynomial, ...]:
        """Polynomials in the constants: wherever none vanishes, ``is_versal()`` gives the same answer."""
        with time_limit(timeout):
            return self._versality()[1]

    def normalize(
        self,
        order: int = 3,
        degree: int | None = None,
        *,
        directions: object = None,
        check: bool = False,
        timeout: float | None = None,
    ) -> ResonantNormalization:
        """Find A, B and h with (H, H2) = B ∘ F(·, h) ∘ A, where F is the universal deformation.

        The identity holds up to ``order`` in the parameters and the weighted ``degree``, by default that of
        H. It is exact, not modulo h0, and A is induced by an equivariant, reversible map of phase space.
        """
        family, ring, roots = self._family, self._family.ring, self._roots
        if degree is None:
            degree = self.hamiltonian.degree(self.weights + (0,) * len(self.parameters))
        order, degree = whole_number(order, "the order", 0), whole_number(degree, "the degree", 0)
        with time_limit(timeout), recording(ring, watch="nothing") as record:
            self.conditions()
            normal = self._normal.take()
            chosen = tuple(t for (t,) in normal.directions(directions, ring, normal.monomials))
            vectors = tuple(Vector.single(t, 0, 2) for t in chosen)
            (last, slope), gain, _ = self._margins.take()
            margin = Margin(last, slope if any(t.constant_term for t in chosen) else slope - gain)
            action = equivariant_action(self._resonance, ring)
            solver = partial(ReducedEquation, self._resonance)
            result, maps = normalize(family, action, normal, vectors, order, degree, check, margin, solver)
            validity = replace(result.validity, conditions=conditions_at_roots(record.conditions, roots))
            members: dict[str, Any] = dict(vars(result), phase_space_map=maps.unknowns, directions=chosen)
            for name in ("reparametrization", "source", "target", "phase_space_map"):
                members[name] = tuple(at_roots(entry, roots) for entry in members[name])
        members |= {"resonance": self._resonance, "validity": self._labelled(validity, order, degree, margin)}
        return ResonantNormalization(**members, truncation=self._truncation)

    def bifurcation_set(
        self, order: int | None = None, *, timeout: float | None = None
    ) -> OrbitBifurcationSet:
        """Where relative periodic orbits are born, merge or change stability, in the parameters and h2 = H2.

        For the map of a Birkhoff form, the equations go as far as that determines them. Otherwise they are exact,
        except that a saddle-centre may be a series, which goes ``order`` orders beyond its weight.

        >>> E = EnergyMomentum("rho1 + 2*rho2 + b*psi + s*rho2", (2, 1), parameters="s", constants="b")
        >>> E.bifurcation_set()
        set:                       bifurcations of relative periodic orbits, for h2 > 0
        period doubling of mode 2: 2*b^2*h2 - s^2
        validity:                  proved where b ≠ 0
        """
        with time_limit(timeout):
            return bifurcation_set(self.hamiltonian, self._resonance, self._truncation, order)

    def _labelled(self, validity: Validity, order: int, degree: int, margin: Margin) -> Validity:
        """What a Birkhoff form leaves out is an error at every order, 0 included, which the margin must absorb.

        The first order of h needs the tangent space only.
        """
        if self._truncation is None:
            return validity
        known_order, known_degree = self._truncation
        validity = replace(validity, bound=min(degree, known_degree) + 1)
        determined = min(known_order, max(1, (known_degree - margin.last) // margin.slope))
        return validity if order <= determined else TruncatedValidity(**vars(validity), order=determined)

    def _require_determined(self, degree: int) -> None:
        """Refuse a truncation unless the tangent space is the same whatever terms follow."""
        needed = self._margins.take().deciding_degree if self._extent.codimension < inf else inf
        if degree < needed:
            advice = (
                f"compute it to degree {needed}"
                if needed < inf
                else "raise its degree, as the codimension is still infinite"
            )
            raise Undecided(
                f"the Birkhoff form of degree {degree} is not known to determine the energy-momentum map: "
                f"{advice}, or give its hamiltonian to EnergyMomentum to take it as exact"
            )

    def _versality(self) -> tuple[bool, tuple[Polynomial, ...]]:
        codimension, ring = self.codimension(), self._family.ring
        if self._truncation and not self._truncation[0] and self.parameters:
            raise Undecided("a Birkhoff form of order 0 leaves the parameters out; compute it to order 1")
        speeds = [Vector(speed[:1]) for speed in self._family._posed.speeds()]
        # The determinant of one choice of parameters may vanish at a root, and that of another not.
        by_minors = self._roots and codimension < inf
        for chosen in combinations(speeds, int(codimension)) if by_minors else [speeds]:
            with recording(ring, watch="nothing") as record:
                versal = codimension <= len(chosen) and self._normal.take().spanned_by(chosen)
                assume(self.conditions() if versal else ())
            with suppress(UnsupportedError):
                if versal:
                    return True, conditions_at_roots(record.conditions, self._roots)
        if self._truncation:
            return False, self.conditions()
        with recording(ring, self.hamiltonian) as record:
            assume_nonzero(self._reduced().multiple.constant_term)
        return False, conditions_at_roots(record.conditions, self._roots)

    def _reduced(self) -> ReducedSpace:
        if self._resonance == (1, 1):
            raise UnsupportedError("in the resonance (1, 1) there is bifurcation_set(), but no tangent space")
        ring = self._family.ring.derive(self._family.variables, f"(ws(2,2,{self.weights[2]}),c)")
        return ReducedSpace(self._resonance, ring(self._family._germ()[0]))

    def _tangent_space(self, reduced: bool = True) -> TangentSpace:
        space = self._reduced()
        if reduced:
            return TangentSpace(space.ring, space.ideal, space.generators, space.algebra)
        fields = zip(*map(space.formulas.derivatives, space.algebra), strict=True)
        return TangentSpace(space.ring, list(map(Vector, fields)), [[1, 0], [0, 1]], space.algebra)

    @cached_property
    def _extent(self) -> Extent:
        """That of the polynomial H, with every constant generic."""
        with recording(self._family.ring, watch="nothing", hand_on=False):
            return self._reduced().extent()

    @cached_property
    def _normal(self) -> Conditional[NormalSpace]:
        if not isinstance(corner := self._extent.corner, int):
            raise InputError(
                "the energy-momentum map has infinite codimension, so it has no universal deformation; "
                "the Hamiltonian may lack terms of higher weight"
            )
        space = self._reduced()
        with recording(space.ring, self.hamiltonian, watch="nothing") as record:
            normal = space.normal_space(corner)
            assume(normal.basis.conditions)
            assume_nonzero(space.multiple.constant_term)
        return Conditional(normal, record.conditions)

    @cached_property
    def _margins(self) -> Conditional[_Margins]:
        with recording(self._family.ring, watch="nothing") as record:
            top = self._normal.take().top_degree
            if (loss := self._reduced().loss(top)) < inf:
                found = _Margins(Margin(top, int(loss)), 2, max(top, int(loss)))
            else:
                margin = general_margin(NormalSpace.of(self._tangent_space(False)._data, self.weights))
                found = _Margins(margin, 0, margin.last + margin.slope)
        return Conditional(found, record.conditions)

    def _rows(self) -> Rows:
        return self._named("hamiltonian", "resonance", "parameters")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, EnergyMomentum):
            return NotImplemented
        return (self._family, self._truncation) == (other._family, other._truncation)

    def __hash__(self) -> int:
        return hash(self._family)


def _invariant_names(ring: Ring) -> tuple[str, ...]:
    """The usual names, each in the spelling that the Hamiltonian uses."""
    spellings = {stem_and_index(name): name for name in ring.variables}
    return tuple(spellings.get(stem_and_index(name), name) for name in INVARIANT_NAMES)
