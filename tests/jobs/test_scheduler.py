import os
import pickle
import subprocess
import time
from unittest.mock import Mock

import networkx as nx
import pytest

import mis_engine as mis
from mis_engine.jobs import job as jobs
from mis_engine.jobs import scheduler, supervisor
from mis_engine.jobs.job import SolveRequest
from tests.jobs import tasks

PATH = mis.Network.from_networkx(nx.path_graph(7))
HARD = mis.Network.from_networkx(nx.gnm_random_graph(400, 1600, seed=1))


def easy(budget=2, network=PATH):
    return SolveRequest(mis.solve, network, {"rounds": 1, "budget": budget}, 10)


def hard(budget=30, seconds=100):
    return SolveRequest(
        mis.solve, HARD, {"rounds": 3, "budget": budget, "method": "search"}, seconds
    )


def until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def answer(job):
    until(job.done.is_set)
    return job.result


@pytest.fixture
def queue(monkeypatch, workers):
    monkeypatch.setattr(jobs, "LEASE_SECONDS", 600)
    monkeypatch.setattr(scheduler, "FAIR_SHARE_SECONDS", 600)
    started = scheduler.Scheduler(slow_workers=1)
    yield started
    started.close()


def in_slow_queue(queue, request, visitor):
    job = queue.submit(request, visitor)
    until(lambda: job.result and job.heartbeat and job.heartbeat.progress.best)
    return job


def test_equal_content_is_solved_once_and_other_content_is_not_confused_with_it(queue):
    twin = mis.Network.from_networkx(nx.path_graph(7))
    first = queue.submit(easy(), "ann")
    assert queue.submit(easy(network=twin), "bob") is first
    assert answer(first).value == 6
    assert queue.submit(easy(), "cy").result is first.result
    renamed = mis.Network.from_networkx(nx.path_graph("abcdefg"))
    assert set(answer(queue.submit(easy(network=renamed), "cy")).seeds) < set("abcdefg")
    unfit = queue.submit(
        SolveRequest(mis.solve, HARD, {**easy().arguments, "method": "tree"}, 1), "cy"
    )
    assert answer(unfit) is None
    assert "needs a tree" in str(unfit.error)


@pytest.mark.slow
def test_greedy_that_is_cut_short_in_the_quick_queue_is_run_again(queue, monkeypatch):
    monkeypatch.setattr(scheduler, "_QUICK_SECONDS", -1)
    arguments = {"rounds": 3, "budget": 20, "method": "greedy"}
    found = answer(queue.submit(SolveRequest(tasks.solve_after_a_pause, HARD, arguments, 100), "a"))
    assert (
        found.seeds == mis.solve(HARD, **arguments).seeds != mis.solve(HARD, 3, 20, "degree").seeds
    )


@pytest.mark.slow
def test_the_queue_shows_positions_drops_stale_solves_and_holds_nobody_up(queue, monkeypatch):
    running = in_slow_queue(queue, hard(), "ann")
    second, third = queue.submit(hard(31), "bob"), queue.submit(hard(32), "cy")
    until(lambda: third.result and queue.position(third) == 2)
    assert queue.position(second) == 1

    assert answer(queue.submit(easy(), "bob")).value == 6
    assert second.done.is_set()
    assert queue.position(third) == 1
    assert not running.done.is_set()

    monkeypatch.setattr(scheduler, "MAX_JOBS", 2)
    with pytest.raises(mis.InputError, match="queue is full"):
        queue.submit(hard(33), "di")

    monkeypatch.setattr(scheduler, "FAIR_SHARE_SECONDS", 0)
    assert answer(running).status == "feasible"
    queue.stop(third)
    assert answer(third).value >= 32
    assert not queue.submit(hard(32), "cy").done.is_set(), "a stopped solve is not shared"


def test_only_a_solve_that_had_its_time_is_cached(queue, monkeypatch):
    timed_out = answer(queue.submit(hard(seconds=0.3), "ann"))
    assert timed_out.status == "feasible"
    assert queue.submit(hard(seconds=0.3), "bob").result is timed_out

    running = in_slow_queue(queue, hard(), "ann")
    queue.submit(hard(31), "bob")
    monkeypatch.setattr(scheduler, "FAIR_SHARE_SECONDS", 0)
    assert answer(running).status == "feasible"
    assert not running.stopping
    assert queue.submit(hard(), "cy").result is not running.result


def test_a_closed_tab_leaves_nothing_running(queue, monkeypatch):
    job = in_slow_queue(queue, hard(), "ann")
    monkeypatch.setattr(jobs, "LEASE_SECONDS", 0)
    job.renew("ann")
    answer(job)
    assert job.stopping
    assert job.heartbeat.progress.seconds < 100


