"""What is written reads back as the same instance, here and in other programs."""

import csv
import io
import os
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mis_engine as mis
from mis_engine.files import WRITE_FORMATS, encode
from mis_engine.files.formats import saved
from mis_engine.model.raw_network import Scenario
from tests.files import examples
from tests.files.helpers import arcs, read_data

FORMULAS = ["=1+1", "+a", "-2", "@b", "'=c", "=cmd|' /C calc'!A0"]
AWKWARD = [
    *FORMULAS,
    "source",
    "target",
    "id",
    "Total",
    "NA",
    "#N/A",
    "# x",
    "#x",
    "007",
    "7",
    "1.0",
]
AWKWARD += [" a", "a ", "“ a”", 'a"b', "a,b", "a;b", "a\nb", "a\tb", "<&>", "---", "_x0041_", "```"]
AWKWARD += ["graph [ x 1", "a\n*Vertices 2", 'a,\nb"', "Zoë", "Zoe\u0308"]
letters = st.characters(exclude_categories=["Cc", "Cs", "Cn", "Cf"])
texts = st.sampled_from(AWKWARD) | st.text(letters, min_size=1, max_size=4)
amounts = st.one_of(
    st.integers(0, 3),
    st.integers(0, 10**16),
    st.decimals(0, 2000, places=3),
    st.fractions(0, 10, max_denominator=10**7),
    st.floats(0, 1e6),
)
coordinates = st.floats(-1e4, 1e4, width=16)


@st.composite
def networks(draw, ids=texts):
    graph = draw(st.sampled_from([nx.Graph, nx.DiGraph]))()
    for node in draw(st.lists(ids, max_size=5, unique=True)):
        graph.add_node(node, **{name: draw(amounts) for name in ("threshold", "cost", "profit")})
        if draw(st.booleans()):
            graph.add_node(node, x=draw(coordinates), y=draw(coordinates))
    for u in graph:
        for v in draw(st.lists(st.sampled_from(list(graph)), max_size=2)):
            graph.add_edge(u, v, weight=draw(amounts))
    labels = draw(st.lists(texts.filter(str.strip), max_size=2))
    nx.set_node_attributes(graph, dict(zip(graph, labels, strict=False)), "label")
    return mis.Network.from_networkx(graph)


def snapshot(network):
    return network.fingerprint, network.nodes, network.labels, network.positions


@pytest.mark.parametrize("format", WRITE_FORMATS)
@settings(max_examples=int(os.environ.get("EXAMPLES", 40)))
@given(network=networks())
def test_round_trip(format, network):
    spread = mis.simulate(network, network.nodes[:1], 2)
    assert snapshot(read_data(encode(network, format, spread))) == snapshot(network)


@pytest.mark.parametrize("format", WRITE_FORMATS)
def test_every_awkward_name_comes_back(format):
    network = mis.Network.from_networkx(nx.path_graph(AWKWARD, nx.DiGraph))
    assert snapshot(read_data(encode(network, format))) == snapshot(network)


@settings(max_examples=50)
@given(
    networks(
        st.recursive(
            st.text() | st.integers() | st.floats(0, 9), lambda i: st.tuples(i, i), max_leaves=3
        )
    ),
    st.builds(
        Scenario,
        st.none() | st.integers(0),
        st.fractions(0, 99, max_denominator=999),
        st.text(),
        st.text(),
    ),
)
def test_the_saved_format_keeps_ids_of_any_type_and_the_scenario(network, scenario):
    back = saved.loads(saved.dumps(replace(network, scenario=scenario)))
    assert (snapshot(back), back.scenario) == (snapshot(network), scenario)


def test_version_1_stays_readable():
    assert read_data(examples.SAVED).scenario == Scenario(None, Fraction(1, 3), "T")


def test_numpy_ids_are_saved_as_numbers():
    network = mis.Network.from_networkx(nx.Graph([(np.int64(1), (np.int32(2), "x"))]))
    assert read_data(encode(network, "json")).nodes == (1, (2, "x"))


