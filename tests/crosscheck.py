"""Random networks with awkward numbers, and every method's answers to them against brute force.

The brute force simulates all 2^n seed sets at once in NumPy, and shares no code with the engine.
"""

import math
import random
from contextlib import ExitStack
from fractions import Fraction
from itertools import combinations, pairwise
from unittest import mock

import networkx as nx
import numpy as np

import mis_engine as mis
from mis_engine.solvers import portfolio, verified_cpsat
from mis_engine.solvers.bounds import dual_decomposition, refinement
from mis_engine.solvers.branch_bound import branch_and_bound
from mis_engine.solvers.core import limits
from mis_engine.solvers.heuristics import local_search
from mis_engine.solvers.registry import EXACT, METHODS, method_names
from mis_engine.solvers.treewidth import exact
from tests import oracle

NUMBERS = {
    "whole": lambda rng: rng.randint(1, 5),
    "floats": lambda rng: rng.random(),
    "thirds": lambda rng: rng.randint(1, 6) / rng.choice([3, 3, 7]),
    "huge": lambda rng: rng.randint(1, 10**15),
    "near ties": lambda rng: rng.randint(1, 3) * 10**15 + rng.randint(-2, 2),
    "mixed": lambda rng: rng.randint(1, 9) * 10 ** rng.choice([0, 0, 3, 9, 15]),
    "mixed floats": lambda rng: rng.random() * 10.0 ** rng.choice([-9, -3, 0, 6, 12]),
}
SHAPES = ["general", "general", "narrow", "path", "tree", "cycle", "clique", "mix"]
VARIANTS = {
    "exhaustive": [(branch_and_bound, "python_allowance", lambda _: 0.0)],
    "exhaustive, on threads": [
        (branch_and_bound, "python_allowance", lambda _: 0.0),
        (branch_and_bound, "QUICK_WORK", 0),
    ],
    "treewidth": [(exact, "max_gates", lambda: 100_000)],
    "exhaustive, bit-parallel": [(branch_and_bound, "python_allowance", lambda _: math.inf)],
    # Its bound with one cut edge after another, and little search to hide a false proof.
    "search, with prices": [
        (dual_decomposition, "MIN_SETS", 0),
        (limits, "_ITERATION_SECONDS", 1.0),
        (dual_decomposition, "_MAX_STEPS", 8),
        (dual_decomposition, "_MAX_GATES", 50_000),
        (refinement, "_MAX_CUT", -1),
    ],
    # From a forest, with so little room that the aim must be raised.
    "search, with refinement": [
        (dual_decomposition, "MIN_SETS", 0),
        (limits, "_ITERATION_SECONDS", 1.0),
        (dual_decomposition, "_MAX_STEPS", 1),
        (dual_decomposition, "_WIDENING", 1),
        (refinement, "_STEPS", 1),
        (refinement, "_FIRST_ROOM", 300),
        (refinement, "_MAX_ROOM", 10_000),
    ],
    # With no search or bound to do its work, and no second chance after a false claim.
    "cp-sat, alone": [
        (portfolio, "_apply_bounds", lambda *_: None),
        (local_search.LocalSearch, "advance_inline", lambda *_: None),
        (verified_cpsat, "_try_to_refute", lambda *_: None),
        (verified_cpsat, "_MAX_REFUTATIONS", 1),
    ],
}


def links(shape, size, rng):
    if shape == "path":
        return list(pairwise(range(size)))
    if shape == "clique":
        return list(combinations(range(size), 2))
    if shape == "general":
        return list(nx.gnp_random_graph(size, rng.uniform(2.5, 6) / size, rng).edges)
    if shape == "narrow":
        extra = (tuple(rng.sample(range(size), 2)) for _ in range(rng.randint(2, 4)))
        return [*links("tree", size, rng), *extra]
    if shape == "mix":
        return [(0, 1), (1, 2), (2, 0), *((rng.randrange(3, v), v) for v in range(4, size))]
    ring = rng.randint(3, size) if shape == "cycle" else 1
    cycle = [(v, (v + 1) % ring) for v in range(ring)] if ring > 1 else []
    return [*cycle, *((rng.randrange(v), v) for v in range(ring, size))]


