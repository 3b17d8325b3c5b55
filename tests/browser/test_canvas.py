"""The player, in the offline animation: the same scripts as in the app, with no server."""

import networkx as nx
import pytest
from PIL import Image, ImageColor
from playwright.sync_api import expect

import mis_engine as mis
from tests.browser.canvas import Canvas

COLOURS = {"seed": "#b4478c", "new": "#e69f00", "earlier": "#1f7fc0", "untouched": "#ffffff"}


def office():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([("Ana", "Bo", 1), ("Ana", "Cy", 2), ("Bo", "Cy", 1)])
    graph.add_weighted_edges_from([("Cy", "Di", 1), ("Di", "Ed", 1), ("Bo", "Flo", 2)])
    nx.set_node_attributes(graph, {"Cy": 3, "Flo": 3}, "threshold")
    network = mis.Network.from_networkx(graph)
    return mis.animate(network, mis.simulate(network, ["Ana"], 3))


@pytest.fixture
def offline(browser, tmp_path):
    """Opens a page from a file, with no connection. Any request or script error fails the test."""
    context = browser.new_context(offline=True, viewport={"width": 1000, "height": 640})
    problems = []
    context.on("weberror", lambda error: problems.append(error.error))
    context.on("request", lambda r: r.url.startswith("file:") or problems.append(r.url))

    def open_page(html, motion="reduce"):
        (tmp_path / "page.html").write_text(html, "utf-8")
        page = context.new_page()
        page.emulate_media(reduced_motion=motion)
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield open_page
    context.close()
    assert not problems


def test_each_round_draws_its_states_gauges_and_arcs(offline):
    canvas = Canvas(offline(office().html), "animation")
    canvas.root.get_by_role("slider", name="Round").fill("0")
    script = [
        (set(), set(), [], "0/3"),
        ({"Bo"}, set(), [["Ana", "Bo"]], "2/3"),
        ({"Cy"}, {"Bo"}, [["Ana", "Cy"], ["Bo", "Cy"]], "3/3"),
        ({"Di"}, {"Bo", "Cy"}, [["Cy", "Di"]], "3/3"),
    ]
    for turn, (new, earlier, lit, gauge) in enumerate(script):
        drawn = canvas.drawn()
        assert (drawn["round"], drawn["lit"], drawn["nodes"]["Cy"]["inside"]) == (turn, lit, gauge)
        assert [canvas.having(s) for s in ("seed", "new", "earlier")] == [{"Ana"}, new, earlier]
        assert drawn["nodes"]["Ana"]["inside"] == "1"
        for node in drawn["nodes"].values():
            colour = COLOURS[node["state"]]
            assert canvas.pixel(node["x"] + 9, node["y"] - 14)[:3] == ImageColor.getrgb(colour)
        canvas.button("Next round").click(force=True)
    assert drawn["nodes"]["Ed"]["caption"] == "too late"
    canvas.button("Previous round").click()
    expect(canvas.root.get_by_text("Round 2 of 3")).to_be_visible()


def test_play_pause_and_speed(offline):
    page = offline(office().html)
    page.clock.install()
    page.clock.pause_at(10**10)
    play = page.get_by_role("button", name="Play")
    play.click()
    page.clock.run_for(1200)
    page.get_by_role("button", name="Pause").click()
    page.clock.run_for(5000)
    expect(page.get_by_text("Round 1 of 3")).to_be_visible()
    page.get_by_label("Speed").select_option("4")
    play.click()
    page.clock.run_for(300)
    expect(page.get_by_text("Round 3 of 3")).to_be_visible()
    expect(play).to_be_visible()


def test_it_plays_by_itself_unless_motion_is_reduced(offline):
    lively = offline(office().html, "no-preference")
    expect(lively.get_by_role("button", name="Pause")).to_be_visible()
    expect(lively.get_by_text("Round 3 of 3")).to_be_visible()
    calm = Canvas(offline(office().html), "animation")
    assert calm.drawn()["round"] == 3
    expect(calm.button("Play")).to_be_visible()


def test_the_keyboard_does_everything(offline):
    page = offline(office().html)
    canvas = Canvas(page, "animation")
    page.keyboard.press("Tab")
    for key, turn in ("Home", 0), ("ArrowRight", 1), ("End", 3), ("ArrowLeft", 2):
        page.keyboard.press(key)
        assert canvas.drawn()["round"] == turn
    for _ in range(3):
        page.keyboard.press("ArrowDown")
    card = canvas.root.locator(".mis-card")
    expect(card).to_contain_text("Persuaded in round 2: Ana (2) + Bo (1) reach the threshold 3")
    page.keyboard.press("Escape")
    expect(card).to_have_text("")
    page.keyboard.press("Space")
    canvas.wait(lambda drawn: drawn["round"] == 3)
    page.keyboard.press("f")
    expect(page.locator(".mis-canvas:fullscreen")).to_be_visible()


def test_zoom_fit_and_a_narrow_screen_keep_the_picture_in_view(offline):
    page = offline(office().html)
    canvas = Canvas(page, "animation")
    start = canvas.drawn()["nodes"]
    canvas.button("Zoom in").click()
    canvas.wait(lambda drawn: drawn["nodes"] != start)
    canvas.button("Fit the picture").click()
    canvas.wait(lambda drawn: drawn["nodes"] == start)
    page.set_viewport_size({"width": 360, "height": 700})
    canvas.wait(
        lambda drawn: all(0 < node["x"] < 328 and node["label"] for node in drawn["nodes"].values())
    )


def test_the_png_is_the_round_on_show(offline):
    page = offline(office().html)
    canvas = Canvas(page, "animation")
    canvas.button("Previous round").click()
    node = canvas.drawn()["nodes"]["Cy"]
    with page.expect_download() as download:
        canvas.button("Download the picture as PNG").click()
    assert download.value.suggested_filename == "spread-round-2.png"
    image = Image.open(download.value.path()).convert("RGB")
    assert image.getpixel((node["x"] + 9, node["y"] - 14)) == ImageColor.getrgb(COLOURS["new"])


def test_it_plays_inline_in_a_notebook(offline):
    cell = offline(office()._repr_html_()).frame_locator("iframe")
    cell.get_by_role("button", name="Previous round").click()
    expect(cell.get_by_text("Round 2 of 3")).to_be_visible()
