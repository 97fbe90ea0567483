"""The Birkhoff normal form at an elliptic equilibrium, from the Hamiltonian as it is posed."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress

from bridge.algebra.fields.roots import algebraic, nth_root
from bridge.algebra.names import plain_name
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.series import compose, shifted
from bridge.errors import InputError, UnsupportedError
from bridge.germs.coordinates.preparation import critical_point
from bridge.hamiltonian.form import BirkhoffNormalForm
from bridge.hamiltonian.oscillators.frequencies import Frequencies, Relation, by_order, given_relations
from bridge.hamiltonian.oscillators.invariants import in_invariants
from bridge.hamiltonian.oscillators.lie_series import ComplexCoordinates, normalize
from bridge.hamiltonian.oscillators.modes import in_modes, normal_modes
from bridge.hamiltonian.oscillators.positive import Signs, SquareRoots, widened, with_roots
from bridge.hamiltonian.roots import at_roots, radicands
from bridge.notation.reading import read_names, reusable
from bridge.runtime import time_limit
from bridge.spaces.arguments import whole_number
from bridge.spaces.posed import Posed
from bridge.spaces.posing import pose
from bridge.spaces.ring import Ring


def birkhoff_normal_form(
    hamiltonian: object,
    *,
    resonance: object = None,
    positions: object = None,
    momenta: object = None,
    parameters: object = None,
    constants: object = None,
    positive: object = None,
    at: object = None,
    detuning: object = None,
    order: int = 3,
    degree: int = 6,
    timeout: float | None = None,
) -> BirkhoffNormalForm:
    """Normalize an analytic Hamiltonian at an elliptic equilibrium: the origin, or ``at``.

    The equilibrium is followed as the small ``parameters`` vary. Resonances are found from the frequencies; one that
    is given is checked. The ``resonance`` (p, q) means that the first frequency is to the second as q to p.
    ``detuning`` names a further parameter δ, which multiplies the first mode's energy, and so its frequency, by 1 + δ.
    The ``positions`` and ``momenta`` are by default q1, q2, … and p1, p2, …, or q and p.

    >>> birkhoff_normal_form("p^2/2 + 1 - cos(q)").hamiltonian
    J - 1/16*J^2 - 1/256*J^3
    >>> H = "(p1^2 + q1^2)/2 + (p2^2 + 4*q2^2)/2 + q1^2*q2"
    >>> birkhoff_normal_form(H, resonance=(2, 1), detuning="d", order=1, degree=3).hamiltonian
    rho1 + 2*rho2 + 1/2*psi + rho1*d
    """
    order, degree = whole_number(order, "the order", 0), whole_number(degree, "the degree", 2)
    hamiltonian, positions, momenta, parameters = map(reusable, (hamiltonian, positions, momenta, parameters))
    with time_limit(timeout):
        variables = _phase_variables(hamiltonian, positions, momenta, resonance)
        n, detunings = len(variables) // 2, read_names(detuning, "parameter")
        given = [] if resonance is None else given_relations(resonance, n)
        if len(detunings) > max(1, n - 1):
            raise InputError("there is one detuning for each mode but the last; list others under parameters")
        names = read_names(parameters, "parameter") + detunings
        symbols = getattr(hamiltonian, "free_symbols", ())
        known = {plain_name(str(own)) for own in symbols if own.is_positive} - {*variables, *names}
        positive = list(dict.fromkeys([*read_names(positive, "constant"), *sorted(known)]))
        posed = pose(
            hamiltonian,
            variables=variables,
            parameters=names,
            constants=constants,
            at=at,
            positive=positive,
            complete=False,
        )
        # The ring has yet to learn the user's symbols for these.
        for own in (positions, momenta, parameters, detuning):
            read_names(own, "symbol", posed.ring._origin)
        original = _expansion(posed, order, degree)
        if used := set(detunings) & set(original.names()):
            raise InputError(f"{min(used)} occurs in the Hamiltonian: list it under parameters, not detuning")

        signs = Signs(posed.positive, posed.numbers)
        roots = SquareRoots(signs)
        quadratic = _part(original, n, 0, 2)
        falling = n == 2 and bool(given) and given[0][0] < abs(given[0][1])
        ring, modes = normal_modes(quadratic, n, signs, falling)
        frequencies = Frequencies.of(modes, ring, roots)
        frequencies.require(given, resonance)
        relations = frequencies.relations()
        ring, space = frequencies.ring, ComplexCoordinates(frequencies)
        original = ring(original)
        for name, mode in zip(detunings, modes, strict=False):
            original += ring.symbol(name) * mode.energy(ring)

        centred, centre = _at_equilibrium(original, n, order, degree)
        small = list(ring.gens[2 * n :])
        if (linear := in_modes(modes, ring.gens[: 2 * n])) != list(ring.gens[: 2 * n]):
            centred = compose(centred, linear + small, centred.degree())
        normal, transformation = normalize(space, centred, order, degree)
        wanted = [own for own in relations if by_order(own)[0] <= degree or (given and n == 2)]
        found = in_invariants(space, normal, wanted, roots)

        def old_coordinates() -> tuple[Polynomial, ...]:
            with time_limit(timeout):
                moved = in_modes(modes, transformation())
                return tuple(roots.reduced(x + own) for x, own in zip(centre, moved, strict=True))

        _, (base,) = with_roots(found.invariants[0].ring, [roots.of(frequencies.unit, "omega")])
        return BirkhoffNormalForm(
            **found._asdict(),
            resonance=_resonance(frequencies, relations),
            parameters=names,
            transformation=old_coordinates,
            original=original,
            order=order,
            degree=degree,
            normal_form=roots.reduced(space.to_real(normal).real),
            frequencies=tuple(base * base.ring(own) for own in frequencies.ratios),
            relations=tuple(relations),
            at=posed.at,
            squares=tuple(roots.squares.items()),
            positive=tuple(signs.assumed),
            numbers=tuple((name, meaning) for name, meaning in posed.numbers if name != meaning),
        )


def _phase_variables(
    hamiltonian: object, positions: object, momenta: object, resonance: object
) -> tuple[str, ...]:
    own = [read_names(positions, "position"), read_names(momenta, "momentum")]
    if not all(own):
        used: Sequence[str] = ()
        with suppress(InputError):
            used = Ring.for_input(hamiltonian, "ds").names
        indices = {int(name[1:]) for name in used if re.fullmatch("[qp][1-9][0-9]?", name)}
        count = max(indices | {2} if indices and resonance is not None else indices, default=0)
        suffixes = [str(k + 1) for k in range(count)] or [""]
        if not indices and not {"q", "p"} & set(used):
            raise InputError('name the positions and the momenta, as in positions="x, y", momenta="px, py"')
        own = [
            names or tuple(stem + suffix for suffix in suffixes)
            for names, stem in zip(own, "qp", strict=True)
        ]
    if len(own[0]) != len(own[1]):
        raise InputError(
            f"each position needs its momentum, but they are {', '.join(own[0])} and {', '.join(own[1])}"
        )
    return own[0] + own[1]


def _part(hamiltonian: Polynomial, freedom: int, order: int, degree: int) -> Polynomial:
    """The terms of this degree, up to that order in the parameters."""
    weights = [int(i < 2 * freedom) for i in range(len(hamiltonian.ring.variables))]
    part = hamiltonian.homogeneous_parts(weights).get(degree, hamiltonian.ring.zero)
    return part.jet(order, [1 - weight for weight in weights])


def _expansion(posed: Posed, order: int, degree: int) -> Polynomial:
    """H, or as much of it as is needed, without the terms that hold no position or momentum."""
    if len(posed.components) != 1:
        raise InputError(f"a Hamiltonian is one polynomial or analytic function, not {len(posed.components)}")
    if posed.ring.domain.characteristic:
        raise UnsupportedError(f"a Birkhoff form needs real coefficients, not {posed.ring.domain}")
    n = len(posed.variables) // 2
    (whole,) = posed.polynomials or posed.jet(degree, order=order)
    if not posed.polynomials and _part(whole, n, order, 1):
        # Each order by which the equilibrium moves uses up a degree.
        (whole,) = posed.jet(degree + order, order=order)
    whole = at_roots(whole - whole.substitute(dict.fromkeys(posed.variables, 0)), radicands(whole.ring))
    if linear := _part(whole, n, 0, 1):
        raise InputError(
            f"the {'given point' if posed.point else 'origin'} is no equilibrium, as the Hamiltonian has the linear "
            f"part {linear} there with the parameters at 0; give an equilibrium with at= or --at"
        )
    if named := set(radicands(whole.ring)) & set(_part(whole, n, 0, 2).names()):
        # The frequencies need these as numbers.
        values = {name: nth_root(algebraic(radicands(whole.ring)[name])) for name in named}
        rest = whole.ring.domain.with_constants(
            tuple(own for own in whole.ring.constants if own not in named)
        )
        whole = whole.substitute(values, widened(whole.ring.derive(domain=rest), list(values.values())))
    _require_real(whole)
    return whole


def _require_real(hamiltonian: Polynomial) -> None:
    ring = hamiltonian.ring
    if getattr(ring.domain, "is_number_field", False):
        flat = ring.derive(ring.variables + ring.constants, domain=ring.domain.with_constants(()))
        if not all(algebraic(c).is_real for c in flat(hamiltonian.numerator).to_dict().values()):
            raise InputError("the Hamiltonian must have real coefficients")


def _at_equilibrium(
    hamiltonian: Polynomial, freedom: int, order: int, degree: int
) -> tuple[Polynomial, list[Polynomial]]:
    """H around the equilibrium, as far as it is needed, and that point as a series in the parameters."""
    size, ring = 2 * freedom, hamiltonian.ring
    phase = [int(i < size) for i in range(len(ring.variables))]
    hamiltonian, centre = hamiltonian.jet(order, [1 - weight for weight in phase]), [ring.zero] * size
    if _part(hamiltonian, freedom, order, 1):
        centre = critical_point(hamiltonian, range(size), order)[:size]
        for i, shift in enumerate(centre):
            hamiltonian = shifted(hamiltonian, i, shift, degree + order, [1] * len(phase))
    return hamiltonian.jet(degree, phase), centre


def _resonance(frequencies: Frequencies, relations: Sequence[Relation]) -> tuple[int, ...] | None:
    """(p, q) in two degrees of freedom; in more, the frequencies' ratios if all are rational."""
    if not relations or len(relations) < len(frequencies.ratios) - 1:
        return None
    if len(frequencies.ratios) == 2:
        return relations[0][0], -relations[0][1]
    return frequencies.whole_ratios
