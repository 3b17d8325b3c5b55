"""The chosen point, which is the λ and β that all pages share, and the range shown around it."""

from fractions import Fraction

import streamlit as st

from mis_engine.model.network import Network
from mis_engine.model.parse_numbers import read_amount
from mis_engine.model.rational import MAX_NUMBER
from mis_engine.view.tradeoff_charts import SELECTION
from mis_engine.webapp.shared import controls, session
from mis_engine.webapp.tradeoffs import axes
from mis_engine.webapp.tradeoffs.plan import SolvePlan, make_plan

_AXES = "tradeoffs-axes"


def current_plan(network: Network) -> SolvePlan:
    return make_plan(network, _axes(network), session.rounds(), session.budget())


def _axes(network: Network) -> axes.AxisRange:
    """They stay still while points are chosen, and grow only if β passes their end."""
    fingerprint, shown = st.session_state.get(_AXES, (None, None))
    wanted = axes.default_axes(network, session.rounds(), session.budget())
    if fingerprint != network.fingerprint:
        shown = wanted
    elif session.budget() > shown.budget:
        shown = axes.AxisRange(wanted.budget, shown.rounds)
    st.session_state[_AXES] = network.fingerprint, shown
    return axes.capped(network, shown)


def range_control(network: Network) -> None:
    shown = _axes(network)
    st.session_state["most-budget"] = float(shown.budget)
    st.session_state["most-rounds"] = shown.rounds
    with st.popover("Range"):
        st.number_input(
            "Show budgets up to",
            0.0,
            float(MAX_NUMBER),
            step=1.0,
            format="%g",
            key="most-budget",
            on_change=_range_changed,
        )
        st.number_input("Show rounds up to", 0, key="most-rounds", on_change=_range_changed)
        st.caption("The range ends at the cost of seeding everyone, and at the longest spread.")


def _range_changed() -> None:
    network, state = session.network(), st.session_state
    wanted = axes.AxisRange(read_amount(state["most-budget"], "The budget"), state["most-rounds"])
    state[_AXES] = network.fingerprint, axes.capped(network, wanted)
    session.set_limits(session.rounds(), min(session.budget(), wanted.budget))


def choose_cost(units: int) -> None:
    session.set_limits(session.rounds(), Fraction(units, session.network().cost_scale))


def point_clicked(key: str, costs: list[int]) -> None:
    """The chart names a point by its place in `costs`: a browser's numbers are not exact."""
    for clicked in _selection(key):
        for place, units in enumerate(costs):
            if place == clicked.get("place"):
                choose_cost(units)


def cell_clicked(key: str, plan: SolvePlan) -> None:
    rows = {controls.rounds_text(rounds): rounds for rounds in plan.rows}
    columns = dict(zip(plan.column_names, plan.columns, strict=True))
    for clicked in _selection(key):
        rounds, budget = str(clicked.get("rounds")), str(clicked.get("budget"))
        if rounds in rows and budget in columns:
            session.set_limits(rows[rounds], columns[budget])


def _selection(key: str) -> list[dict[str, object]]:
    return list(st.session_state[key]["selection"].get(SELECTION) or ())
