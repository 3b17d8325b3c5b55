"""From a bound to a proof: the cut edges of the dual decomposition are put back, one at a time.

Each step drops the states through which no solution scores enough to improve the answer, makes the
two ends of one cut edge agree, and adjusts the prices. This is successive sublimation dynamic
programming, with reduced-cost fixing. When no state is left, or no cut edge, the answer is proved.

If the circuit would outgrow the time, the *aim* is raised above the next better answer. More states
are then dropped, and what is proved is that nothing meets the aim.
"""

import math
from copy import copy
from functools import partial
from itertools import islice

import numpy as np

from mis_engine.model.rational import Floats, Ints
from mis_engine.solvers.bounds.prices import Prices
from mis_engine.solvers.core.limits import TimeAccount
from mis_engine.solvers.core.objective import Corners, Frontier, Objective
from mis_engine.solvers.core.query import DoesNotFitError
from mis_engine.solvers.treewidth import evaluation, splitting
from mis_engine.solvers.treewidth.circuit import max_gates
from mis_engine.solvers.treewidth.pareto_lists import ParetoLists

REASON = (
    "The bound comes from solving a narrow part of the network exactly, and then putting the other "
    "edges back one at a time, while dropping every case that could not do better."
)
_MAX_CUT = 300
_STEPS, _TEMPERATURE = 8, 0.04
"""For the prices, after each edge."""
_NEAR_TOP, _RADIUS, _SETBACK = 1.0, 0.3, 0.3
"""In typical profits. The prices are adjusted on the solutions this close to the top score."""
_PASSES = 3
"""The work for one edge on the whole circuit, in steps of the prices."""
_FIRST_ROOM, _MAX_ROOM, _MORE_ROOM = 200_000, 12_000_000, (1.5, 6)
"""The gates that a run may keep, and the range of the factor from one run to the next."""
_MAX_GROWTH = 4
"""The factor by which one edge may multiply the gates."""
_FIXED_SHARE = 0.03
"""The share of all gates that an edge is charged for, beside those that it multiplies."""
_SHARED_END = 0.3
"""The factor on that charge if an edge to a copy of the same node is back already."""
_SAMPLE = 4000


def applies(objective: Objective, prices: Prices) -> bool:
    one_answer = not isinstance(objective, Frontier)
    return one_answer and objective.problem.few_rounds and len(prices.circuit.cut) <= _MAX_CUT


def refine(objective: Objective, prices: Prices, time: TimeAccount, seconds: float) -> None:
    """Runs with ever more room, planned to take at most `seconds`. `prices` stay as they are."""
    room, most = float(_FIRST_ROOM), min(_MAX_ROOM, max_gates() / (_MAX_GROWTH + 1))
    while objective.should_continue(time.limits):
        run, before = _Run(objective, copy(prices), time), time.remaining()
        run.restore_edges(int(min(room, most)))
        took = before - time.remaining() if before < math.inf else run.estimated
        seconds = min(seconds - took, time.remaining())
        factor = min(seconds / max(took, 1e-3), _MORE_ROOM[1])
        if run.floor == -math.inf or room >= most or factor < _MORE_ROOM[0]:
            return
        room *= factor


