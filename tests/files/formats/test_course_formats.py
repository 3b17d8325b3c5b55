"""UCINET DL, GDF, VNA, TGF, Kumu's JSON and Netzschleuder's zip."""

import json

import pytest

from tests.files.helpers import (
    alternatives_for,
    arcs,
    column,
    error_for,
    links,
    named_stream,
    read_data,
    zipped,
)

CASES = {
    "DL N = 3\nData:\n0 2 0\n0 0 1\n0 0 0": "1>2:2 2>3",
    "dl n 3 format=fm\nlabels:\na,b,c\ndata:\n0 2 0 0 0\n1 NA 1E38 0": "a>b:2 b>c",
    'DL\nN=2 NM=1\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n"Ann Lee"\n"N 2"\n'
    'COLUMN LABELS:\n"Ann Lee"\n"N 2"\nLEVEL LABELS:\n"Page 1"\nDATA:\n 0 1\n 0 0': "Ann_Lee>N_2",
    "dl n=2\nlabels:\nAnn Lee\nBob Ray\ndata:\n0 1\n0 0": "Ann_Lee>Bob_Ray",
    "dl n=3\nlabels embedded\ndata:\na b c\nC 1 0 0\nA 0 1 0\nB 0 0 0": "c>a a>b",
    "dl n=3 diagonal absent\ndata:\n1 0\n0 2\n0 0": "1>2 2>3:2",
    "dl n=3 format=lowerhalf diagonal=absent\ndata:\n1\n0 2": "1-2 2-3:2",
    "dl n=3 format=upperhalf\ndata:\n0 1 0\n0 2\n0": "1-2 2-3:2",
    "dl nr=2, nc=3\ndata:\n1 0 0\n0 0 1": "row_1>column_1 row_2>column_3",
    "dl nr=2 nc=2\nrow labels:\na b\ncol labels:\nx y\ndata:\n1 0\n1 1": "a>x b>x b>y",
    "dl nr=2 nc=2\nrow labels embedded\ncol labels embedded\ndata:\nx y\na 1 0\nb 0 1": "a>x b>y",
    "dl\nformat=edgelist1\nn=3\ndata:\n1 2 1.5\n2 3\n3 1 0": "1>2:1.5 2>3",
    "DL n=3\nformat = edgelist1\nlabels:\nann, bob, cy\ndata:\n1 2\n3,1": "ann>bob cy>ann",
    "DL n=3\nformat = edgelist1\nlabels embedded:\ndata:\nAnn 7\n7 Cy\nann cy": "Ann>7 7>Cy Ann>Cy",
    "dl n=3 format=el1\nlabels:\na b c\nlabels embedded\ndata:\nc a": "c>a",
    "dl nr=2 nc=2 format=edgelist2\nlabels embedded\ndata:\na x\nb y 2": "a>x b>y:2",
    "dl n=4, format=nodelist1\ndata:\n1 2 3\n4\n3 1": "1>2 1>3 3>1",
    "dl n=3 format=nodelist1 labels embedded data:\na b c\nb c": "a>b a>c b>c",
    "dl n=3 format=nodelist1b\ndata:\n2 2 3\n0\n1 1": "1>2 1>3 3>1",
    "nodedef> name\na\nb\nc\nedgedef> node1,node2\na,b\nb,c": "a-b b-c",
    "nodedef>name VARCHAR\n'a, x'\nO'Neil\nedgedef>node1 VARCHAR,node2 VARCHAR,weight DOUBLE,"
    "directed BOOLEAN default true,color VARCHAR\n'a, x',O'Neil,2,,'1,2,3'\nO'Neil,\"b\",3,false": (
        "a,_x>O'Neil:2 O'Neil-b:3"
    ),
    "*node data\nID age\na 5\nb 6\n*tie data\nfrom to strength\na b 2\nb a 0": "a>b:2",
    '*Node data\n"ID", "x y"\n"a b" 1\nc 2\n*Tie data\nFROM TO\n"a b" c\n*Tie properties\n'
    'FROM TO color\nc "a b" 5': "a_b>c",
    "*tie data\nfrom to talk strength\na b 1 4\nb c 0 2": "a>b:4",
    "*Tie data\nfrom\tto\tknows\nAnn Lee\tBob\t1": "Ann_Lee>Bob",
    "1 Ann Lee\n2 Bob\n3\n#\n1 2 likes a lot\n2 3": "1>2 2>3",
    "1\n2\n#\n1 2 0.5": "1>2:0.5",
    "a First\nb Second\n#\nb a": "b>a",
    "1 2\n2 3\n3 1\n#\n1 3": "1>2 2>3 3>1 1>3",
    "dl,n\nn,m": "dl>n n>m",
}


@pytest.mark.parametrize("text", CASES)
def test_dialects(text):
    assert arcs(read_data(text)) == links(CASES[text])
    assert arcs(read_data(text.replace("\n", "\r\n\r\n").encode("utf-16"))) == links(CASES[text])


