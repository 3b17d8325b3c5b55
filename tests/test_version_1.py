"""Files and links of format version 1 open for ever. Never edit or regenerate these fixtures."""

import pickle
import shutil
import time
from fractions import Fraction
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

import mis_engine as mis
from mis_engine.classroom import contests, database, player_view, practice, roster, standings
from mis_engine.datasets import samples
from mis_engine.model.raw_network import Scenario
from mis_engine.webapp.shared.links import format
from mis_engine.webapp.shared.session import Workspace

FIXTURES = Path(__file__).parent / "fixtures"
PAIR = (1, "b")


def open_link(link):
    before = Workspace(samples.load("karate"), "Before", None, 9, Fraction(9))
    return format.read(dict(parse_qsl(urlsplit(link.strip()).query)), before)


def check_whole(network):
    assert network.nodes == ("007", "7", 7, "東京", PAIR, "alone")
    assert network.threshold.fractions() == [Fraction(4, 5), Fraction(1, 3), 0, 2, 1, 5]
    assert network.cost.fractions() == [Fraction(3, 2), Fraction(2, 3), 0, 1, 10**12, 1]
    assert network.profit.fractions() == [2, 1, 0, Fraction(1, 4), 1, 1]
    assert network.labels == {"007": "Zoë", "7": "Zoë", "東京": "</script> **x**"}
    assert network.positions == {"007": (-120.5, 0), "7": (0, 80.25), 7: (120, 0), "東京": (0, -80)}
    arcs = zip(network.source, network.target, network.weight.fractions(), strict=True)
    assert {(network.nodes[tail], network.nodes[head]): weight for tail, head, weight in arcs} == {
        ("007", "7"): Fraction(7, 10),
        ("7", "007"): Fraction(7, 10),
        ("東京", PAIR): 1,
        (PAIR, "東京"): 1,
        (7, "007"): Fraction(1, 10),
        ("7", "東京"): Fraction(1, 3),
        ("東京", "7"): 2,
        (PAIR, 7): 0,
    }
    story = "Six nodes with every kind of field."
    assert network.scenario == Scenario(2, Fraction(7, 3), "Café & co", story)


def test_a_saved_file_opens_whole():
    check_whole(mis.read(FIXTURES / "saved-v1.json"))


def test_a_link_opens_whole():
    opened = open_link((FIXTURES / "link-v1.txt").read_text("ascii"))
    check_whole(opened.network)
    assert (opened.title, opened.sample) == ("Café & co, edited", None)
    assert (opened.rounds, opened.budget) == (None, Fraction(5, 2))


@pytest.mark.parametrize(
    ("name", "nodes"),
    {
        "company": 14,
        "high-street": 9,
        "round-table": 10,
        "committee": 9,
        "investor": 7,
        "book-club": 13,
        "supply-chain": 12,
        "florence": 15,
        "karate": 34,
        "les-miserables": 77,
    }.items(),
)
def test_a_link_to_a_sample_opens(name, nodes):
    opened = open_link(f"/?v=1&rounds=2&budget=1%2F3&sample={name}")
    assert (len(opened.network), opened.sample) == (nodes, name)
    assert (opened.rounds, opened.budget) == (2, Fraction(1, 3))


def test_a_pickled_network_and_its_results_load():
    network, best, progress, error = pickle.loads((FIXTURES / "results-v1.pickle").read_bytes())
    assert (best.seeds, best.value, best.status) == (("Web", "Payroll", "Intern"), 7, "optimal")
    assert mis.simulate(network, best.seeds, 2) == best.spread
    assert mis.solve(network, 2, 3).value == 7
    assert (progress, type(error)) == (mis.Progress(1.5, 2, 3), mis.InputError)


@pytest.fixture
def classes(data_folder, monkeypatch):
    """A copy of the database, at a time before its classes expire."""
    data_folder.mkdir()
    shutil.copy(FIXTURES / "classes-v1.sqlite3", database.path())
    monkeypatch.setattr(time, "time", lambda: 1_798_060_000.0)


def test_a_live_class_goes_on(classes):
    key, first, second = "1" * 40, "a" * 40, "b" * 40
    assert (roster.describe(key).title, roster.describe(key).admits) == ("Café & co", False)
    board = [(it.player.nickname, it.points) for it in standings.leaderboard(key)]
    assert board == [("Zoë", {1: 100}), ("東京", {1: 50})]
    assert player_view.status(second) == {"stage": "open", "id": 2, "submitted": (0, 5)}
    contests.submit(first, 2, [1, 5])
    results = standings.current(key)
    assert [it.value for it in results.submissions] == [6, 5]
    assert (results.best_name, results.best_known) == ("optimum", 6)


def test_a_practice_set_goes_on(classes):
    answers = {"c": [4], "d": [0, 1, 3, 6, 7], "e": "1", "f": [1, 4, 8]}
    for number, (letter, answer) in enumerate(answers.items(), 1):
        practice.answer(letter * 40, number, answer)
        assert player_view.screen(letter * 40)["result"][0].startswith("✓ Right")
    marks = list(practice.marks("2" * 40).values())
    assert marks == [[True], [True, True], [True, False, True], [True, False, True, True]]
