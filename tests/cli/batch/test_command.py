"""``singular-bridge batch`` from the file to its rows."""

import csv
import io
import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from bridge.cli.main import main
from tests import reference


@pytest.fixture
def batch(tmp_path, capsys):
    def run(text, *options):
        path = tmp_path / "germs.txt"
        path.write_text(text, encoding="utf-8")
        status = main(["batch", str(path), *options])
        return status, *capsys.readouterr()

    return run


def test_the_reference_table(batch):
    text = (Path(reference.__file__).parent / "germs.tsv").read_text()
    status, output, _ = batch(text, "--groups", "Ae, A", "--no-class", "--json")
    rows = [json.loads(line)["codimension"] for line in output.splitlines()]
    assert (status, rows) == (0, [{"Ae": germ.ae, "A": germ.a} for germ in reference.GERMS])


def test_bad_rows_are_reported_and_passed(batch):
    status, output, errors = batch("x^3 + y^4\nx + * y\n1 + x\nx^2*y\n", "--format", "csv", "--groups", "Re")
    first, syntax, unit, last = csv.DictReader(io.StringIO(output))
    assert (first["Re"], first["class"].replace("_", ""), first["error"]) == ("6", "E6", "")
    assert "position 5" in syntax["error"] and "origin" in unit["error"]
    assert (last["Re"], last["class"], last["note"]) == ("inf", "", "no class: infinite codimension")
    assert status == 1 and "line 2" in errors and "2 of 4 rows" in errors


def test_a_table_shows_conditions(batch):
    status, output, _ = batch("germ;constants\nx^2 + a*y^3;a\n", "--groups", "Re", "--no-class", "--check")
    assert status == 0
    assert output.splitlines() == [
        "line  germ         Re   class     note",
        "2     x^2 + a*y^3  2    -         a != 0",
    ]


def test_text_stays_text_in_a_spreadsheet(batch, tmp_path):
    names = ["=1+1", "@home", "007", "1-2", "1E5"]
    target = tmp_path / "out.csv"
    text = "name,germ\n" + "".join(f"{name},-x^2\n" for name in [*names, "A1", "12"])
    assert batch(text, "-o", str(target))[:2] == (0, "")
    rows = list(csv.DictReader(io.StringIO(target.read_text())))
    assert [row["name"] for row in rows] == [*(f"'{name}" for name in names), "A1", "12"]
    assert rows[0]["germ"] == "'-x^2"
    assert batch(target.read_text(), "--format", "csv")[1] == target.read_text()


def test_the_time_limit_is_for_each_germ(batch):
    status, output, _ = batch("x^2\nx^3\n", "--timeout", "1e-9", "--json")
    assert status == 1
    assert ["time limit" in json.loads(line)["error"] for line in output.splitlines()] == [True, True]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("", (), "no germ"),
        ("x", ("--groups", "B"), "B"),
        ("x", ("--coefficients", "RR"), "RR"),
        ("x", ("-o", "."), "write"),
    ],
)
def test_mistakes_are_reported_once(batch, text, options, cause):
    status, output, errors = batch(text, *options)
    assert (status, output, errors.count("\n")) == (1, "", 1) and cause in errors


def test_the_input_is_not_overwritten(batch, tmp_path):
    assert batch("x^2", "-o", str(tmp_path / "germs.txt"))[0] == 1
    assert (tmp_path / "germs.txt").read_text() == "x^2"


def test_an_interruption_keeps_finished_rows(tmp_path):
    path = tmp_path / "many.txt"
    path.write_text("x, x*y + y^5 + y^7\n" * 20000)
    command = [sys.executable, "-m", "bridge", "batch", str(path), "--json"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        bufsize=0,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        first = process.stdout.readline()
        process.send_signal(signal.SIGINT)
        rest, errors = process.communicate(timeout=120)
    rows = [json.loads(line) for line in (first + rest).splitlines()]
    assert (process.returncode, errors) == (130, b"singular-bridge: interrupted\n")
    assert 0 < len(rows) < 20000 and all(row["codimension"]["Ae"] == 2 for row in rows)
