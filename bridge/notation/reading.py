"""The edge: whatever a user passes becomes names, polynomials and lists of them."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import accumulate, pairwise
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeVar

from bridge import upward
from bridge.algebra.fields.domain import NUMBER_TYPES
from bridge.algebra.names import NAME, conventional_order, plain_name
from bridge.algebra.polynomial import Polynomial
from bridge.algebra.printing import excerpt
from bridge.algebra.vector import Vector
from bridge.errors import InputError, LimitError
from bridge.notation.libraries import converter, library_of, without_symbolic_ring
from bridge.notation.limits import MAX_NAMES, Arithmetic
from bridge.notation.origin import Origin
from bridge.notation.text.parser import Enclosed, parse

if TYPE_CHECKING:
    from bridge.algebra.ring import PolynomialRing

Given = TypeVar("Given")

_DOTS = r"\s*(?:,\s*)?(?:\.\.\.?|…)\s*(?:,\s*)?"
_RANGE = re.compile(
    rf"\b(?:(?P<stem>[^\W\d_]+_?)(?:\((?P<i>[0-9]{{1,9}})(?:{_DOTS}(?P<j>[0-9]{{1,9}}))?\)"
    rf"|(?P<m>[0-9]{{1,9}}){_DOTS}(?P=stem)(?P<n>[0-9]{{1,9}})\b)|(?P<a>[a-z]){_DOTS}(?P<z>[a-z])\b)"
)


def reusable(values: Given) -> Given | list[object]:
    """A generator as a list, for input that is read twice: once for its ring, once for its polynomials."""
    return list(values) if isinstance(values, Iterator) else values


def computed_in_sage(operation: Callable[[Any, Any], Any], own: Any, other: object) -> Any:
    """``operation(own, other)`` as Sage's object, if ``other`` is one; else ``NotImplemented``."""
    if library_of(other) != "sage" or not hasattr(other, "parent"):
        return NotImplemented
    return operation(upward.sage_conversion.operand(own, other), other)


def read_names(value: object, role: str, origin: Origin | None = None) -> tuple[str, ...]:
    """Distinct names, from one string or from a list of strings or symbols, which ``origin`` remembers."""
    if value is None or (type(value) is tuple and not value):
        return ()
    if isinstance(value, str):
        items: list[Any] = _RANGE.sub(_names_in_range, unenclosed(value)).replace(",", " ").split()
    else:
        items = listed(value)
    names: dict[str, None] = {}
    for item in items:
        name = plain_name(item.strip()) if isinstance(item, str) else _symbol_name(item, origin or Origin())
        if not NAME.fullmatch(name):
            raise InputError(
                f"{excerpt(item)!r} cannot be the name of a {role}: "
                "a name is a letter followed by letters, digits or underscores"
            )
        if name in names:
            raise InputError(f"the {role} {name} is listed twice")
        names[name] = None
    return tuple(sorted(names, key=conventional_order) if isinstance(value, set | frozenset) else names)


def _names_in_range(match: re.Match[str]) -> str:
    """Singular's x(1..3) and x(2), and Macaulay2's x_0..x_4 and a..d."""
    if match["a"]:
        names = [chr(code) for code in range(ord(match["a"]), ord(match["z"]) + 1)]
    else:
        first = int(match["i"] or match["m"])
        last = int(match["j"] or match["n"] or first)
        if last - first >= MAX_NAMES:
            raise LimitError(f"{match[0]} has more names than the limit of {MAX_NAMES}")
        names = [f"{match['stem']}{index}" for index in range(first, last + 1)]
    if not names:
        raise InputError(f"the range {match[0]} holds no name")
    return ", ".join(names)


def unenclosed(text: str) -> str:
    """The text without a pair of brackets around the whole of it."""
    text = text.strip()
    if not text.startswith(("(", "[", "{", "⟨", "<")):
        return text
    *inside, last = accumulate((sign in "([{⟨<") - (sign in ")]}⟩>") for sign in text)
    return text[1:-1] if all(inside) and not last else text


def split_items(text: str) -> list[str]:
    """The parts between the commas that no bracket encloses."""
    depths = accumulate((sign in "([{") - (sign in ")]}") for sign in text)
    cuts = [-1, *(i for i, depth in enumerate(depths) if text[i] == "," and not depth), len(text)]
    return [text[start + 1 : end] for start, end in pairwise(cuts)]


