"""One call of a solver: the user's units on the way in, and checked solutions on the way out."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from mis_engine.model.diffusion import cascade, check_network, spread_of, value_of
from mis_engine.model.network import Network
from mis_engine.model.parse_numbers import read_amount
from mis_engine.model.rational import Ints, Number, to_number
from mis_engine.model.solution import Progress, Solution, Status
from mis_engine.solvers import dispatch
from mis_engine.solvers.core.limits import SolveLimits, check_frontier_memory, memory_cap
from mis_engine.solvers.core.problem import NO_SEEDS
from mis_engine.solvers.core.query import DoesNotFitError, Query, QueryKind, RawSolution
from mis_engine.utils.arguments import (
    check_random_state,
    check_rounds,
    check_time_limit,
    check_whole,
)
from mis_engine.utils.errors import InputError, quote
from mis_engine.utils.jit import clock

ProgressCallback = Callable[[Progress], object]
_REPORT_EVERY = 0.1


class MethodRefusedError(InputError):
    """The method that was asked for cannot take this network, in the memory or time allowed."""


class SolverCall:
    """Checks the options that every question takes, and starts the clock."""

    def __init__(
        self,
        network: Network,
        method: str,
        time_limit: float | None,
        random_state: int,
        iterations: int | None,
        progress: ProgressCallback | None,
        stop: threading.Event | None,
    ) -> None:
        self.started = clock()
        check_network(network)
        self.network = network
        self.seconds = check_time_limit(time_limit)
        self.random_state = check_random_state(random_state)
        self.iterations = None if iterations is None else check_whole(iterations, "iterations")
        check_controls(progress, stop)
        memory_cap()  # a mistyped setting is reported whichever method runs
        self.progress, self.stop = progress, stop
        dispatch.check_method(network.instance, method)
        self.method = method
        if method == "search" and self.seconds == math.inf and iterations is None and not stop:
            raise InputError(
                "The method 'search' would never end with no time limit. "
                "Give time_limit, iterations or stop."
            )

    def solve(
        self, kind: QueryKind, rounds: object, budget: object, target: object
    ) -> list[Solution]:
        """The arguments that a kind of query does not take are ignored."""
        network, instance, rounds = self.network, self.network.instance, check_rounds(rounds)
        query = self.query(kind, rounds, budget, target)
        units = {QueryKind.MIN_COST: network.cost_scale, QueryKind.MIN_ROUNDS: 1}
        scale = units.get(kind, network.profit_scale)
        report = _ProgressReporter(self.progress, network, scale, self.started)
        if (query.target or 0) > instance.profit.sum():
            reason = "The target is above the value of the whole network."
            return [self._no_seeds(RawSolution(NO_SEEDS, 0, 0, self.method, reason), rounds, True)]
        stop, deadline = self.stop or threading.Event(), self.started + self.seconds
        limits = SolveLimits(
            deadline, self.random_state, self.iterations, stop, report, report.note
        )
        try:
            found = dispatch.solve(instance, self.method, query, limits)
        except DoesNotFitError as problem:
            raise MethodRefusedError(
                f"The method {quote(self.method)} cannot take this network. {problem} "
                "Use the method 'auto'."
            ) from None
        if kind is QueryKind.FRONTIER:
            check_frontier_memory(instance, query.rounds, len(found), found[-1].seeds)
        if kind is QueryKind.MIN_ROUNDS and (rounds := found[0].rounds) is None:
            return [self._no_seeds(found[0], None, found[0].bound > len(network))]
        solutions = []
        for raw in found:
            best, bound = self._verified(query, raw), in_units(raw.bound, scale)
            status = Status.OPTIMAL if best == raw.bound else Status.FEASIBLE
            solutions.append(self._solution(raw, rounds, bound, status))
            report(None, None)
        self._finish(in_units(best, scale), bound)
        return solutions

    def query(self, kind: QueryKind, rounds: int | None, budget: object, target: object) -> Query:
        network, instance = self.network, self.network.instance
        spend, need = int(instance.cost.sum()), None
        if kind is not QueryKind.MIN_COST:
            given = max(_rounding_range(budget, "The budget"))
            spend = min(math.floor(given * network.cost_scale), spend)
        if kind in (QueryKind.MIN_COST, QueryKind.MIN_ROUNDS):
            need = int(instance.profit.sum())
            if target is not None:
                given = min(_rounding_range(target, "The target"))
                need = min(math.ceil(given * network.profit_scale), need + 1)
        return Query(
            kind, len(network) if rounds is None else min(rounds, len(network)), spend, need
        )

    def _verified(self, query: Query, raw: RawSolution) -> int:
        """What the query optimises, once the seeds and the bound are seen to be consistent."""
        cost = int(self.network.instance.cost[np.unique(raw.seeds)].sum())
        _verify(cost <= query.budget and raw.value >= (query.target or 0), raw, "seed set")
        least = {QueryKind.MIN_COST: cost, QueryKind.MIN_ROUNDS: raw.rounds}.get(query.kind)
        _verify(raw.bound >= raw.value if least is None else raw.bound <= least, raw, "bound")
        return raw.value if least is None else least

    def _solution(
        self, raw: RawSolution, rounds: int | None, bound: Number, status: Status
    ) -> Solution:
        """Simulate the seeds, and hold the solver to the value that it claims."""
        network, instance, seeds = self.network, self.network.instance, np.unique(raw.seeds)
        reached, when = cascade(instance, seeds, rounds)
        _verify(int(instance.profit[reached].sum()) == raw.value, raw, "value")
        spread = spread_of(network, reached, when)
        ids = tuple(map(network.nodes.__getitem__, seeds.tolist()))
        cost = in_units(instance.cost[seeds].sum(), network.cost_scale)
        return Solution(
            ids, spread.value, cost, rounds, spread, raw.method, status, bound, raw.reason
        )

    def _no_seeds(self, raw: RawSolution, rounds: int | None, proved: bool) -> Solution:
        """The answer for a target that was missed."""
        raw = replace(raw, seeds=NO_SEEDS, value=value_of(self.network.instance, NO_SEEDS, rounds))
        bound, status = (math.inf, Status.INFEASIBLE) if proved else (0, Status.UNKNOWN)
        self._finish(None, bound)
        return self._solution(raw, rounds, bound, status)

    def _finish(self, best: Number | None, bound: Number) -> None:
        if self.progress:
            self.progress(Progress(clock() - self.started, best, bound))


def check_controls(progress: object, stop: object) -> None:
    if progress is not None and not callable(progress):
        raise InputError(f"progress cannot be {quote(progress)}. Give a function, or None.")
    if stop is not None and not hasattr(stop, "is_set"):
        raise InputError(f"stop cannot be {quote(stop)}. Give a threading.Event, or None.")


def _rounding_range(given: object, name: str) -> list[Fraction]:
    """The amount and, for a float or its text, the ends of the range that rounds to that float.

    Results are floats, and a cost or value of many digits must hold when it is asked for again.
    """
    amount = read_amount(given, name)
    try:
        number = float(given) if isinstance(given, float | str) else 0.0
    except ValueError:  # text such as 1/3
        return [amount]
    if number.is_integer() or repr(number) != str(given):
        return [amount]
    beside = (math.nextafter(number, side) for side in (0, math.inf))
    return [amount, *((Fraction(number) + Fraction(other)) / 2 for other in beside)]


def _verify(holds: bool, answer: RawSolution, subject: str) -> None:
    if not holds:
        raise RuntimeError(
            f"The method {answer.method!r} gave a wrong {subject}, as simulating its seeds shows. "
            "This is a bug in mis-engine: please report it with the network."
        )


def in_units(whole: int, scale: int) -> Number:
    return to_number(Fraction(int(whole), scale))


@dataclass
class _ProgressReporter:
    """Passes on each change at once, and signs of life ten times a second."""

    callback: ProgressCallback | None
    network: Network
    scale: int
    started: float
    last: Progress | None = None
    get_seeds: Callable[[], Ints] | None = None

    def note(self, get_seeds: Callable[[], Ints]) -> None:
        self.get_seeds = get_seeds

    def __call__(self, best: int | None, bound: int | None) -> None:
        if self.callback is None:
            return
        last = self.last or Progress(-math.inf, None, None)
        now = Progress(
            clock() - self.started,
            last.best if best is None else in_units(best, self.scale),
            last.bound if bound is None else in_units(bound, self.scale),
        )
        seeds = last.seeds if now.best == last.best else None
        if seeds is None and best is not None and self.get_seeds:
            seeds = tuple(self.network.nodes[v] for v in np.unique(self.get_seeds()).tolist())
        now, self.get_seeds = replace(now, seeds=seeds), None
        changed = (now.best, now.bound) != (last.best, last.bound)
        if changed or now.seconds - last.seconds >= _REPORT_EVERY:
            self.last = now
            self.callback(now)
