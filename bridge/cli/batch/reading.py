"""Files of germs as people save them: one germ a line, or a table with a header."""

from __future__ import annotations

import codecs
import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bridge.algebra.names import LETTER_COMMANDS
from bridge.algebra.printing import excerpt
from bridge.errors import InputError
from bridge.notation.limits import MAX_CHARACTERS
from bridge.notation.text.tokens import FUNCTIONS

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DELIMITERS = "\t;,|"
_LINES_BEFORE_A_HEADER = 30
_HEADINGS = {
    "germ": ("germ", "mapgerm", "map", "function", "polynomial", "component", "normalform"),
    "name": ("name", "label", "id"),
    "variables": ("variable", "var"),
    "constants": ("constant",),
    "coefficients": ("coefficient",),
    "at": ("at", "basepoint"),
    "positive": ("positive",),
}


@dataclass(frozen=True)
class GermLine:
    """One germ of a file with what its row declares, or the ``problem`` that kept the row from being read."""

    line: int
    germ: str = ""
    name: str = ""
    variables: str = ""
    constants: str = ""
    coefficients: str = ""
    at: str = ""
    positive: str = ""
    problem: str = ""


class GermFile(NamedTuple):
    entries: list[GermLine]
    skipped_lines: list[int]
    """The lines that were taken for a title."""


class _Header(NamedTuple):
    index_of_line: int
    delimiter: str
    cells: list[str]


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text of a file. A code page cannot be recognised, so it must be named."""
    if data.startswith(_WORKBOOKS):
        raise InputError("this is a workbook or an archive, not text; save the sheet as CSV")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _unmarked_encoding(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        line = len(_lines(data[: error.start].decode(encoding, "replace")))
        raise InputError(
            f"line {line} is not {encoding} text (byte 0x{data[error.start]:02X}); "
            "save the file as UTF-8, or name its encoding, as in --encoding cp1252"
        ) from None
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError("this is not a text file, or its encoding must be named with --encoding")
    return text


def _unmarked_encoding(data: bytes) -> str:
    """In UTF-16, every second byte of Latin text is zero."""
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if abs(even - odd) <= len(data[:400]) // 4:
        return "utf-8"
    return "utf-16-be" if even > odd else "utf-16-le"


def _lines(text: str) -> list[str]:
    return re.split(r"\r*\n|[\r\x85\u2028]", text)


def _is_blank(line: str) -> bool:
    """Rules and the fences of Markdown count as blank."""
    return line.startswith("```") or not re.search(r'[^-=\s,;|"]', line)


def _is_comment(line: str) -> bool:
    """In a table, ``#`` may also head a column or start a name such as ``#3``."""
    return bool(re.match(r'\s*"?(//|#(?![0-9]*"?[,;|\t]))', line))


def _is_prose(text: str) -> bool:
    """Whether the text has words, and none of the signs of a formula."""
    words = set(re.findall(r"\b(?:[^\W\d_]{4,}|[Nn]a[Nn]\b)", text)) - LETTER_COMMANDS - FUNCTIONS - {"ideal"}
    return any(set(word) - set("xyz") for word in words) and not re.search(r"[\\^*+²³¹⁴-⁹·]", text)


def _record(lines: Sequence[str], start: int, delimiter: str) -> tuple[list[str], int]:
    """The cells of the record that starts here, and the number of its lines."""
    padding = re.compile(rf'(?<=")[ \xa0]+(?={re.escape(delimiter)}|$)')
    following = (padding.sub("", lines[i]) + "\n" for i in range(start, len(lines)))
    reader = csv.reader(following, delimiter=delimiter, skipinitialspace=True, strict=True)
    # A spreadsheet, like our own output, marks text that looks like a formula with an apostrophe.
    cells = [re.sub(r"^'(?=[-+=@0-9])", "", cell.strip()) for cell in next(reader)]
    while cells and not cells[-1]:
        cells.pop()
    return cells, reader.line_num


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return _record([line], 0, delimiter)[0]
    except csv.Error:
        return []


def _heading(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell).casefold().removesuffix("s")


def _columns(cells: Sequence[str], germ_column: str | None) -> dict[str, list[int]]:
    headings = {**_HEADINGS, "germ": (_heading(germ_column),)} if germ_column else _HEADINGS
    found = {
        role: [i for i, cell in enumerate(cells) if _heading(cell) in names]
        for role, names in headings.items()
    }
    return {role: places for role, places in found.items() if places}


