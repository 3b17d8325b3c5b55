"""All that is known so far about one network's trade-offs."""

import math
from bisect import bisect_right
from collections.abc import Hashable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from operator import attrgetter

from mis_engine.model.network import Network
from mis_engine.model.rational import Number, to_number
from mis_engine.model.solution import Solution, Status
from mis_engine.solvers.core.query import QueryKind
from mis_engine.solvers.registry import BASELINE, of_kind
from mis_engine.view.answer import nontrivial_bound, total_profit

BEST = "auto"
_MAX_CALLS = 80


def baselines() -> list[str]:
    return [method.name for method in of_kind(BASELINE)]


@dataclass(frozen=True)
class PlannedSolve:
    """One call of a solver: the frontier up to `budget`, or the answer at `budget` alone."""

    method: str
    rounds: int | None
    budget: Fraction
    frontier: bool
    seconds: float


@dataclass(frozen=True)
class CurvePoint:
    """Seeds and what they reach. Unlike a Solution it holds no spread, so it is small."""

    seeds: tuple[Hashable, ...]
    units: int
    """The cost, in the instance's whole units: `Solution.cost` may be a rounded float."""
    value: Number
    bound: Number
    proved: bool
    reason: str = ""


@dataclass
class TradeoffResults:
    network: Network
    found: dict[PlannedSolve, list[CurvePoint]] = field(default_factory=dict)
    """Each call's points, by cost."""

    def add(self, call: PlannedSolve, solutions: list[Solution]) -> None:
        self.found[call] = [self._point(solution) for solution in solutions]

    def trim(self, needed: set[PlannedSolve]) -> None:
        """Forget the oldest answers that are not needed now, so that memory stays bounded."""
        spare = [call for call in self.found if call not in needed]
        for call in spare[: max(len(self.found) - _MAX_CALLS, 0)]:
            del self.found[call]

    def cost(self, point: CurvePoint) -> Fraction:
        return Fraction(point.units, self.network.cost_scale)

    @cached_property
    def total(self) -> Number:
        """The value of influencing everyone."""
        return to_number(total_profit(self.network))

    def shown_bound(self, point: CurvePoint) -> Number | None:
        """The point's bound, if it is a proof or at least rules something out."""
        if point.proved:
            return point.bound
        return nontrivial_bound(self.network, QueryKind.MAX_VALUE, point.bound)

    def best(self, rounds: int | None, budget: Fraction) -> CurvePoint:
        """The best seeds known at λ and β, with the tightest bound known.

        Answers inform each other. Seeds do at least as well with more rounds or money, and a bound
        also holds with less. So a search that ran out of time leaves no dip in the charts.
        """
        units = math.floor(budget * self.network.cost_scale)
        top, rank = CurvePoint((), 0, 0, self.total, proved=False), (0.0, -1.0, False, False)
        limits = [top]
        for call, points in self.found.items():
            paid = bisect_right(points, units, key=attrgetter("units"))
            point = points[max(paid - 1, 0)]
            if paid and _length(call.rounds) <= _length(rounds):
                # On a tie, prefer what solving at exactly λ and β gives: Explore shows those seeds.
                exact = not call.frontier and call.budget == budget
                order = point.value, _length(call.rounds), call.method == BEST, exact
                if order > rank:
                    top, rank = point, order
            if _length(call.rounds) >= _length(rounds) and call.budget >= budget:
                limits.append(point)
        limit = min(limits, key=lambda point: (point.bound, not point.proved))
        # Equal floats may stand for different fractions, so for them only a solver's word is proof.
        proved = top.value == limit.bound and (limit.proved or isinstance(limit.bound, int))
        return CurvePoint(top.seeds, top.units, top.value, limit.bound, proved)

    def curve(self, rounds: int | None, budget: Fraction) -> list[CurvePoint]:
        """The points up to `budget` at which the best value known rises."""
        known = [
            point
            for call, points in self.found.items()
            if _length(call.rounds) <= _length(rounds)
            for point in points
        ]
        rising: list[CurvePoint] = []
        for point in sorted(known, key=lambda point: (point.units, -point.value)):
            if not rising or point.value > rising[-1].value:
                rising.append(point)
        return [self.best(rounds, cost) for cost in map(self.cost, rising) if cost <= budget]

    def _point(self, solution: Solution) -> CurvePoint:
        units = int(self.network.instance.cost[self.network.locate(solution.seeds)].sum())
        proved = solution.status is Status.OPTIMAL
        return CurvePoint(
            solution.seeds, units, solution.value, solution.bound, proved, solution.reason
        )


def _length(rounds: int | None) -> float:
    return math.inf if rounds is None else rounds
