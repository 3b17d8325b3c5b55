"""Classes and their players: creating, joining, and who may do what."""

import hashlib
import json
import re
import secrets
import sqlite3
import time
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Self

from mis_engine.classroom.database import transaction
from mis_engine.utils.errors import InputError, quote

MAX_CLASSES = 200
MAX_PLAYERS = 300
MAX_NICKNAME = 24
MAX_TITLE = 80
KEPT_DAYS = 90
"""A class is deleted this long after the last change to it."""

_CODE_LETTERS = "BCDFGHJKMNPQRSTVWXZ23456789"
"""No vowels, so no words; and none of 0, 1 and L, which are misread."""
_CODE_LENGTH = 6
_TOKEN = re.compile(r"[0-9a-f]{32,64}")
_JOINERS = "\N{ZERO WIDTH JOINER}\N{ZERO WIDTH NON-JOINER}"
"""Invisible, but part of emoji and of Persian spelling."""
_BLANK_LETTERS = "\u115f\u1160\u2800\u3164\uffa0"


class UnknownCodeError(InputError):
    pass


class UnknownKeyError(InputError):
    pass


class UnknownPlayerError(InputError):
    pass


@dataclass(frozen=True)
class ClassInfo:
    id: int
    code: str
    title: str
    practice: tuple[str, ...]
    """The kind of each question of a practice set; empty for a live class."""
    admits: bool
    expires: float

    @classmethod
    def of(cls, row: sqlite3.Row) -> Self:
        kinds = tuple(json.loads(row["practice"] or "[]"))
        return cls(row["id"], row["code"], row["title"], kinds, bool(row["admits"]), row["expires"])


@dataclass(frozen=True)
class Player:
    id: int
    nickname: str


def create(title: str, practice: Sequence[str] = ()) -> str:
    """A new class's key. Only its hash is stored, so it cannot be had again."""
    title = _one_line(title, "The title", MAX_TITLE)
    key, now = secrets.token_hex(20), time.time()
    with transaction(create=True) as db:
        codes = {code for (code,) in db.execute("SELECT code FROM classes")}
        if len(codes) >= MAX_CLASSES:
            raise InputError(
                f"This server holds {MAX_CLASSES} classes, its limit. Delete one, or wait for one "
                "to expire."
            )
        while (
            code := "".join(secrets.choice(_CODE_LETTERS) for _ in range(_CODE_LENGTH))
        ) in codes:
            pass
        kinds = json.dumps(list(practice)) if practice else None
        db.execute(
            "INSERT INTO classes (code, key_hash, title, practice, created, expires) "
            "VALUES (?, ?, ?, ?, ?, ?)",
            [code, _hash(key), title, kinds, now, _expiry()],
        )
    return key


@contextmanager
def as_lecturer(key: str) -> Iterator[tuple[sqlite3.Connection, ClassInfo]]:
    """A transaction on the class that has this key."""
    with transaction() as db:
        row = db.execute("SELECT * FROM classes WHERE key_hash = ?", [_hash(key)]).fetchone()
        if row is None:
            raise UnknownKeyError(
                "No class has this key. Copy it whole from the key file. A class is deleted "
                f"{KEPT_DAYS} days after its last change."
            )
        with _extending(db, row["id"]):
            yield db, ClassInfo.of(row)


@contextmanager
def as_player(token: str) -> Iterator[tuple[sqlite3.Connection, ClassInfo, Player]]:
    """A transaction on the class of the player who has this token."""
    with transaction() as db:
        row = db.execute(
            "SELECT classes.*, players.id AS player_id, nickname "
            "FROM players JOIN classes ON classes.id = class_id WHERE token_hash = ?",
            [_hash(token)],
        ).fetchone()
        if row is None:
            raise UnknownPlayerError("You are no longer in this class. Join again.")
        with _extending(db, row["id"]):
            yield db, ClassInfo.of(row), Player(row["player_id"], row["nickname"])


