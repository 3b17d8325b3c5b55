"""An answer in plain words."""

from dataclasses import dataclass
from fractions import Fraction

from mis_engine.model.network import Network
from mis_engine.model.rational import Number, to_number
from mis_engine.model.solution import Solution, Status
from mis_engine.solvers.core.query import QueryKind
from mis_engine.utils.errors import pluralise
from mis_engine.view.words import clipped, counts_nodes, display_name, number

_MAX_SEEDS = 8


QUESTION_TITLES = {
    QueryKind.MAX_VALUE: "Most influence",
    QueryKind.MIN_COST: "Least cost",
    QueryKind.MIN_ROUNDS: "Fewest rounds",
}


@dataclass(frozen=True)
class UserQuery:
    """In the user's units. Each kind ignores the limit that it optimises; no target is everyone."""

    kind: QueryKind
    rounds: int | None
    budget: Fraction
    target: Fraction | None = None
    method: str = "auto"


@dataclass(frozen=True)
class AnswerText:
    """The parts of the answer panel, as plain text."""

    figure: str
    meaning: str
    proved: bool
    status: str
    proof: str
    method: str
    seed_count: str = ""
    spending: str = ""
    seeds: tuple[str, ...] = ()
    more_seeds: str = ""
    closeness: int = 0
    """For an unproved answer with a bound, the smaller of the two as a percentage of the larger."""

    @property
    def method_parts(self) -> tuple[str, str]:
        """The steps that came first, and the last sentence, on how the proof or bound was made."""
        earlier, stop, last = self.method.rpartition(". ")
        return earlier + stop.strip(), last


def describe_answer(network: Network, question: UserQuery, solution: Solution) -> AnswerText:
    if solution.status in (Status.INFEASIBLE, Status.UNKNOWN):
        return _target_missed(network, question, solution)
    proved = solution.status is Status.OPTIMAL
    of_budget = (
        "" if question.kind is QueryKind.MIN_COST else f" of the budget {number(question.budget)}"
    )
    seeds = solution.seeds
    hidden = len(seeds) - _MAX_SEEDS
    return AnswerText(
        *_headline(network, question, solution),
        proved=proved,
        status="Proved optimal" if proved else "Best found, not proved",
        proof=_proof(network, question.kind, solution),
        method=solution.reason,
        seed_count=pluralise(len(seeds), "seed") if seeds else "No seeds",
        spending=f"costing {number(solution.cost)}{of_budget}"
        if seeds
        else _why_no_seeds(network, question),
        seeds=tuple(clipped(display_name(network, seed), 30) for seed in seeds[:_MAX_SEEDS]),
        more_seeds=f"and {hidden:,} more in the Nodes table" if hidden > 0 else "",
        closeness=0 if proved else _closeness(network, question.kind, solution),
    )


def limits_heading(rounds: int | None, budget: Fraction) -> list[str]:
    """λ and β for the presentation view."""
    return [
        f"Rounds λ = {'∞' if rounds is None else f'{rounds:,}'}",
        f"Budget β = {number(budget)}",
    ]


def answer_heading(network: Network, question: UserQuery, solution: Solution | None) -> list[str]:
    """The limits that were given and the result, for the presentation view."""
    rounds, budget = limits_heading(question.rounds, question.budget)
    result = "No answer"
    if solution:
        figure, _ = _headline(network, question, solution)
        result = f"{figure}, {'optimal' if solution.status is Status.OPTIMAL else 'not proved'}"
    given = {QueryKind.MIN_COST: [rounds], QueryKind.MIN_ROUNDS: [budget]}
    return [*given.get(question.kind, [rounds, budget]), result]


def nontrivial_bound(network: Network, kind: QueryKind, bound: Number | None) -> Number | None:
    """The bound, unless it says only what anyone can see without a solver.

    That is: the value is at most the whole network's; some seed has to be paid for; or the seeds
    alone miss the target, so that a round has to be played.
    """
    if bound is None or not len(network):
        return None
    if kind is QueryKind.MAX_VALUE:
        return bound if bound < to_number(total_profit(network)) else None
    return (
        bound
        if bound > (to_number(_cheapest(network)) if kind is QueryKind.MIN_COST else 1)
        else None
    )


