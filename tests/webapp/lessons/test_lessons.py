import re
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given, settings

import mis_engine as mis
from mis_engine.datasets import samples
from mis_engine.model import edits
from mis_engine.webapp.lessons import classic_problems, knapsack, recurrence_check, widgets
from mis_engine.webapp.lessons.page import LESSONS
from tests import oracle, strategies
from tests.webapp.steps import labelled, messages, metrics, opened, pictures, press, settled


def skipped(lesson):
    """A lesson past its opening question, if it has one."""
    app = opened("Lessons", lesson=lesson)
    return press(app, "Skip") if hasattr(LESSONS[lesson], "question") else app


def slide(app, label, value):
    return settled(labelled(app.slider, label).set_value(value))


def switch(app, key, option):
    app.session_state[key] = option
    return settled(app)


def test_next_walks_through_every_lesson():
    app = opened("Lessons")
    for number, lesson in enumerate(LESSONS.values(), 1):
        assert app.subheader[0].value == lesson.TEXT("title")
        assert (pictures(app) or app.table) and not app.error
        assert "Things to notice" not in " ".join(block.value for block in app.markdown)
        if number < len(LESSONS):
            press(app, "Next:")
    assert number == 10


def test_the_model_marks_each_prediction_and_its_picture_agrees_with_its_sums():
    app = opened("Lessons", lesson="model")
    settled(app.pills("model_guess").set_value(["Bo", "Cy"]))
    assert "You predicted Bo and Cy. Round 1 persuades Bo." in messages(press(app, "Play round 1"))
    assert app.table[0].value.loc["Cy"].tolist() == ["1 from Ana", "1 < 2", "waits"]
    settled(app.pills("model_guess").set_value(["Cy"]))
    assert "As you predicted. Round 2 persuades Cy" in messages(press(app, "Play round 2"))
    for now in range(3, 7):
        [sent] = pictures(press(app, f"Play round {now}"))
        assert sent["pausedAt"] == now
    assert "Round 6 changes nothing" in messages(app) and "6 nodes" in messages(app)
    assert app.table[0].value.loc["Gus"].tolist()[1:] == ["3 < 4", "waits"]
    settled(app.pills("model_seeds").set_value([]))
    assert "ends at 0 nodes" in messages(press(app, "Play round 1"))


def smallest_cover(graph):
    return len(graph) - max(map(len, nx.find_cliques(nx.complement(nx.Graph(graph)))))


@pytest.mark.parametrize(
    ("lesson", "right"),
    [
        ("greedy", oracle.best_value(samples.load("book-club").to_networkx(), 3, 2)),
        ("cliques", "The two highest"),
        ("knapsack", "Yes, without the Tent"),
        ("trees", "When the CTO is influenced"),
        ("old-friends", smallest_cover(widgets.example("town").to_networkx())),
        ("proofs", 5),
    ],
)
def test_a_lesson_asks_before_it_tells(lesson, right):
    app = opened("Lessons", lesson=lesson)
    assert not messages(app)
    wrong = next(button.label for button in app.button if button.label != str(right))
    assert messages(press(app, str(right))).startswith("✓ As you predicted")
    assert "Things to notice" in " ".join(block.value for block in app.markdown)
    assert f"You predicted “{wrong}”" in messages(switch(app, f"prediction_{lesson}", wrong))


@pytest.mark.parametrize(
    "path", sorted((Path(widgets.__file__).parent / "text").iterdir()), ids=lambda path: path.stem
)
def test_no_term_comes_before_its_definition(path):
    """A definition is set in bold. Only the closing note cites the paper's numbers."""
    text = re.sub(r"<!-- (menu|title) -->\n.*", "", path.read_text("utf-8"))
    text = re.sub("<!--.*?-->", "", text.partition("<!-- source -->")[0])
    assert not re.search(r"(Theorem|Lemma|Claim)s? \d", text)
    for term in ("NP-hard", "submodular", "dynamic program", "recurrence", "brute", "pseudo"):
        assert text.find(term) in (-1, text.find(f"**{term}") + 2), term


def test_greedy_is_beaten_and_a_return_grows():
    app = skipped("greedy")
    text = " ".join(block.value for block in app.markdown)
    assert "Greedy influences 6.** It takes Critic (+4), then Finn (+2)" in text
    assert "solver influences 9** with Eve and Finn: proved optimal" in text
    assert "Finn adds 1. After Eve, Finn adds 7. The return has *grown*" in messages(app)
    settled(labelled(app.selectbox, "…after").select("Ann"))
    assert "obeys diminishing returns" in messages(app)


def test_the_visitors_network_is_embedded():
    app = skipped("cliques")
    assert "influence 5. Seeding the highest thresholds (Hal and Ivy) influences 9" in messages(app)
    settled(labelled(app.toggle, "Use my network").set_value(True))
    assert "14 of 14" in messages(app)
    arcs = [len(table.value) for table in switch(app, "lesson_tables", True).dataframe[1::2]]
    assert arcs == [9 * 8, 2 * 13, 14 * 13]


