"""A worker process. It runs one task at a time, and exits when its supervisor does."""

import os
import pickle
import queue
import signal
import sys
import threading
import time
from dataclasses import replace

from mis_engine.jobs.protocol import Heartbeat, Task, TaskControl
from mis_engine.utils import jit
from mis_engine.utils.errors import InputError

_HEARTBEAT_SECONDS = 0.2


class _Worker:
    def __init__(self) -> None:
        # The pipes move to private descriptors. On Windows, a DLL that is being loaded queries
        # standard input, and waits for as long as another thread is blocked in reading it
        # (numpy/numpy#24290). And what a library prints must not get among the replies.
        self.requests, self.replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        with open(os.devnull, "rb") as nothing:  # noqa: PTH123
            os.dup2(nothing.fileno(), 0)
        os.dup2(2, 1)
        self.sending = threading.Lock()
        self.tasks: queue.Queue[tuple[Task[object], TaskControl]] = queue.Queue()
        self.running: tuple[TaskControl, float] | None = None
        """The current task's control, and when it started on `jit.clock`."""

    def read_requests(self) -> None:
        control = TaskControl()
        try:
            while True:
                if task := pickle.load(self.requests):
                    control = TaskControl()
                    self.tasks.put((task, control))
                    del task
                else:
                    control.stop.set()
        except Exception as problem:
            # Either means that the server has gone, between two requests or in the middle of one.
            if not isinstance(problem, EOFError | pickle.UnpicklingError):
                sys.excepthook(*sys.exc_info())
        finally:
            os._exit(0)

    def send_heartbeats(self) -> None:
        while True:
            time.sleep(_HEARTBEAT_SECONDS)
            self._send_heartbeat()

    def run_tasks(self) -> None:
        while True:
            task, control = self.tasks.get()
            self.running = control, jit.clock()
            self._send_heartbeat()
            try:
                reply = task(control)
            except InputError as problem:
                reply = problem
            with self.sending:
                self.running = None
                self._send(reply)
            del task, reply

    def _send_heartbeat(self) -> None:
        with self.sending:
            if self.running:
                control, started = self.running
                progress = replace(control.progress, seconds=jit.clock() - started)
                self._send(Heartbeat(progress, jit.is_compiling()))

    def _send(self, message: object) -> None:
        try:
            pickle.dump(message, self.replies)
            self.replies.flush()
        except OSError:  # the server has gone
            os._exit(0)


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server
    worker = _Worker()
    for target in (worker.read_requests, worker.send_heartbeats):
        threading.Thread(target=target, daemon=True).start()
    try:
        worker.run_tasks()
    except BaseException:
        sys.excepthook(*sys.exc_info())
        os._exit(1)  # a normal exit would wait for the thread that reads requests


if __name__ == "__main__":
    main()
