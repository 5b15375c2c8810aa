"""Nonlinear games from formulas, from Python functions and from models."""

import pickle
import traceback

import numpy as np
import pytest

import lqgame


def swing(t, x, u):
    return [x[0] + 0.1 * x[1], x[1] + 0.1 * (np.sin(x[0]) + u[0] + u[1]) + 0.001 * t]


def swing_jacobian(t, x, u):
    return [[1, 0.1, 0, 0], [0.1 * np.cos(x[0]), 1, 0.1, 0.1]]


def swing_hessian(t, x, u):
    hessian = np.zeros((2, 4, 4))
    hessian[1, 0, 0] = -0.1 * np.sin(x[0])
    return hessian


def pendulum(sensor=("sin(angle)", {"angle": "angle"}), **changes):
    return dict(
        horizon=12, states=["angle", "rate"], x0=[1, 0], X0=1e-3, W=1e-5,
        dynamics=dict(angle="angle + 0.1 * rate",
                      rate="rate + 0.1 * (sin(angle) + torque + gust) + 0.001 * t"),
        players=[dict(name="pilot", inputs=["torque"], sensor=sensor, V=1e-3),
                 dict(name="wind", inputs=["gust"])],
        cost=dict(stage="angle^2 + torque^2 - 50 * gust^2", final="10 * (angle^2 + rate^2)"),
    ) | changes


@pytest.fixture(scope="module")
def by_formulas():
    result = lqgame.solve(lqgame.Game(**pendulum()))
    assert result.converged and result.nominal.exact_derivatives
    return result


def test_functions_give_the_answer_of_formulas_by_finite_differences(by_formulas):
    result = lqgame.solve(lqgame.Game(**pendulum(
        sensor=lqgame.Function(lambda t, x, u: [np.sin(x[0]), x[0]], angles=[1]), dynamics=swing,
        cost=dict(stage=lambda t, x, u: x[0]**2 + u[0]**2 - 50 * u[1]**2,
                  final=lambda x: 10 * x @ x))))
    assert result.converged and result.cost == pytest.approx(by_formulas.cost, rel=1e-6)
    assert not result.nominal.exact_derivatives and "finite differences" in repr(result)


def test_derivatives_of_ones_own_are_exact(by_formulas):
    dynamics = lqgame.Function(swing, swing_jacobian, swing_hessian)
    game = pickle.loads(pickle.dumps(lqgame.Game(**pendulum(dynamics=dynamics))))
    result = lqgame.solve(game)
    assert result.nominal.exact_derivatives
    assert result.cost == pytest.approx(by_formulas.cost, rel=1e-12)
    assert np.allclose(result.strategies[0].G, by_formulas.strategies[0].G, rtol=1e-10, atol=0)
    with pytest.raises(lqgame.InputError, match="Python functions"):
        game.save("game.json")


def test_a_nonlinear_result_serves_every_analysis(by_formulas):
    game = lqgame.Game(**pendulum())
    result = pickle.loads(pickle.dumps(by_formulas))
    x, u = result.nominal.x, result.nominal.u
    assert np.allclose(x[1:], [swing(t, x[t], u[t]) for t in range(12)])
    assert np.allclose(lqgame.simulate(game, result.strategies).states, x)
    assert "local" in lqgame.certify(game, result.strategies).scope
    assert np.allclose(lqgame.linearize(game, result).model(3).A,
                       np.array(swing_jacobian(3, x[3], u[3]))[:, :2])
    assert lqgame.solve(game, start=result).iterations < result.iterations
    assert result.plot().axes[1].lines[1].get_label() == "rate"
    result.strategies[0].plan.x = x[:3]
    with pytest.raises(lqgame.InputError, match="plan"):
        lqgame.simulate(game, result.strategies)


def test_a_model_gives_a_game_whose_defaults_can_be_replaced(by_formulas):
    @lqgame.register
    class Pendulum(lqgame.NonlinearModel):
        def describe(self):
            return pendulum(dynamics=swing, horizon=3)

    game = pickle.loads(pickle.dumps(lqgame.Game(model="pendulum", horizon=12)))
    assert lqgame.solve(game).cost == pytest.approx(by_formulas.cost, rel=1e-6)


@pytest.mark.parametrize("changes, key", [
    (dict(dynamics=lambda t, x, u: [1, 2, 3]), "dynamics"),
    (dict(dynamics=lambda t, x, u: None), "dynamics"),
    (dict(dynamics=lqgame.Function(swing, lambda t, x, u: np.ones((4, 2)))), "dynamics.jacobian"),
    (dict(cost=dict(stage=lambda t, x, u: x)), "cost.stage"),
    (dict(sensor=lqgame.Function(swing, angles=[2])), "players.pilot.sensor"),
    (dict(dynamics=swing, horizon=None), "horizon"), (dict(dynamics=swing, W=-1), "W")])
def test_a_mistake_is_refused_by_its_key(changes, key):
    with pytest.raises(lqgame.InputError) as caught:
        lqgame.Game(**pendulum(**changes))
    assert caught.value.key == key


def test_an_exception_in_a_function_keeps_its_traceback():
    def fragile(t, x, u):
        return swing(t, x, u) if t < 5 else 1 / 0

    with pytest.raises(ZeroDivisionError) as caught:
        lqgame.solve(lqgame.Game(**pendulum(dynamics=fragile)))
    assert traceback.extract_tb(caught.tb)[-1].name == "fragile"
