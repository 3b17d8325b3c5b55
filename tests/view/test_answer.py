from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest

import mis_engine as mis
from mis_engine.api.solve import kind_of
from mis_engine.solvers.core.query import QueryKind
from mis_engine.view.answer import QUESTION_TITLES, UserQuery, describe_answer, nontrivial_bound

PATH = mis.Network.from_networkx(nx.path_graph(9))


@pytest.mark.parametrize(
    ("kind", "bound", "proof"),
    [
        (QueryKind.MAX_VALUE, 8, "no seeds influence more than 8 nodes"),
        (QueryKind.MIN_COST, 1.5, "the cost is at least 1.5"),
        (QueryKind.MIN_ROUNDS, 2, "the rounds needed are at least 2"),
        (QueryKind.MAX_VALUE, 9, "Better seeds may exist."),
        (QueryKind.MIN_COST, 0, "Cheaper seeds may exist."),
        (QueryKind.MIN_COST, 1, "Cheaper seeds may exist."),
        (QueryKind.MIN_ROUNDS, 0, "Faster seeds may exist."),
        (QueryKind.MIN_ROUNDS, 1, "Faster seeds may exist."),
    ],
)
def test_an_unproved_answer_gives_a_nontrivial_bound_and_is_not_called_optimal(kind, bound, proof):
    found = replace(mis.solve(PATH, 2, 1), status=mis.Status.FEASIBLE, bound=bound)
    text = describe_answer(PATH, UserQuery(kind, 2, Fraction(1)), found)
    assert (text.proved, text.status) == (False, "Best found, not proved")
    assert proof in text.proof


def test_the_sentence_on_the_proof_stands_apart_from_the_steps_before_it():
    question = UserQuery(QueryKind.MAX_VALUE, 1, Fraction(2))
    general = mis.Network.from_networkx(nx.petersen_graph())
    found = mis.solve(general, 1, 2)
    steps, proof = describe_answer(general, question, found).method_parts
    assert steps.startswith("The network is") and ". " not in proof
    assert f"{steps} {proof}" == found.reason
    found = mis.solve(PATH, 1, 2)
    assert describe_answer(PATH, question, found).method_parts == ("", found.reason)


def test_a_bound_is_judged_in_the_users_units():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, Fraction(1, 9), "profit")
    nx.set_node_attributes(graph, {0: 0.1, 1: 0.25, 2: 7}, "cost")
    network = mis.Network.from_networkx(graph)
    assert [nontrivial_bound(network, QueryKind.MAX_VALUE, b) for b in (2 / 9, 1 / 3)] == [
        2 / 9,
        None,
    ]
    assert [nontrivial_bound(network, QueryKind.MIN_COST, b) for b in (0.1, 0.25)] == [None, 0.25]


def test_each_question_has_its_goal():
    questions = mis.solve, mis.frontier, mis.min_cost, mis.min_rounds
    assert list(map(kind_of, questions)) == [QueryKind.MAX_VALUE, *QUESTION_TITLES]


def test_a_search_that_found_nothing_is_not_called_impossible():
    question, refused = UserQuery(QueryKind.MIN_ROUNDS, None, Fraction(0)), mis.min_rounds(PATH, 0)
    assert describe_answer(PATH, question, refused).status == "Proved impossible"
    assert not describe_answer(PATH, question, replace(refused, status=mis.Status.UNKNOWN)).proved


def test_profit_is_not_passed_off_as_a_number_of_nodes():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, 2.5, "profit")
    network = mis.Network.from_networkx(graph)
    text = describe_answer(
        network, UserQuery(QueryKind.MAX_VALUE, 1, Fraction(1)), mis.solve(network, 1, 1)
    )
    assert text.figure == "Profit 7.5"
    assert text.meaning == "from 3 of 3 nodes influenced within 1 round"
