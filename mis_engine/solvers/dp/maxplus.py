"""The max-plus convolution of two lists, offered to the front."""

import numpy as np

from mis_engine.solvers.dp.pareto_merge import count_work, offer
from mis_engine.solvers.dp.records import BITS, MASK, NEVER, ZERO, ArrayFullError, Struct, Structs
from mis_engine.utils.jit import subkernel

MAX_TABLE = 1 << 20


@subkernel
def offer_sums(state: Struct, front: Structs, points: Structs, one: int, other: int) -> None:
    """Where sums outnumber their costs or values, tabulate them along the shorter of those axes.

    Otherwise merge in one shifted copy of the longer list for each point of the shorter.
    """
    if (one & MASK) - (one >> BITS) > (other & MASK) - (other >> BITS):
        one, other = other, one
    begin, stop, first, end = one >> BITS, one & MASK, other >> BITS, other & MASK
    if stop - begin > 2:
        cost = points[begin]["cost"] + points[first]["cost"]
        value = points[begin]["value"] + points[first]["value"]
        costs = min(points[stop - 1]["cost"] + points[end - 1]["cost"], state["budget"]) - cost + 1
        values = points[stop - 1]["value"] + points[end - 1]["value"] - value + 1
        if costs <= 0:
            return
        if min(costs, values) < min((stop - begin) * (end - first), MAX_TABLE):
            if state["points"] + min(costs, values) > len(points):
                raise ArrayFullError("points")
            if costs <= values:
                table = _by_cost(state, points, one, other, cost, costs)
            else:
                table = _by_value(state, points, one, other, value, values)
            offer(state, front, points, table, ZERO, ZERO, ZERO)
            return
    for i in range(begin, stop):
        point = points[i]
        offer(state, front, points, other, point["cost"], point["value"], point["seeds"])


# Both tables lie just beyond the stack of points. Unsigned indexes spare Numba's test for negative
# ones, which would take much of the inner loop.


@subkernel
def _by_cost(state: Struct, points: Structs, one: int, other: int, least: int, costs: int) -> int:
    """The most value at each cost from `least` on."""
    table: int = state["points"]
    for k in range(costs):
        points[table + k]["cost"], points[table + k]["value"] = least + k, -NEVER
    for i in range(one >> BITS, one & MASK):
        count_work(state, ((other & MASK) - (other >> BITS)) // 4)
        shift, value = table + points[i]["cost"] - least, points[i]["value"]
        seeds = points[i]["seeds"] << BITS
        for j in range(other >> BITS, other & MASK):
            point = points[np.uint64(j)]
            if shift + point["cost"] >= table + costs:
                break
            best = points[np.uint64(shift + point["cost"])]
            if value + point["value"] > best["value"]:
                best["value"], best["seeds"] = value + point["value"], seeds | point["seeds"]
    return table << BITS | table + costs


@subkernel
def _by_value(state: Struct, points: Structs, one: int, other: int, least: int, values: int) -> int:
    """The least cost of each value from `least` on, without the dominated ones."""
    table: int = state["points"]
    for k in range(values):
        points[table + k]["cost"], points[table + k]["value"] = NEVER, least + k
    for i in range(one >> BITS, one & MASK):
        count_work(state, ((other & MASK) - (other >> BITS)) // 4)
        shift, cost = table + points[i]["value"] - least, points[i]["cost"]
        seeds, room = points[i]["seeds"] << BITS, state["budget"] - cost
        for j in range(other >> BITS, other & MASK):
            point = points[np.uint64(j)]
            if point["cost"] > room:
                break
            best = points[np.uint64(shift + point["value"])]
            if cost + point["cost"] < best["cost"]:
                best["cost"], best["seeds"] = cost + point["cost"], seeds | point["seeds"]
    begin, cheapest = table + values, NEVER
    for k in range(table + values - 1, table - 1, -1):
        if points[k]["cost"] < cheapest:
            cheapest, begin = points[k]["cost"], begin - 1
            points[begin] = points[k]
    return begin << BITS | table + values
