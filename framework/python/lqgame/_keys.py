"""Python's values as those of a game file, a setting or an option."""

import json
import numbers
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._arrays import as_array
from ._errors import blame

_DEEPEST = 64  # As in a file. It also ends a list that holds itself.


def join(parent: str, child: object) -> str:
    return f"{parent}.{child}" if parent else str(child)


def plain(value: Any, key: str = "", depth: int = 0) -> Any:
    """The same in dicts, lists, text and arrays of doubles. A key whose value is None is absent."""
    if depth > _DEEPEST:
        raise blame(key.partition(".")[0], f"nested past the limit of {_DEEPEST} levels")
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, Mapping):
        return {str(name): plain(item, join(key, name), depth + 1)
                for name, item in value.items() if item is not None}
    if isinstance(value, np.ndarray) and value.dtype.kind in "OU":  # It may hold formulas.
        return plain(value.tolist(), key, depth + 1)
    if isinstance(value, (list, tuple)):
        # Messages know a player by its name.
        places = [item.get("name", i) if isinstance(item, Mapping) else i
                  for i, item in enumerate(value)]
        return [plain(item, join(key, place), depth + 1) for place, item in zip(places, value)]
    array = as_array(value, key)
    if array.ndim == 0:
        return repr(float(array))
    return {"steps": array} if array.ndim == 3 and not key.endswith(".steps") else array


def as_text(value: Any, key: str) -> str:
    """One line of YAML. Text is taken to be that already, as on the command line."""
    def write(item: Any) -> str:
        if isinstance(item, np.ndarray):
            return str(item.tolist())
        if isinstance(item, list):
            return f"[{', '.join(map(write, item))}]"
        if isinstance(item, dict):
            return "{" + ", ".join(f"{write(name)}: {write(x)}" for name, x in item.items()) + "}"
        return item if _is_number(item) else json.dumps(item, ensure_ascii=False)

    tree = plain(value, key)
    return tree if isinstance(tree, str) else write(tree)


def _is_number(text: str | None) -> bool:
    try:
        float(text or "")
    except ValueError:
        return False
    return True
