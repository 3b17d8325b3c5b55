"""Asking the solvers from a page: the wait, the queue, the progress and the Stop button."""

import time
import uuid
from collections.abc import Callable
from typing import Any, Generic, TypeVar, cast

import streamlit as st
from cachetools import LRUCache
from streamlit import runtime
from streamlit.delta_generator import DeltaGenerator

from mis_engine.jobs.job import Job, Result, SolveRequest
from mis_engine.jobs.scheduler import MAX_SECONDS, Scheduler
from mis_engine.model.network import Network
from mis_engine.model.solution import Solution, Status
from mis_engine.utils.errors import InputError
from mis_engine.view.answer import nontrivial_bound
from mis_engine.webapp.shared import links

R = TypeVar("R", bound=Result)

_SILENT_SECONDS = 0.5
"""Most answers come within this many seconds, and show no progress at all."""
_REFRESH_SECONDS = 0.4
_REDRAW_SECONDS = 1.0
"""The least time between two redraws of a page for better seeds or a better bound."""


@st.cache_resource(show_spinner=False)
def _scheduler() -> Scheduler:
    return Scheduler(has_visitors=_has_visitors)


def _has_visitors() -> bool:
    connected = runtime.RuntimeState.ONE_OR_MORE_SESSIONS_CONNECTED
    return runtime.exists() and runtime.get_instance().state is connected


class PendingSolve(Generic[R]):
    """A call of `solve`, `min_cost`, `min_rounds` or `frontier` through the shared queue and cache.

    A page can draw `so_far` and then call `finish`; or call `wait` at once, as `ask` does.
    A rerun, as from a moved slider, interrupts the wait, and the next question replaces this one.
    With `hide_best`, the progress gives no value away.
    """

    def __init__(
        self,
        function: Callable[..., R],
        network: Network,
        *,
        time_limit: float = 10,
        hide_best: bool = False,
        **arguments: object,
    ) -> None:
        self._hide_best = hide_best
        request = SolveRequest(function, network, arguments, min(time_limit, MAX_SECONDS))
        self._started = time.monotonic()
        self._visitor = st.session_state.setdefault("visitor", uuid.uuid4().hex)
        # A job that failed or was cut short stays out of the shared cache.
        self._ended: LRUCache[str, Job] = st.session_state.setdefault("ended-jobs", LRUCache(4))
        self._job = self._ended.get(request.key) or _scheduler().submit(request, self._visitor)
        if st.session_state.pop("job-to-stop", None) == request.key:
            _scheduler().stop(self._job)
            self._ended[request.key] = self._job
        heartbeat = self._job.heartbeat
        if self._job.stopping or not heartbeat or heartbeat.progress.seconds < _SILENT_SECONDS:
            self._job.answered.wait(_SILENT_SECONDS)
        # Always present, so that what follows it on the page keeps its place.
        self._slot = st.empty()
        self._bar: DeltaGenerator | None = None
        self._drawn = _best_and_bound(self._job)
        self.final = self._job.done.is_set()
        """Whether `so_far` is the final answer."""
        self.so_far = self._outcome() if self.final else cast("R | None", self._job.best_so_far())
        if not self.final:
            self._draw_progress()  # at once, so that Stop stays in place through a redraw

    def wait(self) -> R:
        """Show the progress until the answer is there."""
        self._show_progress(until=self._job.done.is_set)
        return self._outcome()

    def finish(self) -> None:
        """If `so_far` was not final, wait, and run the page again when there is more to show."""
        job = self._job
        if self.final:
            if not (job.complete or job.stopping):
                with self._slot.container(horizontal=True, vertical_alignment="center"):
                    st.caption("This search was cut short, because others were waiting.")
                    self._offer_again()
            return
        # A page that is slow to draw is redrawn less often.
        now = time.monotonic()
        due = now + max(_REDRAW_SECONDS, 2 * (now - self._started))

        def has_news() -> bool:
            improved = time.monotonic() > due and _best_and_bound(job) != self._drawn
            first = self.so_far is None and job.answered.is_set()
            return job.done.is_set() or first or improved

        self._show_progress(until=has_news)
        if job.done.is_set():
            self._outcome()  # raises if the job failed
            self._ended[job.request.key] = job  # it may be too large for the cache
        st.rerun()

    def _draw_progress(self) -> None:
        job = self._job
        if self._bar is None:
            with self._slot.container(horizontal=True, vertical_alignment="center"):
                self._bar = st.empty()
                st.button("Stop", key=f"stop-{job.request.key}", on_click=_stop, args=(job,))
        self._bar.progress(_share_done(job), _status(job, self._hide_best))

    def _show_progress(self, until: Callable[[], bool]) -> None:
        job = self._job
        if not until():
            links.keep()
        while not until():
            job.renew(self._visitor)
            self._draw_progress()
            job.done.wait(_REFRESH_SECONDS)
        if job.done.is_set():
            self._slot.empty()

    def _outcome(self) -> R:
        job, key = self._job, self._job.request.key
        if job.stopping and key not in self._ended:
            st.rerun()  # another visitor stopped the job, or it lapsed: ask anew
        if not job.complete:
            self._ended[key] = job
        if job.error is None and job.result is not None:
            return cast("R", job.result)
        with self._slot:
            self._offer_again()
        raise InputError(str(job.error or "The solve was stopped before it had an answer."))

    def _offer_again(self) -> None:
        st.button("Solve again", key=f"again-{self._job.request.key}", on_click=self._ended.clear)


