"""A digest of a plugin's file and of the code that it imports."""

import ast
import hashlib
import importlib.machinery
import importlib.util
import sys
from pathlib import Path

# With these a file can run code that no import statement names.
_LOADING_MODULES = {"importlib", "runpy", "ctypes", "cffi", "subprocess"}
_LOADING_FUNCTIONS = {"exec", "eval", "__import__"}

# The contents of the user's own modules as Python imported them, by the name of the package.
_imported: dict[str, list[bytes]] = {}


class _Unknown(Exception):
    """The code that would run cannot be told."""


def _imports(source: bytes) -> set[str]:
    """The packages that any statement imports, inside functions too."""
    names = set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.level == 0 and node.module:
            names.add(node.module.partition(".")[0])
        elif isinstance(node, ast.Name) and node.id in _LOADING_FUNCTIONS:
            raise _Unknown
    if names & _LOADING_MODULES:
        raise _Unknown
    return names - sys.stdlib_module_names


def _identify(package: str) -> tuple[list[bytes], set[str]]:
    """What stands for a package's code, and the packages that it imports in turn."""
    spec = importlib.util.find_spec(package)
    if spec is None:
        raise _Unknown
    folders = [Path(folder) for folder in spec.submodule_search_locations or ()]
    origin = Path(spec.origin) if spec.origin else folders[0]
    if package == "lqgame" or {"site-packages", "dist-packages"} & set(origin.parts):
        # An upgrade writes this file anew.
        return [f"{package} {origin.stat().st_mtime_ns}".encode()], set()

    code = (".py", *importlib.machinery.EXTENSION_SUFFIXES)
    files = [file for folder in folders for file in sorted(folder.rglob("*"))
             if file.name.endswith(code)] or [origin]
    contents = [file.read_bytes() for file in files]
    if package not in sys.modules:
        _imported[package] = contents
    elif _imported.get(package) != contents:  # Python holds what the files once said.
        raise _Unknown
    sources = [text for file, text in zip(files, contents) if file.suffix == ".py"]
    return contents, set().union(*map(_imports, sources))


def fingerprint(source: bytes) -> str:
    """Of a file that is about to run. Empty if some of its code cannot be told."""
    identities: dict[str, list[bytes]] = {"": [source]}
    try:
        pending = _imports(source)
        while pending:
            package = pending.pop()
            identities[package], further = _identify(package)
            pending |= further - identities.keys()
    except (_Unknown, OSError, SyntaxError, ValueError):
        return ""
    digest = hashlib.sha256(sys.version.encode())
    for package in sorted(identities):
        for part in identities[package]:
            digest.update(hashlib.sha256(part).digest())
    return digest.hexdigest()
