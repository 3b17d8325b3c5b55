"""The commands that work on a network: read it, call the engine, print."""

import signal
import threading
from argparse import Namespace
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import islice
from os.path import realpath
from pathlib import Path
from typing import TypeVar

import mis_engine as mis
from mis_engine.api.solve import kind_of
from mis_engine.cli import output
from mis_engine.utils.errors import InputError, pluralise, quote
from mis_engine.view.words import id_texts, quoted_ids

R = TypeVar("R")


def solve(options: Namespace) -> None:
    network = _read(options)
    _answer(options, mis.solve, network, _rounds(options, network), _budget(options, network))


def min_cost(options: Namespace) -> None:
    network = _read(options)
    _answer(options, mis.min_cost, network, _rounds(options, network), options.target)


def min_rounds(options: Namespace) -> None:
    network = _read(options)
    _answer(options, mis.min_rounds, network, _budget(options, network), options.target)


def frontier(options: Namespace) -> None:
    network = _read(options)
    limits = _rounds(options, network), _budget(options, network)
    points = _run_solver(options, mis.frontier, network, *limits)
    if options.json:
        output.print_json({"points": [output.solution_fields(network, point) for point in points]})
    else:
        output.print_frontier(network, points)


def simulate(options: Namespace) -> None:
    network = _read(options)
    spread = mis.simulate(network, _seeds(options.seeds, network), _rounds(options, network))
    if options.json:
        output.print_json(output.spread_fields(network, spread))
    else:
        output.print_spread(network, spread)
    _save_html(options, network, spread)


def info(options: Namespace) -> None:
    fields = output.network_fields(_read(options))
    if options.json:
        output.print_json(fields)
    else:
        output.print_fields({k.replace("_", " "): v for k, v in fields.items() if k != "notes"})


def convert(options: Namespace) -> None:
    check_output(options.out, options.file, options.nodes)
    network = _read(options)
    mis.write(network, options.out)
    sizes = pluralise(len(network), "node"), pluralise(len(network.source), "arc")
    output.say(f"Saved {sizes[0]} and {sizes[1]} to {options.out}.")


def _read(options: Namespace) -> mis.Network:
    if (html := getattr(options, "html", None)) is not None:
        check_output(html, options.file, options.nodes)
    network = mis.read(
        options.file,
        nodes=options.nodes,
        directed=options.directed,
        thresholds=options.thresholds,
        weights=options.weights,
        costs=options.costs,
        random_state=options.random_state,
        columns=dict(options.column) if options.column else None,
        format=options.input_format,
        header=options.header,
        decimal=options.decimal,
        encoding=options.encoding,
        sheet=options.sheet,
        relation=options.relation,
        missing_ids=options.missing_ids,
        split=options.split,
    )
    for note in network.notes:
        output.say(f"Note: {note}")
    for node, text in islice(quoted_ids(network).items(), 1):
        output.say(
            f"Note: Some ids differ only in type. In the output and in --seeds, {text} with its "
            f"quotes is the one that is text, and {node} is the other."
        )
    return network


def check_output(name: str, *inputs: str | None) -> None:
    """Refuse before the work is done, and never write over an input."""
    path = Path(realpath(name))  # `Path.resolve` raises on a loop of links
    try:
        usable = path.parent.is_dir() and not path.is_dir()
    except OSError:
        usable = False
    if not usable:
        raise InputError(
            f"Cannot write {quote(name)}. Give a file's name, in a folder that exists."
        )
    if any(given and Path(realpath(given)) == path for given in inputs):
        raise InputError(f"{quote(name)} is also the input. Give the output another name.")


def _rounds(options: Namespace, network: mis.Network) -> int | None:
    if "rounds" in options:
        rounds: int | None = options.rounds
        return rounds
    if network.scenario is None:
        output.say("Note: --rounds was not given, so there is no time bound.")
        return None
    return network.scenario.rounds


def _budget(options: Namespace, network: mis.Network) -> str | Fraction:
    if options.budget is not None:
        return str(options.budget)
    if network.scenario is None:
        raise InputError(f"{quote(options.file)} holds no budget. Give one, as in --budget 5.")
    return network.scenario.budget


def _seeds(words: list[str], network: mis.Network) -> list[Hashable]:
    """A word is split at its commas only if it is no id as it stands."""
    ids = dict(zip(id_texts(network), network.nodes, strict=True))
    names = [name for word in words for name in ([word] if word in ids else word.split(","))]
    return [ids.get(name, ids.get(name.strip(), name)) for name in names if name]


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C sets the event, to return the best so far. The second aborts."""
    stop = threading.Event()

    def interrupt(*_: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)


def _run_solver(
    options: Namespace, solver: Callable[..., R], network: mis.Network, *limits: object
) -> R:
    with stop_on_interrupt() as stop:
        return solver(
            network,
            *limits,
            method=options.method,
            time_limit=options.time_limit,
            random_state=options.random_state,
            iterations=options.iterations,
            progress=output.ProgressLines(network, kind_of(solver)),
            stop=stop,
        )


def _answer(
    options: Namespace, solver: Callable[..., mis.Solution], network: mis.Network, *limits: object
) -> None:
    solution = _run_solver(options, solver, network, *limits)
    if options.json:
        output.print_json(output.solution_fields(network, solution))
    else:
        output.print_solution(network, solution, kind_of(solver))
    _save_html(options, network, solution)


def _save_html(options: Namespace, network: mis.Network, result: mis.Solution | mis.Spread) -> None:
    if options.html:
        mis.animate(network, result).save(options.html)
