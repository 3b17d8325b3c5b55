"""Deciding what a grid is, and what each of its columns is.

The tests run in this order, each on the headings and on the values:

1. A matrix has the same names along the top and down the side, or cells that cannot be ids.
2. A survey has a column of distinct respondents, and other columns that name them.
3. A node table has distinct ids, and then only attributes.
4. Anything else is an edge list. Its ends are the two columns with names such as source and
   target, or else those that are not attributes and share the most ids.

Each decision that is a guess leaves its reason in a note. Where two readings are plausible,
`AmbiguousFileError` names both.
"""

import re
from dataclasses import replace

from mis_engine.files.base.lines import is_integer
from mis_engine.files.tabular import column_inference, column_names, vocabulary
from mis_engine.files.tabular.adjacency_matrix import read_matrix
from mis_engine.files.tabular.column_names import find_roles, name_key, quote_list
from mis_engine.files.tabular.column_profile import (
    SAMPLE,
    ColumnProfile,
    is_row_index,
    profile_columns,
)
from mis_engine.files.tabular.cytoscape_table import split_edge_names
from mis_engine.files.tabular.directions import stated_direction
from mis_engine.files.tabular.endpoint_inference import endpoints_by_name, endpoints_by_value
from mis_engine.files.tabular.grid import CellGrid
from mis_engine.files.tabular.locale_numbers import is_numeric, mostly_numeric
from mis_engine.files.tabular.matrix_inference import infer_matrix
from mis_engine.files.tabular.nomination_survey import SurveyLayout, infer_survey, read_survey
from mis_engine.files.tabular.reader_types import ParsedFile, ReadOptions, TextTable
from mis_engine.files.tabular.table_blocks import TableBlock, find_tables
from mis_engine.utils.errors import InputError

_PLACEHOLDERS = re.compile(r"((v|x|col|column)?\d+ )+|u v w |i j w ")
"""Generic headers, such as V1 V2 V3, which are treated as no header."""


def infer_tables(
    grid: CellGrid,
    options: ReadOptions,
    comment_header: list[str] | None = None,
    comments: list[str] | None = None,
) -> ParsedFile:
    """`comment_header` is column names from a comment, for a grid that has no header of its own."""
    if not len(grid):
        raise InputError(f"{grid.name} has no rows. Give one edge on each line, such as: Ann,Bob")
    notes: list[str] = []
    free = not (options.as_nodes or comment_header or _chooses_ends(options))
    if (
        free
        and options.format != "survey"
        and (matrix := infer_matrix(grid, options.format, notes))
    ):
        parsed, first_row = read_matrix(matrix, options.limits, notes), matrix.body.numbers[:1]
    else:
        parsed = ParsedFile("edge list")
        blocks = find_tables(grid, options, parsed.notes, comment_header)
        for block in blocks:
            _add_block(parsed, block, options)
        first_row = blocks[0].body.numbers[:1]
    if parsed.edges is not None:
        above = [grid.nonblank(at) for at in range(grid.numbers.searchsorted(first_row).sum())]
        titles = [" ".join(row) for row in above if len(row) == 1 or grid.delimiter == " "]
        titles = [title for title in titles if title.split() != list(parsed.edges.columns)]
        parsed.direction = stated_direction([*(comments or ()), *titles], grid.name, parsed.notes)
    return parsed


def _chooses_ends(options: ReadOptions) -> bool:
    """Whether the user has said that rows are edges, by the format or by naming a target."""
    if options.format is not None:
        return options.format == "edges"
    return options.columns.get("target") not in (None, "source", "target")


def _add_block(parsed: ParsedFile, block: TableBlock, options: ReadOptions) -> None:
    if options.as_nodes:
        parsed.nodes += [_node_table(block)] if block.kind != "edges" else []
        return
    if block.header is None and not options.as_edges:
        block = TableBlock(None, column_inference.drop_size_row(block.body, parsed.notes))
    table = _named_columns(block)
    table = _drop_index(table, block) if len(table.columns) > 2 else table
    headings = "".join(f"{name_key(name)} " for name in table.columns)
    has_names = block.header is not None and not _PLACEHOLDERS.fullmatch(headings)
    free = not _chooses_ends(options) and parsed.edges is None
    if free and has_names and block.kind != "edges":
        table = split_edge_names(table, parsed.notes) or table
    columns = profile_columns(table)
    if free and (layout := _find_survey(table, columns, has_names, options.format == "survey")):
        survey = read_survey(table, layout, parsed.notes)
        parsed.format, parsed.edges = survey.format, survey.edges
        parsed.nodes[:0] = survey.nodes
    elif not options.as_edges and (block.kind == "nodes" or (free and _lists_nodes(columns))):
        parsed.nodes.append(_node_table(block))
    elif parsed.edges is None:
        parsed.edges = _edge_table(table, block, has_names, options, parsed.notes)


