"""The order in which the methods take turns at an objective: what `auto` does on any network."""

import math
from contextlib import suppress

from mis_engine.solvers import verified_cpsat
from mis_engine.solvers.branch_bound import branch_and_bound
from mis_engine.solvers.branch_bound.branch_and_bound import BranchAndBound
from mis_engine.solvers.core.limits import SolveLimits, cpu_count, has_ortools
from mis_engine.solvers.core.objective import Objective
from mis_engine.solvers.core.query import DoesNotFitError
from mis_engine.solvers.cpsat import corners
from mis_engine.solvers.heuristics import local_search
from mis_engine.solvers.heuristics.local_search import LocalSearch
from mis_engine.solvers.heuristics.params import PLAN
from mis_engine.solvers.registry import ANYTIME, BOUND, EXACT, METHODS, of_kind

MethodAndReason = tuple[str, str]
"""The method that gave the answer, and a sentence on what ran."""

_QUICK_SECONDS, _LONGER_PROOF = 0.05, 150_000_000
_FEW_SETS, _MAX_SETS = 1e10, 1e13
"""Of affordable seed sets: up to here branch and bound gets most of the time, and any time."""
_MAX_TERMS, _MAX_TERMS_IN_ONE_ROUND = 60_000, 300_000
_CPSAT_SECONDS = 1.5
"""With less time left, loading OR-Tools would take most of it."""
_CPSAT_GAP = 0.15
"""With several rounds, CP-SAT rarely closes a gap above this share of the answer, plus 2."""
_BOUND_SHARE, _SHORT_BOUND_SHARE = 0.75, 0.2
_ROUND_SECONDS = 600.0
"""With more time than this, the turns repeat."""

_BRANCHING = "exhaustive", branch_and_bound.PROVED
_CLOSED = "cp-sat", verified_cpsat.PROVED


def improve(objective: Objective, name: str, limits: SolveLimits) -> MethodAndReason:
    if name != "auto" and (forced := METHODS[name].improve):
        # A method that expects to finish has no use for a bound.
        if METHODS[name].seconds(objective) >= min(limits.remaining() / 2, _ROUND_SECONDS):
            _apply_bounds(objective, _bound_share(limits, _SHORT_BOUND_SHARE, 5))
        return name, forced(objective, limits)
    return _auto(objective, limits)


def _auto(objective: Objective, limits: SolveLimits) -> MethodAndReason:
    """Exact methods that should finish; then bounds beside the search; then proofs within reach."""
    search = LocalSearch(objective, limits)
    if found := _by_estimates(objective, limits, 0, _QUICK_SECONDS):
        return found
    if objective.problem.input_size <= PLAN.small_input:
        BranchAndBound(objective).advance(limits, branch_and_bound.QUICK_WORK)
    if objective.is_proved():
        return _BRANCHING
    most = min(limits.remaining() / 2, _ROUND_SECONDS if limits.iterations is None else 1)
    if found := _by_estimates(objective, limits, _QUICK_SECONDS, min(most, 1)):
        return found
    with search.in_background(limits) as beside:  # in case an estimate is wrong
        if found := _by_estimates(objective, beside, 1, most):
            return found
    if _closes_one_round(objective, limits):
        return _CLOSED
    search.warm_up(limits)
    if _few_sets(objective):
        BranchAndBound(objective).advance(limits.share(0.1), _LONGER_PROOF)
        if objective.is_proved():
            return _BRANCHING
    # With many rounds the bounds are weak, and gain little from more time.
    strong = objective.problem.few_rounds and objective.affordable_sets() > _FEW_SETS
    share = _BOUND_SHARE if strong else _SHORT_BOUND_SHARE
    with search.in_background(limits) as beside:
        bound = _apply_bounds(objective, _bound_share(beside, share, 30))
    if limits.iterations is None:
        found, tried = _round_robin(objective, limits, search)
    else:
        if _few_sets(objective):
            BranchAndBound(objective).advance(limits, search.allowed)
            found = _BRANCHING if objective.is_proved() else None
        search.advance(limits)
        tried = "the limit on iterations allowed no proof"
    if found:
        return found
    if objective.is_proved():
        return "search", f"{local_search.PROVED} {bound}".strip()
    return "search", f"These are the best seeds that local search found; {tried}. {bound}".strip()


