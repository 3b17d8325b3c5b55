"""Which method answers a query: a dynamic program where the shape has one, else the pipeline."""

from dataclasses import replace
from functools import partial

from mis_engine.model.instance import Instance
from mis_engine.solvers import dp, pipeline
from mis_engine.solvers.core.limits import SolveLimits
from mis_engine.solvers.core.query import DoesNotFitError, Query, QueryKind, RawSolution
from mis_engine.solvers.core.shape import shape_of
from mis_engine.solvers.min_rounds import fewest_rounds
from mis_engine.solvers.registry import METHODS, Method, method_names
from mis_engine.utils.errors import InputError, quote, suggest

_DP_SHARE = 0.9
"""`auto` keeps a little time for its fallback, which with none could only seed everyone."""


def check_method(instance: Instance, name: object) -> None:
    if not isinstance(name, str) or name not in method_names():
        remedy = suggest(name, method_names()) or f" Use one of {', '.join(method_names())}."
        raise InputError(f"The method {quote(name)} is not known.{remedy}")
    if name != "auto" and not METHODS[name].fits(instance):
        raise InputError(
            f"The method {quote(name)} needs {METHODS[name].requires}, but this network is "
            f"{shape_of(instance).words}. Use the method 'auto'."
        )


def solve(instance: Instance, name: str, query: Query, limits: SolveLimits) -> list[RawSolution]:
    """One solution, or a frontier's. A forced method may raise `DoesNotFitError`."""
    if query.kind is QueryKind.MIN_ROUNDS:
        return [fewest_rounds(instance, query, limits, partial(solve, instance, name))]
    if name != "auto" and not METHODS[name].solve:
        return pipeline.solve(instance, name, query, limits)
    candidates = METHODS.values() if name == "auto" else [METHODS[name]]
    method = next((each for each in candidates if each.solve and each.fits(instance)), None)
    network, incumbent = f"The network is {shape_of(instance).words}", None
    why = f"{network}."
    if method and method.solve:
        share = limits.within(_DP_SHARE * limits.remaining()) if name == "auto" else limits
        try:
            reason = f"{network}, which the {method.name} method solves exactly."
            return [_named(found, method, reason) for found in method.solve(instance, query, share)]
        except DoesNotFitError as problem:
            if isinstance(problem, dp.OutOfTimeError):
                why = f"{network}, but its dynamic program was cut short."
            elif name == "auto":
                why = f"{network}. {problem}"
            else:
                raise
            incumbent = problem.incumbent and _named(problem.incumbent, method, "")
    solutions = pipeline.solve(instance, "auto", query, limits)
    if incumbent:
        solutions = [_better(instance, query, incumbent, solutions[0])]
    return [replace(found, reason=f"{why} {found.reason}".strip()) for found in solutions]


def _named(found: RawSolution, method: Method, reason: str) -> RawSolution:
    return replace(found, method=method.name, reason=reason)


def _better(instance: Instance, query: Query, *both: RawSolution) -> RawSolution:
    """The better seeds, with the tighter bound."""
    bounds = [found.bound for found in both]
    if query.kind is QueryKind.MIN_COST:
        return replace(min(both, key=lambda s: instance.cost[s.seeds].sum()), bound=max(bounds))
    return replace(max(both, key=lambda found: found.value), bound=min(bounds))
