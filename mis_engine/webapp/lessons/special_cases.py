"""Lesson 6: vertex cover, domination and maximum coverage as special cases; free nodes."""

from collections.abc import Callable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mis_engine.api.solve import min_cost, solve
from mis_engine.datasets import samples
from mis_engine.model import edits
from mis_engine.model.network import Network
from mis_engine.textbook.reductions import remove_free_nodes
from mis_engine.utils.errors import pluralise
from mis_engine.webapp.lessons import classic_problems, widgets
from mis_engine.webapp.lessons.opening_question import OpeningQuestion
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.shared.picture_tables import Pictures
from mis_engine.webapp.shared.solving import ask

TEXT = widgets.passages("special_cases")
_MAX_NODES = 200
_MASTS = {"Tower": "AB", "North": "ABCD", "Hill": "BCDEF", "South": "EFGH", "Bay": "HI"}


def question() -> OpeningQuestion:
    network = classic_problems.vertex_cover(widgets.example("town"))
    guards = len(ask(min_cost, network, rounds=1).seeds)
    return OpeningQuestion(
        [str(count) for count in range(2, len(network))],
        str(guards),
        {"guards": guards},
        lambda: canvas(network, key="classic-question", height=widgets.HEIGHT),
    )


def show() -> Pictures:
    case = widgets.variant_control(
        "Problem", ["Vertex cover", "Domination", "Maximum coverage", "Free nodes"]
    )
    if case == "Maximum coverage":
        return _coverage()
    if case == "Free nodes":
        return _free_nodes()
    return _reach_everyone(
        case, classic_problems.domination if case == "Domination" else classic_problems.vertex_cover
    )


def _reach_everyone(case: str, encode: Callable[[Network], Network]) -> Pictures:
    words, picture = widgets.columns()
    with words:
        network = encode(widgets.example_or_own("town", _MAX_NODES))
        best = ask(min_cost, network, rounds=1)
        graph, seeds = network.to_networkx().to_undirected(), set(best.seeds)
        result = TEXT(
            f"{case} result",
            size=pluralise(len(seeds), "seed"),
            seeds=widgets.listed(network, best.seeds),
            proof_status=widgets.proof_status(best),
            touched=len(graph.edges(seeds)),
            edges=len(graph.edges),
            near=len(seeds.union(*(graph[seed] for seed in seeds))),
            nodes=len(graph),
        )
    with picture:
        canvas(network, best.spread, key="classic", height=widgets.HEIGHT)
    _result_and_reason(words, result, case)
    return {case: (network, best.spread)}


def _result_and_reason(words: DeltaGenerator, result: str, case: str) -> None:
    with widgets.after_picture(words, "result"):
        st.info(result)
        TEXT.show(case)


def _coverage() -> Pictures:
    network = classic_problems.coverage(_MASTS)
    words, picture = widgets.columns()
    with picture:
        budget = st.slider("Masts to build, β", 1, len(_MASTS), 2, key="coverage_budget")
        best = ask(solve, network, rounds=1, budget=budget)
        result = TEXT(
            "Maximum coverage result",
            seeds=widgets.listed(network, best.seeds),
            value=best.value,
            villages=len(network) - len(_MASTS),
            proof_status=widgets.proof_status(best),
        )
        canvas(network, best.spread, key="coverage", height=widgets.HEIGHT, costs=False)
    _result_and_reason(words, result, "Maximum coverage")
    return {"Masts and villages": (network, best.spread)}


def _free_nodes() -> Pictures:
    rounds, budget = 2, 2
    network = samples.load("company")
    chosen, toggle = widgets.clicked_nodes("free_nodes", network, ["CFO"])
    for node in chosen:
        network = edits.set_number(network, node, "cost", 0)
    rest, free = remove_free_nodes(network)
    TEXT.show("Free nodes")
    before = ask(solve, network, rounds=rounds, budget=budget)
    after = ask(solve, rest, rounds=rounds, budget=budget)
    left, right = st.columns(2)
    with left:
        canvas(
            network,
            key="free-before",
            name="Before",
            titled=True,
            height=380,
            seeds=free,
            costs=True,
            on_click=toggle,
        )
    with right:
        canvas(rest, key="free-after", name="After", titled=True, height=380, costs=True)
    result = TEXT(
        "Free nodes result",
        rounds=rounds,
        budget=budget,
        before=before.value,
        after=after.value,
        free=pluralise(len(free), "free node"),
        proof_status=widgets.proof_status(before, after),
    )
    st.info(result)
    return {"Before": (network, None), "After": (rest, None)}
