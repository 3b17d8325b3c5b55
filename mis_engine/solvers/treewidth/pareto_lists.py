"""The undominated (cost, value) points of a circuit's states, in whole numbers.

Score a solution as value − multiplier × cost. One pass forwards and one back give the best score
of any solution through each state, so only the states that could score enough get lists. Scores
are floats, and only prune, with a margin.
"""

import math

import numpy as np

from mis_engine.model.rational import Floats, Ints
from mis_engine.solvers.core.limits import SolveLimits, memory_cap
from mis_engine.solvers.core.objective import Objective
from mis_engine.solvers.core.pareto import MARGIN
from mis_engine.solvers.core.problem import SLICE
from mis_engine.solvers.core.query import DoesNotFitError
from mis_engine.solvers.treewidth import evaluation
from mis_engine.solvers.treewidth.evaluation import Gates
from mis_engine.utils.jit import kernel_noalloc

COST, VALUE, FIRST, SECOND = range(4)
"""The columns of a point: its totals, and the two points that it is the sum of."""


class ParetoLists:
    def __init__(self, objective: Objective, gates: Gates, budget: int) -> None:
        self.objective, self.gates, self.budget = objective, gates, budget
        instance, size = objective.problem.instance, len(objective.problem)
        self.cost, self.value = np.zeros((2, gates.leaves), np.int64)
        self.cost[1 : 1 + size] = instance.cost
        self.value[1 : 1 + 2 * size] = np.tile(instance.profit, 2)
        self.score, self.multiplier = np.empty(len(gates.start) - 1), 0.0

    @property
    def error(self) -> float:
        """Far more than the rounding error in the score of a solution within the budget."""
        return (MARGIN - 1) * (self.objective.problem.total + self.multiplier * self.budget)

    def maximise(self, multiplier: float) -> tuple[float, Ints]:
        """Score the states, and return the top score with its seeds."""
        self.multiplier = multiplier
        self.score[: self.gates.leaves] = self.value - multiplier * self.cost
        top = evaluation.maximise(self.gates, self.score)
        return top, evaluation.best_seeds(self.gates, self.score, len(self.objective.problem))

    def offer(self, least: float, limits: SolveLimits) -> tuple[Ints, Ints] | None:
        """After `maximise`, offer the undominated solutions that score at least `least`.

        Returns their costs and their values in the circuit, or `None` if time ran out.
        """
        gates, state, least = self.gates, self.gates.leaves, least - self.error
        outside = np.full(len(self.score), -math.inf)
        evaluation.complete(gates, self.score, outside, least)
        points, front = np.empty((4 * state, 4), np.int64), np.empty((2, 256, 4), np.int64)
        points[:state, COST], points[:state, VALUE] = self.cost, self.value
        start = np.arange(len(self.score) + 1)
        given = (self.score, outside), (self.multiplier, least, self.budget)
        while state < len(self.score):
            if not self.objective.should_continue(limits):
                return None
            state, full = _merge_lists(gates, *given, points, start, front, state, SLICE)
            if full and start[state] + front.shape[1] <= len(points):
                front = np.empty((2, 2 * front.shape[1], 4), np.int64)
            elif full:
                if 3 * points.nbytes > memory_cap():
                    raise DoesNotFitError(
                        "Its lists of costs and values outgrew the memory allowed."
                    )
                points = np.concatenate([points, np.empty_like(points)])
        known = self.objective.front
        for point in reversed(range(start[-2], start[-1])):
            cost, value = points[point, [COST, VALUE]].tolist()
            if value > known.value[known.within(cost)]:
                self.objective.offer(self._seeds(points, point))
        last = points[start[-2] : start[-1]]
        return last[:, COST], last[:, VALUE]

    def _seeds(self, points: Ints, point: int) -> Ints:
        found, waiting = [], np.array([point])
        while len(waiting):
            leaf = waiting < self.gates.leaves
            found.append(waiting[leaf])
            waiting = points[waiting[~leaf]][:, [FIRST, SECOND]].ravel()
        leaves: Ints = np.concatenate(found)
        return leaves[(leaves > 0) & (leaves <= len(self.objective.problem))] - 1


@kernel_noalloc
def _merge_lists(
    gates: Gates,
    scores: tuple[Floats, Floats],
    limit: tuple[float, float, int],
    points: Ints,
    start: Ints,
    front: Ints,
    state: int,
    allowance: int,
) -> tuple[int, bool]:
    """From `state` on, list each state's undominated (cost, value) points, in whole numbers.

    `scores` are those from `maximise` and `complete`, and `limit` the multiplier, the least score
    and the budget. State s gets `points[start[s]:start[s + 1]]`; `front` has room for two lists.
    Returns the next state, and whether it stopped there for want of room.
    """
    (score, outside), (multiplier, least, budget) = scores, limit
    while state < len(score) and allowance > 0:
        size, side, needed = 0, 0, least - outside[state]
        for g in range(gates.start[state], gates.start[state + 1] if score[state] >= needed else 0):
            a, b = gates.left[g], gates.right[g]
            if score[a] + score[b] < needed:
                continue
            if start[a + 1] - start[a] > start[b + 1] - start[b]:
                a, b = b, a
            for i in range(start[a], start[a + 1]):
                if size + start[b + 1] - start[b] > front.shape[1]:
                    return state, True
                allowance -= size + start[b + 1] - start[b]
                old, new = front[side], front[1 - side]
                j, k, made, best = start[b], 0, 0, -1
                while j < start[b + 1] or k < size:
                    cost = value = 0
                    if j < start[b + 1]:
                        cost, value = (
                            points[i, COST] + points[j, COST],
                            points[i, VALUE] + points[j, VALUE],
                        )
                        if cost > budget or value - multiplier * cost < needed:
                            j += 1
                            continue
                    first, second = i, j
                    if k < size and (
                        j == start[b + 1] or (old[k, COST], value) <= (cost, old[k, VALUE])
                    ):
                        cost, value, first, second = (
                            old[k, COST],
                            old[k, VALUE],
                            old[k, FIRST],
                            old[k, SECOND],
                        )
                        k += 1
                    else:
                        j += 1
                    if value > best:
                        new[made, COST], new[made, VALUE], best = cost, value, value
                        new[made, FIRST], new[made, SECOND] = first, second
                        made += 1
                size, side = made, 1 - side
        if start[state] + size > len(points):
            return state, True
        for k in range(size):
            for column in range(4):
                points[start[state] + k, column] = front[side, k, column]
        start[state + 1] = start[state] + size
        state, allowance = state + 1, allowance - 1
    return state, False
