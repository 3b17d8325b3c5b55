"""How numbers, nodes and cells are written. All of it is plain text."""

import itertools
import tomllib
from collections import Counter
from pathlib import Path
from typing import Any

from mis_engine.model.network import Network
from mis_engine.model.rational import to_text
from mis_engine.textbook.instance import INF, Label
from mis_engine.textbook.record import Key, Value
from mis_engine.view.words import clipped

TEXT: dict[str, Any] = tomllib.loads(Path(__file__).with_name("text.toml").read_text("utf-8"))
SUMMARY_NAMES = {"own": "alone", "free": "helped", "help": "helping"}
"""What the page calls the three summaries of a subtree. "Free" would read as "costs nothing"."""
_MAX_NAME_LENGTH = 40
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def number(value: Value) -> str:
    """An exact number. The only floats in a table are the infinities.

    >>> number(3), number(-float("inf"))
    ('3', '−∞')
    """
    if isinstance(value, float):
        return "∞" if value > 0 else "−∞"
    return to_text(value)


def role_name(label: Label) -> str:
    return {0: "seeded", INF: "left out"}.get(label, "persuaded")


def role_with_round(label: Label) -> str:
    return role_name(label) if label in (0, INF) else f"by round {label}"


def role_in_full(label: Label) -> str:
    return role_name(label) if label in (0, INF) else f"persuaded by round {label}"


def subscript(index: int) -> str:
    return str(index).translate(_SUBSCRIPTS)


def distinct_names(network: Network) -> list[str]:
    """A short name on one line for each node.

    Names that repeat are numbered, and one that is a number gets a #, to tell it from the values.
    """
    names = [clipped(network.label(node), _MAX_NAME_LENGTH) for node in network.nodes]
    names = [f"#{name}" if name.isdecimal() else name for name in names]
    repeated = {name for name, uses in Counter(names).items() if uses > 1}
    taken = set(names)
    for v, name in enumerate(names):
        if name in repeated:
            numbered = (f"{name} ({n})" for n in itertools.count(1))
            names[v] = next(each for each in numbered if each not in taken)
            taken.add(names[v])
    return names


def cell_name(key: Key, names: list[str], *, full: bool = False) -> str:
    """A cell as the recurrences write it. `full` adds the letter of each index.

    >>> cell_name(("B", 0, 2, 1, 3, 0), ["Ana"]), cell_name(("own", 0, 3), ["Ana"], full=True)
    ('B₂[1, 3, 0]', 'alone(Ana, j = 3)')
    """

    def indices(letters: str, *values: Value) -> str:
        pairs = zip(letters, map(number, values), strict=True)
        return ", ".join(f"{letter} = {value}" if full else value for letter, value in pairs)

    match key:
        case ("MIS", v, b, tau, t):
            return f"MIS[{names[v]}, {indices('bτt', b, tau, t)}]"
        case ("own", v, j):
            return f"alone({names[v]}, {indices('j', j)})"
        case ("free" | "help" as kind, v, tau, j):
            return f"{SUMMARY_NAMES[kind]}{subscript(tau)}({names[v]}, {indices('j', j)})"
        case ("A" | "C" as kind, _, i, j):
            return f"{kind}[{indices('ij', i, j)}]"
        case ("B", _, tau, i, j, k):
            return f"B{subscript(tau)}[{indices('ijk', i, j, k)}]"
        case ("f", _, i, j, tau, t):
            return f"f({indices('ijτt', i, j, tau, t)})"
        case ("least", _, j):
            return f"least({indices('j', j)})"
        case ("best", s):
            return "best" if s is None else f"rest({names[s]})"
        case ("forced", s):
            return "unseeded" if s is None else f"forced({names[s]})"
        case ("count", r):
            return f"count({indices('r', r)})"
        case ("round", v):
            return f"round({names[v]})"
    return "best"
