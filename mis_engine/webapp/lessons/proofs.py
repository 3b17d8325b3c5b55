"""Lesson 7: checking a proof by computer."""

from typing import NamedTuple

import pandas as pd
import streamlit as st

from mis_engine.model.diffusion import simulate
from mis_engine.model.network import Network
from mis_engine.utils.errors import pluralise
from mis_engine.webapp.lessons import recurrence_check, widgets
from mis_engine.webapp.lessons.opening_question import OpeningQuestion
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.shared.picture_tables import Pictures

TEXT = widgets.passages("proofs")
_TRIALS = 100


class Counterexample(NamedTuple):
    """A path of unit costs and thresholds, but for the first cost and the last threshold."""

    as_tree: bool
    size: int
    rounds: int
    first_cost: int = 1
    last_threshold: int = 1

    def network(self, size: int) -> Network:
        ones = [1] * (size - 1)
        return recurrence_check.path([self.first_cost, *ones], [*ones, self.last_threshold])


COUNTEREXAMPLES = {
    "Trees": Counterexample(as_tree=True, size=5, rounds=2),
    "Paths: timing": Counterexample(as_tree=False, size=6, rounds=2),
    "Paths: threshold 0": Counterexample(
        as_tree=False, size=2, rounds=1, first_cost=2, last_threshold=0
    ),
}


def question() -> OpeningQuestion:
    case = COUNTEREXAMPLES["Trees"]
    network = case.network(case.size)
    found = recurrence_check.compare(network, case.rounds, 1, case.as_tree)
    return OpeningQuestion(
        [str(value) for value in range(1, case.size + 1)],
        str(found.brute_force),
        {"rounds": case.rounds, "printed": found.printed, "best": found.brute_force},
        lambda: canvas(network, key="proofs-question", height=200),
    )


def show() -> Pictures:
    words, example = widgets.columns()
    name = widgets.variants(words, TEXT, "Counterexample", list(COUNTEREXAMPLES))
    with example:
        pictures = _compare(name, COUNTEREXAMPLES[name])
    _search()
    return pictures


def _compare(name: str, case: Counterexample) -> Pictures:
    with st.container(horizontal=True):
        size = st.slider("Nodes", 2, 8, case.size, key=f"size {name}")
        rounds = st.slider("Rounds λ", 1, 4, case.rounds, key=f"rounds {name}")
        budget = st.slider("Budget β", 1, 3, 1, key=f"budget {name}")
    network = case.network(size)
    found = recurrence_check.compare(network, rounds, budget, case.as_tree)
    with st.container(horizontal=True):
        for label, value in (("As printed", found.printed), ("Corrected", found.corrected)):
            gap = value - found.brute_force
            remark = "✓ agrees" if not gap else f"✗ {abs(gap)} too {'many' if gap > 0 else 'few'}"
            st.metric(
                label,
                value,
                remark,
                delta_color="orange" if gap else "blue",
                delta_arrow="off",
                border=True,
            )
        tried = f"{pluralise(found.tried, 'set')} tried"
        st.metric("Brute force", found.brute_force, tried, "off", delta_arrow="off", border=True)
    spread = simulate(network, found.seeds, rounds)
    canvas(
        network,
        spread,
        key="proofs",
        name="The best seeds",
        titled=True,
        height="var(--lesson-line-height, 290px)",
    )
    return {"The best seeds": (network, spread)}


def _search() -> None:
    words, result = widgets.columns()
    words.markdown(TEXT("search", trials=_TRIALS))
    with result:
        if st.button(f"Test {_TRIALS} random paths"):
            st.session_state["searches"] = st.session_state.get("searches", 0) + 1
        if searches := st.session_state.get("searches"):
            st.table(_disagreements(searches))


@st.cache_data(max_entries=100, show_spinner="Comparing with brute force…")
def _disagreements(random_state: int) -> pd.DataFrame:
    rows = {
        name: [
            f"wrong on {wrong} of {_TRIALS}"
            for wrong in recurrence_check.mistakes(_TRIALS, random_state, as_tree)
        ]
        for name, as_tree in (("Tree recurrence", True), ("Path recurrence", False))
    }
    return pd.DataFrame.from_dict(rows, orient="index", columns=["As printed", "Corrected"])
