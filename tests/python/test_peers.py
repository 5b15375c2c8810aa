"""Agreement with python-control, SciPy and QuantEcon on the problems that they can state."""

import control
import numpy as np
import pytest
import quantecon
import scipy.linalg
import scipy.signal
from numpy.testing import assert_allclose

import lqgame

N = 4


def draw(seed):
    """A, two B, C, and weights of the state and of an input."""
    generator = np.random.default_rng(seed)
    A, Q, R = (generator.normal(size=(size, size)) for size in (N, N, 2))
    A *= 1.05 / np.abs(np.linalg.eigvals(A)).max()
    B1, B2, Ct = generator.normal(size=(3, N, 2))
    return A, B1, B2, Ct.T, Q @ Q.T + np.eye(N), R @ R.T + np.eye(2)


@pytest.fixture(params=range(4))  # On the next, nnash itself does not converge.
def problem(request):
    return draw(request.param)


def test_the_equations_agree_with_dlqr_and_scipy(problem):
    A, B, cross, _, Q, R = problem
    K, P, _ = control.dlqr(A, B, Q, R, cross / 10)
    ours = lqgame.solve_riccati(A, B, Q, R, cross / 10)
    assert_allclose(ours.P, P, rtol=1e-8)
    assert_allclose(ours.K, -K, rtol=1e-8)
    assert_allclose(lqgame.solve_lyapunov(A / 2, Q), scipy.linalg.solve_discrete_lyapunov(A / 2, Q))
    with pytest.raises(lqgame.SolveError):
        lqgame.solve_lyapunov(A, Q)
    with pytest.raises(lqgame.SolveError):
        lqgame.solve_riccati(A, 0 * B, Q, R)


def test_one_player_is_dlqr_with_dlqe(problem):
    A, B, _, C, Q, R = problem
    plant = control.ss(A, B, C, 0, 0.1)
    result = lqgame.solve(lqgame.Game(plant=plant, W=Q, players=[dict(name="p", V=R)],
                                      cost=dict(Q=Q, R=R)), tolerance=1e-12)
    K = control.dlqr(A, B, Q, R)[0]
    L = control.dlqe(A, np.eye(N), C, Q, R)[0]
    assert_allclose(result.details.matrices["K.p"], -K, rtol=1e-7)
    assert_allclose(result.details.matrices["L.p"], L, rtol=1e-7)

    # The loop has the poles of the regulator and of the filter.
    controller = result.strategies[0].to_control()
    assert controller.dt == 0.1
    assert_allclose(np.poly(control.feedback(plant, controller, sign=1).A),
                    np.polymul(np.poly(A - B @ K), np.poly(A - L @ C)), atol=1e-7)


@pytest.mark.parametrize("make", [control.ss, scipy.signal.StateSpace])
def test_a_continuous_plant_that_is_sampled_quickly_has_the_gain_of_lqr(make):
    A, B, _, C, Q, R = draw(0)
    plant = make(A, B, C, np.zeros((2, 2)))
    game = lqgame.Game(plant=plant, sample_time=1e-6, W=1, players=[{}], cost=dict(Q=Q, R=R))
    assert_allclose(lqgame.solve(game).strategies[0].D, -control.lqr(A, B, Q, R)[0], rtol=1e-3)
    with pytest.raises(lqgame.InputError, match="sample_time"):
        lqgame.Game(plant=plant, players=[{}], cost=dict(Q=Q, R=R))


def test_a_general_sum_game_is_nnash(problem):
    A, B1, B2, _, Q, R = problem
    zero, none = np.zeros((2, 2)), np.zeros((N, 2))
    F1, F2, _, _ = quantecon.nnash(A, B1, B2, Q, np.eye(N), R, np.eye(2), zero, zero, none, none,
                                   zero, zero, beta=0.95, tol=1e-11, max_iter=10_000)
    game = lqgame.Game(A=A, W=1, discount=0.95, players=[
        dict(name="a", B=B1, cost=dict(Q=Q, R=dict(a=R))),
        dict(name="b", B=B2, cost=dict(Q=1, R=dict(b=1)))])
    result = lqgame.solve(game, tolerance=1e-12)
    assert_allclose(result.strategies[0].D, -F1, atol=1e-8)
    assert_allclose(result.strategies[1].D, -F2, atol=1e-8)


def test_a_zero_sum_game_is_rblq(problem):
    A, B, C, _, Q, R = problem
    beta, theta = 0.95, 2000
    F, K, _ = quantecon.RBLQ(R, Q, A, B, C, beta, theta).robust_rule()
    # RBLQ charges the disturbance a step later than the input.
    game = lqgame.Game(A=A, W=1, discount=beta, cost=dict(Q=Q, R=dict(u=R, w=-beta * theta)),
                       players=[dict(name="u", B=B), dict(name="w", B=C)])
    result = lqgame.solve(game, tolerance=1e-12)
    assert_allclose(result.strategies[0].D, -F, atol=1e-7)
    assert_allclose(result.strategies[1].D, K, atol=1e-7)
    assert np.abs(K).max() > 1e-4


def test_to_control_never_drops_a_term_in_silence():
    with pytest.raises(lqgame.InputError, match="varies with time"):
        lqgame.Strategy(D=np.ones((3, 1, 1))).to_control()
    with pytest.warns(UserWarning, match="no place for h"):
        assert lqgame.Strategy(D=[1, 2], h=1).to_control().D.tolist() == [[1, 2]]
