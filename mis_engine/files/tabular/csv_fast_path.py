"""Splitting a large, regular text table with pyarrow, several times faster than line by line."""

import io
from collections.abc import Callable

import numpy as np
import pyarrow as pa
from pyarrow import csv

from mis_engine.files.tabular.grid import CellGrid, clean_cell
from mis_engine.model.rational import Ints


def read_regular_grid(
    text: str, name: str, delimiter: str, numbers: Ints, is_plain: Callable[[str], bool]
) -> CellGrid | None:
    """The grid, or `None` unless each line is a row of one width and each cell `is_plain`."""
    width = text[: text.find("\n")].count(delimiter) + 1
    names = list(map(str, range(width)))
    try:
        table = csv.read_csv(
            io.BytesIO(text.encode()),
            csv.ReadOptions(column_names=names, use_threads=False),
            csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except (pa.ArrowException, UnicodeError):
        return None
    size = len(table)
    if size != len(numbers):
        return None
    # One dictionary for all columns, so that equal cells share one string.
    chunks = [chunk for column in table.columns for chunk in column.chunks]
    coded = pa.chunked_array(chunks).dictionary_encode()
    distinct = coded.chunks[-1].dictionary.to_pylist()
    if not all(map(is_plain, distinct)):
        return None
    cells = np.array(list(map(clean_cell, distinct)), object)
    codes = np.concatenate([chunk.indices.to_numpy() for chunk in coded.chunks])
    columns = [cells[column].tolist() for column in codes.reshape(width, size)]
    grid = CellGrid(name, columns, numbers, np.full(size, width), delimiter)
    return grid.filter_rows(grid.used_widths() > 0) if "" in columns[0] else grid
