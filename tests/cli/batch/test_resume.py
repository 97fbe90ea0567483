"""No finished row of ``batch`` is lost, or kept for a question that it does not answer."""

import json

import pytest

from bridge.cli.batch import command
from bridge.cli.main import main

GERMS = 'name,germ,constants\nE6,x^3 + y^4,\n,"x, y^3",\n007,-x^2 + a*(a + 1)*y^3,a\nthe last,x^7 + y^2,\n'
FORMATS = pytest.mark.parametrize("name", ["out.txt", "out.csv", "out.jsonl"])


@pytest.fixture
def batch(tmp_path, monkeypatch):
    """Runs the command, and gives the germs that it computed."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SINGULAR_BRIDGE_WORKERS", "1")
    computed, analyse = [], command._Analysis.__call__
    monkeypatch.setattr(
        command._Analysis, "__call__", lambda self, e: computed.append(e.germ) or analyse(self, e)
    )

    def run(*options, text=GERMS):
        (tmp_path / "in.csv").write_text(text)
        computed.clear()
        main(["batch", "in.csv", "-o", *options])
        return computed

    return run


@FORMATS
@pytest.mark.parametrize("journal", [True, False])
def test_a_torn_last_line(batch, tmp_path, name, journal):
    batch(name)
    whole = (tmp_path / name).read_text()
    for path in tmp_path / name, tmp_path / f".{name}.journal":
        path.write_text(path.read_text()[:-3])
    if not journal:  # as the first release wrote it
        path.unlink()
    assert batch(name, "--resume") == ["x^7 + y^2"]
    assert (tmp_path / name).read_text() == whole
    assert batch(name, "--resume") == [] and not list(tmp_path.glob("*~"))


@FORMATS
@pytest.mark.parametrize("journal", [True, False])
def test_a_changed_input(batch, tmp_path, name, journal):
    batch(name)
    if not journal:
        (tmp_path / f".{name}.journal").unlink()
    changed = GERMS.replace("E6,x^3 + y^4,", "new,x^2,\nE8,x^3 + y^5,")
    assert batch(name, "--resume", text=changed) == ["x^2", "x^3 + y^5"]
    batch(f"fresh-{name}", text=changed)
    assert (tmp_path / name).read_text() == (tmp_path / f"fresh-{name}").read_text()
    assert "x^3 + y^4" in (tmp_path / f"{name}.~1~").read_text()


def test_changed_options(batch, tmp_path):
    for field, milnor, computed in ("QQ", 6, 1), ("GF(7)", "inf", 1), ("QQ", 6, 0):
        options = "--resume", "--groups", "Re", "--no-class", "--coefficients", field
        assert len(batch("out.jsonl", *options, text="x^7 + y^2")) == computed
        assert json.loads((tmp_path / "out.jsonl").read_text())["codimension"]["Re"] == milnor


def test_a_time_out_is_tried_again_with_another_limit(batch):
    assert [len(batch("out.csv", "--resume", "--timeout", t)) for t in ("60", "70")] == [4, 0]
    batch("slow.csv", "--timeout", "1e-9")
    assert len(batch("slow.csv", "--resume")) == 4


def test_rows_finished_out_of_order(batch, monkeypatch):
    run_all = command.run_all

    def all_but_the_first(*arguments, **options):
        yield from list(run_all(*arguments, **options))[1:]
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(command, "run_all", all_but_the_first)
        batch("out.csv")
    assert batch("out.csv", "--resume") == ["x^3 + y^4"]


def test_a_plain_rerun_keeps_a_copy(batch, tmp_path, capsys):
    batch("out.csv")
    earlier = (tmp_path / "out.csv").read_text()
    assert batch("out.csv", text="x^2") == ["x^2"]
    assert (tmp_path / "out.csv.~1~").read_text() == earlier and "--resume" in capsys.readouterr().err


def test_only_a_file_can_be_resumed(batch, capsys):
    assert batch("-", "--resume") == [] and "--output" in capsys.readouterr().err
