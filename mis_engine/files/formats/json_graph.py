"""JSON graphs: node-link (NetworkX, D3, vis.js, graphology), Cytoscape, Kumu and the like."""

import re
from dataclasses import replace
from typing import Any

from mis_engine.files.base.json_parser import JsonDecimal, parse_json
from mis_engine.files.base.lines import is_integer
from mis_engine.files.formats import saved
from mis_engine.files.tabular.adjacency_matrix import is_arc
from mis_engine.files.tabular.column_names import find_roles, name_key, quote_list
from mis_engine.files.tabular.csv_header import header_kind
from mis_engine.files.tabular.directions import direction_of
from mis_engine.files.tabular.locale_numbers import XLSX_DELIMITER
from mis_engine.files.tabular.reader_types import GraphBuilder, ParsedFile, ReadOptions
from mis_engine.model.raw_network import Direction
from mis_engine.utils.errors import InputError, quote

_Record = dict[str, str]
_NESTED = ("attributes", "metadata", "properties", "data")
_UI_STATE = re.compile("group|removed|selected|selectable|locked|grabbable|grabbed|classes")
_EDGE_KEYS = ("links", "edges", "arcs", "relationships", "connections")
_KUMU = "Kumu JSON"
_GRAPH_KEYS = {"nodes", "elements", *_EDGE_KEYS}


def read(text: str, name: str, options: ReadOptions) -> ParsedFile:
    document = parse_json(text, name, options.limits)
    if saved.is_saved(document):
        return ParsedFile("saved network", raw=saved.to_raw_network(document, name, options.limits))
    graph = GraphBuilder(name, options.limits)
    document = _unwrap(document, graph)
    listed, links, kind = _find_lists(document, name, options.as_nodes)
    options.limits.check(name, nodes=len(listed), edges=len(links))
    nodes = [_node(item, number, name) for number, item in enumerate(listed)]
    has_ids = _assign_ids(nodes)
    edges = [_edge(item, number, name) for number, item in enumerate(links)]
    _resolve_endpoints(nodes, edges, has_ids, graph)
    for node in nodes:
        graph.nodes.add(node)
    for edge in edges:
        graph.add_edge(edge, _edge_direction(edge))
    parsed = graph.build(kind, _default_direction(document))
    if kind == _KUMU and parsed.edges:  # its ends are typed as in a sheet: "Bob|Cy"
        parsed.edges = replace(parsed.edges, delimiter=XLSX_DELIMITER)
    return parsed


def _edge_direction(edge: _Record) -> Direction:
    """The direction, which is taken out of the record. Kumu and Gephi give it as a word."""
    if edge.pop("reversed", "") == "true":
        edge["source"], edge["target"] = edge["target"], edge["source"]
    for key in [key for key in edge if key.lower() in ("direction", "type")]:
        if edge[key].lower() in ("directed", "undirected", "mutual"):
            return direction_of(edge.pop(key)) or Direction.UNSTATED
    return _direction(edge.pop("directed", ""), edge.pop("undirected", ""))


def _flatten(item: dict[str, Any]) -> dict[str, Any]:
    """An element's values, from wherever its dialect keeps them."""
    own = {key: value for key, value in item.items() if key not in _NESTED and key != "position"}
    if isinstance(item.get("data"), dict) and "id" not in own and "source" not in own:
        own = {key: value for key, value in own.items() if not _UI_STATE.fullmatch(key)}
    for key in (*_NESTED, "position"):
        if isinstance(item.get(key), dict):
            own = own | item[key] if key == "position" else item[key] | own
    return own


def _id(value: Any) -> str:
    if isinstance(value, dict):  # D3 replaces each end by the node itself
        value = next((value[key] for key in ("id", "name", "index") if key in value), None)
    return re.sub(r"\.0+$", "", value) if isinstance(value, JsonDecimal) else _to_text(value)


def _node(item: Any, number: int, name: str) -> _Record:
    if isinstance(item, list) and len(item) == 2 and isinstance(item[1], dict):
        item = item[1] | {"id": item[0]}  # as NetworkX lists nodes with their data
    if not isinstance(item, dict):
        return {"id": _id(item)}
    own = _flatten(item)
    record = {key: _to_text(value) for key, value in own.items()}
    place = own.get("pos")
    if isinstance(place, list) and len(place) > 1:
        del record["pos"]
        record = {"x": _to_text(place[0]), "y": _to_text(place[1])} | record
    key = "key" if "key" in item else find_roles(own, ["id"]).get("id")
    key = "id" if "id" in item or key is None else key
    if key in own and name_key(key) != "name":
        del record[key]
        record["id"] = _id(own[key])
    return record


def _assign_ids(nodes: list[_Record]) -> bool:
    """Give ids to nodes that have none: their names if distinct, else their indices.

    Returns whether the file gave ids itself.
    """
    if any("id" in node for node in nodes):
        return True
    names = list(map(_display_name, nodes))
    distinct = all(names) and len(set(names)) == len(names)
    for index, node in enumerate(nodes):
        node["id"] = names[index] if distinct else str(index)
    return False


