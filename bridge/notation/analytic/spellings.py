"""Letters in a function's argument that may stand for numbers."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Set
from typing import TYPE_CHECKING

from bridge import upward
from bridge.notation.declarations import leaves, warn_of_reading
from bridge.notation.libraries import library_of
from bridge.notation.text.tokens import FUNCTIONS, Source
from bridge.notation.text.words import names_in_arguments, vocabulary

if TYPE_CHECKING:
    from bridge.algebra.ring import PolynomialRing

_PI = {"pi", "π", "Pi"}
_NUMBERS = {"e": "exp(1)", "E": "exp(1)", "i": "the imaginary unit, which is sqrt(-1)"}


def _holds_pi(leaf: object, spellings: Set[str], declared: tuple[str, ...]) -> bool:
    if isinstance(leaf, str):
        return not spellings.isdisjoint(Source(leaf, vocabulary(declared).name).words())
    return library_of(leaf) == "sympy" and upward.sympy_conversion.has_pi(leaf)


def pi_in_point(coordinates: Iterable[object], undeclared: Collection[str]) -> list[str]:
    """A coordinate is a number, so the map's ``undeclared`` name for π is that number if the point holds it."""
    names = sorted(_PI & set(undeclared))
    return names if names and any(_holds_pi(own, _PI, ()) for own in coordinates) else []


def spellings_of_pi(expression: object, ring: PolynomialRing, undeclared: Collection[str]) -> list[str]:
    """The names that mean π: anywhere if the ring lacks them, and in a function's argument if they are ``undeclared``.

    Those that may mean another number there get a warning.
    """
    known, found = vocabulary(ring.names), set()
    unknown = tuple(name for name in ("pi", "Pi") if not known.readings(name))
    for leaf in leaves(expression):
        if "pi" in unknown and _holds_pi(leaf, {"pi", "π"}, ring.names):
            found.add("pi")
        if isinstance(leaf, str) and any(name in Source(leaf).text for name in FUNCTIONS):
            found |= names_in_arguments(leaf, ring.names + unknown) & {*undeclared, *unknown}
    for name in sorted(found & _NUMBERS.keys()):
        warn_of_reading(
            f"{name} in a function's argument is read as a name, not as {_NUMBERS[name]}; "
            "list it in variables= or constants= to confirm that",
        )
    return sorted(found & _PI)
