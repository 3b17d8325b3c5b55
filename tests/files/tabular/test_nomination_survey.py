"""Nomination surveys and staff lists."""

import pytest

from tests.files.helpers import (
    alternatives_for,
    arcs,
    column,
    error_for,
    has_note,
    links,
    read_data,
    workbook,
)

ANSWERS = {1: [2, 3, 5], 2: [1], 3: [4, 1], 4: [], 5: [3, 2], 6: []}
NAMES = dict(enumerate(["Ann Lee", "Bob", "Cy", "Dee", "Eve", "Flo"], 1))
HEADERS = [
    "ego|alter1|alter2|alter3",
    "id|Nomination1|Nomination2|Nomination3",
    "Student ID|Friend 1|Friend 2|Friend 3",
    "Respondent|Best friend|Second friend|Third friend",
    "pupil|Best friend|Friend 2|Another friend",
    "Name|1st choice|2nd choice|3rd choice",
    "egoID|alterID1|alterID2|alterID3",
    "ID|Q4_1|Q4_2|Q4_3",
    "From|To|To 2|To 3",
    "source|target1|target2|target3",
    "ego|id1|id2|id3",
    "Schüler|Freund A|Freund B|Freund C",
    "id|friend|friend|friend",
]


@pytest.mark.parametrize("header", HEADERS)
@pytest.mark.parametrize("named", [False, True])
def test_every_nomination_is_an_arc_and_attributes_are_no_people(header, named):
    ids = NAMES if named else {n: str(n) for n in ANSWERS}
    wanted = {(ids[u], ids[v]): 1 for u in ANSWERS for v in ANSWERS[u]}
    roster, *questions = header.split("|")
    for padding in ["", "NA", "-", ".", "NULL", "N/A", "0", *([] if named else ["99", "-9"])]:
        for extra in ([], ["gender", "grade", "smokes"]):
            rows = [[roster, *extra, *questions]] + [
                [ids[u], *[str(1 + u % k) for k in range(2, 2 + len(extra))]]
                + [ids[v] for v in named_]
                + [padding] * (3 - len(named_))
                for u, named_ in ANSWERS.items()
            ]
            text = "\n".join(map(",".join, rows))
            network = read_data(text)
            assert (arcs(network), set(network.nodes)) == (wanted, set(ids.values())), text
            assert list(network.attributes) == extra


