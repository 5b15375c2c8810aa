"""How objects show themselves in a terminal and in a notebook."""

import dataclasses
import html
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

_MOST_ENTRIES = 8  # Of an array that a repr spells out.
_DIGITS = 7  # As the command line prints them.


def brief(value: Any) -> str:
    """A repr on one line."""
    if isinstance(value, float):
        return f"{value:.{_DIGITS}g}"
    if isinstance(value, np.ndarray):
        if 0 < value.size <= _MOST_ENTRIES:
            return brief(value.tolist())
        return f"<array {' x '.join(map(str, value.shape))}>"
    if isinstance(value, list):
        return f"[{', '.join(map(brief, value))}]"
    if isinstance(value, dict):
        return "{" + ", ".join(f"{name!r}: {brief(item)}" for name, item in value.items()) + "}"
    return repr(value)


def shown(value: Any) -> str:
    """The text of a table's cell."""
    return "" if value is None else value if isinstance(value, str) else brief(value)


def html_table(rows: Iterable[Sequence[Any]], heading: Sequence[str] = ()) -> str:
    def line(tag: str, cells: Sequence[Any]) -> str:
        texts = (html.escape(shown(cell)) for cell in cells)
        return "".join(f'<{tag} style="text-align: left">{text}</{tag}>' for text in texts)

    lines = [line("th", heading)] if heading else []
    lines += [line("td", row) for row in rows]
    return "<table>" + "".join(f"<tr>{text}</tr>" for text in lines) + "</table>"


class Record:
    """The base of the dataclasses. It shows the fields that hold something."""

    def _fields(self) -> list[tuple[str, Any]]:
        assert dataclasses.is_dataclass(self)
        pairs = [(field.name, getattr(self, field.name)) for field in dataclasses.fields(self)]
        sized = (list, dict, str, np.ndarray)
        return [(name, value) for name, value in pairs
                if value is not None and not (isinstance(value, sized) and len(value) == 0)]

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={brief(value)}" for name, value in self._fields())
        return f"{type(self).__name__}({fields})"

    def _repr_html_(self) -> str:
        return html_table(self._fields(), [type(self).__name__, ""])
