"""The rules of input, applied once for every source: a `RawNetwork` in, a network's fields out."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from mis_engine.model.parse_numbers import Cells, NumberColumn, read_column
from mis_engine.model.rational import Flags, Ints, RationalArray, ScaledArray, scale_groups, to_text
from mis_engine.model.raw_network import Direction, RawNetwork
from mis_engine.model.threshold_cost_rules import (
    WEIGHT_RULES,
    Rule,
    constant,
    costs_by_rule,
    thresholds_by_rule,
)
from mis_engine.utils.arguments import check_random_state
from mis_engine.utils.errors import InputError, pluralise, quote

MAX_NODES = 5_000_000
MAX_EDGES = 20_000_000
ONE_WAY_NOTE = (
    "Each row was read as a one-way arc, and none has its reverse. If influence goes "
    "both ways, read the file as undirected (directed=False, or --undirected)."
)


def check_size(nodes: int, edges: int, place: str = "The network") -> None:
    """Refuse a network past the limits. Readers call this before they take the memory."""
    for number, limit, noun in ((nodes, MAX_NODES, "nodes"), (edges, MAX_EDGES, "edges")):
        if number > limit:
            raise InputError(
                f"{place} has {number:,} {noun}; the limit is {limit:,}. Use a part of it."
            )


def normalise(
    raw: RawNetwork,
    *,
    directed: bool | None = None,
    thresholds: Rule | None = None,
    weights: str = "given",
    costs: Rule | None = None,
    random_state: int = 0,
) -> dict[str, Any]:
    """Check a source, fill its gaps and merge its edges, noting each thing assumed or changed."""
    size = len(raw.nodes)
    check_size(size, len(raw.source))
    random_state = check_random_state(random_state)
    notes = list(raw.notes)
    source, target, whole, scale = _arcs(raw, directed, weights, notes)

    incoming = np.zeros(size, np.int64)
    np.add.at(incoming, target, whole)
    rule = "majority" if thresholds is None else thresholds
    threshold, words = thresholds_by_rule(rule, incoming, scale, random_state)
    if thresholds is None:
        given = _node_column(raw, "threshold", raw.threshold, notes)
        threshold = threshold.where(given.missing, given.rationals)
        _report_shares(given, scale, notes)
        if given.missing.any():
            lacking = pluralise(int(given.missing.sum()), "node")
            notes.append(f"No threshold was given for {lacking}, so the rule is {words}.")
    else:
        notes.append(f"Every threshold was set by the rule: {words}.")

    if costs is None:
        cost = _node_column(raw, "cost", raw.cost, notes).rationals
    else:
        out_degree = np.bincount(source[whole > 0], minlength=size)
        cost, words = costs_by_rule(costs, out_degree, random_state)
        notes.append(f"Every cost was set by the rule: {words}.")
    profit = _node_column(raw, "profit", raw.profit, notes).rationals

    labels = zip(raw.nodes, raw.labels or (), strict=False)
    positions = zip(raw.nodes, raw.positions or (), strict=False)
    return dict(  # noqa: C408
        nodes=tuple(raw.nodes),
        source=source,
        target=target,
        weight=RationalArray.ratio(whole, scale[target]),
        threshold=threshold,
        cost=_summable(cost, "cost", notes),
        profit=_summable(profit, "profit", notes),
        labels={node: label for node, label in labels if label and label != str(node)},
        positions={node: position for node, position in positions if position is not None},
        notes=tuple(notes),
        scenario=raw.scenario,
        attributes={
            name: {node: cell for node, cell in zip(raw.nodes, cells, strict=True) if cell}
            for name, cells in raw.attributes.items()
        },
    )


def _arcs(
    raw: RawNetwork, directed: bool | None, rule: str, notes: list[str]
) -> tuple[Ints, Ints, Ints, Ints]:
    """The sorted, distinct arcs: sources, targets, whole weights, and each node's scale."""
    size = len(raw.nodes)
    source, target = np.asarray(raw.source, np.int64), np.asarray(raw.target, np.int64)
    loops = source == target
    if loops.any():
        notes.append(
            f"Dropped {pluralise(int(loops.sum()), 'loop')}: a node cannot influence itself."
        )
    weight, kept = _weights(raw, rule, ~loops, notes)
    keys = source * size + target, target * size + source
    # A dropped negative arc still counts as listed, so its reverse does not stand in for it.
    two_way = kept & _two_way(raw, directed, ~loops, *keys, notes)

    forward, mirrored = np.flatnonzero(kept), np.flatnonzero(two_way)
    record = np.concatenate([forward, mirrored])
    tails = np.concatenate([source[forward], target[mirrored]])
    heads = np.concatenate([target[forward], source[mirrored]])
    order = np.argsort(tails * size + heads, kind="stable")
    record, tails, heads = record[order], tails[order], heads[order]
    first = np.flatnonzero(np.diff(tails * size + heads, prepend=-1))

    scaled = scale_groups(weight.rationals.take(record), heads, size)
    _report_scaling(scaled, lambda v: f"The weights into {quote(raw.nodes[v])}", notes)
    blank = weight.missing[record]
    whole = np.add.reduceat(np.where(blank, 0, scaled.whole), first)
    whole += np.maximum.reduceat(np.where(blank, scaled.whole, 0), first)
    repeats = np.count_nonzero(np.bincount(np.delete(record, first)))
    if repeats:
        how = "each counts once" if blank.all() else "their weights were added up"
        notes.append(f"Merged {pluralise(int(repeats), 'repeated edge')}: {how}.")
    return tails[first], heads[first], whole, scaled.scale


