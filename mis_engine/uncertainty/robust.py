"""Seeds that do best on average when the thresholds are uncertain."""

import threading
from collections.abc import Hashable
from dataclasses import dataclass

from mis_engine.api.solve import Amount
from mis_engine.api.solver_call import SolverCall, in_units
from mis_engine.model.network import Network
from mis_engine.model.rational import Number
from mis_engine.solvers.core.limits import SolveLimits
from mis_engine.solvers.core.query import QueryKind
from mis_engine.uncertainty.monte_carlo import Simulations, simulate_within
from mis_engine.uncertainty.noise import Noise, check_noise, threshold_ranges
from mis_engine.uncertainty.reverse_sampling import fit_uniform
from mis_engine.uncertainty.sample_average import fit_noisy
from mis_engine.utils.arguments import check_rounds
from mis_engine.utils.errors import abridge

REPORT_RUNS = 2000


@dataclass(frozen=True)
class RobustPlan:
    """Seeds chosen for their mean over drawn thresholds. They are never proved to be the best."""

    seeds: tuple[Hashable, ...]
    cost: Number
    rounds: int | None
    mean: float
    """The mean value over fresh draws, which played no part in choosing the seeds."""
    interval: tuple[float, float]
    """The 95% confidence interval of that mean."""
    simulations: Simulations
    """The fresh draws: 2,000, or as few as 30 if time ran out."""

    def __repr__(self) -> str:
        (low, high), seeds = self.interval, abridge(map(repr, self.seeds), len(self.seeds))
        return (
            f"<RobustPlan: mean {self.mean:g} (95% interval {low:g} to {high:g}), "
            f"cost {self.cost}, rounds {self.rounds}, seeds [{seeds}]>"
        )


def solve_robust(
    network: Network,
    rounds: int | None,
    budget: Amount,
    noise: Noise = 0.2,
    time_limit: float | None = 10,
    random_state: int = 0,
    *,
    stop: threading.Event | None = None,
) -> RobustPlan:
    """Choose seeds costing at most `budget` for the highest mean value over drawn thresholds.

    `noise` is as in `simulate_many`. The search ends by itself, or after `time_limit` seconds, or
    once `stop` is set. With time to spare, equal calls give equal plans.

    >>> import networkx as nx
    >>> star = Network.from_networkx(nx.star_graph(5))
    >>> plan = solve_robust(star, rounds=1, budget=1, noise="uniform")
    >>> plan.seeds, plan.mean
    ((0,), 6.0)
    """
    call = SolverCall(network, "auto", time_limit, random_state, None, None, stop)
    rounds, noise, instance = check_rounds(rounds), check_noise(noise), network.instance
    query = call.query(QueryKind.MAX_VALUE, rounds, budget, None)
    ranges, stop = threshold_ranges(network, noise), stop or threading.Event()
    limits = SolveLimits(call.started + call.seconds, call.random_state, stop=stop)
    if noise == "uniform":
        seeds = fit_uniform(instance, query.rounds, query.budget, limits.share(0.8))
    else:
        seeds = fit_noisy(instance, ranges, query, limits.share(0.85))
    fresh = simulate_within(network, ranges, seeds, rounds, REPORT_RUNS, limits)
    ids = tuple(map(network.nodes.__getitem__, seeds.tolist()))
    cost = in_units(instance.cost[seeds].sum(), network.cost_scale)
    return RobustPlan(ids, cost, rounds, fresh.mean, fresh.interval, fresh)
