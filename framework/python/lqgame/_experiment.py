"""Running an experiment file."""

import html
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from . import _core, _registry
from ._game import shipped_or_own, whole
from ._table import Table


@dataclass(eq=False, repr=False)
class ExperimentOutcome:
    """The table of each stage, by its name, and `text`, which is those that the file prints.

    A cell that failed is a row with its reason. `failures` are the checks that did not hold and the
    table stages that raised; the run succeeded if there are none. `report` is the HTML file.
    """

    tables: dict[str, Table]
    text: str
    report: Path
    cells: int
    reused_cells: int
    failed_cells: int
    warnings: list[str]
    failures: list[str]

    def __repr__(self) -> str:
        return "\n".join([
            f"{self.text}Cells: {self.cells} ({self.reused_cells} from earlier runs, "
            f"{self.failed_cells} failed)", f"Report: {self.report}",
            *(f"warning: {warning}" for warning in self.warnings),
            *(f"failure: {failure}" for failure in self.failures)])

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"


def run_experiment(file: str | os.PathLike[str], output: str | os.PathLike[str] | None = None, *,
                   jobs: int = 0, fresh: bool = False, quick: bool = False,
                   progress: Callable[[int, int], object] | None = None) -> ExperimentOutcome:
    """Runs an experiment file, or the shipped one of this name, such as "paper".

    It writes tables, figures and a report to `output`, by default results/<the file's name>, and
    stores each cell there for the next run, unless that is `fresh`. `jobs` is the number of
    threads, or 0 for all cores. `quick` is a small trial of the file. `progress` is given the cells
    done and their total. Raises InputError, before any work, if the file is at fault.
    """
    return _core.run_experiment(shipped_or_own(file, "paper", "comparisons"), output,
                                whole(jobs, "jobs"), bool(fresh), bool(quick), progress,
                                _registry.current())
