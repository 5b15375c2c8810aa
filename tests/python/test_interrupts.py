"""Ctrl-C, the GIL and the interpreter's exit, during work that would go on for long."""

import os
import signal
import sys
import threading
from pathlib import Path

import pytest
from conftest import run

import lqgame

ENDLESS_RUNS = 10**12


class Spinning(lqgame.Solver):
    def solve(self, problem):
        while True:
            try:
                problem.apply(problem.start)
            except Exception:
                pass


def sweep(game):
    Path("study.yaml").write_text(f"""
stages:
  solved: {{uses: solve, games: [equal-sensors, sharp-pursuer, sharp-evader]}}
  sampled: {{uses: monte-carlo, from: solved, runs: {10**9}}}
""")
    lqgame.run_experiment("study.yaml", jobs=2)


def sweep_in_python(game):
    lqgame.register(Spinning)
    Path("study.yaml").write_text(
        "stages: {solved: {uses: solve, games: [equal-sensors, sharp-pursuer], "
        "methods: ['forward-backward:solver=spinning']}}")
    lqgame.run_experiment("study.yaml", jobs=2)


@pytest.mark.parametrize("work", [
    lambda game: lqgame.solve(lqgame.random_game(1, states=100), "forward-backward",
                              solver="damped:step=0.01,adaptive=false"),
    lambda game: lqgame.solve(game, solver=Spinning),
    lambda game: lqgame.monte_carlo(game, lqgame.solve(game), runs=ENDLESS_RUNS),
    sweep, sweep_in_python], ids=["solve", "plugin", "sampling", "sweep", "sweep-in-python"])
def test_ctrl_c_ends_work_as_keyboard_interrupt(game, result, work):
    # The timer's thread runs only if the work has released the GIL.
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            work(game)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)
    assert lqgame.solve(game).cost == result.cost


def test_python_exits_cleanly_while_a_daemon_thread_is_at_work():
    done = run(sys.executable, "-c", f"""
import threading, time, lqgame
game = lqgame.read_game("equal-sensors")
def solve():
    while True:
        lqgame.solve(game)
def sample():
    lqgame.monte_carlo(game, lqgame.solve(game), runs={ENDLESS_RUNS})
for work in (solve, sample):
    threading.Thread(target=work, daemon=True).start()
time.sleep(0.2)""")
    assert done.stderr == ""