def join(code: str, nickname: str, token: str) -> None:
    """Add a player. The browser makes the token, so it can safely ask again if no reply comes."""
    if not _TOKEN.fullmatch(token):
        raise InputError("This browser's token is damaged. Reload the page.")
    nickname = _one_line(nickname, "The nickname", MAX_NICKNAME)
    code = re.sub(r"[\s-]", "", code).upper()
    with transaction() as db:
        row = db.execute("SELECT * FROM classes WHERE code = ?", [ascii(code)[1:-1]]).fetchone()
        if row is None:
            raise UnknownCodeError(f"No class has the code {quote(code)}. Check it and try again.")
        known = db.execute("SELECT class_id FROM players WHERE token_hash = ?", [_hash(token)])
        if player := known.fetchone():
            if player["class_id"] == row["id"]:
                return
            raise InputError("This browser's token belongs to another class. Reload the page.")
        if not row["admits"]:
            raise InputError("This class admits nobody new. Ask the lecturer to let you in.")
        query = "SELECT folded_nickname FROM players WHERE class_id = ?"
        taken = {name for (name,) in db.execute(query, [row["id"]])}
        if len(taken) >= MAX_PLAYERS:
            raise InputError(f"This class is full, at {MAX_PLAYERS} players. Tell the lecturer.")
        if _folded(nickname) in taken:
            raise InputError(f"The nickname {quote(nickname)} is taken. Choose another.")
        with _extending(db, row["id"]):
            db.execute(
                "INSERT INTO players (class_id, token_hash, nickname, folded_nickname, joined) "
                "VALUES (?, ?, ?, ?, ?)",
                [row["id"], _hash(token), nickname, _folded(nickname), time.time()],
            )


def describe(key: str) -> ClassInfo:
    with as_lecturer(key) as (_, info):
        return info


def players(key: str) -> list[Player]:
    with as_lecturer(key) as (db, info):
        return players_of(db, info)


def players_of(db: sqlite3.Connection, info: ClassInfo) -> list[Player]:
    """In the order in which they joined."""
    rows = db.execute("SELECT id, nickname FROM players WHERE class_id = ? ORDER BY id", [info.id])
    return [Player(*row) for row in rows]


def set_admits(key: str, admits: bool) -> None:
    with as_lecturer(key) as (db, info):
        db.execute("UPDATE classes SET admits = ? WHERE id = ?", [admits, info.id])


def remove_player(key: str, player_id: int) -> None:
    """With all their submissions and answers."""
    with as_lecturer(key) as (db, info):
        db.execute("DELETE FROM players WHERE id = ? AND class_id = ?", [player_id, info.id])


def delete(key: str) -> None:
    with as_lecturer(key) as (db, info):
        db.execute("DELETE FROM classes WHERE id = ?", [info.id])


@contextmanager
def _extending(db: sqlite3.Connection, class_id: int) -> Iterator[None]:
    """Put off the class's expiry if the block changes anything."""
    before = db.total_changes
    yield
    if db.total_changes != before:
        db.execute("UPDATE classes SET expires = ? WHERE id = ?", [_expiry(), class_id])


def _expiry() -> float:
    return time.time() + KEPT_DAYS * 86_400


def _hash(secret: str) -> bytes:
    """Keys and tokens are long and random, so they need neither salt nor a slow hash."""
    return hashlib.sha256(secret.strip().encode(errors="replace")).digest()


def _one_line(text: str, what: str, max_length: int) -> str:
    line = " ".join(unicodedata.normalize("NFC", text).split())
    if len(line) > max_length:
        raise InputError(f"{what} has {len(line):,} characters. Use at most {max_length}.")
    for letter in line:
        control = unicodedata.category(letter) in ("Cc", "Cf", "Cs") and letter not in _JOINERS
        if control or letter in "\ufffe\uffff":  # which XML cannot hold
            raise InputError(f"{what} has the invisible character U+{ord(letter):04X}. Retype it.")
    if not _folded(line):
        raise InputError(f"{what} is empty. Type one.")
    return line


def _folded(nickname: str) -> str:
    """Equal for names that differ only in case, width, spaces or invisible characters."""
    letters = unicodedata.normalize("NFKC", nickname).casefold()
    blank = re.compile(f"[ {_JOINERS}{_BLANK_LETTERS}\u034f\ufe00-\ufe0f]")
    return blank.sub("", letters)
