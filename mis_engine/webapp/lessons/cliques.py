"""Lesson 3: complete graphs are easy when unweighted (Theorem 2) and hard when not (Theorem 1)."""

from collections.abc import Hashable

import streamlit as st

from mis_engine.api.solve import solve
from mis_engine.datasets import samples
from mis_engine.model import edits
from mis_engine.model.diffusion import simulate
from mis_engine.model.network import Network
from mis_engine.textbook.reductions import embed_in_clique
from mis_engine.utils.errors import pluralise
from mis_engine.view.layout import layout
from mis_engine.webapp.lessons import widgets
from mis_engine.webapp.lessons.opening_question import OpeningQuestion
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.shared.picture_tables import Pictures
from mis_engine.webapp.shared.solving import ask

TEXT = widgets.passages("cliques")
_MAX_EMBEDDED = 80
_ROUNDS = 4


def question() -> OpeningQuestion:
    network = samples.load("committee")
    ranked = _by_threshold(network)
    pairs = {
        "The two lowest": ranked[:2],
        "Two middle ones": ranked[3:5],
        "The two highest": ranked[-2:],
    }
    reach = {name: simulate(network, pair, _ROUNDS).value for name, pair in pairs.items()}
    return OpeningQuestion(
        list(pairs),
        max(reach, key=reach.__getitem__),
        {"rounds": _ROUNDS, "reach": list(reach.values())},
        lambda: canvas(network, key="committee-question", height=widgets.HEIGHT),
    )


def _by_threshold(network: Network) -> list[Hashable]:
    return sorted(network.nodes, key=lambda node: network.threshold[network.index[node]])


def show() -> Pictures:
    return _unweighted() | _weighted()


def _unweighted() -> Pictures:
    network = samples.load("committee")
    by_threshold = _by_threshold(network)
    seeds, toggle = widgets.clicked_nodes("committee_seeds", network, by_threshold[3:5])
    highest = by_threshold[len(network) - len(seeds) :]
    words, picture = widgets.columns()
    with picture:
        rounds = st.slider("Rounds λ", 1, 5, _ROUNDS, key="clique_rounds")
        spread = simulate(network, seeds, rounds)
        # Not the clique method, which would take the theorem for granted.
        best = ask(solve, network, rounds=rounds, budget=len(seeds), method="exhaustive")
        result = TEXT(
            "compared",
            yours=spread.value,
            seeds=pluralise(len(seeds), "seed"),
            highest=widgets.listed(network, highest),
            value=simulate(network, highest, rounds).value,
            best=best.value,
            proof_status=widgets.proof_status(best),
        )
        canvas(
            network,
            spread,
            key="committee",
            height=widgets.HEIGHT,
            autoplay=True,
            explain=False,
            on_click=toggle,
        )
    with widgets.after_picture(words, "result"):
        st.info(result)
        TEXT.show("easy")
    return {"The committee": (network, spread)}


def _weighted() -> Pictures:
    TEXT.show("hard")
    network = widgets.example_or_own("hexagon", _MAX_EMBEDDED)
    places = zip(network.nodes, layout(network).tolist(), strict=True)
    clique = embed_in_clique(edits.move(network, {node: (x, y) for node, (x, y) in places}))
    strongest = max(network.nodes, key=lambda node: len(simulate(network, [node]).round_of))
    seeds, toggle = widgets.clicked_nodes("embedded_seeds", network, [strongest])
    before, after = simulate(network, seeds), simulate(clique, seeds)
    pictures: Pictures = {"The original": (network, before), "Its complete graph": (clique, after)}
    for side, (column, name) in enumerate(zip(st.columns(2), pictures, strict=True)):
        with column:
            canvas(
                *pictures[name],
                key=f"embedded-{side}",
                name=name,
                titled=True,
                height=widgets.HEIGHT,
                group="embedded",
                explain=False,
                on_click=toggle,
            )
    agreeing = sum(before.round_of.get(v) == after.round_of.get(v) for v in network.nodes)
    size = len(network)
    st.info(TEXT("same", n=size, factor=size + 1, light=size - 1, agreeing=agreeing))
    return pictures
