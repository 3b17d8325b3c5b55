"""The rules of the game, and the claims that each puzzle's moral makes."""

import json
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations

import networkx as nx
import pytest

import mis_engine as mis
from mis_engine.view.stop_diagnosis import StopDiagnosis
from mis_engine.webapp.challenge import puzzles
from mis_engine.webapp.challenge.game import CheckResult, Game
from mis_engine.webapp.challenge.rules import BestMoves, Puzzle, PuzzleKind
from tests import oracle

SEED_PUZZLES = [name for name in puzzles.TOPICS if puzzles.puzzle(name).kind is PuzzleKind.SEED]


def new_game(name):
    return Game(puzzles.puzzle(name))


def seeded(game, seeds):
    return game.with_moves((seed,) for seed in seeds)


def solved(game, **options):
    puzzle = game.puzzle
    return BestMoves.of(mis.solve(puzzle.network, puzzle.rounds, puzzle.budget, **options))


def affordable(costs, budget):
    yield frozenset()
    for at, (node, cost) in enumerate(costs):
        if cost <= budget:
            yield from ({node} | rest for rest in affordable(costs[at + 1 :], budget - cost))


@cache
def brute_force(name):
    """The graph, the value of every legal seed set, and the optimal sets."""
    game = puzzles.puzzle(name)
    graph = game.network.to_networkx()
    values = {
        frozenset(seeds): len(mis.simulate(game.network, seeds, game.rounds).round_of)
        for seeds in affordable(list(graph.nodes(data="cost")), game.budget)
    }
    top = max(values.values())
    winners = [seeds for seeds in values if values[seeds] == top]
    assert all(len(oracle.spread(graph, seeds, game.rounds)) == top for seeds in winners)
    return graph, values, winners


def most_connected(graph):
    first, second = sorted(graph, key=graph.out_degree, reverse=True)[:2]
    assert graph.out_degree(first) > graph.out_degree(second)
    return first


def best_alone(values):
    singles = sorted((seeds for seeds in values if len(seeds) == 1), key=values.get)
    assert values[singles[-1]] > values[singles[-2]]
    return singles[-1]


@pytest.mark.parametrize("name", SEED_PUZZLES)
def test_every_optimal_set_wins_and_no_other(name):
    game = new_game(name)
    _, values, winners = brute_force(name)
    best = solved(game, time_limit=120)
    results = {seeds: seeded(game, seeds).check(best) for seeds in values}
    assert [seeds for seeds in values if results[seeds] is CheckResult.OPTIMAL] == winners
    assert set(results.values()) == {CheckResult.OPTIMAL, CheckResult.SHORT}


@pytest.mark.parametrize(
    ("name", "decoy"),
    [("thresholds", "Max"), ("weights", "Host"), ("costs", "Star"), ("deadline", "Ace")],
)
def test_the_best_connected_node_is_a_decoy(name, decoy):
    graph, _, winners = brute_force(name)
    assert most_connected(graph) == decoy
    assert all(decoy not in seeds for seeds in winners)


def test_the_other_morals_hold():
    graph, _, winners = brute_force("first-seeds")
    assert winners == [{"Ana", "Jo"}] and graph.degree("Ben") > graph.degree("Jo")
    assert len(brute_force("thresholds")[2]) > 1
    assert best_alone(brute_force("costs")[1]) == {"Star"}
    assert all("Fia" in seeds for seeds in brute_force("deadline")[2])
    graph, values, winners = brute_force("teamwork")
    assert winners == [{"Eli", "Fen"}] and values[winners[0]] == len(graph)
    assert values[frozenset(["Eli"])] == values[frozenset(["Fen"])] == 1
    _, values, winners = brute_force("greedy-trap")
    assert best_alone(values) == {"TV"} and all("TV" not in seeds for seeds in winners)
    assert len(brute_force("finale")[2]) == 1


@pytest.mark.parametrize("name", ["teamwork", "greedy-trap", "finale"])
def test_greedy_loses(name):
    game = new_game(name)
    greedy = solved(game, method="greedy")
    assert greedy.value < max(brute_force(name)[1].values())


def test_clicks_spend_and_refund_an_exact_budget():
    graph = nx.path_graph("abcd")
    nx.set_node_attributes(graph, {"a": 0.1, "b": 0.2, "c": 0.3, "d": 5}, "cost")
    game = Game(Puzzle(mis.Network.from_networkx(graph), 1, Fraction(3, 10))).click("a").click("b")
    assert game.puzzle.cost(game.moves) == game.puzzle.budget
    with pytest.raises(mis.InputError, match=r"'c' the seeds would cost 0.6.*budget is 0.3"):
        game.click("c")
    assert game.click("a").moves == (("b",),)
    assert game.click("a").click("c").moves == (("c",),)
    with pytest.raises(mis.InputError, match="cheaper"):
        game.click("a").click("d")


