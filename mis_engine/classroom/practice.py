"""Practice sets: each player gets questions of their own, one at a time, with one try at each."""

import random
import sqlite3
import time
from collections.abc import Mapping
from dataclasses import dataclass

from mis_engine.classroom import roster
from mis_engine.classroom.question_generators import generate_question
from mis_engine.classroom.questions import Mark, PracticeQuestion, QuestionKind
from mis_engine.classroom.roster import Player, as_lecturer, as_player
from mis_engine.utils.errors import InputError

MAX_OF_A_KIND = 5


@dataclass(frozen=True)
class AskedQuestion:
    number: int
    saved: str
    mark: Mark | None
    answered: float | None

    @property
    def question(self) -> PracticeQuestion:
        return PracticeQuestion.loads(self.saved)


def create(title: str, counts: Mapping[QuestionKind, int]) -> str:
    """A new set's key. The kinds take turns."""
    if not any(counts.values()) or not all(0 <= n <= MAX_OF_A_KIND for n in counts.values()):
        raise InputError(f"Ask at least one question, and at most {MAX_OF_A_KIND} of a kind.")
    kinds = [kind for turn in range(MAX_OF_A_KIND) for kind in counts if turn < counts[kind]]
    return roster.create(title, kinds)


def ask_next(token: str) -> None:
    """Draw the player's next question, unless one is unanswered or the set is finished."""
    with as_player(token) as (db, info, player):
        last = last_asked(db, player)
    done = last.number if last else 0
    if (last and last.mark is None) or done >= len(info.practice):
        return
    # Outside a transaction, so that nobody waits for it.
    question = generate_question(QuestionKind(info.practice[done]), random.Random())
    with as_player(token) as (db, _, player):
        db.execute(
            "INSERT OR IGNORE INTO questions (player_id, number, question) VALUES (?, ?, ?)",
            [player.id, done + 1, question.dumps()],
        )


def answer(token: str, number: object, sent: object) -> None:
    """Mark the first answer to a question. A later one changes nothing."""
    with as_player(token) as (db, _, player):
        asked = last_asked(db, player)
        if asked is None or asked.number != number:
            raise InputError("This is no longer your question. Reload the page.")
        if asked.mark is None:
            mark = asked.question.mark(sent)
            db.execute(
                "UPDATE questions SET answer = ?, correct = ?, feedback = ?, answered = ? "
                "WHERE player_id = ? AND number = ?",
                [mark.answer, mark.correct, mark.feedback, time.time(), player.id, asked.number],
            )


def last_asked(db: sqlite3.Connection, player: Player) -> AskedQuestion | None:
    query = "SELECT * FROM questions WHERE player_id = ? ORDER BY number DESC LIMIT 1"
    row = db.execute(query, [player.id]).fetchone()
    return _asked(row) if row else None


def all_asked(db: sqlite3.Connection, player: Player) -> list[AskedQuestion]:
    query = "SELECT * FROM questions WHERE player_id = ? ORDER BY number"
    return list(map(_asked, db.execute(query, [player.id])))


def marks_of(db: sqlite3.Connection, player: Player) -> list[bool]:
    """Whether each answer so far was right, in order."""
    query = "SELECT correct FROM questions WHERE player_id = ? AND correct NOT NULL ORDER BY number"
    return [bool(correct) for (correct,) in db.execute(query, [player.id])]


def marks(key: str) -> dict[Player, list[bool]]:
    with as_lecturer(key) as (db, info):
        return {player: marks_of(db, player) for player in roster.players_of(db, info)}


def _asked(row: sqlite3.Row) -> AskedQuestion:
    unmarked = row["correct"] is None
    mark = None if unmarked else Mark(row["answer"], bool(row["correct"]), row["feedback"])
    return AskedQuestion(row["number"], row["question"], mark, row["answered"])
