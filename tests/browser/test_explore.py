import re

import networkx as nx
from playwright.sync_api import expect

import mis_engine as mis
from tests import oracle
from tests.browser import steps
from tests.browser.canvas import Canvas
from tests.browser.test_challenge import HOLD_MESSAGES

NAMES = ["</script>", "<img src=x onerror=alert(1)>", "**x**", "$a$", ":red[x]", "<a href=y>"]
NAMES += ["constructor", "__proto__", "=1+1", "{{ 7 * 7 }}"]


def answer(page):
    return page.get_by_role("region", name="The answer")


def download(page, name):
    page.get_by_role("radio", name="Download").click()
    with page.expect_download() as saved:
        page.get_by_role("button", name=name).click()
    return saved.value


def test_the_first_screen_holds_the_answer_and_the_picture(page):
    page.goto("/")
    canvas = Canvas(page, "explore")
    expect(answer(page)).to_contain_text("Proved optimal")
    expect(answer(page)).to_be_in_viewport(ratio=1)
    expect(canvas.root).to_be_in_viewport(ratio=1)
    drawn = canvas.wait(lambda drawn: drawn["last"] > 0)
    expect(canvas.button("Pause")).to_be_visible()
    assert all(node["label"] for node in drawn["nodes"].values())
    assert canvas.having("seed") == set(answer(page).get_by_role("listitem").all_inner_texts())
    page.emulate_media(color_scheme="dark")
    expect(canvas.root).to_have_attribute("data-theme", "dark")


def test_the_picture_is_the_newest_of_those_sent_while_its_scripts_load(page):
    held = []
    page.route("**/mount.js", lambda route: held.append(route))
    page.goto("/?sample=company&budget=0")
    steps.settle(page)
    for budget in range(1, 9):
        steps.set_limit(page, "Budget β", budget)
        expect(answer(page)).to_contain_text(f"of the budget {budget}")
        steps.settle(page)
    held.pop().continue_()
    received = Canvas(page, "explore").root.evaluate("({ view }) => view.received.tag")
    assert received == page.locator(".stHtml .mis-answer").get_attribute("data-tag")


def test_upload_solve_and_play_without_a_rerun(page, tmp_path):
    nx.write_gml(nx.Graph(nx.karate_club_graph().edges), tmp_path / "club.gml")
    page.goto("/Build")
    page.get_by_role("button", name="Upload").first.click()
    page.locator("input[type=file]").first.set_input_files(tmp_path / "club.gml")
    page.get_by_role("button", name="Use this network").click()
    steps.settle(page)
    steps.go(page, "Explore")
    steps.set_limit(page, "Rounds λ", 3)
    steps.set_limit(page, "Budget β", 3)
    expect(answer(page)).to_contain_text("28 of 34 nodes influenced within 3 rounds")
    steps.settle(page)
    canvas = Canvas(page, "explore")
    graph = mis.read(tmp_path / "club.gml").to_networkx()
    round_of = oracle.spread(graph, canvas.having("seed"), 3)
    assert len(round_of) == 28
    page.evaluate("() => { WebSocket.prototype.send = () => { window.reran = true; }; }")
    canvas.root.get_by_role("slider", name="Round").fill("0")
    for turn in 1, 2, 3:
        canvas.button("Next round").click()
        new = {node for node in round_of if round_of[node] == turn}
        assert canvas.having("new") == new
        assert canvas.having("earlier") == {node for node in round_of if 0 < round_of[node] < turn}
        arcs = {(u, v) for v in new for u in graph.pred[v] if round_of.get(u, turn) < turn}
        assert set(map(tuple, canvas.drawn()["lit"])) == arcs
    canvas.click(min(new))
    expect(canvas.root.locator(".mis-card")).to_contain_text("Persuaded in round 3: ")
    canvas.button("Play").click()
    canvas.wait(lambda drawn: drawn["round"] < 3)
    canvas.wait(lambda drawn: drawn["round"] == 3)
    assert not page.evaluate("window.reran")


def test_quick_slider_moves_all_count_and_move_no_node(page):
    page.goto("/?sample=company&budget=0")
    canvas = Canvas(page, "explore")
    steps.settle(page)
    canvas.button("Zoom out").click()

    def places():
        return {name: (node["x"], node["y"]) for name, node in canvas.drawn()["nodes"].items()}

    before = places()
    for _ in range(8):
        page.get_by_role("slider", name="Spending slider").press("ArrowRight", delay=40)
    expect(answer(page)).to_contain_text("of the budget 8")
    expect(steps.limit(page, "Budget β")).to_have_value("8")
    canvas.wait(lambda drawn: drawn["last"] > 0)
    assert places() == before


