"""Solvers, which find x = T(x), and methods, which turn a game into strategies."""

import abc
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import cast

from numpy.typing import ArrayLike

from . import _core
from ._arrays import Array
from ._display import Record
from ._errors import Status
from ._game import Game, handle_of
from ._plugin import Option, Plugin
from ._result import Details
from ._strategy import Strategy


class Problem:
    """A solver's view of one solve. It evaluates T, keeps the history, and decides when to stop.

    It serves only the call of `Solver.solve` that it was given to.
    """

    def __init__(self, handle: _core.Problem) -> None:
        self._handle = handle

    @property
    def start(self) -> Array:
        """A new copy of the first x."""
        return self._handle.start()

    def apply(self, x: ArrayLike) -> Array | None:
        """T(x), or None where T is undefined or not finite."""
        return self._handle.apply(x)

    def proceed(self, x: ArrayLike, image: ArrayLike) -> bool:
        """Reports one iteration, with image = T(x). False once the solver should return.

        The last x reported is the answer.
        """
        return self._handle.proceed(x, image)

    def scale(self, x: ArrayLike) -> Array:
        """The natural size of each entry near x: positive, and in the units of that entry."""
        return self._handle.scale(x)

    def residual(self, x: ArrayLike, image: ArrayLike) -> float:
        """The largest |image − x| / scale."""
        return self._handle.residual(x, image)

    def admissible(self, x: ArrayLike) -> bool:
        """Whether a fixed point at x would be a solution. It may be slow."""
        return self._handle.admissible(x)

    def give_up(self, reason: str) -> None:
        """Records why the solver is about to return without an answer."""
        self._handle.give_up(reason)


class Progress:
    """Keeps the history and the clock of a method. It serves only the call that it was given to."""

    def __init__(self, handle: _core.Progress) -> None:
        self._handle = handle

    def proceed(self, residual: float) -> bool:
        """Records one iteration. False once the user wants the method to return."""
        return self._handle.record(float(residual))


@dataclass(eq=False, repr=False)
class Solution(Record):
    """What a method returns. lqgame computes the cost and the certificate itself.

    After a failure, `strategies` are the best found, or empty.
    """

    strategies: Sequence[Strategy]
    status: Status = "converged"
    message: str = "done"
    details: Details = field(default_factory=Details)


@dataclass(eq=False, repr=False)
class FixedPoint(Record):
    """The solution if the status is "converged", and else the last iterate."""

    x: Array
    status: Status
    message: str


class SolverPart:
    """A solver, in either language, that another plugin has as an option."""

    def __init__(self, part: _core.Part) -> None:
        self._part = part

    def fixed_point(self, function: Callable[[Array], ArrayLike], start: ArrayLike,
                    progress: Progress | None = None, *, tolerance: float = 1e-9,
                    max_iterations: int = 200_000) -> FixedPoint:
        """Finds x = function(x), for vectors. The function raises SolveError where undefined."""
        return FixedPoint(*_core.fixed_point(self._part, function, start, tolerance,
                                             max_iterations, progress))


class Solver(Plugin):
    """Finds x = T(x) for a map of vectors. It knows nothing of games. The simplest has

        def solve(self, problem):
            x = problem.start
            while (image := problem.apply(x)) is not None and problem.proceed(x, image):
                x = image
    """

    _kind = "solver"

    @abc.abstractmethod
    def solve(self, problem: Problem) -> None:
        """Iterates until `problem.proceed` is false. lqgame then checks the answer itself."""

    def refusal(self, unknowns: int) -> str | None:
        """Why this solver cannot take so many unknowns, or None if it can."""
        return None

    @staticmethod
    def part(default: str, help: str) -> SolverPart:
        """Declares an option that holds a solver, in either language."""
        return cast(SolverPart, Option("solver", default, help, wrap=SolverPart))


class Method(Plugin):
    """Turns a game into one strategy for each player.

    It sees a linear game in discrete time and with all delays 1, and is refused a nonlinear one
    unless it sets `takes_nonlinear_games`.
    """

    _kind = "method"
    takes_nonlinear_games: bool = False

    @abc.abstractmethod
    def solve(self, game: Game, progress: Progress) -> Solution:
        """Reports a failure in the solution's status, or by raising SolveError."""

    def refusal(self, game: Game) -> str | None:
        """Why this method cannot take the game, or None if it can."""
        return None

    @staticmethod
    def part(default: str, help: str) -> "Method":
        """Declares an option that holds another method, in either language."""
        return cast(Method, Option("method", default, help, wrap=_MethodPart))


class _MethodPart(Method):
    def __init__(self, part: _core.Part) -> None:
        self._part = part

    def solve(self, game: Game, progress: Progress) -> Solution:
        return Solution(*_core.solve_by_part(self._part, handle_of(game), progress))

    def refusal(self, game: Game) -> str | None:
        return _core.method_refusal(self._part, handle_of(game)) or None


def run_method(method: Method, game: Game, progress: _core.Progress) -> Solution:
    solution = method.solve(game, Progress(progress))
    if not isinstance(solution, Solution):
        raise TypeError(f"{type(method).__name__}.solve must return lqgame.Solution, not "
                        f"{type(solution).__name__}")
    return solution