def _weights(
    raw: RawNetwork, rule: str, kept: Flags, notes: list[str]
) -> tuple[NumberColumn, Flags]:
    """Each record's weight, and which records stay."""
    if rule not in WEIGHT_RULES:
        raise InputError(
            f"The weight rule {quote(rule)} is not known. Use given, unit or positive."
        )
    cells = None if rule == "unit" else raw.weight
    if rule == "unit" and raw.weight is not None:
        notes.append("The given weights were ignored: every weight is 1.")
    column = _column(cells, len(kept), "weight", raw.at_edge, notes)
    negative = np.flatnonzero((column.rationals.numerator < 0) & kept)
    if len(negative) and rule == "given":
        shown = negative[:3].tolist()
        first, *rest = (f"{raw.at_edge(i)}: {to_text(column.rationals[i])}" for i in shown)
        file = first.partition(", ")[0] + ", " if raw.edge_place else ""
        places = "; ".join([first, *(place.removeprefix(file) for place in rest)])
        raise InputError(
            f"{pluralise(len(negative), 'weight is', 'weights are')} negative ({places}), but "
            "influence cannot be. Set the weights rule to 'unit' to ignore all weights, "
            "or to 'positive' to drop the negative arcs."
        )
    if len(negative):
        notes.append(f"Dropped {pluralise(len(negative), 'edge')} of negative weight.")
    return column, kept & (column.rationals.numerator >= 0)


