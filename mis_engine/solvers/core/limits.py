"""What a method may use: time, iterations, memory and libraries."""

import math
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.util import find_spec

from mis_engine.model.diffusion import cascade
from mis_engine.model.instance import Instance
from mis_engine.model.rational import Ints
from mis_engine.utils.errors import InputError, quote
from mis_engine.utils.jit import clock

DEFAULT_MEMORY_MB = 3000
_ITERATION_SECONDS = 1e-6
"""About the time of one search move."""
_SPREAD_BYTES = 64
"""About what an influenced node takes in a `Solution`, its share of the seeds included."""


def memory_cap(default_mb: int = DEFAULT_MEMORY_MB) -> int:
    """The bytes that a method may use. The environment variable MIS_ENGINE_MEMORY_MB sets it."""
    given = os.environ.get("MIS_ENGINE_MEMORY_MB", "").strip() or str(default_mb)
    if not given.isdecimal() or len(given) > 12:
        raise InputError(
            f"The environment variable MIS_ENGINE_MEMORY_MB cannot be {quote(given)}. "
            "Give a whole number of megabytes with no unit, such as 2000, or unset it."
        )
    return int(given) << 20


def check_frontier_memory(instance: Instance, rounds: int, points: int, last: Ints) -> None:
    """Each point will hold its own spread, on average about half the size of the last one."""
    reached = len(cascade(instance, last, rounds)[0])
    if points * reached * _SPREAD_BYTES // 2 > memory_cap():
        raise InputError(
            f"The frontier has {points:,} points that influence up to {reached:,} nodes each, "
            f"and their spreads need more than the {memory_cap() >> 20:,} MB of memory allowed "
            "(MIS_ENGINE_MEMORY_MB sets this). Use a smaller budget."
        )


@cache
def cpu_count() -> int:
    """The cores that this process may use, within any quota of its container."""
    import loky

    return int(loky.cpu_count())


def has_ortools() -> bool:
    """Whether OR-Tools is installed. It has no wheel for some platforms."""
    with suppress(ImportError):
        return find_spec("ortools") is not None
    return False


def _ignore(*_: object) -> None:
    pass


@dataclass(frozen=True)
class SolveLimits:
    """The limits of one call.

    Methods work in slices of at most about 50 ms, and between slices, on the calling thread, they
    call `report` and ask `expired`. That is also what lets Ctrl-C through.
    """

    deadline: float = math.inf
    """On `jit.clock`."""
    random_state: int = 0
    iterations: int | None = None
    """A limit on search moves. With it, and time to spare, equal calls give equal answers."""
    stop: threading.Event = field(default_factory=threading.Event)
    report: Callable[[int | None, int | None], None] = _ignore
    """Takes the best objective so far and the proved bound, each `None` while there is none."""
    report_seeds: Callable[[Callable[[], Ints]], None] = _ignore
    """Takes, just before a report, a function that gives the seeds of that objective."""

    def remaining(self) -> float:
        return 0.0 if self.stop.is_set() else max(self.deadline - clock(), 0.0)

    def expired(self) -> bool:
        return self.remaining() == 0

    def within(self, seconds: float) -> "SolveLimits":
        """The same limits, ending after `seconds` at the latest."""
        return replace(self, deadline=min(self.deadline, clock() + seconds))

    def share(self, part: float) -> "SolveLimits":
        """A part of the time left. Under a limit on iterations, nothing may depend on the clock."""
        return self.within(part * self.remaining()) if self.iterations is None else self

    def without_progress(self) -> "SolveLimits":
        """The same limits for a subproblem, whose figures would mislead and are not reported."""
        return replace(self, report=lambda *_: self.report(None, None), report_seeds=_ignore)


class TimeAccount:
    """The seconds left to plan with: by the clock or, under a limit on iterations, by estimates."""

    def __init__(self, limits: SolveLimits) -> None:
        self.limits, self._estimated = limits, (limits.iterations or 0) * _ITERATION_SECONDS

    def remaining(self) -> float:
        return self.limits.remaining() if self.limits.iterations is None else self._estimated

    def spend(self, seconds: float) -> None:
        self._estimated -= seconds
