"""Choosing the network of a contest, and having it solved before the contest opens."""

from collections.abc import Callable

import streamlit as st

from mis_engine.api.solve import solve
from mis_engine.classroom import contests
from mis_engine.classroom.scoring import SeedTask
from mis_engine.model.raw_network import Scenario
from mis_engine.utils.errors import InputError
from mis_engine.view.words import clipped
from mis_engine.webapp.challenge import puzzles
from mis_engine.webapp.challenge.rules import PuzzleKind
from mis_engine.webapp.shared import controls, session
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.shared.solving import ask
from mis_engine.webapp.shared.text import plain


def choose(played: int = 0) -> SeedTask:
    """After `played` contests, the next puzzle is offered first."""
    names = [name for name in puzzles.TOPICS if puzzles.puzzle(name).kind is PuzzleKind.SEED]
    titles = {name: f"Puzzle {n}: {puzzles.TOPICS[name]}" for n, name in enumerate(names, 1)}
    titles[puzzles.YOURS] = "Your current network"
    name = st.selectbox(
        "Network",
        list(titles),
        min(played, len(names)),
        titles.__getitem__,
        key=f"class-network-{played}",
    )
    if name != puzzles.YOURS:
        return SeedTask(*puzzles.load(name))
    controls.limits()
    title = clipped(session.title(), 80)
    return SeedTask(session.network(), Scenario(session.rounds(), session.budget(), title))


def draw(task: SeedTask) -> None:
    st.markdown(f"**{plain(task.scenario.title)}.** {plain(task.instruction)}")
    canvas(task.network, key="class", height="max(380px, 100vh - 250px)")


def offer_start(label: str, task: SeedTask, class_key: Callable[[], str]) -> None:
    """The button that opens a contest. `class_key` is called once the network has been solved."""
    request = label, task.network.fingerprint, task.scenario
    if st.button(label, type="primary", key="class-start"):
        contests.check_playable(task)
        st.session_state["class-starting"] = request
    # The request outlasts a rerun, so that Stop opens the contest with the best seeds so far.
    if st.session_state.get("class-starting") != request:
        st.session_state.pop("class-starting", None)
        return
    rounds, budget = task.scenario.rounds, task.scenario.budget
    try:
        # The long solve is first, since only a run's first question hears of a press of Stop.
        best = ask(solve, task.network, rounds=rounds, budget=budget, hide_best=True)
        greedy = ask(solve, task.network, rounds=rounds, budget=budget, method="greedy")
    except InputError:
        del st.session_state["class-starting"]
        raise
    del st.session_state["class-starting"]
    contests.start(class_key(), task, best, greedy)
    st.rerun()