def _display_name(node: _Record) -> str:
    return next(filter(None, map(node.get, ("name", "label", "Name", "Label"))), "")


def _edge(item: Any, number: int, name: str) -> _Record:
    if isinstance(item, list) and len(item) in (2, 3):
        rest = item[2] if len(item) == 3 else {}
        attributes = rest if isinstance(rest, dict) else {"weight": rest}
        item = attributes | {"source": item[0], "target": item[1]}
    own = _flatten(item) if isinstance(item, dict) else {}
    ends = {"source": "source", "target": "target"}
    if not ends.keys() <= own.keys():
        ends = find_roles(own, ends)
    if len(ends) < 2:
        found = quote_list(own) if own else quote(_to_text(item))
        raise InputError(
            f"{name}, edge {number + 1} has {found}, but no source and target. "
            'Write each edge as {"source": …, "target": …}.'
        )
    record = {key: _to_text(value) for key, value in own.items() if key not in ends.values()}
    record = {key: value for key, value in record.items() if key not in ("key", "id", "_id")}
    return record | {end: _id(own[key]) for end, key in ends.items()}


def _resolve_endpoints(
    nodes: list[_Record], edges: list[_Record], has_ids: bool, graph: GraphBuilder
) -> None:
    """Replace ends that are positions in the list of nodes, or their names, by their ids."""
    ends = {edge[end] for edge in edges for end in ("source", "target")}
    ids = [node.get("id", "") for node in nodes]
    if not nodes or ends <= set(ids):
        return
    by_name = {_display_name(node): own for node, own in zip(nodes, ids, strict=True)}
    if all(is_integer(end) and int(end) < len(ids) for end in ends):
        for edge in edges:
            edge["source"], edge["target"] = ids[int(edge["source"])], ids[int(edge["target"])]
        if has_ids:
            graph.notes.append("The links were read as positions in the list of nodes, from 0.")
    elif len(by_name) == len(ids) and ends <= by_name.keys():
        for edge in edges:
            edge["source"], edge["target"] = by_name[edge["source"]], by_name[edge["target"]]
    elif not has_ids and all(map(is_integer, ends)):
        raise InputError(
            f"{graph.name}: a link points to node {max(map(int, ends))}, but the nodes have no "
            f"ids and their positions run from 0 to {len(ids) - 1}. Correct the link."
        )


def _direction(directed: str, undirected: str = "") -> Direction:
    if directed.lower() in ("false", "0", "undirected") or undirected == "true":
        return Direction.TWO_WAY
    stated = directed.lower() in ("true", "1", "directed", "mixed") or undirected == "false"
    return Direction.ONE_WAY if stated else Direction.UNSTATED


def _default_direction(document: Any) -> Direction:
    if not isinstance(document, dict):
        return Direction.UNSTATED
    settings = document.get("options")
    kind = settings.get("type") if isinstance(settings, dict) else None
    if isinstance(document.get("graph"), dict):
        kind = document["graph"].get("directed", kind)
    return _direction(_to_text(document.get("directed", kind)))


def _unwrap(document: Any, graph: GraphBuilder) -> Any:
    """The graph inside the wrapper of the JSON Graph Format, of pandas, or of a web service."""
    if not isinstance(document, dict):
        return document
    if not _GRAPH_KEYS.isdisjoint(map(str.lower, document)):
        return {key.lower(): part for key, part in document.items()} | document
    rows = document.get("data")
    if isinstance(rows, list) and rows and all(isinstance(row, list | dict) for row in rows):
        return [document["columns"], *rows] if "columns" in document else rows
    graphs = document.get("graphs")
    if isinstance(graphs, list) and graphs and isinstance(graphs[0], dict):
        graph.note_extra_graphs(len(graphs))
        return graphs[0]
    parts = (part for part in document.values() if isinstance(part, dict))
    wrapped = (
        p for p in parts if "nodes" in p or any(isinstance(p.get(k), list) for k in _GRAPH_KEYS)
    )
    return next(wrapped, document)


def _rows_to_objects(rows: list[Any]) -> list[Any]:
    """Rows as objects, if the first one names the columns."""
    header = list(map(_to_text, rows[0])) if rows and isinstance(rows[0], list) else []
    if not header_kind(header):
        return rows
    return [dict(zip(header, r, strict=False)) if isinstance(r, list) else r for r in rows[1:]]