def test_a_new_seed_withdraws_the_verdict():
    assert not replace(new_game("costs"), checked=True).click("Mo").checked


def test_each_hint_is_one_new_seed_that_the_player_lacked():
    game = new_game("finale")
    best = solved(game)
    first, second, third = best.moves
    hints = replace(game, hints=((first,),) * 5).hinted(best)
    assert [hint.move for hint in hints] == [second, third, first]
    graph, seeds = game.puzzle.network.to_networkx(), {seed for (seed,) in best.moves}

    def reach(seeds):
        return set(oracle.spread(graph, seeds, game.puzzle.rounds))

    for move, decides, alone in hints:
        assert set(decides) == reach(seeds) - reach(seeds - {*move})
        assert alone == (set(decides) <= reach(move))


def link_values(name):
    """The number reached after every legal choice of links, by the definition."""
    puzzle = puzzles.puzzle(name)
    graph, cutting = puzzle.network.to_networkx(), puzzle.kind is PuzzleKind.CUT
    pairs = [pair for pair in combinations(graph, 2) if graph.has_edge(*pair) == cutting]
    values = {}
    for count in range(int(puzzle.budget) + 1):
        for chosen in combinations(pairs, count):
            arcs = [(u, v, {"weight": 1}) for pair in chosen for u, v in (pair, pair[::-1])]
            edit, undo = graph.add_edges_from, graph.remove_edges_from
            (undo if cutting else edit)(arcs)
            values[chosen] = len(oracle.spread(graph, puzzle.given_seeds, puzzle.rounds))
            (edit if cutting else undo)(arcs)
    top = (min if cutting else max)(values.values())
    return values, [chosen for chosen in values if values[chosen] == top]


@pytest.mark.parametrize("name", [name for name in puzzles.TOPICS if name not in SEED_PUZZLES])
def test_a_puzzle_of_links_has_the_optimum_and_the_moral_that_it_claims(name):
    game, (values, winners) = new_game(name), link_values(name)
    best, graph = game.puzzle.best_links, nx.Graph(game.puzzle.network.to_networkx())
    assert best.moves in winners and best.value == values[best.moves]
    for chosen in [*winners, *list(values)[:: len(values) // 40]]:
        played = game.with_moves(chosen)
        assert played.value == values[chosen]
        assert (played.check(best) is CheckResult.OPTIMAL) == (chosen in winners)
    if name == "shortcut":
        assert winners == [(("Sol", "Gil"),)] and most_connected(graph.to_directed()) == "Hub"
    for chosen in winners if name == "wide-bridge" else ():
        assert {"Pia", "Quin", "Rex", "Sue", "Tom", "Uma"} <= set(
            game.puzzle.play(chosen)[1].round_of
        )
    for chosen in winners if name == "firebreak" else ():
        assert nx.is_connected(nx.restricted_view(graph, [], chosen))
        assert len(StopDiagnosis.of(*game.puzzle.play(chosen)).groups) == 2


def test_two_clicks_make_a_link_and_two_more_take_it_back():
    game = new_game("wide-bridge").click("Quin").click("Cy")
    assert game.moves == (("Cy", "Quin"),) and game.click("Cy").click("Quin").moves == ()
    assert game.click("Sol").click("Sol") == game
    with pytest.raises(mis.InputError, match="Sol–Bo is already a link"):
        game.toggle("Bo", "Sol")
    with pytest.raises(mis.InputError, match="add only 2"):
        game.toggle("Ada", "Vic").toggle("Ada", "Pia")


def test_the_best_score_and_undo_outlast_worse_moves_and_a_reload():
    game = new_game("first-seeds").click("Ana").click("Ben").click("Ana")
    kept = Game.from_json(game.puzzle, json.loads(json.dumps(game.to_json())))
    assert kept == game and kept.value < kept.best_value == kept.undo().value == 9
    assert seeded(replace(game, revealed=True), ["Ana", "Jo"]).best_value == 9
    assert new_game("firebreak").toggle("Bea", "Hal").undo().best_value == 11


@pytest.mark.parametrize(
    "damage",
    [{"puzzle": "x"}, {"flags": 1}, {"hints": [[[99]]]}, {"attempts": [[], [[0], [1], [2]]]}],
)
def test_a_damaged_record_gives_a_new_game(damage):
    game = new_game("first-seeds")
    assert Game.from_json(game.puzzle, game.click("Ana").to_json() | damage) == game


def test_an_unproved_best_is_never_called_optimal():
    game = seeded(new_game("first-seeds"), ["Ana", "Ben"])
    value = game.value

    def against(found, bound):
        return game.check(BestMoves((), found, bound, proved=False))

    assert against(value + 1, value + 2) is CheckResult.SHORT
    assert against(value, value + 1) is CheckResult.MATCHES
    assert against(value - 1, value + 1) is CheckResult.BEATS
    assert against(value - 1, value) is CheckResult.OPTIMAL
