"""Annealing over the order in which nodes are influenced, for reaching everyone.

Each node has a key: its round or, with no time bound, just its place in the order. It *lacks*
what the in-neighbours with smaller keys leave of its threshold. The nodes that lack anything make
a seed set that reaches everyone, and a move changes one key without simulating anything.
"""

import math
from typing import NamedTuple

import numpy as np

from mis_engine.model.diffusion import cascade
from mis_engine.model.rational import Floats, Ints
from mis_engine.solvers.core.problem import Heads, end
from mis_engine.solvers.heuristics.annealing_schedules import SearchTask
from mis_engine.solvers.heuristics.params import TARGET_SET
from mis_engine.solvers.heuristics.rng import below, uniform
from mis_engine.utils.jit import kernel_noalloc, subkernel

_PLACES = 1 << 30
_LOW_BITS = 31
_LOW = (1 << _LOW_BITS) - 1


class ActivationOrder(NamedTuple):
    start: Ints
    head: Heads
    weight: Ints
    in_start: Ints
    tail: Heads
    in_weight: Ints
    threshold: Ints
    profit: Ints
    relative_cost: Floats
    """Each node's cost, as a multiple of the median."""
    key: Ints
    residual: Ints
    events: Ints
    """Scratch: key << _LOW_BITS | which of a node's arcs starts or stops helping at that key."""
    energy: Floats
    """Scratch: for the keys just below each event."""
    rng: Ints
    last: int
    """The last key in time. A node with no profit may have a later one, and then costs nothing."""


def reorder(task: SearchTask, cover: Ints | None = None) -> Ints:
    """Seeds that reach every node with a profit, those most likely to be redundant first.

    A lacking node is charged for the share that it lacks, which gives the chain a slope to follow,
    and in some tasks more and more for lacking at all. It starts from a cover, or at random.
    """
    order, turn = _shuffled(task, cover), 0
    temperature = task.between(*TARGET_SET.order_temperature)
    charged = task.rng.random() < TARGET_SET.order_flat_chance
    flat = charged * task.between(*TARGET_SET.order_flat_cost) * temperature
    for along, work in task.steps(TARGET_SET.order_steps):
        turn = _gibbs_sample(order, turn, temperature, min(flat * along, 1), work)
    seeds = np.flatnonzero((order.residual > 0) & (order.key <= order.last))
    share = order.residual[seeds] / order.threshold[seeds]
    arcs = (np.diff(order.start)[seeds] + 1) * task.rng.uniform(*TARGET_SET.rank_noise, len(seeds))
    rank = arcs * share ** task.rng.uniform(*TARGET_SET.rank_exponent) / order.relative_cost[seeds]
    return seeds[np.argsort(rank, kind="stable")]


