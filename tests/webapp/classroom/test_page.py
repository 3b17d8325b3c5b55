from fractions import Fraction

import pytest

from mis_engine.classroom import contests, roster, standings
from mis_engine.webapp.classroom import invitation
from mis_engine.webapp.shared.page import MENU, PAGES
from mis_engine.webapp.shared.session import Workspace
from tests.classroom.helpers import PATH, joined
from tests.webapp.test_awkward import SITUATIONS, opened, press, ran

pytestmark = pytest.mark.usefixtures("data_folder")


def start_with(network, rounds, budget):
    app = opened("Class", Workspace(network, "</script> **x**", None, rounds, Fraction(budget)))
    ran(app.selectbox("class-network-0").set_value("yours"))
    return press(app, "Start the class")


def key_of(app):
    return app.session_state["saved"]["open class"]


def test_the_menu_has_every_page_once():
    assert sorted(name for names in MENU.values() for name in names) == sorted(PAGES)


@pytest.mark.parametrize(
    ("situation", "seeds"),
    [("names like markup", [1]), ("everything zero", []), ("the largest budget", None)],
)
def test_a_contest_runs_to_its_end_and_the_next_starts(situation, seeds):
    app = start_with(*SITUATIONS[situation])
    key = key_of(app)
    if seeds is not None:
        contests.submit(joined(key, "**b**"), standings.current(key).contest.id, seeds)
    press(app, "Close contest 1")
    for step in "scores", "choices", "cascades", "leaderboard":
        assert not press(app, f"Reveal the {step}").error
        assert not any("**b**" in text.value for text in app.markdown)
    ran(app.segmented_control[0].set_value("Next contest"))
    press(app, "Start contest 2")
    assert standings.current(key).contest.number == 2


def test_an_unplayable_network_makes_no_class(data_folder):
    [message] = start_with(*SITUATIONS["a budget below every cost"]).error
    assert "No node fits the budget" in message.value
    assert not data_folder.exists()


def test_another_tab_needs_the_key():
    key = key_of(start_with(PATH.network, 1, 2))
    other = opened("Class")
    other.text_input[-1].set_value(code := roster.describe(key).code)
    assert "No class has this key" in press(other, "Open").error[0].value
    other.text_input[-1].set_value(key)
    assert code in press(other, "Open").subheader[0].value


def test_a_room_is_invited_to_the_machines_own_address(monkeypatch):
    monkeypatch.setattr(invitation, "network_addresses", lambda: ["192.0.2.7"])
    found = invitation.join_addresses("http://localhost:8501/path", "0.0.0.0")
    assert found == ["http://192.0.2.7:8501/path/join"]


def test_a_practice_set_is_created_and_its_tab_copes_with_its_deletion():
    app = ran(opened("Class").segmented_control("class-mode").set_value("Practice set"))
    for title in app.pills[0].options:
        assert not ran(app.pills[0].set_value(title)).error
    ran(app.number_input("class-count-cell").set_value(0))
    key = key_of(press(app, "Create the set"))
    assert roster.describe(key).practice == ("round", "blocking", "seeds") * 2
    roster.delete(key)
    assert ran(app).text_input("class-title")
