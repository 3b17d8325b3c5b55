"""Lists of all pairs, and files with several relations."""

from itertools import combinations, permutations, product

import pytest

from tests.files.helpers import (
    alternatives_for,
    arcs,
    error_for,
    has_note,
    links,
    read_data,
    warnings_for,
)

TIES = links("1>2 2>3 1>4")
PAIRS = {
    "ordered": list(permutations("12345", 2)),
    "with loops": list(product("12345", repeat=2)),
    "unordered": list(combinations("12345", 2)),
    "in two classes": [*permutations("1234", 2), *permutations("567", 2)],
}


@pytest.mark.parametrize("pairs", PAIRS)
@pytest.mark.parametrize(
    "heading", ["edge", "tie", "friendship_tie", "advice", "y", "kennt", "value", "weight", None]
)
def test_a_zero_is_no_arc_and_its_nodes_stay(pairs, heading):
    for no, yes in [("0", "1"), ("0.0", "1.0"), ("FALSE", "TRUE"), ("no", "yes")][
        : 4 if heading else 2
    ]:
        rows = [f"{u},{v},{yes if (u, v) in TIES else no}" for u, v in PAIRS[pairs]]
        network = read_data("\n".join([f"ego,alter,{heading}"] * bool(heading) + rows))
        assert arcs(network) == TIES
        assert set(network.nodes) == {node for pair in PAIRS[pairs] for node in pair}


CASES = {
    "from,to,tie\na,b,1\nb,c,0\nc,a,NA": "a>b",
    "ego,alter,social_tie\n1,2,0\n1,3,5.625\n2,3,1.5": "1>3:5.625 2>3:1.5",
    "from,to,tie,weight\na,b,1,3\nb,c,0,4": "a>b:3",
    "from,to,same_sex,tie\na,b,0,1\nb,c,1,0": "a>b",
    "from,to,friend\na,b,1\nb,c,0": "a>b b>c",
    "from,to,strong_tie\na,b,1\nb,c,0": "a>b b>c",
    "a,b,friends\nAnn,Bob,yes\nAnn,Cy,no\nBob,Cy,yes": "Ann>Bob Bob>Cy",
    "edge,from,to\n0,a,b\n1,b,c": "a>b b>c",
    "from,to,weight\na,b,1\nb,c,0": "a>b b>c:0",
    "name,club,member\nAnn,x,1\nAnn,y,0\nBob,x,0\nBob,y,1\nCy,x,0\nCy,y,0": "Ann>x Bob>y",
    "from,to,knows\na,b,1\na,c,\nb,c,1": "a>b b>c",
}


@pytest.mark.parametrize("text", CASES)
def test_what_is_a_tie_column(text):
    assert arcs(read_data(text)) == links(CASES[text])


def test_a_tie_column_can_be_chosen_or_ignored():
    assert arcs(read_data("a,b,ok\nx,y,1\ny,z,0", columns={"tie": "ok"})) == links("x>y")
    assert len(arcs(read_data("from,to,tie\nx,y,1\ny,z,0", columns={"tie": None}))) == 2
    assert "row 3: 'maybe'" in error_for("from,to,ok\nx,y,1\ny,z,maybe", columns={"tie": "ok"})


def test_one_of_several_tie_columns_must_be_chosen():
    text = "ego,alter,friend_tie,task_tie\n1,2,1,0\n1,3,0,0.5\n2,3,0,0"
    assert alternatives_for(text) == {
        "friend_tie": links("1>2"),
        "task_tie": links("1>3:0.5"),
        "all": links("1>2 1>3"),
    }
    assert arcs(read_data(text, columns={"tie": "friend_tie"})) == links("1>2")


@pytest.mark.parametrize(
    "text",
    [
        "from,to,relation,weight\n1,2,advice,2\n1,2,trust,3\n2,3,trust,1",
        "Source,Target,Type,Weight\n1,2,advice,2\n1,2,trust,3\n2,3,trust,1",
        '*Vertices 3\n*Arcs :1 "advice"\n1 2 2\n*Arcs :2 "trust"\n1 2 3\n2 3 1',
        '*Vertices 3\n*Arcs :1 "advice"\n*Arcs :2 "trust"\n*Arcs\n1: 1 2 2\n2: 1 2 3\n2: 2 3 1',
        "digraph { 1->2 [layer=advice weight=2]; edge [layer=trust]; 1->2 [weight=3]; 2->3 }",
    ],
)
def test_labelled_relations_are_merged_with_a_warning_or_chosen(text):
    assert arcs(read_data(text)) == links("1>2:5 2>3")
    assert "'advice', 'trust'" in warnings_for(text)[0]
    assert not has_note(read_data(text, relation="all"), "read together")
    advice = read_data(text, relation="Advice")
    assert (arcs(advice), len(advice)) == (links("1>2:2"), 3)
    assert "Did you mean 'trust'" in error_for(text, relation="thrust")


def test_each_edge_keeps_its_direction_when_a_relation_is_chosen():
    text = '*Vertices 3\n*Arcs :1 "a"\n1 2\n*Edges :2 "b"\n2 3'
    assert arcs(read_data(text, relation="b")) == links("2-3")
