"""Polynomials, and the values that results hold, as LaTeX for math mode. ``lines.py`` then breaks it."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from bridge.algebra.displayable import value_text
from bridge.algebra.fields.domain import NUMBER_TYPES
from bridge.algebra.fields.number_field import NumberField
from bridge.algebra.fields.rational_functions import RationalFunction
from bridge.algebra.printing import sum_text, term_text
from bridge.notation.latex.words import name_latex, names_latex, text_latex

if TYPE_CHECKING:
    from bridge.algebra.polynomial import Polynomial
    from bridge.algebra.ring import PolynomialRing


def _monomial(exponents: Sequence[Any], names: Sequence[str]) -> str:
    pairs = zip(names, exponents, strict=True)
    return " ".join(name if power == 1 else f"{name}^{{{power}}}" for name, power in pairs if power)


def _product(coefficient: str, monomial: str) -> str:
    return term_text(coefficient, monomial, " ")


def _number(number: object) -> str:
    return re.sub(r"([0-9]+)/([0-9]+)", r"\\frac{\1}{\2}", str(number))


def _root(storey: NumberField, power: int) -> str:
    name, radicand, index = storey.spelling
    if name:
        return _monomial([power], ["i" if radicand else name_latex(name)])
    if radicand is None:
        minimal, place = storey.root.identity()
        terms = [_product(str(c), _monomial([i], "t")) for i, c in enumerate(minimal.numer().coeffs()) if c]
        return _monomial([power], [rf"\operatorname{{RootOf}}\left({sum_text(terms[::-1])}, {place}\right)"])
    power, index = Fraction(power, index).as_integer_ratio()
    return _monomial([power], [rf"\sqrt{f'[{index}]' * (index > 2)}{{{number_latex(radicand)}}}"])


def number_latex(number: RationalFunction) -> str:
    return _coefficient(number, is_factor=False)


def _coefficient(coefficient: object, constants: Sequence[str] = (), is_factor: bool = True) -> str:
    if not isinstance(coefficient, RationalFunction):
        return _number(coefficient)
    constants = constants or names_latex(coefficient.field.generators)

    def terms(raw: Any) -> list[tuple[Any, str]]:
        return [
            (
                number,
                " ".join([*(_root(*own) for own in roots), _monomial(key, constants[: len(key)])]).strip(),
            )
            for number, roots, key in coefficient.field.written_terms(raw)
        ]

    def part(own: list[tuple[Any, str]], scale: int = 1) -> str:
        return sum_text(_product(_number(number * scale), monomial) for number, monomial in own)

    top, bottom = terms(coefficient.numerator), terms(coefficient.denominator)
    if coefficient.denominator.is_one():
        return rf"\left({part(top)}\right)" if len(top) > 1 and is_factor else part(top)
    scale = math.lcm(*(int(number.q) for number, _ in top + bottom))
    sign = -1 if top[0][0] < 0 else 1
    return rf"{'-' if sign < 0 else ''}\frac{{{part(top, sign * scale)}}}{{{part(bottom, scale)}}}"


def _first(items: Sequence[Any], limit: object) -> Sequence[Any]:
    """``sympy.latex`` also calls ``_latex``, with its printer in place of a limit, and so gets everything."""
    return items[:limit] if isinstance(limit, int) else items


def _abridged(parts: list[str], count: int, noun: str) -> list[str]:
    left_out = count - len(parts)
    return [*parts, rf"\cdots \text{{ ({left_out} more {noun})}}"] if left_out else parts


def polynomial_latex(polynomial: Polynomial, limit: int | None = None) -> str:
    """At most ``limit`` terms are shown, and the others counted."""
    ring, terms = polynomial.ring, polynomial.terms()
    names, size = names_latex(ring.names), len(ring.variables)
    parts = [
        _product(_coefficient(coefficient, names[size:]), _monomial(exponents, names[:size]))
        for exponents, coefficient in _first(terms, limit)
    ]
    return sum_text(_abridged(parts, len(terms), "terms"))


def ring_latex(ring: PolynomialRing) -> str:
    domain, names, size = ring.domain, names_latex(ring.names), len(ring.variables)
    prime = domain.characteristic
    field = rf"\mathbb{{F}}_{{{prime}}}" if prime else r"\mathbb{Q}" if domain.is_field else r"\mathbb{Z}"
    if isinstance(domain, NumberField):
        field += f"({', '.join([*names[size:-1], *(_root(own, 1) for own in domain.storeys)])})"
    elif domain.generators:
        field += f"({', '.join(names[size:])})"
    return rf"{field}[{', '.join(names[:size])}] \text{{ ordered by {ring.ordering}}}"


class Written(str):
    """A value that is LaTeX already."""

    def _latex(self, limit: int | None) -> str:
        return self


def _array(columns: str, lines: Iterable[str]) -> str:
    return rf"\begin{{array}}{{{columns}}} " + r" \\ ".join(lines) + r" \end{array}"


def rows_latex(rows: Iterable[tuple[str, object]], limit: int | None) -> str:
    def cell(label: str, value: object) -> str:
        if label == "group" and (group := re.fullmatch(r"([A-Z])(e?)(\+?)", str(value))):
            return rf"\mathcal{{{group[1]}}}" + "_{e}" * len(group[2]) + "^{+}" * len(group[3])
        return value_latex(value, limit)

    return _array("ll", (f"{text_latex(f'{label}:')} & {cell(label, value)}" for label, value in rows))


def grid_latex(head: Sequence[object], rows: Sequence[Sequence[object]], limit: int | None) -> str:
    """A table with a head, and a label at the start of each row."""
    lines = [" & ".join(value_latex(cell, limit) for cell in row) for row in (head, *_first(rows, limit))]
    top, *body = _abridged(lines, len(rows) + 1, "rows")
    return _array("c|" + "c" * (len(head) - 1), [top, r"\hline " + r" \\ ".join(body)])


def _entry(key: object, value: object, limit: int | None) -> str:
    name = value_latex(key, limit)
    return (text_latex(f"{key}:") + " & " if r"\text" in name else f"{name} = ") + value_latex(value, limit)


def value_latex(value: object, limit: int | None = None) -> str:
    """Any value that a result holds. ``limit`` caps the terms of a polynomial and the items of a list."""
    if (own := getattr(value, "_latex", None)) is not None:
        return str(own(limit))
    if isinstance(value, bool) or value is None:
        return text_latex(value_text(value))
    if isinstance(value, float) and math.isinf(value):
        return "-" * (value < 0) + r"\infty"
    if isinstance(value, NUMBER_TYPES):
        return _coefficient(value, is_factor=False)
    if isinstance(value, Mapping) and value:
        return _array("ll", (_entry(key, own, limit) for key, own in value.items()))
    if isinstance(value, list | tuple | Mapping):
        items = [value_latex(item, limit) for item in _first(list(value), limit)]
        for i, item in enumerate(_first(list(value), limit)):
            if type(item) in (list, tuple):
                items[i] = rf"\left({items[i]}\right)"
        return r",\; ".join(_abridged(items, len(value), "items")) or text_latex("none")
    lines = [text_latex(line) for line in str(value).splitlines()]
    return _array("l", lines) if lines[1:] else "".join(lines)