def _shuffled(task: SearchTask, cover: Ints | None = None) -> ActivationOrder:
    problem, instance = task.problem, task.problem.instance
    out, into = instance.out, instance.into
    last = _PLACES if problem.unbounded else problem.rounds
    key = task.rng.integers(instance.threshold == 0, last + 1)
    if cover is not None:  # only with no time bound
        reached = cascade(instance, task.rng.permutation(cover), None)[0]
        key[:] = last + 1
        key[reached] = np.arange(1, len(reached) + 1) * (last // (len(reached) + 1))
    residual, helps = instance.threshold.copy(), key[problem.tails] < key[out.node]
    np.subtract.at(residual, out.node[helps], out.weight[helps])
    room = int((np.diff(out.start) + np.diff(into.start)).max()) + 2
    return ActivationOrder(
        *(out.start, out.node.view(np.uint32), out.weight),
        *(into.start, into.node.view(np.uint32), into.weight),
        threshold=instance.threshold,
        profit=instance.profit,
        relative_cost=instance.cost / np.median(instance.cost),
        key=key,
        residual=residual,
        events=np.zeros(room, np.int64),
        energy=np.zeros(room),
        rng=task.rng.integers(1 << 62, size=1),
        last=last,
    )


@kernel_noalloc
def _gibbs_sample(
    order: ActivationOrder, v: int, temperature: float, flat: float, allowance: int
) -> int:
    """Draw each node's key in turn from the Boltzmann distribution. Returns the next node."""
    work = 0
    while work < allowance:
        count = _list_events(order, v)
        _sort(order.events, count)
        _energies(order, v, count, flat)
        _move(order, v, _draw(order, v, count, temperature))
        work += 20 + 8 * count
        v = (v + 1) % len(order.key)
    return v


@subkernel
def _energy(order: ActivationOrder, v: int, residual: int, flat: float) -> float:
    return (
        order.relative_cost[v] * (flat + (1 - flat) * residual / order.threshold[v])
        if residual > 0
        else 0.0
    )


@subkernel
def _residual_without(order: ActivationOrder, v: int, arc: int) -> int:
    x = order.head[arc]
    return int(order.residual[x] + order.weight[arc] * (order.key[v] < order.key[x]))


@subkernel
def _list_events(order: ActivationOrder, v: int) -> int:
    """Incoming arcs come first, then the end of time, then the outgoing arcs that matter."""
    key, events, count = order.key, order.events, 0
    for arc in range(order.in_start[v], order.in_start[v + 1]):
        events[count] = min(key[order.tail[arc]], order.last) + 1 << _LOW_BITS | count
        count += 1
    events[count] = order.last + 1 << _LOW_BITS | count
    count += 1
    offset = count - order.start[v]
    for arc in range(order.start[v], order.start[v + 1]):
        if _residual_without(order, v, arc) > 0 and key[order.head[arc]] <= order.last:
            events[count] = key[order.head[arc]] << _LOW_BITS | arc + offset
            count += 1
    beyond = 0 if order.profit[v] else order.last // 8 + 1
    events[count] = order.last + 1 + beyond << _LOW_BITS
    return count


@subkernel
def _sort(events: Ints, count: int) -> None:
    """Shell sort: the lists are short, and Numba's own sort allocates."""
    gap = 1
    while gap * 9 < count:
        gap = gap * 3 + 1
    while gap:
        for i in range(gap, count):
            event, j = events[i], i
            while j >= gap and events[j - gap] > event:
                events[j] = events[j - gap]
                j -= gap
            events[j] = event
        gap //= 3


@subkernel
def _energies(order: ActivationOrder, v: int, count: int, flat: float) -> None:
    incoming = order.in_start[v + 1] - order.in_start[v]
    residual, others = order.threshold[v], 0.0
    for i in range(count):
        order.energy[i] = others + _energy(order, v, residual, flat)
        which = order.events[i] & _LOW
        if which < incoming:
            residual -= order.in_weight[order.in_start[v] + which]
        elif which == incoming:
            residual = 0
        else:
            arc = order.start[v] + which - incoming - 1
            x, theirs = end(order.head, arc), _residual_without(order, v, arc)
            others += _energy(order, x, theirs, flat)
            others -= _energy(order, x, theirs - order.weight[arc], flat)
    order.energy[count] = others


@subkernel
def _draw(order: ActivationOrder, v: int, count: int, temperature: float) -> int:
    events, energy = order.events, order.energy
    # Key 0 is for seeds, which a node of threshold 0 would get to be for nothing.
    first = low = int(order.threshold[v] == 0)
    least = math.inf
    for i in range(count + 1):
        if events[i] >> _LOW_BITS > low:
            low, least = events[i] >> _LOW_BITS, min(least, energy[i])
    low, total = first, 0.0
    for i in range(count + 1):
        high, power = max(events[i] >> _LOW_BITS, low), (least - energy[i]) / temperature
        if high > low and power > -16:
            total += (high - low) * math.exp(power)
        low, energy[i] = high, total
    drawn, i = uniform(order.rng) * total, 0
    while energy[i] < drawn:
        i += 1
    low = max(events[i - 1] >> _LOW_BITS, first) if i else first
    return low + below(order.rng, (events[i] >> _LOW_BITS) - low)


@subkernel
def _move(order: ActivationOrder, v: int, new: int) -> None:
    key, old = order.key, order.key[v]
    key[v], order.residual[v] = new, order.threshold[v]
    for arc in range(order.in_start[v], order.in_start[v + 1]):
        order.residual[v] -= order.in_weight[arc] * (key[order.tail[arc]] < new)
    for arc in range(order.start[v], order.start[v + 1]):
        x = order.head[arc]
        order.residual[x] -= order.weight[arc] * (int(new < key[x]) - int(old < key[x]))
