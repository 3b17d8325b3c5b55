"""All that a player's browser is told, as JSON values. Nothing else of a class may reach it."""

import math
import sqlite3
from typing import Any

from mis_engine.classroom import contests, practice, standings
from mis_engine.classroom.contests import Contest, Stage
from mis_engine.classroom.questions import TITLES, QuestionKind
from mis_engine.classroom.roster import ClassInfo, Player, as_player
from mis_engine.classroom.scoring import NodeIndices, SeedTask, points
from mis_engine.utils.errors import pluralise
from mis_engine.view.picture import canvas_data

Json = dict[str, Any]
_LEADERS = 5


def status(token: str) -> Json:
    """A few bytes, asked for every two seconds. When they change, the browser asks for `screen`."""
    with as_player(token) as (db, info, player):
        return _status(db, info, player)


def screen(token: str) -> Json:
    with as_player(token) as (db, info, player):
        shown: Json = {"status": _status(db, info, player), "nickname": player.nickname}
        shown |= {"title": info.title, "code": info.code}
        if info.practice:
            return shown | _question(db, info, player)
        contest = contests.latest(db, info)
        if contest is None:
            return shown
        seeds, _ = contests.submission_of(db, contest.id, player.id)
        lines = _revealed(db, contest, player) if contest.stage >= Stage.SCORES else []
        if contest.stage is Stage.LEADERBOARD:
            shown["leaders"] = _leaders(db, info, player)
    task = contest.task
    return shown | {
        "heading": f"Contest {contest.number}: {task.scenario.title}",
        "text": [task.instruction],
        "result": lines,
        "budget": _budget(task),
        **_drawing(task, seeds if lines else None),
    }


def _question(db: sqlite3.Connection, info: ClassInfo, player: Player) -> Json:
    asked, total = practice.last_asked(db, player), len(info.practice)
    if asked is None:
        text = f"{pluralise(total, 'question')}, made for you alone. You have one try at each."
        return {"heading": "Practice", "text": [text], "next": "Start"}
    question, mark = asked.question, asked.mark
    shown: Json = {
        "heading": f"{asked.number} of {total}: {TITLES[question.kind]}",
        "text": question.text,
        "cells": question.cells,
        "symbols": question.symbols,
        "given": question.given_seeds,
        "typed": question.kind is QuestionKind.CELL,
    }
    if question.kind is QuestionKind.SEEDS:  # its text has the costs, which would crowd the picture
        shown |= {"budget": _budget(question.task), "costs": False}
    if mark is None:
        return shown | _drawing(question.task, None)
    verdict = [f"✗ You answered {mark.answer}. The answer is {question.solution}.", mark.feedback]
    result = [f"✓ Right: {mark.answer}."] if mark.correct else verdict
    if asked.number < total:
        shown["next"] = "Next question"
    else:
        shown["summary"] = f"Finished: {sum(practice.marks_of(db, player))} of {total} right."
    if question.kind is QuestionKind.CELL:  # there is no cascade to see first
        return shown | _drawing(question.task, None) | {"result": result + question.explanation}
    drawing = _drawing(question.task, question.given_seeds or question.nodes)
    return shown | drawing | {"result": result, "explanation": question.explanation}


def _status(db: sqlite3.Connection, info: ClassInfo, player: Player) -> Json:
    if info.practice:
        asked = practice.last_asked(db, player)
        if asked is None:
            return {"stage": "waiting"}
        return {"stage": "marked" if asked.mark else "asked", "id": asked.number}
    query = "SELECT id, stage FROM contests WHERE class_id = ? ORDER BY number DESC LIMIT 1"
    row = db.execute(query, [info.id]).fetchone()
    if row is None:
        return {"stage": "waiting"}
    seeds, _ = contests.submission_of(db, row["id"], player.id)
    shown = {"stage": row["stage"], "id": row["id"], "submitted": seeds}
    if Stage[row["stage"].upper()] >= Stage.SCORES:  # removing a player changes the ranks
        query = "SELECT count(*) FROM players WHERE class_id = ? AND id IN (SELECT player_id "
        shown["ranked"] = db.execute(f"{query}FROM submissions)", [info.id]).fetchone()[0]
    return shown


def _drawing(task: SeedTask, seeds: NodeIndices | None) -> Json:
    drawn = canvas_data(task.network, None if seeds is None else task.spread(seeds))
    return {"picture": drawn.picture, "timeline": drawn.timeline}


def _budget(task: SeedTask) -> Json:
    """Whole numbers as text, which the browser reads as BigInt, so its sums are exact too."""
    scale = task.network.cost_scale
    return {
        "costs": list(map(str, task.network.instance.cost.tolist())),
        "limit": str(math.floor(task.scenario.budget * scale)),
        "scale": str(scale),
    }


def _revealed(db: sqlite3.Connection, contest: Contest, player: Player) -> list[str]:
    results, task = standings.results_of(db, contest), contest.task
    own = next((each for each in results.submissions if each.player == player), None)
    lines = ["You submitted no seeds."]
    if own:
        place = f"place {results.rank(own.value)} of {len(results.submissions)}"
        lines = [f"You reached {task.amount(own.value)}: {place}."]
    if contest.stage >= Stage.CASCADES:
        best = results.submissions[0].seeds if results.solver_is_beaten else contest.solver_seeds
        amount = task.amount(results.best_known)
        lines.append(f"The {results.best_name} is {amount}, by seeding {task.names(best)}.")
        if own and own.value > contest.solver_value:
            lines.append("You beat the solver!")
        if own:
            lines.append(f"You earn {points(own.value, results.best_known)} of 100 points.")
    return lines


def _leaders(db: sqlite3.Connection, info: ClassInfo, player: Player) -> list[Json]:
    return [
        {"rank": it.rank, "nickname": it.player.nickname, "total": it.total, "own": own}
        for row, it in enumerate(standings.leaderboard_of(db, info))
        if (own := it.player == player) or row < _LEADERS
    ]
