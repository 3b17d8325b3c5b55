"""Checking a network that came from a table for signs that the table was misread."""

import re
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from mis_engine.files.tabular import vocabulary
from mis_engine.files.tabular.ambiguity import MisreadWarning
from mis_engine.files.tabular.column_names import endpoint_pairs, is_reported, name_key, quote_list
from mis_engine.files.tabular.column_profile import ColumnProfile, profile_columns
from mis_engine.files.tabular.endpoint_inference import fits_better
from mis_engine.files.tabular.node_table import normalise_name
from mis_engine.files.tabular.reader_types import TextTable
from mis_engine.files.tabular.relations import tie_value
from mis_engine.model.raw_network import RawNetwork
from mis_engine.utils.errors import quote

MAX_CHECKED = 100_000
_HEADINGS = vocabulary.TRAITS | {
    *("source", "target", "from", "to", "weight", "id", "name", "label", "ego", "alter"),
    *("sender", "receiver", "respondent", "threshold", "node", "vertex", "person", "total"),
}
_JOINERS = re.compile(r"[,;|/&+]| and ")


def misread_warnings(table: TextTable, raw: RawNetwork) -> list[str]:
    """`raw` holds the edges of `table`, and no node table yet."""
    signs = [*_named_like_headings(raw), *_ends_unlike_ids(table, raw), *_unused_cells(table, raw)]
    signs += [*_unused_tie_column(table, raw), *_unused_direction(table)]
    return [MisreadWarning(sign) for sign in (*signs, *_list_valued_ids(raw.nodes))]


def _named_like_headings(raw: RawNetwork) -> Iterator[str]:
    ends = np.append(raw.source, raw.target).astype(np.int64)
    rare = np.flatnonzero(np.bincount(ends) <= 2)[:MAX_CHECKED].tolist()
    if found := [raw.nodes[at] for at in rare if str(raw.nodes[at]).casefold() in _HEADINGS]:
        yield (
            f"A node is named like a heading: {quote_list(found)}. If its row is a header or a "
            "total, set the header option or delete the row."
        )


def _ends_unlike_ids(table: TextTable, raw: RawNetwork) -> Iterator[str]:
    if not table.guess_reason:
        return
    remedy = "Check the format, and the source and target columns."
    for role in ("source", "target"):
        column = ColumnProfile(table.roles[role], table.columns[table.roles[role]])
        if column.holds_dates or column.holds_fractions or column.is_named(vocabulary.TRAITS):
            values = quote_list(list(dict.fromkeys(column.sample)), 3)
            yield f"The cells under {quote(column.name)} do not look like ids: {values}. {remedy}"
    if len(raw.source) > 2 and len(raw.nodes) == 2 and set(raw.nodes) == {"0", "1"}:
        yield f"The only nodes are 0 and 1, as if the cells were those of a matrix. {remedy}"
    loops = np.count_nonzero(np.asarray(raw.source) == np.asarray(raw.target))
    if loops * 2 >= len(raw.source) > 3:
        yield f"{loops:,} of the {len(raw.source):,} rows join a node to itself. {remedy}"


def _unused_cells(table: TextTable, raw: RawNetwork) -> Iterator[str]:
    used = set(table.roles.values())
    unused = [c for c in profile_columns(table) if c.name not in used and is_reported(c.name)]
    unused = [column for column in unused if column.values]
    nodes = set(raw.nodes[:MAX_CHECKED]) if unused else set()
    ends = {role: table.columns[table.roles[role]] for role in ("source", "target")}
    naming = [
        column.name
        for column in unused
        if not column.is_numeric
        and len(column.values & nodes) * 2 > len(column.values)
        and all(column.sample != cells[: len(column.sample)] for cells in ends.values())
    ]
    source, target = (ColumnProfile(table.roles[end], cells) for end, cells in ends.items())
    numbers = (c for c in unused if c.is_numeric and not c.is_attribute and table.guess_reason)
    if rival := next((c for c in numbers if fits_better((target, c), (source, target))), None):
        yield (
            f"{quote(rival.name)} was not used, though it shares ids with {quote(target.name)}. "
            "If those two are the ends, choose them with the columns option."
        )
    if naming:
        yield (
            f"Nodes are also named under {quote_list(naming)}, which was not used. If each row "
            "lists a node and those it names, set the format option to 'survey'."
        )
    elif table.guess_reason and not any(endpoint_pairs(list(table.columns)[:200])):
        unexplained = [c for c in unused if not c.is_attribute and name_key(c.name)]
        if len(unexplained) > len(used):
            yield (
                f"Most cells of {table.name} were not used: only {len(used)} of its "
                f"{len(table.columns):,} columns. Check the format and the columns."
            )


def _unused_tie_column(table: TextTable, raw: RawNetwork) -> Iterator[str]:
    size = len(raw.nodes)
    if "tie" in table.roles or size < 3 or len(table) < size * (size - 1) // 2:
        return
    for column in profile_columns(table):
        is_used = column.name in table.roles.values() and column.name != table.roles.get("relation")
        if is_used or set(map(tie_value, column.values)) != {"0", "1"}:
            continue
        pairs = {frozenset(ends) for ends in zip(raw.source, raw.target, strict=True)}
        if sum(len(pair) == 2 for pair in pairs) == size * (size - 1) // 2:
            yield (
                f"Every pair of nodes is joined. If {quote(column.name)} says which pairs are "
                "tied, choose it as the tie column."
            )
        return


def _unused_direction(table: TextTable) -> Iterator[str]:
    """In any language, Gephi puts the direction between the ends and the id."""
    names = list(table.columns)
    if names[3:4] == ["Id"] and len(names) > 5 and names[2] not in table.roles.values():
        words = set(table.columns[names[2]]) - {""}
        if len(words) == 1:
            yield (
                f"{quote_list(words)} under {quote(names[2])} is no known direction. "
                "If it means undirected, set the directed option to False."
            )


def _list_valued_ids(nodes: Sequence[Hashable]) -> Iterator[str]:
    """A cell such as "Bob and Cy" that was not split, though it names other nodes."""
    known = dict.fromkeys(map(str, nodes[:MAX_CHECKED]))
    for node in filter(_JOINERS.search, known):
        parts = [part.strip() in known for part in _JOINERS.split(node)]
        if all(parts) or "; " in node or ("," in node and any(parts)):
            yield f"{quote(node)} is one node. If it lists several, set the split option."
            return


def similar_ids(nodes: Sequence[Hashable]) -> list[str]:
    seen: dict[str, object] = {}
    for node in nodes[:MAX_CHECKED]:
        text = normalise_name(str(node)).casefold()
        similar = seen.setdefault(text.removesuffix(".0").rstrip(".:,;"), node)
        if similar is not node and (len(text) > 1 or text.isdigit()):
            return [
                f"{quote(similar)} and {quote(node)} are two nodes. "
                "If they are one, write them the same way."
            ]
    return []
