"""The command `experiment`: its flags, and running it on every core."""

import os
import sys
import time
from argparse import ArgumentParser, Namespace
from pathlib import Path

import mis_engine as mis
from mis_engine.cli import commands, output
from mis_engine.utils.errors import InputError, quote, suggest

_FIXED = {
    "nodes": "in each network (default: 200)",
    "degree": "the mean degree (default: 4)",
    "rewiring": "the share of edges moved (default: 0.1)",
    "share": "each threshold, as a share of the incoming weight (default: 0.5, or a file's own)",
    "rounds": "the deadline, or none (default: 5)",
    "budget": "the most to spend (default: 5)",
}
_REPORT_SECONDS = 2


def add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    families = "small-world, scale-free, random, communities, grid, tree"
    add("family", metavar="FAMILY", help=f"{families}, or a file whose network is rewired")
    about = "such as rewiring=0,0.1,1; once or twice, of rewiring, degree, share, rounds, budget"
    add("--vary", metavar="NAME=VALUES", action="append", required=True, help=about)
    for name, words in _FIXED.items():
        add(f"--{name}", metavar="N", help=words)
    add("--payoffs", metavar="NEW,OLD", help="a coordination game, in place of --share")
    add("--methods", metavar="M,M", default="greedy", help="those of solve, or neighbourhood")
    add("--undirected", action="store_true", help="the file's edges go both ways")
    add("--repeats", metavar="N", type=int, default=10, help="for each setting (default: 10)")
    add("--time-limit", metavar="S", type=float, default=1, help="for each run (default: 1)")
    about = "refuse a longer experiment (default: 3600)"
    add("--max-seconds", metavar="S", type=float, default=3600, help=about)
    add("--workers", metavar="N", type=int, help="default: every core")
    add("--random-state", metavar="N", type=int, default=0, help="fixes every random choice")
    add("--out", metavar="FILE", help="the CSV file (default: standard output)")


def run(options: Namespace) -> None:
    # NetworkX and pandas are slow to load, which no other command should pay.
    from mis_engine.uncertainty.design import parse_values
    from mis_engine.uncertainty.experiments import refusal_notes

    if options.out is not None:
        commands.check_output(options.out, options.family)
    vary = {}
    for text in options.vary:
        name, found, values = text.partition("=")
        if not found or name in vary:
            raise InputError(
                f"--vary cannot be {quote(text)}. Give each name once, as in rewiring=0,0.1,1."
            )
        vary[name] = parse_values(name, values)
    fixed: dict[str, object] = {}
    for name in _FIXED:
        if (text := getattr(options, name)) is not None:
            if len(given := parse_values(name, text)) != 1:
                raise InputError(
                    f"--{name} cannot be {quote(text)}. Give one number, or use --vary."
                )
            fixed[name] = given[0]
    if options.payoffs is not None:
        fixed["payoffs"] = parse_values("payoffs", options.payoffs)
    progress, family = _RunCounter(), _family(options)
    with commands.stop_on_interrupt() as stop:
        table = mis.experiment(
            family,
            vary,
            methods=options.methods.replace(",", " ").split(),
            repeats=options.repeats,
            time_limit=options.time_limit,
            random_state=options.random_state,
            workers=options.workers,
            max_seconds=options.max_seconds,
            progress=progress,
            stop=stop,
            **fixed,
        )
    if stop.is_set():
        output.say(f"Note: It was stopped. The table has the {len(table):,} runs that were done.")
    for note in refusal_notes(table):
        output.say(f"Note: {note}")
    text = table.to_csv(index=False, lineterminator="\n")
    if options.out is None:
        sys.stdout.write(text)
        return
    try:
        Path(options.out).write_text(text, "utf-8")
    except OSError as problem:
        sys.stdout.write(text)
        raise InputError(
            f"Cannot write {quote(options.out)}: {problem.strerror}. The table was printed instead."
        ) from None


def _family(options: Namespace) -> "str | mis.Network":
    from mis_engine.datasets.random_models import MODELS

    name: str = options.family
    if name in MODELS:
        return name
    if not os.path.exists(name):  # noqa: PTH110 (Path.exists raises on a name that is too long)
        remedy = suggest(name, MODELS) or f" Use one of {', '.join(MODELS)}, or a network's file."
        raise InputError(f"{quote(name)} is neither a family nor a file.{remedy}")
    network = mis.read(name, directed=False if options.undirected else None)
    for note in network.notes:
        output.say(f"Note: {note}")
    return network


class _RunCounter:
    def __init__(self) -> None:
        self.last = time.monotonic()

    def __call__(self, done: int, total: int) -> None:
        if time.monotonic() > self.last + _REPORT_SECONDS:
            self.last = time.monotonic()
            output.say(f"{done:,} of {total:,} runs")
