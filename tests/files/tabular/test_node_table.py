"""Joining a node table to the edges."""

import pytest

from tests.files.helpers import arcs, column, error_for, has_note, read_data


@pytest.mark.parametrize(
    "table",
    [
        "id,threshold,cost\nb,2,1500\na,0.5,3\nc,1,1",
        "Cost (€);Name;THRESHOLD\n1.500 €;b;2\n3;a;0,5\n1;c;1",
        "b,2,1500\na,0.5,3\nc,1,1",
        "b 2 1500\na 0.5 3\nc 1 1",
        ",threshold,cost\nb,2,1500\na,0.5,3\nc,NA,1",
        ",person,threshold,cost\n0,b,2,1500\n1,a,0.5,3\n2,c,1,1",
        'People\n\nid,name,threshold,cost\n1,b,2,"$1,500"\n2,a,0.5,3\n3,c,1,1',
        "id,threshold,cost\nb,2,1500\na,0.5,3\nb,2,1500\nc,1,1",
        "id,threshold,cost\nb,2,1500\na,0.5,3\nc,1,1\nTotal,,1504",
        '{"b": {"threshold": 2, "cost": 1500}, "a": {"threshold": 0.5, "cost": 3}, "c": {}}',
        '{"threshold": {"b": 2, "a": 0.5, "c": 1}, "cost": {"b": 1500, "a": 3, "c": 1}}',
    ],
)
def test_node_tables(table):
    network = read_data("from,to\na,b", nodes=table)
    assert network.nodes == ("b", "a", "c")
    assert column(network, "threshold") == {"b": 2, "a": 0.5, "c": 1}
    assert column(network, "cost") == {"b": 1500, "a": 3, "c": 1}
    assert arcs(network) == {("a", "b"): 1}


def test_a_node_table_may_share_the_text_with_the_edges():
    edges, nodes = "source,target\na,b\n", "id,threshold\na,3\nb,2\n"
    beside = "source,target,,id,threshold\na,b,,a,3\n,,,b,2"
    for text in (f"{edges}\n{nodes}", f"Nodes\n{nodes}\nEdges\n{edges}", beside):
        assert read_data(text).fingerprint == read_data(edges, nodes=nodes).fingerprint


def test_a_node_table_that_does_not_fit_is_reported():
    assert "none of the ids" in error_for("a,b", nodes="id,cost\n1,2\n2,2")
    assert "row 3: the node 'a' has the cost '3'" in error_for("a,b", nodes="id,cost\na,2\na,3")
    assert "lists edges" in error_for("a,b", nodes="source,target\na,b")
    assert "row 2 (node 'b'): the cost -1 is negative" in error_for("a,b", nodes="id,cost\nb,-1")
    assert has_note(read_data("Ann,Bobby", nodes="id,cost\nAnn,2\nBoby,3"), "Did you mean 'Bobby'")


def test_a_node_table_matches_labels_and_either_form_of_an_accent():
    gml = 'graph [ node [ id 0 label "Ann" cost 5 ] node [ id 1 label "Bob" cost 6 ] ]'
    assert column(read_data(gml, nodes="name,cost\nBob,2"), "cost") == {"0": 5, "1": 2}
    assert column(read_data("Zoë,b", nodes="id,cost\nZoe\u0308,2"), "cost") == {"Zoë": 2, "b": 1}


@pytest.mark.parametrize(("heading", "hint"), [("close1", False), ("post", False), ("cots", True)])
def test_only_a_near_spelling_is_taken_for_a_misspelt_role(heading, hint):
    network = read_data("a,b", nodes=f"id,{heading}\na,1\nb,2")
    assert has_note(network, "Did you mean 'cost'") == hint
