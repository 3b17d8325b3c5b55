"""Branch and bound over seed sets, for any objective."""

import math
from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from functools import cached_property
from itertools import islice

import numpy as np

from mis_engine.model.rational import Ints
from mis_engine.solvers.branch_bound import bit_parallel, branching
from mis_engine.solvers.branch_bound.branching import (
    CHOSEN,
    COST,
    DEPTH,
    VALUE,
    WORK,
    SearchStack,
    branch,
)
from mis_engine.solvers.branch_bound.last_seeds import TINY, gate_arrays, new_batch
from mis_engine.solvers.branch_bound.pruning import PruningArrays
from mis_engine.solvers.core.limits import SolveLimits, cpu_count
from mis_engine.solvers.core.objective import Corners, MaxValue, Objective
from mis_engine.solvers.core.problem import SLICE, Problem
from mis_engine.utils.jit import in_place_of, python_allowance, python_if_tiny

PROVED = "Branch and bound ruled out every better seed set."
_PAUSE_WORK = 30_000
"""What a return to Python is counted as."""
_MAX_PYTHON_SECONDS = 3.0
_MAX_FIRST_SEEDS = 3000
QUICK_WORK = 15_000_000
"""Many proofs take less than this, and are over before threads would pay."""
_VISIT_SECONDS, _LONG_SPREAD = 8e-12, 15


def improve(objective: Objective, limits: SolveLimits) -> str:
    BranchAndBound(objective).advance(limits, QUICK_WORK if limits.iterations is None else math.inf)
    if objective.should_continue(limits):
        BranchAndBound(objective, cpu_count()).advance(limits)
    stopped = "Branch and bound was stopped before it had ruled out every better set."
    return PROVED if objective.is_proved() else stopped


def seconds(objective: Objective) -> float:
    """For simulating every affordable set. Pruning often saves most of that."""
    problem = objective.problem
    visits = problem.input_size * min(problem.rounds, _LONG_SPREAD)
    bits = int(problem.instance.threshold.max(initial=1)).bit_length()
    return objective.affordable_sets() * visits * min(bits, 10) * _VISIT_SECONDS


