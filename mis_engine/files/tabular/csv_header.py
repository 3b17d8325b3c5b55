"""The header rules for CSV, other text tables and worksheets.

Unless the `header` option decides, the header is the first row with known column names (see
`column_names.py`). Failing that, it is the first row below any title, if that has words above
numbers, or if its cells do not recur in the data and are usual header words or unlike the data in
form.
"""

import re
from collections import Counter
from itertools import pairwise

from mis_engine.files.tabular import column_names, vocabulary
from mis_engine.files.tabular.ambiguity import Alternative, AmbiguousFileError, MisreadWarning
from mis_engine.files.tabular.column_names import (
    endpoint_pairs,
    find_roles,
    is_role_name,
    name_key,
    name_words,
    quote_list,
)
from mis_engine.files.tabular.column_profile import SAMPLE, is_row_index
from mis_engine.files.tabular.grid import CellGrid
from mis_engine.files.tabular.locale_numbers import is_numeric, mostly_numeric
from mis_engine.files.tabular.reader_types import ReadOptions
from mis_engine.files.tabular.titles_and_totals import (
    MAX_HEADER_ROW,
    cells_below,
    has_blank_corner,
    is_qualtrics_header,
    is_split_title,
)

_DATE = re.compile(r"^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}.*")
_ENDPOINT_PAIR = re.compile(r"\w*(source|src|from)\w* \w*(target|dst|dest|to)")
_AGENT_AND_PATIENT = re.compile(r"(\w{3,})(?:er|or) \1(?:ee|ed)\b|(\w{3,})ee \2(?:er|or)\b")
HEADING_WORDS = (
    vocabulary.ENTITIES
    | vocabulary.NOMINATIONS
    | vocabulary.TRAITS
    | vocabulary.MEASURES
    | vocabulary.PARTIES
)
_FLAG_PAIRS = ({"yes", "no"}, {"true", "false"})
_ENDPOINT_NAMES = {"source", "target", "from", "to", "fromnodeid", "tonodeid"}
_HEADER_WORDS = re.compile(
    r"(first|second|left|right|start|end|source|target|from|to)?"
    r"(node|vertex|id|name|person|people|user|actor|character|author|student|member|employee|"
    r"manager|boss|reportsto|parent|child|friend|follower|followee|followed|following|follows|"
    r"leader|who|whom|ego|alter|respondent|nominee|contact|neighbou?r|gene|protein|city|item|"
    r"word|col|column|tail|head|start|end|von|nach|quelle|ziel|origen|destino|cible|"
    r"u|v|i|j|x|y|)"
    r"s?(id|name)?[0-2ab]?"
)


def header_kind(row: list[str], as_nodes: bool = False) -> str | None:
    """Whether this row is the header of "edges" or of "nodes", by its column names."""
    roles = find_roles(row[:200], ("source", "target", *column_names.NODE_ROLES))
    if "source" in roles and "target" in roles:
        return "edges"
    if not as_nodes and "threshold" not in roles and any(endpoint_pairs(row[:200])):
        return "edges"
    if "source" in roles or "target" in roles:
        return "nodes" if as_nodes and "id" in roles else None
    evidence = len(roles.keys() & {"id", "label", "threshold", "cost", "profit"})
    return "nodes" if evidence > (not as_nodes) or "threshold" in roles else None


def find_known_header(grid: CellGrid, chosen: set[str], as_nodes: bool) -> int | None:
    for at in range(min(len(grid), MAX_HEADER_ROW)):
        row = grid.nonblank(at)
        keys = set(map(name_key, row[:200]))
        if not (header_kind(row, as_nodes) or (len(chosen & keys) > 1)):
            continue
        if is_split_title(grid, at) or (len(row) == 1 and _is_caption(grid, at)):
            continue
        certain = len(keys & (_ENDPOINT_NAMES | chosen)) > 1 or "threshold" in keys
        if at and not certain and any(map(is_numeric, row)):
            continue  # an edge between nodes named like headings, such as I and J
        if not (certain or _is_above_numbers(grid, at) or _differs_from_data(grid, at)):
            return None
        above = {c for cells in map(grid.nonblank, range(at)) if len(cells) > 1 for c in cells[:2]}
        names_above = {cell for cell in above if not is_numeric(cell)} - set(row)
        return None if len(names_above & cells_below(grid, at)) > 1 else at
    return None


