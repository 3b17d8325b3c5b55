import sqlite3
from contextlib import closing

import pytest

from mis_engine.classroom import database, roster
from mis_engine.classroom.database import DatabaseUnavailableError


def test_the_one_file_is_made_by_the_first_class(data_folder):
    with pytest.raises(roster.UnknownCodeError):
        roster.join("BCDFGH", "Ana", "0" * 40)
    assert not data_folder.exists()
    key = roster.create("Networks")
    assert [file.name for file in data_folder.iterdir()] == ["classes.sqlite3"]
    database.close()
    assert roster.describe(key).title == "Networks"


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("PRAGMA user_version = 2", "schema version 2, from a newer mis-engine"),
        ("PRAGMA application_id = 7", "another program's database"),
        (None, "not a database"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_and_left_alone(statement, message):
    roster.create("Networks")
    database.close()
    if statement:
        with closing(sqlite3.connect(database.path())) as db:
            db.execute(statement)
    else:
        database.path().write_text("Some text of another program, long enough for a header." * 3)
    before = database.path().read_bytes()
    with pytest.raises(DatabaseUnavailableError, match=message):
        roster.create("Another")
    assert database.path().read_bytes() == before


def test_a_folder_that_cannot_be_made_gets_a_message(data_folder):
    data_folder.write_text("A file is in the way.")
    with pytest.raises(DatabaseUnavailableError, match="MIS_ENGINE_DATA_DIR"):
        roster.create("Networks")


def test_a_failed_transaction_changes_nothing():
    key = roster.create("Networks")
    with pytest.raises(ZeroDivisionError), database.transaction() as db:
        db.execute("DELETE FROM classes")
        raise ZeroDivisionError
    assert roster.describe(key).title == "Networks"
