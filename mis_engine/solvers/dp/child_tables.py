"""The tables A, B and C of the tree recurrence: one label of a node, over all its children."""

from mis_engine.solvers.dp.maxplus import offer_sums
from mis_engine.solvers.dp.pareto_merge import keep, lower, restart
from mis_engine.solvers.dp.records import (
    BITS,
    ONE,
    ZERO,
    ZERO_LIST,
    ArrayFullError,
    Struct,
    Structs,
    TraversalArrays,
)
from mis_engine.utils.jit import subkernel

SPARE_POINTS = 1 << 16
"""About how many points of one table A are kept, beyond four for each child."""


@subkernel
def _useful(weight: int, to_come: int, low: int, high: int) -> int:
    """The least weight that is as good as this one for both thresholds, or −1 if it is no good."""
    if weight + to_come >= high:
        return min(weight, high)
    return min(weight, low) if weight + to_come >= low else -1


@subkernel
def _bound_weights(frames: Structs, rows: Structs, points: Structs, first: int, stop: int) -> int:
    """Return the weight that the children can send, and fill in what `_can_afford` reads."""
    total, free_weight, rate = 0, 0.0, 0.0
    for child in range(first, stop):
        frame = frames[child]
        span = rows[frame["row"]]["help"]
        if span:
            total += frame["weight"]
            if points[span >> BITS]["cost"]:
                rate = max(rate, frame["weight"] / points[span >> BITS]["cost"])
            else:
                free_weight += frame["weight"]
        frame["free_weight"], frame["rate"] = free_weight, rate
    return total


@subkernel
def _can_afford(frame: Struct, budget: int, weight: int) -> bool:
    """Whether this child and those below it might send `weight` for `budget`.

    The margin is far wider than any rounding error, so the answer errs only towards yes.
    """
    return bool(weight <= (frame["free_weight"] + frame["rate"] * budget) * (1 + 1e-6))


@subkernel
def _add_child(
    state: Struct,
    memory: TraversalArrays,
    child: int,
    old: tuple[int, int],
    weights: tuple[int, int, int, int],
    by_reference: bool,
) -> tuple[int, int]:
    """From the range of groups `old`, make that of the groups with one more child.

    `weights` holds the child's own, then the last three arguments of `_useful`. Groups pass through
    one front by falling weight, so a point is kept only if none with as much weight dominates it.
    """
    frames, groups, front, points = memory.frames, memory.groups, memory.front, memory.points
    weight, to_come, low, high = weights
    row, half = memory.rows[frames[child]["row"]], len(groups) >> 1
    depending, end = old
    if 2 * (end - depending) > half:
        raise ArrayFullError("groups")
    alone, made, sent, span = depending, half - depending, high, ZERO
    while sent >= 0:
        # The next source is a group that depends on this child, or one that does not.
        with_help = without = -1
        if depending < end:
            with_help = _useful(groups[depending]["weight"] + weight, to_come, low, high)
        if alone < end:
            without = _useful(groups[alone]["weight"], to_come, low, high)
        if max(with_help, without) < sent:
            if state["size"]:
                span = keep(state, front, points, memory.links, ZERO)
            if span:
                groups[made]["weight"], groups[made]["list"] = sent, span
                made += 1
            sent, span = max(with_help, without), ZERO
            continue
        if without == sent:
            source, offered = groups[alone]["list"], row["free"]
            alone += 1
        else:
            source, offered = groups[depending]["list"], row["help"]
            depending += 1
            if _useful(groups[depending - 1]["weight"], to_come, low, high) == sent:
                continue  # the help is not needed, and the free list is at least as good
        if by_reference:
            span = offered
        elif offered:
            spent = points[source >> BITS]["cost"] + points[offered >> BITS]["cost"]
            if sent >= low or _can_afford(frames[child - 1], state["budget"] - spent, low - sent):
                offer_sums(state, front, points, source, offered)
    return half - old[0], made


@subkernel
def fold(
    state: Struct,
    memory: TraversalArrays,
    first: int,
    stop: int,
    low: int,
    high: int,
    seed_cost: int,
) -> tuple[int, int]:
    """Combine the rows in use of the frames from `first` to `stop`, from the top of the stack down.

    Returns the list of choices that send the node a weight of `high`, and that of the further
    choices that send `low`. Choices that do no better than seeding the node, for `seed_cost`, are
    left out. A `seed_cost` of −1 asks for the table A that tells, and leaves it in the frames.
    """
    frames, rows, groups, points = memory.frames, memory.rows, memory.groups, memory.points
    to_come = _bound_weights(frames, rows, points, first, stop) if high else 0
    if low and not (low <= to_come and _can_afford(frames[stop - 1], state["budget"], low)):
        return 0, 0
    wanted = (
        high
        if low < high <= to_come and _can_afford(frames[stop - 1], state["budget"], high)
        else low
    )
    base = bottom = state["points"]
    begin, end = ZERO, ONE
    groups[0]["weight"], groups[0]["list"] = 0, ZERO_LIST
    for child in range(stop - 1, first - 1, -1):
        weight = frames[child]["weight"] if high and rows[frames[child]["row"]]["help"] else 0
        to_come -= weight
        written, only = state["points"], child == stop - 1  # one child's lists serve as they are
        dominating = frames[child]["seeded"] if wanted and not only else 0
        restart(state, memory.front, points, dominating, seed_cost)
        weights = weight, to_come, low, wanted
        begin, end = _add_child(state, memory, child, (begin, end), weights, only)
        if end == begin:
            break
        if seed_cost < 0 and written - bottom < SPARE_POINTS + 4 * (stop - first):
            frames[child]["seeded"], base = groups[begin]["list"], state["points"]
        elif written > base:
            drop = lower(state, points, written, base)
            for group in range(begin, end):
                groups[group]["list"] -= drop
    upper = groups[begin]["list"] if begin < end and groups[begin]["weight"] == high else 0
    other = groups[end - 1]["list"] if begin < end and groups[end - 1]["weight"] < high else 0
    return upper, other
