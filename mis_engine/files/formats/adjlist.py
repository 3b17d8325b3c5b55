"""Adjacency lists, in which each line gives a node and its neighbours, and Cytoscape's SIF."""

import re
from collections.abc import Iterator
from itertools import chain

from mis_engine.files.base.lines import iter_lines
from mis_engine.files.tabular.csv_delimiter import is_comment, outer_comments
from mis_engine.files.tabular.directions import stated_direction
from mis_engine.files.tabular.reader_types import GraphBuilder, ParsedFile, ReadOptions
from mis_engine.model.raw_network import Direction
from mis_engine.utils.errors import InputError, quote


def read(text: str, name: str, options: ReadOptions) -> ParsedFile:
    graph = GraphBuilder(name, options.limits)
    seen: set[str] = set()
    sif = options.format == "sif"
    for line, (node, *others) in _rows(text, name, sif):
        if sif and len(others) == 1:
            raise InputError(
                f"{name}, line {line}: {quote(node)} has a relation but no target. Add the target."
            )
        neighbours = others[1:] if sif else others
        for end in (node, *neighbours):
            if end not in seen:
                seen.add(end)
                graph.nodes.add({"id": end}, line)
        for other in neighbours:
            record = {"source": node, "target": other} | ({"relation": others[0]} if sif else {})
            graph.add_edge(record, Direction.UNSTATED, line)
    if not sif:
        graph.notes.append(f"Each line of {name} was read as a node and the nodes it influences.")
    stated = stated_direction(chain(*outer_comments(text, name)), name, graph.notes)
    return graph.build("SIF" if sif else "adjacency list", stated)


def _rows(text: str, name: str, sif: bool) -> Iterator[tuple[int, list[str]]]:
    lines = (line for line in text[:100_000].split("\n") if not is_comment(line))
    sample = "".join(lines)
    delimiter = next((mark for mark in ("\t" if sif else "\t;,") if mark in sample), None)
    for number, line in enumerate(iter_lines(text, name), 1):
        if is_comment(line):
            continue
        node, *rest = [line] if sif else re.split(r":\s", line, maxsplit=1)
        words = [node, *rest[0].split(delimiter)] if rest else node.split(delimiter)
        if row := [word for word in (word.strip().strip('"') for word in words) if word]:
            yield number, row
