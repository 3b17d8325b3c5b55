"""Cutting a grid into its tables, each with its header and its rows."""

import re
from dataclasses import dataclass

import numpy as np

from mis_engine.files.base.lines import is_integer
from mis_engine.files.tabular import vocabulary
from mis_engine.files.tabular.column_names import (
    name_key,
    name_words,
    quote_list,
)
from mis_engine.files.tabular.column_profile import SAMPLE
from mis_engine.files.tabular.csv_header import (
    HEADING_WORDS,
    find_known_header,
    header_kind,
    looks_like_header,
    spans_columns,
    stands_apart,
)
from mis_engine.files.tabular.grid import CellGrid
from mis_engine.files.tabular.locale_numbers import XLSX_DELIMITER, is_numeric, mostly_numeric
from mis_engine.files.tabular.reader_types import ReadOptions
from mis_engine.files.tabular.titles_and_totals import (
    count_title_rows,
    drop_footer,
    is_qualtrics_header,
)
from mis_engine.utils.errors import InputError, pluralise, quote

_QUESTION_CODE = re.compile(r"[Qq]\d+(?:[_.]\w+)?")


@dataclass(frozen=True)
class TableBlock:
    """A table's rows, and its column names if it has any."""

    header: list[str] | None
    body: CellGrid
    kind: str | None = None
    """ "edges" or "nodes", if the header shows which."""
    in_comment: bool = False


def find_tables(
    grid: CellGrid, options: ReadOptions, notes: list[str], comment_header: list[str] | None = None
) -> list[TableBlock]:
    """The grid's table, and a second if another header follows a blank row or column."""
    stated, as_nodes = options.header, options.as_nodes
    chosen = {name_key(name) for name in options.columns.values() if isinstance(name, str)}
    chosen = {key for key in chosen if not re.fullmatch(r"(column)?\d*", key)}
    at = None if stated is False else find_known_header(grid, chosen, as_nodes)
    if at is None and comment_header and not stated:
        kind = header_kind(comment_header, as_nodes)
        return [TableBlock(comment_header, drop_footer(grid, as_nodes, notes), kind, True)]
    if at is None:
        at = count_title_rows(grid, as_nodes)
        has_header = bool(stated)
        if stated is None:
            has_header = looks_like_header(grid, at) or stands_apart(grid, at, options, notes)
    else:
        has_header = True
    if stated is None and spans_columns(grid, at):
        at, has_header = at + 1, True
    if at and not options.expects_title:
        title = quote(" ".join(grid.nonblank(0)))
        notes.append(f"Skipped {pluralise(at, 'row')} above the table in {grid.name}: {title}.")
    if not has_header:
        body = grid.slice_rows(at) if at else grid
        return [TableBlock(None, drop_footer(body, as_nodes, notes))]
    if halves := _side_by_side(grid, at):
        return [_block(half, 0, len(half), header_kind(half.row(0)), notes) for half in halves]
    kind = header_kind(grid.row(at), as_nodes)
    stop, second = _second_header(grid, at, kind)
    blocks = [_block(grid, at, stop, kind, notes)]
    if second is not None:
        blocks.append(_block(grid, second, len(grid), header_kind(grid.row(second)), notes))
    return blocks


def _side_by_side(grid: CellGrid, at: int) -> list[CellGrid]:
    """The edges and the nodes, each from its header down, if a blank column separates them."""
    header = grid.row(at)[:200]
    for gap in (index for index, name in enumerate(header) if not name):
        kinds = {header_kind(header[:gap]), header_kind(header[gap:])}
        if kinds == {"edges", "nodes"} and not any(grid.columns[gap][at:]):
            rows = grid.slice_rows(at)
            halves = rows.slice_columns(0, gap), rows.slice_columns(gap + 1)
            return [half.filter_rows(half.used_widths() > 0) for half in halves]
    return []


def _second_header(grid: CellGrid, at: int, kind: str | None) -> tuple[int, int | None]:
    """Where the first table stops, and the header of the other kind of table, if one follows."""
    gaps = np.flatnonzero(np.diff(grid.numbers) > 1)[:1000] + 1
    for stop in gaps[gaps > at].tolist() if kind else []:
        second = stop + (len(grid.nonblank(stop)) == 1 and stop + 1 < len(grid))
        if header_kind(grid.row(second)) not in (None, kind):
            return stop, second
    return len(grid), None


