"""Lesson 9: Watts's cascade window, the mean degrees at which one seed can spread widely."""

from mis_engine.datasets.generators import generate
from mis_engine.model.diffusion import simulate
from mis_engine.model.edits import set_thresholds
from mis_engine.uncertainty.design import NEIGHBOURHOOD, make_design
from mis_engine.webapp.lessons import prediction, widgets
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.shared.picture_tables import Pictures

TEXT = widgets.passages("cascade_window")
DESIGN = make_design(
    "random",
    {"degree": [0.5, 1, 1.5, 2, 3, 4, 5, 6, 7, 8]},
    {"nodes": 1000, "share": 0.18, "budget": 1, "rounds": None},
    NEIGHBOURHOOD,
    repeats=30,
    time_limit=1,
    random_state=0,
)


def show() -> Pictures:
    words, example = widgets.columns()
    network = set_thresholds(generate("erdos-renyi", 30, degree=3), "18%")
    spread = simulate(network, ["1"])
    predicted = prediction.predicted(words, TEXT, "cascade-window", repeats=DESIGN.repeats)
    with example:
        if not predicted:
            canvas(network, spread, key="window", name="A small example", height=widgets.HEIGHT)
        elif means := prediction.means("window", DESIGN, "global"):
            inside = [degree for (degree,), share in means.items() if share >= 0.5]
            words.info(
                TEXT("result", low=min(inside), high=max(inside), first=means[0.5,], last=means[8,])
            )
    return {"A small example": (network, spread)}
