"""Games from arrays, lists, formulas, files and plants."""

import json
from fractions import Fraction

import numpy as np
import pytest
import scipy.signal
import scipy.sparse
from conftest import GAMES, duel

import lqgame

A = np.array([[1, 0.125], [0, 0.5]])


def chase(**changes):
    return dict(A=A, W=1, cost=dict(Q=1, R=1), players=[dict(B=[0, 1], C=[1, 0], V=1)]) | changes


def unaligned(M):
    return np.frombuffer(b"\0" + M.tobytes(), offset=1).reshape(M.shape)


@pytest.mark.parametrize("form", [
    A.tolist(), tuple(map(tuple, A)), list(A), np.asfortranarray(A), A.astype(np.float16),
    A.astype(">f8"), A.astype(np.longdouble), A.astype(complex), A.astype(object), unaligned(A),
    np.kron(A, np.ones((3, 2)))[::3, ::2], A[::-1, ::-1].copy()[::-1, ::-1], np.ma.array(A),
    scipy.sparse.csr_array(A), "[1 0.125; 0 0.5]", [[1, Fraction(1, 8)], [0, np.float32(0.5)]],
], ids=lambda form: type(form).__name__)
def test_every_form_of_a_matrix_means_the_same(form):
    assert np.array_equal(lqgame.Game(**chase(A=form)).model().A, A)


@pytest.mark.parametrize("form", [
    A + 1j, np.ma.array(A, mask=np.eye(2)), np.zeros((0, 2)), np.zeros((2, 0, 2)), np.ones((2, 3)),
    np.ones((2, 2, 2, 2)), A * np.nan, [[1, 2], [3]], [[1, None], [0, 1]], object(), b"12", {1, 2},
    np.array([["a", "b"], ["c", "d"]]), np.zeros((2, 2), "M8[s]"), np.zeros(2, "f8,f8"), 10**400,
    np.broadcast_to(1.0, (3000, 3000)), len, True,
], ids=lambda form: type(form).__name__)
def test_what_is_no_such_matrix_is_refused_by_its_key(form):
    with pytest.raises(lqgame.InputError) as caught:
        lqgame.Game(**chase(W=form))
    assert caught.value.key.startswith("W") and isinstance(caught.value, ValueError)


def test_a_list_that_holds_itself_is_refused():
    endless = []
    endless.append(endless)
    with pytest.raises(lqgame.InputError, match="nested"):
        lqgame.Game(**chase(A=endless))


@pytest.mark.parametrize("mistake", [
    dict(horizn=3), dict(W=-1), dict(horizon=0), dict(cost=dict(Q=[[1, 2], [0, 1]], R=1)),
    dict(players=[dict(name="p", B=[0, 1], C=[1, 0])]), dict(x0=[1, 2, 3])])
def test_messages_are_those_of_the_file(mistake, tmp_path):
    keys = chase(A=A.tolist(), **mistake)
    (tmp_path / "game.json").write_text(json.dumps(keys))
    with pytest.raises(lqgame.InputError) as of_file:
        lqgame.read_game("game.json")
    with pytest.raises(lqgame.InputError) as of_keys:
        lqgame.Game(**keys)
    assert of_keys.value.key == of_file.value.key
    assert str(of_keys.value).partition(": ")[2] == str(of_file.value).partition(": ")[2]


def test_time_is_the_first_axis():
    steps = np.stack([A, 2 * A, 3 * A])
    game = lqgame.Game(**chase(A=steps, horizon=3))
    assert np.array_equal(game.model(2).A, 3 * A)
    assert lqgame.Game(**chase(A={"steps": steps}, horizon=3)).to_dict() == game.to_dict()
    assert lqgame.solve(game).strategies[0].H.shape == (3, 1, 2)
    for t in (-1, 3):
        with pytest.raises(lqgame.InputError):
            game.model(t)


def test_a_game_keeps_no_tie_to_arrays():
    given = A.copy()
    game = lqgame.Game(**chase(A=given))
    given[:] = 7
    game.model().A[:] = 7
    assert np.array_equal(game.model().A, A)


def test_settings_take_python_values():
    game = lqgame.read_game(GAMES / "equal-sensors.yaml", set={
        "horizon": np.int64(50), "players.pursuer.V": np.diag([1e-7, 1 / 3]), "A(1,2)": 0.25,
        "cost.Q": dict(diag=[1, 2, 3, 4]), "x0": None, "X0": "2 * eye(4)"})
    assert game.horizon == 50 and not game.x0.any() and game.X0[3, 3] == 2
    model = game.model()
    assert np.array_equal(model.V[:2, :2], np.diag([1e-7, 1 / 3]))
    assert model.A[0, 1] == 0.25 and model.costs[0].Q[2, 2] == 3


def test_formulas_read_parameters_that_are_arrays():
    game = lqgame.Game(**chase(parameters=dict(dt=0.125, G=np.array([[0], [2]])),
                               A="[1 dt; 0 4*dt]", W="G * G'"))
    assert np.array_equal(game.model().A, A) and np.array_equal(game.model().W, [[0, 0], [0, 4]])


def test_a_game_that_looks_continuous_warns():
    with pytest.warns(UserWarning, match="continuous"):
        lqgame.Game(**duel(A=-3))


def test_a_game_comes_back_from_its_file_and_its_keys():
    game = lqgame.random_game(3, horizon=4)
    game.save("saved.json")
    cost = lqgame.solve(game).cost
    assert lqgame.solve(lqgame.read_game("saved.json")).cost == cost
    assert lqgame.solve(lqgame.Game(**game.to_dict())).cost == cost


def test_no_output_replaces_a_file_that_the_game_reads(tmp_path):
    (tmp_path / "game.json").write_text(json.dumps(duel()))
    game = lqgame.read_game("game.json")
    with pytest.raises(lqgame.InputError):
        lqgame.solve(game).save("game.json")
    assert json.loads((tmp_path / "game.json").read_text()) == duel()
    with pytest.raises(FileNotFoundError):
        game.save("absent/game.json")


def test_a_plant_is_shared_out_among_the_players():
    import control

    B, C, D = np.array([[1, 2, 3], [4, 5, 6]]), np.eye(2), np.array([[0, 0, 0], [7, 8, 9]])
    plant = control.ss(A, B, C, D, 0.5, inputs=["a", "b", "c"], outputs=["p", "v"])
    game = lqgame.Game(plant=plant, cost=dict(Q=1, R=dict(me=1, foe=-1e4)), players=[
        dict(name="me", inputs="c", outputs=["v"], V=1), dict(name="foe", inputs=0)])
    model = game.model()
    assert np.array_equal(model.B, B[:, [2, 0]]) and np.array_equal(model.D, [[9, 7]])
    assert np.array_equal(model.C, [[0, 1]]) and game.players[1].sees_state
    assert game.sample_time == 0.5


@pytest.mark.parametrize("keys, key", [
    (dict(A=1), "A"), (dict(time="continuous"), "time"), (dict(plant=A), "plant"),
    (dict(players=[dict(inputs=[0]), dict(inputs=[0])]), "players.player2.inputs"),
    (dict(players=[dict(name="p", inputs=[1])]), "players.p.inputs"),
    (dict(players=[dict(name="p", B=1)]), "players.p.B")])
def test_a_plant_refuses_what_contradicts_it(keys, key):
    plant = scipy.signal.StateSpace(A, [[0], [1]], [[1, 0]], 0, dt=0.1)
    with pytest.raises(lqgame.InputError) as caught:
        lqgame.Game(**dict(plant=plant, players=[dict(V=1)], cost=dict(R=1)) | keys)
    assert caught.value.key == key
