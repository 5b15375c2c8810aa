"""Linear strategies."""

import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, as_array
from ._display import Record
from ._errors import InputError

if TYPE_CHECKING:
    import control


@dataclass(eq=False, repr=False)
class Plan(Record):
    """The path about which a strategy for a nonlinear game was designed, with a row for each step.

    `u` and the gains `K` are those of all players, stacked, and `y` is this player's readings.
    """

    x: Array
    u: Array
    y: Array | None = None
    K: Array | None = None


@dataclass(init=False, eq=False, repr=False)
class Strategy(Record):
    """A linear system with memory ξ, from what a player observes to its input.

        ξ' = F ξ + G y + f + ζ,    u = H ξ + D y + h,    ζ ~ N(0, Z),    ξ₀ = initial

    y is the player's reading, or the state if `reads_state`, which by default it does if it has D.
    A term of None is zero, and one that varies with time has the step as its first axis. A player
    who takes the first state to be z starts at `initial + from_estimate @ (z - x0)`, and its
    estimate of the state is `to_estimate @ ξ`. `sample_time` serves only `to_control`.
    """

    player: str
    reads_state: bool
    F: Array | None
    G: Array | None
    H: Array | None
    D: Array | None
    Z: Array | None
    f: Array | None
    h: Array | None
    initial: Array
    from_estimate: Array | None
    to_estimate: Array | None
    plan: Plan | None
    sample_time: float | None

    def __init__(self, F: ArrayLike | None = None, G: ArrayLike | None = None,
                 H: ArrayLike | None = None, D: ArrayLike | None = None, *,
                 Z: ArrayLike | None = None, f: ArrayLike | None = None,
                 h: ArrayLike | None = None, initial: ArrayLike | None = None,
                 from_estimate: ArrayLike | None = None, to_estimate: ArrayLike | None = None,
                 player: str = "", reads_state: bool | None = None, plan: Plan | None = None,
                 sample_time: float | None = None) -> None:
        def term(value: ArrayLike | None, key: str, rank: int = 2) -> Array | None:
            return None if value is None else np.array(as_array(value, key), ndmin=rank)

        self.player = player
        self.reads_state = D is not None if reads_state is None else reads_state
        self.F, self.G, self.H, self.D = term(F, "F"), term(G, "G"), term(H, "H"), term(D, "D")
        self.Z, self.f, self.h = term(Z, "Z"), term(f, "f", 1), term(h, "h", 1)
        self.from_estimate = term(from_estimate, "from_estimate")
        self.to_estimate = term(to_estimate, "to_estimate")
        self.plan = plan
        self.sample_time = sample_time
        if initial is None:
            square = self.F if self.F is not None else self.H
            initial = np.zeros(0 if square is None else square.shape[-1])
        self.initial = as_array(initial, "initial").reshape(-1)
        if self.G is not None and self.G.shape == (1, self.memory):
            self.G = self.G.T  # A flat list, with an entry for each row.

    @property
    def memory(self) -> int:
        """The size of ξ."""
        return len(self.initial)

    def to_control(self) -> "control.StateSpace":
        """The system from y to u, for python-control.

        The input is u itself, so close the loop with `sign=1`. Raises InputError if the strategy
        varies with time, and warns if it has offsets or private noise, which are left out.
        """
        import control

        terms = {"F": self.F, "G": self.G, "H": self.H, "D": self.D}
        if self.plan is not None or any(M is not None and M.ndim > 2 for M in terms.values()):
            raise InputError("this strategy varies with time, which a StateSpace cannot")
        left_out = [name for name, term in (("f", self.f), ("h", self.h), ("Z", self.Z))
                    if term is not None and term.any()]
        if left_out:
            warnings.warn(f"a StateSpace has no place for {', '.join(left_out)}", stacklevel=2)
        inputs = next((M.shape[0] for M in (self.H, self.D) if M is not None), 0)
        readings = next((M.shape[1] for M in (self.G, self.D) if M is not None), 0)
        shapes = [(rows, columns) for rows in (self.memory, inputs)
                  for columns in (self.memory, readings)]
        full = [np.zeros(shape) if M is None else M for M, shape in zip(terms.values(), shapes)]
        return control.ss(*full, self.sample_time or True)
