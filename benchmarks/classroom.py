"""A class on one server: visitors on the samples, each changing λ or β every two to five seconds.

A response lasts from sending a change until the page holds its answer and picture. Each row has a
fresh server on loopback. A lone visitor goes first, making the same kind of moves on every sample.
The row "phones" is a contest of the Class page, and "idle" is the memory once all have left.
"""

import asyncio
import contextlib
import random
import statistics
import time
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import psutil

import mis_engine as mis
from benchmarks import report
from benchmarks.phones import run_contest
from benchmarks.server import Server, serving
from benchmarks.visitor import Visitor
from mis_engine.classroom import database
from mis_engine.datasets import samples
from mis_engine.files.formats import saved
from mis_engine.model.raw_network import Scenario
from mis_engine.webapp.shared.controls import budget_stops

_LONE_MOVES = 20
_MAX_MB = 1500
_MAX_IDLE_MB = 400
_IDLE_SECONDS = 75

HeavyVisitor = Callable[[Server, float], Awaitable[Visitor]]
"""A visitor with heavy work, given the time at which the class ends."""


@dataclass
class LoadResults:
    responses: list[float] = field(default_factory=list)
    unfinished: int = 0
    """Responses that showed the best so far, with the search still going on."""
    errors: list[str] = field(default_factory=list)
    megabytes: list[float] = field(default_factory=list)

    def percentile(self, rank: int) -> float:
        return statistics.quantiles(self.responses, n=100)[rank - 1]


def main() -> None:
    parser = report.options(__doc__, ["class", "heavy", "upload", "hundred", "phones", "idle"])
    parser.add_argument(
        "--minutes", type=float, default=10, help="for the class; others get a fifth"
    )
    options = parser.parse_args()
    for name in samples.names():  # compile outside the measurement
        mis.solve(samples.load(name), 3, 8, time_limit=1)
    report.header()
    if "phones" in options.only:
        _phone_rows(100)
    if "idle" in options.only:
        _idle_row()
    if set(options.only) <= {"phones", "idle"}:
        return
    with serving() as server:
        alone = asyncio.run(_alone(server))
    _row("A lone visitor", alone, alone, None)
    seconds = 60 * min(options.minutes, 60)
    if "class" in options.only:
        _memory_rows(_measure("30 visitors", 30, seconds, alone, 3), options.minutes)
    if "heavy" in options.only:
        if options.data:
            large = partial(_solve_large, _saved(options.data / "networks/facebook_combined.txt"))
            _measure("30, and one solving facebook_combined", 30, seconds / 5, alone, 5, large)
        else:
            report.row("30, and one solving facebook_combined", "needs --data")
    if "upload" in options.only:
        upload = partial(_upload, "large.csv", _largest_file())
        _measure("30, and one uploading 4,400,000 rows", 30, seconds / 5, alone, None, upload)
    if "hundred" in options.only:
        _measure("100 visitors", 100, seconds / 5, alone, None)


def _phone_rows(size: int) -> None:
    with TemporaryDirectory() as folder, serving(data_folder=Path(folder)) as server:
        results = asyncio.run(run_contest(server, Path(folder, database.path().name), size))
        megabytes = _megabytes(server)
    alone = LoadResults(results.alone).percentile(95)
    faults = f"{len(results.errors)} errors, {results.lost} lost; {megabytes:,.0f} MB"
    for work, seconds, has_target in (
        ("A lone phone submitting", results.alone, False),
        (f"{size} phones, each submitting every 2 to 5 s", results.together, True),
        (f"{size} phones submitting at the same instant", results.at_once, False),
    ):
        high = LoadResults(seconds).percentile(95)
        ours = (
            f"95th percentile {report.duration(high)}, median "
            f"{report.duration(statistics.median(seconds))}, worst "
            f"{report.duration(max(seconds))}; {len(seconds):,} submissions; {faults}"
        )
        met = high <= 3 * alone and not results.errors and not results.lost
        target = ("≤ 3×, no errors, none lost", met) if has_target else ("", None)
        report.row(work, ours, "a lone phone", report.times(high / alone), *target)
    for error in sorted(set(results.errors)):
        print(error)


def _idle_row() -> None:
    with serving() as server:
        asyncio.run(_warm_up(server))
        busy = _megabytes(server)
        time.sleep(_IDLE_SECONDS)
        idle = _megabytes(server)
    work = f"The server {_IDLE_SECONDS} s after a visitor to every sample has left"
    peer = f"as they left, {busy:,.0f} MB"
    report.row(work, f"{idle:,.0f} MB", peer, "", f"< {_MAX_IDLE_MB} MB", idle < _MAX_IDLE_MB)


def _measure(
    work: str,
    size: int,
    seconds: float,
    alone: LoadResults,
    max_ratio: int | None,
    heavy: HeavyVisitor | None = None,
) -> LoadResults:
    with serving() as server:
        results = asyncio.run(_run_class(server, size, seconds, heavy))
    _row(work, results, alone, max_ratio)
    return results


