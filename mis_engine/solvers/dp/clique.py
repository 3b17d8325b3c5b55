"""Complete graphs with equal weights, costs and profits: seed the highest thresholds."""

from mis_engine.model.rational import Ints
from mis_engine.solvers.dp.pareto_merge import offer
from mis_engine.solvers.dp.records import BITS, ZERO, ZERO_LIST, Struct, Structs
from mis_engine.solvers.dp.seed_sets import single
from mis_engine.utils.jit import subkernel


@subkernel
def _reached(nodes: Structs, start: int, stop: int, seeds: int, rounds: int) -> int:
    """How many nodes the first `seeds` influence. The others follow from the last one backwards."""
    waiting = stop
    for _ in range(rounds):
        before = waiting
        while waiting > start + seeds and nodes[waiting - 1]["threshold"] <= seeds + stop - before:
            waiting -= 1
        if waiting == before:
            break
    return seeds + stop - waiting


@subkernel
def offer_clique(
    state: Struct, part: Struct, nodes: Structs, front: Structs, points: Structs, links: Ints
) -> None:
    """Offer a point for each number of seeds, in time O(n²): linear in the number of arcs."""
    start, stop = part["start"], part["stop"]
    cost, profit, chosen = nodes[start]["cost"], nodes[start]["profit"], ZERO
    for seeds in range(stop - start + 1):
        if seeds * cost > state["budget"]:
            break
        if seeds:
            added = single(state, links, start + seeds - 1)
            if chosen:
                union = single(state, links, start)
                links[union], added = chosen << BITS | added, union
            chosen = added
        missed = stop - start - _reached(nodes, start, stop, seeds, state["rounds"])
        offer(state, front, points, ZERO_LIST, seeds * cost, -missed * profit, chosen)
        if not missed:
            break
