"""Explore under AppTest, which runs no JavaScript."""

import html
import re
from fractions import Fraction

import networkx as nx
import pytest
from streamlit.testing.v1 import AppTest

from mis_engine import Network
from mis_engine.datasets import samples
from mis_engine.jobs.job import Job
from mis_engine.jobs.protocol import TaskControl
from mis_engine.utils.resources import home
from mis_engine.webapp.explore import answer_panel as panel
from mis_engine.webapp.shared import solving
from mis_engine.webapp.shared.session import Workspace
from tests import oracle
from tests.solvers.test_registry import toy  # noqa: F401

DEFAULT = samples.load(samples.names()[0])


def explore(graph=None, rounds=2, budget=1):
    app = AppTest.from_file(str(home() / "app.py"), default_timeout=120)
    if graph is not None:
        network = Network.from_networkx(graph)
        app.session_state["workspace"] = Workspace(network, "Mine", None, rounds, Fraction(budget))
    return app.run()


def answer(app):
    assert not app.exception
    assert not app.error
    bodies = [element.proto.body for element in app.get("html")]
    (section,) = [body for body in bodies if body.startswith("<section")]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", section)).split())


def test_it_opens_solved_and_follows_the_limits():
    app, graph, saved = explore(), DEFAULT.to_networkx(), DEFAULT.scenario
    assert (
        f"of {len(graph)} nodes influenced within {saved.rounds} rounds Proved optimal"
        in answer(app)
    )
    app.number_input(key="rounds").set_value(1).run()
    app.select_slider(key="budget-slider").set_value("2").run()
    best = max(
        len(oracle.spread(graph, {u, v}, 1))
        for u in graph
        for v in graph
        if oracle.total(graph, {u, v}, "cost") <= 2
    )
    assert f"{best} of {len(graph)} nodes influenced within 1 round " in answer(app)
    assert app.number_input(key="budget").value == 2
    assert app.select_slider(key="rounds-slider").value == "1"


def test_all_three_questions():
    app = explore(nx.path_graph(9))
    assert "5 of 9 nodes influenced within 2 rounds" in answer(app)
    app.selectbox(key="explore-goal").select("Least cost").run()
    assert "Cost 2 to influence 9 of 9 nodes within 2 rounds Proved optimal" in answer(app)
    app.selectbox(key="explore-goal").select("Fewest rounds").run()
    assert "4 rounds to influence 9 of 9 nodes Proved optimal" in answer(app)
    app.number_input(key="explore-target").set_value(3).run()
    assert "1 round to influence 3 of 9 nodes" in answer(app)
    app.number_input(key="budget").set_value(0).run()
    assert "Out of reach Raise the budget" in answer(app)
    app.number_input(key="explore-target").set_value(10).run()
    assert "The whole network is worth 9" in answer(app)


@pytest.mark.parametrize(
    ("size", "rounds", "budget", "expected"),
    [
        (0, 2, 1, "0 of 0"),
        (1, 0, 1, "1 of 1"),
        (3, 2, "1/3", "the cheapest node costs 1"),
        (90, 10**12, 1, "90 of 90 nodes influenced within 1,000,000,000,000 rounds"),
        (200, None, 1, "200 of 200 nodes influenced with no deadline"),
        (3, 10**30, 10**18, "3 of 3"),
    ],
)
def test_extremes_leave_every_part_working(size, rounds, budget, expected):
    app = explore(nx.path_graph(size), rounds, budget)
    for part in "Nodes", "Arcs", "Download":
        assert expected in answer(app)
        app.segmented_control(key="explore-details").set_value(part).run()
        if part == "Nodes":
            assert len(app.dataframe[0].value) == size
    assert expected in answer(app)


def test_a_look_at_a_sample_keeps_the_visitors_network():
    app = explore(nx.path_graph(9))
    app.selectbox(key="explore-network").select("florence").run()
    assert "of 15 nodes" in answer(app)
    app.selectbox(key="explore-network").select("").run()
    assert "5 of 9 nodes influenced within 2 rounds" in answer(app)


def test_a_box_that_lags_behind_its_slider_does_not_undo_a_move():
    app = explore(nx.path_graph(9), budget=1)
    app.select_slider(key="budget-slider").set_value("2").run()
    app.number_input(key="budget").set_value(1)
    app.select_slider(key="budget-slider").set_value("3").run()
    assert "of the budget 3" in answer(app)
    app.number_input(key="budget").set_value(1).run()
    assert "of the budget 1" in answer(app)


def test_a_first_answer_that_comes_late_is_shown_while_the_search_goes_on(monkeypatch):
    statuses, render, pending = [], panel.render, panel.PendingSolve

    def spy(name, answer, **others):
        statuses.append(answer and answer.status)
        return render(name, answer=answer, **others)

    monkeypatch.setattr(solving, "_SILENT_SECONDS", 0)
    monkeypatch.setattr(panel, "PendingSolve", lambda *a, **k: pending(*a, **k | {"time_limit": 2}))
    monkeypatch.setattr(panel, "render", spy)
    app = explore(nx.gnm_random_graph(200, 800, seed=7), rounds=3, budget=25)
    assert statuses[0] is None
    assert "Found so far, still searching" in statuses
    assert "still searching" not in answer(app)


def test_the_method_menu_lists_and_runs_a_registered_method(toy, monkeypatch):  # noqa: F811
    def solve_here(self, request, visitor):  # a worker process would not know the entry
        job = Job(request, result=request(TaskControl()), complete=True)
        job.end()
        return job

    monkeypatch.setattr(solving.Scheduler, "submit", solve_here)
    app = explore(nx.path_graph(9))
    assert "Every seed set was tried." not in answer(app)
    assert "Every seed set was tried." in answer(
        app.selectbox("explore-method").select("toy").run()
    )


def test_a_method_that_does_not_fit_gets_one_message():
    app = explore(nx.path_graph(9)).selectbox("explore-method").select("clique").run()
    assert "complete graph" in app.error[0].value and not app.exception


def test_why_it_stopped_names_the_late_and_the_cheapest_change():
    app = explore(nx.path_graph(6)).toggle("explore-why").set_value(True).run()
    [reasons] = [it.proto.body for it in app.get("html") if it.proto.body.startswith("<dl")]
    assert "would be persuaded by round 3" in reasons
    assert "at an extra cost of 1, to influence 6 instead of 5" in reasons
