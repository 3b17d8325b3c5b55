"""Proved bounds for networks of any size, from a linear relaxation.

Let y[v, r] say that v is influenced by round r, and s[v] that it is a seed. Then y[v, r] ≤ 1, and
y[v, r] ≤ s[v] + Σ share(u, v) · y[u, r − 1]. Any convex combination of the two, applied from
the last round back to the first, bounds the value by a `LinearBound`. So the iterations that choose
the combination can stop at any time.
"""

import numpy as np

from mis_engine.model.rational import Flags, Floats
from mis_engine.solvers.core.limits import SolveLimits
from mis_engine.solvers.core.objective import Frontier, MinCost, Objective
from mis_engine.solvers.core.pareto import MARGIN, LinearBound
from mis_engine.solvers.core.problem import Problem

_MAX_STEPS = 100
_WORK, _ITERATIONS = 100_000_000, (3, 60)


def improve(objective: Objective, limits: SolveLimits) -> str:
    problem, (fewest, most) = objective.problem, _ITERATIONS
    affordable = _WORK // (6 * problem.input_size * max(problem.layers, 1) + 1)
    tighten(objective, limits.share(0.1), max(min(affordable, most), fewest))
    return "A linear relaxation gave the bound."


def tighten(objective: Objective, limits: SolveLimits, iterations: int) -> None:
    """Lower the upper bound. An iteration visits each arc twice for each round."""
    costs = objective.open_corners()[0]
    if not len(costs):
        return
    most = int(costs[-1])
    for budget in (most, most // 4, most // 16) if isinstance(objective, Frontier) else (most,):
        if budget and not limits.expired():
            _bound_at(objective, budget, limits, iterations)


def _bound_at(objective: Objective, budget: int, limits: SolveLimits, iterations: int) -> None:
    problem, cost = objective.problem, objective.problem.instance.cost
    possible = _possible(problem, budget, limits)
    if not possible:
        return
    profit = problem.instance.profit.astype(float)
    objective.upper_bound.add(
        LinearBound.of(profit[possible[-1]].sum(), profit * ~possible[-1], cost), budget
    )
    seeded, base, worth = np.zeros(len(problem)), 0.0, np.zeros(len(problem))
    best: tuple[float, LinearBound] | None = None
    for done in range(iterations if problem.few_rounds else 0):
        tangent = _tangent(problem, possible, seeded, limits)
        if tangent is None:
            break
        # Fictitious play, with more weight on the later turns.
        step = 3 / (done + 3)
        base, worth = base + step * (tangent[0] - base), worth + step * (tangent[1] - worth)
        line = LinearBound.of(base, worth, cost)
        spend = _spend(objective, line, budget)
        score = -spend if isinstance(objective, MinCost) else line.at(np.array([budget]))[0]
        if best is None or score < best[0]:
            best = score, line
        seeded += step * (line.choice(spend) - seeded)
        limits.report(None, None)
    if best:
        objective.upper_bound.add(best[1], budget)


def _spend(objective: Objective, line: LinearBound, budget: int) -> float:
    """The cost at which the line should be low: for a target, where it first reaches it."""
    if not isinstance(objective, MinCost):
        return budget
    need = objective.target - objective.solved.value[-1] - line.base
    return min(max(float(np.interp(need, line.gained, line.spent)), 1.0), budget)


def _possible(problem: Problem, budget: int, limits: SolveLimits) -> list[Flags]:
    """For each round from 0, the nodes that the spread could reach with seeds to suit each.

    Unless the rounds are few, only the last is given. The list is empty if time ran out.
    """
    instance, heads = problem.instance, problem.instance.out.node
    seeds = np.searchsorted(np.sort(instance.cost).cumsum(), budget, "right")
    direct = seeds * MARGIN * problem.max_weight / np.maximum(instance.threshold, 1)
    rows = [np.zeros(len(problem), np.bool_)]
    for _ in range(min(problem.rounds, _MAX_STEPS)):
        if limits.expired():
            return []
        spread = np.bincount(heads, problem.shares * rows[-1][problem.tails], len(problem))
        row = (spread * MARGIN + direct >= 1) | (instance.threshold == 0)
        row &= instance.threshold <= instance.incoming
        if not problem.few_rounds and (row == rows[-1]).all():
            return [row]
        rows = [*rows, row] if problem.few_rounds else [row]
    return rows if problem.rounds <= _MAX_STEPS else []


def _tangent(
    problem: Problem, possible: list[Flags], seeded: Floats, limits: SolveLimits
) -> tuple[float, Floats] | None:
    """The base and the worth of a line that is nearly tight at a fractional choice of seeds."""
    instance, heads, size = problem.instance, problem.instance.out.node, len(problem)
    reached, passing = seeded, []
    for row in possible[1:]:
        if limits.expired():
            return None
        raw = seeded + row * np.bincount(heads, problem.shares * reached[problem.tails], size)
        raw[instance.threshold == 0] = 2
        reached = np.minimum(raw, 1)
        passing.append(np.clip(0.5 + 2 * (1 - raw), 0, 1))
    credit, base, worth = instance.profit.astype(float), 0.0, np.zeros(size)
    for row, passed in zip(possible[:0:-1], passing[::-1], strict=True):
        base += float((credit * (1 - passed)).sum())
        worth += credit * passed
        credit = np.bincount(problem.tails, problem.shares * (credit * passed * row)[heads], size)
    return base, worth + credit
