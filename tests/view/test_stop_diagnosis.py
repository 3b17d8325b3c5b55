"""The diagnosis and the cheapest change, against the definition on small random digraphs."""

import random

import networkx as nx
import pytest

import mis_engine as mis
from mis_engine.view import stop_diagnosis
from mis_engine.view.stop_diagnosis import StopDiagnosis, cheapest_change
from tests import oracle


def case(seed):
    rng = random.Random(seed)
    graph = nx.gnp_random_graph(9, 0.25, seed, directed=seed % 2).to_directed()
    for arc in graph.edges.values():
        arc["weight"] = rng.choice([0, 0.1, 0.7, 1])
    for node in graph.nodes.values():
        node["threshold"] = rng.choice([0, 0.1, 0.8, 0.8, 1, 2])
        node["cost"], node["profit"] = rng.choice([0, 0.5, 1, 3]), rng.choice([0, 1, 2.5])
    network = mis.Network.from_networkx(graph)
    seeds, rounds = rng.sample(range(9), rng.randrange(3)), rng.choice([0, 1, 2, None])
    return graph, network, seeds, rounds, mis.simulate(network, seeds, rounds)


def lack(graph, node, givers):
    given = sum(oracle.exact(arc["weight"]) for u, arc in graph.pred[node].items() if u in givers)
    return oracle.exact(graph.nodes[node]["threshold"]) - given


def test_everyone_who_was_missed_gets_one_true_reason():
    kinds = set()
    for seed in range(200):
        graph, network, seeds, _, spread = case(seed)
        found, ever = StopDiagnosis.of(network, spread), oracle.spread(graph, seeds, None)
        never = [*found.short, *(node for group in found.groups for node in group)]
        assert set(found.late) == set(ever) - set(spread.round_of)
        assert sorted(never) == sorted(set(graph) - set(ever))
        assert all(found.shortfall(node) == lack(graph, node, ever) > 0 for node in never)
        for group in map(set, found.groups):
            assert len(group) > 1 and nx.is_strongly_connected(graph.subgraph(group))
            assert all(lack(graph, node, set(graph) - group) > 0 for node in group)
        kinds |= {heading for heading, _ in found.reasons()}
    assert kinds >= {"Out of time", "A group holds together", "Too little weight"}


def test_no_single_change_that_gains_is_cheaper_or_as_cheap_and_better():
    for seed in range(200):
        graph, network, seeds, rounds, spread = case(seed)
        spent, gaining = oracle.total(graph, seeds, "cost"), {}
        for new in set(graph) - set(seeds):
            for old in [None, *seeds]:
                chosen = {*seeds, new} - {old}
                value = oracle.total(graph, oracle.spread(graph, chosen, rounds), "profit")
                if value > spread.value:
                    gaining[new, old] = max(oracle.total(graph, chosen, "cost") - spent, 0), -value
        change = cheapest_change(network, spread, rounds)
        assert (change is None) == (not gaining)
        if change:
            claimed = change.extra_cost, -change.value
            assert claimed == gaining[change.added, change.removed] == min(gaining.values())
            assert change.complete


def test_the_words_for_a_triangle_behind_one_link():
    graph = nx.Graph(["ab", "bc", "cd", "de", "ec", "ax"])
    nx.set_node_attributes(graph, {"a": 1, "b": 1, "c": 2, "x": 3}, "threshold")
    network = mis.Network.from_networkx(graph)
    late, group, short = StopDiagnosis.of(network, mis.simulate(network, ["a"], 0)).reasons()
    assert late == ("Out of time", "b would be persuaded by round 1.")
    assert group[1].startswith("c, d and e wait") and group[1].endswith("c is short by 1.")
    assert short[1].startswith("x is short by 2")


@pytest.mark.parametrize("limit", ["MAX_SIMULATIONS", "MAX_WORK"])
def test_a_search_that_was_cut_off_does_not_claim_the_cheapest(monkeypatch, limit):
    monkeypatch.setattr(stop_diagnosis, limit, 3)
    network = mis.Network.from_networkx(nx.path_graph(20))
    spread = mis.simulate(network, [0], 1)
    assert cheapest_change(network, spread, 1).describe(network, spread)[0].endswith("found")


def test_a_gain_in_profit_is_not_worded_as_a_number_of_nodes():
    graph = nx.empty_graph("ab")
    graph.nodes["b"]["profit"] = 7
    network = mis.Network.from_networkx(graph)
    spread = mis.simulate(network, ["a"], 1)
    _, sentence = cheapest_change(network, spread, 1).describe(network, spread)
    assert sentence.endswith("for a profit of 7 instead of 1.")
