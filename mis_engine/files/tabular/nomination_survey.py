"""Nomination surveys: a row for each respondent, and columns in which they name others.

A staff list with a column for each person's manager is such a table too.
"""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import chain, pairwise

from mis_engine.files.tabular import vocabulary
from mis_engine.files.tabular.column_names import (
    NODE_ROLES,
    ROLE_NAMES,
    find_roles,
    name_key,
    quote_list,
)
from mis_engine.files.tabular.column_profile import ColumnProfile
from mis_engine.files.tabular.list_cells import split_cell
from mis_engine.files.tabular.locale_numbers import is_numeric, mostly_numeric
from mis_engine.files.tabular.reader_types import ParsedFile, TextTable
from mis_engine.utils.errors import quote

MAX_ROSTERS = 30
_NO_ANSWER = {"0", "-1", "-8", "-9", "-99", "-999", *("9" * digits for digits in range(2, 8))}
"""Codes for an empty answer, unless a respondent has that id."""
_RESPONDENTS = vocabulary.PEOPLE | {"source", "from", "sender", "nominator", "your"}
_QUESTION = ("q",)
"""The stem of Q1, Q2 and so on, which may ask about anything."""


@dataclass(frozen=True)
class SurveyLayout:
    roster: ColumnProfile
    nominations: list[ColumnProfile]


def infer_survey(columns: list[ColumnProfile], forced: bool) -> SurveyLayout | None:
    """The column of respondents that explains the most other columns, and those columns."""
    columns = list(map(_without_decimal_points, columns))
    stems = Counter(map(_stem, columns))
    layouts = [
        SurveyLayout(roster, _nominations(roster, columns))
        for roster in columns[:MAX_ROSTERS]
        if _may_be_roster(roster, stems, columns)
    ]
    best = max(layouts, key=_rank, default=None)
    if best and best.nominations and (forced or _is_survey(best, columns)):
        return best
    if not forced or len(columns) < 2:
        return None
    later = [column for column in columns[1:] if not column.is_attribute]
    return SurveyLayout(columns[0], later or columns[1:])


def _without_decimal_points(column: ColumnProfile) -> ColumnProfile:
    """Statistics packages may write every id as 7.0."""
    if column.values and all(v.endswith(".0") and v[:-2].isdigit() for v in column.values):
        return ColumnProfile(column.name, [cell.removesuffix(".0") for cell in column.cells])
    return column


def _stem(column: ColumnProfile) -> tuple[str, ...]:
    """The heading without its rank: the same for "Best friend", "Friend 2" and "Other friends"."""
    words = [word for word in column.words if word not in vocabulary.RANKS]
    words = [word.replace("bff", "friend").removeprefix("best").removesuffix("s") for word in words]
    numbers = [at for at, word in enumerate(words) if word.isdigit()]
    return tuple(word for at, word in enumerate(words) if at not in numbers[-1:])


def _may_be_roster(
    column: ColumnProfile, stems: Counter[tuple[str, ...]], columns: list[ColumnProfile]
) -> bool:
    in_series = stems[_stem(column)] > 1 and any(map(str.isdigit, column.words))
    in_series = in_series and _stem(column) != _QUESTION
    # Beside only two ends, such a column numbers the edges.
    numbers_edges = (column.numbers_rows or column.words == ("x",)) and max(stems.values()) < 3
    if in_series or column.is_attribute or numbers_edges:
        return False
    if column.is_unique:
        return True
    has_series = any(stems[_stem(other)] > 1 and _asks_for_names(other) for other in columns)
    return has_series and column.is_named(_RESPONDENTS) and not _asks_for_names(column)


def _asks_for_names(column: ColumnProfile) -> bool:
    return column.is_named(vocabulary.NOMINATIONS) and not column.is_attribute


def _names(column: ColumnProfile, ids: set[str]) -> set[str]:
    """The ids that a column's cells could be naming."""
    cells = (c for cell in column.values for c in ([cell] if cell in ids else split_cell(cell)))
    return {cell.removesuffix(".0") for cell in cells} - (_NO_ANSWER - ids) - vocabulary.MISSING


