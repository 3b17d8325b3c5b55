"""Simulated annealing over seed sets, under a soft budget.

A move adds a seed, drops one, or swaps one for a node nearby. Cost is charged at a price that
drifts until the chain spends about what it aims to, so that adding and dropping are both easy.
"""

import math
from typing import NamedTuple

from mis_engine.model.rational import Floats, Ints
from mis_engine.solvers.core.incremental import flip, undo
from mis_engine.solvers.core.problem import SpreadState, end
from mis_engine.solvers.heuristics import params
from mis_engine.solvers.heuristics.rng import below, uniform
from mis_engine.utils.jit import kernel_noalloc, subkernel

COUNT, COST, VALUE, BEST_COUNT, BEST_VALUE, LATEST, BOTTOM = range(7)
"""The entries of `AnnealingState.at`. `BOTTOM` is 0: a literal would compile `flip` twice."""


class AnnealingState(NamedTuple):
    cost: Ints
    seeds: Ints
    best: Ints
    memory: Floats
    """The change in score when each node's flip was last tried."""
    pool: Ints
    """Nodes to propose, the promising ones several times."""
    rng: Ints
    at: Ints
    price: Floats
    """One entry: the score charged for a typical seed."""


class AnnealingParams(NamedTuple):
    budget: int
    """Only a set within it can be the best."""
    enough: int
    aim: float
    typical_cost: float
    temperature: float
    smoothing: float
    """The share of progress in the score. The remainder is value."""


@kernel_noalloc
def anneal(
    state: SpreadState, chain: AnnealingState, setting: AnnealingParams, allowance: int
) -> int:
    """Make moves until the work allowed is done or the best value is enough. Returns the work."""
    at, rng, temperature = chain.at, chain.rng, setting.temperature
    work = 0
    while work < allowance and at[BEST_VALUE] < setting.enough:
        work += 10
        excess = (at[COST] - setting.aim) / setting.typical_cost
        capped = max(min(excess, params.MAX_EXCESS), -params.MAX_EXCESS)
        chain.price[0] += params.PRICE_STEP * temperature * capped
        add, slot, at_random = _propose(state, chain)
        if add >= 0 and state.table[0, add] <= 0:
            continue
        drop = chain.seeds[slot] if slot >= 0 else -1
        extra = (chain.cost[add] if add >= 0 else 0) - (chain.cost[drop] if drop >= 0 else 0)
        step = extra / setting.typical_cost
        min_gain = step * (
            chain.price[0] + params.BUDGET_PENALTY * temperature * (2 * excess + step)
        )
        min_gain += temperature * math.log(uniform(rng))
        unpromising = at_random and chain.memory[max(add, drop)] + temperature < min_gain
        if unpromising and uniform(rng) < params.SKIP_CHANCE:
            continue
        accepted, done = _try_move(state, chain, add, drop, setting.smoothing, min_gain)
        work += done
        if accepted:
            at[COST] += extra
            _record(chain, add, slot, setting.budget)
    return work


@subkernel
def _propose(state: SpreadState, chain: AnnealingState) -> tuple[int, int, bool]:
    """A node to add and the slot of a seed to drop, or −1; and whether the choice was at random."""
    rng, count = chain.rng, chain.at[COUNT]
    kind = uniform(rng) if count else 1.0
    if kind < params.SWAP_BELOW:
        slot = below(rng, count)
        return _near(state, rng, chain.seeds[slot]), slot, False
    if kind < params.NEARBY_BELOW:
        return _near(state, rng, chain.at[LATEST]), -1, False
    if kind < params.DROP_BELOW:
        return -1, below(rng, count), True
    return chain.pool[below(rng, len(chain.pool))], -1, True


@subkernel
def _near(state: SpreadState, rng: Ints, v: int) -> int:
    """A node that v has an arc to or, more often, another with an arc to the same node."""
    arcs = state.start[v + 1] - state.start[v]
    if arcs > 0:
        v = end(state.head, state.start[v] + below(rng, arcs))
    arcs = state.in_start[v + 1] - state.in_start[v]
    if arcs > 0 and uniform(rng) < params.SECOND_NEIGHBOUR:
        v = end(state.tail, state.in_start[v] + below(rng, arcs))
    return v


@subkernel
def _try_move(
    state: SpreadState,
    chain: AnnealingState,
    add: int,
    drop: int,
    smoothing: float,
    min_gain: float,
) -> tuple[bool, int]:
    """Make a move, and take it back unless the score changes by at least `min_gain`."""
    bottom = middle = top = chain.at[BOTTOM]
    gain = loss = adding = dropping = 0
    rise = fall = 0.0
    # Adding first spares the collapse and recovery of all that the new seed can hold up.
    if add >= 0:
        middle, gain, progress, adding = flip(state, add, bottom)
        rise = chain.memory[add] = gain + smoothing * (progress - gain)
    if drop >= 0:
        top, loss, progress, dropping = flip(state, drop, middle)
        fall = loss + smoothing * (progress - loss)
        if add < 0:
            chain.memory[drop] = fall
    accepted = rise + fall >= min_gain
    if drop >= 0:
        if accepted:
            chain.memory[drop] = -fall
        else:
            undo(state, drop, middle, top)
    if add >= 0:
        if accepted:
            chain.memory[add] = -rise
        else:
            undo(state, add, bottom, middle)
    if accepted:
        chain.at[VALUE] += gain + loss
    return accepted, adding + dropping


@subkernel
def _record(chain: AnnealingState, add: int, slot: int, budget: int) -> None:
    at, seeds = chain.at, chain.seeds
    if slot >= 0:
        at[COUNT] -= 1
        at[LATEST], seeds[slot] = seeds[slot], seeds[at[COUNT]]
    if add >= 0:
        at[LATEST] = seeds[at[COUNT]] = add
        at[COUNT] += 1
    if at[COST] <= budget and at[VALUE] > at[BEST_VALUE]:
        at[BEST_VALUE], at[BEST_COUNT] = at[VALUE], at[COUNT]
        for i in range(at[COUNT]):
            chain.best[i] = seeds[i]
