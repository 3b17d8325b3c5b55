"""The picture and player that every page uses."""

import json
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import streamlit as st

from mis_engine.model.diffusion import Spread
from mis_engine.model.network import Network
from mis_engine.view.animation import VIS
from mis_engine.view.picture import canvas_data, node_id
from mis_engine.view.subgraph import MAX_NODES
from mis_engine.view.templates import ASSETS
from mis_engine.webapp.shared.canvas.events import CanvasEvent, Inbox
from mis_engine.webapp.shared.canvas.static import served

_OWN_ASSETS = Path(__file__).parent / "assets"
_component = st.components.v2.component(
    "mis_canvas", js=(_OWN_ASSETS / "component.js").read_text("utf-8"), isolate_styles=False
)


@dataclass(frozen=True)
class Plugin:
    """An ES module whose default export is called with the canvas's `View`, once.

    It may return `{update(data), paint(ctx)}`, and sends events to Python with `view.send`.
    Every file in the script's folder is served to browsers.
    """

    script: Path
    style: Path | None = None
    data: Any = None


def canvas(
    network: Network,
    spread: Spread | None = None,
    *,
    key: str,
    height: int | str = 520,
    name: str = "Network",
    titled: bool = False,
    player: bool = True,
    autoplay: bool | str = False,
    group: str | None = None,
    root: Hashable | None = None,
    seeds: Collection[Hashable] = (),
    highlight: Collection[Hashable] | None = None,
    selected: Hashable | None = None,
    captions: Mapping[Hashable, str] | None = None,
    chances: Mapping[Hashable, float] | None = None,
    chances_legend: str = "Chance of being influenced",
    costs: bool | None = None,
    explain: bool = True,
    paused_at: int | None = None,
    groups: Collection[Collection[Hashable]] = (),
    marked_links: Collection[Collection[Hashable]] = (),
    heading: list[str] | None = None,
    limit_steps: Sequence[Callable[[int], None]] = (),
    tag: str = "",
    on_click: Callable[[Any], None] | None = None,
    on_link_click: Callable[[Any, Any], None] | None = None,
    plugin: Plugin | None = None,
    on_event: Callable[[CanvasEvent], None] | None = None,
) -> None:
    """Draw a network, and play `spread` over it. `key` must be unique in the whole app.

    Players of one `group` are driven together. `root` hangs the network from that node, `seeds`
    marks nodes where there is no spread, and `highlight` dims all other nodes. A spread that is
    `paused_at` a round has not ended, so no node is marked as too late. An `autoplay` text
    plays only the first spread that comes with it. `groups` are shaded in the last round, and
    `marked_links` drawn as added or, if absent, as cut. `heading`, the limits and then the result,
    makes full screen a presentation view; its buttons call each limit's `limit_steps` with ±1.
    `tag` tells the page's scripts what is shown. `on_click`, `on_link_click` and `on_event`
    are Streamlit callbacks, called once for each event and in order. `chances` shades the nodes of
    a picture with no spread.
    """
    inbox: Inbox = st.session_state.setdefault(f"canvas-inbox-{key}", Inbox())
    chosen = [node for node in [selected] if node in network.index]
    drawn = canvas_data(network, spread, root=root, focus=[*chosen, *seeds, *(highlight or ())])

    def ids(nodes: Collection[Hashable]) -> list[str]:
        return [node_id(network, network.index[node]) for node in nodes if node in network.index]

    def handle(event: CanvasEvent) -> None:
        if plugin and on_event:
            on_event(event)
            return
        if event.get("limit") in range(len(limit_steps)) and event.get("by") in (-1, 1):
            limit_steps[int(event["limit"])](int(event["by"]))
            return
        node_of = {node_id(network, v): node for v, node in enumerate(network.nodes)}
        ends = [node_of[end] for end in event.get("link", ()) if end in node_of]
        if on_click and event.get("click") in node_of:
            on_click(node_of[event["click"]])
        elif on_link_click and len(ends) == 2:
            on_link_click(*ends)

    def receive() -> None:
        inbox.receive(st.session_state[f"canvas-{key}"].get("events"), handle)

    data = {
        "key": key,
        "folders": {"mount": served(_OWN_ASSETS), "view": served(ASSETS), "vis": served(VIS)},
        "picture": drawn.picture,
        "timeline": drawn.timeline,
        "height": height if isinstance(height, str) else f"{height}px",
        "name": name,
        "titled": titled,
        "player": player,
        "autoplay": autoplay,
        "group": group,
        "seeds": ids(seeds),
        "highlight": None if highlight is None else ids(highlight),
        "selected": next(iter(ids(chosen)), None),
        "captions": captions and {i: text for n, text in captions.items() for i in ids([n])},
        "chances": chances and _shown_chances(network, chances, drawn.picture),
        "chancesLegend": chances_legend,
        "costs": costs,
        "explain": explain,
        "pausedAt": paused_at,
        "groups": [ids(nodes[:MAX_NODES]) for nodes in map(list, groups)],
        "markedLinks": [ids(ends) for ends in marked_links],
        "heading": heading,
        "limitSteps": bool(limit_steps),
        "tag": tag,
        "clicks": on_click is not None,
        "linkClicks": on_link_click is not None,
        "plugin": plugin and _addresses(plugin),
        "acknowledged": {"sender": inbox.sender, "number": inbox.number},
        "problem": inbox.problem,
    }
    _component(key=f"canvas-{key}", data=data, on_events_change=receive)
    inbox.problem = ""


def _shown_chances(
    network: Network, chances: Mapping[Hashable, float], picture: str
) -> dict[str, float]:
    shown = {node["id"] for node in json.loads(picture)["nodes"]}
    by_id = {
        node_id(network, network.index[node]): chance for node, chance in chances.items() if chance
    }
    return {name: by_id.get(name, 0) for name in shown}


def _addresses(plugin: Plugin) -> dict[str, Any]:
    script, style = (
        file and f"{served(file.parent)}/{file.name}" for file in (plugin.script, plugin.style)
    )
    return {"script": script, "style": style, "data": plugin.data}
