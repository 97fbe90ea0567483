"""The options of ``batch``, the job for one germ, and the order in which rows are found and written."""

from __future__ import annotations

import argparse
import shutil
import sys
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from contextvars import copy_context
from dataclasses import asdict, dataclass
from functools import partial
from inspect import signature
from itertools import count
from pathlib import Path
from typing import TextIO

from bridge.algebra.polynomial import Polynomial
from bridge.algebra.validity import Validity, assume, recording
from bridge.api.germ import NUMBERS, Germ
from bridge.cli.batch.journal import Journal
from bridge.cli.batch.layout import FORMATS, Layout, ResultRow
from bridge.cli.batch.reading import GermLine, decode, read_germs
from bridge.cli.maps import read_map
from bridge.cli.options import POSING, add_engine_option, add_posing_options, add_run_options, chosen
from bridge.errors import BridgeError, InputError, NotClassified, TimeLimitError, UnsupportedError
from bridge.germs.mather_groups import Group
from bridge.multigerms.multigerm import Multigerm
from bridge.runtime import on_progress, report_progress, settings, time_limit
from bridge.runtime.parallel import run_all
from bridge.spaces.ring import Ring

_DEFAULT_GROUPS = ("Ae", "A", "Ke", "Re")
_FORMAT_BY_SUFFIX = {".csv": "csv", ".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "jsonl"}
_REAL = "over the reals"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", help="one germ a line, or CSV or TSV with a column germ; - is standard input")
    parser.add_argument("--column", help="the heading of the germs, if it is not germ, map or function")
    parser.add_argument("--encoding", help="needed only for a code page, such as cp1252")
    parser.add_argument(
        "--groups", "--group", help='such as "Ae, K" (default: Ae, A, Ke, and Re for functions)'
    )
    parser.add_argument("--numbers", help=f"further columns, out of {', '.join(NUMBERS)}")
    parser.add_argument("--no-class", action="store_true", help="do not classify")
    parser.add_argument("--real", action="store_true", help="classify over the real numbers, with signs")
    parser.add_argument("--format", choices=FORMATS, help="default: by the name of the output, else table")
    parser.add_argument("--output", "-o", metavar="FILE", help="write here instead of to standard output")
    parser.add_argument("--resume", action="store_true", help="keep the rows that an earlier run finished")
    add_posing_options(parser)
    add_engine_option(parser)
    add_run_options(parser)
    parser.epilog = "--timeout holds for each germ by itself, and --json prints one object for each."


@dataclass(frozen=True)
class _Analysis:
    """The job for one entry; it travels to the worker processes."""

    groups: tuple[str, ...] | None
    classify: bool
    variables: str | None
    constants: str | None
    coefficients: str | None
    at: str | None
    positive: str | None
    engine: str
    check: bool
    numbers: tuple[str, ...] = ()
    real: bool = False
    symmetry: str | None = None

    def __call__(self, entry: GermLine) -> ResultRow:
        if entry.problem:
            raise InputError(entry.problem)
        posing = {name: getattr(entry, name, None) or getattr(self, name) for name in POSING}
        germ = read_map(Germ, entry.germ, **posing)
        row = ResultRow(entry, notes=self._place(entry))
        try:
            self._add_codimensions(germ, row)
            if self.classify:
                self._add_class(germ, row)
        except BridgeError as error:
            row.errors.append(str(error))
        return row

    def _place(self, entry: GermLine) -> list[str]:
        point = " ".join((entry.at or self.at or "").split())
        group = " and ".join(" ".join(own.split()) for own in (self.symmetry or "").split(";"))
        return [f"at {point}"] * bool(point) + [f"symmetry {group}"] * bool(group) + [_REAL] * self.real

    def is_answered_by(self, row: ResultRow) -> bool:
        """Whether a row of unknown origin has what these options ask for. It cannot show a check."""
        notes = [part for note in row.notes for part in note.split("; ")]
        place = [note for note in notes if note.startswith(("at ", "symmetry ")) or note == _REAL]
        classified = bool(row.class_name or notes != place)
        complete = {*(self.groups or _DEFAULT_GROUPS[:-1]), *self.numbers} <= set(row.codimensions)
        return complete and classified == self.classify and place == self._place(row.entry) and not self.check

    def _add_codimensions(self, germ: Germ | Multigerm, row: ResultRow) -> None:
        usual = [group for group in _DEFAULT_GROUPS if group != "Re" or germ.target_dimension == 1]
        usual = ["Ae", "A"] if isinstance(germ, Multigerm) else usual
        conditions: tuple[Polynomial, ...] = ()
        for group in (*(self.groups or usual), *self.numbers):
            try:
                value = self._number(germ, group)
                with recording(germ.ring, watch="nothing") as record:
                    assume(conditions + germ.conditions(group))
                conditions = record.conditions
            except TimeLimitError:
                raise
            except BridgeError as error:
                row.errors.append(f"{group}: {error}")
            else:
                row.codimensions[group] = value
                row.conditions = list(map(str, conditions))

    def _number(self, germ: Germ | Multigerm, name: str) -> int | float:
        if name in NUMBERS and not hasattr(germ, name):
            raise UnsupportedError("a multigerm has no such number")
        method = getattr(germ, name) if name in NUMBERS else partial(germ.codimension, name)
        has_engines = "engine" in signature(method).parameters
        number: int | float = method(engine=self.engine, check=self.check) if has_engines else method()
        return number

    def _add_class(self, germ: Germ | Multigerm, row: ResultRow) -> None:
        try:
            found = germ.classify(real=self.real)
        except NotClassified as refusal:
            row.notes.append(f"no class: {refusal.reason}")
        else:
            row.class_name = found.name
            if conditions := found.validity.conditions:
                row.notes.append(f"class {Validity(conditions=conditions)}")
            if found.index is not None:
                row.notes.append(f"index {found.index}")


def _say(message: str) -> None:
    print(f"singular-bridge: {message}", file=sys.stderr)


def _entries(arguments: argparse.Namespace) -> list[GermLine]:
    path = Path(arguments.file)
    try:
        data = sys.stdin.buffer.read() if arguments.file == "-" else path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    text = decode(data, arguments.encoding)
    entries, skipped = read_germs(text, arguments.column, path.suffix.lower() in (".csv", ".tsv"))
    if not entries:
        raise InputError(f"{arguments.file} holds no germ")
    if skipped:
        _say(f"skipped as a title: line {', '.join(map(str, skipped))}")
    return entries


@contextmanager
def _destination(
    arguments: argparse.Namespace, analysis: _Analysis, layout: Layout, entries: Sequence[GermLine]
) -> Iterator[tuple[TextIO, Journal | None]]:
    path = Path(arguments.output or "-")
    is_stream = str(path) == "-" or str(path).startswith(("/dev/std", "/dev/fd/", "/proc/"))
    is_file = not is_stream and (path.is_file() or not path.exists())
    if arguments.resume and not is_file:
        raise InputError("--resume continues a file; name it with --output")
    if str(path) == "-":
        yield sys.stdout, None
        return
    if arguments.file != "-" and path.exists() and path.samefile(arguments.file):
        raise InputError(f"the output would overwrite the input {path}")
    try:
        limits = {"timeout": arguments.timeout or settings.timeout, "memory_gb": settings.memory_gb}
        # Without --real or --symmetry, the questions are spelled as in journals that know no such option.
        options = {
            name: value
            for name, value in asdict(analysis).items()
            if value or name not in ("real", "symmetry")
        }
        journal = Journal(path, options, limits) if is_file else None
        if journal and path.exists():
            _take_over(path, journal, analysis, layout, entries, arguments.resume)
        with path.open("w", encoding="utf-8", newline="") as stream:
            yield stream, journal
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def _take_over(
    path: Path,
    journal: Journal,
    analysis: _Analysis,
    layout: Layout,
    entries: Sequence[GermLine],
    resume: bool,
) -> None:
    """Before the output is written anew, whatever it holds goes into the journal or into a copy."""
    text, kept = path.read_text(encoding="utf-8-sig", errors="replace"), [layout.header()]
    if resume:
        unknown = [entry for entry in entries if entry.germ not in journal.germs and not entry.problem]
        if rows := list(filter(analysis.is_answered_by, layout.read(text, unknown))):
            _say(
                f"{path} does not say how {len(rows)} rows were found; they are kept as answers for this ring"
            )
        for row in rows:
            journal.add(row)
        kept += map(layout.line, filter(None, map(journal.row, entries)))
    whole = text[: text.rfind("\n") + 1] if resume and "\n" in text else text
    if set(whole.splitlines()) - set("".join(kept).splitlines()):
        copies = (path.with_name(f"{path.name}.~{number}~") for number in count(1))
        copy = next(copy for copy in copies if not copy.exists() or copy.read_bytes() == path.read_bytes())
        with suppress(PermissionError):
            shutil.copy(path, copy)
            _say(f"the earlier {path} is kept as {copy}" + ("" if resume else "; --resume continues a run"))


def _rows(
    entries: Sequence[GermLine], analysis: _Analysis, arguments: argparse.Namespace, journal: Journal | None
) -> Generator[ResultRow, None, None]:
    """In the order of the file, while the journal gets them in the order in which they are found."""
    ready = {e.line: row for e in entries if journal and arguments.resume and (row := journal.row(e))}
    waiting = [entry for entry in entries if entry.line not in ready]
    outside, done = copy_context(), len(ready)

    def count_germs(*_: object) -> None:
        """The stages of single germs would only flicker by."""
        outside.run(report_progress, "germs", done, len(entries))

    with closing(run_all(analysis, waiting, timeout=arguments.timeout, ordered=False)) as outcomes:
        for entry in entries:
            while entry.line not in ready:
                count_germs()
                with on_progress(count_germs):
                    outcome = next(outcomes)
                is_deliberate = isinstance(error := outcome.error, BridgeError)
                message = str(error) if is_deliberate else repr(error)
                row = outcome.value or ResultRow(waiting[outcome.index], errors=[message])
                if journal and (outcome.value or is_deliberate):
                    journal.add(row)
                ready[row.entry.line], done = row, done + 1
            yield ready.pop(entry.line)


def _analysis(arguments: argparse.Namespace) -> _Analysis:
    """A mistake in an option is reported once, not for every row."""
    Ring(arguments.variables or "_", constants=arguments.constants, coefficients=arguments.coefficients)
    with time_limit(arguments.timeout):
        named = (arguments.groups or "").replace(",", " ").split()
    groups = tuple(dict.fromkeys(str(Group.named(group)) for group in named))
    numbers = tuple(dict.fromkeys((arguments.numbers or "").replace(",", " ").split()))
    if unknown := [name for name in numbers if name not in NUMBERS]:
        raise InputError(f"--numbers takes {', '.join(NUMBERS)}; not {unknown[0]}")
    classify = not (arguments.no_class or arguments.symmetry)
    options = chosen(arguments, *POSING, "engine", "check")
    return _Analysis(groups or None, classify, numbers=numbers, real=arguments.real and classify, **options)


def run(arguments: argparse.Namespace) -> int:
    analysis, entries = _analysis(arguments), _entries(arguments)
    by_name = _FORMAT_BY_SUFFIX.get(Path(arguments.output or "").suffix.lower(), "table")
    kind = arguments.format or ("jsonl" if arguments.json else by_name)
    layout = Layout(kind, analysis.groups or _DEFAULT_GROUPS, entries, analysis.numbers)
    failures = 0
    with (
        _destination(arguments, analysis, layout, entries) as (stream, journal),
        closing(_rows(entries, analysis, arguments, journal)) as rows,
    ):
        stream.write(layout.header())
        for row in rows:
            # Each row is flushed whole, so that an interruption keeps what is finished.
            stream.write(layout.line(row))
            stream.flush()
            failures += bool(row.errors)
            if row.errors and (kind != "table" or arguments.output):
                _say(f"line {row.entry.line}: {'; '.join(row.errors)}")
    if failures:
        _say(f"{failures} of {len(entries)} rows have an error")
    return int(failures > 0)
