"""Passes over a circuit's gates: scores forwards, and probabilities or completions backwards."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mis_engine.model.rational import Flags, Floats, Ints
from mis_engine.utils.jit import kernel, kernel_noalloc, subkernel

Indices = NDArray[np.uint32]
# exp(−x) and log(1 + exp(−x)) are read from tables, in steps of 1 / `_STEPS` up to `_NEGLIGIBLE`.
_STEPS, _NEGLIGIBLE = 512, 14
_EXP = np.exp(-np.arange(_STEPS * _NEGLIGIBLE + 2) / _STEPS)
_SOFTPLUS = np.log1p(_EXP)


class Gates(NamedTuple):
    """State s has the gates `start[s]:start[s + 1]`, and gate g adds `left[g]` and `right[g]`."""

    start: Indices
    left: Indices
    right: Indices
    leaves: int


@kernel
def useful_gates(
    gates: NDArray[np.int32], leaves: int, states: int
) -> tuple[Indices, Indices, Indices]:
    """Keep the states that lead to the last one, renumber them, and group the gates by state."""
    count = np.zeros(states, np.uint32)
    needed = np.zeros(states, np.bool_)
    needed[states - 1] = True
    for g in range(len(gates) - 1, -1, -1):
        if needed[gates[g, 2]]:
            needed[gates[g, 0]] = needed[gates[g, 1]] = True
            count[gates[g, 2]] += 1
    number, start = np.empty(states, np.uint32), np.zeros(states + 1, np.uint32)
    kept = 0
    for state in range(states):
        number[state] = kept
        if state < leaves or needed[state]:
            start[kept + 1] = start[kept] + count[state]
            kept += 1
    left, right = np.empty(start[kept], np.uint32), np.empty(start[kept], np.uint32)
    for g in range(len(gates)):
        state = gates[g, 2]
        if needed[state]:
            count[state] -= 1
            at = start[number[state]] + count[state]
            left[at], right[at] = number[gates[g, 0]], number[gates[g, 1]]
    return start[: kept + 1], left, right


@kernel_noalloc
def maximise(gates: Gates, score: Floats) -> float:
    """Fill in each state's best score from those of the leaves, and return the last."""
    for state in range(gates.leaves, len(score)):
        best = -math.inf
        for g in range(gates.start[state], gates.start[state + 1]):
            best = max(best, score[gates.left[g]] + score[gates.right[g]])
        score[state] = best
    return float(score[-1])


def best_seeds(gates: Gates, score: Floats, nodes: int) -> Ints:
    """After `maximise`, the seeds of one best solution."""
    used = np.zeros(len(score), np.bool_)
    _mark_best(gates, score, used)
    return np.flatnonzero(used[1 : 1 + nodes])


@kernel_noalloc
def _mark_best(gates: Gates, score: Floats, used: Flags) -> None:
    used[-1] = True
    for state in range(len(score) - 1, gates.leaves - 1, -1):
        if used[state]:
            for g in range(gates.start[state], gates.start[state + 1]):
                if score[gates.left[g]] + score[gates.right[g]] == score[state]:
                    used[gates.left[g]] = used[gates.right[g]] = True
                    break


@kernel_noalloc
def complete(gates: Gates, score: Floats, outside: Floats, least: float) -> None:
    """After `maximise`, the best score of all else in a solution that uses each state.

    `outside` must start as −∞, and stays so for a state in no solution that scores `least`.
    """
    outside[-1] = 0.0
    for state in range(len(score) - 1, gates.leaves - 1, -1):
        rest = outside[state]
        if rest + score[state] >= least:
            for g in range(gates.start[state], gates.start[state + 1]):
                a, b = gates.left[g], gates.right[g]
                if rest + score[a] + score[b] >= least:
                    outside[a] = max(outside[a], rest + score[b])
                    outside[b] = max(outside[b], rest + score[a])


@subkernel
def _interpolated(table: Floats, x: float) -> float:
    at = np.uint32(x * _STEPS)
    return float(table[at] + (table[at + np.uint32(1)] - table[at]) * (x * _STEPS - at))


@kernel_noalloc
def marginals(gates: Gates, score: Floats, chance: Floats) -> float:
    """Log-sum-exp in place of the maximum: each leaf's probability under the Gibbs distribution.

    The leaves' scores are in units of the temperature. Returns the last state's, to about 6 digits.
    """
    start, left, right = gates.start, gates.left, gates.right
    for state in range(gates.leaves, len(score)):
        total = -math.inf
        for g in range(start[state], start[state + 1]):
            other = score[left[g]] + score[right[g]]
            apart, total = abs(total - other), max(total, other)
            if apart < _NEGLIGIBLE:
                total += _interpolated(_SOFTPLUS, apart)
        score[state] = total
    for state in range(len(score)):
        chance[state] = 0.0
    chance[-1] = 1.0
    for state in range(len(score) - 1, gates.leaves - 1, -1):
        for g in range(start[state], start[state + 1] if chance[state] > 1e-8 else 0):
            below = score[state] - (score[left[g]] + score[right[g]])
            if 0 <= below < _NEGLIGIBLE:
                passed = chance[state] * _interpolated(_EXP, below)
                chance[left[g]] += passed
                chance[right[g]] += passed
    return float(score[-1])