def total_cost(network: Network) -> Fraction:
    return Fraction(int(network.instance.cost.sum()), network.cost_scale)


def total_profit(network: Network) -> Fraction:
    return Fraction(int(network.instance.profit.sum()), network.profit_scale)


def _cheapest(network: Network) -> Fraction:
    return Fraction(int(network.instance.cost.min()), network.cost_scale)


def _headline(network: Network, question: UserQuery, solution: Solution) -> tuple[str, str]:
    reached = f"{len(solution.spread.round_of):,} of {len(network):,}"
    profit = "" if counts_nodes(network) else f", for a profit of {number(solution.value)}"
    rounds = solution.rounds
    in_time = "with no deadline" if rounds is None else f"within {pluralise(rounds, 'round')}"
    if question.kind is QueryKind.MIN_COST:
        return f"Cost {number(solution.cost)}", f"to influence {reached} nodes {in_time}{profit}"
    if question.kind is QueryKind.MIN_ROUNDS:
        return pluralise(rounds or 0, "round"), f"to influence {reached} nodes{profit}"
    if profit:
        return f"Profit {number(solution.value)}", f"from {reached} nodes influenced {in_time}"
    return reached, f"nodes influenced {in_time}"


def _closeness(network: Network, kind: QueryKind, solution: Solution) -> int:
    if nontrivial_bound(network, kind, solution.bound) is None:
        return 0
    least = {QueryKind.MIN_COST: solution.cost, QueryKind.MIN_ROUNDS: solution.rounds or 0}
    low, high = sorted([least.get(kind, solution.value), solution.bound])
    return int(100 * low / high) if high else 0


def _proof(network: Network, kind: QueryKind, solution: Solution) -> str:
    bound = number(solution.bound)
    if solution.status is Status.OPTIMAL:
        met = " These meet a proved bound." if solution.method == "search" else ""
        return {
            QueryKind.MAX_VALUE: "No seeds within the budget do better.",
            QueryKind.MIN_COST: "No cheaper seeds reach the target in time.",
            QueryKind.MIN_ROUNDS: "No seeds within the budget are faster.",
        }[kind] + met
    if nontrivial_bound(network, kind, solution.bound) is None:
        better = {
            QueryKind.MAX_VALUE: "Better",
            QueryKind.MIN_COST: "Cheaper",
            QueryKind.MIN_ROUNDS: "Faster",
        }[kind]
        return f"{better} seeds may exist."
    more = f"influence more than {bound} nodes"
    if not counts_nodes(network):
        more = f"earn a profit above {bound}"
    return {
        QueryKind.MAX_VALUE: f"Proved bound: no seeds {more}.",
        QueryKind.MIN_COST: f"Proved bound: the cost is at least {bound}.",
        QueryKind.MIN_ROUNDS: f"Proved bound: the rounds needed are at least {bound}.",
    }[kind]


def _why_no_seeds(network: Network, question: UserQuery) -> str:
    cheapest = _cheapest(network) if len(network) else 0
    if question.kind is QueryKind.MAX_VALUE and cheapest > question.budget:
        return f"fit the budget: the cheapest node costs {number(cheapest)}"
    return "are needed"


def _target_missed(network: Network, question: UserQuery, solution: Solution) -> AnswerText:
    total = total_profit(network)
    if question.target is not None and question.target > total:
        meaning = f"The whole network is worth {number(total)}. Lower the target."
        proof = f"No seeds reach {number(question.target)}."
        return AnswerText("Out of reach", meaning, True, "Proved impossible", proof, "")
    remedy = "Raise the budget or lower the target."
    within = f"within the budget {number(question.budget)}"
    if solution.status is Status.INFEASIBLE:
        proof = f"No seeds {within} reach the target, however long influence spreads."
        return AnswerText("Out of reach", remedy, True, "Proved impossible", proof, solution.reason)
    proof = f"The search found no seeds {within} that reach the target, but some may exist."
    return AnswerText("None found", remedy, False, "Not proved impossible", proof, solution.reason)
