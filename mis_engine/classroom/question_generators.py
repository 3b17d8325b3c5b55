"""Random practice questions. Each kind draws small networks until one makes a fair question."""

import html
import random
import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from mis_engine.classroom.questions import PracticeQuestion, QuestionKind
from mis_engine.classroom.scoring import NodeIndices, SeedTask
from mis_engine.model.diffusion import value_of
from mis_engine.model.network import Network
from mis_engine.model.raw_network import Scenario
from mis_engine.textbook import INF, fill_tree
from mis_engine.textbook.record import Value
from mis_engine.view.activation import NEVER, ActivationTrace
from mis_engine.view.layout import layout
from mis_engine.view.stop_diagnosis import StopDiagnosis
from mis_engine.view.tables.explain import explain
from mis_engine.view.tables.mistakes import diagnose, feedback
from mis_engine.view.tables.notation import cell_name, number
from mis_engine.view.tables.questions import cells_by_idea
from mis_engine.view.tables.table_set import DPTableSet

_NAMES = ("Ana", "Bo", "Cy", "Dee", "Eli", "Fay", "Gus", "Hal", "Ivy")
_RULE = (
    "A node follows one round after the weights from its influenced neighbours reach its threshold."
)
_SEED_TRIES = 12
_MAX_DEPTH = 3
"""A deeper tree is drawn too small to read on paper."""


def generate_question(kind: QuestionKind, rng: random.Random) -> PracticeQuestion:
    while (question := _GENERATORS[kind](rng)) is None:
        pass
    return replace(question, solution=question.solution or question.task.names(question.nodes))


