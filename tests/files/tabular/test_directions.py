"""Directions and weights that a file states."""

import pytest

from tests.files.helpers import arcs, links, read_data, warnings_for

UNDIRECTED = [
    "% undirected",
    "# 3 nodes, 2 undirected edges",
    "# Karate club (UNDIRECTED, unweighted)",
    "// non-directed graph",
    "# directed: false",
    "# Directed = 0",
    "# The ties are not directed.",
    "# Undirected version of a directed graph",
    "undirected",
    "# ungerichteter Graph",
    "% graphe non orienté",
    "# symmetric",
    "# Ties are mutual",
    "Undirected friendship ties of class 4b",
]
DIRECTED = ["% directed", "# 2 directed edges", "# undirected: no", "# Films directed by Ann"]


@pytest.mark.parametrize("line", UNDIRECTED + DIRECTED)
@pytest.mark.parametrize("body", ["1 2\n2 3", "from,to\n1,2\n2,3"])
def test_a_comment_or_title_states_the_direction(line, body):
    wanted = "1-2 2-3" if line in UNDIRECTED else "1>2 2>3"
    assert arcs(read_data(f"{line}\n{body}")) == links(wanted)
    assert arcs(read_data(f"{line}\n{body}", directed=True)) == links("1>2 2>3")


@pytest.mark.parametrize("body", ["1 2 {}\n2 3 {}", "1: 2\n2: 3\n"])
def test_other_text_formats_state_it_too(body):
    assert arcs(read_data(f"# undirected\n{body}")) == links("1-2 2-3")


@pytest.mark.parametrize(
    "text",
    [
        "from,to\n# undirected\n1,2\n2,3",
        "1 2\n2 3\n# 2 undirected edges\n",
        "from,to,undirected\n1,2,TRUE\n2,3,TRUE",
        "from,to,is_directed\n1,2,no\n2,3,no",
    ],
)
def test_it_may_be_stated_further_down(text):
    assert arcs(read_data(text)) == links("1-2 2-3")


def test_a_contradiction_gets_a_warning():
    assert "both" in warnings_for("# made undirected from directed data\n1 2")[0]


@pytest.mark.parametrize(
    ("header", "one_way", "two_way"),
    [
        ("Source,Destination,Type,Poids", "Orienté", "Non orienté"),
        ("Source,Cible,Type,Poids", "Dirigé", "Non-dirigé"),
        ("Origen,Destino,Tipo,Peso", "Dirigida", "No dirigida"),
        ("Origem,Destino,Tipo,Peso", "Dirigido", "Não dirigido"),
        ("Quelle,Ziel,Typ,Gewicht", "Gerichtet", "Ungerichtet"),
        ("Bron,Doel,Type,Gewicht", "Gericht", "Niet-gericht"),
        ("Zdroj,Cíl,Typ,Váha", "Orientované", "Neorientované"),
        ("Источник,Цель,Тип,Вес", "Ориентированное", "Неориентированное"),
        ("源,目标,类型,权重", "有向的", "无向的"),
        ("ソース,ターゲット,タイプ,重み", "有向", "無向"),
        ("From,To,Art,Strength", "directed", "undirected"),
    ],
)
def test_headings_and_directions_in_other_languages(header, one_way, two_way):
    network = read_data(f"{header}\na,b,{one_way},2.0\nb,c,{two_way},3.0")
    assert arcs(network) == links("a>b:2 b-c:3")
