"""What an earlier release pickled still opens, and still works; what this one pickles names one function."""

import copy
import lzma
import pickle
import pickletools
import subprocess
import sys
from dataclasses import dataclass, replace
from functools import cache
from importlib import import_module

import cloudpickle
import pytest

from bridge import Germ, InputError, Ring, legacy
from bridge.runtime import storage
from bridge.runtime.storage import Kind, Stored
from tests.stored.corners import foreign
from tests.stored.usage import answers, shown
from tests.stored.write import FOLDER, everything

fresh = cache(everything)


@cache
def expected():
    return {key: answers(value) for key, value in fresh().items() if key != "functions and classes"}


def opened(data):
    stored = pickle.loads(data)
    if "coefficient" in stored:  # format 1 left out the names of a lone coefficient's constants
        stored["coefficient"] = stored["domain"].convert(stored["coefficient"])
    for key, value in stored.items():
        if type(value).__name__ == "Discriminant" and not value.name:  # and which set an equation is
            stored[key] = replace(value, name=fresh()[key].name)
    if (old := stored.get("class with a modulus")) and old.uncomputed_moduli:  # and a function's modulus
        assert (old.name, old.normal_form.specialize({"a": 1})) == (
            "E_12",
            fresh()["class with a modulus"].normal_form,
        )
        stored["class with a modulus"] = fresh()["class with a modulus"]
    return stored


def archived():
    for path in sorted(FOLDER.glob("archive-*.xz")):
        for name, data in pickle.loads(lzma.decompress(path.read_bytes())).items():
            yield pytest.param(data, id=f"{path.stem}, {name}")


def assert_same(stored):
    for key, value in stored.items():
        assert type(value) is type(fresh()[key]), key
        assert shown(value) == shown(fresh()[key]), key


def assert_usable(stored):
    for key in stored.keys() & expected().keys():
        assert answers(stored[key]) == expected()[key], key


def named(data):
    """The globals of a pickle of protocol 3 or less."""
    return {argument for code, argument, _ in pickletools.genops(data) if code.name == "GLOBAL"}


@pytest.mark.parametrize("path", sorted(FOLDER.glob("format-*.pickle")), ids=lambda path: path.stem)
def test_stored_objects_open_whole(path):
    stored = opened(path.read_bytes())
    assert {key: str(value) for key, value in stored.items()} == {key: str(fresh()[key]) for key in stored}
    assert stored["germ"].codimension("A") == 4
    assert "y^2" in stored["tangent basis"]
    assert stored["basis"].reduce("x^3").remainder == 0
    assert stored["subalgebra ideal basis"].reduce("36*x*y^5").remainder == 0
    assert all(stored[key].verify() for key in ("normalization", "its normalization", "Birkhoff form"))


@pytest.mark.parametrize("path", sorted(FOLDER.glob("variety-*.pickle")), ids=lambda path: path.stem)
def test_every_kind_of_result_opens(path):
    stored = opened(path.read_bytes())
    assert_same(stored)
    assert str(stored["cross-check error"]) == "the engines disagree"


@pytest.mark.parametrize("data", list(archived()))
def test_every_protocol_opens_and_pickles_again(data, request):
    stored = opened(data)
    assert_same(stored)
    if "protocol 5" in request.node.name:
        assert_usable(pickle.loads(pickle.dumps(stored)) if "used" in request.node.name else stored)


