"""What the incremental simulator holds, and how it is built from a fresh simulation."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mis_engine.model.diffusion import cascade, value_of
from mis_engine.model.instance import Instance
from mis_engine.model.rational import Flags, Floats, Ints
from mis_engine.utils.jit import subkernel

Heads = NDArray[np.uint32]

NO_SEEDS: Ints = np.zeros(0, np.int64)
SLICE = 4_000_000
"""The work, in arcs visited, that a kernel does between two looks at the clock."""
SEEDED = 1 << 61
"""More than any threshold, and still in 64 bits with all of a node's incoming weight."""
LABEL, RESIDUAL, EARLY_RESIDUAL, QUEUED, QUEUE = range(5)
"""The rows of the table when the state is not layered."""

_MAX_LAYERS = 12
_MAX_CELLS = 8_000_000


class SpreadState(NamedTuple):
    """A seed set and its spread, in one of two forms. In both, a seed has `table[0, v] <= 0`.

    Layered, for few rounds: `table[r, v]` is the weight that v lacks to be influenced by round r.
    Labelled, for any number: a few rows, whatever λ. `LABEL` is v's round, or `never`; `RESIDUAL`
    and `EARLY_RESIDUAL` are the weight it lacks to be influenced by that round and the one before.
    With no time bound a label only orders the nodes, and need not be the earliest round.
    """

    start: Ints
    head: Heads
    weight: Ints
    in_start: Ints
    tail: Heads
    in_weight: Ints
    threshold: Ints
    profit: Ints
    inverse: Floats
    """1 / threshold."""
    table: Ints
    log: Ints
    """What the flips changed, for undoing them."""
    layers: int
    """λ in the layered form, else 0."""
    never: int
    """λ + 1, or `SEEDED` with no time bound."""


@dataclass(frozen=True, eq=False)
class Problem:
    """An instance with its deadline, and what the methods derive from the two."""

    instance: Instance
    rounds: int

    def __len__(self) -> int:
        return len(self.instance)

    @cached_property
    def unbounded(self) -> bool:
        """Whether every spread is over by the deadline."""
        needs_seed = bool(self.instance.threshold.all())
        return self.rounds >= len(self) - needs_seed

    @cached_property
    def few_rounds(self) -> bool:
        """Whether a table with a row for each round is worth having."""
        few = self.rounds <= _MAX_LAYERS and self.rounds * len(self) <= _MAX_CELLS
        return few and not self.unbounded

    @property
    def layers(self) -> int:
        return self.rounds if self.few_rounds else 0

    @cached_property
    def total(self) -> int:
        return int(self.instance.profit.sum())

    @cached_property
    def free_value(self) -> int:
        return self.value(NO_SEEDS)

    @property
    def input_size(self) -> int:
        """The number of nodes and arcs."""
        return len(self) + len(self.instance.out.node)

    @cached_property
    def max_weight(self) -> Ints:
        """The largest weight into each node."""
        max_weight = np.zeros(len(self), np.int64)
        np.maximum.at(max_weight, self.instance.out.node, self.instance.out.weight)
        return max_weight

    @cached_property
    def tails(self) -> Ints:
        return self.instance.out.owners()

    @cached_property
    def by_degree(self) -> Ints:
        """The nodes, those with most arcs out first."""
        return np.argsort(-np.diff(self.instance.out.start), kind="stable")

    @cached_property
    def shares(self) -> Floats:
        """For each arc, the share of its head's threshold that it meets."""
        out = self.instance.out
        return np.minimum(out.weight / np.maximum(self.instance.threshold, 1)[out.node], 1)

    @cached_property
    def influence_score(self) -> Floats:
        """How many nodes each node is worth as a seed, by its shares in their thresholds."""
        return np.bincount(self.tails, self.shares, len(self)).astype(np.float64) + 1

    @cached_property
    def pool(self) -> Ints:
        """4n nodes, each in proportion to its pull for its cost, and to be drawn at random."""
        probability = self.influence_score / np.sqrt(self.instance.cost)
        total = np.cumsum(np.maximum(probability, probability.mean() / 3))
        return np.searchsorted(total, np.linspace(0, total[-1], 4 * len(self), endpoint=False))

    def cost(self, seeds: Ints) -> int:
        return int(self.instance.cost[seeds].sum())

    def value(self, seeds: Ints) -> int:
        return value_of(self.instance, seeds, self.rounds)

    def round_of(self, seeds: Ints) -> Ints:
        """Each node's round, or λ + 1 if it is not influenced."""
        rounds = np.full(len(self), self.rounds + 1, np.int64)
        reached, when = cascade(self.instance, seeds, self.rounds)
        rounds[reached] = when
        return rounds

    def state(self, seeds: Ints = NO_SEEDS, with_incoming: bool = False) -> SpreadState:
        """A layered state has true incoming arcs only on request: its flips never read them."""
        instance, size = self.instance, len(self)
        never = SEEDED if self.unbounded else self.rounds + 1
        label = self.round_of(seeds)
        label[label > self.rounds] = never
        table = self._layered(label) if self.layers else self._labelled(label)
        out = instance.out
        into = instance.into if with_incoming or not self.layers else out
        return SpreadState(
            *(out.start, out.node.view(np.uint32), out.weight),
            *(into.start, into.node.view(np.uint32), into.weight),
            *(instance.threshold, instance.profit, 1 / np.maximum(instance.threshold, 1)),
            table=table,
            log=np.empty(size * (2 * self.layers + 4 if self.layers else 24), np.int64),
            layers=self.layers,
            never=never,
        )

    def _layered(self, label: Ints) -> Ints:
        out = self.instance.out
        arrives = label[self.tails] + 1
        used = np.flatnonzero(arrives <= self.rounds)
        table = np.zeros((self.rounds + 1, len(self)), np.int64)
        np.subtract.at(table.ravel(), arrives[used] * len(self) + out.node[used], out.weight[used])
        table = table.cumsum(axis=0)
        table[0] = 1
        table[1:] += self.instance.threshold
        table[:, label == 0] -= SEEDED
        return table

    def _labelled(self, label: Ints) -> Ints:
        out = self.instance.out
        lead = label[out.node] - label[self.tails]
        table = np.zeros((5, len(self)), np.int64)
        table[LABEL] = label
        for row, least in ((RESIDUAL, 1), (EARLY_RESIDUAL, 2)):
            table[row] = self.instance.threshold
            np.subtract.at(table[row], out.node[lead >= least], out.weight[lead >= least])
        return table


@subkernel
def end(nodes: Heads, arc: int) -> int:
    """The node at one end of an arc, signed. Unsigned, it would compile its callees twice."""
    return int(np.int64(nodes[arc]))


def influenced(state: SpreadState) -> Flags:
    row: Ints = state.table[state.layers]
    return row <= 0 if state.layers else row != state.never


def seeds_of(state: SpreadState) -> Ints:
    return np.flatnonzero(state.table[0] <= 0)
