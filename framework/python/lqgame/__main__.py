"""The `lqgame` command: the program's own commands, with Python files among its plugins."""

import functools
import signal
import sys
from pathlib import Path

from . import _core
from ._errors import InputError, describe
from ._plugin import Description
from ._registry import load_python


@functools.cache
def _load(file: Path) -> list[Description]:
    try:
        return load_python(file)
    except (Exception, SystemExit) as error:
        raise InputError(describe(error)) from error


def main() -> int:
    # Python's own handler would only set a flag, which the commands never read.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.run_command(["lqgame", *sys.argv[1:]], _load)


if __name__ == "__main__":
    sys.exit(main())
