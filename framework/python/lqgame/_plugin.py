"""What all plugins in Python share: a name, a summary and options."""

import abc
import inspect
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar, cast

from . import _core
from ._errors import InputError
from ._keys import as_text

T = TypeVar("T", bool, int, float, str)


class Plugin(abc.ABC):
    """The base of Estimator, Controller, Solver, Method, the stages and NonlinearModel.

    `name` is by default that of the class, as in "heavy-ball" for HeavyBall. The first paragraph of
    the docstring is the summary. `__init__`, if there is one, takes no arguments and finds the
    options already set; it raises InputError to refuse them. An instance serves one thread at a
    time.

    An experiment reuses a stored cell only if it knows the code behind it. It knows a file that
    `load_plugins` or `--plugin` has read. For any other class, set `fingerprint` to text that
    changes whenever its results could.
    """

    name: ClassVar[str]
    fingerprint: ClassVar[str] = ""
    _kind: ClassVar[str]


@dataclass
class Option:
    """A declaration. Until the framework gives an instance a value, it has the default."""

    type: str  # float, int, bool or str, or the kind of a part.
    default: Any
    help: str
    min: float = -math.inf
    max: float = math.inf
    choices: Sequence[str] = ()
    wrap: Callable[[_core.Part], Any] | None = None
    name: str = ""

    @property
    def text(self) -> str:
        return as_text(self.default, self.name)

    def __set_name__(self, owner: object, name: str) -> None:
        self.name = name

    def __get__(self, instance: object, owner: object = None) -> Any:
        return self if instance is None else self.default


def option(default: T, help: str, *, min: float = -math.inf, max: float = math.inf,
           choices: Sequence[str] = ()) -> T:
    """Declares an option, as an attribute of a plugin's class. An instance has its value there.

    The default gives the type, so write 1.0 for a real number. `min` and `max` are inclusive.
    """
    for kind in (bool, int, float, str):
        if isinstance(default, kind):
            if choices and kind is not str:
                raise InputError("only an option whose default is text may have choices")
            return cast(T, Option(kind.__name__, default, help, min, max, list(choices)))
    raise InputError(f"an option is a number, a flag or text, but its default is {default!r}")


@dataclass
class Description:
    """What the library's registry reads of a class."""

    plugin: type[Plugin]
    kind: str
    name: str
    summary: str
    options: list[Option]
    fingerprint: str

    def create(self, values: dict[str, Any]) -> Plugin:
        instance = object.__new__(self.plugin)
        for declared in self.options:
            value = values[declared.name]
            setattr(instance, declared.name, declared.wrap(value) if declared.wrap else value)
        self.plugin.__init__(instance)
        return instance


def describe_class(plugin: type[Plugin], source_digest: str) -> Description:
    if not (isinstance(plugin, type) and issubclass(plugin, Plugin) and hasattr(plugin, "_kind")):
        raise InputError("expected a subclass of lqgame.Estimator, Controller, Solver, Method, "
                         f"CellStage, TableStage or NonlinearModel; found {plugin!r}")
    if inspect.isabstract(plugin):
        missing = " and ".join(sorted(plugin.__abstractmethods__))
        raise InputError(f"{plugin.__name__} must define {missing}")
    # A name and a fingerprint are the class's own: a subclass has other code.
    own = vars(plugin)
    words = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "-", plugin.__name__)
    paragraph = (plugin.__doc__ or f"The class {plugin.__name__}.").strip().partition("\n\n")[0]
    members = {name: x for base in reversed(plugin.__mro__) for name, x in vars(base).items()}
    return Description(plugin, plugin._kind, own.get("name", words.lower()),
                       " ".join(paragraph.split()),
                       [member for member in members.values() if isinstance(member, Option)],
                       source_digest + str(own.get("fingerprint") or ""))
