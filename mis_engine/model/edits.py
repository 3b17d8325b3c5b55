"""Changes to a network. Each function returns a new network, or raises `InputError`.

Edits work on the columns directly, so one takes milliseconds even with 10^5 arcs.
"""

import math
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from mis_engine.model.network import Network
from mis_engine.model.parse_numbers import read_amount
from mis_engine.model.rational import Flags, Ints, RationalArray, ScaledArray, scale_groups
from mis_engine.model.raw_network import Position
from mis_engine.model.threshold_cost_rules import Rule, constant, costs_by_rule, thresholds_by_rule
from mis_engine.utils.arguments import check_random_state
from mis_engine.utils.errors import InputError, quote, suggest

NODE_NUMBERS = ("threshold", "cost", "profit")
MAX_NAME_LENGTH = 120


def add_node(network: Network, node: str, position: Position | None = None) -> Network:
    """Add a node with threshold, cost and profit 1.

    >>> from mis_engine.datasets.generators import blank
    >>> link(add_node(add_node(blank(), "007"), "7"), "007", "7", both_ways=True)
    <Network of 2 nodes and 2 arcs>
    """
    _check_name(node, "A new node")
    if node in network.index:
        raise InputError(f"There is already a node {quote(node)}. Choose another name.")
    end = len(network)
    columns = {name: _inserted(getattr(network, name), end, Fraction(1)) for name in NODE_NUMBERS}
    grown = _changed(network, nodes=(*network.nodes, node), **columns)
    return grown if position is None else move(grown, {node: position})


def remove_node(network: Network, node: Hashable) -> Network:
    """Remove a node and its arcs."""
    return part(network, np.arange(len(network)) != _locate(network, node))


def part(network: Network, kept: Flags) -> Network:
    """The nodes flagged in `kept`, with the arcs among them."""
    nodes = tuple(network.nodes[v] for v in np.flatnonzero(kept).tolist())
    inside = kept[network.source] & kept[network.target]
    renumbered = np.cumsum(kept) - 1
    return _changed(
        network,
        nodes=nodes,
        source=renumbered[network.source[inside]],
        target=renumbered[network.target[inside]],
        weight=network.weight.take(inside),
        labels={node: network.labels[node] for node in nodes if node in network.labels},
        positions={node: network.positions[node] for node in nodes if node in network.positions},
        attributes={
            name: {node: values[node] for node in nodes if node in values}
            for name, values in network.attributes.items()
        },
        **{name: getattr(network, name).take(kept) for name in NODE_NUMBERS},
    )


def rename(network: Network, node: Hashable, name: str) -> Network:
    """Change the name that a node shows. Its id stays, so whatever refers to it still does."""
    _locate(network, node)
    _check_name(name, f"Node {quote(network.label(node))}")
    labels = {**network.labels, node: name}
    if name == str(node):
        del labels[node]
    return replace(network, labels=labels)


def move(network: Network, places: Mapping[Hashable, Position]) -> Network:
    """Put nodes at these places in the picture."""
    for node, place in places.items():
        _locate(network, node)
        if not all(map(math.isfinite, place)):
            raise InputError(f"Node {quote(node)} cannot stand at {place}. Give finite numbers.")
    return replace(network, positions={**network.positions, **places})


def set_number(network: Network, node: Hashable, field: str, value: object) -> Network:
    """Set a node's threshold, cost or profit."""
    if field not in NODE_NUMBERS:
        raise InputError(f"A node has no {quote(field)}. Use threshold, cost or profit.")
    others = np.arange(len(network)) != _locate(network, node)
    amount = read_amount(value, f"Node {quote(network.label(node))}: the {field}")
    column = getattr(network, field).where(others, constant(amount, len(network)))
    return _changed(network, **{field: column})


def link(
    network: Network,
    tail: Hashable,
    head: Hashable,
    weight: object = None,
    *,
    both_ways: bool = False,
) -> Network:
    """Add an arc, or set its weight. With no `weight`, a new arc gets 1 and an old one stays."""
    if both_ways:
        return link(link(network, tail, head, weight), head, tail, weight)
    u, v = _locate(network, tail), _locate(network, head)
    if u == v:
        name = quote(network.label(tail))
        raise InputError(f"Node {name} cannot influence itself. Join two different nodes.")
    at, present = _find_arc(network, u, v)
    if present and weight is None:
        return network
    place = f"Arc {quote(network.label(tail))} → {quote(network.label(head))}: the weight"
    amount = read_amount(1 if weight is None else weight, place)
    others = unlink(network, tail, head)
    return _changed(
        network,
        source=np.insert(others.source, at, u),
        target=np.insert(others.target, at, v),
        weight=_inserted(others.weight, at, amount),
    )