@pytest.mark.parametrize("path", sorted(FOLDER.glob("archive-*.xz")), ids=lambda path: path.stem)
def test_a_fresh_interpreter_opens_them_without_sympy_or_sage(path):
    script = (
        "import lzma, pickle, sys\n"
        "stored = pickle.loads(pickle.load(lzma.open(sys.argv[1]))['used, protocol 5'])\n"
        "print(stored['incomplete basis'].extend(6)[-1], {'sympy', 'sage'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, path], text=True) == "x*y^5 set()\n"


@pytest.mark.parametrize("data", [data for data in archived() if "used, protocol 2" in data.id])
def test_foreign_origins_survive(data):
    stored, given = pickle.loads(data), foreign()
    for key in ("SymPy family", "SymPy basis"):
        assert stored[key].to_sympy() == given[key].to_sympy()
    assert stored["Sage germ"].ring.to_sage() is given["Sage germ"].ring.to_sage()
    assert stored["Sage ideal"].to_sage() == given["Sage ideal"].to_sage()


@pytest.mark.parametrize(
    "again", [copy.copy, copy.deepcopy, lambda value: pickle.loads(cloudpickle.dumps(value))]
)
def test_copies_are_the_same(again):
    for key, value in fresh().items():
        back = again(value)
        assert (type(back), str(back)) == (type(value), str(value)), key


@cache
def pickled_apart():
    """Each object after use, from a process of its own: Dask, once imported, changes how all errors pickle."""
    script = (
        "import pickle, sys\n"
        "from tests.stored.write import answers, everything\n"
        "objects = everything()\n"
        "del objects['functions and classes']\n"
        "list(map(answers, objects.values()))\n"
        "pickle.dump({key: pickle.dumps(value, 3) for key, value in objects.items()}, sys.stdout.buffer)"
    )
    return pickle.loads(subprocess.check_output([sys.executable, "-c", script], cwd=FOLDER.parents[1]))


def test_a_pickle_names_one_function_of_ours_and_nothing_of_flint():
    for key, data in pickled_apart().items():
        assert named(data) - {"fractions Fraction", "builtins set"} == {"bridge _restore"}, key


def test_every_kind_is_tested_and_has_its_class(monkeypatch):
    met, restore = set(), storage._restore
    monkeypatch.setattr("bridge._restore", lambda kind, *rest: met.add(kind) or restore(kind, *rest))
    for data in pickled_apart().values():
        pickle.loads(data)
    assert met == set(storage.kinds())
    assert all(storage.kind_of(storage.home(kind)) == kind for kind in met)


def test_no_private_class_is_opened_as_one_of_today():
    for module, names in legacy._OLD.items():
        living = vars(import_module(f"bridge.{module}"))
        assert all(storage.kind_of(living[name]) for name in names if name in living), module


def test_a_newer_format_is_refused(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(storage, "FORMAT", storage.FORMAT + 1)
        data = pickle.dumps(Ring("x")("x^2"))
    with pytest.raises(InputError, match="newer release"):
        pickle.loads(data)


@pytest.mark.parametrize(
    ("kind", "data"),
    [
        ("sheaf", {}),
        ("validity", {"colour": "red"}),
        ("germ", {"components": (), "colour": "red"}),
        ("error", {"name": "SheafError", "arguments": (), "attributes": {}}),
    ],
)
def test_what_a_later_release_adds_is_refused(kind, data):
    with pytest.raises(InputError, match="newer release"):
        storage._restore(kind, 2, data)


def test_older_data_is_upgraded(monkeypatch):
    data = pickle.dumps(fresh()["validity"])
    upgraded = Kind(
        storage.kinds()["validity"].home, upgrades=(lambda old: old | {"checked_by": "version 3"},)
    )
    monkeypatch.setitem(storage.kinds(), "validity", upgraded)
    assert pickle.loads(data).checked_by == "version 3"
    assert pickle.loads(pickle.dumps(fresh()["validity"])) == fresh()["validity"]


class LabelledGerm(Germ):
    def __init__(self, components, label):
        super().__init__(components)
        self.label, self._note = label, label.upper()


@dataclass(frozen=True)
class Unlisted(Stored):
    size: int


def test_a_subclass_keeps_its_class_and_attributes():
    germ = LabelledGerm("x^3", "cusp")
    germ.milnor_number()
    back = pickle.loads(pickle.dumps(germ))
    assert (type(back), back.label, back._note, back.milnor_number()) == (LabelledGerm, "cusp", "CUSP", 2)
    assert pickle.loads(pickle.dumps(Unlisted(3))) == Unlisted(3)


@pytest.mark.parametrize("coefficients", ["QQ", "ZZ", "GF(7)"])
def test_lone_numbers_pickle(coefficients):
    number = Ring("x", coefficients=coefficients)("3*x").leading_coefficient
    back = pickle.loads(pickle.dumps(number))
    assert type(back) is type(number) and back == number
