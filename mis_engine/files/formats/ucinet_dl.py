"""UCINET's DL language: matrices, edge lists and node lists, of one or two modes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from mis_engine.files.base.lines import iter_lines, read_count, read_node_id
from mis_engine.files.tabular.adjacency_matrix import is_arc
from mis_engine.files.tabular.locale_numbers import is_numeric
from mis_engine.files.tabular.reader_types import GraphBuilder, ParsedFile, ReadOptions
from mis_engine.files.tabular.relations import MAX_RELATIONS
from mis_engine.files.tabular.two_mode_matrix import name_two_modes
from mis_engine.model.raw_network import Direction
from mis_engine.utils.errors import InputError, pluralise, quote

_WORD = re.compile(r""""([^"\n]*)"|'([^'\n]*)'(?![^\s,])|([^\s,;]+)""")
_DATA = re.compile(r"(?im)\bdata[ \t]*:|^[ \t]*data[ \t]*$")
_KEYWORD = re.compile(
    r'(?i)"[^"\n]*"'
    r"|\b(?:(?P<side>row|col|column|matrix|level)\s+)?labels?(?:[\s:=]+(?P<embedded>embedded)\b|\s*:)"
    r"|\b(?P<count>n[rcm]?)(?:\s*=\s*|[ \t]+(?=\d))(?P<number>[^\s,;]*)"
    r"|\bformat(?:\s*[=:]\s*|[ \t]+)(?P<format>(?:(?:full|upper|lower|edge|node) )?\w+)"
    r"|\bdiagonal[\s=:]+(?P<diagonal>present|absent|yes|no)\b"
    r"|\b(?P<bare>embedded)\b"
)
_FORMATS = {
    **dict.fromkeys(("fullmatrix", "fm", "full", "matrix"), "full"),
    **dict.fromkeys(("upperhalf", "uh"), "upper"),
    **dict.fromkeys(("lowerhalf", "lh"), "lower"),
    **dict.fromkeys(("edgelist", "edgelist1", "el1", "edgelist2", "el2"), "edges"),
    **dict.fromkeys(("nodelist", "nodelist1", "nl1", "nodelist2", "nl2"), "nodes"),
    **dict.fromkeys(("nodelist1b", "nl1b"), "counted"),
}
_MISSING = re.compile(r"(?i)1(?:\.0*)?e\+?0*3[78]")
"""UCINET's code for a missing value."""
_UNVALUED = "+1"
"""The value of a tie that a list gives none for."""
_Cell = tuple[int, int, int, str, int]
"""The matrix, row and column, each from 0, the value and the line."""


@dataclass
class _DlHeader:
    counts: dict[str, int] = field(default_factory=dict)
    labels: dict[str, list[str]] = field(default_factory=dict)
    """By "row", "col" and "matrix"."""
    embedded: set[str] = field(default_factory=set)
    format: str = "fullmatrix"
    has_diagonal: bool = True


class _DlMode:
    """The nodes of one mode, which the data refers to by number or by label."""

    def __init__(self, name: str, size: int, labels: list[str], embedded: bool) -> None:
        if labels and len(labels) != size:
            raise InputError(
                f"{name} has {pluralise(len(labels), 'label')} for {pluralise(size, 'node')}. "
                "Correct the number, or put quotation marks round any label that holds a space."
            )
        self.name, self.size, self.labels = name, size, list(labels)
        self.embedded: bool | None = embedded or None
        self._by_label = {label.casefold(): at for at, label in enumerate(labels)}

    def find(self, word: str, line: int, is_label: bool = False) -> int:
        if self.embedded is None:  # the header may fail to say that labels are embedded
            self.embedded = not is_numeric(word) and not self.labels
        known = word.casefold() in self._by_label and not is_numeric(word)
        if not (is_label or self.embedded or known):
            return int(read_node_id(word, self.size, self.name, line)) - 1
        # UCINET does not tell upper case from lower.
        at = self._by_label.setdefault(word.casefold(), len(self.labels))
        if at == len(self.labels):
            self.labels.append(word)
        if at >= self.size:
            raise InputError(
                f"{self.name}, line {line}: {quote(word)} is one node more than the {self.size:,} "
                "in the header. Correct the name, or the number of nodes."
            )
        return at

    def ids(self, notes: list[str]) -> list[str]:
        """The labels if they are distinct, or else the numbers."""
        if 0 < len(self.labels) < self.size:
            notes.append(f"{self.name} counts {self.size:,} nodes, but names {len(self.labels):,}.")
        if self.labels and all(self.labels) and len(set(self.labels)) == len(self.labels):
            return self.labels
        return [str(at + 1) for at in range(self.size)]


