"""Pickles of format 2: everything is stored as a call ``bridge._restore(kind, version, data)``.

A kind is a stable string, and its data is a dict of Python's own values and of other stored objects. So a pickle names
no class and no field of ours. ``bridge.api.kinds`` lists the kinds; ``bridge.legacy`` turns format 1 into their data.
"""

import copyreg
from collections.abc import Callable
from functools import cache
from operator import attrgetter
from typing import Any, NamedTuple, TypeAlias

from bridge import errors, legacy, upward
from bridge.errors import InputError

FORMAT = 2

Data: TypeAlias = dict[str, Any]


class Kind(NamedTuple):
    """How the class at ``home``, a path below ``bridge``, is stored: by default, as the arguments of its constructor.

    Those are read from the attributes of the same name, with or without an underscore. Otherwise ``save`` lists the
    ``attributes`` that are the data, or ``save(value)`` gives it; and ``build(cls, **data)`` gives the value. Each of
    the ``upgrades`` takes data to the next version, from 2 on.
    """

    home: str
    save: str | Callable[[Any], Data] | None = None
    build: Callable[..., Any] | None = None
    upgrades: tuple[Callable[[Data], Data], ...] = ()


def attributes(value: object, paths: str) -> Data:
    """Those that ``"ring _pair.module"`` names, each under the last part of its path, without an underscore."""
    return {path.rpartition(".")[2].lstrip("_"): attrgetter(path)(value) for path in paths.split()}


class Stored:
    """An object that pickles and copies as its kind."""

    __slots__ = ()

    def __reduce__(self: Any) -> tuple[Any, ...]:
        if kind_of(self.__class__) is None:
            return copyreg.__newobj__, (type(self),), self.__getstate__()  # type: ignore[attr-defined]
        return _reduce(self)

    def __setstate__(self: Any, state: Data) -> None:
        """Only format 1, and classes without a kind, come here."""
        value = legacy.migrated(kind_of(self.__class__), state)
        if value is not None:
            object.__setattr__(self, "__class__", type(value))
        vars(self).update(state if value is None else vars(value))


@cache
def kinds() -> dict[str, Kind]:
    return dict(upward.load("api.kinds").KINDS)


@cache
def home(kind: str) -> type:
    module, _, name = kinds()[kind].home.rpartition(".")
    found: type = getattr(upward.load(module), name)
    return found


@cache
def kind_of(cls: Any) -> str | None:
    """The kind of the class, or else of its nearest base that has one."""
    by_home = {f"bridge.{kind.home}": name for name, kind in kinds().items()}
    homes = (f"{base.__module__}.{base.__qualname__}" for base in cls.__mro__)
    return next((by_home[path] for path in homes if path in by_home), None)


@cache
def _parameters(cls: type) -> dict[str, str]:
    """The constructor's parameters, by their names in the data."""
    from inspect import signature

    return {name.lstrip("_"): name for name in signature(cls).parameters}


def _construct(cls: Any, /, **data: Any) -> Any:
    names = _parameters(cls)
    return cls(**{names.get(key, key): item for key, item in data.items()})


def too_new(what: str) -> InputError:
    return InputError(f"this pickle holds {what}, which needs a newer release of singular-bridge")


def _reduce(value: object) -> tuple[Any, ...]:
    cls: Any = type(value)
    name = kind_of(cls) or ""
    kind = kinds()[name]
    if kind.save is None:
        names = _parameters(home(name)).items()
        data = {key: getattr(value, own if hasattr(value, own) else f"_{own}") for key, own in names}
    else:
        data = attributes(value, kind.save) if isinstance(kind.save, str) else kind.save(value)
    arguments = name, FORMAT + len(kind.upgrades), data
    # Only a `build` can tell our subclasses from their data. Any other is named, lest it come back as its base.
    if cls is home(name) or (kind.build and cls.__module__.startswith("bridge.")):
        return _restore, arguments
    usual = getattr(_restore(*arguments), "__dict__", {})
    own = {
        key: item for key, item in vars(value).items() if key not in usual and not hasattr(home(name), key)
    }
    return _restore, (*arguments, cls, own)


def _restore(
    name: str, version: int, data: Data, subclass: type | None = None, own: Data | None = None
) -> Any:
    """The one function that pickles name. Its name and arguments never change."""
    if (kind := kinds().get(name)) is None:
        raise too_new(f"an object of the kind {name!r}")
    if version != (newest := FORMAT + len(kind.upgrades)):
        if version > newest:
            raise too_new(f"version {version} of {name!r}")
        for upgrade in kind.upgrades[version - FORMAT :]:
            data = upgrade(data)
    try:
        value = (kind.build or _construct)(home(name), **data)
    except TypeError as error:
        if "unexpected keyword" not in str(error):
            raise
        raise too_new(f"a {name!r} with a further field") from error
    if subclass is not None:
        object.__setattr__(value, "__class__", subclass)
        vars(value).update(own or {})
    return value


_restore.__module__ = "bridge"

# Errors lie below this room, and so cannot inherit from `Stored`.
for _error in vars(errors).values():
    if isinstance(_error, type) and issubclass(_error, errors.BridgeError):
        copyreg.pickle(_error, _reduce)
