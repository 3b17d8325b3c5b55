"""Lesson 1: the model, one round at a time."""

from collections.abc import Collection, Hashable

import pandas as pd
import streamlit as st

from mis_engine.model.diffusion import Spread, simulate
from mis_engine.model.network import Network
from mis_engine.utils.errors import pluralise
from mis_engine.webapp.lessons import widgets
from mis_engine.webapp.lessons.opening_question import prediction_key
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.shared.picture_tables import Pictures

TEXT = widgets.passages("model")
_FIRST_SEED = "Ana"


def show() -> Pictures:
    network = widgets.example("friends")
    state = st.session_state
    words, example = widgets.columns()
    words.markdown(TEXT("intro"))
    seeds = state.get("model_seeds", [_FIRST_SEED])
    # One round past the last change, to show why the spread stops.
    end = max(simulate(network, seeds).round_of.values(), default=0) + 1
    now = min(state.get("model_round", 0), end)
    spread = simulate(network, seeds, now)
    waiting = [node for node in network.nodes if node not in spread.round_of]

    def toggle(node: Hashable) -> None:
        if node in waiting and now < end:
            state["model_guess"] = list({*state.get("model_guess", ())} ^ {node})

    with example:
        canvas(
            network,
            spread,
            key="model",
            height="var(--lesson-picture-height, 380px)",
            player=False,
            explain=False,
            paused_at=now,
            captions=dict.fromkeys(state.get("model_guess", ()), "next?"),
            on_click=toggle,
        )
        _controls(waiting, now, end)
        if now:
            _verdict(network, spread, now)
    if now:
        widgets.after_picture(words, "sums").table(
            sums(network, simulate(network, seeds, now - 1).round_of)
        )
    if prediction_key("model") in state:
        example.pills(
            "Try other seeds",
            network.nodes,
            selection_mode="multi",
            default=_FIRST_SEED,
            key="model_seeds",
            on_change=_go_to,
            args=(0,),
        )
    return {"Seven friends": (network, spread)}


def _controls(waiting: list[Hashable], now: int, end: int) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        if now < end:
            label = f"Who is persuaded in round {now + 1}? Choose them, then play."
            st.pills(label, waiting, selection_mode="multi", key="model_guess")
            st.button(
                f"Play round {now + 1}",
                key="model_next",
                type="primary",
                on_click=_play,
                args=(now + 1,),
            )
        if now:
            st.button("Start again", type="tertiary", on_click=_go_to, args=(0,))


def _verdict(network: Network, spread: Spread, now: int) -> None:
    persuaded = [node for node, when in spread.round_of.items() if when == now]
    guessed = st.session_state.get(prediction_key("model"), [])
    outcome = TEXT(
        "round" if persuaded else "stopped",
        round=now,
        persuaded=widgets.listed(network, persuaded),
        influenced=pluralise(len(spread.round_of), "node"),
    )
    if set(guessed) == set(persuaded):
        st.success(f"✓ As you predicted. {outcome}")
    else:
        st.warning(f"You predicted {widgets.listed(network, sorted(guessed))}. {outcome}")


def sums(network: Network, before: Collection[Hashable]) -> pd.DataFrame:
    """The test that a round puts to each node that receives weight from someone in `before`."""
    graph = network.to_networkx()
    rows = {}
    for node, facts in graph.nodes.items():
        threshold = facts["threshold"]
        received = {u: arc["weight"] for u, arc in graph.pred[node].items() if u in before}
        if received and node not in before:
            total = sum(received.values())
            rows[node] = (
                " + ".join(f"{weight} from {u}" for u, weight in received.items()),
                f"{total} {'≥' if total >= threshold else '<'} {threshold}",
                "**is persuaded**" if total >= threshold else "waits",
            )
    columns = ["Receives", "Against its threshold", "So it"]
    return pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("Node")


def _play(round_: int) -> None:
    st.session_state[prediction_key("model")] = st.session_state.get("model_guess", [])
    _go_to(round_)


def _go_to(round_: int) -> None:
    st.session_state.update(model_round=round_, model_guess=[])
