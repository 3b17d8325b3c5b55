"""An upper bound by dual decomposition: exact on a narrow subgraph, with prices on the other edges.

A cut edge {u, v} joins u to a copy of v. The copy takes any label, with or without u's help, and
pays a price for it, which v receives for the same choice. In a true solution the two agree, so the
best score is a bound for any prices. With only a forest kept, the best prices give at least the
linear relaxation in which an edge carries influence one way. Keeping more edges, and so whole small
clusters, can only lower that. Where few edges are cut, `refinement` then puts them back.
"""

import math
from itertools import islice

import numpy as np

from mis_engine.solvers.bounds import refinement
from mis_engine.solvers.bounds.prices import GATE_SECONDS, Prices
from mis_engine.solvers.core.limits import SolveLimits, TimeAccount
from mis_engine.solvers.core.objective import Frontier, Objective
from mis_engine.solvers.core.pareto import LinearBound
from mis_engine.solvers.core.problem import Problem
from mis_engine.solvers.treewidth.circuit import CircuitBuilder, Labelling, max_gates
from mis_engine.solvers.treewidth.elimination import Eliminator, edges_of

REASON = (
    "The bound comes from solving a narrow part of the network exactly, with prices on the rest."
)
MIN_SETS = 1e8
"""With fewer affordable seed sets, branch and bound is quicker than this."""
_MAX_INPUT_SIZE, _MAX_GATES = 400_000, 40_000_000
_EDGE_SECONDS = 1e-4
"""About the time to compile an edge."""
_WIDENING = 10
"""The factor by which the largest table grows from one circuit to the next."""
_TEMPERATURES: tuple[float, ...] = 0.15, 0.1, 0.06, 0.035, 0.02
_WARM_TEMPERATURES = 0.12, 0.07, 0.035, 0.012
"""In typical profits, for the first circuit and for the later ones."""
_MIN_STEPS, _MAX_STEPS = 60, 240
_TRY_SECONDS, _MAX_TRIES = 1e-5, 100
_MIN_GAIN = 0.04
"""Two circuits in a row that close less than this share of the gap end the work."""
_EXACT_DEGREE, _STEPS_PER_ARC = 4, 5
"""With more arcs in, large weights are rounded up to this many steps for each."""


def improve(objective: Objective, limits: SolveLimits) -> str:
    problem, time = objective.problem, TimeAccount(limits)
    if objective.is_proved() or objective.affordable_sets() < MIN_SETS:
        return REASON
    compiling = problem.input_size * _EDGE_SECONDS / 2
    if problem.input_size > _MAX_INPUT_SIZE or 3 * compiling > time.remaining():
        return REASON
    labelling, budget = relaxed_labelling(problem), int(objective.corners()[0][-1])
    prices = Prices(objective, labelling.levels, budget)
    eliminator = Eliminator(problem, labelling.thresholds, labelling.levels)
    narrowest = 2.0 * (labelling.levels + 2)
    table, temperatures = narrowest * _WIDENING, _TEMPERATURES
    elimination, small_gains, tries, reason = None, 0, 0, REASON
    while small_gains < 2 and objective.should_continue(limits):
        first, gap = temperatures is _TEMPERATURES, objective.gap()
        elimination = eliminator.fewest_cuts(limits, table, elimination, tries)
        seconds = time.remaining() - compiling
        most = min(_MAX_GATES, seconds / _MIN_STEPS / GATE_SECONDS)
        if not elimination or elimination.gates > most:
            if not first or table == narrowest:
                break
            table = narrowest  # a forest is all that there is time for
            continue
        builder = CircuitBuilder(problem, labelling, budget, min(max_gates(), _MAX_GATES), limits)
        prices.move_to(builder.build(elimination))
        time.spend(compiling)
        step = prices.step_seconds
        refinable = refinement.applies(objective, prices)
        # Time is kept for a wider circuit only if there could be enough for one.
        wider = _WIDENING * _MIN_STEPS * step
        last = table == narrowest or (4 if refinable else 2) * wider > seconds
        steps = min(seconds / step / 5, _MAX_STEPS / (1 + refinable))
        if last and not refinable:
            steps = min(seconds / step, 5 * _MAX_STEPS)
        optimise(objective, prices, temperatures, int(steps), limits)
        time.spend(steps * step)
        if refinable and (last or not first):
            before = objective.best_and_bound()[1]
            refinement.refine(objective, prices, time, math.inf if last else 2 * wider)
            reason = reason if objective.best_and_bound()[1] == before else refinement.REASON
        if not elimination.cut or table == narrowest or (refinable and last):
            break
        table, temperatures = table * _WIDENING, _WARM_TEMPERATURES
        tries = int(min(seconds / 15 / (problem.input_size * _TRY_SECONDS), _MAX_TRIES))
        stalled = not first and objective.gap() > (1 - _MIN_GAIN) * gap
        small_gains = small_gains + 1 if stalled else 0
    return reason


def optimise(
    objective: Objective,
    prices: Prices,
    temperatures: tuple[float, ...],
    steps: int,
    limits: SolveLimits,
) -> None:
    """Lower the bound at each temperature in turn, and then offer the likeliest seeds."""
    for stage, temperature in enumerate(temperatures):
        if not objective.should_continue(limits):
            return
        share, (costs, needs) = (
            limits.share(1 / (len(temperatures) - stage)),
            objective.open_corners(),
        )
        aim = (costs[-1:], needs[-1:]) if isinstance(objective, Frontier) else (costs, needs)
        for _ in islice(prices.descend(aim, temperature), steps // len(temperatures) + 1):
            if not objective.should_continue(share):
                break
        add_bound(objective, prices)
    cost = objective.problem.instance.cost
    order = np.argsort(-prices.chance[1 : 1 + len(cost)], kind="stable")
    objective.offer(order[cost[order].cumsum() <= objective.core_budget()])


def add_bound(objective: Objective, prices: Prices) -> None:
    """For every affordable set, gain × value − charge × cost is at most the top score."""
    top, (gain, charge), cost = prices.maximise(), prices.rates, objective.problem.instance.cost
    if math.isfinite(top):
        line = LinearBound.of(top / gain, cost.astype(float) * (charge / gain), cost)
        objective.upper_bound.add(line, prices.budget)


def relaxed_labelling(problem: Problem) -> Labelling:
    """With many rounds the deadline is dropped, and help may go round a cycle."""
    thresholds, weights = [], []
    for v in range(len(problem)):
        threshold, arcs = problem.instance.reduced_threshold(v)
        steps = _STEPS_PER_ARC * len(arcs)
        if len(arcs) > _EXACT_DEGREE and threshold > steps:
            threshold, arcs = steps, {u: -(-w * steps // threshold) for u, w in arcs.items()}
        thresholds.append(threshold)
        weights.append(arcs)
    weak = frozenset(() if problem.few_rounds else edges_of(problem))
    return Labelling(problem.layers or 1, weak, thresholds, weights)
