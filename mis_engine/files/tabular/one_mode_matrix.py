"""Recognising a square whose rows and columns are the same nodes, and finding their names."""

import re
import unicodedata
from dataclasses import replace

import numpy as np

from mis_engine.files.base.lines import is_integer
from mis_engine.files.tabular import vocabulary
from mis_engine.files.tabular.adjacency_matrix import MatrixLayout, is_arc
from mis_engine.files.tabular.ambiguity import AmbiguousFileError
from mis_engine.files.tabular.column_names import is_role_name, name_key, quote_list
from mis_engine.files.tabular.column_profile import ColumnProfile, is_row_index
from mis_engine.files.tabular.csv_header import header_kind
from mis_engine.files.tabular.grid import CellGrid
from mis_engine.files.tabular.locale_numbers import is_numeric
from mis_engine.files.tabular.matrix_cells import (
    ONE_MODE,
    TWO_MODE,
    has_zero_diagonal,
    is_binary,
    is_labels,
    is_numbering,
    is_numeric_block,
    is_sparse,
    is_symmetric,
    is_word,
    sample_cells,
    series_stem,
)
from mis_engine.files.tabular.nomination_survey import MAX_ROSTERS
from mis_engine.files.tabular.titles_and_totals import TOTAL_LABEL
from mis_engine.utils.errors import InputError

_DEFAULT_HEADERS = (["0", "1"], ["0", "1", "2"], ["V1", "V2"], ["V1", "V2", "V3"])
_GENERIC_STEMS = vocabulary.PEOPLE | {"", "v", "x", "n", "var", "col", "column", "alter"}


def infer_one_mode(grid: CellGrid, forced: bool) -> MatrixLayout | None:
    layout = _roster(grid) or _both_labels(grid, forced)
    return layout or _column_labels(grid, forced) or _no_column_labels(grid, forced)


def _roster(grid: CellGrid) -> MatrixLayout | None:
    """A column for each row's node, perhaps under "Advice [Ann]", and others such as gender."""
    if not 2 < len(grid) <= len(grid.columns):
        return None
    top, rows = grid.row(0), grid.slice_rows(1)
    sides = ((ids, _questions(ids, top)) for ids in rows.columns[:MAX_ROSTERS] if is_labels(ids))
    ids, questions = next((side for side in sides if side[1]), ([], {}))
    cells = {at: rows.columns[at] for places in questions.values() for at in places.values()}
    body = replace(rows, columns=list(cells.values()))
    others = [
        ColumnProfile(name or f"column {at + 1}", column)
        for at, (name, column) in enumerate(zip(top, rows.columns, strict=True))
        if column is not ids and at not in cells and (name or not is_row_index(column))
    ]
    described = all(
        not is_numeric(c.name)
        and (c.is_attribute or is_role_name(c.name) or any(map(is_word, c.values)))
        for c in others
    )
    if not questions or not is_numeric_block(body, 0, 0):
        return None
    if "" in questions:
        if not described or len(top) <= len(rows) + 1:
            return None
    elif any(map(is_numeric, ids)):  # "friend1" may be a rank, and "E1" an event
        generic = len(top) == len(rows) + 1 and is_row_index(ids)
        if not has_zero_diagonal(body) or (generic and series_stem(top[1:]) in _GENERIC_STEMS):
            return None
    heads = [node for places in questions.values() for node in places]
    if len(heads) > len(cells):
        return None  # one column would be two nodes
    relations = [question for question, places in questions.items() for _ in places]
    beside = {column.name: column.cells for column in others}
    return MatrixLayout(ids, heads, body, "", beside, relations if len(questions) > 1 else ())


def _questions(ids: list[str], top: list[str]) -> dict[str, dict[str, int]]:
    """Each node's column, by the words that the headings put round each id."""
    position = {name: at for at, name in enumerate(top)}
    if position.keys() >= set(ids):
        return {"": {node: position[node] for node in ids}}
    longest = max(ids, key=len)
    found = {}
    for before, _, after in [name.rpartition(longest) for name in top if longest in name][:200]:
        if len(ids) > 2 and all(before + node + after in position for node in ids):
            question = (before + after).strip(" []()_.:-") or before + after
            asked = (name for name in top if name.startswith(before) and name.endswith(after))
            named = (name.removeprefix(before).removesuffix(after) for name in asked)
            # Those who did not answer have a column too.
            absent = [node for node in named if node and is_numeric(node) == is_numeric(longest)]
            nodes = (node for node in ids + absent if not TOTAL_LABEL.fullmatch(node))
            places = ((node, position.get(before + node + after)) for node in nodes)
            found[question] = {node: at for node, at in places if at is not None}
    return found


