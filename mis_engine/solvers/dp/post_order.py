"""The nodes in the order in which the dynamic program takes them."""

from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from mis_engine.model.instance import Instance
from mis_engine.model.rational import Flags, Ints
from mis_engine.solvers.core.shape import Components, is_tiny, shape_of
from mis_engine.solvers.dp.records import NODE, PART, Structs
from mis_engine.solvers.dp.rooting import root_forest
from mis_engine.utils.jit import kernel, python_if_tiny


@dataclass(frozen=True, eq=False)
class PostOrder:
    """Component after component, and in each, children before their parents.

    The nodes of a cycle come after all the trees that hang from it, in their order round it.
    Those of a clique come by falling threshold, counted in neighbours.
    """

    nodes: Structs
    parts: Structs
    position: Ints
    """Each node's position in the instance."""
    cost_unit: int
    profit_unit: int
    """The common factors that were divided out of the costs and the profits."""
    total_cost: int
    total_profit: int

    @cached_property
    def cheapest(self) -> Ints:
        """The least cost of 1, 2, 3 … seeds that are not free."""
        cost = self.nodes["cost"]
        return np.cumsum(np.sort(cost[cost > 0]))

    @cached_property
    def seedable_profit(self) -> int:
        """The profit of the nodes that do not influence themselves."""
        return int(self.nodes["profit"][self.nodes["threshold"] > 0].sum())

    @cached_property
    def on_cycles(self) -> int:
        """The number of nodes that lie on a cycle."""
        return int(
            (self.parts["stop"] - self.parts["cycle_start"])[self.parts["clique"] == 0].sum()
        )


_post_orders: WeakKeyDictionary[Instance, PostOrder] = WeakKeyDictionary()


def post_order_of(instance: Instance) -> PostOrder:
    """The post-order with each tree rooted at its centre, made once for each instance."""
    post_order = _post_orders.get(instance)
    if post_order is None:
        post_order = _post_orders[instance] = build_post_order(instance)
    return post_order


def build_post_order(instance: Instance, root: int | None = None) -> PostOrder:
    """Order an instance whose shape has a DP. `root`, if given, is a node of a tree."""
    components = shape_of(instance).components
    parts = np.zeros(len(components.size), PART)
    parts["stop"] = np.cumsum(components.size)
    parts["start"] = parts["stop"] - components.size
    parts["clique"] = components.cycles > 1
    parts["cycle_start"] = np.where(parts["clique"], parts["start"], parts["stop"])
    forest = root_forest(instance, components, parts, root)
    threshold = _place_cliques(instance, components, parts, forest["slot"])

    # A node of threshold 0 needs no help, and one that cannot be influenced has no use for it.
    needs_weight = (threshold > 0) & (threshold <= instance.incoming)
    cost_unit, profit_unit = (int(np.gcd.reduce(a)) or 1 for a in (instance.cost, instance.profit))
    cost, profit = instance.cost // cost_unit, instance.profit // profit_unit
    nodes, position = np.empty(len(instance), NODE), np.empty(len(instance), np.int64)
    python_if_tiny(_arrange, is_tiny(instance))(
        forest, threshold, cost, profit, needs_weight, nodes, position
    )
    totals = int(cost.sum()), int(profit.sum())
    return PostOrder(nodes, parts, position, cost_unit, profit_unit, *totals)


def _place_cliques(instance: Instance, components: Components, parts: Structs, slot: Ints) -> Ints:
    """Give slots to the members of cliques. Returns all thresholds, theirs in neighbours."""
    if not parts["clique"].any():
        return instance.threshold
    threshold = instance.threshold.copy()
    members = np.flatnonzero(parts["clique"][components.of])
    of = components.of[members]
    weight = instance.incoming[members] // (components.size[of] - 1)
    threshold[members] = -(-threshold[members] // weight)
    order = np.lexsort((-threshold[members], of))
    rank = np.arange(len(members)) - np.searchsorted(of[order], of[order])
    slot[members[order]] = parts["start"][of[order]] + rank
    return threshold


@kernel
def _arrange(
    forest: Structs,
    threshold: Ints,
    cost: Ints,
    profit: Ints,
    needs_weight: Flags,
    nodes: Structs,
    position: Ints,
) -> None:
    for v in range(len(forest)):
        rooted = forest[v]
        node, position[rooted["slot"]] = nodes[rooted["slot"]], v
        node["threshold"], node["cost"], node["profit"] = threshold[v], cost[v], profit[v]
        node["children"] = rooted["children"]
        node["up"] = rooted["up"] if needs_weight[rooted["parent"]] else 0
        node["down"] = rooted["down"] if needs_weight[v] else 0