@pytest.mark.parametrize("size", [0, 300])
@pytest.mark.parametrize("lesson", ["cliques", "old-friends"])
def test_a_network_that_does_not_fit_leaves_the_example(lesson, size):
    app = skipped(lesson)
    app.session_state["workspace"].network = mis.Network.from_networkx(nx.path_graph(size))
    assert labelled(settled(app).toggle, "Use my network").disabled and pictures(app)


def test_the_packing_is_read_off_the_seeds():
    app = skipped("knapsack")
    assert "Stove and Food. It weighs 10 ≤ 10 and is worth 15 ≥ 15" in messages(app)
    settled(labelled(app.number_input, "Goal").set_value(15.5))
    assert messages(app).startswith("No:")
    settled(labelled(app.number_input, "Capacity").set_value(1e30))
    assert "The capacity" in app.error[0].value


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([("a", 1, 1), ("a", 2, 2)], "Row 2: the name 'a' is taken"),
        ([(None, float("nan"), 1)], "Row 1: the weight is missing"),
        ([(None, 1, 1)] * 31, "31 items"),
    ],
)
def test_a_bad_table_of_items_is_refused(rows, message):
    with pytest.raises(mis.InputError, match=message):
        knapsack.read_items(pd.DataFrame(rows))


@pytest.mark.parametrize(
    ("shape", "sample"), [("Tree", "company"), ("Path", "high-street"), ("Cycle", "round-table")]
)
def test_each_shape_leads_into_its_tables(shape, sample):
    app = switch(skipped("trees"), "Shape", shape)
    slide(slide(app, "Rounds", 2), "Budget", 5)
    assert f"optimum is {mis.solve(samples.load(sample), 2, 5).value}," in messages(app)
    assert "".join(app.table[0].value.to_numpy().ravel()).count("◂") == 1
    state = press(app, "Open every table").session_state["workspace"]
    assert (state.network.nodes, state.rounds, state.budget) == (samples.load(sample).nodes, 2, 5)


@settings(max_examples=30)
@given(strategies.graphs(most=6))
def test_covers_and_dominating_sets_are_those_of_the_graph(graph):
    plain = nx.create_empty_copy(nx.Graph(graph))
    plain.add_edges_from((u, v) for u, v, weight in graph.edges(data="weight") if weight)
    network = mis.Network.from_networkx(graph)
    cover, guards = classic_problems.vertex_cover(network), classic_problems.domination(network)
    for bits in range(2 ** len(graph)):
        seeds = {v for v in graph if bits >> v & 1}
        covers = all(u in seeds or v in seeds for u, v in plain.edges)
        assert (mis.simulate(cover, seeds, 1).value == len(graph)) == covers
        dominates = nx.is_dominating_set(plain, seeds)
        assert (mis.simulate(guards, seeds, 1).value == len(graph)) == dominates


def test_coverage_counts_the_elements_of_the_best_sets():
    graph = classic_problems.coverage({"X": "ab", "Y": "bc", "Z": "d"}).to_networkx()
    assert [oracle.best_value(graph, 1, budget) for budget in range(4)] == [0, 2, 3, 4]


def test_the_old_friends_report_their_answers():
    app = skipped("old-friends")
    assert "13 of 13 edges" in messages(app)
    assert "9 of 9 nodes" in messages(switch(app, "Problem", "Domination"))
    assert "North and South covers 8 of 9" in messages(switch(app, "Problem", "Maximum coverage"))
    network = edits.set_number(samples.load("company"), "CFO", "cost", 0)
    best = mis.solve(network, 2, 2).value
    assert f"{best} before, and {best - 1} after" in messages(switch(app, "Problem", "Free nodes"))


@pytest.mark.parametrize(
    ("place", "true", "as_printed"),
    [("Trees", 5, 4), ("Paths: timing", 5, 6), ("Paths: threshold 0", 2, 1)],
)
def test_the_counterexamples_are_computed_three_ways(place, true, as_printed):
    app = switch(skipped("proofs"), "Counterexample", place)
    shown = {label: int(value) for label, value in metrics(app).items()}
    assert shown == {"As printed": as_printed, "Corrected": true, "Brute force": true}


@pytest.mark.parametrize("as_tree", [True, False])
def test_a_random_search_faults_only_the_printed_recurrence(as_tree):
    as_printed, corrected = recurrence_check.mistakes(100, 1, as_tree)
    assert as_printed > 0 and corrected == 0


def test_the_visitors_own_network_is_replaced_only_after_a_warning():
    app = skipped("trees")
    state = app.session_state["workspace"]
    state.network, state.sample = edits.remove_node(state.network, "QA"), None
    assert "This replaces your network" in " ".join(text.value for text in settled(app).markdown)
    assert len(state.network) == 13
    assert len(press(app, "Replace it").session_state["workspace"].network) == 14


def test_examples_survive_having_no_seeds_or_no_nodes_left():
    def picking(lesson, key, sample, nodes):
        app = skipped(lesson)
        app.session_state["Problem"] = "Free nodes"
        return messages(switch(app, key, (sample.fingerprint, nodes)))

    company, committee = samples.load("company"), samples.load("committee")
    assert "14 before, and 0 after" in picking("old-friends", "free_nodes", company, company.nodes)
    assert "With 0 seeds you influence 0" in picking("cliques", "committee_seeds", committee, ())
