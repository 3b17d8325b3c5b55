from playwright.sync_api import expect

from tests.browser.canvas import Canvas


def test_the_model_is_stepped_and_next_opens_at_the_top(page):
    page.goto("/Lessons?lesson=model")
    picture = Canvas(page, "model")
    assert picture.drawn()["nodes"]["Bo"]["label"] == "Bo"  # next to join, and not "too late"
    picture.click("Bo")
    picture.wait(lambda drawn: drawn["nodes"]["Bo"]["caption"] == "next?")
    page.get_by_role("button", name="Play round 1").click()
    expect(page.get_by_text("As you predicted")).to_be_visible()
    drawn = picture.wait(lambda drawn: drawn["nodes"]["Bo"]["state"] == "new")
    assert drawn["nodes"]["Cy"]["inside"] == "1/2"
    expect(page.get_by_role("row", name="Cy")).to_contain_text("1 < 2")
    page.set_viewport_size({"width": 390, "height": 700})
    page.get_by_role("button", name="Next:").click()
    Canvas(page, "greedy-question")
    expect(page.get_by_role("heading", name="Is the obvious plan the best?")).to_be_in_viewport()


def test_a_graph_and_its_embedding_play_the_same_rounds(page):
    page.goto("/Lessons?lesson=cliques")
    page.get_by_role("button", name="Skip").click()
    original, clique = Canvas(page, "embedded-0"), Canvas(page, "embedded-1")
    assert (len(original.drawn()["edges"]), len(clique.drawn()["edges"])) == (8, 15)
    clique.click("E")
    original.wait(lambda drawn: drawn["nodes"]["E"]["state"] == "seed" and drawn["round"] == 2)
    assert original.having("new") == clique.having("new") == {"C", "D"}
    original.button("Previous round").click()
    clique.wait(lambda drawn: drawn["round"] == 1)
    assert original.having("new") == clique.having("new") == {"B", "F"}


def test_editing_an_item_changes_the_star_and_the_packing(page):
    page.goto("/Lessons?lesson=knapsack")
    page.get_by_role("button", name="Yes, without the Tent").click()
    star = Canvas(page, "knapsack")
    assert star.having("seed") == {"Stove", "Food"}
    grid = page.get_by_test_id("stDataFrame").first
    # The grid is painted, so its last cell of the second row is found by position.
    grid.dblclick(position={"x": grid.bounding_box()["width"] - 40, "y": 88}, delay=60)
    page.locator(".gdg-input").fill("7")
    page.keyboard.press("Enter")
    expect(page.get_by_text("the centre cannot be persuaded")).to_be_visible()
    star.wait(lambda drawn: drawn["nodes"]["Knapsack"]["state"] == "untouched")
