"""The guided walk and the account of bags, against brute force and plain simulation."""

from itertools import combinations

import networkx as nx
import pytest

from mis_engine.textbook import INF
from mis_engine.view.tables import bags
from mis_engine.view.tables.walk import example_tables, walk_steps
from tests import oracle

GRAPH = example_tables(1).instance.network.to_networkx()
ONE_ROUND = [step for step in walk_steps() if step.dp.instance.rounds == 1]


def having(diagram, *roles):
    return {node.name for node in diagram.nodes if node.role in roles}


def counted(diagram):
    return {node.name for node in diagram.nodes if not node.dimmed}


@pytest.mark.parametrize("step", ONE_ROUND, ids=lambda step: str(step.cell.key))
def test_each_cell_is_the_best_that_any_seeds_do_in_the_case_drawn(step):
    dp, kind, part = step.dp, step.cell.key[0], counted(step.case)
    node = dp.names[step.cell.key[1]]
    budget = step.cell.key[{"MIS": 2, "own": 2, "B": 4}.get(kind, 3)]
    given, persuaded = having(step.case, "seeded"), having(step.case, "persuaded")
    values = [-INF]
    for size in range(len(part) + 1):
        for chosen in combinations(part - persuaded, size):
            seeds = given | set(chosen)
            reached = set(oracle.spread(GRAPH, seeds, 1))
            if oracle.total(GRAPH, seeds & part, "cost") <= budget and persuaded <= reached:
                values.append(len(reached & part))
    assert step.cell.value == max(values)
    assert (node in part) == (kind in ("MIS", "own"))


def test_the_last_steps_differ_only_by_the_round_left():
    sooner, later = walk_steps()[len(ONE_ROUND) :]
    assert sooner.cell.value > later.cell.value
    for step, rounds_from_ana in (sooner, 2), (later, 1):
        part = counted(step.case)
        spreads = [oracle.spread(GRAPH, {"Ana", v}, rounds_from_ana) for v in ("Dee", "Eli")]
        assert step.cell.value == max(len(part & set(spread)) for spread in spreads)


def test_each_split_draws_a_real_spread_and_the_best_gives_the_cell():
    steps = [step for step in walk_steps() if step.splits]
    assert {step.cell.key[0] for step in steps} == {"A", "B", "C"}
    for step in steps:
        possible = [split for split in step.splits if split.total != "−∞"]
        assert max(int(split.total) for split in possible) == step.cell.value
        for split in possible:
            won = having(split.diagram, "seeded", "persuaded")
            assert won <= set(oracle.spread(GRAPH, having(split.diagram, "seeded"), 1))
            assert len(won & counted(split.diagram)) == int(split.total)
            assert sum(map(int, split.budgets)) == len(step.splits) - 1


def test_the_walk_follows_the_fill_and_ends_at_the_optimum():
    dp, cells = example_tables(1), [step.cell for step in ONE_ROUND]
    depths = [len(dp.tree.subtree(cell.key[1])) for cell in cells]
    assert depths == sorted(depths) and cells[-1] is dp.record.answer
    assert cells[-1].value == oracle.best_value(GRAPH, 1, 3)


def test_each_bag_separates_and_holds_the_spreads_states():
    graph = bags.ladder().to_networkx()
    round_of = oracle.spread(graph, bags.SEEDS, bags.ROUNDS)
    lacking = set()
    for step in bags.bag_steps():
        bag = [state.name for state in step.states]
        later = set(graph) - {*bag, *step.finished}
        assert not list(nx.edge_boundary(graph, step.finished, later))
        for state in step.states:
            assert state.label == round_of.get(state.name, INF)
            if 0 < state.label < INF:
                helpers = [u for u in graph.pred[state.name] if round_of.get(u, INF) < state.label]
                assert state.lacking == max(2 - len(set(helpers) - later), 0)
                lacking.add(state.lacking)
    assert lacking == {0, 1}
