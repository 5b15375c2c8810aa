"""Models, the plugins that give a nonlinear game, and its linearisation."""

import abc
from collections.abc import Mapping
from typing import Any

from . import _core
from ._analysis import Profile
from ._game import Game, handle_of
from ._plugin import Plugin
from ._result import strategies_of


class NonlinearModel(Plugin):
    """The equations of a nonlinear game, which a game file or an experiment names under `model`."""

    _kind = "model"

    @abc.abstractmethod
    def describe(self) -> Mapping[str, Any]:
        """The keys of a whole Game. A game file may replace its horizon, start and noise."""


def model_game(model: NonlinearModel) -> _core.Game:
    return handle_of(Game(**model.describe()))


def linearize(game: Game, strategies: Profile) -> Game:
    """The linear game of the deviations from the path that the strategies take without noise."""
    return _core.linearize(handle_of(game), strategies_of(strategies))
