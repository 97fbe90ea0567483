"""SymPy and Sage behind one face. Each is imported only when one of its objects is met."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, Protocol

from bridge import upward
from bridge.algebra.fields.algebraic_number import AlgebraicNumber
from bridge.algebra.polynomial import Polynomial
from bridge.notation.limits import Arithmetic
from bridge.notation.origin import Declarations, Origin


class Converter(Protocol):
    """The functions that ``sympy_conversion`` and ``sage_conversion`` both have."""

    def entries(self, value: Any, as_vectors: bool) -> list[Any] | None: ...
    def numbers_in(self, value: Any) -> list[AlgebraicNumber]: ...
    def declared_by(self, value: Any, origin: Origin) -> Declarations | None: ...
    def read(self, value: Any, arithmetic: Arithmetic) -> Polynomial: ...


def library_of(value: object) -> str:
    """``"sympy"`` or ``"sage"`` for their objects and those of subclasses, found without importing either."""
    own: type = type(value)
    return _library_of_class(own)


@lru_cache(maxsize=256)
def _library_of_class(own: type) -> str:
    for kind in own.__mro__:
        if (package := str(kind.__module__).partition(".")[0]) in ("sympy", "sage"):
            return package
    return ""


def converter(value: object) -> Converter | None:
    if not (library := library_of(value)):
        return None
    return upward.sympy_conversion if library == "sympy" else upward.sage_conversion


def without_symbolic_ring(value: object) -> object:
    """Expressions of Sage's symbolic ring are read through SymPy."""
    return upward.sage_conversion.as_sympy(value) if library_of(value) == "sage" else value
