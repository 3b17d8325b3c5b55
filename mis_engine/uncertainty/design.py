"""An experiment's settings: checking them, listing its runs, and estimating its time."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import islice, product
from typing import Any, NamedTuple

from mis_engine.datasets.random_models import MODELS
from mis_engine.model.network import Network
from mis_engine.model.normalise import check_size
from mis_engine.model.parse_numbers import read_amount
from mis_engine.model.rational import to_number
from mis_engine.solvers.registry import BASELINE, METHODS, method_names, of_kind
from mis_engine.utils.arguments import (
    check_random_state,
    check_rounds,
    check_time_limit,
    check_whole,
)
from mis_engine.utils.errors import InputError, pluralise, quote, suggest

QUANTITIES = {
    "rewiring": "Rewiring",
    "degree": "Mean degree",
    "share": "Threshold share",
    "rounds": "Rounds λ",
    "budget": "Budget β",
}
"""What can be varied, with the titles."""
DEFAULTS: dict[str, Any] = {"nodes": 200, "degree": 4, "rewiring": 0.1, "rounds": 5, "budget": 5}
NEIGHBOURHOOD = "neighbourhood"
"""A way to seed that only experiments have: a random node and those nearest to it."""
MAX_VALUES, MAX_REPEATS, MIN_NODES = 100, 100_000, 8

# For the estimate, as measured on one core.
_SECONDS_PER_RUN, _SECONDS_PER_ARC, _SECONDS_PER_REWIRED_ARC = 4e-3, 2e-6, 1.5e-5
_GREEDY_SECONDS_PER_ARC_AND_SEED = 3e-8


class Setting(NamedTuple):
    """One combination of values. What does not apply to the family is `None`."""

    nodes: int
    degree: Fraction | None
    rewiring: Fraction | None
    share: Fraction | None
    """`None` keeps a given network's own thresholds."""
    rounds: int | None
    budget: Fraction


@dataclass(frozen=True)
class Design:
    """Get one from `make_design`. Runs are numbered by repeat, then setting, then method."""

    family: str
    """One of the `MODELS`, or "rewired" for a given network."""
    varied: tuple[str, ...]
    settings: tuple[Setting, ...]
    methods: tuple[str, ...]
    repeats: int
    time_limit: float
    random_state: int
    given_arcs: int = 0

    def __len__(self) -> int:
        return self.repeats * len(self.settings) * len(self.methods)

    def run(self, number: int) -> tuple[int, Setting, str]:
        """A run's repeat, setting and method."""
        rest, method = divmod(number, len(self.methods))
        repeat, setting = divmod(rest, len(self.settings))
        return repeat, self.settings[setting], self.methods[method]

    def size(self, setting: Setting) -> int:
        """About how many nodes and arcs the network has."""
        if self.family == "rewired":
            return setting.nodes + self.given_arcs
        return int(setting.nodes * (1 + (4 if setting.degree is None else setting.degree)))

    @cached_property
    def seconds(self) -> float:
        """An estimate for one core, in which every search takes its whole time limit."""
        total = 0.0
        for setting, method in product(self.settings, self.methods):
            size = self.size(setting)
            total += _SECONDS_PER_RUN + size * _SECONDS_PER_ARC
            if self.family == "rewired":
                moved = size * float(setting.rewiring or 0)  # once for all the methods
                total += moved * _SECONDS_PER_REWIRED_ARC / len(self.methods)
            if method == "greedy":
                work = size * min(float(setting.budget), setting.nodes)
                total += min(work * _GREEDY_SECONDS_PER_ARC_AND_SEED, self.time_limit)
            elif method not in (NEIGHBOURHOOD, *(each.name for each in of_kind(BASELINE))):
                total += self.time_limit
        return total * self.repeats

    def check_duration(self, max_seconds: float, workers: int = 1, otherwise: str = "") -> None:
        if (seconds := self.seconds / workers) > max_seconds:
            raise InputError(
                f"This experiment has {pluralise(len(self), 'run')} and could take about "
                f"{duration(seconds)}; the limit is {duration(max_seconds)}. Use fewer repeats, "
                f"values, methods or nodes{otherwise}."
            )


