"""The first minute after installing: each start with an empty Numba cache, beside a full one."""

import json
import os
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from benchmarks.report import check, duration, header, options, row, times
from mis_engine.classroom.database import FOLDER_VARIABLE
from mis_engine.jobs.precompile import precompile
from mis_engine.utils.resources import home

_PROBES = (Path(__file__).parent / "browser_probes.js").read_text("utf-8")
_PROGRAM, _REPEATS = [sys.executable, "-m", "mis_engine"], 3
Settings = dict[str, str]


def command(settings: Settings) -> float:
    flags = [
        "solve",
        str(home() / "sample_graphs/karate.json"),
        "--rounds=3",
        "--budget=3",
        "--json",
    ]
    start = time.perf_counter()
    found = json.loads(subprocess.check_output(_PROGRAM + flags, env=os.environ | settings))
    check((found["value"], found["status"]) == (28, "optimal"), "the karate club was not proved")
    return time.perf_counter() - start


def page(settings: Settings) -> float:
    """From launching `mis-engine app` to the answer and the picture, in a browser already open."""
    with sync_playwright() as playwright, TemporaryDirectory() as data:
        found = os.environ.get("CHROMIUM") or shutil.which("chromium")
        tab = playwright.chromium.launch(executable_path=found).new_page()
        tab.add_init_script(_PROBES)
        start, settings = time.perf_counter(), os.environ | settings | {FOLDER_VARIABLE: data}
        launch = [*_PROGRAM, "app", "--no-browser"]
        with subprocess.Popen(launch, env=settings, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                tab.goto(server.stdout.readline().split()[3])
                tab.wait_for_function("probes.picture() && probes.answer()", timeout=120_000)
                return time.perf_counter() - start
            finally:
                server.terminate()
                server.communicate(timeout=60)


PARTS: dict[str, tuple[str, Callable[[Settings], float], float]] = {
    "command": ("`mis-engine solve` proves the karate club", command, 2),
    "page": ("The first page shows its solved sample", page, 1.5),
}


def main() -> None:
    chosen = options(__doc__, PARTS).parse_args().only
    precompile()
    header()
    for work, measure, most in map(PARTS.__getitem__, chosen):
        pairs = []
        for _ in range(_REPEATS):
            with TemporaryDirectory(ignore_cleanup_errors=True) as empty:
                pairs.append((measure({"NUMBA_CACHE_DIR": empty}), measure({})))
        cold, warm = map(statistics.median, zip(*pairs, strict=True))
        cells = duration(cold), f"warm: {duration(warm)}", times(cold / warm)
        row(work, *cells, f"{most}×", cold <= most * warm)


if __name__ == "__main__":
    main()
