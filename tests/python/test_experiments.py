"""Experiments from Python, with stages in Python, stored cells, and MPI."""

import csv
import shutil
import sys
from pathlib import Path

import pytest
from conftest import COMMAND, run

import lqgame

PLUGINS = """
import lqgame
{imports}

@lqgame.register
class Probe(lqgame.CellStage):
    def columns(self, cell):
        return ["value"]

    def run(self, cell):
        return dict(value={value})
"""


def write_experiment(uses, methods="default"):
    Path("study.yaml").write_text(f"""
stages:
  solved: {{uses: solve, games: [equal-sensors, sharp-pursuer], methods: [{methods}]}}
  last: {{uses: {uses}, from: solved}}
""")


def test_stages_in_python_give_tables_and_frames():
    @lqgame.register
    class Memory(lqgame.CellStage):
        def columns(self, cell):
            return ["player", "memory"]

        def run(self, cell):
            if cell.game.name == "sharp-pursuer":
                raise KeyError("lost")
            return lqgame.Table(self.columns(cell),
                                [[s.player, s.memory] for s in cell.result.strategies])

    @lqgame.register
    class Doubled(lqgame.TableStage):
        def run(self, table):
            frame = table.to_pandas()
            return frame.assign(twice=2 * frame["cost"])

    write_experiment("memory")
    heard = []
    outcome = lqgame.run_experiment("study.yaml", jobs=2, progress=lambda *n: heard.append(n))
    table = outcome.tables["last"]
    assert table["memory"] == [4, 4, None] and outcome.failed_cells == 1 and heard[-1] == (4, 4)
    assert 'raise KeyError("lost")' in table["message"][2] and outcome.report.is_file()
    assert table.to_pandas()["memory"].dtype == float

    write_experiment("doubled")
    table = lqgame.run_experiment("study.yaml").tables["last"]
    assert table["twice"] == [2 * cost for cost in table["cost"]]


def values_and_reuse():
    """Of a run by the command, which imports afresh."""
    printed = run(*COMMAND, "run", "study.yaml", "--plugin", "probe.py", "-o", "out").stdout
    with open("out/last.csv") as file:
        values = {float(row["value"]) for row in csv.DictReader(file)}
    return values, int(printed.split("Cells: 4 (")[1].split()[0])


def test_a_cell_is_reused_only_while_its_code_is_the_same():
    write_experiment("probe")
    Path("probe.py").write_text(PLUGINS.format(imports="import helper", value="helper.VALUE"))
    Path("helper.py").write_text("VALUE = 1")
    assert values_and_reuse() == ({1}, 0)
    assert values_and_reuse() == ({1}, 4)
    Path("helper.py").write_text("VALUE = 2")
    assert values_and_reuse() == ({2}, 2)
    Path("probe.py").write_text(PLUGINS.format(imports="", value="3"))
    assert values_and_reuse() == ({3}, 2)
    Path("probe.py").write_text(PLUGINS.format(imports="", value="eval('4')"))
    assert values_and_reuse() == values_and_reuse() == ({4}, 2)


def test_a_helper_that_was_edited_after_its_import_makes_the_code_unknown():
    write_experiment("probe")
    Path("probe.py").write_text(PLUGINS.format(imports="import stale", value="stale.VALUE"))
    for value in (1, 2):
        Path("stale.py").write_text(f"VALUE = {value}")
        lqgame.load_plugins("probe.py")
        assert lqgame.run_experiment("study.yaml", "out").tables["last"]["value"] == [1, 1]
    del sys.modules["stale"]
    assert values_and_reuse() == ({2}, 2)


@pytest.mark.parametrize("fingerprint, reused", [("", 2), ("one", 4)])
def test_a_class_in_memory_is_known_only_by_its_fingerprint(fingerprint, reused):
    lqgame.register(type("Probe", (lqgame.CellStage,), dict(
        fingerprint=fingerprint, columns=lambda *_: ["value"], run=lambda *_: dict(value=1))))
    write_experiment("probe")
    assert [lqgame.run_experiment("study.yaml").reused_cells for _ in range(2)] == [0, reused]


def test_a_faulty_file_is_refused_before_any_work():
    write_experiment("absent")
    with pytest.raises(lqgame.InputError, match="study.yaml"):
        lqgame.run_experiment("study.yaml")
    assert not Path("results").exists()


@pytest.mark.skipif(not shutil.which("mpirun"), reason="MPI is optional")
def test_python_plugins_run_under_mpi(monkeypatch):
    write_experiment("probe")
    Path("probe.py").write_text(PLUGINS.format(imports="", value="cell.result.cost"))
    for name in ("OMPI_ALLOW_RUN_AS_ROOT", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM",
                 "OMPI_MCA_rmaps_base_oversubscribe"):
        monkeypatch.setenv(name, "1")
    monkeypatch.setenv("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe")
    shared = run("mpirun", "-n", 2, *COMMAND, "run", "study.yaml", "--plugin", "probe.py",
                 "-o", "two")
    assert shared.stdout.count("Cells: 4 (0") == 1
    assert '"ranks": 2' in "".join(file.read_text() for file in Path("two").glob("*.json"))
    values_and_reuse()
    assert Path("two/last.csv").read_text() == Path("out/last.csv").read_text()
