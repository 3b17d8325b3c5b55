"""A cell's meaning and its arithmetic. Every value is read from the record, never worked out."""

import re
from dataclasses import dataclass

from mis_engine.textbook.clique import CliqueRecord
from mis_engine.textbook.instance import INF, Exact, Label, left_after
from mis_engine.textbook.path import PathRecord
from mis_engine.textbook.record import Cell, Term, total
from mis_engine.textbook.tree import TreeRecord
from mis_engine.utils.errors import pluralise
from mis_engine.view.tables.notation import (
    TEXT,
    cell_name,
    number,
    role_in_full,
    role_with_round,
    subscript,
)
from mis_engine.view.tables.table_set import DPTableSet
from mis_engine.view.words import listed

_PHRASE = TEXT["phrase"]
_MAX_NAMES = 12
_FAMILIES = {TreeRecord: "tree", PathRecord: "path", CliqueRecord: "clique"}
_SYMBOL = re.compile(r"t′|\b(?:MIS|alone|helped|helping|\w(?<!\d))\b")
_MAXIMA = ("A", "B", "C", "own", "free", "help", "cycle")


@dataclass(frozen=True)
class CandidateRow:
    """One candidate."""

    note: str
    term: Term
    total: str
    chosen: bool


@dataclass(frozen=True)
class Explanation:
    name: str
    meaning: str
    facts: str
    """The numbers of the network that the cell depends on."""
    recurrence: str
    """The general rule. This alone is HTML, and it holds no user's text."""
    symbols: dict[str, str]
    """The meaning of each symbol in the recurrence."""
    reason: str
    """The rule in words, for this cell. If the cell reads others, it does not give the value."""
    candidates: list[CandidateRow]
    arithmetic: str
    """The last step, which ends in the value."""
    seeds: str
    """The seeds behind the value."""
    roles: list[str]
    """For each label, the nodes that have it behind the value."""


def explain(dp: DPTableSet, cell: Cell) -> Explanation:
    fields = cell_fields(dp, cell)
    words = TEXT["cell"][_kind(cell)]
    rule = words["rule"][cell.rule]
    recurrence = rule.get("recurrence") or words["recurrence"]
    return Explanation(
        name=cell_name(cell.key, dp.names, full=True),
        meaning=rule.get("meaning", words["meaning"]).format(**fields),
        facts=rule.get("facts", words.get("facts", "")).format(**fields),
        recurrence=recurrence,
        symbols=symbols_in(dp, recurrence),
        reason=rule["reason"].format(**fields),
        candidates=[
            CandidateRow(_note(dp, cell, term), term, number(total(term)), term == cell.best)
            for term in cell.terms
            if term
        ],
        arithmetic=_arithmetic(dp, cell),
        seeds=_seeds_line(dp, cell),
        roles=_roles(dp, cell),
    )


def cell_fields(dp: DPTableSet, cell: Cell) -> dict[str, str]:
    """The names and numbers that a text about this cell may mention."""
    return dp.fields(cell.key) | _index_fields(dp, cell)


def symbols_in(dp: DPTableSet, formula: str) -> dict[str, str]:
    """The meaning of each symbol in a formula, in the order of their appearance."""
    meanings = TEXT["symbols"]["all"] | TEXT["symbols"][_FAMILIES[type(dp.record)]]
    found = _SYMBOL.findall(re.sub(r"<.*?>|&\w+;", " ", formula))
    return {symbol: meanings[symbol] for symbol in found}


def _named(dp: DPTableSet, nodes: list[int]) -> str:
    names = [dp.names[v] for v in nodes[:_MAX_NAMES]]
    if len(nodes) > _MAX_NAMES:
        names.append(f"{len(nodes) - _MAX_NAMES} more")
    return listed(names)


def seeds_text(dp: DPTableSet, labels: dict[int, Label]) -> str:
    """The seeds of a labelling and their cost."""
    seeds = sorted(v for v, label in labels.items() if label == 0)
    cost = number(sum(dp.instance.c[v] for v in seeds))
    return f"{_named(dp, seeds)}, at a cost of {cost}" if seeds else "none"


def _goal(dp: DPTableSet, j: Exact) -> str:
    phrase = _PHRASE["goal in nodes" if dp.counts_nodes else "goal in profit"]
    return str(phrase.format(nodes=dp.amount(j), profit=number(j)))


