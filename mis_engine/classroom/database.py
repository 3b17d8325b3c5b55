"""The SQLite file: where it is, its version, and transactions on it."""

import os
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import platformdirs

from mis_engine.utils.errors import InputError

SCHEMA_VERSION = 1
APPLICATION_ID = int.from_bytes(b"MISc")
FOLDER_VARIABLE = "MIS_ENGINE_DATA_DIR"
_PURGE_SECONDS = 3600

_lock = threading.Lock()
"""Threads queue here, since SQLite's own wait for a lock sleeps in ever longer steps."""
_open: tuple[Path, sqlite3.Connection] | None = None
_purged = 0.0


class DatabaseUnavailableError(InputError):
    """The file cannot be used. The message names its path, so it is not for students."""


def path() -> Path:
    folder = os.environ.get(FOLDER_VARIABLE) or platformdirs.user_data_dir("mis-engine", False)
    return Path(folder, "classes.sqlite3")


@contextmanager
def transaction(*, create: bool = False) -> Iterator[sqlite3.Connection]:
    """All of the block's changes are on the disk when it ends, or none if it raises.

    Until a block with `create` has made the file, others see an empty database in memory.
    """
    file = path()
    with _lock:
        try:
            db = _connection(file, create)
            _purge(db)
            with db:
                db.execute("BEGIN IMMEDIATE")
                yield db
        except (sqlite3.DatabaseError, OSError) as problem:
            if isinstance(problem, sqlite3.IntegrityError | sqlite3.ProgrammingError):
                raise
            raise DatabaseUnavailableError(
                f"The classes in {file} cannot be used: {problem}. Check the file and the free "
                f"space, or set {FOLDER_VARIABLE} to another folder."
            ) from problem


def close() -> None:
    """Let go of the file. The next transaction opens it again."""
    with _lock:
        _close()


def _close() -> None:
    global _open, _purged
    if _open:
        _open[1].close()
    _open, _purged = None, 0.0


def _connection(file: Path, create: bool) -> sqlite3.Connection:
    global _open
    wanted = file if create or file.exists() else Path(":memory:")
    if _open is None or _open[0] != wanted or (create and not file.exists()):
        _close()
        if create:
            file.parent.mkdir(parents=True, exist_ok=True)
            file.touch(0o600)
        db = sqlite3.connect(wanted, isolation_level=None, check_same_thread=False)
        try:
            _prepare(db, file)
        except BaseException:
            db.close()
            raise
        _open = wanted, db
    return _open[1]


def _prepare(db: sqlite3.Connection, file: Path) -> None:
    """The journal stays SQLite's default: with a write-ahead log, one file would not hold all."""
    db.row_factory = sqlite3.Row
    db.executescript("PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON; PRAGMA synchronous = 3")
    [application], [version], [tables] = (
        db.execute(query).fetchone()
        for query in (
            "PRAGMA application_id",
            "PRAGMA user_version",
            "SELECT count(*) FROM sqlite_master",
        )
    )
    if not (application or version or tables):
        schema = Path(__file__).with_name("schema.sql").read_text("utf-8")
        db.executescript(
            f"BEGIN IMMEDIATE; {schema} PRAGMA application_id = {APPLICATION_ID}; "
            f"PRAGMA user_version = {SCHEMA_VERSION}; COMMIT"
        )
    elif application != APPLICATION_ID:
        raise DatabaseUnavailableError(
            f"{file} is another program's database. Move it, or set {FOLDER_VARIABLE} to another "
            "folder."
        )
    elif version > SCHEMA_VERSION:
        raise DatabaseUnavailableError(
            f"{file} has schema version {version}, from a newer mis-engine; this one reads up to "
            f"version {SCHEMA_VERSION}. Upgrade mis-engine to open it. The file is unchanged."
        )


def _purge(db: sqlite3.Connection) -> None:
    global _purged
    if abs((now := time.time()) - _purged) > _PURGE_SECONDS:
        db.execute("DELETE FROM classes WHERE expires < ?", [now])
        _purged = now
