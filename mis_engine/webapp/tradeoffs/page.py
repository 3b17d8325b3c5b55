"""The layout of the Trade-offs page."""

from functools import partial
from pathlib import Path

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mis_engine.model.rational import to_text
from mis_engine.view import tradeoff_charts as charts
from mis_engine.view.words import clipped
from mis_engine.webapp.shared import controls, session
from mis_engine.webapp.shared.page import PAGES, style
from mis_engine.webapp.shared.text import plain
from mis_engine.webapp.tradeoffs import comparison, runner, selection, summary, tables
from mis_engine.webapp.tradeoffs.plan import SolvePlan, has_unequal_costs
from mis_engine.webapp.tradeoffs.results import CurvePoint, TradeoffResults, baselines

_HEIGHT = 390
_STYLE = Path(__file__).parent / "tradeoffs.css"


def show() -> None:
    network = session.network()
    if not len(network):
        st.info("This network has no nodes, so there is nothing to weigh up.")
        st.page_link(PAGES["Build"], label="Draw or upload one in Build →")
        return
    plan, progress = selection.current_plan(network), runner.runner_for(network)
    style(_STYLE)
    bar = st.container(horizontal=True, vertical_alignment="bottom", key="tradeoffs-bar")
    with bar:
        controls.limits()
    headline = st.container(key="tradeoffs-headline")
    with st.container(horizontal=True, vertical_alignment="center", key="tradeoffs-status"):
        status = st.container(horizontal=True, vertical_alignment="center", width="content")
        waiting = st.container(key="tradeoffs-wait").empty()
    if not progress.slow:
        progress.advance(plan, waiting)
    unproved = _draw(progress.results, plan, bar, headline)
    with status:
        runner.report(progress, plan, unproved)
    if progress.remaining(plan) and not progress.paused:
        progress.advance(plan, waiting)
        st.rerun()


def _draw(
    results: TradeoffResults, plan: SolvePlan, bar: DeltaGenerator, headline: DeltaGenerator
) -> bool:
    """Draw what is known, and say whether any of it is unproved."""
    solved = plan.frontier(plan.rounds) in results.found
    points = results.curve(plan.rounds, plan.max_budget) if solved else []
    curves, grid = tables.curves(results, plan, points), tables.grid(results, plan)
    with bar:
        _point_control(results, plan, points)
        selection.range_control(results.network)
        if st.button("Open in Explore", type="primary"):
            st.switch_page(PAGES["Explore"])
    words = summary.headline(results, plan, points, session.rounds(), session.budget())
    headline.markdown(words, anchors=False)
    left, right = st.columns(2, gap="medium")
    with left:
        _curves(results, plan, curves, points)
    with right:
        _grid(results, plan, grid)
    with st.expander("The charts as tables"):
        curves = curves.drop(columns="place")
        shown = {"Influence against budget": curves, "Time against money": grid}
        for name, table in shown.items():
            st.markdown(f"**{name}**")
            tables.show(table, results, name)
    comparison.show(results, plan)
    return charts.UNPROVED in {*curves["status"], *grid["status"]}


def _point_control(results: TradeoffResults, plan: SolvePlan, points: list[CurvePoint]) -> None:
    """The keyboard's way to the points of the curve."""
    names = {point.units: summary.point_name(results, point) for point in points}
    paid = [point.units for point in points if results.cost(point) <= plan.budget]
    key = "tradeoffs-point"
    st.session_state[key] = paid[-1] if paid else None
    st.selectbox(
        "Point on the curve",
        list(names),
        format_func=names.__getitem__,
        key=key,
        on_change=lambda: selection.choose_cost(st.session_state[key] or 0),
        filter_mode="contains",  # else "Budget 3" also finds "Budget 1 reaches 3"
        width=260,
    )


def _curves(
    results: TradeoffResults, plan: SolvePlan, table: pd.DataFrame, points: list[CurvePoint]
) -> None:
    title = plain(clipped(session.title(), 40))
    st.markdown(f"**Influence against budget** {summary.deadline(session.rounds())} · {title}")
    spec = charts.curve_chart(
        baselines(),
        max_budget=float(plan.max_budget),
        budget=float(plan.budget),
        measure=tables.measure(results),
        whole=(results.network.cost_scale == 1, results.network.profit_scale == 1),
        dark=_dark(),
    )
    key = _key("curve", plan)
    st.vega_lite_chart(
        table,
        spec,
        height=_HEIGHT,
        key=key,
        on_select=partial(selection.point_clicked, key, [point.units for point in points]),
        alt="Influence against budget for each method. The tables below hold the same figures.",
    )
    unproved = [point for point in points if not point.proved]
    marks = " A hollow diamond is not proved." if unproved else ""
    if any(results.shown_bound(point) is not None for point in unproved):
        marks += " A whisker rises to the bound, where one below the total is known."
    if plan.rerun_budgets:
        marks += " Rules of thumb start afresh at each budget, so their lines can fall."
    elif has_unequal_costs(results.network):
        marks += " The rules of thumb follow their picks for the largest budget."
    st.caption(f"Click a point to choose its budget.{marks}")


def _grid(results: TradeoffResults, plan: SolvePlan, table: pd.DataFrame) -> None:
    st.markdown("**Time against money**: the best at each λ and β")
    spec = charts.heat_chart(
        rows=[controls.rounds_text(rounds) for rounds in plan.rows],
        columns=plan.column_names,
        chosen=(controls.rounds_text(plan.rounds), to_text(plan.budget)),
        most=float(table["value"].max()) if len(table) else 1.0,
        measure=tables.measure(results),
        dark=_dark(),
    )
    key = _key("grid", plan)
    st.vega_lite_chart(
        table.assign(figure=table["value"].map(charts.figure)),
        spec,
        height=_HEIGHT,
        key=key,
        on_select=partial(selection.cell_clicked, key, plan),
        alt="A heat map of the best value by λ and β. The tables below hold the same figures.",
    )
    marks = " A value with ≥ is not proved." if charts.UNPROVED in set(table["status"]) else ""
    st.caption(f"Click a cell to choose its λ and β. Row ∞ has no time bound.{marks}")


def _key(chart: str, plan: SolvePlan) -> str:
    """New for each chosen point: a chart that kept its selection would ignore a second click."""
    return f"tradeoffs-{chart}-{plan.rounds}-{plan.budget}"


def _dark() -> bool:
    return st.context.theme.type == "dark"