def _two_way(
    raw: RawNetwork, directed: bool | None, kept: Flags, key: Ints, reverse: Ints, notes: list[str]
) -> Flags:
    """The records that also stand for their reverse: undirected, with no reverse listed."""
    if directed not in (None, True, False):
        raise InputError(f"directed={quote(directed)} is not known. Use True, False or None.")
    stated = np.broadcast_to(np.asarray(raw.direction, np.int8), kept.shape)
    two_way = kept & (stated == Direction.TWO_WAY if directed is None else not directed)
    overruled = Direction.TWO_WAY if directed else Direction.ONE_WAY
    if directed is not None and (stated == overruled).any():
        asked = "one way" if directed else "both ways"
        notes.append(f"Every edge was read as going {asked}, though the file says otherwise.")
    guessed = directed is None and (stated[kept] == Direction.UNSTATED).any()
    if guessed and not two_way.any() and not _among(reverse[kept], key[kept]).any():
        notes.append(ONE_WAY_NOTE)
    listed = np.zeros(len(kept), np.bool_)
    listed[two_way] = _among(reverse[two_way], key[two_way])
    if listed.any():
        pairs = pluralise(len(np.unique(key[listed])) // 2, "edge is", "edges are")
        notes.append(f"{pairs} listed in both directions; each direction keeps its own weight.")
    return two_way & ~listed


def _among(keys: Ints, others: Ints) -> Flags:
    """`np.isin` for two arrays of one length, several times faster on millions of keys."""
    ordered = np.sort(others)
    found: Flags = ordered[np.searchsorted(ordered, keys).clip(max=len(ordered) - 1)] == keys
    return found


def _report_shares(thresholds: NumberColumn, scale: Ints, notes: list[str]) -> None:
    """Other tools give thresholds as shares, which whole weights would reach at the first arc."""
    given = thresholds.rationals.take(~thresholds.missing)
    within_one = (given.numerator <= given.denominator).all()
    if within_one and (given.denominator > 1).any() and (scale == 1).all():
        notes.append(
            "No threshold is above 1, so any one influenced neighbour reaches it: a threshold is "
            "an amount of weight, not a share. For shares, use a thresholds rule such as 30%."
        )


def _node_column(raw: RawNetwork, name: str, cells: Cells | None, notes: list[str]) -> NumberColumn:
    column = _column(cells, len(raw.nodes), name, raw.at_node, notes)
    for index in np.flatnonzero(column.rationals.numerator < 0)[:1].tolist():
        raise InputError(
            f"{raw.at_node(index)}: the {name} {to_text(column.rationals[index])} is negative. "
            "Use 0 or more."
        )
    return column


def _column(
    cells: Cells | None, size: int, name: str, place: Callable[[int], str], notes: list[str]
) -> NumberColumn:
    if cells is None:
        column = NumberColumn(
            constant(Fraction(1), size), np.ones(size, bool), np.zeros(size, bool)
        )
    else:
        column = read_column(cells, lambda index: f"{place(index)}: the {name}")
        for index in np.flatnonzero(column.rounded)[:1].tolist():
            notes.append(
                f"Rounded {pluralise(int(column.rounded.sum()), name)} with very many digits, "
                f"such as {quote(cells[index])} to {to_text(column.rationals[index])} "
                f"({place(index)})."
            )
    if name != "threshold" and column.missing.any():
        if not column.missing.all():
            notes.append(f"{pluralise(int(column.missing.sum()), 'missing ' + name)} became 1.")
        elif name != "profit":
            notes.append(f"Every {name} is 1.")
    return column


def _summable(rationals: RationalArray, name: str, notes: list[str]) -> RationalArray:
    """The amounts, rounded if need be so that one scale makes all of them whole."""
    scaled = scale_groups(rationals, np.zeros(len(rationals), np.int64), 1)
    _report_scaling(scaled, lambda _: f"The {name}s", notes)
    return RationalArray.ratio(scaled.whole, int(scaled.scale[0]))


def _report_scaling(scaled: ScaledArray, subject: Callable[[int], str], notes: list[str]) -> None:
    for group in np.flatnonzero(scaled.too_large)[:1].tolist():
        raise InputError(f"{subject(group)} add up to more than 10^18. Use larger units.")
    groups = np.flatnonzero(scaled.rounded).tolist()
    if groups:
        others = f" and {pluralise(len(groups) - 1, 'other node')}" if len(groups) > 1 else ""
        notes.append(
            f"{subject(groups[0])}{others} were rounded to 15 digits of their total, "
            "because exact sums would not fit in 64 bits."
        )
