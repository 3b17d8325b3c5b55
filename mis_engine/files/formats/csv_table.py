"""CSV, TSV and other text tables, with the opening comments of SNAP and KONECT.

`tabular/csv_delimiter.py` splits the text into cells, and `tabular/table_inference.py` reads them.
"""

import io
import re
import zipfile
from dataclasses import replace

from mis_engine.files.tabular.column_names import numbered_pairs
from mis_engine.files.tabular.csv_delimiter import outer_comments, read_grid
from mis_engine.files.tabular.csv_escape import add_quotes, escape_formula
from mis_engine.files.tabular.csv_header import header_kind
from mis_engine.files.tabular.export import CellValue, ExportTable, NetworkExport, format_cell
from mis_engine.files.tabular.grid import CellGrid
from mis_engine.files.tabular.locale_numbers import is_numeric
from mis_engine.files.tabular.reader_types import ParsedFile, ReadOptions, TextTable
from mis_engine.files.tabular.table_inference import infer_tables
from mis_engine.files.tabular.vocabulary import MISSING
from mis_engine.model.raw_network import Direction

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_BARE_NA = re.compile(r'(?m)("[^"]*+")|(?<![^,;\t \n])NA(?![^,;\t \n])')
_TUPLE = r"\([^()\n]++\)"
_TUPLES = re.compile(
    rf"\s*+\[(?:[\s,]*+{_TUPLE})++[\s,]*+\]\s*+|(?:\s*+{_TUPLE}[ ,]*+(?:\n|$))++\s*+"
)
"""Edges as Python prints them: [(1, 2), (2, 3)], or one to a line."""
NUMPY_ARRAY = re.compile(r"\s*+\[(?:\s*+\[[-+\d.eE\s]++\])++\s*+\]\s*+")
"""Rows as NumPy prints them, with no commas."""
_KONECT_COLUMNS = ["source", "target", "weight", "time"]


def read(text: str, name: str, options: ReadOptions) -> ParsedFile:
    if _TUPLES.fullmatch(text):
        text = "\n".join(re.findall(r"\((.*?)\)", text.replace("'", '"')))
    if NUMPY_ARRAY.fullmatch(text):
        text = " ".join(text.split()).replace("[", "").replace("]", "\n")
    if text[:200].split()[:2] == ["[,1]", "[,2]"]:  # a matrix as R prints it
        text = re.sub(r"\[,?(\d+),?\]", r"\1", text)
    if '"NA"' in text and text.startswith('"'):
        # R quotes a name that is NA, and leaves a missing value bare. It prints that as <NA>.
        text = _BARE_NA.sub(lambda found: found[1] or "<NA>", text)
    grid = read_grid(text, name, options.limits, as_nodes=options.as_nodes)
    if len(grid.columns) == 1 and text.lstrip().startswith('"'):
        grid = split_single_column(grid, options)
    comments, later_comments = outer_comments(text, name)
    if comments and (konect := _KONECT.match(comments[0])):
        return _read_konect(grid, konect[1], options)
    header = _header_in_comments(comments, grid, options.as_nodes)
    parsed = infer_tables(grid, options, header, comments + later_comments)
    if parsed.edges is not None and (bare := _bare_among_quoted(text, parsed.edges)):
        evidence = dict.fromkeys(bare, "it is bare among quoted names")
        parsed.edges = replace(parsed.edges, nobody=evidence | dict(parsed.edges.nobody))
    if grid.delimiter != " " and re.search(r"\n#\w", text) and parsed.edges:
        parsed.notes.append(
            f"Rows of {name} that start with # were read as data if they have several cells. "
            "To make one a comment, put a space after the #."
        )
    return parsed


def split_single_column(grid: CellGrid, options: ReadOptions) -> CellGrid:
    """Split a table whose rows were each pasted into one cell."""
    cells = grid.columns[0] or [""]
    if not re.search(r"[,;\t]", cells[0]) or (options.as_nodes and not _is_header(cells[0])):
        return grid
    lines = [""] * int(grid.numbers[-1])
    for number, cell in zip(grid.numbers.tolist(), cells, strict=True):
        lines[number - 1] = cell
    return read_grid("\n".join(lines), grid.name, options.limits, as_nodes=options.as_nodes)


