"""The one hook by which a room reaches a room above it.

``ring("x + y")``, ``f.to_sympy()`` and ``f.to_latex()`` are methods of objects in ``algebra/`` whose work is done in
``notation/``. They call ``upward.reading.read``, and so on; each module is imported on first use. ``PolynomialRing``
is here for annotations only: a ring makes polynomials, and each polynomial knows its ring.
"""

from __future__ import annotations

from importlib import import_module

TYPE_CHECKING = False  # `import bridge` comes here, and `typing` would take most of its time


def load(module: str) -> Any:
    """A module of this package, by its name below ``bridge``."""
    return import_module(f"bridge.{module}")


if TYPE_CHECKING:
    from typing import Any

    from bridge.algebra.ring import PolynomialRing
    from bridge.notation import (
        declarations,
        latex,
        numbers,
        reading,
        sage_conversion,
        sympy_conversion,
        sympy_numbers,
    )
else:

    def __getattr__(name):
        if name not in __all__ or name == "PolynomialRing":
            raise AttributeError(name)
        return globals().setdefault(name, load(f"notation.{name}"))


__all__ = [
    "PolynomialRing",
    "declarations",
    "latex",
    "load",
    "numbers",
    "reading",
    "sage_conversion",
    "sympy_conversion",
    "sympy_numbers",
]
