"""Running an experiment: draw each network, choose seeds by each method, and tabulate."""

import math
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import Any

import loky
import numpy as np
import pandas as pd
from scipy.sparse import csgraph, csr_array

from mis_engine.api.solve import solve
from mis_engine.api.solver_call import MethodRefusedError, check_controls, in_units
from mis_engine.datasets.generators import network_of
from mis_engine.datasets.random_models import MODELS, rewired
from mis_engine.model.diffusion import simulate
from mis_engine.model.edits import set_thresholds
from mis_engine.model.network import Network
from mis_engine.model.rational import Ints, to_number
from mis_engine.model.raw_network import Scenario
from mis_engine.model.solution import Status
from mis_engine.uncertainty.design import NEIGHBOURHOOD, Design, Setting, make_design
from mis_engine.utils.arguments import check_time_limit, check_whole
from mis_engine.utils.errors import InputError, pluralise, quote

RunRow = dict[str, Any]
COLUMNS = (
    *("run", "family", *Setting._fields, "repeat", "method"),
    *("value", "reached", "last_round", "cost", "status", "bound"),
)
REFUSED = "refused"
"""The status of a run whose method could not take the network. It has no figures."""
_MOVES_PER_NODE = 500
"""A limit on search moves makes a run repeatable, if it ends before its time limit."""
_CHUNK_SECONDS = 0.5


def experiment(
    family: str | Network,
    vary: Mapping[str, Iterable[object]],
    *,
    methods: Iterable[str] | str = ("greedy",),
    repeats: int = 10,
    time_limit: float = 1,
    random_state: int = 0,
    workers: int | None = 1,
    max_seconds: float | None = 3600,
    progress: Callable[[int, int], object] | None = None,
    stop: threading.Event | None = None,
    **fixed: object,
) -> pd.DataFrame:
    """Seed random networks by each method, at every combination of the varied values.

    `family` is "small-world", "scale-free", "random", "communities", "grid" or "tree", or a
    network, which is rewired with its degrees kept. `vary` gives the values of one or two of
    `rewiring`, `degree`, `share`, `rounds` and `budget`. The others, and `nodes`, are fixed by
    keywords; `payoffs=(new, old)` sets `share` from a coordination game. `time_limit` is for each
    run, and `workers=None` uses every core. An experiment estimated to take over `max_seconds` is
    refused. `progress` is called with the runs done and their total. The table has a row for each
    run, or for those that were done when `stop` was set. Where a method cannot take a network, the
    row has the status "refused" and no figures.

    >>> table = experiment("grid", {"rounds": [1, 2]}, nodes=25, share=0.25, budget=1, repeats=1)
    >>> table[["rounds", "method", "value"]].values.tolist()
    [[1, 'greedy', 5], [2, 'greedy', 13]]
    """
    design = make_design(family, vary, fixed, methods, repeats, time_limit, random_state)
    workers = loky.cpu_count() if workers is None else check_whole(workers, "workers")
    if not workers:
        raise InputError("workers cannot be 0. Give 1 or more, or None for every core.")
    check_controls(progress, stop)
    workers, stop = min(workers, loky.cpu_count(), len(design)), stop or threading.Event()
    design.check_duration(check_time_limit(max_seconds), workers, ", or raise the limit")
    own = family if isinstance(family, Network) else None
    if workers == 1:
        results = run_rows(design, own, range(len(design)), stop)
    else:
        results = _in_parallel(design, own, workers, stop)
    rows = []
    for row in results:
        rows.append(row)
        if progress:
            progress(len(rows), len(design))
    return table_of(rows)


def table_of(rows: list[RunRow]) -> pd.DataFrame:
    rows = sorted(rows, key=lambda row: row["run"])
    table = pd.DataFrame(rows, columns=list(COLUMNS))
    # More rounds than nodes are no time bound either, and need not fit in 64 bits.
    rounds = [None if row["rounds"] is None else min(row["rounds"], 2**62) for row in rows]
    return table.assign(rounds=pd.array(rounds, "Int64"))


def refusal_notes(table: pd.DataFrame) -> list[str]:
    counts = table["method"][table["status"] == REFUSED].value_counts()
    return [
        f"The method {quote(method)} could not take the network in {pluralise(count, 'run')}."
        for method, count in counts.items()
    ]


