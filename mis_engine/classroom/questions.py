"""A practice question, as it is stored, and the marking of an answer to it."""

import json
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Self

from mis_engine.classroom.scoring import NodeIndices, SeedTask, load_task
from mis_engine.utils.errors import InputError
from mis_engine.view.activation import ActivationTrace
from mis_engine.view.tables.notation import number
from mis_engine.view.tables.questions import read_answer

_MAX_ANSWER_LENGTH = 40


class QuestionKind(StrEnum):
    """The database holds these values: add to them, but never rename one."""

    ROUND = "round"
    BLOCKING = "blocking"
    CELL = "cell"
    SEEDS = "seeds"


TITLES = {
    QuestionKind.ROUND: "Predict a round",
    QuestionKind.BLOCKING: "Name the blocking group",
    QuestionKind.CELL: "Fill in a DP cell",
    QuestionKind.SEEDS: "Find the best seeds",
}


@dataclass(frozen=True)
class Mark:
    answer: str
    """The player's answer, in words."""
    correct: bool
    feedback: str
    """What was wrong with it, if anything."""


@dataclass(frozen=True)
class PracticeQuestion:
    """Its fields are part of the database's format. All text is plain."""

    kind: QuestionKind
    network: str
    """A saved file, with λ and β."""
    text: list[str]
    explanation: list[str]
    given_seeds: NodeIndices = ()
    nodes: NodeIndices = ()
    """The answer, unless the question is about a cell."""
    solution: str = ""
    """The answer in words: the names of `nodes`, or the cell's value."""
    cells: list[str] = field(default_factory=list)
    """Earlier cells with their values, among them all that it reads."""
    symbols: str = ""
    mistakes: dict[str, list[str]] = field(default_factory=dict)
    """Each message of the self-test, with the wrong values that it fits."""

    def dumps(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def loads(cls, text: str) -> Self:
        fields = json.loads(text)
        tuples = {name: tuple(fields[name]) for name in ("given_seeds", "nodes")}
        return cls(**fields | tuples | {"kind": QuestionKind(fields["kind"])})

    @property
    def task(self) -> SeedTask:
        return load_task(self.network)

    def mark(self, sent: object) -> Mark:
        """An answer that cannot be read raises, and so does not use up the player's one try."""
        if self.kind is QuestionKind.CELL:
            return self._mark_value(sent)
        task = self.task
        if self.kind is QuestionKind.SEEDS:
            seeds = task.read_seeds(sent)
            value = task.value(seeds)
            correct = value == task.value(self.nodes)
            feedback = "" if correct else f"Your seeds reach {task.amount(value)}."
            return Mark(task.names(seeds), correct, feedback)
        chosen = task.read_nodes(sent)
        trace = ActivationTrace.of(task.network, task.spread(self.given_seeds))
        lines = [
            f"Not {task.names((v,))}. {trace.explain(v)}" for v in chosen if v not in self.nodes
        ]
        if missed := tuple(v for v in self.nodes if v not in chosen):
            lines.append(f"You missed {task.names(missed)}.")
        return Mark(task.names(chosen), chosen == self.nodes, " ".join(lines))

    def _mark_value(self, sent: object) -> Mark:
        if not isinstance(sent, str) or not 0 < len(sent.strip()) <= _MAX_ANSWER_LENGTH:
            raise InputError(f"Type a number, in at most {_MAX_ANSWER_LENGTH} characters.")
        value, right = read_answer(sent), read_answer(self.solution)
        if value == right:
            return Mark(number(value), True, "")
        fitting = (message for message, values in self.mistakes.items() if str(value) in values)
        general = f"That is too {'high' if value > right else 'low'}."
        return Mark(number(value), False, next(fitting, general))
