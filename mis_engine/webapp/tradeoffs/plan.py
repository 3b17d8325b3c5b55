"""Which questions the page asks of the solvers, in what order and for how long."""

from dataclasses import dataclass, replace
from fractions import Fraction

from mis_engine.model.network import Network
from mis_engine.model.rational import to_text
from mis_engine.view.answer import total_cost
from mis_engine.webapp.tradeoffs import axes
from mis_engine.webapp.tradeoffs.results import BEST, PlannedSolve, TradeoffResults, baselines

SECONDS = 2
"""For each call. A large network has at most 16, which bounds the wait."""
LONGER_FACTOR = 4
MAX_SECONDS = SECONDS * LONGER_FACTOR**2
_SMALL = 5_000
"""Up to this many nodes and arcs, a rule of thumb takes next to no time."""
_AMPLE_SECONDS = 30
"""For such a rule: a new solver process can take `SECONDS` to start, which would cut it short."""


@dataclass(frozen=True)
class SolvePlan:
    rounds: int | None
    budget: Fraction
    """With `rounds`, the chosen point."""
    rows: list[int | None]
    columns: list[Fraction]
    """The heat map's λ and β. The chosen λ is among the rows."""
    rerun_budgets: list[Fraction]
    """The budgets at which each rule of thumb is run afresh. If none, its frontier is used."""
    baseline_seconds: float

    @property
    def max_budget(self) -> Fraction:
        return self.columns[-1]

    @property
    def column_names(self) -> list[str]:
        return [to_text(budget) for budget in self.columns]

    def frontier(self, rounds: int | None) -> PlannedSolve:
        return PlannedSolve(BEST, rounds, self.max_budget, frontier=True, seconds=SECONDS)

    def single(self, method: str) -> PlannedSolve:
        seconds = SECONDS if method == BEST else self.baseline_seconds
        return PlannedSolve(method, self.rounds, self.budget, frontier=False, seconds=seconds)

    def line(self, method: str) -> list[PlannedSolve]:
        """The calls that give a rule of thumb's line."""
        single = self.single(method)
        if not self.rerun_budgets:
            return [replace(single, budget=self.max_budget, frontier=True)]
        return [
            replace(single, budget=budget) for budget in sorted({*self.rerun_budgets, self.budget})
        ]

    def calls(self, results: TradeoffResults, seconds: float) -> list[PlannedSolve]:
        """In the order of the page. Above `SECONDS`, what is unproved is asked again."""
        calls = [self.frontier(self.rounds)]
        calls += [call for method in baselines() for call in self.line(method)]
        calls += map(self.frontier, self.rows)
        calls += map(self.single, (BEST, *baselines()))
        if seconds > SECONDS:
            calls += [
                replace(call, seconds=seconds) for call in calls if _is_unproved(results, call)
            ]
        return list(dict.fromkeys(calls))


def make_plan(
    network: Network, shown: axes.AxisRange, rounds: int | None, budget: Fraction
) -> SolvePlan:
    small = len(network) + len(network.source) <= _SMALL
    # A rule's frontier follows its picks for the largest budget. With unequal costs it may pick
    # otherwise for a smaller one, passing over what it cannot afford.
    rerun = small and has_unequal_costs(network)
    return SolvePlan(
        axes.effective_rounds(network, rounds),
        min(budget, total_cost(network)),
        axes.rows(network, shown, rounds),
        axes.columns(network, shown),
        axes.columns(network, shown, steps=20) if rerun else [],
        _AMPLE_SECONDS if small else SECONDS,
    )


def has_unequal_costs(network: Network) -> bool:
    return bool((network.instance.cost != network.instance.cost[:1]).any())


def _is_unproved(results: TradeoffResults, call: PlannedSolve) -> bool:
    """Whether `call` is a search that has been tried, and that no try has settled."""
    if call.method != BEST or call not in results.found:
        return False
    tries = (it for key, it in results.found.items() if replace(key, seconds=SECONDS) == call)
    return not any(all(point.proved for point in points) for points in tries)
