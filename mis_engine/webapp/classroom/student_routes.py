"""The students' page at /join, and the requests that it makes.

It is plain HTML and JSON beside Streamlit. A phone then costs the server no session and no rerun,
and carries on by itself after a restart.
"""

import gzip
import hashlib
import json
import logging
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st
from cachetools import TTLCache
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route

from mis_engine.classroom import contests, player_view, practice, roster
from mis_engine.classroom.database import DatabaseUnavailableError
from mis_engine.classroom.player_view import Json
from mis_engine.utils.errors import InputError
from mis_engine.view.animation import inline_scripts
from mis_engine.view.templates import ASSETS

ADDRESS = "join"
MAX_WRONG_CODES = 30
"""From one network address, until a minute passes without one."""
MAX_REQUEST_BYTES = 10_000

_OWN_ASSETS = Path(__file__).with_name("assets")
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": (
        "default-src 'self'; img-src data:; style-src 'self' 'unsafe-inline'"
    ),
    "X-Content-Type-Options": "nosniff",
}
_TYPES = {".js": "text/javascript", ".css": "text/css", ".html": "text/html"}
_wrong_codes: TTLCache[str, int] = TTLCache(10_000, 60)
_joining = threading.Lock()


class _TooManyWrongCodesError(InputError):
    pass


def routes() -> list[Route]:
    """For `st.App`."""
    base = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
    return [
        Route(f"{base}/{ADDRESS}", _file),
        Route(f"{base}/{ADDRESS}/", _without_slash),
        Route(f"{base}/{ADDRESS}/files/{{name}}", _file),
        Route(f"{base}/{ADDRESS}/{{action}}", _act, methods=["POST"]),
    ]


def _without_slash(request: Request) -> Response:
    query = request.url.query
    return Response(
        status_code=307, headers={"Location": f"../{ADDRESS}{'?' * bool(query)}{query}"}
    )


def _file(request: Request) -> Response:
    name = request.path_params.get("name", "student.html")
    if name not in _files():
        return Response(status_code=404)
    content, packed, tag = _files()[name]
    headers = _HEADERS | {"Cache-Control": "no-cache", "ETag": tag, "Vary": "Accept-Encoding"}
    if request.headers.get("If-None-Match") == tag:
        return Response(status_code=304, headers=headers)
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        content, headers["Content-Encoding"] = packed, "gzip"
    return Response(content, headers=headers, media_type=_TYPES[Path(name).suffix])


@cache
def _files() -> dict[str, tuple[bytes, bytes, str]]:
    """Each file's content, the same compressed once for all phones, and its ETag."""
    texts = {file.name: file.read_text("utf-8") for file in _OWN_ASSETS.glob("student.*")}
    canvas = (ASSETS / "canvas.html").read_text("utf-8")
    texts["student.html"] = texts["student.html"].replace("<!-- canvas -->", canvas)
    scripts = inline_scripts()
    texts |= {"vis.js": scripts["library"], "view.js": scripts["script"]}
    texts["canvas.css"] = (ASSETS / "canvas.css").read_text("utf-8")
    contents = {name: text.encode() for name, text in texts.items()}
    return {
        name: (content, gzip.compress(content), f'W/"{hashlib.sha256(content).hexdigest()[:16]}"')
        for name, content in contents.items()
    }


async def _act(request: Request) -> Response:
    """The token comes in a header, so it is in no address or log, and no other site sends it."""
    action = _ACTIONS.get(request.path_params["action"])
    if action is None:
        return _reply(404, {"error": "This page is out of date. Reload it."})
    token, host = request.headers.get("X-Player", ""), request.client.host if request.client else ""
    try:
        return _reply(200, await run_in_threadpool(action, token, await _body(request), host))
    except DatabaseUnavailableError as problem:
        logging.getLogger(__name__).error("%s", problem)
        return _reply(
            503, {"error": "The server cannot use its file of classes. Tell the lecturer."}
        )
    except InputError as problem:
        statuses = {roster.UnknownPlayerError: 401, _TooManyWrongCodesError: 429}
        return _reply(statuses.get(type(problem), 400), {"error": str(problem)})


async def _body(request: Request) -> Json:
    content = b""
    try:
        async for chunk in request.stream():
            if len(content := content + chunk) > MAX_REQUEST_BYTES:
                raise InputError(f"The request is over {MAX_REQUEST_BYTES:,} bytes. Type less.")
        body = json.loads(content or b"{}")
    except InputError:
        raise
    except (ValueError, RecursionError, ClientDisconnect):
        body = None
    if not isinstance(body, dict):
        raise InputError("The request is damaged. Reload the page.")
    return body


def _reply(status: int, content: Json) -> Response:
    return Response(json.dumps(content), status, _HEADERS, "application/json")


def _join(token: str, body: Json, host: str) -> Json:
    with _joining:
        if _wrong_codes.get(host, 0) >= MAX_WRONG_CODES:
            raise _TooManyWrongCodesError("Too many wrong codes were tried. Wait a minute.")
        try:
            roster.join(str(body.get("code", "")), str(body.get("nickname", "")), token)
        except roster.UnknownCodeError:
            _wrong_codes[host] = _wrong_codes.get(host, 0) + 1
            raise
    return player_view.screen(token)


def _submit(token: str, body: Json, _: str) -> Json:
    contests.submit(token, body.get("id"), body.get("nodes"))
    return player_view.status(token)


def _answer(token: str, body: Json, _: str) -> Json:
    practice.answer(token, body.get("id"), body.get("answer"))
    return player_view.screen(token)


def _next_question(token: str, *_: object) -> Json:
    practice.ask_next(token)
    return player_view.screen(token)


_ACTIONS: dict[str, Callable[[str, Json, str], Any]] = {
    "enter": _join,
    "status": lambda token, *_: player_view.status(token),
    "screen": lambda token, *_: player_view.screen(token),
    "submit": _submit,
    "answer": _answer,
    "next": _next_question,
}
