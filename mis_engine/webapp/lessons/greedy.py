"""Lesson 2: influence here is not submodular, so greedy has no guarantee."""

from collections.abc import Hashable, Sequence

import streamlit as st

from mis_engine.api.solve import solve
from mis_engine.datasets import samples
from mis_engine.model.diffusion import simulate
from mis_engine.model.network import Network
from mis_engine.model.rational import Number
from mis_engine.webapp.lessons import widgets
from mis_engine.webapp.lessons.opening_question import OpeningQuestion
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.shared.picture_tables import Pictures
from mis_engine.webapp.shared.solving import ask

TEXT = widgets.passages("greedy")
_ROUNDS, _BUDGET = 3, 2


def question() -> OpeningQuestion:
    network = samples.load("book-club")
    seeds = list(choices(network, _ROUNDS, _BUDGET))
    spread = simulate(network, seeds, _ROUNDS)
    best = ask(solve, network, rounds=_ROUNDS, budget=_BUDGET)
    values = {"rounds": _ROUNDS, "greedy": spread.value, "best": best.value}
    return OpeningQuestion(
        [str(value) for value in range(len(spread.round_of), len(network) + 1)],
        str(best.value),
        values | {"seeds": widgets.listed(network, seeds)},
        lambda: canvas(network, spread, key="greedy-question", height=widgets.HEIGHT),
    )


def show() -> Pictures:
    network = samples.load("book-club")
    with st.container(horizontal=True, gap="medium"):
        rounds = st.slider("Rounds λ", 1, 5, _ROUNDS, key="greedy_rounds")
        budget = st.slider("Budget β", 1, 5, _BUDGET, key="greedy_budget")
    best = ask(solve, network, rounds=rounds, budget=budget)
    steps = choices(network, rounds, budget)
    spread = simulate(network, steps, rounds)
    left, right = st.columns(2)
    with left:
        order = ", then ".join(f"{node} (+{added})" for node, added in steps.items())
        TEXT.show("greedy", steps=order, value=spread.value)
        canvas(network, spread, key="greedy", name="Greedy", height=widgets.HEIGHT, group="greedy")
    with right:
        seeds = widgets.listed(network, best.seeds)
        TEXT.show("best", seeds=seeds, value=best.value, proof_status=widgets.proof_status(best))
        canvas(
            network,
            best.spread,
            key="greedy-best",
            name="Best",
            height=widgets.HEIGHT,
            group="greedy",
        )
    _returns(network, rounds)
    return {"Greedy": (network, spread), "Best": (network, best.spread)}


def gain(network: Network, node: Hashable, seeds: Sequence[Hashable], rounds: int) -> Number:
    """What `node` adds to `seeds`."""
    return simulate(network, [*seeds, node], rounds).value - simulate(network, seeds, rounds).value


def choices(network: Network, rounds: int, size: int) -> dict[Hashable, Number]:
    """Greedy's seeds in the order taken, each with its gain. The solver reports only the set."""
    steps: dict[Hashable, Number] = {}
    for _ in range(size):
        gains = {v: gain(network, v, [*steps], rounds) for v in network.nodes if v not in steps}
        node = max(gains, key=gains.__getitem__)
        steps[node] = gains[node]
    return steps


def _returns(network: Network, rounds: int) -> None:
    words, test = st.columns(2, gap="large")
    words.markdown(TEXT("submodular"))
    with test:
        nodes = network.nodes
        with st.container(horizontal=True):
            node = st.selectbox("What does this seed add…", nodes, nodes.index("Finn"))
            other = st.selectbox("…after this one?", nodes, nodes.index("Eve"))
        alone, after = gain(network, node, [], rounds), gain(network, node, [other], rounds)
        passage = "rising" if after > alone else "falling"
        st.info(TEXT(passage, node=node, other=other, alone=alone, after=after))
