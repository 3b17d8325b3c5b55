"""A network as its source states it, before any rule of input is applied."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from enum import IntEnum
from fractions import Fraction
from typing import Any

from numpy.typing import NDArray

from mis_engine.model.parse_numbers import Cells
from mis_engine.utils.errors import quote, suggest

Position = tuple[float, float]
"""A place on the screen: x grows to the right and y downwards."""


class Direction(IntEnum):
    """What a source says about an edge."""

    UNSTATED = 0
    ONE_WAY = 1
    TWO_WAY = 2


def misspelt_role_hint(name: str, roles: Iterable[str]) -> str:
    """A sentence that offers the role, such as cost, that a column's name nearly spells.

    >>> [misspelt_role_hint(name, ["cost"]) for name in ("Cots", "close1", "post")]
    [" Did you mean 'cost'?", '', '']
    """
    key = name[:100].casefold()
    alike = [role for role in roles if role[0] == key[:1] and role != name]
    return suggest(key, get_close_matches(key, alike, cutoff=0.75))


@dataclass(frozen=True)
class Scenario:
    """The rounds λ and budget β that were saved with a network, and what it is about."""

    rounds: int | None
    budget: Fraction
    title: str = ""
    story: str = ""


@dataclass
class RawNetwork:
    """Distinct node ids, and edge records that point into them by position.

    A column that the source lacks is `None`. The two `place` functions say where a record stands,
    such as "edges.csv, row 7"; without them, messages name the node or the edge's ends.
    """

    nodes: Sequence[Hashable]
    source: Sequence[int] | NDArray[Any]
    target: Sequence[int] | NDArray[Any]
    direction: Direction | Sequence[Direction] | NDArray[Any] = Direction.ONE_WAY
    weight: Cells | None = None
    threshold: Cells | None = None
    cost: Cells | None = None
    profit: Cells | None = None
    labels: Sequence[str | None] | None = None
    positions: Sequence[Position | None] | None = None
    attributes: Mapping[str, Sequence[str | None]] = field(default_factory=dict)
    scenario: Scenario | None = None
    notes: list[str] = field(default_factory=list)
    node_place: Callable[[int], str] | None = None
    edge_place: Callable[[int], str] | None = None

    def at_node(self, index: int) -> str:
        return self.node_place(index) if self.node_place else f"Node {quote(self.nodes[index])}"

    def at_edge(self, index: int) -> str:
        if self.edge_place:
            return self.edge_place(index)
        ends = self.nodes[self.source[index]], self.nodes[self.target[index]]
        return f"Edge {quote(ends[0])} → {quote(ends[1])}"
