"""Which columns of an edge list are its ends, and whether its first row is a header."""

import pytest

from tests.files.helpers import alternatives_for, arcs, has_note, links, read_data

ROWS = {
    "s": ["1", "2", "4", "3", "1", "2"],
    "t": ["2", "3", "1", "5", "4", "5"],
    "small": ["1", "1", "2", "2", "3", "3"],
    "later": ["2", "3", "3", "4", "5", "4"],
    "group": ["7", "7", "7", "8", "8", "8"],
    "real": ["0.5", "1.25", "2", "2.5", "3.75", "4"],
    "date": [f"2024-03-0{day}" for day in range(1, 7)],
    "word": ["x", "y", "x", "x", "y", "x"],
}
LAYOUTS = [
    "onset=small terminus=later tail=s head=t",
    "onset=small terminus=later head=t tail=s onset.censored=word duration=group",
    "start_time=real end_time=real send_col=s receive_col=t",
    "class=group ego=s alter=t",
    "school=small class=later ego_id=s alter_id=t",
    "alter=t ego=s",
    "AlterID=t EgoID=s",
    "head=t tail=s",
    "head=s relation=word tail=t",
    "t=small i=s j=t",
    "j=t i=s",
    "time=small node_i=s node_j=t",
    "owner=s share=later company=t",
    "investor=s percent=real firm=t",
    "year=group lender=s borrower=t",
    "wave=small nominee=t nominator=s",
    "to_user=t from_user=s from_date=date to_date=date",
    "from=date to=date person1=s person2=t",
    "ego_age=small alter_age=later ego=s alter=t",
    "Klasse=group Wer=s Wen=t",
    "Datum=date Geber=s Nehmer=t",
    "Quelle=s Ziel=t",
    "Destino=t Origen=s",
    "game=small player_a=s player_b=t",
]


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("prefix", ["", "Pupil "])
def test_the_ends_are_found_among_other_columns(layout, prefix):
    rows = ROWS | {end: [prefix + cell for cell in ROWS[end]] for end in "st"}
    columns = [[name, *rows[kind]] for name, kind in (w.split("=") for w in layout.split())]
    text = "\n".join(map(",".join, zip(*columns, strict=True)))
    assert arcs(read_data(text)) == dict.fromkeys(zip(rows["s"], rows["t"], strict=True), 1)


CASES = {
    "owner,share,company\nAnn,25%,Acme\nBob,75%,Acme": "Ann>Acme Bob>Acme",
    "person,club_id,role\nAnn,1,chair\nBob,1,member\nBob,2,chair": "Ann>1 Bob>1 Bob>2",
    "student,class\nAnn,4a\nBob,4a": "Ann>4a Bob>4a",
    "Wer,Wen,Mal\n1,2,5\n1,3,5\n1,4,2\n1,5,3": "1>2 1>3 1>4 1>5",
    "Wer,Wen,Mal\n1,2,3\n3,4,2\n5,6,4": "1>2 3>4 5>6",
    "Wer,Wen,Mal\n0,1,2\n0,2,1\n1,2,4": "0>1 0>2 1>2",
    "Wer,Was,Mal\n70,1,2\n70,2,2\n80,3,1\n80,1,3": "70>1 70>2 80>3 80>1",
    "Ann,0.5,Bob\nBob,2,Cy": "Ann>Bob:0.5 Bob>Cy:2",
    "2024-01-02,1,2\n2024-01-03,2,3": "1>2 2>3",
    "1385982020 1 2\n1385982040 2 3": "1>2 2>3",
    "Trainer,Trainee\nAnn,Bob\nCy,Dee": "Ann>Bob Cy>Dee",
    "Mentor,Protégé\nAnn,Bob\nBob,Cy\nCy,Ann": "Ann>Bob Bob>Cy Cy>Ann",
    "lender,borrower\nAnn,Bob\nCy,Dee": "Ann>Bob Cy>Dee",
    "Absender,Empfänger\np01,p02\np02,p03": "p01>p02 p02>p03",
    "Kuka,Kenet\nAnn Lee,Bob Ray\nBob Ray,Cy Diaz": "Ann_Lee>Bob_Ray Bob_Ray>Cy_Diaz",
    "Fra,Til,Slags\nAnn,Bob,x\nBob,Cy,y\nCy,Ann,x\nCy,Bob,y": "Ann>Bob Bob>Cy Cy>Ann Cy>Bob",
    "Ann,Bob\nCy,Dee\nDee,Eve\nEve,Cy": "Ann>Bob Cy>Dee Dee>Eve Eve>Cy",
    "Wer,Wen,Mal\n9,1,2\n9,2,3\n9,3,1": "9>1 9>2 9>3",
    "record_id,Wer,Wen\n5,1,2\n6,2,3\n8,3,1": "1>2 2>3 3>1",
    "I,J,2\nJ,K,1\nK,I,3": "I>J:2 J>K K>I:3",
    "Owner,Percent owned,Owned\n1,2,3\n1,3,4\n3,1,4": "1>3 1>4 3>4",
    "teacher,student_id,friend_id\nLee,1,2\nLee,1,3\nLee,2,3": "1>2 1>3 2>3",
    "# timestamp,user_a,user_b,rssi\n0,1,2,-80\n300,2,3,-70": "1>2 2>3",
}


@pytest.mark.parametrize("text", CASES)
def test_columns_and_headers_by_their_values(text):
    assert arcs(read_data(text)) == links(CASES[text])


def test_the_reason_for_a_guess_is_noted():
    network = read_data("Klasse,Wer,Wen\n7,1,2\n7,2,3\n8,3,1\n8,1,3")
    assert has_note(network, "share their ids", "'Wer' as the source, 'Wen' as the target")


def test_a_first_row_that_may_be_either_is_offered_both_ways():
    cycle = links("Ann>Bob Bob>Cy Cy>Ann")
    assert alternatives_for("Predator,Quarry\nAnn,Bob\nBob,Cy\nCy,Ann") == {
        "True": cycle,
        "False": cycle | links("Predator>Quarry"),
    }


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("20 1 2\n20 2 3\n40 3 1\n60 1 3", ["20>1:2 20>2:3 40>3:1 60>1:3", "1>2 2>3 3>1 1>3"]),
        ("Eier,Anteil,Firma\nAnn,25,Acme\nBob,75,Acme", ["Ann>Acme Bob>Acme", "Ann>25 Bob>75"]),
    ],
)
def test_two_plausible_pairs_of_columns_are_both_offered(text, readings):
    assert list(alternatives_for(text).values()) == list(map(links, readings))
