"""Matrices, however their rows and columns are named."""

import numpy as np
import pandas as pd
import pytest

from tests.files.helpers import (
    alternatives_for,
    arcs,
    column,
    error_for,
    has_note,
    links,
    read_data,
)

HEADINGS = ["id{}", "V{}", "X{}", "Node {}", "node{}", "Vertex {}", "alter{}", "s{}", "P_{}", "{}"]


def random_cells(height, width, valued=False):
    random = np.random.default_rng(height * width)
    cells = (random.random((height, width)) < 0.45) * random.integers(
        1, 2 + 4 * valued, (height, width)
    )
    cells[0, 1] = cells[1, 0] = cells[-1, 0] = 1
    if height == width:
        np.fill_diagonal(cells, 0)
    return cells


def expected(cells, rows, columns):
    return {(rows[u], columns[v]): cells[u, v] for u, v in zip(*cells.nonzero(), strict=True)}


@pytest.mark.parametrize("heading", HEADINGS)
@pytest.mark.parametrize("size", [3, 4, 5, 12])
def test_a_square_with_numbered_headings(heading, size):
    names = [heading.format(n + 1) for n in range(size)]
    for valued in (False, True) if size > 3 else [False]:
        cells = random_cells(size, size, valued)
        frame = pd.DataFrame(cells, names, names).astype(object)
        gaps = frame.mask(np.eye(size, dtype=bool))
        for text in (
            frame.to_csv(),
            frame.to_csv(index=False),
            frame.to_csv(index_label="id", sep=";"),
            gaps.to_csv(na_rep="NA", sep="\t"),
            gaps.to_csv(na_rep="NA", index=False),
            frame.to_csv(index_label=False, sep=" "),
            frame.to_csv(index=False, sep=" "),
        ):
            assert arcs(read_data(text)) == expected(cells, names, names), text


@pytest.mark.parametrize("shape", [(5, 3), (3, 6), (18, 14), (40, 4), (4, 9)])
def test_a_rectangle_is_two_mode(shape):
    cells = random_cells(*shape)
    people, events = (
        [f"{stem}{n + 1}" for n in range(k)] for stem, k in zip("PE", shape, strict=True)
    )
    rows, columns = (
        [f"{stem} {n + 1}" for n in range(k)]
        for stem, k in zip(("row", "column"), shape, strict=True)
    )
    frame = pd.DataFrame(cells, people, events)
    for text, tails, heads in (
        (frame.to_csv(), people, events),
        (frame.to_csv(index_label="Name"), people, events),
        (frame.to_csv(index_label=False, sep=" "), people, events),
        (frame.replace({0: "", 1: "x"}).to_csv(index_label="Who"), people, events),
        (frame.to_csv(index=False), rows, events),
        (frame.to_csv(header=False), people, columns),
        (frame.to_csv(index=False, header=False, sep=" "), rows, columns),
        (
            frame.astype(float).to_csv(index=False, header=False, float_format="%.18e"),
            rows,
            columns,
        ),
    ):
        network = read_data(text)
        assert arcs(network) == expected(cells, tails, heads), text
        assert len(network) == sum(shape)


