"""Why a spread stopped where it did, and the cheapest change of one seed that gets further.

A *blocking set* is one in which every member gets less than its threshold from all the nodes
outside it, so no member can be the first to follow. It is the weighted form of a dense cluster in
Easley and Kleinberg's cascade theorem. With no deadline, the nodes never reached are the largest
blocking set that holds no seed.
"""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from mis_engine.model.diffusion import Spread, value_of
from mis_engine.model.network import Network
from mis_engine.model.rational import Ints, to_text
from mis_engine.utils.errors import pluralise
from mis_engine.view.activation import NEVER, ActivationTrace
from mis_engine.view.words import counts_nodes, listed, names, number

MAX_SIMULATIONS = 1000
MAX_WORK = 20_000_000
"""Nodes and arcs over the simulations of each kind of change. This runs in the server's process."""
_MAX_GROUPS = 2
_MAX_NAMES = 4


@dataclass(frozen=True, eq=False)
class StopDiagnosis:
    """Every node that was not reached is in `late`, in `short` or in one group, by position."""

    unlimited: ActivationTrace
    """The spread with no deadline."""
    late: Ints
    """Reached after the deadline, earliest first."""
    groups: list[Ints]
    """Strongly connected blocking sets of two nodes or more, nearest to following first."""
    short: Ints
    """The others that are never reached, nearest to following first."""

    @classmethod
    def of(cls, network: Network, spread: Spread) -> Self:
        """O(n log n + arcs)."""
        trace = ActivationTrace.of(network, spread)
        unlimited = replace(trace, when=trace.eventually)
        never = trace.eventually == NEVER
        late = np.flatnonzero((trace.when == NEVER) & ~never)
        share = unlimited.received / np.maximum(network.instance.threshold, 1)
        nearest = np.flatnonzero(never)[np.argsort(-share[never], kind="stable")]
        component, blocking = _blocking_components(network, never)
        grouped = blocking[component[nearest]]
        members: dict[int, list[int]] = {}
        for node, label in zip(nearest[grouped], component[nearest[grouped]], strict=True):
            members.setdefault(label, []).append(node)
        groups = [np.array(nodes) for nodes in members.values()]
        late = late[np.argsort(trace.eventually[late], kind="stable")]
        return cls(unlimited, late, groups, nearest[~grouped])

    def shortfall(self, node: int) -> Fraction:
        """The weight that a node still lacks once the spread has ended by itself."""
        trace = self.unlimited
        return trace.network.threshold[node] - trace.in_units(node, trace.received[node])

    def named_groups(self) -> list[list[Hashable]]:
        """The groups that `reasons` describes, by id."""
        return [self._ids(group) for group in self.groups[:_MAX_GROUPS]]

    def reasons(self) -> list[tuple[str, str]]:
        """A heading and a sentence for each cause, as plain text."""
        lines = []
        if len(self.late):
            last = self.unlimited.when[self.late[-1]]
            sentence = f"{self._names(self.late)} would be persuaded by round {last}."
            lines.append(("Out of time", sentence))
        for group in self.groups[:_MAX_GROUPS]:
            sentence = (
                f"{self._names(group)} wait for each other: none gets its threshold from outside "
                f"the group. The closest: {self._lacks(group[0])}."
            )
            lines.append(("A group holds together", sentence))
        if others := self.groups[_MAX_GROUPS:]:
            size = sum(map(len, others))
            lines.append((pluralise(len(others), "more such group"), f"{size:,} nodes in all."))
        if len(self.short):
            hidden = len(self.short) - _MAX_NAMES
            parts = [*map(self._lacks, self.short[:_MAX_NAMES])]
            parts += [f"so are {hidden:,} more" if hidden > 1 else "so is 1 more"] * (hidden > 0)
            lines.append(("Too little weight", f"{listed(parts)}, however long it spreads."))
        return lines or [("Everyone is influenced", "Nothing stopped it.")]

    def _ids(self, nodes: Ints) -> list[Hashable]:
        return [self.unlimited.network.nodes[v] for v in nodes.tolist()]

    def _names(self, nodes: Ints) -> str:
        return names(self.unlimited.network, self._ids(nodes), _MAX_NAMES)

    def _lacks(self, node: int) -> str:
        return f"{self._names(np.array([node]))} is short by {to_text(self.shortfall(node))}"


