"""Games, from keys, files and seeds."""

import json
import os
import warnings
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from . import _core, _registry
from ._arrays import Array
from ._display import html_table
from ._errors import InputError, blame
from ._functions import game_from_functions, has_functions
from ._keys import as_text, plain
from ._model import Cost, Model, Player
from ._plant import with_plant


class Game:
    """A validated game, which never changes.

    It takes the keys of a game file, with the same checks and messages. A matrix is an array, a
    list, a number for that multiple of I, or a formula. An array with three axes varies with time,
    along its first. A key whose value is None is absent.

        Game(A=0.9, W=1, cost=dict(Q=1, R=dict(me=1, foe=-20)),
             players=[dict(name="me", B=1, C=1, V=1), dict(name="foe", B=1)])

    `plant`, a state-space model of python-control or SciPy, stands for A, B, C, D and `time`. Each
    player then has `inputs` and, with a sensor, `outputs`: indices, a slice or labels.

    In a nonlinear game, `dynamics`, each `sensor` and each `stage` cost may be functions of
    (t, x, u), with each `final` cost a function of x. See `Function` for their derivatives.
    """

    _handle: _core.Game
    _plant_dt: float | None = None
    _functions: dict[str, Any] | None = None  # The keys, if no file could hold them.
    _files: Sequence[Path] = ()  # Those that it was read from.

    def __init__(self, *, plant: Any = None, **keys: Any) -> None:
        if plant is not None:
            keys, self._plant_dt = with_plant(plant, keys)
        if has_functions(keys):
            self._handle, self._functions = game_from_functions(keys)
        else:
            self._handle = _core.game_from_tree(plain(keys), _registry.current())
        self._warn()

    def _warn(self) -> None:
        for message in self._handle.warnings():
            warnings.warn(message, stacklevel=3)

    @property
    def name(self) -> str:
        return self._handle.name()

    @property
    def horizon(self) -> int | None:
        """The number of steps, or None if it is infinite."""
        return self._handle.horizon()

    @property
    def sample_time(self) -> float | None:
        """The length of a step, if the game is continuous or its plant has one."""
        return self._handle.sample_time() or self._plant_dt

    @property
    def discount(self) -> float:
        """For each step."""
        return self._handle.discount()

    @property
    def zero_sum(self) -> bool:
        """Whether there is one cost, and not one for each player."""
        return self._handle.zero_sum()

    @property
    def nonlinear(self) -> bool:
        return self._handle.nonlinear()

    @property
    def num_states(self) -> int:
        return self._handle.num_states()

    @cached_property
    def players(self) -> tuple[Player, ...]:
        return tuple(self._handle.players())

    @property
    def x0(self) -> Array:
        return self._handle.x0()

    @property
    def X0(self) -> Array:
        return self._handle.X0()

    def model(self, t: int = 0) -> Model:
        """A copy of the matrices of step t, stacked over the players and in discrete time."""
        self._require_linear()
        return self._handle.model(t)

    def final_costs(self) -> list[Cost]:
        """Of the last state of a finite horizon, by objective."""
        self._require_linear()
        return self._handle.final_costs()

    def to_dict(self) -> dict[str, Any]:
        """Keys that give this game again: `Game(**game.to_dict() | {"horizon": 50})`."""
        if self._functions is not None:
            return dict(self._functions)
        return json.loads(self._handle.to_json())

    def save(self, file: str | os.PathLike[str]) -> None:
        """Writes a self-contained game file, in JSON, that reads back exactly."""
        if self._functions is not None:
            raise blame("dynamics", "a file cannot hold Python functions")
        _core.check_output(file, self._files)
        self._handle.save(file)

    def _is_data(self) -> bool:
        """Whether it is whole without any function or plugin."""
        return not self.nonlinear or (self._functions is None and "model" not in self.to_dict())

    def _require_linear(self) -> None:
        if self.nonlinear:
            raise blame("game", "a nonlinear game has no matrices; see lqgame.linearize")

    def _index(self, player: int | str) -> int:
        names = [each.name for each in self.players]
        if isinstance(player, str) and player in names:
            return names.index(player)
        if not isinstance(player, str) and player in range(len(names)):
            return int(player)
        raise blame("player", f"expected one of {', '.join(names)}, or its index; found {player!r}")

    def __getstate__(self) -> tuple[Any, ...]:
        return self._functions or self._handle.to_json(), self._plant_dt, self._files

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        source, self._plant_dt, self._files = state
        if isinstance(source, str):
            self._handle = _core.game_from_text(source, _registry.current())
        else:
            self._handle, self._functions = game_from_functions(source)

    def _summary(self) -> str:
        kind = "general-sum" if not self.zero_sum else "zero-sum" if self.players[1:] else "solo"
        states = f"{self.num_states} state{'s' * (self.num_states > 1)}"
        horizon = "infinite horizon" if self.horizon is None else f"{self.horizon} steps"
        return f"{self.name!r}: {'nonlinear, ' * self.nonlinear}{kind}, {states}, {horizon}"

    def __repr__(self) -> str:
        return f"<Game {self._summary()}; players {', '.join(p.name for p in self.players)}>"

    def _repr_html_(self) -> str:
        def size(part: slice) -> int:
            return part.stop - part.start

        rows = [(p.name, size(p.inputs), "the state" if p.sees_state else size(p.readings))
                for p in self.players]
        return html_table(rows, [f"Game {self._summary()}", "inputs", "readings"])


