"""The DP tables page, used as a student would."""

import csv

import pytest
from playwright.sync_api import expect

from mis_engine.datasets import samples
from mis_engine.textbook import fill_tree
from tests import oracle
from tests.browser.canvas import Canvas
from tests.browser.test_access import serious


@pytest.fixture
def picture(page):
    page.goto("/DP_tables?view=tables")
    expect(heading(page)).to_contain_text("MIS[CEO")
    return Canvas(page, "tables")


@pytest.fixture(scope="module")
def record():
    network = samples.load("company")
    return fill_tree(network, network.scenario.rounds, network.scenario.budget)


def heading(page):
    return page.locator(".explanation h2")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def lit(drawn):
    return {name for name, node in drawn["nodes"].items() if not node["dimmed"]}


def test_browsing_by_click_and_by_keyboard(page, picture, record):
    network = record.instance.network
    for part in (picture.root, page.locator("td.chosen"), page.locator(".explanation")):
        expect(part).to_be_in_viewport(ratio=1)
    picture.wait(lambda _: picture.having("seed") == set(record.seeds))

    v = network.index["CTO"]
    assert serious(page) == []
    picture.click("CTO")
    expect(heading(page)).to_contain_text("MIS[CTO")
    picture.wait(lambda drawn: lit(drawn) == {network.nodes[u] for u in record.subtree(v)})

    page.get_by_role("grid").first.locator("td").first.click()
    for key in ["ArrowDown", "ArrowDown", "End", "ArrowLeft"]:
        page.keyboard.press(key)
    cell = record["MIS", v, 3, 2, 3]
    expect(heading(page)).to_have_text(f"MIS[CTO, b = 3, τ = 2, t = 3] = {cell.value}")
    expect(page.locator("td.chosen")).to_be_focused()

    page.locator(".best .cell-ref").click()
    [split] = cell.best
    expect(heading(page)).to_have_text(f"B₂[i = 3, j = 3, k = 3] = {split.value}")
    expect(page.locator("td.read")).to_have_count(len({c for term in split.terms for c in term}))
    expect(page.locator("td.used")).to_have_text([str(read.value) for read in split.best])
    for read in page.locator("td.read").all():
        expect(read).to_be_in_viewport(ratio=0.9)
    seeds = {network.nodes[u] for u, label in split.labelling().items() if label == 0}
    picture.wait(lambda _: picture.having("seed") == seeds)

    button(page, "← Back").click()
    expect(heading(page)).to_contain_text("MIS[CTO, b = 3")
    page.get_by_role("button", name="Export").click()
    with page.expect_download() as download:
        button(page, "CSV").click()
    rows = list(csv.reader(download.value.path().read_text("utf-8-sig").splitlines()))
    assert rows[3][:2] == ["t = 3", "τ = 2"] and rows[3][5] == str(cell.value)


def test_stepping_loses_no_click(page, picture, record):
    page.get_by_role("radio", name="Fill").click()
    expect(page.locator(".place")).to_contain_text("Cell 1 of")
    button(page, "Next cell").focus()
    for _ in range(12):
        page.keyboard.press("Enter")
    expect(page.locator(".place")).to_have_text(f"Cell 13 of {len(record.cells)}.")
    expect(page.locator("td:not(.empty)")).to_have_count(13)

    page.get_by_role("radio", name="Traceback").click()
    picture.wait(lambda _: not picture.having("seed"))
    expect(page.locator(".place")).to_contain_text("Step 1 of")
    for found, _ in enumerate(record.seeds, 1):
        button(page, "Next seed").click()
        picture.wait(lambda _, found=found: len(picture.having("seed")) == found)
    graph = record.instance.network.to_networkx()
    reached = oracle.spread(graph, picture.having("seed"), record.instance.rounds)
    expect(page.get_by_text(f"Optimum: {len(reached)} nodes")).to_be_visible()


def test_a_split_is_worked_out_from_the_screen_after_a_mistake(page):
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto("/DP_tables?view=self-test")
    page.get_by_role("button", name="Split the budget").click()
    expect(page.locator("tr:has(td.read)")).to_have_count(2)
    expect(page.locator("td.chosen")).to_be_empty()
    earlier, child = (
        [int(text) for text in row.locator("td.read").all_text_contents()]
        for row in page.locator("tr:has(td.read)").all()
    )
    answer = max(a + b for a, b in zip(earlier, reversed(child), strict=True))
    for guess, verdict in ((earlier[-1] + child[-1], "the whole budget"), (answer, "Right.")):
        page.get_by_label("Your answer").fill(str(guess))
        page.keyboard.press("Enter")
        expect(page.locator(".verdict")).to_contain_text(verdict)
        for part in ".mis-canvas", ".worded", ".verdict":
            expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
    assert serious(page) == []
    expect(page.locator("td.chosen")).to_have_text(str(answer))
    expect(button(page, "Next cell")).to_be_focused()


def test_the_walk_and_its_bars_fit_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 760})
    page.goto("/DP_tables")
    for answer in ("1", "1", "2", "Impossible", "2", "3"):
        button(page, answer).click()
        button(page, "Next cell").click()
    page.get_by_label("Budget of Cy’s subtree").fill("1")
    expect(page.get_by_label("Budget of Bo’s subtree")).to_have_value("2")
    expect(page.locator(".bars")).to_contain_text("This split: 4", use_inner_text=True)
    expect(page.locator("td.read")).to_have_text(["3", "1"])
    button(page, "3").click()
    expect(page.locator(".verdict")).to_contain_text("one side gets the whole budget")
    for part in ("svg:visible", ".bars", ".verdict"):
        expect(page.locator(f".walk {part}")).to_be_in_viewport(ratio=1)
    assert serious(page) == []


def test_a_forced_seed_opens_its_path_on_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto("/DP_tables?sample=round-table")
    page.get_by_role("row", name="seed Percival").locator("td").click()
    expect(heading(page)).to_contain_text("forced(Percival)")
    button(page, "Table f").click()
    expect(heading(page)).to_contain_text("f(i = 9")
    Canvas(page, "tables").wait(lambda drawn: drawn["nodes"]["Percival"]["state"] == "seed")
    assert page.locator(".dp-tables").evaluate("root => root.scrollWidth") <= 390
