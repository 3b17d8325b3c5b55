"""Changing a compiled circuit: dropping poor states, and making a cut edge's two ends agree."""

import numpy as np
from numpy.typing import NDArray

from mis_engine.model.rational import Floats, Ints
from mis_engine.solvers.core.query import DoesNotFitError
from mis_engine.solvers.treewidth.evaluation import Gates, useful_gates
from mis_engine.utils.jit import kernel

MAX_EDGES = 63
"""The edges that one call of `gates_between` can measure."""


def split(
    gates: Gates, score: Floats, outside: Floats, ways: Ints, least: float, most: int
) -> Gates | None:
    """The solutions that score at least `least` and whose marked leaves agree, and some others.

    `score` and `outside` are from `maximise` and `complete`. `ways` marks the leaves of one cut
    edge with their way, from 1, and has 0 for all others. A state with just one end of that edge
    below it becomes one state for each way. Raises `DoesNotFitError` past `most` gates.
    """
    rows, states = _split_states(gates, score, outside, ways, least, most)
    if states < 0:
        raise DoesNotFitError("Its tables grew past the memory or the time allowed.")
    return Gates(*useful_gates(rows, gates.leaves, states), gates.leaves) if states else None


@kernel
def _split_states(
    gates: Gates, score: Floats, outside: Floats, ways: Ints, least: float, most: int
) -> tuple[NDArray[np.int32], int]:
    """The new gates and the number of states: 0 if no solution is left, and −1 past `most`."""
    made, states = 0, gates.leaves
    rows, first = np.empty((most, 3), np.int32), np.empty(len(score) + 1, np.int32)
    way, inside = np.empty(most + states, np.int32), np.empty(most + states)
    state_of = np.zeros(len(ways), np.int64)
    for leaf in range(states):
        first[leaf], way[leaf], inside[leaf] = leaf, ways[leaf], score[leaf]
    first[states] = states
    for old in range(gates.leaves, len(score)):
        needed = least - outside[old]
        for g in range(gates.start[old], gates.start[old + 1] if score[old] >= needed else 0):
            a, b = gates.left[g], gates.right[g]
            for i in range(first[a], first[a + 1] if score[a] + score[b] >= needed else 0):
                for j in range(first[b], first[b + 1]):
                    total, key = inside[i] + inside[j], way[i] ^ way[j]
                    if total < needed or (key and way[i] and way[j]):
                        continue
                    if made == most:
                        return rows[:0], -1
                    if state_of[key] < first[old]:
                        state_of[key], way[states], inside[states] = states, key, total
                        states += 1
                    inside[state_of[key]] = max(inside[state_of[key]], total)
                    rows[made, 0], rows[made, 1], rows[made, 2] = i, j, state_of[key]
                    made += 1
        first[old + 1] = states
    return rows[:made], states if first[len(score) - 1] < states else 0


@kernel
def gates_between(gates: Gates, bits: Ints) -> Ints:
    """For each of some cut edges, the gates that splitting it would multiply.

    `bits` gives the leaves of the k-th edge bit k. All gates of a state have the same edges below.
    """
    below, counts = np.empty(len(gates.start) - 1, np.int64), np.zeros(MAX_EDGES, np.int64)
    for leaf in range(gates.leaves):
        below[leaf] = bits[leaf]
    mask, since = 0, np.int64(0)
    for state in range(gates.leaves, len(below)):
        g = np.int64(gates.start[state])
        a, b = below[gates.left[g]], below[gates.right[g]]
        below[state] = a ^ b
        if a | b != mask or state == len(below) - 1:
            for bit in range(MAX_EDGES):
                counts[bit] += (mask >> bit & 1) * (g - since)
            mask, since = a | b, g
    return counts
