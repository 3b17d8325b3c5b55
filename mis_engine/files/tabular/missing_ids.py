"""Deciding whether a cell such as NA is a node's name, or stands for nobody."""

import re
from collections.abc import Collection, Set

from mis_engine.files.tabular.ambiguity import MisreadWarning
from mis_engine.files.tabular.reader_types import TextTable
from mis_engine.files.tabular.vocabulary import MISSING
from mis_engine.utils.errors import pluralise, quote

_WHOLE_NUMBER = re.compile(r"(?:0|-?[1-9]\d*)(?:\.0)?")


def find_missing_ids(
    table: TextTable, ids: Collection[str], listed: Set[str], choice: bool | None, notes: list[str]
) -> set[str]:
    """The cells among `ids` that stand for nobody. `listed` are the ids of the node tables."""
    codes = _negative_codes(ids)
    tokens = sorted(cell for cell in MISSING | codes | table.nobody.keys() | {""} if cell in ids)
    missing = set()
    for token in tokens if choice is not False else ():
        if choice:
            evidence = "the missing_ids option says so"
        elif token in listed:
            continue
        elif token in codes:
            evidence = table.nobody.get(token, "")
        else:
            evidence = table.nobody.get(token) or (token and _evidence(ids, listed))
        ends = table.columns[table.roles["source"]], table.columns[table.roles["target"]]
        rows = pluralise(sum(cells.count(token) for cells in ends), "cell")
        if evidence:
            missing.add(token)
            note = (
                f"{quote(token) if token else 'A blank'} in {rows} of {table.name} was read as "
                f"nobody, because {evidence}."
                + (" If it is a name, set the missing_ids option to False." if token else "")
            )
            # A code such as 0 or 99 could also be someone who did not answer.
            notes.append(MisreadWarning(note) if token and token not in MISSING else note)
        elif token:
            warning = (
                f"{quote(token)} in {rows} of {table.name} was read as the name of a node. "
                "If it means nobody, set the missing_ids option to True."
            )
            notes.append(MisreadWarning(warning))
    return missing


def _negative_codes(ids: Collection[str]) -> set[str]:
    """Codes such as -99, if no other id is negative."""
    codes = {code for code in ("-1", "-9", "-99", "-999", "-9999") if code in ids}
    others = (node for node in ids if node not in codes and node not in MISSING)
    return set() if not codes or any(node.startswith("-") for node in others) else codes


def _evidence(ids: Collection[str], listed: Set[str]) -> str:
    if listed:
        return "the node table does not list it"
    others = [node for node in ids if node and node not in MISSING]
    padded = all(map(str.isdigit, others)) and len(set(map(len, others))) == 1
    if others and (padded or all(map(_WHOLE_NUMBER.fullmatch, others))):
        return "the other ids are whole numbers"
    return ""
