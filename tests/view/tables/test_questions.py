"""The self-test's choice of cells, and its diagnosis of wrong answers."""

import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mis_engine.model.network import Network
from mis_engine.textbook import INF, fill_clique, fill_path, fill_tree
from mis_engine.view.tables import DPTableSet
from mis_engine.view.tables.mistakes import Mistake, diagnose, feedback, mistaken_values
from mis_engine.view.tables.practice import practice_tables
from mis_engine.view.tables.questions import TREE_IDEAS, SelfTest, cells_by_idea
from mis_engine.view.tables.walk import example_tables
from tests.textbook.cases import SHAPES, decimal, unit

ANA, BO = 0, 1


@pytest.mark.parametrize(
    ("key", "answer", "mistake"),
    [
        (("MIS", ANA, 3, 0, 2), 5, Mistake.FORGOT_COST),
        (("MIS", ANA, 3, 0, 2), 3, Mistake.FORGOT_PROFIT),
        (("MIS", BO, 1, 0, 2), 3, Mistake.FORGOT_COST),
        (("MIS", BO, 1, 0, 2), 7, Mistake.IS_IMPOSSIBLE),
        (("C", ANA, 2, 2), 4, Mistake.WHOLE_BUDGET_TWICE),
        (("C", ANA, 2, 3), 3, Mistake.NO_SPLIT),
        (("C", ANA, 2, 3), 2, Mistake.NOT_THE_BEST),
        (("C", ANA, 2, 3), -INF, Mistake.IS_POSSIBLE),
        (("C", ANA, 2, 3), 9, Mistake.TOO_HIGH),
        (("B", ANA, 1, 1, 1, 1), 1, Mistake.IGNORED_THRESHOLD),
        (("free", BO, 0, 1), 1, Mistake.IGNORED_PARENT),
        (("free", BO, 1, 1), 2, Mistake.ROUND_TOO_MANY),
    ],
)
def test_mistakes_worked_out_on_the_walks_tree(key, answer, mistake):
    dp = example_tables(1)
    assert diagnose(dp, dp.record[key], answer) is mistake


def test_mistakes_on_a_path_and_a_complete_graph():
    path = DPTableSet(fill_path(Network.from_networkx(unit(nx.path_graph(5))), 2, 1))
    assert diagnose(path, path.record["f", None, 3, 3, 1, 1], 2) is Mistake.TOO_HIGH
    assert diagnose(path, path.record["f", None, 5, 5, 1, 1], 1) is Mistake.ROUND_TOO_MANY
    assert diagnose(path, path.record["f", None, 4, 4, 0, 1], 1) is Mistake.FORGOT_COST
    graph = unit(nx.complete_graph(4))
    nx.set_node_attributes(graph, {0: 1, 1: 2, 2: 3, 3: 3}, "threshold")
    clique = DPTableSet(fill_clique(Network.from_networkx(graph), 3, 1))
    assert diagnose(clique, clique.record["count", 1], 3) is Mistake.ROUND_TOO_MANY
    assert diagnose(clique, clique.record["count", 2], 1) is Mistake.FORGOT_EARLIER_ROUNDS


@pytest.mark.parametrize("shape", SHAPES)
@settings(max_examples=12)
@given(st.data())
def test_only_the_cells_value_is_right_and_every_mistake_has_a_message(shape, data):
    fill, graphs = SHAPES[shape]
    graph = data.draw(graphs(5))
    graph = data.draw(st.sampled_from([graph, decimal(graph)]))
    dp = DPTableSet(fill(Network.from_networkx(graph), data.draw(st.integers(0, 2)), 2))
    for cell in dp.order:
        assert diagnose(dp, cell, cell.value) is None
        wrong = {0, 99, INF}.union(*mistaken_values(dp, cell).values()) - {cell.value}
        assert all(feedback(dp, cell, diagnose(dp, cell, answer)) for answer in wrong)


@pytest.mark.parametrize("random_state", range(3))
def test_no_question_is_answered_by_a_neighbour_or_without_a_split(random_state):
    dp = practice_tables(random_state)
    groups = cells_by_idea(dp)
    assert tuple(groups) == TREE_IDEAS and len(groups) == 4
    for cell in (cell for cells in groups.values() for cell in cells):
        rows = list(dp.table_of(cell).rows.values())
        [(r, c)] = [(r, row.index(cell)) for r, row in enumerate(rows) if cell in row]
        above = rows[r - 1][max(c - 1, 0) : c + 2] if r else []
        assert cell.value not in [other.value for other in [*above, *rows[r][:c][-1:]]]
        if cell.key[0] in ("A", "B", "C"):
            budget = dp.instance.budgets.points[c]
            assert 0 < cell.best[1].key[-1] < budget


def test_a_wrong_answer_gets_another_try_and_another_cell_of_the_same_idea():
    dp, test = practice_tables(0), SelfTest(random.Random(0))
    for idea in TREE_IDEAS:
        test.ask(dp)
        first = dp.record[test.question.key]
        test.submit(dp, "many")
        assert "is not a number" in test.question.message and not test.question.mistakes
        wrong = min(mistaken_values(dp, first)[min(idea.mistakes)])
        test.submit(dp, str(wrong))
        assert test.question.is_open and len(test.question.mistakes) == 1
        test.submit(dp, str(first.value))
        assert test.question.solved and idea not in test.passed
        test.ask(dp)
        assert test.idea is idea and test.question.key != first.key
        test.submit(dp, f" {dp.record[test.question.key].value}.0")
    assert test.passed == set(TREE_IDEAS)


def test_tables_with_nothing_to_ask():
    dp, test = DPTableSet(fill_tree(Network.from_networkx(nx.path_graph(3)), 0, 0)), SelfTest()
    test.ask(dp)
    test.submit(dp, "1")
    assert test.question is None and not test.passed
