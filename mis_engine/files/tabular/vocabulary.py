"""The words that headings and cells use for each role, as `name_key` and `name_words` give them.

The words in other languages are for tables that Gephi, or a person, has written in them.
"""

ROLES = {
    "source": "source from vertex1 fromnodeid sourceid sourcenode sourcenodeid sourcename fromid "
    "fromnode src node1 nodea id1 sender origin influencer startid "
    "origen origem origine fuente fonte sorgente quelle ursprung von bron zdroj źródło kaynak "
    "forrás sursă источник джерело πηγή 源 來源 ソース 소스",
    "target": "target to vertex2 tonodeid targetid targetnode targetnodeid targetname toid "
    "tonode dst dest tgt node2 nodeb id2 receiver recipient destination influenced endid "
    "cible destino objetivo alvo destinazione ziel nach doel cíl cel hedef destinație "
    "цель приемник назначение ціль στόχος 目标 目標 ターゲット 타겟 대상",
    "weight": "weight influence value edgeweight weights wt wgt w strength sign rating freq "
    "tiestrength tieweight linkweight tievalue "
    "poids peso gewicht gewichtung stärke váha waga ağırlık súly pondere vikt vægt paino bobot "
    "вес вага βάρος 权重 權重 重み ウェイト 가중치",
    "direction": "type direction directed isdirected undirected edgetype tipo typ tür típus tip "
    "тип 类型 類型 タイプ 유형",
    "tie": "tie edge link tied linked connected hastie hasedge istie isedge adjacent adjacency",
    "relation": "relation relationship relationtype relationshiptype reltype tietype linktype "
    "edgetype layer layerid relationid predicate interaction interactiontype connectiontype "
    "network kind type wave",
    "id": "vertex id node nodeid vertexid name nodename nodes",
    "label": "label name displayname nodename nodelabel shortlabel étiquette etiqueta rótulo",
    "threshold": "threshold thresholds",
    "cost": "cost costs",
    "profit": "profit profits",
    "x": "x",
    "y": "y",
}
"""Each role's whole headings, best first."""

ENDPOINT_PAIRS = (
    "source>target source>destination source>dest src>dst src>dest src>tgt src>trg from>to "
    "origin>destination orig>dest ego>alter tail>head sender>receiver sender>recipient "
    "send>receive send>recv caller>callee caller>receiver nominator>nominee respondent>nominee "
    "respondent>alter chooser>chosen infector>infectee citing>cited giver>receiver actor>partner "
    "actor>recipient initiator>recipient speaker>listener speaker>addressee rater>ratee "
    "rater>rated trustor>trustee infector>case who>whom von>zu van>naar fra>til de>para de>vers "
    "od>do home>away i>j u>v"
)
"""Words that name a source and its target, alone or in headings such as ego_id and alter_id."""
UNORDERED_PAIRS = "1>2 a>b 0>1 x>y first>second one>two left>right start>end"
"""The same for headings such as person1 and person2, whose order in the table is kept."""

DIRECTED = (
    "directed orienté dirigé dirigée orientée dirigida dirigido direcionado direcionada gerichtet "
    "gericht diretto orientato orientované orientovaná řízené skierowana skierowany skierowane "
    "orientat ориентированное ориентированный ориентированная направленное направленный "
    "направленная орієнтоване"
)
NEGATIONS = "un non no não on niet ne nie не"
"""What turns a word for "directed" into its opposite."""
ONE_WAY = f"{DIRECTED} one-way true yes 1 -> --> → <- ← yönlü irányított 有向 有向的 有向性 방향"
TWO_WAY = (
    "two-way mutual both bidirectional symmetric undirect false no 0 -- - <-> <--> ↔ indiretto "
    "yönsüz irányítatlan 无向 无向的 無向 無向性 무방향 "
) + " ".join(negation + word for negation in NEGATIONS.split() for word in DIRECTED.split())

MISSING = frozenset(
    (
        *("NA", "na", "N/A", "n/a", "N.A.", "n.a.", "#N/A", "<NA>", "NaN", "nan", "NAN", "\\N"),
        *("NULL", "null", "Null", "None", "none", "NONE", "nil", "-", "--", "---", "–", "—"),
        *(".", "?", "nobody", "Nobody", "no one", "No one", "unknown", "Unknown", "missing"),
        *("N/a", "n.a", "NIL", "<null>", "(null)", "undefined", "(blank)", "#REF!", "#VALUE!"),
    )
)
"""Cells that may mean "nobody". Case matters, because Na and Nan are names."""
MISSING_NUMBERS = frozenset(("NA", "N/A", "n/a", "<NA>", "NULL", "null", "."))
"""Cells that count as blank among numbers. NaN is not one: it is an error."""

TRUE = frozenset(("x", "✓", "true", "yes"))


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


PEOPLE = _words(
    "id name node vertex person people user actor character author student pupil child member "
    "employee staff ego respondent participant subject player agent individual case patient "
    "label element owner email"
)
"""Headings of a column that says whose row it is."""
ENTITIES = PEOPLE | _words(
    "company firm organisation organization club event team movie film item product gene protein "
    "city country airport word page paper account director shareholder investor board"
)
NOMINATIONS = _words(
    "friend bestfriend bff alter nomination nominee nominated nom choice pick contact peer "
    "partner colleague coworker classmate buddy pal mate neighbour neighbor advice adviser advisor "
    "mentor confidant reportsto report manager mgr boss supervisor superior parent infector "
    "knows likes follows target to tie link connection who whom enemy mf ff amigo ami freund"
)
"""Headings of a column in which a respondent names others."""
SUPERIORS = _words("manager boss supervisor parent infector")
PARTIES = _words(
    "winner loser giver taker teacher learner lender borrower buyer seller supplier customer "
    "donor recipient sender receiver husband wife spouse host guest protégé mentee helper helped "
    "seeker tutor subordinate leader follower followee followed exporter importer bully victim prey"
)
"""Other headings of the two ends, which show that a row is a header."""
RANKS = _words(
    "first second third fourth fifth sixth best closest next other another st nd rd th a b c d e"
)
TIES = _words("friend friendship advice knows know likes talk trust nominated present y")
"""Headings of a 0/1 column that, where every pair is listed, says which pairs are tied."""
ROW_NUMBERS = _words("edge pair dyad tie link row index no nr record") | {""}
"""Headings of a column that numbers the rows, alone or before "id"."""
TIMES = _words(
    "t time timestamp date datetime day week month year hour onset terminus duration period "
    "wave round step since until season episode"
)
MEASURES = _words(
    "weight share percent percentage pct amount count number num n total score strength closeness "
    "frequency freq rating value size distance stake degree indegree outdegree income salary many"
)
TRAITS = _words("age gender sex race ethnicity religion nationality")
GROUPS = _words(
    "class classroom grade school group cohort department dept netid network net type category "
    "kind role status title level relation relationship layer"
)
TITLES = {
    "edges": _words("edge link arc tie matrix connection"),
    "nodes": _words("node vertex vertice people element attribute"),
}
"""Words in the name of a sheet, or of a file in an archive."""
