"""Bounds for branch and bound: what a few more seeds, taken from the candidates, can still gain.

Both bounds first mark the nodes that the spread could *possibly* reach, if each node had its own
choice of the seeds that the budget allows. They then give each candidate a *worth*, such that no
choice gains more than a base plus the worth of its nodes.
"""

from typing import NamedTuple

from mis_engine.model.rational import Floats, Ints
from mis_engine.solvers.core.pareto import MARGIN
from mis_engine.solvers.core.problem import LABEL, RESIDUAL, SEEDED, SpreadState, end
from mis_engine.utils.jit import subkernel

WORTH, OWN, CREDIT, NEXT_CREDIT = range(4)
"""The rows of `PruningArrays.real`."""
_CANDIDATE, POSSIBLE = 1, 2
_MAX_PICKS = 48


class PruningArrays(NamedTuple):
    cost: Ints
    max_weight: Ints
    """The largest weight into each node."""
    allowed: Ints
    """1 for a candidate."""
    kind: Ints
    """Shape (max(layers + 1, 4), n)."""
    real: Floats
    """Shape (4, n)."""


@subkernel
def need_at(costs: Ints, needs: Ints, cost: int) -> int:
    """The value that a set of this cost needs to meet a corner."""
    low, high = 0, len(costs)
    while low < high:
        middle = (low + high) // 2
        if costs[middle] < cost:
            low = middle + 1
        else:
            high = middle
    return int(needs[low]) if low < len(costs) else SEEDED


@subkernel
def _reaches(residual: int, spread: int, offered: int, max_weight: int, seeds: int) -> bool:
    """Whether the weight from the spread, and from some of the seeds on offer, can be enough."""
    return spread + offered >= residual and seeds * MARGIN * max_weight >= residual - spread


@subkernel
def possible_in_time(state: SpreadState, arrays: PruningArrays, seeds: int) -> int:
    """Mark, for each round, the nodes not yet influenced that may be. Returns their profit."""
    table, kind, allowed, size = state.table, arrays.kind, arrays.allowed, len(arrays.cost)
    for v in range(size):
        kind[0, v] = allowed[v]
    for r in range(1, state.layers + 1):
        earlier = kind[r - 1]
        for v in range(size):
            kind[r, v] = 0
            if table[r, v] > 0:
                spread = offered = 0
                for arc in range(state.in_start[v], state.in_start[v + 1]):
                    other = earlier[state.tail[arc]]
                    offered += state.in_weight[arc] * (other & _CANDIDATE)
                    spread += state.in_weight[arc] * (other >> 1)
                possible = _reaches(table[r, v], spread, offered, arrays.max_weight[v], seeds)
                kind[r, v] = POSSIBLE if possible else allowed[v]
    reach = 0
    for v in range(size):
        last = kind[state.layers, v]
        reach += state.profit[v] * (last >> 1)
        arrays.real[OWN, v] = state.profit[v] * (last & _CANDIDATE)
    return reach


@subkernel
def share_credit(state: SpreadState, arrays: PruningArrays) -> None:
    """Pass each possible node's profit back through the rounds, by the share of its residual met.

    The shares of the in-neighbours that do influence a node add up to at least 1.
    """
    real, kind, size = arrays.real, arrays.kind, len(arrays.cost)
    for v in range(size):
        real[WORTH, v] = 0.0
        real[NEXT_CREDIT, v] = state.profit[v]
    for r in range(state.layers, -1, -1):
        for v in range(size):
            real[CREDIT, v] = real[NEXT_CREDIT, v] if kind[r, v] else 0.0
            real[WORTH, v] += real[CREDIT, v]
            real[NEXT_CREDIT, v] = 0.0
        for v in range(size):
            if kind[r, v] == POSSIBLE and real[CREDIT, v] > 0:
                residual = state.table[r, v]
                rate = real[CREDIT, v] / residual
                for arc in range(state.in_start[v], state.in_start[v + 1]):
                    real[NEXT_CREDIT, state.tail[arc]] += rate * min(state.in_weight[arc], residual)


@subkernel
def possible_ever(state: SpreadState, arrays: PruningArrays, seeds: int) -> int:
    """The same as `possible_in_time` for a labelled state, without regard to the deadline."""
    table, allowed, size = state.table, arrays.allowed, len(arrays.cost)
    spread, offered, waiting, stack = (
        arrays.kind[0],
        arrays.kind[1],
        arrays.kind[2],
        arrays.kind[3],
    )
    for v in range(size):
        waiting[v] = table[LABEL, v] == state.never
    top = reach = 0
    for v in range(size):
        spread[v] = offered[v] = 0
        arrays.real[OWN, v] = state.profit[v] * waiting[v]
        if waiting[v]:
            for arc in range(state.in_start[v], state.in_start[v + 1]):
                u = state.tail[arc]
                offered[v] += state.in_weight[arc] * (allowed[u] & waiting[u])
            if _reaches(table[RESIDUAL, v], spread[v], offered[v], arrays.max_weight[v], seeds):
                stack[top] = v
                top += 1
    for turn in range(top):
        waiting[stack[turn]] = 0
    while top:
        top -= 1
        u = stack[top]
        reach += state.profit[u]
        arrays.real[OWN, u] = 0.0
        for arc in range(state.start[u], state.start[u + 1]):
            v = end(state.head, arc)
            if waiting[v]:
                spread[v] += state.weight[arc]
                offered[v] -= state.weight[arc] * allowed[u]
                if _reaches(table[RESIDUAL, v], spread[v], offered[v], arrays.max_weight[v], seeds):
                    waiting[v], stack[top] = 0, v
                    top += 1
    return reach


@subkernel
def surplus(
    arrays: PruningArrays, row: int, spent: int, value: int, costs: Ints, needs: Ints
) -> tuple[float, float]:
    """The most by which `value` and a fractional knapsack of `real[row]` can exceed a corner.

    Also returns a price: a set that takes v has at most that surplus + worth(v) − price × cost(v).
    """
    cost, worth, ratio = arrays.cost, arrays.real[row], arrays.real[CREDIT]
    for v in range(len(cost)):
        ratio[v] = worth[v] / cost[v] if arrays.allowed[v] else 0.0
    best, gained, price, picks, corner = -1.0, 0.0, 0.0, 0, 0
    while corner < len(costs):
        pick = 0
        for v in range(len(cost)):
            if ratio[v] > ratio[pick]:
                pick = v
        price, ratio[pick] = ratio[pick], 0.0
        picks += 1
        final = price == 0 or picks == _MAX_PICKS
        while corner < len(costs) and (final or costs[corner] - spent <= cost[pick]):
            if costs[corner] >= spent:
                most = (gained + price * (costs[corner] - spent)) * MARGIN
                best = max(best, most - (needs[corner] - value))
            corner += 1
        gained += worth[pick]
        spent += cost[pick]
    return best, price
