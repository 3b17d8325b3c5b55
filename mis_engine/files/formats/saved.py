"""The saved format: JSON that holds a network, its labels, positions, rounds and budget exactly.

Files of every earlier version must stay readable. `docs/files.md` describes the format.
"""

import json
import math
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from numbers import Integral
from typing import Any

from mis_engine.files.base.json_parser import JsonDecimal, parse_json
from mis_engine.files.base.limits import DEFAULT_LIMITS, MAX_DEPTH, ReadLimits
from mis_engine.files.tabular.reader_types import MAX_ATTRIBUTES
from mis_engine.model.network import Network
from mis_engine.model.normalise import normalise
from mis_engine.model.parse_numbers import read_amount
from mis_engine.model.rational import to_text
from mis_engine.model.raw_network import Direction, Position, RawNetwork, Scenario
from mis_engine.utils.arguments import check_rounds
from mis_engine.utils.errors import InputError, quote, suggest

FORMAT = "mis-engine"
VERSION = 1
_SCENARIO_KEYS = ("title", "story", "rounds", "budget")
_KEYS = ("format", "version", "nodes", "edges", "arcs", *_SCENARIO_KEYS)
_NODE_KEYS = ("id", "label", "threshold", "cost", "profit", "x", "y", "attributes")


def loads(data: bytes | str, limits: ReadLimits = DEFAULT_LIMITS) -> Network:
    """The network that `dumps` saved.

    >>> loads('''{"format": "mis-engine", "version": 1,
    ...           "nodes": ["a", "b"], "edges": [["a", "b"]]}''')
    <Network of 2 nodes and 2 arcs>
    """
    name = "The saved network"
    limits.check_bytes(name, len(data))
    try:
        text = data if isinstance(data, str) else data.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(f"{name} is not UTF-8 text. Save it again.") from None
    return Network(**normalise(to_raw_network(parse_json(text, name, limits), name, limits)))


def is_saved(document: object) -> bool:
    return isinstance(document, dict) and document.get("format") == FORMAT


def to_raw_network(document: Any, name: str, limits: ReadLimits) -> RawNetwork:
    _check_version(document, name)
    listed, edges, arcs = (_list(document, key, name) for key in ("nodes", "edges", "arcs"))
    limits.check(name, nodes=len(listed), edges=len(edges) + len(arcs))
    nodes = [node if isinstance(node, dict) else {"id": node} for node in listed]

    def at_node(row: int) -> str:
        return f"{name}, node {row + 1}"

    def at_edge(row: int) -> str:
        kind, first = ("edge", 0) if row < len(edges) else ("arc", len(edges))
        return f"{name}, {kind} {row - first + 1}"

    index: dict[Hashable, int] = {}
    for row, node in enumerate(nodes):
        if index.setdefault(_read_id(node.get("id"), at_node(row)), row) != row:
            raise InputError(f"{at_node(row)}: the id {quote(node['id'])} repeats. Rename one.")
    links = [_read_link(link, index, at_edge(row)) for row, link in enumerate(edges + arcs)]
    return RawNetwork(
        nodes=list(index),
        source=[link[0] for link in links],
        target=[link[1] for link in links],
        direction=[Direction.TWO_WAY] * len(edges) + [Direction.ONE_WAY] * len(arcs),
        weight=[link[2] for link in links],
        threshold=[node.get("threshold") for node in nodes],
        cost=[node.get("cost", 1) for node in nodes],
        profit=[node.get("profit", 1) for node in nodes],
        labels=[None if node.get("label") is None else str(node["label"]) for node in nodes],
        positions=[_read_position(node, at_node(row)) for row, node in enumerate(nodes)],
        attributes=_read_attributes(nodes, at_node),
        scenario=_read_scenario(document, name),
        notes=_ignored_keys(document, _KEYS) + _ignored_keys(set().union(*nodes), _NODE_KEYS),
        node_place=at_node,
        edge_place=at_edge,
    )


def _check_version(document: Any, name: str) -> None:
    if not is_saved(document):
        raise InputError(f'{name} lacks "format": "{FORMAT}". Save it again from mis-engine.')
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise InputError(
            f'{name}: the format version {quote(version)} is not known. Write "version": {VERSION}.'
        )
    if version > VERSION:
        raise InputError(
            f"{name} has format version {quote(version)}, from a newer mis-engine; this one reads "
            f"up to version {VERSION}. Upgrade mis-engine to open it."
        )


def _list(document: dict[str, Any], key: str, name: str) -> list[Any]:
    value = document.get(key, [])
    if not isinstance(value, list):
        raise InputError(f'{name}: "{key}" is {quote(value)}. Write a list, in [ ].')
    return value


def _read_id(value: object, place: str, depth: int = 0) -> Hashable:
    if isinstance(value, JsonDecimal):
        if math.isfinite(float(value)):
            return float(value)
    elif isinstance(value, str | int):
        return value
    elif isinstance(value, list) and depth < MAX_DEPTH:
        return tuple(_read_id(part, place, depth + 1) for part in value)
    shown = "nested too deeply" if isinstance(value, list) else quote(value)
    raise InputError(f"{place}: the id is {shown}. Use text, a number or a list of those.")


