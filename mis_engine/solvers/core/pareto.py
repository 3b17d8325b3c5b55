"""What is known about the best value at each cost: seeds from below, and proofs from above."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Self

import numpy as np

from mis_engine.model.instance import Instance
from mis_engine.model.rational import Floats, Ints

MARGIN = 1 + 1e-9
"""Floating-point bounds are raised by this factor, which is far more than their rounding error."""


def undominated(cost: Ints, value: Ints) -> Ints:
    """The indices of the points that no other beats, in order of cost; of equals, the first."""
    order = np.lexsort((-value, cost))
    most = np.maximum.accumulate(value[order])
    rises = np.ones(len(order), np.bool_)
    rises[1:] = most[1:] > most[:-1]
    return order[rises]


class ParetoFront:
    """The seed sets that no other beats, in order of cost and so of value."""

    def __init__(self) -> None:
        self.cost: list[int] = []
        self.value: list[int] = []
        self.seeds: list[Ints] = []

    def offer(self, seeds: Ints, cost: int, value: int) -> bool:
        """Keep the set if it is a new point of the front, and say whether it was."""
        within = self.within(cost)
        if within >= 0 and self.value[within] >= value:
            return False
        beaten = slice(bisect_left(self.cost, cost), bisect_right(self.value, value))
        self.cost[beaten], self.value[beaten] = [cost], [value]
        self.seeds[beaten] = [seeds]
        return True

    def within(self, budget: int) -> int:
        """The best point that the budget buys."""
        return bisect_right(self.cost, budget) - 1

    def arrays(self) -> tuple[Ints, Ints]:
        return np.array(self.cost, np.int64), np.array(self.value, np.int64)


@dataclass(frozen=True, eq=False)
class LinearBound:
    """A proof that a seed set has value ≤ base + the sum of its nodes' worth.

    The best that a budget can do is then at most the fractional knapsack.
    """

    base: float
    order: Ints
    """By falling worth for the cost."""
    spent: Ints
    gained: Floats
    price: Floats

    @classmethod
    def of(cls, base: float, worth: Floats, cost: Ints) -> Self:
        price = np.divide(worth, cost, out=np.full(len(cost), np.inf), where=cost > 0)
        order = np.argsort(-price, kind="stable")
        spent, gained = np.append(0, cost[order].cumsum()), np.append(0, worth[order].cumsum())
        return cls(base, order, spent, gained, np.append(price[order], 0))

    def choice(self, budget: float) -> Floats:
        """The share of each node in the fractional knapsack."""
        taken = np.empty(len(self.order))
        taken[self.order] = (budget - self.spent[:-1]) / np.maximum(np.diff(self.spent), 1)
        return taken.clip(0, 1)

    def at(self, budgets: Ints) -> Floats:
        whole = np.searchsorted(self.spent, budgets, "right") - 1
        part = (budgets - self.spent[whole]) * self.price[whole]
        return (self.base + self.gained[whole] + part) * MARGIN


class _Steps:
    """A rising step function, known as limits on the value within some costs."""

    def __init__(self, most: int) -> None:
        self.cost, self.value = np.array([np.iinfo(np.int64).max]), np.array([most], np.int64)

    def lower(self, costs: Ints, values: Ints) -> None:
        cost, value = np.append(self.cost, costs), np.append(self.value, values)
        useful = undominated(-cost, -value)[::-1]
        self.cost, self.value = cost[useful], value[useful]

    def at(self, budgets: Ints) -> Ints:
        return self.value[np.searchsorted(self.cost, budgets)]


class UpperBound:
    """A limit on the value at each cost: our own proofs, and an outside solver's claims.

    The claims hold only while no seed set of the front contradicts any of them.
    """

    def __init__(self, instance: Instance, front: ParetoFront) -> None:
        self.cost_step = max(int(np.gcd.reduce(instance.cost)), 1)
        self.refutations = 0
        """How often the claims were contradicted, and so withdrawn."""
        self._value_step = max(int(np.gcd.reduce(instance.profit)), 1)
        self._lines: list[tuple[LinearBound, int]] = []
        self._front, self._total = front, int(instance.profit.sum())
        self._proved = _Steps(self._total)
        self._claimed: _Steps | None = None

    def add(self, line: LinearBound, budget: int) -> None:
        """Note a line that holds for the sets within a budget."""
        self._lines.append((line, budget))

    def cap(self, costs: Ints, values: Ints) -> None:
        """Note that no set within `costs[i]` has more value than `values[i]`."""
        self._proved.lower(costs, values)

    def claim(self, costs: Ints, values: Ints) -> None:
        """The same as `cap`, on the word of an outside solver."""
        self._claimed = self._claimed or _Steps(self._total)
        self._claimed.lower(costs, values)
        self._check_claims()

    @contextmanager
    def without_claims(self) -> Iterator[None]:
        """Set the claims aside, so that other methods search where they say there is nothing."""
        claimed, self._claimed = self._claimed, None
        try:
            yield
        finally:
            self._claimed = claimed
            self._check_claims()

    def _check_claims(self) -> None:
        if self._claimed:
            cost, value = self._front.arrays()
            if (self._claimed.at(cost) < value).any():
                self._claimed = None
                self.refutations += 1

    def at(self, budgets: Ints) -> Ints:
        self._check_claims()
        budgets = budgets - budgets % self.cost_step
        most = self._proved.at(budgets)
        if self._claimed:
            most = np.minimum(most, self._claimed.at(budgets))
        for line, limit in self._lines:
            below = np.minimum(line.at(budgets), 2.0**62).astype(np.int64)
            most = np.where(budgets <= limit, np.minimum(most, below), most)
        return most - most % self._value_step

    def least_cost(self, values: Ints, known: int) -> Ints:
        """The least cost at which each value may be possible, or `known` if that is lower."""
        low, high = np.zeros_like(values), np.full_like(values, known)
        while (low < high).any():
            middle = (low + high) // 2
            possible = self.at(middle) >= values
            high = np.where(possible, middle, high)
            low = np.where(possible, low, np.minimum(middle + 1, high))
        return low