def _nominations(roster: ColumnProfile, columns: list[ColumnProfile]) -> list[ColumnProfile]:
    ids = set(roster.cells)
    series: dict[tuple[str, ...], list[ColumnProfile]] = {}
    for column in columns:
        is_measure = not roster.is_numeric and mostly_numeric(column.values - _NO_ANSWER)
        is_measure = is_measure or _is_count(column)
        is_other = _stem(column) == _QUESTION and ids.isdisjoint(_names(column, ids))
        if column.sample != roster.sample and not is_measure and not is_other:
            series.setdefault(_stem(column), []).append(column)
    found = {c for group in series.values() if _nominates(group, roster, ids) for c in group}
    return [column for column in columns if column in found]


def _nominates(group: list[ColumnProfile], roster: ColumnProfile, ids: set[str]) -> bool:
    """Whether a column, or a series of them, names respondents.

    Among names the values tell. Among numbers an age or a score can equal an id, so there the
    heading must ask for people too, or the series must behave as nominations do.
    """
    names = set().union(*(_names(column, ids) for column in group))
    if not names or roster.is_numeric != (sum(map(is_numeric, names)) * 2 > len(names)):
        return False
    first = group[0]
    if sum(map(str.__eq__, first.sample, roster.sample)) * 2 > len(roster.sample):
        return False  # another form of the respondent's own name
    known = len(names & ids) / len(names)
    asked = _asks_for_names(first)
    if asked and len(group) > 1 and (known > 0.5 or len(group) > 2 or roster.words != ("id",)):
        return known > 0 or roster.is_named(_RESPONDENTS) or len(group) > 2
    if not roster.is_numeric:
        return known > 0.5 or (asked and known > 0)
    is_network = len(group) > 1 and _stem(first) in (("net",), ("network",))
    if (first.is_attribute and not is_network) or known <= 0.5:
        return False
    if len(group) > 1:
        endpoints = len(group) == 2 and (
            first.is_named(vocabulary.ENTITIES) or len(first.words) < 2
        )
        return not endpoints and _are_distinct_in_rows(group, roster)
    if any(len(split_cell(cell)) > 1 for cell in first.values):
        return True
    is_flag = first.values == {"0", "1"} and "0" not in ids
    return not is_flag and (asked or _is_hierarchy(first, roster))


def _is_count(column: ColumnProfile) -> bool:
    """Whether single numbers stand under a plural, such as "friends"."""
    plural = len(column.words) == 1 and column.words[0].endswith("s") and column.words != ("boss",)
    return plural and all(cell.removesuffix(".0").isdigit() for cell in column.values)


def _is_hierarchy(column: ColumnProfile, roster: ColumnProfile) -> bool:
    """Whether following the column from any row ends at a row that names nobody."""
    rows = zip(roster.sample, column.sample, strict=True)
    above = {node: cell for node, cell in rows if cell in column.values}
    if len(above) < 4 or len(column.values) < 2 or not column.values <= set(roster.sample):
        return False
    for _ in range(len(above).bit_length()):
        above = {node: above.get(top, top) for node, top in above.items()}
    return above.keys().isdisjoint(above.values())


def _are_distinct_in_rows(group: list[ColumnProfile], roster: ColumnProfile) -> bool:
    """Respondents seldom name themselves or anyone twice, whereas scores often repeat."""
    rows = zip(roster.sample, *(column.sample for column in group), strict=True)
    answers = [[c for c in row if is_numeric(c) and c not in _NO_ANSWER] for row in rows]
    return sum(len(set(row)) < len(row) for row in answers) * 10 <= len(answers)


def _rank(layout: SurveyLayout) -> tuple[int, int, bool]:
    ids = set(layout.roster.cells) if layout.nominations else set()
    named = sum(len(_names(column, ids) & ids) for column in layout.nominations)
    return len(layout.nominations), named, layout.roster.is_named(_RESPONDENTS)


def _is_survey(layout: SurveyLayout, columns: list[ColumnProfile]) -> bool:
    """An edge list whose sources happen to differ has one column of nominations too."""
    roster, first = layout.roster, layout.nominations[0]
    leads = columns.index(roster) < columns.index(first)
    if len(layout.nominations) > 1:
        return leads or roster.is_named(_RESPONDENTS)
    after = [column.name for column in columns[columns.index(first) + 1 :]]
    others = [column for column in columns if column not in (roster, first)]
    if abs(columns.index(first) - columns.index(roster)) == 1:
        if not leads or find_roles(after, ("weight", "direction", "tie")):
            return False
        if all(column.is_named(vocabulary.TIMES) for column in others):
            return False
    if not roster.is_named(_RESPONDENTS) and _stem(roster) != _QUESTION:
        return roster is columns[0] and len(columns) > 3 and _asks_for_names(first)
    return leads or len(columns) > 3


