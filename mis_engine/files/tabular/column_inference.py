"""Inferring what the columns of an edge list are, besides its source and target."""

from collections import Counter
from dataclasses import replace

import numpy as np

from mis_engine.files.base.lines import is_integer
from mis_engine.files.tabular import vocabulary
from mis_engine.files.tabular.ambiguity import Alternative, AmbiguousFileError
from mis_engine.files.tabular.column_names import ROLE_NAMES, find_roles, name_key, quote_list
from mis_engine.files.tabular.column_profile import (
    SAMPLE,
    UNIX_TIME,
    ColumnProfile,
    is_row_index,
    profile_columns,
)
from mis_engine.files.tabular.directions import direction_of
from mis_engine.files.tabular.grid import CellGrid
from mis_engine.files.tabular.locale_numbers import is_numeric, mostly_numeric
from mis_engine.files.tabular.reader_types import TextTable
from mis_engine.files.tabular.relations import tie_value
from mis_engine.utils.errors import InputError, quote

_FLAGS = {"true", "false", "yes", "no", "0", "1", "-", "mutual", "both", "bidirectional"}
"""Words for a direction that mean other things under other headings."""
_NOT_TIES = vocabulary.TIMES | {
    *("strong", "weak", "reciprocal", "reciprocated", "mutual", "same", "id", "type", "no")
}


def infer_edge_columns(table: TextTable, has_names: bool, notes: list[str]) -> TextTable:
    """The table, whose roles are its two ends, with its direction, weight, tie and relation."""
    roles = dict(table.roles)

    def free() -> list[ColumnProfile]:
        return [column for column in columns if column.name not in roles.values()]

    columns = profile_columns(table)
    if direction := next(filter(is_direction_column, free()), None):
        roles["direction"] = direction.name
    if has_names:
        roles = find_roles(table.columns, ["weight"], roles)
    elif weight := _unnamed_weight(table, free(), notes):
        roles["weight"] = weight
    ties = _tie_columns(replace(table, roles=roles), columns, free(), has_names)
    if len(ties) == 1:
        roles["tie"] = ties[0]
    kinds = [column for column in free() if column.name not in ties and len(column.values) > 1]
    if has_names:
        roles = find_roles((column.name for column in kinds), ["relation"], roles)
    elif len(columns) == 3 and kinds and not kinds[0].is_numeric and not kinds[0].is_attribute:
        roles["relation"] = kinds[0].name
    return replace(table, roles=roles, tie_columns=tuple(ties) if len(ties) > 1 else ())


def is_direction_column(column: ColumnProfile) -> bool:
    key = name_key(column.name)
    if key in ("directed", "isdirected"):
        return True
    if key == "undirected":
        return all(direction_of(cell) is not None for cell in column.values)
    named = key in ROLE_NAMES["direction"]
    values = (set(column.cells) if named else set(column.sample)) - {""}
    known = {cell.casefold() for cell in values if direction_of(cell) is not None}
    if key == "direction" and known & {"mutual", "both", "bidirectional"}:
        return True
    return bool(known - _FLAGS) and (named or len(known) == len(values))


def _unnamed_weight(table: TextTable, free: list[ColumnProfile], notes: list[str]) -> str | None:
    """The first column of numbers after the source."""
    order = list(table.columns)
    last = order.index(table.roles["target"]) + 2
    for column in free:
        if not order.index(table.roles["source"]) < order.index(column.name) <= last:
            continue
        sample = list(filter(None, column.sample)) or list(filter(None, column.cells))[:SAMPLE]
        between = order.index(column.name) < last - 2
        if all(map(UNIX_TIME.fullmatch, sample)) or column.holds_dates:
            notes.append(f"{quote(column.name)} of {table.name} looks like times, not weights.")
        elif any(map(is_numeric, sample)) or (len(table) == 1 and not between):
            return column.name
    return None


def _tie_columns(
    table: TextTable, columns: list[ColumnProfile], free: list[ColumnProfile], has_names: bool
) -> list[str]:
    """The columns that say whether a row is a tie: by their heading, or if all pairs are listed."""
    flags = [column for column in free if _holds_ties(column) and _is_on_edges(column, table)]
    if named := [column.name for column in flags if has_names and _is_named_tie(column, columns)]:
        return named
    flags = [c for c in flags if _marks_ties(c) and not c.is_named(_NOT_TIES)]
    if weight := next((c for c in columns if c.name == table.roles.get("weight")), None):
        flags = [column for column in flags if column.is_named(vocabulary.TIES)]
        # A file that states each edge's direction lists edges, and their weights may be 0.
        if "direction" not in table.roles and _holds_ties(weight) and _has_non_ties(weight):
            is_cell = has_names and name_key(weight.name) != "weight"  # as in a melted matrix
            flags = [weight] if is_cell or _is_binary(weight) else flags
    likely = [column for column in flags if column.is_named(vocabulary.TIES)]
    # Three nodes may be a triangle, so a short list needs a telling heading too.
    if not flags or len(table) < (3 if likely else 6) or not _lists_all_pairs(table):
        return []
    likely = likely or [
        column for column in flags if _is_binary(column) and not column.is_attribute
    ]
    return [column.name for column in likely or flags[: len(flags) == 1]]


def _holds_ties(column: ColumnProfile) -> bool:
    return bool(column.values) and all(tie_value(cell) is not None for cell in column.values)


def _is_on_edges(column: ColumnProfile, table: TextTable) -> bool:
    """A table may also have rows for nodes, with no target, and columns that only those fill."""
    targets = table.columns[table.roles["target"]]
    return any(cell and target for cell, target in zip(column.cells, targets, strict=True))


