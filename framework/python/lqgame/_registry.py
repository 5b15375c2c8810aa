"""The plugins that this process can use."""

import contextlib
import os
import sys
import threading
import types
import zlib
from collections.abc import Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeVar

from . import _core
from ._display import Record
from ._errors import InputError
from ._plugin import Description, Plugin, describe_class

P = TypeVar("P", bound=type[Plugin])


@dataclass(frozen=True, repr=False)
class OptionInfo(Record):
    """An option of a plugin, with its default and the values that it takes, as text."""

    name: str
    default: str
    help: str
    values: str


@dataclass(frozen=True, repr=False)
class PluginInfo(Record):
    """A plugin in either language."""

    kind: str
    name: str
    summary: str
    options: list[OptionInfo]


@dataclass(frozen=True, repr=False)
class Check(Record):
    """One check of the conformance suite. `reason` is that of a refusal or a failure."""

    name: str
    verdict: Literal["passed", "refused", "failed"]
    reason: str


_lock = threading.RLock()
_registry = _core.Registry()  # It never changes. Another takes its place.
_classes: dict[tuple[str, str], Description] = {}  # Those in Python, by kind and name.
_file_digest = ""  # Of the file that is being loaded.
_of_cell: ContextVar[_core.Registry | None] = ContextVar("registry", default=None)


def current() -> _core.Registry:
    return _of_cell.get() or _registry


@contextlib.contextmanager
def using(registry: _core.Registry) -> Iterator[None]:
    """A stage must find the plugins of its experiment, which the command line may have loaded."""
    token = _of_cell.set(registry)
    try:
        yield
    finally:
        _of_cell.reset(token)


def register(plugin: P) -> P:
    """Makes a class a plugin, which is then chosen by its name like any other. It is a decorator.

    Raises InputError if the name is taken within its kind. A class that is defined again, as in a
    notebook, takes the place of its former self.
    """
    global _registry
    with _lock:
        new = describe_class(plugin, _file_digest)
        key = (new.kind, new.name)
        registry = _registry
        if key in _classes and all(getattr(_classes[key].plugin, name) == getattr(plugin, name)
                                   for name in ("__module__", "__qualname__")):
            registry = registry.without_plugin(*key)
        _registry = registry.with_plugin(new)
        _classes[key] = new
    return plugin


def _registered(plugin: type[Plugin]) -> Description:
    with _lock:
        if not any(known.plugin is plugin for known in _classes.values()):
            register(plugin)
        return next(known for known in _classes.values() if known.plugin is plugin)


def name_of(plugin: type[Plugin]) -> str:
    """It registers the class if need be, so that one can be sent to another process."""
    return _registered(plugin).name


def load_python(file: Path) -> list[Description]:
    """Runs a file, and returns what it registered. If it fails, none of that stays."""
    global _registry, _classes, _file_digest
    from ._fingerprint import fingerprint

    try:
        source = file.read_bytes()
    except OSError as error:
        raise InputError(f"{error.strerror}: {file}") from None
    file = file.resolve()
    module = types.ModuleType(f"{file.stem}_{zlib.crc32(os.fsencode(file)):08x}")
    module.__file__ = str(file)
    with _lock:
        if str(file.parent) not in sys.path:
            sys.path.append(str(file.parent))
        registry, classes, outer_digest = _registry, _classes, _file_digest
        _classes, _file_digest = dict(classes), fingerprint(source)
        for key, former in classes.items():
            if former.plugin.__module__ == module.__name__:
                _registry = _registry.without_plugin(*key)
                del _classes[key]
        # Bytecode tells an edit only by the second, and so might outlive the source in the digest.
        wrote_bytecode, sys.dont_write_bytecode = sys.dont_write_bytecode, True
        sys.modules[module.__name__] = module
        try:
            exec(compile(source, file, "exec"), vars(module))
            added = [new for key, new in _classes.items() if classes.get(key) is not new]
            if not added:
                raise InputError(f"{file.name} registers no plugin. Put @lqgame.register above "
                                 "each class")
        except BaseException:
            _registry, _classes = registry, classes
            raise
        finally:
            _file_digest, sys.dont_write_bytecode = outer_digest, wrote_bytecode
    return added


def load_plugins(file: str | os.PathLike[str]) -> list[PluginInfo]:
    """Adds the plugins of a Python file or of a C++ library, and returns them.

    A Python file may import the modules beside it, and may be loaded again after an edit.
    """
    global _registry
    with _lock:
        if Path(file).suffix == ".py":
            added = {(new.kind, new.name) for new in load_python(Path(file))}
            return [info for info in plugins() if (info.kind, info.name) in added]
        _registry, loaded = _registry.with_library(file)
        return loaded


def plugins() -> list[PluginInfo]:
    """Every plugin with its options, sorted by kind and then by name."""
    return current().plugins()


def check_plugin(plugin: type[Plugin] | PluginInfo) -> list[Check]:
    """Runs the conformance suite, as `lqgame test-plugin` does. No verdict should be "failed"."""
    known: PluginInfo | Description = _registered(plugin) if isinstance(plugin, type) else plugin
    return current().check(known.kind, known.name)
