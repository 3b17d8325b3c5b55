"""The controls for rounds λ and budget β: a box for any value, and a slider for the usual ones."""

import math
from fractions import Fraction
from functools import lru_cache
from typing import TypeVar

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mis_engine.model.network import Network
from mis_engine.model.parse_numbers import read_amount
from mis_engine.model.rational import MAX_NUMBER, to_text
from mis_engine.webapp.shared import session
from mis_engine.webapp.shared.synced_widgets import synced

T = TypeVar("T")

_NO_LIMIT = "∞"
_BOX_WIDTH = 96
_MAX_ROUNDS = 2**53 - 1
"""The largest whole number that a browser holds exactly."""


def limits() -> None:
    """Both controls: side by side in a horizontal container, else one above the other."""
    rounds()
    budget()


def rounds() -> None:
    now = session.rounds()
    now = now if now is None else min(now, _MAX_ROUNDS)
    row = _row("rounds")
    row.number_input(
        "Rounds λ",
        min_value=0,
        value=None,
        placeholder=_NO_LIMIT,
        help="The deadline: how many rounds influence may spread for. Empty means no deadline.",
        width=_BOX_WIDTH,
        **synced("rounds", now, _set_rounds),
    )
    row.select_slider(
        "Deadline slider",
        [*map(rounds_text, rounds_stops(session.network(), now))],
        label_visibility="collapsed",
        **synced("rounds-slider", rounds_text(now), _set_rounds),
    )


def budget() -> None:
    now = session.budget()
    stops = sorted({*budget_stops(session.network()), now})
    row = _row("budget")
    row.number_input(
        "Budget β",
        min_value=0.0,
        step=1.0,
        format="%g",
        help="The most that the seeds, the nodes that you start from, may cost together.",
        width=_BOX_WIDTH,
        **synced("budget", float(now), lambda typed: _set_budget(min(typed, MAX_NUMBER))),
    )
    row.select_slider(
        "Spending slider",
        [to_text(stop) for stop in stops],
        label_visibility="collapsed",
        **synced("budget-slider", to_text(now), _set_budget),
    )


def step_rounds(by: int) -> None:
    """Move λ by that many stops of its slider."""
    now = session.rounds()
    _set_rounds(_stop_beside(rounds_stops(session.network(), now), now, by))


def step_budget(by: int) -> None:
    """Move β by that many stops of its slider."""
    now = session.budget()
    stops = sorted({*budget_stops(session.network()), now})
    session.set_limits(session.rounds(), _stop_beside(stops, now, by))


def _stop_beside(stops: list[T], now: T, by: int) -> T:
    """
    >>> _stop_beside([0, 5, None], 5, 1), _stop_beside([0, 5, None], 0, -1)
    (None, 0)
    """
    return stops[min(max(stops.index(now) + by, 0), len(stops) - 1)]


def rounds_stops(network: Network, now: int | None) -> list[int | None]:
    """Up to the longest possible spread, with the present λ, and last no time bound."""
    return [*sorted({*_slider_stops(max(len(network) - 1, 5), 12), now or 0}), None]


def rounds_text(rounds: int | None) -> str:
    return _NO_LIMIT if rounds is None else str(rounds)


def budget_stops(network: Network) -> list[Fraction]:
    """Budgets from 0 to the cost of all nodes: finely at first, where they matter most."""
    costs = network.instance.cost[network.instance.cost > 0]
    if len(costs) == 0:
        return [Fraction(0), Fraction(1)]
    step = max(int(np.gcd.reduce(costs)), 10 ** int(math.log10(max(np.median(costs) / 2, 1))))
    steps = _slider_stops(-(-int(costs.sum()) // step), 20)
    return [Fraction(min(n * step, int(costs.sum())), network.cost_scale) for n in steps]


@lru_cache(64)
def _slider_stops(top: int, dense: int) -> tuple[int, ...]:
    """Every number up to `dense`, then ever rounder ones, ending with `top`.

    >>> _slider_stops(120, 3)
    (0, 1, 2, 3, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 120)
    """
    rounder = (n * 10**power for power in range(18) for n in (10, 15, 20, 25, 30, 40, 50, 60, 80))
    return tuple(sorted(n for n in {*range(dense + 1), *rounder, top} if n <= top))


def _row(name: str) -> DeltaGenerator:
    return st.container(
        horizontal=True, vertical_alignment="bottom", wrap=False, key=f"limit-{name}"
    )


def _set_rounds(value: int | str | None) -> None:
    session.set_limits(
        None if value is None or value == _NO_LIMIT else int(value), session.budget()
    )


def _set_budget(value: float | str) -> None:
    session.set_limits(session.rounds(), read_amount(value, "The budget"))
