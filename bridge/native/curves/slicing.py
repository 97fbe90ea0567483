"""The curves through the origin in the zero set of polynomials in two or three variables, over QQ.

A plane s = const meets the curves in points, whose y is a common root of resultants. Modulo a prime, enough planes
give the equation P(y, s) of the projection; its factors through the origin are lifted to QQ, and z likewise. All that
is a guess. A curve is handed out only when the polynomials vanish on it, and it meets the origin, over QQ.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial, reduce
from itertools import islice
from math import prod
from random import Random
from typing import Any

from flint import nmod_mpoly_ctx, nmod_poly

from bridge.algebra import guarded
from bridge.algebra.factoring import divide_terms, factors, gcd, primitive
from bridge.algebra.flat import flat_terms
from bridge.algebra.linear.lifting import join_residues, modulo, small_fractions, word_primes
from bridge.algebra.polynomial import Polynomial, total
from bridge.algebra.ring import PolynomialRing
from bridge.native.curves.curve import LOW_SURFACE, Curve, counted_remainder
from bridge.native.curves.resultants import resultant
from bridge.runtime.work import spend

_MOST_PRIMES = 60
# The index of the plane s = 0.
_CENTRAL = -1
# From this degree of the surface on, resultants are interpolated.
_HIGH_SURFACE = 12


class _Unlucky(Exception):
    """The prime, a plane or the coordinates are not general."""


@cache
def _primes() -> list[int]:
    """Below 2^31: python-flint 0.9 overflows when it sorts factors modulo a larger prime."""
    return list(islice(word_primes(2**31 - 1), _MOST_PRIMES))


def common_factor(polynomials: Iterable[Polynomial]) -> Polynomial:
    """The gcd, with its work counted."""
    common, *rest = sorted(polynomials, key=lambda f: f.term_count)
    for f in rest:
        if not common or not common.is_constant():
            spend(20 + 3 * (f.term_count + common.term_count))
            common = gcd(common, f)
    return common


def local_factors(f: Polynomial) -> list[tuple[Polynomial, int]]:
    """The irreducible factors through the origin with their powers, the lowest first."""
    if not f or f.constant_term:
        return []
    spend(100 + f.term_count * f.degree())
    return sorted(
        (pair for pair in factors(f) if not pair[0].constant_term), key=lambda pair: pair[0].degree()
    )


def plane_curves(f: Polynomial) -> list[Curve]:
    """The components through the origin of a nonzero polynomial in y and s."""
    return [Curve(factor.monic()) for factor, _ in local_factors(f) if _is_monic(factor, 0)]


def curves_through_origin(equations: Sequence[Polynomial], *, multiple: bool = False) -> Iterator[Curve]:
    """Distinct irreducible curves on which all vanish, but not those within a common surface. Some may be missed.

    The coordinates must be ``sheared``. With ``multiple``, curves along which the ideal is reduced may be left out.
    """
    equations = [f for f in equations if f]
    if not equations or any(f.constant_term for f in equations):
        return
    common = common_factor(equations)
    if len(common.ring.variables) == 2:
        yield from plane_curves(common)
        return
    first, *rest = equations = sorted((f / common for f in equations), key=Polynomial.degree)
    if any(f.constant_term for f in equations):
        return
    surfaces, seen = local_factors(first), set[Polynomial]()
    least = 2 if multiple and sum(power for _, power in surfaces) == 1 else 1
    for surface, _ in surfaces:
        if _is_monic(surface, 0):
            for curve in _Slices(surface, rest).curves(least, seen):
                if _is_verified(curve, surface, rest):
                    yield curve


def _is_monic(f: Polynomial, place: int) -> bool:
    return bool(f.coefficient([f.degree() * (i == place) for i in range(len(f.ring.variables))]))


def _is_verified(curve: Curve, surface: Polynomial, others: Sequence[Polynomial]) -> bool:
    """z is finite on a monic surface. So the curve has a point over y = s = 0, and only the origin can be it."""
    _, y, s = curve.ring.gens
    on_axis = (divide_terms(divide_terms(f, y)[1], s)[1] for f in (surface, *others))
    if common_factor(on_axis).term_count != 1:
        return False
    if curve.surface is surface and curve.numerator(surface, surface.degree()):
        return False
    return curve.annuls([surface, *others])


def _lifted(ring: PolynomialRing, image: Callable[[int], Any]) -> Polynomial:
    known: dict[Any, int] = {}
    modulus = 1
    for prime in _primes():
        join_residues(known, modulus, image(prime).to_dict(), prime)
        modulus *= prime
        if (values := small_fractions(list(known.values()), modulus)) is not None:
            return ring.from_terms({tuple(map(int, key)): c for key, c in zip(known, values, strict=True)})
    raise _Unlucky


def _context(prime: int) -> Any:
    return nmod_mpoly_ctx.get(("z", "y", "s"), ordering="lex", modulus=prime)


def _level(index: int) -> int:
    return 0 if index == _CENTRAL else Random(index).getrandbits(30)


def _interpolated(values: Sequence[nmod_poly], prime: int) -> Any:
    """The polynomial in y and s with these values on the first planes, by Newton's formula."""
    context = _context(prime)
    spend(len(values) ** 2 * (5 + len(values) / 10))
    result, vanishing = context.constant(0), context.constant(1)
    for index, value in enumerate(values):
        at = {"s": _level(index)}
        wanted = context.from_dict({(0, j, 0): int(c) for j, c in enumerate(value.coeffs()) if c})
        result += (wanted - result.subs(at)) * vanishing / vanishing.subs(at)
        vanishing *= context.gen(2) - at["s"]
    return result


