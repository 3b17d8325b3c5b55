"""Why a spread stopped, as a list on the page."""

from collections.abc import Hashable

import streamlit as st

from mis_engine.model.diffusion import Spread
from mis_engine.model.network import Network
from mis_engine.view.stop_diagnosis import SeedChange, StopDiagnosis
from mis_engine.view.templates import render


def show(
    network: Network, spread: Spread, change: SeedChange | None = None
) -> list[list[Hashable]]:
    """Draw the reasons, and return the groups that the picture should shade."""
    diagnosis = StopDiagnosis.of(network, spread)
    reasons = diagnosis.reasons() + ([change.describe(network, spread)] if change else [])
    st.html(render("stop_reasons.html", reasons=reasons))
    return diagnosis.named_groups()
