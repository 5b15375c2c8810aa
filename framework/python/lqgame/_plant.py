"""A state-space model of python-control or SciPy as the plant of a game."""

import numbers
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._arrays import as_array
from ._errors import blame


def _signals(chosen: Any, count: int, labels: Sequence[str], key: str) -> list[int]:
    if isinstance(chosen, slice):
        return list(range(count)[chosen])
    places = []
    for signal in np.atleast_1d(np.asarray(chosen, dtype=object)):
        if isinstance(signal, str) and signal in labels:
            places.append(list(labels).index(signal))
        elif isinstance(signal, numbers.Integral) and 0 <= int(signal) < count:
            places.append(int(signal))
        else:
            names = f", or one of {', '.join(labels)}" if labels else ""
            raise blame(key, f"expected an index from 0 to {count - 1}{names}; found {signal!r}")
    return places


def _time_domain(plant: Any, keys: Mapping[str, Any]) -> str:
    # python-control has 0 for continuous time and None for either. SciPy has None for continuous.
    dt = getattr(plant, "dt", None)
    stated = keys.get("time")
    if dt is None and not type(plant).__module__.startswith("scipy"):
        if stated is None:
            raise blame("time", "the plant does not say whether it is continuous or discrete")
        return stated
    own = "discrete" if dt else "continuous"
    if stated not in (None, own):
        raise blame("time", f"the plant is {own}")
    return own


def with_plant(plant: Any, keys: Mapping[str, Any]) -> tuple[dict[str, Any], float | None]:
    """The keys with the plant's matrices, and its sample time if it is discrete and has one.

    Each player takes some of the plant's `inputs`, and reads some of its `outputs`.
    """
    if not all(hasattr(plant, name) for name in "ABCD"):
        raise blame("plant", "expected a state-space model, with A, B, C and D; found "
                             f"{type(plant).__name__}")
    A, B, C, D = (np.atleast_2d(as_array(getattr(plant, name), f"plant.{name}")) for name in "ABCD")
    if D.shape != (C.shape[0], B.shape[1]):
        raise blame("plant.D", f"expected size {C.shape[0]} x {B.shape[1]}")
    if keys.get("A") is not None:
        raise blame("A", "the plant gives this")
    given = keys.get("players")
    if not isinstance(given, (list, tuple)) or not all(isinstance(p, Mapping) for p in given):
        raise blame("players", "expected a list of dicts, such as dict(inputs=0, outputs=0, V=1)")

    players = [{name: x for name, x in player.items() if x is not None} for player in given]
    paths = [f"players.{player.get('name', f'player{i + 1}')}" for i, player in enumerate(players)]
    taken: list[int] = []
    for player, path in zip(players, paths):
        for name in player.keys() & {"B", "C", "D"}:
            raise blame(f"{path}.{name}", "the plant gives this; choose its inputs and outputs")
        if "inputs" not in player and len(players) > 1:
            raise blame(f"{path}.inputs", "say which of the plant's inputs this player has")
        inputs = _signals(player.pop("inputs", slice(None)), B.shape[1],
                          getattr(plant, "input_labels", ()), f"{path}.inputs")
        taken += inputs
        if len(set(taken)) < len(taken):
            raise blame(f"{path}.inputs", "one of these inputs is taken already")
        player["B"] = B[:, inputs]
    for player, path in zip(players, paths):
        if "outputs" in player or "V" in player:
            outputs = _signals(player.pop("outputs", slice(None)), C.shape[0],
                               getattr(plant, "output_labels", ()), f"{path}.outputs")
            player["C"] = C[outputs]
            feedthrough = D[outputs][:, taken]
            player["D"] = feedthrough if feedthrough.any() else None

    dt = getattr(plant, "dt", None)
    return ({**keys, "A": A, "players": players, "time": _time_domain(plant, keys)},
            float(dt) if dt and dt is not True else None)
