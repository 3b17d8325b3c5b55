"""Rows above and below a table that are not part of it: titles, totals and footnotes."""

import math
import re

from mis_engine.files.tabular.column_names import (
    is_role_name,
)
from mis_engine.files.tabular.column_profile import SAMPLE
from mis_engine.files.tabular.grid import CellGrid
from mis_engine.files.tabular.locale_numbers import is_numeric
from mis_engine.utils.errors import quote

TOTAL_LABEL = re.compile(r"(?i)(grand )?(total|sum)s?:?")
MAX_HEADER_ROW = 30


def is_split_title(grid: CellGrid, at: int) -> bool:
    """Whether spaces have cut a title such as "Links from ann to bob" into cells."""
    later = grid.widths[at + 1 : at + SAMPLE]
    if grid.delimiter != " " or not len(later):
        return False
    known = all(map(is_role_name, grid.nonblank(at)))
    return not known and bool(grid.widths[at] > later.max())


def is_qualtrics_header(grid: CellGrid, at: int) -> bool:
    """Qualtrics writes three rows: codes such as Q1, the questions' wording, and its own ids."""
    return len(grid) > at + 3 and grid.columns[0][at + 2].startswith('{"ImportId"')


def cells_below(grid: CellGrid, at: int) -> set[str]:
    return {cell for cells in grid.columns[:6] for cell in cells[at + 1 : at + SAMPLE]} - {""}


def count_title_rows(grid: CellGrid, as_nodes: bool) -> int:
    """How many rows at the top are a title: one cell, or a sentence, above wider or even rows."""
    head = [grid.nonblank(at) for at in range(min(len(grid), MAX_HEADER_ROW))]
    if max(map(len, head)) == 1:
        return 0
    for at, row in enumerate(head[:-1]):
        lone = len(row) == 1 and row[0] not in cells_below(grid, at)
        lone = lone and (not as_nodes or " " in row[0]) and not has_blank_corner(grid, at)
        textual = not any(map(is_numeric, row[:2])) and cells_below(grid, at).isdisjoint(row[:2])
        if not (lone or (textual and is_split_title(grid, at))):
            return at
    return len(head) - 1


def has_blank_corner(grid: CellGrid, at: int) -> bool:
    return not grid.columns[0][at] and any(grid.columns[0][at + 1 : at + 2])


def drop_footer(body: CellGrid, as_nodes: bool, notes: list[str]) -> CellGrid:
    """Drop a total, and one-cell footnotes below a blank row, from the end."""
    stop = len(body)
    wide = stop > 1 and len(body.nonblank(0)) > 1
    while wide and stop > max(len(body) - 10, 1) and _is_footnote(body.nonblank(stop - 1)):
        stop -= 1
    if stop < len(body) and body.numbers[stop] == body.numbers[stop - 1] + 1:
        stop = len(body)
    if stop > 1 and _is_total(body, stop - 1, as_nodes):
        stop -= 1
    if stop == len(body):
        return body
    notes.append(f"Skipped the end of {body.name}, from row {body.numbers[stop]}: "
                 f"{quote(' '.join(body.nonblank(stop)))}.")  # fmt: skip
    return body.slice_rows(0, stop)


def _is_footnote(cells: list[str]) -> bool:
    return len(cells) == 1 and (cells[0].count(" ") > 1 or ":" in cells[0])


def _is_total(body: CellGrid, at: int, as_nodes: bool) -> bool:
    cells = body.nonblank(at)
    if not TOTAL_LABEL.fullmatch(cells[0]):
        return False
    apart = body.numbers[at] > body.numbers[at - 1] + 1
    if as_nodes:
        return bool(apart) or (at > 2 and _is_column_sum(body, at))
    is_wide = len(cells) < len(body.columns) > 2 or len(cells) > 3
    if at > 2 and is_wide and _is_column_sum(body, at):
        return True
    return not all(body.row(at)[:2]) and len(cells) <= 2


def _is_column_sum(body: CellGrid, at: int) -> bool:
    """Whether each number in this row is the sum of those above it."""
    try:
        columns = [
            [float(cell.replace(",", ".") or 0) for cell in cells[: at + 1]]
            for cells in body.columns
            if is_numeric(cells[at])
        ]
    except ValueError:
        return False
    return bool(columns) and all(math.isclose(sum(c[:-1]), c[-1]) for c in columns)
