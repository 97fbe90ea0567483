"""Exact conversion from and to SymPy."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import Any

import sympy
from flint import fmpq

from bridge import upward
from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.fields.domain import Domain
from bridge.algebra.flat import to_flint
from bridge.algebra.names import plain_name
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import excerpt
from bridge.errors import InputError, LimitError, RingMismatchError, UnsupportedError
from bridge.notation import sympy_numbers
from bridge.notation.limits import JET_ADVICE, Arithmetic
from bridge.notation.origin import Declarations, Origin

_TOO_DEEP = "the SymPy expression is nested deeper than Python's recursion limit"


def _as_poly(value: Any) -> Any:
    """A ``Poly`` for an element of ``sympy.ring``; anything else as it is."""
    if isinstance(value, sympy.polys.rings.PolyElement):
        return sympy.Poly.from_dict(dict(value), *value.ring.symbols, domain=value.ring.domain)
    return value


def _characteristic(poly: Any) -> int:
    domain = poly.domain
    while domain.is_Composite:
        domain = domain.domain
    if domain.is_FiniteExtension:
        raise UnsupportedError(f"the coefficients must be QQ, GF(p) or rational functions, not {domain}")
    return int(domain.characteristic()) if domain.is_FiniteField else 0


def _declared_variables(value: Any) -> tuple[Any, ...]:
    """Those of a ``Poly``, or of a ``Lambda``, which is also what Sage's ``f(x, y) = ...`` becomes."""
    if isinstance(value, sympy.Lambda):
        return tuple(value.variables)
    return tuple(value.gens) if isinstance(value, sympy.Poly) else ()


def note_symbols(value: Any, seen: dict[str, Any], origin: Origin) -> None:
    """Enter the symbols of an expression under their names here."""
    value = _as_poly(value)
    try:
        symbols = {*getattr(value, "free_symbols", ()), *_declared_variables(value)}
    except RecursionError:
        raise LimitError(_TOO_DEEP) from None
    for symbol in symbols:
        if isinstance(symbol, sympy.Symbol):
            origin.remember_symbol(_distinct_name(symbol, seen), symbol)


def declared_by(value: Any, origin: Origin) -> Declarations | None:
    """The variables, constants and prime field that a ``Poly`` or a ``Lambda`` declares."""
    value = _as_poly(value)
    variables = _declared_variables(value)
    if not variables or not all(own.is_Symbol for own in variables):
        return None
    constants = sorted(plain_name(symbol.name) for symbol in value.free_symbols - set(variables))
    prime = _characteristic(value) if isinstance(value, sympy.Poly) else 0
    names = tuple(plain_name(own.name) for own in variables)
    return Declarations(names, tuple(constants), Domain.named(f"GF({prime})" if prime else "QQ"))


def numbers_in(value: Any) -> list[AlgebraicNumber]:
    return sympy_numbers.numbers_in(_as_poly(value))


def has_pi(value: Any) -> bool:
    return any(part is sympy.pi for part in sympy_numbers.parts(value))


def _distinct_name(symbol: Any, seen: dict[str, Any]) -> str:
    if seen.setdefault(name := plain_name(symbol.name), symbol) != symbol:
        raise InputError(
            f"two different SymPy symbols are both named {name}, perhaps with different assumptions; "
            "use one of them throughout"
        )
    return name


def entries(value: Any, as_vectors: bool) -> list[Any] | None:
    """The items of a container; ``None`` for an expression. The vectors of a matrix are its columns."""
    if isinstance(value, sympy.MatrixBase):
        if as_vectors:
            return [list(value.col(j)) for j in range(value.cols)]
        if min(value.shape) > 1:
            raise InputError(f"expected one row or column, not a {value.rows} by {value.cols} matrix")
        return list(value)
    if isinstance(value, sympy.Lambda) and (parts := entries(value.expr, as_vectors=False)) is not None:
        return [sympy.Lambda(value.variables, part) for part in parts]
    if isinstance(value, sympy.GroebnerBasis):  # its expressions would not know their coefficients
        return list(value.polys) or [sympy.Poly(0, *value.gens, domain=value.domain)]
    return list(value) if isinstance(value, sympy.Tuple | sympy.FiniteSet | sympy.NDimArray) else None


