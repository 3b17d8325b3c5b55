"""An experiment's chart, from which a click opens a network on Explore."""

import pandas as pd
import streamlit as st

from mis_engine.datasets.random_models import MODELS
from mis_engine.uncertainty.design import QUANTITIES
from mis_engine.uncertainty.experiments import network_of_run, refusal_notes, table_of
from mis_engine.view import uncertainty_charts as charts
from mis_engine.view.tradeoff_charts import SELECTION, Spec
from mis_engine.webapp.experiments import runner
from mis_engine.webapp.experiments.runner import ExperimentState
from mis_engine.webapp.shared.open_in_page import open_in

_HEIGHT = 380
_ALT = "The experiment's means. The table of means below holds the same figures."


def run_and_show(
    state: ExperimentState, measure: str, heat_map_of: str | None = None
) -> pd.DataFrame | None:
    """Draw lines, or a heat map of one method. Returns the means, once there are any."""
    controls, slot = st.empty(), st.empty()

    def draw() -> None:
        _, shown, spec = _chart(state, measure, heat_map_of)
        slot.vega_lite_chart(shown, spec, height=_HEIGHT, alt=_ALT)

    runner.run(state, controls, draw)
    if notes := refusal_notes(state.table()):
        st.warning(f"{' '.join(notes)} The means leave those runs out.")
    if not state.answered():
        return None
    points, shown, spec = _chart(state, measure, heat_map_of)
    key = f"experiment-chart-{id(state)}"
    clicked = slot.vega_lite_chart(
        shown, spec, height=_HEIGHT, alt=_ALT, key=key, on_select="rerun"
    )
    bands = "" if heat_map_of else " A band is the 95% confidence interval of the mean."
    st.caption(
        f"Click to open the first repeat's network on Explore.{bands} "
        "Values are spaced evenly on the axis, whatever their size."
    )
    for point in clicked["selection"].get(SELECTION) or ():
        if (number := point.get("run")) in range(len(state.rows)):
            _open(state, int(number), at_once=True)
    box = st.expander("The means as a table", key="experiment-means", on_change="rerun")
    if box.open:
        with box:
            st.dataframe(points.drop(columns="run"), hide_index=True, alt="The experiment's means")
            titles = {int(number): _title(state, int(number)) for number in points["run"]}
            numbers = {title: number for number, title in titles.items()}
            if not clicked["selection"].get(SELECTION):
                _open(state, numbers[st.selectbox("Network", list(numbers))], at_once=False)
    return points


def _chart(
    state: ExperimentState, measure: str, heat_map_of: str | None
) -> tuple[pd.DataFrame, pd.DataFrame, Spec]:
    """All the means, those that are drawn, and how."""
    design, dark = state.design, st.context.theme.type == "dark"
    points = charts.summary(table_of(state.answered()), design.varied, measure)
    labels = {"method": list(design.methods)}
    for name in design.varied:
        values = (charts.value_label(getattr(setting, name)) for setting in design.settings)
        labels[name] = list(dict.fromkeys(values))
    across, series, *_ = *design.varied, "method"
    if heat_map_of is None:
        return points, points, charts.band_chart(across, series, labels, measure, dark)
    spec = charts.grid_chart(across, series, labels, measure, float(points["mean"].max()), dark)
    return points, points[points["method"] == heat_map_of], spec


def _title(state: ExperimentState, number: int) -> str:
    design, setting = state.design, state.design.run(number)[1]
    values = (
        f"{QUANTITIES[n].lower()} {charts.value_label(getattr(setting, n))}" for n in design.varied
    )
    return ", ".join([MODELS[design.family].title if state.own is None else "Rewired", *values])


def _open(state: ExperimentState, number: int, at_once: bool) -> None:
    title = _title(state, number)
    network = network_of_run(state.design, state.own, number, title)
    open_in("Explore", network, f"Open on Explore: {title}", at_once=at_once)