CASES = {
    '"","id1","id2","id3"\n"1",0,1,0\n"2",0,0,1\n"3",0,0,0': "id1>id2 id2>id3",
    '"","V1","V2","V3"\n"1",1,1,0\n"2",0,0,1\n"3",0,0,0': "1>2 2>3",
    ",Ann,Bob,Cy\n0,0,1,0\n1,0,0,1\n2,0,0,0": "Ann>Bob Bob>Cy",
    ",1,2,3\nAnn,0,1,0\nBob,0,0,1\nCy,0,0,0": "Ann>Bob Bob>Cy",
    "name,id1,id2,id3\nAnn,0,1,0\nBob,0,0,2\nCy,0,0,0": "Ann>Bob Bob>Cy:2",
    ",Node 1,Node 2\nNode 1,0,1\nNode 2,3,0": "Node_1>Node_2 Node_2>Node_1:3",
    "0,1,2,3\n1,0,1,0\n2,0,0,1\n3,0,0,0": "1>2 2>3",
    "101,105,110\n0,1,0\n0,0,1\n0,0,0": "101>105 105>110",
    "NA 1 0\n0 NA 1\nNA 0 NA": "1>2 2>3",
    "-,1,0\n0,-,1\n0,0,-": "1>2 2>3",
    ",1,0\n0,,1\n0,0,": "1>2 2>3",
    ",a,b,c\na,N/A,yes,no\nb,no,N/A,yes\nc,no,no,N/A": "a>b b>c",
    "g,h,i,j,k\n0,1,0,0,0\n0,0,1,0,0\n0,0,0,0,0\n0,0,0,0,0\n0,0,0,0,0": "g>h h>i",
    ",ego,alter,Cy\nego,0,1,0\nalter,0,0,1\nCy,0,0,0": "ego>alter alter>Cy",
    "% undirected\n0 1 0\n0 0 1\n0 0 0": "1-2 2-3",
    "Class friendship matrix\n0 1 0\n0 0 1\n0 0 0": "1>2 2>3",
    "Name,Chess,Drama\nAnn,1,0\nBob,1,1\nCy,0,1": "Ann>Chess Bob>Chess Bob>Drama Cy>Drama",
    "id,Chess,Drama\n7,1,0\n8,1,1\n9,0,1": "7>Chess 8>Chess 8>Drama 9>Drama",
    "Name,Up,Jaws,Heat\nAnn,3,0,1\nBob,0,2,0": "Ann>Up:3 Ann>Heat Bob>Jaws:2",
    "Name,E1,E2,E3\nAnn,1,0,0\nBob,0,1,0\nCy,1,0,0": "Ann>E1 Bob>E2 Cy>E1",
    "V1,V2,V3\n1,0,0\n0,1,0\n0,0,1\n1,0,0": "row_1>V1 row_2>V2 row_3>V3 row_4>V1",
    ",1,2,3\n1,1,0,0\n2,0,0,1": "row_1>column_1 row_2>column_3",
    ",0,1,2\n0,1,0,0\n1,0,0,1\n2,0,0,0\n3,0,1,0": "row_0>column_0 row_1>column_2 row_3>column_1",
    "0 0 2 0\n3 0 0 0\n0 0 0 1\n0 4 0 0\n0 0 0 0": "row_1>column_3:2 row_2>column_1:3 "
    "row_3>column_4 row_4>column_2:4",
    "a,b,c,d,Remarks\n0,1,0,0,ok\n0,0,1,0,\n0,0,0,0,ill\n0,0,0,0,": "a>b b>c",
    "Who,Clubs,,\nName,Go,Art,Jazz\nAnn,1,0,0\nBob,0,0,1": "Ann>Go Bob>Jazz",
    "id1,id2,weight\n1,2,1\n2,3,1\n3,1,1": "1>2 2>3 3>1",
    ",甲,乙,丙\n甲,０,１,０\n乙,０,０,２\n丙,０．０,０,０": "甲>乙 乙>丙:2",
    "０,１,０\n０,０,１\n０,０,０": "1>2 2>3",
    ",a,b,c\n,(h),(h),(h)\na,0,2,0\nb,0,0,3\nc,0,0,0": "a>b:2 b>c:3",
    "a,b,c\nkm,km,km\n0,2,0\n0,0,3\n0,0,0": "a>b:2 b>c:3",
    "Name,Go,Art,Jazz\nunit,h,h,min\nAnn,2,0,0\nBob,0,0,3": "Ann>Go:2 Bob>Jazz:3",
    "Wer,Wen,Mal\n2,1,1\n3,1,1\n4,1,1\n5,1,1": "2>1 3>1 4>1 5>1",
    "0,1,1\n1,0,1": "0>1 1>0",
    "0 1 1\n0 2 1\n0 3 1\n1 0 1": "0>1 0>2 0>3 1>0",
    "2,0,1\n3,0,1\n4,1,1\n5,1,1": "2>0 3>0 4>1 5>1",
    "Ann,12,3\nBob,14,1\nCy,12,2\nDee,9,1": "Ann>12:3 Bob>14 Cy>12:2 Dee>9",
    "[[0. 1. 0.]\n [0. 0.\n  2.]\n [0. 0. 0.]]": "1>2 2>3:2",
    ",a,b,c,d\na,\\,1,0,0\nb,0,\\,1,0\nc,0,0,\\,0\nd,0,0,0,\\": "a>b b>c",
    "Name,Likes [Ann],Likes [Bob],Likes [Cy]\nBob,1,,\nAnn,,,2\nCy,,,": "Bob>Ann Ann>Cy:2",
    ",a,b,c,d\na,0,1,0,0\nb,0,0,0,1\nc,1,0,0,0": "a>b b>d c>a",
    "a,b,c,d,e\n,1,,,\n,,,,\n,,,1,\n1,,,,\n,,1,,": "a>b c>d d>a e>c",
    "2 4\n1 0 0 0\n0 0 1 1": "row_1>column_1 row_2>column_3 row_2>column_4",
    ",1,2,3\n,Ann,Bob,Cy\nAnn,0,1,0\nBob,0,0,1\nCy,0,0,0": "Ann>Bob Bob>Cy",
    "     [,1] [,2] [,3]\n[1,]    0    1    0\n[2,]    0    0    2\n[3,]    0    0    0": (
        "1>2 2>3:2"
    ),
    ",a,b,c\na,nan,1,0\nb,0,nan,1\nc,0,0,nan": "a>b b>c",
    "Time,Name,Ask [Ann],Ask [Bob],Ask [Cy],Ask [Dee]\n9:01,Bob,Yes,,,No\n"
    "9:02,Cy,,,,Yes\n9:05,Dee,,,,": "Bob>Ann Cy>Dee",
    "Q1,Q2_1,Q2_2,Q2_3\nName,Ask? - Ann,Ask? - Bob,Ask? - Cy\n"
    '"{""ImportId"":1}",{},{},{}\nAnn,,1,\nCy,1,,\nBob,,,': "Ann>Bob Cy>Ann",
    ",a,b,c,Degree\na,0,1,0,1\nb,0,0,1,1\nc,0,0,0,0\nDegree,0,1,1,": "a>b b>c",
    "Name,Q [Ann],Q [Bob],Q [Cy]\nAnn,,Bob,\nBob,,,Cy\nCy,,,": "Ann>Bob Bob>Cy",
    "Name,Go,Art,Jazz\nAnn,Y,N,N\nBob,N,N,Y": "Ann>Go Bob>Jazz",
    "a,b,c,d,e\n,1,,,\n,,1,,\n,,,,1\n1,,,,\n,,,,": "a>b b>c c>e d>a",
    "Survey,,,,\nTime,Name,Q [Ann],Q [Bob],Q [Cy]\n9:01,Ann,,1,\n9:02,Bob,,,1\n"
    "9:03,Cy,,,": "Ann>Bob Bob>Cy",
}


