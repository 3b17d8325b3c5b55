"""The four questions: most influence, least cost, fewest rounds, and the value of every budget."""

import threading
from decimal import Decimal
from fractions import Fraction

from mis_engine.api.solver_call import ProgressCallback, SolverCall
from mis_engine.model.network import Network
from mis_engine.model.solution import Solution
from mis_engine.solvers.core.query import QueryKind

Amount = int | float | Fraction | Decimal | str


def solve(
    network: Network,
    rounds: int | None,
    budget: Amount,
    method: str = "auto",
    time_limit: float | None = 10,
    random_state: int = 0,
    *,
    iterations: int | None = None,
    progress: ProgressCallback | None = None,
    stop: threading.Event | None = None,
) -> Solution:
    """Choose seeds costing at most `budget` that influence the most within `rounds` rounds.

    `rounds=None` sets no time bound. After `time_limit` seconds, or once `stop` is set, the best
    seeds so far come back with a proved `bound`. `progress` is called with a `Progress` as the
    work goes on. With `iterations`, a limit on search moves, equal calls give equal answers.

    >>> import networkx as nx
    >>> best = solve(Network.from_networkx(nx.path_graph("abcde")), rounds=2, budget=1)
    >>> best.seeds, best.value, best.status.value
    (('c',), 5, 'optimal')
    """
    call = SolverCall(network, method, time_limit, random_state, iterations, progress, stop)
    return call.solve(QueryKind.MAX_VALUE, rounds, budget, None)[0]


def frontier(
    network: Network,
    rounds: int | None,
    budget: Amount,
    method: str = "auto",
    time_limit: float | None = 10,
    random_state: int = 0,
    *,
    iterations: int | None = None,
    progress: ProgressCallback | None = None,
    stop: threading.Event | None = None,
) -> list[Solution]:
    """The solutions at which the best value rises, from cost 0 up to `budget`.

    Each answers every budget from its own cost to just below the next one's, and its `bound` and
    `status` hold for that whole stretch. The options are those of `solve`.

    >>> import networkx as nx
    >>> points = frontier(Network.from_networkx(nx.path_graph(7)), rounds=1, budget=5)
    >>> [(point.cost, point.value) for point in points]
    [(0, 0), (1, 3), (2, 6), (3, 7)]
    """
    call = SolverCall(network, method, time_limit, random_state, iterations, progress, stop)
    return call.solve(QueryKind.FRONTIER, rounds, budget, None)


def min_cost(
    network: Network,
    rounds: int | None,
    target: Amount | None = None,
    method: str = "auto",
    time_limit: float | None = 10,
    random_state: int = 0,
    *,
    iterations: int | None = None,
    progress: ProgressCallback | None = None,
    stop: threading.Event | None = None,
) -> Solution:
    """The cheapest seeds that reach a value of `target` within `rounds` rounds.

    The default target is the total profit: everyone. The options are those of `solve`.

    >>> import networkx as nx
    >>> min_cost(Network.from_networkx(nx.path_graph(9)), rounds=1).seeds
    (1, 4, 7)
    """
    call = SolverCall(network, method, time_limit, random_state, iterations, progress, stop)
    return call.solve(QueryKind.MIN_COST, rounds, None, target)[0]


def min_rounds(
    network: Network,
    budget: Amount,
    target: Amount | None = None,
    method: str = "auto",
    time_limit: float | None = 10,
    random_state: int = 0,
    *,
    iterations: int | None = None,
    progress: ProgressCallback | None = None,
    stop: threading.Event | None = None,
) -> Solution:
    """Seeds costing at most `budget` that reach a value of `target` in the fewest rounds.

    The default target is everyone. If no number of rounds is enough, the status is "infeasible",
    with no seeds and `rounds=None`. Seeds that the others can do without are dropped. The options
    are those of `solve`.

    >>> import networkx as nx
    >>> path = Network.from_networkx(nx.path_graph(9))
    >>> min_rounds(path, budget=1).rounds, min_rounds(path, budget=0).status.value
    (4, 'infeasible')
    """
    call = SolverCall(network, method, time_limit, random_state, iterations, progress, stop)
    return call.solve(QueryKind.MIN_ROUNDS, None, budget, target)[0]


def kind_of(function: object) -> QueryKind:
    """What one of these functions optimises. For `frontier` that is the value."""
    kinds: dict[object, QueryKind] = {
        min_cost: QueryKind.MIN_COST,
        min_rounds: QueryKind.MIN_ROUNDS,
    }
    return kinds.get(function, QueryKind.MAX_VALUE)
