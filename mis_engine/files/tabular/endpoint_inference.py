"""Inferring which two columns of an edge list hold the source and the target."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from mis_engine.files.base.lines import is_integer
from mis_engine.files.tabular import vocabulary
from mis_engine.files.tabular.column_names import endpoint_pairs, numbered_pairs
from mis_engine.files.tabular.column_profile import UNIX_TIME, ColumnProfile, is_row_index
from mis_engine.utils.errors import suggest

MAX_CANDIDATES = 12
MAX_WEIGHT_SCALE = 10
"""A column with so few distinct whole numbers could hold weights."""
_ARROWS = {"->", "-->", "→", "--", "-", "<->", "<-->", "↔", "<-", "←"}
_PERSONS = (vocabulary.PEOPLE | vocabulary.NOMINATIONS) - {"id", "label"}
_Pair = tuple[ColumnProfile, ColumnProfile]


@dataclass(frozen=True)
class EndpointGuess:
    source: str
    target: str
    reason: str = ""
    """What shows it, as a clause that follows the file's name."""
    rival: tuple[str, str] | None = None
    """Another pair that is about as plausible."""


def endpoints_by_name(columns: list[ColumnProfile]) -> EndpointGuess | None:
    """Two headings that name the ends: source and target, ego and alter, node_i and node_j."""
    by_name = {column.name: column for column in columns}
    pairs = [(by_name[source], by_name[target]) for source, target in endpoint_pairs(by_name)]
    # "From" and "to" may be the start and the end of a period.
    best = next((pair for pair in pairs if not _is_period(*pair)), None)
    if best is None and pairs and len(columns) < 4:
        best = pairs[0]
    if best is None:
        return None
    source, target = best
    if source.words == ("tail",) and any(c.words in (("relation",), ("rel",)) for c in columns):
        source, target = target, source  # a knowledge graph's triples run from head to tail
    return EndpointGuess(source.name, target.name)


def _is_period(start: ColumnProfile, end: ColumnProfile) -> bool:
    if start.holds_dates and end.holds_dates:
        return True
    if start.words != ("from",) or not start.values or is_row_index(start.sample):
        return False
    years = all(is_integer(v) and 1800 <= int(v) <= 2100 for v in start.values | end.values)
    rows = zip(start.sample, end.sample, strict=True)
    return years and all(first <= last for first, last in rows if last in end.values)


def endpoints_by_value(
    columns: list[ColumnProfile], roles: dict[str, str], has_names: bool
) -> EndpointGuess | None:
    """The likeliest ends, where the header names one of them or neither."""
    free = [column for column in columns if column.name not in roles.values()]
    if named := next((c for c in columns if c.name in _named_ends(roles)), None):
        return _other_end(named, "source" in roles, free, columns)
    if len(free) < 2:
        return None
    if len(free) > 2 and free[1].sample and set(free[1].sample) <= _ARROWS:
        return EndpointGuess(free[0].name, free[2].name)
    candidates = _candidates(free[:MAX_CANDIDATES], has_names)
    by_name = {column.name: column for column in candidates if has_names}
    for one, other in numbered_pairs(by_name):
        pair = by_name[one], by_name[other]
        if pair[0].is_named(vocabulary.ENTITIES) or _overlap(pair) >= _overlap(candidates[:2]) > 0:
            source, target = sorted((one, other), key=list(by_name).index)
            return EndpointGuess(source, target)
    first: _Pair = candidates[0], candidates[1]
    best = max(combinations(candidates, 2), key=_overlap)
    if all(c.is_named((vocabulary.ENTITIES | vocabulary.NOMINATIONS) - {"id"}) for c in first):
        people = all(c.is_named(vocabulary.NOMINATIONS | vocabulary.PEOPLE) for c in best)
        best = best if people else first
    elif _overlap(best) > 2 * _overlap(first) and all(c.is_named(_PERSONS) for c in best):
        return EndpointGuess(best[0].name, best[1].name, "has two columns that share their ids")
    parties = [column for column in candidates if column.is_named(vocabulary.PARTIES)]
    if len(parties) == 2 and _overlap(parties):
        return EndpointGuess(parties[0].name, parties[1].name)
    neighbours = columns.index(best[1]) == columns.index(best[0]) + 1
    if _overlap(best) > 2 * _overlap(first) and _is_informative(best, neighbours):
        if verdict := _by_overlap(first, best, has_names):
            return verdict
    elif not _overlap(first) and len(candidates) > 2 and (verdict := _by_kind(candidates)):
        return verdict
    skipped = first != (free[0], free[1])
    reason = "has times, measures or groups in its other columns" if skipped else ""
    return EndpointGuess(first[0].name, first[1].name, reason)


def _named_ends(roles: dict[str, str]) -> list[str | None]:
    return [roles.get("source"), roles.get("target")]


def _other_end(
    named: ColumnProfile, is_source: bool, free: list[ColumnProfile], columns: list[ColumnProfile]
) -> EndpointGuess | None:
    near = [c for c in free if suggest(c.name, ["target" if is_source else "source"])]
    ids = [column for column in free if not (column.is_attribute or column.numbers_rows)] or free
    alike = sorted(ids, key=lambda column: -len(column.values & named.values))
    if not near and not (alike and (alike[0].values & named.values or named in columns[:2])):
        return None
    other = (near or alike)[0].name
    return EndpointGuess(named.name, other) if is_source else EndpointGuess(other, named.name)


