import re

import networkx as nx
from playwright.sync_api import expect

import mis_engine as mis
from mis_engine.datasets import generators, samples
from tests.browser.canvas import Canvas
from tests.browser.steps import limit, link, settle


def mark(page, kind, words):
    """A chart's mark, by what a screen reader is told of it."""
    return page.locator(f'.mark-{kind} path[aria-label*="{words}"]').first


def point_at(page, kind, words):
    settle(page)
    box = mark(page, kind, words).bounding_box()
    place = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(*place, steps=2)
    return place


def headline(page, words):
    expect(page.get_by_role("heading", name=words)).to_be_visible()


def test_points_are_chosen_by_click_and_by_keyboard_and_open_in_explore(page):
    company = samples.load("company")
    page.goto("/Trade-offs?sample=company")
    page.mouse.click(*point_at(page, "symbol", "Budget β: 2;"))
    headline(page, f"A budget of 2 influences {mis.solve(company, 4, 2).value} of 14 nodes in 4")

    settle(page)
    points = page.get_by_role("combobox", name="Point on the curve")
    points.press("Control+A")
    page.keyboard.type("Budget 3")
    expect(page.get_by_role("option")).to_have_text(["Budget 3 reaches 9"])
    expect(points).to_have_attribute("aria-activedescendant", re.compile("."))
    page.keyboard.press("Enter")
    headline(page, "A budget of 3 influences")
    page.mouse.click(*point_at(page, "symbol", "Budget β: 2;"))
    headline(page, "A budget of 2 influences")

    page.mouse.click(*point_at(page, "rect", "Budget β: 4; Rounds λ: 3;"))
    best, degree = mis.solve(company, 3, 4), mis.solve(company, 3, 4, "degree")
    headline(page, f"A budget of 4 influences {best.value} of 14 nodes in 3 rounds")
    page.get_by_test_id("stRadio").get_by_text("Degree").click()
    left, right = Canvas(page, "tradeoffs-best"), Canvas(page, "tradeoffs-baseline")
    expect(right.root).to_contain_text(f"Degree: {degree.value} of 14")
    assert left.having("seed", "new", "earlier") == set(best.spread.round_of)
    assert right.having("seed") == set(degree.seeds)
    left.button("Previous round").click()
    right.wait(lambda drawn: drawn["round"] == 2)

    page.get_by_role("button", name="Open in Explore").click()
    assert Canvas(page, "explore").having("seed") == set(best.seeds)
    expect(limit(page, "Rounds λ")).to_have_value("3")


def test_names_stay_text_in_the_charts(page):
    name = '<img src="http://127.0.0.1:9/x" onerror="throw 1"> **x**'
    graph = nx.relabel_nodes(nx.star_graph(3), {0: name})
    page.goto(link(mis.Network.from_networkx(graph), 1, 1, "/Trade-offs"))
    point_at(page, "symbol", "Budget β: 1;")
    tooltip = page.locator("#vg-tooltip-element")
    expect(tooltip).to_contain_text(name)
    assert tooltip.locator("img").count() == 0


def test_a_hard_network_fills_in_as_it_goes_and_can_be_stopped(page):
    page.goto(link(generators.generate("small-world", 300, degree=4), 4, 20, "/Trade-offs"))
    expect(mark(page, "symbol", "not proved")).to_be_attached(timeout=90_000)
    expect(page.locator(".mark-text text", has_text="≥").first).to_be_visible()
    expect(page.get_by_text("Filling in")).to_be_visible()
    page.get_by_role("button", name="Stop", exact=True).click()
    expect(page.get_by_role("button", name="Continue")).to_be_visible()
    expect(mark(page, "symbol", "not proved")).to_be_attached()
