"""GDF, the format of GUESS that Gephi and Netvizz write: a table of nodes, then one of edges."""

import re

from mis_engine.files.base.lines import iter_lines
from mis_engine.files.tabular.column_values import negate
from mis_engine.files.tabular.csv_delimiter import is_comment
from mis_engine.files.tabular.directions import direction_of
from mis_engine.files.tabular.reader_types import GraphBuilder, ParsedFile, ReadOptions
from mis_engine.model.raw_network import Direction
from mis_engine.utils.errors import InputError, quote

_SECTION = re.compile(r"(?i)\s*(node|edge)def\s*>")
_CELL = re.compile(
    r"""\s*+(?:'((?:\\.|''|[^'\\]|'(?!\s*+(?:,|$)))*+)'|"((?:\\.|""|[^"\\])*+)"|([^,]*+))\s*+(?:,|$)"""
)
_DEFINITION = re.compile(
    r"(?is)(.*?)(?:\s(?:(?:var)?char|double|float|decimal|(?:tiny|small|big)?int|integer|long|bool|"
    r"boolean|bit|text|string|date)\b.*?)?(?:\sdefault\s(.*))?"
)


def read(text: str, name: str, options: ReadOptions) -> ParsedFile:
    graph = GraphBuilder(name, options.limits)
    kind = ""
    defaults: dict[str, str] = {}
    for number, line in enumerate(iter_lines(text, name), 1):
        if section := _SECTION.match(line):
            kind = section[1].lower()
            defaults = _columns(line[section.end() :], kind)
        elif line.strip() and not (is_comment(line) and "," not in line):
            cells = _cells(line.strip())
            while len(cells) > len(defaults) and not cells[-1]:
                cells.pop()
            if not kind or len(cells) > len(defaults):
                raise InputError(
                    f"{name}, line {number}: {quote(line.strip())} has more values than the "
                    "nodedef> or edgedef> line above it. Put quotation marks round any that "
                    "holds a comma."
                )
            record = defaults | {k: v for k, v in zip(defaults, cells, strict=False) if v}
            if kind == "node":
                graph.nodes.add(
                    record | {"y": negate(record["y"])} if "y" in record else record, number
                )
            else:
                graph.add_edge(record, _direction(record.pop("directed", ""), name, number), number)
    return graph.build("GDF", Direction.TWO_WAY)


def _cells(line: str) -> list[str]:
    if "'" not in line and '"' not in line:
        return [cell.strip() for cell in line.split(",")]
    return [
        re.sub(r"""\\(['"\\])|(['"])\2""", r"\1\2", single or double) or bare.strip()
        for single, double, bare in _CELL.findall(line)
    ]


def _columns(definitions: str, kind: str) -> dict[str, str]:
    """Each column's default value. The first columns are the id, or the two ends."""
    columns = dict.fromkeys(["id"] if kind == "node" else ["source", "target"], "")
    for definition in re.split(r",(?!\s*\d+\))", definitions)[len(columns) :]:
        found = _DEFINITION.fullmatch(" ".join(definition.split())[:300])
        title, default = (part.strip("'\" ") for part in found.groups("")) if found else ("", "")
        title = title.lower() if title.lower() in ("directed", "x", "y") else title
        columns[f"{title} ({len(columns) + 1})" if title in columns else title] = default
    return columns


def _direction(cell: str, name: str, line: int) -> Direction:
    direction = direction_of(cell)
    if direction is None:
        raise InputError(f"{name}, line {line}: directed is {quote(cell)}. Write true or false.")
    return direction
