"""Converting a parsed file's tables to a `RawNetwork`, with the user's choice of columns."""

import re
from collections.abc import Set
from dataclasses import replace

import numpy as np

from mis_engine.files.base.limits import DEFAULT_LIMITS, ReadLimits
from mis_engine.files.tabular import column_names
from mis_engine.files.tabular.ambiguity import Alternative, AmbiguousFileError
from mis_engine.files.tabular.column_names import find_roles, name_key, quote_list
from mis_engine.files.tabular.column_profile import SAMPLE
from mis_engine.files.tabular.column_values import apply_choices, read_numbers
from mis_engine.files.tabular.directions import apply_directions
from mis_engine.files.tabular.list_cells import find_separator, split_rows
from mis_engine.files.tabular.misread_warnings import misread_warnings, similar_ids
from mis_engine.files.tabular.missing_ids import find_missing_ids
from mis_engine.files.tabular.node_table import add_nodes, match_id_column
from mis_engine.files.tabular.reader_types import AssemblyOptions, ParsedFile, TextTable
from mis_engine.files.tabular.relations import select_ties
from mis_engine.files.tabular.vocabulary import MISSING
from mis_engine.model.raw_network import Direction, RawNetwork
from mis_engine.utils.errors import InputError, pluralise, quote

_WHOLE_FLOAT = re.compile(r"-?\d+\.0")


def assemble(
    parsed: ParsedFile, options: AssemblyOptions, limits: ReadLimits = DEFAULT_LIMITS
) -> RawNetwork:
    """`parsed` is left unchanged, so that other options can be tried on it."""
    choices, decimal = options.columns, options.decimal
    notes = list(parsed.notes)
    tables = list(parsed.nodes)
    if parsed.edges is not None:
        _check_rival_ends(parsed.edges, choices)
        edges = apply_choices(parsed.edges, choices, column_names.EDGE_ROLES, notes)
        _check_endpoints(edges)
        edges, ids = _resolve_ids(edges, tables, options, limits, notes)
        raw, own_nodes = _edges(edges, ids, parsed.direction, options, notes)
        tables = own_nodes + tables
    elif parsed.raw is not None:
        if options.relation is not None:
            raise InputError(
                "A saved network has only one relation. Leave the relation option out."
            )
        raw = parsed.raw
        notes += raw.notes
    else:
        raise InputError(
            f"{tables[0].name} is a table of nodes ({quote_list(tables[0].columns)}), with no "
            "edges. Open the edge list, and give this file as its node table. If it does list "
            "edges, name two columns source and target, or set the format option to 'edges'."
        )
    if not tables:
        _check_no_node_choices(choices)
        if parsed.edges is not None and not raw.nodes:
            raise InputError(f"{parsed.edges.name} has no edges. Add rows under its header.")
    for number, table in enumerate(tables):
        mine = choices if table is tables[-1] else {}
        raw = add_nodes(raw, table, mine, decimal, notes, is_first=number == 0)
    return replace(raw, notes=notes + similar_ids(raw.nodes))


def _check_no_node_choices(choices: column_names.ColumnChoices) -> None:
    for role in column_names.NODE_ROLES:
        if choices.get(role) is not None:
            raise InputError(
                f"The column {quote(choices[role])} was chosen for each node's {role}, but there "
                "is no node table. Give one with the nodes option."
            )


def _check_rival_ends(table: TextTable, choices: column_names.ColumnChoices) -> None:
    if table.rival_ends and not choices.keys() & {"source", "target"}:
        pairs = (table.roles["source"], table.roles["target"]), table.rival_ends
        raise AmbiguousFileError(
            f"{table.name} has more than two columns that could be the ends of its edges.",
            [
                Alternative(
                    f"edges from {quote(tail)} to {quote(head)}",
                    "columns",
                    {"source": tail, "target": head},
                )
                for tail, head in pairs
            ],
        )


def _ends(table: TextTable) -> tuple[list[str], list[str]]:
    return table.columns[table.roles["source"]], table.columns[table.roles["target"]]


def _resolve_ids(
    table: TextTable,
    node_tables: list[TextTable],
    options: AssemblyOptions,
    limits: ReadLimits,
    notes: list[str],
) -> tuple[TextTable, dict[str, None]]:
    """The rows with one node at each end, and the ids of all rows in their order."""
    ids = dict.fromkeys(table.numbered_ends[0])
    if table.delimiter is None and not isinstance(options.split, str) and not options.missing_ids:
        return table, ids  # a graph file has no other way to write an id
    listed = _listed_ids(table, node_tables, ids.keys())
    separator = find_separator(table, ids, listed) if options.split is None else options.split
    if isinstance(separator, str):
        table = split_rows(table, separator, listed, limits, notes)
    table = _drop_decimal_points(table, listed, notes)
    ids = dict.fromkeys(table.numbered_ends[0])
    if missing := find_missing_ids(table, ids, listed, options.missing_ids, notes):
        rows = enumerate(zip(*_ends(table), strict=True))
        table = table.take([row for row, ends in rows if missing.isdisjoint(ends)])
        ids = {node: None for node in ids if node not in missing}
    return table, ids