def random_network(shape, size, kind, rng):
    """Thresholds are often a sum of some incoming weights, or just beside one."""

    def column(zeros):
        draw = NUMBERS[kind if rng.random() < 0.75 else rng.choice(list(NUMBERS))]
        same = draw(rng)
        return lambda: same if shape == "clique" else 0 if rng.random() < zeros else draw(rng)

    graph, weight, cost, profit = nx.DiGraph(), column(0), column(0.03), column(0.08)
    graph.add_nodes_from((v, {"cost": cost(), "profit": profit()}) for v in range(size))
    for pair in links(shape, size, rng):
        both = shape == "clique" or rng.random() < 0.8
        for u, v in rng.sample([pair, pair[::-1]], 1 + both):
            graph.add_edge(u, v, weight=weight())
    for v, node in graph.nodes.items():
        weights = [arc["weight"] for arc in graph.pred[v].values()] or [1]
        some = sum(rng.sample(weights, rng.randint(1, len(weights))))
        beside = some + rng.choice([-1, 1]) if isinstance(some, int) else some
        node["threshold"] = rng.choice([some, beside, sum(weights) * rng.random()])
        node["threshold"] *= rng.random() > 0.03
    return mis.Network.from_networkx(graph)


def exact_graph(network):
    """The network's own fractions: what it holds after any rounding that its notes report."""
    graph = nx.DiGraph()
    for v in range(len(network)):
        graph.add_node(v, **{k: getattr(network, k)[v] for k in ("threshold", "cost", "profit")})
    ends = network.source.tolist(), network.target.tolist()
    graph.add_weighted_edges_from(zip(*ends, network.weight.fractions(), strict=True))
    return graph


def as_result(number):
    return int(number) if number.denominator == 1 else float(number)


class BruteForce:
    def __init__(self, graph):
        self.graph, size = graph, len(graph)
        active = np.arange(2**size)[:, None] >> np.arange(size) & 1
        weights, thresholds = np.zeros((size, size), np.int64), np.zeros(size, np.int64)
        for v, node in graph.nodes.items():
            arcs = {u: arc["weight"] for u, arc in graph.pred[v].items()}
            scale = math.lcm(*(weight.denominator for weight in arcs.values()))
            weights[list(arcs), v] = [int(weight * scale) for weight in arcs.values()]
            thresholds[v] = min(math.ceil(node["threshold"] * scale), 2**62)
        (cost, self.cost_scale), (profit, self.profit_scale) = map(self.whole, ("cost", "profit"))
        self.costs, self.values = active @ cost, [active @ profit]
        for _ in range(size):
            active = active | (active @ weights >= thresholds)
            self.values.append(active @ profit)

    def whole(self, name):
        numbers = [node[name] for node in self.graph.nodes.values()]
        scale = math.lcm(*(number.denominator for number in numbers))
        return np.array([int(number * scale) for number in numbers], np.int64), scale

    def within(self, rounds):
        return self.values[-1 if rounds is None else min(rounds, len(self.graph))]

    def best_value(self, rounds, budget):
        affordable = self.costs <= math.floor(budget * self.cost_scale)
        return Fraction(int(self.within(rounds)[affordable].max()), self.profit_scale)

    def least_cost(self, rounds, target):
        enough = self.within(rounds) >= math.ceil(target * self.profit_scale)
        return Fraction(int(self.costs[enough].min()), self.cost_scale)

    def fewest_rounds(self, budget, target):
        rounds = range(len(self.graph) + 1)
        return next((r for r in rounds if self.best_value(r, budget) >= target), None)


def simulated(graph, solution):
    """The exact cost and value of a solution's seeds, which must be what it reports."""
    spread = oracle.spread(graph, solution.seeds, solution.rounds)
    cost, value = oracle.total(graph, solution.seeds, "cost"), oracle.total(graph, spread, "profit")
    assert (solution.cost, solution.value) == (as_result(cost), as_result(value))
    assert solution.spread.round_of == spread
    return cost, value


