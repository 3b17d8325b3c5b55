"""Tests on the cells and names of a grid that may be a matrix."""

import re
from collections.abc import Sequence
from itertools import pairwise

from mis_engine.files.base.lines import is_integer
from mis_engine.files.tabular.adjacency_matrix import arc_weight, is_arc
from mis_engine.files.tabular.ambiguity import Alternative
from mis_engine.files.tabular.column_names import name_key
from mis_engine.files.tabular.column_profile import SAMPLE
from mis_engine.files.tabular.grid import CellGrid
from mis_engine.files.tabular.locale_numbers import is_numeric

_ONE = re.compile(r"1(?:[.,]0*(?:e\+?0+)?)?")
ONE_MODE = Alternative("a matrix whose rows and columns are the same nodes", "format", "matrix")
TWO_MODE = Alternative("a matrix whose rows and columns are different nodes", "format", "two-mode")
EDGES = Alternative("an edge list", "format", "edges")


def series_stem(names: Sequence[str]) -> str | None:
    """What names such as "Node 1", "Node 2" have in common, if they are such a series."""
    keys = [name_key(name) for name in names]
    stems = {key.rstrip("0123456789") for key in keys}
    return stems.pop() if len(stems) == 1 and stems.isdisjoint(keys) else None


def is_word(cell: str) -> bool:
    return is_arc(cell) and not is_numeric(arc_weight(cell))


def sample_cells(grid: CellGrid, top: int = 0, left: int = 0) -> list[str]:
    return [cell for cells in grid.columns[left : left + 50] for cell in cells[top : top + 50]]


def is_numeric_block(grid: CellGrid, top: int, left: int) -> bool:
    """Whether the cells are numbers but for a few typos, which are reported later."""
    sample = sample_cells(grid, top, left)
    return sum(map(is_word, sample)) * 4 <= len(sample) > 0


def is_binary(body: CellGrid) -> bool:
    cells = {cell for cells in body.columns[:50] for cell in cells[:SAMPLE]}
    return all(not is_arc(cell) or _ONE.fullmatch(arc_weight(cell)) for cell in cells)


def is_sparse(body: CellGrid) -> bool:
    """Whether many cells are empty, and not only at the ends of rows as in a survey."""
    rows = [list(map(is_arc, body.row(row)[:50])) for row in range(min(len(body), 50))]
    gaps = any(later and not earlier for row in rows for earlier, later in pairwise(row))
    return gaps and sum(row.count(False) for row in rows) * 5 >= sum(map(len, rows))


def has_zero_diagonal(body: CellGrid) -> bool:
    return not any(is_arc(cells[at]) for at, cells in enumerate(body.columns[: len(body)]))


def is_symmetric(square: CellGrid) -> bool:
    return all(square.row(at) == cells for at, cells in enumerate(square.columns[:50]))


def is_labels(cells: Sequence[str]) -> bool:
    return all(cells) and len(set(cells)) == len(cells)


def is_numbering(ids: list[str], body: CellGrid) -> bool:
    """Whether these numbers are ids, not cells: they all differ, and the cells are 0 or 1."""
    return len(ids) > 2 and is_labels(ids) and all(map(is_integer, ids)) and is_binary(body)
