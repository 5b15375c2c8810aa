"""Solving a game, and what comes of it."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _core, _registry
from ._arrays import Array
from ._display import Record, brief, html_table
from ._errors import Status, blame
from ._game import Game, handle_of
from ._keys import as_text
from ._plugin import Plugin
from ._strategy import Strategy

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(eq=False, repr=False)
class OuterBounds(Record):
    """Bounds that hold against time-varying and nonlinear strategies too."""

    lower: float
    upper: float
    regret: Array


@dataclass(eq=False, repr=False)
class Certificate(Record):
    """How far strategies are from an equilibrium.

    In a zero-sum game `lower` and `upper` are the costs when the minimiser or the maximiser
    best-responds, and `gap` is their relative distance. `regret` is what each player, in order,
    gains by its best response. `scope` says which deviations they cover. Where a discount or
    multiplicative noise narrows it, `outer` covers the others. In a nonlinear game,
    `noise_free_regret` is what a local search gained in the true loop without noise.
    """

    lower: float
    upper: float
    gap: float
    regret: Array
    scope: str
    warnings: list[str]
    outer: OuterBounds | None
    noise_free_regret: Array


@dataclass(eq=False, repr=False)
class Details(Record):
    """What a method knows beyond its strategies, such as `matrices["K.pursuer"]`.

    A series has one entry for each iteration.
    """

    matrices: dict[str, Array] = field(default_factory=dict)
    values: dict[str, float] = field(default_factory=dict)
    series: dict[str, Array] = field(default_factory=dict)


@dataclass(eq=False, repr=False)
class Nominal(Record):
    """What strategies do in a nonlinear game without noise, with a row for each step.

    `costs` is by player, and a maximiser's is negated. Unless `exact_derivatives`, some of the
    game's derivatives are finite differences.
    """

    x: Array
    u: Array
    costs: Array
    exact_derivatives: bool


@dataclass(frozen=True, repr=False)
class Iteration(Record):
    """What a callback is told. `number` counts from 1, and `seconds` from the start."""

    number: int
    residual: float
    seconds: float


@dataclass(eq=False, repr=False)
class History(Record):
    """The number, residual and time of every iteration."""

    iteration: NDArray[np.int64]
    residual: Array
    seconds: Array


class Result:
    """What `solve` and `read_result` return. Its arrays are copies, which `save` does not read."""

    def __init__(self, handle: _core.Result, game: Game | None = None) -> None:
        self._handle = handle
        self._game = game

    @property
    def converged(self) -> bool:
        """Whether the solve succeeded. The strategies are then finite, and the loop is stable."""
        return self.status == "converged"

    @property
    def status(self) -> Status:
        return self._handle.status()

    @property
    def message(self) -> str:
        """Why the solve ended."""
        return self._handle.message()

    @property
    def cost(self) -> float:
        """The exact expected cost, `costs[0]`. Raises SolveError if there are no strategies."""
        return self._handle.cost()

    @cached_property
    def costs(self) -> Array:
        """One in a zero-sum game, else one for each player. Empty without strategies."""
        return self._handle.costs()

    @cached_property
    def certificate(self) -> Certificate | None:
        """None without strategies, and after `certify=False`."""
        return self._handle.certificate()

    @cached_property
    def strategies(self) -> list[Strategy]:
        """One for each player. After a failure, the best found if they are of any use."""
        strategies = self._handle.strategies()
        for strategy in strategies:
            strategy.sample_time = self._game.sample_time if self._game else None
        return strategies

    @cached_property
    def nominal(self) -> Nominal | None:
        """None unless the game is nonlinear."""
        return self._handle.nominal()

    @cached_property
    def details(self) -> Details:
        return self._handle.details()

    @cached_property
    def history(self) -> History:
        return self._handle.history()

    @property
    def iterations(self) -> int:
        return self._handle.iterations()

    @property
    def seconds(self) -> float:
        """The method's own time."""
        return self._handle.seconds()

    @property
    def game(self) -> str:
        """The game's name."""
        return self._handle.game()

    @property
    def players(self) -> list[str]:
        return self._handle.players()

    @property
    def method(self) -> str:
        return self._handle.method()

    @property
    def options(self) -> dict[str, str]:
        """Every option of the method that was in force."""
        return self._handle.options()

    def save(self, file: str | os.PathLike[str]) -> None:
        """Writes a result file: JSON, or MATLAB's format if the name ends in ".mat"."""
        if Path(file).suffix.lower() not in ("", ".json", ".mat"):
            raise blame(os.fspath(file), "expected a name that ends in .json or .mat")
        _core.check_output(file, self._game._files if self._game else [])
        self._handle.save(file)

    def plot(self, game: Game | None = None) -> "Figure":
        """Draws the residuals, and the states and inputs without noise, with matplotlib.

        The strategies are played in `game`, which by default is the one that was solved. A result
        from a file has none, and then shows only its residuals.
        """
        from ._plot import plot_result

        return plot_result(self, game or self._game)

    def __reduce__(self) -> tuple[Any, ...]:
        # Python functions and models may not exist where the result is going.
        portable = self._game is not None and self._game._is_data()
        return unpickle_result, (self._handle.to_json(), self._game if portable else None)

    def _rows(self) -> list[tuple[str, Any]]:
        rows: list[tuple[str, Any]] = [("game", self.game), ("method", self.method),
                                       ("status", f"{self.status}: {self.message}")]
        if self.costs.size > 0 and self._handle.zero_sum():
            rows.append(("cost", self.cost))
        elif self.costs.size > 0:
            rows += [(f"cost of {name}", cost) for name, cost in zip(self.players, self.costs)]
        if (certificate := self.certificate) is not None:
            if self._handle.zero_sum():
                rows.append(("bounds", [certificate.lower, certificate.upper]))
            rows += [("gap", certificate.gap), ("scope", certificate.scope)]
            rows += [("warning", warning) for warning in certificate.warnings]
        if self.nominal is not None and not self.nominal.exact_derivatives:
            rows.append(("derivatives", "finite differences"))
        return rows

    def __repr__(self) -> str:
        rows = self._rows()
        width = max(len(label) for label, _ in rows)
        return "\n".join(f"{label:{width}}  {value if isinstance(value, str) else brief(value)}"
                         for label, value in rows)

    def _repr_html_(self) -> str:
        return html_table(self._rows())