def _roles(dp: DPTableSet, cell: Cell) -> list[str]:
    by_label: dict[Label, list[str]] = {}
    for v, label in sorted(cell.labelling().items()):
        by_label.setdefault(label, []).append(dp.names[v])
    return [
        f"{role_with_round(label).capitalize()}: {listed(by_label[label])}"
        for label in sorted(by_label)
    ]


def _kind(cell: Cell) -> str:
    return "forest" if cell.key[:2] == ("C", None) else str(cell.key[0])


def _index_fields(dp: DPTableSet, cell: Cell) -> dict[str, str]:
    instance = dp.instance
    match cell.key:
        case ("MIS", v, b, tau, t):
            fields = _node_fields(dp, v) | _label_fields(dp.names[v], tau, t)
            if t != instance.t[v]:
                fields["role"] += _helped_by(dp, tau, dp.tree.parent[v])
            else:
                fields["residual"] = ""
            children = pluralise(len(dp.tree.children[v]), "child", "children")
            return fields | {
                "b": number(b),
                "left": number(left_after(b, instance.c[v])),
                "d": children,
            }
        case ("own" | "free" | "help", v, *_, j):
            parent = dp.tree.parent[v]
            role = {"parent_role": role_in_full(cell.key[2])} if cell.key[0] == "free" else {}
            above = "" if parent is None else dp.names[parent]
            return _node_fields(dp, v) | {"j": number(j), "parent": above} | role
        case ("A" | "C", v, i, j):
            return _child_fields(dp, v, i) | {"j": number(j)}
        case ("B", v, _, i, j, k):
            w = instance.w(dp.tree.children[v][i - 1], v) if i else 0
            numbers = {"j": j, "k": k, "w": w, "rest": left_after(k, w)}
            return _child_fields(dp, v, i) | {name: number(x) for name, x in numbers.items()}
        case ("f", *_):
            return _path_fields(dp, cell)
        case ("least", _, j):
            return {"goal": _goal(dp, j)}
        case ("forced", s) if s is not None:
            c = instance.c[s]
            return {
                "c": number(c),
                "p": number(instance.p[s]),
                "left": number(left_after(instance.budget, c)),
            }
        case ("count" | "round" | "clique", *_):
            return _clique_fields(dp, cell)
    return {}


def _node_fields(dp: DPTableSet, v: int) -> dict[str, str]:
    instance = dp.instance
    numbers = {"c": instance.c[v], "p": instance.p[v], "tv": instance.t[v]}
    fields = {name: number(x) for name, x in numbers.items()}
    fields["residual"] = ""
    fields["profit"] = "" if dp.counts_nodes else _PHRASE["profit"].format(p=fields["p"])
    if (parent := dp.tree.parent[v]) is not None:
        fields["residual"] = _PHRASE["residual"].format(
            other=dp.names[parent],
            w=number(instance.w(parent, v)),
            t=number(dp.tree.residual(v)),
        )
    return fields


def _label_fields(name: str, tau: Label, t: Label) -> dict[str, str]:
    role = _PHRASE["seed" if tau == 0 else "out" if tau == INF else "by"]
    return {
        "role": role.format(v=name, tau=number(tau)),
        "tau": number(tau),
        "t": number(t),
    }


def _helped_by(dp: DPTableSet, tau: Label, other: int | None) -> str:
    if other is None or tau in (0, INF):
        return ""
    return str(_PHRASE["helped by"].format(other=dp.names[other]))


def _subtrees(dp: DPTableSet, roots: list[int]) -> str:
    phrase = _PHRASE["subtrees" if len(roots) > 1 else "subtree"]
    return str(phrase.format(children=_named(dp, roots))) if roots else ""


def _child_fields(dp: DPTableSet, v: int | None, i: int) -> dict[str, str]:
    children = dp.tree.children[v][:i]
    return {
        "under": _subtrees(dp, children) or _PHRASE["no subtree"],
        "earlier": _subtrees(dp, children[:-1]) or _PHRASE["no earlier"],
        "u": dp.names[children[-1]] if i else "",
    }


