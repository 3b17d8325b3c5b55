"""Contracting leaves and paths, when every node must be reached and there is no time bound.

Take a node with one or two in-neighbours, each of which is enough for it, and one of which costs no
more. Seeding that one is as good as seeding it, so it only passes influence on. It can go, if each
of its arcs is given to the one in-neighbour that is not that arc's head.
"""

import numpy as np

from mis_engine.model.instance import Arcs, Instance
from mis_engine.model.rational import Flags, Ints
from mis_engine.solvers.core.limits import SolveLimits
from mis_engine.solvers.core.objective import Presolved, SolvedPart
from mis_engine.solvers.core.problem import Problem
from mis_engine.solvers.presolve.reductions import reduced

_MIN_SHARE = 0.002
"""A pass that removes a smaller share of the nodes is the last."""


def contracted(presolved: Presolved, seeds: Ints, limits: SolveLimits) -> tuple[Presolved, Ints]:
    """A smaller core with the same least cost, and seeds that are as good as `seeds`.

    `presolved` is from `reduced`. Its value counts the nodes removed, so it holds only for seeds
    that reach the whole core.
    """
    while len(core := presolved.core) and core.instance.profit.all() and not limits.expired():
        gone, cheaper, other = _removable(core)
        if not gone.any():
            break
        nodes, solved = presolved.nodes, presolved.solved
        seeds = np.union1d(
            np.setdiff1d(seeds, nodes[gone]), nodes[cheaper[gone & np.isin(nodes, seeds)]]
        )
        rest = reduced(_without(core, gone, cheaper, other), int(core.instance.cost.sum()), True)
        taken = np.append(solved.seeds(0), nodes[rest.solved.seeds(0)])
        cost = solved.cost[0] + rest.solved.cost[0]
        value = solved.value[0] + rest.solved.value[0] + core.instance.profit[gone].sum()
        presolved = Presolved(rest.core, nodes[rest.nodes], SolvedPart.single(taken, cost, value))
        if gone.mean() < _MIN_SHARE:
            break
    return presolved, seeds


def _removable(problem: Problem) -> tuple[Flags, Ints, Ints]:
    """Nodes that can go, no two of them neighbours; and each node's first and last in-neighbour.

    The cheaper of those two comes first.
    """
    instance, into = problem.instance, problem.instance.into
    tails, heads, degree = problem.tails, instance.out.node, np.diff(into.start)
    gone, (cheaper, other) = (degree == 1) | (degree == 2), np.zeros((2, len(problem)), np.int64)
    first, last = into.node[into.start[:-1][gone]], into.node[into.start[1:][gone] - 1]
    cheaper[gone] = np.where(instance.cost[first] <= instance.cost[last], first, last)
    other[gone] = first - cheaper[gone] + last
    gone &= instance.cost[cheaper] <= instance.cost
    gone[heads[instance.out.weight < instance.threshold[heads]]] = False
    gone[tails[(degree[tails] == 2) & (heads != cheaper[tails]) & (heads != other[tails])]] = False
    # In a random order, a constant share of a long path goes in each pass.
    rank, both = np.random.default_rng(0).permutation(len(problem)), gone[tails] & gone[heads]
    gone[np.where(rank[tails] < rank[heads], tails, heads)[both]] = False
    return gone, cheaper, other


def _without(problem: Problem, gone: Flags, cheaper: Ints, other: Ints) -> Problem:
    """The same nodes, but those that are `gone` have no arcs and no profit."""
    instance, size = problem.instance, len(problem)
    tails, heads = problem.tails.astype(np.int64), instance.out.node
    passed = np.where(heads == cheaper[tails], other[tails], cheaper[tails])
    tails = np.where(gone[tails], passed, tails)
    kept = ~gone[heads] & (tails != heads)
    pairs, merged = np.unique((tails * size + heads)[kept], return_inverse=True)
    weight = np.zeros(len(pairs), np.int64)
    np.add.at(weight, merged, instance.out.weight[kept])
    arcs = Arcs.grouped(size, pairs // size, pairs % size, weight)
    return Problem(Instance(arcs, instance.threshold, instance.cost, instance.profit * ~gone), size)
