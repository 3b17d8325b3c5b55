"""Detecting the delimiter of a text table, and splitting it into cells without its comments."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, compress, islice, takewhile

import numpy as np

from mis_engine.files.base.limits import ReadLimits
from mis_engine.files.base.lines import iter_lines
from mis_engine.files.tabular.column_names import is_role_name
from mis_engine.files.tabular.grid import CellGrid, build_grid
from mis_engine.files.tabular.locale_numbers import is_numeric
from mis_engine.utils.errors import InputError

_SPACES = " "
_WIDE_SPACES = "  "
"""Two spaces or more, between names that hold single spaces."""
_ONE_COLUMN = "\n"
_SAMPLE_LINES = 200
_LARGE_TEXT = 2**21
_IRREGULAR_LINE = re.compile(r"\n[\s#%/=|+:-]")
"""A line that may be a comment, a rule, or blank."""
_COMMENT = re.compile(r"\s*(?:[#%]+(?:\s|$)|// |[#%][^,;|\t]*$)")
_HASHTAGS = re.compile(r"\s*#\w\S* +#\w")
_HORIZONTAL_RULE = re.compile(r"\s*[-=|+:]{3}[-=|+: \t]*$|\s*\| *:?--[-|: ]*$")
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')
_QUOTED_CELL = re.compile(r'(?<=[,;|\t])"[^"]{0,500}"(?![^,;|\t\n])')
_PADDING = re.compile(r'" ++(?=[,;|\t\n])')
_ARROW = re.compile(r"\s*(<->|<-->|-->|->|<-|--|→|←|↔)\s*")


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line) and not _HASHTAGS.match(line))


def outer_comments(text: str, name: str) -> tuple[list[str], list[str]]:
    """The comment lines above the first row, and those just below it or below the last."""
    head = [line.strip() for line in islice(iter_lines(text, name), 1000) if line.strip()]
    above = list(takewhile(is_comment, head))
    below = list(takewhile(is_comment, head[len(above) + 1 :]))
    return above, [*below, *takewhile(is_comment, text[-2000:].strip().split("\n")[:0:-1])]


def read_grid(text: str, name: str, limits: ReadLimits, *, as_nodes: bool = False) -> CellGrid:
    lines: Iterator[str] = iter_lines(text, name)
    if hint := re.match(r'"?sep=(.)"?[,;\t]*\n', text):
        delimiter, lines = hint[1], chain([""], islice(lines, 1, None))
    else:
        start = (line for line in islice(iter_lines(text, name), 20_000) if not _is_skipped(line))
        sample = [line[:20_000].strip("\n") for line in islice(start, _SAMPLE_LINES)]
        joined = _QUOTED_CELL.sub(lambda cell: cell[0].replace("\n", " "), "\n".join(sample))
        delimiter = _sniff_delimiter(joined.split("\n") if sample else [], as_nodes)
        if len(text) > _LARGE_TEXT and (grid := _read_large(text, name, delimiter, limits)):
            return grid
    if delimiter in (_SPACES, _WIDE_SPACES, _ONE_COLUMN, "->"):
        rows: Iterable[list[str]] = ([] if _is_skipped(x) else _split(x, delimiter) for x in lines)
    else:
        rows = _csv_rows(lines, name, delimiter)
    return build_grid(rows, name, delimiter, limits)


def _read_large(text: str, name: str, delimiter: str, limits: ReadLimits) -> CellGrid | None:
    """The same grid by a faster way, for a table whose rows are all of one width."""
    body = text.rstrip("\n")
    numbers = np.arange(1, min(body.count("\n"), limits.nodes + limits.edges) + 2)
    # Past a limit, the usual way gives the refusal.
    if delimiter not in tuple(",;\t| ") or len(numbers) > limits.nodes + limits.edges:
        return None
    from mis_engine.files.tabular.csv_fast_path import read_regular_grid

    padded = delimiter == _SPACES and any(gap in f"{body}\n" for gap in ("  ", " \n", "\t"))
    if padded or _IRREGULAR_LINE.search(f"\n{body[:1]}") or _IRREGULAR_LINE.search(body):
        lines = body.split("\n")
        kept = [line[:1].isalnum() or not _is_skipped(line) for line in lines]
        rows: Iterable[str] = compress(lines, kept)
        if delimiter == _SPACES and (padded or "\n " in body):
            rows = map(_SPACES.join, map(str.split, rows))
        body, numbers = "\n".join(rows), numbers[np.array(kept)]
        del lines
    width = body[: body.find("\n")].count(delimiter) + 1
    if len(numbers) * width > limits.cells or width > 100 or body.count('"') % 2:
        return None
    if body.startswith("\ufeff") or (delimiter == _SPACES and ('"' in body or "#" in body)):
        return None

    def is_plain(cell: str) -> bool:
        if delimiter == _SPACES:
            return cell.split() == [cell]
        return '"' not in cell and "\n" not in cell and len(cell) < 100_000

    return read_regular_grid(body, name, delimiter, numbers, is_plain)


def _is_skipped(line: str) -> bool:
    return not line[:1].isalnum() and (
        not line.strip() or is_comment(line) or bool(_HORIZONTAL_RULE.match(line))
    )


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == _SPACES:
        line = line.partition(" # ")[0]
        if '"' not in line:
            return line.split()
        return [quoted.replace('""', '"') or bare for quoted, bare in _WORD.findall(line)]
    if delimiter == _WIDE_SPACES:
        return re.split(r"\s{2,}|\t", line.strip())
    if delimiter == _ONE_COLUMN:
        return [line.strip().removeprefix('"').removesuffix('"')]
    if delimiter == "->":
        return _ARROW.split(" ".join(line.split()))
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return []


def _csv_rows(lines: Iterable[str], name: str, delimiter: str) -> Iterator[list[str]]:
    raw: list[str] = []  # the lines of the row being read

    def feed() -> Iterator[str]:
        for line in lines:
            # A line inside a quoted cell is never a comment.
            raw.append(line if raw or line[:1].isalnum() or not _is_skipped(line) else "")
            yield raw[-1]
        raw.append("")

    reader = csv.reader(feed(), delimiter=delimiter, skipinitialspace=True)
    done = 0
    try:
        for row in reader:
            if len(raw) > 1:
                # Only strict mode rejects two stray quotes, which would join the rows between.
                tidy = (_PADDING.sub('"', line) for line in raw)
                next(csv.reader(tidy, delimiter=delimiter, skipinitialspace=True, strict=True))
            done = reader.line_num
            raw.clear()
            yield row
    except csv.Error:
        raise InputError(
            f'{name}, line {done + 1}: a quotation mark (") is never closed, or a cell is over '
            "100,000 characters long. Close the quotation, or remove the mark."
        ) from None


def _sniff_delimiter(lines: list[str], as_nodes: bool) -> str:
    """The delimiter that splits a header into known names, or else the most lines evenly."""
    split = {mark: [_split(line, mark) for line in lines] for mark in "\t;|," + _SPACES}
    if _is_aligned(lines, split["\t"], split[_SPACES]):
        del split["\t"]
    for mark, rows in split.items():
        headers = (row for row in rows[:30] if sum(map(is_role_name, row[:100])) > 1)
        header = next(headers, [])
        if header and (mark != _SPACES or not any(re.search("[,;|]$", word) for word in header)):
            if mark == _SPACES and _split_rate(split[","]) > 0.7 and not _has_decimal_commas(rows):
                continue
            even = (set(map(len, split.get(other, []))) for other in "\t;")
            if mark == _SPACES and any(len(widths) == 1 and min(widths) > 2 for widths in even):
                continue  # a heading such as "Name a friend you go to"
            return _space_delimiter(lines, rows) if mark == _SPACES else mark
    spaced = split.pop(_SPACES)
    best = max(split, key=lambda mark: _split_rate(split[mark]))
    if best in ";|" and _divides_names(split[best], split[","]):
        best = ","
    if _split_rate(split[best]) >= 0.5 and not (best == "," and _has_decimal_commas(spaced)):
        return best
    if lines and all(len(_ARROW.findall(" ".join(line.split()))) == 1 for line in lines):
        return "->" if {len(row) for row in spaced} != {4} or _no_weights(spaced) else _SPACES
    if as_nodes and not all(len(row) > 1 and is_numeric(row[-1]) for row in spaced[1:] or spaced):
        return _ONE_COLUMN
    return _space_delimiter(lines, spaced)


def _divides_names(rows: list[list[str]], by_comma: list[list[str]]) -> bool:
    """Whether a mark only divides the names within a second column, as in Ann,Bob;Cy."""
    if any(len(row) != 2 or re.search("[;|]", row[0]) for row in by_comma):
        return False
    return not any(", " in row[0] for row in rows if row)  # as in Lee, Ann;Bob


def _no_weights(rows: list[list[str]]) -> bool:
    return not all(_ARROW.fullmatch(row[1]) and is_numeric(row[3]) for row in rows)


def _split_rate(rows: list[list[str]]) -> float:
    """The share of rows that have several cells."""
    return sum(len(row) > 1 for row in rows) / max(len(rows), 1)


def _is_aligned(lines: list[str], tabbed: list[list[str]], spaced: list[list[str]]) -> bool:
    """Whether tabs only pad columns that any white space separates."""
    if len(set(map(len, spaced))) != 1:
        return False
    if all(is_numeric(word) for row in spaced for word in row):
        return any(" " in row[0].strip() for row in tabbed if row) or _split_rate(tabbed) < 1
    padded = any("\t\t" in line for line in lines) or _split_rate(tabbed) < 1
    return padded and len(set(map(len, tabbed))) > 1 and len(spaced[0]) > 1


def _has_decimal_commas(rows: list[list[str]]) -> bool:
    """Whether the only commas are inside numbers that follow two names."""
    return all(
        len(row) > 2 and "," not in row[0] + row[1] and all(map(is_numeric, row[2:]))
        for row in rows[1:] or rows
    )


def _space_delimiter(lines: list[str], rows: list[list[str]]) -> str:
    gapped = Counter(len(_split(line, _WIDE_SPACES)) for line in lines)
    if len(gapped) != 1 or 1 in gapped or any('"' in line for line in lines):
        return _SPACES
    numeric = all(is_numeric(word) for row in rows[1:] for word in row)
    return _SPACES if numeric or set(map(len, rows)) == set(gapped) else _WIDE_SPACES
