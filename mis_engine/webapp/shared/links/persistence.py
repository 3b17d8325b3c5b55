"""Starting a session from a link or from what its tab kept, and keeping it from then on."""

import hashlib
import json
import secrets
from dataclasses import dataclass, field, replace
from weakref import WeakKeyDictionary

import streamlit as st

from mis_engine.model.network import Network
from mis_engine.utils.errors import InputError, quote
from mis_engine.webapp.shared import session
from mis_engine.webapp.shared.links import format, tab_storage
from mis_engine.webapp.shared.links.network_store import NetworkStore
from mis_engine.webapp.shared.session import Workspace
from mis_engine.webapp.shared.text import plain

_networks = NetworkStore()
_packed: WeakKeyDictionary[Network, str | None] = WeakKeyDictionary()
_KEY = "tab-state"


@dataclass
class _TabState:
    link: str = ""
    """A digest of the last link that this tab opened."""
    token: str = field(default_factory=lambda: secrets.token_urlsafe(24))
    own: Workspace | None = None
    problem: str = ""
    problem_beside: tuple[Workspace, dict[str, str]] | None = None
    """The message stays until the visitor changes something or leaves the address."""
    stored: str = ""
    call_number: int = 0


def sync() -> None:
    """Open the link in the address, or restore the tab's network. Call it before all else."""
    # One place for all that comes and goes. An element that changed its place would be remounted.
    slot = st.empty()
    if _KEY not in st.session_state:
        with slot:
            _start(tab_storage.load())
    tab = _tab_state()
    if tab.problem and tab.problem_beside == (session.snapshot(), _link()):
        slot.error(plain(tab.problem))
    else:
        tab.problem, tab.problem_beside = "", None
    tab.stored, tab.call_number = "", 0
    keep()


def keep() -> None:
    """Have the tab keep the workspace and `session.saved`, if they have changed within this run."""
    tab, state = _tab_state(), session.snapshot()
    if state.sample is None:
        tab.own = state
    record: dict[str, object] = {"link": tab.link, "saved": session.saved()}
    if state.sample:
        record["sample"] = query_of(state)
    if tab.own:
        record["own"] = query = query_of(tab.own)
        if not is_complete(query):
            _networks.put(tab.token, tab.own.network)
            record["token"] = tab.token
    if (text := json.dumps(record)) != tab.stored:
        tab_storage.store(text, tab.call_number)
        tab.stored = text
        tab.call_number += 1


def own() -> Workspace | None:
    """The visitor's last network that was no sample, so that a look at a sample loses nothing."""
    return _tab_state().own if session.sample() else session.snapshot()


def query_of(state: Workspace) -> dict[str, str]:
    """The link's parameters. A network is packed once, not at every rerun."""
    if state.sample:
        return format.write(state, None)
    if state.network not in _packed:
        _packed[state.network] = format.pack(state.network)
    return format.write(state, _packed[state.network])


def is_complete(query: dict[str, str]) -> bool:
    return "net" in query or "sample" in query


def _tab_state() -> _TabState:
    if _KEY not in st.session_state:
        st.session_state[_KEY] = _TabState()
    tab: _TabState = st.session_state[_KEY]
    return tab


def _link() -> dict[str, str]:
    return {name: st.query_params[name] for name in format.PARAMETERS if name in st.query_params}


def _start(stored: tab_storage.StoredRecord) -> None:
    tab = _TabState()
    try:
        _restore(tab, stored.record)
    except InputError as problem:
        tab.problem = str(problem)
    link = _link()
    digest = hashlib.sha256(ascii(link).encode()).hexdigest()[:16]
    # After a reload the link is still in the address, but the tab has the visitor's later work.
    if link and (stored.arrived or digest != tab.link):
        try:
            session.restore(format.read(link, session.snapshot()))
            tab.link, tab.problem = digest, ""
            if st.query_params.get("puzzle") == "yours":
                session.set_unsolved_puzzle(True)
        except InputError as problem:
            tab.problem = f"This link cannot be opened, so nothing was changed. {problem}"
    tab.problem_beside = session.snapshot(), link
    st.session_state[_KEY] = tab


def _restore(tab: _TabState, text: str) -> None:
    """Load what the tab kept: the visitor's own network, and then any sample shown over it."""
    try:
        record = json.loads(text)
        mine, sample = (
            {name: str(value) for name, value in record.get(part, {}).items()}
            for part in ("own", "sample")
        )
        token, tab.link = str(record.get("token", "")), str(record.get("link", ""))
        session.saved().update(record.get("saved", {}).items())
    except (ValueError, AttributeError, RecursionError):
        return  # a new tab, or a record that this app did not write
    try:
        if mine:
            tab.own = _stored_workspace(mine, token)
            session.restore(tab.own)
    finally:
        if sample:
            session.restore(format.read(sample, session.snapshot()))


def _stored_workspace(query: dict[str, str], token: str) -> Workspace:
    if is_complete(query):
        return format.read(query, session.snapshot())
    network = _networks.get(token)
    if network is None:
        raise InputError(
            f"{quote(query.get('title', 'Your network'))} was too large for this tab to keep, and "
            "the server no longer has it. Upload it again in Build."
        )
    return format.with_details(query, replace(session.snapshot(), network=network, sample=None))
