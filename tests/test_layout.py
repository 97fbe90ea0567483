"""The rules of docs/architecture.md that import-linter cannot hold."""

import ast
import re
from collections import Counter
from pathlib import Path

import bridge

SOURCES = sorted(Path(bridge.__file__).parent.rglob("*.py"))


def rooms_with(pattern):
    root = Path(bridge.__file__).parent
    return {
        path.relative_to(root).parts[0] for path in SOURCES if re.search(pattern, path.read_text("utf-8"))
    }


def test_only_algebra_reads_the_raw_parts_of_a_polynomial():
    raw = r"\._(numerator|denominator|bottom|term_map|is_flint)\b|ring\._(context|field)\b"
    assert rooms_with(raw) == {"algebra"}


def test_the_rooms_of_theory_hold_no_polynomial_of_flint():
    theory = {"bifurcation", "classify", "cli", "display", "families", "multigerms"}
    assert not theory & rooms_with(r"\b(to_flint|from_flint|flint_context|\w+_mpoly\w*)\b")
    assert "classify" not in rooms_with(r"\b(fmpq|fmpz|nmod)_(mat|poly)\b")


def test_only_algebra_listens_for_conditions():
    assert rooms_with(r"\b(on_division|on_zero_test|Record\()") == {"algebra"}


def test_no_folder_has_more_than_16_files():
    sizes = Counter(path.parent for path in SOURCES)
    assert not [folder for folder, size in sizes.items() if size > 16]


def test_no_two_classes_share_a_name():
    trees = (ast.parse(path.read_text()) for path in SOURCES)
    names = Counter(node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef))
    assert not [name for name, count in names.items() if count > 1]


def test_the_folders_of_tests_mirror_those_of_the_package():
    def folders(root):
        return {path.parent.relative_to(root).as_posix() for path in root.rglob("__init__.py")}

    tests, package = folders(Path(__file__).parent), folders(Path(bridge.__file__).parent)
    assert tests - package == {"reference", "stored"}
    assert {folder for folder in package if "/" not in folder} <= tests
