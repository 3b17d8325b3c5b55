import csv
import io

import networkx as nx
import pytest

import mis_engine as mis
from mis_engine.view import results, rounds


def path(names):
    return mis.Network.from_networkx(nx.path_graph(names))


def test_the_results_give_each_node_its_round_and_reason():
    network = path(["a", "b", "c", "d"])
    text = results.to_csv(network, mis.simulate(network, ["b"], 1)).decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [(row["id"], row["seed"], row["round"], row["received"]) for row in rows] == [
        ("b", "True", "0", "0"),
        ("a", "False", "1", "1"),
        ("c", "False", "1", "1"),
        ("d", "False", "", "1"),
    ]
    assert "would have been persuaded in round 2" in rows[3]["why"]


def test_no_cell_of_the_results_is_a_formula():
    names = ["=1+1", "+a", "-a", "@SUM(A1)", "\t=1", " =1", "x\r=1", "é,\n="]
    graph = nx.path_graph(names)
    nx.set_node_attributes(graph, dict(zip(names, reversed(names), strict=True)), "label")
    network = mis.Network.from_networkx(graph)
    text = results.to_csv(network, mis.simulate(network, ["=1+1"])).decode("utf-8-sig")
    _, *rows = csv.reader(io.StringIO(text, newline=""))
    assert len(rows) == len(names)
    assert all(name in row[0] for name, row in zip(names, rows, strict=True))
    assert not [cell for row in rows for cell in row if cell.lstrip()[:1] in tuple("=+-@")]


def test_no_cell_of_the_arcs_is_a_formula():
    network = path(["=1+1", "@a"])
    text = results.arcs_to_csv(network, mis.simulate(network, ["@a"])).decode("utf-8-sig")
    assert text.splitlines()[1:] == ["'=1+1,'@a,1,", "'@a,'=1+1,1,1"]


def test_ids_that_differ_only_in_type_stay_apart():
    network = path(["7", 7, '"7"', "8"])
    spread = mis.simulate(network, ["7"])
    expected = ['""7""', "7", '"7"', "8"]
    assert results.nodes(network, spread)["id"].tolist() == expected
    assert set(results.arcs(network, spread)["from"]) == set(expected)
    assert [row["Who is new"] for row in rounds.table(network, spread)] == expected


def test_the_arcs_say_when_they_carry_influence():
    network = path(["a", "b", "c"])
    table = results.arcs(network, mis.simulate(network, ["a"], 1)).fillna(
        {"carries influence in round": -1}
    )
    assert table.to_numpy().tolist() == [
        ["a", "b", 1, 1],
        ["b", "a", 1, -1],
        ["b", "c", 1, -1],
        ["c", "b", 1, -1],
    ]


def test_a_long_spread_has_a_short_chart_and_a_whole_table():
    network = path(range(500))
    spread = mis.simulate(network, [0])
    bars = rounds.chart(spread)
    assert len(bars) <= 25
    assert all(bar.total == bar.round + 1 for bar in bars)
    assert sum(bar.new for bar in bars) == 500
    assert [row["In all"] for row in rounds.table(network, spread)] == list(range(1, 501))


def test_an_animation_is_saved_as_one_file(tmp_path):
    network = path(["Zoë", "</script><b>"])
    animation = mis.animate(network, mis.solve(network, 1, 2))
    animation.save(tmp_path / "spread.html")
    assert [file.name for file in tmp_path.iterdir()] == ["spread.html"]
    assert (tmp_path / "spread.html").read_text("utf-8") == animation.html
    assert "</script><b>" not in animation.html
    with pytest.raises(mis.InputError, match="cannot be written"):
        animation.save(tmp_path / "missing" / "spread.html")


def test_animate_refuses_a_list_of_seeds():
    with pytest.raises(mis.InputError, match="A Solution or a Spread is needed, not a list"):
        mis.animate(path("ab"), ["a"])