def duration(seconds: float) -> str:
    """A time in the largest unit of which it has two.

    >>> duration(0.2), duration(150), duration(10**6)
    ('1 second', '3 minutes', '12 days')
    """
    units = {"day": 86400, "hour": 3600, "minute": 60}
    unit = next((name for name, length in units.items() if seconds >= 2 * length), "second")
    return pluralise(math.ceil(seconds / units.get(unit, 1)), unit)


def make_design(
    family: str | Network,
    vary: Mapping[str, Iterable[object]],
    fixed: Mapping[str, object],
    methods: Iterable[str] | str,
    repeats: int,
    time_limit: float,
    random_state: int,
) -> Design:
    """Check the arguments of `experiment`."""
    own = family if isinstance(family, Network) else None
    if own is None and not (isinstance(family, str) and family in MODELS):
        remedy = suggest(family, MODELS) or f" Use one of {', '.join(MODELS)}, or a network."
        raise InputError(f"The family {quote(family)} is not known.{remedy}")
    if own is not None and not len(own):
        raise InputError("The network has no nodes. Add some, or choose a family.")
    name = str(family) if own is None else "rewired"
    columns = _columns(name, vary, dict(fixed))
    if own is not None:
        columns["nodes"] = [len(own)]
    settings = tuple(map(Setting._make, product(*(columns[field] for field in Setting._fields))))
    if not 1 <= (repeats := check_whole(repeats, "The number of repeats")) <= MAX_REPEATS:
        raise InputError(
            f"The number of repeats cannot be {quote(repeats)}. Use 1 to {MAX_REPEATS:,}."
        )
    if not 0 < (seconds := check_time_limit(time_limit)) < math.inf:
        raise InputError(f"A run's time limit cannot be {quote(time_limit)}. Give seconds above 0.")
    limits = repeats, seconds, check_random_state(random_state)
    arcs = 0 if own is None else len(own.source)
    design = Design(name, tuple(vary), settings, _check_methods(methods), *limits, arcs)
    for setting in settings if own is None else ():
        _check_shape(name, setting)
    return design


def parse_values(name: str, text: str) -> list[float | None]:
    """Numbers that were typed, apart by commas or spaces. For the rounds, "none" is no time bound.

    >>> parse_values("share", "0.1, 25% 1/2"), parse_values("rounds", "2,none")
    ([0.1, 0.25, 0.5], [2, None])
    """
    values: list[float | None] = []
    for word in text.replace(",", " ").split():
        if name == "rounds" and word.casefold() in ("none", "∞"):
            values.append(None)
        else:
            number = read_amount(word.removesuffix("%"), QUANTITIES.get(name, name.capitalize()))
            values.append(to_number(number / 100 if word.endswith("%") else number))
    return values


def applicable(family: str) -> tuple[str, ...]:
    """The settings that a family has."""
    shape = ("rewiring",) if family == "rewired" else MODELS[family].settings
    return (*shape, "share", "rounds", "budget")


def _columns(
    family: str, vary: Mapping[str, Iterable[object]], fixed: dict[str, object]
) -> dict[str, list[Any]]:
    """The values of each field of `Setting`."""
    if not isinstance(vary, Mapping) or not 1 <= len(vary) <= 2:
        raise InputError(
            f"One or two quantities must be varied, not {quote(vary)}. "
            f"Choose from {', '.join(QUANTITIES)}, and give the values of each."
        )
    if (payoffs := fixed.pop("payoffs", None)) is not None:
        if "share" in fixed or "share" in vary:
            raise InputError("The payoffs set the threshold share. Give one or the other.")
        fixed["share"] = _share_of_payoffs(payoffs)
    for name, known in [*((n, QUANTITIES) for n in vary), *((n, Setting._fields) for n in fixed)]:
        if name not in known:
            verb = "varied" if known is QUANTITIES else "set"
            remedy = suggest(name, known) or f" Use one of {', '.join(known)}."
            raise InputError(f"{quote(name)} cannot be {verb}.{remedy}")
        if name not in applicable(family):
            raise InputError(
                f"The family {quote(family)} has no setting {quote(name)}. "
                f"It has {', '.join(applicable(family))}."
            )
        if name in vary and name in fixed:
            raise InputError(f"{quote(name)} is both varied and fixed. Give it once.")
    defaults = DEFAULTS if family == "rewired" else DEFAULTS | {"share": 0.5}
    given = {name: value for name, value in defaults.items() if name in applicable(family)} | fixed
    columns: dict[str, list[Any]] = {name: [None] for name in Setting._fields}
    columns |= {name: [_check_value(name, value)] for name, value in given.items()}
    return columns | {name: _check_values(name, values) for name, values in vary.items()}


