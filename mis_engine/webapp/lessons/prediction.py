"""Asking for a prediction before a lesson's experiment is run."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mis_engine.uncertainty.design import Design
from mis_engine.webapp.experiments import chart
from mis_engine.webapp.experiments.runner import ExperimentState
from mis_engine.webapp.lessons import widgets
from mis_engine.webapp.lessons.opening_question import prediction_key
from mis_engine.webapp.shared.passages import Passages


def predicted(words: DeltaGenerator, text: Passages, name: str, **values: object) -> bool:
    """Show the introduction and the question. True once one of the `choices` is picked."""
    key = prediction_key(name)
    answered = st.session_state.get(key) is not None
    intro = widgets.after_picture(words, "intro") if answered else words.container()
    intro.markdown(text("intro", **values))
    return words.radio(text("question"), text("choices").splitlines(), None, key=key) is not None


def means(name: str, design: Design, measure: str) -> dict[tuple[float, ...], float] | None:
    """Run and draw the experiment. Once it is complete, the mean for each of the varied values."""
    state = st.session_state.setdefault(f"lesson_experiment_{name}", ExperimentState(design))
    points = chart.run_and_show(state, measure)
    if points is None or not state.is_complete():
        return None
    values = points[list(design.varied)].astype(float).itertuples(index=False, name=None)
    return dict(zip(values, points["mean"], strict=True))
