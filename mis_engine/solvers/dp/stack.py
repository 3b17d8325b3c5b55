"""The stack of finished subtrees: frames, with their rows and points in the same order."""

from mis_engine.solvers.dp.pareto_merge import lower
from mis_engine.solvers.dp.records import ArrayFullError, Struct, Structs, TraversalArrays
from mis_engine.utils.jit import subkernel


@subkernel
def add_row(rows: Structs, at: int, label: int, help_: int, free: int) -> int:
    """Write a row, and return the place for the next."""
    if at + 1 >= len(rows):
        raise ArrayFullError("rows")
    row = rows[at]
    row["label"], row["help"], row["free"] = label, help_, free
    return at + 1


@subkernel
def replace(
    state: Struct,
    memory: TraversalArrays,
    first: int,
    new_rows: tuple[int, int],
    written: int,
    weight: int,
) -> None:
    """Swap in one frame, of `new_rows` and the points from `written` on, for those from `first` on.

    This is the only change to the stack, and it cannot fail: a step that raises has done nothing.
    """
    frames, rows = memory.frames, memory.rows
    drop = lower(state, memory.points, written, frames[first - 1]["points"])
    at = frames[first - 1]["rows"]
    for source in range(new_rows[0], new_rows[1]):
        rows[at] = rows[source]
        rows[at]["help"] = max(rows[at]["help"] - drop, 0)
        rows[at]["free"] = max(rows[at]["free"] - drop, 0)
        at += 1
    frame = frames[first]
    frame["rows"], frame["points"], frame["weight"] = at, state["points"], weight
    state["depth"] = first + 1