CASES = {
    "ego,alter1,alter2\n1,7,8\n2,8,9": "1>7 1>8 2>8 2>9",
    "ego,alter1,alter2\n1,2,3.0\n2,1,\n3,1,2.0": "1>2 1>3 2>1 3>1 3>2",
    "ego,wave,alter1,alter2\n1,1,2,3\n2,1,3,NA\n1,2,2,4": "1>2 1>3 1>4 2>3",
    "id,friend1,friend1_age,friend2,friend2_age\n1,2,3,3,1\n2,1,2,,\n3,,,,": "1>2 1>3 2>1",
    "alter1,alter2,alter3,ego\n2,3,4,1\nNA,NA,NA,2\n1,NA,NA,3": "1>2 1>3 1>4 3>1",
    "id,name,boss\n1.0,Ann,\n2.0,Bob,1.0\n3.0,Cy,1.0": "2>1 3>1",
    "About,,Choices,\nName,Age,Friend 1,Friend 2\nAnn,9,Bob,Cy\nBob,8,Ann,\nCy,9,,": (
        "Ann>Bob Ann>Cy Bob>Ann"
    ),
    'Q1,Q2_1,Q2_2\nYour name,A friend,Another\n"{""ImportId"":""QID1""}",{},{}\n'
    "Ann,Bob,Cy\nBob,Ann,\nCy,,": "Ann>Bob Ann>Cy Bob>Ann",
    "id,friend1,strength1,friend2,strength2\n1,2,5,3,4\n2,1,2,,\n3,,,,": "1>2:5 1>3:4 2>1:2",
    "Q1,Q2_1,Q2_2\nYour name,Name a friend,And who else?\nAnn,Bob,Cy\nBob,Ann,\nCy,,": (
        "Ann>Bob Ann>Cy Bob>Ann"
    ),
    "id,friends,boss\n1,2,3\n2,3,1\n3,2,1": "1>3 2>1 3>1",
    "Timestamp,Your name,Who is near you?\n2024-01-02 9:00,Ann,Bob;Cy\n2024-01-02 9:01,Bob,Cy": (
        "Ann>Bob Ann>Cy Bob>Cy"
    ),
    'Name,Class,Friends\nAnn,4a,"Bob, Cy"\nBob,4a,Ann\nCy,4b,': "Ann>Bob Ann>Cy Bob>Ann",
    "id,sex,friends\n1,2,2 3\n2,1,3\n3,1,": "1>2 1>3 2>3",
    "Name,Friends,,\nAnn,Bob,Cy,Dee\nBob,Ann,,\nCy,,,\nDee,,,": "Ann>Bob Ann>Cy Ann>Dee Bob>Ann",
    "id,Name,Age,Best friend\n1,Ann,15,Bob\n2,Bob,16,Cy\n3,Cy,15,Bob": "Ann>Bob Bob>Cy Cy>Bob",
    "Name,Gender,Best friend\nAnn,F,Zed\nBob,M,Yan": "Ann>Zed Bob>Yan",
    "1,2,3,4\n2,1,NA,NA\n3,4,1,NA\n4,NA,NA,NA\n5,1,NA,NA": "1>2 1>3 1>4 2>1 3>4 3>1 5>1",
    "emp_id,name,dept,salary,manager_id\n1,Ann,2,90,\n2,Bob,1,70,1.0\n3,Cy,1,50,2.0": "2>1 3>2",
    "EMPNO,ENAME,JOB,MGR,SAL,DEPTNO\n7839,KING,BOSS,,5000,10\n7698,BLAKE,CLERK,7839,2850,30": (
        "7698>7839"
    ),
    "Name,Title,Reports To\nAnn,CEO,\nBob,CTO,Ann\nCy,Clerk,Bob": "Bob>Ann Cy>Bob",
    "ID,Name,Rating,Supervisor\n1,Ann,3,0\n2,Bob,1,1\n3,Cy,2,2": "2>1 3>2",
    "Name,Best friend\nAnn,Bob\nBob,N/A\nCy,-": "Ann>Bob",
    "infector,case\nNA,a\na,b\na,c": "a>b a>c",
    "id,bestfriend,friend2\n1,2,3\n2,1,.\n3,.,.": "1>2 1>3 2>1",
    "manager,employee\n,Ann\nAnn,Bob\nAnn,Cy": "Ann>Bob Ann>Cy",
    "pair,friend1,friend2\n1,1,2\n2,2,3\n3,1,3\n4,3,4": "1>2 2>3 1>3 3>4",
    "id,person1,person2\n1,2,3\n2,3,4\n3,1,4\n4,1,2": "2>3 3>4 1>4 1>2",
    "id,friend1,friend2\n1,Ann,Bob\n2,Bob,Cy": "Ann>Bob Bob>Cy",
    "Person,Friend,weight\nAnn,Bob,2\nBob,Ann,3": "Ann>Bob:2 Bob>Ann:3",
    "Name,Friends\nAnn,Bob,Cy\nBob,Ann\nCy,Bob": "Ann>Bob Ann>Cy Bob>Ann Cy>Bob",
    "Name,Friend 1,Friend 2,Friend 3\nAnn,Bob,keine,keine\nBob,Ann,Cy,keine\nCy,,,": (
        "Ann>Bob Bob>Ann Bob>Cy"
    ),
    "ID,Name,Abt,Chef\n1,Ann,x,\n2,Bob,x,1\n3,Cy,y,1\n4,Dee,y,2\n5,Eve,y,3": "2>1 3>1 4>2 5>3",
    "ID,1,2,3\nAnn,Bob,Cy,Dee\nBob,Ann,,\nCy,,,\nDee,,,": "Ann>Bob Ann>Cy Ann>Dee Bob>Ann",
    "IPAddress,Progress,Q1,Q2,Q3,Q4\n10.0.0.1,100,Ann,F,Bob,Cy\n"
    "10.0.0.2,100,Bob,M,Ann,\n10.0.0.3,100,Cy,M,,": "Ann>Bob Ann>Cy Bob>Ann",
    'ResponseId,Progress,Q1,Q2\nR_1a,100,Ann,"Bob,Cy"\nR_2b,100,Bob,Ann\nR_3c,100,Cy,': (
        "Ann>Bob Ann>Cy Bob>Ann"
    ),
    "EMP_ID,NAME,PAY,BONUS,MGR_ID\n10,Ann,9,-,-\n11,Bob,7,-,10\n12,Cy,5,-,10\n"
    "13,Di,4,-,11\n14,Ed,4,-,11": "11>10 12>10 13>11 14>11",
    'Q1,Q2,Q3,Q4\nYour id,Gender,Friend 1,Friend 2\n"{""ImportId"":1}",{},{},{}\n'
    "1,2,3,2\n2,2,1,\n3,1,,": "1>3 1>2 2>1",
    "id,friends,friend1,friend2\n1,2,3,4\n2,1,3,\n3,0,,\n4,1,2,": "1>3 1>4 2>3 4>2",
    "id,village,net11,net12\n1,1,2,3\n2,1,3,0\n3,1,0,0": "1>2 1>3 2>3",
    "id,age,friend1,friend2\n1,9,2,3\n2,8,1,\n3,9,,\nTotal,26,3,3": "1>2 1>3 2>1",
    "Your name;Who to go to first?;Who to go to next?\nAnn Lee;Bob;Cy\nBob;Ann Lee;\nCy;;": (
        "Ann_Lee>Bob Ann_Lee>Cy Bob>Ann_Lee"
    ),
    "ID,Your name,Friends,\n,Open-Ended Response,Friend 1,Friend 2\n81,Ann,Bob,Cy\n"
    "82,Bob,Ann,\n83,Cy,,": "Ann>Bob Ann>Cy Bob>Ann",
}


