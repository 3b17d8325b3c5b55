"""The tree recurrence (Theorem 4): from the frames of a node's children to the node's own."""

from mis_engine.solvers.dp.child_tables import fold
from mis_engine.solvers.dp.pareto_merge import keep, offer
from mis_engine.solvers.dp.records import (
    NEVER,
    ONE,
    ZERO,
    ArrayFullError,
    Struct,
    Structs,
    TraversalArrays,
)
from mis_engine.solvers.dp.seed_sets import single
from mis_engine.solvers.dp.stack import add_row, replace
from mis_engine.utils.jit import subkernel


@subkernel
def _advance(
    frames: Structs, rows: Structs, first: int, stop: int, label: int
) -> tuple[int, bool, bool]:
    """Put each child's row for `label` in use.

    Returns the next label at which a row changes, and whether a help or a free list does there.
    """
    change, helps, frees = NEVER, False, False
    for child in range(first, stop):
        frame = frames[child]
        at = frame["row"] if label else frames[child - 1]["rows"]
        while at + 1 < frame["rows"] and rows[at + 1]["label"] <= label:
            at += 1
        frame["row"], frame["seeded"] = at, frame["seeded"] if label else 0
        if at + 1 < frame["rows"] and rows[at + 1]["label"] <= change:
            if rows[at + 1]["label"] < change:
                change, helps, frees = rows[at + 1]["label"], False, False
            helps |= rows[at + 1]["help"] != rows[at]["help"]
            frees |= rows[at + 1]["free"] != rows[at]["free"]
    return change, helps, frees


@subkernel
def _write_rows(
    state: Struct, rows: Structs, at: int, intervals: Structs, count: int, help_: int, own: int
) -> int:
    """Turn the running maxima in `intervals` into rows, one for each label at which one changes."""
    label, lag = ZERO, state["lag"]
    rising = falling = 0
    while label <= state["last"] + 1:
        while rising < count and (
            not intervals[rising]["full"] or intervals[rising]["first"] + lag <= label
        ):
            help_ = intervals[rising]["full"] or help_
            rising += 1
        while falling < count and (
            not intervals[falling]["reduced"] or intervals[falling]["last"] - lag < label
        ):
            falling += 1
        free = intervals[falling]["reduced"] if falling < count else own
        at = add_row(rows, at, label, help_, free)
        label = intervals[falling]["last"] - lag + 1 if falling < count else NEVER
        if rising < count and intervals[rising]["first"] + lag <= state["last"]:
            label = min(label, intervals[rising]["first"] + lag)
    return at


@subkernel
def _fold_intervals(
    state: Struct, memory: TraversalArrays, node: Struct, first: int, stop: int
) -> int:
    """Fill in the intervals of the labels from 1 to λ that matter, and return their number."""
    full, reduced = node["threshold"], max(node["threshold"] - node["down"], 0)
    label, helped, count = ONE, True, 0
    while label <= state["last"]:
        change, helps, frees = _advance(memory.frames, memory.rows, first, stop, label)
        change = min(change, state["last"] + 1)
        # With no new help, a later label is no better for t. With no free list about to get
        # worse, the next interval is as good for t′.
        for_reduced = reduced < full and (frees or change > state["last"])
        if helped or for_reduced:
            low, high = (reduced if for_reduced else full), (full if helped else reduced)
            upper, other = fold(state, memory, first, stop, low, high, node["cost"])
            if count == len(memory.intervals):
                raise ArrayFullError("intervals")
            interval = memory.intervals[count]
            interval["first"], interval["last"] = label, change - 1
            interval["full"], interval["reduced"] = (upper, other) if helped else (0, upper)
            count += 1
        label, helped = change, helps
    return count


@subkernel
def _take_maxima(
    state: Struct, memory: TraversalArrays, node: Struct, seeded: int, count: int, unreached: int
) -> tuple[int, int]:
    """Turn each interval's lists into the help list after it and the free list before it.

    Either becomes 0 if the interval adds nothing. Returns a seed's help list, and the own list.
    """
    front, points, links = memory.front, memory.points, memory.links
    state["size"] = 0
    if seeded:
        seed = single(state, links, state["node"])
        offer(state, front, points, seeded, node["cost"], ZERO, seed)
    own = as_seed = keep(state, front, points, links, ONE) if node["up"] else 0
    for index in range(count):
        interval = memory.intervals[index]
        if interval["full"]:
            offer(state, front, points, interval["full"], ZERO, ZERO, ZERO)
            interval["full"] = keep(state, front, points, links, ONE) if node["up"] else 0
            own = interval["full"] or own
    offer(state, front, points, unreached, ZERO, -node["profit"], ZERO)
    own = keep(state, front, points, links, ONE) or own
    for index in range(count - 1, -1, -1):
        interval = memory.intervals[index]
        if interval["reduced"]:
            offer(state, front, points, interval["reduced"], ZERO, ZERO, ZERO)
            interval["reduced"] = keep(state, front, points, links, ONE)
    return as_seed, own


@subkernel
def solve_node(state: Struct, memory: TraversalArrays, node: Struct, first: int, stop: int) -> None:
    """Replace the frames from `first` to `stop` by that of their parent, `node`."""
    frames, rows = memory.frames, memory.rows
    _advance(frames, rows, first, stop, ZERO)
    affordable = node["cost"] <= state["budget"]
    seeded = fold(state, memory, first, stop, ZERO, ZERO, -ONE)[0] if affordable else 0
    count = _fold_intervals(state, memory, node, first, stop)
    _advance(frames, rows, first, stop, state["last"] + 1)
    unreached = fold(state, memory, first, stop, ZERO, ZERO, ZERO)[0]

    written, begin = state["points"], frames[stop - 1]["rows"]
    as_seed, own = _take_maxima(state, memory, node, seeded, count, unreached)
    end = _write_rows(state, rows, begin, memory.intervals, count, as_seed, own)
    replace(state, memory, first, (begin, end), written, node["up"])
