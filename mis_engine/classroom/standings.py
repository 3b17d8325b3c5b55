"""What came of the contests: each one's submissions, and the leaderboard over them all."""

import json
import sqlite3
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from mis_engine.classroom.contests import Contest, Stage, latest
from mis_engine.classroom.roster import ClassInfo, Player, as_lecturer, players_of
from mis_engine.classroom.scoring import NodeIndices, points


@dataclass(frozen=True)
class Submission:
    player: Player
    seeds: NodeIndices
    value: Fraction
    attempts: int
    submitted: float


@dataclass(frozen=True)
class ContestResults:
    contest: Contest
    submissions: list[Submission]
    """Best first, and among equals the earliest."""

    @cached_property
    def best_known(self) -> Fraction:
        return max([self.contest.solver_value, *(each.value for each in self.submissions[:1])])

    @property
    def best_name(self) -> str:
        return "optimum" if self.contest.proved else "best known"

    @property
    def solver_is_beaten(self) -> bool:
        return self.best_known > self.contest.solver_value

    def times_chosen(self) -> Counter[int]:
        return Counter(v for submission in self.submissions for v in submission.seeds)

    def rank(self, value: Fraction) -> int:
        """Equal values share a rank."""
        return 1 + sum(other.value > value for other in self.submissions)


@dataclass(frozen=True)
class Standing:
    rank: int
    player: Player
    points: dict[int, int]
    """By the contest's number, for those in which the player submitted."""

    @property
    def total(self) -> int:
        return sum(self.points.values())


def current(key: str) -> ContestResults | None:
    with as_lecturer(key) as (db, info):
        contest = latest(db, info)
        return results_of(db, contest) if contest else None


def leaderboard(key: str) -> list[Standing]:
    with as_lecturer(key) as (db, info):
        return leaderboard_of(db, info)


def results_of(db: sqlite3.Connection, contest: Contest) -> ContestResults:
    rows = db.execute(
        "SELECT player_id, nickname, seeds, value, attempts, submitted FROM submissions "
        "JOIN players ON players.id = player_id WHERE contest_id = ? ORDER BY submitted",
        [contest.id],
    )
    submissions = [
        Submission(Player(player, nickname), tuple(json.loads(seeds)), Fraction(value), *rest)
        for player, nickname, seeds, value, *rest in rows
    ]
    return ContestResults(contest, sorted(submissions, key=lambda it: it.value, reverse=True))


def all_results(db: sqlite3.Connection, info: ClassInfo) -> list[ContestResults]:
    rows = db.execute("SELECT * FROM contests WHERE class_id = ? ORDER BY number", [info.id])
    return [results_of(db, Contest.of(row)) for row in rows.fetchall()]


def leaderboard_of(db: sqlite3.Connection, info: ClassInfo) -> list[Standing]:
    """Over the contests that are fully revealed. Equal totals share a rank."""
    earned: dict[Player, dict[int, int]] = {player: {} for player in players_of(db, info)}
    for results in all_results(db, info):
        if results.contest.stage is Stage.LEADERBOARD:
            for each in results.submissions:
                earned[each.player][results.contest.number] = points(each.value, results.best_known)
    totals = {player: sum(own.values()) for player, own in earned.items()}
    falling = sorted(totals.values(), reverse=True)
    return [
        Standing(falling.index(totals[player]) + 1, player, earned[player])
        for player in sorted(earned, key=totals.__getitem__, reverse=True)
    ]