def ask(function: Callable[..., R], network: Network, **options: Any) -> R:
    """The final answer to a question. The options are those of `PendingSolve`."""
    return PendingSolve(function, network, **options).wait()


def proved_answer(
    function: Callable[..., Solution],
    network: Network,
    arguments: dict[str, object],
    *,
    time_limit: float,
    may_solve: bool,
) -> Solution | None:
    """A proved answer from the cache or, with `may_solve`, from a moment of an idle worker."""
    request = SolveRequest(function, network, arguments, time_limit)
    found = _scheduler().cached(request)
    if found is None and may_solve and (job := _scheduler().speculate(request)):
        job.done.wait(_SILENT_SECONDS)
        found = _scheduler().cached(request)
    return found if isinstance(found, Solution) and found.status is Status.OPTIMAL else None


def await_sampling(request: SolveRequest, show_status: Callable[[str], object]) -> Job:
    """Wait for a task of `jobs/sampling.py`. A visitor can have one beside their solve."""
    visitor = st.session_state.setdefault("sampling-visitor", uuid.uuid4().hex)
    job = _scheduler().submit(request, visitor)
    while not job.done.wait(_REFRESH_SECONDS):
        job.renew(visitor)
        held_up = _scheduler().position(job) or _scheduler().compiling(job)
        show_status(_status(job) if held_up else "")
    return job


def stops() -> int:
    """How often this visitor has pressed Stop, for pages that ask many questions in a row."""
    return int(st.session_state.get("stops", 0))


def _stop(job: Job) -> None:
    st.session_state.update({"job-to-stop": job.request.key, "stops": stops() + 1})


def _best_and_bound(job: Job) -> object:
    heartbeat = job.heartbeat
    return heartbeat and (heartbeat.progress.best, heartbeat.progress.bound)


def _share_done(job: Job) -> float:
    seconds = job.heartbeat.progress.seconds if job.heartbeat else 0
    return min(seconds / max(job.request.seconds, 0.1), 1.0)


def _status(job: Job, hide_best: bool = False) -> str:
    position, compiling = _scheduler().position(job), _scheduler().compiling(job)
    if position:
        why = ", which is being compiled" if compiling else ""
        return f"Waiting for the solver{why}: you are number {position} in the queue."
    if compiling:
        return "Compiling the solver. This happens once, and does not count against the time limit."
    progress = heartbeat.progress if (heartbeat := job.heartbeat) else None
    if hide_best or progress is None or progress.best is None:
        return "Solving…"
    kind = job.request.kind
    limit = nontrivial_bound(job.request.network, kind, progress.bound)
    bound = "" if limit is None else f", proved bound {limit:,}"
    return f"Searching for {progress.seconds:.0f} s: best so far {progress.best:,}{bound}."
