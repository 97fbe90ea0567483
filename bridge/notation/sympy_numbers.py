"""Algebraic numbers from and to SymPy. Its ``CRootOf`` is matched by value, as it may count complex roots otherwise."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any

import sympy
from flint import acb, arb, fmpq, fmpq_poly

from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.fields.balls import Approximation, place_of, root_balls
from bridge.algebra.fields.domain import Domain
from bridge.algebra.fields.number_field import NumberField
from bridge.algebra.fields.roots import algebraic, cosine, nth_root, root_near

_HALF = fmpq(1, 2)


def _fraction(value: Any) -> fmpq:
    return fmpq(value.p, value.q)


def _approximation(root: Any) -> Approximation:
    """From the isolating interval or rectangle of a ``CRootOf``, refined as far as the precision asks."""

    def ball(bits: int) -> acb:
        step = sympy.Rational(1, 2 ** (bits // 16))
        parts = root.eval_rational(step, step).as_real_imag()
        return acb(*(arb(_fraction(part), _fraction(step)) for part in parts))

    return ball


@lru_cache(maxsize=256)
def from_sympy(value: Any) -> Any:
    """The value of an expression without symbols; ``None`` unless its form shows it to be algebraic."""
    if isinstance(value, sympy.Rational):
        return algebraic(_fraction(value))
    if value is sympy.I:
        return nth_root(-1)
    if isinstance(value, sympy.CRootOf):
        return root_near(list(map(_fraction, reversed(value.poly.all_coeffs()))), _approximation(value))
    if isinstance(value, sympy.AlgebraicNumber):
        return from_sympy(value.as_expr())
    if value is sympy.GoldenRatio or value is sympy.TribonacciConstant:
        return from_sympy(value.expand(func=True))
    if isinstance(value, sympy.cos | sympy.sin | sympy.tan | sympy.cot | sympy.exp):
        return _circular(value)
    if isinstance(value, sympy.Pow) and value.exp.is_Rational:
        base = from_sympy(value.base)
        return base and nth_root(base, value.exp.q) ** value.exp.p if base or value.exp > 0 else None
    if not isinstance(value, sympy.Add | sympy.Mul):
        return None
    result: Any = algebraic(int(value.is_Mul))
    for part in map(from_sympy, value.args):
        if part is None:
            return None
        result = result * part if value.is_Mul else result + part
    return result


def _circular(call: Any) -> Any:
    angle = call.args[0] / sympy.pi / (sympy.I if isinstance(call, sympy.exp) else 1)
    if not angle.is_Rational:
        return None
    if isinstance(call, sympy.cos | sympy.sin):
        return cosine(_fraction(angle) - _HALF * isinstance(call, sympy.sin))
    if isinstance(call, sympy.exp):
        return nth_root(-1, angle.q) ** (angle.p % (2 * angle.q))
    cos, sin = cosine(_fraction(angle)), cosine(_fraction(angle) - _HALF)
    return sin / cos if isinstance(call, sympy.tan) else cos / sin


def irrational(value: Any) -> AlgebraicNumber | None:
    """The value of a root, or of another algebraic number that is no sum, product or whole power."""
    if (
        not isinstance(value, sympy.Expr)
        or value.is_Add
        or value.is_Mul
        or value.is_Symbol
        or value.is_Rational
    ):
        return None
    return None if value.is_Pow and value.exp.is_Integer else from_sympy(value)


def generators(domain: Any) -> list[AlgebraicNumber]:
    """The roots that one of SymPy's domains adjoins to QQ."""
    while getattr(domain, "is_Composite", False):
        domain = domain.domain
    if getattr(domain, "is_GaussianField", False) or getattr(domain, "is_GaussianRing", False):
        return [nth_root(-1)]
    return numbers_in(sympy.Tuple(*getattr(domain, "orig_ext", ())))


def parts(value: Any, is_whole: Callable[[Any], object] = lambda part: False) -> Iterator[Any]:
    """An expression and its subexpressions, but for those inside one that ``is_whole``. Shared ones come once."""
    seen, stack = set(), [value]
    while stack:
        if id(top := stack.pop()) not in seen:
            seen.add(id(top))
            yield top
            stack += () if is_whole(top) else getattr(top, "_args", ())


def numbers_in(value: Any) -> list[AlgebraicNumber]:
    """The roots in an expression, and those that generate the domain of a ``Poly``."""
    if isinstance(value, sympy.Poly):
        return generators(value.domain) + numbers_in(value.as_expr())
    found = (irrational(part) for part in parts(value, irrational))
    return [number for number in found if number is not None]


@lru_cache(maxsize=256)
def _root(storey: NumberField) -> Any:
    _, radicand, index = storey.spelling
    if radicand is not None:
        return radicand.to_sympy() ** sympy.Rational(1, index)
    minimal, place = storey.root.identity()
    return _root_of(minimal, place)


def _root_of(minimal: fmpq_poly, place: int) -> Any:
    polynomial = sympy.Poly(list(map(int, reversed(minimal.numer().coeffs()))), sympy.Symbol("t"))
    if root_balls(minimal)[place].imag.is_zero():
        return sympy.rootof(polynomial, place)
    # SymPy may scale the polynomial, and so give a multiple of a CRootOf.
    for own in sorted(range(minimal.degree()), key=lambda i: abs(i - place)):
        scale, root = (found := sympy.CRootOf(polynomial, own, radicals=False)).as_coeff_Mul()
        if place == place_of(minimal, lambda bits: _approximation(root)(bits) * _fraction(scale)):  # noqa: B023
            break
    return sympy.rootof(polynomial, own) if minimal.degree() == 2 else found


def to_sympy(field: Domain, raw: Any, symbols: Sequence[Any]) -> Any:
    """One of FLINT's polynomials in the symbols. The generator of a number field needs none."""
    return sympy.Add(
        *(
            sympy.Mul(
                sympy.Rational(int(number.numerator), int(number.denominator)),
                *(_root(storey) ** power for storey, power in powers),
                *(x ** int(power) for x, power in zip(symbols, key, strict=False) if power),
            )
            for number, powers, key in field.written_terms(raw)
        )
    )
