"""The few rows of a tree's tables from which one cell is worked out, with headings in words."""

from collections.abc import Iterable

from mis_engine.textbook.record import Cell
from mis_engine.view.tables.explain import cell_fields
from mis_engine.view.tables.notation import TEXT, role_name
from mis_engine.view.tables.table_set import DPTableSet
from mis_engine.view.words import listed

WordedRow = tuple[str, list[Cell]]
_MAX_SIDES = 3


def worded_rows(dp: DPTableSet, cell: Cell, reads: Iterable[Cell]) -> list[WordedRow]:
    return [(_heading(dp, row[0]), row) for row in rows_around(dp, cell, reads)]


def rows_around(dp: DPTableSet, cell: Cell, reads: Iterable[Cell]) -> list[list[Cell]]:
    """The rows of the cells that it reads, then its own. Earlier children come before the next.

    A node's other roles are given too, since choosing among them is part of the work.
    """
    wanted = {*reads, cell}
    rows = [
        row
        for table in dict.fromkeys(map(dp.table_of, wanted))
        for row in table.rows.values()
        if wanted.intersection(row) or _is_another_role(dp, row[0], cell)
    ]
    return sorted(
        rows, key=lambda row: (cell in row, row[0].key[1] != cell.key[1], dp.position[row[0]])
    )


def _is_another_role(dp: DPTableSet, first: Cell, cell: Cell) -> bool:
    if first.key[0] != "MIS" or dp.repeats_a_row(first):
        return False
    if cell.key[0] == "MIS":
        return dp.position[first] < dp.position[cell] and first.key[-1] == cell.key[-1]
    return dp.is_residual(first) is (cell.key[0] == "free")


def _heading(dp: DPTableSet, cell: Cell) -> str:
    kind, v, *indices = cell.key
    fields = cell_fields(dp, cell)
    timed = dp.instance.rounds > 1
    if kind == "MIS":
        kind = role_name(indices[1])
        fields["by"] = f" by round {fields['tau']}" * timed
        if dp.is_residual(cell) and kind == "persuaded":
            kind, fields["parent"] = "helped", dp.names[dp.tree.parent[v] or 0]
    elif kind == "help":
        fields["early"] = f"influenced before round {indices[0]}" if timed else "seeded"
    elif kind == "free" and indices[0] and not timed:
        kind = "own"  # a parent that is persuaded in the only round cannot help
    elif kind in ("A", "B", "C"):
        fields["sides"] = _sides(dp, dp.tree.children[v][: indices[kind == "B"]])
        fields["before"] = f" before round {indices[0]}" * timed
        kind = "forest" if v is None else kind
    return str(TEXT["row"][kind].format(**fields))


def _sides(dp: DPTableSet, children: list[int]) -> str:
    names = [dp.names[u] for u in children]
    if len(names) < 2:
        return f"{names[0]}’s subtree" if names else "No child yet"
    if len(names) > _MAX_SIDES:
        return f"Subtrees of {names[0]} to {names[-1]}"
    return f"Subtrees of {listed(names)}"