@pytest.mark.parametrize("format", ["graphml", "gexf"])
def test_networkx_reads_the_seeds_and_rounds(format):
    network = read_data("a,b,1/3\nb,c,1\nc,d,1")
    data = encode(network, format, mis.simulate(network, ["a"], 2))
    graph = getattr(nx, f"read_{format}")(io.BytesIO(data))
    assert dict(graph.nodes(data="seed")) == {"a": True, "b": False, "c": False, "d": False}
    assert dict(graph.nodes(data="round")) == {"a": 0, "b": 1, "c": 2, "d": None}
    assert graph.is_directed() and graph.edges["a", "b"]["weight"] == 1 / 3


def test_the_pair_of_csv_tables(tmp_path):
    network = read_data(examples.GML)
    paths = tmp_path / "edges.csv", tmp_path / "nodes.csv"
    mis.write(network, paths[0], nodes=paths[1], solution=mis.simulate(network, ["1"], 1))
    assert snapshot(mis.read(paths[0], nodes=paths[1])) == snapshot(network)
    rows = csv.DictReader(paths[1].read_text("utf-8-sig").splitlines())
    assert [(r["seed"], r["round"]) for r in rows] == [("true", "0"), ("false", "1"), ("false", "")]


def test_no_name_becomes_a_formula():
    graph = nx.path_graph(FORMULAS)
    nx.set_node_attributes(graph, "=label", "label")
    network = mis.Network.from_networkx(graph)
    cells = [c for row in csv.reader(io.StringIO(encode(network, "csv").decode())) for c in row]
    assert "'=1+1" in cells and not any(cell.startswith(tuple("=+-@")) for cell in cells)
    book = openpyxl.load_workbook(io.BytesIO(encode(network, "xlsx")))
    assert [cell.value for cell in book["Nodes"]["A"][1:]] == FORMULAS
    assert "f" not in {cell.data_type for sheet in book for row in sheet for cell in row}


def test_an_edited_number_wins_over_the_exact_one_beside_it():
    text = encode(read_data("a,b,1/3"), "csv").decode()
    assert arcs(read_data(text.replace(repr(1 / 3), "0.5"))) == {("a", "b"): 0.5}


@pytest.mark.parametrize("ids", [(1, "1"), ("", "a"), ("\0", "a")])
def test_ids_that_only_json_can_hold(ids):
    network = mis.Network.from_networkx(nx.Graph([ids]))
    assert read_data(encode(network, "json")).nodes == ids
    with pytest.raises(mis.InputError, match="as JSON"):
        encode(network, "graphml")


def test_a_failed_write_loses_nothing(tmp_path, monkeypatch):
    network, path = read_data("a,b"), tmp_path / "old.csv"
    path.write_text("old")
    other = mis.simulate(read_data("x,y"), ["x"])
    for options in (
        {"format": "png"},
        {"solution": other},
        {"nodes": path},
        {"nodes": tmp_path},
        {"nodes": tmp_path / "no folder" / "nodes.csv"},
    ):
        with pytest.raises(mis.InputError):
            mis.write(network, path, **options)

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(mis.InputError, match="No space left"):
        mis.write(network, path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_a_column_of_the_node_rows_is_not_taken_for_ties():
    text = "source,target,type,y\na,,,0\nb,,,1\na,b,Undirected,\n"
    assert len(read_data(text.encode()).source) == 2


def test_a_saved_file_keeps_other_node_columns_and_a_link_does_not():
    network = read_data("a,b\nb,c", nodes='id,class,sex\na,4a,F\nb,007,\nc,"x""y",M')
    assert read_data(encode(network, "json")).attributes == {
        "class": {"a": "4a", "b": "007", "c": 'x"y'},
        "sex": {"a": "F", "c": "M"},
    }
    assert b"4a" not in saved.dumps(network)
    with pytest.raises(mis.InputError, match='"attributes" is'):
        read_data('{"format": "mis-engine", "version": 1, "nodes": [{"id": 1, "attributes": 2}]}')
