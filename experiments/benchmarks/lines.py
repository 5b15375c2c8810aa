"""A line of the table, and the check that both of its sides have the same answer."""
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from bench import Times
from timing import Failure

ACCURACY = 1e-8
MAX_STEPS = 50_000


@dataclass
class Line:
    work: str
    ours: str
    baseline: str
    result: str
    target: str = ""
    met: bool | None = None
    release: str = ""  # What 1.0 takes for the same work.


def duration(seconds: float) -> str:
    for unit, size in ("µs", 1e-6), ("ms", 1e-3):
        if seconds < 999.5 * size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds:.3g} s"


def factor(ratio: float) -> str:
    return f"{float(f'{ratio:.3g}'):g}×"


def speed_up(work: str, ours: float, name: str, theirs: float, target: float = 0) -> Line:
    line = Line(work, duration(ours), f"{name} {duration(theirs)}", factor(theirs / ours))
    if target:
        line.target, line.met = f"{target:g}×", theirs / ours >= target
    return line


def against_fastest(work: str, times: Times, name: str, target: float = 0) -> Line:
    """Shows every baseline, and judges by the fastest."""
    line = speed_up(work, times.ours, name, min(times.others.values()), target)
    line.baseline = f"{name}: " + ", ".join(f"{other} {duration(seconds)}"
                                            for other, seconds in times.others.items())
    line.release = duration(times.release) if times.release else ""
    return line


def against_release(work: str, times: Times, target: float = 0) -> Line:
    if times.release is None:
        return Line(work, duration(times.ours), "", "")
    line = speed_up(work, times.ours, "", times.release, target)
    line.baseline, line.release = "1.0", duration(times.release)
    return line


def agree(ours: float, theirs: float) -> bool:
    return abs(ours - theirs) <= ACCURACY * abs(ours)


def require_agreement(ours: float, theirs: float) -> None:
    if not agree(ours, theirs):
        raise Failure(f"the costs {ours:.12g} and {theirs:.12g} differ by more than {ACCURACY:g}")


def steps_to_accuracy(costs: Iterator[float], cost: float) -> int:
    """The fewest steps after which an algorithm stays at `cost`. They are counted beforehand, so
    that a baseline pays neither for a stopping test nor for a step too many."""
    last_miss = 0
    for step, value in enumerate(islice(costs, MAX_STEPS), start=1):
        if not agree(cost, value):
            last_miss = step
        elif step > 1.2 * last_miss + 2:
            return last_miss + 1
    raise Failure(f"the baseline does not settle at the cost {cost:.12g}")
