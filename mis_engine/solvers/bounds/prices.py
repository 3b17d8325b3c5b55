"""The Lagrange multipliers of the dual decomposition, and L-BFGS on a smoothed score to set them.

The smoothed score only guides them: each bound is a fresh pass with the true maximum, plus a margin
for rounding.
"""

import math
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from mis_engine.model.rational import Floats
from mis_engine.solvers.core.objective import Corners, MinCost, Objective
from mis_engine.solvers.core.pareto import MARGIN
from mis_engine.solvers.treewidth import evaluation
from mis_engine.solvers.treewidth.circuit import Circuit
from mis_engine.solvers.treewidth.evaluation import Gates

Entry = TypeVar("Entry", np.int64, np.float64)
GATE_SECONDS = 1e-8
"""About the time to pass over a gate both ways."""
_COST_UNIT = 0.3
"""For a least cost, this share of a typical cost stands for a typical profit."""
_MEMORY = 6
_CURVATURE = (0.02, 0.15)
"""The range of the probability that is added to each way's, to scale its step."""
_CUT_POWER = 0.25
"""The prices at one node move together, so their steps shrink by this power of its cut edges."""
_JOINT_STEP = 3.0
"""The length of the step that scales all unknowns at once, beside that of a single one."""


class Prices:
    """The unknowns, `x`, are a price for each way of each cut edge and, last, one multiplier.

    It weighs the cost against the profit, or for a least cost the profit against the cost. Both are
    measured in typical amounts, so that one temperature suits any network. A solution *scores*
    gain × value − charge × cost, plus its prices, which cancel if it is a true one.
    """

    def __init__(self, objective: Objective, levels: int, budget: int) -> None:
        self.ways, self.budget, instance = 2 * levels + 2, budget, objective.problem.instance
        self.saving = isinstance(objective, MinCost)
        self.cost_unit = float(np.median(instance.cost)) * (_COST_UNIT if self.saving else 1)
        self.profit_unit = float(np.median(instance.profit[instance.profit > 0]))
        self.cost, self.profit = instance.cost / self.cost_unit, instance.profit / self.profit_unit
        value = (objective.front.value[-1] - objective.problem.free_value) / self.profit_unit
        rate = max(value, 1) / max(objective.front.cost[-1] / self.cost_unit, 1)
        self.x = np.array([2 / rate if self.saving else 0.7 * rate])
        self.floor = float(np.clip(objective.core_budget() / instance.cost.sum(), *_CURVATURE))
        self.circuit: Circuit

    def move_to(self, circuit: Circuit) -> None:
        """Edges that the last circuit cut as well keep their prices."""
        rows, zeros = self.x[:-1].reshape(-1, self.ways), np.zeros(self.ways)
        known = dict(zip(self.circuit.cut, rows, strict=True)) if len(rows) else {}
        self.x = np.concatenate([*(known.get(edge, zeros) for edge in circuit.cut), self.x[-1:]])
        copied = np.array([v for _, v in circuit.cut], np.int64)
        shared = np.bincount(copied)[copied] ** _CUT_POWER
        self._stiffness = np.repeat(shared / np.median(shared) if len(shared) else [], self.ways)
        self.circuit = circuit
        self.use(circuit.gates)

    def use(self, gates: Gates) -> None:
        """Go on with other gates over the same leaves."""
        self.circuit = replace(self.circuit, gates=gates)
        self.score, self.chance = np.zeros((2, len(gates.start) - 1))

    @property
    def step_seconds(self) -> float:
        return len(self.circuit.gates.left) * GATE_SECONDS + len(self.x) * 6e-8 + 2e-4

    @property
    def rates(self) -> tuple[float, float]:
        """The gain and the charge, for one unit of the instance's profit and cost."""
        gain, charge = self._weights(self.x)
        return gain / self.profit_unit, charge / self.cost_unit

    @property
    def error(self) -> float:
        """Far more than the rounding error in the score of an affordable solution."""
        gain, charge = self._weights(self.x)
        size = gain * self.profit.sum() + charge * self.budget / self.cost_unit
        return float((MARGIN - 1) * (size + 2 * abs(self.x).sum()))

    def maximise(self) -> float:
        """Fill in `score`, and return a bound on the score of every affordable solution."""
        self._set_leaves(self.x, 1.0)
        return evaluation.maximise(self.circuit.gates, self.score) + self.error

    def smooth(self, temperature: float) -> None:
        """Fill in `chance`: how likely each state is, if higher scores are likelier."""
        self._set_leaves(self.x, temperature)
        evaluation.marginals(self.circuit.gates, self.score, self.chance)

    def of_cut_edges(self, per_state: NDArray[Entry]) -> NDArray[Entry]:
        """A view of the entries for the cut edges' leaves, of shape (2 ends, edges, ways)."""
        leaves = per_state[1 + 2 * len(self.cost) : self.circuit.gates.leaves]
        return leaves.reshape(2, -1, self.ways)

    def _weights(self, x: Floats) -> tuple[float, float]:
        """Those of the profit and of the cost, in typical amounts."""
        return (x[-1], 1.0) if self.saving else (1.0, x[-1])

    def _set_leaves(self, x: Floats, temperature: float) -> None:
        gain, charge = self._weights(x)
        leaves = gain * self.profit - charge * self.cost, gain * self.profit, x[:-1], -x[:-1]
        self.score[1 : self.circuit.gates.leaves] = np.concatenate(leaves) / temperature

    def _smoothed(
        self, x: Floats, temperature: float, corners: tuple[Floats, Floats]
    ) -> tuple[float, Floats, Callable[[Floats], Floats]]:
        """How far the smoothed score passes the easiest corner; its gradient; a preconditioner.

        The multiplier can move far only if the prices move in proportion, so the preconditioner is
        a diagonal plus a term along `x`.
        """
        size, rows, (costs, needs) = len(self.cost), len(x) - 1, corners
        self._set_leaves(x, temperature)
        top = temperature * evaluation.marginals(self.circuit.gates, self.score, self.chance)
        seeded, helped, here, there, _ = np.split(
            self.chance[1:], np.cumsum([size, size, rows, rows])
        )
        gain, charge = self._weights(x)
        slack = charge * costs - gain * needs
        weight = np.exp((slack - slack.max()) / temperature)
        profit_squares, cost_squares = (seeded + helped) @ self.profit**2, seeded @ self.cost**2
        if self.saving:
            slope = (seeded + helped) @ self.profit - weight @ needs / weight.sum()
            own, joint = seeded @ self.profit**2, cost_squares
        else:
            slope = weight @ costs / weight.sum() - seeded @ self.cost
            own, joint = cost_squares, profit_squares
        curvature = np.append((here + there + self.floor) * self._stiffness, 4 * own + 1)
        along = _JOINT_STEP / (joint + 1)

        def precondition(step: Floats) -> Floats:
            scaled: Floats = temperature * (step / curvature + along * (x @ step) * x)
            return scaled

        value = top + slack.max() + temperature * math.log(weight.sum())
        return value, np.append(here - there, slope), precondition

    def descend(
        self, aim: Corners, temperature: float, radius: float = math.inf
    ) -> Iterator[float]:
        """Improve `x`, and after each evaluation yield the smoothed score's lead over the corners.

        This is L-BFGS. SciPy's takes no preconditioner, and takes longer a step.
        """
        x, corners = self.x, (aim[0] / self.cost_unit, aim[1] / self.profit_unit)
        value, gradient, precondition = self._smoothed(x, temperature, corners)
        history: deque[tuple[Floats, Floats, float]] = deque(maxlen=_MEMORY)
        gamma, length, direction, box = 0.5, 1.0, None, (x - radius, x + radius)
        while length > 1e-6:
            if direction is None:
                direction, alphas = gradient.copy(), []
                for s, y, rho in reversed(history):
                    alphas.append(rho * (s @ direction))
                    direction -= alphas[-1] * y
                direction = gamma * precondition(direction)
                for (s, y, rho), alpha in zip(history, reversed(alphas), strict=True):
                    direction += s * (alpha - rho * (y @ direction))
            trial = np.clip(x - length * direction, *box)
            trial[-1] = min(max(trial[-1], x[-1] / 2), 2 * x[-1] + 1)  # it must stay positive
            found = self._smoothed(trial, temperature, corners)
            if found[0] < value:
                s, y = trial - x, found[1] - gradient
                if (curve := float(s @ y)) > 1e-12:
                    history.append((s, y, 1 / curve))
                    gamma = curve / float(y @ found[2](y))
                x, (value, gradient, precondition), length, direction = trial, found, 1.0, None
            else:
                length *= 0.3
            self.x = x
            yield value