def _find_survey(
    table: TextTable, columns: list[ColumnProfile], has_names: bool, forced: bool
) -> SurveyLayout | None:
    if not has_names:
        padded = len(columns) > 2 and not vocabulary.MISSING.isdisjoint(columns[-1].sample)
        padded = padded and (len(columns) > 3 or not columns[0].is_numeric)
        if (forced and len(columns) > 1) or (padded and column_inference.holds_neighbours(table)):
            return SurveyLayout(columns[0], columns[1:])
        return None
    layout = infer_survey(columns, forced)
    ends = endpoints_by_name(columns)
    if layout is None or ends is None or forced:
        return layout
    # Headings that name both ends win, unless the target's starts a series: to, to 2, to 3.
    names = [column.name for column in layout.nominations]
    stems = {name_key(name).rstrip("0123456789") for name in names}
    series = ends.target in names and len(stems) == 1
    return layout if series and len(names) > 1 + (ends.source in names) else None


def _lists_nodes(columns: list[ColumnProfile]) -> bool:
    """Whether distinct ids are followed only by what describes them."""
    if len(columns) < 2 or not columns[0].is_unique or not columns[0].is_named(vocabulary.PEOPLE):
        return False
    others = [column for column in columns[1:] if not column.is_attribute]
    described = any(column.is_named(vocabulary.TRAITS) for column in columns[1:])
    if any(column.is_named(vocabulary.NOMINATIONS) for column in others):
        return False
    if described and columns[1].is_attribute and endpoints_by_name(columns) is None:
        return all(columns[0].values.isdisjoint(c.values) or c.is_numeric for c in others)
    return False


def _named_columns(block: TableBlock) -> TextTable:
    """The block's columns under distinct names, without those that are wholly blank."""
    body = block.body
    header = (block.header or []) + [""] * len(body.columns)
    columns: dict[str, list[str]] = {}
    for number, (name, cells) in enumerate(zip(header, body.columns, strict=False), 1):
        if name or any(cells):
            name = name or f"column {number}"
            while name in columns:
                name = f"{name} (column {number})"
            columns[name] = cells
    place = replace(body, columns=[]).place
    return TextTable(body.name, columns, place, {}, body.delimiter)


def _node_table(block: TableBlock) -> TextTable:
    table = _named_columns(block)
    order = list(table.columns)
    if block.header is None:
        if len(order) > 1 and not mostly_numeric(table.columns[order[1]][:SAMPLE]):
            roles = ["id", "label", "threshold", "cost", "profit"]
        else:
            roles = ["id", "threshold", "cost", "profit"]
        by_order = dict(zip(roles, order, strict=False))
        return replace(table, roles=by_order, guess_reason="has no header")
    # Netzschleuder's edges use the index, even where there is a column named id.
    fixed = {"id": order[0]} if block.in_comment and order[0] == "index" else {}
    found = find_roles(order, column_names.NODE_ROLES, fixed)
    table = _drop_index(table, block) if "id" in found else table
    if "id" in found:
        return replace(table, roles=found)
    free = [name for name in order if name not in found.values()]
    if len(free) > 1 and not block.header[0] and is_row_index(table.columns[free[0]]):
        free = free[1:] if not mostly_numeric(table.columns[free[1]][:SAMPLE]) else free
    lead = free[0] if free and (order[0] != found.get("label")) else found.get("label", order[0])
    roles_left = {role: name for role, name in found.items() if name != lead}
    return replace(table, roles={"id": lead} | roles_left, guess_reason="has no column named id")


def _drop_index(table: TextTable, block: TableBlock) -> TextTable:
    """Drop the row numbers that pandas and R write under a blank heading."""
    first = next(iter(table.columns))
    unnamed = block.header and first in ("column 1", "Unnamed: 0") and len(table.columns) > 1
    if not unnamed or not all(map(is_integer, table.columns[first][:SAMPLE])):
        return table
    return replace(table, columns={k: cells for k, cells in table.columns.items() if k != first})


def _edge_table(
    table: TextTable, block: TableBlock, has_names: bool, options: ReadOptions, notes: list[str]
) -> TextTable:
    columns = profile_columns(table)
    named = find_roles(table.columns, ("source", "target", "weight")) if has_names else {}
    ends = endpoints_by_name(columns) if has_names else None
    reason = ""
    if ends is None or (ends.source, ends.target) != (named.get("source"), named.get("target")):
        reason = "does not name both a source and a target"
    if ends is None:
        known = {} if {"source", "target"} <= named.keys() else named
        ends = endpoints_by_value(columns, known, has_names)
    if ends is None:
        return replace(table, roles=named, guess_reason=reason)
    if block.header is None:
        first, reason = block.body.nonblank(0) if len(block.body) else [], "has no header"
        if first and not is_numeric(first[0]):
            reason += f" (if {quote_list(first)} is one, set the header option)"
    table = replace(
        table,
        roles={"source": ends.source, "target": ends.target},
        guess_reason=f"{reason}, but {ends.reason}" if ends.reason else reason,
        rival_ends=ends.rival,
    )
    table = column_inference.infer_edge_columns(table, has_names, notes)
    if not has_names and not options.as_edges:
        column_inference.check_is_edge_list(block.body, table)
    source, target = (
        ColumnProfile(name, table.columns[name]) for name in (ends.source, ends.target)
    )
    if source.is_named(vocabulary.SUPERIORS) and target.is_unique:
        no_answers = vocabulary.MISSING | {""}
    elif target.is_named(vocabulary.NOMINATIONS - {"to", "target"}) and source.is_unique:
        no_answers = vocabulary.MISSING.difference(source.cells)
    else:
        return table
    return replace(table, nobody=dict.fromkeys(no_answers, "it pads the rows of a survey"))
