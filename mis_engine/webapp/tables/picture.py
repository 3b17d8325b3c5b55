"""The network beside the tables, showing what the chosen cell is about."""

import math
from collections.abc import Hashable
from dataclasses import replace

from mis_engine.model.network import Network
from mis_engine.textbook.instance import Label
from mis_engine.textbook.path import PathRecord
from mis_engine.view.tables import DPTableSet, navigation
from mis_engine.view.tables.cell_scope import scope_of
from mis_engine.view.tables.notation import role_with_round, subscript
from mis_engine.webapp.shared import session
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.tables.state import TEST, TRACE, TablesState

HEIGHT = "var(--tables-picture-height, clamp(320px, 100vh - 282px, 720px))"


def picture(
    network: Network, dp: DPTableSet, state: TablesState, root: Hashable | None, name: str
) -> None:
    """`network` is the visitor's: cached tables may hold an equal one with other positions."""
    cell, ids = state.cell(dp), network.nodes
    scope, labels = scope_of(dp, cell), labels_shown(dp, state)

    def clicked(node: Hashable) -> None:
        state.choose(dp, navigation.by_node(dp, state.cell(dp))[network.index[node]])

    captions = {v: role_with_round(label) for v, label in labels.items()}
    if cell.key[0] in ("f", "least", "best"):
        for i, v in enumerate(dp.paths[cell.key[1]].nodes, 1):
            captions[v] = f"v{subscript(i)}  {captions.get(v, '')}".strip()
    highlighted = [*scope.nodes, *scope.given, *labels]
    if isinstance(dp.record, PathRecord) and None in dp.paths:
        network = _in_rows(network, dp.paths[None].nodes)
    canvas(
        network,
        name=name,
        titled=True,
        key="tables",
        height=f"var(--test-picture-height, {HEIGHT})" if state.mode == TEST else HEIGHT,
        root=root,
        seeds=[ids[v] for v, label in labels.items() if label == 0],
        highlight=[ids[v] for v in highlighted],
        selected=None if scope.focus is None else ids[scope.focus],
        captions={ids[v]: caption for v, caption in captions.items()},
        on_click=clicked,
    )


def title(state: TablesState) -> str:
    return f"Showing {state.substitute.words}" if state.substitute else session.title()


def _in_rows(network: Network, line: list[int]) -> Network:
    """A path in alternating rows: a straight line would leave no room for its captions."""
    width = math.isqrt(len(line) - 1) + 1
    positions = {}
    for at, v in enumerate(line):
        row, column = divmod(at, width)
        positions[network.nodes[v]] = (
            130.0 * (width - 1 - column if row % 2 else column),
            110.0 * row,
        )
    return replace(network, positions=positions)


def labels_shown(dp: DPTableSet, state: TablesState) -> dict[int, Label]:
    """The labels behind the chosen cell; in the traceback, those settled so far."""
    if state.mode == TRACE:
        return {v: label for cell in dp.trace[: state.step + 1] for v, label in cell.assigned}
    cell = state.cell(dp)
    return scope_of(dp, cell).given | ({} if state.hiding else cell.labelling())