def _has_non_ties(column: ColumnProfile) -> bool:
    return any(tie_value(cell) == "0" for cell in column.values)


def _marks_ties(column: ColumnProfile) -> bool:
    """Whether the rows that are no ties hold 0, or are blank where the others hold 1."""
    return _has_non_ties(column) or ("" in column.sample and _is_binary(column))


def _is_binary(column: ColumnProfile) -> bool:
    return set(map(tie_value, column.values)) <= {"0", "1", "1.0"}


def _is_named_tie(column: ColumnProfile, columns: list[ColumnProfile]) -> bool:
    if column is columns[0] and is_row_index(column.sample):
        return False
    if name_key(column.name) in ROLE_NAMES["tie"]:
        return _is_binary(column) or (_has_non_ties(column) and not column.is_unique)
    if column.is_named(_NOT_TIES):
        return False
    return column.is_named({"tie"}) or (column.is_named({"edge", "link"}) and _is_binary(column))


def _lists_all_pairs(table: TextTable) -> bool:
    """Whether nearly every pair within each group of nodes, or across two modes, has a row."""
    from networkx.utils import UnionFind

    tails, heads = (table.columns[table.roles[end]][: 50 * SAMPLE] for end in ("source", "target"))
    pairs = set(zip(tails, heads, strict=True))
    groups: UnionFind[str] = UnionFind()
    for pair in pairs:
        groups.union(*pair)
    sources, targets = (Counter(groups[node] for node in set(ends)) for ends in (tails, heads))
    if min(max(sources.values()), max(targets.values())) < 2:
        return False
    # Between the sources and targets of a group, a list of unordered pairs has half the rows.
    possible = sum(sources[group] * targets[group] for group in sources)
    both = len(set(tails) & set(heads))
    one_order = not any((head, tail) in pairs for tail, head in pairs if head != tail)
    ordered = sum(
        size * (size - 1) for size in Counter(groups[n] for n in {*tails} & {*heads}).values()
    )
    loops = sum(tail == head for tail, head in pairs)
    return len(pairs) - loops >= 0.9 * (possible - both - one_order * ordered / 2)


def check_is_edge_list(body: CellGrid, table: TextTable) -> None:
    """Refuse rows that could equally be adjacency lists, or names split at their spaces."""
    order, roles = list(table.columns), table.roles
    later = order[order.index(roles["target"]) + 1 :]
    for row, cell in enumerate(table.columns[roles["source"]][:SAMPLE]):
        if " -> " in cell:
            raise InputError(
                f"{table.place(row)}: {quote(cell)} is an edge, where a name should be. "
                "Write one edge on each line, such as: Ann -> Bob"
            )
    if not later or body.delimiter == "->":
        return
    used_widths = body.used_widths()
    lengths = set(np.unique(used_widths).tolist())
    ends = set(table.columns[roles["source"]]) | set(table.columns[roles["target"]])
    named = {e for e in ends if e and not is_numeric(e)} if len(ends) < 10**5 else set()
    named -= vocabulary.MISSING
    more_names = any(not named.isdisjoint(table.columns[name]) for name in later[:20])
    last = table.columns[later[-1]]
    ragged = len(lengths) > 1 and (len(later) > 1 or len(lengths) > 2)
    cut = body.delimiter == " " and not mostly_numeric(table.columns[later[0]][:SAMPLE])
    cut = cut and "direction" not in roles and (len(lengths) > 1 or len(later) > 1)
    ragged = ragged and (mostly_numeric(set(last)) or len(np.unique(body.widths)) > 2)
    if more_names or cut or ragged or (len(later) > 1 and holds_neighbours(table)):
        row = int(np.argmax(used_widths))
        raise AmbiguousFileError(
            f"{body.place(row)}: {quote_list(body.nonblank(row))} is not plainly a source, a "
            "target and a weight. Add a header, and put quotation marks round any name or number "
            f"that holds {quote(body.delimiter)}.",
            [
                Alternative("a node and its neighbours on each row", "format", "adjlist"),
                Alternative("an edge on each row", "format", "edges"),
            ],
        )


def holds_neighbours(table: TextTable) -> bool:
    """Whether the first column lists distinct nodes, and each row goes on to name others."""
    first, *others = profile_columns(table)
    if not first.is_unique or len(first.cells) < 3:
        return False
    ids = set(first.cells)
    rows = zip(first.sample, *(column.sample for column in others), strict=True)
    named = [[cell for cell in row if cell in ids] for row in rows]
    known = all(column.values <= ids for column in others)
    return known and all(len(set(row)) == len(row) for row in named)


def drop_size_row(body: CellGrid, notes: list[str]) -> CellGrid:
    """Drop a first row that gives the numbers of nodes and edges."""
    first = body.nonblank(0)
    if len(body) < 4 or len(first) != 2 or not all(map(is_integer, first)):
        return body
    if int(first[1]) != len(body) - 1:
        return body
    ids = set(body.columns[0][1:]) | set(body.columns[1][1:])
    if not all(is_integer(node) and int(node) <= int(first[0]) for node in ids):
        return body
    row = f"{body.place(0)}: {quote(' '.join(first))}"
    if first[1] in ids and len(body.nonblank(1)) == 2:
        notes.append(f"{row} was read as an edge. If it counts the nodes and edges, delete it.")
        return body
    notes.append(
        f"{row} was read as the numbers of nodes and edges. "
        "If it is an edge, set the format option to 'edges'."
    )
    return body.slice_rows(1)
