"""Reverse influence sampling (Borgs, Brautbar, Chayes and Lucier), cut off at λ rounds.

Uniform thresholds spread as if each node had chosen one in-neighbour, with a chance in proportion
to the weight, and followed it one round later (Kempe, Kleinberg and Tardos). So a node is
influenced in time just if a backward random walk of λ steps from it meets a seed. With the walks'
starts drawn by profit, the best seeds are those that cover the most walks.
"""

import numpy as np
from numpy.typing import NDArray

from mis_engine.model.instance import Arcs, Instance
from mis_engine.model.rational import Floats, Ints
from mis_engine.solvers.core.limits import SolveLimits, memory_cap
from mis_engine.solvers.core.problem import NO_SEEDS
from mis_engine.uncertainty.noise import Stream, uniform_at
from mis_engine.uncertainty.seed_search import SeedSearch
from mis_engine.utils.jit import kernel

Ints32 = NDArray[np.int32]

_STEPS_PER_NODE, _MIN_STEPS, _MAX_STEPS = 2000, 500_000, 40_000_000
"""The size of the sample, in nodes visited by all the walks together."""
_BYTES_PER_STEP = 40
_BATCH_STEPS = 250_000
_MAX_WORK = 100_000_000
"""The steps that local search may visit in the smallest sample. A larger one gets fewer: there a
visit is slower, and greedy's many seeds leave less to gain."""
_GOLDEN_RATIO = (5**0.5 - 1) / 2


def fit_uniform(instance: Instance, rounds: int, budget: int, limits: SolveLimits) -> Ints:
    """The better of greedy's seeds and the best single seed, improved by local search."""
    if not instance.profit.any():
        return NO_SEEDS
    sample = WalkSample(instance, rounds, limits.share(0.4))
    search = SeedSearch(sample, instance.cost, budget, limits)
    if not len(search.candidates):
        return NO_SEEDS
    gains = sample.gains(search.candidates)
    if len(useful := search.candidates[gains > 0]):
        search.candidates, gains = useful, gains[gains > 0]
    search.fill()
    if gains.max() > search.value:
        search.move_to(search.candidates[[np.argmax(gains)]])
    search.improve()
    return search.topped_up()


class WalkSample:
    """Backward walks, and how many of them a seed set covers."""

    def __init__(self, instance: Instance, rounds: int, limits: SolveLimits) -> None:
        size, key = len(instance), Stream.FIT.key(limits.random_state)
        wanted = min(max(_STEPS_PER_NODE * size, _MIN_STEPS), _MAX_STEPS)
        wanted = min(wanted, memory_cap() // _BYTES_PER_STEP)
        shares = np.cumsum(instance.profit, dtype=np.float64)
        shares /= shares[-1]
        running = _running_weights(instance.into)
        nodes: list[Ints32] = []
        lengths: list[Ints32] = []
        steps = walks = 0
        while not nodes or (steps < wanted and not limits.expired()):
            visited, counts = _walk(instance.into, running, shares, rounds, key, walks, steps)
            nodes.append(visited)
            lengths.append(counts)
            steps, walks = steps + len(visited), walks + len(counts)
        self.nodes = np.concatenate(nodes)
        self.node_start = np.cumsum(np.concatenate([[0], *lengths]), dtype=np.int64)
        self.walk_start, self.walks = _transpose(self.node_start, self.nodes, size)
        self.uncovered = np.diff(self.walk_start)
        """For each node, the walks through it that meet no seed."""
        self.seeds_met = np.zeros(walks, np.int32)
        self.seeded = np.zeros(size, np.bool_)
        self.work = 0

    def gains(self, nodes: Ints) -> Floats:
        self.work += len(nodes)
        return self.uncovered[nodes].astype(np.float64)

    def flip(self, node: int) -> float:
        self.seeded[node] ^= True
        walks = self.walks[self.walk_start[node] : self.walk_start[node + 1]]
        sign = 1 if self.seeded[node] else -1
        change, work = _cover(
            walks, sign, self.node_start, self.nodes, self.seeds_met, self.uncovered
        )
        self.work += work
        return change

    def exhausted(self) -> bool:
        return self.work * len(self.nodes) > _MAX_WORK * _MIN_STEPS


@kernel
def _running_weights(into: Arcs) -> Ints:
    """For each arc into a node, the total weight of that node's arcs up to it."""
    running = into.weight.copy()
    for v in range(len(into.start) - 1):
        for arc in range(into.start[v] + 1, into.start[v + 1]):
            running[arc] += running[arc - 1]
    return running


@kernel
def _walk(
    into: Arcs, running: Ints, shares: Floats, rounds: int, key: np.uint64, walk: int, step: int
) -> tuple[Ints32, Ints32]:
    """A batch of walks, numbered from `walk` and `step`: their nodes, and the length of each."""
    nodes, lengths = np.empty(_BATCH_STEPS + rounds + 1, np.int32), np.empty(_BATCH_STEPS, np.int32)
    last_walk = np.full(len(shares), -1, np.int32)
    used = count = 0
    while used < _BATCH_STEPS:
        # A low-discrepancy sequence gives each node very nearly its share of the starts.
        place = uniform_at(key, 0) + (walk + count) * _GOLDEN_RATIO
        place -= np.floor(place)
        v, first = int(np.searchsorted(shares, place, side="right")), used
        while last_walk[v] != count:
            last_walk[v], nodes[used] = count, v
            used += 1
            low, high = into.start[v], into.start[v + 1] - 1
            if high < low or used - first > rounds:
                break
            chance, total = uniform_at(key, step + used), running[high]
            arc = low + int(chance * (high + 1 - low))  # right at once if the weights are equal
            if running[arc] < chance * total or (arc > low and running[arc - 1] >= chance * total):
                arc = low + np.searchsorted(running[low:high], chance * total)
            v = int(np.int64(into.node[arc]))
        lengths[count] = used - first
        count += 1
    return nodes[:used].copy(), lengths[:count].copy()


@kernel
def _transpose(node_start: Ints, nodes: Ints32, size: int) -> tuple[Ints, Ints32]:
    """The walks through each node, in CSR form."""
    walk_start = np.zeros(size + 1, np.int64)
    for v in nodes:
        walk_start[v + 1] += 1
    for v in range(size):
        walk_start[v + 1] += walk_start[v]
    walks, filled = np.empty(len(nodes), np.int32), walk_start.copy()
    for walk in range(len(node_start) - 1):
        for step in range(node_start[walk], node_start[walk + 1]):
            walks[filled[nodes[step]]] = walk
            filled[nodes[step]] += 1
    return walk_start, walks


@kernel
def _cover(
    walks: Ints32, sign: int, node_start: Ints, nodes: Ints32, seeds_met: Ints32, uncovered: Ints
) -> tuple[int, int]:
    """Give these walks one seed more or less. Returns the change in walks covered, and the work."""
    change, work = 0, len(walks)
    for walk in walks:
        seeds_met[walk] += sign
        if seeds_met[walk] == (sign > 0):
            change += sign
            work += node_start[walk + 1] - node_start[walk]
            for step in range(node_start[walk], node_start[walk + 1]):
                uncovered[nodes[step]] -= sign
    return change, work
