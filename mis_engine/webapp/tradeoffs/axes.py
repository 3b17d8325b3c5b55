"""The budgets and rounds at which the trade-offs are shown."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from mis_engine.model.network import Network
from mis_engine.view.answer import total_cost

_MAX_ROWS = 7
"""Besides the row for no time bound, and the row for the chosen λ."""


@dataclass(frozen=True)
class AxisRange:
    """The largest budget and the most rounds shown."""

    budget: Fraction
    rounds: int


def effective_rounds(network: Network, rounds: int | None) -> int | None:
    """`rounds`, or `None` if no spread can last that long."""
    return None if rounds is None or rounds >= len(network) else rounds


def default_axes(network: Network, rounds: int | None, budget: Fraction) -> AxisRange:
    """Room on both sides of λ and β, and for about six cheap seeds."""
    priced = np.sort(network.instance.cost[network.instance.cost > 0])
    typical = Fraction(int(priced[len(priced) // 4]), network.cost_scale) if len(priced) else 0
    max_rounds = max(_MAX_ROWS - 1, effective_rounds(network, rounds) or 0)
    return capped(network, AxisRange(max(2 * budget, Fraction(6 * typical)), max_rounds))


def capped(network: Network, axes: AxisRange) -> AxisRange:
    """Without the budgets and rounds that cannot buy anything more."""
    return AxisRange(
        min(axes.budget, total_cost(network)), min(axes.rounds, max(len(network) - 1, 0))
    )


def columns(network: Network, axes: AxisRange, steps: int = 12) -> list[Fraction]:
    """Every budget that seeds can cost if those are few, or else round ones."""
    step = Fraction(int(np.gcd.reduce(network.instance.cost)) or 1, network.cost_scale)
    if axes.budget > step * steps:
        least = axes.budget / steps
        power = Fraction(10) ** math.floor(math.log10(least))
        step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= least)
    return sorted({step * index for index in range(axes.budget // step + 1)} | {axes.budget})


def rows(network: Network, axes: AxisRange, rounds: int | None) -> list[int | None]:
    """Evenly spaced rounds from 0, the chosen λ among them, and last no time bound."""
    spaced = set(range(0, axes.rounds + 1, math.ceil(axes.rounds / (_MAX_ROWS - 1)) or 1))
    chosen = effective_rounds(network, rounds)
    return [*sorted(spaced if chosen is None else spaced | {chosen}), None]
