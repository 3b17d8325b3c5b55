"""What every reader takes and returns: options in, tables of unconverted text cells out."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from mis_engine.files.base.limits import DEFAULT_LIMITS, ReadLimits
from mis_engine.files.tabular import column_names
from mis_engine.files.tabular.column_names import find_roles, is_role_name
from mis_engine.model.rational import Ints
from mis_engine.model.raw_network import Direction, RawNetwork

MAX_ATTRIBUTES = 60


@dataclass(frozen=True)
class ReadOptions:
    """The user's options for parsing a file, and the limits on its size."""

    format: str | None = None
    header: bool | None = None
    encoding: str | None = None
    columns: column_names.ColumnChoices = field(default_factory=dict)
    limits: ReadLimits = DEFAULT_LIMITS
    as_nodes: bool = False
    """The file was given as the node table."""
    sheet: str | None = None
    expects_title: bool = False
    """The format puts a row above the header, so skipping it needs no note."""

    @property
    def as_edges(self) -> bool:
        """The user has said that the rows are edges, so they are not refused as ambiguous."""
        return self.format == "edges" or {"source", "target"} <= self.columns.keys()


@dataclass(frozen=True)
class AssemblyOptions:
    """The user's options that apply to a parsed file, so that changing one needs no new parse."""

    columns: column_names.ColumnChoices = field(default_factory=dict)
    decimal: str | None = None
    relation: str | None = None
    missing_ids: bool | None = None
    split: str | bool | None = None


@dataclass(frozen=True)
class TextTable:
    """Rows of edges or of nodes. A missing cell is the empty string."""

    name: str
    columns: dict[str, list[str]]
    place: Callable[[int], str]
    """A row's location in the file, such as "edges.csv, row 7"."""
    roles: dict[str, str]
    """The column that the reader found for each role, such as "source" or "cost"."""
    delimiter: str | None = None
    """What separated the cells of a text table, which hints at how its numbers are written."""
    guess_reason: str = ""
    """Why `roles` is only a guess, if it is."""
    rival_ends: tuple[str, str] | None = None
    """Two other columns that are as plausible a source and target."""
    tie_columns: tuple[str, ...] = ()
    """Columns that each hold a relation of their own, if there are several."""
    separate_relations: bool = False
    """The relations in the relation column are different networks, so one must be chosen."""
    nobody: Mapping[str, str] = field(default_factory=dict)
    """Cells that the reader has found to stand for no node, each with the evidence."""
    directions: Sequence[Direction] = ()
    """For a graph file, the direction of each edge."""

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    @cached_property
    def numbered_ends(self) -> tuple[list[str], Ints]:
        """The distinct ends in their order, and for each row the indices of its two.

        Equal cells mostly share one string, so they are grouped by identity first. Looking up
        every cell in a large dict would miss the processor's cache.
        """
        ends = self.columns[self.roles["source"]], self.columns[self.roles["target"]]
        keys = np.column_stack([np.fromiter(map(id, cells), np.intp, len(self)) for cells in ends])
        strings, string_at = np.unique(keys.ravel(), return_inverse=True)
        first = np.full(len(strings), keys.size)
        np.minimum.at(first, string_at, np.arange(keys.size))
        order, codes = np.argsort(first), np.empty(len(strings), np.int64)
        index: dict[str, int] = {}
        cells = (ends[at % 2][at // 2] for at in first[order].tolist())
        codes[order] = [index.setdefault(cell, len(index)) for cell in cells]
        return list(index), codes[string_at].reshape(-1, 2)

    def take(self, rows: Sequence[int]) -> "TextTable":
        columns = {name: [cells[row] for row in rows] for name, cells in self.columns.items()}
        place = self.place  # and not self, which would keep the other rows in memory
        directions = [self.directions[row] for row in rows] if self.directions else ()
        return replace(
            self, columns=columns, place=lambda row: place(rows[row]), directions=directions
        )


@dataclass
class ParsedFile:
    """A file's tables. Where node tables disagree, the later one overrides."""

    format: str
    """The format's name, for display only."""
    edges: TextTable | None = None
    nodes: list[TextTable] = field(default_factory=list)
    direction: Direction = Direction.UNSTATED
    notes: list[str] = field(default_factory=list)
    raw: RawNetwork | None = None
    """In place of `edges`, for the saved format, which has no columns to choose."""
    sheets: list[str] = field(default_factory=list)
    """The sheets of a workbook that could hold a network, the one that was read first."""

    def add_node_tables(self, other: "ParsedFile") -> None:
        self.nodes += other.nodes
        self.notes += other.notes


class TableBuilder:
    """Collects the nodes or edges of a graph file, with whichever attributes each one has."""

    def __init__(self, name: str, kind: str, limits: ReadLimits) -> None:
        """`kind` is "node" or "edge"."""
        self._name, self._kind, self._limits = name, kind, limits
        self._fixed = ("id",) if kind == "node" else ("source", "target")
        self._columns: dict[str, list[str]] = {key: [] for key in self._fixed}
        self._lines: list[int] = []

    def __len__(self) -> int:
        return len(self._lines)

    def add(self, record: Mapping[str, str], line: int = 0) -> None:
        row = len(self._lines)
        self._lines.append(line)
        for key, value in record.items():
            cells = self._columns.get(key)
            if cells is None:
                if len(self._columns) >= MAX_ATTRIBUTES + 20 * is_role_name(key):
                    continue
                cells = self._columns[key] = []
            if len(cells) < row:
                cells.extend([""] * (row - len(cells)))
            cells.append(value)
        if row % 4096 == 0:
            self.check()

    def check(self, extra: int = 0) -> None:
        """Refuse the file if these records, and `extra` more, are too many."""
        size = len(self) + extra
        counts = {f"{self._kind}s": size, "cells": size * len(self._columns)}
        self._limits.check(self._name, **counts)

    def table(self) -> TextTable:
        self.check()
        name, kind, lines = self._name, self._kind, self._lines
        for cells in self._columns.values():
            cells.extend([""] * (len(lines) - len(cells)))

        def place(row: int) -> str:
            return f"{name}, line {lines[row]}" if lines[row] else f"{name}, {kind} {row + 1}"

        wanted = column_names.NODE_ROLES if kind == "node" else ("weight", "relation")
        varied = (key for key, cells in self._columns.items() if kind == "node" or any(cells))
        roles = find_roles(varied, wanted, {key: key for key in self._fixed})
        return TextTable(name, self._columns, place, roles)


class GraphBuilder:
    """Collects a graph file's nodes, edges and directions."""

    def __init__(self, name: str, limits: ReadLimits) -> None:
        self.name, self.limits = name, limits
        self.nodes = TableBuilder(name, "node", limits)
        self.edges = TableBuilder(name, "edge", limits)
        self.notes: list[str] = []
        self._directions: list[Direction] = []

    def add_edge(self, record: Mapping[str, str], direction: Direction, line: int = 0) -> None:
        self.edges.add(record, line)
        self._directions.append(direction)

    def note_extra_graphs(self, graphs: int) -> None:
        if graphs > 1:
            self.notes.append(f"{self.name} holds {graphs:,} graphs; only the first was read.")

    def build(self, format: str, default: Direction = Direction.UNSTATED) -> ParsedFile:
        """`default` is the direction of the edges that state none."""
        directions = [direction or default for direction in self._directions]
        nodes = [self.nodes.table()] if len(self.nodes) or not len(self.edges) else []
        edges = replace(self.edges.table(), directions=directions)
        return ParsedFile(format, edges, nodes, notes=self.notes)
