"""The self-test: which cells to ask for, and the marking of answers. It needs no web page."""

import random
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from mis_engine.model.parse_numbers import read_amount
from mis_engine.textbook.instance import INF
from mis_engine.textbook.record import Cell, Key, Value
from mis_engine.textbook.tree import TreeRecord
from mis_engine.utils.errors import InputError
from mis_engine.view.tables.mistakes import Mistake, diagnose, feedback, mistaken_values
from mis_engine.view.tables.navigation import reads
from mis_engine.view.tables.table_set import DPTableSet
from mis_engine.view.tables.worded_rows import rows_around

_INFINITIES = {"∞": INF, "inf": INF, "infinity": INF, "impossible": INF}


@dataclass(frozen=True)
class Idea:
    """A cell needs the idea if it is in one of `tables`, and all these mistakes would change it."""

    title: str
    tables: tuple[str, ...]
    mistakes: frozenset[Mistake]


def _idea(title: str, tables: str, *mistakes: Mistake) -> Idea:
    return Idea(title, tuple(tables.split()), frozenset(mistakes))


IDEAS = (
    _idea("Pay for a seed", "MIS f", Mistake.FORGOT_COST),
    _idea("Add a round", "count", Mistake.FORGOT_EARLIER_ROUNDS),
    _idea("Mind the rounds", "help free f round", Mistake.ROUND_TOO_MANY),
    _idea("Keep to the budget", "best", Mistake.OVER_BUDGET),
    _idea("Split the budget", "A C", Mistake.WHOLE_BUDGET_TWICE, Mistake.NO_SPLIT),
    _idea("Reach a threshold", "B", Mistake.IGNORED_THRESHOLD, Mistake.NO_SPLIT),
)
"""In rising order of difficulty."""
TREE_IDEAS = tuple(idea for idea in IDEAS if {"MIS", "help", "A", "B"} & {*idea.tables})

_found: WeakKeyDictionary[DPTableSet, dict[Idea, list[Cell]]] = WeakKeyDictionary()


def cells_by_idea(dp: DPTableSet) -> dict[Idea, list[Cell]]:
    """The cells to ask for, under each idea that has any. None equals a visible neighbour."""
    if dp not in _found:
        cells = {cell: mistaken_values(dp, cell) for cell in dp.order if _is_askable(dp, cell)}
        groups = {
            idea: [
                cell
                for cell, mistakes in cells.items()
                if cell.key[0] in idea.tables
                and idea.mistakes <= mistakes.keys()
                and not _repeats_worded_row(dp, cell)
            ]
            for idea in IDEAS
        }
        _found[dp] = {idea: group for idea, group in groups.items() if group}
    return _found[dp]


def _is_askable(dp: DPTableSet, cell: Cell) -> bool:
    return (
        cell.feasible
        and bool(cell.value and cell.best)
        and not dp.repeats_a_row(cell)
        and all(other.value != cell.value for other in dp.earlier_neighbours(cell))
    )


def _repeats_worded_row(dp: DPTableSet, cell: Cell) -> bool:
    """A tree's question shows rows of several tables, so there the cell has another above it."""
    if not isinstance(dp.record, TreeRecord):
        return False
    *_, above, row = rows_around(dp, cell, reads(cell))
    return above[row.index(cell)].value == cell.value


def read_answer(text: str) -> Value:
    """A number, or an infinity of either sign.

    >>> read_answer(" −∞"), read_answer("0.5")
    (-inf, Fraction(1, 2))
    """
    text = text.strip().replace("−", "-")
    size = _INFINITIES.get(text.lower().lstrip("+- "))
    if size is None:
        return read_amount(text, "Your answer")
    return -size if text.startswith("-") else size


@dataclass
class CellQuestion:
    """One cell that was asked for. It stays open until it is answered rightly or given up."""

    key: Key
    answer: str = ""
    mistakes: list[Mistake] = field(default_factory=list)
    message: str = ""
    """Why the last answer was wrong, or could not be read."""
    solved: bool = False
    given_up: bool = False

    @property
    def is_open(self) -> bool:
        return not (self.solved or self.given_up)

    def submit(self, dp: DPTableSet, text: str) -> None:
        if not self.is_open:
            return
        self.answer, cell = text, dp.record[self.key]
        try:
            mistake = diagnose(dp, cell, read_answer(text))
        except InputError as error:
            self.message = str(error)
            return
        self.solved = mistake is None
        self.message = feedback(dp, cell, mistake) if mistake else ""
        self.mistakes += [mistake] if mistake else []


@dataclass
class SelfTest:
    """A run of questions. An answer that is right at the first try leads to the next idea."""

    rng: random.Random = field(default_factory=random.Random)
    idea: Idea | None = None
    question: CellQuestion | None = None
    """None if the tables have no cell to ask for."""
    asked: set[Key] = field(default_factory=set)
    passed: set[Idea] = field(default_factory=set)

    def ask(self, dp: DPTableSet, idea: Idea | None = None) -> None:
        """Ask about `idea`; by default the present one until it is passed, then the next."""
        groups = cells_by_idea(dp)
        if not groups:
            return
        ahead = list(groups)[list(groups).index(self.idea) if self.idea else 0 :]
        self.idea = idea or next((each for each in ahead if each not in self.passed), ahead[-1])
        cells = groups[self.idea]
        fresh = [cell for cell in cells if cell.key not in self.asked]
        self.question = CellQuestion(self.rng.choice(fresh or cells).key)
        self.asked.add(self.question.key)

    def submit(self, dp: DPTableSet, text: str) -> None:
        if not (self.question and self.idea and self.question.is_open):
            return
        self.question.submit(dp, text)
        if self.question.solved and not self.question.mistakes:
            self.passed.add(self.idea)
