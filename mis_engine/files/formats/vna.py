"""NetDraw's VNA: tables of node data, node properties and tie data, each under a * line."""

import re
from dataclasses import replace

from mis_engine.files.base.lines import iter_lines
from mis_engine.files.tabular.column_inference import infer_edge_columns
from mis_engine.files.tabular.column_profile import profile_columns
from mis_engine.files.tabular.csv_delimiter import is_comment
from mis_engine.files.tabular.locale_numbers import is_numeric
from mis_engine.files.tabular.reader_types import ParsedFile, ReadOptions, TableBuilder, TextTable
from mis_engine.utils.errors import InputError, quote

_SECTION = re.compile(r"(?i)\s*\*\s*(node|tie)\s+(data|properties)\b")
_WORD = re.compile(r'"([^"]*)"|([^\s,]+)')
_DRAWING = {"color", "colour", "shape", "size", "labelsize", "labelcolor", "gapx", "gapy", "active"}


def read(text: str, name: str, options: ReadOptions) -> ParsedFile:
    tables = {
        section: TableBuilder(name, "node" if "node" in section else "edge", options.limits)
        for section in ("node properties", "node data", "tie data")
    }
    section = ""
    header: list[str] = []
    for number, line in enumerate(iter_lines(text, name), 1):
        if found := _SECTION.match(line):
            section, header = " ".join(found.groups()).lower(), []
        elif line.strip() and not is_comment(line) and section != "tie properties":
            cells = _cells(line, len(header))
            if section == "tie data" and not header and _is_tie(cells, tables["node data"]):
                header = ["source", "target", "weight"]
            if section and not header:
                ends = ["id"] if "node" in section else ["source", "target"]
                header = ends + [f"{h} (2)" if h in ends else h for h in cells[len(ends) :]]
            elif not section or len(cells) > len(header):
                raise InputError(
                    f"{name}, line {number}: {quote(line.strip())} has more values than its "
                    "section has columns. Put quotation marks round any that holds a space."
                )
            else:
                drawing = _DRAWING if section == "node properties" else ()
                row = zip(header, cells, strict=False)
                tables[section].add({k: v for k, v in row if k.lower() not in drawing}, number)
    parsed = ParsedFile("NetDraw VNA")
    parsed.edges = _with_relations(tables.pop("tie data").table(), parsed.notes)
    parsed.nodes = [table.table() for table in tables.values() if len(table)]
    return parsed


def _is_tie(cells: list[str], nodes: TableBuilder) -> bool:
    """Whether the first line of the tie data is a tie, because its header was left out."""
    return all(is_numeric(cell) or cell in nodes.table().columns["id"] for cell in cells[:2])


def _cells(line: str, expected: int) -> list[str]:
    """Spaces, commas or tabs divide values. With a tab for each column, a value may hold spaces."""
    if expected > 1 and line.count("\t") == expected - 1:
        return [cell.strip().strip('"') for cell in line.split("\t")]
    return [quoted or bare for quoted, bare in _WORD.findall(line)]


def _with_relations(table: TextTable, notes: list[str]) -> TextTable:
    """Each column of numbers but the weight is a relation, and 0 in it is no tie."""
    table = infer_edge_columns(
        replace(table, roles={"source": "source", "target": "target"}), True, notes
    )
    others = (c for c in profile_columns(table) if c.name not in table.roles.values())
    ties = [*filter(None, [table.roles.get("tie")]), *(c.name for c in others if c.is_numeric)]
    roles = {role: name for role, name in table.roles.items() if role != "tie"}
    if len(ties) > 1:
        return replace(table, roles=roles, tie_columns=tuple(ties))
    ties = ties or [roles[role] for role in roles if role == "weight"]
    return replace(table, roles=roles | dict(zip(["tie"], ties, strict=False)), tie_columns=())