def _listed_ids(edges: TextTable, node_tables: list[TextTable], ids: Set[str]) -> set[str]:
    """The ids that node tables declare, or rows of the edge table that give only a node."""
    listed: set[str] = set()
    for table in node_tables:
        table = match_id_column(ids, table)
        listed.update(table.columns.get(table.roles.get("id", ""), ()))
    if "" in ids and find_roles(edges.columns, ("threshold", "cost", "profit")):
        listed.update(tail for tail, head in zip(*_ends(edges), strict=True) if not head)
    return listed - {""}


def _drop_decimal_points(table: TextTable, listed: Set[str], notes: list[str]) -> TextTable:
    """pandas writes the id 7 as 7.0 in a column that has gaps, beside 7 in one that has none."""
    for role, other in (("source", "target"), ("target", "source")):
        cells = table.columns[table.roles[role]]
        floats = {cell for cell in cells[:SAMPLE] if _WHOLE_FLOAT.fullmatch(cell)}
        if not floats or not listed.isdisjoint(floats):
            continue
        others = set(table.columns[table.roles[other]][:SAMPLE]) - MISSING - {""}
        whole_column = floats >= set(cells[:SAMPLE]) - MISSING - {""}
        if others and all(map(str.isdigit, others)) and (whole_column or listed):
            notes.append(f"Ids such as {quote(min(floats))} in {table.name} lost their '.0'.")
            plain = [cell[:-2] if _WHOLE_FLOAT.fullmatch(cell) else cell for cell in cells]
            return replace(table, columns=table.columns | {table.roles[role]: plain})
    return table


def _edges(
    table: TextTable,
    ids: dict[str, None],
    stated: Direction,
    options: AssemblyOptions,
    notes: list[str],
) -> tuple[RawNetwork, list[TextTable]]:
    """The edges, and a node table of any rows that have no target."""
    own_nodes: list[TextTable] = []
    if "" in ids or not ids:
        ids.pop("", None)
        table, own_nodes = _split_off_nodes(table, notes)
    table = select_ties(table, options.relation, notes)
    roles, (names, ends) = table.roles, table.numbered_ends
    index = dict(zip(ids, range(len(ids)), strict=True))
    indices = np.fromiter(map(index.__getitem__, names), np.int64, len(names))
    source, target = indices[ends[:, 0]], indices[ends[:, 1]]
    raw = RawNetwork(
        list(index), source, target, table.directions or stated, edge_place=table.place
    )
    if "direction" in roles:
        apply_directions(raw, table)
    raw.weight = read_numbers(table, "weight", options.decimal, notes)
    if table.delimiter is not None:
        notes += misread_warnings(table, raw)
    unused = [name for name, cells in table.columns.items() if name not in roles.values()]
    unused = [name for name in unused if any(table.columns[name])]
    open_roles = [] if "weight" in roles else ["weight"]
    notes += column_names.unused_column_notes(unused, open_roles, f"the edges of {table.name}")
    if any(name_key(name) in column_names.ROLE_NAMES["threshold"] for name in unused):
        notes.append("A threshold belongs to a node, not to an edge: give it in a node table.")
    return raw, own_nodes


def _check_endpoints(table: TextTable) -> None:
    roles = table.roles
    if "source" not in roles or "target" not in roles:
        example = f" ({table.place(0)} is {quote(_row_text(table, 0))})" if len(table) else ""
        raise InputError(
            f"{table.name}: no source and target were found among the columns "
            f"{quote_list(table.columns)}{example}. Give two columns, divided by commas, tabs "
            "or spaces, and name them source and target or choose them with the columns option."
        )
    if roles["source"] == roles["target"]:
        raise InputError(
            f"{table.name}: {quote(roles['source'])} is both the source and the target. "
            "Choose two different columns."
        )


def _row_text(table: TextTable, row: int) -> str:
    return ", ".join(cells[row] for cells in table.columns.values() if cells[row])


def _split_off_nodes(table: TextTable, notes: list[str]) -> tuple[TextTable, list[TextTable]]:
    roles, (tails, heads) = table.roles, _ends(table)
    weights = table.columns[roles["weight"]] if "weight" in roles else [""] * len(table)
    lone = [row for row, ends in enumerate(zip(tails, heads, strict=True)) if not all(ends)]
    for row in lone:
        if not tails[row] or weights[row] or table.delimiter is None:
            raise InputError(
                f"{table.place(row)}: {quote(_row_text(table, row))} has no "
                f"{'target' if tails[row] else 'source'}. Fill it in, delete the edge, or set "
                "the missing_ids option to True to skip such rows."
            )
    edges = table.take([row for row, head in enumerate(heads) if head])
    free = [name for name in table.columns if name not in roles.values()]
    found = find_roles(free, column_names.NODE_ROLES, {"id": roles["source"]})
    if table.delimiter is not None and found.keys() & {"threshold", "cost", "profit"}:
        kept = {name: table.columns[name] for name in [roles["source"], *free]}
        return edges, [replace(table, columns=kept, roles=found, guess_reason="").take(lone)]
    if lone:
        notes.append(
            f"{pluralise(len(lone), 'row has', 'rows have')} no target, and gave only a node: "
            f"{quote_list([tails[row] for row in lone], 3)} (from {table.place(lone[0])})."
        )
    return edges, []
