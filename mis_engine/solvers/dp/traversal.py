"""The whole dynamic program, as steps on a stack that can be paused and taken up again.

Frame 0 is a sentinel. Frame 1 holds the one list of all the components finished so far.
"""

from mis_engine.solvers.dp.clique import offer_clique
from mis_engine.solvers.dp.cycle import plan_cuts, push_cycle_children
from mis_engine.solvers.dp.maxplus import offer_sums
from mis_engine.solvers.dp.pareto_merge import keep
from mis_engine.solvers.dp.records import (
    ONE,
    ZERO,
    ZERO_LIST,
    ArrayFullError,
    Struct,
    Structs,
    TraversalArrays,
)
from mis_engine.solvers.dp.seed_sets import collect
from mis_engine.solvers.dp.stack import add_row, replace
from mis_engine.solvers.dp.tree_recurrence import solve_node
from mis_engine.utils.jit import kernel_noalloc, subkernel

FIRST_TREE = 2


@subkernel
def _choose_labels(state: Struct, part: Struct) -> None:
    """Where time cannot run out, labels need not rise along an arc, and two are enough.

    An edge of a tree is depended on in one direction only, so no node can come to depend on itself.
    Round a cycle it could: there, label 2 marks whatever depends on the cut edge.
    """
    if state["rounds"] >= part["stop"] - part["start"]:
        state["last"], state["lag"] = (2 if part["cycle_start"] < part["stop"] else 1), 0
    else:
        state["last"], state["lag"] = state["rounds"], 1


@subkernel
def _close(state: Struct, memory: TraversalArrays, part: Struct, nodes: Structs) -> None:
    """A step that makes a frame of one list: a clique, the best cut so far, or the new total.

    The last row of any frame has its own list as its free list.
    """
    frames, rows, front, points = memory.frames, memory.rows, memory.front, memory.points
    depth = state["depth"]
    at = frames[depth - 1]["rows"]
    if state["node"] < part["stop"]:
        first = depth
        offer_clique(state, part, nodes, front, points, memory.links)
    elif state["cut"] < state["cuts"]:
        first = depth - 2 if state["cut"] else depth - 1
        for frame in range(first, depth):
            offer_sums(state, front, points, ZERO_LIST, rows[frames[frame]["rows"] - 1]["free"])
    else:
        first = FIRST_TREE - 1
        offer_sums(state, front, points, rows[0]["free"], rows[at - 1]["free"])
    written = state["points"]
    end = add_row(rows, at, ZERO, ZERO, keep(state, front, points, memory.links, ONE))
    replace(state, memory, first, (at, end), written, ZERO)

    state["node"], state["hanging"] = part["stop"], FIRST_TREE
    if first < FIRST_TREE:
        state["part"], state["cut"] = state["part"] + 1, 0
    elif state["cuts"]:
        state["cut"] += 1
        if state["cut"] < state["cuts"]:
            state["node"] = part["cycle_start"]


@kernel_noalloc
def traverse(states: Structs, memory: TraversalArrays, parts: Structs, nodes: Structs) -> None:
    """Take the remaining steps, or raise `ArrayFullError` or `PausedError` between two of them."""
    state = states[0]
    while state["part"] < len(parts):
        part, depth = parts[state["part"]], state["depth"]
        if state["node"] == part["start"]:
            _choose_labels(state, part)
            plan_cuts(state, part, nodes)
        state["points"], state["size"] = memory.frames[depth - 1]["points"], 0
        if 2 * state["links"] > len(memory.links):
            collect(state, memory.points, memory.links, memory.moved)
            if 4 * state["links"] + state["points"] > len(memory.links):
                raise ArrayFullError("links")  # or the next collection would come too soon
        if state["node"] == part["stop"] or part["clique"]:
            _close(state, memory, part, nodes)
            continue
        node, on_cycle = nodes[state["node"]], state["node"] >= part["cycle_start"]
        first, stop = depth - node["children"], depth
        if on_cycle:
            first = depth - 1 if state["node"] > part["cycle_start"] else depth
            stop = push_cycle_children(state, part, node, memory.frames, memory.rows)
        solve_node(state, memory, node, first, stop)
        state["node"] += 1
        state["hanging"] += node["children"] if on_cycle else 0
