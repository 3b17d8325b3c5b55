"""A real server on a free loopback port, for benchmarks and browser tests."""

import os
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from mis_engine.classroom.database import FOLDER_VARIABLE
from mis_engine.utils.resources import home


class Server(NamedTuple):
    address: str
    pid: int


@contextmanager
def serving(
    script: Path | None = None, *, port: int = 0, data_folder: Path | None = None
) -> Iterator[Server]:
    """Serve the app, or another Streamlit script with the app's settings.

    Classes go to a temporary folder. For a restart, give the same `port` and `data_folder` again.
    """
    if not port:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
    command = [sys.executable, "-m", "streamlit", "run", str(script or "app.py")]
    command += [f"--server.port={port}", "--server.headless=true", "--server.fileWatcherType=none"]
    address = f"http://127.0.0.1:{port}"
    with TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
        settings = os.environ | {FOLDER_VARIABLE: str(data_folder or temporary)}
        process = subprocess.Popen(command, cwd=home(), env=settings, stdout=subprocess.DEVNULL)
        try:
            await_health(address)
            yield Server(address, process.pid)
        finally:
            process.terminate()
            try:
                process.wait(20)
            except subprocess.TimeoutExpired:
                process.kill()


def await_health(address: str) -> None:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(600):
        try:
            direct.open(f"{address}/_stcore/health", timeout=5).close()
            return
        except OSError:
            time.sleep(0.2)
    raise RuntimeError(f"The server at {address} did not start.")