def _both_labels(grid: CellGrid, forced: bool) -> MatrixLayout | None:
    """The same nodes along the top and down the side."""
    top = grid.row(0)
    if len(top) < 2 or not is_numeric_block(grid, 1, 1):
        return None
    # R and padded text leave the corner out, so the names start one column early.
    corner, heads = ("", top[:-1]) if top[0] and not top[-1] else (top[0], top[1:])
    if (corner and len(heads) < 2) or len(grid) > 10 * len(heads) + 10:
        return None
    tails, body = grid.columns[0][1:], grid.slice_rows(1).slice_columns(1)
    square = len(tails) == len(heads)
    if is_numeric(corner):
        plain = forced or (len(heads) > 2 and is_labels(heads) and is_binary(body))
        return MatrixLayout(tails, heads, body) if tails == heads and plain else None
    if not any(map(is_word, top)) and not (is_labels(heads) and is_labels(tails)):
        return None  # cells, under a blank diagonal
    if heads in _DEFAULT_HEADERS and not forced and not _is_plausible(body, smallest=2):
        return None  # an edge list whose rows and columns pandas or R has numbered
    if list(map(_label_key, tails)) == list(map(_label_key, heads)):
        heads = tails = [name or "(no name)" for name in tails]
    if square and set(tails) == set(heads):
        return MatrixLayout(tails, heads, body)
    shared = len(set(tails) & set(heads))
    if square and (not shared or (is_row_index(tails) and is_row_index(heads))):
        return _by_position(tails, heads, body, forced) if len(heads) > 2 or not corner else None
    if not shared:
        return None
    if forced:
        return MatrixLayout(tails, heads, body)
    odd = sorted(set(tails) ^ set(heads))
    row_of = {name: row for row, name in enumerate(tails)}
    own = (c[row_of[name]] for name, c in zip(heads, body.columns, strict=True) if name in row_of)
    if len(heads) > 3 and shared == min(len(tails), len(heads)) and not any(map(is_arc, own)):
        if is_row_index(heads) or is_row_index(tails):
            question = f"{grid.name} has {len(tails):,} rows and {len(heads):,} columns."
            raise AmbiguousFileError(question, [ONE_MODE, TWO_MODE])
        if shared > 2 * len(odd):  # some did not answer, or were named by nobody
            warning = (
                f"In {grid.name}, {quote_list(odd)} had only a row or only a column. "
                "Each was read as a node; delete any that is not one."
            )
            return MatrixLayout(tails, heads, body, warning=warning)
    if all(map(is_integer, tails + heads)) and (is_row_index(heads) or not is_binary(body)):
        return None
    if corner and not shared * 2 >= len(heads) > 2:
        return None
    problem = f"{quote_list(odd)} must name both a row and a column" if odd else "a name repeats"
    raise InputError(
        f"{grid.name} looks like an adjacency matrix, but {problem}. "
        "Correct the names, or set the format option to 'matrix', 'two-mode' or 'edges'."
    )


def _by_position(
    tails: list[str], heads: list[str], body: CellGrid, forced: bool
) -> MatrixLayout | None:
    """A square in which one side only numbers the nodes that the other side names."""
    stem = series_stem(heads)
    numbered = is_row_index(tails) or tails == [re.sub(r"\D", "", name) for name in heads]
    if not (numbered or stem in _GENERIC_STEMS) or not is_labels(heads):
        return None
    names = heads if numbered and stem not in ("v", "x") else tails
    layout = MatrixLayout(names, names, body, " whose rows and columns are in the same order")
    binary = is_binary(body)
    if forced:
        return layout
    if (stem in vocabulary.NOMINATIONS and not binary) or any(map(is_role_name, heads[2:])):
        return None
    if has_zero_diagonal(body) or (len(body) > 2 and is_symmetric(body)):
        return layout
    if binary and numbered and stem in _GENERIC_STEMS:
        return layout
    if binary and stem in _GENERIC_STEMS:
        question = f"{body.name} is square, but names its rows and its columns differently."
        raise AmbiguousFileError(question, [ONE_MODE, TWO_MODE])
    return None


