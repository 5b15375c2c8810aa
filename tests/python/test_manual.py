"""The manual's Python, as it stands there."""

import json
import re
import shlex
from pathlib import Path

import pytest
from conftest import COMMAND, ROOT, run


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)


def execute(sources):
    names = {"__name__": "manual"}
    for source in sources:
        exec(source, names)
    return names


def test_the_page():
    names = execute(blocks("docs/python.md", "python"))
    assert names["result"].converged and len(names["table"]) == 3
    for line in blocks("docs/python.md", "sh")[0].splitlines():
        run(*COMMAND, *shlex.split(line)[1:])


def test_the_readme():
    assert execute(blocks("README.md", "python"))["result"].converged


def test_the_pages_solver_is_short_and_passes_test_plugin():
    block = next(block for block in blocks("docs/python.md", "python") if "class Momentum" in block)
    source = "import lqgame\n\n\n" + block.partition("\n\n\n")[0]
    assert len(source.splitlines()) <= 25
    Path("momentum.py").write_text(source)
    assert " 0 refused, 0 failed" in run(*COMMAND, "test-plugin", "momentum.py").stdout


def test_the_notebook():
    cells = json.loads((ROOT / "docs/tutorial.ipynb").read_text())["cells"]
    names = execute("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    # Table 1 of Guan, Shames and Summers, to its printed digits.
    row = names["table"].loc
    assert list(row["equal-sensors"]) == pytest.approx([2.625e-3, 2.895e-3, 2.872e-3], abs=5e-7)
    assert list(row["sharp-pursuer"]) == pytest.approx([1.092e-3, 1.092e-3, 1.193e-3], abs=5e-7)
    assert list(row["sharp-evader"]) == pytest.approx([3.8583, 4.0241, 3.8623], abs=5e-5)
    assert set(names["checks"]["verdict"]) == {"passed"}
    assert set(names["runs"]["status"]) == {"converged"}
    iterations = names["runs"].groupby("method")["iterations"].sum()
    assert iterations["momentum"] < iterations["iterate"]
