"""Cycles, as one path for each way in which the cut edge can be used.

Cut 0 leaves the edge unused. In each other cut, one end has a label of at most σ and the other may
depend on it at labels above σ. Each end learns this from a dummy child.
"""

from mis_engine.solvers.dp.records import ONE, ZERO, ZERO_LIST, Struct, Structs
from mis_engine.solvers.dp.stack import add_row
from mis_engine.utils.jit import subkernel


@subkernel
def _deadlines(state: Struct, part: Struct, nodes: Structs, end: int, step: int) -> int:
    """How many values of σ matter for one end: λ, unless influence must start from near it."""
    if not state["lag"]:
        return 1
    for distance in range(min(state["last"], part["stop"] - part["cycle_start"] - 1)):
        node = nodes[end + step * distance]
        behind = node["down"] if step > 0 else nodes[end - distance - 1]["up"]
        if node["children"] or not node["threshold"]:
            break
        if behind < node["threshold"]:
            return distance + 1
    return int(state["last"])


@subkernel
def plan_cuts(state: Struct, part: Struct, nodes: Structs) -> None:
    """Count the cuts, and those that run forward: at most 2λ + 1, or 3 with no time bound."""
    state["cuts"] = state["forward"] = 0
    if part["cycle_start"] < part["stop"] and not part["clique"]:
        if part["forward"]:
            state["forward"] = _deadlines(state, part, nodes, part["cycle_start"], ONE)
        state["cuts"] = 1 + state["forward"]
        if part["backward"]:
            state["cuts"] += _deadlines(state, part, nodes, part["stop"] - 1, -ONE)


@subkernel
def push_cycle_children(
    state: Struct, part: Struct, node: Struct, frames: Structs, rows: Structs
) -> int:
    """Push a cycle node's children beyond the top of the stack, and return the new depth.

    The hanging trees were solved once, and lie lower in the stack: only their rows are copied.
    """
    depth: int = state["depth"]
    at = frames[depth - 1]["rows"]
    for tree in range(state["hanging"], state["hanging"] + node["children"]):
        for source in range(frames[tree - 1]["rows"], frames[tree]["rows"]):
            row = rows[source]
            at = add_row(rows, at, row["label"], row["help"], row["free"])
        frames[depth]["rows"], frames[depth]["weight"] = at, frames[tree]["weight"]
        depth += 1
    is_first = state["node"] == part["cycle_start"]
    if state["cut"] == 0 or not (is_first or state["node"] == part["stop"] - 1):
        return depth
    forward = state["cut"] <= state["forward"]
    sigma = state["cut"] - 1 - (0 if forward else state["forward"]) if state["lag"] else 1
    depending = ZERO_LIST if forward != is_first else ZERO
    at = add_row(rows, at, ZERO, ZERO, ZERO_LIST)
    frames[depth]["rows"] = add_row(rows, at, sigma + 1, depending, depending)
    frames[depth]["weight"] = part["forward"] if forward else part["backward"]
    return depth + 1
