"""Solving, analysing and saving, and that the command line gives the very same."""

import dataclasses
import json
import pickle
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from conftest import BUILD, GAMES, duel, run

import lqgame


@pytest.mark.parametrize("name, method, settings", [
    ("equal-sensors", "policy-iteration", {}), ("equal-sensors", "nash", {}),
    ("slow-pursuer", "forward-backward:solver=anderson", {}),
    ("sharp-evader", "forward-backward", {"horizon": 20}),
    ("two-pursuers", "policy-iteration", {})])
def test_results_equal_the_command_lines(name, method, settings):
    flags = [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]
    file = GAMES / f"{name}.yaml"
    printed = json.loads(
        run(BUILD / "lqgame", "solve", file, "--method", method, "--json", *flags).stdout)
    result = lqgame.solve(lqgame.read_game(file, set=settings), method)
    assert list(result.costs) == (list(printed["costs"].values()) if "costs" in printed
                                  else [printed["cost"]])
    assert result.certificate.gap == printed["certificate"]["gap"]
    assert list(result.history.residual) == printed["history"]["residual"]
    for strategy, written in zip(result.strategies, printed["strategies"], strict=True):
        for term in "FGH":
            expected = written[term]["steps"] if settings else written[term]
            assert np.array_equal(getattr(strategy, term), expected)


def test_keywords_are_the_methods_options(game):
    result = lqgame.solve(game, method="forward-backward", solver="anderson", tolerance=1e-11)
    assert result.converged and result.options["solver"].startswith("anderson")
    assert float(result.options["tolerance"]) == 1e-11
    assert result.cost == pytest.approx(2.872e-3, abs=5e-7)  # The paper's Table 1.
    assert lqgame.solve(game, certify=False).certificate is None
    with pytest.raises(lqgame.InputError, match="did you mean 'tolerance'"):
        lqgame.solve(game, tolerence=1e-3)
    with pytest.raises(lqgame.InputError, match="twice"):
        lqgame.solve(game, "forward-backward:tolerance=1e-3", tolerance=1e-4)


def test_a_callback_hears_each_iteration_and_can_stop(game):
    heard = []
    result = lqgame.solve(game, "forward-backward", callback=heard.append)
    assert [iteration.residual for iteration in heard] == list(result.history.residual)
    stopped = lqgame.solve(game, "forward-backward", callback=lambda it: it.number < 3)
    assert stopped.status == "not_converged" and stopped.iterations == 3


def test_a_failed_solve_has_no_cost():
    game = lqgame.Game(**duel(cost=dict(Q=1, R=dict(me=1, foe=-0.01))))
    result = lqgame.solve(game)
    assert not result.converged and result.status in repr(result)
    with pytest.raises(lqgame.SolveError) as caught:
        result.cost
    assert pickle.loads(pickle.dumps(caught.value)).status == result.status
    with pytest.raises(lqgame.InputError, match="the result has none"):
        lqgame.certify(game, result)
    assert [finding.holds for finding in lqgame.diagnose(game).findings].count(False) == 1


def test_analyses_agree_with_each_other(game, result):
    certificate = lqgame.certify(game, result.strategies)
    assert certificate.gap == pytest.approx(result.certificate.gap, rel=1e-9)
    response = lqgame.best_response(game, result, "evader")
    assert response.cost == pytest.approx(certificate.upper, rel=1e-9)
    played = lqgame.evaluate(game, [result.strategies[0], response.strategy])
    assert played.stable and played.costs[0] == pytest.approx(response.cost, rel=1e-9)
    sample = lqgame.monte_carlo(game, result, runs=100)
    assert abs(sample.costs[0] - result.cost) < 4 * sample.standard_errors[0]
    assert not lqgame.evaluate(game, lqgame.idle_strategies(game)).stable
    assert len(lqgame.hankel_singular_values(game, result, 0)) == 4


def test_a_whole_mixture_and_a_lossless_truncation_keep_the_cost(game, result):
    response = lqgame.best_response(game, result, "evader")
    mixed = lqgame.mix_strategies(game, result, "evader", response.strategy, share=1)
    profile = [result.strategies[0], mixed]
    cut = lqgame.truncate_memory(game, profile, "evader", max_memory=response.strategy.memory)
    assert cut.memory <= response.strategy.memory < mixed.memory
    for strategy in (mixed, cut):
        cost = lqgame.evaluate(game, [result.strategies[0], strategy]).costs[0]
        assert cost == pytest.approx(response.cost, rel=1e-7)


def test_a_trajectory_obeys_the_games_equations(game, result):
    path = lqgame.simulate(game, result, steps=30, seed=5, state=[1, 2, 3, 4],
                           estimates={"evader": np.zeros(4)})
    model = game.model()
    assert np.allclose(path.states[1:],
                       path.states[:-1] @ model.A.T + path.inputs @ model.B.T + path.disturbances)
    assert list(path.states[0]) == [1, 2, 3, 4] and path.disturbances.any()
    assert np.array_equal(path.estimates[0][0], game.x0) and not path.estimates[1][0].any()


