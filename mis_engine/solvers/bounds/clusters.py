"""A proved bound from cutting the network into small clusters.

Let every arc between clusters give its weight from round 0, as if its tail were a seed. That can
only help, and the clusters become components, which are small enough to solve exactly.
"""

import numpy as np

from mis_engine.model.instance import Arcs, Instance
from mis_engine.model.rational import Floats, Ints
from mis_engine.solvers.core.limits import SolveLimits
from mis_engine.solvers.core.objective import Objective
from mis_engine.solvers.core.problem import Problem
from mis_engine.solvers.presolve.components import ComponentSum, solve_components
from mis_engine.solvers.presolve.reductions import reduced
from mis_engine.utils.jit import kernel_noalloc

_PASSES, _CLUSTER_SIZE, _MAX_INPUT_SIZE = 8, 40, 600_000


def improve(objective: Objective, limits: SolveLimits) -> str:
    problem = objective.problem
    if len(problem) > 2 * _CLUSTER_SIZE and problem.input_size <= _MAX_INPUT_SIZE:
        tighten(objective, limits.share(0.15), _CLUSTER_SIZE)
    return "Exact solutions of small clusters gave the bound."


def tighten(objective: Objective, limits: SolveLimits, largest: int) -> None:
    """Lower the upper bound, with clusters of at most `largest` nodes."""
    costs, everyone = objective.open_corners()[0], objective.needs_everyone()
    if not len(costs) or limits.expired():
        return
    problem = objective.problem
    budget = int(problem.instance.cost.sum() if everyone else costs[-1])
    presolved = reduced(
        relax_between_clusters(problem, clusters(problem, largest)), budget, everyone
    )
    presolved = solve_components(
        presolved, ComponentSum(budget, everyone, 5000, presolved.solved), limits.without_progress()
    )
    if everyone:
        objective.upper_bound.cap(presolved.solved.cost - 1, np.array([problem.total - 1]))
    else:
        ends = np.append(presolved.solved.cost[1:] - 1, budget)
        objective.upper_bound.cap(ends, presolved.solved.value + presolved.core.total)


def relax_between_clusters(problem: Problem, cluster: Ints) -> Problem:
    """The problem in which each node gets the weight from other clusters for nothing."""
    instance, out = problem.instance, problem.instance.out
    inside = cluster[problem.tails] == cluster[out.node]
    threshold = instance.threshold.copy()
    np.subtract.at(threshold, out.node[~inside], out.weight[~inside])
    start = np.append(0, np.bincount(problem.tails[inside], minlength=len(problem)).cumsum())
    arcs = Arcs(start, out.node[inside], out.weight[inside])
    relaxed = Instance(arcs, np.maximum(threshold, 0), instance.cost, instance.profit)
    return Problem(relaxed, len(problem) if problem.unbounded else problem.rounds)


def clusters(problem: Problem, largest: int) -> Ints:
    """Each node's cluster, by label propagation under a limit on size."""
    size, heads = len(problem), problem.instance.out.node.astype(np.int64)
    owner = np.append(problem.tails, heads)
    order = np.argsort(owner, kind="stable")
    start = np.append(0, np.bincount(owner, minlength=size).cumsum())
    other, share = np.append(heads, problem.tails)[order], np.tile(problem.shares, 2)[order]
    cluster, members = np.arange(size), np.ones(size, np.int64)
    turns = np.tile(problem.by_degree[::-1], _PASSES)
    _propagate(start, other, share, turns, largest, cluster, members, np.zeros(size))
    return cluster


@kernel_noalloc
def _propagate(
    start: Ints,
    other: Ints,
    share: Floats,
    turns: Ints,
    largest: int,
    cluster: Ints,
    members: Ints,
    tie: Floats,
) -> None:
    """Move each node in turn to the cluster with room to which its ties are strongest."""
    for v in turns:
        best = cluster[v]
        members[best] -= 1
        for arc in range(start[v], start[v + 1]):
            tie[cluster[other[arc]]] += share[arc]
        for arc in range(start[v], start[v + 1]):
            theirs = cluster[other[arc]]
            if members[theirs] < largest and tie[theirs] > tie[best]:
                best = theirs
        for arc in range(start[v], start[v + 1]):
            tie[cluster[other[arc]]] = 0.0
        cluster[v] = best
        members[best] += 1