def _path_fields(dp: DPTableSet, cell: Cell) -> dict[str, str]:
    _, s, i, j, tau, t = cell.key
    instance, path = dp.instance, dp.paths[s]
    v, before = path.v(i), path.v(i - 1) if i > 1 else None
    fields = _label_fields(dp.names[v], tau, t)
    if t != path.t(i):
        fields["role"] += _helped_by(dp, tau, path.v(i + 1))
    numbers = {
        "c": instance.c[v],
        "p": instance.p[v],
        "tv": path.t(i),
        "k": j if tau == INF else left_after(j, instance.p[v]),
        "w": instance.w(before, v),
        "most": path.totals[i - 1],
    }
    u = "" if before is None else dp.names[before]
    fields |= {name: number(x) for name, x in numbers.items()}
    return fields | {
        "u": u,
        "goal": _goal(dp, j),
        "among": f"v₁ … v{subscript(i)}" if i > 1 else "v₁ alone",
        "sent": _PHRASE["sent"].format(u=u, w=fields["w"]) if u else "",
    }


def _clique_fields(dp: DPTableSet, cell: Cell) -> dict[str, str]:
    instance = dp.instance
    numbers = {"w": dp.clique.weight, "c": instance.c[0], "p": instance.p[0], "n": len(instance)}
    if cell.key[0] == "round":
        numbers["t"] = instance.t[cell.key[1]]
    elif cell.key[0] == "count":
        numbers["r"] = cell.key[1]
        if cell.best:
            numbers["received"] = dp.clique.weight * cell.best[0].value  # type: ignore[assignment]
    return {name: number(x) for name, x in numbers.items()}


def _note(dp: DPTableSet, cell: Cell, term: Term) -> str:
    """What choosing this candidate would mean."""
    read = term[-1].key
    match cell.key[0], read:
        case "A" | "B" | "C", (kind, u, *_, j):
            return str(
                _PHRASE["helps" if kind == "help" else "gets"].format(u=dp.names[u], j=number(j))
            )
        case "free", ("own", *_):
            return "alone"
        case _, ("MIS", _, _, tau, _):
            return role_with_round(tau)
        case _, ("f", s, i, _, tau, t):
            return role_with_round(tau) + (", t′" if t != dp.paths[s].t(i) else "")
        case "best", _:
            within = term[0].value <= dp.paths[cell.key[1]].budget
            return "within budget" if within else "over budget"
    return ""


def _arithmetic(dp: DPTableSet, cell: Cell) -> str:
    value = number(cell.value)
    kind = cell.key[0]
    if not cell.best and not any(cell.terms):
        return value
    if kind == "best":
        budget = number(dp.paths[cell.key[1]].budget)
        return f"{number(cell.best[0].value)} ≤ {budget}, so {value}"
    if kind == "round":
        t, w = number(dp.instance.t[cell.key[1]]), number(dp.clique.weight)
        received = f"{w} × {number((cell.best or cell.terms[-1])[0].value)}"
        return f"{received} {'≥' if cell.best else '<'} {t}, so {value}"
    if kind == "clique":
        return f"{number(dp.instance.p[0])} × {number(cell.best[0].value)} = {value}"
    if kind == "count":
        return f"{number(cell.best[0].value)} + {number(cell.constant)} = {value}"
    totals = ", ".join(number(total(term)) for term in cell.terms)
    if len(cell.terms) > 1:
        totals = f"{'min' if kind in ('f', 'least') else 'max'}({totals})"
    if cell.constant:
        totals = f"{number(cell.constant)} + {totals}"
    return value if totals == value else f"{totals} = {value}"


def _seeds_line(dp: DPTableSet, cell: Cell) -> str:
    if not cell.feasible:
        return "" if cell.key[0] == "round" else str(_PHRASE["infeasible"])
    line = str(_PHRASE["behind"].format(seeds=seeds_text(dp, cell.labelling())))
    if cell.rule == "count":
        joining = _named(dp, [v for v, _ in cell.assigned]) or "nobody"
        return f"{_PHRASE['joining'].format(nodes=joining)} {line}"
    rivals = [term for term in cell.terms if total(term) == total(cell.best)]
    if cell.rule in _MAXIMA and len({sum(read.seed_cost for read in term) for term in rivals}) > 1:
        return f"{line} {_PHRASE['tie']}"
    return line
