"""Dropping what stands around a matrix: a title, units, totals and remarks."""

import re
from dataclasses import replace

import numpy as np

from mis_engine.files.tabular.column_names import name_key, quote_list
from mis_engine.files.tabular.column_profile import SAMPLE, is_row_index
from mis_engine.files.tabular.grid import CellGrid
from mis_engine.files.tabular.locale_numbers import is_numeric
from mis_engine.files.tabular.matrix_cells import is_binary, is_numeric_block, is_word, sample_cells
from mis_engine.files.tabular.titles_and_totals import TOTAL_LABEL, is_qualtrics_header
from mis_engine.utils.errors import quote

_MARGIN = re.compile(TOTAL_LABEL.pattern + r"|(in|out)?[- ]?degree")
_LETTERS = {"Y": "yes", "N": "no"}


def drop_margins(grid: CellGrid, notes: list[str]) -> CellGrid:
    if is_qualtrics_header(grid, 0):  # the wording has the names, as in "Whom do you ask? - Ann"
        grid = grid.filter_rows(~np.isin(np.arange(len(grid)), (0, 2)))
    if len(grid.columns) > 3 and set(sample_cells(grid, 1, 1)) - {"", "-"} == _LETTERS.keys():
        spelt = [[c[0], *(_LETTERS.get(cell, cell) for cell in c[1:])] for c in grid.columns[1:]]
        grid = replace(grid, columns=[grid.columns[0], *spelt])
    return _drop_remarks(_drop_totals(_drop_units(_trim(grid), notes), notes), notes)


def _trim(grid: CellGrid) -> CellGrid:
    """Without a title or blank margins."""
    top = 0
    while top < min(len(grid) - 2, 10) and _is_title(grid, top):
        top += 1
    grid = grid.slice_rows(top) if top else grid
    used = [index for index, cells in enumerate(grid.columns) if any(cells)]
    return grid.slice_columns(used[0], used[-1] + 1)


def _drop_units(grid: CellGrid, notes: list[str]) -> CellGrid:
    """Without a row of words, such as units, between the headings and the numbers."""
    if len(grid) < 4 or len(grid.columns) < 3 or not all(grid.row(0)[1:]):
        return grid
    first, *units = grid.row(1)
    names_a_node = first not in units and name_key(first) not in ("", "unit", "units")
    if names_a_node or not all(map(is_word, units)) or any(map(is_word, sample_cells(grid, 2, 1))):
        return grid
    notes.append(f"Skipped the row under the matrix's headings: {quote_list(grid.nonblank(1))}.")
    return grid.filter_rows(np.arange(len(grid)) != 1)


def _drop_totals(grid: CellGrid, notes: list[str]) -> CellGrid:
    if len(grid) > 2 and len(grid.columns) > 2:
        margins = grid.columns[0][-1] == grid.columns[-1][0] == "All"  # as pandas names totals
        if margins or _MARGIN.fullmatch(grid.columns[0][-1]):
            notes.append(f"Skipped the matrix's last row, {quote(grid.columns[0][-1])}.")
            grid = grid.slice_rows(0, -1)
        if margins or _MARGIN.fullmatch(grid.columns[-1][0]):
            notes.append(f"Skipped the matrix's last column, {quote(grid.columns[-1][0])}.")
            grid = grid.slice_columns(0, -1)
    return grid


def _drop_remarks(grid: CellGrid, notes: list[str]) -> CellGrid:
    """Without a last column of words, after columns of 0 and 1."""
    last = grid.columns[-1][:SAMPLE]
    words = set(filter(None, last[1:]))
    if len(grid.columns) < 5 or not words or not all(map(is_word, words)) or not last[0]:
        return grid
    rest = grid.slice_columns(0, -1)
    if last[0] in grid.columns[0] or not is_binary(rest.slice_rows(1, SAMPLE).slice_columns(1)):
        return grid
    notes.append(f"Skipped the matrix's last column, {quote(last[0])}.")
    return rest


def _is_title(grid: CellGrid, row: int) -> bool:
    cells = grid.nonblank(row)
    if grid.delimiter == " " and not any(map(is_numeric, cells)):
        fits = grid.widths[-1] - len(cells) in (0, 1) and len(cells) > 1
        sentence = cells[0][0].isupper() and any(cell.islower() for cell in cells)
        if fits and not sentence and is_numeric_block(grid.slice_rows(row + 1, row + 2), 0, 1):
            return False
        return set(cells).isdisjoint(grid.columns[0][row + 1 : row + 1000])
    below = grid.row(row + 1)[1:]
    if len(cells) < len(below) and all(map(is_word, cells + below)):
        # Headings that each span several columns, above the names.
        return len(cells) == 1 or not any(map(is_word, grid.row(row + 2)[1:]))
    size = len(grid) - row - 1
    counts = [str(size), str(len(grid.columns))]
    if len(grid.columns) > 2 and counts == cells * 2:
        return True  # the number of nodes
    if len(grid.columns) > 3 and counts == cells:
        return True  # the numbers of rows and of columns
    names = grid.nonblank(row + 1)
    if len(cells) == len(names) == size - 1 > 2 and all(map(is_word, names)):
        return is_row_index(cells)  # the nodes' numbers, above their names
    return len(cells) == 1 and not is_numeric(cells[0])
