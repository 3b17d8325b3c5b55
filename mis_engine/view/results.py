"""Every node and every arc as a table, however large the network."""

import numpy as np
import pandas as pd

from mis_engine.files.tabular.csv_escape import add_quotes, escape_formula
from mis_engine.model.diffusion import Spread
from mis_engine.model.network import Network
from mis_engine.model.rational import Ints
from mis_engine.view.activation import NEVER, ActivationTrace
from mis_engine.view.words import display_names, id_texts

_MAX_EXPLAINED = 20_000
"""Beyond this many nodes the sentences would take too long; the numbers behind them remain."""


def nodes(network: Network, spread: Spread | None) -> pd.DataFrame:
    """A row for each node, in the order in which they are influenced."""
    table = pd.DataFrame({"id": id_texts(network)})
    if network.labels:
        table["label"] = display_names(network)
    for name in ("threshold", "cost", "profit"):
        table[name] = getattr(network, name).numbers()
    if spread is None:
        return table
    trace = ActivationTrace.of(network, spread)
    first = list(table.columns).index("threshold")
    table.insert(first, "seed", trace.when == 0)
    table.insert(first + 1, "round", _rounds(trace.when))
    table.insert(first + 2, "received", trace.received / network.weight_scale)
    if len(network) <= _MAX_EXPLAINED:
        table["why"] = [trace.explain(node) for node in range(len(network))]
    return table.iloc[np.argsort(trace.when, kind="stable")]


def arcs(network: Network, spread: Spread | None) -> pd.DataFrame:
    """A row for each arc, with the round in which it helps to persuade its head, if it does."""
    names = pd.Categorical(display_names(network))
    weights = network.weight.numerator / network.weight.denominator
    table = pd.DataFrame(
        {"from": names[network.source], "to": names[network.target], "weight": weights}
    )
    if spread is not None:
        when = ActivationTrace.of(network, spread).when
        helps = (when[network.source] < when[network.target]) & (weights > 0)
        table["carries influence in round"] = _rounds(np.where(helps, when[network.target], NEVER))
    return table


def to_csv(network: Network, spread: Spread) -> bytes:
    """The table of nodes for a spreadsheet, which must not take a name for a formula."""
    return escaped_csv(nodes(network, spread), ["id", "label"])


def arcs_to_csv(network: Network, spread: Spread) -> bytes:
    """The same for the table of arcs."""
    return escaped_csv(arcs(network, spread), ["from", "to"])


def escaped_csv(table: pd.DataFrame, named: list[str]) -> bytes:
    """Any table for a spreadsheet. The cells of the columns in `named` start with users' text."""
    table = table.copy()
    for column in table.columns.intersection(named):
        table[column] = table[column].map(add_quotes).map(escape_formula)
    # Only with this line ending is a carriage return inside a name quoted.
    text = table.to_csv(index=False, float_format="%.15g", lineterminator="\r\n")
    return text.encode("utf-8-sig", errors="replace")


def _rounds(when: Ints) -> "pd.Series[int]":
    return pd.Series(when, dtype="Int64").mask(when == NEVER)
