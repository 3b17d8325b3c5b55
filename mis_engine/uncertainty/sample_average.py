"""Sample average approximation, for thresholds that are moved by a share of themselves.

The mean is not submodular here, so greedy misses seeds that pay off only together. The search
therefore starts from the ordinary solvers' answers for a few fixed sets of thresholds.
"""

from dataclasses import replace

import numpy as np

from mis_engine.model.instance import Instance
from mis_engine.model.rational import Floats, Ints
from mis_engine.solvers import dispatch
from mis_engine.solvers.core.incremental import flip_each
from mis_engine.solvers.core.limits import SolveLimits
from mis_engine.solvers.core.problem import NO_SEEDS, SEEDED, Problem
from mis_engine.solvers.core.query import Query
from mis_engine.uncertainty.monte_carlo import sample_values
from mis_engine.uncertainty.noise import (
    Stream,
    ThresholdRanges,
    drawn_thresholds,
    quantile_thresholds,
)
from mis_engine.uncertainty.seed_search import SeedSearch

_QUANTILES = (0.75, 1.0)
"""Besides the given thresholds, plans are made for all of them being this far up their ranges."""
_MOVES_PER_NODE = 1000
_MAX_DRAWS, _MAX_SAMPLE_SIZE = 400, 10_000_000
"""The sample has as many draws as fit this size, in arcs plus ten times the nodes."""
_MAX_CANDIDATES = 300
_SELECTION_RUNS = 2000


def fit_noisy(
    instance: Instance, ranges: ThresholdRanges, query: Query, limits: SolveLimits
) -> Ints:
    """The best of the starting plans and the search's, on draws that the search has not seen."""
    plans = _starting_plans(instance, ranges, query, limits.share(0.45))
    if not ranges.width.any():
        return plans[0]
    start = _best(plans, instance, ranges, query.rounds, limits.share(0.1), Stream.FIT)
    sample = ThresholdSample(instance, ranges, query.rounds, limits.share(0.2))
    if not sample.states:
        return start
    search = SeedSearch(sample, instance.cost, query.budget, limits.share(0.85))
    search.move_to(start)
    if len(others := np.setdiff1d(search.candidates, start)) > _MAX_CANDIDATES:
        rates = sample.gains(others) / np.maximum(instance.cost[others], 1)
        promising = others[np.argsort(-rates, kind="stable")[:_MAX_CANDIDATES]]
        search.candidates = np.unique(np.concatenate([promising, *plans]))
    search.improve()
    return _best([start, search.seeds()], instance, ranges, query.rounds, limits, Stream.SELECT)


def _starting_plans(
    instance: Instance, ranges: ThresholdRanges, query: Query, limits: SolveLimits
) -> list[Ints]:
    """Limiting the solvers' moves, and not only their time, makes the plans repeatable."""
    variants = [instance.threshold, *(quantile_thresholds(ranges, q) for q in _QUANTILES)]
    distinct = list({thresholds.tobytes(): thresholds for thresholds in variants}.values())
    plans: list[Ints] = []
    for index, thresholds in enumerate(distinct):
        if plans and limits.expired():
            break
        share = limits.share(1 / (len(distinct) - index)).without_progress()
        share = replace(share, iterations=_MOVES_PER_NODE * len(instance))
        [found] = dispatch.solve(replace(instance, threshold=thresholds), "auto", query, share)
        plans.append(np.unique(found.seeds))
    return plans


def _best(
    plans: list[Ints],
    instance: Instance,
    ranges: ThresholdRanges,
    rounds: int,
    limits: SolveLimits,
    stream: Stream,
) -> Ints:
    """The plan of the highest mean over the same draws."""
    values = []
    for index, seeds in enumerate(plans):
        share = limits.share(1 / (len(plans) - index))
        values.append(
            sample_values(instance, ranges, seeds, rounds, _SELECTION_RUNS, share, stream)[0]
        )
    runs = min(map(len, values))
    return plans[int(np.argmax([each[:runs].mean() for each in values]))]


class ThresholdSample:
    """One incremental simulator for each draw of the thresholds."""

    def __init__(
        self, instance: Instance, ranges: ThresholdRanges, rounds: int, limits: SolveLimits
    ) -> None:
        size = 10 * len(instance) + len(instance.out.node) + 1
        key, self.states = Stream.FIT.key(limits.random_state), []
        for run in range(min(_MAX_SAMPLE_SIZE // size, _MAX_DRAWS)):
            if limits.expired():
                break
            drawn = replace(instance, threshold=drawn_thresholds(ranges, key, run))
            self.states.append(Problem(drawn, rounds).state(NO_SEEDS))

    def gains(self, nodes: Ints) -> Floats:
        return self._flip_each(nodes, keep=False)

    def flip(self, node: int) -> float:
        return float(self._flip_each(np.array([node], np.int64), keep=True)[0])

    def exhausted(self) -> bool:
        return False

    def _flip_each(self, nodes: Ints, keep: bool) -> Floats:
        least = np.full(len(nodes), -SEEDED if keep else SEEDED, np.int64)
        gains = np.empty((len(self.states), len(nodes)), np.int64)
        for state, row in zip(self.states, gains, strict=True):
            flip_each(state, nodes, least, row, 0, SEEDED)
        total: Floats = gains.sum(axis=0, dtype=np.float64)
        return total
