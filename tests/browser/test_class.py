"""A lecturer and three phones, on a server of their own that is killed in the middle."""

import csv
import re
from contextlib import ExitStack
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect

from benchmarks.server import serving
from tests.browser.canvas import Canvas
from tests.browser.steps import settle
from tests.browser.test_access import serious

NICKNAMES = ["Ana", "<img/src=x>**WWWWWWWWW**", "=1+1"]
PHONE = {"viewport": {"width": 390, "height": 740}, "has_touch": True, "is_mobile": True}
LINES = """(cell) => {
  const text = document.createRange();
  text.selectNodeContents(cell);
  return text.getClientRects().length;
}"""


@pytest.fixture
def new_page(browser):
    """Opens an address in a browser of its own. No script may fail."""
    problems = []
    with ExitStack() as stack:

        def opened(address, **options):
            context = stack.enter_context(browser.new_context(**options))
            context.on("weberror", lambda error: problems.append(error.error))
            page = context.new_page()
            page.goto(address)
            return page

        yield opened
    assert not problems


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def join(phone, nickname):
    phone.get_by_label("Nickname").fill(nickname)
    press(phone, "Join")
    expect(phone.locator("#nickname")).to_have_text(nickname)
    return phone


def tap(phone, *names):
    canvas = Canvas(phone, "student")
    for name in names:
        phone.touchscreen.tap(*canvas.place(name))
        canvas.wait(lambda drawn, name=name: drawn["nodes"][name]["state"] == "seed")


def submit(phone):
    press(phone, "Submit")
    expect(phone.get_by_text("✓ Submitted")).to_be_in_viewport()


def test_a_contest_survives_a_killed_server(new_page, tmp_path):
    with serving(data_folder=tmp_path) as server:
        lecturer = new_page(f"{server.address}/Class", viewport={"width": 1366, "height": 768})
        press(lecturer, "Start the class")
        link = lecturer.locator(".mis-invitation a").get_attribute("href", timeout=90_000)
        first, second, third = phones = [join(new_page(link, **PHONE), it) for it in NICKNAMES]
        tap(first, "Ana", "Jo")
        submit(first)
        tap(second, "Ana", "Ben")
        submit(second)
        assert serious(second) == []
        tap(third, "Jo")
        expect(lecturer.get_by_text("2 of 3 players submitted")).to_be_visible()
        with lecturer.expect_download() as saved:
            press(lecturer, "Save the key")
        key = saved.value.path().read_text("utf-8").split()[0]
        assert key not in lecturer.content() + lecturer.url + link

        psutil.Process(server.pid).kill()
        press(third, "Submit")
        expect(third.get_by_text("That was not confirmed")).to_be_visible()

    with serving(port=urlsplit(server.address).port, data_folder=tmp_path):
        submit(third)
        first.reload()
        expect(first.get_by_text("✓ Submitted: Ana, Jo.")).to_be_visible()
        expect(first.locator("#nickname")).to_have_text("Ana")
        expect(lecturer.get_by_text("3 of 3 players submitted")).to_be_visible(timeout=90_000)

        press(lecturer, "Close contest 1")
        expect(second.get_by_text("Closed. Your seeds: Ana, Ben.")).to_be_visible()
        press(lecturer, "Reveal the scores")
        expect(second.get_by_text("place 2 of 3")).to_be_visible()
        press(lecturer, "Reveal the choices")
        expect(lecturer.get_by_text("Chosen most often: Ana (2), Jo (2) and Ben")).to_be_visible()
        press(lecturer, "Reveal the cascades")
        assert Canvas(lecturer, "class-player").having("seed") == {"Ana", "Jo"}
        press(lecturer, "Reveal the leaderboard")
        expect(lecturer.locator(".mis-class-table td:nth-child(2)")).to_have_text(NICKNAMES)
        for phone in phones:
            expect(phone.locator("#leaders td:nth-child(2)")).to_have_text(NICKNAMES)
        assert first.locator("#leaders td:last-child").first.evaluate(LINES) == 1
        settle(lecturer)
        assert serious(lecturer) == []

        press(lecturer, "Manage")
        with lecturer.expect_download() as saved:
            press(lecturer, "Download the results as CSV")
        rows = list(csv.DictReader(saved.value.path().read_text("utf-8-sig").splitlines()))
        assert [row["nickname"] for row in rows] == [*NICKNAMES[:2], "'=1+1"]
        assert rows[0]["points"] == "100"

        lecturer.get_by_role("combobox", name="Player").click()
        lecturer.get_by_role("option", name="=1+1").click()
        press(lecturer, "Remove the player and their work")
        expect(third.get_by_text("You are no longer in this class")).to_be_visible()
        expect(first.get_by_text("place 1 of 2")).to_be_visible()
        lecturer.get_by_text("I want to delete this class for good").click()
        press(lecturer, "Delete the class")
        expect(lecturer.get_by_role("button", name="Start the class")).to_be_visible()
        expect(first.get_by_role("button", name="Join")).to_be_visible()


def test_a_practice_set_marks_each_kind_and_is_exported(new_page, server):
    lecturer = new_page(f"{server}/Class", viewport={"width": 1366, "height": 768})
    lecturer.get_by_text("Practice set").click(timeout=90_000)
    press(lecturer, "Create the set")
    phone = join(
        new_page(lecturer.locator(".mis-invitation a").get_attribute("href"), **PHONE), "A"
    )
    press(phone, "Start")
    for number in range(1, 5):
        expect(phone.get_by_role("heading")).to_contain_text(f"{number} of 8")
        if number == 3:
            phone.get_by_label("Your answer").fill("many")
            press(phone, "Submit")
            expect(phone.locator("#problem")).to_contain_text("many")
            phone.get_by_label("Your answer").fill("99")
        else:
            canvas = Canvas(phone, "student")
            phone.touchscreen.tap(*canvas.place(min(canvas.having("untouched"))))
        assert serious(phone) == []
        press(phone, "Submit")
        expect(phone.locator("#result p").first).to_have_text(re.compile("✓ Right|✗ You answered"))
        press(phone, "Next question")
    expect(lecturer.locator(".mis-class-table td:nth-child(3)")).to_have_text(["1"] * 4)
    with lecturer.expect_download() as saved:
        press(lecturer, "Sheet to print")
    phone.goto("about:blank")
    phone.set_content(saved.value.path().read_text("utf-8"))
    expect(phone.get_by_role("img")).to_have_count(4 * 8)
