"""Lesson 8: Granovetter's riot, in which one threshold decides the outcome."""

from functools import cache

import networkx as nx
import pandas as pd
import streamlit as st

from mis_engine.model.diffusion import simulate
from mis_engine.model.network import Network
from mis_engine.webapp.lessons import prediction, widgets
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.shared.picture_tables import Pictures

TEXT = widgets.passages("riot")
PEOPLE = 12
_BARS = {
    "mark": {"type": "bar", "tooltip": True},
    "encoding": {
        "x": {"field": "Person", "type": "ordinal", "axis": {"labelAngle": 0}},
        "y": {"field": "Rioters", "type": "quantitative"},
    },
}


@cache
def crowd(hesitant: int | None = None) -> Network:
    """Everyone sees everyone. Person k joins once k others have; `hesitant` needs one more."""
    graph = nx.complete_graph(PEOPLE)
    nx.set_node_attributes(graph, {k: k + (k == hesitant) for k in graph}, "threshold")
    return Network.from_networkx(graph)


def show() -> Pictures:
    words, example = widgets.columns()
    hesitant = None
    rioters = simulate(crowd(), [0]).value
    if prediction.predicted(words, TEXT, "riot", people=PEOPLE, last=PEOPLE - 1, rioters=rioters):
        sizes = {k: simulate(crowd(k), [0]).value for k in range(1, PEOPLE)}
        words.info(TEXT("result", rioters=sizes[1], people=PEOPLE, rise=1 / PEOPLE))
        label = "Whose threshold rises by 1?"
        hesitant = words.slider(label, 1, PEOPLE - 1, 1, key="riot_hesitant")
        table = pd.DataFrame(sizes.items(), columns=["Person", "Rioters"])
        with widgets.after_picture(words, "chart"):
            st.vega_lite_chart(table, _BARS, height=220, alt=TEXT("chart"))
    network = crowd(hesitant)
    spread = simulate(network, [0])
    with example:
        canvas(network, spread, key="riot", name="The crowd", height=widgets.HEIGHT)
    return {"The crowd": (network, spread)}
