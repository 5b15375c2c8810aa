"""A game as algorithms read it: every term at its full size, and in discrete time."""

from dataclasses import dataclass

from ._arrays import Array
from ._display import Record


@dataclass(frozen=True, repr=False)
class Player(Record):
    """Where a player sits in the stacked vectors, and what it wants.

    `inputs` is its slice of u, `readings` of y, and `error` of the stacked estimation errors e. The
    last two are empty if it sees the state. It minimises `sign * costs[objective]`.
    """

    name: str
    sees_state: bool
    inputs: slice
    readings: slice
    error: slice
    objective: int
    sign: float
    delay: int


@dataclass(eq=False, repr=False)
class Cost(Record):
    """xᵀQ x + 2 xᵀN u + uᵀR u + 2 qᵀx + 2 rᵀu + constant. A final cost has no inputs."""

    Q: Array
    N: Array
    R: Array
    q: Array
    r: Array
    constant: float


@dataclass(eq=False, repr=False)
class MultiplicativeNoise(Record):
    """Adds δ (A x + B u + c) to the next state and δ C x to the readings, for δ of variance 1."""

    A: Array
    B: Array
    C: Array
    c: Array


@dataclass(eq=False, repr=False)
class Model(Record):
    """One step of a game: x' = A x + B u + c + w and y = C x + D u + d + v.

    u and y stack the players' inputs and readings. W, V and S are E wwᵀ, E vvᵀ and E wvᵀ. `costs`
    has one entry in a zero-sum game, and else one for each player.
    """

    A: Array
    B: Array
    C: Array
    D: Array
    c: Array
    d: Array
    W: Array
    V: Array
    S: Array
    costs: list[Cost]
    multiplicative_noise: list[MultiplicativeNoise]