def test_a_slider_shows_the_next_answer_before_the_server_replies(page):
    page.goto("/?sample=company&budget=2")
    canvas = Canvas(page, "explore")
    steps.settle(page)
    slider = page.get_by_role("slider", name="Spending slider")
    slider.press("ArrowRight")  # by now the worker is warm, and has time for the neighbours
    expect(steps.limit(page, "Budget β")).to_have_value("3")
    steps.settle(page)
    page.evaluate(HOLD_MESSAGES)
    slider.press("ArrowRight")
    expect(answer(page)).to_contain_text("13 of 14")
    assert canvas.having("seed") == {"Ads", "Payroll", "Sales"}
    expect(steps.limit(page, "Budget β")).to_have_value("3")
    page.evaluate("release()")
    expect(steps.limit(page, "Budget β")).to_have_value("4")
    expect(page.locator(".mis-preview")).to_be_empty()
    expect(answer(page)).to_contain_text("13 of 14")

    canvas.button("Present").click()
    heading = canvas.root.locator(".mis-limit span, .mis-outcome")
    expect(heading).to_have_text(["Rounds λ = 4", "Budget β = 4", "13 of 14, optimal"])
    expect(canvas.root.get_by_label("Legend")).to_be_visible()
    canvas.wait(lambda drawn: drawn["round"] == 0)
    for key, turn in ("PageDown", 1), ("PageDown", 2), ("PageUp", 1):
        page.keyboard.press(key)
        assert canvas.drawn()["round"] == turn
    for name in "Lower Budget β", "Lower Rounds λ":
        canvas.button(name).click()
    expect(heading).to_have_text(["Rounds λ = 3", "Budget β = 3", "9 of 14, optimal"])
    canvas.button("Exit").click()
    expect(canvas.button("Present")).to_be_visible()


def test_a_long_solve_shows_progress_and_can_be_stopped_and_resumed(page):
    network = mis.Network.from_networkx(nx.gnm_random_graph(150, 600, seed=5))
    page.goto(steps.link(network, 6, 14))
    assert len(Canvas(page, "explore").drawn()["nodes"]) == 150
    expect(page.get_by_text(re.compile(r"best so far \d+"))).to_be_visible(timeout=120_000)
    page.get_by_role("button", name="Stop").click()
    expect(answer(page)).to_contain_text("Best found, not proved")
    expect(answer(page)).to_contain_text(re.compile(r"more than \d+ nodes|Better seeds may exist"))
    expect(answer(page)).not_to_contain_text("more than 150 nodes")
    seeds = Canvas(page, "explore").having("seed")
    page.get_by_role("button", name="Search longer (30 s)").click()
    expect(answer(page)).to_contain_text("still searching")
    assert len(Canvas(page, "explore").having("seed")) == len(seeds) == 14
    expect(page.get_by_role("button", name="Stop")).to_be_visible()
    steps.set_limit(page, "Budget β", 0)
    expect(answer(page)).to_contain_text("Proved optimal", timeout=20_000)


def test_names_stay_text_on_the_page_and_in_the_downloads(page, tmp_path):
    dialogs = []
    page.on("dialog", lambda dialog: (dialogs.append(dialog.message), dialog.dismiss()))
    page.goto(steps.link(mis.Network.from_networkx(nx.path_graph(NAMES)), 1, 5))
    expect(answer(page)).to_contain_text("10 of 10")
    steps.settle(page)
    assert set(answer(page).get_by_role("listitem").all_inner_texts()) < set(NAMES)
    for name in NAMES:
        expect(page.get_by_role("table", name="The rounds")).to_contain_text(name)
    read_every_card(Canvas(page, "explore"))
    page.get_by_role("radio", name="Nodes").click()
    page.get_by_test_id("stDataFrame").hover()
    expect(page.get_by_role("button", name="Search", exact=True)).to_be_visible()
    expect(page.get_by_role("button", name="Download as CSV")).to_have_count(0)
    assert "\n'=1+1," in download(page, "Arcs (CSV)").path().read_text("utf-8-sig")
    results = download(page, "Results (CSV)").path().read_text("utf-8-sig")
    assert "\n'=1+1," in results
    assert "\n</script>," in results
    with page.expect_download() as saved:
        page.get_by_role("button", name="Animation").click()
    saved.value.save_as(tmp_path / "spread.html")
    page.goto((tmp_path / "spread.html").as_uri())
    read_every_card(Canvas(page, "animation"))
    assert not dialogs


def read_every_card(canvas):
    assert list(canvas.drawn()["nodes"]) == NAMES
    canvas.page.mouse.move(*canvas.place(NAMES[1]))
    expect(canvas.root.locator(".mis-tip")).to_have_text(NAMES[1])
    for name in NAMES:
        canvas.click(name)
        expect(canvas.root.locator(".mis-card strong")).to_have_text(name)
    expect(canvas.page.locator("img[src=x], a[href=y]")).to_have_count(0)
