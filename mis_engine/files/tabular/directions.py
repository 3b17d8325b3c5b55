"""What a file says about direction: in a column, or in a comment or title."""

import re
from collections.abc import Iterable

import numpy as np

from mis_engine.files.tabular import vocabulary
from mis_engine.files.tabular.ambiguity import MisreadWarning
from mis_engine.files.tabular.column_names import name_key
from mis_engine.files.tabular.reader_types import TextTable
from mis_engine.model.raw_network import Direction, RawNetwork
from mis_engine.utils.errors import InputError, quote

_WORDS = {
    name_key(word) or word: direction
    for direction, words in (
        (Direction.ONE_WAY, vocabulary.ONE_WAY),
        (Direction.TWO_WAY, vocabulary.TWO_WAY),
    )
    for word in words.split()
} | {"": Direction.UNSTATED}
_OPPOSITE = dict.fromkeys(("true", "yes", "1"), Direction.TWO_WAY)
_OPPOSITE |= dict.fromkeys(("false", "no", "0"), Direction.ONE_WAY)
"""What flags mean under the heading "undirected"."""
_STATEMENT = re.compile(
    r"(?i)(?<![a-z])(?P<not>not (?:an? )?|non[- ]?|(?:no|não) (?=dirigid))?"
    r"(?:(?P<un>un-?)?(?:directed|gerichtet\w*|orientée?s?|orientat[oa]|dirigid[oa]s?)"
    r"|(?P<both>symmetric|bidirectional|(?<=are )mutual))(?![a-z]| by\b)"
    r"(?P<no>(?: graph)?\W{0,2}[:=?]\W{0,3}(?:false|no|0)\b(?! *\w))?"
)
_OPENING = re.compile(r"(?i)[#%/\s]*(?:(?:this is )?an? |\w+: *)?")


def direction_of(cell: str) -> Direction | None:
    """What a cell of a direction column means, if it is a known word or arrow."""
    return _WORDS.get(name_key(cell) if cell[:1].isalpha() else cell)


def stated_direction(lines: Iterable[str], name: str, notes: list[str]) -> Direction:
    """The direction that comments or titles state. One that opens a line outranks others."""
    opening: dict[Direction, str] = {}
    inner: dict[Direction, str] = {}
    for line in lines:
        start = _OPENING.match(line)
        for found in _STATEMENT.finditer(line[:1000]):
            negations = sum(map(bool, found.groups()))
            direction = Direction.TWO_WAY if negations % 2 else Direction.ONE_WAY
            (opening if start and found.start() <= start.end() else inner)[direction] = line
    said = opening or inner
    if len(said) > 1:
        both = f"{name} calls itself both directed and undirected. Set the directed option."
        notes.append(MisreadWarning(both))
    if len(said) != 1:
        return Direction.UNSTATED
    direction, line = said.popitem()
    if direction == Direction.TWO_WAY:
        notes.append(f"The edges go both ways, because {name} says {quote(line)}.")
    return direction


def apply_directions(raw: RawNetwork, table: TextTable) -> None:
    """Give each edge the direction in its row."""
    cells = table.columns[table.roles["direction"]]
    meaning = {cell: direction_of(cell) for cell in dict.fromkeys(cells)}
    for cell in (cell for cell, direction in meaning.items() if direction is None):
        raise InputError(
            f"{table.place(cells.index(cell))}: the direction {quote(cell)} is not known. "
            "Write Directed or Undirected, or leave it blank."
        )
    if name_key(table.roles["direction"]) == "undirected":
        meaning = {cell: _OPPOSITE.get(cell.lower(), own) for cell, own in meaning.items()}
    own = np.array([meaning[cell] for cell in cells], np.int8)
    raw.direction = np.where(own == Direction.UNSTATED, raw.direction, own)
    if meaning.keys() & {"<-", "←"}:
        back = np.array([cell in ("<-", "←") for cell in cells])
        tails, heads = raw.source, raw.target
        raw.source, raw.target = np.where(back, heads, tails), np.where(back, tails, heads)
