"""Why each node was influenced when it was, or why not."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Self

import numpy as np

from mis_engine.model.diffusion import Spread, cascade
from mis_engine.model.network import Network
from mis_engine.model.rational import Ints, to_text
from mis_engine.utils.errors import InputError
from mis_engine.view.words import clipped, display_name

NEVER = 1 << 40
"""The round of a node that is not influenced."""

_MAX_NAMED = 5


@dataclass(frozen=True, eq=False)
class ActivationTrace:
    """A spread, by node position."""

    network: Network
    when: Ints
    """The round in which each node is influenced."""
    eventually: Ints
    """The same, had there been no deadline."""
    last: int
    """The last round in which anything happens."""

    @classmethod
    def of(cls, network: Network, spread: Spread) -> Self:
        seeds = network.locate(node for node, turn in spread.round_of.items() if turn == 0)
        reached, rounds = cascade(network.instance, seeds, None)
        eventually = np.full(len(network), NEVER)
        eventually[reached] = rounds
        last = max(spread.round_of.values(), default=0)
        when = np.where(eventually <= last, eventually, NEVER)
        replayed = {network.nodes[v]: when[v] for v in np.flatnonzero(when < NEVER).tolist()}
        if replayed != spread.round_of:
            raise InputError(
                "This spread does not happen in this network. "
                "Pass the network that it was solved or simulated on."
            )
        return cls(network, when, eventually, last)

    @cached_property
    def received(self) -> Ints:
        """Each node's incoming weight when it is influenced or, if it never is, at the end."""
        into = self.network.instance.into
        heads = into.owners()
        counts = self.when[into.node] < self.when[heads]
        total = np.zeros(len(self.when), np.int64)
        np.add.at(total, heads[counts], into.weight[counts])
        return total

    def in_units(self, node: int, weight: int) -> Fraction:
        """A weight into `node`, in the user's units."""
        return Fraction(int(weight), int(self.network.weight_scale[node]))

    def received_by_round(self, node: int) -> dict[int, Fraction]:
        """The weight on a node after each round that raises it, until the node is influenced."""
        tails, weights = self._earlier_neighbours(node)
        total, after = 0, {0: 0}
        for turn, weight in sorted(zip(self.when[tails].tolist(), weights.tolist(), strict=True)):
            after[turn] = total = total + weight
        return {turn: self.in_units(node, weight) for turn, weight in after.items()}

    def explain(self, node: int) -> str:
        """One or two sentences on why the node was influenced, or was not."""
        turn, threshold = int(self.when[node]), self.network.threshold[node]
        if turn == 0:
            return f"Seeded at the start, for a cost of {self._cost(node)}."
        if turn < NEVER and threshold == 0:
            return f"Persuaded in round {turn}: its threshold is 0, so it needs nobody."
        if turn < NEVER:
            return f"Persuaded in round {turn}: {self._compare_with_threshold(node)}."
        later = int(self.eventually[node])
        if later >= NEVER:
            return f"Not persuaded: {self._compare_with_threshold(node)}."
        return (
            f"Not persuaded in time: {self._compare_with_threshold(node)}. "
            f"With more time it would have been persuaded in round {later}."
        )

    def _cost(self, node: int) -> str:
        return to_text(self.network.cost[node])

    def _earlier_neighbours(self, node: int) -> tuple[Ints, Ints]:
        """The in-neighbours that were influenced before the node, and their weights."""
        into = self.network.instance.into
        span = slice(into.start[node], into.start[node + 1])
        earlier = self.when[into.node[span]] < self.when[node]
        return into.node[span][earlier].astype(np.int64), into.weight[span][earlier]

    def _compare_with_threshold(self, node: int) -> str:
        tails, weights = self._earlier_neighbours(node)
        threshold = self.network.threshold[node]
        goal = f"the threshold {to_text(threshold)}"
        instance = self.network.instance
        if instance.threshold[node] == 0:
            return "its threshold is 0, but no round was played"
        if len(tails) == 0:
            return f"it receives no weight, so it is {to_text(threshold)} short of {goal}"
        terms, one = self._terms(node, tails, weights), len(tails) == 1
        if weights.sum() >= instance.threshold[node]:
            late = ", but only once the last round is over" * int(self.when[node] == NEVER)
            return f"{terms} {'reaches' if one else 'reach'} {goal}{late}"
        short = to_text(threshold - self.in_units(node, weights.sum()))
        return f"{terms} {'falls' if one else 'fall'} {short} short of {goal}"

    def _terms(self, node: int, tails: Ints, weights: Ints) -> str:
        """A sum such as "Ana (2) + Bo (1)", heaviest first."""
        network = self.network
        order = np.argsort(-weights, kind="stable")
        named = len(order) if len(order) <= _MAX_NAMED else _MAX_NAMED - 1
        terms = [
            (clipped(display_name(network, network.nodes[tails[i]])), weights[i])
            for i in order[:named]
        ]
        if named < len(order):
            terms.append((f"{len(order) - named:,} others", weights[order[named:]].sum()))
        return " + ".join(f"{name} ({to_text(self.in_units(node, w))})" for name, w in terms)
