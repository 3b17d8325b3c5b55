"""The Experiments page, the lessons that are experiments, and Explore's uncertain thresholds."""

import threading

import pytest
import streamlit as st

import mis_engine as mis
from mis_engine.datasets import samples
from mis_engine.uncertainty.design import make_design
from mis_engine.uncertainty.experiments import run_rows
from mis_engine.webapp.experiments.runner import ExperimentState
from mis_engine.webapp.shared import solving
from tests.webapp.steps import labelled, messages, opened, pictures, press, settled


def test_the_page_gives_the_table_that_python_gives():
    app = opened("Experiments")
    app.selectbox("experiment-family").select("rewired")
    app.number_input("experiment-repeats").set_value(2)
    app.text_input("experiment-values-rewiring").set_value("0, 100%")
    press(settled(app), "Run the experiment")
    methods = ["greedy", "degree", "random"]
    expected = mis.experiment(
        samples.load("company"), {"rewiring": [0, 1]}, methods=methods, repeats=2
    )
    assert app.session_state["experiment"].table().equals(expected)

    settled(app.text_input("experiment-values-rewiring").set_value("0, 30"))
    assert "Rewiring cannot be 30" in messages(app) and len(app.error) == 1
    assert app.get("download_button")  # the results are still there


def test_a_batch_that_an_earlier_run_of_the_page_stored_too_counts_once(monkeypatch):
    wait = solving.await_sampling

    def stored_meanwhile(*arguments):
        job = wait(*arguments)
        st.session_state["experiment"].rows += job.result.rows
        return job

    monkeypatch.setattr(solving, "await_sampling", stored_meanwhile)
    app = opened("Experiments")
    app.selectbox("experiment-family").select("rewired")
    app.number_input("experiment-repeats").set_value(1)
    press(settled(app), "Run the experiment")
    assert [row["run"] for row in app.session_state["experiment"].rows] == list(range(6 * 3))


def test_refused_runs_are_named_and_left_out_of_the_means():
    design = make_design("grid", {"budget": [1]}, {"nodes": 9}, ["degree"], 2, 1, 0)
    answered, _ = rows = list(run_rows(design, None, range(2), threading.Event()))
    refused = [row | {"status": "refused", "value": None, "reached": None} for row in rows]
    app = opened("Experiments")
    for given, charts in (([answered, refused[1]], 1), (refused, 0)):
        app.session_state["experiment"] = ExperimentState(design, None, given)
        assert f"could not take the network in {2 - charts} run" in messages(settled(app))
        assert len(app.get("vega_lite_chart")) == charts


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"nodes": 100_000}, "about 500,000 nodes and arcs"),
        ({"nodes": 9000, "repeats": 1000}, "18,000 runs and could take about"),
    ],
)
def test_too_large_an_experiment_cannot_be_started(settings, message):
    app = opened("Experiments")
    for name, value in settings.items():
        app.number_input(f"experiment-{name}").set_value(value)
    assert message in messages(settled(app)).replace("\\", "")
    assert "Run the experiment" not in [button.label for button in app.button]


@pytest.mark.parametrize(
    ("lesson", "result"),
    [
        ("riot", "The riot has 1 of the 12"),
        ("cascade-window", "from 1.5 to 5, against 0% at 0.5 and 0% at 8"),
        ("shortcuts", "from 52% to 100% of the people, and the habit from 27% to 1"),
    ],
)
@pytest.mark.slow
def test_a_lesson_gives_nothing_away_before_the_prediction(lesson, result):
    app = opened("Lessons", lesson=lesson)
    assert not messages(app) and not any("to notice" in text.value for text in app.markdown)
    question = labelled(app.radio, "**Predict")
    assert result in messages(settled(question.set_value(question.options[0])))
    assert any("to notice" in text.value for text in app.markdown)


@pytest.mark.slow
def test_explore_shades_nodes_by_their_chance():
    app = opened("Experiments", sample="karate").switch_page("app.py")
    settled(settled(app).segmented_control("explore-noise").set_value("Uniform"))
    karate, [_, given, robust] = samples.load("karate"), pictures(app)
    runs = mis.simulate_many(karate, ["1", "34"], 3, "uniform", 2000)
    assert given["chances"] == {f"n:{node}": chance for node, chance in runs.chance_of.items()}
    assert any(f"The plan above: {runs.mean:.2f} on average" in text.value for text in app.markdown)
    assert [robust["chances"][seed] for seed in robust["seeds"]] == [1, 1]
