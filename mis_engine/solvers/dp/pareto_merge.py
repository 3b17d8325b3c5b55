"""The front: the undominated points among all those offered since it was last emptied.

It lives in one half of its array, and each merge writes the other half. A point that has joined
since the last `keep` is *fresh*: its `seeds` holds a flag and two sets, which get a link of their
own only if the point lasts until the next `keep`.
"""

import numpy as np

from mis_engine.model.rational import Ints
from mis_engine.solvers.dp.records import (
    BITS,
    MASK,
    NEVER,
    SHARES,
    ZERO,
    ArrayFullError,
    PausedError,
    Struct,
    Structs,
)
from mis_engine.utils.jit import subkernel

FRESH = 1 << 62
# The hot loops count in unsigned integers, which spares Numba's test for a negative index.
STEP = np.uint64(1)


@subkernel
def count_work(state: Struct, work: int) -> None:
    """Count the work about to be done. Another thread may lower what is allowed, to stop it."""
    state["work"] += work + 8
    if state["work"] > state["allowed"]:
        raise PausedError


@subkernel
def offer(
    state: Struct, front: Structs, points: Structs, span: int, cost: int, value: int, seeds: int
) -> None:
    """Merge in a list, with `cost`, `value` and the set `seeds` added to each of its points.

    Only the costs of the list need rise.
    """
    half = len(front) >> 1
    begin, length = half - state["front"], state["size"] + (span & MASK) - (span >> BITS)
    if length > half:
        raise ArrayFullError("front")
    count_work(state, length)
    i, i_stop = np.uint64(state["front"]), np.uint64(state["front"] + state["size"])
    j, j_stop, k = np.uint64(span >> BITS), np.uint64(span & MASK), np.uint64(begin)
    room, best, mark = state["budget"] - cost, state["floor"] - 1, FRESH | seeds << BITS
    while j < j_stop and points[j]["cost"] <= room:
        next_cost, next_value = points[j]["cost"] + cost, points[j]["value"] + value
        next_seeds = mark | points[j]["seeds"]
        if i < i_stop and front[i]["cost"] <= next_cost:
            old = front[i]
            i += STEP
            if old["cost"] == next_cost:
                j += STEP
            if old["cost"] < next_cost or old["value"] >= next_value:
                next_cost, next_value, next_seeds = old["cost"], old["value"], old["seeds"]
        else:
            j += STEP
        if next_value > best:
            new, best = front[k], next_value
            new["cost"], new["value"], new["seeds"] = next_cost, next_value, next_seeds
            k += STEP
    while i < i_stop:
        if front[i]["value"] > best:
            front[k] = front[i]
            k += STEP
        i += STEP
    state["front"], state["size"] = begin, np.int64(k) - begin


@subkernel
def restart(state: Struct, front: Structs, points: Structs, dominating: int, cost: int) -> None:
    """Empty the front but for the list `dominating`, at `cost` more. They are not fresh."""
    state["size"] = 0
    if dominating:
        offer(state, front, points, dominating, cost, ZERO, ZERO)
        for i in range(state["front"], state["front"] + state["size"]):
            front[i]["seeds"] = 0


@subkernel
def _filter(state: Struct, front: Structs) -> None:
    """Keep only the points that `gap` and `width` of the `PointFilter` allow."""
    begin = first = last = state["front"]
    stop, scale, multiplier, top = (
        begin + state["size"],
        state["scale"],
        state["multiplier"],
        -NEVER,
    )
    for i in range(begin, stop):
        score = scale * front[i]["value"] - multiplier * front[i]["cost"]
        if score > top:
            top, first = score, i
        if score == top:
            last = i
    tied = front[last]["cost"] - front[first]["cost"]
    aim, middle = front[first]["cost"] + tied * (state["share"] / SHARES), first
    while middle < last and front[middle]["cost"] < aim:
        middle += 1
    k = begin
    for i in range(begin, stop):
        near = abs(i - middle) < state["width"] or i in (first, last)
        if (
            near
            and top - (scale * front[i]["value"] - multiplier * front[i]["cost"]) <= state["gap"]
        ):
            front[k] = front[i]
            k += 1
    state["size"] = k - begin


@subkernel
def keep(state: Struct, front: Structs, points: Structs, links: Ints, whole: int) -> int:
    """Copy the fresh points, or the `whole` front, to a new list. With no fresh point, return 0."""
    if state["scale"] and state["size"] > 1:
        _filter(state, front)
    begin, linked, size = state["points"], state["links"], state["size"]
    enough = front[state["front"]]["value"] + state["reach"] if size else 0
    while size > 1 and front[state["front"] + size - 2]["value"] >= enough:
        state["size"] = size = size - 1
    if begin + size > len(points):
        raise ArrayFullError("points")
    if linked + size >= len(links):
        raise ArrayFullError("links")
    k, link, changed = np.uint64(begin), np.uint64(linked), False
    for i in range(np.uint64(state["front"]), np.uint64(state["front"] + size)):
        point = front[i]
        seeds = point["seeds"]
        if seeds >= FRESH:
            changed, seeds = True, seeds - FRESH
            if seeds >> BITS and seeds & MASK:
                links[link], seeds = seeds, np.int64(link)
                link += STEP
            else:
                seeds = seeds >> BITS | seeds & MASK
            point["seeds"] = seeds
        elif not whole:
            continue
        kept = points[k]
        kept["cost"], kept["value"], kept["seeds"] = point["cost"], point["value"], seeds
        k += STEP
    if not changed:
        return 0
    state["points"], state["links"] = np.int64(k), np.int64(link)
    return int(begin << BITS | state["points"])


@subkernel
def lower(state: Struct, points: Structs, begin: int, to: int) -> int:
    """Move the lists from `begin` on down to `to`. Returns what to subtract from their spans."""
    drop = begin - to
    for i in range(np.uint64(begin), np.uint64(state["points"])):
        points[i - np.uint64(drop)] = points[i]
    state["points"] -= drop
    return drop << BITS | drop
