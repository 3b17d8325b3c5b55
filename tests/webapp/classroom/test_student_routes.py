"""The routes are called as a server would call them, with no socket."""

import asyncio
import json

import pytest
from starlette.routing import Router

from mis_engine.classroom import database, roster
from mis_engine.webapp.classroom import student_routes
from tests.classroom.helpers import joined, started

pytestmark = pytest.mark.usefixtures("data_folder")
TOKEN = "0" * 40


def call(path, body=None, token=TOKEN, host="a phone"):
    """The status and the content. With a body, it is a POST."""
    sent = []

    async def receive():
        content = body if isinstance(body, bytes) else json.dumps(body).encode()
        return {"type": "http.request", "body": content}

    async def send(message):
        sent.append(message)

    scope = {"type": "http", "method": "GET" if body is None else "POST", "path": path}
    scope |= {"headers": [(b"x-player", token.encode())], "client": (host, 1), "query_string": b""}
    asyncio.run(Router(student_routes.routes())(scope, receive, send))
    return sent[0]["status"], sent[1]["body"].decode()


def test_the_server_scores_whatever_the_browser_claims():
    key = roster.create("Networks")
    token, contest = joined(key, "Ana"), started(key)
    status, reply = call("/join/submit", {"id": contest, "nodes": [0], "value": 99}, token)
    assert (status, json.loads(reply)) == (200, {"stage": "open", "id": contest, "submitted": [0]})
    assert call("/join/submit", {"id": contest, "nodes": [0]})[0] == 401


def test_wrong_codes_stop_one_address_from_joining_but_not_from_playing(monkeypatch):
    monkeypatch.setattr(student_routes, "_wrong_codes", {})
    key = roster.create("Networks")
    token, right = joined(key, "Ana"), {"code": roster.describe(key).code, "nickname": "Bo"}
    wrong = [call("/join/enter", right | {"code": "A\ud800"})[0] for _ in range(31)]
    assert wrong == [400] * 30 + [429]
    assert call("/join/enter", right)[0] == 429
    assert call("/join/status", {}, token)[0] == 200
    assert call("/join/enter", right, host="another phone")[0] == 200


@pytest.mark.parametrize("body", [b"{", b"[]", b"\xff", b"[" * 9000, b" " * 10_001, b"{}"], ids=len)
def test_a_damaged_request_gets_a_message(body):
    status, reply = call("/join/enter", body)
    assert (status, list(json.loads(reply))) == (400, ["error"])


def test_only_the_students_files_are_served():
    assert call("/join")[0] == call("/join/files/view.js")[0] == 200
    assert call("/join/files/class.css")[0] == call("/join/delete", {})[0] == 404


def test_a_student_is_not_told_the_path_of_a_damaged_file(data_folder, caplog):
    data_folder.mkdir()
    database.path().write_text("Not a database, though long enough for a header. " * 3)
    status, reply = call("/join/status", {})
    assert status == 503
    assert "classes.sqlite3" in caplog.text and "classes.sqlite3" not in reply