def read(text: str, name: str, options: ReadOptions) -> ParsedFile:
    start = _DATA.search(text)
    if start is None:
        raise InputError(f"{name} has no 'data:' line. Put one between the header and the ties.")
    header = _read_header(text[: start.start()], name)
    rows, columns = _modes(header, name, options)
    relations = _relation_names(header, name)
    lines = _data_lines(text[start.end() :], name, text.count("\n", 0, start.end()) + 1)
    kind = _FORMATS[header.format]
    if kind in ("full", "upper", "lower"):
        options.limits.check(name, cells=rows.size * columns.size * len(relations))
        found = _matrix_cells(lines, header, rows, columns, len(relations))
    else:
        found = _list_cells(lines, kind, rows, columns, len(relations))
    graph = GraphBuilder(name, options.limits)
    cells = []
    for cell in found:
        if is_arc(cell[3]) and not _MISSING.fullmatch(cell[3]):
            cells.append(cell)
            graph.edges.check(len(cells))
    tails, heads = _add_nodes(graph, rows, columns)
    direction = Direction.TWO_WAY if kind in ("upper", "lower") else Direction.UNSTATED
    for matrix, row, column, value, line in cells:
        if row >= len(tails) or column >= len(heads):
            raise InputError(f"{name}, line {line}: a label repeats. Give each node its own.")
        record = {"source": tails[row], "target": heads[column]}
        record |= {"weight": value} if value != _UNVALUED else {}
        record |= {"relation": relations[matrix]} if len(relations) > 1 else {}
        graph.add_edge(record, direction, line)
    parsed = graph.build("UCINET DL")
    parsed.edges = parsed.edges and replace(parsed.edges, separate_relations=True)
    return parsed


def _words(text: str) -> list[str]:
    return ["".join(groups) for groups in _WORD.findall(text)]


def _read_header(text: str, name: str) -> _DlHeader:
    header = _DlHeader()
    keywords = [found for found in _KEYWORD.finditer(text) if found[0][0] != '"']
    spans: dict[str, str] = {}
    for found, following in zip(keywords, [*keywords[1:], None], strict=False):
        side = (found["side"] or "").lower().replace("column", "col").replace("level", "matrix")
        if found["count"]:
            header.counts[found["count"].lower()] = read_count(found["number"], name)
        elif found["format"]:
            header.format = found["format"].lower().replace(" ", "")
        elif found["diagonal"]:
            header.has_diagonal = found["diagonal"].lower() in ("present", "yes")
        elif found["embedded"] or found["bare"]:
            header.embedded |= {side} if side else {"row", "col"}
        else:
            span = text[found.end() : following.start() if following else None]
            spans |= dict.fromkeys([side] if side else ["row", "col"], span)
    if header.format not in _FORMATS:
        raise InputError(
            f"{name}: the DL format {quote(header.format)} cannot be read. "
            "Export it from UCINET as a full matrix, an edge list or a node list."
        )
    for side, span in spans.items():
        size = header.counts.get(f"n{side[0]}", header.counts.get("n"))
        # Labels with spaces may come without quotation marks, on lines or between commas.
        pieces = [label for piece in re.split("[\n,]", span) if (label := piece.strip('" \t'))]
        words = _words(span)
        header.labels[side] = pieces if len(pieces) == size != len(words) else words
    return header


def _modes(header: _DlHeader, name: str, options: ReadOptions) -> tuple[_DlMode, _DlMode]:
    """The nodes of the rows and of the columns: one object twice, if there is one mode."""
    counts, labels = header.counts, header.labels
    height, width = (counts.get(key, counts.get("n")) for key in ("nr", "nc"))
    if height is None or width is None:
        raise InputError(f"{name} does not give the number of nodes. Write it as: DL n=5")
    down, across = labels.get("row", []), labels.get("col", [])
    same = sorted(map(str.casefold, down)) == sorted(map(str.casefold, across))
    one_mode = "n" in counts or (same and bool(down)) or header.format.endswith(("1", "1b"))
    one_mode = one_mode and height == width and not header.format.endswith("2")
    options.limits.check(name, nodes=height + (0 if one_mode else width))
    rows = _DlMode(name, height, down or across * one_mode, "row" in header.embedded)
    differs = down and across and list(map(str.casefold, down)) != list(map(str.casefold, across))
    if one_mode and not differs:
        return rows, rows
    return rows, _DlMode(name, width, across, "col" in header.embedded)


