"""The package serves the names of its stub, and loads each only when it is asked for."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import bridge


def test_the_public_names_are_those_of_the_stub():
    stub = ast.parse(Path(bridge.__file__).with_suffix(".pyi").read_text())
    names = sorted(name.name for node in stub.body if isinstance(node, ast.ImportFrom) for name in node.names)
    assert bridge.__all__ == dir(bridge) == names
    assert all(getattr(bridge, name) is not None for name in names)
    assert not hasattr(bridge, "Sheaf")


@pytest.mark.parametrize(
    ("statement", "unwanted"),
    [
        ("import bridge", {"typing", "flint", "bridge.runtime"}),
        ("from bridge import Ring", {"bridge.notation", "bridge.native"}),
        ("from bridge import Germ", {"bridge.native", "bridge.singular", "sympy", "sage"}),
    ],
)
def test_an_import_loads_only_what_it_needs(statement, unwanted):
    script = f"import sys; before = set(sys.modules); {statement}; print(*set(sys.modules) - before)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "bridge" in loaded and not unwanted & set(loaded)