def run_rows(
    design: Design, own: Network | None, numbers: range, stop: threading.Event
) -> Iterator[RunRow]:
    """The rows of these runs. One that `stop` interrupts is left out."""
    drawn: dict[object, Network] = {}
    for number in numbers:
        repeat, setting, method = design.run(number)
        shape = repeat, setting.degree, setting.rewiring
        if shape not in drawn:
            drawn = {shape: _draw(design, own, setting, repeat)}
        network = _with_share(drawn[shape], setting)
        row: RunRow = {"run": number, "family": design.family, "repeat": repeat, "method": method}
        for name, value in setting._asdict().items():
            row[name] = to_number(value) if isinstance(value, Fraction) else value
        try:
            row |= _outcome(design, network, number, stop)
        except MethodRefusedError:
            row["status"] = REFUSED
        if stop.is_set():
            return
        yield row


def network_of_run(design: Design, own: Network | None, number: int, title: str) -> Network:
    """The network that a run used, with its λ and β."""
    repeat, setting, _ = design.run(number)
    network = _with_share(_draw(design, own, setting, repeat), setting)
    return replace(network, scenario=Scenario(setting.rounds, setting.budget, title))


def _random_states(design: Design, repeat: int) -> list[int]:
    """For the network and for the method. A repeat's runs share them: common random numbers."""
    return list(map(int, np.random.SeedSequence([repeat, design.random_state]).generate_state(2)))


def _draw(design: Design, own: Network | None, setting: Setting, repeat: int) -> Network:
    state, rewiring = _random_states(design, repeat)[0], float(setting.rewiring or 0)
    if own is not None:
        return rewired(own, rewiring, state)
    make = MODELS[design.family].make
    return network_of(make(setting.nodes, float(setting.degree or 0), rewiring, state))


def _with_share(network: Network, setting: Setting) -> Network:
    return network if setting.share is None else set_thresholds(network, f"{setting.share * 100}%")


def _outcome(design: Design, network: Network, number: int, stop: threading.Event) -> RunRow:
    repeat, setting, method = design.run(number)
    state = _random_states(design, repeat)[1]
    if method == NEIGHBOURHOOD:
        seeds, instance = _neighbourhood(network, setting.budget, state), network.instance
        spread = simulate(network, [network.nodes[v] for v in seeds], setting.rounds)
        cost = in_units(instance.cost[seeds].sum(), network.cost_scale)
        bound = in_units(instance.profit.sum(), network.profit_scale)
        everyone = instance.profit[network.locate(spread.round_of)].sum() == instance.profit.sum()
        status = Status.OPTIMAL if everyone else Status.FEASIBLE
    else:
        limits = setting.rounds, setting.budget, method, design.time_limit, state
        found = solve(network, *limits, iterations=_MOVES_PER_NODE * len(network), stop=stop)
        spread, cost, bound, status = found.spread, found.cost, found.bound, found.status
    return {
        "value": spread.value,
        "reached": len(spread.round_of) / len(network),
        "last_round": max(spread.round_of.values(), default=0),
        "cost": cost,
        "status": status.value,
        "bound": bound,
    }


def _neighbourhood(network: Network, budget: Fraction, random_state: int) -> Ints:
    """A random node, then the others in breadth-first order along the arcs, while they fit."""
    (start, head, _), size = network.instance.out, len(network)
    graph = csr_array((np.ones(len(head)), head, start.astype(np.int32)), (size, size))
    centre = int(np.random.default_rng(random_state).integers(size))
    order = csgraph.breadth_first_order(graph, centre, return_predecessors=False).astype(np.int64)
    spent = network.instance.cost[order].cumsum()
    return order[spent <= min(math.floor(budget * network.cost_scale), int(spent[-1]))]


def _in_parallel(
    design: Design, own: Network | None, workers: int, stop: threading.Event
) -> Iterator[RunRow]:
    """Rows in the order in which they are finished."""
    total = len(design)
    length = math.ceil(min(_CHUNK_SECONDS * total / design.seconds, total / workers))
    chunks = (range(total)[first : first + length] for first in range(0, total, length))
    # Ctrl-C is for the calling process, which then ends the workers.
    pool = loky.ProcessPoolExecutor(workers, initializer=_ignore_interrupts)
    running: set[Future[list[RunRow]]] = set()
    try:
        while not stop.is_set():
            for chunk in islice(chunks, 2 * workers - len(running)):
                running.add(pool.submit(_run_chunk, design, own, chunk))
            if not running:
                return
            done, running = wait(running, 0.1, FIRST_COMPLETED)
            for future in done:
                yield from future.result()
    finally:
        pool.shutdown(kill_workers=bool(running))


def _ignore_interrupts() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _run_chunk(design: Design, own: Network | None, numbers: range) -> list[RunRow]:
    return list(run_rows(design, own, numbers, threading.Event()))
