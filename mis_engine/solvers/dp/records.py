"""The records that the kernels share.

A *list* is a run of points whose costs and values both rise strictly. It is named by a *span*,
its two ends packed into one integer; the span 0 is the empty list, which stands for −∞.
"""

from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from mis_engine.model.rational import Ints

Struct = Any
"""An item of a structured array."""
Structs = NDArray[Any]

BITS = 31
MASK = (1 << BITS) - 1
# Numba would compile a subkernel afresh for each Python int that it is called with.
ZERO, ONE = cast("int", np.int64(0)), cast("int", np.int64(1))
ZERO_LIST = ONE
"""The span of the first point in memory: no cost, no profit missed and no seeds."""
NEVER = 1 << 62
SHARES = 1 << 20
"""The denominator of `PointFilter.share`."""


def _fields(whole: str, real: str = "") -> np.dtype[np.void]:
    fields = [(name, "i8") for name in whole.split()] + [(name, "f8") for name in real.split()]
    return np.dtype(fields, align=True)


NODE = _fields("threshold cost profit children up down")
"""`up` and `down` are the weights of the arcs to and from the parent."""

PART = _fields("start cycle_start stop clique forward backward")
"""A component. Nodes from `cycle_start` on form its cycle or clique. The cycle is cut between its
first and last nodes: `forward` is the weight from first to last, and `backward` the reverse."""

POINT = _fields("cost value seeds")
"""`value` is minus the profit missed, so that counting a node changes nothing in a list.
`seeds` is an index into the links, or 0 for none."""

ROW = _fields("label help free")
"""What a subtree offers a parent whose label is from `label` up to the next row's: the lists
`help`, if the parent depends on it, and `free`, if it may depend on the parent."""

FRAME = _fields("rows points weight row seeded", "free_weight rate")
"""A finished subtree on the stack: where its rows and points end, the weight of its arc to the
parent, and the row in use. `seeded` is the table A of the parent up to this child, if kept.
This child and its siblings below it send at most `free_weight`, plus `rate` per unit of cost."""

GROUP = _fields("weight list")
"""The choices for some of a node's children that send it this weight."""

INTERVAL = _fields("first last full reduced")
"""Labels over which no child's row changes, with the node's lists for thresholds t and t′."""

STATE = _fields(
    "rounds budget floor reach multiplier scale gap width share "  # the question: see `PointFilter`
    "last lag "  # the last label in this component, and the least rise of a label along an arc
    "cuts forward "  # its number of cuts, and how many of them run from first node to last
    "part node cut hanging "  # the next step, and the frame of the next hanging tree
    "depth points links "  # the tops of the stacks
    "front size "  # where the front starts, and its length
    "work allowed"
)


class TraversalArrays(NamedTuple):
    """The arrays of one pass, each named after its records."""

    frames: Structs
    rows: Structs
    intervals: Structs
    groups: Structs
    front: Structs
    points: Structs
    links: Ints
    moved: Ints
    """For each link, its new place while links are being discarded."""


class ArrayFullError(Exception):
    """The array that the argument names needs more room. The step can then be taken again."""


class PausedError(Exception):
    """The work allowed is used up. The step can be taken again."""
