"""A Birkhoff normal form as a result, and its check."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations

from bridge.algebra.displayable import Displayable, Rows
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.series import Bigrading, Series
from bridge.algebra.validity import Validity, recording
from bridge.errors import Undecided, UnsupportedError, VerificationError
from bridge.hamiltonian.energy_momentum import EnergyMomentum
from bridge.hamiltonian.roots import conditions_at_roots, radicands, reduced_numerator
from bridge.runtime import time_limit


class _OnFirstUse:
    """The transformation costs several times as much as the normal form, so it may be given as a way to find it."""

    def __get__(self, form: object, owner: object = None) -> tuple[Polynomial, ...]:
        if form is None:
            raise AttributeError("the transformation has no default")
        members = vars(form)
        if callable(members["transformation"]):
            members["transformation"] = members["transformation"]()
        return tuple(members["transformation"])

    def __set__(
        self, form: object, value: tuple[Polynomial, ...] | Callable[[], tuple[Polynomial, ...]]
    ) -> None:
        vars(form)["transformation"] = value


@dataclass(frozen=True, repr=False, kw_only=True)
class BirkhoffNormalForm(Displayable):
    """original(transformation) = normal_form = hamiltonian(invariants), up to ``order`` and ``degree``.

    ``original`` is H centred at ``at``, without its terms that hold parameters only. ``transformation`` gives its
    positions and momenta in the new ones, which keep their names. ``hamiltonian`` is in the actions J or, at a
    resonance, in the ρ and in one ψ (and χ) for each of the ``harmonics``. A root that is no algebraic number is a
    constant, whose square is in ``squares``. In two degrees of freedom so is that of the integer ``radicand``, under a
    name such as ``sqrt3``. The result holds where the polynomials ``positive`` are.
    """

    hamiltonian: Polynomial
    resonance: tuple[int, ...] | None
    parameters: tuple[str, ...]
    invariants: tuple[Polynomial, ...]
    transformation: _OnFirstUse = _OnFirstUse()
    original: Polynomial
    order: int
    degree: int
    radicand: int | None
    normal_form: Polynomial
    frequencies: tuple[Polynomial, ...]
    relations: tuple[tuple[int, ...], ...]
    harmonics: tuple[tuple[int, ...], ...]
    at: tuple[Polynomial, ...]
    squares: tuple[tuple[str, Polynomial], ...]
    positive: tuple[Polynomial, ...]
    numbers: tuple[tuple[str, str], ...]

    @property
    def validity(self) -> Validity:
        # The identities hold wherever their terms have values.
        if not (ring := self.hamiltonian.ring).constants:
            return Validity(self.degree + 1)
        parts = self.original, self.hamiltonian, self.normal_form, *self.transformation, *self.invariants
        with recording(ring, [ring.scalar(1 / own.denominator.constant_term) for own in parts]) as record:
            return Validity(self.degree + 1, conditions_at_roots(record.conditions, radicands(ring)))

    def energy_momentum(self, *, timeout: float | None = None) -> EnergyMomentum:
        """The energy-momentum map of the whole normal form. It refuses or labels what this part leaves open."""
        if len(self.frequencies) != 2 or self.resonance is None:
            raise UnsupportedError(
                "an energy-momentum map needs two degrees of freedom in resonance, and here the frequencies are "
                + ", ".join(map(str, self.frequencies))
            )
        if not self.harmonics:
            raise UnsupportedError(
                f"the resonance {self.resonance} shows only beyond the degree {self.degree}"
            )
        if len(self.invariants) > 3:
            raise UnsupportedError(
                "an energy-momentum map needs a reversible normal form, and this one holds chi"
            )
        if {key[2] % 2 for key in self.hamiltonian.to_dict() if key[2]} == {0} and not self._has_a_mirror():
            raise Undecided(
                "the normal form is even in psi, but H changes when a normal mode changes its sign: raise the degree, "
                "or give its hamiltonian to EnergyMomentum to take it as exact"
            )
        names = self.hamiltonian.ring.variables[:3]
        system = EnergyMomentum(self.hamiltonian, self.resonance, variables=names, parameters=self.parameters)
        if self.radicand is not None:
            system.codimension(timeout=timeout)  # refuses a root that is a special value
        system._truncation = self.order, self.degree
        return system

    def _has_a_mirror(self) -> bool:
        """One that turns ψ into −ψ. Terms beyond the degree count too, as they would break the pitchforks."""
        ring = self.original.ring
        linear = {
            name: own.jet(1).substitute(dict.fromkeys(self.parameters, 0))
            for name, own in zip(ring.variables, self.transformation, strict=False)
        }
        keys = self.original.substitute(linear).to_dict()
        turning = [k for k, power in enumerate(self.harmonics[0]) if power % 2]
        return any(all((key[k] + key[k + 2]) % 2 == 0 for key in keys) for k in turning)

    def verify(self, *, timeout: float | None = None) -> bool:
        """Check that the transformation is symplectic, and gives the normal form, which commutes with H2.

        This substitutes in the real coordinates, which the Lie series never do. Returns ``True``, or
        raises ``VerificationError``.
        """
        with time_limit(timeout):
            ring, n = self.original.ring, len(self.frequencies)
            jets = Bigrading(ring, (1,) * (2 * n), self.order, self.degree)
            new = [jets.of(entry) for entry in self.transformation]
            # A bracket differentiates a transformation that is given to one degree less than H.
            lower = replace(jets, degree=self.degree - 2)
            slopes = [_gradient(own, n) for own in new]
            for i, j in combinations(range(2 * n), 2):
                self._require_zero(
                    _bracket(lower, slopes[i], slopes[j]) - int(j == i + n),
                    "transformation is not symplectic",
                )
            transformed = jets.substitute(self.original, new + [jets.of(own) for own in ring.gens[2 * n :]])
            parts = {own: part for own, part in transformed.parts.items() if jets.grade(own)[1]}
            transformed, quadratic = Series(ring, parts, transformed.degree), parts.get(2, ring.zero)
            claim = "transformed Hamiltonian does not commute with H2"
            gradients = (_gradient(own, n) for own in (transformed, jets.of(quadratic)))
            self._require_zero(_bracket(jets, *gradients), claim)
            wide = self.invariants[0].ring
            values = dict(zip(self.hamiltonian.ring.variables, self.invariants, strict=False))
            for form in (self.normal_form, self.hamiltonian.substitute(values, wide)):
                error = form - form.ring(transformed.polynomial())
                self._require_zero(error, "transformed Hamiltonian is not the normal form")
            for k, frequency in enumerate(self.frequencies):
                square = quadratic.derivative(k).derivative(k) * quadratic.derivative(k + n).derivative(k + n)
                self._require_zero(frequency**2 - frequency.ring(square), "frequencies are not those of H2")
        return True

    def _require_zero(self, error: Polynomial, claim: str) -> None:
        # The square of a root may hold the earlier roots.
        for name, square in (dict(reversed(self.squares)) | radicands(error.ring)).items():
            if name in error.names():
                error = reduced_numerator(error, name, square)
        if error:
            raise VerificationError(f"the {claim}")

    def _shown_rows(self) -> Rows:
        squares = {f"{name}^2": square for name, square in self.squares}
        return [(label, squares if label == "squares" else value) for label, value in self._rows()]

    def _rows(self) -> Rows:
        names = self.hamiltonian.ring.variables
        optional = {
            "relations": [str(own) for own in self.relations] if len(self.frequencies) > 2 else (),
            "at": dict(zip(self.original.ring.variables, self.at, strict=True)) if any(self.at) else (),
            "squares": dict(self.squares),
            "numbers": dict(self.numbers),
            "positive": self.positive,
        }
        return [
            ("hamiltonian", self.hamiltonian),
            ("resonance", self.resonance),
            ("invariants", dict(zip(names, self.invariants, strict=False))),
            ("transformation", self.transformation),
            *((label, value) for label, value in optional.items() if value),
            ("order", self.order),
            ("validity", self.validity),
        ]


def _gradient(series: Series, freedom: int) -> list[Series]:
    return list(map(series.derivative, range(2 * freedom)))


def _bracket(jets: Bigrading, left: list[Series], right: list[Series]) -> Polynomial:
    """Of two functions, from their gradients."""
    n = len(left) // 2
    return (jets.dot(left[:n], right[n:]) - jets.dot(right[:n], left[n:])).polynomial()