def read_survey(table: TextTable, layout: SurveyLayout, notes: list[str]) -> ParsedFile:
    """An edge for each nomination, and the other columns as a node table."""
    roster, nominations = layout.roster, layout.nominations
    cells = [
        (row, at, cell)
        for row, answers in enumerate(zip(*(c.cells for c in nominations), strict=True))
        for at, cell in enumerate(answers)
        if cell
    ]
    rows = [row for row, _, _ in cells]
    columns = {"source": [roster.cells[row] for row in rows], "target": [c[2] for c in cells]}
    relations = _relations(nominations)
    if len(set(relations)) > 1:
        columns["relation"] = [relations[at] for _, at, _ in cells]
    strengths = _strength_columns(table, len(nominations))
    if strengths:
        columns["weight"] = [table.columns[strengths[at]][row] for row, at, _ in cells]
    names = [column.name for column in nominations]
    notes.append(
        f"Each row of {table.name} was read as a node, under {quote(roster.name)}, and those it "
        f"influences, under {quote_list(names)}. "
        "For the reverse, swap the source and target columns."
    )
    codes = {code + ending for code in _NO_ANSWER for ending in ("", ".0")}
    edges = replace(
        table,
        columns=columns,
        place=lambda edge: table.place(rows[edge]),
        roles={name: name for name in columns},
        separate_relations=True,
        nobody=dict.fromkeys(vocabulary.MISSING, "it pads the rows of a survey")
        | dict.fromkeys(codes | _padding(layout, relations), "no respondent has that id"),
    )
    nodes = _respondents(table, roster, {*names, *strengths}, columns)
    return ParsedFile("survey", edges, [nodes], notes=notes)


def _padding(layout: SurveyLayout, relations: list[str]) -> set[str]:
    """The cells that fill up short answers: given twice in a row, and never before a name."""
    repeated: set[str] = set()
    followed: set[str] = set()
    for row in zip(*(column.sample for column in layout.nominations), strict=True):
        answers = [answer for answer in zip(relations, row, strict=True) if answer[1]]
        for (relation, cell), (next_relation, next_cell) in pairwise(answers):
            if relation == next_relation:
                (repeated if cell == next_cell else followed).add(cell)
    return repeated - followed - set(layout.roster.cells)


def _relations(nominations: list[ColumnProfile]) -> list[str]:
    """The relation that each column asks about."""
    stems = list(map(_stem, nominations))
    topics = [set(stem) & vocabulary.NOMINATIONS - {"who", "to", "whom"} for stem in stems]
    ranked = all(len(stem) < len(c.words) for stem, c in zip(stems, nominations, strict=True))
    if len(set(stems)) == len(stems) and (ranked or set.intersection(*topics)):
        return [""] * len(stems)  # such as "First choice" and "Second pick"
    relations: list[str] = []
    for stem, column in zip(stems, nominations, strict=True):
        if relations and stem in ((), ("column",), ("unnamed",)):
            relations.append(relations[-1])  # a heading that spans several columns
        else:
            relations.append(" ".join(stem) if stems.count(stem) > 1 else column.name)
    return relations


def _strength_columns(table: TextTable, wanted: int) -> list[str]:
    """A series such as "Strength 1", "Strength 2", with a column for each nomination."""
    for word in ROLE_NAMES["weight"]:
        series = [
            n for n in table.columns if name_key(n).rstrip("0123456789") == word != name_key(n)
        ]
        if len(series) == wanted:
            return series
    return []


def _respondents(
    table: TextTable, roster: ColumnProfile, used: set[str], edges: dict[str, list[str]]
) -> TextTable:
    """The node table, in the order in which an edge list would mention the nodes."""
    columns = {name: cells for name, cells in table.columns.items() if name not in used}
    columns[roster.name] = roster.cells
    roles = find_roles(columns, NODE_ROLES, {"id": roster.name})
    mentions = chain.from_iterable(zip(edges["source"], edges["target"], strict=True))
    order = {node: at for at, node in enumerate(dict.fromkeys(chain(mentions, roster.cells)))}
    rows = sorted(range(len(table)), key=lambda row: order[roster.cells[row]])
    rows = [row for row in rows if roster.cells[row]]
    return replace(table, columns=columns, roles=roles).take(rows)
