"""A record's cells arranged in tables."""

from functools import cached_property
from itertools import groupby
from typing import Any

from mis_engine.textbook.clique import CliqueRecord
from mis_engine.textbook.instance import INF, Label
from mis_engine.textbook.path import PathRecord, PathSegment
from mis_engine.textbook.record import Cell, Key, Record, Value
from mis_engine.textbook.tree import TreeRecord
from mis_engine.utils.errors import pluralise
from mis_engine.view.tables.notation import SUMMARY_NAMES, TEXT, distinct_names, number, subscript
from mis_engine.view.tables.table import DPTable
from mis_engine.view.words import counts_nodes

_COLUMN_AT = {"count": 1, "B": 4}
_COLUMN_AT |= dict.fromkeys(("MIS", "own", "least"), 2)
_COLUMN_AT |= dict.fromkeys(("f", "A", "C", "free", "help"), 3)


class DPTableSet:
    """The tables of one run, in the order in which they were filled. It never changes.

    >>> import networkx as nx
    >>> from mis_engine.model.network import Network
    >>> from mis_engine.textbook import fill_tree
    >>> dp = DPTableSet(fill_tree(Network.from_networkx(nx.path_graph("abc")), 1, budget=1))
    >>> dp.tables["MIS", 0].frame().to_numpy().tolist()
    [[-inf, 2], [-inf, 3], [0, 2]]
    """

    def __init__(self, record: Record) -> None:
        self.record, self.instance = record, record.instance
        self.names = distinct_names(record.instance.network)
        self.order = list(record.cells.values())
        self.position = {cell: position for position, cell in enumerate(self.order)}
        self.counts_nodes = counts_nodes(self.instance.network)
        groups: dict[Key, list[Cell]] = {}
        for cell in self.order:
            groups.setdefault(_table_key(cell.key), []).append(cell)
        self.tables = {key: self._table(key, cells) for key, cells in groups.items()}

    @property
    def tree(self) -> TreeRecord:
        assert isinstance(self.record, TreeRecord)
        return self.record

    @property
    def paths(self) -> dict[int | None, PathSegment]:
        assert isinstance(self.record, PathRecord)
        return self.record.paths

    @property
    def clique(self) -> CliqueRecord:
        assert isinstance(self.record, CliqueRecord)
        return self.record

    @cached_property
    def trace(self) -> list[Cell]:
        """The traceback of the answer, without the starting rows, which decide nothing."""
        answer = self.record.answer
        return [cell for cell in answer.traceback() if cell.rule != "start" or cell is answer]

    @cached_property
    def first_used(self) -> dict[Key, Cell]:
        """By table, the cell at which the traceback enters it."""
        return {_table_key(cell.key): cell for cell in reversed(self.trace)}

    def table_of(self, cell: Cell) -> DPTable:
        return self.tables[_table_key(cell.key)]

    def is_residual(self, cell: Cell) -> bool:
        """Whether the cell is for a node's residual threshold t′."""
        match cell.key:
            case ("MIS", v, _, _, t):
                return bool(t != self.instance.t[v])
            case ("f", s, i, _, _, t):
                return bool(t != self.paths[s].t(i))
        return False

    def repeats_a_row(self, cell: Cell) -> bool:
        """A node that is seeded or left out has the same row for t′ as for t."""
        return self.is_residual(cell) and cell.key[-2] in (0, INF)

    def earlier_neighbours(self, cell: Cell) -> list[Cell]:
        """The cells to the left of a cell and above it, diagonals included."""
        table = self.table_of(cell)
        first, width = self.position[next(iter(table.rows.values()))[0]], len(table.columns)
        row, column = divmod(self.position[cell] - first, width)
        places = [(row, column - 1), *((row - 1, column + step) for step in (-1, 0, 1))]
        return [self.order[first + r * width + c] for r, c in places if r >= 0 and 0 <= c < width]

    def amount(self, value: Value) -> str:
        """A value of the objective, with its unit."""
        return (
            pluralise(int(value), "node") if self.counts_nodes else f"a profit of {number(value)}"
        )

    def fields(self, key: Key) -> dict[str, str]:
        """What the words of a table or a cell with this key may mention."""
        fields = {
            "what": "nodes" if self.counts_nodes else "profit",
            "verb": "influence" if self.counts_nodes else "earn",
            "rounds": number(self.instance.rounds),
            "budget": number(self.instance.budget),
        }
        if key[0] in ("f", "least", "best"):
            path = self.paths[key[1]]
            seed = "" if path.seed is None else self.names[path.seed]
            fields |= {"seed": seed, "budget": number(path.budget), "n": str(len(path.nodes))}
            fields["beside"] = TEXT["phrase"]["beside"].format(seed=seed) if seed else ""
            if key[0] == "f":
                fields |= {"i": str(key[2]), "vi": f"v{subscript(key[2])}"}
                fields["v"] = self.names[path.v(key[2])]
        elif key[0] != "count" and key[1:] and key[1] is not None:
            fields["v"] = self.names[key[1]]
        if key[0] in ("B", "free", "help"):
            fields |= {"tau": str(key[2]), "sub": subscript(key[2])}
        return fields

    def _table(self, key: Key, cells: list[Cell]) -> DPTable:
        runs = (list(run) for _, run in groupby(cells, lambda cell: _split(cell.key)[0]))
        rows = {self._heading(row[0]): row for row in runs}
        words = TEXT["table"][self._kind(key)]
        fields = self.fields(key)
        tab, title, axes, across, column = (
            words.get(part, "").format(**fields)
            for part in ("tab", "title", "axes", "across", "column")
        )
        if any(map(self.is_residual, cells)):
            axes += words["residual"]
        first = next(iter(rows.values()))
        columns = [column or number(_split(cell.key)[1]) for cell in first]
        return DPTable(key, tab, title, axes, across, columns, rows)

    def _kind(self, key: Key) -> str:
        if key == ("C", None):
            return "forest"
        if key[0] == "own" and self.tree.parent[key[1]] is None:
            return "root"
        return "rest" if key[0] == "best" and key[1] is not None else str(key[0])

    def _heading(self, cell: Cell) -> tuple[str, ...]:
        match cell.key:
            case ("MIS" | "f", *_, tau, t):
                return f"{'t′' if self.is_residual(cell) else 't'} = {number(t)}", _label(tau)
            case ("free" | "help" as kind, _, tau, _):
                return SUMMARY_NAMES[kind], f"τ = {tau}"
            case ("own", _, _):
                return SUMMARY_NAMES["own"], ""
            case ("A" | "C", v, i, _):
                return (self._child(v, i),)
            case ("B", v, _, i, _, k):
                return self._child(v, i), f"k = {number(k)}"
            case ("forced", s):
                return ("no seeds" if s is None else f"seed {self.names[s]}",)
            case ("round", v):
                rank = self.clique.ranked.index(v) + 1
                return f"no. {rank}: {self.names[v]}", f"t = {number(self.instance.t[v])}"
        return (TEXT["heading"][cell.key[0]],)

    def _child(self, v: int | None, i: int) -> str:
        return f"i = {i}: {self.names[self.tree.children[v][i - 1]]}" if i else "i = 0"


def _table_key(key: Key) -> Key:
    match key[0]:
        case "free" | "help":
            return "own", key[1]
        case "B" | "f":
            return key[:3]
        case "forced" | "cycle":
            return ("forced",)
        case "count" | "round":
            return key[:1]
    return key[:2]


def _split(key: Key) -> tuple[Key, Any]:
    """What a cell shares with its row, and the index of its column."""
    at = _COLUMN_AT.get(key[0])
    return (key, None) if at is None else (key[:at] + key[at + 1 :], key[at])


def _label(tau: Label) -> str:
    return f"τ = {number(tau)}" + {0: " (seeded)", INF: " (left out)"}.get(tau, "")
