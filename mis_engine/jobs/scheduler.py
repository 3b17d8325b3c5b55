"""The bounded queues of solves and the cache of results, which all visitors share.

A small network first gets a moment in the quick queue, which proves most classroom questions.
The rest wait in the slow queue, whose workers run at the lowest priority.
"""

import logging
import math
import pickle
import threading
from collections import deque
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field, replace

import loky
from cachetools import LRUCache

from mis_engine.jobs.job import Job, Result, SamplingResult, SolveRequest, rank
from mis_engine.jobs.protocol import Heartbeat
from mis_engine.jobs.supervisor import Supervisor, WorkerError
from mis_engine.model.solution import Solution, Status
from mis_engine.solvers.registry import BASELINE, of_kind
from mis_engine.utils.errors import InputError

MAX_SECONDS = 120.0
MAX_JOBS = 200
FAIR_SHARE_SECONDS = 3.0
"""After this long, a solve returns its best so far if others are waiting."""

_QUICK_SECONDS = 0.25
_QUICK_SIZE = 20_000
_CACHE_BYTES = 100_000_000
_IDLE_SECONDS = 60.0
"""A worker is ended after this long without a job, to give its memory back."""
_WATCHED_IDLE_SECONDS = 900.0
"""The same for the quick worker while a tab is open, since a new one takes a second or two."""
_SPECULATOR = ""
"""The visitor in whose name a speculative job is wanted."""
_MAX_IDLE_MB = 500
"""A worker that has grown past this is ended after its solve, to give the memory back."""


@dataclass
class _Queue:
    changed: threading.Condition
    waiting: deque[Job] = field(default_factory=deque)
    running: list[Job] = field(default_factory=list)
    idle: list[Supervisor] = field(default_factory=list)


