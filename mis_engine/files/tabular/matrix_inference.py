"""Recognising a grid as a matrix, and finding the names of its rows and columns.

A square whose rows and columns are the same nodes is one-mode. Any other matrix is two-mode.
"""

from mis_engine.files.tabular.adjacency_matrix import MatrixLayout
from mis_engine.files.tabular.column_names import quote_list
from mis_engine.files.tabular.column_profile import SAMPLE
from mis_engine.files.tabular.csv_header import header_kind
from mis_engine.files.tabular.grid import CellGrid
from mis_engine.files.tabular.matrix_cells import is_numeric_block, series_stem
from mis_engine.files.tabular.matrix_margins import drop_margins
from mis_engine.files.tabular.one_mode_matrix import infer_one_mode
from mis_engine.files.tabular.two_mode_matrix import infer_two_mode
from mis_engine.utils.errors import InputError

MATRIX_FORMATS = ("matrix", "two-mode")


def infer_matrix(grid: CellGrid, format: str | None, notes: list[str]) -> MatrixLayout | None:
    """The matrix in `grid`, or `None` if it is some other table."""
    forced = format in MATRIX_FORMATS
    if not forced and any(_is_edge_header(grid, row) for row in range(min(len(grid), 30))):
        return None
    grid = drop_margins(grid, notes)
    layout = None if format == "two-mode" else infer_one_mode(grid, forced)
    layout = layout or infer_two_mode(grid, forced)
    if layout is None and forced:
        raise InputError(
            f"{grid.name} is not a matrix of numbers: its last row is "
            f"{quote_list(grid.nonblank(-1))}. Write a number in each cell, or set the format."
        )
    for side in (layout.rows, layout.columns) if layout and not layout.relations else ():
        if "" in side or len(set(side)) < len(side):
            raise InputError(
                f"{grid.name}: the matrix has a blank or repeated name among "
                f"{quote_list(side)}. Give each row and column a name of its own."
            )
    return layout


def _is_edge_header(grid: CellGrid, row: int) -> bool:
    """Whether a row names a source and a target, and is not a list of nodes such as id1, id2…"""
    cells = grid.nonblank(row)
    if header_kind(cells) != "edges":
        return False
    down = set(grid.columns[0][row + 1 : row + SAMPLE])
    letters = len(cells) > 4 and all(len(cell) == 1 for cell in cells)
    listed = sum(cell in down for cell in cells) > max(len(cells) / 2, 1)
    if listed and is_numeric_block(grid, row + 1, 1):
        return False
    return not letters and (len(cells) < 3 or series_stem(cells[len(cells) > 3 :]) is None)
