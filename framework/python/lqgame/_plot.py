"""The figure of a result."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from . import _core
from ._analysis import simulate
from ._arrays import Array
from ._game import Game
from ._result import Result

_PANEL_INCHES = (3.6, 3.0)
_LONGEST_LEGEND = 8


def _draw_signals(axes: Axes, game: Game, signals: Array, labels: list[str], title: str) -> None:
    times = np.arange(len(signals)) * (game.sample_time or 1)
    for signal, label in zip(signals.T, labels):
        axes.plot(times, signal, label=label)
    axes.set(title=title, xlabel="time" if game.sample_time else "step")
    if len(labels) <= _LONGEST_LEGEND:
        axes.legend(fontsize="small")


def plot_result(result: Result, game: Game | None) -> Figure:
    path = simulate(game, result) if game is not None and result.strategies else None
    history = result.history
    iterated = bool(np.any(history.residual > 0))
    panels = max(1, iterated + 2 * (path is not None))
    figure, grid = plt.subplots(1, panels, squeeze=False, layout="constrained",
                                figsize=(panels * _PANEL_INCHES[0], _PANEL_INCHES[1]))
    figure.suptitle(f"{result.game}, by {result.method}: {result.status.replace('_', ' ')}")
    if iterated:
        grid[0, 0].semilogy(history.iteration, history.residual, marker=".", markersize=3)
        grid[0, 0].set(title="residual", xlabel="iteration")
        grid[0, 0].locator_params(axis="x", integer=True)
    if game is not None and path is not None:
        states = (_core.state_names(game._handle) if game.nonlinear
                  else [f"x{i + 1}" for i in range(game.num_states)])
        inputs = [f"{player.name} {i + 1}" for player in game.players
                  for i in range(player.inputs.stop - player.inputs.start)]
        _draw_signals(grid[0, -2], game, path.states, states, "states, without noise")
        _draw_signals(grid[0, -1], game, path.inputs, inputs, "inputs")
    return figure
