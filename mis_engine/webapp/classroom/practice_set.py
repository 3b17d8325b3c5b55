"""A practice set, for the lecturer: choosing its questions, following it and exporting it."""

import hashlib
import random
from collections.abc import Callable, Sequence
from functools import cache, partial

import streamlit as st

from mis_engine.classroom import practice
from mis_engine.classroom.question_export import MAX_VERSIONS, moodle_xml, printable_sheet
from mis_engine.classroom.question_generators import generate_question
from mis_engine.classroom.questions import TITLES, PracticeQuestion, QuestionKind
from mis_engine.classroom.results_csv import results_csv
from mis_engine.classroom.roster import ClassInfo
from mis_engine.jobs import file_worker
from mis_engine.utils.errors import pluralise
from mis_engine.webapp.classroom import invitation
from mis_engine.webapp.classroom.live import REFRESH_SECONDS
from mis_engine.webapp.classroom.templates import render
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.shared.page import reporting
from mis_engine.webapp.shared.text import plain


def choose_counts() -> dict[QuestionKind, int]:
    columns = [*st.columns(2), *st.columns(2)]
    return {
        kind: column.number_input(title, 0, practice.MAX_OF_A_KIND, 2, key=f"class-count-{kind}")
        for column, (kind, title) in zip(columns, TITLES.items(), strict=True)
    }


def show_example() -> None:
    kinds = {title: kind for kind, title in TITLES.items()}
    title = st.pills("An example of", list(kinds), default=next(iter(kinds)), required=True)
    question = _example(kinds[str(title)])
    for line in [*question.text, "; ".join(question.cells)]:
        st.markdown(plain(line))
    network = question.task.network
    seeds = [network.nodes[v] for v in question.given_seeds]
    canvas(network, key="class", seeds=seeds, height=420)


@cache
def _example(kind: QuestionKind) -> PracticeQuestion:
    return generate_question(kind, random.Random(0))


def show(key: str, info: ClassInfo) -> None:
    panel, progress = st.columns([1, 2], gap="medium")
    with panel:
        invitation.show(info.code)
    with progress:
        _progress(key, info)
        _downloads(key, info)


@st.fragment(run_every=REFRESH_SECONDS)
def _progress(key: str, info: ClassInfo) -> None:
    """This may be on the projector, so a player's own marks are only in the CSV."""
    with reporting():
        marks = practice.marks(key)
        finished = [(it.nickname, len(own) == len(info.practice)) for it, own in marks.items()]
        count = sum(done for _, done in finished)
        st.markdown(f"#### {count} of {pluralise(len(marks), 'player')} finished")
        by_kind: dict[str, list[bool]] = {kind: [] for kind in info.practice}
        for own in marks.values():
            for kind, correct in zip(info.practice, own, strict=False):
                by_kind[kind].append(correct)
        rows = [
            [TITLES[QuestionKind(kind)], info.practice.count(kind), len(given), sum(given)]
            for kind, given in by_kind.items()
        ]
        columns = ["Kind", "Questions each", "Answers", "Right"]
        st.html(render("table.html", name="Progress", columns=columns, rows=rows))
        st.html(render("players.html", players=finished))


def _downloads(key: str, info: ClassInfo) -> None:
    def offer(label: str, content: Callable[[], bytes], ending: str, mime: str) -> None:
        st.download_button(label, content, f"class-{info.code}.{ending}", mime, on_click="ignore")

    def exported(write: Callable[[str, Sequence[str], int, str], bytes]) -> Callable[[], bytes]:
        # From the key, so that every download has the same versions and no student can make them.
        state = hashlib.sha256(f"versions {key}".encode()).hexdigest()
        return partial(file_worker.run, partial(write, info.title, info.practice, count, state))

    offer("Download the marks as CSV", partial(results_csv, key), "csv", "text/csv")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        count = st.number_input("Versions to export", 1, MAX_VERSIONS, 4, width=150)
        offer("Moodle XML", exported(moodle_xml), "xml", "application/xml")
        offer("Sheet to print", exported(printable_sheet), "html", "text/html")
    st.caption("Both hold new questions of the same kinds, with their answers.")
