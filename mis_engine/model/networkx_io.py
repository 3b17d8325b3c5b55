"""Conversion between networks and NetworkX graphs."""

import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

import networkx as nx

from mis_engine.model.raw_network import Direction, Position, RawNetwork, misspelt_role_hint
from mis_engine.utils.errors import InputError, quote

if TYPE_CHECKING:
    from mis_engine.model.network import Network

_NODE_NUMBERS = ("threshold", "cost", "profit")
Attributes = Mapping[Any, Any]


def raw_network_of(graph: "nx.Graph[Any]") -> RawNetwork:
    if not isinstance(graph, nx.Graph):
        raise InputError(
            f"A NetworkX graph is needed, not a {type(graph).__name__}. "
            "To open a file, use mis_engine.read."
        )
    index = {node: position for position, node in enumerate(graph)}
    nodes = [attributes for _, attributes in graph.nodes(data=True)]
    source, target, edges = [], [], []
    for tail, head, attributes in graph.edges(data=True):
        source.append(index[tail])
        target.append(index[head])
        edges.append(attributes)
    return RawNetwork(
        nodes=list(index),
        source=source,
        target=target,
        direction=Direction.ONE_WAY if graph.is_directed() else Direction.TWO_WAY,
        weight=_column(edges, "weight"),
        threshold=_column(nodes, "threshold"),
        cost=_column(nodes, "cost"),
        profit=_column(nodes, "profit"),
        labels=[None if node.get("label") is None else str(node["label"]) for node in nodes],
        positions=[_position(node) for node in nodes],
        notes=_misspelt_attributes(nodes, _NODE_NUMBERS) + _misspelt_attributes(edges, ["weight"]),
    )


def graph_of(network: "Network") -> "nx.DiGraph[Any]":
    graph: nx.DiGraph[Any] = nx.DiGraph()
    nodes = network.nodes
    columns = network.threshold.numbers(), network.cost.numbers(), network.profit.numbers()
    for node, threshold, cost, profit in zip(nodes, *columns, strict=True):
        graph.add_node(node, threshold=threshold, cost=cost, profit=profit)
    for node, label in network.labels.items():
        graph.nodes[node]["label"] = label
    for name, values in network.attributes.items():
        for node, value in values.items():
            graph.nodes[node][name] = value
    for node, (x, y) in network.positions.items():
        graph.nodes[node].update(x=x, y=y)
    arcs = network.source.tolist(), network.target.tolist(), network.weight.numbers()
    graph.add_weighted_edges_from((nodes[u], nodes[v], w) for u, v, w in zip(*arcs, strict=True))
    return graph


def _column(records: Iterable[Attributes], name: str) -> list[object] | None:
    cells = [record.get(name) for record in records]
    return cells if any(cell is not None for cell in cells) else None


def _position(node: Attributes) -> Position | None:
    x, y = node.get("x"), node.get("y")
    if isinstance(x, Real) and isinstance(y, Real) and math.isfinite(x) and math.isfinite(y):
        return float(x), float(y)
    return None


def _misspelt_attributes(records: Iterable[Attributes], known: Sequence[str]) -> list[str]:
    others = sorted({str(name) for name in set().union(*records)} - set(known))
    hints = {name: misspelt_role_hint(name, known) for name in others}
    return [f"The attribute {quote(n)} was ignored.{hint}" for n, hint in hints.items() if hint]