class _Run:
    """The circuit holds every true solution that meets a corner of the aim, which only rises."""

    def __init__(self, objective: Objective, prices: Prices, time: TimeAccount) -> None:
        self.objective, self.prices, self.time, self.estimated = objective, prices, time, 0.0
        self.still_cut = np.ones(len(prices.circuit.cut), np.bool_)
        self.refutations = objective.upper_bound.refutations
        self.floor = -math.inf
        """The aim's last need, or minus its last cost, is at least this."""

    def restore_edges(self, room: int) -> None:
        prices, lead = self.prices, math.inf
        prices.smooth(_TEMPERATURE)
        disagreement, earlier = self._disagreement(), prices.x
        while self.objective.should_continue(self.time.limits):
            if self._lower_bound() > lead + _SETBACK:  # the states far from the top mattered
                prices.x = earlier
                self._lower_bound()
            gates, least = prices.circuit.gates, self._least()
            if not least <= self.top < math.inf:
                return
            self._charge(_PASSES)
            self.objective.offer(evaluation.best_seeds(gates, prices.score, len(prices.cost)))
            if not self.still_cut.any():
                self._list_solutions()
                return
            outside = np.full(len(prices.score), -math.inf)
            evaluation.complete(gates, prices.score, outside, least)
            self._make_room(outside, room)
            least, ways = self._least(), self._next_edge(disagreement)
            lead, earlier = self.top - least, prices.x
            most = _MAX_GROWTH * max(room, len(gates.left))
            split = partial(splitting.split, gates, prices.score, outside, ways, most=most)
            try:
                whole = split(least)
            except DoesNotFitError:
                return
            if not whole:
                costs, needs = self.aim()
                self.objective.upper_bound.cap(costs, needs - 1)
                return
            prices.use((lead > _NEAR_TOP and split(self.top - _NEAR_TOP)) or whole)
            for ahead in islice(prices.descend(self.aim(), _TEMPERATURE, _RADIUS), _STEPS):
                self._charge(1)
                if ahead < 0 or self.time.limits.expired():
                    break
            disagreement = self._disagreement()
            prices.use(whole)

    def _charge(self, steps: int) -> None:
        self.estimated += steps * self.prices.step_seconds
        self.time.spend(steps * self.prices.step_seconds)

    def aim(self) -> Corners:
        """The corners, raised to the floor, that the upper bound still allows."""
        costs, needs = self.objective.corners()
        if len(costs) and self.prices.saving:
            costs = costs - int(max(self.floor + int(costs[-1]), 0))
        elif len(costs):
            needs = needs + int(max(self.floor - int(needs[-1]), 0))
        possible = (costs >= 0) & (self.objective.upper_bound.at(costs.clip(0)) >= needs)
        # A claim that is withdrawn brings back corners whose states are gone.
        possible &= self.objective.upper_bound.refutations == self.refutations
        return costs[possible], needs[possible]

    def _make_room(self, outside: Floats, room: int) -> None:
        """Raise the aim until about `room` gates could be in a solution that meets it."""
        gates, score = self.prices.circuit.gates, self.prices.score
        if len(gates.left) > room:
            sample = np.linspace(0, len(gates.left) - 1, _SAMPLE).astype(np.uint32)
            best = outside[np.searchsorted(gates.start, sample, "right") - 1]
            best += score[gates.left[sample]] + score[gates.right[sample]]
            self._raise_aim(np.sort(best)[-1 - _SAMPLE * room // len(gates.left)] - self._least())

    def _disagreement(self) -> Floats:
        """For each edge, the chance that its two ends differ, if they were independent."""
        here, there = self.prices.of_cut_edges(self.prices.chance)
        apart: Floats = 1 - (here * there).sum(axis=1)
        return apart

    def _next_edge(self, disagreement: Floats) -> Ints:
        """Mark the leaves of the edge that disagrees most, for the gates that it would multiply."""
        prices, gates = self.prices, self.prices.circuit.gates
        edges = np.flatnonzero(self.still_cut)
        edges = edges[np.argsort(-disagreement[edges], kind="stable")[: splitting.MAX_EDGES]]
        bits, ways = np.zeros((2, gates.leaves), np.int64)
        prices.of_cut_edges(bits)[:, edges] = 1 << np.arange(len(edges))[:, None]
        between = splitting.gates_between(gates, bits)[: len(edges)]
        ends = np.array(prices.circuit.cut)[:, 1]
        charge = (between + _FIXED_SHARE * len(gates.left)) ** 2
        charge[np.isin(ends[edges], ends[~self.still_cut])] *= _SHARED_END
        edge = edges[np.argmax(disagreement[edges] / charge)]
        prices.of_cut_edges(ways)[:, edge] = np.arange(1, prices.ways + 1)
        self.still_cut[edge] = False
        return ways

    def _list_solutions(self) -> None:
        """With no edge cut, only the budget is still a price. Pareto lists make it exact."""
        (gain, charge), (costs, needs) = self.prices.rates, self.aim()
        lists = ParetoLists(self.objective, self.prices.circuit.gates, self.prices.budget)
        lists.maximise(charge / gain)
        least = (needs - charge / gain * costs).min(initial=math.inf)
        if found := lists.offer(least, self.time.limits):
            costs, needs = self.aim()  # what was offered may have raised it
            cost, value = np.append(-1, found[0]), np.append(-1, found[1])
            listed = value[np.searchsorted(cost, costs, "right") - 1]
            self.objective.upper_bound.cap(costs, np.maximum(listed, needs - 1))

    def _least(self) -> float:
        """No solution that meets the aim scores less."""
        (gain, charge), (costs, needs) = self.prices.rates, self.aim()
        return float((gain * needs - charge * costs).min(initial=math.inf)) - self.prices.error

    def _lower_bound(self) -> float:
        """Score the states, and cap the aim's corners by the top score. Returns its lead."""
        top, (gain, charge), (costs, needs) = self.prices.maximise(), self.prices.rates, self.aim()
        self.top = top
        if not math.isfinite(top):
            return math.inf
        if self.prices.saving:
            least_cost = np.ceil(((gain * needs - top) / charge).clip(0, 2.0**62)).astype(np.int64)
            self.objective.upper_bound.cap(np.minimum(least_cost - 1, costs), needs - 1)
        else:
            most = ((top + charge * costs) / gain).clip(-1, 2.0**62).astype(np.int64)
            self.objective.upper_bound.cap(costs, np.maximum(most, needs - 1))
        return top - self._least()

    def _raise_aim(self, score: float) -> None:
        """By the whole units of profit, or of cost, that come nearest to this much score."""
        (gain, charge), (costs, needs) = self.prices.rates, self.objective.corners()
        now, rate = (-costs[-1:], charge) if self.prices.saving else (needs[-1:], gain)
        if score > 0 and len(now):
            raised = max(self.floor, int(now[0])) + round(score / rate)
            self.floor = max(min(raised, int(now[0]) + self.objective.gap() - 1), self.floor)
