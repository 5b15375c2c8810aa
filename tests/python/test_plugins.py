"""Plugins in Python: that they work, combine with those in C++, and cannot do harm."""

import threading
import traceback

import numpy as np
import pytest
from conftest import BUILD, COMMAND, duel, run

import lqgame


class Plain(lqgame.Solver):
    def solve(self, problem):
        x = problem.start
        while (image := problem.apply(x)) is not None and problem.proceed(x, image):
            x = image


def failures(plugin):
    return [check for check in lqgame.check_plugin(plugin) if check.verdict == "failed"]


@pytest.mark.parametrize("kind", ["estimator", "controller", "solver", "method", "stage", "model"])
def test_each_scaffold_passes_and_runs_as_it_says(kind):
    advice = run(*COMMAND, "new-plugin", kind, "mine", "--language", "python", "-o", "new").stdout
    commands = [line.split()[1:] for line in advice.splitlines() if line.startswith("  lqgame ")]
    checked, tried = (run(*COMMAND, *words).stdout for words in commands)
    assert "new/mine.py" in advice and " 0 failed" in checked
    assert {"stage": "equal-sensors", "model": "pilot"}.get(kind, "mine") in tried


def test_the_program_in_cpp_says_what_a_python_file_needs():
    run(BUILD / "lqgame", "new-plugin", "solver", "mine", "--language", "python")
    assert "pip" in run(BUILD / "lqgame", "test-plugin", "mine/mine.py", status=2).stderr


def test_a_python_solver_takes_the_steps_of_the_same_one_in_cpp(game):
    ours = lqgame.solve(game, "forward-backward", solver=Plain)
    theirs = lqgame.solve(game, "forward-backward", solver="iterate")
    assert ours.options["solver"] == "plain" and ours.cost == theirs.cost
    assert np.array_equal(ours.history.residual, theirs.history.residual)


def test_options_are_declared_checked_and_delivered(game):
    seen = {}

    @lqgame.register
    class ManyOptions(Plain):
        """One
        sentence.

        More."""
        real = lqgame.option(0.5, "A.", min=0, max=1)
        count = lqgame.option(3, "B.", min=1)
        eager = lqgame.option(False, "C.")
        side = lqgame.option("right", "D.", choices=["left", "right"])

        def __init__(self):
            if self.count == 13:
                raise lqgame.InputError("not thirteen")
            seen.update(vars(self))

    lqgame.solve(game, solver="many-options:count=4,eager=true")
    assert seen == dict(real=0.5, count=4, eager=True, side="right") and type(seen["count"]) is int
    assert [p.summary for p in lqgame.plugins() if p.name == "many-options"] == ["One sentence."]
    for options, reason in [("real=2", "from 0 to 1"), ("count=1.5", "integer"),
                            ("side=up", "left")]:
        with pytest.raises(lqgame.InputError, match=reason):
            lqgame.solve(game, solver="many-options:" + options)
    with pytest.raises(lqgame.InputError, match="not thirteen") as caught:
        lqgame.solve(game, solver="many-options:count=13")
    assert traceback.extract_tb(caught.value.__cause__.__traceback__)[-1].name == "__init__"


def test_a_name_is_taken_except_by_the_same_class():
    for _ in range(2):
        @lqgame.register
        class Again(Plain):
            pass

    for name in ("again", "anderson"):
        with pytest.raises(lqgame.InputError, match="duplicate name"):
            lqgame.register(type("Other", (Plain,), dict(name=name)))
    with pytest.raises(lqgame.InputError, match="must define solve"):
        lqgame.register(type("Empty", (lqgame.Solver,), {}))
    with pytest.raises(lqgame.InputError, match="subclass"):
        lqgame.register(int)


def test_parts_in_cpp_serve_plugins_in_python(game, result):
    class Filters(lqgame.Estimator):
        inner = lqgame.Estimator.part("paper", "The real one.")

        def step(self, step):
            return self.inner.step(step)

    class Gains(lqgame.Controller):
        inner = lqgame.Controller.part("paper", "The real one.")

        def step(self, step):
            return self.inner.step(step)

    class Wrapper(lqgame.Method):
        inner = lqgame.Method.part("policy-iteration", "The real one.")
        solver = lqgame.Solver.part("anderson", "For a side calculation.")

        def refusal(self, game):
            return self.inner.refusal(game)

        def solve(self, game, progress):
            solution = self.inner.solve(game, progress)
            solution.details.values["root"] = self.solver.fixed_point(np.cos, [1]).x[0]
            return solution

    for plugin in (Filters, Gains, Wrapper):
        lqgame.register(plugin)
    nested = lqgame.solve(game,
                          "wrapper:inner=(policy-iteration:estimator=filters,controller=gains)")
    assert nested.cost == pytest.approx(result.cost, rel=1e-8) and nested.iterations > 1
    assert nested.details.values["root"] == pytest.approx(np.cos(nested.details.values["root"]))
    assert failures(Wrapper) == []


