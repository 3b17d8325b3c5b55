"""The network in the user's own ids and units."""

import hashlib
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from mis_engine.model.instance import Arcs, Instance
from mis_engine.model.normalise import normalise
from mis_engine.model.rational import Ints, RationalArray, ScaledArray, scale_groups
from mis_engine.model.raw_network import Position, Scenario
from mis_engine.model.threshold_cost_rules import Rule
from mis_engine.utils.errors import InputError, pluralise, quote, suggest

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A digraph with a weight for each arc, and a threshold, cost and profit for each node.

    Get one from `read` or `Network.from_networkx`. It never changes.

    Columns follow the order of `nodes`. Arc i runs from position `source[i]` to `target[i]`;
    arcs are sorted by both, and none is a loop or a repeat.
    """

    nodes: tuple[Hashable, ...]
    source: Ints
    target: Ints
    weight: RationalArray
    threshold: RationalArray
    cost: RationalArray
    profit: RationalArray
    labels: Mapping[Hashable, str]
    """Display names, for the nodes that have one. They may repeat."""
    positions: Mapping[Hashable, Position]
    """Places in the picture, for the nodes that have one."""
    notes: tuple[str, ...] = ()
    """What was assumed, merged or dropped on the way in."""
    scenario: Scenario | None = None
    attributes: Mapping[str, Mapping[Hashable, str]] = field(default_factory=dict)
    """A file's other node columns, such as class or gender, as text. No answer depends on them."""

    @staticmethod
    def from_networkx(
        graph: "nx.Graph[Any]",
        *,
        thresholds: Rule | None = None,
        weights: str = "given",
        costs: Rule | None = None,
        random_state: int = 0,
    ) -> "Network":
        """Convert a NetworkX graph, which is left unchanged. The options are those of `read`.

        Nodes may carry `threshold`, `cost`, `profit`, `label`, `x` and `y`; edges, `weight`.

        >>> import networkx as nx
        >>> Network.from_networkx(nx.path_graph(3))
        <Network of 3 nodes and 4 arcs>
        """
        from mis_engine.model.networkx_io import raw_network_of  # NetworkX is slow to load

        return Network(
            **normalise(
                raw_network_of(graph),
                thresholds=thresholds,
                weights=weights,
                costs=costs,
                random_state=random_state,
            )
        )

    def to_networkx(self) -> "nx.DiGraph[Any]":
        """A new DiGraph with the attributes that `from_networkx` reads, in the user's units."""
        from mis_engine.model.networkx_io import graph_of

        return graph_of(self)

    def __len__(self) -> int:
        return len(self.nodes)

    def __repr__(self) -> str:
        return (
            f"<Network of {pluralise(len(self), 'node')} and {pluralise(len(self.source), 'arc')}>"
        )

    def label(self, node: Hashable) -> str:
        """The name to show for a node: its label, or else its id."""
        return self.labels.get(node) or str(node)

    @cached_property
    def index(self) -> Mapping[Hashable, int]:
        """Each node's position."""
        return {node: position for position, node in enumerate(self.nodes)}

    def locate(self, seeds: Iterable[Hashable]) -> Ints:
        """The distinct positions of `seeds`, in increasing order."""
        if isinstance(seeds, str | bytes) or not isinstance(seeds, Iterable):
            raise InputError(
                f"The seeds {quote(seeds)} are not a list. "
                "Give a list of node ids, even for one seed, or a solution's .seeds."
            )
        index = self.index
        found = set()
        for seed in seeds:
            try:
                found.add(index[seed])
            except (KeyError, TypeError):
                raise InputError(self._unknown(seed)) from None
        return np.array(sorted(found), np.int64)

    def _unknown(self, seed: object) -> str:
        owners = [node for node, label in self.labels.items() if label == seed]
        if owners:
            remedy = f" It is a label: use the id {quote(owners[0])}."
        else:
            names = [*self.labels.values(), *self.nodes]
            remedy = suggest(seed, names) or " Use one of its node ids."
        return f"The seed {quote(seed)} is not a node of the network.{remedy}"

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the ids, arcs and numbers: all that an answer depends on."""
        digest = hashlib.sha256(ascii(self.nodes).encode())
        for column in (self.weight, self.threshold, self.cost, self.profit):
            digest.update(column.numerator.tobytes() + column.denominator.tobytes())
        digest.update(self.source.tobytes() + self.target.tobytes())
        return digest.hexdigest()

    @cached_property
    def instance(self) -> Instance:
        """The same problem in whole numbers."""
        weights = self._weights
        real = weights.whole > 0
        arcs = Arcs.grouped(len(self), self.source[real], self.target[real], weights.whole[real])
        instance = Instance(
            arcs, np.zeros(len(self), np.int64), self._costs.whole, self._profits.whole
        )
        top, bottom = self.threshold.numerator, self.threshold.denominator
        if (weights.scale > 1).any():
            top = top.astype(object) * weights.scale  # the product may pass 64 bits
        instance.threshold[:] = np.minimum(-(-top // bottom), instance.incoming + 1)
        return instance

    @property
    def weight_scale(self) -> Ints:
        """For each node, the instance's units of incoming weight in one of the user's."""
        return self._weights.scale

    @property
    def cost_scale(self) -> int:
        """The instance's units of cost in one of the user's."""
        return int(self._costs.scale[0])

    @property
    def profit_scale(self) -> int:
        """The instance's units of profit in one of the user's."""
        return int(self._profits.scale[0])

    @cached_property
    def _weights(self) -> ScaledArray:
        return scale_groups(self.weight, self.target, len(self))

    @cached_property
    def _costs(self) -> ScaledArray:
        return scale_groups(self.cost, np.zeros(len(self), np.int64), 1)

    @cached_property
    def _profits(self) -> ScaledArray:
        return scale_groups(self.profit, np.zeros(len(self), np.int64), 1)
