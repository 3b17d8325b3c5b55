from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

import mis_engine as mis
from mis_engine.model import edits
from mis_engine.webapp.challenge import page, puzzles
from tests.webapp.steps import labelled, messages, metrics, opened, pictures, press, settled


def pick(app, name, *seeds):
    network = puzzles.load(name)[0] if name in puzzles.TOPICS else workspace(app).network
    chosen = [network.index[seed] for seed in seeds]
    return settled(labelled(app.multiselect, "Your seeds").set_value(chosen))


def workspace(app):
    return app.session_state["workspace"]


def own(network, rounds, budget):
    app = opened("Challenge", puzzle="yours")
    state = workspace(app)
    state.network, state.sample, state.rounds, state.budget = network, None, rounds, budget
    return settled(app)


@pytest.mark.parametrize("name", [*puzzles.TOPICS, "yours"])
def test_nothing_is_solved_until_the_player_asks(name, monkeypatch):
    monkeypatch.setattr(page, "ask", lambda *_, **__: pytest.fail("The solver was asked."))
    app = opened("Challenge", puzzle=name)
    assert metrics(app)["You spent"].startswith("0 of") and not messages(app)


@pytest.mark.parametrize("name", puzzles.TOPICS)
def test_each_puzzle_has_a_tip_an_answer_and_a_way_on(name):
    app = press(opened("Challenge", puzzle=name), "Check")
    assert messages(app).startswith("Not yet")
    puzzle = puzzles.puzzle(name)
    best = (
        puzzle.best_links
        if puzzle.given_seeds
        else mis.solve(puzzle.network, puzzle.rounds, puzzle.budget)
    )
    assert f"The optimum is {best.value}," in messages(press(app, "Show the best"))
    assert press(app, "Next puzzle").pills[0].value == puzzles.after(name)


def test_a_wrong_answer_and_a_hint_give_away_no_more_than_one_seed():
    app = press(pick(opened("Challenge"), "first-seeds", "Ana", "Ben"), "Check")
    assert metrics(app) == {"You spent": "2 of 2", "Influenced": "9 of 12", "Your best": "9"}
    assert "9 can be beaten" in messages(app)
    [before] = pictures(app)
    said = messages(press(app, "Hint"))
    assert "Hint: seed Jo. By itself, that influences" in said and "11" not in said
    [after] = pictures(app)
    assert after["timeline"] == before["timeline"] and len(after["captions"]) == 1


def test_a_win_is_ticked_unless_the_answer_was_shown():
    app = press(pick(opened("Challenge"), "first-seeds", "Jo", "Ana"), "Check")
    assert messages(app).startswith("Optimal!")
    app = press(press(app, "Next puzzle"), "Show the best")
    assert messages(press(pick(app, "thresholds", "Sam"), "Check")).startswith("Optimal!")
    assert {name: game.won for name, game in app.session_state["games"].items()} == {
        "first-seeds": True,
        "thresholds": False,
    }
    assert not messages(press(app, "Reset"))


def test_seeds_beyond_the_budget_are_refused_and_the_others_stay():
    app = pick(pick(opened("Challenge", puzzle="costs"), "costs", "Mo"), "costs", "Mo", "Star")
    assert metrics(app)["You spent"] == "1 of 6" and "would cost 7" in app.toast[0].value


def test_an_unproved_best_is_not_called_optimal(monkeypatch):
    def unproved(solve, network, hide_best, **limits):
        assert hide_best
        return replace(solve(network, **limits), bound=12, status=mis.Status.FEASIBLE)

    monkeypatch.setattr(page, "ask", unproved)
    app = pick(opened("Challenge"), "first-seeds", "Ana", "Jo")
    said = " ".join(messages(press(app, label)) for label in ("Check", "Hint", "Show the best"))
    assert "You matched the solver" in said and "optim" not in said.lower()


def test_deleting_a_chosen_seed_starts_the_game_afresh():
    app = press(pick(opened("Challenge", puzzle="yours"), "yours", "CEO"), "Show the best")
    workspace(app).network = edits.remove_node(workspace(app).network, "CEO")
    assert metrics(settled(app))["Influenced"] == "0 of 13" and not messages(app)


@pytest.mark.parametrize(
    ("size", "rounds", "budget", "optimum"), [(0, 3, 2, 0), (1, None, 1, 1), (4, 10**12, 0, 0)]
)
def test_odd_networks_and_limits_can_be_played(size, rounds, budget, optimum):
    app = own(mis.Network.from_networkx(nx.path_graph(size)), rounds, Fraction(budget))
    for label in ("Check", "Hint", "Hint", "Show the best"):
        press(app, label)
    assert f"The optimum is {optimum}," in messages(app)


@pytest.mark.parametrize(("bound", "words"), [(8, "up to 8 may"), (9, "better seeds may exist")])
def test_an_unproved_best_has_a_bound_only_if_that_rules_something_out(monkeypatch, bound, words):
    network = mis.Network.from_networkx(nx.path_graph(9))
    found = replace(mis.solve(network, 1, 1), status=mis.Status.FEASIBLE, bound=bound)
    monkeypatch.setattr(page, "ask", lambda *_, **__: found)
    assert words in messages(press(own(network, 1, Fraction(1)), "Show the best"))


def test_names_stay_text():
    app = own(mis.Network.from_networkx(nx.star_graph(["[x](y)", "b", "c"])), 1, Fraction(1))
    assert r"\[x\]\(y\)" in messages(press(app, "Hint"))


def test_an_unknown_puzzle_gets_a_message_and_the_first_one():
    app = opened("Challenge", puzzle="../karate")
    assert "no puzzle named" in messages(app) and app.subheader[0].value == "First seeds"


def test_a_miss_is_diagnosed_and_its_group_is_drawn():
    app = press(pick(opened("Challenge", puzzle="teamwork"), "teamwork", "Ama"), "Check")
    assert any("A group holds together" in element.proto.body for element in app.get("html"))
    [group] = pictures(app)[0]["groups"]
    assert "n:Eli" in group and "n:Dov" not in group
    assert not pictures(press(app, "Undo"))[0]["groups"]


def test_a_shared_puzzle_is_not_given_away_until_it_is_given_up():
    app = opened("Challenge", puzzle="yours", sample="company")
    for script in "pages/Trade-offs.py", "pages/DP_tables.py", "app.py":
        app = settled(app.switch_page(script))
        assert "answer is hidden" in messages(app)
        assert not any(picture["timeline"] for picture in pictures(app))
    assert pictures(press(app, "Give up"))[0]["timeline"]
