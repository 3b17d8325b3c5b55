"""The task of choosing seeds, and the exact score of a choice."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from mis_engine.files.formats import saved
from mis_engine.model.diffusion import Spread, simulate
from mis_engine.model.network import Network
from mis_engine.model.rational import to_text
from mis_engine.model.raw_network import Scenario
from mis_engine.utils.errors import InputError, pluralise
from mis_engine.view.words import counts_nodes, names, number

NodeIndices = tuple[int, ...]
"""Nodes by their place in the network, in rising order."""


@dataclass(frozen=True, eq=False)
class SeedTask:
    network: Network
    scenario: Scenario

    def dumps(self) -> str:
        return saved.dumps(replace(self.network, scenario=self.scenario)).decode()

    @property
    def instruction(self) -> str:
        rounds = self.scenario.rounds
        aim = "influence the most nodes" if counts_nodes(self.network) else "win the most profit"
        time = "with no deadline" if rounds is None else f"within λ = {pluralise(rounds, 'round')}"
        return (
            f"Choose seeds that cost at most β = {to_text(self.scenario.budget)} and {aim} {time}."
        )

    def indices(self, nodes: Iterable[Hashable]) -> NodeIndices:
        return tuple(sorted(self.network.index[node] for node in nodes))

    def names(self, nodes: NodeIndices) -> str:
        return names(self.network, [self.network.nodes[v] for v in nodes], len(nodes))

    def cost(self, seeds: NodeIndices) -> Fraction:
        return sum((self.network.cost[v] for v in seeds), Fraction(0))

    def spread(self, seeds: NodeIndices) -> Spread:
        return simulate(self.network, [self.network.nodes[v] for v in seeds], self.scenario.rounds)

    def value(self, seeds: NodeIndices) -> Fraction:
        network = self.network
        reached = network.locate(self.spread(seeds).round_of)
        return Fraction(int(network.instance.profit[reached].sum()), network.profit_scale)

    def amount(self, value: Fraction) -> str:
        """A value with its unit."""
        if counts_nodes(self.network):
            return pluralise(int(value), "node")
        return f"a profit of {number(value)}"

    def read_nodes(self, sent: object) -> NodeIndices:
        """What a browser sent, as nodes of this network."""
        size = len(self.network)
        if not isinstance(sent, list) or not all(type(v) is int and 0 <= v < size for v in sent):
            raise InputError("These are not nodes of this network. Reload the page.")
        return tuple(sorted(set(sent)))

    def read_seeds(self, sent: object) -> NodeIndices:
        seeds = self.read_nodes(sent)
        if (cost := self.cost(seeds)) > self.scenario.budget:
            raise InputError(
                f"These seeds cost {to_text(cost)}, but the budget is "
                f"{to_text(self.scenario.budget)}. Take a seed back."
            )
        return seeds


@lru_cache(32)
def load_task(text: str) -> SeedTask:
    """The task that `SeedTask.dumps` wrote."""
    network = saved.loads(text)
    assert network.scenario
    return SeedTask(network, network.scenario)


def points(value: Fraction, best: Fraction) -> int:
    """The percentage of the best known value, rounded down: only the best earns 100.

    >>> points(Fraction(999), Fraction(1000)), points(Fraction(0), Fraction(0))
    (99, 100)
    """
    return 100 * value // best if best else 100
