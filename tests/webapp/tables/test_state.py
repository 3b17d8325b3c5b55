"""Stepping, the self-test, and the shared cache."""

import re
from dataclasses import replace
from fractions import Fraction
from itertools import chain

import networkx as nx
import pytest

from mis_engine.datasets import samples
from mis_engine.model import edits
from mis_engine.model.network import Network
from mis_engine.view.tables import DPTableSet, navigation
from mis_engine.view.tables.practice import practice_tables
from mis_engine.view.tables.questions import CellQuestion, cells_by_idea
from mis_engine.view.tables.walk import walk_steps
from mis_engine.view.tables.worded_rows import worded_rows
from mis_engine.webapp.tables import substitutes, table_cache
from mis_engine.webapp.tables.guides import handle_walk, render_walk
from mis_engine.webapp.tables.picture import labels_shown
from mis_engine.webapp.tables.state import BROWSE, FILL, TEST, TRACE, TablesState
from mis_engine.webapp.tables.table_component import handle, render
from tests import oracle

SAMPLES = ["company", "high-street", "round-table", "committee"]


def request(name):
    network = samples.load(name)
    scenario = network.scenario
    return table_cache.TablesRequest(
        network, scenario.rounds, scenario.budget, table_cache.methods(network)[0]
    )


def start(name, mode):
    dp, state = table_cache.get_tables(request(name)), TablesState(mode)
    state.follow(dp, name, name)
    return dp, state


@pytest.mark.parametrize("name", SAMPLES)
def test_the_traceback_finds_seeds_that_reach_the_optimum(name):
    dp, state = start(name, TRACE)
    network = dp.instance.network
    assert len(labels_shown(dp, state)) < len(network)
    handle(dp, state, "seek", "99999")
    seeds = [network.nodes[v] for v, label in labels_shown(dp, state).items() if label == 0]
    graph = network.to_networkx()
    assert len(oracle.spread(graph, seeds, network.scenario.rounds)) == dp.record.value
    assert oracle.total(graph, seeds, "cost") <= network.scenario.budget


def test_the_fill_shows_no_cell_before_its_turn():
    dp, state = start("company", FILL)
    assert not dp.tree.children[state.cell(dp).key[1]]
    handle(dp, state, "seek", "300")
    assert [cell for cell in dp.order if state.shows(dp, cell)] == dp.order[:301]


def test_following_a_read_and_coming_back():
    dp, state = start("company", BROWSE)
    first = state.cell(dp)
    handle(dp, state, "choose", str(dp.position[first.best[0]]))
    assert state.cell(dp) is first.best[0]
    for action, value in [("choose", "10000000"), ("choose", "x"), ("guess", "1"), ("back", "")]:
        handle(dp, state, action, value)
    assert state.cell(dp) is first


@pytest.mark.parametrize("name", SAMPLES)
def test_the_page_does_not_depend_on_the_hidden_value(name):
    """Change the hidden cell and all that follow it: the HTML must not change."""
    dp, state = DPTableSet(table_cache._fill(request(name))), TablesState(TEST)
    state.test.rng.seed(1)
    state.follow(dp, name, name)
    for idea in range(6):
        cell = state.cell(dp)
        later = dp.order[dp.position[cell] :]
        before, values = render(dp, state), [each.value for each in later]
        for each in later:
            each.value += 1000
        assert render(dp, state) == before
        for each, value in zip(later, values, strict=True):
            each.value = value
        assert not re.search(r'class="[^"]*\b(best|used)\b|Seeds behind', before)
        assert set(labels_shown(dp, state)).isdisjoint(cell.labelling())
        handle(dp, state, "ask", str(idea % 3))


@pytest.mark.parametrize("tree", range(2))
def test_the_self_test_of_a_tree_shows_all_that_it_reads_and_no_symbol(tree):
    dp, state = practice_tables(tree), TablesState(TEST)
    state.follow(dp, tree, tree)
    for cell in chain(*cells_by_idea(dp).values()):
        rows = dict(worded_rows(dp, cell, navigation.reads(cell)))
        assert {cell, *navigation.reads(cell)} <= {*chain(*rows.values())}
        *_, above, own = rows.values()
        assert above[own.index(cell)].value != cell.value and len(rows) <= 6
        state.key = cell.key
        for given_up in False, True:
            state.test.question = CellQuestion(cell.key, given_up=given_up)
            words = render(dp, state).split('<details class="formula">')[0]
            assert not re.search(r"MIS|[τσ′\[]|profit|\b[a-z]\s=\s\d", words)


def test_a_wrong_guess_keeps_the_cell_hidden():
    dp, state = start("company", TEST)
    hidden = state.cell(dp)
    handle(dp, state, "choose", "0")
    handle(dp, state, "guess", "-inf")
    assert state.cell(dp) is hidden and not state.shows(dp, hidden)
    assert "It can be done" in render(dp, state)
    handle(dp, state, "reveal")
    handle(dp, state, "guess", str(hidden.value))
    assert state.shows(dp, hidden) and not state.test.passed


def test_the_walk_tells_each_conclusion_only_after_the_answer():
    state = TablesState()
    for place, step in enumerate(walk_steps()):
        handle_walk(state, "seek", str(place))
        handle_walk(state, "guess", "99")
        assert "✗ Not 99" in render_walk(state) and step.conclusion not in render_walk(state)
        handle_walk(state, "guess", str(step.cell.value))
        assert step.conclusion in render_walk(state)
    handle_walk(state, "finish")
    assert state.mode == TEST


def test_names_stay_text_on_the_page():
    network = samples.load("company")
    named = edits.rename(network, network.nodes[0], "<img src=x>{v}")
    dp = table_cache.get_tables(replace(request("company"), network=named))
    for table in navigation.tabs(dp, navigation.answer_cell(dp)):
        page = render(dp, TablesState(BROWSE, key=navigation.entry(dp, table).key))
        assert "<img" not in page and "&lt;img src=x&gt;{v}" in page


def test_the_cache_goes_by_content_and_is_bounded():
    first = request("company")
    dp = table_cache.get_tables(first)
    assert table_cache.get_tables(replace(first, network=replace(first.network))) is dp
    small = request("committee")
    for budget in range(200):
        table_cache.get_tables(replace(small, budget=Fraction(budget)))
    assert table_cache.get_tables(first) is not dp


def test_substitutes_are_trees_made_of_the_networks_own_arcs():
    network = Network.from_networkx(nx.les_miserables_graph())
    whole = network.to_networkx()
    spanning, part = substitutes.spanning_tree(network), substitutes.subtree(network, 5, 15)
    assert (len(spanning), len(part)) == (77, 15) and network.nodes[5] in part.index
    for tree in (spanning.to_networkx(), part.to_networkx()):
        assert nx.is_tree(tree.to_undirected())
        assert all(whole.edges[arc] == tree.edges[arc] for arc in tree.edges)
        assert all(whole.nodes[v]["threshold"] == tree.nodes[v]["threshold"] for v in tree)