def unlink(network: Network, tail: Hashable, head: Hashable, *, both_ways: bool = False) -> Network:
    """Remove an arc, if it is there."""
    if both_ways:
        return unlink(unlink(network, tail, head), head, tail)
    at, present = _find_arc(network, _locate(network, tail), _locate(network, head))
    if not present:
        return network
    kept = np.arange(len(network.source)) != at
    source, target = network.source[kept], network.target[kept]
    return _changed(network, source=source, target=target, weight=network.weight.take(kept))


def set_thresholds(network: Network, rule: Rule, random_state: int = 0) -> Network:
    """Set every threshold by one of the rules that `read` takes."""
    weights = scale_groups(network.weight, network.target, len(network))
    incoming = np.zeros(len(network), np.int64)
    np.add.at(incoming, network.target, weights.whole)
    seed = check_random_state(random_state)
    threshold, _ = thresholds_by_rule(rule, incoming, weights.scale, seed)
    return _changed(network, threshold=threshold)


def set_costs(network: Network, rule: Rule, random_state: int = 0) -> Network:
    """Set every cost by one of the rules that `read` takes."""
    degree = np.bincount(network.source[network.weight.numerator > 0], minlength=len(network))
    cost, _ = costs_by_rule(rule, degree, check_random_state(random_state))
    return _changed(network, cost=cost)


def set_weights(network: Network, rule: Rule, random_state: int = 0) -> Network:
    """Set every weight: to a number, `random` (1 to 5), or `shared` (1 in all into each node)."""
    arcs = len(network.source)
    if rule == "random":
        drawn = np.random.default_rng([check_random_state(random_state), 2]).integers(1, 6, arcs)
        weight = RationalArray.ratio(drawn)
    elif rule == "shared":
        weight = RationalArray.ratio(
            np.ones(arcs, np.int64), np.bincount(network.target)[network.target]
        )
    else:
        weight = constant(read_amount(rule, "The weight for every arc"), arcs)
    return _changed(network, weight=weight)


def find(network: Network, name: str) -> Hashable:
    """The node that someone means by `name`: the only one that shows it, or else that id."""
    named = [node for node in network.nodes if network.label(node) == name]
    if len(named) == 1:
        return named[0]
    for node in network.nodes:
        if str(node) == name:
            return node
    if named:
        ids = _listed(named[:5])
        raise InputError(f"Several nodes are called {quote(name)}. Use an id instead: {ids}.")
    remedy = suggest(name, map(network.label, network.nodes[:5000])) or " Check the spelling."
    raise InputError(f"No node is called {quote(name)}.{remedy}")


def _listed(values: Iterable[object]) -> str:
    return ", ".join(map(quote, values))


def _locate(network: Network, node: Hashable) -> int:
    if node not in network.index:
        raise InputError(f"There is no node {quote(node)}. Add it first.")
    return network.index[node]


def _find_arc(network: Network, tail: int, head: int) -> tuple[int, bool]:
    """Where the arc stands, or would stand, in the sorted arcs; and whether it is there."""
    first, last = np.searchsorted(network.source, [tail, tail + 1]).tolist()
    at = first + int(np.searchsorted(network.target[first:last], head))
    return at, at < last and bool(network.target[at] == head)


def _check_name(name: str, owner: str) -> None:
    if not name.strip() or len(name) > MAX_NAME_LENGTH:
        raise InputError(
            f"{owner} cannot be called {quote(name)}. Use 1 to {MAX_NAME_LENGTH} characters."
        )


def _inserted(column: RationalArray, at: int, value: Fraction) -> RationalArray:
    return RationalArray(
        np.insert(column.numerator, at, value.numerator),
        np.insert(column.denominator, at, value.denominator),
    )


def _changed(network: Network, **columns: Any) -> Network:
    """A copy with new columns. The notes go: they describe the network as it came in."""
    changed = replace(network, notes=(), **columns)
    together: Ints = np.zeros(len(changed), np.int64)
    for name in sorted({"cost", "profit"} & columns.keys()):
        _check_sums(scale_groups(columns[name], together, 1), f"The {name}s")
    if "weight" in columns:
        scaled = scale_groups(changed.weight, changed.target, len(changed))
        for v in np.flatnonzero(scaled.too_large | scaled.rounded)[:1].tolist():
            _check_sums(scaled, f"The weights into {quote(changed.label(changed.nodes[v]))}")
    return changed


def _check_sums(scaled: ScaledArray, subject: str) -> None:
    """Refuse what a file would have rounded, since an edit must not alter other numbers."""
    if scaled.too_large.any():
        raise InputError(f"{subject} would add up to more than 10^18. Use a smaller number.")
    if scaled.rounded.any():
        raise InputError(f"{subject} could not be added up exactly. Use a number of fewer digits.")
