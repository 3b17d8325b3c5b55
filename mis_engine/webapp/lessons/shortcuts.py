"""Lesson 10: Centola and Macy's complex contagion, which shortcuts slow down."""

import networkx as nx

from mis_engine.model.diffusion import simulate
from mis_engine.model.network import Network
from mis_engine.uncertainty.design import NEIGHBOURHOOD, make_design
from mis_engine.webapp.lessons import prediction, widgets
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.shared.picture_tables import Pictures

TEXT = widgets.passages("shortcuts")
_SIMPLE, _COMPLEX = 1 / 8, 3 / 8
DESIGN = make_design(
    "small-world",
    {"rewiring": [0, 0.01, 0.03, 0.1, 0.3, 1], "share": [_SIMPLE, _COMPLEX]},
    {"nodes": 400, "degree": 8, "budget": 9, "rounds": 25},
    NEIGHBOURHOOD,
    repeats=15,
    time_limit=1,
    random_state=0,
)


def show() -> Pictures:
    words, example = widgets.columns()
    network = Network.from_networkx(nx.circulant_graph(20, [1, 2]), thresholds=2)
    spread = simulate(network, [0, 1])
    predicted = prediction.predicted(words, TEXT, "shortcuts", repeats=DESIGN.repeats)
    with example:
        if not predicted:
            canvas(network, spread, key="shortcuts", name="A small ring", height=widgets.HEIGHT)
        elif means := prediction.means("shortcuts", DESIGN, "reached"):
            simple, complex_ = (
                [means[p, share] for p in (0, 0.1)] for share in (_SIMPLE, _COMPLEX)
            )
            words.info(TEXT("result", simple=simple, complex=complex_))
    return {"A small ring": (network, spread)}
