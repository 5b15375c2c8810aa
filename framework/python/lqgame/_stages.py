"""Stages, the nodes of an experiment. They only compute: lqgame stores and writes."""

import abc
import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias, Union

from . import _core, _registry
from ._display import Record
from ._game import Game
from ._plugin import Plugin
from ._result import Result
from ._table import Table, Value, as_table

if TYPE_CHECKING:
    import pandas

TableLike: TypeAlias = Union[Table, Mapping[str, Value], "pandas.DataFrame"]


@dataclass(eq=False, repr=False)
class Cell(Record):
    """One combination of a game, a method and the swept values.

    `result` is what the stage in `from` found, and is None in `columns`. If `set` or `sweep` has
    changed the game since then, `designed_for` is the one that was solved. For a stage that
    `needs_rivals`, `rivals` has every method's result for this game.
    """

    game: Game
    method: str
    result: Result | None
    designed_for: Game | None
    rivals: dict[str, Result | None]


@dataclass(eq=False, repr=False)
class CellOutput(Record):
    """A cell's rows, and a result for the stages that follow, which gives the cell's status."""

    table: TableLike
    result: Result | None = None


@dataclass(frozen=True, repr=False)
class ShownColumn(Record):
    """How a column is printed. `format` is such as ".3e", ".2f", ".4g" or ".1%"."""

    name: str
    heading: str = ""
    format: str = ""


@dataclass(frozen=True, repr=False)
class Figure(Record):
    """A gnuplot script, in which the variable `data` names a file of this data. Sizes in inches."""

    name: str
    script: str
    data: str
    width: float = 5
    height: float = 3.4


@dataclass(eq=False, repr=False)
class TableOutput(Record):
    """A table with the columns to print, and what else the report gets. `failures` fail the run."""

    table: TableLike
    shown: Sequence[str | ShownColumn] = ()
    figures: Sequence[Figure] = ()
    notes: Sequence[str] = ()
    failures: Sequence[str] = ()


class CellStage(Plugin):
    """Works on one game at a time. Unless `needs_result` is false, it follows one that solves."""

    _kind = "stage"
    needs_result: bool = True
    needs_rivals: bool = False

    @abc.abstractmethod
    def columns(self, cell: Cell) -> Sequence[str]:
        """Those that `run` will give. It is called for every cell before any work starts."""

    @abc.abstractmethod
    def run(self, cell: Cell) -> TableLike | CellOutput:
        """The cell's rows; a dict is one row. An exception fails this one cell.

        The rows are stored, so they may depend only on the cell and the options.
        """


class TableStage(Plugin):
    """Works on the whole table of earlier stages."""

    _kind = "stage"

    @abc.abstractmethod
    def run(self, table: Table) -> TableLike | TableOutput:
        """It is called twice. The first call checks the file, on rows that hold only labels."""


def run_cell(stage: CellStage, cell: Cell,
             registry: _core.Registry) -> tuple[Table, _core.Result | None]:
    with _registry.using(registry):
        output = stage.run(cell)
    if not isinstance(output, CellOutput):
        output = CellOutput(output)
    return as_table(output.table), None if output.result is None else output.result._handle


def run_table(stage: TableStage, table: Table) -> TableOutput:
    output = stage.run(table)
    if not isinstance(output, TableOutput):
        output = TableOutput(output)
    shown = [ShownColumn(column) if isinstance(column, str) else column for column in output.shown]
    return dataclasses.replace(output, table=as_table(output.table), shown=shown)