def _symbol_name(item: Any, origin: Origin) -> str:
    item = without_symbolic_ring(item)
    if library_of(item) == "sympy" and getattr(item, "is_Symbol", False):
        origin.remember_symbol(name := plain_name(item.name), item)
        return name
    if isinstance(item, Polynomial):
        origin.absorb(item.ring._origin)
    elif library_of(item) == "sage":
        if (parent := upward.sage_conversion.polynomial_parent(item)) is not None:
            origin.remember_parent(parent)
    elif library_of(item) != "sympy" or getattr(item, "is_number", False):
        return f"<{item}>"  # None and pi print like names, but are none
    return str(item)


def read(value: object, ring: PolynomialRing) -> Polynomial:
    return read_polynomial(value, Arithmetic(ring))


def read_polynomial(value: object, arithmetic: Arithmetic) -> Polynomial:
    ring = arithmetic.ring
    if isinstance(value, str):
        items = parse(value, arithmetic)
        if len(items) != 1 or isinstance(items[0], list):
            raise InputError(f"expected one polynomial, not {excerpt(value)!r}")
        return items[0]
    if isinstance(value, Polynomial):
        return ring(value)
    if isinstance(value, NUMBER_TYPES):
        return ring.scalar(value)
    if isinstance(value, Decimal) and value.is_finite():
        return read_polynomial(str(value), arithmetic)
    if library := converter(value := without_symbolic_ring(value)):
        return library.read(value, arithmetic)
    if isinstance(value, Real) and math.isfinite(value):
        raise InputError(
            f"{value} is a binary float, which may not be the number that you mean; "
            f'write it as text, "{value}", or as a Fraction'
        )
    raise InputError(f"cannot read the {type(value).__name__} {excerpt(value)} as a polynomial")


def entries(value: Any, as_vectors: bool = False) -> list[Any] | None:
    """The items of a container other than text; ``None`` for anything else.

    With ``as_vectors``, a lone vector is one item, and a matrix is a list of vectors.
    """
    if type(value) in (tuple, list):
        return list(value)
    if isinstance(value, (str, Polynomial, bytes, bytearray)):
        return None
    if isinstance(value, Vector):
        return [value] if as_vectors else list(value)
    if library := converter(value):
        return library.entries(value, as_vectors)
    if isinstance(value, set | frozenset):
        return sorted(value, key=str)
    if isinstance(value, Mapping) or getattr(value, "ndim", None) == 0:
        return None
    return list(value) if isinstance(value, Iterable) else None


def listed(value: object, as_vectors: bool = False) -> list[Any]:
    """The ``entries``; anything that has none is one item."""
    found = entries(value, as_vectors)
    return [value] if found is None else found


def read_list(values: object, ring: PolynomialRing, arithmetic: Arithmetic | None = None) -> list[object]:
    """The items of a list of polynomials. Text is parsed; other items are left for the ring to read."""
    if isinstance(values, str):
        items = parse(values, arithmetic or Arithmetic(ring))
        return list(items[0] if len(items) == 1 and isinstance(items[0], list) else items)
    return listed(values)


def read_rows(
    values: object, ring: PolynomialRing, rank: int | None = None, vector_brackets: str = "["
) -> list[Polynomial | list[Any]]:
    """The items of a list of polynomials or vectors: each a polynomial, or the list of a vector's entries.

    Polynomials in one pair of brackets are one vector only in ``vector_brackets``, or where ``rank`` asks for it.
    """
    if isinstance(values, str):
        items = parse(values, Arithmetic(ring))
        if len(items) == 1 and isinstance(whole := items[0], Enclosed):
            is_vector = (rank or 1) > 1 or whole.opener in vector_brackets
            if not is_vector or all(isinstance(own, list) for own in whole):
                return whole
        return items
    return [_read_row(item, ring) for item in listed(values, as_vectors=True)]


def _read_row(item: object, ring: PolynomialRing) -> Polynomial | list[Any]:
    if isinstance(item, str):
        items = parse(item, Arithmetic(ring))
        return items[0] if len(items) == 1 else items
    found = entries(item)
    return ring.element(item) if found is None else found


def read_relations(values: object, ring: PolynomialRing) -> list[tuple[Polynomial, str]]:
    """Each as a polynomial that must vanish, with its left side, which may name a constant."""
    if isinstance(values, str):
        values = split_items(unenclosed(values))
    items = values if isinstance(values, list | tuple) else [values]
    pairs = values.items() if isinstance(values, Mapping) else map(_sides, items)
    return [(ring(left) - ring(right), str(left).strip()) for left, right in pairs]


def _sides(relation: object) -> tuple[object, object]:
    if isinstance(relation, str):
        left, equals, right = relation.replace("==", "=").partition("=")
        return left, right if equals else 0
    return getattr(relation, "lhs", relation), getattr(relation, "rhs", 0)
