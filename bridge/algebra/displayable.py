"""What every public object offers for showing it and for handing it on: text, LaTeX, SymPy and Sage."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from typing import Any, TypeAlias, TypeVar, overload

from bridge import upward
from bridge.algebra.names import LETTER_COMMANDS
from bridge.runtime.storage import Stored

Item = TypeVar("Item")
Rows: TypeAlias = Sequence[tuple[str, object]]

# A browser takes minutes to set a formula of megabytes.
_TERMS_IN_A_NOTEBOOK = 100
_PEOPLE = ("milnor", "tjurina", "hilbert", "hessian", "newton")
_SPOKEN = {
    "first_term_above_stem": "first further term that cannot be removed",
    "last_has_several_tangents": "several tangents at the last of them",
    "order_of_y^2_coefficient": "order of the coefficient of y^2",
}
PAGE_WIDTH = 32
"""In em. It fits the text of LaTeX's standard classes at 10, 11 and 12 pt."""


class Formatted:
    """An object with a formula: it shows as such in Jupyter, and to the ``latex`` of Sage and of SymPy."""

    __slots__ = ()

    def _latex(self, limit: int | None) -> str:
        """The formula, with at most ``limit`` terms of a polynomial and items of a list, and lines of any length."""
        raise NotImplementedError

    def to_latex(self) -> str:
        """LaTeX for math mode, in full, in lines that fit a page. It needs the packages amsmath and amssymb."""
        return upward.latex.broken(self._latex(None), PAGE_WIDTH)

    def _latex_(self) -> str:
        return self.to_latex()

    def _repr_latex_(self) -> str:
        formula = upward.latex.broken(self._latex(_TERMS_IN_A_NOTEBOOK), PAGE_WIDTH)
        return rf"$\displaystyle {formula}$"


class Typeset(Formatted, Stored):
    """One that pickles."""

    __slots__ = ()


class Displayable(Typeset):
    """A result, shown and converted from the labelled fields that ``_rows`` lists."""

    __slots__ = ()

    def _rows(self) -> Rows:
        """Pairs of a label and a polynomial, vector, number, text, result, or a tuple or mapping of them.

        By default they are the fields of a dataclass.
        """
        return self._named(*(field.name for field in fields(self)))  # type: ignore[arg-type]

    def _named(self, *names: str) -> list[tuple[str, object]]:
        """The rows of these attributes, under their own names."""
        return [(name.replace("_", " "), getattr(self, name)) for name in names]

    def _shown_rows(self) -> Rows:
        """The fields as people read them, which may differ from what programs get."""
        return [
            (
                label,
                {in_words(key): own for key, own in value.items()} if isinstance(value, Mapping) else value,
            )
            for label, value in self._rows()
        ]

    def _exported(self) -> object:
        """What SymPy and Sage get: the elements of an iterable result, else its fields by label."""
        if isinstance(self, Iterable):
            return list(self)
        return {label.replace(" ", "_"): value for label, value in self._rows()}

    def _latex(self, limit: int | None) -> str:
        return upward.latex.rows_latex(self._shown_rows(), limit)

    def to_sympy(self) -> Any:
        """The polynomials and vectors of this result in SymPy, in the user's own symbols."""
        return _converted(self._exported(), "to_sympy")

    def to_sage(self) -> Any:
        """The polynomials and vectors of this result in Sage, in the user's own ring."""
        return _converted(self._exported(), "to_sage")

    def __str__(self) -> str:
        return rows_text(self._shown_rows())

    def __repr__(self) -> str:
        return str(self)


class Listed(Sequence[Item]):
    """A sequence of its ``_elements``."""

    __slots__ = ()
    _elements: tuple[Item, ...]

    def __len__(self) -> int:
        return len(self._elements)

    def __iter__(self) -> Iterator[Item]:
        return iter(self._elements)

    @overload
    def __getitem__(self, index: int) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Item, ...]: ...
    def __getitem__(self, index: int | slice) -> Item | tuple[Item, ...]:
        return self._elements[index]


class Grid(Formatted):
    """A table in a result, with a head, and a label at the start of each row."""

    def __init__(self, head: Sequence[str], rows: Mapping[str, Iterable[object]]) -> None:
        self._head, self._body = head, [(label, *row) for label, row in rows.items()]

    def _latex(self, limit: int | None) -> str:
        return upward.latex.grid_latex(self._head, self._body, limit)

    def __str__(self) -> str:
        cells = [list(map(value_text, row)) for row in (self._head, *self._body)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        return "\n".join(" | ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def in_words(key: object) -> object:
    """A key such as ``milnor_number`` as it is spoken. A symbol's name, such as ``rho_max``, stays."""
    first, *rest = str(key).split("_")
    if (
        not isinstance(key, str)
        or len(first) < 2
        or first in LETTER_COMMANDS
        or not "".join(rest)[:2].isalpha()
    ):
        return key
    words = (word.capitalize() if word in _PEOPLE else word for word in (first, *rest))
    return _SPOKEN.get(key, " ".join(words))


def numbered(letter: str, items: Iterable[Item]) -> dict[str, Item]:
    return {f"{letter}{i}": item for i, item in enumerate(items, 1)}


def rows_text(rows: Rows, width: int = 0) -> str:
    """The values start in one column: ``width``, or else after the longest label."""
    width = width or max(len(label) for label, _ in rows) + 2
    return "\n".join(
        f"{label}:".ljust(width) + value_text(value).replace("\n", "\n" + " " * width)
        for label, value in rows
    )


def _converted(value: object, method: str) -> object:
    if hasattr(value, method):
        return getattr(value, method)()
    if isinstance(value, Mapping):
        return {key: _converted(item, method) for key, item in value.items()}
    return [_converted(item, method) for item in value] if isinstance(value, list | tuple) else value


def value_text(value: object) -> str:
    if isinstance(value, bool) or value is None:
        return {True: "yes", False: "no", None: "none"}[value]
    if isinstance(value, Formatted):
        return str(value)
    if isinstance(value, Mapping):
        value = [f"{key}: {value_text(item)}" for key, item in value.items()]
    if isinstance(value, list | tuple):
        parts = [value_text(item) for item in value]
        return (",\n" if sum(map(len, parts)) > 80 else ", ").join(parts) or "none"
    return str(value)