def _find_lists(document: Any, name: str, as_nodes: bool) -> tuple[list[Any], list[Any], str]:
    """The nodes, the edges and the name of the dialect."""
    kind = "node-link JSON"
    if isinstance(document, dict) and "connections" in document and "nodes" not in document:
        elements, connections = (_items(document.get(k), name) for k in ("elements", "connections"))
        return elements, list(map(_join_ends, connections)), _KUMU
    if isinstance(document, dict) and "elements" in document:
        document, kind = document["elements"], "Cytoscape JSON"
    if isinstance(document, list):
        document = _rows_to_objects(document)
        if any(isinstance(item, dict) and isinstance(item.get("data"), dict) for item in document):
            nodes = [item for item in document if not _is_edge(item)]
            return nodes, list(filter(_is_edge, document)), "Cytoscape JSON"
        if _is_matrix(document):
            rows = [
                {str(at): cell for at, cell in enumerate(row) if is_arc(_to_text(cell))}
                for row in document
            ]
            nodes = [str(at) for at in range(len(rows))]
            return nodes, _adjacency_edges(nodes, rows, name), "JSON adjacency matrix"
        return (document, [], kind) if as_nodes else ([], document, "JSON edge list")
    if not isinstance(document, dict):
        raise _no_graph_error(name, document)
    nodes = _items(document.get("nodes", document.get("vertices")), name)
    keys = [key for key in _EDGE_KEYS if key in document]
    if isinstance(document.get("adjacency"), list):
        return nodes, _adjacency_edges(nodes, document["adjacency"], name), kind
    if keys or "nodes" in document:
        unread = [k for k, v in document.items() if k != "nodes" and v and isinstance(v, list)]
        if unread and not keys:
            raise InputError(f'{name} has no "links" or "edges". Rename {quote(unread[0])}.')
        return nodes, [edge for key in keys for edge in _items(document[key], name)], kind
    if document and all(isinstance(value, list | dict) for value in document.values()):
        if header_kind(list(document)) == "edges":
            return [], _columns_to_rows(document, name), "JSON edge list"
        if as_nodes:
            by_column = header_kind(list(document), as_nodes=True)
            return (_columns_to_rows if by_column else _items)(document, name), [], kind
        nodes = [{"id": node} for node in document]
        return nodes, _adjacency_edges(nodes, list(document.values()), name), "JSON adjacency list"
    raise _no_graph_error(name, document)


def _join_ends(connection: Any) -> Any:
    """A Kumu connection whose lists of ends are written as in its sheets."""
    if not isinstance(connection, dict):
        return connection
    lists = (key for key in connection if key.lower() in ("from", "to"))
    lists = (key for key in lists if isinstance(connection[key], list))
    return connection | {key: "|".join(map(_id, connection[key])) for key in lists}


def _is_matrix(rows: list[Any]) -> bool:
    if len(rows) < 3 or not all(isinstance(row, list) and len(row) == len(rows) for row in rows):
        return False
    return len(rows) > 3 or all(row[at] == 0 for at, row in enumerate(rows))


def _columns_to_rows(columns: dict[str, Any], name: str) -> list[Any]:
    """The rows of a table that is stored by column, as pandas writes it."""
    cells = [list(c.values()) if isinstance(c, dict) else c for c in columns.values()]
    if len(set(map(len, cells))) > 1:
        raise InputError(f"{name}: {quote_list(columns)} differ in length. Make them equal.")
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*cells, strict=True)]
    index = next(iter(columns.values()))
    if isinstance(index, dict) and not find_roles(columns, ["id", "source"]):
        return [row | {"id": key} for key, row in zip(index, rows, strict=True)]
    return rows


def _no_graph_error(name: str, document: Any) -> InputError:
    found = quote_list(document) if isinstance(document, dict) else quote(_to_text(document))
    return InputError(
        f"{name} is JSON, but holds no network (found: {found or 'nothing'}). "
        'Give lists of "nodes" and "links", with a "source" and a "target" in each link.'
    )


def _items(value: Any, name: str) -> list[Any]:
    """A list, also from an object whose keys are ids."""
    if isinstance(value, dict):
        return [{"id": key} | (v if isinstance(v, dict) else {}) for key, v in value.items()]
    if value is not None and not isinstance(value, list):
        raise _no_graph_error(name, value)
    return value or []


def _is_edge(item: Any) -> bool:
    data = item.get("data") if isinstance(item, dict) else None
    if not isinstance(data, dict) or item.get("group") == "nodes":
        return False
    return item.get("group") == "edges" or ("source" in data and "target" in data)


def _adjacency_edges(nodes: list[Any], neighbours: list[Any], name: str) -> list[Any]:
    """The edges, from a list or object of neighbours for each node."""
    edges = []
    for node, others in zip(nodes, neighbours, strict=False):
        if isinstance(others, dict):
            others = [
                (value if isinstance(value, dict) else {"weight": value}) | {"id": key}
                for key, value in others.items()
            ]
        for other in _items(others, name):
            own = dict(other) if isinstance(other, dict) else {"id": other}
            if isinstance(other, list) and len(other) == 2:
                own = {"id": other[0], "weight": other[1]}
            edges.append(own | {"source": node, "target": own.pop("id", None)})
    return [{key: value for key, value in edge.items() if key != "id"} for edge in edges]


def _to_text(value: Any, depth: int = 0) -> str:
    if isinstance(value, str):
        return str(value)
    if isinstance(value, list) and depth < 5:
        # As Python shows the tuple that NetworkX made it from.
        return f"({', '.join(_to_text(part, depth + 1) for part in value[:50])})"
    if isinstance(value, list | dict):
        return "{…}"
    return "" if value is None else str(value).lower()
