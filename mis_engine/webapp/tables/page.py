"""The layout of the DP tables page."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mis_engine.model.network import Network
from mis_engine.utils.errors import pluralise
from mis_engine.view.tables import DPTableSet, practice, to_csv, to_latex
from mis_engine.view.tables.explain import seeds_text
from mis_engine.view.tables.notation import distinct_names
from mis_engine.webapp.shared import controls, session
from mis_engine.webapp.shared.page import style
from mis_engine.webapp.shared.text import plain
from mis_engine.webapp.tables import substitutes, table_cache
from mis_engine.webapp.tables.fallback import fallback, use_substitute, why_no_method
from mis_engine.webapp.tables.guides import show_bags, show_walk
from mis_engine.webapp.tables.html_component import ASSETS
from mis_engine.webapp.tables.picture import picture, title
from mis_engine.webapp.tables.state import BAGS, BROWSE, MODES, TEST, WALK, TablesState
from mis_engine.webapp.tables.table_component import table_component

_TITLES = {"tree": "Tree", "path": "Path", "cycle": "Cycle", "clique": "Complete graph"}


def current_state() -> TablesState:
    """The visitor's place in the tables. A substitute lasts until their own network changes."""
    state: TablesState = st.session_state.setdefault("tables-state", TablesState())
    if state.source != session.network().fingerprint:
        state.source, state.substitute = session.network().fingerprint, None
    return state


def show() -> None:
    state = current_state()
    style(ASSETS / "page.css")
    with (bar := st.container(horizontal=True, vertical_alignment="bottom", key="tables-bar")):
        _modes(state)
    if state.mode == WALK:
        show_walk(state)
    elif state.mode == BAGS:
        show_bags()
    elif state.mode == TEST and not _own_network_toggle(state, bar):
        _show_practice(state)
    else:
        _show_tables(state, bar)


def _own_network_toggle(state: TablesState, bar: DeltaGenerator) -> bool:
    state.test_own_network = bar.toggle("My network", state.test_own_network, key="tables-own")
    return state.test_own_network


def _show_practice(state: TablesState) -> None:
    dp = practice.practice_tables(state.practice_state)
    state.follow(dp, state.practice_state, state.practice_state)
    left, right = _columns()
    with left:
        name = f"{pluralise(practice.ROUNDS, 'round')}, every weight 1"
        picture(dp.instance.network, dp, state, practice.ROOT, name)
    with right:
        table_component(dp, state)


def _columns() -> Sequence[DeltaGenerator]:
    return st.container(key="tables-body").columns([9, 16])


def _show_tables(state: TablesState, bar: DeltaGenerator) -> None:
    network = state.substitute.network if state.substitute else session.network()
    request, dp = _open(network, state)
    if isinstance(dp, str) or request is None:
        with bar:
            _limits()
            _back_button(state)
        fallback(network, state, str(dp))
        return
    state.follow(dp, (network.fingerprint, request.method, request.root), request.content)
    with bar:
        _limits()
        _choices(request, state)
        _back_button(state)
    left, right = _columns()
    with left:
        picture(network, dp, state, request.root, title(state))
        with st.container(key="tables-notes"):
            _summary(dp, state)
            with st.container(horizontal=True):
                _how_it_works(request.method)
                _samples(state)
                _export(dp, state)
    with right:
        table_component(dp, state)


def _open(
    network: Network, state: TablesState
) -> tuple[table_cache.TablesRequest | None, DPTableSet | str]:
    """The tables of the chosen algorithm, or else of another that applies."""
    reason = why_no_method(network)
    for method in sorted(table_cache.methods(network), key=lambda method: method != state.method):
        root = None
        if method == "tree":
            root = state.root if state.root in network.index else table_cache.tree_centre(network)
        request = table_cache.TablesRequest(
            network, session.rounds(), session.budget(), method, root
        )
        dp = table_cache.get_tables(request)
        if isinstance(dp, DPTableSet):
            return request, dp
        reason = f"This network has a dynamic program. {dp}"
    return None, reason


def _limits() -> None:
    for control in (controls.rounds, controls.budget):
        with st.container(width=220):
            control()


def _modes(state: TablesState) -> None:
    """The address may name a mode. A link to a network opens its tables, not the walk."""
    asked = st.query_params.get("view")
    if asked is None and ("sample" in st.query_params or "net" in st.query_params):
        asked = BROWSE
    if asked in MODES and asked != state.address:
        state.set_mode(asked)
    st.query_params["view"] = st.session_state["tables-mode"] = state.address = state.mode
    st.segmented_control(
        "What to do",
        list(MODES),
        format_func=MODES.__getitem__,
        key="tables-mode",
        required=True,
        on_change=lambda: state.set_mode(st.session_state["tables-mode"] or BROWSE),
        label_visibility="collapsed",
    )


def _choices(request: table_cache.TablesRequest, state: TablesState) -> None:
    network, widgets = request.network, st.session_state
    if len(methods := table_cache.methods(network)) > 1:
        widgets["tables-method"] = request.method
        st.selectbox(
            "Algorithm",
            methods,
            format_func=_TITLES.__getitem__,
            key="tables-method",
            width=130,
            on_change=lambda: setattr(state, "method", widgets["tables-method"]),
        )
    if request.method == "tree":
        roots: dict[str, Hashable] = dict(zip(distinct_names(network), network.nodes, strict=True))
        widgets["tables-root"] = next(name for name, node in roots.items() if node == request.root)
        st.selectbox(
            "Root",
            list(roots),
            key="tables-root",
            width=150,
            on_change=lambda: setattr(state, "root", roots.get(widgets["tables-root"])),
        )


def _export(dp: DPTableSet, state: TablesState) -> None:
    table = dp.table_of(state.cell(dp))
    # The files are made on a click, in another thread, from the tables as they stand now.
    shown = partial(replace(state).shows, dp)
    stem = re.sub(r"\W+", "-", table.title).strip("-")[:60]
    with st.popover("Export"):
        st.markdown(f"**{plain(table.title)}**")
        st.caption("Cells that are empty on the page stay empty, as on an exercise sheet.")
        with st.container(horizontal=True):
            for label, write, ending in (("CSV", to_csv, "csv"), ("LaTeX", to_latex, "tex")):
                st.download_button(
                    label, partial(write, table, shown), f"{stem}.{ending}", on_click="ignore"
                )


def _how_it_works(method: str) -> None:
    with st.popover("How it works"):
        for each in [method, "path"] if method == "cycle" else [method]:
            st.markdown((ASSETS / f"{each}.md").read_text("utf-8"))


def _samples(state: TablesState) -> None:
    with st.popover("Other shapes"):
        for sample in substitutes.sample_substitutes():
            st.button(
                f"Show {sample.words}",
                on_click=use_substitute,
                args=(state, sample),
                width="stretch",
            )


def _summary(dp: DPTableSet, state: TablesState) -> None:
    lines = []
    if not state.hiding:
        seeds = seeds_text(dp, dp.record.answer.labelling())
        lines.append(f"**Optimum: {dp.amount(dp.record.value)}.** Seeds: {plain(seeds)}.")
    if session.rounds() != dp.instance.rounds:
        lines.append(
            f"No spread here outlasts round {dp.instance.rounds}, so the tables stop there."
        )
    if lines:
        st.caption("  \n".join(lines))


def _back_button(state: TablesState) -> None:
    if state.substitute:
        st.button("Back to my network", on_click=lambda: setattr(state, "substitute", None))
