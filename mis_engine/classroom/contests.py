"""The contests of a live class: starting one, submitting seeds, closing and revealing."""

import json
import sqlite3
import time
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from typing import Self

from mis_engine.classroom.roster import ClassInfo, as_lecturer, as_player
from mis_engine.classroom.scoring import NodeIndices, SeedTask, load_task
from mis_engine.model.solution import Solution, Status
from mis_engine.utils.errors import InputError
from mis_engine.view.subgraph import MAX_EDGES, is_whole

MAX_CONTESTS = 50
MAX_ATTEMPTS = 20
"""Submissions by one player in one contest. The last counts."""
MAX_CONTEST_NODES = 300
MAX_SAVED_BYTES = 500_000


class Stage(IntEnum):
    """How far a contest has come. The database holds the name, in lower case."""

    OPEN = 0
    CLOSED = 1
    SCORES = 2
    CHOICES = 3
    CASCADES = 4
    LEADERBOARD = 5

    @property
    def word(self) -> str:
        return self.name.lower()


@dataclass(frozen=True)
class Contest:
    """It holds the answer, so it never goes to a browser whole."""

    id: int
    number: int
    stage: Stage
    solver_seeds: NodeIndices
    solver_value: Fraction
    proved: bool
    greedy_seeds: NodeIndices
    saved_task: str

    @classmethod
    def of(cls, row: sqlite3.Row) -> Self:
        return cls(
            row["id"],
            row["number"],
            Stage[row["stage"].upper()],
            tuple(json.loads(row["solver_seeds"])),
            Fraction(row["solver_value"]),
            bool(row["proved"]),
            tuple(json.loads(row["greedy_seeds"])),
            row["network"],
        )

    @property
    def task(self) -> SeedTask:
        return load_task(self.saved_task)


def check_playable(task: SeedTask) -> None:
    network, remedy = task.network, "Choose a puzzle, or change the network in Build."
    if not len(network):
        raise InputError(f"This network has no nodes. {remedy}")
    if len(network) > MAX_CONTEST_NODES or not is_whole(network):
        raise InputError(
            f"This network has {len(network):,} nodes and {len(network.source):,} arcs, and a "
            f"contest takes {MAX_CONTEST_NODES} nodes and {MAX_EDGES:,} links. {remedy}"
        )
    if (size := len(task.dumps().encode())) > MAX_SAVED_BYTES:
        raise InputError(
            f"Saved, this network takes {size:,} bytes, and a contest takes {MAX_SAVED_BYTES:,}. "
            "Shorten its names."
        )
    if min(network.cost.fractions()) > task.scenario.budget:
        raise InputError("No node fits the budget, so there is nothing to choose. Raise β.")


def start(key: str, task: SeedTask, best: Solution, greedy: Solution) -> None:
    """Open the next contest. The solvers' answers are stored, so a restart changes no score."""
    check_playable(task)
    greedy_seeds = task.indices(greedy.seeds)
    seeds = max(task.indices(best.seeds), greedy_seeds, key=task.value)
    with as_lecturer(key) as (db, info):
        last = latest(db, info)
        if info.practice:
            raise InputError("A practice set has no contests. Start a live class.")
        if last and last.stage is not Stage.LEADERBOARD:
            raise InputError(f"Contest {last.number} is still on. Reveal or discard it first.")
        if last and last.number >= MAX_CONTESTS:
            raise InputError(f"A class has at most {MAX_CONTESTS} contests. Start a new class.")
        db.execute(
            "INSERT INTO contests (class_id, number, stage, solver_seeds, solver_value, proved, "
            "greedy_seeds, started, network) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            [
                info.id,
                last.number + 1 if last else 1,
                Stage.OPEN.word,
                json.dumps(seeds),
                str(task.value(seeds)),
                best.status is Status.OPTIMAL,
                json.dumps(greedy_seeds),
                time.time(),
                task.dumps(),
            ],
        )


def advance(key: str, contest_id: int, stage: Stage) -> None:
    """Go on to `stage` only from the one before, so a repeated request reveals nothing more."""
    _change_stage(key, contest_id, Stage(stage - 1), stage)


def reopen(key: str, contest_id: int) -> None:
    """Take submissions again, if nothing has been revealed."""
    _change_stage(key, contest_id, Stage.CLOSED, Stage.OPEN)


def discard(key: str, contest_id: int) -> None:
    """Delete a contest of which nothing has been revealed, with its submissions."""
    with as_lecturer(key) as (db, info):
        db.execute(
            "DELETE FROM contests WHERE id = ? AND class_id = ? AND stage IN (?, ?)",
            [contest_id, info.id, Stage.OPEN.word, Stage.CLOSED.word],
        )


def submit(token: str, contest_id: object, sent: object) -> None:
    """Score seeds and store them. Sending the stored seeds again changes nothing."""
    with as_player(token) as (db, info, player):
        contest = latest(db, info)
        if contest is None or contest.id != contest_id:
            raise InputError("That contest is over, so these seeds were not counted.")
        seeds = contest.task.read_seeds(sent)
        held, attempts = submission_of(db, contest.id, player.id)
        if seeds == held:
            return
        if contest.stage is not Stage.OPEN:
            raise InputError("The contest is closed, so these seeds were not counted.")
        if attempts >= MAX_ATTEMPTS:
            raise InputError(f"You have submitted {MAX_ATTEMPTS} times. Your last seeds count.")
        value = contest.task.value(seeds)
        db.execute(
            "REPLACE INTO submissions (contest_id, player_id, seeds, value, attempts, submitted) "
            "VALUES (?, ?, ?, ?, ?, ?)",
            [contest.id, player.id, json.dumps(seeds), str(value), attempts + 1, time.time()],
        )


def latest(db: sqlite3.Connection, info: ClassInfo) -> Contest | None:
    query = "SELECT * FROM contests WHERE class_id = ? ORDER BY number DESC LIMIT 1"
    row = db.execute(query, [info.id]).fetchone()
    return Contest.of(row) if row else None


def submission_of(
    db: sqlite3.Connection, contest_id: int, player_id: int
) -> tuple[NodeIndices | None, int]:
    """The player's seeds, if any, and how many times they have submitted."""
    query = "SELECT seeds, attempts FROM submissions WHERE contest_id = ? AND player_id = ?"
    row = db.execute(query, [contest_id, player_id]).fetchone()
    return (tuple(json.loads(row["seeds"])), row["attempts"]) if row else (None, 0)


def _change_stage(key: str, contest_id: int, old: Stage, new: Stage) -> None:
    with as_lecturer(key) as (db, info):
        db.execute(
            "UPDATE contests SET stage = ? WHERE id = ? AND class_id = ? AND stage = ?",
            [new.word, contest_id, info.id, old.word],
        )
