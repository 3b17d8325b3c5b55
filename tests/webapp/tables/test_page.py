"""The DP tables page under AppTest, which runs no JavaScript: events go straight to `handle`."""

import html
import json
import re
from fractions import Fraction

import networkx as nx
import pytest
from streamlit.testing.v1 import AppTest

from mis_engine.datasets import samples
from mis_engine.model import edits
from mis_engine.model.network import Network
from mis_engine.utils import resources
from tests import oracle
from tests.textbook.cases import unit


def visit(network=None, rounds=2, budget=2):
    app = AppTest.from_file(resources.home() / "app.py", default_timeout=120)
    app.query_params["view"] = "tables"
    run(app.switch_page("pages/DP_tables.py"))
    return app if network is None else change(app, network=network, rounds=rounds, budget=budget)


def change(app, **fields):
    workspace = app.session_state["workspace"]
    workspace.sample = None
    for name, value in fields.items():
        setattr(workspace, name, Fraction(value) if name == "budget" else value)
    return run(app)


def run(app):
    app = app.run()
    assert not app.exception and not app.error
    return app


def press(app, label):
    [button] = [b for b in app.button if re.search(label, b.label.replace("\\", ""))]
    return run(button.click())


def tables_text(app):
    """The text of the tables and the explanation; empty if there are none."""
    parts = [each.proto for each in app.get("bidi_component")]
    pages = [json.loads(p.json)["html"] for p in parts if p.component_name == "mis_tables"]
    return " ".join(
        html.unescape(re.sub(r"<style.*?</style>|<.*?>", "", "".join(pages), flags=re.S)).split()
    )


def enter(app, mode):
    run(app.segmented_control(key="tables-mode").set_value(mode))
    return run(app.toggle(key="tables-own").set_value(True)) if mode == "self-test" else app


def words(app):
    return " ".join(each.value for each in [*app.caption, *app.info, *app.markdown])


def graph_of(graph):
    return Network.from_networkx(unit(graph))


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("company", "MIS: the subtree"),
        ("investor", "MIS: the subtree"),
        ("high-street", "f: the path up to"),
        ("round-table", "Forced seeds"),
        ("committee", "The thresholds, sorted"),
    ],
)
def test_each_shape_shows_its_tables_in_every_mode(name, table):
    network = samples.load(name)
    rounds, budget = network.scenario.rounds, network.scenario.budget
    app = visit(network, rounds, budget)
    assert table in tables_text(app)
    value = re.search(r"Optimum: \D*(\d+)", words(app))[1]
    if len(network) <= 10:
        assert int(value) == oracle.best_value(network.to_networkx(), rounds, budget)
    asked = "too simple" if name == "investor" else "Your answer"
    for mode, sign in [("fill", "Cell 1 of"), ("traceback", "Step 1 of"), ("self-test", asked)]:
        assert sign in tables_text(enter(app, mode))
    assert ("Optimum" in words(app)) == (name == "investor")


def test_a_path_is_also_a_tree_with_any_root():
    app = visit(graph_of(nx.path_graph("abcde")), budget=1)
    run(app.selectbox(key="tables-method").set_value("tree"))
    for root in "ce":
        assert f"MIS[{root}, b = 1" in tables_text(
            run(app.selectbox(key="tables-root").set_value(root))
        )
        assert "Optimum: 5 nodes" in words(app)


def test_deleting_the_root():
    network = graph_of(nx.balanced_tree(2, 2))
    app = visit(network)
    run(app.selectbox(key="tables-root").set_value("#1"))
    change(app, network=edits.remove_node(network, 1))
    assert app.selectbox(key="tables-root").value == "#2"
    assert "Forest" in tables_text(app) and "Optimum: 5 nodes" in words(app)


@pytest.mark.parametrize("mode", ["tables", "fill", "traceback", "self-test"])
def test_odd_limits_and_networks_in_any_mode(mode):
    app = enter(visit(), mode)
    assert "τ = 14" in tables_text(change(app, rounds=10**12)) or mode != "tables"
    assert "outlasts round 14" in words(app)
    assert tables_text(change(app, rounds=0, budget=Fraction(1, 2)))
    assert "Optimum: 0 nodes" in words(app)
    assert tables_text(change(app, network=graph_of(nx.empty_graph(1)), rounds=None, budget=10**15))
    assert "Optimum: 1 node." in words(app)


@pytest.mark.parametrize(
    ("query", "text"),
    [
        ({}, "Start at a leaf"),
        ({"view": "nothing"}, "Start at a leaf"),
        ({"sample": "company"}, "MIS: the subtree"),
        ({"view": "self-test"}, "4 Reach a threshold"),
        ({"view": "bags"}, "treewidth"),
    ],
)
def test_the_address_chooses_the_view(query, text):
    app = AppTest.from_file(resources.home() / "app.py", default_timeout=120)
    app.switch_page("pages/DP_tables.py").query_params.update(query)
    assert text in tables_text(run(app))


def test_no_nodes():
    app = visit(graph_of(nx.empty_graph(0)))
    assert "no nodes" in words(app)
    assert "Forced seeds" in tables_text(press(app, "sample cycle"))


@pytest.mark.parametrize("step", ["spanning tree", "subtree", "sample path"])
def test_a_general_graph_is_offered_steps_that_leave_it_alone(step):
    network = samples.load("florence")
    app = visit(network)
    assert "general graph" in words(app) and not tables_text(app)
    assert tables_text(press(app, step))
    assert app.session_state["workspace"].network is network
    assert not tables_text(press(app, "Back to my network"))


def test_a_substitute_ends_when_the_network_changes():
    app = press(visit(samples.load("florence")), "spanning tree")
    assert "Forced seeds" in tables_text(change(app, network=graph_of(nx.cycle_graph(5))))


def test_one_sample_replaces_another():
    app = press(visit(), "sample complete graph")
    assert app.session_state["workspace"].sample == "committee"


@pytest.mark.parametrize(
    ("graph", "step"),
    [(nx.balanced_tree(3, 3), "Use λ = 3"), (nx.balanced_tree(2, 8), "subtree of 15 nodes")],
)
def test_tables_too_large_to_read(graph, step):
    app = visit(graph_of(graph), rounds=None, budget=40)
    assert "too large to read" in words(app)
    assert "MIS" in tables_text(press(app, step))


def test_costs_with_no_common_unit():
    graph = unit(nx.wheel_graph(12))
    nx.set_node_attributes(graph, {v: Fraction(1, 10**5 + v) for v in graph}, "cost")
    assert tables_text(press(visit(Network.from_networkx(graph)), "subtree"))


def test_a_complete_graph_whose_weights_differ_by_head():
    graph = unit(nx.complete_graph(4))
    for u in (1, 2, 3):
        graph.edges[u, 0]["weight"] = 2
    assert tables_text(press(visit(Network.from_networkx(graph)), "spanning tree"))