def _relation_names(header: _DlHeader, name: str) -> list[str]:
    number = header.counts.get("nm", 1) or 1
    if number > MAX_RELATIONS:
        raise InputError(
            f"{name} has {number:,} matrices; the limit is {MAX_RELATIONS}. Export fewer."
        )
    names = header.labels.get("matrix", [])
    return names if len(set(names)) == len(names) == number else [str(n + 1) for n in range(number)]


def _add_nodes(graph: GraphBuilder, rows: _DlMode, columns: _DlMode) -> tuple[list[str], list[str]]:
    tails = heads = rows.ids(graph.notes)
    if columns is not rows:
        heads = columns.ids(graph.notes)
        if not (rows.labels and set(tails) == set(heads)):
            down, across = tails if rows.labels else None, heads if columns.labels else None
            tails, heads = map(list, name_two_modes(down, across, len(tails), len(heads)))
            graph.notes.append(f"The rows and columns of {graph.name} are different nodes.")
    labels = dict(zip(tails, rows.labels, strict=False))
    labels |= zip(heads, columns.labels, strict=False)
    for node in dict.fromkeys(tails + heads):
        graph.nodes.add({"id": node, "label": labels.get(node, "")})
    return tails, heads


def _data_lines(text: str, name: str, first: int) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(iter_lines(text, name), first):
        if words := _words(line):
            yield number, words


def _matrix_cells(
    lines: Iterator[tuple[int, list[str]]],
    header: _DlHeader,
    rows: _DlMode,
    columns: _DlMode,
    matrices: int,
) -> Iterator[_Cell]:
    """A matrix is a stream of words: its rows may break over lines in any way."""
    words = ((line, word) for line, row in lines for word in row if word not in ("!", "|"))
    kind = _FORMATS[header.format]

    def take() -> tuple[int, str]:
        if found := next(words, None):
            return found
        raise InputError(
            f"{rows.name} ends before its matrix of {rows.size:,} × {columns.size:,} does. "
            "Complete it, or correct the numbers in the header."
        )

    order = list(range(columns.size))
    for matrix in range(matrices):
        if "col" in header.embedded:
            order = [columns.find(label, line, True) for line, label in (take() for _ in order)]
        for position in range(rows.size):
            row = position
            if "row" in header.embedded:
                line, label = take()
                row = rows.find(label, line, True)
            first = position if kind == "upper" else 0
            for at in range(first, position + 1 if kind == "lower" else columns.size):
                if header.has_diagonal or at != position:
                    line, value = take()
                    yield matrix, row, order[at], value, line
    if extra := next(words, None):
        raise InputError(
            f"{rows.name}, line {extra[0]}: {quote(extra[1])} is past the end of the matrix. "
            "Correct the header's n, or its nm, the number of matrices."
        )


def _list_cells(
    lines: Iterator[tuple[int, list[str]]],
    kind: str,
    rows: _DlMode,
    columns: _DlMode,
    matrices: int,
) -> Iterator[_Cell]:
    """The ties of an edge list or a node list. A line with ! or | starts the next matrix."""
    matrix = listed = 0
    for line, words in lines:
        if words in (["!"], ["|"]):
            matrix, listed = matrix + 1, 0
            continue
        if matrix >= matrices or (kind == "edges" and len(words) > 3):
            raise InputError(
                f"{rows.name}, line {line}: {quote(' '.join(words))} does not fit the header. "
                "Write two nodes and perhaps a weight, and give nm, the number of matrices."
            )
        listed += 1
        row = rows.find(str(listed) if kind == "counted" else words[0], line)
        value = words[2] if kind == "edges" and len(words) == 3 else _UNVALUED
        for word in words[1:2] if kind == "edges" else words[1:]:
            yield matrix, row, columns.find(word, line), value, line
