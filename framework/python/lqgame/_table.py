"""The tables of experiments."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from ._display import html_table, shown
from ._errors import InputError

if TYPE_CHECKING:
    import pandas

Value: TypeAlias = float | str | None

_MOST_ROWS = 30  # Of a table that shows itself.


@dataclass(repr=False)
class Table:
    """Rows of numbers and text, with None where a value is missing. `table["cost"]` is a column."""

    columns: list[str]
    rows: list[list[Value]]

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[str]:
        return iter(self.columns)

    def __getitem__(self, column: str) -> list[Value]:
        if column not in self.columns:
            known = ", ".join(self.columns)
            raise InputError(f"unknown column {column!r}; the columns are {known}")
        place = self.columns.index(column)
        return [row[place] for row in self.rows]

    def to_pandas(self) -> "pandas.DataFrame":
        """The same as a frame, with NaN for a missing number."""
        import pandas

        frame = pandas.DataFrame(self.rows, columns=self.columns)
        return frame.astype({name: float for name in self.columns
                             if not any(isinstance(value, str) for value in self[name])})

    def _head(self) -> list[list[Value]]:
        rest = len(self.rows) - _MOST_ROWS
        return self.rows[:_MOST_ROWS] + ([[f"and {rest} more"]] if rest > 0 else [])

    def __repr__(self) -> str:
        lines = [self.columns] + [[shown(value) for value in row] for row in self._head()]
        widths = [max(len(line[j]) for line in lines if j < len(line))
                  for j in range(len(self.columns))]
        return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)

    def _repr_html_(self) -> str:
        return html_table(self._head(), self.columns)


def as_table(output: Any) -> Table:
    """A table, a frame, or a dict that is one row."""
    if isinstance(output, Table):
        return output
    if isinstance(output, Mapping):
        return Table(list(output), [list(output.values())])
    if hasattr(output, "isna") and hasattr(output, "columns"):
        values = output.astype(object).where(~output.isna(), None)
        return Table([str(name) for name in output.columns], values.to_numpy().tolist())
    raise TypeError("a stage must return lqgame.Table, a DataFrame or a dict, not "
                    f"{type(output).__name__}")
