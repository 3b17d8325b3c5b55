"""The best seeds beside those of the rules of thumb, at the chosen λ and β."""

import pandas as pd
import streamlit as st

from mis_engine.model.diffusion import simulate
from mis_engine.model.rational import to_number
from mis_engine.view.tradeoff_charts import method_title
from mis_engine.view.words import number
from mis_engine.webapp.shared.canvas import canvas
from mis_engine.webapp.shared.text import plain
from mis_engine.webapp.tradeoffs import tables
from mis_engine.webapp.tradeoffs.plan import SolvePlan
from mis_engine.webapp.tradeoffs.results import BEST, CurvePoint, TradeoffResults, baselines


def show(results: TradeoffResults, plan: SolvePlan) -> None:
    st.subheader("The best seeds against the rules of thumb", anchor=False)
    if any(plan.single(method) not in results.found for method in (BEST, *baselines())):
        st.caption("The comparison follows once the charts are filled in.")
        return
    points = {BEST: results.best(plan.rounds, plan.budget)}
    points |= {method: results.found[plan.single(method)][0] for method in baselines()}
    st.caption(plain(" ".join(points[method].reason for method in baselines())))
    tables.show(_table(results, points), results, "Each method at the chosen λ and β")
    baseline = st.radio(
        "Watch the best seeds spread beside those of",
        baselines(),
        format_func=method_title,
        horizontal=True,
        key="tradeoffs-baseline-method",
        persist_state="session",
    )
    sides = {"best": BEST, "baseline": baseline}
    for column, (side, method) in zip(st.columns(2), sides.items(), strict=True):
        point = points[method]
        with column:
            canvas(
                results.network,
                simulate(results.network, point.seeds, plan.rounds),
                key=f"tradeoffs-{side}",
                height=500,
                name=f"{_name(method, point)}: {number(point.value)} of {number(results.total)}",
                titled=True,
                group="tradeoffs",
            )


def _table(results: TradeoffResults, points: dict[str, CurvePoint]) -> pd.DataFrame:
    best = points[BEST].value
    return pd.DataFrame(
        {
            "method": _name(method, point),
            "value": point.value,
            "short": round(best - point.value, 12),
            "cost": to_number(results.cost(point)),
            "seeds": tables.seed_names(results, point),
        }
        for method, point in points.items()
    )


def _name(method: str, point: CurvePoint) -> str:
    if method != BEST:
        return method_title(method)
    return "Optimum" if point.proved else "Best found (not proved)"
