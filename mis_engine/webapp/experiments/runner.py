"""Running an experiment through the shared queue, a batch at a time, while its chart fills in."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import cast

import pandas as pd
from streamlit.delta_generator import DeltaGenerator

from mis_engine.datasets.generators import blank
from mis_engine.jobs.job import SolveRequest
from mis_engine.jobs.sampling import BATCH_SECONDS, RunBatch, run_batch
from mis_engine.model.network import Network
from mis_engine.uncertainty.design import Design
from mis_engine.uncertainty.experiments import REFUSED, RunRow, table_of
from mis_engine.webapp.shared import links, solving

_NO_NETWORK = blank()
_GENERATION_SECONDS = 20
"""What a batch may take besides its solves, before its worker is ended."""


@dataclass
class ExperimentState:
    """One visitor's experiment. After a rerun or a change of page, it goes on from its rows."""

    design: Design
    own: Network | None = None
    rows: list[RunRow] = field(default_factory=list)
    stopped: bool = False

    def table(self) -> pd.DataFrame:
        return table_of(self.rows)

    def answered(self) -> list[RunRow]:
        return [row for row in self.rows if row["status"] != REFUSED]

    def is_complete(self) -> bool:
        return len(self.rows) == len(self.design)


def run(state: ExperimentState, controls: DeltaGenerator, draw: Callable[[], None]) -> None:
    """Return once it is complete or stopped. Until then, `draw` shows the rows so far."""
    if state.is_complete():
        return
    row = controls.container(horizontal=True, vertical_alignment="center")
    bar = row.empty()

    def show_progress(note: str = "") -> None:
        done, total = len(state.rows), len(state.design)
        bar.progress(done / total, f"{done:,} of {total:,} runs. {note}")

    toggle = partial(setattr, state, "stopped", not state.stopped)
    row.button(
        "Continue" if state.stopped else "Stop", key=f"experiment-{state.stopped}", on_click=toggle
    )
    if state.stopped:
        show_progress("Stopped.")
        return
    links.keep()
    seconds = BATCH_SECONDS + state.design.time_limit + _GENERATION_SECONDS
    while not state.is_complete():
        show_progress()
        if state.answered():
            draw()
        first = len(state.rows)
        arguments = {"design": state.design, "first": first}
        network = _NO_NETWORK if state.own is None else state.own
        job = solving.await_sampling(
            SolveRequest(run_batch, network, arguments, seconds, sampling=True), show_progress
        )
        if job.error:
            state.stopped = True
            controls.empty()
            raise job.error
        if job.result:
            # Not appended: the run of the page that this one replaced may store the same batch.
            rows = cast("RunBatch", job.result).rows
            state.rows[first : first + len(rows)] = rows
    controls.empty()
