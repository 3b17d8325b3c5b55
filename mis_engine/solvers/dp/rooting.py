"""Parents for all nodes, and their places in post-order, without recursion or adjacency lists."""

import numpy as np
from numpy.typing import NDArray

from mis_engine.model.instance import Instance
from mis_engine.model.rational import Ints
from mis_engine.solvers.core.shape import Components, is_tiny
from mis_engine.solvers.dp.records import Structs
from mis_engine.utils.jit import kernel, python_if_tiny

ROOTED = np.dtype(
    [(name, "i4") for name in ("parent", "degree", "size", "children", "slot", "vacant")]
    + [(name, "i8") for name in ("up", "down")]
)
"""Until a node is stripped, `parent` is the XOR of its `degree` remaining neighbours. `slot` is its
place in the post-order, and `vacant` the first slot not yet given to one of its descendants."""

MIN_HUB_CHILDREN = 16
"""With fewer children than this, their order matters little."""


def root_forest(
    instance: Instance, components: Components, parts: Structs, root: int | None
) -> Structs:
    """Give a slot to each node outside the cliques, and fill in the parts' cycles.

    A tree is rooted at its centre, unless it has `root`. A cycle is cut, and rooted at one end.
    """
    tiny, of, closing = is_tiny(instance), components.of, components.closing
    forest = np.zeros(len(instance), ROOTED)
    forest["parent"], forest["degree"] = components.neighbours, components.degree
    first, last = closing[components.cycles == 1].T
    forest["parent"][first] ^= last
    forest["degree"][first] -= 1
    # Two more neighbours than it has keep a root from being stripped.
    forest["degree"][last if root is None else [*last, root]] += 2

    order = np.empty(len(instance), np.int64)
    python_if_tiny(_strip, tiny)(forest, order)
    python_if_tiny(_store_weights, tiny)(*instance.out, of, closing, forest, parts)
    _sort_by_density(order, forest, instance.cost)
    python_if_tiny(_place_cycles, tiny)(closing, forest, parts)
    python_if_tiny(_place_trees, tiny)(order, of, forest, parts)
    return forest


def _sort_by_density(order: Ints, forest: Structs, cost: Ints) -> None:
    """Have a hub fold in first the leaves that send most weight for their cost.

    The bound on what the others can buy is then as tight as in a sorted knapsack.
    """
    children, parent = forest["children"], forest["parent"]
    at_hub = ((children >= MIN_HUB_CHILDREN)[parent] & (children == 0) & (parent >= 0))[order]
    chosen = order[at_hub]
    order[at_hub] = chosen[np.argsort((cost[chosen] + 1e-9) / (forest["up"][chosen] + 1e-9))]


@kernel
def _strip(forest: Structs, order: Ints) -> None:
    """Strip leaves, layer by layer, into `order`, and then add the nodes that are left."""
    queued = turn = stripped = 0
    for v in range(len(forest)):
        forest[v]["size"], forest[v]["slot"] = 1, -1
        if forest[v]["degree"] == 1:
            order[queued] = v
            queued += 1
    while turn < queued:
        node = forest[order[turn]]
        if node["degree"] == 1:
            parent = forest[node["parent"]]
            parent["parent"] ^= order[turn]
            parent["size"] += node["size"]
            parent["children"] += 1
            parent["degree"] -= 1
            order[stripped] = order[turn]
            stripped += 1
            if parent["degree"] == 1:
                order[queued] = node["parent"]
                queued += 1
        turn += 1
    for v in range(len(forest)):
        if forest[v]["degree"] != 1:
            forest[v]["parent"], order[stripped] = -1, v
            stripped += 1


@kernel
def _store_weights(
    start: Ints,
    head: NDArray[np.int32],
    weight: Ints,
    of: Ints,
    closing: Ints,
    forest: Structs,
    parts: Structs,
) -> None:
    """Note each arc's weight as that to a parent, from a parent, or across a cycle's cut."""
    for u in range(len(forest)):
        if parts[of[u]]["clique"]:
            continue
        for arc in range(start[u], start[u + 1]):
            v = head[arc]
            if forest[u]["parent"] == v:
                forest[u]["up"] = weight[arc]
            elif forest[v]["parent"] == u:
                forest[v]["down"] = weight[arc]
            elif closing[of[u], 0] == u:
                parts[of[u]]["forward"] = weight[arc]
            else:
                parts[of[u]]["backward"] = weight[arc]


@kernel
def _place_cycles(closing: Ints, forest: Structs, parts: Structs) -> None:
    """Put each cycle last in its part, and leave room before it for the hanging trees."""
    for index in range(len(parts)):
        part = parts[index]
        if part["clique"]:
            continue
        v = closing[index, 0]
        while v >= 0:
            part["cycle_start"] -= 1
            v = forest[v]["parent"]
        v, behind, turn = closing[index, 0], 0, 0
        while v >= 0:
            node = forest[v]
            node["slot"], node["vacant"] = part["cycle_start"] + turn, part["start"] + behind - turn
            node["children"] -= min(turn, 1)  # the node before it on the cycle is no hanging tree
            v, behind, turn = node["parent"], node["size"], turn + 1


@kernel
def _place_trees(order: Ints, of: Ints, forest: Structs, parts: Structs) -> None:
    """Number the other nodes in post-order, taller subtrees first, so few results wait at once."""
    for turn in range(len(order) - 1, -1, -1):
        node = forest[order[turn]]
        if node["slot"] < 0:
            if node["parent"] < 0:
                node["vacant"] = parts[of[order[turn]]]["start"]
            else:
                node["vacant"] = forest[node["parent"]]["vacant"]
                forest[node["parent"]]["vacant"] += node["size"]
            node["slot"] = node["vacant"] + node["size"] - 1
