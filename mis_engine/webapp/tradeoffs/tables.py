"""The results as tables. The charts are drawn from these same tables."""

from functools import partial

import pandas as pd
import streamlit as st

from mis_engine.model.rational import to_number
from mis_engine.utils.errors import pluralise
from mis_engine.view import tradeoff_charts as charts
from mis_engine.view.results import escaped_csv
from mis_engine.view.words import counts_nodes, names
from mis_engine.webapp.shared.controls import rounds_text
from mis_engine.webapp.tradeoffs.plan import SolvePlan
from mis_engine.webapp.tradeoffs.results import BEST, CurvePoint, TradeoffResults, baselines

_FIELDS = ("value", "bound", "status", "seeds")
_HEADINGS = {
    "method": "Method",
    "rounds": "Rounds λ",
    "budget": "Budget β",
    "bound": "At most",
    "status": "Status",
    "short": "Behind by",
    "cost": "Cost",
    "seeds": "Seeds",
}


def curves(results: TradeoffResults, plan: SolvePlan, best: list[CurvePoint]) -> pd.DataFrame:
    """Each method's value by budget, at the chosen λ. The best come first."""
    points = [(BEST, results.cost(point), point) for point in best]
    points += [
        (method, results.cost(point) if call.frontier else call.budget, point)
        for method in baselines()
        for call in plan.line(method)
        for point in results.found.get(call, ())
    ]
    rows = [
        (place, charts.method_title(method), to_number(budget), *_cells(results, point, method))
        for place, (method, budget, point) in enumerate(points)
    ]
    return pd.DataFrame(rows, columns=["place", "method", "budget", *_FIELDS])


def grid(results: TradeoffResults, plan: SolvePlan) -> pd.DataFrame:
    """The best at each λ and β of the heat map, for the rows that have been solved."""
    rows = [
        (rounds_text(rounds), name, *_cells(results, results.best(rounds, budget), BEST))
        for rounds in plan.rows
        if plan.frontier(rounds) in results.found
        for name, budget in zip(plan.column_names, plan.columns, strict=True)
    ]
    return pd.DataFrame(rows, columns=["rounds", "budget", *_FIELDS])


def show(table: pd.DataFrame, results: TradeoffResults, name: str) -> None:
    headed = table.rename(columns=_HEADINGS | {"value": measure(results)})
    st.dataframe(headed, hide_index=True, width="content", placeholder="", alt=name)
    build = partial(escaped_csv, headed, [])  # `seed_names` keeps users' text from the front
    file_name = f"{name.lower().replace(' ', '-')}.csv"
    st.download_button(
        "Download CSV", build, file_name, "text/csv", key=f"csv-{name}", on_click="ignore"
    )


def measure(results: TradeoffResults) -> str:
    return "Influenced" if counts_nodes(results.network) else "Profit"


def seed_names(results: TradeoffResults, point: CurvePoint) -> str:
    """Led by their number, so that no spreadsheet takes a name for a formula."""
    seeds = point.seeds
    return f"{pluralise(len(seeds), 'seed')}: {names(results.network, seeds)}" if seeds else "none"


def _cells(results: TradeoffResults, point: CurvePoint, method: str) -> tuple[object, ...]:
    if method != BEST:
        return point.value, None, "rule of thumb", seed_names(results, point)
    status = charts.PROVED if point.proved else charts.UNPROVED
    return point.value, results.shown_bound(point), status, seed_names(results, point)