def _row(work: str, results: LoadResults, alone: LoadResults, max_ratio: int | None) -> None:
    ratio = results.percentile(95) / alone.percentile(95)
    ours = (
        f"95th percentile {report.duration(results.percentile(95))}, median "
        f"{report.duration(results.percentile(50))}, "
        f"worst {report.duration(max(results.responses))}; "
        f"{len(results.responses):,} responses, "
        f"{results.unfinished} of them the best so far; {len(results.errors)} errors; "
        f"{max(results.megabytes):,.0f} MB"
    )
    target = f"≤ {max_ratio}×, no errors, < {_MAX_MB:,} MB" if max_ratio else ""
    met = (
        max_ratio and ratio <= max_ratio and not results.errors and max(results.megabytes) < _MAX_MB
    )
    peer = ("", "") if results is alone else ("a lone visitor", report.times(ratio))
    report.row(work, ours, *peer, target, None if max_ratio is None else bool(met))
    for error in sorted(set(results.errors)):
        print(error)


def _memory_rows(results: LoadResults, minutes: float) -> None:
    fifth = len(results.megabytes) // 5
    early = statistics.median(results.megabytes[fifth : 2 * fifth])
    late = statistics.median(results.megabytes[-fifth:])
    work = f"Their memory in the last fifth of {minutes:g} minutes"
    peer = f"second fifth, {early:,.0f} MB"
    met = late <= 1.1 * early
    report.row(work, f"{late:,.0f} MB", peer, report.times(late / early), "flat (≤ 1.1×)", met)


async def _alone(server: Server) -> LoadResults:
    results, rng = LoadResults(), random.Random(0)
    await _warm_up(server)
    for name in samples.names():
        visitor = await _connect(server, name)
        for _ in range(_LONE_MOVES):
            await asyncio.sleep(0.2)
            await _move(visitor, name, rng, results)
        await _disconnect(visitor, results)
        results.megabytes.append(_megabytes(server))
    return results


async def _run_class(
    server: Server, size: int, seconds: float, heavy: HeavyVisitor | None
) -> LoadResults:
    results, names = LoadResults(), samples.names()
    await _warm_up(server)
    visitors = [await _connect(server, names[index % len(names)]) for index in range(size)]
    end = time.monotonic() + seconds

    async def visit(index: int) -> None:
        rng = random.Random(index + 1)
        await asyncio.sleep(rng.uniform(0, 3.5))
        while time.monotonic() < end:
            await _move(visitors[index], names[index % len(names)], rng, results)
            await asyncio.sleep(rng.uniform(2, 5))
        await _disconnect(visitors[index], results)

    async def run_heavy() -> None:
        if heavy:
            await _disconnect(await heavy(server, end), results)

    async def sample_memory() -> None:
        while time.monotonic() < end:
            results.megabytes.append(_megabytes(server))
            await asyncio.sleep(1)

    await asyncio.gather(sample_memory(), run_heavy(), *map(visit, range(size)))
    return results


async def _warm_up(server: Server) -> None:
    """Let the server import its libraries and lay out each sample."""
    for name in samples.names():
        await (await _connect(server, name)).close()


async def _connect(server: Server, sample: str) -> Visitor:
    visitor = Visitor(server.address, f"sample={sample}")
    await visitor.open()
    return visitor


async def _solve_large(content: bytes, server: Server, end: float) -> Visitor:
    """Upload a saved network, and solve it in Explore for one budget after another."""
    visitor = await _upload("large.json", content, server, end)
    visitor.page = ""
    await visitor.act()
    budget = 100
    while time.monotonic() < end:
        budget += 1
        await visitor.act("budget", double_value=budget)
        await asyncio.wait_for(visitor.finished.wait(), 120)
    return visitor


async def _upload(name: str, content: bytes, server: Server, end: float) -> Visitor:
    """Upload a file, and open it in Build."""
    visitor = Visitor(server.address, page="Build")
    await visitor.open()
    await visitor.upload("upload-0-main", name, content)
    await visitor.act("upload-use", trigger_value=True)
    return visitor


def _saved(file: Path) -> bytes:
    return saved.dumps(replace(mis.read(file, directed=False), scenario=Scenario(4, Fraction(100))))


def _largest_file() -> bytes:
    """58 MB and nearly a million nodes, close to both limits of the app."""
    ends = np.random.default_rng(0).integers(0, 990_000, (4_400_000, 2))
    return pd.DataFrame(ends, columns=["source", "target"]).to_csv(index=False).encode()


async def _move(visitor: Visitor, sample: str, rng: random.Random, results: LoadResults) -> None:
    """λ from 1 to 8, or one of the first twelve budgets on the slider."""
    if rng.random() < 0.5:
        seconds = await visitor.act("rounds", double_value=rng.randint(1, 8))
    else:
        budget = rng.choice(budget_stops(samples.load(sample))[1:13])
        seconds = await visitor.act("budget", double_value=float(budget))
    results.responses.append(seconds)
    results.unfinished += not visitor.finished.is_set()


async def _disconnect(visitor: Visitor, results: LoadResults) -> None:
    results.errors += visitor.errors
    await visitor.close()


def _megabytes(server: Server) -> float:
    """The resident memory of the server and its solvers, shared pages counted in each."""
    parent, total = psutil.Process(server.pid), 0
    for process in [parent, *parent.children(recursive=True)]:
        with contextlib.suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total / 2**20


if __name__ == "__main__":
    main()
