"""The recurrence over a tree decomposition, compiled into an AND/OR graph by bucket elimination.

A *state* is a row of some table. Its score is the best, over its *gates*, of the sum of two earlier
states' scores. The first states are leaves, whose scores are given: 0 is worth nothing, 1 + v says
that v is a seed, 1 + n + v that others influence v, and the rest belong to the cut edges.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mis_engine.model.rational import Ints
from mis_engine.solvers.core.limits import SolveLimits, memory_cap
from mis_engine.solvers.core.problem import Problem
from mis_engine.solvers.core.query import DoesNotFitError
from mis_engine.solvers.treewidth.elimination import Edge, Elimination, edges_of
from mis_engine.solvers.treewidth.evaluation import Gates, useful_gates
from mis_engine.solvers.treewidth.join import ENTRIES, ID, join

BYTES_PER_GATE = 40
_MAX_JOIN = 30_000_000
"""One join cannot be interrupted, and this many pairs take about a second."""


class Labelling(NamedTuple):
    """What the labels 1 … `levels` mean, and the weights in the numbers that the tables use."""

    levels: int
    weak: frozenset[Edge]
    """Along these edges, one end may also help the other at an equal label."""
    thresholds: list[int]
    weights: list[dict[int, int]]
    """For each node, by in-neighbour."""


@dataclass(frozen=True, eq=False)
class Circuit:
    """The last state stands for the whole network."""

    gates: Gates
    cut: list[Edge]
    """Each has the same number of leaves at either end. Those of all the first ends come first."""


class _Table(NamedTuple):
    rows: Ints
    weight: dict[int, int]
    """For each node of the scope, in order, the incoming weight that the table accounts for."""


def max_gates() -> int:
    return min(memory_cap() // BYTES_PER_GATE, 2**30)


@cache
def _edge_rows(levels: int, weak: bool, enough: tuple[bool, bool]) -> Ints:
    """Each way to label an edge: the two labels, and whether each end is helped.

    `enough` says for each end whether the other alone influences it. Then it is at most one round
    later in a true spread, so later labels are left out.
    """
    rows = []
    for a, b in product(range(levels + 2), repeat=2):
        if (enough[0] and a > b + 1) or (enough[1] and b > a + 1):
            continue
        if weak and 0 < a == b <= levels:
            rows += [(a, b, 1, 0), (a, b, 0, 1)]
        else:
            rows.append((a, b, b < a <= levels, a < b <= levels))
    return np.array(rows, np.int64)


class CircuitBuilder:
    """Raises `DoesNotFitError` past `most` gates or the time."""

    def __init__(
        self, problem: Problem, labelling: Labelling, budget: int, most: int, limits: SolveLimits
    ) -> None:
        self.problem, self.labelling, self.budget = problem, labelling, budget
        self.room, self.limits, self.radix = most, limits, labelling.levels + 2
        self.cost: list[int] = problem.instance.cost.tolist()
        self.incoming = [sum(arcs.values()) for arcs in labelling.weights]
        self.gates: list[NDArray[np.int32]] = []
        self.states = 0
        self.one = _Table(np.zeros((1, ENTRIES), np.int64), {})
        self.edge_tables: dict[tuple[int, ...], Ints] = {}
        if max(labelling.thresholds) * self.radix >= 2**63 - self.radix:
            raise DoesNotFitError("Its weights are too large for tables with so many rounds.")

    def build(self, elimination: Elimination) -> Circuit:
        size, levels = len(self.problem), self.labelling.levels
        turn = dict(zip(elimination.order, range(size), strict=True))
        buckets: defaultdict[int, list[_Table]] = defaultdict(list)
        # The end with more arcs is copied, since its label then serves several cut edges at once.
        arcs, ways = list(map(len, self.labelling.weights)), 2 * levels + 2
        cut = [(u, v) if arcs[u] <= arcs[v] else (v, u) for u, v in sorted(elimination.cut)]
        self.states = leaves = 1 + 2 * size + 2 * ways * len(cut)
        for u, v in edges_of(self.problem):
            if (u, v) not in elimination.cut:
                buckets[min(u, v, key=turn.__getitem__)].append(self._edge(u, v))
        for number, (u, v) in enumerate(cut):
            first = 1 + 2 * size + ways * number
            with_copy, original = self._cut_edge(u, v, first, first + ways * len(cut))
            buckets[u].append(self._join(with_copy, self.one))
            buckets[v].append(original)
        finished = []
        for v in elimination.order:
            parts = sorted(buckets.pop(v, [self.one]), key=lambda t: (len(t.weight), len(t.rows)))
            table = self._node(v)
            for part in parts:
                table = self._join(table, part, v, part is parts[-1])
            if table.weight:
                buckets[min(table.weight, key=turn.__getitem__)].append(table)
            else:
                finished.append(table)
        for first in range(0, 2 * len(finished) - 2, 2):  # the components, as a balanced tree
            finished.append(self._join(finished[first], finished[first + 1]))
        gates, self.gates = np.concatenate(self.gates), []
        return Circuit(Gates(*useful_gates(gates, leaves, self.states), leaves), cut)

    def _node(self, v: int) -> _Table:
        rows = np.zeros((self.radix, ENTRIES + 1), np.int64)
        rows[:, ENTRIES] = range(self.radix)
        rows[:-1, ID] = 1 + len(self.cost) + v
        rows[0, :ENTRIES] = 1 + v, self.cost[v]
        return _Table(rows, {v: 0})

    def _kind(self, u: int, v: int) -> tuple[bool, tuple[bool, bool]]:
        """The arguments of `_edge_rows`. Labels are rounds only if no edge is weak."""
        _, weak, thresholds, weights = self.labelling
        first, second = (weights[a].get(b, -1) >= thresholds[a] for a, b in ((u, v), (v, u)))
        return (min(u, v), max(u, v)) in weak, (first and not weak, second and not weak)

    def _edge(self, u: int, v: int) -> _Table:
        weak, enough = self._kind(u, v)
        weights = self.labelling.weights[u].get(v, 0), self.labelling.weights[v].get(u, 0)
        if (key := (weak, *enough, *weights)) not in self.edge_tables:
            ways = _edge_rows(self.labelling.levels, weak, enough)
            rows = self.edge_tables[key] = np.zeros((len(ways), ENTRIES + 2), np.int64)
            rows[:, ENTRIES:] = ways[:, :2] + ways[:, 2:] * weights * self.radix
        return _Table(self.edge_tables[key], {u: weights[0], v: weights[1]})

    def _cut_edge(self, u: int, v: int, copy: int, original: int) -> tuple[_Table, _Table]:
        """u's table has the edge and a copy of v, and v's just v. Both name v's *way* by a leaf.

        Ways 0 … L + 1 are v's labels without u's help, and the next L its labels 1 … L with it.
        """
        edge, levels = self._edge(u, v), self.labelling.levels
        rows, kinds = edge.rows[:, : ENTRIES + 1].copy(), _edge_rows(levels, *self._kind(u, v))
        rows[:, ID] = copy + kinds[:, 1] + kinds[:, 3] * (levels + 1)
        own = np.zeros((2 * levels + 2, ENTRIES + 1), np.int64)
        own[:, ID] = own[:, ENTRIES] = range(len(own))
        own[:, ID] += original
        own[self.radix :, ENTRIES] += edge.weight[v] * self.radix - levels - 1
        return _Table(rows, {u: edge.weight[u]}), _Table(own, {v: edge.weight[v]})

    def _join(self, left: _Table, right: _Table, paid: int = -1, forget: bool = False) -> _Table:
        """`paid` is the node being eliminated, whose own cost and profit are in `left`."""
        if len(self.gates) % 64 == 0 or len(left.rows) + len(right.rows) > 2000:
            self.limits.report(None, None)
            if self.limits.expired():
                raise DoesNotFitError("Its tables were not finished in time.")
        at_left, at_right = ({v: i for i, v in enumerate(t.weight)} for t in (left, right))
        scope = [v for v in at_left | at_right if v != paid] + [paid] * (paid >= 0)
        weight = {v: left.weight.get(v, 0) + right.weight.get(v, 0) for v in scope}
        thresholds = self.labelling.thresholds
        plan = [
            (
                at_left.get(v, -1),
                at_right.get(v, -1),
                thresholds[v],
                self.incoming[v] - inside,
                self.cost[v] * (v != paid),
            )
            for v, inside in weight.items()
        ]
        if forget:
            del weight[paid]
        columns, most = np.array(plan, np.int64).reshape(-1, 5), min(self.room, _MAX_JOIN)
        given = len(weight), self.radix, self.budget, self.states, most
        rows, gates = join(left.rows, right.rows, columns, *given)
        if not len(rows):  # with no seeds and nobody influenced there is always one row
            raise DoesNotFitError("Its tables grew past the memory or the time allowed.")
        self.gates.append(gates)
        self.states, self.room = self.states + len(rows), self.room - len(gates)
        return _Table(rows, weight)
