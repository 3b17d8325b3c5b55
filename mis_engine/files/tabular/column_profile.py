"""The evidence about one column: the words of its heading, and a sample of its values."""

import re
from collections.abc import Set
from dataclasses import dataclass
from functools import cached_property

from mis_engine.files.tabular import vocabulary
from mis_engine.files.tabular.column_names import name_key, name_words
from mis_engine.files.tabular.locale_numbers import is_numeric, mostly_numeric
from mis_engine.files.tabular.reader_types import TextTable

SAMPLE = 2000
MAX_PROFILES = 200
DATE = re.compile(r"(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d\d?:\d\d)(?!\d).*")
UNIX_TIME = re.compile(r"([6-9]\d{8}|[1-3]\d{9})(\d{3}|\.\d+)?")
_FRACTIONAL = re.compile(r"[-+]?\d*[.,]0*[1-9]\d*|.*%")
_NOT_ID_WORDS = vocabulary.TIMES | vocabulary.MEASURES | vocabulary.TRAITS | vocabulary.GROUPS


@dataclass(frozen=True, eq=False)
class ColumnProfile:
    name: str
    cells: list[str]

    @cached_property
    def words(self) -> tuple[str, ...]:
        return name_words(self.name)

    @cached_property
    def sample(self) -> list[str]:
        return self.cells[:SAMPLE]

    @cached_property
    def values(self) -> set[str]:
        """The distinct cells of the sample, but for blank and missing ones."""
        return set(self.sample) - vocabulary.MISSING - {""}

    @cached_property
    def is_numeric(self) -> bool:
        return mostly_numeric(self.values)

    @cached_property
    def is_unique(self) -> bool:
        """Whether every row has a value of its own."""
        return len(set(self.sample) - {""}) == len(self.sample) > 0

    @cached_property
    def holds_dates(self) -> bool:
        return bool(self.values) and all(map(DATE.fullmatch, self.values))

    @cached_property
    def holds_fractions(self) -> bool:
        numbers = all(is_numeric(cell) and cell.count(",") < 2 for cell in self.values)
        return numbers and any(map(_FRACTIONAL.fullmatch, self.values))

    @property
    def numbers_rows(self) -> bool:
        """Whether the heading is like "row" or "edge_id", and no value repeats."""
        key = re.sub("(?<=.)id$", "", name_key(self.name))
        return key in vocabulary.ROW_NUMBERS and self.is_unique

    def is_named(self, words: Set[str]) -> bool:
        """Whether the heading has one of these words, or its plural."""
        return any(word in words or word.removesuffix("s") in words for word in self.words)

    @cached_property
    def is_attribute(self) -> bool:
        """Whether the heading or the values show a time, a measure or a category, not ids."""
        if self.holds_dates or self.holds_fractions:
            return True
        nouns = [word for word in self.words if not word.isdigit()]
        if nouns[-1:] in (["id"], ["name"], ["number"]) and len(nouns) > 1:
            nouns.pop()  # a class id is a class, and a student number is a student
        if len(nouns) > 1 and nouns[0] in ("n", "no", "num", "number", "how", "percent", "pct"):
            return True
        if nouns[-2:-1] in (["in"], ["at"], ["this"], ["your"], ["the"]) and len(nouns) > 2:
            return False  # such as "Best friend in class"
        last = nouns[-1] if nouns else ""
        if len(last) == 1 and len(self.words) > 1:
            return False
        if last in vocabulary.MEASURES and self.values and not self.is_numeric:
            return False
        return last in _NOT_ID_WORDS or last.removesuffix("s") in _NOT_ID_WORDS


def profile_columns(table: TextTable) -> list[ColumnProfile]:
    columns = list(table.columns.items())[:MAX_PROFILES]
    return [ColumnProfile(name, cells) for name, cells in columns]


def is_row_index(cells: list[str]) -> bool:
    sample = cells[:SAMPLE]
    return any(sample == [str(n + first) for n in range(len(sample))] for first in (0, 1))