def _is_caption(grid: CellGrid, at: int) -> bool:
    return at + 1 < len(grid) and header_kind(grid.row(at + 1), True) is not None


def spans_columns(grid: CellGrid, at: int) -> bool:
    """Whether a row of headings has gaps, and the row below it is the header proper."""
    if at + 2 >= len(grid) or header_kind(grid.row(at)) or all(grid.row(at)[1:]):
        return False
    below = grid.row(at + 1)
    return all(below) and sum(map(_has_heading_words, below[:20])) * 2 > len(below[:20])


def looks_like_header(grid: CellGrid, at: int) -> bool:
    """Whether a row without known column names is a header all the same."""
    row = grid.row(at)
    if (len(row) > 1 and has_blank_corner(grid, at)) or is_qualtrics_header(grid, at):
        return True
    if row == [str(number) for number in range(len(row))] and len(row) > 1:
        # pandas numbers the columns of a frame that has no names.
        return len(grid) > at + 1 and not mostly_numeric(grid.columns[0][at + 1 : at + SAMPLE])
    if any(map(is_numeric, row)):  # only as in "ID, 1, 2, 3"
        ranks = len(row) > 3 and is_row_index(row[1:]) and row[0] not in cells_below(grid, at)
        return ranks and name_key(row[0]) in vocabulary.PEOPLE
    if _is_above_numbers(grid, at) or _is_above_flags(grid, at):
        # One bad weight, or one named node among numbered ones, is no header.
        return cells_below(grid, at).isdisjoint(row[:2]) or all(map(is_role_name, row[:2]))
    keys = [name_key(cell) for cell in row if cell]
    symbols = keys[:2] in (["u", "v"], ["i", "j"])
    if sum(map(len, keys[:2])) <= 2 and not symbols:
        return False
    has_word = any(_HEADER_WORDS.fullmatch(k) or is_role_name(k) for k in keys if len(k) > 2)
    numbered = any((one, two) == (one[:-1] + "1", one[:-1] + "2") for one, two in pairwise(keys))
    numbered = numbered and cells_below(grid, at).isdisjoint(row[:20])
    paired = _ENDPOINT_PAIR.match(" ".join(keys)) or _AGENT_AND_PATIENT.match(" ".join(keys))
    has_word = has_word or sum(bool(re.fullmatch(r"q\d+", key)) for key in keys) > 2  # questions
    worded = has_word or "id" in keys[:1] or sum(map(_has_heading_words, row[:20])) > 1
    return bool(symbols or worded or numbered or paired) and _differs_from_data(grid, at)


def _has_heading_words(cell: str) -> bool:
    """Whether a cell is like "Best friend" or "student_id", or is a question."""
    words = [w for w in name_words(cell) if not w.isdigit() and w not in vocabulary.RANKS]
    known = all(word in HEADING_WORDS or word.removesuffix("s") in HEADING_WORDS for word in words)
    return (known and len("".join(words)) > 2) or (cell.endswith("?") and " " in cell)


