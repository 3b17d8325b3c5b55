"""Seed sets that share their parts, so that no table is kept for a traceback.

A link is ~v for the single node v, or two earlier links packed together for their union.
Link 0 is the empty set.
"""

from mis_engine.model.rational import Ints
from mis_engine.solvers.dp.records import BITS, MASK, ArrayFullError, Struct, Structs
from mis_engine.utils.jit import kernel_noalloc, subkernel


@subkernel
def single(state: Struct, links: Ints, node: int) -> int:
    """A new link for the set of one node."""
    link: int = state["links"]
    if link >= len(links):
        raise ArrayFullError("links")
    links[link] = ~node
    state["links"] = link + 1
    return link


@subkernel
def collect(state: Struct, points: Structs, links: Ints, moved: Ints) -> None:
    """Discard the links that no point on the stack leads to."""
    for link in range(state["links"]):
        moved[link] = 0
    for i in range(state["points"]):
        moved[points[i]["seeds"]] = 1
    for link in range(state["links"] - 1, 0, -1):
        if moved[link] and links[link] > 0:
            moved[links[link] >> BITS] = moved[links[link] & MASK] = 1
    moved[0] = 0
    kept = 1
    for link in range(1, state["links"]):
        if moved[link]:
            pair = links[link]
            if pair > 0:
                pair = moved[pair >> BITS] << BITS | moved[pair & MASK]
            links[kept], moved[link] = pair, kept
            kept += 1
    for i in range(state["points"]):
        points[i]["seeds"] = moved[points[i]["seeds"]]
    state["links"] = kept


@kernel_noalloc
def members(links: Ints, link: int, found: Ints) -> int:
    """Write a set's nodes at the start of `found`, and return their number.

    The sets still to open wait at its end. They are disjoint and not empty, so a place for each
    node of the network is enough.
    """
    count, waiting = 0, len(found)
    if link:
        waiting -= 1
        found[waiting] = link
    while waiting < len(found):
        pair = links[found[waiting]]
        if pair < 0:
            found[count] = ~pair
            count += 1
            waiting += 1
        else:
            found[waiting], found[waiting - 1] = pair >> BITS, pair & MASK
            waiting -= 1
    return count
