"""Warnings about a result that looks misread."""

import pytest

from tests.files.helpers import read_data, warnings_for


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("a,b\nb,c\nSource,Target\nc,a", "named like a heading: 'Source', 'Target'"),
        ("a,NULL\nb,NULL\nc,NULL", "'NULL' in 3 cells"),
        ("from,to,cc\na,b,c\nb,c,a\na,c,b", "also named under 'cc'"),
        ("1 2 30 40 50 60 70 80\n2 3 31 41 51 61 71 81", "Most cells"),
        ("from,to\n1,2\n2,-99\n3,-99", "'-99' in 2 cells"),
        ("p1,p2,wed\nAnn,Bob,TRUE\nAnn,Cy,FALSE\nBob,Cy,FALSE", "If 'wed' says which pairs"),
        ("Wer,Wen,Mal\n9,1,2\n9,2,3\n9,3,1", "'Mal' was not used, though it shares ids"),
        ("Source,Target,Type,Id,Label,Weight\na,b,Suuntaamaton,0,,1", "no known direction"),
        ("0.5,1.5\n1.5,2.25", "do not look like ids"),
        ("5,5\n6,6\n7,7\n7,8", "3 of the 4 rows join a node to itself"),
        ("Ann,Bob\nCy,Dee\nDee,Eve\nEve,Cy", "If it is a header"),
    ],
)
def test_a_sign_comes_first_among_the_notes(text, phrase):
    assert phrase in warnings_for(text)[0]
    first = read_data(text).notes[0]
    assert phrase in first and type(first) is str


@pytest.mark.parametrize(
    "text",
    [
        "Ann,Bob\nBob,Cy",
        "from,to\n-2,-1\n-1,0",
        "Source,Target,Type,Id,Label,timeset,Weight,book,colour\na,b,Directed,0,x,,1,1,red",
        "onset,terminus,tail,head,duration\n0,4,1,2,4\n1,3,2,3,2",
    ],
)
def test_a_plain_file_has_none(text):
    assert warnings_for(text) == []