def _by_z(raw: Any, prime: int) -> list[nmod_poly]:
    """A polynomial in z and y, as the coefficients of the powers of z."""
    spend(10 + 2 * len(raw))
    degrees = raw.degrees()
    rows = [[0] * (degrees[1] + 1) for _ in range(degrees[0] + 1)]
    for (i, j, _), value in zip(raw.monoms(), raw.coeffs(), strict=True):
        rows[i][j] = value
    return [nmod_poly(row, prime) for row in rows]


def _common_root(polynomials: Sequence[list[nmod_poly]], modulus: nmod_poly) -> nmod_poly:
    """z, where the gcd of polynomials in z over GF(p)[y]/modulus is a power of a linear one."""

    def monic(f: list[nmod_poly]) -> list[nmod_poly]:
        f = [c % modulus for c in f]
        while f and not f[-1]:
            f.pop()
        if not f:
            return f
        unit, inverse, _ = f[-1].xgcd(modulus)
        if not unit.is_one():
            raise _Unlucky
        return [c * inverse % modulus for c in f]

    def euclid(g: list[nmod_poly], f: list[nmod_poly]) -> list[nmod_poly]:
        while g := monic(g):
            spend(10 + len(g) * (2 + abs(len(f) - len(g))) * (1 + modulus.degree() / 8))
            while len(f) >= len(g):
                lead, shift = f.pop() % modulus, len(f) + 1 - len(g)
                f[shift:] = [c - lead * d for c, d in zip(f[shift:], g, strict=False)]
            f, g = g, f
        return f

    common = reduce(euclid, polynomials)
    if len(common) < 2:
        raise _Unlucky
    return -common[-2] * pow(len(common) - 1, -1, modulus.modulus())


