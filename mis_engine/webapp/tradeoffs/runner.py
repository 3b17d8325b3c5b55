"""Working through a plan, a little in each run, so that the charts fill in as answers come."""

import time
from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import mis_engine as mis
from mis_engine.model.network import Network
from mis_engine.utils.errors import pluralise
from mis_engine.webapp.shared import solving
from mis_engine.webapp.tradeoffs.plan import LONGER_FACTOR, MAX_SECONDS, SECONDS, SolvePlan
from mis_engine.webapp.tradeoffs.results import PlannedSolve, TradeoffResults

_SLICE = 1.0
"""Seconds of solving after which the charts are drawn again."""


@dataclass
class PlanRunner:
    results: TradeoffResults
    seconds: float = SECONDS
    slow: bool = False
    """The last slice ran out, so draw what it found before solving more."""
    paused: bool = False
    stops: int | None = None
    """While an answer is awaited, how often Stop had been pressed before."""

    def remaining(self, plan: SolvePlan) -> list[PlannedSolve]:
        calls = plan.calls(self.results, self.seconds)
        self.results.trim(set(calls))
        return [call for call in calls if call not in self.results.found]

    def advance(self, plan: SolvePlan, slot: DeltaGenerator) -> None:
        """Solve for one slice of time, or for one call if that takes longer."""
        started = time.monotonic()
        for call in self.remaining(plan):
            if self.paused:
                return
            if time.monotonic() - started > _SLICE:
                self.slow = True
                return
            # Stop reruns the page, and the same question must then be put again to get its answer.
            self.paused = self.stops is not None and solving.stops() > self.stops
            self.stops = solving.stops()
            with slot.container():
                self.results.add(call, _answer(self.results.network, call))
            self.stops = None
        self.slow = False

    def resume(self) -> None:
        self.paused, self.stops = False, None

    def search_longer(self) -> None:
        self.resume()
        self.seconds = min(self.seconds * LONGER_FACTOR, MAX_SECONDS)


def runner_for(network: Network) -> PlanRunner:
    """This visitor's work on `network`. Moving or relabelling a node does not start it afresh."""
    runner: PlanRunner | None = st.session_state.get("tradeoffs-work")
    if runner is None or runner.results.network.fingerprint != network.fingerprint:
        runner = st.session_state["tradeoffs-work"] = PlanRunner(TradeoffResults(network))
    runner.results.network = network
    return runner


def report(runner: PlanRunner, plan: SolvePlan, unproved: bool) -> None:
    """Say what is left to do, or offer to do more."""
    remaining = len(runner.remaining(plan))
    if remaining and runner.paused:
        st.button("Continue", on_click=runner.resume)
        st.caption(f"Stopped with {pluralise(remaining, 'solve')} to go.")
    elif remaining:
        st.caption(
            f"Filling in: {pluralise(remaining, 'solve')} to go. A search gets {runner.seconds} s."
        )
    elif unproved:
        if runner.seconds < MAX_SECONDS:
            st.button("Search longer", on_click=runner.search_longer)
        st.caption(f"Some points are not proved best after {runner.seconds} s for each λ.")


def _answer(network: Network, call: PlannedSolve) -> list[mis.Solution]:
    question: dict[str, Any] = {"rounds": call.rounds, "budget": call.budget, "method": call.method}
    if call.frontier:
        return solving.ask(mis.frontier, network, time_limit=call.seconds, **question)
    return [solving.ask(mis.solve, network, time_limit=call.seconds, **question)]
