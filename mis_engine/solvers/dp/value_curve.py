"""What a pass leaves: the list of points for the whole network."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mis_engine.model.rational import Ints
from mis_engine.solvers.core.query import RawSolution
from mis_engine.solvers.dp.post_order import PostOrder
from mis_engine.solvers.dp.records import Structs
from mis_engine.solvers.dp.seed_sets import members
from mis_engine.utils.jit import interpreted


@dataclass(frozen=True, eq=False)
class ValueCurve:
    """The points at which the best value rises."""

    points: Structs
    """In the post-order's units. All else is in the instance's."""
    links: Ints
    order: PostOrder
    plain: bool
    """Whether the pass did without the compiler."""

    @cached_property
    def cost(self) -> Ints:
        cost: Ints = self.points["cost"]
        return cost * self.order.cost_unit

    @cached_property
    def value(self) -> Ints:
        value: Ints = self.points["value"]
        return (value + self.order.total_profit) * self.order.profit_unit

    def seeds(self, point: int) -> Ints:
        """Seeds, in increasing order, with exactly this point's cost and value."""
        found = np.empty(len(self.order.nodes), np.int64)
        collect = interpreted(members) if self.plain else members
        count = collect(self.links, self.points[point]["seeds"], found)
        return np.sort(self.order.position[found[:count]])

    def solution(self, point: int, bound: int) -> RawSolution:
        """A point as the table claims it, for simulation to check. The caller names the method."""
        return RawSolution(self.seeds(point), int(self.value[point]), int(bound))
