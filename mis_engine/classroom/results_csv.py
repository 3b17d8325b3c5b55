"""A class's results as CSV, one row for each player and contest or question."""

import csv
import io
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from fractions import Fraction
from itertools import zip_longest

from mis_engine.classroom import practice, standings
from mis_engine.classroom.roster import ClassInfo, Player, as_lecturer, players_of
from mis_engine.classroom.scoring import points
from mis_engine.files.tabular.csv_escape import escape_formula
from mis_engine.model.rational import to_number

_CONTEST_COLUMNS = (
    "nickname contest title best_known proved points value seeds cost attempts submitted_utc"
)
_PRACTICE_COLUMNS = "nickname total_right question kind right answer solution answered_utc"


def results_csv(key: str) -> bytes:
    with as_lecturer(key) as (db, info):
        players, results = players_of(db, info), standings.all_results(db, info)
        asked = {player: practice.all_asked(db, player) for player in players}
    if info.practice:
        return _written(_PRACTICE_COLUMNS, _practice_rows(info, asked))
    return _written(_CONTEST_COLUMNS, _contest_rows(players, results))


def _practice_rows(
    info: ClassInfo, asked: dict[Player, list[practice.AskedQuestion]]
) -> Iterator[list[object]]:
    for player, own in asked.items():
        total = sum(it.mark.correct for it in own if it.mark)
        for number, (kind, it) in enumerate(zip_longest(info.practice, own), 1):
            row: list[object] = [player.nickname, total, number, kind]
            if it and it.mark and it.answered:
                row += [int(it.mark.correct), it.mark.answer, it.question.solution]
                yield [*row, _utc(it.answered)]
            else:
                yield [*row, 0, "", "", ""]


def _contest_rows(
    players: list[Player], all_results: list[standings.ContestResults]
) -> Iterator[list[object]]:
    for results in all_results:
        contest, task, best = results.contest, results.contest.task, results.best_known
        by_player = {submission.player: submission for submission in results.submissions}
        for player in players:
            row = [player.nickname, contest.number, task.scenario.title, best, int(contest.proved)]
            if own := by_player.get(player):
                row += [points(own.value, best), own.value, task.names(own.seeds)]
                yield [*row, task.cost(own.seeds), own.attempts, _utc(own.submitted)]
            else:
                yield [*row, 0, "", "", "", 0, ""]


def _utc(seconds: float) -> str:
    return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%d %H:%M:%S}"


def _written(columns: str, rows: Iterable[list[object]]) -> bytes:
    """With a byte order mark, by which Excel knows UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(columns.split())
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _cell(value: object) -> object:
    if isinstance(value, Fraction):
        return to_number(value)
    return escape_formula(value.strip()) if isinstance(value, str) else value
