"""A live class on the projector: the contest that is on, and the buttons that move it along."""

import streamlit as st

from mis_engine.classroom import contests, roster, standings
from mis_engine.classroom.contests import Contest, Stage
from mis_engine.classroom.roster import ClassInfo
from mis_engine.classroom.standings import ContestResults
from mis_engine.utils.errors import pluralise
from mis_engine.webapp.classroom import contest_setup, invitation, reveal
from mis_engine.webapp.classroom.templates import render
from mis_engine.webapp.shared.page import reporting

REFRESH_SECONDS = 2
_STEPS = {
    Stage.SCORES: "Scores",
    Stage.CHOICES: "Choices",
    Stage.CASCADES: "Cascades",
    Stage.LEADERBOARD: "Leaderboard",
}
_NEXT = "Next contest"


def show(key: str, info: ClassInfo) -> None:
    results = standings.current(key)
    if results is None:
        _set_up(key, info, 0)
    elif results.contest.stage <= Stage.CLOSED:
        _play(key, info, results.contest)
    else:
        _reveal(key, info, results)


def _set_up(key: str, info: ClassInfo, played: int) -> None:
    panel, picture = st.columns([1, 2], gap="medium")
    with panel:
        task = contest_setup.choose(played)
        start = st.container()
        invitation.show(info.code)
    with picture:
        contest_setup.draw(task)
    with start, reporting():
        contest_setup.offer_start(f"Start contest {played + 1}", task, lambda: key)


def _play(key: str, info: ClassInfo, contest: Contest) -> None:
    panel, picture = st.columns([1, 2], gap="medium")
    with panel:
        invitation.show(info.code)
        _arrivals(key, contest.id, contest.stage)
    with picture:
        with st.container(horizontal=True, vertical_alignment="center"):
            _advance_button(key, contest)
            if contest.stage is Stage.CLOSED:
                if st.button("Reopen"):
                    contests.reopen(key, contest.id)
                    st.rerun()
                with st.popover("Discard"):
                    if st.button("Delete this contest and its submissions"):
                        contests.discard(key, contest.id)
                        st.rerun()
        contest_setup.draw(contest.task)


@st.fragment(run_every=REFRESH_SECONDS)
def _arrivals(key: str, contest_id: int, stage: Stage) -> None:
    with reporting():
        results, players = standings.current(key), roster.players(key)
        if results is None or (results.contest.id, results.contest.stage) != (contest_id, stage):
            st.rerun()  # another tab with the key has moved on
        done = {submission.player for submission in results.submissions}
        closed = "Closed: " * (stage is Stage.CLOSED)
        st.markdown(f"#### {closed}{len(done)} of {pluralise(len(players), 'player')} submitted")
        st.html(render("players.html", players=[(it.nickname, it in done) for it in players]))


def _advance_button(key: str, contest: Contest) -> None:
    """Its key holds the stage, so a click that was meant for the last step finds no button."""
    stage = Stage(contest.stage + 1)
    label = f"Close contest {contest.number}"
    if stage in _STEPS:
        label = f"Reveal the {_STEPS[stage].lower()}"
    if st.button(label, type="primary", key=f"class-advance-{contest.id}-{stage.word}"):
        contests.advance(key, contest.id, stage)
        st.rerun()


def _reveal(key: str, info: ClassInfo, results: ContestResults) -> None:
    contest = results.contest
    steps = [name for stage, name in _STEPS.items() if stage <= contest.stage]
    finished = contest.stage is Stage.LEADERBOARD
    with st.container(horizontal=True, vertical_alignment="center"):
        step = st.segmented_control(
            "Step",
            steps + [_NEXT] * finished,
            default=steps[-1],
            required=True,
            key=f"class-step-{contest.id}-{contest.stage.word}",
            label_visibility="collapsed",
        )
        if not finished:
            _advance_button(key, contest)
    if step == _NEXT:
        _set_up(key, info, contest.number)
    elif step == _STEPS[Stage.SCORES]:
        reveal.scores(results)
    elif step == _STEPS[Stage.CHOICES]:
        reveal.choices(results)
    elif step == _STEPS[Stage.CASCADES]:
        reveal.cascades(results)
    else:
        reveal.leaderboard(key, contest.number)
