import io
import threading
from collections import Counter

import networkx as nx
import pandas as pd
import pytest

import mis_engine as mis
from mis_engine.cli import main
from mis_engine.datasets.random_models import MODELS, rewired
from mis_engine.uncertainty.design import make_design
from mis_engine.uncertainty.experiments import network_of_run
from mis_engine.view.uncertainty_charts import histograms, summary


@pytest.mark.parametrize("family", MODELS)
def test_a_row_is_what_its_network_gives(family):
    vary, fixed, methods = (
        {"budget": [2, 1], "rounds": [None, 1]},
        {"nodes": 24},
        ["auto", "degree"],
    )
    table = mis.experiment(family, vary, methods=methods, repeats=2, **fixed)
    design = make_design(family, vary, fixed, methods, 2, 1, 0)
    assert table["run"].tolist() == list(range(16))
    for row in table.itertuples():
        rounds = None if row.rounds is pd.NA else row.rounds
        found = mis.solve(network_of_run(design, None, row.run, ""), rounds, row.budget, row.method)
        assert (row.value, row.status, row.reached) == (found.value, found.status, found.value / 24)
        assert row.bound >= row.value


def test_single_seeds_cascade_only_inside_the_window_of_watts():
    settings = {"nodes": 3000, "share": 0.18, "budget": 1, "rounds": None, "repeats": 8}
    table = mis.experiment(
        "random", {"degree": [0.7, 2, 4, 7.5]}, methods="neighbourhood", **settings
    )
    shares = summary(table, ("degree",), "global").set_index("degree")["mean"]
    assert shares["0.7"] == shares["7.5"] == 0 and min(shares["2"], shares["4"]) >= 0.5


@pytest.mark.parametrize("directed", [False, True])
def test_rewiring_keeps_degrees_and_incoming_weights(directed):
    graph = nx.gnm_random_graph(60, 400, 0, directed).to_directed()
    nx.set_edge_attributes(graph, {arc: i + 1 for i, arc in enumerate(graph.edges)}, "weight")
    network = mis.Network.from_networkx(graph)
    kept = []
    for share in (0, 0.3, 1):
        after = rewired(network, share, 0).to_networkx()
        assert dict(after.out_degree) == dict(graph.out_degree) and not nx.number_of_selfloops(
            after
        )
        heads = [Counter((v, w) for _, v, w in g.edges(data="weight")) for g in (graph, after)]
        assert heads[0] == heads[1] and nx.reciprocity(after) == nx.reciprocity(graph)
        kept.append(len(graph.edges & after.edges) / len(graph.edges))
    assert kept[0] == 1 and 0.68 < kept[1] < 0.8 and kept[2] < 0.35


def test_communities_have_the_degree_and_mixing_asked_for():
    graph = MODELS["communities"].make(4000, 6, 0.2, 0)
    assert len(graph.edges) == pytest.approx(12_000, rel=0.03)
    assert sum(u // 1000 != v // 1000 for u, v in graph.edges) == pytest.approx(2400, rel=0.07)


def test_payoffs_give_the_share_at_which_switching_pays():
    by_payoffs = mis.experiment("grid", {"budget": [1]}, payoffs=(3, 1), repeats=1)
    assert by_payoffs.equals(mis.experiment("grid", {"budget": [1]}, share=0.25, repeats=1))


def test_stop_keeps_the_runs_that_were_done():
    stop = threading.Event()
    table = mis.experiment(
        "tree", {"budget": [1, 2]}, stop=stop, progress=lambda done, _: done == 3 and stop.set()
    )
    assert table.equals(mis.experiment("tree", {"budget": [1, 2]}).head(3))


@pytest.mark.slow
def test_the_command_on_two_cores_gives_the_table_of_one(capsys):
    flags = (
        "small-world --vary rewiring=0,50% --vary rounds=2,none --methods greedy,random --repeats 3"
    )
    assert main(["experiment", *flags.split(), "--workers", "2"]) == 0
    vary = {"rewiring": [0, 0.5], "rounds": [2, None]}
    alone = mis.experiment("small-world", vary, methods=["greedy", "random"], repeats=3)
    assert pd.read_csv(io.StringIO(capsys.readouterr().out), dtype={"rounds": "Int64"}).equals(
        alone
    )


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("smallworld --vary budget=1", "Did you mean 'small-world'"),
        ("grid --vary degree=2,4", "no setting 'degree'"),
        ("grid --vary budgets=2", "Did you mean 'budget'"),
        ("grid --vary budget", "as in rewiring=0,0.1,1"),
        ("grid --vary budget=", "list of 1 to 100"),
        ("grid --vary budget=1,x", "'x'"),
        ("grid --vary budget=1 --budget 2", "both varied and fixed"),
        ("grid --vary budget=1 --vary rounds=1 --vary share=1", "One or two"),
        ("grid --vary share=30", "0.3 for 30%"),
        ("grid --vary rounds=1.5", "whole number"),
        ("grid --vary budget=1 --share 0,3", "Give one number"),
        ("grid --vary share=0.5 --payoffs 1,2", "one or the other"),
        ("grid --vary budget=1 --payoffs 0,0", "not both 0"),
        ("grid --vary budget=1 --methods tree", "cannot use the method 'tree'"),
        ("grid --vary budget=1 --repeats 0", "repeats cannot be 0"),
        ("grid --vary budget=1 --nodes 1e12", "the limit is"),
        ("small-world --vary degree=3", "Use 2, 4, 6"),
        ("random --vary degree=500", "at most 199"),
        (
            "tree --vary budget=1,2 --methods auto --repeats 9000 --workers 1",
            "18,000 runs and could take about 6 hours",
        ),
    ],
)
def test_bad_settings_get_one_message(flags, message, capsys):
    assert main(["experiment", *flags.split()]) == 2
    printed = capsys.readouterr()
    assert message in printed.err and printed.err.count("\n") == 1 and not printed.out


def test_the_band_is_the_interval_of_the_mean():
    rows = {"run": [0, 1, 2], "budget": 1, "method": "m", "reached": 0.0, "value": [8, 10, 12]}
    table = pd.DataFrame(rows).assign(status=["optimal", "feasible", "optimal"])
    [point] = summary(table, ("budget",), "value").itertuples()
    assert (point.low, point.high, point.proved) == pytest.approx((5.0317, 14.9683, 2), abs=1e-4)
    [point] = summary(table, ("budget",), "global").itertuples()
    assert (point.low, point.high) == pytest.approx((0, 0.5615), abs=1e-4)


@pytest.mark.parametrize("values", [(3, 3), (0, 1, 977), (0.5, 0.5), (0.1, 7.5), (10**18, 10**18)])
def test_a_histogram_holds_every_run(values):
    [bars] = histograms({"plan": mis.Simulations(values, 0, (0, 0), {})}).values()
    assert bars["share"].sum() == pytest.approx(1) and len(bars) <= 40


def test_a_method_that_refuses_a_network_costs_only_its_own_runs(capsys):
    flags = "random --vary degree=1,8 --share 0.4 --methods treewidth,degree --repeats 1"
    assert main(["experiment", *flags.split(), "--workers", "1", "--time-limit", "100"]) == 0
    printed = capsys.readouterr()
    table = pd.read_csv(io.StringIO(printed.out))
    assert (table["status"] == "refused").tolist() == [False, False, True, False]
    assert table["value"].isna().tolist() == [False, False, True, False]
    assert "'treewidth' could not take the network in 1 run." in printed.err
