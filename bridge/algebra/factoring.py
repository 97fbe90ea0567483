"""Common divisors and factors over any field. FLINT finds them, unless the field has algebraic generators.

Then a gcd comes from pseudo-remainders, and factors by Trager's method: if the conjugates of a square-free f are
coprime, as they are after almost every shift of the variables by algebraic numbers, the factors of f are its gcds with
the factors of its norm.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import count
from math import gcd as integer_gcd
from math import lcm, prod
from random import Random

from bridge.algebra import guarded
from bridge.algebra.fields.domain import Coefficient
from bridge.algebra.polynomial import Polynomial, total
from bridge.runtime import checkpoint


def divide_terms(f: Polynomial, divisor: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Quotient and remainder by a monomial, or by a polynomial in which only variables occur (under ``Dp``)."""
    quotient, remainder = guarded.divide(f._numerator, divisor._numerator)
    return Polynomial(f.ring, quotient, f._denominator), Polynomial(f.ring, remainder, f._denominator)


def _by_powers(f: Polynomial, place: int) -> Iterator[tuple[int, Polynomial]]:
    """The powers of one variable that occur, the highest first, with their coefficients."""
    while f:
        power = int(f._numerator.degrees()[place])
        lead, f = divide_terms(f, f.ring.gens[place] ** power)
        yield power, lead


def coefficients_in(f: Polynomial, place: int) -> list[Polynomial]:
    """Those of f as a polynomial in one of its variables, the constant one first."""
    parts = dict(_by_powers(f, place))
    return [parts.get(power, f.ring.zero) for power in range(max(parts, default=-1) + 1)]


def at_quotient(coefficients: Sequence[Polynomial], top: Polynomial, bottom: Polynomial) -> Polynomial:
    """The numerator of a polynomial's value at top/bottom."""
    last = len(coefficients) - 1
    return total((c * top**i * bottom ** (last - i) for i, c in enumerate(coefficients) if c), top.ring)


def coefficient_list(f: Polynomial) -> list[Coefficient]:
    """Of a nonzero polynomial in which one variable at most occurs, the constant one first."""
    by_power = {sum(exponents): c for exponents, c in f.to_dict().items()}
    return [by_power.get(power, f.ring.domain.zero) for power in range(f.degree() + 1)]


def primitive(f: Polynomial) -> Polynomial:
    """In characteristic 0: the multiple of the monic f that has no denominator, and coprime integers in it."""
    cleared = f.monic().numerator
    numbers = cleared._numerator.coeffs()
    return cleared * lcm(*(int(c.q) for c in numbers)) / (integer_gcd(*(int(c.p) for c in numbers)) or 1)


def gcd(f: Polynomial, g: Polynomial) -> Polynomial:
    """A greatest common divisor. It is unique up to a coefficient."""
    ring = f.ring
    if not ring.domain.algebraic:
        return Polynomial(ring, guarded.gcd(f._numerator, g._numerator))
    if not (f and g):
        return f + g
    degrees = guarded.gcd(_norm(f)._numerator, _norm(g)._numerator).degrees()
    place = next((i for i in range(len(ring.variables)) if degrees[i] > 0), None)
    if place is None:
        return ring.one
    (f_content, f), (g_content, g) = _content_and_rest(f, place), _content_and_rest(g, place)
    while g:
        degree, lead = next(_by_powers(g, place))
        while f and (top := next(_by_powers(f, place)))[0] >= degree:
            checkpoint()
            f = f * lead - g * top[1] * ring.gens[place] ** (top[0] - degree)
        f, g = g, _content_and_rest(f, place)[1] if f else f
    return gcd(f_content, g_content) * f


def factors(f: Polynomial) -> list[tuple[Polynomial, int]]:
    """The irreducible factors of the numerator, with their powers."""
    ring = f.ring
    if not ring.domain.algebraic or f.is_constant():
        return _flint_factors(f)
    repeated = reduce(gcd, map(f.derivative, ring.variables), f)
    simple, random = f / repeated, Random(0)
    for size in count():
        checkpoint()
        shift = {
            x: sum((random.randint(-size, size) * ring.symbol(a) for a in ring.domain.algebraic), ring.zero)
            for x in ring.variables
        }
        norm = _norm(simple.substitute({x: ring.symbol(x) + step for x, step in shift.items()}))
        if norm.degree() == ring._field.degree * simple.degree():
            break
    back = {x: ring.symbol(x) - step for x, step in shift.items()}
    found = [
        gcd(simple, own.substitute(back)).monic() for own, _ in _flint_factors(norm) if not own.is_constant()
    ]
    further = dict(factors(repeated.monic()))
    return [(factor, 1 + further.get(factor, 0)) for factor in found]


def proper_factors(f: Polynomial) -> list[tuple[Polynomial, int]]:
    """Those in which a variable occurs."""
    return [(factor, power) for factor, power in factors(f) if not factor.is_constant()]


def without_repeats(f: Polynomial) -> Polynomial:
    """The product of the distinct factors."""
    return prod((factor for factor, _ in factors(f)), start=f.ring.one)


def _flint_factors(f: Polynomial) -> list[tuple[Polynomial, int]]:
    return [(Polynomial(f.ring, factor), power) for factor, power in guarded.factor(f._numerator)]


def _norm(f: Polynomial) -> Polynomial:
    """The least common multiple of the conjugates."""
    return Polynomial(f.ring, f.ring.one._numerator, f._numerator).denominator


def _content_and_rest(f: Polynomial, place: int) -> tuple[Polynomial, Polynomial]:
    content = reduce(gcd, [part for _, part in _by_powers(f, place)][::-1])
    return content, (f / content).monic()
