"""The method `treewidth`: Lagrangian pruning of the circuit, then Pareto lists on what is left."""

import math
from weakref import WeakKeyDictionary

import numpy as np

from mis_engine.solvers.core.limits import SolveLimits, memory_cap
from mis_engine.solvers.core.objective import Frontier, Objective
from mis_engine.solvers.core.pareto import LinearBound
from mis_engine.solvers.core.problem import Problem
from mis_engine.solvers.core.query import DoesNotFitError
from mis_engine.solvers.treewidth.circuit import CircuitBuilder, Labelling, max_gates
from mis_engine.solvers.treewidth.elimination import Edge, Elimination, Eliminator, edges_of
from mis_engine.solvers.treewidth.pareto_lists import ParetoLists

_GATE_SECONDS, _NODE_SECONDS = 1.2e-7, 1.5e-4
_OVERESTIMATE = 8
"""The budget and the thresholds can rule out up to about this factor of the estimated gates."""
_MAX_INPUT_SIZE, _MAX_LEVELS = 1_000_000, 200
_MIN_SETS, _MAX_UNASKED = 1e7, 150_000
"""For `auto`: with fewer sets branch and bound is quicker; with more input, estimating is slow."""
_TRIES = 12
_MULTIPLIER_STEPS = 16

_plans: WeakKeyDictionary[Problem, tuple[Labelling, Elimination] | None] = WeakKeyDictionary()


def seconds(objective: Objective) -> float:
    problem = objective.problem
    worthwhile = problem.input_size <= _MAX_UNASKED and objective.affordable_sets() >= _MIN_SETS
    plan = _plan(problem, SolveLimits()) if worthwhile else None
    return plan[1].gates * _GATE_SECONDS + len(problem) * _NODE_SECONDS if plan else math.inf


def improve(objective: Objective, limits: SolveLimits) -> str:
    if objective.is_proved():
        return "Greedy's seeds already meet a proved bound."
    problem, budget = objective.problem, int(objective.open_corners()[0][-1])
    stopped = "The dynamic program over a tree decomposition was stopped before it had a proof."
    try:
        if not (plan := _plan(problem, limits)):
            raise DoesNotFitError(
                "The tables of its tree decomposition would need more than the "
                f"{memory_cap() >> 20:,} MB of memory allowed (MIS_ENGINE_MEMORY_MB sets this)."
            )
        circuit = CircuitBuilder(problem, plan[0], budget, max_gates(), limits).build(plan[1])
    except DoesNotFitError:
        if limits.expired():
            return stopped
        raise
    _close_gap(ParetoLists(objective, circuit.gates, budget), limits)
    proved = (
        f"Dynamic programming over a tree decomposition of width {plan[1].width} "
        "ruled out every better seed set."
    )
    return proved if objective.is_proved() else stopped


def _plan(problem: Problem, limits: SolveLimits) -> tuple[Labelling, Elimination] | None:
    """The best of a few orders, while looking is cheap beside the tables."""
    if problem in _plans or not 0 < problem.input_size <= _MAX_INPUT_SIZE:
        return _plans.get(problem)
    levels, weak = problem.rounds, frozenset[Edge]()
    if problem.unbounded:
        levels, weak = _levels_without_deadline(problem)
    thresholds, weights = zip(
        *map(problem.instance.reduced_threshold, range(len(problem))), strict=True
    )
    labelling = Labelling(levels, weak, list(thresholds), list(weights))
    eliminator, best = Eliminator(problem, labelling.thresholds, levels), None
    most = float(_OVERESTIMATE * max_gates())
    for seed in range(_TRIES if levels <= _MAX_LEVELS else 0):
        best = eliminator.eliminate(limits, best.gates if best else most, seed=seed) or best
        if (best.gates if best else most / 100) < 3000 * problem.input_size * (seed + 1):
            break
    if not limits.expired():
        _plans[problem] = best and (labelling, best)
    return best and (labelling, best)


def _levels_without_deadline(problem: Problem) -> tuple[int, frozenset[Edge]]:
    """Only a cycle of help must be ruled out, so labels need rise only off a spanning forest."""
    leader, forest, edges = list(range(len(problem))), set(), edges_of(problem)

    def find(v: int) -> int:
        while leader[v] != v:
            leader[v], v = leader[leader[v]], leader[v]
        return v

    for u, v in edges:
        if (a := find(u)) != (b := find(v)):
            leader[a] = b
            forest.add((u, v))
    closing = [edge for edge in edges if edge not in forest]
    return min(len(closing), len({v for edge in closing for v in edge})) + 1, frozenset(forest)


def _close_gap(lists: ParetoLists, limits: SolveLimits) -> None:
    """Lower the least score step by step: each step that finds nothing lowers the bound."""
    objective = lists.objective
    share = 1.0 if isinstance(objective, Frontier) else 1 / 16
    multiplier = 0.0 if share == 1 else _best_multiplier(lists, limits)
    top, least = _maximise(lists, multiplier)[0], math.inf
    while objective.should_continue(limits):
        costs, needs = objective.open_corners()
        needed = float((needs - multiplier * costs).min())
        least = min(top - share * max(top - needed, 0), least) if share < 1 else needed
        if not lists.offer(least, limits):
            return
        costs, needs = objective.open_corners()
        most = needs - 1
        if share < 1:  # every set that scores `least` is dominated by one of the front
            unlisted = np.minimum(least + multiplier * costs + lists.error, 2.0**62)
            most = np.maximum(np.floor(unlisted).astype(np.int64), most)
        objective.upper_bound.cap(costs, most)
        share *= 2


def _maximise(lists: ParetoLists, multiplier: float) -> tuple[float, int]:
    """The top score and its cost. The seeds are offered, and the score becomes a bound."""
    objective, (top, seeds) = lists.objective, lists.maximise(multiplier)
    objective.offer(seeds)
    cost = objective.problem.instance.cost
    line = LinearBound.of(top + lists.error, cost.astype(float) * multiplier, cost)
    objective.upper_bound.add(line, lists.budget)
    return top, objective.problem.cost(seeds)


def _best_multiplier(lists: ParetoLists, limits: SolveLimits) -> float:
    """Kelley's cutting planes on the top score, for the cost of the best answer so far."""
    objective = lists.objective
    low, high = (0, float(objective.problem.free_value)), None  # points (cost, value) on the hull
    multiplier = objective.front.value[-1] / max(objective.front.cost[-1], 1) / 2
    for _ in range(_MULTIPLIER_STEPS):
        top, cost = _maximise(lists, multiplier)
        point = cost, top + multiplier * cost
        if not objective.should_continue(limits) or cost in (low[0] or None, high and high[0]):
            break
        if cost > min(objective.core_budget(), lists.budget):
            high = point
        else:
            low = point
        multiplier = max(high[1] - low[1], 0) / (high[0] - low[0]) if high else multiplier / 4
    return multiplier
