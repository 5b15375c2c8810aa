"""Python functions in a nonlinear game.

The reader of game files checks the game with a formula in the place of each function. The library
then puts the functions in.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _registry
from ._arrays import Array, real_array
from ._errors import blame
from ._keys import plain


@dataclass(frozen=True)
class Function:
    """A function of a nonlinear game, with derivatives of its own or readings that are angles.

    All three take (t, x, u), where u stacks every player's inputs, or for a final cost only x.
    `jacobian` returns a row for each value and a column for each entry of (x, u), and `hessian` a
    square matrix for each value; for a cost, just the one. Those left out are finite differences,
    which `result.nominal.exact_derivatives` reports. Where a function is undefined it returns NaN.

    `angles` are the indices of a sensor's readings whose innovations are wrapped.
    """

    value: Callable[..., ArrayLike]
    jacobian: Callable[..., ArrayLike] | None = None
    hessian: Callable[..., ArrayLike] | None = None
    angles: Sequence[int] = ()


class Bound:
    """A function in its place in a game, as the library calls it."""

    def __init__(self, function: Any, key: str, states: int, values: int | None) -> None:
        given = function if isinstance(function, Function) else Function(function)
        if given.hessian is not None and given.jacobian is None:
            raise blame(key, "a function with a hessian needs its jacobian too")
        self._orders = [f for f in (given.value, given.jacobian, given.hessian) if f is not None]
        self._key, self._states, self._final = key, states, key.endswith(".final")
        self.derivatives = len(self._orders) - 1
        self.angles = list(given.angles)
        self.values = values

    def __call__(self, order: int, t: int, z: Array) -> Array:
        function, n = self._orders[order], self._states
        output = real_array(function(z) if self._final else function(t, z[:n], z[n:]))
        name = ("", ".jacobian", ".hessian")[order]
        if isinstance(output, str):
            raise blame(self._key + name, output)
        shape = (self.values or output.size,) + (len(z),) * order
        if output.shape != shape and output.squeeze().shape != tuple(k for k in shape if k != 1):
            raise blame(self._key + name, f"expected the shape {shape}, found {output.shape}")
        return output.ravel()


def _is_function(value: Any) -> bool:
    return callable(value) or isinstance(value, Function)


def has_functions(keys: Mapping[str, Any]) -> bool:
    players = keys.get("players")
    owners = [keys, *(players if isinstance(players, (list, tuple)) else ())]
    maps = [owner for owner in owners if isinstance(owner, Mapping)]
    maps += [owner["cost"] for owner in maps if isinstance(owner.get("cost"), Mapping)]
    return any(_is_function(owner.get(name)) for owner in maps
               for name in ("dynamics", "sensor", "stage", "final"))


def game_from_functions(given: Mapping[str, Any]) -> tuple[_core.Game, dict[str, Any]]:
    """The game, and a copy of its keys."""
    def copy(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {name: copy(item) for name, item in value.items()}
        if isinstance(value, (list, tuple)):
            return [copy(item) for item in value]
        return value.copy() if isinstance(value, np.ndarray) else value

    keys = copy(given)
    states, players = keys.get("states"), keys.get("players")
    if not isinstance(states, list):
        raise blame("states", "expected a list with the name of each state")
    if not isinstance(players, list) or not all(isinstance(player, dict) for player in players):
        raise blame("players", "expected a list of dicts")
    functions: dict[str, Bound] = {}

    def take(owner: Any, name: str, prefix: str, values: int | None, placeholder: Any) -> bool:
        found = isinstance(owner, dict) and _is_function(owner.get(name))
        if found:
            functions[prefix + name] = Bound(owner[name], prefix + name, len(states), values)
            owner[name] = placeholder
        return found

    take(keys, "dynamics", "", len(states), {str(state): 0 for state in states})
    prefixes = [f"players.{p.get('name') or f'player{i + 1}'}." for i, p in enumerate(players)]
    for owner, prefix in zip([keys, *players], ["", *prefixes]):
        for name in ("stage", "final"):
            take(owner.get("cost"), name, f"{prefix}cost.", 1, 0)

    # A sensor has as many readings as it returns at the start, which a game without it tells.
    sensing = [(player, f"{prefix}sensor", player.pop("V", None))
               for player, prefix in zip(players, prefixes)
               if take(player, "sensor", prefix, None, None)]
    skeleton = _core.game_from_tree(plain(keys), _registry.current())
    start = np.concatenate([skeleton.x0(), np.zeros(skeleton.players()[-1].inputs.stop)])
    for player, key, V in sensing:
        sensor = functions[key]
        sensor.values = len(sensor(0, 0, start.copy()))
        if not set(sensor.angles) <= set(range(sensor.values)):
            raise blame(key, f"expected angles below {sensor.values}, found {sensor.angles}")
        player.update(V=V, sensor=[{"angle": 0} if k in sensor.angles else 0
                                   for k in range(sensor.values)])
    if sensing:
        skeleton = _core.game_from_tree(plain(keys), _registry.current())
    for key, function in functions.items():  # A mistake shows now, and not in a solve.
        for order in range(function.derivatives + 1):
            function(order, 0, start[:len(states) if key.endswith(".final") else None].copy())
    return _core.with_functions(skeleton, functions), copy(given)
