"""Reductions keep the optimum, and bounds stay on the right side of it."""

import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import mis_engine as mis
from mis_engine.solvers import pipeline
from mis_engine.solvers.bounds import clusters, linear_relaxation
from mis_engine.solvers.core.limits import SolveLimits
from mis_engine.solvers.core.objective import Frontier, MaxValue, MinCost, Presolved
from mis_engine.solvers.core.problem import Problem
from mis_engine.solvers.presolve.contraction import contracted
from mis_engine.solvers.presolve.reductions import reduced
from tests import crosscheck, oracle, strategies
from tests.solvers import support
from tests.solvers.support import check_questions, majority, problem_of, random_graph

ROUNDS = [1, 2, 3, None]


def outcomes(presolved):
    """The cost and value of every seed set of a reduced problem, with the seeds taken for it."""
    core, solved = presolved.core, presolved.solved
    for size in range(len(core) + 1):
        for seeds in map(list, combinations(range(len(core)), size)):
            chosen = np.array(seeds, np.int64)
            yield core.cost(chosen) + solved.cost[0], core.value(chosen) + solved.value[0]


@settings(max_examples=150)
@given(strategies.graphs(6), strategies.rounds, strategies.budgets)
def test_reductions_keep_the_optimum(graph, rounds, budget):
    problem = problem_of(graph, rounds)
    presolved = reduced(problem, budget)
    assert presolved.core.instance.cost.all()
    best = max(value for cost, value in outcomes(presolved) if cost <= budget)
    assert best == oracle.best_value(graph, rounds, budget)
    presolved = reduced(problem, int(problem.instance.cost.sum()), everyone=True)
    least = min(cost for cost, value in outcomes(presolved) if value == problem.total)
    assert least == oracle.least_cost(graph, rounds, problem.total)


@pytest.mark.parametrize("kind", crosscheck.NUMBERS)
def test_contraction_keeps_the_least_cost_and_a_given_cover(kind):
    removed = 0
    for seed in range(25):
        rng, shape = random.Random(seed), ("narrow", "general")[seed % 2]
        graph = crosscheck.exact_graph(crosscheck.random_network(shape, 9, kind, rng))
        for node in graph.nodes.values():
            node.update(profit=1, threshold=node["threshold"] / rng.randint(1, 3))
        network = mis.Network.from_networkx(graph)
        problem = Problem(network.instance, 9)
        brute = crosscheck.BruteForce(crosscheck.exact_graph(network))
        covers = np.flatnonzero(brute.within(None) == 9)
        best = covers[np.argmin(brute.costs[covers])]
        before = reduced(problem, int(brute.costs.max()), everyone=True)
        for given_cover in (best, rng.choice(covers)):
            cover = np.flatnonzero(given_cover >> np.arange(9) & 1)
            after, seeds = contracted(before, cover, SolveLimits())
            seeds = np.union1d(np.intersect1d(seeds, after.nodes), after.solved.seeds(0))
            assert problem.value(seeds) == 9 and problem.cost(seeds) <= problem.cost(cover)
        assert min(cost for cost, value in outcomes(after) if value == 9) == brute.costs[best]
        removed += len(before.core) - len(after.core)
    assert removed > 25


def test_what_the_reductions_remove():
    graph = majority(nx.path_graph(7))
    graph.nodes[0]["cost"] = 0
    graph.nodes[2].update(threshold=2)
    graph.nodes[4].update(threshold=3, cost=9)
    graph.nodes[6]["profit"] = 0
    graph.remove_edge(6, 5)
    presolved = reduced(problem_of(graph, None), budget=2)
    assert presolved.nodes.tolist() == [2, 3, 5]
    assert (presolved.solved.seeds(0).tolist(), presolved.solved.value[0]) == ([0], 2)


@pytest.mark.parametrize("method", ["auto", "exhaustive", "cp-sat", "search"])
@pytest.mark.parametrize("seed", range(4))
def test_components_are_solved_apart(monkeypatch, method, seed):
    monkeypatch.setattr(pipeline, "_FEW_NODES", 0)
    removed, solve_components = [], pipeline.solve_components

    def counting(presolved, *others):
        left = solve_components(presolved, *others)
        removed.append(len(presolved.core) - len(left.core))
        return left

    monkeypatch.setattr(pipeline, "solve_components", counting)
    graph = nx.disjoint_union_all(
        [random_graph(4, 3, seed), random_graph(4, 2.5, seed + 9), majority(nx.path_graph(2))]
    )
    limits = SolveLimits(iterations=300) if method == "search" else SolveLimits()
    check_questions(graph, ROUNDS[seed], 4, 9, method, limits, exact=method != "search")
    assert min(removed, default=0) > 0


def test_many_components_are_proved_together():
    pieces = [nx.karate_club_graph()] * 12 + [nx.path_graph(9), nx.complete_graph(5)] * 6
    problem = problem_of(majority(nx.disjoint_union_all(pieces)), 3)
    answer = support.maximise(problem.instance, 3, 36, SolveLimits())
    assert answer.value == answer.bound >= 12 * 28
    assert "12 components by dynamic programming and 11 components by branch" in answer.reason


@pytest.mark.parametrize("scale", [1, 3 * 10**16])
@pytest.mark.parametrize(
    ("tighten", "effort"),
    [(linear_relaxation.tighten, 20), (clusters.tighten, 4)],
    ids=["relaxation", "clusters"],
)
def test_bounds_hold_at_every_cost(tighten, effort, scale):
    """The total profit is a bound too, so each must also come close to some seeds' value."""
    close = set()
    for seed in range(12):
        graph, rounds = random_graph(9, 3, seed, scale), ROUNDS[seed % 4]
        for node in graph.nodes.values():
            node.update(cost=max(node["cost"], 1), threshold=max(node["threshold"], 2 * scale))
        presolved = Presolved.whole(problem_of(graph, rounds))
        costs, values = np.array(oracle.outcomes(graph, rounds), dtype=object).T.astype(np.int64)
        budget, total = int(costs.max()) // 3, presolved.core.total
        for objective in (
            MaxValue(presolved, budget),
            Frontier(presolved, budget),
            MinCost(presolved, total),
        ):
            tighten(objective, SolveLimits(), effort)
            bounds = objective.upper_bound.at(costs)
            assert (bounds >= values).all()
            if ((values > 0) & (bounds < total) & (bounds - values < scale)).any():
                close.add(type(objective))
    assert close >= {MaxValue, Frontier}


@pytest.mark.parametrize("rounds", [3, None])
def test_bounds_are_far_better_than_the_trivial_ones(rounds):
    problem = problem_of(majority(nx.connected_caveman_graph(40, 8)), rounds)
    given, limits = (problem.instance, problem.rounds), SolveLimits(iterations=100)
    assert support.maximise(*given, 20, limits, "search").bound < problem.total / 2
    answer = support.minimise(*given, problem.total, limits, "search")
    assert answer.bound > len(answer.seeds) / 2
