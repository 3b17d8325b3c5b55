"""Greedy and iterated local search for the seeds that do best on a fixed random sample."""

from typing import Protocol

import numpy as np

from mis_engine.model.rational import Floats, Ints
from mis_engine.solvers.core.limits import SolveLimits

_MAX_STALLS = 20
"""The search ends after this many perturbations in a row have found nothing better."""
_TOLERANCE = 1 + 1e-12


class Sample(Protocol):
    """A seed set, at first empty, and its total value over some random draws."""

    def gains(self, nodes: Ints) -> Floats:
        """What each of these nodes, none of them a seed, would add."""

    def flip(self, node: int) -> float:
        """Add or remove a seed, and return the change in value."""

    def exhausted(self) -> bool:
        """Whether more search is not worth its time."""


class SeedSearch:
    def __init__(self, sample: Sample, cost: Ints, budget: int, limits: SolveLimits) -> None:
        self.sample, self.cost, self.limits = sample, cost, limits
        self.candidates = np.flatnonzero(cost <= budget)
        self.seeded = np.zeros(len(cost), np.bool_)
        self.room, self.value = budget, 0.0
        self.local_optima: set[bytes] = set()

    def seeds(self) -> Ints:
        return np.flatnonzero(self.seeded)

    def move_to(self, seeds: Ints) -> None:
        for node in np.setxor1d(self.seeds(), seeds):
            self._flip(node)

    def fill(self, without: int = -1) -> None:
        """Greedy: add the node that gains most for its cost, while any fits and gains."""
        while len(nodes := self._affordable(without)) and not self.limits.expired():
            gains = self.sample.gains(nodes)
            if not gains.max() > 0:
                return
            self._flip(nodes[np.argmax(gains / np.maximum(self.cost[nodes], 1e-30))])

    def topped_up(self) -> Ints:
        """The seeds and, if time cut greedy short, the rest of its last ranking that fits."""
        nodes = self._affordable(-1)
        rates = self.sample.gains(nodes) / np.maximum(self.cost[nodes], 1e-30)
        ranking = nodes[np.argsort(-rates, kind="stable")[: np.count_nonzero(rates)]]
        return np.union1d(self.seeds(), ranking[self.cost[ranking].cumsum() <= self.room])

    def improve(self) -> None:
        """Descend to a local optimum; then force in a random node, and descend again."""
        rng, stalls = np.random.default_rng(self.limits.random_state), 0
        self._descend()
        best, value = self.seeds(), self.value
        while stalls < _MAX_STALLS and not self._is_over():
            outside = self.candidates[~self.seeded[self.candidates]]
            if not len(outside):
                return
            forced = rng.choice(outside)
            for node in rng.permutation(best):
                if self.room < self.cost[forced]:
                    self._flip(node)
            self._flip(forced)
            self._descend(last=forced)
            if self.value > value * _TOLERANCE:
                best, value, stalls = self.seeds(), self.value, 0
            else:
                self.move_to(best)
                self.value, stalls = value, stalls + 1

    def _descend(self, last: int = -1) -> None:
        """Replace one seed at a time by greedy's choice, for as long as that is better."""
        self.fill()
        improved = True
        while improved:
            improved = False
            for node in sorted(self.seeds(), key=lambda node: node == last):
                before, value = self.seeds(), self.value
                if self._is_over() or before.tobytes() in self.local_optima:
                    return
                self._flip(node)
                self.fill(without=node)
                if self.value > value * _TOLERANCE:
                    improved = True
                else:
                    self.move_to(before)
                    self.value = value
        self.local_optima.add(self.seeds().tobytes())

    def _affordable(self, without: int) -> Ints:
        nodes = self.candidates
        usable: Ints = nodes[
            ~self.seeded[nodes] & (self.cost[nodes] <= self.room) & (nodes != without)
        ]
        return usable

    def _flip(self, node: int) -> None:
        self.value += self.sample.flip(int(node))
        self.room += int(self.cost[node]) * (1 if self.seeded[node] else -1)
        self.seeded[node] ^= True

    def _is_over(self) -> bool:
        return self.limits.expired() or self.sample.exhausted()