def random_limits(graph, rng):
    """A budget and a target that some seed set meets exactly, or misses by the least step."""

    def amount(name, most):
        scale = math.lcm(*(node[name].denominator for node in graph.nodes.values()))
        some = oracle.total(graph, rng.sample(list(graph), rng.randint(1, most)), name)
        moved = some + Fraction(rng.choice([0, 0, -1, 1]), scale)
        return min(max(moved, 0), oracle.total(graph, graph, name))

    return amount("cost", min(len(graph) // 2, 6)), amount("profit", len(graph))


def check_answers(network, brute, method, rounds, budget, target):
    """All four questions by one method. An exact method must prove each of its answers."""
    graph, proves = brute.graph, method == "auto" or METHODS[method].kind is EXACT
    options = {"method": method, "time_limit": None, "iterations": None if proves else 200}

    def check_status(solution, found, optimum):
        assert solution.status in (["optimal"] if proves else ["optimal", "feasible"]), solution
        assert solution.status != "optimal" or found == optimum, (solution, optimum)
        assert METHODS[solution.method].fits(network.instance)

    best, optimum = mis.solve(network, rounds, budget, **options), brute.best_value(rounds, budget)
    cost, value = simulated(graph, best)
    assert cost <= budget and best.bound >= as_result(optimum), (best, optimum)
    check_status(best, value, optimum)

    best, optimum = (
        mis.min_cost(network, rounds, target, **options),
        brute.least_cost(rounds, target),
    )
    cost, value = simulated(graph, best)
    assert value >= target and best.bound <= as_result(optimum), (best, optimum)
    check_status(best, cost, optimum)

    best, optimum = (
        mis.min_rounds(network, budget, target, **options),
        brute.fewest_rounds(budget, target),
    )
    cost, value = simulated(graph, best)
    if best.rounds is None:
        assert (best.status, optimum) == ("infeasible", None) or (
            best.status == "unknown" and not proves
        )
    else:
        assert cost <= budget and value >= target and best.bound <= optimum, (best, optimum)
        if best.status == "optimal" or method != "treewidth":  # it may decline some λ
            check_status(best, best.rounds, optimum)
        for others in combinations(best.seeds, len(best.seeds) - 1) if best.seeds else ():
            assert oracle.total(graph, oracle.spread(graph, others, best.rounds), "profit") < target

    points = mis.frontier(network, rounds, budget, **options)
    pairs = [simulated(graph, point) for point in points]
    assert pairs[0][0] == 0 and pairs[-1][0] <= budget
    assert all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(pairs))
    ends = [cost - Fraction(1, brute.cost_scale) for cost, _ in pairs[1:]]
    for point, (_, value), end in zip(points, pairs, [*ends, budget], strict=True):
        optimum = brute.best_value(rounds, end)
        assert point.bound >= as_result(optimum), (point, optimum)
        check_status(point, value, optimum)


def check_small(seed, kind=None, sizes=(5, 13)):
    """One random network, by every method that takes it. Returns the number of answers checked."""
    rng = random.Random(seed)
    shape, kind = SHAPES[seed % len(SHAPES)], kind or rng.choice(list(NUMBERS))
    network = random_network(shape, rng.randint(*sizes), kind, rng)
    brute = BruteForce(exact_graph(network))
    rounds, (budget, target) = (
        rng.choice([0, 1, 1, 2, 2, 3, 4, None]),
        random_limits(brute.graph, rng),
    )
    fitting = (name for name in method_names()[1:] if METHODS[name].fits(network.instance))
    names = {"auto", *fitting, *VARIANTS}
    if shape == "clique" and len(network) > 10:  # with no deadline, CP-SAT tries every order
        names -= {"cp-sat", "cp-sat, alone"}
    for name in sorted(names):
        with ExitStack() as patches:
            for change in VARIANTS.get(name, []):
                patches.enter_context(mock.patch.object(*change))
            try:
                check_answers(network, brute, name.partition(",")[0], rounds, budget, target)
            except Exception as failure:
                if name == "treewidth" and isinstance(failure, mis.InputError):
                    names.remove(name)  # too wide
                    continue
                failure.add_note(f"Seed {seed}, {kind}, {shape}: {name} on {network}.")
                raise
    return 4 * len(names)