class _Slices:
    """The zeros of some polynomials on a surface, plane by plane."""

    def __init__(self, surface: Polynomial, others: Sequence[Polynomial]) -> None:
        self._surface, self._ring, random = surface, surface.ring, Random(0)
        if len(others) > 2:
            others = [total((f * random.randint(1, 999) for f in others), self._ring) for _ in range(2)]
        if surface.degree() <= LOW_SURFACE:  # then the remainders are far shorter
            others = [counted_remainder(f, surface) for f in others]
        self._equations = [surface, *others]
        self._image, self._slice = cache(self._find_image), cache(self._find_slice)
        self._shadow = cache(self._find_shadow)

    def curves(self, least: int, seen: set[Polynomial]) -> Iterator[Curve]:
        """Unverified curves of at least this multiplicity, the cheaper first; ``seen`` holds their projections."""
        shadow = self._shadow(_primes()[0], 0)
        for power in sorted((k for k in shadow if k >= least), key=lambda k: shadow[k].degree()):
            elsewhere = self._shadow(_primes()[0], _CENTRAL).get(power)
            if elsewhere and elsewhere.degree() - (not elsewhere[0]) == shadow[power].degree():
                continue  # none of these points has gone to the origin
            try:
                for plane, _ in local_factors(_lifted(self._ring, partial(self._projection, power))):
                    if _is_monic(plane, 1) and (plane := primitive(plane.monic())) not in seen:
                        seen.add(plane)
                        scale = plane.coefficient((0, plane.degree(), 0))
                        height = _lifted(self._ring, partial(self._height, plane / scale)) * scale
                        yield Curve(plane, height, self._surface)
            except _Unlucky:
                continue

    def _find_image(self, f: Polynomial, prime: int) -> Any:
        spend(3 * f.term_count)
        return _context(prime).from_dict(modulo(flat_terms(f), prime))

    def _find_slice(self, prime: int, index: int) -> list[Any]:
        spend(sum(10 + f.term_count / 5 for f in self._equations))
        surface, *others = (self._image(f, prime).subs({"s": _level(index)}) for f in self._equations)
        return [surface, *(f % surface for f in others)]

    def _find_shadow(self, prime: int, index: int) -> dict[int, nmod_poly]:
        """The y of the points in one plane, by their multiplicity."""
        surface, *others = self._slice(prime, index)
        common = nmod_poly([], prime)
        for other in filter(None, others):
            low, high = int(surface.total_degree()), int(other.total_degree())
            if low >= _HIGH_SURFACE:
                spend(low * high * (15 + low / 2 + low * high / 100))
                common = common.gcd(resultant(_by_z(surface, prime), _by_z(other, prime), low * high))
                continue
            spend(work := 50 + (low * high) ** 2 * (4 + low) / 250)
            eliminate = partial(_resultant, surface, other)
            common = common.gcd(nmod_poly(guarded.run(100 * work, "a resultant", eliminate), prime))
        return {power: part for part, power in common.factor_squarefree()[1]} if common else {}

    def _projection(self, power: int, prime: int) -> Any:
        """The factors through the origin of P."""
        none = nmod_poly([], prime)
        parts = [self._shadow(prime, 0).get(power, none)]
        while parts[-1] and len(parts) <= parts[0].degree() == parts[-1].degree():
            parts.append(self._shadow(prime, len(parts)).get(power, none))
        if not parts[-1] or parts[-1].degree() != len(parts) - 1:
            raise _Unlucky
        whole = _interpolated(parts, prime)
        spend(len(whole) * len(parts))
        local = (factor for factor, _ in guarded.factor(whole) if not factor[0, 0, 0])
        return prod(local, start=_context(prime).constant(1))

    def _height(self, plane: Polynomial, prime: int) -> Any:
        """z·∂P/∂y modulo P, whose degree is at most that of P."""
        values = []
        for index in range(plane.degree() + 1):
            (points,) = _by_z(self._image(plane, prime).subs({"s": _level(index)}), prime)
            z = _common_root([_by_z(f, prime) for f in self._slice(prime, index)], points)
            values.append(z * points.derivative() % points)
        return _interpolated(values, prime)


def _resultant(f: Any, g: Any) -> list[int]:
    """By z, as the coefficients of a polynomial in y."""
    raw = f.resultant(g, "z")
    return [int(raw[0, j, 0]) for j in range(raw.degrees()[1] + 1)]