def _candidates(free: list[ColumnProfile], has_names: bool) -> list[ColumnProfile]:
    """The columns that could hold ids: at least two."""
    if len(free) > 2 and _counts_rows_or_time(free, has_names):
        free = free[1:]
    ids = [column for column in free if not column.is_attribute]
    if len(ids) < 2:  # such as people and their groups
        ids = [c for c in free if not (c.holds_dates or c.holds_fractions)]
        ids = [c for c in ids if not c.is_named(vocabulary.MEASURES | vocabulary.TIMES)]
    return ids if len(ids) > 1 else free[:2]


def _counts_rows_or_time(free: list[ColumnProfile], has_names: bool) -> bool:
    """Whether the first column numbers the rows, or gives the time in a log of contacts."""
    first, second, third = free[:3]
    if is_row_index(first.sample) and not second.is_numeric and not third.is_numeric:
        return True
    if has_names and first.numbers_rows and (is_row_index(first.sample) or _overlap(free[1:3])):
        return True
    times = first.sample
    if not times or not all(map(is_integer, times)) or times != sorted(times, key=int):
        return False
    ends, shared = second.values | third.values, second.values & third.values
    if shared and all(map(UNIX_TIME.fullmatch, times)) and not any(map(UNIX_TIME.fullmatch, ends)):
        return True
    apart = len(first.values & ends) * 4 < len(first.values) and len(first.values) > 10
    return apart and len(shared) > 10 and len(shared) * 3 > len(ends)


def _overlap(pair: Sequence[ColumnProfile]) -> float:
    """The number of values that two columns share, times their Jaccard index.

    It is 0 where they often agree within a row, as two attributes do, since loops are rare.
    """
    one, other = pair
    shared = len(one.values & other.values)
    if not shared or _loops(pair) > 0.4 * len(one.sample):
        return 0
    return shared * shared / len(one.values | other.values)


def _loops(pair: Sequence[ColumnProfile]) -> int:
    one, other = pair
    return sum(a == b and a in one.values for a, b in zip(one.sample, other.sample, strict=True))


def fits_better(pair: _Pair, ends: _Pair) -> bool:
    """Whether `pair` shares far more ids than `ends` does, and joins no node to itself."""
    return _overlap(pair) > max(2 * _overlap(ends), 1) and not _loops(pair)


def _is_informative(pair: _Pair, neighbours: bool) -> bool:
    """Small numbers coincide by chance, so they count only in columns that stand side by side."""
    return not pair[0].is_numeric or (neighbours and len(pair[0].values & pair[1].values) > 1)


def _by_overlap(first: _Pair, best: _Pair, has_names: bool) -> EndpointGuess | None:
    """`best` shares more ids than the first two candidates do."""
    apart = first[0].values.isdisjoint(first[1].values)
    reason = "has two columns that share their ids"
    if not best[0].is_numeric:
        return EndpointGuess(best[0].name, best[1].name, reason) if apart else None
    if not first[0].is_numeric or _is_numbered_graph(first) or _may_be_weights(first, best):
        return None
    chosen = EndpointGuess(best[0].name, best[1].name, reason)
    both = EndpointGuess(first[0].name, first[1].name, rival=(best[0].name, best[1].name))
    if not has_names:  # then the first column must rise like a time, and stay apart from the others
        times = [int(cell) for cell in first[0].sample if is_integer(cell)]
        rises = len(set(times)) > 2 and times == sorted(times) and apart
        rises = rises and first[0].values.isdisjoint(best[1].values)
        return both if rises and best[0] is first[1] and not _loops(best) else None
    few = len(first[0].values) * 2 <= len(best[0].values)
    if best[0] is not first[1]:  # two later columns may also be the start and end of a period
        rows = zip(best[0].sample, best[1].sample, strict=True)
        ordered = all((len(a), a) <= (len(b), b) for a, b in rows)
        if ordered or _loops(best) or _overlap(best) < 3:
            return None
        return chosen if _overlap(best) > MAX_WEIGHT_SCALE else both
    if (apart or few) and _overlap(best) >= 4 * _overlap(first):
        return chosen
    if _loops(best) or not _loops(first):
        return None
    return chosen if is_row_index(first[0].sample) else both


def _may_be_weights(first: _Pair, best: _Pair) -> bool:
    """Whether the last column holds small weights, which equal ids by chance."""
    ids, scale = (len(column.values) for column in best)
    is_star = first[1].is_unique and best[0] is first[1]
    small = scale <= MAX_WEIGHT_SCALE and (is_star or scale * 3 < ids)
    return small or _loops(best) * 10 > len(best[0].sample)


def _is_numbered_graph(pair: _Pair) -> bool:
    """Whether two columns give distinct edges and no loops, on nodes numbered from 0 or 1."""
    rows = list(zip(pair[0].sample, pair[1].sample, strict=True))
    if len(set(rows)) < len(rows) or any(tail == head for tail, head in rows):
        return False
    return is_row_index(sorted(pair[0].values | pair[1].values, key=lambda n: (len(n), n)))


def _by_kind(candidates: list[ColumnProfile]) -> EndpointGuess | None:
    """No ids are shared, as in a two-mode list, so headings and the kind of values decide."""
    first, second = candidates[:2]
    if second.is_named(vocabulary.NOMINATIONS) or second.words[-1:] == ("id",):
        return None
    candidates = [first, *(column for column in candidates[1:] if column.words != ("label",))]
    textual = [column for column in candidates if not column.is_numeric]
    named = [column for column in candidates if column.is_named(vocabulary.ENTITIES)]
    if (
        len(named) == 2
        and first in named
        and not named[1].is_numeric
        and second not in named
        and second.is_numeric
    ):
        return EndpointGuess(named[0].name, named[1].name, "has two columns that name things")
    if len(textual) > 1 and textual[0] is first and second.is_numeric and second not in named:
        return EndpointGuess(first.name, textual[1].name, rival=(first.name, second.name))
    return None
