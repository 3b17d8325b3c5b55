import csv
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

import mis_engine as mis
from mis_engine.classroom import contests, player_view, roster, standings
from mis_engine.classroom.contests import Stage
from mis_engine.classroom.results_csv import results_csv
from mis_engine.classroom.scoring import SeedTask
from mis_engine.model.raw_network import Scenario
from tests.classroom.helpers import PATH, joined, reveal, started


@pytest.fixture
def key():
    return roster.create("Networks")


def board(key):
    return [(it.rank, it.player.nickname, it.total) for it in standings.leaderboard(key)]


def test_the_leaderboard_adds_up_revealed_contests(key):
    ana, bo, cy = (joined(key, name) for name in ("Ana", "Bo", "Cy"))
    contest = started(key)
    for token, seeds in (ana, [0]), (ana, [4, 1]), (bo, [1]), (cy, [5]):
        contests.submit(token, contest, seeds)
    reveal(key, Stage.CASCADES)
    assert [total for *_, total in board(key)] == [0, 0, 0]
    reveal(key)
    assert board(key) == [(1, "Ana", 100), (2, "Bo", 50), (2, "Cy", 50)]
    contests.submit(cy, started(key), [0, 3])
    reveal(key)
    assert board(key) == [(1, "Cy", 133), (2, "Ana", 100), (3, "Bo", 50)]


def test_a_player_can_beat_an_unproved_answer(key):
    weak = replace(mis.solve(PATH.network, 1, 1), status=mis.Status.FEASIBLE)
    token, greedy = joined(key, "Ana"), weak
    contests.start(key, PATH, weak, greedy)
    contests.submit(token, player_view.status(token)["id"], [1, 4])
    reveal(key)
    assert player_view.screen(token)["result"][1:] == [
        "The best known is 6 nodes, by seeding b and e.",
        "You beat the solver!",
        "You earn 100 of 100 points.",
    ]


def test_before_the_reveal_a_browser_learns_nothing_from_the_answer():
    """Two contests that differ only in their answers and in the other players look the same."""
    screens = []
    for budget, rival in (1, [0]), (2, [1, 4]):
        key = roster.create("Networks")
        token, other = joined(key, "Ana"), joined(key, "Bo")
        contest = started(key, best=mis.solve(PATH.network, 1, budget))
        contests.submit(token, contest, [3])
        contests.submit(other, contest, rival)
        for stage in Stage.OPEN, Stage.CLOSED, Stage.SCORES:
            reveal(key, stage)
            shown = player_view.screen(token)
            del shown["code"], shown["status"]["id"]
            screens.append(shown)
    assert screens[:2] == screens[3:5]
    assert (screens[1]["timeline"], screens[1]["result"]) == (None, [])
    assert screens[5]["result"] == ["You reached 3 nodes: place 2 of 2."]


@pytest.mark.parametrize("seeds", [[0, 1, 2], [7], [-1], [True], [1.0], ["a"], [[1]], None, 3])
def test_bad_seeds_leave_the_last_submission(key, seeds):
    token, contest = joined(key, "Ana"), started(key)
    contests.submit(token, contest, [1, 1])
    with pytest.raises(mis.InputError):
        contests.submit(token, contest, seeds)
    assert player_view.status(token)["submitted"] == (1,)


def test_a_late_or_repeated_submission(key, monkeypatch):
    monkeypatch.setattr(contests, "MAX_ATTEMPTS", 2)
    token, contest = joined(key, "Ana"), started(key)
    contests.submit(token, contest, [1])
    reveal(key, Stage.CLOSED)
    contests.submit(token, contest, [1])  # its confirmation was lost, and it did count
    with pytest.raises(mis.InputError, match="closed"):
        contests.submit(token, contest, [2])
    contests.reopen(key, contest)
    contests.submit(token, contest, [2])
    with pytest.raises(mis.InputError, match="2 times"):
        contests.submit(token, contest, [3])
    contests.discard(key, contest)
    started(key)
    with pytest.raises(mis.InputError, match="over"):
        contests.submit(token, contest, [3])


def test_steps_come_in_order_and_a_reveal_is_final(key):
    contest = started(key)
    contests.advance(key, contest, Stage.SCORES)
    assert standings.current(key).contest.stage is Stage.OPEN
    reveal(key, Stage.SCORES)
    contests.reopen(key, contest)
    contests.discard(key, contest)
    assert standings.current(key).contest.stage is Stage.SCORES
    with pytest.raises(mis.InputError, match="still on"):
        started(key)


def test_costs_and_profits_are_exact(key):
    graph = nx.empty_graph(["7", 7, (1, "b")])
    nx.set_node_attributes(graph, Fraction(1, 3), "profit")
    network = mis.Network.from_networkx(graph, costs=0.1, thresholds=1)
    token = joined(key, "Ana")
    contest = started(key, SeedTask(network, Scenario(10**25, Fraction(3, 10))))
    contests.submit(token, contest, [0, 1, 2])
    results = standings.current(key)
    assert results.submissions[0].value == results.contest.solver_value == 1
    assert results.contest.task.network.nodes == network.nodes


@pytest.mark.parametrize(
    ("size", "budget", "message"), [(0, 1, "no nodes"), (301, 1, "301 nodes"), (3, 0, "Raise β")]
)
def test_an_unplayable_network_is_refused(size, budget, message):
    network = mis.Network.from_networkx(nx.path_graph(size))
    with pytest.raises(mis.InputError, match=message):
        contests.check_playable(SeedTask(network, Scenario(1, Fraction(budget))))


def test_simultaneous_submissions_are_all_kept(key):
    tokens, contest = [joined(key, f"Player {n}") for n in range(21)], started(key)
    with ThreadPoolExecutor(21) as pool:
        list(pool.map(lambda n: contests.submit(tokens[n], contest, [n % 7]), range(21)))
    assert standings.current(key).times_chosen() == dict.fromkeys(range(7), 3)


def test_the_csv_keeps_nicknames_as_text_and_lists_the_absent(key):
    token = joined(key, '=1+1,"東"')
    joined(key, "@absent")
    contests.submit(token, started(key), [1])
    rows = csv.DictReader(results_csv(key).decode("utf-8-sig").splitlines())
    assert [(row["nickname"], row["seeds"], row["value"], row["points"]) for row in rows] == [
        ('\'=1+1,"東"', "b", "3", "50"),
        ("'@absent", "", "", "0"),
    ]
