"""The rows of ``singular-bridge batch`` as a table, CSV or JSON Lines."""

from __future__ import annotations

import csv
import io
import json
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from bridge.cli.batch.reading import GermLine
from bridge.cli.output import JSON_FORMAT_VERSION

FORMATS = ("table", "csv", "jsonl")

_WIDEST_COLUMN = 44
_CONDITION = re.compile(r"(?:, )?(.+?) != 0")
# What a spreadsheet would run as a formula, or turn into another number or a date: 007, 1E5, 1-2, 3/4.
_CHANGED_BY_A_SPREADSHEET = re.compile(r"[-+=@\t\r].*|(?![1-9][0-9]{0,10}\Z)[0-9][-+0-9eE.,:/% ]*", re.DOTALL)


@dataclass
class ResultRow:
    """What was found for one entry. A missing codimension was not asked for, or ``errors`` says why."""

    entry: GermLine
    codimensions: dict[str, int | float] = field(default_factory=dict)
    conditions: list[str] = field(default_factory=list)
    class_name: str | None = None
    notes: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


class Layout:
    """Turns rows into lines. It knows the entries beforehand, so a table can be written as it goes."""

    def __init__(
        self, kind: str, groups: Sequence[str], entries: Sequence[GermLine], numbers: Sequence[str] = ()
    ) -> None:
        self._kind = kind
        self._groups, self._numbers = [*groups, *numbers], numbers
        self._widths = [
            max(4, len(str(entries[-1].line))),
            min(_WIDEST_COLUMN, max(4, *(len(entry.name) for entry in entries))),
            min(_WIDEST_COLUMN, max(4, *(len(entry.germ) for entry in entries))),
            *(max(3, len(name)) for name in self._groups),
            8,
            0,
        ]
        self._has_names = any(entry.name for entry in entries)

    def header(self) -> str:
        start = ["line", "name", "germ", *self._groups, "class"]
        if self._kind == "csv":
            return _csv_line([*start, "conditions", "note", "error"])
        return self._table_line([*start, "note"]) if self._kind == "table" else ""

    def line(self, row: ResultRow) -> str:
        entry = row.entry
        numbers = {group: "inf" if value == math.inf else value for group, value in row.codimensions.items()}
        note, error = "; ".join(row.notes), "; ".join(row.errors)
        if self._kind == "jsonl":
            fields = {
                "format_version": JSON_FORMAT_VERSION,
                **{"line": entry.line, "name": entry.name or None, "germ": entry.germ},
                "codimension": {
                    name: numbers.get(name) for name in self._groups if name not in self._numbers
                },
                **{name: numbers.get(name) for name in self._numbers},
                **{"class": row.class_name, "conditions": row.conditions},
                **{"note": note or None, "error": error or None},
            }
            return json.dumps(fields) + "\n"
        conditions = ", ".join(f"{condition} != 0" for condition in row.conditions)
        start = [entry.line, entry.name, entry.germ]
        if self._kind == "csv":
            values = [numbers.get(group, "") for group in self._groups]
            return _csv_line([*start, *values, row.class_name or "", conditions, note, error])
        values = [row.codimensions.get(group, "-") for group in self._groups]
        remark = "; ".join(filter(None, (conditions, note, error and f"error: {error}")))
        return self._table_line([*start, *values, row.class_name or "-", remark])

    def read(self, text: str, entries: Sequence[GermLine]) -> Iterator[ResultRow]:
        """The whole rows without an error that an earlier output, of this kind and these groups, has for entries."""
        by_germ: dict[str, list[GermLine]] = {}
        for entry in entries:
            by_germ.setdefault(" ".join(entry.germ.split()), []).append(entry)
        for germ, numbers, class_name, conditions, note, error in self._records(text[: text.rfind("\n") + 1]):
            found = {
                group: math.inf if number == "inf" else int(number)
                for group, number in zip(self._groups, map(str, numbers), strict=True)
                if number == "inf" or number.isdecimal()
            }
            # One germ over two fields has two rows, which only their places would tell apart.
            alike = by_germ.get(" ".join(germ.split()), [])
            if not error and len({replace(e, line=0, name="", germ="") for e in alike}) == 1:
                yield ResultRow(alike[0], found, conditions, class_name or None, [note] if note else [])

    def _records(self, text: str) -> Iterator[tuple[str, Sequence[object], str, list[str], str, object]]:
        count, lines = len(self._groups), text.splitlines()
        if self._kind == "jsonl":
            for line in lines:
                with suppress(ValueError, LookupError, TypeError):
                    row = json.loads(line)
                    numbers = [(row | row["codimension"])[group] for group in self._groups]
                    yield row["germ"], numbers, row["class"], row["conditions"], row["note"], row["error"]
        elif self._kind == "csv" and lines[:1] == [self.header().strip()]:
            with suppress(csv.Error):
                for cells in list(csv.reader(io.StringIO(text)))[1:]:
                    if len(cells) == count + 7:
                        _, _, germ, *values, name, conditions, note, error = (
                            c.removeprefix("'") for c in cells
                        )
                        yield germ, values, name, _CONDITION.findall(conditions), note, error
        elif lines and (heads := lines[0].split())[-count - 3 :] == ["germ", *self._groups, "class", "note"]:
            name = r"(?:.*? {2,})??" if "name" in heads else ""
            cell, filled = r"\S+(?: \S+)*", rf"((?: {{2,}}(?:[0-9]+|inf|-)){{{count}}})"
            pattern = re.compile(rf"[0-9]+ +{name}({cell}){filled} {{2,}}({cell})(?: {{2,}}(.*))?")
            for match in filter(None, map(pattern.fullmatch, lines)):
                stated, note = re.findall(r"^((?:[^;]* != 0)?)(?:; )?(.*)", match[4] or "")[0]
                name = match[3].removeprefix("-")
                yield match[1], match[2].split(), name, _CONDITION.findall(stated), note, "error: " in note

    def _table_line(self, cells: Sequence[object]) -> str:
        texts = ["".join(sign if sign.isprintable() else " " for sign in str(cell)) for cell in cells]
        padded = [text.ljust(width) for text, width in zip(texts, self._widths, strict=True)]
        return "  ".join(padded if self._has_names else [padded[0], *padded[2:]]).rstrip() + "\n"


def _csv_line(cells: Sequence[object]) -> str:
    kept_as_text = (
        f"'{cell}" if isinstance(cell, str) and _CHANGED_BY_A_SPREADSHEET.fullmatch(cell) else cell
        for cell in cells
    )
    csv.writer(line := io.StringIO(), lineterminator="\n").writerow(kept_as_text)
    return line.getvalue()
