"""Cells that name several nodes, such as "Bob|Cy" or "Bob; Cy"."""

import re
from collections.abc import Collection, Set
from dataclasses import replace
from itertools import islice, product

from mis_engine.files.base.limits import ReadLimits
from mis_engine.files.tabular.column_profile import SAMPLE
from mis_engine.files.tabular.reader_types import TextTable
from mis_engine.utils.errors import pluralise, quote

SEPARATORS = "|;\n, "
ANY_SEPARATOR = ""
JOINERS = re.compile(r"[|;\n,/&+]| and |(?<=\d) (?=\d)")
_BRACKETED = re.compile(r"(?s)\[(.*)\]|\{(.*)\}|c\((.*)\)")
"""A list or a set as Python prints it, or a vector as R does."""
_ENTITY = re.compile(r"&#?\w{1,8};")


def split_cell(cell: str, separator: str = ANY_SEPARATOR) -> list[str]:
    """The names in a cell, by default at any separator.

    >>> split_cell("Bob; Cy;", ";"), split_cell("['Bob', 'Cy']"), split_cell("3 14")
    (['Bob', 'Cy'], ['Bob', 'Cy'], ['3', '14'])
    """
    bracketed = _BRACKETED.fullmatch(cell)
    cell = "".join(bracketed.groups("")) if bracketed else cell
    parts = cell.split(separator) if separator else JOINERS.split(cell)
    return [name for part in parts if (name := part.strip().strip("'\"" if bracketed else ""))]


def find_separator(table: TextTable, ids: Collection[str], listed: Set[str]) -> str | None:
    """The separator of the names in the ends' cells, if the file shows that they are lists.

    `ids` are the distinct cells of both ends, and `listed` are the ids of the node tables.
    """
    if not JOINERS.search("\0".join(ids)):
        return None
    sources = set(table.columns[table.roles["source"]][:SAMPLE])
    if _has_typed_lists(ids, sources, listed):
        return ANY_SEPARATOR
    for separator in SEPARATORS:
        lists = (c for c in ids if separator in c and c not in listed and not _ENTITY.search(c))
        cells = list(islice(lists, SAMPLE))
        parts = [name for cell in cells for name in split_cell(cell, separator)]
        known = sum(name in ids or name in listed for name in parts)
        in_targets_only = bool(parts) and sources.isdisjoint(cells)
        numbers = in_targets_only and all(map(str.isdigit, parts))
        if separator == " ":
            found = numbers and known * 2 > len(parts)
        elif separator == ",":  # it also stands in "Lee, Ann"
            bracketed = in_targets_only and all(map(_BRACKETED.fullmatch, cells))
            long = in_targets_only and known > 1 and any(cell.count(",") > 1 for cell in cells)
            found = known * 2 > len(parts) or bracketed or long
        elif separator == "\n":  # it also breaks a long name
            found = known * 2 > len(parts) or numbers or (in_targets_only and known > 1)
        elif separator == "|":
            found = known * 4 > len(parts) or in_targets_only
        else:
            tight = not any(cell.count(";") == cell.count("; ") == 1 for cell in cells)
            found = known * 4 > len(parts) or (in_targets_only and (tight or numbers or known > 0))
        if found:
            return separator
    return None


def _has_typed_lists(ids: Collection[str], sources: Set[str], listed: Set[str]) -> bool:
    """Whether several targets are like "Bob, Cy and Dee", and nearly all their parts are nodes."""
    cells = list(islice((c for c in ids if c not in listed and JOINERS.search(c)), SAMPLE))
    marks = {mark for cell in cells for mark in JOINERS.findall(cell)}
    if len(cells) < 2 or (len(marks) == 1 and marks <= set(SEPARATORS)):
        return False
    known = [name in ids or name in listed for cell in cells for name in split_cell(cell)]
    return sources.isdisjoint(cells) and sum(known) > 0.8 * len(known)


def split_rows(
    table: TextTable, separator: str, listed: Set[str], limits: ReadLimits, notes: list[str]
) -> TextTable:
    """The table with a row for each pair of a source and a target in a row's cells."""
    source, target = table.roles["source"], table.roles["target"]
    names = {
        cell: [cell] if cell in listed else split_cell(cell, separator) or [""]
        for cell in dict.fromkeys(table.columns[target] + table.columns[source])
    }
    lists = [cell for cell, parts in names.items() if parts != [cell]]
    if not lists:
        return table
    ends = [list(map(names.__getitem__, table.columns[end])) for end in (source, target)]
    sizes = [len(tails) * len(heads) for tails, heads in zip(*ends, strict=True)]
    limits.check(table.name, edges=sum(sizes), cells=sum(sizes) * len(table.columns))
    pairs = [pair for cells in zip(*ends, strict=True) for pair in product(*cells)]
    notes.append(
        f"{pluralise(len(lists), 'cell')} of {table.name}, such as {quote(lists[0])}, listed "
        f"several nodes{separator and f', divided by {quote(separator)}'}. If each is one name, "
        "set the split option to False."
    )
    table = table.take([row for row, size in enumerate(sizes) for _ in range(size)])
    split = {source: [pair[0] for pair in pairs], target: [pair[1] for pair in pairs]}
    return replace(table, columns=table.columns | split)
