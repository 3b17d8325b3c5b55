from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mis_engine import InputError, Network, simulate
from mis_engine.view.activation import ActivationTrace
from tests import oracle, strategies


def stories(arcs, thresholds, seeds, rounds):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(arcs)
    nx.set_node_attributes(graph, thresholds, "threshold")
    network = Network.from_networkx(graph)
    trace = ActivationTrace.of(network, simulate(network, seeds, rounds))
    return {node: trace.explain(position) for node, position in network.index.items()}


def test_each_fate_is_explained():
    arcs = [("Ana", "Bo", 1), ("Ana", "Cy", 2), ("Bo", "Cy", 1), ("Cy", "Di", 1)]
    arcs += [("Di", "Ed", 1), ("Ana", "Flo", 0.7), ("Bo", "Flo", 0.1), ("Flo", "Gus", 1)]
    thresholds = {"Cy": 3, "Flo": 1, "Gus": 1}
    assert stories(arcs, thresholds, ["Ana"], 2) == {
        "Ana": "Seeded at the start, for a cost of 1.",
        "Bo": "Persuaded in round 1: Ana (1) reaches the threshold 1.",
        "Cy": "Persuaded in round 2: Ana (2) + Bo (1) reach the threshold 3.",
        "Di": "Not persuaded in time: Cy (1) reaches the threshold 1, but only once the last "
        "round is over. With more time it would have been persuaded in round 3.",
        "Ed": "Not persuaded in time: it receives no weight, so it is 1 short of the "
        "threshold 1. With more time it would have been persuaded in round 4.",
        "Flo": "Not persuaded: Ana (0.7) + Bo (0.1) fall 0.2 short of the threshold 1.",
        "Gus": "Not persuaded: it receives no weight, so it is 1 short of the threshold 1.",
    }


def test_a_threshold_of_zero_needs_nobody_but_one_round():
    assert "needs nobody" in stories([("a", "b", 1)], {"a": 0}, [], 1)["a"]
    assert "no round was played" in stories([("a", "b", 1)], {"a": 0}, [], 0)["a"]


def test_a_crowd_is_summed_up():
    arcs = [(f"n{i}", "hub", i) for i in range(1, 10)]
    story = stories(arcs, {"hub": 45}, [tail for tail, *_ in arcs], 1)["hub"]
    assert "n9 (9) + n8 (8) + n7 (7) + n6 (6) + 5 others (15) reach the threshold 45" in story


@given(strategies.graphs(), strategies.rounds, st.data())
def test_the_weight_on_a_node_follows_the_definition(graph, rounds, data):
    seeds = [node for node in graph if data.draw(st.booleans())]
    network = Network.from_networkx(graph)
    trace = ActivationTrace.of(network, simulate(network, seeds, rounds))
    round_of = oracle.spread(graph, seeds, rounds)
    for node, position in network.index.items():
        received_by_round = trace.received_by_round(position)
        for turn in range(min(round_of.get(node, 99), trace.last + 1)):
            backers = [u for u in graph.pred[node] if round_of.get(u, 99) <= turn]
            weight = sum(Fraction(graph[u][node]["weight"]) for u in backers)
            assert (
                received_by_round[max(since for since in received_by_round if since <= turn)]
                == weight
            )


def test_a_spread_from_another_network_is_refused():
    keen, wary = (Network.from_networkx(nx.path_graph(3), thresholds=t) for t in (1, 2))
    with pytest.raises(InputError, match="does not happen in this network"):
        ActivationTrace.of(wary, simulate(keen, [0]))
