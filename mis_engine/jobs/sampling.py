"""The queue's tasks that are not solves: two plans under noise, and a batch of an experiment."""

import threading
import time
from collections.abc import Hashable
from dataclasses import dataclass

from mis_engine.api.solve import Amount
from mis_engine.jobs.job import SamplingResult
from mis_engine.model.network import Network
from mis_engine.solvers.core.limits import SolveLimits
from mis_engine.uncertainty.design import Design
from mis_engine.uncertainty.monte_carlo import Simulations, simulate_within
from mis_engine.uncertainty.noise import Noise, threshold_ranges
from mis_engine.uncertainty.robust import REPORT_RUNS, RobustPlan, solve_robust
from mis_engine.utils.jit import clock

BATCH_SECONDS = 1.0
"""A batch starts no run after this long, so that other visitors get their turns."""


@dataclass(frozen=True)
class PlanComparison(SamplingResult):
    """Given seeds and a robust plan, on the same draws of the thresholds."""

    given: Simulations
    robust: RobustPlan


def compare_plans(
    network: Network,
    seeds: tuple[Hashable, ...],
    rounds: int | None,
    budget: Amount,
    noise: Noise,
    time_limit: float,
    stop: threading.Event,
    **_: object,
) -> PlanComparison:
    limits = SolveLimits(clock() + time_limit, stop=stop)
    ranges, located = threshold_ranges(network, noise), network.locate(seeds)
    given = simulate_within(network, ranges, located, rounds, REPORT_RUNS, limits.share(0.2))
    robust = solve_robust(network, rounds, budget, noise, limits.remaining(), stop=stop)
    return PlanComparison(given, robust)


@dataclass(frozen=True)
class RunBatch(SamplingResult):
    rows: list[dict[str, object]]


def run_batch(
    network: Network, design: Design, first: int, stop: threading.Event, **_: object
) -> RunBatch:
    """The experiment's next runs, from number `first`."""
    from mis_engine.uncertainty.experiments import run_rows  # only this task needs pandas

    own = network if design.family == "rewired" else None
    # Not `clock`, which stands still while plain Python runs in place of a kernel.
    rows, end = [], time.monotonic() + BATCH_SECONDS
    # A run is never interrupted, or a crowded queue could keep a long one from ever ending.
    for row in run_rows(design, own, range(first, len(design)), threading.Event()):
        rows.append(row)
        if stop.is_set() or time.monotonic() > end:
            break
    return RunBatch(rows)
