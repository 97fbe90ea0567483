"""What the public classes of posed maps share: accessors, conversions, text and equality. No mathematics."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar, cast

from bridge import upward
from bridge.algebra.displayable import Displayable, Rows
from bridge.algebra.polynomial import Polynomial
from bridge.errors import InputError
from bridge.notation.libraries import library_of
from bridge.spaces.posed import Posed
from bridge.spaces.ring import Ring

if TYPE_CHECKING:
    from bridge.algebra.symmetry.group import Symmetry


class PosedMap(Displayable):
    """A map at a base point. A function is that function to ``SR``, to a ring of Sage and to ``sympify``."""

    _posed: Posed
    _constructor: ClassVar[str]
    """The public class that reads it. Maps of two such classes are never equal."""

    @property
    def ring(self) -> Ring:
        """That of the components: the variables, then any parameters."""
        return cast("Ring", self._posed.ring)

    @property
    def components(self) -> tuple[Polynomial, ...]:
        """f(at + x) − f(at). One that is no polynomial is an ``Analytic``, which gives any ``jet``."""
        return cast("tuple[Polynomial, ...]", self._posed.components)

    @property
    def at(self) -> tuple[Polynomial, ...]:
        """The base point, as constant polynomials: the variables, then any parameters."""
        return self._posed.at

    @property
    def value(self) -> Polynomial | tuple[Polynomial, ...]:
        """That of the function at the base point; for a map, that of each component."""
        return self._posed.value

    @property
    def variables(self) -> tuple[str, ...]:
        return self._posed.variables

    @property
    def symmetry(self) -> Symmetry | None:
        return self._posed.symmetry

    def to_sympy(self, *, vector: bool | None = None) -> Any:
        """The components in SymPy. ``vector=False`` asks for a function, ``vector=True`` for a column ``Matrix``."""
        if vector:
            return upward.sympy_conversion.matrix_to_sympy(self.components)
        return super().to_sympy() if vector is None else self._function().to_sympy()

    def to_sage(self, *, vector: bool | None = None) -> Any:
        """The components in Sage. ``vector=False`` asks for a function, ``vector=True`` for a ``vector``."""
        if vector:
            return upward.sage_conversion.vector_to_sage(self.components)
        return super().to_sage() if vector is None else self._function().to_sage()

    def _function(self) -> Any:
        if len(self.components) > 1:
            raise InputError(
                f"this map has {len(self.components)} components, so it is no function; take one"
            )
        return self.components[0]

    def _sympy_(self) -> Any:
        return self.to_sympy(vector=len(self.components) > 1)

    def _symbolic_(self, ring: Any) -> Any:
        return self._function()._symbolic_(ring)

    def _polynomial_(self, parent: Any) -> Any:
        if not hasattr(function := self._function(), "_polynomial_"):
            raise InputError("this function is analytic, and no polynomial; take its jet(degree)")
        return function._polynomial_(parent)

    def _place(self) -> Rows:
        return self._posed.rows()

    def _exported(self) -> object:
        return self._posed.exported() if len(self.components) > 1 else self.components[0]

    def _latex(self, limit: int | None) -> str:
        from bridge.notation.latex import value_latex

        return self._posed.located_latex(value_latex(self._exported(), limit))

    def _arguments(self) -> dict[str, str]:
        return self._posed.arguments()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, PosedMap):
            return (self._constructor, self._posed.identity()) == (
                other._constructor,
                other._posed.identity(),
            )
        # After NotImplemented, SymPy and Sage would convert this map and compare the functions.
        return False if library_of(other) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.components)

    def __str__(self) -> str:
        return self._posed.located(", ".join(map(str, self.components)))

    def __repr__(self) -> str:
        return call_text(self._constructor, self._posed.spelled(self._posed.uncentred()), self._arguments())


def call_text(name: str, first: str, keywords: Mapping[str, str]) -> str:
    return f"{name}({first!r}, {', '.join(f'{key}={value!r}' for key, value in keywords.items())})"
