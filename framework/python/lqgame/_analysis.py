"""What strategies cost, how far they are from an equilibrium, and how they play out.

Every function takes a list with a strategy for each player, or a result that holds one. A player is
its name or its index. Strategies that do not fit the game raise InputError.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array
from ._display import Record
from ._game import Game, handle_of, whole
from ._result import Certificate, Result, strategies_of
from ._strategy import Strategy

Profile: TypeAlias = Sequence[Strategy] | Result


@dataclass(eq=False, repr=False)
class Evaluation(Record):
    """The exact expected `costs`, by objective. They are infinite unless the loop is `stable`.

    On an infinite horizon, `mean` and `covariance` are the stationary moments of the state and then
    the players' memories.
    """

    stable: bool
    costs: Array
    mean: Array
    covariance: Array


@dataclass(eq=False, repr=False)
class Response(Record):
    """A best response, with the player's objective under it, in the game's sign.

    If the payoff is not `bounded`, `reason` says why and there is no strategy.
    """

    bounded: bool
    reason: str
    cost: float
    strategy: Strategy | None


@dataclass(eq=False, repr=False)
class Trajectory(Record):
    """One run, with a row for each step. `states` has one more.

    `inputs` are stacked over the players, and `disturbances` are what noise added to each next
    state. `estimates` is by player, with None for one that keeps no estimate.
    """

    states: Array
    inputs: Array
    disturbances: Array
    estimates: list[Array | None]


@dataclass(eq=False, repr=False)
class SampledCost(Record):
    """The mean `costs` of so many runs, by objective."""

    costs: Array
    standard_errors: Array
    runs: int
    steps: int
    warnings: list[str]


@dataclass(frozen=True, repr=False)
class Finding(Record):
    """One property of a game or of a player. `holds` is None where it does not apply."""

    property: str
    player: str
    holds: bool | None
    explanation: str


@dataclass(eq=False, repr=False)
class Diagnosis(Record):
    """Whether a game is well posed.

    With full information it has a value if the maximiser's penalty is multiplied by more than
    `penalty_factor`. `critical_penalty` is that product, if the penalty is a multiple of I.
    """

    findings: list[Finding]
    penalty_factor: float | None
    critical_penalty: float | None


def evaluate(game: Game, strategies: Profile) -> Evaluation:
    """The exact expected cost of any strategies."""
    return _core.evaluate(handle_of(game), strategies_of(strategies))


def certify(game: Game, strategies: Profile) -> Certificate:
    """What each player could gain by deviating from any strategies."""
    return _core.certify(handle_of(game), strategies_of(strategies))


def best_response(game: Game, strategies: Profile, player: int | str) -> Response:
    """The best that a player can do while the others keep their strategies.

    Raises SolveError if the arithmetic cannot settle the question.
    """
    response = _core.best_response(handle_of(game), strategies_of(strategies), game._index(player))
    if response.strategy is not None:
        response.strategy.sample_time = game.sample_time
    return response


def simulate(game: Game, strategies: Profile, *, steps: int | None = None, seed: int | None = None,
             state: ArrayLike | None = None,
             estimates: Mapping[str, ArrayLike] | None = None) -> Trajectory:
    """Plays the strategies out. Without a `seed` there is no noise.

    `steps` is by default the horizon, or 200. The first `state` is by default x0, or with a seed a
    draw from N(x0, X0). `estimates` gives players, by name, another first estimate than x0.
    """
    return _core.simulate(handle_of(game), strategies_of(strategies),
                          None if steps is None else whole(steps, "steps"),
                          None if seed is None else whole(seed, "seed", 2**64),
                          state, dict(estimates or {}))


def monte_carlo(game: Game, strategies: Profile, *, runs: int = 1000, steps: int | None = None,
                seed: int = 1) -> SampledCost:
    """Samples the cost from the game's own equations: a second route to `evaluate`.

    `steps` is the length of a run on an infinite horizon, and by default is chosen from the game.
    Raises SolveError if the loop is not stable.
    """
    return _core.monte_carlo(handle_of(game), strategies_of(strategies), whole(runs, "runs", 2**63),
                             None if steps is None else whole(steps, "steps"),
                             whole(seed, "seed", 2**64))


def diagnose(game: Game) -> Diagnosis:
    """Checks stabilisability, detectability, and whether full information would give a value."""
    return _core.diagnose(handle_of(game))


def idle_strategies(game: Game) -> list[Strategy]:
    """Every player plays u = 0."""
    return _core.idle_strategies(handle_of(game))


def hankel_singular_values(game: Game, strategies: Profile, player: int | str) -> Array:
    """How much each direction of a player's memory matters in the closed loop, largest first."""
    return _core.hankel_singular_values(handle_of(game), strategies_of(strategies),
                                        game._index(player))
