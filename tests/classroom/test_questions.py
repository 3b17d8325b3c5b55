"""Each generated answer is worked out again from the question's network, in plain Python."""

import base64
import random
from collections import Counter
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import pytest

from mis_engine import InputError
from mis_engine.classroom import question_export
from mis_engine.classroom.question_generators import generate_question
from mis_engine.classroom.questions import PracticeQuestion, QuestionKind
from mis_engine.textbook import fill_tree
from mis_engine.view.tables.notation import cell_name, number
from mis_engine.view.tables.table_set import DPTableSet

STATES = range(8)


def drawn(kind, state=0):
    question = generate_question(QuestionKind(kind), random.Random(state))
    assert PracticeQuestion.loads(question.dumps()) == question
    network = question.task.network
    return question, network.to_networkx(), lambda nodes: {network.nodes[v] for v in nodes}


def follows(graph, node, influenced):
    weight = sum(arc["weight"] for tail, arc in graph.pred[node].items() if tail in influenced)
    return weight >= graph.nodes[node]["threshold"]


def after(graph, seeds, rounds):
    for _ in range(rounds):
        seeds = {node for node in graph if node in seeds or follows(graph, node, seeds)}
    return seeds


def subsets(nodes):
    return [set(it) for size in range(len(nodes) + 1) for it in combinations(nodes, size)]


@pytest.mark.parametrize("state", STATES)
def test_a_round(state):
    question, graph, named = drawn("round", state)
    seeds = named(question.given_seeds)
    assert named(question.nodes) == after(graph, seeds, 2) - after(graph, seeds, 1) != set()


@pytest.mark.parametrize("state", STATES)
def test_a_blocking_group_fits_its_definition(state):
    question, graph, named = drawn("blocking", state)
    blocking = [
        group
        for group in subsets(set(graph) - named(question.given_seeds))
        if not any(follows(graph, node, set(graph) - group) for node in group)
    ]
    assert named(question.nodes) == blocking[-1] == set().union(*blocking)


@pytest.mark.parametrize("state", STATES)
def test_only_the_best_seeds_are_right(state):
    question, graph, named = drawn("seeds", state)
    cheap = [it for it in subsets(graph) if sum(graph.nodes[v]["cost"] for v in it) <= 3]
    best = max(len(after(graph, seeds, 2)) for seeds in cheap)
    index = question.task.network.index
    right = [it for it in cheap if question.mark([index[v] for v in it]).correct]
    assert right == [it for it in cheap if len(after(graph, it, 2)) == best]
    assert right == [named(question.nodes)]


@pytest.mark.parametrize("state", STATES)
def test_a_cell_is_that_of_the_tree_shown(state):
    question, _, _ = drawn("cell", state)
    dp = DPTableSet(fill_tree(question.task.network, 2, 3, "Ana"))
    cells = {f"{cell_name(it.key, dp.names, full=True)} = {number(it.value)}" for it in dp.order}
    name = question.text[-1].removeprefix("What is ").partition("?")[0]
    assert {f"{name} = {question.solution}", *question.cells} <= cells
    assert question.mark(f" {question.solution}.0").correct
    for message, values in question.mistakes.items():
        assert {question.mark(value).feedback for value in values} == {message}
    assert question.mark("1000").feedback == "That is too high."


def test_cells_have_shallow_trees_and_worded_explanations_and_are_hard_to_guess():
    solutions = Counter()
    for state in range(100):
        question, graph, _ = drawn("cell", state)
        assert nx.eccentricity(graph, "Ana") <= 3
        assert question.solution not in question.explanation
        solutions[question.solution] += 1
    assert max(solutions.values()) < 40


def test_wrong_nodes_are_explained():
    question, _, _ = drawn("round")
    mark = question.mark([question.given_seeds[0]])
    assert not mark.correct
    assert mark.feedback.startswith(f"Not {mark.answer}. Seeded")
    assert mark.feedback.endswith(f"You missed {question.solution}.")


@pytest.mark.parametrize(
    ("kind", "sent"),
    [("cell", ""), ("cell", "two"), ("cell", [1]), ("round", "1"), ("seeds", [0, 1, 2, 3])],
)
def test_an_unreadable_answer_is_not_marked(kind, sent):
    with pytest.raises(InputError):
        drawn(kind)[0].mark(sent)


def test_the_exports_hold_the_same_versions_with_their_answers():
    arguments = "A/B <b>&", list(QuestionKind), 2, "state"
    versions = question_export.versions_of(*arguments[1:])
    quiz = ElementTree.fromstring(question_export.moodle_xml(*arguments))
    assert quiz.findtext("*/category/text") == "$course$/top/A//B <b>&/01 Predict a round"
    exported = [it for it in quiz if it.get("type") != "category"]
    expected = [question for same in zip(*versions, strict=True) for question in same]
    for element, question in zip(exported, expected, strict=True):
        answers = {it.findtext("text"): float(it.get("fraction")) for it in element.iter("answer")}
        right = {text: share for text, share in answers.items() if share > 0}
        nodes = {question.task.network.nodes[v] for v in question.nodes}
        assert set(right) == (nodes or {question.solution})
        assert sum(right.values()) == pytest.approx(100, abs=1e-3)
        assert '<img src="@@PLUGINFILE@@/network.svg"' in element.findtext("questiontext/text")
        picture = ElementTree.fromstring(base64.b64decode(element.findtext("questiontext/file")))
        assert "Ana" in picture.itertext()
    sheet = question_export.printable_sheet(*arguments).decode()
    questions, answers = sheet.split('class="answers"', 1)
    assert "<b>" not in sheet and "<strong>" not in questions
    assert all(f"<strong>{question.solution}." in answers for question in expected)