@pytest.mark.parametrize(
    "text",
    [
        "dl n=3 nm=2\nmatrix labels:\nwork,play\ndata:\n0 1 0\n0 0 0\n0 0 0\n\n0 2 0\n0 0 1\n0 0 0",
        "dl n=3 nm=2 format=edgelist1\nlevel labels:\nwork\nplay\ndata:\n1 2\n!\n1 2 2\n2 3",
        "*tie data\nfrom to work play\n1 2 1 2\n2 3 0 1",
    ],
)
def test_one_of_several_matrices_must_be_chosen(text):
    readings = alternatives_for(text)
    assert (readings["work"], readings["play"]) == (links("1>2"), links("1>2:2 2>3"))
    assert readings["all"].keys() == links("1>2 2>3").keys()


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        ("dl n=2\n0 1\n0 0", ["no 'data:'"]),
        ("dl n=2\ndata:\n0 1\n0", ["ends before", "2 × 2"]),
        ("dl n=2\ndata:\n0 1\n0 0\n0 1", ["line 5", "past the end"]),
        ("dl n=2\ndata:\n0 x1\n0 0", ["line 3", "'x1'"]),
        ("dl n=3\nlabels:\na b\ndata:", ["2 labels for 3 nodes"]),
        ("dl n=2 format=edgelist1\ndata:\n1 3", ["line 3", "'3' is not a node"]),
        ("dl n=2 format=edgelist1\nlabels embedded\ndata:\na b\nb c", ["line 5", "'c'"]),
        ("dl n=3 format=nodelist1\ndata:\n1 2\n3 x", ["line 4", "'x' is not a node"]),
        ("dl n=2 format=blockmatrix\ndata:", ["'blockmatrix'"]),
        ("nodedef>name,label\na,Lee, Ann", ["line 2", "more values"]),
        ("edgedef>node1,node2,directed\na,b,maybe", ["line 2", "'maybe'"]),
        ("*tie data\nfrom to\nAnn Lee Bob", ["line 3", "more values"]),
        ("1 a\n2 b\n#\n1 2\n2 1\n2", ["line 6", "no target"]),
    ],
)
def test_a_refusal_names_the_cause(text, phrases):
    message = error_for(text)
    assert all(phrase in message for phrase in phrases), message


def test_labels_positions_and_attributes_of_nodes():
    gdf = "nodedef>name,label,sex VARCHAR,x DOUBLE,y DOUBLE,cost INT default 4\na,'Lee, Ann',F,1,-2"
    vna = (
        '*node data\nID name sex cost\na "Lee, Ann" F 4\n'
        "*node properties\nID x y color shape\na 1 2 255 1"
    )
    for network in map(read_data, (gdf, vna)):
        assert (network.labels, network.positions) == ({"a": "Lee, Ann"}, {"a": (1, 2)})
        assert (network.attributes, column(network, "cost")) == ({"sex": {"a": "F"}}, {"a": 4})
    assert read_data(named_stream("x.tgf", "1 Ann Lee")).labels == {"1": "Ann Lee"}


def test_kumu_json():
    blueprint = {
        "elements": [{"label": name, "type": "Person"} for name in ("Ann", "Bob", "Cy", "Dee")],
        "connections": [
            {"from": "Ann", "to": "Bob|Cy", "direction": "directed"},
            {"from": "Bob", "to": "Cy", "direction": "mutual", "type": "Work"},
        ],
    }
    network = read_data(json.dumps(blueprint))
    assert (arcs(network), len(network)) == (links("Ann>Bob Ann>Cy Bob-Cy"), 4)
    project = {
        "elements": [{"_id": f"e{n}", "attributes": {"label": "AB"[n]}} for n in range(2)],
        "connections": [
            {"_id": "c", "from": "e0", "to": "e1", "direction": "directed", "reversed": True}
        ],
        "maps": [],
    }
    network = read_data(json.dumps(project))
    assert (arcs(network), network.labels) == (links("e1>e0"), {"e0": "A", "e1": "B"})


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("", ["", "", ""]),
        (", name, year", [",Ann,1990", ",Bob,1991", ",Cy,1992"]),
        (", id, label, value", [",1,Ann,5", ",2,Bob,6", ",0,Cy,7"]),
        (", club", [",1", ",2", ",2"]),
    ],
)
def test_netzschleuder(header, rows):
    nodes = "".join(f'{n}{row},"array([0.5, -1.25])"\n' for n, row in enumerate(rows))
    files = {
        "edges.csv": "# source, target, time, weight\n0,1,7,2\n",
        "nodes.csv": f"# index{header}, _pos\n{nodes}",
        "gprops.csv": '# prop_name, value\nname,club\ndescription,"Who knows whom"\n',
    }
    network = read_data(zipped(files))
    assert (network.nodes, arcs(network)) == (("0", "1", "2"), links("0>1:2"))
    assert column(network, "threshold") == {"0": 1, "1": 1, "2": 1}
    assert network.label("0") == ("Ann" if "Ann" in nodes else "0")


def test_vna_ties_without_a_header_and_gdf_decimals():
    vna = "*node data\nID\na\nb\nc\n*tie data\na b 2\nb c 1"
    gdf = "edgedef>n1,n2,weight DECIMAL(5,2),directed BOOLEAN\na,b,2,true\nb,c,1,true"
    assert arcs(read_data(vna)) == arcs(read_data(gdf)) == links("a>b:2 b>c")


def test_a_kumu_connection_may_have_a_list_of_ends():
    text = '{"elements": [], "connections": [{"from": "Ann", "to": ["Bob", "Cy"]}]}'
    assert arcs(read_data(text)) == links("Ann>Bob Ann>Cy")