def test_a_cpp_library_loads(game, result):
    loaded = lqgame.load_plugins(BUILD / "tests/libraries/libworking.so")
    assert loaded[0] in lqgame.plugins() and failures(loaded[0]) == []
    with pytest.raises(lqgame.InputError, match="Eigen alignment"):
        lqgame.load_plugins(BUILD / "tests/libraries/libother_alignment.so")


class Dividing(lqgame.Estimator):
    def step(self, step):
        return 1 / 0


def test_an_exception_keeps_its_traceback(game):
    with pytest.raises(ZeroDivisionError) as caught:
        lqgame.solve(game, estimator=Dividing, solver=Plain)
    assert traceback.extract_tb(caught.tb)[-1].line == "return 1 / 0"
    assert {"return 1 / 0" in check.reason for check in failures(Dividing)} == {True}
    with pytest.raises(ZeroDivisionError):
        lqgame.solve(game, callback=lambda iteration: 1 / 0)


def test_a_file_that_fails_to_load_leaves_nothing(tmp_path):
    (tmp_path / "bad.py").write_text("import lqgame\n@lqgame.register\nclass Half(lqgame.Solver):\n"
                                     "    def solve(self, problem): pass\nundefined\n")
    with pytest.raises(NameError):
        lqgame.load_plugins("bad.py")
    assert "half" not in [plugin.name for plugin in lqgame.plugins()]
    assert 'bad.py", line 5' in run(*COMMAND, "plugins", "--plugin", "bad.py", status=2).stderr
    (tmp_path / "none.py").write_text("")
    for file in ("none.py", "absent.py"):
        with pytest.raises(lqgame.InputError, match=file):
            lqgame.load_plugins(file)


def test_a_file_that_is_loaded_again_replaces_its_plugins(tmp_path):
    for name in ("Before", "After"):
        (tmp_path / "mine.py").write_text(f"import lqgame\n@lqgame.register\nclass {name}"
                                          "(lqgame.Solver):\n    def solve(self, problem): pass")
        assert [plugin.name for plugin in lqgame.load_plugins("mine.py")] == [name.lower()]
    assert "before" not in [plugin.name for plugin in lqgame.plugins()]


def test_a_plugin_can_refuse_and_fail():
    class Choosy(lqgame.Method):
        def refusal(self, game):
            return "it wants a horizon" if game.horizon is None else None

        def solve(self, game, progress):
            raise lqgame.SolveError("diverged", "no luck")

    with pytest.raises(lqgame.InputError, match="it wants a horizon"):
        lqgame.solve(lqgame.Game(**duel()), Choosy)
    result = lqgame.solve(lqgame.Game(**duel(horizon=2)), Choosy)
    assert (result.status, result.message) == ("diverged", "no luck")


@pytest.mark.parametrize("spoil", [
    lambda output: None, lambda output: vars(output).update(covariance=np.eye(3)) or output,
    lambda output: vars(output).update(filters=output.filters[:1]) or output,
    lambda output: vars(output).update(filters=[None, None]) or output,
    lambda output: vars(output).update(covariance=output.covariance * np.nan) or output,
    lambda output: vars(output).update(transition="text") or output,
    lambda output: vars(output).update(correction=np.ones((1, 1))) or output,
    lambda output: vars(output.filters[0]).update(L=np.ones((9, 9, 9))) or output])
def test_a_wrong_output_fails_the_solve_by_name(game, spoil):
    class Spoilt(lqgame.Estimator):
        inner = lqgame.Estimator.part("paper", "The real one.")

        def step(self, step):
            return spoil(self.inner.step(step))

    result = lqgame.solve(game, estimator=Spoilt)
    assert result.status == "failed" and "estimator 'spoilt'" in result.message


@pytest.mark.parametrize("misuse", [
    lambda p: p.apply(p.start[1:]), lambda p: p.proceed(p.start, [1]), lambda p: p.apply("text"),
    lambda p: p.scale(np.ones((2, 2, 2))), lambda p: p.residual([], p.start)])
def test_a_wrong_vector_fails_the_solve(game, misuse):
    class Careless(lqgame.Solver):
        def solve(self, problem):
            misuse(problem)

    assert lqgame.solve(game, solver=Careless).status == "failed"


def test_what_a_plugin_keeps_is_safe_afterwards(game):
    kept = {}

    class Keeper(Plain):
        def solve(self, problem):
            kept["problem"] = problem
            other = threading.Thread(target=lambda: kept.update(
                refused=pytest.raises(RuntimeError, problem.apply, [1])))
            other.start()
            other.join()
            super().solve(problem)

    class Hoarder(lqgame.Controller):
        def step(self, step):
            kept["step"] = step
            return step.evaluate(step.equilibrium())

    assert lqgame.solve(lqgame.Game(**duel()), solver=Keeper, controller=Hoarder).converged
    assert kept["refused"]
    with pytest.raises(RuntimeError, match="serves only the call"):
        kept["problem"].start
    assert kept["step"].model.A == 0.9 and kept["step"].equilibrium().K.shape == (2, 1)
    with pytest.raises(lqgame.InputError, match="gains.K"):
        kept["step"].evaluate(lqgame.Gains(np.ones((5, 5)), np.ones(2)))
