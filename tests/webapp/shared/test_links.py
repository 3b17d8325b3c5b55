import base64
import json
import tracemalloc
import zlib
from fractions import Fraction
from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest
from streamlit.testing.v1 import AppTest

from mis_engine import InputError
from mis_engine.datasets import generators, samples
from mis_engine.files.formats import saved
from mis_engine.webapp.shared.links import format, tab_storage
from mis_engine.webapp.shared.links.network_store import NetworkStore
from mis_engine.webapp.shared.session import Workspace

DRAWN = generators.generate("path", 5)
MINE = Workspace(DRAWN, "Mine & **yours**", None, 7, Fraction(1, 3))
QUERY = format.write(MINE, format.pack(DRAWN))


def packed(data):
    return base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip("=")


def script():
    from dataclasses import replace

    import streamlit as st

    from mis_engine.webapp.shared import links, session

    links.sync()
    if "edit" in st.session_state:
        edited = st.session_state.pop("edit")
        session.restore(replace(session.snapshot(), network=edited, sample=None))
    st.session_state["own"] = links.own()
    links.share("Challenge", puzzle="a&b")
    links.keep()


class Tab:
    """Stands for a browser tab, which keeps one record from one session to the next."""

    def __init__(self, monkeypatch):
        self.record, self.monkeypatch = "", monkeypatch

    def open(self, query=None, arrived=True):
        self.monkeypatch.setattr(
            tab_storage, "load", lambda: tab_storage.StoredRecord(self.record, arrived)
        )
        self.monkeypatch.setattr(
            tab_storage, "store", lambda record, _: setattr(self, "record", record)
        )
        app = AppTest.from_function(script, default_timeout=60)
        app.query_params.update(query or {})
        assert not app.run().exception
        return app


@pytest.fixture
def browser_tab(monkeypatch):
    return Tab(monkeypatch)


def held(app):
    state = app.session_state["workspace"]
    return state.network.fingerprint, state.title, state.rounds, state.budget


def edit(app, network):
    app.session_state["edit"] = network
    return app.run()


def test_the_share_control_gives_a_link_that_opens_the_same(monkeypatch):
    link = urlsplit(Tab(monkeypatch).open(QUERY).code[0].value)
    query = dict(parse_qsl(link.query))
    assert (link.path, query["puzzle"]) == ("/Challenge", "a&b")
    assert held(Tab(monkeypatch).open(query)) == (DRAWN.fingerprint, MINE.title, 7, Fraction(1, 3))


def test_a_sample_travels_by_name_and_fills_gaps_from_its_scenario(browser_tab):
    app = browser_tab.open({"sample": "karate", "budget": "2"})
    rounds = samples.load("karate").scenario.rounds
    assert app.code[0].value.endswith(f"v=1&rounds={rounds}&budget=2&sample=karate")


def test_a_link_cut_short_anywhere_after_its_version_is_refused():
    text = urlencode(QUERY)
    for end in range(len("v=1"), len(text)):
        with pytest.raises(InputError):
            format.read(dict(parse_qsl(text[:end])), MINE)


def test_a_changed_letter_never_opens_another_network():
    net = QUERY["net"]
    for at, letter in enumerate(net):
        try:
            opened = format.unpack(net[:at] + ("B" if letter == "A" else "A") + net[at + 1 :])
        except InputError:
            continue
        assert saved.dumps(opened) == saved.dumps(DRAWN)


def test_the_cap_stops_unpacking_before_the_memory_is_taken():
    huge = packed(b" " * 20_000_000)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="unpacks to over 500,000 bytes"):
            format.unpack(huge)
        assert tracemalloc.get_traced_memory()[1] < 3_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"v": "2"}, "Update mis"),
        ({"v": "**"}, "damaged"),
        ({"net": "é!"}, "damaged or cut short"),
        ({"net": packed(b"[1]")}, "saved network"),
        ({"rounds": "-1"}, "number of rounds"),
        ({"rounds": "9" * 5000}, "number of rounds"),
        ({"budget": "nan"}, "budget"),
        ({"net": None, "sample": "../app"}, "no sample"),
    ],
)
def test_a_bad_link_gets_one_message_and_loses_nothing(browser_tab, change, words):
    drawing = generators.generate("star", 4)
    before = held(edit(browser_tab.open(), drawing))
    app = browser_tab.open({key: value for key, value in (QUERY | change).items() if value})
    for _ in range(2):
        [message] = app.run().error
        assert words in message.value
        assert held(app) == before
    assert not edit(app, DRAWN).run().error


def test_a_reload_keeps_later_work_but_following_the_link_again_opens_it(browser_tab):
    drawing = generators.generate("star", 4)
    edit(browser_tab.open(QUERY), drawing)
    assert held(browser_tab.open(QUERY, arrived=False))[0] == drawing.fingerprint
    assert held(browser_tab.open(QUERY, arrived=True))[0] == DRAWN.fingerprint


def test_a_drawing_outlives_a_link_to_a_sample_and_a_reload(browser_tab):
    browser_tab.open(QUERY)
    browser_tab.open({"sample": "karate"})
    app = browser_tab.open(arrived=False)
    assert app.session_state["workspace"].sample == "karate"
    own = app.session_state["own"]
    assert (own.network.fingerprint, own.title, own.rounds) == (DRAWN.fingerprint, MINE.title, 7)


def test_a_large_network_survives_a_reload_in_its_own_tab_only(monkeypatch):
    large, mine = generators.generate("path", 2000), Tab(monkeypatch)
    app = edit(mine.open(QUERY), large)
    assert not app.code
    assert "too large for a link" in app.markdown[0].value
    assert held(mine.open(arrived=False)) == held(app)
    assert held(Tab(monkeypatch).open())[0] != large.fingerprint

    mine.record = json.dumps(json.loads(mine.record) | {"token": "expired"})
    assert "Upload it again" in mine.open(arrived=False).error[0].value


@pytest.mark.parametrize("record", ["{", "[]", '{"own": 3}', '{"own": {}}'])
def test_a_foreign_record_is_ignored(browser_tab, record):
    browser_tab.record = record
    app = browser_tab.open()
    assert not app.error
    assert app.session_state["workspace"].sample == samples.names()[0]


def test_a_rerun_does_not_pack_again(browser_tab, monkeypatch):
    app = browser_tab.open(QUERY)
    monkeypatch.setattr(format, "pack", lambda _: 1 / 0)
    assert not app.run().exception


def test_the_store_is_bounded_in_number_and_age():
    now = [0]
    store = NetworkStore(max_networks=2, seconds=10, clock=lambda: now[0])
    for token in "abac":
        store.put(token, DRAWN)
        now[0] += 1
    assert [store.get(token) for token in "abc"] == [DRAWN, None, DRAWN]
    now[0] = 13
    assert [store.get(token) for token in "ac"] == [None, DRAWN]


def test_a_huge_network_does_not_push_others_out_of_the_store():
    store = NetworkStore(max_bytes=20_000)
    store.put("small", DRAWN)
    store.put("huge", generators.generate("path", 100))
    assert (store.get("small"), store.get("huge")) == (DRAWN, None)