def wrap_game(handle: _core.Game) -> Game:
    game = Game.__new__(Game)
    game._handle = handle
    return game


def handle_of(game: Game) -> _core.Game:
    if not isinstance(game, Game):
        raise blame("game", f"expected lqgame.Game, found {type(game).__name__}")
    return game._handle


def shipped_or_own(file: str | os.PathLike[str], *folders: str) -> Path:
    """The file, or if there is none and it is a bare name, the one that comes with lqgame."""
    path = Path(file)
    if path.name != os.fspath(file) or path.suffix or os.path.isfile(path):
        return path
    shipped = {each.stem: each for folder in folders
               for each in _core.shipped_folder(f"experiments/{folder}").glob("*.yaml")}
    if path.name not in shipped:
        raise InputError(f"there is no file '{path}', and it is none of the shipped "
                         + ", ".join(sorted(shipped)))
    return shipped[path.name]


def read_game(file: str | os.PathLike[str], set: Mapping[str, Any] | None = None) -> Game:
    """Reads a YAML or JSON game, or the shipped game of this name, such as "equal-sensors".

    `set` changes the file before it is checked, as `--set` does: `{"cost.R.evader": -2.6}`. A value
    of None removes its key.
    """
    if not isinstance(set, Mapping | None):
        raise blame("set", f"expected a dict such as {{'horizon': 50}}, found {type(set).__name__}")
    settings = [f"{key}={as_text(value, key)}" for key, value in (set or {}).items()]
    handle, files = _core.game_from_file(shipped_or_own(file, "games"), settings,
                                         _registry.current())
    game = wrap_game(handle)
    game._files = [path.absolute() for path in files]
    game._warn()
    return game


def random_game(seed: int, *, states: int = 4, inputs: Sequence[int] = (2, 2),
                readings: Sequence[int] = (2, 2), horizon: int | None = None,
                spectral_radius: float = 0.95, penalty_margin: float = 3,
                general_sum: bool = False) -> Game:
    """A dense random game: the very one that an experiment makes of this seed.

    `inputs` and `readings` are by player, with 0 readings for one that sees the state. The
    maximiser's penalty is `penalty_margin` times the least at which its payoff against LQG control
    is bounded, so the game is hard near 1 and below.
    """
    return wrap_game(_core.random_game(whole(seed, "seed", 2**64), states, inputs, readings,
                                       horizon, spectral_radius, penalty_margin, general_sum))


def whole(number: int, key: str, limit: int = 2**31) -> int:
    """Raises InputError unless it is a whole number from 0 and below the limit."""
    try:
        if number == int(number) and 0 <= number < limit:
            return int(number)
    except (TypeError, ValueError, OverflowError):
        pass
    raise blame(key, f"expected a whole number from 0 to {limit - 1}, found {number!r}")