def _block(grid: CellGrid, at: int, stop: int, kind: str | None, notes: list[str]) -> TableBlock:
    header, body = grid.row(at), grid.slice_rows(at + 1, stop)
    if is_qualtrics_header(grid, at):
        notes.append(f"Skipped the two further header rows that Qualtrics wrote in {grid.name}.")
        wording = ((code, text or code) for code, text in zip(header, body.row(0), strict=True))
        header = [text if re.fullmatch(r"Q\d+", code) else code for code, text in wording]
        body = body.slice_rows(2)
    elif len(body) > 1 and _words_the_questions(header, body):
        notes.append(f"Skipped {body.place(0)}, which gives the wording of the questions.")
        body = body.slice_rows(1)
    lead = next(index for index, cell in enumerate(header) if cell)
    if kind and len(grid.nonblank(at)) > 1 and header[lead] in body.columns[lead]:
        repeats = np.array([cell == header[lead] for cell in body.columns[lead]])
        repeats[repeats] = [body.row(row) == header for row in np.flatnonzero(repeats).tolist()]
        if repeats.any():
            notes.append(f"Skipped {pluralise(int(repeats.sum()), 'repeat')} of the header.")
            body = body.filter_rows(~repeats)
    body = drop_footer(body, kind == "nodes", notes)
    width = int(grid.widths[at])
    if grid.delimiter != XLSX_DELIMITER and any(map(any, body.columns[width:])):
        if _has_row_names(body, width):
            notes.append(
                f"The header of {grid.name} is one name short, so the first column was taken for "
                "row numbers. If it is not, name every column."
            )
            return TableBlock(["", *header[:-1]], body, kind)
        if _lists_names(header[width - 1], body, width):
            return TableBlock(header, body, kind)
        row = int(np.argmax(body.used_widths() > width))
        raise InputError(
            f"{body.place(row)}: {quote_list(body.nonblank(row))} is more cells than the "
            f"{width} in the header. Put quotation marks round any name or number that holds "
            f"{quote(grid.delimiter)}, or name every column."
        )
    return TableBlock(header, body, kind)


def _words_the_questions(header: list[str], body: CellGrid) -> bool:
    """Whether the first row under codes such as Q1 and Q2_1 has questions, not answers."""
    if not body.columns[0][0] and not {"Response", "Open-Ended Response"}.isdisjoint(body.row(0)):
        return True  # SurveyMonkey's second header row
    named = zip(header[:200], body.columns, strict=False)
    columns = [cells for name, cells in named if _QUESTION_CODE.fullmatch(name)]
    if len(columns) < 2 or any(is_numeric(c[0]) or c[0] in c[1:SAMPLE] for c in columns):
        return False
    phrases = [cells[0] for cells in columns if " " in cells[0]]
    asking = sum("?" in cell or not HEADING_WORDS.isdisjoint(name_words(cell)) for cell in phrases)
    return asking * 2 > len(columns)


def _lists_names(heading: str, body: CellGrid, width: int) -> bool:
    """Whether the last heading is like "Friends", and the cells past it are ids of other rows."""
    extra = {cell for cells in body.columns[width:] for cell in cells[:SAMPLE]} - {""}
    plural = heading.endswith("s") and name_key(heading)[:-1] in vocabulary.NOMINATIONS
    ids = set(body.columns[0])
    return plural and len(ids) == len(body) and len(extra & ids) * 2 > len(extra)


def _has_row_names(body: CellGrid, width: int) -> bool:
    """R and a printed pandas frame number the rows, and put no heading above the numbers."""
    first = body.columns[0]
    if not (body.widths == width + 1).all() or not all(map(is_integer, first)):
        return False
    if first == [str(row + 1) for row in range(len(body))]:
        return len(body) > 4 or set(first).isdisjoint(body.columns[1])
    named = not any(mostly_numeric(cells[:SAMPLE]) for cells in body.columns[1:3])
    return named and len(set(first)) == len(first)
