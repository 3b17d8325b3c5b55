"""The controls that describe an experiment."""

from typing import Any

import streamlit as st

from mis_engine.datasets.random_models import MODELS
from mis_engine.model.network import Network
from mis_engine.uncertainty.design import (
    DEFAULTS,
    MIN_NODES,
    QUANTITIES,
    Design,
    applicable,
    experiment_methods,
    make_design,
    parse_values,
)
from mis_engine.utils.errors import InputError
from mis_engine.webapp.shared import session
from mis_engine.webapp.shared.text import plain

MAX_SECONDS = 600
MAX_SIZE = 200_000
"""Nodes and arcs in one network."""
_SECONDS_PER_RUN = 1
_TITLES = {name: model.title for name, model in MODELS.items()} | {
    "rewired": "The current network, rewired"
}
_VALUES = {
    "rewiring": "0, 0.01, 0.03, 0.1, 0.3, 1",
    "degree": "2, 4, 6, 8, 10",
    "share": "0.1, 0.2, 0.3, 0.4, 0.5",
    "rounds": "1, 2, 4, 8, none",
    "budget": "1, 2, 4, 8, 16",
}


def choose() -> tuple[Design, Network | None]:
    """Draw every control, and then check them together."""
    family = st.selectbox(
        "Family", list(_TITLES), format_func=_TITLES.__getitem__, **_kept("family")
    )
    own = session.network() if family == "rewired" else None
    if own is None:
        st.caption(MODELS[family].about)
    else:
        st.caption(
            f"“{plain(session.title())}”, with a share of its edges swapped. Degrees are kept."
        )
    texts: dict[str, str] = {}
    for label in ("Vary", "And vary"):
        options = [name for name in QUANTITIES if name in applicable(family) and name not in texts]
        left, right = st.columns([2, 3])
        titles = {"": "Nothing else"} | QUANTITIES
        options = ["", *options] if texts else options
        if name := left.selectbox(label, options, format_func=titles.__getitem__, **_kept(label)):
            texts[name] = right.text_input(
                "over the values", _VALUES[name], **_kept(f"values-{name}")
            )
    with st.container(horizontal=True):
        fixed = _fixed([name for name in applicable(family) if name not in texts], own is not None)
        repeats = st.number_input("Repeats", 1, 1000, 10, width=110, **_kept("repeats"))
        seed = st.number_input("Random seed", 0, 10**9, 0, width=110, **_kept("seed"))
    about = (
        "auto is the solver, with a second for each run. "
        "neighbourhood seeds a random node and those nearest to it."
    )
    methods = st.pills(
        "Methods",
        experiment_methods(),
        selection_mode="multi",
        wrap=True,
        default=["greedy", "degree", "random"],
        help=about,
        **_kept("methods"),
    )
    vary = {name: parse_values(name, text) for name, text in texts.items()}
    design = make_design(
        family if own is None else own, vary, fixed, methods, repeats, _SECONDS_PER_RUN, seed
    )
    if (size := max(map(design.size, design.settings))) > MAX_SIZE:
        raise InputError(
            f"A network would have about {size:,} nodes and arcs; the limit here is {MAX_SIZE:,}. "
            "Use a smaller one, or the command mis-engine experiment."
        )
    design.check_duration(MAX_SECONDS, otherwise=", or the command mis-engine experiment")
    return design, own


def _fixed(names: list[str], own: bool) -> dict[str, object]:
    fixed: dict[str, object] = {}
    for name in names:
        if name == "nodes":
            fixed[name] = st.number_input(
                "Nodes", MIN_NODES, MAX_SIZE, DEFAULTS[name], width=110, **_kept(name)
            )
        elif name == "rounds":
            st.session_state.setdefault(_kept(name)["key"], DEFAULTS[name])
            fixed[name] = st.number_input(
                QUANTITIES[name], 0, 10**6, None, placeholder="No limit", width=110, **_kept(name)
            )
        elif name != "share":
            fixed[name] = _number(QUANTITIES[name], name, DEFAULTS[name])
    if "share" in names:
        rules = [*(["Its own"] if own else []), "A share", "Payoffs"]
        rule = st.selectbox("Thresholds", rules, width=110, **_kept(f"rule-{own}"))
        if rule == "A share":
            fixed["share"] = _number(QUANTITIES["share"], "share", 0.3)
        elif rule == "Payoffs":
            about = "A node switches once old / (new + old) of its neighbours have."
            fixed["payoffs"] = (
                _number("Both new", "new", 3, about),
                _number("Both old", "old", 2, about),
            )
    return fixed


def _number(label: str, name: str, value: float, about: str | None = None) -> float:
    step = 0.05 if value < 1 else 1.0
    return st.number_input(
        label, 0.0, 1e15, float(value), step, "%g", help=about, width=110, **_kept(name)
    )


def _kept(name: str) -> dict[str, Any]:
    """A widget's key, and that its value should outlast a visit to Explore."""
    return {"key": f"experiment-{name}", "persist_state": "session"}