@pytest.mark.parametrize("text", CASES)
def test_what_is_a_matrix(text):
    assert arcs(read_data(text)) == links(CASES[text])


def test_columns_beside_a_matrix_describe_its_nodes():
    network = read_data("Name,Sex,Ann,Bob,Cy,cost\nAnn,F,0,1,0,4\nBob,M,0,0,1,5\nCy,M,NA,0,0,6")
    assert arcs(network) == links("Ann>Bob Bob>Cy")
    assert column(network, "cost") == {"Ann": 4, "Bob": 5, "Cy": 6}
    assert network.attributes == {"Sex": {"Ann": "F", "Bob": "M", "Cy": "M"}}
    assert has_note(network, "1 missing value")


def test_two_plausible_readings_are_both_offered():
    assert alternatives_for(",V1,V2,V3\nAnn,1,1,0\nBob,0,0,1\nCy,0,0,0") == {
        "matrix": links("Ann>Bob Bob>Cy"),
        "two-mode": links("Ann>V1 Ann>V2 Bob>V3"),
    }
    assert alternatives_for("0 0 2\n3 0 0\n0 0 1\n0 4 0").keys() == {"two-mode", "edges"}


def test_matrices_side_by_side_are_relations():
    text = "Name,Like_A,Like_B,Like_C,Ask_A,Ask_B,Ask_C\nA,0,1,0,0,0,1\nB,,,1,,,\nC,,,,,,"
    assert alternatives_for(text) == {
        "Like": links("A>B B>C"),
        "Ask": links("A>C"),
        "all": links("A>B B>C A>C"),
    }


def test_a_table_of_words_cannot_be_forced_to_be_a_matrix():
    assert "not a matrix of numbers" in error_for("a,b\nb,c\nc,d", format="matrix")