def _blocking_components(
    network: Network, never: NDArray[np.bool_]
) -> tuple[Ints, NDArray[np.bool_]]:
    """Each node's strongly connected component among those never reached, and which are groups.

    A component that no other such node points into has only reached nodes outside it, and those
    were not enough. So it is a blocking set by itself.
    """
    out, size = network.instance.out, len(network)
    tails, heads = out.owners().astype(np.int32), out.node
    inside = never[tails] & never[heads]
    tails, heads = tails[inside], heads[inside]
    arcs = csr_array((np.ones(len(tails)), (tails, heads)), shape=(size, size))
    component = connected_components(arcs, connection="strong")[1].astype(np.int64)
    blocking = np.bincount(component) > 1
    blocking[component[heads[component[tails] != component[heads]]]] = False
    return component, blocking


@dataclass(frozen=True)
class SeedChange:
    added: Hashable
    removed: Hashable | None
    extra_cost: Fraction
    """Zero if the seeds cost no more than before."""
    value: Fraction
    complete: bool
    """Whether every addition and every swap was considered."""

    def describe(self, network: Network, spread: Spread) -> tuple[str, str]:
        """A heading and a sentence, as plain text."""
        added = names(network, [self.added])
        action = f"Also seed {added}"
        if self.removed is not None:
            action = f"Seed {added} in place of {names(network, [self.removed])}"
        price = (
            f"an extra cost of {to_text(self.extra_cost)}" if self.extra_cost else "no extra cost"
        )
        gain = f"{number(self.value)} instead of {number(spread.value)}"
        aim = "to influence" if counts_nodes(network) else "for a profit of"
        heading = "Cheapest change" if self.complete else "Cheapest change found"
        return heading, f"{action}, at {price}, {aim} {gain}."


def cheapest_change(network: Network, spread: Spread, rounds: int | None) -> SeedChange | None:
    """Add one seed or swap one, so that the value rises: at least extra cost, then by the most.

    On a large network, only the cheapest nodes are tried, and of those the best connected.

    >>> import networkx as nx
    >>> from mis_engine import simulate
    >>> path = Network.from_networkx(nx.path_graph("abcde"))
    >>> spread = simulate(path, ["a"], 2)
    >>> cheapest_change(path, spread, 2).describe(path, spread)[1]
    'Seed c in place of a, at no extra cost, to influence 5 instead of 3.'
    """
    instance = network.instance
    seeds = network.locate(node for node, turn in spread.round_of.items() if turn == 0)
    reached = np.zeros(len(network), np.bool_)
    reached[network.locate(spread.round_of)] = True
    now = int(instance.profit[reached].sum())
    if now == instance.profit.sum():
        return None
    order = np.lexsort((-np.diff(instance.out.start), reached, instance.cost))
    others = order[~np.isin(order, seeds)]
    allowed = max(min(MAX_SIMULATIONS, MAX_WORK // (len(network) + len(network.source))), 1)
    per_seed = allowed // max(len(seeds), 1)
    changes = [(int(instance.cost[v]), v, -1) for v in others[:allowed]]
    for old in seeds if per_seed else ():
        extra = np.maximum(instance.cost[others[:per_seed]] - instance.cost[old], 0).tolist()
        changes += [(cost, v, old) for cost, v in zip(extra, others, strict=False)]
    changes.sort(key=lambda change: change[0])
    for cost, equally_cheap in groupby(changes, lambda change: change[0]):
        values = {
            (new, old): value_of(instance, np.append(seeds[seeds != old], new), rounds)
            for _, new, old in equally_cheap
        }
        new, old = max(values, key=values.__getitem__)
        if values[new, old] > now:
            return SeedChange(
                network.nodes[new],
                None if old < 0 else network.nodes[old],
                Fraction(cost, network.cost_scale),
                Fraction(values[new, old], network.profit_scale),
                complete=len(others) <= per_seed,
            )
    return None