def test_a_crash_fails_one_job_and_the_next_is_solved(queue, workers):
    job = in_slow_queue(queue, hard(), "ann")
    for process in workers():
        process.kill()
    answer(job)
    assert "stopped unexpectedly" in str(job.error)
    assert answer(queue.submit(easy(), "bob")).value == 6


def test_a_solver_past_its_time_is_ended(queue, workers, monkeypatch):
    monkeypatch.setattr(supervisor, "_GRACE_SECONDS", -200)
    job = queue.submit(hard(), "ann")
    answer(job)
    assert "The solver ran past its time" in str(job.error)
    assert workers() == []


@pytest.mark.parametrize(
    ("owner", "name", "problem", "message"),
    [
        (subprocess, "Popen", OSError(24, "Too many open files"), "Too many open files"),
        (pickle, "dump", MemoryError(), "stopped unexpectedly"),
        (scheduler, "rank", KeyError(), "failed (KeyError)"),
    ],
)
def test_an_error_in_the_server_fails_one_job_only(
    queue, monkeypatch, owner, name, problem, message
):
    with monkeypatch.context() as patch:
        patch.setattr(owner, name, Mock(side_effect=problem))
        job = queue.submit(easy(), "ann")
        answer(job)
    assert message in str(job.error)
    assert answer(queue.submit(easy(), "ann")).value == 6


def test_a_mistyped_memory_cap_is_the_error_of_the_job(queue, monkeypatch):
    monkeypatch.setenv("MIS_ENGINE_MEMORY_MB", "2GB")
    job = queue.submit(easy(), "ann")
    answer(job)
    assert "MIS_ENGINE_MEMORY_MB cannot be '2GB'" in str(job.error)


def test_compiling_is_reported_and_does_not_hold_up_a_stop(queue, workers, tmp_path):
    arguments = {**easy().arguments, "until_exists": tmp_path / "compiled"}
    job = queue.submit(SolveRequest(tasks.solve_after_compiling, PATH, arguments, 10), "ann")
    try:
        assert not queue.compiling(job)
        until(lambda: queue.compiling(job))
        compiler, behind = workers(), queue.submit(easy(), "bob")
        assert queue.position(behind) == 1
        assert queue.compiling(behind)
        queue.stop(job)
        assert answer(job) is None
    finally:
        (tmp_path / "compiled").touch()
    assert answer(behind).value == 6
    assert workers() == compiler, "what was compiled is kept"
    assert job.result is None


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity"), reason="needs CPU affinity")
@pytest.mark.parametrize(("allowed", "expected"), [(1, 2), (6, 3)])
def test_the_workers_are_counted_by_the_processors_allowed(monkeypatch, allowed, expected):
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(allowed)))
    assert 2 <= scheduler.default_slow_workers() <= expected  # a quota can lower it further


def test_speculation_caches_only_proofs_and_waits_for_an_idle_queue(queue):
    assert answer(queue.speculate(easy())) is queue.cached(easy())
    assert answer(queue.speculate(hard())).status == "feasible"
    assert queue.cached(hard()) is None and queue.speculate(hard()) is None
    queue.submit(hard(), "visitor")
    assert queue.speculate(easy(1)) is None


def test_a_real_question_stops_speculation(queue, monkeypatch):
    monkeypatch.setattr(scheduler, "_QUICK_SECONDS", 100)
    ahead = queue.speculate(hard())
    until(lambda: ahead.heartbeat)
    asked = queue.submit(easy(), "ann")
    assert not ahead.wanted()
    assert answer(asked).value == 6
    assert queue.speculate(hard()), "it has not had its turn"


def test_a_running_worker_is_preferred_to_starting_another(monkeypatch, workers):
    monkeypatch.setattr(scheduler, "_QUICK_SIZE", 0)
    queue = scheduler.Scheduler(slow_workers=2)
    try:
        for budget in (1, 2, 3):
            until(lambda: len(queue._slow.idle) == 2)
            answer(queue.submit(easy(budget), "ann"))
        assert len(workers()) == 1
    finally:
        queue.close()


def test_the_idle_quick_worker_is_kept_only_while_there_are_visitors(monkeypatch, workers):
    monkeypatch.setattr(scheduler, "_IDLE_SECONDS", 0.02)
    has_visitors = Mock(return_value=True)
    queue = scheduler.Scheduler(1, has_visitors)
    try:
        answer(queue.submit(easy(), "ana"))
        calls = has_visitors.call_count
        until(lambda: has_visitors.call_count > calls + 3)
        assert workers()
        has_visitors.return_value = False
        until(lambda: not workers())
    finally:
        queue.close()
