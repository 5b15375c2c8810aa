"""The two exceptions of the library."""

import traceback
from typing import Any, Literal

Status = Literal["converged", "not_converged", "diverged", "unbounded", "failed"]


class InputError(ValueError):
    """The caller's mistake: a bad file, game or option, or a game that a plugin does not take.

    `key` is the path of the value at fault, such as "players.evader.V", or is empty.
    """

    def __init__(self, message: str, key: str = "") -> None:
        super().__init__(message)
        self.key = key


class SolveError(RuntimeError):
    """The input is well formed, but the computation has no answer.

    A plugin raises it to end a solve, whose result then has this status and message.
    """

    def __init__(self, status: Status, message: str) -> None:
        super().__init__(message)
        self.status = status

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.status, str(self))


def blame(key: str, message: str) -> InputError:
    """An error in the library's own form."""
    return InputError(f"{key}: {message}", key)


def describe(error: BaseException) -> str:
    """The message of one of ours. Of any other, the last line of its traceback and then all."""
    if isinstance(error, (InputError, SolveError)):
        text = str(error)
    else:
        text = f"{type(error).__name__}: {error}\n" + "".join(traceback.format_exception(error))
    return text.rstrip().encode(errors="replace").decode()