def _label_key(name: str) -> str:
    """R turns "Ann Lee" into "Ann.Lee" and "1" into "X1" or "V1" along the top."""
    return re.sub(r"^[xv](?=\d)|[\W_]", "", unicodedata.normalize("NFC", name).casefold())


def _column_labels(grid: CellGrid, forced: bool) -> MatrixLayout | None:
    """A square with names along the top only."""
    size = len(grid.columns)
    lacking = size - (grid.numbers[-1] - grid.numbers[0])
    if 3 < len(grid) <= size and 0 <= lacking <= size // 5 and is_labels(grid.row(0)):
        full = _with_blank_rows(grid)  # those of nodes with no arcs
        is_square = "0" not in sample_cells(grid, 1) and has_zero_diagonal(full.slice_rows(1))
        grid = full if is_square or not lacking else grid
    if len(grid) != size + 1 or size < 3 - forced or not is_numeric_block(grid, 1, 0):
        return None
    top, body = grid.row(0), grid.slice_rows(1)
    if not is_labels(top) or any(map(is_word, body.columns[0])):
        return None
    if any(all(map(is_word, cells)) for cells in body.columns):
        return None  # a table with a column of names, which happens to be square
    if any(map(is_numeric, top)):
        fits = size > 3 and (is_row_index(top) or (has_zero_diagonal(body) and is_sparse(body)))
        fits = fits or is_numbering(top, body)
    else:
        fits = header_kind(top) != "nodes" and name_key(top[0]) not in vocabulary.PEOPLE
    return MatrixLayout(top, top, body) if fits and (forced or _is_plausible(body)) else None


def _with_blank_rows(grid: CellGrid) -> CellGrid:
    numbers = np.arange(grid.numbers[0], grid.numbers[0] + len(grid.columns) + 1)
    by_number = (dict(zip(grid.numbers.tolist(), cells, strict=True)) for cells in grid.columns)
    columns = [[cells.get(number, "") for number in numbers.tolist()] for cells in by_number]
    return replace(
        grid, columns=columns, numbers=numbers, widths=np.full(len(numbers), len(columns))
    )


def _no_column_labels(grid: CellGrid, forced: bool) -> MatrixLayout | None:
    """A square with no names, or names down the side only."""
    size = len(grid)
    if len(grid.columns) == size + 1 > 3 and is_numeric_block(grid, 0, 1):
        ids, body = grid.columns[0], grid.slice_columns(1)
        if any(map(is_word, body.row(0))):
            return None
        named = is_labels(ids) and not any(map(is_numeric, ids))
        named = named or (size > 3 and is_row_index(ids)) or is_numbering(ids, body)
        return MatrixLayout(ids, ids, body) if named and (forced or _is_plausible(body)) else None
    if len(grid.columns) != size or not is_numeric_block(grid, 0, 0):
        return None
    if any(map(is_word, grid.row(0))) or all(map(is_word, grid.columns[0])):
        return None
    if not forced and not (all(grid.row(0)[1:]) and _is_plausible(grid)):
        return None
    ids = [str(number + 1) for number in range(size)]
    doubt = " (if it lists edges, set the format option to 'edges')" if size < 5 else ""
    return MatrixLayout(ids, ids, grid, f" of nodes numbered from 1{doubt}")


def _is_plausible(square: CellGrid, smallest: int = 3) -> bool:
    """A small square of numbers could equally be an edge list, unless its diagonal is empty."""
    if len(square) != len(square.columns) or len(square) < smallest:
        return False
    if has_zero_diagonal(square) or (len(square) > 2 and is_binary(square)):
        return True
    return len(square) > 4 and (not is_row_index(square.columns[0]) or is_symmetric(square))