def _find_header(lines: Sequence[str], germ_column: str | None) -> _Header | None:
    """Of the early lines that name a column of germs, the one that looks most like a header.

    A title such as "Germs" names one too, but it names fewer columns than the header below it.
    """
    early = [i for i, line in enumerate(lines) if not _is_blank(line) and not _is_comment(line)]
    best: _Header | None = None
    best_count = 0
    for i in early[:_LINES_BEFORE_A_HEADER]:
        splits = [_Header(i, delimiter, _cells(lines[i], delimiter)) for delimiter in _DELIMITERS]
        for header in splits:
            columns = _columns(header.cells, germ_column)
            count = 2 * len(columns) + (len(header.cells) > 1)
            if "germ" in columns and count > best_count and all(map(_may_be_heading, header.cells)):
                best, best_count = header, count
    return best


def _may_be_heading(cell: str) -> bool:
    return not re.search(r"[\^*]", cell)


def read_germs(text: str, germ_column: str | None = None, is_table: bool = False) -> GermFile:
    """``is_table`` says that the file's name promises a table, whose commas do not separate components."""
    csv.field_size_limit(MAX_CHARACTERS)
    lines = _lines(text)
    header = _find_header(lines, germ_column)
    if header is None and germ_column:
        raise InputError(f"no header has a column named {germ_column!r}")
    if header is not None and len(header.cells) > 1:
        found = list(_table_entries(lines, header, germ_column))
    else:
        found = _list_entries(lines, header, is_table)
    first = header.index_of_line + 1 if header else found[0].line if found else 0
    before = enumerate(lines[: max(first - 1, 0)], 1)
    skipped = [
        i for i, line in before if not (_is_blank(line) or _is_comment(line) or line.startswith("sep="))
    ]
    return GermFile(found, skipped)


def _table_entries(lines: Sequence[str], header: _Header, germ_column: str | None) -> Iterator[GermLine]:
    columns = _columns(header.cells, germ_column)
    for role, places in columns.items():
        if len(places) > 1 and role != "name":
            names = " and ".join(repr(header.cells[place]) for place in places)
            advice = "choose one with --column, or rename one" if role == "germ" else "rename one"
            raise InputError(f"the columns {names} may each hold the {role}; {advice}")
    position = header.index_of_line + 1
    while position < len(lines):
        number, length = position + 1, 1
        if not _is_blank(lines[position]) and not _is_comment(lines[position]):
            try:
                cells, length = _record(lines, position, header.delimiter)
            except csv.Error:
                yield GermLine(number, problem="a quotation mark is not closed, or stands inside a cell")
            else:
                if cells != header.cells:
                    yield _table_entry(number, cells, len(header.cells), columns)
        position += length


def _table_entry(number: int, cells: Sequence[str], width: int, columns: dict[str, list[int]]) -> GermLine:
    fields = {role: cells[places[0]] for role, places in columns.items() if places[0] < len(cells)}
    if len(cells) > width:
        problem = (
            f'the row has {len(cells)} cells and the header {width}; put a map in quotes, as in "x, y^2"'
        )
        return GermLine(number, name=fields.get("name", ""), problem=problem)
    germ = fields.get("germ", "")
    has_germ = germ and (fields.get("variables") or not _is_prose(germ))
    return GermLine(number, **fields, problem="" if has_germ else "the row has no germ")


def _list_entries(lines: Sequence[str], header: _Header | None, is_table: bool) -> list[GermLine]:
    found: list[GermLine] = []
    start = header.index_of_line + 1 if header else 0
    for number, line in enumerate(lines[start:], start + 1):
        text = re.sub(r"(#|//).*", "", line).strip()
        if _is_blank(text) or text.startswith("sep="):
            continue
        text = text.rstrip(",;\t ")
        quoted = re.fullmatch(r'"([^"]*)"', text)
        name, _, germ = (quoted[1] if quoted else text).rpartition(":")
        if header is None and not found and _looks_like_a_table(text, is_table and not quoted):
            raise InputError(
                f"line {number} looks like a row of a table, but no header names a column germ: "
                f"{excerpt(text)!r}; add a header, or name the column with --column"
            )
        if not _is_prose(germ) and germ.strip():
            found.append(GermLine(number, germ.strip().removeprefix("'"), name.strip()))
        elif found:
            found.append(GermLine(number, text, problem="the line is not a germ; start a comment with #"))
    return found


def _looks_like_a_table(line: str, is_promised: bool) -> bool:
    """Whether a first line has cells, such as ``cusp,x^3``, that are not the components of one map."""
    cells = re.split(r"[,;|\t]", line)
    if len(cells) == 1:
        return False
    return is_promised or (
        ":" not in line and any(_is_prose(cell) and " " not in cell.strip() for cell in cells)
    )
