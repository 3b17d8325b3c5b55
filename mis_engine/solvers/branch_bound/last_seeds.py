"""The last few seeds of a branch, all at once: bit-parallel simulation in machine words.

Each node has a row of words, with a bit for each way to complete the current seeds. The loops over
a row are vectorised by the compiler. `bit_parallel.py` has the same method in plain Python.
"""

from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mis_engine.model.rational import Ints
from mis_engine.solvers.branch_bound.bit_parallel import threshold_gates
from mis_engine.solvers.branch_bound.pruning import POSSIBLE, WORTH, PruningArrays, need_at
from mis_engine.solvers.core.pareto import MARGIN
from mis_engine.solvers.core.problem import Problem, SpreadState
from mis_engine.utils.jit import subkernel

Words = NDArray[np.uint64]
MAX_SEEDS = 3
_WORDS = 32
_ALL, _NONE, _ONE = ~np.uint64(0), np.uint64(0), np.uint64(1)
_MAX_OPERATIONS, _MAX_OPERATIONS_PER_ARC = 30_000, 12
"""In one round. Past these, the incremental simulator is faster."""
_MAX_SETS = 200_000
TINY = 8
"""Up to this many nodes, branch and bound runs in plain Python, one set at a time."""
_FAILED, _MISSED, _ZERO, _CARRY = range(61, 65)
"""The planes beyond a counter's 60 bits."""


class Batch(NamedTuple):
    """With no gates, this method is not used."""

    gates: Ints
    """For each node: the counter's width and start, and the range of its inputs."""
    inputs: Ints
    """Rows (in-neighbour, position of a 1 in its weight)."""
    rows: Words
    """Shape (3, n, words): the seeds, and the influenced nodes of an even and an odd round."""
    planes: Words
    sets: Ints
    """For each bit, the first seed added and the value needed."""
    order: Ints
    rounds: int


def gate_arrays(problem: Problem) -> tuple[Ints, Ints]:
    """`Batch.gates` and `Batch.inputs`, which are empty where the numbers have too many bits."""
    gates = (
        threshold_gates(problem)
        if len(problem) > TINY and problem.input_size <= _MAX_OPERATIONS // 3
        else []
    )
    operations = sum(gate.width + 1 - position for gate in gates for _, position in gate.inputs)
    ones = sum(map(int.bit_count, problem.instance.profit.tolist())) if gates else 0
    operations += ones * problem.total.bit_length() // 4
    if operations > min(_MAX_OPERATIONS, _MAX_OPERATIONS_PER_ARC * problem.input_size):
        gates = []
    stops = accumulate(len(gate.inputs) for gate in gates)
    table = [
        (g.width, g.start, stop - len(g.inputs), stop) for g, stop in zip(gates, stops, strict=True)
    ]
    inputs = [each for gate in gates for each in gate.inputs]
    return np.array(table, np.int64).reshape(-1, 4), np.array(inputs, np.int64).reshape(-1, 2)


def new_batch(gates: Ints, inputs: Ints, rounds: int) -> Batch:
    rows, planes = (np.zeros((*shape, _WORDS), np.uint64) for shape in [(3, len(gates)), (65,)])
    sets, order = np.zeros((64 * _WORDS, 2), np.int64), np.zeros(len(gates), np.int64)
    return Batch(gates, inputs, rows, planes, sets, order, rounds)


@subkernel
def ranked_candidates(arrays: PruningArrays, batch: Batch, seeds: int) -> int:
    """List the candidates by falling worth, and return their number; 0 if the sets are too many."""
    worth, order, count = arrays.real[WORTH], batch.order, 0
    for v in range(len(batch.gates) if seeds <= MAX_SEEDS else 0):
        count += arrays.allowed[v]
    if count * count * (count if seeds > 2 else 3) > 6 * _MAX_SETS or not count:
        return 0
    count = 0
    for v in range(len(batch.gates)):
        if arrays.allowed[v]:
            place = count
            while place and worth[order[place - 1]] < worth[v]:
                order[place] = order[place - 1]
                place -= 1
            order[place] = v
            count += 1
    return count


@subkernel
def first_of_a_better_set(
    state: SpreadState,
    arrays: PruningArrays,
    batch: Batch,
    counts: tuple[int, int],
    totals: tuple[int, int, int],
    corners: tuple[Ints, Ints],
) -> tuple[int, int]:
    """A candidate that, with up to two more, meets a corner, or −1; and the work done.

    `counts` are those of the candidates and of the seeds that fit. `totals` are the cost and value
    so far, and the gain that the candidates' worth leaves out. A set is simulated only if its worth
    could be enough.
    """
    (count, seeds), (spent, value, base), (costs, needs) = counts, totals, corners
    order, cost, worth, seeded = batch.order, arrays.cost, arrays.real[WORTH], batch.rows[0]
    least, lanes, work = need_at(costs, needs, spent) - value - base, int(np.int64(0)), 0
    for i in range(count):
        a = order[i]
        for j in range(i, count):  # a repeated index stands for no further seed
            b = order[j]
            cost_ab = spent + cost[a] + (cost[b] if j > i else 0)
            worth_ab = worth[a] + (worth[b] if j > i else 0.0)
            for k in range(j, count if j > i and seeds > 2 else j + 1):
                c = order[k]
                most = (worth_ab + (worth[c] if k > j else 0.0)) * MARGIN
                if most < least and k > j:
                    break
                total = cost_ab + (cost[c] if k > j else 0)
                if total > costs[-1]:
                    continue
                need = needs[0] if len(needs) == 1 else need_at(costs, needs, total)
                if most < need - value - base:
                    continue
                word, bit = lanes >> 6, _ONE << np.uint64(lanes & 63)
                seeded[a, word] |= bit
                seeded[b, word] |= bit
                seeded[c, word] |= bit
                batch.sets[lanes, 0], batch.sets[lanes, 1] = a, need
                lanes += 1
                if lanes == len(batch.sets):
                    found, done = _simulate(state, arrays, batch, lanes)
                    lanes, work = lanes - lanes, work + done
                    if found >= 0:
                        return found, work
    found, done = _simulate(state, arrays, batch, lanes)
    return found, work + done + count * count


