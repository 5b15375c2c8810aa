"""Estimators and controllers, and the quantities that they exchange.

Each player with a sensor keeps an estimate zᵢ of the state, with error eᵢ = x − zᵢ. The errors
stack into e, and X = (x, e) is the joint state.
"""

import abc
import dataclasses
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array
from ._display import Record
from ._game import Game, handle_of
from ._model import Model
from ._plugin import Option, Plugin


@dataclass(eq=False, repr=False)
class Gains(Record):
    """uᵢ = Kᵢ zᵢ + kᵢ, stacked over the players. zᵢ is x itself for a player who sees the state."""

    K: Array
    k: Array


@dataclass(eq=False, repr=False)
class Filter(Record):
    """z' = A z + B u + c + L (y − C z), for the player's own input u and reading y."""

    A: Array
    B: Array
    C: Array
    L: Array
    c: Array


@dataclass(eq=False, repr=False)
class CostToGo(Record):
    """Xᵀ P X + 2 pᵀX, up to a constant."""

    P: Array
    p: Array


@dataclass(eq=False, repr=False)
class ErrorDynamics(Record):
    """Before any reading is used, e' = A e + (w, w, …). The innovations are C e + v."""

    A: Array
    C: Array


@dataclass(eq=False, repr=False)
class JointDynamics(Record):
    """Under given filters, X' = A X + B u + c + G (w, v)."""

    A: Array
    B: Array
    G: Array
    c: Array


@dataclass(eq=False, repr=False)
class EstimatorOutput(Record):
    """A filter for each player, or None if it sees the state, and the next covariance of e.

    `transition` is the Φ with next Σ = Φ Σ Φᵀ + noise. It affects the speed and never the answer.
    `correction`, errors by readings, is only reported: it holds each gain "M.<player>".
    """

    filters: list[Filter | None]
    covariance: Array
    transition: Array | None = None
    correction: Array | None = None


@dataclass(eq=False, repr=False)
class ControllerOutput(Record):
    """The gains, and this step's cost-to-go for each objective.

    `transition` is the Φ with P = Φᵀ (next P) Φ + weights. It affects only the speed.
    """

    gains: Gains
    cost_to_go: list[CostToGo]
    transition: Array | None = None


class _Step:
    _handle: _core.Step

    @property
    def t(self) -> int | None:
        """The step, or None on an infinite horizon."""
        return self._handle.t if self._handle.t >= 0 else None

    @cached_property
    def game(self) -> Game:
        return self._handle.game()

    @cached_property
    def model(self) -> Model:
        """Read this, not `game.model(t)`: multiplicative noise has been folded into it."""
        return self._handle.model()

    @cached_property
    def cost_to_go(self) -> list[CostToGo]:
        """Of the next joint state, by objective. A controller's includes the discount."""
        return self._handle.cost_to_go()

    def _without_seers(self, filters: list[Any]) -> list[Filter | None]:
        return [None if p.sees_state else f for p, f in zip(self.game.players, filters)]


class EstimatorStep(_Step):
    """What an estimator is given. Its arrays are copies, which its functions do not read."""

    _handle: _core.EstimatorStep

    def __init__(self, handle: _core.EstimatorStep) -> None:
        self._handle = handle

    @cached_property
    def covariance(self) -> Array:
        """Σ, of the errors e before this step's readings."""
        return self._handle.covariance()

    @cached_property
    def gains(self) -> Gains:
        return self._handle.gains()

    @cached_property
    def dynamics(self) -> ErrorDynamics:
        """When each player takes its own estimate for everyone's."""
        return self._handle.dynamics()

    def filter(self, player: int | str, L: ArrayLike) -> Filter:
        """The filter of such a player, with the gain L."""
        return self._handle.filter(self.game._index(player), L)


class ControllerStep(_Step):
    """What a controller is given. Its arrays are copies, which its functions do not read."""

    _handle: _core.ControllerStep

    def __init__(self, handle: _core.ControllerStep) -> None:
        self._handle = handle

    @cached_property
    def filters(self) -> list[Filter | None]:
        """By player, with None for one that sees the state."""
        return self._without_seers(self._handle.filters())

    @cached_property
    def dynamics(self) -> JointDynamics:
        return self._handle.dynamics()

    def equilibrium(self) -> Gains:
        """The Nash equilibrium of this step, if each player takes X to be its own (z, 0).

        Raises SolveError if a payoff is unbounded or the equilibrium is not unique.
        """
        return self._handle.equilibrium()

    def evaluate(self, gains: Gains) -> ControllerOutput:
        """These gains, with what they cost from this step on."""
        return self._handle.evaluate(gains)


class Estimator(Plugin):
    """The forward step: from the covariance of the errors to filters and the next covariance.

    Unless `reads_cost_to_go` is set, the step's `cost_to_go` is zero.
    """

    _kind = "estimator"
    reads_cost_to_go: bool = False

    @abc.abstractmethod
    def step(self, step: EstimatorStep) -> EstimatorOutput:
        """A function of its argument alone. Raises SolveError where it has no answer."""

    def refusal(self, game: Game) -> str | None:
        """Why this estimator cannot take the game, or None if it can."""
        return None

    @staticmethod
    def part(default: str, help: str) -> "Estimator":
        """Declares an option that holds another estimator, in either language."""
        return cast(Estimator, Option("estimator", default, help, wrap=_EstimatorPart))


class Controller(Plugin):
    """The backward step: from the next cost-to-go to gains and this step's cost-to-go."""

    _kind = "controller"

    @abc.abstractmethod
    def step(self, step: ControllerStep) -> ControllerOutput:
        """A function of its argument alone. Raises SolveError where it has no answer."""

    def refusal(self, game: Game) -> str | None:
        """Why this controller cannot take the game, or None if it can."""
        return None

    @staticmethod
    def part(default: str, help: str) -> "Controller":
        """Declares an option that holds another controller, in either language."""
        return cast(Controller, Option("controller", default, help, wrap=_ControllerPart))


class _EstimatorPart(Estimator):
    def __init__(self, part: _core.Part) -> None:
        self._part = part
        self.reads_cost_to_go = _core.reads_cost_to_go(part)

    def step(self, step: EstimatorStep) -> EstimatorOutput:
        output = _core.step_estimator(self._part, step._handle)
        output.filters = step._without_seers(output.filters)
        return output

    def refusal(self, game: Game) -> str | None:
        return _core.estimator_refusal(self._part, handle_of(game)) or None


class _ControllerPart(Controller):
    def __init__(self, part: _core.Part) -> None:
        self._part = part

    def step(self, step: ControllerStep) -> ControllerOutput:
        return _core.step_controller(self._part, step._handle)

    def refusal(self, game: Game) -> str | None:
        return _core.controller_refusal(self._part, handle_of(game)) or None


_EMPTY = np.zeros((0, 0))
_NO_FILTER = Filter(_EMPTY, _EMPTY, _EMPTY, _EMPTY, np.zeros(0))


def run_step(plugin: Any, step: _Step) -> Any:
    """The library has an empty filter where Python has None."""
    output = plugin.step(step)
    if isinstance(output, EstimatorOutput) and isinstance(output.filters, (list, tuple)):
        return dataclasses.replace(output, filters=[f or _NO_FILTER for f in output.filters])
    return output