def _check_values(name: str, values: object) -> list[Any]:
    listed = [] if isinstance(values, str) or not isinstance(values, Iterable) else values
    if not 1 <= len(given := list(islice(listed, MAX_VALUES + 1))) <= MAX_VALUES:
        raise InputError(
            f"{QUANTITIES[name]} cannot take the values {quote(values)}. "
            f"Give a list of 1 to {MAX_VALUES} numbers."
        )
    distinct = {_check_value(name, value) for value in given}
    return sorted(distinct, key=lambda value: math.inf if value is None else value)


def _check_value(name: str, value: object) -> Fraction | int | None:
    if name == "rounds":
        return check_rounds(value)
    if name == "nodes":
        return check_whole(value, "The number of nodes")
    number = read_amount(value, QUANTITIES[name])
    if name in ("rewiring", "share") and number > 1:
        raise InputError(
            f"{QUANTITIES[name]} cannot be {quote(value)}. Give 0 to 1, such as 0.3 for 30%."
        )
    return number


def _share_of_payoffs(payoffs: object) -> Fraction:
    """A node switches once a share q of its neighbours has, where q × new ≥ (1 − q) × old."""
    if isinstance(payoffs, tuple | list) and len(payoffs) == 2:
        new, old = (read_amount(payoff, "A payoff") for payoff in payoffs)
        if new + old:
            return old / (new + old)
    raise InputError(
        f"The payoffs cannot be {quote(payoffs)}. Give two numbers, not both 0: what two "
        "neighbours each get if both switch, and if neither does."
    )


def experiment_methods() -> list[str]:
    """All but the dynamic programs for one shape, which `auto` uses where they apply."""
    return [*(n for n in method_names() if n == "auto" or not METHODS[n].solve), NEIGHBOURHOOD]


def _check_methods(methods: Any) -> tuple[str, ...]:
    known = experiment_methods()
    several = isinstance(methods, Iterable) and not isinstance(methods, str)
    names = list(methods) if several else [methods]
    if not names:
        raise InputError(f"No method is given. Use one or more of {', '.join(known)}.")
    for name in names:
        if not isinstance(name, str) or name not in known:
            raise InputError(
                f"An experiment cannot use the method {quote(name)}. Use one of {', '.join(known)}."
            )
    return tuple(dict.fromkeys(map(str, names)))


def _check_shape(family: str, setting: Setting) -> None:
    model, nodes, degree = MODELS[family], setting.nodes, setting.degree
    if nodes < MIN_NODES:
        raise InputError(f"{nodes} is too few nodes for an experiment. Use {MIN_NODES} or more.")
    check_size(nodes, int(nodes * (degree or 0) / 2), "This experiment's network")
    if degree is None:
        return
    if degree > model.max_degree(nodes):
        raise InputError(
            f"{model.title}: the mean degree cannot be {float(degree):g} with {nodes:,} nodes. "
            f"Use at most {model.max_degree(nodes):,}, or more nodes."
        )
    if model.even_degree and (degree % 2 or not degree):
        raise InputError(
            f"{model.title}: the mean degree cannot be {float(degree):g}. Use 2, 4, 6 and so on."
        )
