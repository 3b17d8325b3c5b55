"""A request to the solvers, and the state of the work on it."""

import hashlib
import math
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import cast

from mis_engine.api.solve import kind_of
from mis_engine.api.solver_call import in_units
from mis_engine.jobs.protocol import Heartbeat, TaskControl
from mis_engine.model.diffusion import simulate
from mis_engine.model.network import Network
from mis_engine.model.solution import Progress, Solution, Status
from mis_engine.solvers.core.query import QueryKind
from mis_engine.utils.errors import InputError


class SamplingResult:
    """What a task of `sampling.py` returns."""


Result = Solution | list[Solution] | SamplingResult

LEASE_SECONDS = 5.0
"""A job that nobody has asked about for this long is dropped, as after a closed tab."""


@dataclass(frozen=True)
class SolveRequest:
    """A task for a worker: a call of `solve`, `min_cost`, `min_rounds` or `frontier`."""

    function: Callable[..., Result]
    network: Network
    arguments: Mapping[str, object]
    seconds: float
    sampling: bool = False
    """It is a task of `sampling.py` instead, which ends by itself and skips the quick queue."""

    @cached_property
    def key(self) -> str:
        """Equal for equal content, whoever asks."""
        arguments = sorted((name, str(value)) for name, value in self.arguments.items())
        content = self.function.__name__, self.network.fingerprint, arguments, float(self.seconds)
        return hashlib.sha256(ascii(content).encode()).hexdigest()

    @property
    def kind(self) -> QueryKind:
        return kind_of(self.function)

    def __call__(self, control: TaskControl) -> Result:
        limits = {"time_limit": self.seconds, "progress": control.report, "stop": control.stop}
        return self.function(self.network, **self.arguments, **limits)


@dataclass(eq=False)
class Job:
    """Shared by all visitors who make the same request."""

    request: SolveRequest
    leases: dict[str, float] = field(default_factory=dict)
    """Until when each visitor wants the answer."""
    heartbeat: Heartbeat | None = None
    result: Result | None = None
    """The best so far, and final once `done` is set."""
    complete: bool = False
    """The result is proved, or had all the time asked for. Only then may it be cached."""
    error: InputError | None = None
    stopping: bool = False
    speculative: bool = False
    """Nobody has asked for it yet, so it gets only a turn in the quick queue."""
    answered: threading.Event = field(default_factory=threading.Event)
    """Set with the first result, or else with `done`."""
    done: threading.Event = field(default_factory=threading.Event)

    def end(self) -> None:
        self.done.set()
        self.answered.set()

    def best_so_far(self) -> Solution | None:
        """The better of the result and the seeds last reported, for a request with one answer."""
        request, heartbeat = self.request, self.heartbeat
        found = [self.result] if isinstance(self.result, Solution) else []
        if heartbeat and (reported := _reported_solution(request, heartbeat.progress)):
            found.append(reported)
        return best_of(request.kind, found)

    def renew(self, visitor: str) -> None:
        self.leases[visitor] = time.monotonic() + LEASE_SECONDS

    def wanted(self) -> bool:
        return not self.stopping and max(self.leases.copy().values(), default=0) > time.monotonic()


def rank(kind: QueryKind, solution: Solution) -> float:
    """Less is better."""
    if solution.status is Status.UNKNOWN:
        return math.inf
    least = {QueryKind.MIN_COST: solution.cost, QueryKind.MIN_ROUNDS: solution.rounds or 0}
    return least.get(kind, -solution.value)


def best_of(kind: QueryKind, solutions: list[Solution]) -> Solution | None:
    """The best of several answers to one question, with the tightest of their bounds."""
    proved = (Status.OPTIMAL, Status.INFEASIBLE)
    best = min(solutions, key=lambda it: (it.status not in proved, rank(kind, it)), default=None)
    if best is None or best.status is not Status.FEASIBLE:
        return best
    tightest = min if kind is QueryKind.MAX_VALUE else max
    return replace(best, bound=tightest(solution.bound for solution in solutions))


def _reported_solution(request: SolveRequest, progress: Progress) -> Solution | None:
    """The seeds of a progress report, with the value and cost that simulating them gives."""
    if progress.seeds is None or progress.best is None:
        return None
    network, kind = request.network, request.kind
    rounds = cast("int | None", request.arguments.get("rounds"))
    if kind is QueryKind.MIN_ROUNDS:
        rounds = int(progress.best)
    spread = simulate(network, progress.seeds, rounds)
    cost = in_units(network.instance.cost[network.locate(progress.seeds)].sum(), network.cost_scale)
    if (bound := progress.bound) is None:
        bound = math.inf if kind is QueryKind.MAX_VALUE else 0
    return Solution(
        progress.seeds, spread.value, cost, rounds, spread, "", Status.FEASIBLE, bound, ""
    )
