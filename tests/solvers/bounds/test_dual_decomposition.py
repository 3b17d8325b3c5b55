"""The bound from prices on cut edges: never below the optimum, and close to it."""

import math
import random
from unittest import mock

import networkx as nx
import numpy as np
import pytest

import mis_engine as mis
from mis_engine.solvers.bounds import dual_decomposition, refinement
from mis_engine.solvers.bounds.prices import Prices
from mis_engine.solvers.core.limits import SolveLimits, TimeAccount
from mis_engine.solvers.core.objective import MaxValue, MinCost, Presolved
from mis_engine.solvers.core.problem import Problem
from mis_engine.solvers.presolve.reductions import reduced
from mis_engine.solvers.treewidth.circuit import CircuitBuilder
from mis_engine.solvers.treewidth.elimination import Eliminator
from tests import crosscheck


def priced(objective, budget):
    """Rough prices on a circuit that keeps only a forest."""
    labelling, limits = dual_decomposition.relaxed_labelling(objective.problem), SolveLimits()
    eliminator = Eliminator(objective.problem, labelling.thresholds, labelling.levels)
    builder = CircuitBuilder(objective.problem, labelling, budget, 10**7, limits)
    prices = Prices(objective, labelling.levels, budget)
    prices.move_to(builder.build(eliminator.eliminate(limits, max_table=1)))
    dual_decomposition.optimise(objective, prices, (0.3, 0.1), 20, limits)
    return prices


@pytest.mark.parametrize("kind", crosscheck.NUMBERS)
@pytest.mark.parametrize("rounds", [1, 3, None])
def test_any_prices_give_a_bound_at_every_cost(kind, rounds):
    network = crosscheck.random_network("general", 12, kind, random.Random(3))
    brute = crosscheck.BruteForce(crosscheck.exact_graph(network))
    budget = int(network.instance.cost.sum())
    presolved = reduced(Problem(network.instance, rounds or 12), budget)
    objective = MaxValue(presolved, budget // 12)
    prices = priced(objective, budget)
    assert prices.circuit.cut
    best = prices.x
    for multiplier in (0.01, 0.3, 1, 3, 10, 1000):
        prices.x = best + np.random.default_rng(0).normal(0, 0.05, len(best))
        prices.x[-1] = multiplier
        dual_decomposition.add_bound(objective, prices)
    bounds = objective.upper_bound.at(brute.costs) + presolved.solved.value[0]
    assert (bounds >= brute.within(rounds)).all()
    assert bounds.min() < brute.within(rounds).max() or kind in ("floats", "mixed")


def check_refinement(seed, kind, room):
    """From no known seeds, so that a state dropped wrongly shows. Returns whether it proved."""
    rng = random.Random(seed)
    network = crosscheck.random_network("general", rng.randint(8, 13), kind, rng)
    brute, rounds = crosscheck.BruteForce(crosscheck.exact_graph(network)), rng.randint(1, 4)
    values, problem = brute.within(rounds), Problem(network.instance, rounds)
    some = sum(1 << v for v in rng.sample(range(len(network)), 3))
    budget, target = int(brute.costs[some]), int(values[some])
    presolved = reduced(problem, budget if seed % 2 else int(brute.costs.max()))
    objective = MaxValue(presolved, budget) if seed % 2 else MinCost(presolved, target)
    if not objective.is_proved():
        prices = priced(objective, int(objective.corners()[0][-1]))
        with mock.patch.multiple(refinement, _FIRST_ROOM=room, _MAX_ROOM=room):
            refinement.refine(objective, prices, TimeAccount(SolveLimits()), math.inf)
    best, bound = objective.best_and_bound()
    if seed % 2:
        assert best <= values[brute.costs <= budget].max() <= bound
    else:
        assert bound <= brute.costs[values >= target].min() <= best
    return best == bound


@pytest.mark.parametrize("kind", crosscheck.NUMBERS)
def test_putting_the_edges_back_proves_the_optimum(kind, monkeypatch):
    monkeypatch.setattr(dual_decomposition, "_EXACT_DEGREE", 13)  # rounded weights leave a gap
    assert all(check_refinement(seed, kind, 10**6) for seed in range(8))


@pytest.mark.parametrize("kind", crosscheck.NUMBERS)
def test_with_little_room_it_still_gives_a_bound(kind):
    assert False in {check_refinement(seed, kind, room) for seed in range(8) for room in (30, 300)}


def test_it_comes_close_on_a_small_world():
    network = mis.Network.from_networkx(nx.watts_strogatz_graph(60, 4, 0.1, seed=1))
    presolved, limits = Presolved.whole(Problem(network.instance, 4)), SolveLimits(iterations=10**6)
    best = mis.solve(network, 4, 5, "exhaustive", None)
    most, least = MaxValue(presolved, 5), MinCost(presolved, best.value)
    for objective in (most, least):
        objective.offer(network.locate(best.seeds))
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(dual_decomposition, "MIN_SETS", 0)
            dual_decomposition.improve(objective, limits)
    assert best.value <= most.best_and_bound()[1] <= 1.25 * best.value
    assert 4 <= least.best_and_bound()[1] <= 5
