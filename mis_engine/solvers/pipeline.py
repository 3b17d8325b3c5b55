"""A query on any network: greedy, then the presolve, then the bounds and the method asked for."""

from dataclasses import replace

import numpy as np

from mis_engine.model.instance import Instance
from mis_engine.model.rational import Ints
from mis_engine.solvers import portfolio
from mis_engine.solvers.bounds import linear_relaxation
from mis_engine.solvers.core.limits import SolveLimits
from mis_engine.solvers.core.objective import Frontier, Objective, Presolved, objective_of
from mis_engine.solvers.core.problem import SEEDED, Problem
from mis_engine.solvers.core.query import Query, QueryKind, RawSolution
from mis_engine.solvers.core.shape import shape_of
from mis_engine.solvers.heuristics import baselines
from mis_engine.solvers.presolve.components import ComponentSum, solve_components
from mis_engine.solvers.presolve.contraction import contracted
from mis_engine.solvers.presolve.reductions import reduced
from mis_engine.solvers.registry import METHODS
from mis_engine.utils.errors import pluralise

_FEW_NODES = 20
"""Up to here, splitting into components costs more than it saves."""
_BUDGETS = 64
"""With unequal costs, a baseline's curve comes from runs at up to this many budgets."""
_MAX_POINTS, _MAX_FRONTIER_POINTS = 100_000, 2000
"""In the summed frontier of the components that are solved apart."""


def solve(instance: Instance, name: str, query: Query, limits: SolveLimits) -> list[RawSolution]:
    problem, baseline = (
        Problem(instance, query.rounds),
        METHODS[name].pick if name in METHODS else None,
    )
    pick, target = (
        baseline or baselines.greedy,
        problem.total if query.target is None else query.target,
    )
    first = pick(problem, query.budget, target, limits)
    if baseline or (limits.expired() and len(problem) > _FEW_NODES):
        objective = objective_of(query, Presolved.whole(problem))
        _offer_baseline(objective, first.seeds, pick, limits)
        linear_relaxation.tighten(objective, limits.share(0.2), iterations=3)
        reason = first.rule if baseline else "There was time only for greedy."
        name, reason = name if baseline else "greedy", reason + first.note
    else:
        objective, parts = _presolve(problem, query, first.seeds, name, limits)
        name, reason = portfolio.improve(objective, name, limits)
        if parts:
            reason = f", and then the rest. {reason}" if len(objective.problem) else "."
            reason = f"It was solved in parts: {parts}{reason}"
    cost, value = objective.front.arrays()
    if (objective.upper_bound.at(cost) < value).any():
        raise RuntimeError(
            f"The method {name!r} proved a bound that its own seeds exceed. "
            "This is a bug in mis-engine: please report it with the network."
        )
    limits.report(*objective.best_and_bound())
    return [replace(found, method=name, reason=reason) for found in objective.solutions()]


def _presolve(
    problem: Problem, query: Query, greedy: Ints, name: str, limits: SolveLimits
) -> tuple[Objective, str]:
    """The objective on what is left to solve, and the words for the components solved apart."""
    saving = query.kind is QueryKind.MIN_COST
    everyone = saving and query.target == problem.total
    presolved = reduced(problem, query.budget, everyone)
    if everyone and problem.unbounded:
        presolved, greedy = contracted(presolved, greedy, limits.share(0.1))
    budget = problem.cost(greedy) if saving and not everyone else query.budget
    points = _MAX_FRONTIER_POINTS if query.kind is QueryKind.FRONTIER else _MAX_POINTS
    parts = ComponentSum(budget, everyone, points, presolved.solved)
    if len(presolved.core) > _FEW_NODES:
        keep_largest = name != "auto" or not shape_of(presolved.core.instance).has_dp
        share = limits.share(0.4).without_progress()
        presolved = solve_components(presolved, parts, share, keep_largest)
    objective = objective_of(query, presolved)
    # Greedy's seeds in the core, with the best answer for the rest, are no worse than greedy.
    seeds = np.searchsorted(presolved.nodes, greedy[np.isin(greedy, presolved.nodes)])
    _offer_baseline(objective, seeds, baselines.greedy, limits)
    counts = {"dynamic programming": parts.by_dp, "branch and bound": parts.by_branching}
    words = [f"{pluralise(n, 'component')} by {how}" for how, n in counts.items() if n]
    return objective, " and ".join(words)


def _offer_baseline(
    objective: Objective, seeds: Ints, pick: baselines.Pick, limits: SolveLimits
) -> None:
    """Offer a baseline's seeds and, where they are of use, its answers at lower budgets."""
    problem, curve = objective.problem, isinstance(objective, Frontier)
    objective.offer(seeds)
    if (curve or len(objective.solved.cost) > 1) and not limits.expired():
        gains, _ = baselines.marginal_gains(problem, problem.state(), seeds, -SEEDED, limits)
        costs, values = problem.instance.cost[seeds].cumsum(), problem.free_value + gains.cumsum()
        for size, point in enumerate(zip(costs.tolist(), values.tolist(), strict=False), 1):
            objective.front.offer(seeds[:size], *point)
    if curve and len(problem) and np.ptp(problem.instance.cost):
        # A smaller budget passes over expensive nodes, so its seeds need not be a prefix.
        step, brief = objective.upper_bound.cost_step, limits.share(0.1)
        most = problem.cost(seeds) // step
        runs = min(most, _BUDGETS, _BUDGETS * 1000 // problem.input_size)
        for budget in (most * part // runs * step for part in range(runs)):
            if brief.expired():
                break
            if not (picked := pick(problem, budget, problem.total, brief)).note:
                objective.offer(picked.seeds)