@pytest.mark.parametrize("text", CASES)
def test_what_is_a_survey(text):
    assert arcs(read_data(text)) == links(CASES[text])


def test_a_survey_may_give_thresholds_and_labels():
    rows = [
        ["id", "name", "threshold", "friend1", "friend2"],
        [1, "Ann", 2, 2, 3],
        [2, "Bob", 0, 1],
    ]
    network = read_data(workbook(Data=[*rows, [3, "Cy", 1]]))
    assert arcs(network) == links("1>2 1>3 2>1")
    assert column(network, "threshold") == {"1": 2, "2": 0, "3": 1}
    assert network.labels == {"1": "Ann", "2": "Bob", "3": "Cy"}


def test_the_direction_is_noted_and_can_be_reversed():
    text = "Name,Title,Boss\nAnn,CEO,\nBob,CTO,Ann"
    assert has_note(read_data(text), "under 'Name', and those it influences, under 'Boss'")
    assert arcs(read_data(text, columns={"source": "target"})) == links("Ann>Bob")


def test_two_questions_are_two_relations():
    text = "id,friend1,friend2,advice1,advice2\n1,2,3,3,\n2,1,,3,1\n3,,,,"
    assert alternatives_for(text) == {
        "friend": links("1>2 1>3 2>1"),
        "advice": links("1>3 2>3 2>1"),
        "all": links("1>2 1>3 2>1 2>3"),
    }


def test_the_format_option_makes_any_table_a_survey():
    assert arcs(read_data("a,b,c\nd,e,", format="survey")) == links("a>b a>c d>e")


@pytest.mark.parametrize(
    "text",
    ["Name,Gender,Age\nAnn,F,15\nBob,M,16", "id,gender,grade,race\n1,2,3,1\n2,1,3,3\n3,1,2,1"],
)
def test_a_table_of_attributes_is_no_network(text):
    assert "table of nodes" in error_for(text)