def _grid(rng: random.Random, max_weight: int, max_cost: int) -> Network:
    """Nine nodes in three rows. No links cross, so it can be read on a phone and on paper."""
    links = [(v, v + 1) for v in range(9) if v % 3 < 2] + [(v, v + 3) for v in range(6)]
    links += [rng.choice([(v, v + 4), (v + 1, v + 3)]) for v in (0, 1, 3, 4)]
    while not nx.is_connected(graph := nx.Graph(rng.sample(links, 12))) or len(graph) < 9:
        pass
    named: nx.Graph[str] = nx.Graph()
    named.add_nodes_from(_NAMES)
    for u, v in graph.edges:
        named.add_edge(_NAMES[u], _NAMES[v], weight=rng.randint(1, max_weight))
    for v, name in enumerate(_NAMES):
        most = min(named.degree(name, "weight"), max_weight + 2)
        named.nodes[name].update(threshold=rng.randint(1, most), cost=rng.randint(1, max_cost))
        named.nodes[name].update(x=170 * (v % 3), y=150 * (v // 3))
    return Network.from_networkx(named)


def _seeded(rng: random.Random, task: SeedTask) -> tuple[NodeIndices, ActivationTrace]:
    seeds = tuple(sorted(rng.sample(range(len(task.network)), 2)))
    return seeds, ActivationTrace.of(task.network, task.spread(seeds))


def _reasons(task: SeedTask, trace: ActivationTrace, nodes: NodeIndices) -> list[str]:
    by_round = sorted(nodes, key=lambda v: trace.when[v])
    return [f"{task.names((v,))}. {trace.explain(v)}" for v in by_round]


def _where(mask: NDArray[np.bool_]) -> NodeIndices:
    return tuple(np.flatnonzero(mask).tolist())


def _predict_round(rng: random.Random) -> PracticeQuestion | None:
    """Someone follows in round 3, and in round 2 someone must add up two weights."""
    task = SeedTask(_grid(rng, 3, 1), Scenario(None, Fraction(2)))
    into = task.network.instance.into
    for _ in range(_SEED_TRIES):
        seeds, trace = _seeded(rng, task)
        answer = _where(trace.when == 2)
        early = trace.when[into.node] < 2
        enough_alone = early & (into.weight >= task.network.instance.threshold[into.owners()])
        if trace.last >= 3 and set(answer) - set(into.owners()[enough_alone].tolist()):
            text = [
                f"The seeds {task.names(seeds)} are influenced in round 0. {_RULE}",
                "Which nodes are newly influenced in round 2?",
            ]
            reasons = _reasons(task, trace, _where((trace.when == 1) | (trace.when == 2)))
            return PracticeQuestion(QuestionKind.ROUND, task.dumps(), text, reasons, seeds, answer)
    return None


def _blocking_group(rng: random.Random) -> PracticeQuestion | None:
    """The nodes never reached are one connected group, which holds out after two rounds or more."""
    task = SeedTask(_grid(rng, 2, 1), Scenario(None, Fraction(2)))
    for _ in range(_SEED_TRIES):
        seeds, trace = _seeded(rng, task)
        answer = _where(trace.when == NEVER)
        if trace.last < 2 or not 3 <= len(answer) <= 5:
            continue
        diagnosis = StopDiagnosis.of(task.network, task.spread(seeds))
        if [len(group) for group in diagnosis.groups] == [len(answer)]:
            text = [
                f"The seeds are {task.names(seeds)}, and there is no deadline. In a blocking "
                "group, each member gets less than its threshold from all the nodes outside it.",
                "Which nodes form the largest blocking group that holds no seed?",
            ]
            reasons = ["It is the set of nodes that the spread never reaches."]
            reasons += _reasons(task, trace, answer)
            kind = QuestionKind.BLOCKING
            return PracticeQuestion(kind, task.dumps(), text, reasons, seeds, answer)
    return None


def _best_seeds(rng: random.Random) -> PracticeQuestion | None:
    """Every choice is simulated. Only one is optimal, so it can be marked on paper too."""
    rounds, budget = 2, 3
    task = SeedTask(_grid(rng, 1, 2), Scenario(rounds, Fraction(budget)))
    instance, costs = task.network.instance, task.network.instance.cost.tolist()
    if len(set(costs)) == 1:
        return None
    values = {
        seeds: value_of(instance, np.array(seeds), rounds)
        for count in range(1, budget + 1)
        for seeds in combinations(range(len(costs)), count)
        if sum(costs[v] for v in seeds) <= budget
    }
    best, second = sorted(values, key=values.__getitem__, reverse=True)[:2]
    if values[best] == values[second] or len(best) < 2:
        return None
    trace = ActivationTrace.of(task.network, task.spread(best))
    reasons = [
        f"The best seeds reach {task.amount(task.value(best))}. Each of the {len(values) - 1} "
        f"other choices within the budget reaches at most {values[second]}."
    ]
    reasons += _reasons(task, trace, _where((trace.when > 0) & (trace.when < NEVER)))
    dear = tuple(v for v, cost in enumerate(costs) if cost > 1)
    text = [_RULE, f"The cost is 2 for {task.names(dear)}, and 1 for the rest.", task.instruction]
    return PracticeQuestion(QuestionKind.SEEDS, task.dumps(), text, reasons, nodes=best)


def _table_cell(rng: random.Random) -> PracticeQuestion | None:
    """A cell that the self-test would ask for, in the tables of a random tree."""
    rounds, budget, names = 2, 3, _NAMES[:7]
    graph: nx.Graph[str] = nx.Graph()
    graph.add_edges_from((rng.choice(names[max(v - 3, 0) : v]), names[v]) for v in range(1, 7))
    if max(nx.single_source_shortest_path_length(graph, names[0]).values()) > _MAX_DEPTH:
        return None
    for name, node in graph.nodes.items():
        node.update(cost=rng.randint(1, 2), threshold=rng.randint(1, min(graph.degree[name], 2)))
    tree = Network.from_networkx(graph)
    dp = DPTableSet(fill_tree(tree, rounds, budget, names[0]))
    if not (groups := list(cells_by_idea(dp).values())):
        return None
    cell = rng.choice(rng.choice(groups))
    if cell.value == 1 and rng.random() < 0.75:  # half of them are 1, which would reward a guess
        return None
    words, solution = explain(dp, cell), number(cell.value)
    mistakes: dict[str, list[str]] = {}
    guesses: list[Value] = [-INF, INF, *range(2 * len(tree))]
    for guess in guesses:
        if mistake := diagnose(dp, cell, guess):
            mistakes.setdefault(feedback(dp, cell, mistake), []).append(str(guess))
    shown = [it for term in cell.terms for it in term]
    if len(shown) == 1:  # then the question is which cell of its row to read
        shown = next(row for row in dp.table_of(shown[0]).rows.values() if shown[0] in row)
    read = {cell_name(it.key, dp.names, full=True): it.value for it in shown}
    places = dict(zip(tree.nodes, map(tuple, layout(tree, 0).tolist()), strict=True))
    task = SeedTask(replace(tree, positions=places), Scenario(rounds, Fraction(budget)))
    setting = f"The tree hangs from {names[0]}, and λ = {rounds}. {words.facts}"
    return PracticeQuestion(
        QuestionKind.CELL,
        task.dumps(),
        [setting.strip(), _plain(words.recurrence), f"What is {words.name}? {words.meaning}"],
        [
            line
            for line in (words.reason, words.arithmetic, words.seeds)
            if line not in ("", solution)
        ],
        solution=solution,
        cells=[f"{name} = {number(value)}" for name, value in sorted(read.items())],
        symbols=" ".join(f"{symbol}: {meaning}." for symbol, meaning in words.symbols.items()),
        mistakes=mistakes,
    )


def _plain(formula: str) -> str:
    """
    >>> _plain("B<sub>τ</sub> for<br>τ &lt; σ")
    'B_τ for τ < σ'
    """
    return html.unescape(re.sub("<.*?>", "", formula.replace("<sub>", "_").replace("<br>", " ")))


_GENERATORS: dict[QuestionKind, Callable[[random.Random], PracticeQuestion | None]] = {
    QuestionKind.ROUND: _predict_round,
    QuestionKind.BLOCKING: _blocking_group,
    QuestionKind.CELL: _table_cell,
    QuestionKind.SEEDS: _best_seeds,
}