class BranchAndBound:
    """A proof in progress, which can be left and taken up again. Every cost must be positive."""

    def __init__(self, objective: Objective, threads: int = 1) -> None:
        self.objective, self.threads = objective, threads
        self._slices: Iterator[int] = iter(())
        self._refutations = -1

    @cached_property
    def _gates(self) -> tuple[Ints, Ints]:
        return gate_arrays(self.objective.problem)

    def advance(self, limits: SolveLimits, work: float = math.inf) -> int:
        """Go on until all is proved, or the time or the work is used up. Returns the work."""
        done = 0
        # The threads end here and not in the suspended generator, which the garbage collector may
        # close on any thread, even one that holds the lock that joining a thread needs.
        with ThreadPoolExecutor(self.threads, "mis-engine branch and bound") as self._pool:
            while done < work and self.objective.should_continue(limits):
                if self._refutations != self.objective.upper_bound.refutations:
                    # A withdrawn claim reopens corners that the search so far has passed over.
                    self._refutations = self.objective.upper_bound.refutations
                    self._slices = self._prove(repeatable=limits.iterations is not None)
                done += next(self._slices) + _PAUSE_WORK
        return done

    def _prove(self, repeatable: bool) -> Iterator[int]:
        """Where cheap corners have a use, they come first, so that a proof cut short has one."""
        objective, limit = self.objective, 0
        cheapest = int(objective.problem.instance.cost.min())
        while len(costs := objective.open_corners()[0]):
            staged = type(objective) is not MaxValue
            limit = (
                max(limit + cheapest, limit * 5 // 4, 2 * cheapest) if staged else objective.budget
            )
            limit = min(limit, int(costs[-1]))
            affordable = limit - limit % objective.upper_bound.cost_step
            # The two searches break ties differently, and which one runs depends on the cache.
            if repeatable or not (yield from self._enumerate(affordable)):
                yield from self._depth_first(affordable)
        yield 0

    def _enumerate(self, limit: int) -> Generator[int, None, bool]:
        """Try every set up to a cost in plain Python, if that is done before Numba would be."""
        objective, seconds = self.objective, min(python_allowance(branch), _MAX_PYTHON_SECONDS)
        if not seconds or not len(self._corners(limit)[0]):
            return False
        with in_place_of(branch):
            sets = bit_parallel.seed_sets(objective.problem, limit, seconds)
        if sets is None:
            return False
        batches = bit_parallel.pareto_sets(objective.problem, sets)
        while True:
            with in_place_of(branch):
                if (found := next(batches, None)) is None:
                    break
                for seeds in found:
                    objective.offer(seeds)
            yield 0
        cost, value = objective.front.arrays()
        ends = np.minimum(np.append(cost[1:] - 1, limit), limit)
        objective.upper_bound.cap(ends[cost <= limit], value[cost <= limit])
        return True

    def _depth_first(self, limit: int) -> Iterator[int]:
        """With threads, each takes one first seed at a time, and leaves out the earlier ones."""
        objective, problem = self.objective, self.objective.problem
        order = np.argsort(-problem.influence_score / problem.instance.cost, kind="stable")
        if self.threads == 1 or not TINY < len(problem) <= _MAX_FIRST_SEEDS:
            subtree = _Subtree(problem, self._gates, order, 0)
            while len((corners := self._corners(limit))[0]):
                if subtree.record(objective, subtree.run(corners)):
                    objective.upper_bound.cap(corners[0], corners[1] - 1)
                yield int(subtree.stack.at[WORK])
            return
        firsts = (i for i, v in enumerate(order) if problem.instance.cost[v] <= limit)
        running: dict[Future[int], _Subtree] = {}
        paused: list[_Subtree] = []
        while len((corners := self._corners(limit))[0]):
            for first in islice(firsts, self.threads - len(running) - len(paused)):
                paused.append(_Subtree(problem, self._gates, order[first:], 1))
                objective.offer(order[first : first + 1])
            if not paused and not running:
                objective.upper_bound.cap(corners[0], corners[1] - 1)
            running |= {self._pool.submit(subtree.run, corners): subtree for subtree in paused}
            done = wait(running, return_when=FIRST_COMPLETED).done
            ended = [(running.pop(future), future.result()) for future in done]
            paused = [tree for tree, outcome in ended if not tree.record(objective, outcome)]
            yield sum(int(tree.stack.at[WORK]) for tree, _ in ended)

    def _corners(self, limit: int) -> Corners:
        """The open corners, cut off at a cost."""
        costs, needs = self.objective.open_corners()
        size = np.searchsorted(costs, limit) + 1
        costs, needs = np.minimum(costs[:size], limit), needs[:size]
        possible = self.objective.upper_bound.at(costs) >= needs
        return (costs - costs % self.objective.upper_bound.cost_step)[possible], needs[possible]


class _Subtree:
    """The sets of some nodes that hold the first `taken` of them."""

    def __init__(self, problem: Problem, gates: tuple[Ints, Ints], nodes: Ints, taken: int) -> None:
        self.seeds, cost, size = nodes[:taken], problem.instance.cost, len(problem)
        self.state = problem.state(self.seeds, with_incoming=True)
        allowed, path = np.zeros(size, np.int64), np.zeros((size + 1, 5), np.int64)
        allowed[nodes[taken:]] = 1
        path[0, COST], path[0, VALUE] = problem.cost(self.seeds), problem.value(self.seeds)
        kind = np.zeros((max(problem.layers + 1, 4), size), np.int64)
        self.arrays = PruningArrays(cost, problem.max_weight, allowed, kind, np.zeros((4, size)))
        by_cost, at = np.argsort(cost, kind="stable"), np.array([0, 0, -2, 0], np.int64)
        self.stack = SearchStack(path, np.zeros(size, np.int64), by_cost, nodes, at)
        self.batch = new_batch(*gates, problem.rounds)

    def run(self, corners: Corners) -> int:
        kernel = python_if_tiny(branch, len(self.arrays.cost) <= TINY)
        return kernel(self.state, self.arrays, self.stack, self.batch, *corners, SLICE)

    def record(self, objective: Objective, outcome: int) -> bool:
        """Offer the set at which a run stopped, if it found one. Says whether none is left."""
        if outcome == branching.FOUND:
            path = self.stack.path[: self.stack.at[DEPTH] + 1]
            seeds = np.append(self.seeds, path[1:, CHOSEN])
            objective.front.offer(seeds, int(path[-1, COST]), int(path[-1, VALUE]))
        return outcome == branching.FINISHED
