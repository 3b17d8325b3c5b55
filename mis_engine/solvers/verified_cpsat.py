"""The method `cp-sat`: OR-Tools' solver, whose claims our own methods then try to refute."""

from mis_engine.solvers.branch_bound.branch_and_bound import BranchAndBound
from mis_engine.solvers.core.limits import SolveLimits
from mis_engine.solvers.core.objective import Objective
from mis_engine.solvers.cpsat.corners import check_fit, solve_corners
from mis_engine.solvers.heuristics.local_search import LocalSearch

PROVED = "CP-SAT, started from the best seeds found before it, proved the optimum."
_VISITS, _MAX_WORK = 5000, 4_000_000
"""The work that each of our own methods spends on a claim: for each node and arc, and in all."""
_MAX_REFUTATIONS = 2
"""After one false claim CP-SAT runs without its presolve, and after two not at all."""


def improve(objective: Objective, limits: SolveLimits) -> str:
    check_fit(objective.problem)
    if objective.problem.input_size > 100:
        LocalSearch(objective, limits).advance_inline(limits.share(0.1), _MAX_WORK)
    if objective.is_proved():
        return "The seeds that CP-SAT was to start from already meet a proved bound."
    close_gap(objective, limits)
    return PROVED if objective.is_proved() else "CP-SAT was stopped before it had a proof."


def close_gap(objective: Objective, limits: SolveLimits) -> None:
    """Improve the seeds and the upper bound until they meet, or the time is up."""
    check_fit(objective.problem)
    bound = objective.upper_bound
    while (before := bound.refutations) < _MAX_REFUTATIONS and objective.should_continue(limits):
        solve_corners(objective, limits, lambda: bound.refutations != before)
        _try_to_refute(objective, limits.without_progress())
        if bound.refutations == before:
            return


def _try_to_refute(objective: Objective, limits: SolveLimits) -> None:
    """Look briefly for seeds that CP-SAT says do not exist. Both methods need positive costs."""
    if objective.problem.instance.cost.all():
        work = min(_VISITS * objective.problem.input_size, _MAX_WORK)
        with objective.upper_bound.without_claims():
            BranchAndBound(objective).advance(limits, work)
            LocalSearch(objective, limits).advance_inline(limits, work)