@subkernel
def _simulate(
    state: SpreadState, arrays: PruningArrays, batch: Batch, lanes: int
) -> tuple[int, int]:
    """Run the batch, and empty it."""
    rows, planes, size, words = batch.rows, batch.planes, len(batch.gates), (lanes + 255 >> 8) * 4
    if not lanes:
        return -1, 0
    for v in range(size):
        _fill(rows[0, v], words, state.table[0, v] <= 0, rows[0, v])
    last, work = 0, 0
    for now in range(1, batch.rounds + 1):
        before, last, changed = rows[last], 1 + now % 2, _NONE
        for v in range(size):
            after, (width, start, first, stop) = rows[last, v], batch.gates[v]
            known = state.layers > 0 and state.table[now, v] <= 0
            _fill(after, words, known or start >> width > 0, before[v])
            if state.layers and arrays.kind[now, v] != POSSIBLE:
                continue
            for bit in range(width):
                _fill(planes[bit], words, start >> bit & 1 > 0, planes[_ZERO])
            for entry in range(first, stop):
                _add(
                    planes,
                    batch.inputs[entry, 1],
                    width,
                    before[batch.inputs[entry, 0]],
                    after,
                    words,
                )
            work += (stop - first) * (width + 1) + 2
            for w in range(0 if state.layers else words):
                changed |= after[w] ^ before[v, w]
        if not state.layers and not changed:
            break
    found = _best(state, batch, rows[last], lanes, words)
    for v in range(size):
        _fill(rows[0, v], len(planes[_ZERO]), lanes < 0, planes[_ZERO])
    return found, (work + 8 * size) * (words + 8) // 16 + lanes


@subkernel
def _fill(row: Words, words: int, ones: bool, otherwise: Words) -> None:
    mask = _ALL if ones else _NONE
    for w in range(words):
        row[w] = otherwise[w] | mask


@subkernel
def _add(
    planes: Words, position: int, width: int, source: Words, overflow: Words, words: int
) -> None:
    """Add 2^position to the counters that `source` marks, and mark those that overflow."""
    if position == width:
        for w in range(words):
            overflow[w] |= source[w]
    elif position + 1 == width:
        plane = planes[position]
        for w in range(words):
            overflow[w] |= plane[w] & source[w]
            plane[w] ^= source[w]
    else:
        carry, plane = planes[_CARRY], planes[position]
        for w in range(words):
            carry[w] = plane[w] & source[w]
            plane[w] ^= source[w]
        for bit in range(position + 1, width - 1):
            plane = planes[bit]
            for w in range(words):
                plane[w], carry[w] = plane[w] ^ carry[w], plane[w] & carry[w]
        plane = planes[width - 1]
        for w in range(words):
            overflow[w] |= plane[w] & carry[w]
            plane[w] ^= carry[w]


@subkernel
def _best(state: SpreadState, batch: Batch, reached: Words, lanes: int, words: int) -> int:
    """The first seed of a set whose value meets its need, or −1.

    The profit missed is counted, from a start at which missing too much for any set overflows.
    """
    planes, total, least = batch.planes, 0, batch.sets[0, 1]
    for lane in range(lanes):
        least = min(least, batch.sets[lane, 1])
    for v in range(len(reached)):
        total += state.profit[v]
    width = int(np.int64(0))
    while total - least >> width > 0:
        width += 1
    start, missed, failed = (1 << width) - 1 - (total - least), planes[_MISSED], planes[_FAILED]
    for bit in range(width):
        _fill(planes[bit], words, start >> bit & 1 > 0, planes[_ZERO])
    _fill(failed, words, total < least, planes[_ZERO])
    for v in range(len(reached)):
        for w in range(words):
            missed[w] = ~reached[v, w]
        profit, position = state.profit[v], width - width
        while profit:
            if profit & 1:
                _add(planes, min(position, width), width, missed, failed, words)
            profit, position = profit >> 1, position + 1
    for w in range(words):
        for lane in range(64 * w, min(64 * w + 64, lanes) if ~failed[w] else 0):
            shift, counter = np.uint64(lane & 63), 0
            if not failed[w] >> shift & _ONE:
                for bit in range(width):
                    counter += int(np.int64(planes[bit, w] >> shift & _ONE)) << bit
                if total - (counter - start) >= batch.sets[lane, 1]:
                    return int(batch.sets[lane, 0])
    return -1
