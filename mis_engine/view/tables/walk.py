"""The guided walk: chosen cells of a small tree's tables, from the leaves up.

With one round, a node has just three roles; the last steps add a second round.
Every value is read from `fill_tree`'s record.
"""

import tomllib
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path

import networkx as nx

from mis_engine.model.network import Network
from mis_engine.textbook import Cell, fill_tree
from mis_engine.textbook.instance import Label
from mis_engine.textbook.record import Term, total
from mis_engine.view.tables.cell_scope import scope_of
from mis_engine.view.tables.diagram import Diagram, diagram
from mis_engine.view.tables.explain import cell_fields, seeds_text
from mis_engine.view.tables.notation import number, role_name, role_with_round
from mis_engine.view.tables.table_set import DPTableSet
from mis_engine.view.tables.worded_rows import WordedRow, worded_rows

_WALK = tomllib.loads(Path(__file__).with_name("walk.toml").read_text("utf-8"))


@dataclass(frozen=True)
class BudgetSplit:
    """One way to share a budget between the earlier children and the last."""

    term: Term
    budgets: tuple[str, str]
    total: str
    diagram: Diagram


@dataclass(frozen=True)
class WalkStep:
    dp: DPTableSet
    cell: Cell
    title: str
    question: str
    conclusion: str
    rows: list[WordedRow]
    case: Diagram
    """What the cell takes for granted."""
    solution: Diagram
    sides: tuple[str, ...]
    """The names of the children that share the budget."""
    splits: list[BudgetSplit]


@cache
def example_tables(rounds: int) -> DPTableSet:
    graph: nx.Graph[str] = nx.Graph()
    graph.add_nodes_from(_WALK["nodes"].items())
    graph.add_edges_from(_WALK["edges"])
    return DPTableSet(fill_tree(Network.from_networkx(graph), rounds, _WALK["budget"]))


@cache
def walk_steps() -> list[WalkStep]:
    return [_step(**entry) for entry in _WALK["step"]]


def _step(
    cell: list[str | int], title: str, question: str, conclusion: str, rounds: int = 1
) -> WalkStep:
    dp = example_tables(rounds)
    kind, name, *indices = cell
    v = dp.instance.network.index[name]
    asked = dp.record[(kind, v, *indices)]
    fields = cell_fields(dp, asked)
    fields["seeds"] = seeds_text(dp, asked.labelling())
    terms = _best_of_each_split(asked) if kind in ("A", "B", "C") else list(asked.terms)
    is_split = kind in ("A", "B", "C") and len(terms) > 1
    return WalkStep(
        dp,
        asked,
        title.format(**fields),
        question.format(**fields),
        conclusion.format(**fields),
        rows=worded_rows(dp, asked, (read for term in terms for read in term)),
        case=_diagram(dp, asked, ()),
        solution=_diagram(dp, asked, asked.best),
        sides=tuple(dp.names[u] for u in dp.tree.children[v]),
        splits=[_budget_split(dp, asked, term) for term in terms if is_split],
    )


def _best_of_each_split(cell: Cell) -> list[Term]:
    """B has two candidates for each split. On a tie, take the one in which the child helps."""
    groups = groupby(cell.terms, lambda term: term[1].key[-1])
    return [max(reversed(list(terms)), key=total) for _, terms in groups]


def _budget_split(dp: DPTableSet, cell: Cell, term: Term) -> BudgetSplit:
    whole, last = cell.key[4 if cell.key[0] == "B" else 3], term[1].key[-1]
    budgets = number(whole - last), number(last)
    return BudgetSplit(term, budgets, number(total(term)), _diagram(dp, cell, term))


def _diagram(dp: DPTableSet, cell: Cell, term: Term) -> Diagram:
    """The case that the cell stands for, with the roles that `term` gives to the other nodes."""
    instance, scope = dp.instance, scope_of(dp, cell)
    labels: dict[int, Label] = scope.given | dict(cell.assigned)
    if dp.is_residual(cell) and (parent := dp.tree.parent[cell.key[1]]) is not None:
        labels[parent] = cell.key[3] - 1  # the latest that still helps in time
    for read in term:
        labels |= read.labelling()
    words = role_with_round if instance.rounds > 1 else role_name
    notes: dict[int, tuple[str, ...]] = {
        v: (
            f"cost {number(instance.c[v])}",
            f"threshold {number(instance.t[v])}",
            words(labels[v]) if v in labels else "",
        )
        for v in range(len(instance))
    }
    roles = {v: role_name(label) for v, label in labels.items()}
    return diagram(instance.network, roles, notes, scope.nodes)
