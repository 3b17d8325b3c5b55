import csv
import json

import pytest

from mis_engine import InputError
from mis_engine.classroom import player_view, practice, roster
from mis_engine.classroom.questions import QuestionKind
from mis_engine.classroom.results_csv import results_csv
from tests.classroom.helpers import joined


def question_of(token):
    with roster.as_player(token) as (db, _, player):
        return practice.last_asked(db, player).question


def test_a_set_is_marked_once_and_exported():
    key = practice.create("Week 1", {QuestionKind.ROUND: 2, QuestionKind.CELL: 1})
    token = joined(key, "+Ana")
    joined(key, "Bo")
    for number, right in enumerate([False, True, True], 1):
        practice.ask_next(token)
        question = question_of(token)
        practice.ask_next(token)  # no skipping, and no second draw
        assert question_of(token) == question
        with pytest.raises(InputError):
            practice.answer(token, number, None)
        solution = list(question.nodes) or question.solution
        practice.answer(token, number, solution if right else [])
        practice.answer(token, number, solution)
    practice.ask_next(token)
    assert player_view.screen(token)["summary"] == "Finished: 2 of 3 right."
    rows = list(csv.reader(results_csv(key).decode("utf-8-sig").splitlines()))
    assert [row[:5] for row in rows[1:5]] == [
        ["'+Ana", "2", "1", "round", "0"],
        ["'+Ana", "2", "2", "cell", "1"],
        ["'+Ana", "2", "3", "round", "1"],
        ["Bo", "0", "1", "round", "0"],
    ]


@pytest.mark.parametrize("kind", QuestionKind)
def test_each_player_gets_their_own_question_without_its_answer(kind):
    key = practice.create("Week 1", {kind: 1})
    tokens = [joined(key, name) for name in ("Ana", "Bo", "Cy")]
    for token in tokens:
        practice.ask_next(token)
    assert len({question_of(token).network for token in tokens}) > 1
    shown, question = player_view.screen(tokens[0]), question_of(tokens[0])
    assert shown["timeline"] is None
    assert set(shown) <= {
        *("status", "title", "code", "nickname", "heading", "picture", "timeline"),
        *("text", "cells", "symbols", "given", "typed", "budget", "costs"),
    }
    assert question.explanation[0] not in json.dumps(shown, ensure_ascii=False)


def test_an_empty_set_is_refused():
    with pytest.raises(InputError, match="at least one"):
        practice.create("Week 1", {QuestionKind.ROUND: 0})
