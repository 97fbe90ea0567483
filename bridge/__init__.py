"""Standard bases, codimension, versal unfoldings and normalizing transformations of map germs.

The names in ``__all__``, which ``__init__.pyi`` lists, are the public interface; every other submodule is private.
Each name is imported on first use, so that a program pays only for what it needs.
"""

from importlib import import_module as _import_module

from bridge import legacy as _legacy

__version__ = "0.1.0"

with open(f"{__file__}i", encoding="utf-8") as _stub:
    _homes = {words[3]: words[1] for words in map(str.split, _stub) if words[:1] == ["from"]}
__all__ = sorted(_homes)
_homes["_restore"] = ".runtime.storage"  # the one function that pickles name


def __getattr__(name: str) -> object:
    if (home := _homes.get(name)) is None:
        raise AttributeError(f"module 'bridge' has no attribute {name!r}")
    if home == ".":
        return _import_module(f"bridge.{name}")
    return globals().setdefault(name, getattr(_import_module(home, "bridge"), name))


def __dir__() -> list[str]:
    return list(__all__)


_legacy.install()