def _read_link(link: object, index: dict[Hashable, int], place: str) -> tuple[int, int, object]:
    if not isinstance(link, list) or len(link) not in (2, 3):
        raise InputError(f"{place} is {quote(link)}. Write [source, target] or add a weight.")
    ends = _read_id(link[0], place), _read_id(link[1], place)
    for end in ends:
        if end not in index:
            remedy = suggest(end, index) or ' Add it to "nodes".'
            raise InputError(f"{place}: {quote(end)} is not among the nodes.{remedy}")
    return index[ends[0]], index[ends[1]], link[2] if len(link) == 3 else 1


def _read_position(node: dict[str, Any], place: str) -> Position | None:
    x, y = node.get("x"), node.get("y")
    if x is None and y is None:
        return None
    try:
        position = float(str(x)), float(str(y))
        if all(map(math.isfinite, position)):
            return position
    except ValueError:
        pass
    raise InputError(f"{place}: x and y are {quote(x)} and {quote(y)}. Give two numbers, or none.")


def _read_attributes(
    nodes: list[dict[str, Any]], place: Callable[[int], str]
) -> dict[str, list[str]]:
    columns: dict[str, list[str]] = {}
    for row, node in enumerate(nodes):
        cells = node.get("attributes") or {}
        if not isinstance(cells, dict) or any(isinstance(c, list | dict) for c in cells.values()):
            raise InputError(
                f'{place(row)}: "attributes" is {quote(cells)}. Write it like {{"class": "4a"}}.'
            )
        for key, cell in cells.items():
            if key not in columns and key not in _NODE_KEYS[:-1] and len(columns) < MAX_ATTRIBUTES:
                columns[key] = [""] * len(nodes)
            if key in columns and cell is not None:
                columns[key][row] = str(cell)
    return columns


def _read_scenario(document: dict[str, Any], name: str) -> Scenario | None:
    if not any(key in document for key in _SCENARIO_KEYS):
        return None
    try:
        rounds = check_rounds(document.get("rounds"))
    except InputError as problem:
        raise InputError(f"{name}: {problem}") from None
    budget = read_amount(document.get("budget"), f"{name}: the budget")
    return Scenario(rounds, budget, *(str(document.get(key) or "") for key in ("title", "story")))


def _ignored_keys(keys: Iterable[str], known: tuple[str, ...]) -> list[str]:
    others = sorted(set(keys) - set(known))[:10]
    return [f"The key {quote(key)} was ignored.{suggest(key, known)}" for key in others]


def dumps(network: Network, *, attributes: bool = False) -> bytes:
    """A network as UTF-8 JSON, with one node or edge on each line.

    Attributes may be personal, such as a survey's answers, so links and classes do without them.
    """
    network = network if attributes else replace(network, attributes={})
    plain = [_plain_id(node) for node in network.nodes]
    if len(set(plain)) < len(plain):
        raise InputError("Two node ids are the same when written as text. Rename one of them.")
    ids = list(map(_json, plain))
    fields = {"format": _json(FORMAT), "version": str(VERSION)}
    if scenario := network.scenario:
        texts = {"title": scenario.title, "story": scenario.story}
        fields |= {key: _json(text) for key, text in texts.items() if text}
        fields["rounds"] = "null" if scenario.rounds is None else str(scenario.rounds)
        fields["budget"] = _number(scenario.budget)
    edges, arcs = _links(network, ids)
    for key, rows in (("nodes", list(_nodes(network, ids))), ("edges", edges), ("arcs", arcs)):
        if rows:
            fields[key] = "[\n    " + ",\n    ".join(rows) + "\n  ]"
    body = ",\n".join(f'  "{key}": {value}' for key, value in fields.items())
    return f"{{\n{body}\n}}\n".encode(errors="replace")


def _plain_id(node: Hashable) -> Hashable:
    if isinstance(node, str | bool) or (isinstance(node, float) and math.isfinite(node)):
        return node
    if isinstance(node, Integral):
        return int(node)
    return tuple(map(_plain_id, node)) if isinstance(node, tuple) else str(node)


_json = json.JSONEncoder(ensure_ascii=False).encode


def _number(value: Fraction) -> str:
    text = to_text(value)
    return f'"{text}"' if "/" in text else text


def _nodes(network: Network, ids: list[str]) -> Iterator[str]:
    columns = network.threshold.fractions(), network.cost.fractions(), network.profit.fractions()
    for node, written, threshold, cost, profit in zip(network.nodes, ids, *columns, strict=True):
        fields = {"id": written}
        if node in network.labels:
            fields["label"] = _json(network.labels[node])
        fields["threshold"] = _number(threshold)
        fields |= {key: _number(v) for key, v in (("cost", cost), ("profit", profit)) if v != 1}
        if node in network.positions:
            fields["x"], fields["y"] = (repr(float(value)) for value in network.positions[node])
        if cells := {key: of[node] for key, of in network.attributes.items() if node in of}:
            fields["attributes"] = _json(cells)
        yield "{" + ", ".join(f'"{key}": {value}' for key, value in fields.items()) + "}"


def _links(network: Network, ids: list[str]) -> tuple[list[str], list[str]]:
    """The lines for pairs with one weight both ways, and the lines for all other arcs."""
    pairs = zip(network.source.tolist(), network.target.tolist(), strict=True)
    weights = dict(zip(pairs, network.weight.fractions(), strict=True))
    edges: list[str] = []
    arcs: list[str] = []
    for (tail, head), weight in weights.items():
        mutual = weights.get((head, tail)) == weight
        if tail < head or not mutual:
            third = "" if weight == 1 else f", {_number(weight)}"
            (edges if mutual else arcs).append(f"[{ids[tail]}, {ids[head]}{third}]")
    return edges, arcs
