"""The Class page: starting or opening a class, and what every class has above it."""

from datetime import UTC, datetime
from functools import partial
from pathlib import Path

import streamlit as st

from mis_engine.classroom import practice, roster
from mis_engine.classroom.results_csv import results_csv
from mis_engine.classroom.roster import ClassInfo
from mis_engine.webapp.classroom import contest_setup, keys, live, practice_set
from mis_engine.webapp.classroom.student_routes import ADDRESS
from mis_engine.webapp.shared.links.share_button import home_address
from mis_engine.webapp.shared.page import reporting, style
from mis_engine.webapp.shared.text import plain

_LIVE = "Live class"
_INTRODUCTIONS = {
    _LIVE: "Students pick seeds on their phones, and you reveal how near the optimum they came.",
    "Practice set": "Each student gets small questions of their own, marked and explained at once.",
}


def show() -> None:
    style(Path(__file__).with_name("assets") / "class.css")
    if opened := keys.opened():
        key, info = opened
        _header(key, info)
        (practice_set if info.practice else live).show(key, info)
    else:
        _welcome()


def _welcome() -> None:
    panel, picture = st.columns([1, 2], gap="medium")
    with panel:
        mode = st.segmented_control(
            "Kind of class",
            list(_INTRODUCTIONS),
            default=_LIVE,
            required=True,
            key="class-mode",
            label_visibility="collapsed",
        )
        student = f"**A student?** [Join with your code]({home_address()}/{ADDRESS})."
        st.markdown(f"{_INTRODUCTIONS[str(mode)]} {student}")
        title = st.text_input("Title", "My class", max_chars=roster.MAX_TITLE, key="class-title")
        form = st.container()
        _offer_opening()
    with form, reporting():
        if mode == _LIVE:
            task = contest_setup.choose()
            with picture:
                contest_setup.draw(task)
            contest_setup.offer_start("Start the class", task, partial(_create, title))
        else:
            counts = practice_set.choose_counts()
            with picture:
                practice_set.show_example()
            if st.button("Create the set", type="primary"):
                keys.open_class(practice.create(title, counts))
                st.rerun()


def _create(title: str) -> str:
    keys.open_class(key := roster.create(title))
    return key


def _offer_opening() -> None:
    held = keys.held()
    with st.expander("Open a class", expanded=bool(held)):
        for key, info in reversed(held.items()):
            if st.button(f"{plain(info.title)} · {info.code}", key=f"class-open-{info.id}"):
                keys.open_class(key)
                st.rerun()
        with st.form("class-open", clear_on_submit=True, border=False), reporting():
            key = st.text_input("Its key, from the key file", type="password", autocomplete="off")
            if st.form_submit_button("Open"):
                keys.open_class((key.split() or [""])[0])
                st.rerun()


def _header(key: str, info: ClassInfo) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(f"{plain(info.title)} · {info.code}", anchor=False)
        st.download_button(
            "Save the key",
            lambda: keys.key_file(key, info),
            f"class-{info.code}-key.txt",
            "text/plain",
            on_click="ignore",
            help="Only this tab holds the class's key. Without it, the class cannot be opened.",
        )
        menu = st.popover("Manage", key="class-manage", on_change="rerun")
        if menu.open:
            with menu:
                _manage(key, info)
        st.button(
            "Leave", on_click=keys.leave, help="The class goes on, and this tab keeps its key."
        )


def _manage(key: str, info: ClassInfo) -> None:
    st.download_button(
        "Download the results as CSV",
        partial(results_csv, key),
        f"class-{info.code}.csv",
        "text/csv",
        on_click="ignore",
    )
    if st.button("Admit nobody new" if info.admits else "Admit new players again"):
        roster.set_admits(key, not info.admits)
        st.rerun()
    names = {player.id: player.nickname for player in roster.players(key)}
    player = st.selectbox("Player", list(names), None, names.__getitem__, key="class-player")
    if st.button("Remove the player and their work", disabled=player is None) and player:
        roster.remove_player(key, player)
        st.rerun()
    expiry = datetime.fromtimestamp(info.expires, UTC)
    st.caption(f"Unless it is used again, this class is deleted on {expiry:%Y-%m-%d}.")
    sure = st.checkbox("I want to delete this class for good", key=f"class-sure-{info.id}")
    if st.button("Delete the class", disabled=not sure) and sure:
        roster.delete(key)
        st.rerun()
