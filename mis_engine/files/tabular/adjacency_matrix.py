"""Adjacency matrices: the cell in row u and column v is the weight of the arc from u to v."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from mis_engine.files.base.limits import ReadLimits
from mis_engine.files.tabular import vocabulary
from mis_engine.files.tabular.ambiguity import MisreadWarning
from mis_engine.files.tabular.column_names import NODE_ROLES, find_roles
from mis_engine.files.tabular.grid import CellGrid
from mis_engine.files.tabular.locale_numbers import is_numeric
from mis_engine.files.tabular.reader_types import ParsedFile, TextTable
from mis_engine.utils.errors import pluralise, quote

_NO_ARC = re.compile(r"[-+]?0*[.,]?0*(?:(?<=[0.])[eE][-+]?\d+)?|--+|[–—]|(?i:false|no)")
_UNKNOWN = vocabulary.MISSING_NUMBERS | {"na", "?", "None"}


@dataclass(frozen=True)
class MatrixLayout:
    rows: Sequence[str]
    columns: Sequence[str]
    body: CellGrid
    remark: str = ""
    """How the nodes were named, as a clause that follows "an adjacency matrix"."""
    node_columns: dict[str, list[str]] = field(default_factory=dict)
    """Other columns beside the matrix, with a cell for each row."""
    relations: Sequence[str] = ()
    """For each column, its relation, where several matrices stand side by side."""
    warning: str = ""


def is_arc(cell: str) -> bool:
    return cell not in _UNKNOWN and _NO_ARC.fullmatch(_ascii_digits(cell)) is None


def arc_weight(cell: str) -> str:
    return "1" if cell.lower() in vocabulary.TRUE else _ascii_digits(cell)


def _ascii_digits(cell: str) -> str:
    """Full-width digits, and those of other scripts, as 0 to 9."""
    if cell.isascii():
        return cell
    return re.sub(r"\d", lambda digit: str(int(digit[0])), cell).replace("．", ".")


def read_matrix(layout: MatrixLayout, limits: ReadLimits, notes: list[str]) -> ParsedFile:
    name, numbers = layout.body.name, layout.body.numbers
    source: list[str] = []
    target: list[str] = []
    weight: list[str] = []
    rows: list[int] = []
    unknown = 0
    relation: list[str] = []
    for at, (head, cells) in enumerate(zip(layout.columns, layout.body.columns, strict=True)):
        distinct = set(cells)
        arcs = {cell: arc_weight(cell) for cell in distinct if is_arc(cell)}
        if head in arcs and not is_numeric(head):
            arcs[head] = "1"  # a form may tick a name by repeating it
        chosen = [row for row, cell in enumerate(cells) if cell in arcs]
        # The diagonal may be struck out with any sign, or with NaN.
        chosen = [row for row in chosen if layout.rows[row] != head or cells[row][-1].isdigit()]
        limits.check(name, edges=len(rows) + len(chosen))
        source += [layout.rows[row] for row in chosen]
        target += [head] * len(chosen)
        weight += [arcs[cells[row]] for row in chosen]
        relation += list(layout.relations[at : at + 1]) * len(chosen)
        rows += chosen
        unknown += sum(map(cells.count, (distinct & _UNKNOWN) - {"."}))

    def place(arc: int) -> str:
        return f"{name}, row {numbers[rows[arc]]}, column {quote(target[arc])}"

    columns = {"source": source, "target": target, "weight": weight}
    columns |= {"relation": relation} if layout.relations else {}
    roles = {key: key for key in columns}
    edges = TextTable(name, columns, place, roles, layout.body.delimiter, separate_relations=True)
    note = (
        f"{name} was read as an adjacency matrix{layout.remark}: each row influences its columns."
    )
    notes = [note, *notes, *([MisreadWarning(layout.warning)] if layout.warning else [])]
    if unknown:
        notes.append(f"{pluralise(unknown, 'missing value')} in the matrix counted as no arc.")
    return ParsedFile("adjacency matrix", edges, [_node_table(layout)], notes=notes)


def _node_table(layout: MatrixLayout) -> TextTable:
    name = layout.body.name
    ids = list(dict.fromkeys([*layout.rows, *layout.columns]))
    blanks = [""] * (len(ids) - len(layout.rows))
    columns = {key: cells + blanks for key, cells in layout.node_columns.items()} | {"id": ids}
    delimiter = layout.body.delimiter if layout.node_columns else None
    roles = find_roles(columns, NODE_ROLES, {"id": "id"})
    return TextTable(name, columns, lambda _: name, roles, delimiter)
