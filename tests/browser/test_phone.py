"""At 390 px, the picture, the controls and the result share one screen, and taps work."""

import pytest
from playwright.sync_api import expect

from tests.browser.canvas import Canvas
from tests.browser.steps import settle


@pytest.fixture
def phone(browser, server):
    size = {"width": 390, "height": 740}
    with browser.new_context(base_url=server, viewport=size, has_touch=True, is_mobile=True) as new:
        yield new.new_page()


def test_the_riot_fits_and_the_settings_button_scrolls_away(phone):
    phone.goto("/Lessons?lesson=riot")
    phone.get_by_text("Only person 0").tap()
    phone.get_by_text("The riot has").wait_for()
    settle(phone)
    settings = phone.get_by_role("button", name="Main menu")
    for part in Canvas(phone, "riot").root, settings:
        expect(part).to_be_in_viewport(ratio=0.99)
    phone.get_by_role("button", name="Next:").scroll_into_view_if_needed()
    expect(settings).not_to_be_in_viewport()


def test_explore_and_challenge_fit_and_take_taps(phone):
    phone.goto("/")
    canvas = Canvas(phone, "explore")
    settle(phone)
    for part in canvas.root, phone.locator(".st-key-limit-budget"), phone.locator(".mis-result"):
        expect(part).to_be_in_viewport(ratio=0.99)
    phone.touchscreen.tap(*canvas.place("CFO"))
    card, stage = canvas.root.locator(".mis-open"), canvas.root.locator(".mis-stage").bounding_box()
    assert card.bounding_box()["y"] >= stage["y"] + stage["height"] - 1

    phone.goto("/Challenge?puzzle=firebreak")
    canvas = Canvas(phone, "challenge")
    settle(phone)
    for ends in ("Bea", "Hal"), ("Abe", "Dee"):
        (x0, y0), (x1, y1) = map(canvas.place, ends)
        phone.touchscreen.tap((x0 + x1) / 2, (y0 + y1) / 2)
    phone.get_by_role("button", name="Check").tap()
    for part in phone.get_by_text("Optimal!"), canvas.root, phone.get_by_text("✓ Cut links"):
        expect(part).to_be_in_viewport(ratio=0.99)
