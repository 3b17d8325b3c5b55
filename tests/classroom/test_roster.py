import secrets
import time

import pytest

from mis_engine import InputError
from mis_engine.classroom import contests, database, player_view, roster, standings
from mis_engine.classroom.results_csv import results_csv
from tests.classroom.helpers import joined, started


def test_joining_again_with_the_same_token_adds_nobody():
    key = roster.create("Networks")
    code, token = roster.describe(key).code, secrets.token_hex(20)
    roster.join(f" {code[:3]}-{code[3:]}".lower(), "  Zoë   B ", token)
    roster.set_admits(key, False)
    roster.join(code, "Another", token)
    assert [player.nickname for player in roster.players(key)] == ["Zoë B"]
    with pytest.raises(InputError, match="admits nobody new"):
        joined(key, "Late")


@pytest.mark.parametrize(
    ("nickname", "message"),
    [
        ("", "empty"),
        ("\u3164\u200d", "empty"),
        ("x" * 25, "25 characters. Use at most 24"),
        ("a\u202eb", "U\\+202E"),
        ("a\0", "U\\+0000"),
        ("\ud800", "U\\+D800"),
        ("ANA", "taken"),
        ("Ａ n\u200da", "taken"),
    ],
)
def test_a_bad_nickname_is_refused(nickname, message):
    key = roster.create("Networks")
    joined(key, "Ana")
    with pytest.raises(InputError, match=message):
        joined(key, nickname)
    assert len(roster.players(key)) == 1


def test_classes_and_players_are_limited(monkeypatch):
    monkeypatch.setattr(roster, "MAX_CLASSES", 1)
    monkeypatch.setattr(roster, "MAX_PLAYERS", 1)
    key = roster.create("First")
    joined(key, "Ana")
    with pytest.raises(InputError, match="its limit"):
        roster.create("Second")
    with pytest.raises(InputError, match="full"):
        joined(key, "Bo")


def test_only_the_key_manages_a_class():
    key, other = roster.create("Mine"), roster.create("Theirs")
    token, contest = joined(key, "Ana"), started(key)
    [ana] = roster.players(key)
    changes = [
        lambda key: contests.advance(key, contest, contests.Stage.CLOSED),
        lambda key: contests.reopen(key, contest),
        lambda key: contests.discard(key, contest),
        lambda key: roster.remove_player(key, ana.id),
        lambda key: roster.set_admits(key, False),
        results_csv,
        standings.current,
        standings.leaderboard,
        roster.delete,
    ]
    for change in changes:
        for wrong in "", token, roster.describe(key).code:
            with pytest.raises(roster.UnknownKeyError):
                change(wrong)
        change(other)
    assert player_view.status(token)["stage"] == "open"
    assert roster.describe(key).admits


def test_the_file_holds_no_secret_and_nothing_of_what_was_deleted():
    key = roster.create("Networks")
    tokens = joined(key, "Removed one"), joined(key, "Staying one")
    roster.remove_player(key, roster.players(key)[0].id)
    content = database.path().read_bytes()
    assert b"Staying one" in content
    assert not any(text.encode() in content for text in (key, *tokens, "Removed one"))
    with pytest.raises(roster.UnknownPlayerError):
        player_view.status(tokens[0])
    roster.delete(key)
    assert b"Staying one" not in database.path().read_bytes()


def test_a_class_expires_unless_it_changes(monkeypatch):
    idle, used, start = roster.create("Idle one"), roster.create("Used"), time.time()
    monkeypatch.setattr(time, "time", lambda: start + 89 * 86_400)
    roster.describe(idle)
    joined(used, "Ana")
    monkeypatch.setattr(time, "time", lambda: start + 91 * 86_400)
    assert roster.describe(used).title == "Used"
    assert b"Idle one" not in database.path().read_bytes()
