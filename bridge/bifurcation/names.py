"""The names of bifurcation problems, after Golubitsky and Schaeffer, "Singularities and Groups in Bifurcation Theory".

If g_x has corank 1, Lyapunov and Schmidt's reduction leaves one equation. Its normal form is ε·x^k + δ·x^i·λ^j, where
ε is the sign of the first derivative by x that does not vanish, and δ that of g_λ, of g_xλ, of g_λλ, or for k = 2 of
the first term of the critical value. An odd problem x·r(x², λ) is read in the same way from r.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from bridge.algebra.displayable import Displayable, Rows
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.linear.matrices import kernel
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.series import compose
from bridge.algebra.validity import Validity, assume_nonzero
from bridge.algebra.vector import Vector
from bridge.bifurcation.equivalence import state_matrix
from bridge.errors import NotClassified
from bridge.germs.coordinates.preparation import critical_values, implicit_function

NormalForm = TypeVar("NormalForm")

SOURCE = "Golubitsky and Schaeffer"
_POWERS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_NAMES = {
    (2, 0, 1): "limit point",
    (2, 0, 2): "simple bifurcation or isola center",
    (3, 0, 1): "hysteresis",
    (2, 0, 3): "asymmetric cusp",
    (3, 1, 1): "pitchfork",
    (4, 0, 1): "quartic fold",
    (3, 0, 2): "winged cusp",
}
_ALIASES = {"limit point": ("fold", "saddle-node"), "simple bifurcation": ("transcritical",)}


@dataclass(frozen=True, repr=False)
class BifurcationType(Displayable, Generic[NormalForm]):
    """Which problem it is, over the reals.

    ``signs`` are ε and δ. Where constants leave one open, it is the expression whose sign is meant, and stands in the
    ``normal_form``. A problem without a name in words is named by its formula.
    """

    name: str
    normal_form: NormalForm
    signs: tuple[int | Polynomial, int | Polynomial]
    codimension: int
    validity: Validity
    aliases: tuple[str, ...] = ()
    remark: str | None = None

    @property
    def source(self) -> str:
        return SOURCE

    def _rows(self) -> Rows:
        return [
            *self._named("name", "normal_form"),
            ("signs", dict(zip(("epsilon", "delta"), self.signs, strict=True))),
            ("codimension", self.codimension),
            *((label, value) for label, value in self._named("aliases", "remark") if value),
            *self._named("source", "validity"),
        ]


class Principal(NamedTuple):
    """first·x^k + second·x^i·λ^j, and perhaps ``rest``, a term with a modulus."""

    k: int
    i: int
    j: int
    first: Coefficient
    second: Coefficient
    rest: Polynomial | None = None


def kernel_coordinate(g: Vector) -> int | None:
    """A state variable that is a coordinate on the kernel of g_x, if that is a line."""
    lines = kernel(state_matrix(g), g.ring.domain)
    return next(j for j, entry in enumerate(lines[0]) if entry) if len(lines) == 1 else None


def reduced(g: Vector, degree: int) -> Polynomial:
    """The one equation in a state variable and λ, up to the degree. Its slope is near the small eigenvalue of g_x."""
    ring, rank, matrix = g.ring, len(g), state_matrix(g)
    if (j := kernel_coordinate(g)) is None:
        corank = len(kernel(matrix, ring.domain))
        if not corank:
            raise NotClassified(
                "the problem is regular: one branch passes, and nothing bifurcates", "regular"
            )
        raise NotClassified(
            f"the names are for corank 1, and g_x has corank {corank}", "corank", {"corank": corank}
        )
    (right,) = kernel(matrix, ring.domain)
    (left,) = kernel(list(zip(*matrix, strict=True)), ring.domain)
    i = next(i for i, entry in enumerate(left) if entry)
    rows, columns = ([n for n in range(rank) if n != own] for own in (i, j))
    plane = ring.derive([ring.variables[j], ring.variables[rank]])
    values = [plane.gens[0] if n == j else plane.zero for n in range(rank)] + [plane.gens[1]]
    if rows:
        values = implicit_function([g[r] for r in rows], columns, values, degree)
    pairing = sum((a * b for a, b in zip(left, right, strict=True)), ring.domain.zero)
    return compose(g[i], values, degree) * plane.scalar(left[i] * right[j] / pairing if pairing else 1)


def _first(g: Polynomial, direction: int, other: int = 0) -> tuple[int, Coefficient]:
    """The least power of one variable, and its coefficient, among the terms with this power of the other."""
    power, value = min((key[direction], c) for key, c in g.to_dict().items() if key[1 - direction] == other)
    assume_nonzero(value)
    return power, value


def _unlisted(codimension: int) -> NotClassified:
    return NotClassified(
        f"this problem of codimension {codimension} is in none of the named series",
        "unlisted",
        {"codimension": codimension},
    )


def principal_part(g: Polynomial, codimension: int) -> Principal:
    """Of a problem in one variable, from its jet of degree ``codimension`` + 2."""
    k, first = _first(g, 0) if g.substitute({g.ring.variables[1]: 0}) else (0, 0)
    if k and (second := g.coefficient((0, 1))):
        return Principal(k, 0, 1, first, second)
    if k == 2:
        j, second = _first(critical_values(g, [0], codimension + 1), 1)
        return Principal(2, 0, j, first, second)
    if k and (second := g.coefficient((1, 1))):
        return Principal(k, 1, 1, first, second)
    if k == 3 and (second := g.coefficient((0, 2))):
        return Principal(3, 0, 2, first, second)
    raise _unlisted(codimension)


def odd_principal_part(g: Polynomial, codimension: int) -> Principal:
    """The same under the symmetry x → −x, with its own codimension, from the jet of degree 2·``codimension`` + 3."""
    if g.coefficient((3, 0)) or g.coefficient((1, 1)):
        (k, first), (j, second) = _first(g, 0), _first(g, 1, 1)
        return Principal(k, 1, j, first, second)
    first, middle, second = map(g.coefficient, ((5, 0), (3, 1), (1, 2)))
    if first and second and middle**2 != 4 * first * second:
        return Principal(5, 1, 2, first, second, g.ring.from_terms({(3, 1): middle}))
    raise _unlisted(codimension)


def named(
    part: Principal,
    g: Polynomial,
    sign: Callable[[Polynomial], int],
    odd: bool = False,
) -> tuple[str, tuple[str, ...], Polynomial, tuple[int | Polynomial, int | Polynomial]]:
    """The name, its aliases, the normal form in the ring of g, and the signs. ``sign`` gives 0 if it cannot tell."""
    ring, (k, i, j) = g.ring, part[:3]
    first, second = ring.scalar(part.first), ring.scalar(part.second)
    epsilon, delta, both = sign(first) or first, sign(second) or second, sign(first * second)
    terms = ring.monomial((k, 0)), ring.monomial((i, j))
    # A modulus would need a square root if the other two coefficients were scaled to ±1.
    form = (
        terms[0] * first + part.rest + terms[1] * second
        if part.rest
        else terms[0] * epsilon + terms[1] * delta
    )
    formula = f"ε{_power('x', k)}{' + 2mλx³' * (part.rest is not None)} + δ{_power('λ', j)}{'x' * i}"
    name = _NAMES.get((k, i, j), formula)
    if (k, j) == (2, 2) and both:
        name = "isola center" if both > 0 else "simple bifurcation"
    aliases = _ALIASES.get(name, ())
    if name == "pitchfork" and both:
        aliases = (f"{'sub' if both > 0 else 'super'}critical pitchfork",)
    elif odd and name == formula:
        aliases = ("degenerate pitchfork",)
    return name, (*aliases, *[formula] * (name != formula)), form, (epsilon, delta)


def _power(name: str, exponent: int) -> str:
    return name + str(exponent).translate(_POWERS) * (exponent > 1)
