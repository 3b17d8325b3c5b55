"""Several names in one cell."""

import pytest

from tests.files.helpers import arcs, links, read_data, warnings_for

LISTS = ["Bob|Cy", "Bob | Cy", "Bob;Cy", "Bob; Cy;", '"Bob, Cy"', '"Bob\nCy"', "\"['Bob', 'Cy']\""]


@pytest.mark.parametrize("cell", LISTS)
@pytest.mark.parametrize("header", ["From,To\n", "Name,Friends\n", ""])
def test_each_name_gets_an_arc(cell, header):
    assert arcs(read_data(f"{header}Ann,{cell}\nBob,Cy\nCy,Ann")) == links(
        "Ann>Bob Ann>Cy Bob>Cy Cy>Ann"
    )


CASES = {
    "From,To\nAnn,Bob|Cy": "Ann>Bob Ann>Cy",
    "Ann,Bob;Cy\nDee,Eve;Flo": "Ann>Bob Ann>Cy Dee>Eve Dee>Flo",
    "from;to;weight\nAnn;Bob,Cy;2\nBob;Cy;1\nCy;Bob;1": "Ann>Bob:2 Ann>Cy:2 Bob>Cy Cy>Bob",
    "from,to\na|b,c|d\na,d": "a>c a>d b>c b>d",
    'from,to\n"Lee, Ann","Ray, Bob"\n"Ray, Bob",Cy': "Lee,_Ann>Ray,_Bob Ray,_Bob>Cy",
    "Lee, Ann;Bob\nRay, Cy;Bob": "Lee,_Ann>Bob Ray,_Cy>Bob",
    'from,to\nAnn,"Acme, Inc."\nBob,"Acme, Inc."': "Ann>Acme,_Inc. Bob>Acme,_Inc.",
    "from,to\nAnn,AT&amp;T": "Ann>AT&amp;T",
    "from,to\ngi|1,gi|2\ngi|2,gi|3": "gi|1>gi|2 gi|2>gi|3",
    "from,to\nAnn,Ann Lee\nLee,Ann": "Ann>Ann_Lee Lee>Ann",
    'from,to\nAnn,"Bob, Cy and Dee"\nBob,Ann & Cy\nCy,Dee\nDee,Ann': (
        "Ann>Bob Ann>Cy Ann>Dee Bob>Ann Bob>Cy Cy>Dee Dee>Ann"
    ),
    'from,to\n1,"c(2, 3)"\n2,"c(1, 4)"': "1>2 1>3 2>1 2>4",
}


@pytest.mark.parametrize("text", CASES)
def test_what_is_a_list(text):
    assert arcs(read_data(text)) == links(CASES[text])


def test_the_option_and_the_node_table_overrule():
    assert arcs(read_data("from,to\na,b|c", split=False)) == links("a>b|c")
    assert arcs(read_data("from,to\na,b|c", nodes="id\na\nb|c")) == links("a>b|c")
    assert arcs(read_data("from,to\na,b and c", split=" and ")) == links("a>b a>c")


@pytest.mark.parametrize("text", ["from,to\nAnn,Bob & Cy\nBob,Cy", "from,to\nAnn,Ray; Bob"])
def test_a_doubtful_cell_gets_a_warning(text):
    assert "split option" in warnings_for(text)[0]


def test_a_name_on_two_lines_is_one_name():
    assert read_data('from,to\nAcme,"Acme\nEurope"').nodes == ("Acme", "Acme\nEurope")