def stands_apart(grid: CellGrid, at: int, options: ReadOptions, notes: list[str]) -> bool:
    """Whether a first row of unfamiliar words is a header, by how it differs from the rest."""
    row = grid.nonblank(at)
    if options.as_nodes or len(row) < 2 or len(grid) < at + 3 or any(map(is_numeric, row)):
        return False
    if not _differs_from_data(grid, at):
        return False
    tails, heads, *others = [cells[at + 1 :] for cells in grid.columns if cells[at]][:20]
    if any(cell in cells for cell in row[:2] for cells in (tails, heads)):
        return False
    shown = f"{grid.place(at)}: {quote_list(row)}"
    ends = [cell for cell in tails[:SAMPLE] + heads[:SAMPLE] if cell]
    forms = set(map(_form, set(ends) - vocabulary.MISSING))
    unlike = len(forms) <= 2 and len(tails) > len(forms) and forms.isdisjoint(map(_form, row[:2]))
    times = Counter(ends)
    rows = zip(tails[:SAMPLE], heads, strict=False)
    only_lone_pair = len(tails) > 2 and not any(times[u] == times[v] == 1 for u, v in rows)
    only_lone_pair = only_lone_pair and min(map(len, row[:2])) > 2
    # Where many nodes have one edge, two of them may well share the first row.
    surprising = len(tails) >= 8 and list(times.values()).count(1) * 6 < len(ends)
    tops_category = any(
        name not in cells and len(set(cells)) * 2 <= len(cells)
        for name, cells in zip(row[2:], others, strict=False)
    )
    long_words = min(map(len, row[:2])) > 4 or max(map(len, row[:2])) > 6
    heading_word = any(map(_has_heading_words, row[:20]))
    likely = heading_word or tops_category or (long_words and len(tails) >= 30)
    if (unlike and (only_lone_pair or len(forms) == 1)) or (only_lone_pair and likely):
        why = "are written unlike the names below" if unlike else "appear nowhere else"
        doubt = (
            f"{shown} was read as a header, because its words {why}. "
            "If it is an edge, set the header option to False."
        )
        notes.append(MisreadWarning(doubt))
        return True
    if only_lone_pair and (long_words or surprising) and not options.as_edges:
        raise AmbiguousFileError(
            f"{shown} are in no other row.",
            [Alternative("a header", "header", True), Alternative("an edge", "header", False)],
        )
    if only_lone_pair or heading_word:
        doubt = f"{shown} was read as an edge. If it is a header, set the header option to True."
        notes.append(MisreadWarning(doubt))
    return False


def _form(cell: str) -> tuple[bool, ...]:
    """How a cell is written, apart from its letters."""
    has_digits = any(map(str.isdigit, cell))
    return has_digits, "@" in cell, " " in cell, cell[:1].islower(), cell.isupper(), len(cell) == 1


def _is_above_numbers(grid: CellGrid, at: int) -> bool:
    """Whether some cell of this row is a word at the top of a column of numbers or dates."""
    return any(
        cells[at]
        and cells[at] not in vocabulary.MISSING
        and not is_numeric(_DATE.sub("0", cells[at]))
        and mostly_numeric(_DATE.sub("0", cell) for cell in cells[at + 1 : at + 200])
        for cells in grid.columns[:20]
    )


def _is_above_flags(grid: CellGrid, at: int) -> bool:
    """Whether a cell after the first two is another word at the top of a column of yes and no."""
    for cells in grid.columns[2:20]:
        below = {cell.lower() for cell in cells[at + 1 : at + 200]}
        if below in _FLAG_PAIRS and cells[at].lower() not in below | vocabulary.MISSING | {""}:
            return True
    return False


def _differs_from_data(grid: CellGrid, at: int) -> bool:
    """Whether the first cells neither recur nor start a series such as node1, node2, node3."""
    first = grid.nonblank(at)[:2]
    below = cells_below(grid, at)
    if len(first) > 1 and all(len(cell) == 1 for cell in first):
        return below.isdisjoint(first) and any(len(cell) > 1 for cell in below)
    stems = {_stem(cell) for cell in first} - {""}
    return below.isdisjoint(first) and stems.isdisjoint(map(_stem, below))


def _stem(cell: str) -> str:
    stem = cell.rstrip("0123456789")
    return stem if stem != cell else cell[:-1] if re.fullmatch(r".*[a-z_ ][A-Z]", cell) else ""
