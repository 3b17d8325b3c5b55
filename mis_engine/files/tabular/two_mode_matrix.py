"""Recognising a matrix whose rows and columns are different nodes, such as people and events."""

from collections import Counter
from collections.abc import Sequence

from mis_engine.files.tabular import vocabulary
from mis_engine.files.tabular.adjacency_matrix import MatrixLayout, is_arc
from mis_engine.files.tabular.ambiguity import AmbiguousFileError
from mis_engine.files.tabular.column_names import is_role_name
from mis_engine.files.tabular.column_profile import SAMPLE, ColumnProfile
from mis_engine.files.tabular.grid import CellGrid
from mis_engine.files.tabular.locale_numbers import is_numeric
from mis_engine.files.tabular.matrix_cells import (
    EDGES,
    TWO_MODE,
    is_binary,
    is_labels,
    is_numbering,
    is_numeric_block,
    is_sparse,
    is_word,
    sample_cells,
    series_stem,
)


def infer_two_mode(grid: CellGrid, forced: bool) -> MatrixLayout | None:
    """Rows and columns that are different nodes, with or without names."""
    top = grid.row(0)
    head = grid.slice_rows(0, SAMPLE)
    inner = head.slice_rows(1).slice_columns(1)
    short = bool(top[0]) and not top[-1] and all(map(is_word, top[:-1])) and len(top) > 2
    blank_corner = short or (not top[0] and is_labels(head.columns[0][1:]) and all(top[1:]))
    has_top = blank_corner or any(map(is_word, top[1:])) or is_numbering(top[1:], inner)
    side = head.columns[0][has_top:]
    ids = is_labels(side) and (is_numbering(side, inner) or (has_top and _is_id_heading(top[0])))
    has_side = blank_corner or ids or (is_labels(side) and all(map(is_word, side)))
    cells = head.slice_rows(has_top).slice_columns(has_side)
    if not len(cells) or not is_numeric_block(cells, 0, 0):
        return None
    heads = (top[:-1] if short else top[has_side:]) if has_top else None
    if not forced and not _holds_cells(cells, heads, side if has_side else None, blank_corner):
        return None
    body = grid.slice_rows(has_top).slice_columns(has_side)
    tails = grid.columns[0][has_top:] if has_side else None
    rows, columns = name_two_modes(tails, heads, len(body), len(body.columns))
    return MatrixLayout(rows, columns, body, " whose rows and columns are different nodes")


def _names_people(heading: str) -> bool:
    return ColumnProfile(heading, []).is_named(vocabulary.PEOPLE | vocabulary.NOMINATIONS)


def _is_id_heading(name: str) -> bool:
    return ColumnProfile(name, []).is_named(vocabulary.ENTITIES) and not name[-1:].isdigit()


def name_two_modes(
    rows: Sequence[str] | None, columns: Sequence[str] | None, height: int, width: int
) -> tuple[Sequence[str], Sequence[str]]:
    """The ids of both modes. "row" or "column" goes before a side's if it has none, or a clash."""
    clash = rows is not None and columns is not None and not set(rows).isdisjoint(columns)
    if rows is None or clash:
        rows = [f"row {name}" for name in rows or range(1, height + 1)]
    if columns is None or clash:
        columns = [f"column {name}" for name in columns or range(1, width + 1)]
    return rows, columns


def _holds_cells(
    body: CellGrid, heads: list[str] | None, side: list[str] | None, blank_corner: bool
) -> bool:
    """Whether these numbers are the cells of a matrix, and not ids or attributes."""
    width = len(body.columns)
    named = side is not None and not all(map(is_numeric, side))
    if any(any(map(is_word, cells)) for cells in body.columns[:2]) and not blank_corner:
        return False
    if named and blank_corner:
        return True
    stem = series_stem(heads) if heads else None
    if heads and stem is None:
        profiles = [ColumnProfile(name, []) for name in heads[:200]]
        described = sum(is_role_name(c.name) or c.is_attribute for c in profiles)
        names_target = _names_people(heads[0])
        if described * 4 > len(profiles) or (names_target and not named and width < 4):
            return False
    if is_binary(body):
        if side is None:
            return width > 2 and len(body) + width > 5
        if width == 2 and not named and len(set(body.columns[0])) == 1:
            return False  # the edges of a star whose hub is 0 or 1
        return width > (1 if heads or named else 2) and len(body) > 1
    if side is None and any(_names_people(name) for name in (heads or ())[:200]):
        return False
    if side is None:
        return _has_no_ends(body, heads is None or stem is not None)
    if sum(series_stem([name]) in vocabulary.NOMINATIONS for name in (heads or ())[:200]) > 1:
        return False
    if width > 2 and is_sparse(body) and (named or "0" in sample_cells(body)):
        return named or blank_corner or _has_no_ends(body, True) or stem is not None
    if named and heads is None and width > 2:
        raise AmbiguousFileError(f"{body.name} has names before numbers.", [TWO_MODE, EDGES])
    return named and heads is not None and (width > 2 or stem is not None)


def _has_no_ends(body: CellGrid, unnamed: bool) -> bool:
    """Whether the first two columns, which an edge list has its ids in, are cells like the rest."""
    if len(body.columns) < 3:
        return False
    columns = [ColumnProfile("", cells) for cells in body.columns[:50]]
    if all(column.holds_fractions for column in columns):
        return True
    pairs = Counter(zip(body.columns[0], body.columns[1], strict=True))
    repeats = len(pairs) < len(body)
    loops = any(tail == head for tail, head in pairs)
    empty = [sum(not is_arc(cell) for cell in column.cells) / len(body) for column in columns[:2]]
    sparse = min(empty) >= 0.2 and sum(empty) >= 0.6 and is_sparse(body)
    if sparse and (len(columns) > 5 or (len(columns) > 3 and repeats and loops)):
        return True
    ends = columns[0].values | columns[1].values
    scale = len(ends) <= 11 and all(len(column.values - ends) < 2 for column in columns)
    all_pairs = len(pairs) == len(body) == len(ends) ** 2
    if (sparse and loops and not all_pairs) or (unnamed and scale and loops and len(columns) > 4):
        question = f"{body.name} has numbers that could be ids or the cells of a matrix."
        raise AmbiguousFileError(question, [TWO_MODE, EDGES])
    return False