def _by_estimates(
    objective: Objective, limits: SolveLimits, least: float, most: float
) -> MethodAndReason | None:
    """Run the methods whose estimated seconds are in a range, fastest first, until one proves."""
    if limits.expired() or objective.is_proved():
        return None
    fitting = [each for each in of_kind(EXACT, ANYTIME) if each.fits(objective.problem.instance)]
    for seconds, name in sorted((each.seconds(objective), each.name) for each in fitting):
        if least <= seconds < most and (run := METHODS[name].improve):
            with suppress(DoesNotFitError):
                reason = run(objective, limits.share(0.7))
                if objective.is_proved():
                    return name, reason
    return None


def _bound_share(limits: SolveLimits, part: float, seconds: float) -> SolveLimits:
    """A part of the time left or, with no time limit, that part of some seconds."""
    unlimited = limits.remaining() == math.inf and limits.iterations is None
    return (limits.within(seconds) if unlimited else limits).share(part)


def _apply_bounds(objective: Objective, limits: SolveLimits) -> str:
    """Returns the sentence of the last method that tightened the bound, if any did."""
    reason = ""
    for method in of_kind(BOUND):
        if method.improve and method.fits(objective.problem.instance):
            before, said = objective.best_and_bound()[1], ""
            with suppress(DoesNotFitError):
                said = method.improve(objective, limits)
            reason = said if objective.best_and_bound()[1] != before else reason
    return reason


def _closes_one_round(objective: Objective, limits: SolveLimits) -> bool:
    """One round makes a covering problem, which CP-SAT's relaxation often settles at once."""
    likely = objective.problem.rounds == 1 and limits.iterations is None
    if not likely or not _suits_cpsat(objective, limits):
        return False
    with suppress(DoesNotFitError):
        verified_cpsat.close_gap(objective, limits.share(0.1))
    return objective.is_proved()


def _suits_cpsat(objective: Objective, limits: SolveLimits) -> bool:
    most = _MAX_TERMS_IN_ONE_ROUND if objective.problem.rounds == 1 else _MAX_TERMS
    in_time = limits.remaining() > _CPSAT_SECONDS
    return corners.terms(objective.problem) <= most and in_time and has_ortools()


def _round_robin(
    objective: Objective, whole: SolveLimits, search: LocalSearch
) -> tuple[MethodAndReason | None, str]:
    """The method that proved the optimum, unless the search did; and what was tried."""
    tried, proof = {}, BranchAndBound(objective, cpu_count())
    while objective.should_continue(whole):
        limits = whole.within(_ROUND_SECONDS)
        if _few_sets(objective) or _suits_cpsat(objective, limits):
            _search_until_stalled(search, limits)
        close = objective.gap() <= _CPSAT_GAP * objective.best_and_bound()[0] + 2
        likely = close or objective.problem.rounds == 1 or search.spent()
        modelled = likely and not objective.is_proved() and _suits_cpsat(objective, limits)
        if branching := _few_sets(objective):
            tried["branch and bound"] = proof.advance(limits.share(0.45 if modelled else 0.9))
            if objective.is_proved():
                return _BRANCHING, ""
        if modelled:
            with suppress(DoesNotFitError):
                verified_cpsat.close_gap(objective, limits.share(1 if search.stalled() else 0.5))
                tried["CP-SAT"] = 1
            if objective.is_proved():
                return _CLOSED, ""
        search.advance(limits)
        if search.spent() and not branching and (modelled or not _suits_cpsat(objective, limits)):
            break
    if tried:
        return None, f"{' and '.join(tried)} found no proof in time"
    return None, "no proof was within reach in the time allowed"


def _search_until_stalled(search: LocalSearch, limits: SolveLimits) -> None:
    soon = limits.share(0.1)
    search.advance(limits.share(0.5), lambda: soon.expired() and search.stalled())


def _few_sets(objective: Objective) -> bool:
    return not objective.is_proved() and objective.affordable_sets() <= _MAX_SETS
