"""Explore: whom should I seed, and what happens then?"""

from collections.abc import Hashable
from pathlib import Path

import streamlit as st

from mis_engine.model.network import Network
from mis_engine.model.solution import Solution, Status
from mis_engine.solvers.core.query import QueryKind
from mis_engine.view.answer import answer_heading
from mis_engine.view.stop_diagnosis import cheapest_change
from mis_engine.webapp.explore import answer_panel, details, previews, uncertainty
from mis_engine.webapp.explore.question import choose_question, method_menu
from mis_engine.webapp.shared import controls, session, stop_reasons
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.shared.page import PAGES, reporting, style, withholds_answer

_STYLE = Path(__file__).parent / "assets" / "explore.css"
_INTRODUCTION = (
    "This app finds whom to **seed** with an idea to **influence** the most people, who are "
    "**persuaded** once the arrows into them add up to their **threshold**."
)
_LIMIT_STEPS = {
    QueryKind.MAX_VALUE: (controls.step_rounds, controls.step_budget),
    QueryKind.MIN_COST: (controls.step_rounds,),
    QueryKind.MIN_ROUNDS: (controls.step_budget,),
}


def explore() -> None:
    style(_STYLE)
    with st.container(horizontal=True, vertical_alignment="center", key="explore-intro"):
        st.markdown(_INTRODUCTION, width="content")
        st.page_link(PAGES["Challenge"], label="**Try a puzzle →**")
    question, network = choose_question(), session.network()
    tag = previews.tag_of(network, question)
    stage = st.container(horizontal=True, key="explore-main")
    side = stage.container(key="explore-answer")
    pending, solution = None, None
    with side, reporting():
        if not withholds_answer():
            pending, solution = answer_panel.ask_and_show(question, tag)
    if solution and solution.status not in (Status.OPTIMAL, Status.FEASIBLE):
        solution = None
    preview_slot = side.container(key="explore-preview")
    with side:
        groups = _why_it_stopped(network, solution) if solution else []
    with stage:
        spread = solution.spread if solution else None
        canvas(
            network,
            spread,
            key="explore",
            name=session.title(),
            height="var(--stage)",
            autoplay=network.fingerprint,
            groups=groups,
            heading=answer_heading(network, question, solution),
            limit_steps=_LIMIT_STEPS[question.kind],
            tag=tag if solution else "",
        )
    noise, noise_slot = uncertainty.choose_noise(), st.container()
    details.show(solution)
    method_menu()
    # Last, so that the whole page can be used while the solvers work.
    if pending:
        with preview_slot:
            proved = solution is not None and solution.status is Status.OPTIMAL
            previews.send(network, question, may_solve=proved and pending.final)
        with side, reporting():
            pending.finish()
    if solution and noise:
        with noise_slot, reporting():
            uncertainty.show(question, solution, noise)


def _why_it_stopped(network: Network, solution: Solution) -> list[list[Hashable]]:
    """Returns the groups that the picture should shade."""
    if not st.toggle("Why did it stop?", key="explore-why", persist_state="session"):
        return []
    change = cheapest_change(network, solution.spread, solution.rounds)
    return stop_reasons.show(network, solution.spread, change)