def _is_header(line: str) -> bool:
    return header_kind(re.split(r"[,;\t]", line)) is not None


def _header_in_comments(comments: list[str], grid: CellGrid, as_nodes: bool) -> list[str] | None:
    """The column names, if a comment gives them."""
    for comment in reversed(comments):
        words = comment.lstrip("#%/").strip()
        for row in (re.split(r"\s*[,;|\t]\s*", words[:2000]), words.split()):
            # Netzschleuder's node table starts "# index, name".
            known = header_kind(row, as_nodes) or row[:1] == ["index"]
            # As in "# time, user_a, user_b", where the ends are not the first two columns.
            known = known or any(len(end) > 1 for end, _ in numbered_pairs(row[1:200]))
            if known and len(row) == len(grid.columns):
                return row
            if known and comment.startswith("#\t") and len(row) + 1 == len(grid.columns):
                return ["", *row]
    return None


def _bare_among_quoted(text: str, edges: TextTable) -> list[str]:
    """The tokens such as NA that are never in quotation marks, though all names are."""
    head = text[:200_000]
    if '"' not in head or not {"source", "target"} <= edges.roles.keys():
        return []
    names = {cell for end in ("source", "target") for cell in edges.columns[edges.roles[end]][:50]}
    names = {name for name in names - MISSING if name and not is_numeric(name)}
    if not names or not all('"' + name.replace('"', '""') + '"' in head for name in names):
        return []
    return [token for token in MISSING if f'"{token}"' not in text]


def _read_konect(grid: CellGrid, kind: str, options: ReadOptions) -> ParsedFile:
    parsed = infer_tables(
        grid, replace(options, header=False), _KONECT_COLUMNS[: len(grid.columns)]
    )
    parsed.format = "KONECT edge list"
    parsed.direction = Direction.ONE_WAY if kind == "asym" else Direction.TWO_WAY
    if kind == "bip" and parsed.edges:
        for end, side in (("source", "left"), ("target", "right")):
            cells = parsed.edges.columns.get(end, [])
            renamed = {cell: cell and f"{side} {cell}" for cell in set(cells)}
            cells[:] = map(renamed.__getitem__, cells)
        parsed.notes.append(
            "The network is bipartite and numbers each side from 1, so its nodes were named "
            "'left 1', 'right 1' and so on."
        )
    return parsed


def encode(export: NetworkExport) -> bytes:
    """One table: first a row for each node, which has no target, then a row for each edge."""
    edges, nodes = export.edges_with_type(), dict(export.nodes.columns)
    nodes["source"] = nodes.pop("id")
    above: list[CellValue] = [None] * len(export.nodes)
    below: list[CellValue] = [None] * len(edges)
    columns = {
        title: nodes.get(title, above) + edges.columns.get(title, below)
        for title in edges.columns | nodes
    }
    return _encode_table(ExportTable(edges.keys, columns))


def encode_pair(export: NetworkExport) -> tuple[bytes, bytes]:
    """The table of edges and the table of nodes."""
    return _encode_table(export.edges_with_type()), _encode_table(export.nodes)


def encode_zip(export: NetworkExport) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in zip(("edges.csv", "nodes.csv"), encode_pair(export), strict=True):
            archive.writestr(name, data)
    return packed.getvalue()


def _encode_table(table: ExportTable) -> bytes:
    lines = [",".join(table.columns)]
    lines += (",".join(map(_encode_cell, row)) for row in zip(*table.columns.values(), strict=True))
    # Excel takes a file for UTF-8 only if it has the byte-order mark, which ASCII does not need.
    text = "\r\n".join(lines) + "\r\n"
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _encode_cell(value: CellValue) -> str:
    if not isinstance(value, str):
        return format_cell(value)
    text = escape_formula(add_quotes(value))
    # Quoted, a name stays one cell even where a spreadsheet splits at semicolons or tabs.
    return text if text.isalnum() else '"' + text.replace('"', '""') + '"'