def test_strategies_of_ones_own_have_their_closed_form_cost():
    # x' = 0.4 x + w has the variance 1 / 0.84, and a step costs (1 + 0.5²) x².
    game = lqgame.Game(**duel())
    own = [lqgame.Strategy(D=-0.5), lqgame.Strategy()]
    assert lqgame.evaluate(game, own).costs[0] == pytest.approx(1.25 / 0.84)
    assert lqgame.cost_gradient(game, own, "me").by.D[0, 0] == pytest.approx(
        -1 / 0.84 + 1.25 * 0.8 / 0.84**2)


@pytest.mark.parametrize("change", [
    dict(F=np.eye(3)), dict(G=np.ones((7, 4, 2))), dict(H=np.full((2, 4), np.nan)), dict(f=[1]),
    dict(initial=np.ones(9)), dict(Z=-np.eye(4)), dict(F="text"), dict(h=np.ones((0, 2))),
    dict(to_estimate=np.ones((1, 1))), dict(player="evader"), dict(player=3), dict(plan=1),
    dict(initial=None), dict(F=np.eye(4) * 1j)], ids=str)
def test_a_strategy_that_does_not_fit_is_refused(game, result, change):
    vars(result.strategies[0]).update(change)
    for analysis in (lqgame.evaluate, lqgame.certify, lqgame.simulate, lqgame.monte_carlo):
        with pytest.raises(lqgame.InputError, match="strategies"):
            analysis(game, result.strategies)


@pytest.mark.parametrize("call", [
    lambda g, r: lqgame.evaluate(g, []), lambda g, r: lqgame.evaluate(g, [1, 2]),
    lambda g, r: lqgame.evaluate(r, g), lambda g, r: lqgame.best_response(g, r, 2),
    lambda g, r: lqgame.best_response(g, r, -1), lambda g, r: lqgame.simulate(g, r, steps=-1),
    lambda g, r: lqgame.simulate(g, r, state=[1]), lambda g, r: lqgame.monte_carlo(g, r, runs=0),
    lambda g, r: lqgame.simulate(g, r, estimates={"nobody": g.x0}),
    lambda g, r: lqgame.cost_gradient(g, r, 0, objective=5), lambda g, r: r.save("r.csv"),
    lambda g, r: lqgame.random_game(1, states=-1), lambda g, r: lqgame.random_game(1, inputs=[1]),
    lambda g, r: lqgame.read_game("absent"), lambda g, r: lqgame.read_result("absent.json"),
    lambda g, r: lqgame.solve_riccati(np.eye(2), np.ones((3, 1)), 1, 1),
    lambda g, r: lqgame.solve_lyapunov(np.ones((2, 3)), 1),
    lambda g, r: lqgame.solve_lyapunov(np.zeros((0, 0)), 1),
    lambda g, r: lqgame.solve_lyapunov(np.eye(2) / 2, [[1, 1], [0, 1]])])
def test_bad_arguments_raise_input_errors(game, result, call):
    with pytest.raises(lqgame.InputError):
        call(game, result)


@pytest.mark.parametrize("file", ["result.json", "result.mat"])
def test_a_result_comes_back_from_its_file(result, file):
    result.save(file)
    again = lqgame.read_result(file)
    assert (again.cost, again.options) == (result.cost, result.options)
    assert np.array_equal(again.strategies[1].G, result.strategies[1].G)


def test_games_and_results_travel_between_processes_and_threads():
    games = [lqgame.random_game(seed) for seed in range(4)]
    costs = [lqgame.solve(game).cost for game in games]
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert [result.cost for result in pool.map(lqgame.solve, games)] == costs
    with ThreadPoolExecutor(4) as pool:
        assert [result.cost for result in pool.map(lqgame.solve, games * 20)] == costs * 20


def test_everything_shows_itself_and_pickles(game, result):
    things = [game, result, result.certificate, result.strategies[0], result.details, game.model(),
              lqgame.simulate(game, result), lqgame.Table(["a<b"], [[1.5], [None]])]
    for thing in things:
        assert repr(pickle.loads(pickle.dumps(thing))) == repr(thing)
        assert " at 0x" not in repr(thing) and "a<b" not in thing._repr_html_()
    assert "0.00287" in repr(result) and "pursuer" in game._repr_html_()
    assert dataclasses.replace(result.strategies[0], H=np.zeros((2, 4))).memory == 4


def test_the_plot_shows_the_residuals_and_the_path(game, result):
    residuals, states, inputs = result.plot().axes
    assert np.array_equal(residuals.lines[0].get_ydata(), result.history.residual)
    assert np.array_equal(states.lines[0].get_ydata(), lqgame.simulate(game, result).states[:, 0])
    assert len(inputs.lines) == 4


def test_only_numpy_is_needed():
    run(sys.executable, "-c", """
import sys
sys.modules.update(dict.fromkeys(["scipy", "control", "pandas", "matplotlib"]))
import lqgame
assert lqgame.solve(lqgame.read_game("equal-sensors")).converged""")


def test_every_public_name_has_a_docstring():
    for name in lqgame.__all__:
        assert not (getattr(lqgame, name).__doc__ or name + "(").startswith(name + "("), name