class Scheduler:
    def __init__(
        self, slow_workers: int | None = None, has_visitors: Callable[[], bool] = lambda: False
    ) -> None:
        self._has_visitors = has_visitors
        self._lock = threading.RLock()
        self._cache: LRUCache[str, Result] = LRUCache(_CACHE_BYTES, _bytes)
        self._jobs: dict[str, Job] = {}
        self._unproved: LRUCache[str, bool] = LRUCache(10_000)
        self._quick = _Queue(threading.Condition(self._lock))
        self._slow = _Queue(threading.Condition(self._lock))
        self._closed = False
        queues = [self._quick] + [self._slow] * (slow_workers or default_slow_workers())
        self._threads = [
            threading.Thread(target=self._serve, args=(queue,), daemon=True) for queue in queues
        ]
        for thread in self._threads:
            thread.start()

    def submit(self, request: SolveRequest, visitor: str) -> Job:
        """The job for this request. A visitor has one at a time: an earlier one is given up."""
        key = request.key
        with self._lock:
            for other in self._jobs.values():
                other.leases.pop(visitor, None)
            if key in self._cache:
                job = Job(request, result=self._cache[key], complete=True)
                job.end()
                return job
            shared = self._jobs.get(key)
            job = shared if shared and not shared.stopping else self._new_job(request)
            job.speculative = False
            job.renew(visitor)
            for other in self._jobs.values():
                other.leases.pop(_SPECULATOR, None)
            return job

    def cached(self, request: SolveRequest) -> Result | None:
        with self._lock:
            return self._cache.get(request.key)

    def speculate(self, request: SolveRequest) -> Job | None:
        """Try for a quick proof of what may be asked next, only while nothing else is asked."""
        with self._lock:
            if self._jobs or request.key in self._unproved or not _is_small(request):
                return None
            job = self._new_job(request)
            job.speculative = True
            job.renew(_SPECULATOR)
            return job

    def position(self, job: Job) -> int:
        """The job's position in its queue, from 1; 0 when it is not waiting."""
        with self._lock:
            queue = self._waiting_in(job)
            return queue.waiting.index(job) + 1 if queue else 0

    def compiling(self, job: Job) -> bool:
        """Whether the job's worker is compiling or, while it waits, all that could take it are."""
        with self._lock:
            queue = self._waiting_in(job)
            if queue and (queue.idle or not queue.running):
                return False
            jobs = queue.running if queue else [job]
            return all(other.heartbeat and other.heartbeat.compiling for other in jobs)

    def stop(self, job: Job) -> None:
        """Settle for the best so far, if there is any."""
        with self._lock:
            job.stopping = True
            self._drop_unwanted()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for job in list(self._jobs.values()):
                self.stop(job)
            self._quick.changed.notify_all()
            self._slow.changed.notify_all()
        for thread in self._threads:
            thread.join()

    def _new_job(self, request: SolveRequest) -> Job:
        self._drop_unwanted()
        if len(self._jobs) >= MAX_JOBS:
            raise InputError(f"The queue is full, at {MAX_JOBS} solves. Try again in a minute.")
        job = self._jobs[request.key] = Job(request)
        self._enqueue(self._quick if _is_small(request) else self._slow, job)
        return job

    def _enqueue(self, queue: _Queue, job: Job) -> None:
        job.heartbeat = None
        queue.waiting.append(job)
        queue.changed.notify_all()

    def _waiting_in(self, job: Job) -> _Queue | None:
        return next((queue for queue in (self._quick, self._slow) if job in queue.waiting), None)

    def _drop_unwanted(self) -> None:
        for queue in (self._quick, self._slow):
            for job in [job for job in queue.waiting if not job.wanted()]:
                queue.waiting.remove(job)
                job.stopping = True
                self._finish(job)

    def _finish(self, job: Job) -> None:
        key = job.request.key
        if self._jobs.get(key) is job:
            del self._jobs[key]
        if job.result and job.complete and _bytes(job.result) < _CACHE_BYTES:
            self._cache[key] = job.result
        job.end()

    def _serve(self, queue: _Queue) -> None:
        with closing(Supervisor(low_priority=queue is self._slow)) as supervisor:
            idle = 0.0
            while not self._closed:
                if job := self._next(queue, supervisor):
                    self._run(queue, supervisor, job)
                idle = 0 if job else idle + _IDLE_SECONDS
                watched = queue is self._quick and self._has_visitors()
                too_long = _WATCHED_IDLE_SECONDS if watched else _IDLE_SECONDS
                if idle >= too_long or supervisor.megabytes() > _MAX_IDLE_MB:
                    supervisor.close()

    def _next(self, queue: _Queue, supervisor: Supervisor) -> Job | None:
        """The next job, or `None` after a long wait.

        A worker that has a process goes first: a new one must load its libraries and kernels.
        """

        def ready() -> bool:
            self._drop_unwanted()
            first = supervisor.process or not any(other.process for other in queue.idle)
            return bool(first and queue.waiting) or self._closed

        with self._lock:
            queue.idle.append(supervisor)
            queue.changed.wait_for(ready, _IDLE_SECONDS)
            queue.idle.remove(supervisor)
            queue.changed.notify_all()
            if not queue.waiting:
                return None
            queue.running.append(job := queue.waiting.popleft())
            return job

    def _run(self, queue: _Queue, supervisor: Supervisor, job: Job) -> None:
        """Whatever goes wrong fails this job alone."""
        result, complete, error = job.result, False, None
        try:
            result, complete = self._solve(queue, supervisor, job)
        except InputError as problem:
            error = problem
        except WorkerError as problem:
            error = _failure(problem)
        except Exception as problem:
            logging.getLogger(__name__).exception("A solve failed in the server.")
            error = _failure(f"failed ({type(problem).__name__})")
        with self._lock:
            queue.running.remove(job)
            if job.done.is_set():
                return
            job.result, job.complete, job.error = result, complete, error
            if job.speculative and not (complete or job.stopping):
                self._unproved[job.request.key] = True
            if queue is self._quick and not (complete or error or job.stopping or job.speculative):
                self._enqueue(self._slow, job)
                job.answered.set()
            else:
                self._finish(job)

    def _solve(self, queue: _Queue, supervisor: Supervisor, job: Job) -> tuple[Result, bool]:
        """The job's best result after a turn in this queue, and whether it is complete."""
        quick, method = queue is self._quick, job.request.arguments.get("method")
        baseline = any(method == each.name for each in of_kind(BASELINE))
        allowed = min(job.request.seconds, MAX_SECONDS)
        # A search plans by its time limit. A baseline ends by itself, so it keeps the whole limit
        # and is stopped instead: if it never was, it has given the answer that was asked for.
        seconds = min(allowed, _QUICK_SECONDS) if quick and not baseline else allowed
        stop_after = _QUICK_SECONDS if quick and baseline else math.inf
        interrupted = False

        def should_stop(heartbeat: Heartbeat | None) -> bool:
            nonlocal interrupted
            with self._lock:
                job.heartbeat, job.stopping = heartbeat, not job.wanted()
                self._drop_unwanted()
                if heartbeat is None:
                    return False
                if job.stopping and heartbeat.compiling:
                    # Compiling cannot be interrupted, and the next solve needs it. Nobody waits.
                    self._finish(job)
                crowded = len(queue.waiting) > len(queue.idle)
                turn = min(stop_after, FAIR_SHARE_SECONDS if crowded else math.inf)
                interrupted |= job.stopping or heartbeat.progress.seconds > turn
                return interrupted

        # A copy of the network leaves its cached arrays behind.
        request = replace(job.request, network=replace(job.request.network), seconds=seconds)
        result = supervisor.run(request, seconds, should_stop)
        if baseline or request.sampling:
            return result, not interrupted
        # The slow queue's solve may have been stopped before it caught up with the quick one's.
        found = result, job.result or result
        result = min(found, key=lambda each: rank(request.kind, _solutions(each)[-1]))
        return result, _is_proved(result) or (seconds == allowed and not interrupted)


def default_slow_workers() -> int:
    """Half the processors that this process may use, given affinity and quotas, from 2 to 4."""
    return min(max(int(loky.cpu_count()) // 2, 2), 4)


def _is_small(request: SolveRequest) -> bool:
    size = len(request.network) + len(request.network.source)
    return size <= _QUICK_SIZE and not request.sampling


def _failure(what: object) -> InputError:
    return InputError(
        f"The solver {what}. Your network is unchanged: try fewer rounds or a smaller "
        "budget, or download it and solve it from the command line."
    )


def _solutions(result: Result) -> list[Solution]:
    if isinstance(result, SamplingResult):
        return []
    return result if isinstance(result, list) else [result]


def _is_proved(result: Result) -> bool:
    return all(found.status in (Status.OPTIMAL, Status.INFEASIBLE) for found in _solutions(result))


def _bytes(result: Result) -> int:
    """About what a result takes in memory."""
    if isinstance(result, SamplingResult):
        return 8 * len(pickle.dumps(result))
    return sum(1500 + 150 * len(found.spread.round_of) for found in _solutions(result))
