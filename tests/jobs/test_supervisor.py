import os
import sys
import time
from contextlib import closing
from functools import partial

import psutil
import pytest

import mis_engine as mis
from mis_engine.jobs import file_worker, supervisor
from mis_engine.jobs.supervisor import Supervisor, WorkerError
from tests.jobs import tasks


@pytest.fixture
def worker(workers):
    with closing(Supervisor(low_priority=True)) as started:
        yield started


def test_a_task_can_load_libraries_and_use_the_standard_streams(worker):
    assert worker.run(tasks.use_standard_streams, 20) == b""
    assert len(worker.run(tasks.import_libraries, 200)) == 4


def test_the_supervised_process_is_the_one_that_works(worker):
    """In a virtual environment on Windows, python.exe is a launcher."""
    lowest = psutil.IDLE_PRIORITY_CLASS if sys.platform == "win32" else 19
    assert worker.run(tasks.describe_process, 100) == (worker.process.pid, sys.prefix, lowest)


def test_a_worker_exits_when_the_server_does(worker):
    worker.run(tasks.describe_process, 100)
    worker.process.stdin.close()
    assert worker.process.wait(100) == 0


def test_a_worker_whose_replies_nobody_reads_exits_in_silence(workers, capfd):
    with supervisor._spawn(100) as process:
        process.stdout.close()
        supervisor._send(process, tasks.describe_process)
        assert process.wait(100) == 0
    assert capfd.readouterr().err == ""


def test_a_worker_past_its_memory_is_ended(worker, workers, monkeypatch):
    monkeypatch.setenv("MIS_ENGINE_MEMORY_MB", "100")
    monkeypatch.setattr(supervisor, "_LIBRARIES_MB", 200)
    worker.run(tasks.describe_process, 100)
    with pytest.raises(WorkerError, match="more than the 100 MB"):
        worker.run(partial(tasks.allocate, 300), 100)
    assert workers() == []


def test_a_worker_that_falls_silent_is_ended_at_its_time(worker, workers, monkeypatch):
    monkeypatch.setattr(supervisor, "_GRACE_SECONDS", 0)
    with pytest.raises(WorkerError, match=r"past its time of 0\.5 s"):
        worker.run(tasks.hold_the_interpreter, 0.5)
    assert workers() == []


def test_a_file_that_nobody_awaits_is_dropped(workers):
    with pytest.raises(ZeroDivisionError):
        file_worker.run(partial(time.sleep, 600), lambda: 1 / 0)
    assert workers() == []
    assert file_worker.run(partial(int, "7")) == 7


def test_a_file_that_crashes_overruns_or_is_refused_gives_one_message(workers, monkeypatch):
    with pytest.raises(mis.InputError, match="file stopped unexpectedly"):
        file_worker.run(partial(os._exit, 1))
    with pytest.raises(mis.InputError, match="negative"):
        file_worker.run(partial(mis.read, b"a,b,-1"))
    monkeypatch.setattr(file_worker, "MAX_SECONDS", -100)
    with pytest.raises(mis.InputError, match="file ran past its time"):
        file_worker.run(partial(time.sleep, 600))