class _SympyReader:
    def __init__(self, arithmetic: Arithmetic) -> None:
        self._arithmetic = arithmetic
        self._ring = arithmetic.ring
        self._symbols: dict[str, Any] = {}
        # SymPy shares subexpressions, so a small object can stand for an enormous tree.
        self._done: dict[int, tuple[Any, Polynomial]] = {}

    def read(self, value: Any) -> Polynomial:
        if id(value) not in self._done:
            self._done[id(value)] = value, self._convert(value)
        return self._done[id(value)][1]

    def _convert(self, value: Any) -> Polynomial:
        arithmetic = self._arithmetic
        if isinstance(value, sympy.Symbol):
            return self._symbol(value)
        if isinstance(value, sympy.Rational):
            return self._ring.scalar(fmpq(value.p, value.q))
        if isinstance(value, sympy.Add):
            return arithmetic.sum(list(map(self.read, value.args)))
        if isinstance(value, sympy.Mul):
            return self._product(value.args)
        if (number := sympy_numbers.irrational(value)) is not None:
            return arithmetic.number(number)
        if value is sympy.pi and arithmetic.pi is not None:
            self._ring._origin.remember_symbol(str(arithmetic.pi), value)
            return arithmetic.pi
        if isinstance(value, sympy.Lambda):
            return self.read(value.expr)
        if isinstance(value, sympy.Eq):
            return arithmetic.equation(self.read(value.lhs), self.read(value.rhs))
        if isinstance(value, sympy.Order):
            return arithmetic.unknown_terms(_order(value), [plain_name(x.name) for x in value.variables])
        if value is sympy.E and arithmetic.expands_functions:
            return arithmetic.function("exp", self._ring.one)
        if isinstance(value, sympy.Pow) and value.exp.is_Rational:
            if value.exp.is_Integer or value.free_symbols or arithmetic.expands_functions:
                return arithmetic.power(self.read(value.base), fmpq(value.exp.p, value.exp.q))
        elif isinstance(value, sympy.Pow) and value.free_symbols and arithmetic.expands_functions:
            logarithm = arithmetic.function("log", self.read(value.base))
            return arithmetic.function("exp", arithmetic.product(self.read(value.exp), logarithm))
        elif _is_builtin(value) and (value.free_symbols or arithmetic.expands_functions):
            return arithmetic.function(type(value).__name__, self.read(value.args[0]))
        raise InputError(_refusal(value))

    def _symbol(self, symbol: Any) -> Polynomial:
        if not symbol.is_commutative:
            raise InputError(f"the symbol {symbol} does not commute")
        name = _distinct_name(symbol, self._symbols)
        result = self._ring.symbol(name)
        self._ring._origin.remember_symbol(name, symbol)
        return result

    def _product(self, factors: Iterable[Any]) -> Polynomial:
        above, below = [], []
        for factor in factors:
            if factor.is_Pow and factor.exp.is_Integer and factor.exp < 0:
                below.append(self._arithmetic.power(self.read(factor.base), fmpq(-factor.exp.p)))
            else:
                above.append(self.read(factor))
        top = reduce(self._arithmetic.product, above or [self._ring.one])
        return reduce(self._arithmetic.quotient, below, top)


def _order(rest: Any) -> int:
    """The least degree of the terms that ``O(...)`` stands for."""
    if any(rest.point) or not rest.expr.is_polynomial(*rest.variables):
        raise InputError(f"{excerpt(rest)} is not the rest of a power series at the origin")
    return min(map(sum, sympy.Poly(rest.expr, *rest.variables).monoms())) if rest.variables else 0


def _is_builtin(call: Any) -> bool:
    return (
        isinstance(call, sympy.Function)
        and len(call.args) == 1
        and not isinstance(call, sympy.core.function.AppliedUndef)
    )


def _refusal(value: Any) -> str:
    shown = excerpt(value)
    if not isinstance(value, sympy.Basic | sympy.MatrixBase):
        return f"cannot read a {type(value).__name__}; pass Poly objects, which keep their domain"
    if floats := isinstance(value, sympy.Expr) and value.atoms(sympy.Float):
        number = float(next(iter(floats)))
        return (
            f"{number!r} is a binary float, which may not be the number that you mean; "
            f'write sympy.Rational("{number!r}"), or give the polynomial as text'
        )
    if isinstance(value, sympy.Expr) and value.is_number:
        if value.is_transcendental:
            advice = "if it is the only such number, put a symbol in its place and list it in constants="
            return f"the coefficient {shown} is not algebraic; {advice}"
        return f"the coefficient {shown} is not understood; write an algebraic number with roots or CRootOf"
    advice = f"; {JET_ADVICE}" if isinstance(value, sympy.Pow) else ""
    return f"{shown} is not a polynomial{advice}"


def read(value: Any, arithmetic: Arithmetic) -> Polynomial:
    value, domain = _as_poly(value), arithmetic.ring.domain
    if isinstance(value, sympy.Poly):
        if _characteristic(value) not in (0, domain.characteristic):
            raise RingMismatchError(f"a polynomial over {value.domain} has no meaning over {domain}")
        value = value.as_expr()
    try:
        return _SympyReader(arithmetic).read(value)
    except RecursionError:
        raise LimitError(_TOO_DEEP) from None


def _symbol(name: str, remembered: Any) -> Any:
    """A constant that stands for a number is remembered as a function's name and the text of its argument."""
    if type(remembered) is not tuple:
        return sympy.Symbol(name) if remembered is None else remembered
    function, argument = remembered
    number = upward.load("api.number").number
    return getattr(sympy, function)(number(argument).to_sympy()) if argument else sympy.pi


def to_sympy(polynomial: Polynomial) -> Any:
    ring = polynomial.ring
    symbols = [_symbol(name, ring._origin.symbol(name)) for name in ring.names]
    parts = polynomial.numerator, polynomial.denominator
    top, bottom = (sympy_numbers.to_sympy(ring.domain, to_flint(part), symbols) for part in parts)
    return top / bottom


def matrix_to_sympy(functions: Iterable[Any]) -> Any:
    return sympy.Matrix([entry.to_sympy() for entry in functions])
