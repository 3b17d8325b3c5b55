"""Results as text for people and as JSON for programs."""

import json
import math
import sys
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from itertools import groupby

from mis_engine.model.diffusion import Spread
from mis_engine.model.network import Network
from mis_engine.model.rational import to_number
from mis_engine.model.solution import Progress, Solution, Status
from mis_engine.solvers.core.query import QueryKind
from mis_engine.solvers.core.shape import shape_of
from mis_engine.view.answer import nontrivial_bound, total_cost, total_profit
from mis_engine.view.words import id_text

_BOUND_PHRASES = {
    QueryKind.MAX_VALUE: "No value above",
    QueryKind.MIN_COST: "No cost below",
    QueryKind.MIN_ROUNDS: "No fewer rounds than",
}


def say(message: str) -> None:
    print(_printable(message), file=sys.stderr)


class ProgressLines:
    """Prints a line when the figures have changed, at most once a second."""

    def __init__(self, network: Network, kind: QueryKind) -> None:
        self.network, self.kind = network, kind
        self.last = Progress(0, None, None)

    def __call__(self, now: Progress) -> None:
        if now.best is None or now.seconds < self.last.seconds + 1:
            return
        now = replace(now, bound=nontrivial_bound(self.network, self.kind, now.bound))
        if (now.best, now.bound) != (self.last.best, self.last.bound):
            self.last = now
            bound = "" if now.bound is None else f", bound {now.bound}"
            say(f"{now.seconds:.0f} s: best {now.best}{bound}")


def print_json(fields: Mapping[str, object]) -> None:
    print(json.dumps(fields, default=str, allow_nan=False))


def spread_fields(network: Network, spread: Spread) -> dict[str, object]:
    round_of = {id_text(network, node): number for node, number in spread.round_of.items()}
    return {"round_of": round_of, "value": spread.value}


def solution_fields(network: Network, solution: Solution) -> dict[str, object]:
    """JSON has no infinity, so the bound of an infeasible request is null."""
    bound = None if solution.bound == math.inf else solution.bound
    return vars(solution) | {"spread": spread_fields(network, solution.spread), "bound": bound}


def network_fields(network: Network) -> dict[str, object]:
    return {
        "nodes": len(network),
        "arcs": len(network.source),
        "shape": shape_of(network.instance).words,
        "total_cost": to_number(total_cost(network)),
        "total_profit": to_number(total_profit(network)),
        "notes": network.notes,
    }


def print_fields(fields: Mapping[str, object]) -> None:
    for name, value in fields.items():
        print(_printable(f"{name.capitalize() + ':':<14}{value}"))


def print_solution(network: Network, solution: Solution, kind: QueryKind) -> None:
    bound = nontrivial_bound(network, kind, solution.bound)
    limit = "" if bound is None else f" {_BOUND_PHRASES[kind]} {bound} can be had."
    status = {
        Status.OPTIMAL: "optimal (proved)",
        Status.FEASIBLE: f"feasible (the best found).{limit}",
        Status.INFEASIBLE: "infeasible (proved): the target is impossible",
        Status.UNKNOWN: "unknown: no seeds were found, and none were ruled out",
    }
    if solution.status in (Status.OPTIMAL, Status.FEASIBLE):
        rounds = "no time bound" if solution.rounds is None else solution.rounds
        seeds = _names(network, solution.seeds)
        print_fields({"seeds": seeds, "cost": solution.cost, "rounds": rounds})
        _print_reach(network, solution.spread)
    how = {"method": solution.method, "why": solution.reason}
    print_fields({"status": status[solution.status], **how})


def print_spread(network: Network, spread: Spread) -> None:
    for number, nodes in groupby(spread.round_of, spread.round_of.__getitem__):
        print_fields({f"round {number}": _names(network, nodes)})
    _print_reach(network, spread)


def print_frontier(network: Network, points: list[Solution]) -> None:
    def bound(point: Solution) -> object:
        trivial = nontrivial_bound(network, QueryKind.MAX_VALUE, point.bound) is None
        return "-" if trivial and point.status is not Status.OPTIMAL else point.bound

    rows = [(p.cost, p.value, bound(p), p.status, _names(network, p.seeds)) for p in points]
    for row in [("Cost", "Value", "Bound", "Status", "Seeds"), *rows]:
        print(_printable("{:>8} {:>8} {:>8}  {:<9} {}".format(*row)))


def _print_reach(network: Network, spread: Spread) -> None:
    print_fields({"influenced": f"{len(spread.round_of)} of {len(network)}"})
    if spread.value != len(spread.round_of):
        print_fields({"value": spread.value})


def _names(network: Network, nodes: Iterable[Hashable]) -> str:
    labels = network.labels
    names = (id_text(network, v) + (f" ({labels[v]})" if v in labels else "") for v in nodes)
    return ", ".join(names) or "none"


def _printable(text: str) -> str:
    """A name from a file must not send control codes to the terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
