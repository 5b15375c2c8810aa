"""The steps of an iterative method: a gradient, a mixture, and the truncation of a memory."""

from dataclasses import dataclass

from . import _core
from ._analysis import Profile
from ._arrays import Array
from ._display import Record
from ._game import Game, handle_of, whole
from ._result import strategies_of
from ._strategy import Strategy


@dataclass(eq=False, repr=False)
class Gradient(Record):
    """A cost, and in `by` its derivative by each entry of each term of a strategy.

    `signals` is E σσᵀ for the signals σ = (ξ, y, 1) on which the strategy acts, weighted as in the
    cost. It is the metric of the natural gradient.
    """

    cost: float
    by: Strategy
    signals: Array


def cost_gradient(game: Game, strategies: Profile, player: int | str,
                  objective: int | None = None) -> Gradient | None:
    """The exact gradient of a cost by one player's strategy, or None if the loop is not stable.

    `objective` indexes the game's costs, and is by default the player's own.
    """
    return _core.cost_gradient(handle_of(game), strategies_of(strategies), game._index(player),
                               None if objective is None else whole(objective, "objective"))


def mix_strategies(game: Game, strategies: Profile, player: int | str, other: Strategy,
                   share: float) -> Strategy:
    """Plays `share` of what `other` advises, and the rest of the player's own strategy.

    It has both memories.
    """
    return _core.mix_strategies(handle_of(game), strategies_of(strategies), game._index(player),
                                other, float(share))


def truncate_memory(game: Game, strategies: Profile, player: int | str, *,
                    max_memory: int | None = None, tolerance: float = 0) -> Strategy:
    """The player's strategy with a smaller memory, by balanced truncation in the closed loop.

    It also cuts while the squares of the Hankel singular values that it loses are at most
    `tolerance` of the sum of all. Raises SolveError if the loop is not stable.
    """
    return _core.truncate_memory(handle_of(game), strategies_of(strategies), game._index(player),
                                 None if max_memory is None else whole(max_memory, "max_memory"),
                                 float(tolerance))
