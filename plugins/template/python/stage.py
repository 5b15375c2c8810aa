"""A stage is one node of an experiment. This one works on the table of earlier stages. For one that
works on each game and its strategies, derive from lqgame.CellStage."""

import math

import lqgame


@lqgame.register
class MyStage(lqgame.TableStage):
    """Ranks the rows of a table, least first."""

    name = "my-plugin"
    by = lqgame.option("gap", "The column to rank by.")

    def run(self, table: lqgame.Table) -> lqgame.TableOutput:
        # A value is missing where a cell failed, and everywhere while the experiment is checked.
        keys = [value if isinstance(value, float) else math.inf for value in table[self.by]]
        order = sorted(range(len(table)), key=keys.__getitem__)
        ranked = lqgame.Table(table.columns, [table.rows[i] for i in order])
        return lqgame.TableOutput(ranked, shown=["game", "method", self.by])