def unpickle_result(text: str, game: Game | None) -> Result:
    return Result(_core.result_from_text(text), game)


def read_result(file: str | os.PathLike[str]) -> Result:
    """Reads a result file, in JSON or MATLAB's format."""
    return Result(_core.result_from_file(file))


def strategies_of(strategies: Sequence[Strategy] | Result) -> Sequence[Strategy]:
    if not isinstance(strategies, Result):
        return strategies
    if not strategies.strategies:
        raise blame("strategies", f"the result has none: {strategies.message}")
    return strategies.strategies


def _option_text(value: Any, key: str) -> str:
    return _registry.name_of(value) if isinstance(value, type) else as_text(value, key)


def solve(game: Game, method: str | type[Plugin] | None = None, *, certify: bool = True,
          callback: Callable[[Iteration], bool | None] | None = None, **options: Any) -> Result:
    """Finds strategies, with their cost and certificate.

    Without a `method` it uses the fastest that gives the paper's equilibrium. Other keywords are
    the method's options, such as `solver="anderson:memory=5"` or `tolerance=1e-12`; `plugins()`
    lists them. A plugin is its name, with any options after a colon, or a class of your own. A
    result may stand for its file, as in `start=result`.
    `callback` hears of each iteration, and ends the solve by returning False.

    Raises InputError for an unknown plugin or option, or a game that the method does not take. A
    solve that finds no answer returns, with the reason in its `status` and `message`.
    """
    texts = {}
    for key, value in options.items():
        if isinstance(value, Result):  # A method reads a warm start from a file.
            from tempfile import TemporaryDirectory

            with TemporaryDirectory() as folder:
                value.save(file := Path(folder, "start.json"))
                return solve(game, method, certify=certify, callback=callback,
                             **options | {key: file})
        if value is not None:
            texts[key] = _option_text(value, key)
    chosen = "" if method is None else _option_text(method, "method")
    handle = _core.solve(handle_of(game), chosen, texts, bool(certify), callback,
                         _registry.current())
    return Result(handle, game)
